"""An axis of maturities. Over a wide range it is logarithmic, since pricing fails at the short end."""

import math

from vgdash.scenario.kinds import Range

MATURITY_TITLE = "T maturity"  # with no unit, since each tick has its own
WIDEST_LINEAR = 10  # the longest maturity over the shortest
FEWEST_TICKS = 4
_NEAR_AN_END = 0.01  # of the axis. A tick this far outside stands at the end, as a week does for 0.02 years
_ALIKE = 0.02  # the share by which a maturity may miss a usual one, and still have its name
_DAY = 1 / 365
_MAIN = {_DAY / 24: "1h", _DAY: "1d", 7 * _DAY: "1w", 1 / 12: "1m", 0.25: "3m", 1.0: "1y", 5.0: "5y", 30.0: "30y"}
_BETWEEN = {_DAY / 8: "3h", _DAY / 3: "8h", 3 * _DAY: "3d", 14 * _DAY: "2w", 0.5: "6m", 2.0: "2y", 10.0: "10y"}


def is_wide(ends: Range) -> bool:
    """Return whether maturities over this range get a logarithmic axis."""
    return ends[1] > WIDEST_LINEAR * ends[0] > 0


def usual_name(years: float) -> str | None:
    """Return a usual maturity as a desk says it, such as 1w."""
    return next((name for at, name in (_MAIN | _BETWEEN).items() if abs(at / years - 1) < _ALIKE), None)


def maturity_ticks(ends: Range) -> dict[float, str]:
    """Return the ticks of a logarithmic axis of maturities, in years, with labels such as 1w."""
    low, high = ends
    slack = math.pow(high / low, _NEAR_AN_END)

    def inside(ticks: dict[float, str]) -> dict[float, str]:
        return {min(max(at, low), high): ticks[at] for at in sorted(ticks) if low / slack <= at <= high * slack}

    main = inside(_MAIN)
    return main if len(main) >= FEWEST_TICKS else inside(_MAIN | _BETWEEN)
