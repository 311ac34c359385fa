"""The page's sliders, and the ranges over which it draws."""

import math

import numpy as np

from vgdash.pages.what_if import valuation
from vgdash.pages.what_if.settings import WhatIf
from vgdash.scenario.kinds import Range
from vgdash.scenario.knobs import Slider, shown, slider_of
from vgdash.scenario.shared import Scenario
from vgdash.scenario.terms import QUOTES, present_value

OF_A_POSITION = ("change", "value", "greeks")  # the tabs that draw it. The others draw the model
_LEVELS = (0.5, 2.0)  # of the baseline's at-the-money volatility
_SKEW, _TAILS = 0.4, 0.08  # how far the other two quotes move from the baseline's, as shares of that volatility
_STEPS = 200  # about so many, along a slider that is even
_RATE_MOVE, _STEP_MOVE = 0.03, 0.25  # to each side on a map: of the rate, and of a parameter that has a sign


def deviation(s: WhatIf) -> float:
    """Return the standard deviation of the return to the last expiry."""
    years = max(valuation.expiries(s), default=0) / valuation.DAYS_A_YEAR or s.maturity
    return float(np.sqrt(s.model.cumulants(years).variance))


def half_width(s: WhatIf) -> float:
    """Return a little over two standard deviations, rounded up to a twentieth and at most 0.7."""
    return math.ceil(20 * np.clip(2.2 * deviation(s), 0.05, 0.7)) / 20


def spot_range(s: WhatIf) -> Range:
    """Return a range around the baseline's spot that holds the strikes and the scenario's spot."""
    start = s.start
    ends = [start.spot * (1 + side * half_width(start)) for side in (-1, 1)]
    marks = [s.spot, *(leg.strike or one.strike for one in (s, start) for leg in s.position if leg.kind != "stock")]
    return min(ends[0], 0.97 * min(marks)), max(ends[1], 1.03 * max(marks))


def _quote_range(s: WhatIf, name: str) -> Range:
    quotes = QUOTES.of(s.start.with_values({"maturity": s.maturity}))
    level = quotes["at_the_money"]
    if name == "at_the_money":
        return _LEVELS[0] * level, _LEVELS[1] * level
    reach = level * (_SKEW if name == "risk_reversal" else _TAILS)
    return quotes[name] - reach, quotes[name] + reach


def shock_range(s: WhatIf, name: str) -> Range:
    """Return the range of a map's axis, which holds the baseline and the scenario."""
    start = s.start
    low, high = sorted(float(present_value(one, name) or 0) for one in (start, s))
    if name == "spot":
        width = half_width(start) * 2 / 3
        return low * (1 - width), high * (1 + width)
    if name == "days_passed":
        return 0.0, max([*valuation.expiries(s), high, 1.0])
    if name == "rate":
        return low - _RATE_MOVE, high + _RATE_MOVE
    if name not in s.model_settings:
        ends = _quote_range(s, name)
        centre = QUOTES.of(start)[name]
        return min((ends[0] + centre) / 2, low), max((ends[1] + centre) / 2, high)
    one = s.model_settings[name]
    ends = (0.5 * low, 1.5 * high) if one.log and low > 0 else (low - _STEP_MOVE, high + _STEP_MOVE)
    return max(ends[0], one.low), min(ends[1], one.high)


def _even(name: str, symbol: str, label: str, help: str, value: float, ends: Range, least_step: float = 0.0) -> Slider:
    """Return an even slider with round steps, whose range holds its value."""
    low, high = min(ends[0], value), max(ends[1], value)
    step = max(10.0 ** round(math.log10((high - low) / _STEPS)), least_step)
    low, high = round(math.floor(low / step) * step, 12), round(math.ceil(high / step) * step, 12)
    return Slider(name, symbol, label, help, shown(value), low, high, log=False, step=step)


def sliders(shared: Scenario) -> list[Slider]:
    """Return those that move the open tab's picture."""
    s = shared.seen_as(WhatIf)
    found, of_a_position = [slider_of(s, name) for name in s.model_settings], s.what_if_tab in OF_A_POSITION
    has_quotes = valuation.takes_quotes(s) and s.defined
    if has_quotes and np.isfinite([*QUOTES.of(s.start).values(), *QUOTES.of(s).values()]).all():
        for term in QUOTES.settings:
            value, ends = float(present_value(s, term.name) or 0), _quote_range(s, term.name)
            found.append(_even(term.name, term.symbol, term.label.lower(), term.help, value, ends))
    if of_a_position:
        width, days = half_width(s.start), WhatIf.days_passed
        spots = s.start.spot * (1 - width), s.start.spot * (1 + width)
        last = max([*valuation.expiries(s), 1.0])
        found.append(_even("spot", "S", "spot (currency)", "The price of the underlying.", s.spot, spots))
        found.append(_even(days.name, "t", "days passed", days.help, s.days_passed, (0, last), 1 if last > 20 else 0))
    found.append(slider_of(s, "maturity"))
    return found if s.own_legs and of_a_position else [*found, slider_of(s, "strike")]
