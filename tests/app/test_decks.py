"""Each title of the decks that ship is true of its slide, by a route other than the slide's own sentence."""

import json
from dataclasses import replace
from itertools import product
from urllib.parse import parse_qsl

import numpy as np
import pytest
from every_page import from_link
from oracles import ROOT
from plotted import closed_form_alpha_max, traces

from vgcore import GammaMixture, greeks, price
from vgdash.drawing import compute
from vgdash.pages import PAGES
from vgdash.pages.choose import search as choice
from vgdash.pages.compare.panels import panel_at
from vgdash.pages.compare.settings import Compare
from vgdash.pages.lessons import picture as lessons
from vgdash.pages.practice.puzzles import puzzle
from vgdash.paths import BROWSER
from vgdash.scenario.grids import FOUR

DECKS = [BROWSER / "deck/meeting.json", BROWSER / "deck/lecture.json"]
SLIDES = [slide for path in DECKS for slide in json.loads(path.read_text("utf-8"))["slides"]]


def error(s, key, **sweep):
    return np.abs(compute.prices(s, key, sweep) - price(*s.swept(sweep), method=GammaMixture()).price)


def over_the_map(s, place):
    """A panel's errors at random places and along the shortest maturities, and those places."""
    rng, panel = np.random.default_rng(0), panel_at(s.seen_as(Compare), place)
    strike = np.r_[rng.uniform(*s.x_range, 200), np.tile(np.linspace(5990, 6030, 41), 2)]
    maturity = np.r_[
        np.exp(rng.uniform(*np.log(s.y_range), 200)), np.repeat([s.y_range[0], 7 * s.y_range[0]], 41).clip(*s.y_range)
    ]
    return error(panel.scenario, panel.key, strike=strike, maturity=maturity), strike, maturity


def is_right(place):
    return lambda s, _: over_the_map(s, place)[0].max() < 0.05


def is_right_within_the_leeway(s, _):
    corners = product(*([value - room, value + room] for value, room in ((0.12, 0.012), (0.2, 0.02), (-0.14, 0.014))))
    models = (s.with_values(dict(zip(("sigma", "nu", "theta"), corner, strict=True))) for corner in corners)
    return all(over_the_map(one, "panel_2")[0].max() < 0.05 for one in models)


def worst_is_about_3_and_short(s, _):
    errors, _, maturity = over_the_map(s, "panel_1")
    return 2.5 < errors.max() < 3.5 and maturity[errors.argmax()] < 1 / 12


def eta_has_to_grow(s, _):
    larger = s.with_values({"alpha": 15.0, "carr_madan_eta": 3.0})
    return error(s, "carr_madan", alpha=np.linspace(1.2, 24, 90)).min() > 0.05 > error(larger, "carr_madan")


def nodes_needed(s, key):
    return min(n for n in 2 ** np.arange(17) if n > 8 and error(s.using(s.pricer(key).with_settings(n=n)), key) < 0.05)


def drawn(view, name):
    return traces(view, name)[-1]["customdata"][:, 0]


def fails_by(cause):
    def check(s, view):
        _, _, own, key = lessons.opened(s)
        return error(own, key) > 0.01 and compute.finding(own, key).cause == cause

    return check


def is_the_choice(s, view):
    """The winner has the settings of the next slide, whose errors are measured there."""
    proposed = panel_at(from_link(dict(parse_qsl(SLIDES[6]["link"]))).scenario.seen_as(Compare), "panel_2").pricer
    best = choice.ranking(choice.Request.of(s)).best
    return (
        best.method == proposed
        and round(best.error, 2) == 0.03
        and "from 3.4 to 0.03" in view.sentence
        and round(best.work / s.pricer("carr_madan").work(160)) == 8
    )


def peak_comes_last(s, view):
    later = PAGES["start"].picture(replace(s, step_value=20.0), None)
    true = traces(later, "the true density")[0]
    gap = np.abs(drawn(later, "the waves so far") - true["y"])
    return abs(true["x"][gap.argmax()] - true["x"][true["y"].argmax()]) < 0.05


def product_of_three(s, view):
    at_zero = [drawn(view, f"the {name}")[0] for name in ("model", "payoff", "strike")]
    return drawn(view, "their product")[0] == pytest.approx(np.prod(at_zero))


def bad_greek(s, view):
    gamma = greeks(*view.scenario.case).gamma
    return error(view.scenario, "frft") < 0.01 and abs(traces(view, "this case")[0]["y"][0] / gamma - 1) > 1


def one_share(s, view):
    exact = price(*view.scenario.case, method=GammaMixture()).price
    return drawn(view, "this line")[0] + view.scenario.spot == pytest.approx(exact, abs=1e-3)


def fat_tails(_, view):
    normal, own = [trace["customdata"][[0, -1], 0] for trace in traces(view) if trace["mode"] == "lines"][:2]
    return np.all(own > 3 * normal)


CLAIMS = {
    "From six months on, what we use now is right": is_right("panel_1"),
    "Inside a month, it is off by up to 3": worst_is_about_3_and_short,
    "The cause: a week's returns have a needle of a peak": lambda s, _: s.maturity / s.nu < 0.5,
    "No α cures it on our grid: η has to grow too": eta_has_to_grow,
    "More nodes cure every method, but some need many more": lambda s, _: (
        nodes_needed(s, "lewis") >= 4 * nodes_needed(s, "cos") and all(nodes_needed(s, key) for key in FOUR)
    ),
    "The worst error falls from 3.4 to 0.03, for eight times the work": is_the_choice,
    "Now beside proposed: nothing is left warm": is_right("panel_2"),
    "From three months to a year, 64 nodes will do": is_right_within_the_leeway,
    "An uneven clock makes fat tails": fat_tails,
    "A density is a sum of waves, and the peak comes last": peak_comes_last,
    "A call price dies out only if we damp it": lambda _, view: (
        drawn(view, "the damped call")[0] < 1 < 99 < drawn(view, "the call")[0]
    ),
    "Damp too hard, and the other end comes up": lambda _, view: np.diff(drawn(view, "the damped call")[-9:]).min() > 0,
    "The formula is a product of three factors": product_of_three,
    "Past the ceiling, the integral itself is wrong": fails_by("contour"),
    "Carr-Madan and FRFT hit the same wall, and Lewis does not": lambda s, _: (
        s.alpha > closed_form_alpha_max(s) and error(s, "lewis") < 1e-6 < 1 < min(error(s, key) for key in FOUR[:2])
    ),
    "Just below the ceiling, the nodes miss a narrow peak": fails_by("discretisation"),
    "A tiny α lets copies of the price leak in": fails_by("discretisation"),
    "A huge α drowns the price in rounding": fails_by("rounding"),
    "At short maturities the sum stops too soon": fails_by("truncation"),
    "A finer step spreads the FFT's strikes apart": fails_by("interpolation"),
    "Lewis crosses a pole, and adds one share back": one_share,
    "A good price can hide a bad Greek": bad_greek,
    "Under Heston the ceiling falls with the maturity": lambda _, view: (
        np.diff(drawn(view, "α<sub>max</sub>")).max() < 0
    ),
    "Heston's own formula jumps at long maturities": lambda _, view: (
        np.diff(drawn(view, "what the logarithm takes")).min() < -0.9
    ),
    "Your turn: what is wrong with this pricer?": lambda s, _: puzzle(s.puzzle).pricer.slip in SLIDES[-1]["notes"],
}


@pytest.mark.parametrize("slide", SLIDES, ids=lambda slide: slide["title"][:30])
def test_a_title_is_true_of_its_slide(slide):
    scenario, refusals = from_link(dict(parse_qsl(slide["link"])))
    assert refusals == [] and len(slide["notes"]) > 100
    assert CLAIMS[slide["title"]](scenario, PAGES[slide["page"]].picture(scenario, None))


def test_the_links_of_a_saved_deck_of_version_1_open_whole():
    for slide in json.loads((ROOT / "tests/data/deck-1.json").read_text("utf-8"))["slides"]:
        assert from_link(dict(parse_qsl(slide["link"]))).refusals == [] and PAGES[slide["page"]].picture
