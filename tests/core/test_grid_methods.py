from dataclasses import replace

import numpy as np
import pytest
from oracles import SPOT_100, arguments, integrand, plain_sum, random_cases, region, scale

import vgcore.kernel
from vgcore import FRFT, BlackScholesWise, CarrMadan, Lewis, Market, Status, TimeValue, VarianceGamma, price
from vgcore.kernel.envelopes import MomentEnvelope

FOUR = [CarrMadan(), FRFT(), Lewis(), BlackScholesWise()]
MILD = VarianceGamma(0.12, 0.2, -0.14), Market(100, 0.1), 90.0, 1.0
MILD_PRICE = 19.0993547242021


def error(model, method, strike=90.0, maturity=1.0):
    return (
        price(model, SPOT_100, strike, maturity, method=method).price - price(model, SPOT_100, strike, maturity).price
    )


@pytest.mark.parametrize("method", [*FOUR, Lewis(mu=0.3), Lewis(mu=0.7, n=1024, spacing=0.002)], ids=repr)
def test_mild_case_at_defaults_and_on_a_fine_grid(method):
    assert price(*MILD, method=method).price == pytest.approx(MILD_PRICE, abs=1e-6 * 100)
    assert price(*MILD, method=replace(method, n=2**16, eta=0.05)).price == pytest.approx(MILD_PRICE, abs=1e-10 * 100)
    put = price(*MILD, kind="put", method=method).price
    assert put == pytest.approx(MILD_PRICE - 100 + 90 * np.exp(-0.1), abs=1e-6 * 100)


@pytest.mark.parametrize(
    ("theta", "expected", "digits", "status"),
    [
        (-2, 45.784, 3, Status.OK),
        (-1.6, 11.198, 3, Status.OK),
        (-1.52, 4693.2, 1, Status.OK),
        (-1, 1.0322, 4, Status.INADMISSIBLE),
    ],
)
def test_carr_madan_blows_up_as_it_should(theta, expected, digits, status):
    result = price(VarianceGamma(1, 0.5, theta), SPOT_100, 90, 1, method=CarrMadan(alpha=3))
    assert (round(result.price, digits), result.status) == (expected, status)


@pytest.mark.parametrize("strike", [90.0, np.linspace(60, 140, 20)])
@pytest.mark.parametrize("method", [CarrMadan(alpha=3), FRFT(alpha=3)], ids=repr)
def test_a_node_on_the_branch_point_is_not_finite(method, strike):
    result = price(VarianceGamma(1, 0.5, -1.5), SPOT_100, strike, 1, method=method)
    assert not np.isfinite(result.price).any()
    assert np.all(result.status == Status.INADMISSIBLE)


def test_the_papers_short_maturity_spike():
    model = VarianceGamma(0.01, 0.5, 1.9)
    assert price(model, SPOT_100, 90, 0.02).price == pytest.approx(11.07612, abs=5e-6)
    assert price(model, SPOT_100, 90, 0.02, method=CarrMadan(alpha=3)).price == pytest.approx(0.79, abs=0.01)


def test_aliasing_has_its_known_size():
    model = VarianceGamma(0.2, 0.1, -0.33)
    assert error(model, CarrMadan(), maturity=0.5) == pytest.approx(-100 * np.exp(-1.5 * np.pi / 0.25) / 3, rel=0.01)
    assert abs(error(model, Lewis(eta=0.25, rule="simpson"), maturity=0.5)) == pytest.approx(0.12, abs=0.005)
    assert abs(error(model, Lewis(eta=0.25), maturity=0.5)) == pytest.approx(7e-4, abs=5e-5)


@pytest.mark.parametrize(("theta", "size"), [(1.0, 3e-4), (1.4, 25)])
def test_black_scholes_wise_fails_near_the_martingale_edge_and_lewis_holds(theta, size):
    model = VarianceGamma(1, 0.5, theta)
    assert abs(error(model, BlackScholesWise())) == pytest.approx(size, rel=0.15)
    assert abs(error(model, Lewis())) == pytest.approx(4e-12, rel=0.15)


def test_the_advised_alpha_beats_half_of_alpha_max_and_lewis_beats_both():
    rows = np.concatenate([region(name) for name in ("market", "wide", "far_strike")])
    half = arguments(rows)[0].alpha_max / 2
    methods = CarrMadan(half), CarrMadan(np.minimum(1.5, half)), Lewis()
    misses = [np.abs(price(*arguments(rows), method=method).price - rows["call"]) for method in methods]
    assert [np.sum(miss < 1e-6 * scale(rows)) for miss in misses] == [77, 103, 110]


def test_the_node_at_zero():
    model = VarianceGamma(0.1, 0.1, 0.1)
    limit, epsilon, printed = (
        error(model, BlackScholesWise(at_zero=choice)) for choice in ("limit", "epsilon", "printed")
    )
    assert abs(epsilon - limit) < 1e-12
    # At T = 1 the printed limit is σ²/2 too small, and the first node weighs η/2.
    assert printed - limit == pytest.approx(-100 * 0.005 * 0.05 / np.pi, rel=1e-9)


@pytest.mark.parametrize("rule", ["simpson", "trapezoid"])
@pytest.mark.parametrize("n", [2, 37, 256, 1000, 4096])
@pytest.mark.parametrize("copies", [1, 40])
def test_on_the_lattice_the_price_is_the_plain_sum(rule, n, copies):
    for method in (CarrMadan(3, n, 0.25, rule), FRFT(3, n, 0.25, rule, 0.01)):
        m = -1 * method.grid.strike_spacing
        for theta in (-0.3, 0.9):
            got = price(
                VarianceGamma(0.25, 0.5, theta),
                SPOT_100,
                np.full(copies, 100 * np.exp(m)),
                0.7,
                method=method,
            )
            expected = 100 * plain_sum(0.25, 0.5, theta, 0.7, m, 4.0, n, 0.25, rule)
            np.testing.assert_allclose(got.price, expected, rtol=1e-10)


@pytest.mark.parametrize("rule", ["simpson", "trapezoid"])
@pytest.mark.parametrize("n", [127, 128, 129, 130, 192, 4095, 4096, 4097, 4160])
def test_blocks_count_every_node_once_wherever_the_grid_ends(rule, n):
    """The tail is so slow here that half of the last node is far above the tolerance."""
    theta, method = np.linspace(-1, 0.9, 70), Lewis(n=n, rule=rule)
    m = -2 * method.grid.strike_spacing
    got = price(VarianceGamma(0.25, 1, theta), SPOT_100, 100 * np.exp(m), 0.01, method=method).price / 100
    expected = [1 + plain_sum(0.25, 1, one, 0.01, m, 0.5, n, 0.1, rule) for one in theta]
    np.testing.assert_allclose(got, expected, rtol=0, atol=1e-14)


@pytest.mark.parametrize(
    "method",
    [
        *FOUR,
        CarrMadan(3),
        FRFT(6, n=777),
        Lewis(0.8, n=3001, spacing=1e-4),
        CarrMadan(n=2**14, eta=0.01),
        TimeValue(),
    ],
    ids=repr,
)
def test_transform_and_block_sum_agree_even_in_a_blow_up(method, monkeypatch):
    model, _, maturity = random_cases(5, 60)
    strike = np.geomspace(40, 250, 12)[:, None]
    prices = []
    for unused, fewest in (("sum_by_blocks", 1), ("sum_by_transform", 10**9)):
        with monkeypatch.context() as patch:
            patch.setattr(vgcore.kernel, "FEWEST_STRIKES", fewest)
            patch.setattr(vgcore.kernel, "NODES_A_CALL", 10**12)
            patch.setattr(vgcore.kernel, unused, None)
            prices.append(price(model, SPOT_100, strike, maturity, method=method).price)
    # Rounding is relative to the sum's largest terms, which are damped by (K/F)^−α and scaled by M(α + 1).
    alpha = getattr(method, "alpha", 0.0)
    peak = np.abs(model.characteristic_function(-1j * (alpha + 1), maturity))
    size = 100 * np.maximum(1, peak * (strike / 100) ** -alpha)
    assert np.max(np.abs(prices[0] - prices[1]) / size) < 1e-11


def test_the_fractional_transform_keeps_its_digits_at_large_n(monkeypatch):
    monkeypatch.setattr(vgcore.kernel, "sum_by_blocks", None)
    strike = np.linspace(60, 140, 160)
    exact = price(MILD[0], MILD[1], strike, 1).price
    got = price(MILD[0], MILD[1], strike, 1, method=FRFT(n=2**18, eta=0.1, spacing=0.0005)).price
    assert np.abs(got - exact).max() < 1e-11


@pytest.mark.parametrize("method", FOUR, ids=repr)
def test_a_cell_of_a_surface_is_the_lone_price(method):
    nu, theta = np.linspace(0.05, 1, 41)[:, None], np.linspace(-1, 0.9, 41)
    surface = price(VarianceGamma(0.05, nu, theta), Market(100, 0.03), 90, 5, method=method).price
    for row, column in np.random.default_rng(6).integers(41, size=(15, 2)):
        alone = price(VarianceGamma(0.05, nu[row, 0], theta[column]), Market(100, 0.03), 90, 5, method=method).price
        assert surface[row, column] == pytest.approx(alone, rel=1e-9, abs=1e-10)


@pytest.fixture
def sampled(monkeypatch):
    """How many values of the integrand each evaluation took."""
    counts, sample = [], MomentEnvelope.polar

    def counted(*arguments, **keywords):
        values = sample(*arguments, **keywords)
        counts.append(values[0].size)
        return values

    monkeypatch.setattr(MomentEnvelope, "polar", counted)
    return counts


def test_block_sums_stay_short_where_the_terms_underflow(sampled):
    method = FRFT(np.linspace(0.001, 8, 41)[:, None], 2**20, 1e-7)
    price(VarianceGamma(5, 0.5, np.linspace(-1, 20, 41)), Market(100, -1, 1), 1e4, 30, method=method)
    assert 0 < sum(sampled) < 41 * 41 * 1000


@pytest.mark.parametrize(
    ("model", "method"),
    [
        (VarianceGamma(0.25, 0.5, np.linspace(-1, 0, 50)), FRFT(n=2**18, eta=1, spacing=0.5)),
        (VarianceGamma(0.001, 1e-7, np.linspace(5, 20, 50)), Lewis(n=2**18, eta=0.01)),
    ],
)
def test_block_sums_stay_short_where_the_terms_oscillate(model, method, sampled, monkeypatch):
    summed = price(model, SPOT_100, 90, 5, method=method).price
    assert 0 < sum(sampled) < 50 * 2**18 / 20
    monkeypatch.setattr(vgcore.kernel, "NODES_A_CALL", 10**12)
    last = VarianceGamma(model.sigma, model.nu, model.theta[-1])
    np.testing.assert_allclose(price(last, SPOT_100, np.full(8, 90), 5, method=method).price, summed[-1], atol=1e-8)


@pytest.mark.parametrize("n", [4096, 5000, 2**14])
@pytest.mark.parametrize(("sigma", "maturity"), [(0.25, 1.0), (0.03, 3.0), (0.1, 0.02)])
def test_every_cell_of_a_mesh_is_the_plain_sum(sigma, maturity, n):
    theta, nu = np.meshgrid(np.linspace(-1, 0.9, 11), np.linspace(0.05, 1, 11))
    for method, line in ((Lewis(n=n), 0.5), (CarrMadan(3, n), 4.0)):
        m = -2 * method.grid.strike_spacing
        got = price(VarianceGamma(sigma, nu, theta), SPOT_100, 100 * np.exp(m), maturity, method=method).price / 100
        for cell in np.ndindex(theta.shape):
            case = sigma, nu[cell], theta[cell], maturity, m
            peak = max(1, abs(integrand(*case, line)))
            expected = (line < 1) + plain_sum(*case, line, n, method.eta, method.rule)
            assert got[cell] == pytest.approx(expected, abs=1e-13 * peak, rel=1e-12)
