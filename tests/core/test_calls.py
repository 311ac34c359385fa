"""Calls that people make: kinds as they write them, expired rows, and arguments of the wrong sort."""

import inspect
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from oracles import SPOT_100, arguments, region, scale

from vgcore import (
    CarrMadan,
    Lewis,
    Market,
    Reference,
    Status,
    VarianceGamma,
    calibrate,
    diagnose,
    fit_history,
    greeks,
    implied_volatility,
    price,
    tune,
)
from vgcore.diagnosis import PARTS
from vgcore.files import Chain
from vgcore.methods import METHODS
from vgcore.studies import admissibility, convergence, returns, singularities, timing

MODEL, MARKET = VarianceGamma(0.2, 0.3, -0.2), Market(100, 0.03, 0.01)
EVERY_METHOD = pytest.mark.parametrize("method", [kind() for kind in METHODS.values()], ids=list(METHODS))
ROWS = region("market")[:8]
WORDS = ["call", "PUT", "c", "P", "Call", " put ", "C", "p"]
EXPECTED = np.where(np.arange(8) % 2, ROWS["put"], ROWS["call"])


@pytest.mark.parametrize("wrap", [list, tuple, np.array, pd.Series, pd.Categorical])
def test_kinds_come_as_any_array_of_words(wrap):
    assert np.max(np.abs(price(*arguments(ROWS), kind=wrap(WORDS)).price - EXPECTED) / scale(ROWS)) < 1e-12


@EVERY_METHOD
def test_kinds_broadcast_and_obey_parity(method):
    strike = np.array([90, 100, 110])
    call, put = diagnose(MODEL, MARKET, strike, 1, kind=[["C"], ["P"]], method=method).price
    np.testing.assert_allclose(call, price(MODEL, MARKET, strike, 1, method=method).price, atol=1e-12)
    np.testing.assert_allclose(call - put, 100 * np.exp(-0.01) - strike * np.exp(-0.03), atol=1e-11)
    assert price(MODEL, MARKET, 90, 1, kind=np.array("P"), method=method).price == pytest.approx(put[0], abs=1e-11)


def test_greeks_volatilities_and_tune_take_kinds():
    call, put = greeks(MODEL, MARKET, 90, 1, kind=["c", "Put"]).delta
    assert call - put == pytest.approx(np.exp(-0.01))
    # Hull's textbook example, to the cent.
    found = implied_volatility([4.76, 0.81], Market(42, 0.1), 40, 0.5, kind=["CALL", "p"])
    np.testing.assert_allclose(found, 0.2, atol=3e-4)
    cured = tune(*arguments(ROWS), kind=WORDS, method=Lewis(n=64), tolerance=1e-5)
    assert np.abs(price(*arguments(ROWS), kind=WORDS, method=cured).price - EXPECTED).max() <= 1e-5


@pytest.mark.parametrize("kind", ["", "straddle", None, 1, ["call", None], [["c"], ["c", "p"]]])
def test_a_kind_that_means_nothing_is_refused(kind):
    with pytest.raises(ValueError, match="kind must be"):
        price(MODEL, MARKET, 90, 1, kind=kind)


def test_kinds_of_another_length_are_named():
    with pytest.raises(ValueError, match=r"strike \(3,\), kind \(2,\)"):
        price(MODEL, MARKET, [90, 95, 100], 1, kind=["c", "p"])


@EVERY_METHOD
def test_an_expired_option_is_worth_its_payoff_and_spoils_no_other(method):
    found = diagnose(MODEL, MARKET, [90.1, 110, 90.1, 110, 90], [0, 0, 0, 0, 1], kind=list("ccppc"), method=method)
    assert list(found.price[:4]) == list(found.exact[:4]) == [100 - 90.1, 0, 0, 10]
    assert not np.any([getattr(found, part)[:4] for part in (*PARTS, "error", "status")])
    assert found.price[4] == pytest.approx(price(MODEL, MARKET, 90, 1, method=method).price, abs=1e-11)
    assert price(MODEL, MARKET, 90, 0, method=method).price == 10


def test_at_expiry_alpha_does_not_matter_but_the_model_must_exist():
    result = price(VarianceGamma(1, 0.5, [-1, 2]), SPOT_100, 90, 0, method=CarrMadan(alpha=3))
    np.testing.assert_array_equal(result.price, [10, np.nan])
    assert list(result.status) == [Status.OK, Status.UNDEFINED]


def test_greeks_and_volatility_at_expiry():
    found = greeks(MODEL, MARKET, [90, 100, 110], 0, kind=[["call"], ["put"]])
    np.testing.assert_array_equal(found.delta, [[1, 0.5, 0], [0, -0.5, -1]])
    np.testing.assert_array_equal(found.gamma, [[0, np.inf, 0]] * 2)
    assert not np.any([found.rho, found.time_decay, found.d_sigma, found.d_nu, found.d_theta])
    volatility = implied_volatility([10, 11, 7.965567], SPOT_100, [90, 90, 100], [0, 0, 1])
    np.testing.assert_allclose(volatility, [0, np.nan, 0.2], atol=1e-7)


def test_tune_passes_over_expired_options():
    settings = dict(method=CarrMadan(alpha=30), tolerance=1e-6)
    assert tune(MODEL, MARKET, 90, [0, 1], **settings) == tune(MODEL, MARKET, 90, 1, **settings)
    assert tune(MODEL, MARKET, 90, 0, **settings) == settings["method"]


def test_calibrate_takes_any_spelling_and_an_expired_row():
    strike, maturity = np.repeat([90.0, 100, 110, 95], 2), np.repeat([0.5, 0.5, 0.5, 0], 2)
    chain = Chain(strike, maturity, np.array(WORDS), np.zeros(8), spot=100.0)
    chain = replace(chain, price=price(MODEL, MARKET, strike, maturity, kind=chain.kind).price)
    np.testing.assert_allclose(list(vars(calibrate(chain).model).values()), [0.2, 0.3, -0.2], rtol=1e-4)


FINE = dict(model=MODEL, market=MARKET, method=CarrMadan(), tolerance=1e-6, strike=90.0, maturity=1.0)
FUNCTIONS = [price, diagnose, greeks, tune, implied_volatility] + [
    function
    for module in (admissibility, convergence, returns, singularities, timing)
    for name, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__ and not name.startswith("_")
]


@pytest.mark.parametrize(
    ("name", "message"),
    [("model", "model must be a VarianceGamma"), ("market", "market must be a Market"), ("method", "method must be")],
)
def test_every_function_asks_for_the_right_thing(name, message):
    takers = [function for function in FUNCTIONS if name in inspect.signature(function).parameters]
    assert len(takers) > 10
    for function in takers:
        parameters = inspect.signature(function).parameters.values()
        given = {each.name: FINE.get(each.name, 1.0) for each in parameters if each.default is each.empty}
        with pytest.raises(ValueError, match=f"{message}.*got 100"):
            function(**{**given, name: 100})


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda chain: calibrate(chain, 100), "market must be a Market"),
        (lambda chain: calibrate(chain, MARKET, start=(0.2, 0.3, 0)), "start must be a VarianceGamma"),
        (lambda chain: calibrate("quotes.csv"), "read_chain"),
        (lambda chain: fit_history([100, 101, 99]), "read_prices"),
        (lambda chain: convergence.resize(Reference(), 64), "with a grid"),
        (lambda chain: Lewis().with_settings(alpha=1), "Lewis has no setting 'alpha'"),
        (lambda chain: Lewis().with_settings(mu=2), "mu.*2"),
    ],
)
def test_other_arguments_of_the_wrong_sort(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt(Chain(np.array([90.0, 100, 110]), np.ones(3), np.full(3, "call"), np.array([14.0, 8, 4])))
