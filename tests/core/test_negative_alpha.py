"""The damped methods on the put's side of the poles, and between them."""

import numpy as np
import pytest
from faulty import line_sum
from slipped import mixture

from vgcore import FRFT, Adaptive, CarrMadan, Market, Status, TimeValue, VarianceGamma, diagnose, price, recommend, tune
from vgcore.methods.base import Failure
from vgcore.pricing import prepare
from vgdash.scenario.shared import Scenario
from vgdash.text.listings import listing

TERMS = 0.3, 0.5, -0.4, 100.0, 0.05, 0.01, 80.0, 1.0
CASE = VarianceGamma(*TERMS[:3]), Market(*TERMS[3:6]), *TERMS[6:]


@pytest.mark.parametrize(
    ("alpha", "put", "cause"),
    [
        (-1.01, 271.6423, "discretisation"),
        (-1.25, 5.4560, "discretisation"),
        (-2, 5.3137, None),
        (-5, 0.0020, "contour"),
    ],
)
def test_the_homework(alpha, put, cause):
    found = diagnose(*CASE, kind="put", method=CarrMadan(alpha, 1024, 0.25, "trapezoid"))
    assert found.price == pytest.approx(put, abs=5e-5) and found.cause == (cause or found.cause)
    assert found.price - found.interpolation == pytest.approx(line_sum(*TERMS, "put", alpha + 1, 0.25, 1024), abs=1e-9)
    assert (found.status == Status.INADMISSIBLE) == (alpha == -5)


@pytest.mark.parametrize("kind", ["call", "put"])
@pytest.mark.parametrize(
    "method", [CarrMadan(n=2**15, eta=0.05), FRFT(n=2**14, eta=0.05), Adaptive(), TimeValue(n=2**18, eta=0.05)]
)
def test_every_damped_method_takes_alpha_on_all_three_sides(method, kind):
    found = price(*CASE, kind=kind, method=method.with_settings(alpha=[-2.5, -0.5, 1.5]))
    assert found.price == pytest.approx(np.full(3, mixture(*TERMS, kind)), abs=1e-6) and not found.status.any()


@pytest.mark.parametrize("method", [CarrMadan, FRFT, Adaptive])
def test_past_its_own_limit_it_is_cured_on_its_own_side(method):
    assert [price(*CASE, method=method(alpha)).status for alpha in (-4.56, -4.58)] == [Status.OK, Status.INADMISSIBLE]
    cured = tune(*CASE, kind="put", method=method(-5), tolerance=1e-6)
    assert -4.57 < cured.alpha < -1 and price(*CASE, kind="put", method=cured).price == pytest.approx(
        mixture(*TERMS, "put"), abs=1e-6
    )


@pytest.mark.parametrize(
    "method",
    [
        *(CarrMadan(alpha) for alpha in (0.001, -0.001, -0.999, -1.001)),
        *(TimeValue(alpha, 2**16, 2.0) for alpha in (0.3, 3, -0.9, -3)),
    ],
    ids=repr,
)
def test_moving_alpha_as_the_cure_says_makes_the_error_smaller(method):
    found = diagnose(*CASE, method=method)
    cure = method.explain(Failure(found.cause, "", prepare(*CASE, "call", method).option, 100.0, 100.0)).cure
    step = {"raise α": 0.05, "lower α": -0.05}[cure[-7:].lower()]
    after = diagnose(*CASE, method=method.with_settings(alpha=method.alpha + step))
    assert found.cause == "discretisation" and abs(after.discretisation) < abs(found.discretisation)


@pytest.mark.parametrize(("theta", "alpha"), [(0.5, 1.5), (1.2, 0.5), (-1, 1.1)])
def test_the_time_value_is_tuned_alike_for_either_sign(theta, alpha):
    case = VarianceGamma(1, 0.5, theta), Market(100), 150, 1
    plus, minus = (tune(*case, method=TimeValue(one), tolerance=1e-3, max_n=2**16) for one in (alpha, -alpha))
    assert minus == plus.with_settings(alpha=-plus.alpha)


@pytest.mark.parametrize("alpha", [0, -1, [1.5, -1]])
def test_a_pole_is_refused_by_name(alpha):
    with pytest.raises(ValueError, match=r"alpha .* pole"):
        CarrMadan(alpha)


@pytest.mark.parametrize("alpha", [-0.5, -1.25])
@pytest.mark.parametrize("key", ["carr_madan", "frft"])
def test_the_listing_gives_the_same_number(key, alpha, capsys):
    exec(listing(s := Scenario(alpha=alpha, kind="put"), key), {})
    assert float(capsys.readouterr().out) == pytest.approx(
        price(*s.case, kind="put", method=s.pricer(key)).price, abs=1e-9
    )


def test_a_sum_that_is_not_finite_is_not_ok():
    found = price(VarianceGamma(0.25, 0.5, 0.3), Market(100), 90, 1, method=CarrMadan(eta=1e-6))
    assert np.isnan(found.price) and found.status == Status.UNCONVERGED


def test_a_tolerance_below_the_last_bit_of_the_prices_is_put_down_to_rounding():
    request = {"strikes": (5.58e8, 1.89e9), "maturities": (30, 30.1), "tolerance": 10, "max_n": 4096}
    for found in recommend(VarianceGamma(0.00158, 1e-7, 0), Market(1e9, -0.69, -1), **request):
        assert found.method is None and found.error > 1e6 and "rounding" in found.obstacle
