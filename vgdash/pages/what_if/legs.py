"""The legs of a position: in a link, in words, and those of the usual strategies."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from vgcore.wording import brief
from vgdash.scenario.kinds import Number
from vgdash.scenario.shared import Scenario
from vgdash.text.wording import code_span

MOST_LEGS = 50
STOCK = "stock"
KINDS = ("call", "put", STOCK)
QUANTITY = Number("Quantity", 1, -1e9, 1e9)
_DIGITS = 10  # that a link keeps of a number
_MOST_NAMED = 4  # legs, in a line
_MOST_PROBLEMS = 5


class Leg(NamedTuple):
    """So many calls, puts or units of the underlying. A strike or a maturity of None is the scenario's."""

    quantity: float
    kind: str
    strike: float | None = None
    maturity: float | None = None

    @property
    def parts(self) -> list[str]:
        """Its fields as text, without those that it leaves out."""
        return [part if isinstance(part, str) else f"{part:.{_DIGITS}g}" for part in self if part is not None]

    @property
    def words(self) -> str:
        """Such as "−1 call 6300 (T = 0.5)"."""
        quantity = f"{'+' if self.quantity > 0 else ''}{brief(self.quantity, 7)}"
        strike = "" if self.strike is None else f" {brief(self.strike, 7)}"
        return f"{quantity} {self.kind}{strike}{'' if self.maturity is None else f' (T = {brief(self.maturity, 4)})'}"


class Reading(NamedTuple):
    """The legs that could be read, and a sentence in Markdown on each that could not."""

    legs: tuple[Leg, ...]
    problems: tuple[str, ...]

    @classmethod
    def of(cls, texts: Iterable[str], read: Callable[[str], Leg]) -> "Reading":
        """Return the reading of some texts. `read` gives the leg of one, or raises a `ValueError` that says why not."""
        legs, problems = [], []
        for number, text in enumerate(texts, 1):
            try:
                legs.append(read(text))
            except ValueError as error:
                problems.append(f"Leg {number}, {code_span(text)}, is left out: {error}.")
        if len(problems) > _MOST_PROBLEMS:
            problems[_MOST_PROBLEMS:] = [f"So are {len(problems) - _MOST_PROBLEMS} more."]
        if len(legs) > MOST_LEGS:
            problems.append(f"A position has at most {MOST_LEGS} legs, so those after the {MOST_LEGS}th are left out.")
        return cls(tuple(legs[:MOST_LEGS]), tuple(problems))


def _one_from_link(text: str) -> Leg:
    quantity, _, rest = text.strip().lower().partition("_")
    kind, *terms = rest.split("_")
    if kind not in KINDS:
        raise ValueError("write a quantity, then call, put or stock, as in `-1_call_6300_0.5`")
    if kind == STOCK and terms:
        raise ValueError("the stock takes no strike")
    if kind != STOCK and len(terms) not in (1, 2):
        raise ValueError("it needs a strike, and may have a maturity")
    numbers = []
    settings = {"quantity": QUANTITY, "strike": Scenario.strike, "maturity": Scenario.maturity}
    for (name, setting), raw in zip(settings.items(), (quantity, *terms), strict=False):
        try:
            numbers.append(setting.parse(raw))
        except ValueError as error:
            raise ValueError(f"its {name} {error}") from None
    return Leg(numbers[0], kind, *numbers[1:])


@lru_cache(maxsize=64)
def from_link(text: str) -> Reading:
    """Read legs such as `1_call_6000,-1_call_6300_0.5,100_stock`."""
    return Reading.of([one for one in text.split(",") if one.strip()], _one_from_link)


def to_link(legs: Iterable[Leg]) -> str:
    return ",".join("_".join(leg.parts) for leg in legs)


def in_words(legs: Sequence[Leg]) -> str:
    """Return a position in a line, with a count in place of its last legs if it has many."""
    named = legs if len(legs) <= _MOST_NAMED else legs[: _MOST_NAMED - 1]
    rest = f" and {len(legs) - len(named)} more legs" if len(named) < len(legs) else ""
    return ", ".join(leg.words for leg in named) + rest


# Each leg's quantity, its kind, its strike in steps from the spot, and its maturity as a multiple of the scenario's.
STRATEGIES: dict[str, list[tuple[int, str, int, int]]] = {
    "Call spread": [(1, "call", 0, 1), (-1, "call", 1, 1)],
    "Put spread": [(1, "put", 0, 1), (-1, "put", -1, 1)],
    "Straddle": [(1, "call", 0, 1), (1, "put", 0, 1)],
    "Strangle": [(1, "put", -1, 1), (1, "call", 1, 1)],
    "Collar": [(1, STOCK, 0, 1), (1, "put", -1, 1), (-1, "call", 1, 1)],
    "Butterfly": [(1, "call", -1, 1), (-2, "call", 0, 1), (1, "call", 1, 1)],
    "Calendar": [(-1, "call", 0, 1), (1, "call", 0, 2)],
}


def strategy(name: str, spot: float, deviation: float, maturity: float) -> list[Leg]:
    """Return a usual position, with round strikes a little less than one deviation of the return apart."""
    step = float(f"{0.8 * min(deviation, 0.4) * spot:.1g}")
    unit = 10.0 ** math.floor(math.log10(step))
    centre = round(spot / unit) * unit
    legs = []
    for quantity, kind, steps, times in STRATEGIES[name]:
        strike = None if kind == STOCK else centre + steps * step
        expiry = None if times == 1 else min(times * maturity, Scenario.maturity.high)
        legs.append(Leg(quantity, kind, strike, expiry))
    return legs
