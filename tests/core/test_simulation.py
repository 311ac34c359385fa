import numpy as np
import pytest
from scipy import integrate, special, stats

from vgcore import Market, Status, VarianceGamma, price, simulate
from vgcore.simulation import LARGE_SHAPE, gamma_quantile

MODEL, MARKET = VarianceGamma(0.2, 0.3, -0.2), Market(100.0, 0.05, 0.02)


def standard_errors_off(sample, expected):
    return np.abs(sample.mean(axis=0) - expected) / (sample.std(axis=0) / np.sqrt(len(sample)))


@pytest.mark.parametrize("nu", [1e-7, 0.01, 0.3, 2.0])
def test_moments_and_prices_are_the_exact_ones(nu):
    model, times = VarianceGamma(0.2, nu, -0.2), np.array([0.1, 0.35, 1.5])
    drawn = simulate(model, MARKET, times, paths=50_000, seed=1)
    forward, moments = 100 * np.exp(0.03 * times), model.moments(times)
    scaled = (np.log(drawn.prices / forward) - model.omega * times - moments.mean) / np.sqrt(moments.variance)
    pairs = [(scaled**power, value) for power, value in enumerate([0, 1, moments.skewness, moments.kurtosis], 1)]
    pairs += [(drawn.prices, forward), (drawn.clock, times), ((drawn.clock - times) ** 2, nu * times)]
    for strike, kind, sign in [(90, "put", -1), (100, "call", 1), (105, "call", 1)]:
        payoff = np.exp(-0.05 * times) * np.maximum(sign * (drawn.prices - strike), 0)
        pairs.append((payoff, price(model, MARKET, strike, times, kind=kind).price))
    assert max(standard_errors_off(*pair).max() for pair in pairs) < 4


@pytest.mark.parametrize("nu", [1e-7, 1e-3, 1.0, 10.0])
def test_many_steps_add_up_to_the_gamma_law(nu):
    drawn = simulate(VarianceGamma(0.2, nu, -0.2), MARKET, np.linspace(0, 2, 41), paths=2000, seed=2)
    assert stats.kstest(drawn.clock[:, -1], stats.gamma(2 / nu, scale=nu).cdf).pvalue > 1e-3


@pytest.mark.parametrize("shape", [1e-3, 0.1, 1.0, 30.0, 1e4, LARGE_SHAPE, 1.001 * LARGE_SHAPE])
def test_the_quantile_inverts_the_distribution_function(shape):
    z = np.linspace(0 if shape < 0.1 else -6, 5, 45)
    quantile = gamma_quantile(np.array(shape), z)
    np.testing.assert_allclose(special.gammainc(shape, quantile), special.ndtr(z), rtol=1e-9)
    np.testing.assert_allclose(special.gammaincc(shape, quantile), special.ndtr(-z), rtol=1e-9)


@pytest.mark.parametrize("shape", [1e6, 1e7, 3e8])
@pytest.mark.parametrize("z", [-5.5, -1.0, 3.0])
def test_the_quantile_of_a_huge_shape_against_quadrature(shape, z):
    def density(score):
        excess = score / np.sqrt(shape)
        return np.exp(shape * (np.log1p(excess) - excess) - 1 / (12 * shape)) / (1 + excess) / np.sqrt(2 * np.pi)

    score = (gamma_quantile(np.array([shape]), np.array([z]))[0] - shape) / np.sqrt(shape)
    assert integrate.quad(density, -12, score, epsabs=0, epsrel=1e-10)[0] == pytest.approx(special.ndtr(z), rel=1e-9)


@pytest.mark.parametrize("step", [5e-324, 1e-12, 1e-6, 1 / 252, 3.0])
def test_paths_are_finite_and_the_clock_never_runs_back(step):
    model = VarianceGamma(0.2, np.geomspace(1e-7, 10, 17), -0.2)
    drawn = simulate(model, MARKET, step * np.arange(11), paths=100, seed=3)
    assert np.all(np.isfinite(drawn.prices) & (drawn.prices > 0)) and np.all(np.diff(drawn.clock) >= 0)
    assert np.all(drawn.prices[..., 0] == 100) and np.all(drawn.clock[..., 0] == 0)


@pytest.mark.parametrize("step", [1e-6, 1 / 252, 0.25])
def test_paths_move_continuously_with_nu(step):
    nu = np.r_[np.geomspace(1e-7, 10, 60), step / LARGE_SHAPE]

    def drawn(factor):
        return simulate(VarianceGamma(0.2, nu * factor, -0.2), MARKET, step * np.arange(21), paths=10, seed=4)

    def movement(change):
        below, above = drawn(1 - change), drawn(1 + change)
        return np.abs(np.log(above.prices / below.prices)).max() + np.abs(above.clock - below.clock).max()

    assert 0 < movement(1e-4) < 0.01
    assert movement(1e-4) / movement(1e-6) == pytest.approx(100, rel=0.01)


def test_the_seed_alone_decides_a_path():
    few = simulate(MODEL, MARKET, [0.5, 1], paths=3, seed=5)
    more = simulate(MODEL, MARKET, [0, 0.5, 1], paths=8, seed=5)
    np.testing.assert_array_equal(more.prices[:3, 1:], few.prices)
    assert np.all(simulate(MODEL, MARKET, [0.5, 1], paths=3, seed=6).prices != few.prices)


def test_numbers_broadcast_and_a_hole_spoils_nothing():
    times = [0, 0.5, 1]
    drawn = simulate(VarianceGamma(0.2, 0.3, [[-0.2], [5.0]]), Market([90, 100], 0.05, 0.02), times, paths=4, seed=7)
    alone = simulate(MODEL, MARKET, times, paths=4, seed=7)
    assert drawn.prices.shape == drawn.clock.shape == (2, 2, 4, 3) and alone.status is Status.OK
    np.testing.assert_allclose(drawn.prices[0], [0.9 * alone.prices, alone.prices], rtol=1e-14)
    assert np.isnan(drawn.prices[1]).all() and np.all(drawn.clock == alone.clock)
    assert drawn.status.tolist() == [[Status.OK] * 2, [Status.UNDEFINED] * 2]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"model": 0.2}, "model.*0.2"),
        ({"market": 100}, "market.*100"),
        ({"times": []}, "times"),
        ({"times": [[1, 2]]}, r"times.*\(1, 2\)"),
        ({"times": [-1, 1]}, "times.*-1"),
        ({"times": [0, np.nan]}, "times.*nan"),
        ({"times": [0, 2, 1]}, "times must increase, got 1.0 after 2.0"),
        ({"times": [0, 0]}, "times must increase"),
        ({"paths": 0}, "paths.*0"),
        ({"paths": 2.5}, "paths.*2.5"),
        ({"paths": [2, 3]}, "paths"),
        ({"paths": 10**12}, "paths.*1000000000000"),
        ({"paths": 10**7}, "paths × times.*10,000,000 × 2"),
        ({"paths": 10**6, "market": Market(np.arange(1, 7))}, "paths × times.*each of 6"),
        ({"seed": -1}, "seed.*-1"),
        ({"seed": None}, "seed.*None"),
        ({"seed": 0.5}, "seed.*0.5"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        simulate(**{"model": MODEL, "market": MARKET, "times": [0, 1], "paths": 2, "seed": 0, **changes})
