"""How a method declares a setting, and the settings that several methods have.

A field is annotated with its `Setting`, as in `n: Nodes = 4096`. The constructor's check, the app's control and link
parameter, and the values that `tune` tries all follow from that.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Annotated, NamedTuple, TypeAlias

from vgcore.kernel.grid import MOST_NODES
from vgcore.models.option import Option
from vgcore.numerics.arrays import Counts, Numbers
from vgcore.numerics.validation import choice, number, whole_number

SettingValue: TypeAlias = Numbers | Counts | str | None


class Setting(NamedTuple):
    """One setting of a method. Its link parameter is the method's key and the field's name, such as `lewis_mu`."""

    symbol: str  # in a caption, as in "η = 0.25"
    label: str  # of its control
    check: Callable[[str, object], SettingValue]  # returns a valid value, or raises a ValueError
    limits: tuple[float, float] = (0, 0)  # of its control, which may take less than `check` does
    help: str = ""
    options: Mapping[str, str] = {}  # for a choice, the name of each value
    trials: Callable[[Option], Sequence[float]] | None = None  # the values that a search tries on these options

    @classmethod
    def one_of(cls, label: str, options: Mapping[str, str]) -> "Setting":
        """Declare a choice among some words."""
        return cls("", label, partial(choice, options=options), options=options)


positive = partial(number, above=1e-12, below=1e12)


def _positive_or_none(name: str, value: object) -> Numbers | None:
    return None if value is None else positive(name, value)


RULE_NAMES = {"simpson": "Simpson's rule", "trapezoid": "trapezoid rule"}
_NODES = Setting("n", "n, the number of nodes", partial(whole_number, least=2, most=MOST_NODES), (4, 2**20))
SPACING = Setting(
    "strike spacing", "Log-strike spacing", _positive_or_none, (1e-8, 1), "Lewis uses a plain FFT while this is empty."
)
Nodes = Annotated[Counts, _NODES]
Step = Annotated[Numbers, Setting("η", "η, the step between nodes", positive, (1e-7, 10))]
Rule = Annotated[str, Setting.one_of("Rule", RULE_NAMES)]
