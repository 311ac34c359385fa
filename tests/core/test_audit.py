import json
import os
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from faulty import KINDS, faulty, simulation
from mutants import mutant
from oracles import SPOT_100
from slipped import fft, mixture, planted

from vgcore import Market, VarianceGamma, audit
from vgcore.cases import Cases

STRIKES = np.linspace(70, 130, 17)
SETUP = (0.3, 0.6, 0.1, 100.0, 0.05, 0.02)  # α_max is about 4


def audited(setup, strike, maturity, prices, kind="call", **more):
    return audit(VarianceGamma(*setup[:3]), Market(*setup[3:]), strike, maturity, prices, kind=kind, **more)


@pytest.mark.parametrize(
    ("setup", "maturity", "kind", "decimals"),
    [(SETUP, 1.0, "call", 4), ((0.12, 0.2, -0.14, 100.0, 0.1, 0.03), 0.5, "put", 6)],
)
def test_every_planted_slip_is_named(setup, maturity, kind, decimals):
    for finding, prices in planted(*setup, STRIKES, maturity, kind):
        found = audited(setup, STRIKES, maturity, prices.round(decimals), kind)
        assert found.finding == finding and found.candidates in ((), (finding,))
        assert np.abs(found.error - found.explained).max() <= 0.05 * np.abs(found.error).max() + 10.0**-decimals
        np.testing.assert_allclose(found.exact, mixture(*setup, STRIKES, maturity, kind), atol=1e-8)


@pytest.mark.parametrize(
    ("pricer", "finding", "settings"),
    [
        ({"alpha": 5.0}, "inadmissible_alpha", {"alpha": 5.0}),
        ({"alpha": 0.75}, "aliasing", {"alpha": 0.75, "eta": 0.25, "rule": "simpson"}),
        ({"n": 512, "reading": "log"}, "linear_interpolation", {"spacing": 2 * np.pi / 128}),
    ],
)
def test_the_pricers_settings_are_inferred(pricer, finding, settings):
    found = audited(SETUP, STRIKES, 1.0, fft(*SETUP, STRIKES, 1.0, **pricer).round(6))
    assert found.finding == finding
    assert {name: found.settings[name] for name in settings} == pytest.approx(settings)


@pytest.mark.parametrize("name", KINDS)
def test_a_random_pricer_of_each_kind_gets_its_findings(name):
    case, prices = faulty(name, 1)
    found, wanted = audited(case[:6], *case[6:8], prices, case.kind), KINDS[name][0].split()
    assert sorted(found.findings) == sorted(wanted) and found.finding in (wanted or ["unexplained"])


@pytest.mark.skipif("VG_VENDOR_FILES" not in os.environ, reason="VG_VENDOR_FILES names no folder")
def test_ten_public_pricers():
    for case in json.loads((Path(os.environ["VG_VENDOR_FILES"]).parent / "pricers.json").read_text(encoding="utf-8")):
        setup = [case[name] for name in ("sigma", "nu", "theta", "spot", "rate", "dividend")]
        found = audited(setup, case["strikes"], case["maturity"], case["prices"], case["kind"])
        assert list(found.findings or [found.finding]) == case["findings"], case["slip"]


def test_a_finding_starts_with_what_was_measured_and_the_larger_of_two_slips_comes_first():
    exact = mixture(*SETUP, STRIKES, 1.0)
    found = audited(SETUP, STRIKES, 1.0, (exact * np.exp(0.02)).round(4))
    assert found.headline.startswith("Your prices are 2.02% high throughout, which is e^(qT): you discount at r − q")
    assert found.confidence == "sure" and "0.37% high" in audited(SETUP, STRIKES, 1.0, exact * 1.0037).headline
    both = audited(SETUP, STRIKES, 1.0, mixture(*SETUP, STRIKES, 1.0, drift=0, discount=False).round(4))
    assert both.findings == ("no_omega", "undiscounted") and both.candidates == ("no_omega",)


def test_a_constant_is_called_a_constant():
    found = audited(SETUP, STRIKES, 1.0, (mixture(*SETUP, STRIKES, 1.0) + 0.043217).round(6))
    assert found.finding == "unexplained" and found.explanation.startswith("Every price is off by the same 0.0432")


@pytest.mark.parametrize("fresh", [True, False])
def test_noise_suggests_its_number_of_paths(fresh):
    strikes = np.linspace(70, 130, 40)
    found = audited(
        SETUP, strikes, 1.0, simulation(*SETUP, strikes, 1.0, "put", np.random.default_rng(0), 20_000, fresh), "put"
    )
    assert found.finding == "noise" and 10_000 < found.settings["paths"] < 40_000
    assert ("afresh" in found.headline) == fresh


@pytest.mark.parametrize(
    "prices", [0 * STRIKES, 1e300 + 0 * STRIKES, -STRIKES, STRIKES**8, np.where(STRIKES == 100, 1e9, 1.0)], ids=range(5)
)
@pytest.mark.parametrize("maturity", [np.r_[0.0, np.full(16, 1e-4)], 30.0], ids=["short", "long"])
def test_absurd_prices_get_an_answer_that_is_not_agreement(prices, maturity):
    assert audited(SETUP, STRIKES, maturity, prices).finding != "agrees"


def test_maturities_and_kinds_may_vary_by_row_and_a_bad_row_spoils_nothing():
    rows = [(k, t, kind) for k in (85.0, 100.0, 115.0) for t in (0.5, 2.0) for kind in ("call", "put")]
    prices = np.array([mixture(*SETUP, *row, drift=0) for row in rows]).round(2)
    prices[4] = np.nan
    strike, maturity, kind = map(np.array, zip(*rows, strict=True))
    found = audited(SETUP, strike, maturity, prices, kind)
    assert found.finding == "no_omega" and "ω" in found.explanation
    assert np.flatnonzero(np.isnan(found.error)).tolist() == [4]


@pytest.mark.parametrize("decimals", [0, 2, 4])
def test_rounded_prices_agree(decimals):
    found = audited(SETUP, STRIKES, 1.0, mixture(*SETUP, STRIKES, 1.0).round(decimals))
    assert found.finding == "agrees"
    assert not (found.out_of_bounds | found.not_monotone | found.not_convex).any()


def test_too_few_prices_name_every_candidate():
    """With r = q, a call deep in the money gains as much from no discounting as from no dividend."""
    setup = (0.2, 0.3, -0.02, 100.0, 0.03, 0.03)
    price = round(float(mixture(*setup, 0.1, 1.0, discount=False)), 2)
    found = audited(setup, 0.1, 1.0, price)
    assert {"undiscounted", "no_dividend"} <= set(found.candidates)
    assert re.search(r"at K = \d+ and T = [\d.]+ would settle it", found.explanation)
    assert "not discounted" in found.explanation and "dividend yield is left out" in found.explanation


def test_noise_is_never_taken_for_a_slip():
    rng = np.random.default_rng(0)
    for count, size in [(1, 0.05), (2, 1.0), (3, 0.01), (5, 0.3), (17, 0.002), (17, 0.05), (17, 2.0), (60, 0.1)]:
        strikes = np.linspace(80, 120, count)
        prices = (mixture(*SETUP, strikes, 1.0) + size * rng.normal(size=count)).round(5)
        found = audited(SETUP, strikes, 1.0, prices)
        assert found.finding in (("noise",) if count > 5 else ("noise", "unexplained"))


@pytest.mark.parametrize("maturities", [[1 / 12], [1 / 12, 0.5, 1.0]])
def test_a_pricer_that_is_wrong_in_many_ways_is_not_put_down_to_two_large_slips_that_cancel(maturities):
    """Half of an inversion, by Gauss-Laguerre with the weights left as they come, and with no ω."""
    strikes, times = (one.ravel() for one in np.meshgrid(np.linspace(4640, 6960, 9 // len(maturities) + 2), maturities))
    u, weights = (one[:, None] for one in np.polynomial.laguerre.laggauss(64))
    p = 1 + 1j * u
    moment = np.exp(0.04 * p * times) * (1 + 0.15 * 0.25 * p - 0.18**2 * 0.25 * p * p / 2) ** (-times / 0.25)
    terms = weights * ((5800 / strikes) ** (1j * u) * moment / (1j * u)).real
    prices = 5800 * np.exp(-0.04 * times) / np.pi * terms.sum(axis=0)
    found = audited((0.18, 0.25, -0.15, 5800.0, 0.04, 0.013), strikes, times, prices.round(6))
    assert found.finding == "unexplained"


def test_a_match_that_chance_could_make_says_so():
    price = float(mixture(*SETUP, 95.0, 1.0, discount=False))
    rough, fine = (audited(SETUP, 95.0, 1.0, round(price, decimals)) for decimals in (2, 6))
    assert rough.finding == fine.finding == "undiscounted"
    assert "chance" in rough.explanation and "chance" not in fine.explanation


def test_only_errors_that_jump_about_are_likened_to_noise():
    strikes = np.linspace(80, 120, 5)
    humped = mixture(*SETUP, strikes, 1.0) + np.array([0.01, 0.3, 0.4, 0.25, 0.02])
    noisy = mixture(*SETUP, STRIKES, 1.0) + np.random.default_rng(1).normal(0, 0.1, STRIKES.size)
    assert "noise" not in audited(SETUP, strikes, 1.0, humped).explanation
    assert "noise" in audited(SETUP, STRIKES, 1.0, noisy).explanation


def test_a_simulations_noise_is_allowed_for_and_its_slip_still_shows():
    noise = np.random.default_rng(2).normal(0, 0.05, STRIKES.size)
    right, slipped = (mixture(*SETUP, STRIKES, 1.0, discount=discount) + noise for discount in (True, False))
    cases = [(right, 0.05), (right, 0.005), (slipped, np.full(STRIKES.size, 0.05))]
    findings = [audited(SETUP, STRIKES, 1.0, prices, standard_error=error).finding for prices, error in cases]
    assert findings == ["agrees", "noise", "undiscounted"]
    with pytest.raises(ValueError, match="standard_error"):
        audited(SETUP, STRIKES, 1.0, right, standard_error=-1)


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        (0, 0.33, "σ = 0.33"),
        (1, 0.06, "ν = 0.06"),
        (2, -0.25, "θ = −0.25"),
        (4, 0.0488, "r = 0.0488"),
        (7, 0.5, "T = 0.5"),
    ],
)
def test_right_prices_for_another_input_name_that_input(place, value, words):
    theirs = [*SETUP, np.linspace(80, 120, 5), 1.0]
    theirs[place] = value
    found = audited(SETUP, theirs[6], 1.0, mixture(*theirs).round(4))
    assert found.finding == ("wrong_drift" if place == 4 else "other_parameters")
    assert f"exact prices for {words}: " in found.explanation


def test_another_day_count_shows_as_one_factor_on_every_maturity():
    rows = [(strike, days) for strike in (90.0, 100.0, 110.0) for days in (180, 360)]
    prices = [round(float(mixture(*SETUP, strike, days / 360)), 4) for strike, days in rows]
    strikes, days = np.transpose(rows)
    factor = re.search(
        r"every T times ([\d.]+): your year has 360", audited(SETUP, strikes, days / 365, prices).explanation
    )[1]
    assert float(factor) == pytest.approx(365 / 360, abs=5e-5)


def test_one_price_with_one_decimal_agrees_only_on_that_condition():
    exact = float(mixture(*SETUP, 95.0, 1.0))
    assert abs(round(exact, 1) - exact) > 0.005
    found = audited(SETUP, 95.0, 1.0, round(exact, 1))
    assert found.finding == "agrees" and "only if it was rounded to one decimal" in found.explanation
    assert audited(SETUP, 95.0, 1.0, round(exact + 0.1, 1)).finding != "agrees"


def test_prices_that_allow_an_arbitrage_are_flagged():
    strikes, calls = [80, 90, 100, 110, 120, 130], [19.0, 13.0, 9.5, 3.0, 3.5, 2.0]
    found = audit(VarianceGamma(0.2, 0.3, -0.1), SPOT_100, strikes, 1.0, calls)
    flagged = [np.flatnonzero(flags).tolist() for flags in (found.out_of_bounds, found.not_monotone, found.not_convex)]
    assert flagged == [[0], [4], [2, 4]]


@pytest.mark.parametrize(
    ("strike", "prices", "message"),
    [
        (90, np.ones(10_001), "10,000.*10,001"),
        ([90, 100], [1, 2, 3], "prices"),
        (90, "ten", "prices"),
        (-1, 2, "strike"),
    ],
)
def test_a_bad_request_is_named(strike, prices, message):
    with pytest.raises(ValueError, match=message):
        audited(SETUP, strike, 1.0, prices)


@pytest.mark.parametrize("factor", [1.02, 0.5, 3.0, np.pi])
def test_a_factor_where_there_is_no_rate_is_not_cured_by_discounting(factor):
    strikes = np.linspace(70, 130, 13)
    prices = np.round(factor * mixture(0.25, 0.5, -0.3, 100, 0, 0, strikes, 1.0), 6)
    found = audit(VarianceGamma(0.25, 0.5, -0.3), Market(100.0), strikes, 1.0, prices)
    assert found.finding == "wrong_discount" and "e^(−rT)" not in found.explanation
    assert factor != np.pi or "divide the sum by π" in found.headline


def test_a_forward_that_no_usual_slip_gives_is_measured_and_no_more():
    prices = [23.1312, 15.5141, 9.4162, 5.1323, 2.5527]
    found = audit(VarianceGamma(0.2, 0.2, -0.14), Market(100, 0.05), [80, 90, 100, 110, 120], 1, prices)
    assert found.findings == () and "forward is about 1.9% low" in found.headline
    assert not re.search("simulation|noise|σ²", found.explanation)


def test_prices_with_no_time_value_are_put_down_to_nothing():
    strikes = np.linspace(80, 120, 20)
    found = audit(VarianceGamma(0.25, 0.5, 0.3), Market(100), strikes, 1, 130 - strikes)
    assert found.finding == "unexplained" and "130 − K" in found.headline


def test_one_wrong_price_among_right_ones_is_named():
    prices = mixture(*SETUP, STRIKES, 1.0).round(4) + 0.3 * (STRIKES == 100)
    assert "one of the 17 prices is off: the call at K = 100 " in audited(SETUP, STRIKES, 1.0, prices).headline


def test_a_maturity_in_days_is_named():
    found = audited(SETUP, STRIKES, 365.0, mixture(*SETUP, STRIKES, 1.0).round(4))
    assert "takes T in days" in found.headline


@pytest.mark.parametrize("seed", range(4))
def test_a_sure_cause_of_a_mutant_gives_its_prices_to_their_digits(seed):
    _, pricer, case = mutant(seed)
    found = audited(case[:6], *case[6:8], pricer(case).round(4))
    left = np.abs(found.error - found.explained).max()
    assert found.finding not in ("agrees", "noise") and (found.confidence != "sure" or left < 5e-5 + 1e-6 * case.spot)


def wild_request(seed):
    rng = np.random.default_rng(seed)
    count, spot = rng.choice([1, 2, 3, 6, 9]), 10.0 ** rng.integers(-2, 6)
    model = VarianceGamma(10 ** rng.uniform(-2.5, 0), 10 ** rng.uniform(-3, 0), rng.choice([0, -0.3, 0.2]))
    strikes = spot * rng.choice([0.5, 1, 3]) * (1 + rng.choice([0, 0.01, 0.1]) * np.arange(count))
    size = rng.choice([1e-300, 1e-30, 0.01, spot, -spot, 1e30, 1e300])
    prices = size * rng.choice([rng.integers(1, 4, count), rng.random(count), np.arange(count, 0, -1) ** 2])
    return (model, Market(spot, rng.choice([0, 0.05])), strikes, rng.choice([1e-4, 0.01, 1, 30]), prices), rng.choice(
        ["c", "p"]
    )


@pytest.mark.parametrize("seed", range(12))
def test_any_finite_prices_get_a_finding_that_prints_anywhere(seed):
    request, kind = wild_request(seed)
    found = audit(*request, kind=kind)
    assert found.finding and found.headline and "nan" not in found.explanation and repr(found).isascii()


@pytest.mark.parametrize("size", [0.01, 1e-300])
def test_prices_of_options_that_are_worth_nothing_get_a_finding(size):
    prices = size * np.array([1, 2, 1, 3, 2, 1])
    found = audit(VarianceGamma(0.01, 0.01, 0), Market(100), np.arange(50, 56), 0.01, prices, kind="put")
    assert found.finding == ("unexplained" if size == 0.01 else "agrees")


def test_prices_that_agree_are_said_to_do_so_no_closer_than_they_do():
    found = audit(VarianceGamma(0.25, 0.5, 0.3), Market(100, 0.05, 0.02), [90, 100, 110], 0.5, [14.30, 9.86, 7.05])
    assert found.finding == "agrees" and found.headline.endswith("to within 0.005.")


@pytest.mark.parametrize("count", [4, 5, 6, 7])
def test_one_mistyped_price_among_a_few_is_named_and_is_no_noise(count):
    strikes = 90.0 + 5 * np.arange(count)
    prices = mixture(*SETUP, strikes, 1.0).round(4)
    prices[2] += 0.297
    found = audited(SETUP, strikes, 1.0, prices)
    assert found.finding == "unexplained" and "is off: the call at K = 100 " in found.headline


def test_options_with_their_exact_prices_can_be_pickled():
    cases = pickle.loads(pickle.dumps(Cases.of(VarianceGamma(*SETUP[:3]), Market(*SETUP[3:]), STRIKES, 1.0, "call")))
    assert cases.inputs.strike.tolist() == STRIKES.tolist()
    np.testing.assert_allclose(cases.exact, mixture(*SETUP, STRIKES, 1.0), atol=1e-8)


@pytest.mark.parametrize(("kind", "strikes"), [("put", "17000 and 23000"), ("call", "1200 and 1700")])
def test_the_deep_strikes_to_try_next_differ_on_an_index(kind, strikes):
    found = audited((0.18, 0.25, -0.15, 5800.0, 0.04, 0.0), [5600, 5800, 6000], 1 / 12, [60, 100, 230], kind)
    assert f"Prices at K = {strikes} would" in found.explanation
