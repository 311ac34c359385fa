"""Scripts to hand out: a few lines of vgcore, or a method in plain NumPy, which gives its number right or wrong."""

from collections.abc import Sequence
from textwrap import indent

from vgcore.methods import WITH_A_GRID, Method, Reference, SeriesMethod
from vgcore.methods.listing import model_listing
from vgcore.methods.series import check_series_method
from vgcore.numerics.validation import choice
from vgcore.tuning.recommendation import STRIKES
from vgdash.scenario.kinds import Range
from vgdash.scenario.models import link_name
from vgdash.scenario.shared import Scenario

_PRICE = {
    "call": "S * np.exp(-q * T) * call",
    "put": "S * np.exp(-q * T) * (call + np.expm1(m))",  # by parity
}


def listing(scenario: Scenario, key: str) -> str:
    """Return plain NumPy that prints the scenario's price by the method `key`, which must have a grid."""
    method = check_series_method(scenario.pricer(choice("key", key, WITH_A_GRID)))
    inputs = _inputs(scenario, method, K=scenario.strike, T=scenario.maturity)
    return f"{inputs}\n{_pricer(scenario, method, scenario.maturity)}\nprint({_PRICE[scenario.kind]})\n"


def scripts(scenario: Scenario) -> dict[str, str]:
    """Return the scripts of a page that has none of its own, by their titles."""
    listings = {f"{method.label} in NumPy": listing(scenario, key) for key, method in WITH_A_GRID.items()}
    return {"With vgcore": snippet(scenario), **listings}


def listing_for_range(scenario: Scenario, method: SeriesMethod, strikes: Range, maturities: Range) -> str:
    """Return plain NumPy that prices a table of options over a range, with one transform a maturity."""
    body = indent(f"{_pricer(scenario, method, maturities[1])}\nreturn {_PRICE[scenario.kind]}", "    ")
    return (
        f"{_inputs(scenario, method)}\n\ndef prices(K, T):  # the {scenario.kind}s of one maturity\n{body}\n\n"
        f"{_table(strikes, maturities)}\ntable = np.array([prices(strikes, T) for T in maturities])\nprint(table)\n"
    )


def snippet(scenario: Scenario, shown: Sequence[Method] = ()) -> str:
    """Return a script that prints the exact price, and then that of each method shown, or else of each panel."""
    methods = list(dict.fromkeys([Reference(), *(shown or map(scenario.pricer, scenario.panel_keys))]))
    arguments = f"model, market, {scenario.strike!r}, {scenario.maturity!r}, kind={scenario.kind!r}"
    listed = "".join(f"    {method!r},\n" for method in methods)
    return (
        f"{opening(scenario, methods)}for method in (\n{listed}):\n"
        f"    result = price({arguments}, method=method)\n"
        "    print(type(method).__name__, result.price, result.status.name)\n"
    )


def snippet_for_range(scenario: Scenario, method: Method, strikes: Range, maturities: Range) -> str:
    """Return a script that prices a table of options over a range, and prints the method's worst error on it."""
    return (
        f"import numpy as np\n\n{opening(scenario, [method])}method = {method!r}\n\n{_table(strikes, maturities)}\n"
        f"options, kind = (model, market, strikes, maturities[:, None]), {scenario.kind!r}\n"
        "prices = price(*options, kind=kind, method=method).price\n"
        "exact = price(*options, kind=kind).price\n"
        "print(abs(prices - exact).max())\n"
    )


def opening(scenario: Scenario, methods: Sequence[Method], *functions: str) -> str:
    """Return a script's imports, its model and its market."""
    classes = {type(one).__name__ for one in (scenario.market, scenario.model, *methods)}
    names = ", ".join(sorted({*classes, "price", *functions}))
    return f"from vgcore import {names}\n\nmodel = {scenario.model!r}\nmarket = {scenario.market!r}\n"


def _pricer(s: Scenario, method: SeriesMethod, longest: float) -> str:
    return f"{model_listing(s.model, longest, method.listing())}\n{method.listing()}"


def _inputs(s: Scenario, method: Method, **option: float) -> str:
    own = {name: value for name, value in method.settings.items() if isinstance(value, int | float)}
    # A parameter of one letter could be taken for one of the listing's own names.
    model = {link_name(s.model_class, name) if len(name) == 1 else name: x for name, x in s.model.parameters.items()}
    groups = model, {"S": s.spot, "r": s.rate, "q": s.dividend, **option}, own
    lines = (f"{', '.join(group)} = {', '.join(map(str, group.values()))}" for group in groups)
    return "import numpy as np\n\n" + "\n".join(lines) + f"  # {method.label}'s settings"


def _table(strikes: Range, maturities: Range) -> str:
    return (
        f"strikes = np.linspace({strikes[0]!r}, {strikes[1]!r}, {STRIKES})\n"
        f"maturities = np.linspace({maturities[0]!r}, {maturities[1]!r}, 8)"
    )
