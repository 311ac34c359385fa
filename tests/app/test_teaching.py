"""Start, the lessons and the glossary."""

import re
from dataclasses import replace
from html import unescape
from urllib.parse import parse_qsl

import numpy as np
import pytest
from every_page import Scenario, from_link
from plotted import closed_form_alpha_max, traces
from visiting import press, text

from vgcore import GammaMixture, TwoProbabilities, greeks, price
from vgdash.drawing import compute
from vgdash.pages.compare import picture as compare
from vgdash.pages.lessons import picture
from vgdash.pages.lessons.settings import LESSONS
from vgdash.pages.start import picture as start
from vgdash.pages.start.other_methods import away_from_black_scholes
from vgdash.scenario.changes import changed
from vgdash.scenario.links import to_link
from vgdash.text.glossary import GLOSSARY, marked
from vgdash.text.wording import to_html


def drawn(view):
    return [np.r_[trace["x"], trace["y"]] for trace in traces(view)], view.figure["layout"]["shapes"]


def error(scenario, key):
    independent = GammaMixture() if GammaMixture.takes(scenario.model) else TwoProbabilities()
    return abs(compute.prices(scenario, key, {}) - price(*scenario.case, method=independent).price)


def step(name, value=None):
    return start.picture(Scenario(step=name, step_value=value))


@pytest.mark.parametrize("name", Scenario.step.options)
def test_each_step_moves_with_its_slider_from_end_to_end(name):
    control = start.CHAPTERS[name].control
    low, middle, high = (step(name, value) for value in (control.low, None, control.high))
    assert str(drawn(low)) != str(drawn(high)) and low.sentence != high.sentence
    assert all("nan" not in view.sentence and "not finite" not in view.sentence for view in (low, middle, high))
    assert step(name, 99.0).sentence == middle.sentence


def test_paths_deform_and_do_not_flicker():
    def paths(nu):
        return np.array([trace["y"] for trace in traces(step("clock", nu)) if trace["name"].startswith("future")])

    assert np.abs(paths(0.1) - paths(0.1001)).max() < 0.1 < 5 < np.abs(paths(0.1) - paths(0.5)).max()
    assert np.abs(paths(0.0001)[0] - np.linspace(0, 1, 253)).max() < 0.03


def test_the_damped_call_comes_down_on_the_left_and_past_the_ceiling_up_on_the_right():
    def damped(name, alpha):
        return traces(step(name, alpha), "the damped call")[-1]["customdata"][:, 0]

    assert damped("damping", 0.0)[0] > 99 and damped("damping", 1.0)[0] < 0.3
    assert closed_form_alpha_max(start.CHAPTERS["ceiling"].scenario) == pytest.approx(3)
    assert np.all(np.diff(damped("ceiling", 2.95)[-60:]) < 0) and np.all(np.diff(damped("ceiling", 3.05)[-60:]) > 0)
    assert "the call wins" in step("ceiling", 2.99).sentence and "never comes down" in step("ceiling", 3.0).sentence


@pytest.mark.parametrize(
    ("name", "key", "bad", "good", "cause"),
    [
        ("sum", "carr_madan", 2.5, 0.4, "discretisation"),
        ("cut", "frft", 0.01, 1.0, "truncation"),
        ("strikes", "carr_madan", 0.2, 0.6, "interpolation"),
        ("methods", "carr_madan", 4.0, 1.5, "contour"),
    ],
)
def test_each_way_to_lose_is_the_one_that_its_step_names(name, key, bad, good, cause):
    failing, fine = (start.own_scenario(Scenario(step=name, step_value=value)) for value in (bad, good))
    assert error(fine, key) < 0.01 < error(failing, key)
    assert compute.finding(failing, key).cause == cause


@pytest.mark.parametrize("alpha", [0.05, 0.123456789, 1.5, 3.5])
def test_the_code_of_the_formula_runs_and_prints_the_number_on_the_screen(alpha, capsys):
    view = step("formula", alpha)
    lines = [unescape(line) for line in re.findall(r"<div[^>]*>(.*?)</div>", view.texts["code"])]
    exec("\n".join(lines), {})
    printed = capsys.readouterr().out.strip()
    assert f"prints **{printed}**" in view.sentence and len(lines) < 13
    assert (abs(float(printed) - price(*view.scenario.case, method=GammaMixture()).price) < 1e-4) == (alpha == 1.5)
    colours = [set(re.findall(r'data-colour="(.*?)"', html)) for html in view.texts.values()]
    assert colours == [{trace["line"]["color"] for trace in traces(view)}] * 2


def test_crossing_the_pole_takes_away_one_share_and_costs_accuracy():
    right, left = (traces(step("lewis", p), "this line")[0]["customdata"][0, 0] for p in (2.5, 0.5))
    exact = price(*start.CHAPTERS["lewis"].scenario.case, method=GammaMixture()).price
    assert abs(right - exact) < 1e-6 < abs(left + 100 - exact) < 1e-3
    assert all("singularity" in step("lewis", p).sentence for p in (1.0, 4.0))
    assert "error of −12.9: the line is past the ceiling" in step("lewis", 4.7).sentence
    assert "too near" in step("lewis", 0.05).sentence and ":" not in step("lewis", 0.5).sentence


def test_the_gap_to_black_scholes_shrinks_and_the_method_fails_at_the_edge():
    gaps = [np.abs(traces(step("black_scholes_wise", share), "the gap")[0]["y"]).max() for share in (0.01, 0.1, 0.6)]
    assert gaps[0] < 0.03 and gaps[0] < gaps[1] / 5 < gaps[2] / 25
    for share, fails in ((0.6, False), (1.0, True)):
        own = away_from_black_scholes(start.CHAPTERS["black_scholes_wise"].scenario, share)
        assert own.defined and (error(own, "black_scholes_wise") > 0.01) == fails
        assert ("spike" in step("black_scholes_wise", share).sentence) == fails


def test_a_lesson_waits_for_a_guess_unless_its_link_has_a_value_or_a_cure(open_page):
    app = open_page("lessons")
    assert "branch cut" not in text(app)
    press(app, "Skip the guess")
    assert "branch cut" in text(app)
    assert all("branch cut" in text(open_page("lessons", **link)) for link in ({"cured": 1}, {"lesson_value": 2}))


@pytest.mark.parametrize("name", [name for name in LESSONS if name != "branch_jump"])  # whose fault is no method's
def test_each_lesson_fails_for_its_named_cause_and_its_cure_works(name):
    lesson, _, before, key = picture.opened(Scenario(lesson=name))
    *_, after, cured_key = picture.opened(Scenario(lesson=name, cured=True))
    assert compute.finding(before, key).cause == lesson.cause
    assert error(before, key) > 0.01 or name == "gamma"
    assert error(after, cured_key) < 1e-4
    assert sum(guess.right for guess in lesson.guesses) == 1


@pytest.mark.parametrize("name", LESSONS)
def test_mechanism_and_symptom_both_move_with_the_slider(name):
    control = LESSONS[name].control
    for cured in (False, True):
        views = [
            picture.picture(Scenario(lesson=name, lesson_value=v, cured=cured)) for v in (control.low, control.high)
        ]
        assert all("nan" not in view.sentence + view.texts["explanation"].split("data-")[0] for view in views)
    views = [picture.picture(Scenario(lesson=name, lesson_value=v)) for v in (control.low, control.high)]
    for panel in ("x", "x2"):
        low, high = ([str((t["x"], t["y"])) for t in traces(view) if t["xaxis"] == panel] for view in views)
        assert low != high


def test_the_numbers_that_the_questions_quote():
    blow_up, rounding, gamma = (LESSONS[name] for name in ("blow_up", "rounding", "gamma"))
    exact = price(*blow_up.start.case, method=GammaMixture()).price
    assert f"{compute.prices(blow_up.start, 'carr_madan', {}):.2f} for a call worth {exact:.2f}" in blow_up.question
    ceiling = closed_form_alpha_max(rounding.start)
    assert f"is {ceiling:.0f}." in rounding.question and rounding.start.alpha == round(ceiling / 2)
    view = picture.picture(Scenario(lesson="gamma"))
    assert error(gamma.start, "frft") < 0.002 and traces(view, "FRFT")[1]["y"].min() < 0
    for cured, close in ((False, False), (True, True)):
        dot = traces(picture.picture(Scenario(lesson="gamma", cured=cured)), "this case")[0]["y"][0]
        assert (dot == pytest.approx(greeks(*gamma.start.case).gamma, rel=0.3 if not cured else 1e-3)) == close


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_opens_in_compare_with_its_axis_its_methods_and_its_dot(name):
    lesson, _, own, key = picture.opened(Scenario(lesson=name))
    there, refusals = from_link(dict(parse_qsl(to_link(lesson.in_compare(own)))))
    assert refusals == [] and (there.x, there.x_range) == lesson.comparison[:2] and there.panel_1 == key
    assert there.for_pricing(key) == own.for_pricing(key)
    view = compare.picture(replace(there, resolution=9))
    assert "outside" not in view.sentence
    assert "100%" not in view.cards[0] or name in ("node_at_zero", "fold")  # which do shift every price


def test_another_lesson_or_step_starts_afresh():
    used = Scenario(lesson_value=2.0, cured=True, step_value=0.5)
    assert changed(used, {"lesson": "peak", "step": "waves"}).scenario == Scenario(lesson="peak", step="waves")


def test_a_word_is_marked_once_and_never_inside_code_a_formula_or_another_word():
    html = to_html("Nodes, nodes and `nodes`: the FRFT is no FFT, polemic or α_max.")
    assert re.findall(r"<dfn[^>]*>(.*?)</dfn>", html) == ["Nodes", "FRFT", "FFT", "α<sub>max</sub>"]
    assert marked("$$FFT$$ and $cusp$") == "$$FFT$$ and $cusp$"
    assert to_html("`e^(x)` <b> e^(x)") == "<code>e^(x)</code> &lt;b&gt; e<sup>x</sup>"


def test_every_entry_of_the_glossary_is_found_by_its_own_name():
    for name, entry in GLOSSARY.items():
        html = to_html({"ceiling on α": "α_max"}.get(name, f"the {name}"))
        assert entry.meaning[:12].replace("'", "&#x27;") in html, name
