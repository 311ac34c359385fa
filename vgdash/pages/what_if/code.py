"""The script behind Show the code: the position's value and Greeks, in the baseline and in the scenario."""

from vgdash.pages.what_if.legs import STOCK
from vgdash.pages.what_if.settings import WhatIf
from vgdash.scenario.shared import Scenario
from vgdash.text.listings import opening

_REST = """
def position(model, market, legs, days):
    totals = {"value": stock * market.spot, "delta": stock}
    for quantity, kind, strike, maturity in legs:
        option = model, market, strike, max(maturity - days / 365, 0.0)  # at 0 it is worth its payoff
        for name, value in {"value": price(*option, kind=kind).price, **vars(greeks(*option, kind=kind))}.items():
            totals[name] = totals.get(name, 0) + quantity * value
    return totals

before, after = position(*baseline, 0), position(model, market, legs, days)
for name in after:
    print(name, before[name], after[name], after[name] - before[name])
"""


def _options(s: WhatIf) -> str:
    options = (leg for leg in s.position if leg.kind != STOCK)
    return repr([(leg.quantity, leg.kind, leg.strike or s.strike, leg.maturity or s.maturity) for leg in options])


def scripts(shared: Scenario) -> dict[str, str]:
    s = shared.seen_as(WhatIf)
    stock = sum(leg.quantity for leg in s.position if leg.kind == STOCK)
    inputs = (
        f"legs = {_options(s)}  # quantity, kind, strike, maturity\nstock, days = {stock!r}, {s.days_passed!r}\n"
        f"baseline = {s.start.model!r}, {s.start.market!r}, {_options(s.start) if s.has_two_options else 'legs'}\n"
    )
    return {"With vgcore": opening(s, [], "greeks") + inputs + _REST}
