import dataclasses

import numpy as np
import pytest
from oracles import SPOT_100

from vgcore import (
    FRFT,
    BlackScholesWise,
    CarrMadan,
    Lewis,
    Market,
    Status,
    VarianceGamma,
    diagnose,
    greeks,
    price,
)
from vgcore.methods import METHODS

MODEL = VarianceGamma(0.2, 0.3, -0.2)
EVERY_METHOD = pytest.mark.parametrize("method", [kind() for kind in METHODS.values()], ids=list(METHODS))


@EVERY_METHOD
def test_scalars_give_scalars(method):
    result = price(MODEL, SPOT_100, 90, 1, method=method)
    assert type(result.price) is float
    assert result.status is Status.OK
    assert hash(method) == hash(dataclasses.replace(method))


@EVERY_METHOD
def test_everything_broadcasts_and_a_hole_spoils_nothing(method):
    theta, strike = np.array([-0.2, 5.0, 0.1])[:, None, None], np.linspace(80, 120, 9)
    spot, maturity = np.array([[95.0], [105.0]]), np.array([[0.5], [1.0]])
    result = price(VarianceGamma(0.2, 0.3, theta), Market(spot, 0.02), strike, maturity, method=method)
    assert result.price.shape == result.status.shape == (3, 2, 9)
    assert np.isnan(result.price[1]).all() and np.all(result.status[1] == Status.UNDEFINED)
    alone = price(VarianceGamma(0.2, 0.3, 0.1), Market(105, 0.02), 85, 1, method=method)
    assert result.price[2, 1, 1] == pytest.approx(alone.price, abs=1e-11)


@EVERY_METHOD
def test_empty_arrays_give_empty_answers(method):
    assert price(MODEL, SPOT_100, [], 1, method=method).price.shape == (0,)
    assert diagnose(MODEL, SPOT_100, [], 1, method=method).contour.shape == (0,)


@pytest.mark.parametrize(
    ("kind", "name", "values"),
    [
        (CarrMadan, "alpha", [0.5, 3, 30]),
        (METHODS["adaptive"], "alpha", [0.5, 3, 30]),
        (METHODS["time_value"], "alpha", [0.5, 1, 30]),
        (Lewis, "mu", [0.1, 0.5, 0.9]),
        (Lewis, "eta", [0.1, 0.5, 0.1]),
        (FRFT, "spacing", [0.001, 0.1, 0.3]),
        (BlackScholesWise, "n", [16, 100, 512]),
    ],
)
@pytest.mark.parametrize("strikes", [2, 12])
def test_settings_broadcast(kind, name, values, strikes):
    strike = np.linspace(80, 120, strikes)
    together = diagnose(MODEL, SPOT_100, strike, 1, method=kind(**{name: np.array(values)[:, None]}))
    for row, value in enumerate(values):
        alone = diagnose(MODEL, SPOT_100, strike, 1, method=kind(**{name: value}))
        np.testing.assert_allclose(together.price[row], alone.price, rtol=1e-9)
        np.testing.assert_allclose(together.truncation[row], alone.truncation, rtol=1e-9)
        np.testing.assert_array_equal(together.status[row], alone.status)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: VarianceGamma(-0.2, 0.3, 0), r"sigma.*-0\.2"),
        (lambda: VarianceGamma(0.2, [0.1, 0], 0), r"nu.*0\.0"),
        (lambda: VarianceGamma(0.2, 0.3, np.nan), "theta.*nan"),
        (lambda: VarianceGamma("0.2", 0.3, 0), "sigma.*'0.2'"),
        (lambda: VarianceGamma(0.2, None, 0), "nu.*None"),
        (lambda: VarianceGamma([1, 2], [1, 2, 3], 0), r"sigma \(2,\), nu \(3,\)"),
        (lambda: Market(0), "spot.*0"),
        (lambda: Market(100, np.inf), "rate.*inf"),
        (lambda: price(MODEL, SPOT_100, -5, 1), "strike.*-5"),
        (lambda: price(MODEL, SPOT_100, 90, -1), "maturity.*-1"),
        (lambda: price(MODEL, SPOT_100, 90, 1, kind="straddle"), "kind.*straddle"),
        (lambda: price(MODEL, SPOT_100, 90, 1, method=CarrMadan), "method.*CarrMadan"),
        (lambda: greeks(MODEL, SPOT_100, 90, 1, kind=["call", "cal"]), "kind.*'cal'"),
        (lambda: CarrMadan(alpha=0), "alpha.*0"),
        (lambda: CarrMadan(n=2**22 + 1), "n .*4194305"),
        (lambda: CarrMadan(n=100.5), r"n .*100\.5"),
        (lambda: CarrMadan(eta=-1), "eta.*-1"),
        (lambda: CarrMadan(rule="gauss"), "rule.*gauss"),
        (lambda: FRFT(spacing=0), "spacing.*0"),
        (lambda: Lewis(mu=1), "mu.*1"),
        (lambda: BlackScholesWise(at_zero="zero"), "at_zero.*zero"),
    ],
)
def test_values_that_cannot_be_meant_are_named(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()


def test_a_model_does_not_follow_its_callers_array():
    sigma = np.array([0.2, 0.3])
    model = VarianceGamma(sigma, 0.3, 0.0)
    sigma[0] = -1
    assert model.sigma[0] == 0.2
