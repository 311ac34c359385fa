"""The fit to a chain's quotes, on the Fit page."""

from collections.abc import Hashable
from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vgcore.files import Chain
from vgcore.fitting import doubts
from vgcore.fitting.expiries import Fitted, fit_alone, fit_together, fittable_alone
from vgcore.fitting.forwards import Forwards
from vgcore.fitting.quotes import Quotes
from vgcore.fitting.weights import weigh
from vgcore.numerics.arrays import BoolArray
from vgdash.drawing.compute import Progress
from vgdash.pages.fit import chain as views
from vgdash.pages.fit import chain_words as words
from vgdash.pages.fit import methods
from vgdash.pages.fit.chain import Study
from vgdash.pages.fit.controls import corrections, use_fit
from vgdash.pages.fit.controls.uploads import Upload
from vgdash.pages.fit.handover import Quoted
from vgdash.pages.fit.settings import Fit
from vgdash.pages.fit.words import DataName, chain_obstacle, expiry_names, no_fit
from vgdash.scenario.grids import METHOD_NAMES
from vgdash.ui import controls, file_report, page, state
from vgdash.ui.remembering import remembered

# The weights to fall back on when the quotes do not allow the chosen ones.
_NEXT_BEST = {"spread": "vega", "vega": "price"}


def show_chain_fit(
    upload: Upload, chain: Chain, wanted: BoolArray, forwards: Forwards, toolbar: DeltaGenerator
) -> None:
    chosen, data = chain.select(wanted), upload.data_name
    if obstacle := chain_obstacle(chain, chosen, forwards):
        file_report.problem(no_fit(data, obstacle))
        return
    scenario = state.scenario().seen_as(Fit)
    # The methods' errors are in currency, so a tolerance in points of volatility does not apply to them.
    tolerance = None if scenario.points else scenario.tolerance
    with toolbar:
        controls.buttons(Fit.fit_weights)
    with st.container(horizontal=True, gap="xsmall", horizontal_alignment="distribute"):
        controls.buttons(Fit.fit_view)
        controls.buttons(Fit.fit_expiries)
        if scenario.fit_view == "methods" and not scenario.points:
            controls.tolerance(None)

    notices = st.container()
    terms = chain.spot, forwards.forward.tobytes(), forwards.discount.tobytes()
    inputs = corrections.reading_of(upload), wanted.tobytes(), terms, scenario.fit_weights
    with page.progress() as progress:
        try:
            fit = partial(_fit, chosen, forwards, scenario.fit_weights)
            together = remembered("chain_fit", inputs, fit, is_of_a_sample=not data.files)
        except ValueError as error:
            file_report.problem(no_fit(data, f"{error}."))
            return
        study = _study(together, expiry_names(chosen), data, inputs, progress)
        shown = inputs, study.shown is together
        if scenario.fit_view == "methods":
            work = partial(methods.trials, study.shown, progress, tolerance)
            tried = remembered("chain_methods", (shown, tolerance), work)
    for notice in words.stand_ins(scenario, study.shown, is_alone=study.shown is study.alone):
        notices.info(notice)
    with notices:
        file_report.notice(words.about_parameters(study.shown, study.names))
    with toolbar, use_fit.use_menu():
        _offer(study)

    note = words.download_note(study.shown, data)
    if scenario.fit_view == "methods":
        page.show(methods.picture(study, tried), note=f"{note}. {methods.defaults(tried)}")
        _show_failures(tried)
    elif scenario.fit_view == "errors":
        page.show(views.errors(study), note=note)
        st.html(words.error_table(together, study.alone, study.names))
    elif scenario.fit_view == "parameters":
        page.show(views.parameters(study), note=note)
        st.html(words.parameter_table(together, study.alone, study.names))
    else:
        page.show(remembered("chain_view", shown, lambda: views.quotes(study)), note=note)
    if study.alone and len(study.alone.models) > 1 and words.is_model_limit(together, study.alone):
        page.say(words.why_one_model_fails(together, study.alone, study.names))
    page.say(words.small_print(study.shown, study.names))
    page.fold("How the fit is made and judged", words.HOW_IT_WORKS)


def _fit(chosen: Chain, forwards: Forwards, weights: str) -> Fitted:
    try:
        weighted = weigh(Quotes.of(chosen, forwards.market(chosen)), weights)
    except ValueError:
        if weights in _NEXT_BEST:
            return _fit(chosen, forwards, _NEXT_BEST[weights])
        raise
    return fit_together(weighted)


def _study(together: Fitted, names: words.Names, data: DataName, inputs: Hashable, progress: Progress) -> Study:
    """Fit expiries alone as far as the open view needs. The first, worst and last suffice to explain a poor fit."""
    scenario, maturities = state.scenario().seen_as(Fit), fittable_alone(together.weighted)
    wants_alone, name = scenario.fit_expiries == "alone", "chain_alone"
    if not wants_alone and scenario.fit_view not in ("errors", "parameters"):
        needed = (*maturities[:1], together.verdict.worst, *maturities[-1:]) if together.verdict.poor else ()
        maturities, name = [maturity for maturity in maturities if maturity in needed], "chain_alone_in_part"
    if not maturities:
        return Study(together, together, None, names, data)
    work = partial(fit_alone, together.weighted, maturities, lambda share: progress(share, "Fitting each expiry alone"))
    alone = remembered(name, inputs, work, is_of_a_sample=not data.files)
    return Study(alone if wants_alone else together, together, alone, names, data)


def _offer(study: Study) -> None:
    """Offer the fit to the scenario, with the model, rate and dividend of the expiry nearest to its maturity."""
    fit, wanted = study.shown, state.scenario().seen_as(Fit).maturity
    quotes, maturities = fit.weighted.quotes.take(fit.used), list(fit.models)
    nearest = int(np.argmin(np.abs(np.array(maturities) - wanted)))
    maturity, contract = maturities[nearest], {}
    if fit is study.alone:
        maturity = st.selectbox("The model of which expiry?", maturities, nearest, study.names.__getitem__)
        quotes, contract = quotes.take(quotes.maturity == maturity), {"maturity": maturity}
    row = np.argmax(quotes.maturity == maturity)
    market = {name: float(getattr(quotes, name)[row]) for name in ("spot", "rate", "dividend")}
    quoted = Quoted(*((float(values.min()), float(values.max())) for values in (quotes.strike, quotes.maturity)))
    verdict = fit.verdict
    poor = verdict.poor if fit is study.together else verdict.expiries.get(maturity, verdict.overall).exceeds()
    cautions = [*(["This fit is poor."] if poor else []), *doubts.about_search(fit.solutions[maturity])]
    use_fit.offer(fit.models[maturity], market | contract, quoted, cautions)


def _show_failures(tried: list[methods.Trial]) -> None:
    st.html(methods.trial_table(tried))
    outcomes = {trial.key: methods.on_compare(state.scenario().seen_as(Fit), trial) for trial in tried if trial.wrong}
    if reachable := {key: outcome.scenario for key, outcome in outcomes.items() if not outcome.refusals}:
        page.say(
            "**See the worst quote on Compare.** Every page then takes this fit, that quote and the default grids."
        )
        with st.container(horizontal=True, gap="xsmall"):
            for key, scenario in reachable.items():
                page.open_button("compare", scenario, f"{METHOD_NAMES[key]}'s worst quote", primary=False)
    page.say(f"**The defaults.** {methods.defaults(tried)}")
