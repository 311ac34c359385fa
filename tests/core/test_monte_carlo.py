import tracemalloc

import numpy as np
import pytest
from oracles import SPOT_100, arguments, region

from vgcore import Market, MonteCarlo, VarianceGamma, price, simulate, tune

MODEL = VarianceGamma(0.2, 0.3, -0.2)


def test_the_price_is_the_mean_payoff_of_simulated_paths():
    market = Market(100, 0.05, 0.01)
    payoffs = np.exp(-0.05) * np.maximum(95 - simulate(MODEL, market, [1.0], paths=5000, seed=7).prices[:, 0], 0)
    found = price(MODEL, market, 95, 1, kind="put", method=MonteCarlo(5000, 7))
    assert found.price == pytest.approx(payoffs.mean(), rel=1e-6)
    assert found.standard_error == pytest.approx(payoffs.std(ddof=1) / np.sqrt(5000), rel=2e-3)


@pytest.mark.parametrize(
    ("model", "strike", "maturity"),
    [(MODEL, 100, 1), (MODEL, 101, 0.02), (VarianceGamma(1, 0.5, 0.3), 120, 1)],
    ids=["ordinary", "a week", "no variance"],
)
def test_the_standard_error_is_the_spread_over_seeds(model, strike, maturity):
    found = price(model, SPOT_100, strike, maturity, method=MonteCarlo(4000, np.arange(300)))
    scores = (found.price - price(model, SPOT_100, strike, maturity).price) / found.standard_error
    assert abs(scores.mean()) < 0.2 and 0.85 < scores.std() < 1.15
    assert np.mean(np.abs(scores) < 2) > 0.92


def test_the_exact_table_lies_within_a_few_standard_errors():
    rows = region("market", "wide", "far_strike")
    found = price(*arguments(rows), method=MonteCarlo(20_000))
    assert np.all(np.abs(found.price - rows["call"]) < 4.5 * found.standard_error)


def test_a_strike_that_no_path_reaches_does_not_claim_to_be_exact():
    found = price(MODEL, SPOT_100, 30, 0.5, kind="put", method=MonteCarlo(200))
    assert found.price == 0 and found.standard_error > price(MODEL, SPOT_100, 30, 0.5, kind="put").price


def test_every_cell_has_the_same_draws_so_errors_run_smoothly():
    model = VarianceGamma(0.2, np.linspace(0.25, 0.35, 21), -0.2)
    found = price(model, SPOT_100, 100, 1, method=MonteCarlo(5000))
    errors = found.price - price(model, SPOT_100, 100, 1).price
    assert np.abs(np.diff(errors)).max() < 0.02 * found.standard_error.min()


def test_memory_does_not_grow_with_the_paths():
    def peak(paths):
        tracemalloc.start()
        price(MODEL, SPOT_100, np.linspace(80, 120, 5), 1, method=MonteCarlo(paths))
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(2_000_000) < 1.2 * peak(300_000)


def test_tune_finds_paths_or_says_how_many_it_would_take():
    cured = tune(MODEL, SPOT_100, 100, 1, method=MonteCarlo(), tolerance=0.2)
    assert price(MODEL, SPOT_100, 100, 1, method=cured).standard_error < 0.2 / 4
    with pytest.raises(ValueError, match="1/√paths"):
        tune(MODEL, SPOT_100, 100, 1, method=MonteCarlo(), tolerance=1e-6)


@pytest.mark.parametrize(("settings", "message"), [({"paths": 1}, "paths.*1"), ({"seed": -1}, "seed.*-1")])
def test_bad_settings_are_named(settings, message):
    with pytest.raises(ValueError, match=message):
        MonteCarlo(**settings)
