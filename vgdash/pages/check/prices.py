"""A visitor's own prices, as Check holds them."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from urllib.parse import parse_qsl

import numpy as np

from vgcore.auditing import MOST_PRICES
from vgcore.files import FileError
from vgcore.files.pricer.columns import INPUTS
from vgcore.files.pricer.read import Limits, PricerOutput, read_pricer_output
from vgcore.files.pricer.sequences import written_out
from vgcore.numerics.arrays import Array, TextArray
from vgdash.scenario.boxes import Box, box_for
from vgdash.scenario.changes import limits
from vgdash.scenario.kinds import to_text
from vgdash.scenario.shared import Scenario

_RANGE = re.compile(r"(?:from )?(.+?) ?(?:to|\.\.+|[-–:]) ?(.+?)(?:,? (?:by|step|in steps of) (.+)|:(.+))?")
_CODE_AROUND_A_LIST = re.compile(r"^(?:\w+ ?(?:=|<-) ?)?(?:(?:np\.)?array|list|c)?(?=[(\[])")


class NeedsStrikes(FileError):
    """There are several prices, and no strikes that suit them."""


@dataclass(frozen=True, eq=False)
class PriceList(PricerOutput):
    """What the rows do not give is the scenario's."""

    @property
    def stated(self) -> tuple[str, ...]:
        """The names of the scenario's settings that the rows replace."""
        return tuple(name for name in ("strike", "maturity", "kind") if getattr(self, name) is not None)

    def options(self, scenario: Scenario) -> tuple[Array, Array, TextArray]:
        """Return each price's strike, maturity and kind."""
        return (
            np.full(self.price.size, scenario.strike) if self.strike is None else self.strike,
            np.full(self.price.size, scenario.maturity) if self.maturity is None else self.maturity,
            np.full(self.price.size, scenario.kind) if self.kind is None else self.kind,
        )

    def as_text(self, longest: int) -> str:
        """As many of the rows, evenly spaced, as fit into so many characters."""
        names = (*self.stated, "price", "standard_error") if self.standard_error.any() else (*self.stated, "price")
        columns = (getattr(self, name).tolist() for name in names)
        rows = [",".join(map(to_text, row)) for row in zip(*columns, strict=True)]
        count = min(len(rows), (longest - 45) // (1 + max(map(len, rows))))
        return "\n".join([",".join(names), *(rows[round(place)] for place in np.linspace(0, len(rows) - 1, count))])


@lru_cache(maxsize=16)
def read_text(text: str, spot: float, columns: str = "", strikes: str = "") -> PriceList:
    return read_prices(text.encode(errors="replace"), spot, columns, strikes)


def read_prices(content: bytes, spot: float, columns: str = "", strikes: str = "") -> PriceList:
    """Read a visitor's prices, given the scenario's `price_columns` and `price_strikes`, or raise a `FileError`."""
    scenario = Scenario(spot=spot)
    of_inputs = {name: limits(scenario, name) for name in INPUTS}
    usable = Limits(spot, limits(scenario, "strike"), limits(scenario, "maturity"), MOST_PRICES, of_inputs)
    own = PriceList(**vars(read_pricer_output(content, usable, dict(parse_qsl(columns, keep_blank_values=True)))))
    count = own.price.size
    is_one_of_each_kind = count == (1 if own.kind is None else len(set(own.kind)))
    if own.has_own_models or own.strike is not None or own.maturity is not None or is_one_of_each_kind:
        return own
    try:
        if own.skipped and strikes:
            raise ValueError(f"Line {own.skipped[0].line} has no price to go with its strike. Correct or remove it.")
        # Calls and puts that stand side by side share a strike.
        places = np.unique(own.lines, return_inverse=True)[1] if "call" in own.layout.columns else np.arange(count)
        return replace(own, strike=_strikes(strikes, places[-1] + 1, box_for(scenario, "strike"))[places])
    except ValueError as error:
        refusal = NeedsStrikes(f"These {count:,} prices have no strikes. {error}", own.layout.headers)
        refusal.columns, refusal.rows = own.layout.columns, own.layout.rows
        raise refusal from None


def _strikes(text: str, count: int, box: Box) -> Array:
    """Read a list, or a range such as `90 to 110 by 5`, `90:5:110` or NumPy's. One with no step is split evenly."""
    text = _CODE_AROUND_A_LIST.sub("", written_out(" ".join(text.lower().split())))
    if not (text := text.strip("[]() ")):
        raise ValueError("Give them as a list or a range.")
    ends = _RANGE.fullmatch(text)
    try:
        if ends:
            first, last, step = (ends[1], ends[4], ends[2]) if ends[4] else ends.groups()[:3]
            low, high = box.read(first), box.read(last)
            given = 1 + abs(high - low) / box._replace(low=1e-9, near=None).read(step) if step else count
        else:
            separator = "; ?" if ";" in text else ",? " if " " in text else ","
            values = [box.read(part) for part in re.split(separator, text)]
            given = len(values)
    except ValueError as error:
        raise ValueError(f"One of those given {error}.") from None
    if abs(given - count) > 1e-6:
        raise ValueError(f"That gives {given:.6g} strikes, and {count:,} are needed.")
    return np.linspace(low, high, count) if ends else np.array(values)
