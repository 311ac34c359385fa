"""The fit to quotes on the Fit page: its verdict, its four views, and its hand-over to the other pages."""

import html
import re
from dataclasses import replace

import numpy as np
import pytest
from chains import MARKET, MATURITIES, ONE_MODEL, chain_of, core_of, model_prices, own_model, textbook
from every_page import Scenario
from plotted import closed_form_alpha_max, traces
from visiting import press

from vgcore import CarrMadan, Reference, VarianceGamma, price
from vgcore.fitting import doubts
from vgcore.fitting.expiries import fit_alone, fit_together, fittable_alone
from vgcore.fitting.misfit import Summary, Verdict
from vgcore.fitting.quotes import Quotes
from vgcore.fitting.weights import weigh
from vgcore.methods import METHODS
from vgdash.pages.fit import chain as chain_fit
from vgdash.pages.fit import handover
from vgdash.pages.fit import methods as fitted_methods
from vgdash.pages.fit.chain_words import about_parameters
from vgdash.pages.fit.handover import Quoted, handed_over
from vgdash.pages.fit.words import DataName, expiry_names

UNEVEN = chain_of(own_model)
CORE = core_of(UNEVEN)


def study_of(chain, weights="vega"):
    weighted = weigh(Quotes.of(chain, MARKET), weights)
    together, alone = fit_together(weighted), fit_alone(weighted, fittable_alone(weighted))
    return chain_fit.Study(together, together, alone, expiry_names(chain), DataName(("a.csv",), ""))


@pytest.fixture(scope="module")
def study():
    return study_of(UNEVEN)


def words(app, kind=""):
    bodies = [element.proto.body for element in app.get("html")]
    return html.unescape(re.sub("<[^>]*>", "", " ".join(body for body in bodies if kind in body.partition(">")[0])))


def test_the_error_by_expiry_and_its_band_are_the_textbooks(study):
    volatility, _, vega = textbook(CORE, CORE.price)
    errors = textbook(CORE, model_prices(study.together.models[1.0], CORE))[0] - volatility
    view = chain_fit.errors(study)
    for name, values, drawn in [
        (chain_fit.TOGETHER, errors, slice(None)),
        (chain_fit.BAND, (CORE.ask - CORE.bid) / 2 / vega, slice(1, None, 3)),
    ]:
        expected = [100 * np.sqrt(np.mean(values[CORE.maturity == maturity] ** 2)) for maturity in MATURITIES]
        np.testing.assert_allclose(traces(view, name)[0]["y"][drawn], expected, rtol=1e-8)
    np.testing.assert_allclose(traces(view, chain_fit.TOGETHER)[1]["y"], 100 * errors[CORE.maturity == 0.05], rtol=1e-8)


def test_the_parameters_against_maturity_are_each_expirys_own(study):
    truth = own_model(np.array(MATURITIES))
    expected = truth.sigma, truth.nu, truth.theta, closed_form_alpha_max(truth)
    for trace, values in zip(traces(chain_fit.parameters(study), chain_fit.ALONE), expected, strict=True):
        np.testing.assert_allclose(trace["y"], values, rtol=1e-4)


def test_parameters_on_a_limit_of_the_search_make_no_trend(study):
    solutions = {**study.alone.solutions, 0.3: study.alone.solutions[0.3]._replace(at_bounds=("ν",))}
    sentence = chain_fit.parameters(replace(study, alone=study.alone._replace(solutions=solutions))).sentence
    assert "T = 0.3 ended on a limit" in sentence and "ν goes from" not in sentence
    assert "ν goes from 0.05 to 1" in chain_fit.parameters(study).sentence


def test_every_view_names_its_data(study):
    views = [view(study) for view in (chain_fit.quotes, chain_fit.errors, chain_fit.parameters)]
    views += [chain_fit.parameters(replace(study, alone=None))]
    views += [fitted_methods.picture(study, fitted_methods.trials(study.shown))]
    assert all("a.csv" in view.sentence for view in views)


def test_a_poor_fit_blames_the_model_only_if_an_expiry_alone_does_better(study):
    assert "**The fit is poor:**" in (sentence := chain_fit.quotes(study).sentence) and "one model cannot" in sentence
    exact = chain_of()
    assert "poor" not in chain_fit.quotes(study_of(exact)).sentence
    noisy = replace(exact, price=exact.price * (1 + 0.3 * (-1) ** np.arange(exact.price.size)))
    assert "**The fit is poor:**" in (sentence := chain_fit.quotes(study_of(noisy)).sentence) and "stale" in sentence


def test_every_method_with_a_grid_is_tried_and_compare_shows_its_worst_quote(study):
    tried, model = fitted_methods.trials(study.together), study.together.models[1.0]
    assert {trial.key for trial in tried} == {key for key, method in METHODS.items() if "n" in method().settings}
    shared = Scenario(alpha=9.0).using(CarrMadan(n=16))
    for trial in tried:
        own = price(model, MARKET, CORE.strike, CORE.maturity, kind=CORE.kind, method=METHODS[trial.key]()).price
        errors = np.abs(own - model_prices(model, CORE))
        assert trial.wrong == (errors > 0.01).sum() and bool(trial.cause) == bool(trial.wrong)
        there, refusals = fitted_methods.on_compare(shared, trial)
        shown, exact = (price(*there.case, kind=there.kind, method=there.pricer(k)) for k in (trial.key, "reference"))
        assert abs(shown.price - exact.price) == pytest.approx(errors.max(), rel=1e-3)
        assert trial.key in there.panel_keys and not refusals
    assert any(trial.wrong for trial in tried) and traces(fitted_methods.picture(study, tried))


def test_a_ceiling_below_the_default_alpha_is_named_as_the_cause():
    chain = chain_of(lambda maturity: VarianceGamma(0.6, 1.0, 0.0), 7, (1.0,), Reference())
    causes = {trial.key: trial.cause for trial in fitted_methods.trials(study_of(chain, "price").together)}
    assert causes["carr_madan"].startswith("Contour: α is past α_max") and "Contour" not in causes["lewis"]


def test_a_large_chain_is_thinned_and_says_so(study, monkeypatch):
    monkeypatch.setattr(chain_fit, "MOST_POINTS", CORE.price.size // 2 + 1)
    view = chain_fit.quotes(study)
    assert "One quote in 2 is drawn" in view.sentence
    np.testing.assert_array_equal(traces(view, "T = 1")[0]["x"], np.sort(CORE.strike[CORE.maturity == 1])[::2])


@pytest.mark.parametrize(
    ("old", "spot", "strikes", "strike"),
    [
        ((6650, 6500), 6711, None, 6500),
        ((6650, 6500), 271.36, None, 265.24),
        ((100, 30), 104, None, 30),
        ((2000, 2000), 6711, (1200, 9000), 2000),
        ((2000, 2000), 6711, (4000, 9000), 6711),
    ],
)
def test_the_strike_is_kept_while_it_makes_sense_and_a_move_is_listed(old, spot, strikes, strike):
    before = Scenario(spot=old[0], strike=old[1], maturity=0.3, kind="put")
    after, refusals = handed_over(before, {**vars(ONE_MODEL), "spot": spot}, strikes and Quoted(strikes, (0.1, 1)))
    assert (after.strike, after.maturity, after.kind, after.model, refusals) == (strike, 0.3, "put", ONE_MODEL, [])
    moved = strike != old[1]
    assert (
        ("K strike" in handover.changes(before, after)) == ("K moves" in handover.consequences(before, after)) == moved
    )


def test_rounding_noise_is_not_handed_over_as_a_dividend():
    after = handed_over(Scenario(), {"spot": 100.0, "rate": 0.025502, "dividend": -1.7e-16}).scenario
    assert after.rate == 0.025502 and "Dividend" not in handover.changes(Scenario(), after)


def test_a_short_maturity_does_not_make_a_dividend_of_a_rounded_spot():
    fitted = {**vars(ONE_MODEL), "spot": 24368.8, "rate": 0.002, "dividend": 7e-6}
    after, _ = handed_over(Scenario(), fitted, Quoted((2e4, 3e4), (0.011, 0.011)))
    assert (after.rate, after.dividend) == (0.002, 0)


def test_a_kept_strike_is_set_against_a_spot_that_has_moved():
    after, _ = handed_over(Scenario(), {**vars(ONE_MODEL), "spot": 45}, Quoted((20, 100), (0.1, 1)))
    assert "K is now 200% of the spot" in handover.consequences(Scenario(), after)


def test_a_collapsed_sigma_is_flagged_though_the_fit_is_good(study):
    one_way = study_of(chain_of(lambda maturity: VarianceGamma(0.01, 0.2, -0.5)))
    assert not one_way.together.verdict.poor
    assert "σ has collapsed" in about_parameters(one_way.together, one_way.names)[0]
    assert not about_parameters(study.alone, study.names)


def test_an_expiry_that_is_not_the_furthest_off_is_not_named_without_a_reason():
    wide, tight = Summary(9, 0.3, 0.5, 0.6, 1.0, 0.0), Summary(9, 0.3, 0.03, 0.001, 0.0, 0.03)
    assert doubts.at_worst_expiry(Verdict(wide, {0.1: wide, 1: tight}), "June").startswith("by 3.00 at June, the worst")
    assert doubts.at_worst_expiry(Verdict(tight, {1: tight}), "June") == "by 3.00 at June"


def test_a_fit_that_the_sliders_cannot_hold_is_named():
    refusals = handed_over(Scenario(), {"theta": -31.0, "spot": 100.0}).refusals
    assert "θ must be from -20 to 20, and is -31" in handover.beyond_limits(refusals)


def test_the_page_lists_the_changes_first_warns_of_the_maturity_and_then_makes_them(open_page):
    app = open_page("fit", fit_tab="chain", spot=1100, strike=1050, maturity=5)
    assert "The fit is poor" in words(app, "vg-sentence") and "This is a limit of the model" in words(app)
    assert "Spot11001124.47" in words(app) and "Kept: the call, K = 1050, T = 5" in words(app)
    assert app.warning[0].value.startswith("T = 5 lies outside the quotes, which run from T = 0.0795 to 1.67")
    assert "This fit is poor." in words(app)
    listed = float(re.search(r"rate \(years\)0\.5(0\.\d+)", words(app))[1])
    assert app.session_state["visit"].scenario.spot == 1100
    after = press(app, "Use this fit")
    assert (after.spot, after.strike, after.maturity, after.nu) == (1124.47, 1050, 5, listed)


def test_each_expiry_alone_hands_over_the_chosen_one_and_weights_that_cannot_be_had_are_named(open_page):
    app = open_page("fit", fit_tab="chain", fit_expiries="alone", fit_weights="spread", fit_view="errors")
    assert "lack the bid and ask" in app.info[0].value and "poor" not in words(app, "vg-sentence")
    next(box for box in app.selectbox if "which expiry" in box.label).select_index(0).run()
    after = press(app, "Use this fit")
    assert after.maturity == 0.079452 and after.nu < 0.05 and not app.warning


def test_a_row_of_buttons_that_reports_no_choice_keeps_the_old_one_and_raises_no_notice(open_page):
    app = open_page("fit", fit_tab="chain")
    app.button_group(key="control_fit_expiries").set_value(None).run()
    assert not app.warning and not app.session_state["visit"].notices
    assert app.button_group(key="control_fit_expiries").value == "together"


def test_the_worst_quote_opens_on_compare(open_page):
    app = open_page("fit", fit_tab="chain", fit_view="methods")
    assert "Lewis" in (lead := words(app, "vg-sentence")) and "The fit is poor" in lead
    after = press(app, "Lewis's worst quote")
    assert (app.session_state["visit"].page, after.spot, after.view) == ("compare", 1124.47, "error")
    assert abs(price(*after.case, method=after.pricer("lewis")).price - price(*after.case).price) > 0.01


def test_quotes_too_few_for_any_choice_still_give_every_view(open_page):
    app = open_page("fit", fit_tab="chain", fit_expiries="alone")
    far = b"spot,rate,strike,T,call\n100,0,130,0.2,0.05\n100,0,140,0.2,0.02\n100,0,150,0.2,0.01"
    app.file_uploader[0].set_value([("a.csv", far, "text/csv")]).run()
    for view in Scenario.fit_view.options:
        app.button_group(key="control_fit_view").set_value(view).run()
        assert not app.exception and "cannot be judged" in words(app)
        assert "equally in price" in app.info[0].value and "fitted together" in app.info[1].value


@pytest.mark.parametrize("button", ["Use this fit", "Lewis's worst quote"])
def test_a_fit_that_is_handed_over_replaces_another_model(open_page, button):
    after = press(open_page("fit", fit_tab="chain", fit_view="methods", model="heston"), button)
    assert after.model_class is VarianceGamma and after.spot == 1124.47 and after.nu != Scenario().nu


def test_a_tolerance_in_points_is_not_taken_for_one_in_currency(open_page):
    app = open_page("fit", fit_tab="chain", fit_view="methods", unit="volatility", tolerance=5)
    assert "off by more than a cent" in words(app, "vg-sentence")
    assert not any("Tolerance" in box.label for box in app.text_input)
