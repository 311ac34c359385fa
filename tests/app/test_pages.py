from dataclasses import replace

import numpy as np
import pytest
from every_page import Scenario
from plotted import tabs
from visiting import press, scenario, text

from vgcore import diagnose, price
from vgdash.pages import PAGES
from vgdash.scenario.changes import changed
from vgdash.scenario.links import to_link
from vgdash.scenario.presets import PRESETS
from vgdash.scenario.shared import PARAMETERS, SETTINGS
from vgdash.text.notices import worded

TABS = [(address, tab) for address in PAGES for tab in tabs(address)]
SHARED = [(address, tab) for address, tab in TABS if PAGES[address].shared]
OPTIONS = (
    "kind",
    "x",
    "y",
    "panel_2",
    "minuend",
    "map_x",
    "map_y",
    "plane",
    "part",
    "method",
    "hold",
    "greeks_against",
    "carr_madan_rule",
)
SWITCHES = ("free_scale", "map_error", "whole_strip", "against_exact", "log_density", "flat", "square")


@pytest.mark.parametrize(("address", "tab"), TABS, ids=str)
def test_every_tab_opens_even_where_no_price_exists(open_page, address, tab):
    app = open_page(address, **tab, sigma=1, nu=0.5, theta=2)
    assert not app.warning
    if (address, tab) in SHARED and "denominator" not in tab.values():
        assert "Move θ below 1.5, or ν below 0.4" in text(app)


@pytest.mark.parametrize(("address", "tab"), [pair for pair in SHARED if pair[0] != "choose"], ids=str)
@pytest.mark.usefixtures("rough_search")
def test_slider_ends_and_random_scenarios_give_no_traceback(open_page, address, tab):
    ends = {
        name: Scenario().scaled(name, parameter.slider)
        for name, parameter in PARAMETERS.items()
        if name in Scenario().sliding
    }
    links = [{name: end} for name, both in ends.items() for end in both]
    rng = np.random.default_rng(SHARED.index((address, tab)))
    for _ in range(6):
        link = {name: rng.choice([*both, rng.uniform(*both)]) for name, both in ends.items()}
        link |= {name: rng.choice(list(SETTINGS[name].options)) for name in OPTIONS}
        link |= {name: rng.integers(2) for name in SWITCHES}
        spot = rng.choice([1.08, 100, 6700])
        links.append(link | {"spot": spot, "strike": link["strike"] * spot / 100, "rate": 0.05, "baseline_nu": 0.1})
    app = open_page(address)
    for link in links:
        app.session_state["visit"].scenario = changed(Scenario(resolution=9), {**link, **tab}).scenario
        assert not app.run().exception, link


def test_compare_states_price_exact_cause_and_cure(open_page):
    shown = text(open_page(sigma=1, nu=0.5, theta=-1))
    assert all(part in shown for part in ("39.70539", "1.032183", "is past α<sub>max</sub>", "off by −38.7. Lower α."))


def test_convergence_names_the_kind_that_it_prices(open_page):
    for tab in SETTINGS["convergence_tab"].options:
        shown = text(open_page("convergence", convergence_tab=tab, kind="put"))
        assert "Put" in shown and "call" not in shown.lower()


def test_a_notice_gives_the_kept_value_as_its_box_does():
    outcome = changed(Scenario(maturity=14 / 365), {"maturity": "99"})
    assert worded(outcome)[0].endswith("so it stays at 0.038356.")


def test_an_error_of_zero_has_no_main_cause(open_page, monkeypatch):
    def exactly_right(*case, **keywords):
        found = diagnose(*case, **keywords)
        return replace(found, error=0 * found.error)

    monkeypatch.setattr("vgdash.pages.convergence.picture.diagnose", exactly_right)
    shown = text(open_page("convergence", convergence_tab="parts"))
    assert "error is 0<" in shown and "mainly" not in shown


def test_controls_change_the_scenario_and_reset_restores_it(open_page):
    app = open_page()

    def run(widget):
        app.session_state["popover Axes"] = True
        widget.run()

    run(app)
    run(app.selectbox(key="control_x").select("nu"))
    assert (scenario(app).x, scenario(app).y) == ("nu", "theta")
    run(app.text_input(key="control_resolution").set_value("5000"))
    assert "Points along each axis" in app.warning[0].value and "101" in app.warning[0].value
    assert app.text_input(key="control_resolution").value == "41"
    run(app.text_input(key="control_x_max").set_value("24m"))
    assert app.text_input(key="control_x_max").value == "2"
    assert scenario(app).x_range == (0.05, 2)
    press(app, "Reset")
    assert scenario(app) == Scenario()


@pytest.mark.parametrize("name", PRESETS)
@pytest.mark.usefixtures("rough_search")
def test_presets_have_a_price_and_keep_the_view(open_page, name):
    app = open_page(view="error", resolution=5, carr_madan_n=64)
    app.selectbox(key="preset").select(name).run()
    assert (scenario(app).case, scenario(app).pricer("carr_madan").n) == (PRESETS[name].case, 4096)
    assert scenario(app).defined and scenario(app).view == "error"


def test_the_best_alpha_can_be_taken(open_page):
    app = open_page("admissibility", admissibility_tab="valley", sigma=1, nu=0.5, theta=-1.6)
    press(app, "Take the best α")
    assert price(*scenario(app).case, method=scenario(app).pricer("carr_madan")).price == pytest.approx(
        43.10446, abs=1e-5
    )


def test_the_timing_table_runs_at_a_press(open_page):
    app = open_page("convergence", convergence_tab="time")
    assert "Case 4" not in text(app)
    press(app, "Run the paper's timing table")
    assert text(app).count(" ms, error ") == 52


def test_the_baseline_is_pinned_in_the_link(open_page):
    app = open_page("what_if", theta=-0.2)
    press(app, "Pin")
    assert "baseline_theta=-0.2" in to_link(scenario(app))
    assert "Change" in text(app)
    press(app, "Unpin")
    assert scenario(app).baseline is None


def test_a_paper_figure_opens_in_its_page(open_page):
    app = open_page("paper", figure=8, present=1)
    press(app, "Open in Singularities")
    assert [scenario(app).value(name) for name in ("maturity", "present", "figure")] == [0.8, True, "8"]
    assert "denominator is zero at θ = 0.5<" in text(app)


def test_the_turned_figure_opens_turned_in_compare(open_page):
    app = open_page("paper", figure=11)
    press(app, "Open in Compare")
    assert scenario(app).camera == "2.2_-0.9_1.0" and scenario(app).panel_1 == "lewis"


@pytest.mark.parametrize(("tab", "spot", "nu"), [("history", 2506.85, 0.0046), ("chain", 1124.47, 0.655)])
@pytest.mark.usefixtures("rough_search")
def test_a_fit_becomes_the_scenario_of_every_page(open_page, tab, spot, nu):
    app = open_page("fit", fit_tab=tab, fit_weights="price")
    press(app, "Use this fit")
    fitted = scenario(app)
    assert [fitted.spot, fitted.strike, fitted.nu] == pytest.approx([spot, 0.9 * spot, nu], rel=2e-3)
    for address in ("compare", "admissibility", "singularities", "convergence", "what_if"):
        assert not open_page(address, **{name: fitted.value(name) for name in (*fitted.sliding, "spot")}).warning


def upload(app, *files):
    app.file_uploader[0].set_value(
        [(name, content, "text/csv") for name, content in files][0 if len(files) == 1 else slice(None)]
    ).run()
    assert not app.exception


def test_an_ambiguous_file_gets_a_message_and_a_control(open_page):
    closes = 100 * np.exp(np.cumsum(np.random.default_rng(0).normal(0, 0.01, 12)))
    rows = [f"{1 + row % 3:02}/{1 + row // 3 + row % 3 * 4:02}/2024,{close:.2f}" for row, close in enumerate(closes)]
    app = open_page("fit")
    upload(app, ("a.csv", "\n".join(["Date,Close", *rows]).encode()))
    assert "vg-problem" in text(app)
    app.selectbox(key="history_1_day_first").select("Day first: 31/12").run()
    assert "12 closes from 2024-01-01 to 2024-12-03" in text(app)
    assert "too few rows" in app.warning[0].value


def test_an_empty_choice_of_expiries_gets_a_message(open_page):
    app = open_page("fit", fit_tab="chain")
    app.multiselect[0].set_value([]).run()
    assert not app.exception
    assert "at least 3 quotes" in text(app)
