"""The colour language: cool is right, warm is off, and a map's cell shows the worst error within it."""

import colorsys
import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from every_page import Scenario
from plotted import tabs, traces

from vgcore import price
from vgcore.methods import METHODS
from vgdash.drawing import theme
from vgdash.pages import PAGES
from vgdash.pages.compare import picture as compare
from vgdash.scenario.grids import FOUR

INDEX = Scenario(
    spot=5800.0, rate=0.04, dividend=0.013, sigma=0.18, nu=0.25, theta=-0.15, maturity=0.0833, strike=5800.0, alpha=1.5,
    x="strike", y="maturity", x_min=4600.0, x_max=7000.0, flat=True,
)  # fmt: skip
PAPERS = {"light": (255, 255, 255), "dark": (14, 17, 23)}
# On linear light, from Machado, Oliveira and Fernandes (2009), at full severity.
EYES = {
    "usual": np.eye(3),
    "protan": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    "deutan": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
    "tritan": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.303900]],
}
TO_XYZ = np.array([[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]])  # over white's


def on_paper(colour, paper=PAPERS["light"]):
    if colour.startswith("#"):
        return np.array(list(bytes.fromhex(colour[1:])), float)
    *own, opacity = [*map(float, re.findall(r"[\d.]+", colour)), 1.0][:4]
    return opacity * np.array(own) + (1 - opacity) * np.array(paper)


def lab(rgb, eye="usual"):
    x, y, z = np.cbrt(TO_XYZ @ np.clip(np.array(EYES[eye]) @ (rgb / 255) ** 2.2, 0, 1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def is_warm(colour):
    hue, _, saturation = colorsys.rgb_to_hls(*on_paper(colour) / 255)
    return saturation > 0.2 and not 70 < 360 * hue < 300


def colour_of(axis, error, paper=PAPERS["light"]):
    shares, colours = zip(*axis["colorscale"], strict=True)
    share = (np.log10(error) - axis["cmin"]) / (axis["cmax"] - axis["cmin"])
    return np.array(
        [np.interp(share, shares, channel) for channel in np.transpose([on_paper(one, paper) for one in colours])]
    )


@pytest.mark.parametrize("eye", EYES)
@pytest.mark.parametrize("paper", PAPERS.values(), ids=list(PAPERS))
def test_every_right_colour_is_far_from_every_wrong_one_and_the_wrong_ones_darken(paper, eye):
    axis, factors = theme.error_colours(0.01), np.geomspace(1.001, 1e3, 12)
    right, wrong = ([lab(colour_of(axis, 0.01 * factor**power, paper), eye) for factor in factors] for power in (-2, 1))
    assert min(np.linalg.norm(one - other) for one in right for other in wrong) > 25
    assert np.all(np.diff([colour[0] for colour in wrong]) < 0)


@pytest.mark.parametrize(
    "changes", [{}, {"tolerance": 0.3}, {"flat": True}, {"view": "difference"}, {"unit": "volatility"}]
)
def test_the_scale_breaks_at_the_tolerance_whether_or_not_one_was_typed(changes):
    axis = compare.picture(Scenario.of({"resolution": 5, **changes})).figure["layout"]["coloraxis"]
    under, over = (
        colour_of(axis, factor * changes.get("tolerance", 0.1 if "unit" in changes else 0.01))
        for factor in (0.99, 1.01)
    )
    assert under[2] > under[0] + 30 and over[0] > over[2] + 100


def test_no_method_is_warm_and_the_four_differ_for_every_eye():
    assert not any(is_warm(theme.method_colour(key)) for key in METHODS) and is_warm(theme.JUST_OFF)
    for eye in EYES:
        seen = [lab(on_paper(theme.method_colour(key)), eye) for key in FOUR]
        assert min(np.linalg.norm(one - other) for one, other in combinations(seen, 2)) > 12, eye


@pytest.mark.parametrize(
    ("page", "tab"), [(page, tab) for page in ("convergence", "what_if") for tab in tabs(page)], ids=str
)
def test_no_curve_that_names_a_method_or_a_model_is_warm(page, tab):
    view = PAGES[page].picture(Scenario.of({"theta": -0.2, "baseline_sigma": 0.3, **tab}), "sigma")
    curves = [one for one in traces(view) if "line" in one and one["name"] != "off the scale"]
    scale = view.figure["layout"].get("coloraxis", {}).get("colorscale", [])
    assert curves and not any(map(is_warm, [*(one["line"]["color"] for one in curves), *(one for _, one in scale)]))


@pytest.mark.parametrize(
    "scenario",
    [INDEX, Scenario(flat=True), replace(INDEX, x="nu", x_min=None, x_max=None)],
    ids=["index", "wall", "no strikes"],
)
def test_a_map_is_warm_wherever_unseen_points_are_well_off_and_cool_where_none_is_near(scenario):
    rng, maps = (
        np.random.default_rng(3),
        [one for one in traces(compare.picture(scenario), kind="heatmap") if "meta" not in one],
    )
    for key, drawn in zip(FOUR, maps, strict=True):
        rows, columns = drawn["z"].shape
        assert columns >= 160 and rows >= 80
        up, across = rng.uniform(0, rows - 1, 6000), rng.uniform(0, columns - 1, 6000)
        sweep = {
            scenario.x: np.interp(across, np.arange(columns), drawn["x"]),
            scenario.y: np.interp(up, np.arange(rows), drawn["y"]),
        }
        own, exact = (price(*scenario.swept(sweep), method=scenario.pricer(one)).price for one in (key, "reference"))
        errors, shown = np.abs(own - exact), 10.0 ** drawn["z"][np.rint(up).astype(int), np.rint(across).astype(int)]
        assert np.all((shown > 0.01)[(errors > 0.02) & np.isfinite(shown)]), key
        # A region that is off looks solid, but is not made much larger than it is.
        assert np.mean(shown > 0.01) < 1.5 * np.mean(errors > 0.01) + 0.02, key


def test_a_region_that_is_off_has_no_stripes_and_a_spike_between_the_samples_shows():
    frft = [one for one in traces(compare.picture(INDEX), kind="heatmap") if "meta" not in one][1]
    assert np.all(frft["z"][frft["y"] < 0.1] > -2)
    # With a day to go, the cusp's spike is far narrower than the step between these strikes.
    wide = replace(INDEX, x_min=1000.0, x_max=30000.0, y_min=0.002, y_max=0.004, resolution=5, tolerance=1.0)
    cells = traces(compare.picture(wide), "Carr-Madan")[0]["customdata"]
    assert np.abs(cells[..., 2]).max() < 1 < cells[..., 3].max(axis=1).min()


@pytest.mark.parametrize("flat", [False, True])
def test_maturities_over_more_than_a_factor_of_ten_get_a_log_axis_with_their_own_ticks(flat):
    def axis(**ends):
        layout = compare.picture(replace(INDEX, flat=flat, resolution=5, **ends)).figure["layout"]
        return layout["yaxis"] if flat else layout["scene"]["yaxis"]

    assert axis()["type"] == "log" and axis()["ticktext"] == ["1w", "1m", "3m", "1y"]
    np.testing.assert_allclose(10.0 ** np.array(axis()["range"]), [0.02, 2])
    assert axis(y_min=0.2).get("type", "linear") == "linear" and tuple(axis(y_min=0.2)["range"]) == (0.2, 2)
