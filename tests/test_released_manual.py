"""What the manual of release 1.0 promised. The docs move on, but programs written from it must keep working."""

import datetime as dt
import doctest
import inspect
import io
from pathlib import Path
from pkgutil import resolve_name

import numpy as np
import pytest

import vgcore
from vgcore import CarrMadan, Market, Status, VarianceGamma
from vgcore.files import FileError, read_chain, read_prices

ROOT = Path(__file__).resolve().parents[1]
HISTORY = ROOT / "vgdash/samples/sp500_1999-2018.csv"
CHAIN = ROOT / "vgdash/samples/spx_calls_2002-04-18.csv"
MODEL = VarianceGamma(sigma=0.12, nu=0.2, theta=-0.14)
CASE = MODEL, Market(spot=100.0, rate=0.1, dividend=0.0), 90.0, 1.0

SIGNATURES = {
    "vgcore": [
        "price(model, market, strike, maturity, *, kind='call', method=...)",
        "diagnose(model, market, strike, maturity, *, kind='call', method)",
        "tune(model, market, strike, maturity, *, method, tolerance, max_n=2**22)",
        "greeks(model, market, strike, maturity, *, kind='call')",
        "implied_volatility(option_price, market, strike, maturity, *, kind='call')",
        "fit_history(history, *, drift=True, calendar=False)",
        "calibrate(chain, market=None, *, start=None)",
        "VarianceGamma(sigma, nu, theta)",
        "VarianceGamma.characteristic_function(self, u, t)",
        "VarianceGamma.density(self, y, t)",
        "VarianceGamma.moments(self, t)",
        "Market(spot, rate=0.0, dividend=0.0)",
        "Reference()",
        "CarrMadan(alpha=1.5, n=4096, eta=0.25, rule='simpson')",
        "FRFT(alpha=1.5, n=512, eta=0.25, rule='simpson', spacing=0.002)",
        "Lewis(mu=0.5, n=4096, eta=0.1, rule='trapezoid', spacing=None)",
        "BlackScholesWise(n=4096, eta=0.1, rule='trapezoid', at_zero='limit')",
        "TimeValue(alpha=1.1, n=4096, eta=0.25, rule='trapezoid')",
        "Adaptive(alpha=0.75)",
        "TwoProbabilities()",
        "ClosedForm()",
        "GammaMixture()",
        "DensityIntegral()",
    ],
    "vgcore.files": [
        "read_prices(source, *, columns=None, day_first=None, decimal=None)",
        "read_chain(source, *, columns=None, day_first=None, decimal=None, quote_date=None)",
    ],
    "vgcore.studies.admissibility": [
        "region(sigma, nu, theta, alpha)",
        "critical_value(name, values)",
        "border(axes, values, *, martingale=False)",
        "scan_alpha(model, market, strike, maturity, *, method, tolerance, limits=(1e-3, 100.0))",
    ],
    "vgcore.studies.singularities": [
        "log_denominator(model, maturity, alpha, v)",
        "log_integrand(model, market, strike, maturity, p)",
        "line_integrand(model, market, strike, maturity, method, u)",
        "reference_path(model, market, strike, maturity)",
        "clearance(model, method)",
        "cusp_strike(model, market, maturity)",
        "tail_slope(model, maturity, method)",
    ],
    "vgcore.studies.convergence": [
        "resize(method, n, hold='eta')",
        "restep(method, eta)",
        "absolute_error(model, market, strike, maturity, method)",
        "predicted_slope(model, market, strike, maturity, method, hold='eta')",
        "fitted_slope(x, y)",
        "aliasing(model, market, method)",
        "gaps_across_strikes(model, market, strike, maturity, method, *, exact=False)",
    ],
    "vgcore.studies.timing": ["time_strip(model, market, maturity, method, repeats=3)", "timing_table(keys=...)"],
    "vgcore.studies.returns": [
        "smile(model, market, strike, maturity)",
        "return_densities(model, drift, t, returns)",
        "return_quantiles(model, drift, t, probabilities)",
    ],
}
"""A default written as ... is not pinned."""

MEMBERS = {
    "price status": lambda: vgcore.price(*CASE),
    "price status exact error contour truncation discretisation interpolation cause diverges": lambda: vgcore.diagnose(
        *CASE, method=CarrMadan()
    ),
    "sigma nu theta omega strip alpha_max": lambda: MODEL,
    "mean variance skewness kurtosis": lambda: MODEL.moments(1.0),
    "delta gamma rho time_decay d_sigma d_nu d_theta": lambda: vgcore.greeks(*CASE),
    "OK INADMISSIBLE UNDEFINED UNCONVERGED": lambda: Status,
    "model drift log_likelihood normal_log_likelihood standard_errors spacing warnings": lambda: vgcore.fit_history(
        read_prices(HISTORY)
    ),
    "model rmse market residuals": lambda: vgcore.calibrate(read_chain(CHAIN)),
    "dates closes notes skipped layout": lambda: read_prices(HISTORY),
    "strike maturity kind price spot rate dividend expiry notes skipped layouts select": lambda: read_chain(CHAIN),
    "CHAIN_ROLES PRICE_ROLES Chain FileError History Layout Skipped": lambda: vgcore.files,
}


def test_the_examples_give_the_same_answers(monkeypatch):
    monkeypatch.chdir(ROOT)
    result = doctest.testfile("tests/data/released_examples.txt", module_relative=False, encoding="utf-8")
    assert result.failed == 0 and result.attempted >= 39


@pytest.mark.parametrize(("module", "call"), [(module, call) for module, calls in SIGNATURES.items() for call in calls])
def test_every_call_is_still_taken(module, call):
    name, _, arguments = call[:-1].partition("(")
    released = inspect.signature(eval(f"lambda {arguments}: None")).parameters
    current = inspect.signature(resolve_name(f"{module}:{name}"))
    positional = [key for key, old in released.items() if old.kind is old.POSITIONAL_OR_KEYWORD]
    assert list(current.bind_partial(*positional).arguments) == positional
    current.bind(**dict.fromkeys(released))
    current.bind(**{key: None for key, old in released.items() if old.default is old.empty})
    defaults = {key: old.default for key, old in released.items() if old.default not in (old.empty, ...)}
    assert {key: current.parameters[key].default for key in defaults} == defaults


@pytest.mark.parametrize("names", MEMBERS)
def test_every_result_has_its_members(names):
    result = MEMBERS[names]()
    assert [name for name in names.split() if not hasattr(result, name)] == []


def test_the_claims_are_still_functions():
    claims = resolve_name("vgcore.studies.claims:CLAIMS")
    assert len(claims) >= 17 and all(map(callable, claims.values()))


def test_the_roles_of_columns():
    released = "strike maturity days expiry type price bid ask call call_bid call_ask put put_bid put_ask"
    assert set(vgcore.files.CHAIN_ROLES) >= {*released.split(), "contract", "date", "spot", "rate", "dividend"}
    assert set(vgcore.files.PRICE_ROLES) >= {"date", "close"}


def test_the_readers_options_and_refusal():
    text = b"Date;Close (XYZ);Close (ABC)\n01/02/2024;1,234;5\n02/03/2024;1,235;6\n"
    with pytest.raises(FileError) as caught:
        read_prices(text)
    assert isinstance(caught.value, ValueError) and caught.value.headers == ("Date", "Close (XYZ)", "Close (ABC)")
    history = read_prices(io.BytesIO(text), columns={"close": "Close (XYZ)"}, day_first=True, decimal=",")
    assert (history.dates[0], history.closes[0]) == (np.datetime64("2024-02-01"), 1.234)
    quotes = b"expiry,strike,call,spot\n2024-06-21,100,4.25,99\n"
    chain = read_chain([quotes], columns={"spot": ""}, quote_date=dt.date(2024, 4, 9))
    assert (chain.maturity.tolist(), chain.spot) == ([0.2], None)
