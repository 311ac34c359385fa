"""Compare's surfaces, their mesh, and the cards that stand on them."""

import re
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from every_page import BLOW_UP, MILD, Scenario
from plotted import BORDER, at, closed_form_alpha_max, nodes, traces, unmarked

from vgcore import CarrMadan, GammaMixture, price
from vgdash.drawing import compute
from vgdash.drawing.plane import Plane
from vgdash.pages.compare import picture as compare
from vgdash.pages.compare.fixing import find_fix
from vgdash.pages.compare.panels import panel_at

CROSSED = [pair for pair in permutations(Scenario().sliding, 2) if set(pair) != {"strike", "maturity"}]
TEETH = Scenario(sigma=0.1627, nu=2.09, theta=-0.1, maturity=0.25, kind="put")

AT_MARKER = "right at the marker"


def test_spikes_are_held_at_the_box_marked_and_kept_true():
    view = compare.picture(Scenario(square=True))
    surface, box = traces(view, "Carr-Madan")[0], view.figure["layout"]["scene"]["zaxis"]["range"]
    prices, exact, error = np.moveaxis(surface["customdata"], -1, 0)
    assert np.nanmax(prices) > 1e5 and np.nanmax(exact) < box[1] < 1.2 * np.nanmax(exact)
    assert np.nanmax(surface["z"]) <= box[1]
    marked = traces(view, "off the scale")[0]["customdata"][:, 0]
    assert marked.size == min(60, np.sum((prices > box[1]) | (prices < box[0])))
    assert np.all((marked > box[1]) | (marked < box[0]))
    area = np.outer(*[np.r_[0.5, np.ones(39), 0.5]] * 2)
    share = area[np.abs(error) > 0.01].sum() / area[~np.isnan(exact)].sum()
    assert f"{share:.0%} of the area is off by over a cent" in view.cards[0] and "without bound" in view.cards[0]
    assert len({tuple(view.figure["layout"][f"scene{n}"]["zaxis"]["range"]) for n in ("", 2, 3, 4)}) == 1
    assert compare.picture(Scenario(free_scale=True)).figure["layout"]["scene"]["zaxis"]["range"][1] > 1e5


@pytest.mark.parametrize(("x", "y"), list(permutations(Scenario().sliding, 2)))
@pytest.mark.usefixtures("rough_search")
def test_any_two_axes_give_the_right_cells_and_border(x, y):
    scenario = Scenario(x=x, y=y, resolution=7, rate=0.02, kind="put")
    view = compare.picture(scenario)
    surface = traces(view, "FRFT")[0]
    xs, ys = nodes(surface)
    cell = scenario.with_values({x: xs[4, 1], y: ys[4, 1]})
    expected = [price(*cell.case, kind="put", method=method).price for method in (cell.pricer("frft"), GammaMixture())]
    np.testing.assert_allclose(surface["customdata"][4, 1, :2], expected, rtol=1e-8, atol=1e-10)
    curves = traces(view, BORDER)
    assert {curve["scene"] for curve in curves} == (set() if {x, y} == {"strike", "maturity"} else {"scene", "scene2"})
    for curve in curves:
        on = at(scenario, **{x: curve["x"], y: curve["y"]})
        np.testing.assert_allclose(closed_form_alpha_max(on) - on.alpha, 0, atol=1e-9)


def test_only_what_changed_is_recomputed(monkeypatch):
    scenario = Scenario(sigma=0.123)
    compare.picture(scenario)
    computed, original = [], compute.price

    def spy(*case, kind, method):
        result = original(*case, kind=kind, method=method)
        computed.extend([method.label] if np.ndim(result.price) == 2 else [])
        return result

    monkeypatch.setattr(compute, "price", spy)
    compare.picture(replace(scenario, theta=-0.4, nu=0.2, view="error"))
    assert computed == []
    compare.picture(replace(scenario, alpha=2.0))
    # The mesh of the methods with an α moves with the wall, and so needs exact prices of its own.
    assert computed == ["Carr-Madan", "Reference", "FRFT"]


def test_other_views_and_slow_methods():
    cause = traces(compare.picture(Scenario(view="cause")), "Carr-Madan")[0]
    beyond = closed_form_alpha_max(at(Scenario(), theta=cause["x"], nu=cause["y"]))[cause["i"].astype(int)] < 1.5
    assert np.mean(cause["intensity"][beyond] == 0) > 0.9
    gap = traces(compare.picture(replace(MILD, view="difference")), "difference")[0]["customdata"][0, 0, 0]
    assert gap == pytest.approx(-2.17e-7, rel=0.05)
    assert len(traces(compare.picture(Scenario(view="overlay")), "exact")) == 4
    reports = []
    slow = compare.picture(Scenario(panel_1="closed_form"), progress=lambda share, text: reports.append(text))
    assert [trace["z"].shape[0] for trace in traces(slow, kind="surface")] == [25, 41, 41, 41]
    assert reports.count("Pricing by Closed form") == 5


def laid(scenario, size=41):
    mesh = Plane(scenario.x, scenario.y, scenario.x_range, scenario.y_range, size).laid(scenario, wall=True).mesh
    x, y = np.broadcast_arrays(mesh.x, mesh.y)
    return mesh, at(scenario, **{scenario.x: x, scenario.y: y})


@pytest.mark.parametrize(("x", "y"), CROSSED)
def test_no_cell_of_the_mesh_straddles_the_wall(x, y):
    """In one direction, every line of nodes that meets the wall has a node hard against each side of it."""
    scenario = Scenario(x=x, y=y)
    mesh, on = laid(scenario)
    room = np.broadcast_to(closed_form_alpha_max(on) - on.alpha, mesh.area.shape)
    widest = []
    for lines in (room, room.T):
        crossing = lines[:, 1:] * lines[:, :-1] < 0
        widest.append(np.abs(np.diff(lines))[crossing].max() if crossing.any() else np.inf)
    assert mesh.walled and min(widest) < 2e-3
    # The areas add up to the part of the view that has a price.
    fine = at(scenario, **{x: np.linspace(*scenario.x_range, 500), y: np.linspace(*scenario.y_range, 500)[:, None]})
    assert mesh.area.sum() == pytest.approx(np.mean(closed_form_alpha_max(fine) > 0), abs=0.003)


def test_a_correct_method_has_no_teeth_along_the_martingale_edge():
    def roughness(square):
        heights = traces(compare.picture(replace(TEETH, square=square)), "Lewis")[0]["customdata"][20:, :, 0]
        return np.abs(np.diff([row[np.isfinite(row)][-1] for row in heights], 2)).max()

    assert roughness(square=True) > 20 and roughness(square=False) < 0.5


def test_the_share_that_is_off_is_one_of_area_and_not_of_nodes():
    theta, nu = np.meshgrid(np.linspace(-1, 1, 200), np.linspace(0.05, 1, 150))
    case = Scenario().swept({"theta": theta, "nu": nu})
    error = price(*case, method=CarrMadan(alpha=3)).price - price(*case).price
    stated = float(re.search(r"(\d+)% of the area", compare.picture(Scenario()).cards[0])[1])
    assert stated == pytest.approx(100 * np.mean(np.abs(error[np.isfinite(error)]) > 0.01), abs=1.5)


@pytest.mark.parametrize("dragging", [None, "sigma"])
@pytest.mark.parametrize("view", Scenario.view.options)
def test_the_wall_is_marked_on_the_panels_that_have_an_alpha(view, dragging):
    scenario, count = Scenario(view=view, resolution=9), 1 if view == "difference" else 2
    for flat in (False, True):
        curves = traces(compare.picture(replace(scenario, flat=flat), dragging), BORDER)
        assert len(curves) == count and curves[0]["x"].size >= 5
        np.testing.assert_allclose(
            closed_form_alpha_max(at(scenario, theta=curves[0]["x"], nu=curves[0]["y"])), 3, atol=1e-3
        )


@pytest.mark.parametrize(("x", "y"), list(permutations(Scenario().sliding, 2)))
def test_a_drag_prices_the_marker_with_its_surface(x, y):
    scenario = Scenario(x=x, y=y, sigma=0.3, theta=0.1, alpha=4.0, rate=0.02, kind="put", resolution=5)
    view = compare.picture(scenario, next(name for name in scenario.sliding if name not in (x, y)))
    expected = [price(*scenario.case, kind="put", method=scenario.pricer(key)).price for key in scenario.panel_keys]
    low, high = view.figure["layout"]["scene"]["zaxis"]["range"]
    np.testing.assert_allclose([pin["z"][1] for pin in traces(view, "marker")], np.clip(expected, low, high), rtol=1e-9)
    exact = price(*scenario.case, kind="put", method=GammaMixture()).price
    assert f"<strong>{exact:.7g}</strong>" in view.texts["contract"]


@pytest.mark.parametrize(
    ("changes", "heading", "lines"),
    [
        ({}, "Carr-Madan and FRFT are off at the marker", ["off by 0.12: discretisation"] * 2 + ["right", AT_MARKER]),
        ({"enlarge": "3"}, "Lewis is right all over this picture", ["right"]),
        (
            {"theta": -0.5},
            "Three of the four methods are off, but not at the marker",
            [AT_MARKER, AT_MARKER, "right", AT_MARKER],
        ),
        ({"theta": -0.5, "x_max": -0.2}, "All four methods are right all over this picture", ["right"] * 4),
        ({"theta": 2.5}, "**No price exists here:**", ["no price"] * 4),
    ],
)
def test_the_heading_is_about_the_panels_shown_and_each_has_one_line(changes, heading, lines):
    view = compare.picture(Scenario.of({"resolution": 9, **changes}))
    assert view.sentence.startswith(heading)
    assert [re.search(r"<span[^>]*>(.*?)</span>", card)[1] for card in view.cards] == lines


def test_the_wall_is_glass_and_the_map_has_the_same_numbers():
    surface, glass = traces(compare.picture(Scenario()))[:2]
    assert glass["opacity"] < 1 and np.nanmax(surface["z"]) < 0.9 * glass["z"].max()
    solid, flat = (traces(compare.picture(Scenario(square=True, flat=flat)), "FRFT")[0] for flat in (False, True))
    # The map prices these nodes among its finer samples, so the sums are split differently, and round differently.
    np.testing.assert_allclose(solid["customdata"], flat["customdata"][..., :3], rtol=1e-10, atol=1e-11)


def test_the_box_fits_the_exact_prices_of_a_one_day_option():
    view = compare.picture(Scenario(maturity=1 / 365))
    exact = traces(view, "Lewis")[0]["customdata"][..., 1]
    low, high = view.figure["layout"]["scene"]["zaxis"]["range"]
    assert low < np.nanmin(exact) and np.nanmax(exact) < high
    assert np.nanmax(exact) - np.nanmin(exact) > 0.6 * (high - low)


@pytest.mark.parametrize("panel", [0, 1])
def test_fix_it_cures_its_own_panel_and_shows_the_price_before(panel):
    card, place = unmarked(compare.picture(replace(BLOW_UP, resolution=5)).cards[panel]), f"panel_{panel + 1}"
    assert all(part in card for part in ("1.032183", "error −38.7", "Contour", "Lower α", f"fix {place}"))
    fix = find_fix(replace(BLOW_UP, resolution=5, tolerance=1e-4), place)
    assert price(*fix.after.case, method=panel_at(fix.after, place).pricer).price == pytest.approx(
        39.70539071, abs=1e-4
    )
    cards = list(map(unmarked, compare.picture(fix.after, fix=fix).cards))
    assert (
        all(part in cards[panel] for part in ("39.70", "Before: 1.032183", "Undo")) and "1.032183" in cards[1 - panel]
    )


def test_fix_it_says_when_it_cannot():
    with pytest.raises(ValueError, match="cannot reach"):
        find_fix(replace(BLOW_UP, tolerance=1e-19), "panel_1")


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (replace(MILD, maturity=0.02).using(CarrMadan(n=64)), "Truncation: the sum stops too soon"),
        (replace(BLOW_UP, theta=-1.6), "Discretisation: the nodes"),
        (Scenario(sigma=0.15, nu=0.01, theta=-0.5, strike=80.0, rate=0.05, alpha=59.0), "Rounding: huge terms cancel"),
    ],
)
def test_a_card_is_headed_by_its_own_cause(scenario, words):
    card = compare.picture(replace(scenario, resolution=5)).cards[0]
    assert words in unmarked(card)
