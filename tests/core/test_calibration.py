"""The fit to quotes: its weights, its error in volatility, its warnings, and its short cuts on a large chain."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from chains import MARKET, MATURITIES, ONE_MODEL, chain_of, core_of, model_prices, own_model, textbook
from oracles import arguments, region, scale
from scipy.optimize import least_squares

from vgcore import Market, Reference, VarianceGamma, calibrate, price
from vgcore.files import read_chain
from vgcore.fitting import chain as fitting
from vgcore.fitting.expiries import fit_alone, fittable_alone
from vgcore.fitting.forwards import find_forwards
from vgcore.fitting.quotes import Quotes
from vgcore.fitting.weights import weigh
from vgcore.risk import price_and_gradient

EXACT, UNEVEN = chain_of(), chain_of(own_model)


def numbers(model):
    return [model.sigma, model.nu, model.theta]


def plain_fit(chain, divisor, start):
    """Least squares on σ, ν and θ themselves, with differences for slopes."""
    return least_squares(
        lambda x: (model_prices(VarianceGamma(*x), chain) - chain.price) / divisor, start, ftol=1e-11, x_scale=0.1
    )


@pytest.mark.parametrize("kind", ["call", "put"])
def test_the_gradient_is_that_of_the_exact_prices(kind):
    rows = region("market")
    model, *contracts = arguments(rows)
    value, *slopes = price_and_gradient(model, *contracts, kind=kind)
    assert np.max(np.abs(value - rows[kind]) / scale(rows)) < 1e-13
    for slope, step in zip(slopes, 1e-6 * np.eye(3)[..., None], strict=True):
        up, down = (
            price(VarianceGamma(*(numbers(model) + move)), *contracts, kind=kind).price for move in (step, -step)
        )
        assert np.max(np.abs(slope - (up - down) / 2e-6) / scale(rows)) < 1e-7


@pytest.mark.parametrize("weights", ["price", "vega", "spread"])
def test_every_weighting_recovers_a_model(weights):
    fit = calibrate(EXACT, weights=weights)
    np.testing.assert_allclose(numbers(fit.model), numbers(ONE_MODEL), rtol=1e-6)
    assert fit.volatility_rmse < 1e-8 and not any("poor" in warning for warning in fit.warnings)


def test_a_good_fit_to_all_it_was_given_has_no_warning():
    core = core_of(EXACT)
    assert calibrate(EXACT).warnings == ()
    assert calibrate(EXACT.select(np.isin(EXACT.strike, core.strike)), weights="vega").warnings == ()


@pytest.mark.parametrize("weights", ["vega", "spread"])
def test_weights_divide_the_errors_of_the_core_and_the_rest_is_counted(weights):
    core, fit = core_of(UNEVEN), calibrate(UNEVEN, weights=weights)
    divisor = textbook(core, core.price)[2] if weights == "vega" else core.ask - core.bid
    np.testing.assert_allclose(numbers(fit.model), plain_fit(core, divisor, [0.13, 0.3, -0.2]).x, rtol=1e-3)
    assert fit.rmse == pytest.approx(np.sqrt(np.mean((model_prices(fit.model, core) - core.price) ** 2)))
    np.testing.assert_allclose(fit.residuals, model_prices(fit.model, UNEVEN) - UNEVEN.price, atol=1e-12)
    assert (
        f"of 90 quotes: 45 in the money, where the other kind is quoted too; {45 - core.price.size} beyond 5"
        in (fit.warnings[1])
    )


def test_a_poor_fit_says_so_with_its_error_in_volatility():
    core, fit = core_of(UNEVEN), calibrate(UNEVEN)
    errors = textbook(core, model_prices(fit.model, core))[0] - textbook(core, core.price)[0]
    overall, shortest = (np.sqrt(np.mean(part**2)) for part in (errors, errors[core.maturity == 0.05]))
    assert fit.volatility_rmse == pytest.approx(overall, rel=1e-9)
    assert fit.warnings[0].startswith("The fit is poor")
    assert f"{100 * overall:.2f} volatility points, and by {100 * shortest:.2f} at T = 0.05" in fit.warnings[0]


def test_an_error_within_the_bid_and_ask_is_not_poor():
    assert calibrate(replace(UNEVEN, bid=UNEVEN.price - 1, ask=UNEVEN.price + 1)).warnings == ()


def test_a_wide_quote_excuses_no_other_and_is_named_if_it_holds_the_error():
    core = core_of(UNEVEN)
    rows = np.isin(np.arange(core.price.size), np.unique(core.maturity, return_index=True)[1])
    excused = calibrate(replace(core, ask=core.ask + 20 * rows), weights="vega").warnings
    assert excused[0].startswith("The fit is poor") and len(excused) == 1
    idle = replace(core, price=core.price + 2 * rows, ask=core.ask + 4 * rows)
    assert "Most of that error is at 3 of the quotes" in calibrate(idle, weights="vega").warnings[1]


def test_each_expiry_alone_recovers_its_own_model_and_one_with_three_quotes_is_passed_over():
    last = core_of(UNEVEN.select(UNEVEN.maturity == 1)).strike[:3]
    weighted = weigh(Quotes.of(UNEVEN.select((UNEVEN.maturity < 1) | np.isin(UNEVEN.strike, last)), MARKET), "vega")
    alone = fit_alone(weighted, fittable_alone(weighted))
    assert list(alone.models) == list(MATURITIES[:2]) and not alone.verdict.poor and alone.rmse < 1e-7
    for maturity, model in alone.models.items():
        np.testing.assert_allclose(numbers(model), numbers(own_model(maturity)), rtol=1e-5)


def test_calls_alone_keep_those_in_the_money():
    calls = EXACT.select(EXACT.kind == "call")
    assert weigh(Quotes.of(calls, MARKET), "vega").used.sum() == core_of(EXACT).price.size


def test_a_quote_below_its_intrinsic_value_is_named_by_price_and_harmless_by_vega():
    calls = EXACT.select(EXACT.kind == "call")
    spoilt = replace(calls, price=np.r_[calls.price[0] - 2, calls.price[1:]])
    assert any("No model can meet 1 of the quotes" in warning for warning in calibrate(spoilt).warnings)
    fit = calibrate(spoilt, weights="vega")
    assert "1 with no implied volatility" in fit.warnings[0]
    np.testing.assert_allclose(numbers(fit.model), numbers(ONE_MODEL), rtol=1e-6)


def test_a_locked_or_missing_spread_spoils_nothing():
    core = core_of(EXACT)
    fit = calibrate(replace(core, bid=np.r_[core.ask[0], np.nan, core.bid[2:]]), weights="spread")
    assert fit.warnings == (f"Left out, of {core.price.size} quotes: 1 with no bid and ask.",)
    np.testing.assert_allclose(numbers(fit.model), numbers(ONE_MODEL), rtol=1e-6)


def test_what_the_quotes_cannot_tell_is_said():
    far = EXACT.select((EXACT.kind == "call") & (EXACT.maturity == 1)).select(np.arange(12, 15))
    fit = calibrate(far)
    assert np.isnan(fit.volatility_rmse)
    assert "almost any three quotes" in fit.warnings[0] and "cannot be judged" in fit.warnings[1]
    wild = chain_of(lambda maturity: VarianceGamma(0.2, 30.0, -0.05), 7, (20.0,), Reference())
    assert any(warning.startswith("ν ended on the limit") for warning in calibrate(wild).warnings)


def test_what_the_forwards_assumed_is_passed_on_only_if_they_were_used(monkeypatch):
    monkeypatch.setattr(fitting, "find_forwards", lambda chain: replace(find_forwards(chain), notes=("Assumed.",)))
    core = core_of(EXACT)
    assert (calibrate(core).warnings, calibrate(core, MARKET).warnings) == (("Assumed.",), ())


def test_a_data_frame_is_a_chain():
    frame = pd.DataFrame({"strike": EXACT.strike, "maturity": EXACT.maturity, "type": EXACT.kind, "price": EXACT.price})
    np.testing.assert_allclose(numbers(calibrate(frame, MARKET).model), numbers(ONE_MODEL), rtol=1e-6)


@pytest.mark.parametrize(
    ("chain", "options", "message"),
    [
        (EXACT, {"weights": "Vega"}, "weights must be one of 'price', 'vega', 'spread', got 'Vega'"),
        (replace(EXACT, bid=None, ask=None), {"weights": "spread"}, "need a bid below an ask"),
        (EXACT.select([8, 13, 14]), {"weights": "vega"}, "weights by vega leave 1. .*2 beyond 5 delta"),
        (replace(EXACT, price=EXACT.price * np.nan), {}, "price must be a finite number, got nan"),
        (EXACT, {"market": Market([[99], [100]])}, "one for each of the 90 quotes"),
    ],
)
def test_refusals_name_their_cause(chain, options, message):
    with pytest.raises(ValueError, match=message):
        calibrate(chain, **options)


def test_a_large_chain_ends_at_the_minimum_over_all_its_quotes():
    chain = chain_of(own_model, 400, (0.3, 0.6, 1.0), Reference())
    chain = replace(chain, price=chain.price * np.exp(0.02 * np.random.default_rng(0).standard_normal(2400)))
    fit = calibrate(chain)
    best = plain_fit(chain, 1.0, numbers(fit.model))
    assert fit.rmse == pytest.approx(np.sqrt(np.mean(best.fun**2)), rel=1e-6)


@pytest.mark.skipif(not os.environ.get("VG_VENDOR_FILES"), reason="VG_VENDOR_FILES names no folder")
def test_one_model_cannot_meet_the_spx_of_2019_and_one_for_each_expiry_can():
    chain = read_chain(Path(os.environ["VG_VENDOR_FILES"]) / "quotedata_spx_2019.dat")
    fit = calibrate(chain)
    assert fit.volatility_rmse == pytest.approx(0.023, abs=0.001) and fit.warnings[0].startswith("The fit is poor")
    weighted = weigh(Quotes.of(chain, fit.market), "vega")
    alone = fit_alone(weighted, fittable_alone(weighted)).verdict
    assert alone.overall.error < 0.0015 and alone.expiries[alone.worst].error < 0.0025
