"""The pages under the models besides Variance Gamma."""

import re
from urllib.parse import parse_qsl

import numpy as np
import pytest
from every_page import from_link
from plotted import nodes, tabs, traces, unpack
from textbook_models import explosion_time, heston_1993_call, line_sum, log_moment_of
from visiting import scenario, text

from vgcore import Heston, Market, price
from vgcore.methods import WITH_A_GRID
from vgcore.models import MODELS
from vgcore.studies.convergence import predicted_slope
from vgdash.pages import PAGES
from vgdash.pages.check.examples import EXAMPLES
from vgdash.pages.compare.extent import drawn_plane
from vgdash.pages.compare.fixing import find_fix
from vgdash.pages.compare.settings import Compare
from vgdash.pages.fit.handover import handed_over
from vgdash.pages.what_if import valuation
from vgdash.pages.what_if.settings import WhatIf
from vgdash.scenario import walls
from vgdash.scenario.changes import changed
from vgdash.scenario.links import to_link
from vgdash.serving.orders import FrameOrder
from vgdash.text import explain, listings
from vgdash.text.notices import worded

OTHERS = list(MODELS)[1:]
SHARED = ("compare", "admissibility", "singularities", "convergence", "what_if", "check")


def opened(**link):
    found, refusals = from_link({name: str(value) for name, value in link.items()})
    assert not refusals
    return found


def textbook(s, **moved):
    model, market, strike, t = s.swept(moved)
    return market.spot * line_sum(log_moment_of(model, t), np.log(strike / market.spot))


@pytest.mark.parametrize("key", OTHERS)
@pytest.mark.usefixtures("rough_search")
def test_every_view_draws_under_each_model_and_speaks_of_no_other(key):
    first = opened(model=key).sliding[0]
    for address in SHARED:
        for tab in tabs(address):
            link = to_link(opened(model=key, resolution=7, legs="1_call_100,-1_put_90_0.5", days_passed=9, **tab))
            is_quick = address in ("admissibility", "singularities") or tab == tabs(address)[0]
            picture = unpack(FrameOrder(address, link, None if is_quick else first).draw())
            words = " ".join([*picture["texts"].values(), picture["caption"]])
            assert picture["caption"].startswith(MODELS[key].label) and "Variance Gamma" not in words, (address, tab)
            assert not re.search(r"\bnan\b|\binf\b", re.sub("<.*?>", "", words)), (address, tab, words)


@pytest.mark.parametrize("key", OTHERS)
def test_random_scenarios_draw_under_each_model(key):
    random, usual = np.random.default_rng(OTHERS.index(key)), opened(model=key)
    for address in SHARED[:5] * 2:
        link = {name: f"{random.uniform(*one.slider):.3g}" for name, one in usual.model_settings.items()}
        link |= {"maturity": random.choice([0.003, 0.3, 5]), "alpha": random.choice([-3, -0.5, 1.5, 20])}
        link |= dict(zip("xy", random.choice(usual.sliding, 2, replace=False), strict=True)) | random.choice(
            tabs(address)
        )
        s = opened(model=key, resolution=5, flat=random.integers(2), **link)
        assert unpack(FrameOrder(address, to_link(s), "strike").draw())["texts"]["sentence"], (address, link)


def test_compare_shows_hestons_prices_over_any_two_of_its_parameters():
    s = opened(model="heston", x="heston_v0", y="heston_kappa", heston_rho=-0.7, resolution=5)
    (surface,) = traces(PAGES["compare"].picture(s, None), "Lewis", "surface")
    (v0, kappa), price_at = (one[3, 1] for one in nodes(surface)), surface["customdata"][3, 1, 0]
    assert s.model.rho == -0.7 and price_at == pytest.approx(textbook(s, heston_v0=v0, heston_kappa=kappa), abs=1e-4)


def test_the_mesh_follows_hestons_ceiling():
    s = opened(model="heston").seen_as(Compare)
    mesh = drawn_plane(s, "carr_madan").mesh
    rho, xi = (one[mesh.beside_wall] for one in np.broadcast_arrays(mesh.x, mesh.y))
    room = Heston(0.0175, 1.5768, 0.0398, xi, rho).alpha_max_at(1) - 3
    assert room.size > 10 and room.min() > 0 and room.max() < 0.05


def test_admissibility_opens_on_hestons_ceiling_coming_down():
    view = PAGES["admissibility"].picture(opened(model="heston", heston_rho=0.3), None)
    (curve,) = traces(view, "α = α<sub>max</sub>")
    assert view.click == ("maturity", "alpha") and (np.diff(curve["y"]) * np.diff(curve["x"]) <= 0).all()
    for t, alpha in zip(curve["x"][::7], curve["y"][::7], strict=True):
        assert explosion_time(alpha + 1, 1.5768, 0.5751, 0.3) == pytest.approx(t, rel=0.02)


@pytest.mark.parametrize(
    ("key", "alpha", "words"),
    [("cgmy", 3, "1 short of the branch point"), ("cgmy", 5, "crosses the branch cut"),
     ("kou", 3, "6 short of the pole"), ("heston", 20, "has passed the pole"), ("merton", 20, "the strip has no end")],
)  # fmt: skip
def test_singularities_says_what_bounds_the_strip(key, alpha, words):
    assert words in PAGES["singularities"].picture(opened(model=key, alpha=alpha), None).sentence


def test_a_sum_that_overflows_does_not_make_alpha_inadmissible():
    sentence = PAGES["admissibility"].picture(opened(model="merton", alpha=50), None).sentence
    assert sentence == "α = 50 is admissible, yet Carr-Madan's sum is not finite"
    line = PAGES["singularities"].picture(opened(model="merton", alpha=50, singularities_tab="line"), None)
    assert line.sentence == "Carr-Madan's bars are too tall to add up"
    valley = PAGES["admissibility"].picture(opened(model="merton", alpha=-50, admissibility_tab="valley"), None)
    assert "gives not finite" not in valley.texts["details"]
    for address, tab in (("compare", "n"), ("convergence", "n"), ("convergence", "strikes")):
        view = PAGES[address].picture(opened(model="merton", alpha=50, convergence_tab=tab, resolution=5), None)
        words = " ".join([view.sentence, *view.texts.values()])
        assert re.search("overflows|can hold", words) and not re.search(r"(cost|at|to|error) \W*not finite", words)


def test_a_tail_that_falls_faster_than_any_power_gains_nothing_while_the_cut_is_fixed():
    s = opened(model="black_scholes")
    assert [predicted_slope(*s.case, s.pricer("frft"), hold) for hold in ("eta", "cut")] == [-np.inf, 0]


def test_a_model_with_no_price_says_which_slider_to_move():
    assert "Move η₊ above 1." in explain.no_price(opened(model="kou", kou_up_rate=0.5))
    assert "θ below 0.373" in explain.no_price(opened(model="nig", nig_theta=1))  # 1/(2ν) − σ²/2


def test_what_another_model_lacks_is_refused_in_a_link_and_dropped_on_a_switch():
    outcome = from_link({"model": "heston", "x": "sigma", "panel_2": "gamma_mixture", "risk_reversal": "-3"})
    assert (outcome.scenario.x, outcome.scenario.panel_2) == ("heston_rho", "frft")
    assert all("Heston" in notice for notice in worded(outcome)) and len(outcome.refusals) == 3
    before = opened(x="sigma", x_min=0.1, y="strike", panel_2="monte_carlo", sigma=0.4)
    after = changed(before, {"model": "kou"}).scenario
    assert (after.x, after.x_min, after.y, after.panel_2) == ("kou_up_rate", None, "strike", "frft")
    assert from_link(dict(parse_qsl(to_link(after)))) == (after, [])
    assert changed(after, {"model": "variance_gamma"}).scenario.model.sigma == 0.4
    assert handed_over(after, {"sigma": 0.1, "nu": 0.2, "theta": 0.0, "spot": 100.0}).scenario.model.nu == 0.2


def test_the_menu_picks_a_model_and_shows_its_source(open_page):
    app = open_page("admissibility")
    app.selectbox(key="control_model").select("heston").run()
    assert not app.exception and scenario(app).model == Heston(*Heston.example)
    assert "Fang and Oosterlee (2008)" in app.sidebar.caption[0].value
    assert not any("skew" in option for option in app.selectbox(key="control_map_x").options)


@pytest.mark.parametrize("key", OTHERS)
def test_the_listings_print_each_methods_own_number(key, capsys):
    s = opened(model=key, rate=0.03, dividend=0.01, alpha=1.5, maturity=0.4, cos_n=24, cos_width=4, frft_n=32)
    for method in WITH_A_GRID:
        exec(listings.listing(s, method), {})
        assert float(capsys.readouterr().out) == pytest.approx(price(*s.case, method=s.pricer(method)).price, abs=1e-6)
    exec(listings.snippet(s), {})
    assert capsys.readouterr().out.count("OK") == 5


def test_fix_it_cures_the_whole_picture_under_heston():
    s = opened(model="heston", resolution=9).seen_as(Compare)
    fix = find_fix(s, "panel_1")
    method = fix.after.with_settings("carr_madan", fix.after.own_settings("panel_1")).pricer("carr_madan")
    rho, xi = np.random.default_rng(0).uniform((-0.9, 0.1), (0.9, 2), (200, 2)).T
    case = Heston(0.0175, 1.5768, 0.0398, xi, rho), Market(100), 90, 1
    assert np.abs(price(*case, method=method).price - price(*case).price).max() <= 0.01


def test_what_if_splits_a_change_by_the_roles_of_hestons_parameters():
    s = opened(model="heston", heston_rho=-0.2, heston_v0=0.03, baseline_heston_rho=-0.7, baseline_heston_v0=0.02)
    split, start = valuation.split(s.seen_as(WhatIf)), {"heston_rho": -0.7, "heston_v0": 0.02}
    assert split.before == pytest.approx(textbook(s, **start)) and split.after == pytest.approx(textbook(s))
    assert split.parts["skew"].alone == pytest.approx(textbook(s, heston_v0=0.02) - textbook(s, **start))


def test_choose_advises_under_heston(open_page):
    app = open_page("choose", model="heston", current="carr_madan", alpha=1.5, leeway=0.05)
    assert "v₀, κ, v̄, ξ and ρ each move" in text(app)


def test_check_names_the_jump_in_a_pasted_heston_pricer(open_page):
    example = EXAMPLES["Heston at ten years, far too high"]
    strike, pasted = map(float, example["prices"].splitlines()[5].split(","))
    assert pasted == pytest.approx(heston_1993_call(100, strike, 10, 0.05, 0.02, *Heston.example), abs=5.01e-5)
    app = open_page("check", **example)
    assert "formula of 1993" in text(app) and any("Jump in the logarithm" in one.label for one in app.button)


def test_the_two_lessons_have_their_numbers():
    def sentence(lesson, **link):
        return PAGES["lessons"].picture(opened(lesson=lesson, **link), None).sentence

    assert "**4.619181** for the exact **7.546792**" in sentence("falling_ceiling")
    assert "**5.562125** for the exact **5.562177**" in sentence("falling_ceiling", lesson_value=1)
    assert "**44.04919** for the exact **22.31895**" in sentence("branch_jump")
    assert "right" in sentence("branch_jump", lesson_value=2) and "right" in sentence("branch_jump", cured=1)
    (taken,) = traces(PAGES["lessons"].picture(opened(lesson="branch_jump"), None), "what the logarithm takes")
    p = 0.5 + 1j * taken["x"]
    beta = 1.5768 + 0.5711 * 0.5751 * p
    d = np.sqrt(beta**2 - 0.5751**2 * p * (p - 1))
    g = (beta + d) / (beta - d)
    np.testing.assert_allclose(2 * np.pi * taken["y"], np.angle((1 - g * np.exp(10 * d)) / (1 - g)), atol=1e-9)


def test_the_axes_swap_and_stay_under_another_model_too():
    s = changed(opened(model="heston").seen_as(Compare), {"y": "heston_rho"}).scenario
    assert (s.x, s.y) == ("heston_xi", "heston_rho") and changed(s, {"y": "strike"}).scenario.x == "heston_xi"
    s = changed(opened(model="heston", x="strike").seen_as(Compare), {"x": "heston_xi"}).scenario
    assert (s.x, s.y) == ("heston_xi", "strike")


def test_a_line_between_the_poles_meets_no_limit_under_another_model():
    s = opened(model="kou", alpha=-0.5, x_min=0.2, resolution=5, panels=1)
    assert "α<sub>min</sub>" not in PAGES["compare"].picture(s, None).cards[0]
    assert np.isnan(walls.critical_value(s, "kou_up_rate"))
    alpha, _ = walls.border(s, {"alpha": (-8, -0.01), "kou_up_rate": (0.2, 10)})
    assert alpha.size and alpha == pytest.approx(-6)  # p₋ − 1


def test_what_a_model_lacks_is_refused_in_the_same_order_every_time():
    lacking = {"x": "nu", "y": "theta", "map_x": "sigma", "panel_2": "closed_form", "panel_1": "gamma_mixture"}
    _, refusals = from_link({"model": "heston", **lacking})
    assert [refusal.name for refusal in refusals] == sorted(lacking)
