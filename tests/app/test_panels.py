"""Compare's panels as pricers of their own, and a grid's settings as axes."""

import numpy as np
import pytest
from every_page import from_link
from faulty import line_sum
from plotted import nodes, traces, unmarked
from visiting import press, scenario, text

from vgcore import COS, CarrMadan, GammaMixture, VarianceGamma
from vgdash.pages import PAGES
from vgdash.pages.compare import extent
from vgdash.pages.compare import picture as compare
from vgdash.pages.compare.fixing import find_fix
from vgdash.pages.compare.panels import shown_panels
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.changes import changed

TWO = {"panels": 2, "panel_2": "carr_madan", "panel_2_alpha": 1.5, "panel_2_n": 512, "panel_2_rule": "trapezoid"}


def opened(**values):
    s, refusals = from_link({name: str(value) for name, value in {"resolution": 5, **values}.items()})
    assert not refusals
    return s


def test_two_panels_of_one_method_differ_and_say_how():
    view = compare.picture(s := opened(**TWO, square=1, theta=-0.2))
    assert [one.pricer for one in shown_panels(s)] == [CarrMadan(3), CarrMadan(1.5, 512, rule="trapezoid")]
    assert "vg-own" not in view.cards[0] and 'settings">α = 1.5, n = 512, trapezoid rule<' in view.cards[1]
    for name, sum_of in (("Carr-Madan 1", (4, 0.25, 4096, True)), ("Carr-Madan 2", (2.5, 0.25, 512))):
        (surface,) = traces(view, name)
        expected = line_sum(0.25, surface["y"][1], surface["x"][0], 100, 0, 0, 90, 1, "call", *sum_of)
        assert surface["customdata"][1, 0, 0] == pytest.approx(expected, abs=1e-4)


def test_a_panel_drops_its_own_settings_with_its_method_and_bad_ones_are_refused():
    assert shown_panels(changed(opened(**TWO), {"panel_2": "cos"}).scenario)[1].pricer == COS()
    refusals = from_link({"panels": "3", "panel_2_n": "9.5", "panel_1_alpha": "-1", "alpha": "0"}).refusals
    assert {one.name for one in refusals if "pole" in one.reason} == {"alpha", "panel_1_alpha"} and len(refusals) == 4


@pytest.mark.parametrize(("x", "flat"), [("n", 1), ("n", 0), ("alpha", 1)])
def test_a_grids_settings_are_logarithmic_axes(x, flat):
    s = opened(x=x, y="eta", flat=flat, theta=-0.2, strike=100, y_max=1, x_max=2048 if x == "n" else 4)
    view = compare.picture(s)
    layout = view.figure["layout"] if flat else view.figure["layout"]["scene"]
    assert layout["yaxis"]["type"] == "log" and (layout["xaxis"].get("type") == "log") == (x == "n")
    (surface,) = traces(view, "Carr-Madan")
    across, eta = np.ravel(surface["x"])[2], np.ravel(surface["y"])[3 * np.size(surface["y"]) // 5]
    line, n = (4, int(across)) if x == "n" else (1 + across, 4096)
    expected = line_sum(
        0.25, 0.5, -0.2, 100, 0, 0, 100.0, 1, "call", line, eta, n, True
    )  # at the forward, a lattice point
    assert surface["customdata"][3, 2, 0] == pytest.approx(expected, rel=1e-9) and "Fix it" not in "".join(view.cards)
    clicked = changed(s, {x: 300.4 if x == "n" else 2, "eta": 0.4}).scenario
    assert shown_panels(clicked)[0].marker == (300 if x == "n" else 2, 0.4)
    assert compare.picture(clicked, "sigma").cards and changed(clicked, {"y": "nu"}).scenario.eta is None


def test_a_fix_stands_beside_its_original_and_its_undo_leaves_the_view(open_page):
    def act(action):
        app.session_state["visit"].action = action
        assert not app.run().exception

    app = open_page(sigma=1, nu=0.5, theta=-1, resolution=5, x_min=-1.2, x_max=-0.8, y_min=0.4, y_max=0.6)
    before = scenario(app)
    act("fix panel_1")
    fixed = shown_panels(scenario(app))[0].pricer
    assert fixed.alpha < 2.2 and scenario(app).alpha == 3 and "Carr-Madan is fixed." in text(app)
    press(app, "Before and after")
    assert [(one.name, one.pricer) for one in shown_panels(scenario(app))] == [
        ("Before: Carr-Madan", CarrMadan(3)),
        ("After: Carr-Madan", fixed),
    ]
    app.session_state["visit"].scenario = scenario(app).with_values({"view": "error"})
    act("unfix")
    assert scenario(app) == before.with_values({"view": "error"})


def test_the_code_is_of_what_is_on_the_screen(capsys):
    exec(compare.code(opened(view="difference", minuend="cos", subtrahend="gamma_mixture"))["With vgcore"], {})
    assert capsys.readouterr().out.split()[::3] == ["Reference", COS.__name__, GammaMixture.__name__]
    assert "1.5, 512, 0.25" in compare.code(opened(**TWO))["Carr-Madan 2 in NumPy"]


HOMEWORK = {"sigma": 0.3, "theta": -0.4, "strike": 80, "rate": 0.05, "dividend": 0.01, "kind": "put"}
HOMEWORK |= {"carr_madan_n": 1024, "carr_madan_rule": "trapezoid"}


@pytest.mark.parametrize(
    ("alpha", "words"),
    [
        (-1.01, ("271.6423", "Discretisation")),
        (-1.25, ("5.456027", "Discretisation", "lower α")),
        (-2, ("5.313652", "Within a cent")),
        (-5, ("0.00201135", "α is past α<sub>min</sub>. Raise α")),
    ],
)
def test_a_homework_on_the_puts_side_is_read_off_the_app(alpha, words):
    s = opened(**HOMEWORK, alpha=alpha)
    assert all(part in unmarked(compare.picture(s).cards[0]) for part in words)
    valley = PAGES["admissibility"].picture(s.with_values({"admissibility_tab": "valley"}), None)
    assert (
        words[0] in valley.texts["details"]
        and "from −4.19 to −1.36" in valley.sentence
        and " to 10." in valley.sentence
    )
    assert ("crosses" in PAGES["singularities"].picture(s, None).sentence) == (alpha == -5)
    assert PAGES["compare"].sliders(s)[-1].high == -1.01 and PAGES["compare"].sliders(opened())[-1].low == 0.1


@pytest.mark.parametrize("alpha", [-0.5, -3])
@pytest.mark.parametrize(
    ("address", "link"),
    [
        ("compare", {"x": "alpha", "x_min": -2, "x_max": 2}),
        ("compare", {"view": "cause", "panel_2": "time_value", "panel_3": "adaptive"}),
        ("admissibility", {"map_x": "alpha", "map_error": 1}),
        ("admissibility", {"admissibility_tab": "surface"}),
        ("singularities", {"singularities_tab": "denominator"}),
        ("singularities", {"singularities_tab": "line"}),
        ("convergence", {"hold": "cut"}),
    ],
    ids=str,
)
def test_every_picture_takes_a_negative_alpha(address, link, alpha):
    for dragging in (None, "sigma"):
        view = PAGES[address].picture(opened(**link, alpha=alpha), dragging)
        assert view.sentence and "nan" not in view.sentence.split() and "finite" not in view.sentence


def test_convergence_stalls_only_on_a_floor_and_gives_each_n_its_eta(open_page):
    def details(**link):
        return unmarked(PAGES["convergence"].picture(opened(**link), None).texts["details"])

    short = details(spot=4500, strike=4500, rate=0.04, maturity=0.08333, alpha=1.5)
    assert "not there by n = 65536" in short and "stalls" not in short and "stalls at 0.11" in details()
    assert "Carr-Madan needs 8192 nodes with η = 0.125" in details(hold="cut")
    there = press(open_page("convergence", hold="neither", resolution=5), "Compare these grids")
    assert [">right" in card for card in compare.picture(there).cards] == [True] * 4


def test_an_alpha_just_past_its_ceiling_has_the_digits_to_show_it():
    view = compare.picture(opened(sigma=1, theta=-1.5, alpha=3.0004))
    assert unmarked(view.texts["causes"]).count("α = 3.0004 is past α<sub>max</sub> = 3") == 3


@pytest.mark.parametrize("alpha", [-2, -2.1])
def test_a_line_on_the_puts_side_stays_clear_of_the_martingale_edge(alpha):
    s = opened(alpha=alpha, x_min=1, x_max=3, theta=1.2).seen_as(Compare)
    assert extent.shows_edge(s) and extent.unbounded_along(s, "carr_madan", worst=1.0) == ""
    assert extent.unbounded_along(s, "black_scholes_wise", worst=1.0) == "the martingale edge"


def test_half_a_range_is_dropped_when_the_other_end_passes_it():
    s = opened(x="alpha", x_min=0.5).seen_as(Compare)
    assert changed(s, {"alpha": 2}).scenario.x_range == (0.5, 8)
    assert changed(s, {"alpha": -3}).scenario.x_range == (-9, -1.25)
    assert changed(s, {"x_max": 0.2}).scenario == s
    assert changed(opened(nu=5, y_min=3).seen_as(Compare), {"nu": 0.5}).scenario.y_min is None


def test_a_difference_is_drawn_along_the_wall_of_the_one_method_with_an_alpha():
    s = opened(view="difference", minuend="lewis", subtrahend="carr_madan", subtrahend_alpha=1.5, resolution=13)
    for dragging in (None, "sigma"):
        (surface,) = traces(compare.picture(s, dragging), "difference", "surface")
        theta, nu = nodes(surface)
        assert (np.abs(VarianceGamma(0.25, nu, theta).alpha_max - 1.5) < 1e-3).sum() > 10


def test_undoing_a_fix_leaves_what_was_done_to_another_panel_since():
    s = opened(sigma=1, nu=0.5, theta=-1, x_min=-1.2, x_max=-0.8, y_min=0.4, y_max=0.6, panel_2="cos").seen_as(Compare)
    fix, since = find_fix(s, "panel_1"), {"panel_2": "lewis", "panel_2_n": 64}
    assert fix.after.with_values(since).with_values(fix.undoing) == s.with_values(since)


@pytest.mark.parametrize(
    ("values", "limit"),
    [
        ({"x": "alpha", "y": "strike", "alpha": -3, "x_min": -1.5, "x_max": 8}, "max"),
        ({"panel_1": "time_value", "alpha": 3, "x_min": -1, "x_max": -0.5}, "min"),
    ],
    ids=["an axis across the poles", "the time value's second line"],
)
def test_a_limit_on_the_other_side_of_the_poles_is_drawn_and_named(values, limit):
    view = compare.picture(opened(panels=1, flat=1, **values))
    assert f"without bound along α\u00a0=\u00a0α<sub>{limit}" in view.cards[0]
    (wall,) = (one for one in view.figure["data"] if limit in one.get("name", ""))
    if limit == "max":
        np.testing.assert_allclose(wall["x"], VarianceGamma(0.25, 0.5, 0.3).alpha_max, rtol=1e-6)
    else:  # the moment of order 1 − α is just infinite there
        theta, nu = wall["x"], wall["y"]
        np.testing.assert_allclose(1 + 2 * theta * nu - 0.25**2 * nu * 2, 0, atol=1e-6)


@pytest.mark.parametrize(("shared", "own"), [(-2, 6), (3, -2), (3, 30)])
def test_a_panel_is_drawn_over_the_shared_axis_wherever_its_own_alpha_lies(shared, own):
    s = opened(alpha=shared, panels=2, panel_2="carr_madan", panel_2_alpha=own, x="alpha", view="error", flat=1)
    maps = [one for one in traces(compare.picture(s)) if one["type"] == "heatmap"]
    first, second = maps[0], maps[len(maps) // 2]
    assert np.isfinite(second["z"]).any() and np.array_equal(first["x"], second["x"])
    np.testing.assert_array_equal(first["z"], second["z"])


def test_a_panel_that_is_off_elsewhere_is_called_right_only_at_the_marker():
    cards = compare.picture(opened(theta=-0.5, panels=2, panel_2="reference")).cards
    assert ["right at the marker" in unmarked(card) for card in cards] == [True, False]
