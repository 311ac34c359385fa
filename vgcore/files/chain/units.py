"""Whether prices and strikes are in the same unit.

If they are, a call less a put moves one for one with the strike, and a call or a put alone by somewhat less.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vgcore.files.chain.records import Quotes
from vgcore.files.errors import FileError, Remedy
from vgcore.files.report import Report, counted
from vgcore.files.tables.tickers import numbered
from vgcore.files.types import Floats

_THOUSANDTHS = 1000
_TOO_FAR = 20
_AT_THE_MONEY = 0.02
_FAR_FROM_SPOT = 5
_NEXT_TO_NOTHING = 1e-4  # of the spot
# An option that pays only after a move by this factor is never worth this share, for each year, of what it delivers.
_OUT_OF_REACH, _DEAR = 20, 0.02


class _Slope(NamedTuple):
    """The change in price for a change of 1 in the strike, and its bounds if both are in the same unit."""

    value: float
    least: float
    most: float

    def fits(self, factor: float) -> bool:
        return self.least < self.value * factor < self.most


def in_one_unit(quotes: Quotes, spot: float | None, report: Report) -> Quotes:
    """Return the quotes with strikes in thousandths, or prices in units of the underlying, converted to money.

    Another mismatch is refused if it is gross. One that stale or remote quotes could explain gets a warning.
    """
    if not quotes.price.size:
        return quotes
    level = float(np.median(quotes.strike))
    if spot and _THOUSANDTHS / 4 < level / spot < _THOUSANDTHS * 4:
        return _from_thousandths(quotes, report)
    slope = _parity_slope(quotes) or _steepest_slope(quotes, spot)
    if slope is None or slope.fits(1):
        if spot:
            _compare_with_spot(quotes, spot, report)
        return quotes
    # Without a spot to confirm it, a slope that is only a little too flat is no ground for a conversion.
    is_clear = bool(spot) or slope.value < slope.least / 3
    # No call is worth more than the underlying.
    if is_clear and slope.value < 1 and slope.fits(spot or level) and np.all(quotes.price[quotes.kind == "call"] <= 1):
        return _from_underlying(quotes, spot, level, report)
    if is_clear and not spot and slope.fits(_THOUSANDTHS):
        return _from_thousandths(quotes, report)
    evidence = (
        f"a step of 1 in the strike moves the prices by about {slope.value:.2g}, where it should be 1 at most, "
        "and about 1 deep in the money."
    )
    if not slope.least / _TOO_FAR < slope.value < _TOO_FAR:
        raise FileError(
            f"The prices and the strikes cannot be in the same unit: {evidence} "
            "Write both in one currency, for one unit of the underlying."
        )
    report.warn(f"The prices and the strikes may not be in the same unit: {evidence}")
    return quotes


def _compare_with_spot(quotes: Quotes, spot: float, report: Report) -> None:
    """Warn if no strike is near the spot or all prices are tiny. Far from the money, the slope cannot show this."""
    if np.abs(np.log(quotes.strike / spot)).min() > np.log(_FAR_FROM_SPOT):
        report.warn(f"No strike is anywhere near the spot, {spot:.10g}. They may not be in the same unit.")
    elif quotes.price.max() < _NEXT_TO_NOTHING * spot:
        report.warn(f"Every price is next to nothing beside the spot, {spot:.10g}. They may not be in the same unit.")


def warn_of_impossible_quotes(quotes: Quotes, spot: float, report: Report) -> None:
    """Warn of quotes below their payoff or above what they deliver, with wide margins for rates and stale quotes."""
    is_call = quotes.kind == "call"
    received, paid = np.where(is_call, spot, quotes.strike), np.where(is_call, quotes.strike, spot)
    payoff = received * np.exp(-0.2 * quotes.maturity) - paid
    wrong = ((payoff > 0.1 * spot) & (quotes.price < payoff / 2)) | (quotes.price > 1.2 * received)
    is_far = paid > _OUT_OF_REACH * received
    if not is_far.all():  # or else the strikes are in another unit, which has its own warning
        wrong |= is_far & (quotes.price > _DEAR * received * np.maximum(quotes.maturity, 1))
    if wrong.any():
        first = np.flatnonzero(wrong)[quotes.line[wrong].argmin()]
        report.warn(
            f"{counted(int(wrong.sum()), 'quote')} cannot be of options on this spot, {spot:.10g}. The first, on line "
            f"{quotes.line[first]}, is a {quotes.kind[first]} at {quotes.strike[first]:.10g} for "
            f"{quotes.price[first]:.10g}. Such quotes may be stale, or on another underlying."
        )


def _from_thousandths(quotes: Quotes, report: Report) -> Quotes:
    first = quotes.strike[0]
    report.warn(f"The strikes are in thousandths, so {first:.10g} was read as {first / _THOUSANDTHS:.10g}.")
    return replace(quotes, strike=quotes.strike / _THOUSANDTHS)


def _from_underlying(quotes: Quotes, spot: float | None, level: float, report: Report) -> Quotes:
    """Multiply the prices by the spot. A rate beside such prices is earned by the underlying, so becomes a dividend."""
    if not spot:
        report.choices["spot_price"] = (f"{level:.8g}",)
        raise FileError(
            "The prices seem to be in units of the underlying, as coin options are quoted, while the strikes are in "
            "money. Converting them takes the underlying's price, which the file does not give.",
            remedy=Remedy("Give it with {}.", "spot_price"),
        )
    if quotes.rate is not None:
        report.note("The file's rate was taken as what the underlying earns.")
    earned = np.zeros(len(quotes.price)) if quotes.rate is None else quotes.rate
    report.warn(f"The prices are in units of the underlying, and were multiplied by its spot, {spot:.10g}.")
    return replace(
        quotes, price=quotes.price * spot, bid=quotes.bid * spot, ask=quotes.ask * spot, rate=None, dividend=earned
    )


def _by_expiry(quotes: Quotes) -> list[tuple[Floats, Floats, Floats, Floats]]:
    """Return, for each expiry, the calls' strikes and prices, then the puts'."""
    expiries = numbered(quotes.expiry.tolist(), np.nan_to_num(quotes.maturity).tolist())
    order = np.argsort(expiries, kind="stable")
    found = []
    for rows in np.split(order, np.flatnonzero(np.diff(expiries[order])) + 1):
        calls, puts = rows[quotes.kind[rows] == "call"], rows[quotes.kind[rows] == "put"]
        found.append((quotes.strike[calls], quotes.price[calls], quotes.strike[puts], quotes.price[puts]))
    return found


def _parity_slope(quotes: Quotes) -> _Slope | None:
    slopes = []
    for call_strike, call, put_strike, put in _by_expiry(quotes):
        strike, calls, puts = np.intersect1d(call_strike, put_strike, return_indices=True)
        gap, half = put[puts] - call[calls], strike.size // 2
        if half:
            slopes += list((gap[-half:] - gap[:half]) / (strike[-half:] - strike[:half]))
    return _Slope(float(np.median(slopes)), 0.3, 3) if slopes and np.median(slopes) > 0 else None


def _steepest_slope(quotes: Quotes, spot: float | None) -> _Slope | None:
    """Return the median slope from each dearest option to half its price. Far out of the money it may be very flat."""
    slopes = []
    for call_strike, call, put_strike, put in _by_expiry(quotes):
        for depth, price in ((-call_strike, call), (put_strike, put)):
            if price.size and (not spot or depth.max() > np.sign(depth[0]) * spot - _AT_THE_MONEY * spot):
                dearest, half = np.argmax(price), np.argmin(np.abs(price - price.max() / 2))
                if depth[dearest] > depth[half]:
                    slopes.append((price[dearest] - price[half]) / (depth[dearest] - depth[half]))
    return _Slope(float(np.median(slopes)), 0.03 if spot else 0.0033, 3) if slopes and np.median(slopes) > 0 else None
