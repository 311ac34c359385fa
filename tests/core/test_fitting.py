import numpy as np
import pandas as pd
import pytest
from oracles import ROOT
from scipy.special import gammaln, kv

from vgcore import GammaMixture, Market, VarianceGamma, calibrate, fit_history, price
from vgcore.files import Chain, History, read_chain, read_prices
from vgcore.fitting.forwards import find_forwards

SAMPLES = ROOT / "vgdash/samples"


def history(returns, days=None):
    """On weekdays, unless the days between the rows are given."""
    steps = np.r_[0, np.cumsum(np.broadcast_to(1 if days is None else days, len(returns)))]
    dates = np.busday_offset("2000-01-03", steps) if days is None else np.datetime64("2000-01-03") + steps
    return History(dates, 100 * np.exp(np.r_[0, np.cumsum(returns)]))


def simulate(seed, count, sigma, nu, theta, drift, span=1 / 252):
    rng = np.random.default_rng(seed)
    clock = rng.gamma(span / nu, nu, count)
    return drift * span + theta * clock + sigma * np.sqrt(clock) * rng.standard_normal(count)


def textbook_log_likelihood(returns, model, drift, span):
    sigma, nu, theta = model.sigma, model.nu, model.theta
    y, shape, a = returns - drift * span, span / nu, np.sqrt(theta**2 + 2 * sigma**2 / nu)
    size = np.maximum(np.abs(y), 1e-30)
    constant = np.log(2 / (np.sqrt(2 * np.pi) * sigma)) - shape * np.log(nu) - gammaln(shape)
    return np.sum(
        constant
        + theta * y / sigma**2
        + (shape - 0.5) * np.log(size / a)
        + np.log(kv(shape - 0.5, a * size / sigma**2))
    )


@pytest.mark.parametrize(("drift", "least"), [(False, 15724.265), (True, 15738.85)])
def test_the_sp500_sample(drift, least):
    prices = read_prices(SAMPLES / "sp500_1999-2018.csv")
    fit = fit_history(prices, drift=drift)
    assert least <= fit.log_likelihood < least + 0.2
    expected = textbook_log_likelihood(np.diff(np.log(prices.closes)), fit.model, fit.drift, 1 / 252)
    assert fit.log_likelihood == pytest.approx(expected, abs=1e-5)
    assert fit.normal_log_likelihood == pytest.approx(15094.1, abs=0.05)
    assert (fit.spacing, fit.warnings) == ("daily", ())
    if not drift:
        np.testing.assert_allclose(
            [fit.model.sigma, fit.model.nu, fit.model.theta], [0.1845, 0.00456, 0.0357], rtol=2e-3
        )


@pytest.mark.parametrize(
    ("truth", "days", "span", "spacing"),
    [
        ((0.2, 0.003, -0.3, 0.35), None, 1 / 252, "daily"),
        ((0.2, 0.02, -0.2, 0.25), None, 1 / 252, "daily"),
        ((0.3, 0.025, 0.2, -0.1), 7, 1 / 52, "weekly"),
        ((0.15, 0.05, -0.2, 0.2), 30, 1 / 12, "monthly"),
    ],
)
def test_recovers_simulated_parameters_within_its_own_errors(truth, days, span, spacing):
    fit = fit_history(history(simulate(1, 4000, *truth, span), days))
    found = np.array([fit.model.sigma, fit.model.nu, fit.model.theta, fit.drift])
    assert fit.spacing == spacing
    assert np.all(np.abs(found - truth) < 3.5 * np.array(fit.standard_errors))
    np.testing.assert_allclose(found[:2], truth[:2], rtol=0.2)


def test_standard_errors_match_the_scatter_of_repeated_fits():
    fits = [fit_history(history(simulate(seed, 1000, 0.2, 0.003, 0.1, 0)), drift=False) for seed in range(25)]
    scatter = np.std([[fit.model.sigma, fit.model.nu, fit.model.theta] for fit in fits], axis=0)
    np.testing.assert_allclose(np.mean([fit.standard_errors[:3] for fit in fits], axis=0), scatter, rtol=0.4)


@pytest.mark.parametrize(
    ("days", "rows_a_year"),
    [
        ([1], 365),
        ([1, 1, 1, 1, 3], 252),
        ([1, 1, 1, 1, 1, 2], 365.25 * 6 / 7),
        ([2, 2, 3], 365.25 * 3 / 7),
        ([91], 365.25 / 91),
    ],
)
def test_the_dates_tell_the_rows_a_year(days, rows_a_year):
    returns = simulate(7, 300, 0.4, 0.5 / rows_a_year, 0, 0, 1 / rows_a_year)
    fit = fit_history(history(returns, np.resize(days, 300)), drift=False)
    assert fit.spans == pytest.approx(1 / rows_a_year)
    assert fit.model.moments(1.0).variance == pytest.approx(returns.var() * rows_a_year, rel=0.1)


def test_a_gap_is_left_out_unless_returns_span_their_days():
    prices = read_prices(SAMPLES / "sp500_1999-2018.csv")
    years = [prices.dates.astype("datetime64[Y]") == np.datetime64(year) for year in ("2013", "2017")]
    gapped = History(prices.dates[years[0] | years[1]], prices.closes[years[0] | years[1]])
    fit = fit_history(gapped, drift=False)
    np.testing.assert_array_equal(fit.returns, np.concatenate([np.diff(np.log(prices.closes[year])) for year in years]))
    assert fit.rows_a_year == 252
    assert fit.warnings == ("The dates have a gap from 2013-12-31 to 2017-01-03. The return across it is left out.",)
    assert fit_history(gapped, drift=False, calendar=True).spans.max() == 1099 / 365.25


def test_a_split_that_the_file_reveals_is_left_out():
    returns = simulate(5, 40, 0.2, 0.004, 0, 0)
    prices = history(returns - np.log(2) * (np.arange(40) == 9))
    fit = fit_history(History(prices.dates, prices.closes, splits=(prices.dates[10],)), drift=False)
    assert fit.returns == pytest.approx(np.delete(returns, 9))
    assert "splits" in fit.warnings[0] and "2000-01-17" in fit.warnings[0]


def test_pandas_objects_give_the_same_fits():
    prices = history(simulate(8, 100, 0.2, 0.004, 0, 0))
    series = pd.Series(prices.closes, prices.dates)
    for data in (series, series.to_frame("Close")):
        assert fit_history(data, drift=False).model == fit_history(prices, drift=False).model
    with pytest.raises(ValueError, match="No column of dates"):
        fit_history(series.reset_index(drop=True))
    assert calibrate(pd.read_csv(SAMPLES / "spx_calls_2002-04-18.csv")).rmse == pytest.approx(3.627, abs=5e-4)


def test_calendar_gaps():
    days = np.tile([1, 1, 1, 1, 3], 600)
    fit = fit_history(history(simulate(2, days.size, 0.2, 0.002, 0, 0, days / 365.25), days), calendar=True)
    np.testing.assert_allclose([fit.model.sigma, fit.model.nu], [0.2, 0.002], rtol=0.2)


@pytest.mark.parametrize("drift", [False, True])
@pytest.mark.parametrize("share", [0.01, 0.3])
def test_unchanged_closes_do_not_drive_it_to_a_pole(share, drift):
    prices = history(simulate(3, 2000, 0.2, 0.004, 0, 0))
    fresh = np.random.default_rng(4).random(2001) > share
    stale = History(prices.dates, prices.closes[np.maximum.accumulate(np.arange(2001) * fresh)])
    fit = fit_history(stale, drift=drift)
    assert np.isfinite(fit.log_likelihood)
    np.testing.assert_allclose([fit.model.sigma, fit.model.nu], [0.2, 0.004], rtol=0.3)
    assert any("unchanged" in warning for warning in fit.warnings) == (share > 0.02)


def test_warns_of_few_rows_and_of_a_split():
    returns = simulate(5, 19, 0.2, 0.004, 0, 0)
    returns[9] -= np.log(4)
    few, split, *_ = fit_history(history(returns)).warnings
    assert "Only 19 returns" in few
    assert "2000-01-17" in split and "split" in split


@pytest.mark.parametrize("returns", [np.zeros(100), np.full(100, 0.01), np.array([0.01, -0.02])])
def test_refuses_a_history_with_nothing_to_fit(returns):
    with pytest.raises(ValueError, match="at least 5 price changes"):
        fit_history(history(returns))


@pytest.mark.parametrize("start", [None, VarianceGamma(3, 5, 3), VarianceGamma(0.01, 0.001, -3)])
def test_the_spx_sample_from_any_start(start):
    fit = calibrate(read_chain(SAMPLES / "spx_calls_2002-04-18.csv"), start=start)
    assert fit.rmse == pytest.approx(3.627, abs=5e-4)
    np.testing.assert_allclose([fit.model.sigma, fit.model.nu, fit.model.theta], [0.1786, 0.655, -0.147], rtol=4e-3)


def quotes(model, spot, known_spot):
    strike, maturity = (grid.ravel() for grid in np.meshgrid(spot * np.linspace(0.8, 1.2, 9), [0.1, 0.5, 1.5]))
    market = Market(spot, 0.03 + 0.01 * maturity, 0.015)
    prices = [
        price(model, market, strike, maturity, kind=kind, method=GammaMixture()).price for kind in ("call", "put")
    ]
    kinds = np.repeat(["call", "put"], strike.size)
    return Chain(np.tile(strike, 2), np.tile(maturity, 2), kinds, np.concatenate(prices), spot if known_spot else None)


@pytest.mark.parametrize(
    ("truth", "spot", "known_spot"),
    [((0.15, 0.4, -0.2), 6700.0, True), ((0.08, 0.05, 0.05), 1.08, False), ((0.7, 1.2, 0.5), 50.0, True)],
)
def test_recovers_a_model_and_its_forwards_by_parity(truth, spot, known_spot):
    chain = quotes(VarianceGamma(*truth), spot, known_spot)
    forwards = find_forwards(chain)
    t = np.array([0.1, 0.5, 1.5])
    np.testing.assert_allclose(forwards.discount, np.exp(-(0.03 + 0.01 * t) * t), rtol=1e-9)
    np.testing.assert_allclose(forwards.forward, spot * np.exp((0.015 + 0.01 * t) * t), rtol=1e-9)
    model = calibrate(chain).model
    np.testing.assert_allclose([model.sigma, model.nu, model.theta], truth, rtol=1e-4)


def test_calls_alone_need_a_market():
    chain = quotes(VarianceGamma(0.15, 0.4, -0.2), 100.0, True)
    calls = chain.select((chain.kind == "call") & (chain.maturity == 0.5))
    with pytest.raises(ValueError, match="no forward is known"):
        calibrate(calls)
    assert calibrate(calls, Market(100, 0.035, 0.015)).rmse < 1e-6


def test_warns_when_the_fit_collapses_to_one_side():
    returns = 0.01 - np.random.default_rng(6).gamma(4, 0.0025, 40)
    assert "one-sided" in fit_history(history(returns)).warnings[-1]


def test_a_bad_tick_is_not_called_a_split():
    closes = 100 * np.exp(np.cumsum(np.random.default_rng(0).normal(0, 0.01, 300)))
    closes[120] *= 100
    warnings = " ".join(fit_history(History(np.datetime64("2020-01-01") + np.arange(300), closes)).warnings)
    assert "2020-04-30" in warnings and "bad tick" in warnings and "split" not in warnings
