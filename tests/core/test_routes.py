import numpy as np
import pytest
from oracles import REGIONS, SPOT_100, arguments, random_cases, region, scale
from scipy.special import spherical_jn

import vgcore.numerics.quadrature
from vgcore import (
    Adaptive,
    ClosedForm,
    DensityIntegral,
    GammaMixture,
    Market,
    Reference,
    Status,
    TimeValue,
    TwoProbabilities,
    VarianceGamma,
    price,
)

QUADRATURES = [ClosedForm(), GammaMixture(), DensityIntegral(), Adaptive(), TwoProbabilities()]


@pytest.mark.parametrize("method", QUADRATURES, ids=repr)
@pytest.mark.parametrize("name", REGIONS)
def test_quadratures_meet_the_table_without_the_reference(method, name, monkeypatch):
    monkeypatch.setattr(Reference, "evaluate", None)
    rows = region(name)
    model = arguments(rows)[0]
    applies = model.alpha_max > getattr(method, "alpha", 0)
    for kind in ("call", "put"):
        result = price(*arguments(rows), kind=kind, method=method)
        np.testing.assert_array_equal(result.status, np.where(applies, Status.OK, Status.INADMISSIBLE))
        assert np.all((np.abs(result.price - rows[kind]) < 1e-8 * scale(rows))[applies])


@pytest.mark.parametrize("method", QUADRATURES, ids=repr)
def test_ok_means_accurate_all_over_the_sliders(method):
    model, strike, maturity = random_cases(7, 600)
    result = price(model, SPOT_100, strike, maturity, method=method)
    miss = np.abs(result.price - price(model, SPOT_100, strike, maturity).price) / np.maximum(100, strike)
    assert miss[result.status == Status.OK].max() < 1e-8
    assert np.mean(result.status == Status.UNCONVERGED) < 0.05


@pytest.mark.parametrize("method", QUADRATURES, ids=repr)
@pytest.mark.parametrize("maturity", [0.003, 0.25, 0.5, 3.0])
def test_exactly_at_the_cusp_and_the_forward(method, maturity):
    model = VarianceGamma(0.5, 0.5, -0.125)  # ω = 0, so x = m = 0 to the last bit
    result = price(model, SPOT_100, 100, maturity, method=method)
    assert result.status == Status.OK
    assert result.price == pytest.approx(price(model, SPOT_100, 100, maturity).price, abs=1e-7)


@pytest.mark.parametrize("method", QUADRATURES, ids=repr)
def test_a_starved_quadrature_says_so(method, monkeypatch):
    monkeypatch.setattr(vgcore.quadrature, "MOST_PANELS", 0)
    model, strike, maturity = random_cases(8, 200)
    assert np.any(price(model, SPOT_100, strike, maturity, method=method).status == Status.UNCONVERGED)


def test_adaptive_owns_up_to_cancellation():
    result = price(VarianceGamma(1, 0.01, 0), SPOT_100, 30, 5, method=Adaptive(alpha=8))
    assert result.status == Status.UNCONVERGED


def test_adaptive_fails_past_alpha_max_like_the_fft():
    result = price(VarianceGamma(1, 0.5, -1), SPOT_100, 90, 1, method=Adaptive(alpha=3))
    assert result.status == Status.INADMISSIBLE
    assert result.price == pytest.approx(39.70539 - 38.657, abs=1e-3)


@pytest.mark.parametrize("alpha", [1.1, 1.0, 1 + 1e-12, 0.6])
def test_time_value_on_a_fine_grid(alpha):
    rows = region("market")
    result = price(*arguments(rows), method=TimeValue(alpha, 2**18, 0.25))
    assert np.max(np.abs(result.price - rows["call"]) / scale(rows)) < 1e-5


@pytest.mark.parametrize("strike", [100.0, 100.0001, 99.99, np.full(600, 100.0)])
def test_time_value_at_the_forward(strike):
    case = VarianceGamma(0.2, 0.3, -0.2), Market(100, 0.02, 0.02), strike, 0.5
    np.testing.assert_allclose(price(*case, method=TimeValue(n=2**20)).price, price(*case).price, atol=1e-5 * 100)


def test_time_value_at_the_forward_takes_an_array_of_alphas():
    (models, _, maturity), alpha = random_cases(9, 300), np.linspace(0.1, 2, 300)
    together = price(models, SPOT_100, 100, maturity, method=TimeValue(alpha)).price
    for cell in range(0, 300, 21):
        model = VarianceGamma(models.sigma[cell], models.nu[cell], models.theta[cell])
        alone = price(model, SPOT_100, 100, maturity[cell], method=TimeValue(alpha[cell])).price
        assert together[cell] == pytest.approx(alone, rel=1e-10, abs=1e-10)


def test_time_value_needs_both_lines_inside_the_strip():
    model = VarianceGamma(0.2, 2, -2)
    assert model.alpha_max > 3 and model.strip[0] > -2
    assert price(model, SPOT_100, 90, 1, method=TimeValue(alpha=3)).status == Status.INADMISSIBLE


def test_two_probabilities_finds_the_narrow_peak_at_the_martingale_edge():
    result = price(VarianceGamma(0.2, 0.05, 19.97999), SPOT_100, 100, 1, method=TwoProbabilities())
    assert (result.price, result.status) == (pytest.approx(100, abs=1e-9), Status.OK)


@pytest.mark.parametrize("alpha", [3515, 1e-17])
def test_adaptive_owns_up_at_either_end_of_the_strip(alpha):
    case = VarianceGamma(0.016, 3.5, -0.9), SPOT_100, 125, 0.75
    assert price(*case, method=Adaptive(alpha)).status == Status.UNCONVERGED
    assert price(*case, method=Adaptive(3)).price == pytest.approx(4.36088962978, abs=1e-9)


@pytest.mark.parametrize("least_sigma", [0.01, 1e-14])
@pytest.mark.parametrize("method", QUADRATURES, ids=repr)
def test_no_quadrature_says_ok_while_wrong(method, least_sigma):
    """Half the models lie from 1e-9 to 0.1 inside the martingale edge, and α lies anywhere in the strip."""
    model, strike, maturity = random_cases(31, 600)
    rng = np.random.default_rng(32)
    sigma = np.exp(rng.uniform(np.log(least_sigma), np.log(2), 600))
    room, tiny = 10 ** rng.uniform(-9, -1, (2, 600))
    edge = 1 / model.nu - sigma**2 / 2
    model = VarianceGamma(sigma, model.nu, np.where(np.arange(600) % 2, edge, np.minimum(model.theta, edge)) - room)
    if isinstance(method, Adaptive):
        method = Adaptive(model.alpha_max * np.choose(np.arange(600) % 3, [rng.random(600), tiny, 1 - tiny]))
    result = price(model, SPOT_100, strike, maturity, method=method)
    miss = np.abs(result.price - price(model, SPOT_100, strike, maturity).price) / np.maximum(100, strike)
    fine = result.status == Status.OK
    assert fine.sum() > 80
    assert miss[fine].max() < 1e-9


@pytest.mark.parametrize(
    ("sigma", "nu", "theta", "strike", "maturity"),
    [
        (0.00015569429391327168, 0.0032676933965189734, -1.650234240002374, 54.68508541183563, 0.10117435229804433),
        (0.00027809397809302057, 0.0038812320050875134, -1.5122792341466764, 89.54675338294099, 2.1907886216572363),
        (0.0002291861684601287, 1.694455419545417, 0.29262112330585716, 35.42944412629556, 2.6509644685524023),
    ],
)
def test_the_density_integral_counts_its_rounding_on_top_of_its_panels_error(sigma, nu, theta, strike, maturity):
    case = VarianceGamma(sigma, nu, theta), SPOT_100, strike, maturity
    result = price(*case, method=DensityIntegral())
    assert result.status == Status.UNCONVERGED or abs(result.price - price(*case).price) < 1e-9 * 100


def test_the_oscillating_moments_are_spherical_bessel_functions():
    angle, degree = np.r_[np.linspace(0, 100, 201), 1e4, 1e9], np.arange(20)[:, None]
    expected = 1j**degree * spherical_jn(degree, angle)
    np.testing.assert_allclose(vgcore.quadrature._legendre_moments(angle), expected, atol=2e-14, rtol=0)
    np.testing.assert_allclose(vgcore.quadrature._legendre_moments(-angle), expected.conj(), atol=2e-14, rtol=0)
