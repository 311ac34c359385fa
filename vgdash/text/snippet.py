"""The few lines of vgcore that reproduce a scenario's prices."""

from vgdash.settings.scenario import Scenario


def snippet(scenario: Scenario) -> str:
    """A script that prints the exact price, then each panel's."""
    model, market, strike, maturity = scenario.case
    methods = [scenario.pricer(key) for key in dict.fromkeys(("reference", *scenario.panels))]
    names = sorted({"Market", "VarianceGamma", "price", *(type(method).__name__ for method in methods)})
    listed = "".join(f"    {method!r},\n" for method in methods)
    return (
        f"from vgcore import {', '.join(names)}\n\n"
        f"model = {model!r}\n"
        f"market = {market!r}\n"
        f"for method in (\n{listed}):\n"
        f"    result = price(model, market, {strike!r}, {maturity!r}, kind={scenario.kind!r}, method=method)\n"
        "    print(type(method).__name__, result.price, result.status.name)\n"
    )
