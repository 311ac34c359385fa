from urllib.parse import parse_qsl, urlencode

import numpy as np
import pytest
from every_page import Scenario, from_link
from oracles import ROOT

from vgcore.wording import brief
from vgdash.drawing import compute
from vgdash.scenario.changes import changed
from vgdash.scenario.kinds import Choice, to_text
from vgdash.scenario.links import to_link
from vgdash.scenario.shared import SETTINGS
from vgdash.text.listings import snippet
from vgdash.text.notices import worded
from vgdash.text.wording import table


def restore(link):
    outcome = from_link(dict(parse_qsl(link)))
    return outcome.scenario, worded(outcome)


def test_a_link_restores_every_setting_to_the_last_digit():
    rng = np.random.default_rng(0)
    for _ in range(30):
        values = {
            name: str(rng.choice(list(field.options))) for name, field in SETTINGS.items() if isinstance(field, Choice)
        }
        values |= {
            name: rng.uniform(0.1, 0.9)
            for name in ("sigma", "nu", "theta", "lewis_spacing", "baseline_nu", "lesson_value", "step_value")
        }
        original = changed(Scenario(), {**values, "spot": 1.08, "frft_n": 777, "present": True, "drift": False})[0]
        assert restore(to_link(original)) == (original, [])


def test_released_links_still_open_whole():
    """links.txt holds a link for every released parameter and option. Add to it, and never change a line."""
    seen = set()
    for link in (ROOT / "tests/data/links.txt").read_text().split():
        scenario, notices = restore(link)
        assert notices == []
        assert [(name, to_text(scenario.value(name))) for name, _ in parse_qsl(link)] == parse_qsl(link)
        seen |= set(dict(parse_qsl(link)))
    assert seen == set(SETTINGS)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("sigma", "-1"), ("sigma", "nan"), ("nu", "inf"), ("theta", "1e999"), ("alpha", "0,5"), ("maturity", "0"),
        ("strike", "1e7"), ("spot", "0"), ("kind", "straddle"), ("carr_madan_n", "99999999"), ("frft_n", "10.5"),
        ("resolution", "102"), ("present", "maybe"), ("x_min", "5"), ("y_min", "-1"), ("lewis_mu", "1"),
    ],
)  # fmt: skip
def test_a_bad_value_falls_back_and_is_named(name, value):
    scenario, (notice,) = restore(urlencode({name: value, "rate": "0.02"}))
    assert scenario == Scenario(rate=0.02)
    assert name in notice and f"`{value}`" in notice


def test_a_links_text_stays_text():
    (notice,) = worded(from_link({"sigma": "`\n\n![x](http://example.com/x.png)` " + "a" * 5000}))
    assert notice.count("`") == 2 and "\n" not in notice and len(notice) < 200
    assert "<script>" not in table(["<script>"], [["<script>"]])


def test_the_strike_follows_a_spot_of_another_scale_only():
    assert restore("spot=6700")[0].strike == 6030
    assert changed(Scenario(), {"spot": 105})[0].strike == 90
    assert changed(Scenario(), {"spot": 1.08})[0].strike == 0.972


def test_equal_axes_are_refused_or_swapped():
    assert (restore("x=nu")[0].y, restore("x=nu")[1]) == ("theta", [])
    scenario, notices = restore("x=sigma&y=sigma")
    assert scenario.x != scenario.y and len(notices) == 1


@pytest.mark.parametrize("link", ["", "kind=put&rate=0.03&spot=6700&panel_2=closed_form&lewis_spacing=0.01&lewis_n=64"])
def test_the_code_shown_reproduces_the_prices(link, capsys):
    scenario = restore(link)[0]
    exec(snippet(scenario), {})
    printed = [float(line.split()[1]) for line in capsys.readouterr().out.splitlines()]
    shown = [compute.finding(scenario, key) for key in scenario.panel_keys]
    assert printed == pytest.approx([shown[0].exact, *(found.price for found in shown)], rel=1e-13)


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0"), (-38.657, "−38.7"), (2.17e-7, "2.2e−7"), (140000, "1.4e5"), (np.inf, "not finite")]
)
def test_brief_numbers(value, text):
    assert brief(value) == text


def test_an_axis_widens_to_a_value_just_under_a_power_of_ten():
    assert Scenario(nu=9.999999999999999e-05).view_range("nu") == (1e-4, 1)
