"""The numbers that are plotted."""

import re
from dataclasses import replace
from itertools import permutations
from urllib.parse import parse_qsl

import numpy as np
import pytest
from every_page import BLOW_UP, MILD, Scenario, from_link
from oracles import integrand, moment
from plotted import at, closed_form_alpha_max, traces

from vgcore import FRFT, GammaMixture, price
from vgcore.studies.claims import CLAIMS
from vgcore.studies.convergence import absolute_error, predicted_slope, resize
from vgdash.drawing import compute
from vgdash.pages.admissibility import picture as admissibility
from vgdash.pages.convergence import picture as convergence
from vgdash.pages.paper import picture as paper
from vgdash.pages.singularities import picture as singularities
from vgdash.pages.what_if import change, greeks
from vgdash.pages.what_if import smile as what_if
from vgdash.scenario.links import to_link


@pytest.mark.parametrize(("x", "y"), list(permutations(("sigma", "nu", "theta", "alpha"), 2)))
def test_the_map_agrees_with_the_closed_form(x, y):
    scenario = Scenario(map_x=x, map_y=y, sigma=0.8, nu=0.9, theta=0.4)
    view = admissibility.region_map(scenario)
    (regions,) = traces(view, kind="heatmap")
    grid = at(scenario, **{x: regions["x"], y: regions["y"][:, None]})
    limit, alpha = np.broadcast_arrays(closed_form_alpha_max(grid), grid.alpha)
    clear = (np.abs(limit) > 1e-9) & (np.abs(limit - alpha) > 1e-9)
    np.testing.assert_array_equal(regions["z"][clear], np.where(limit <= 0, 2, alpha >= limit)[clear])
    (edge,) = traces(view, "1/ν = θ + σ²/2")
    on = at(scenario, **{x: edge["x"], y: edge["y"]})
    assert edge["x"].size >= 20
    np.testing.assert_allclose(1 / on.nu - on.theta - on.sigma**2 / 2, 0, atol=1e-12)


def test_the_valley_and_the_band_inside_the_admissible_region():
    scenario = replace(BLOW_UP, theta=-1.6)
    scan = admissibility.alpha_scan(scenario)
    # On the pole's side the error is S·e^(−απ/η)/3.
    assert scan.usable[0] == pytest.approx(0.25 / np.pi * np.log(100 / 0.03), abs=0.02)
    assert scan.usable[0] < scan.best < scan.usable[1] < 3 < 3.161
    assert traces(admissibility.valley(scenario), "your α")[0]["y"][0] == pytest.approx(31.907, abs=1e-3)
    assert "region shown, it is off" in admissibility.region_map(replace(scenario, map_error=True)).texts["details"]
    assert "= 0.8 &lt; 1" in admissibility.inequality(scenario)
    surface = traces(admissibility.alpha_max_surface(scenario), "ceiling on α")[0]
    assert surface["customdata"][3, 5, 0] == pytest.approx(
        closed_form_alpha_max(replace(scenario, theta=surface["x"][5], nu=surface["y"][3]))
    )


@pytest.mark.parametrize("part", ["modulus", "real", "imaginary"])
def test_the_denominator_and_its_zeros(part):
    view = singularities.denominators(Scenario(sigma=1.0, nu=0.1, maturity=0.75, part=part))
    pin, curve, _ = traces(view, "zeros")
    assert (pin["x"][0], pin["y"][0]) == pytest.approx((0, 0.5))
    for sigma, theta in zip(curve["x"], curve["y"], strict=True):
        assert np.roots([-0.05 * sigma**2, -0.1 * theta, 1]).max() == pytest.approx(4)
    surface = traces(view, kind="surface")[0]
    v, theta = surface["x"][7], surface["y"][40]
    u = v - 4j
    printed = (12 - v * v + 7j * v) * (1 - 0.1j * theta * u + 0.05 * u * u) ** 7.5
    expected = {"modulus": np.log10(abs(printed)), "real": printed.real, "imaginary": printed.imag}[part]
    assert surface["customdata"][40, 7, 0] == pytest.approx(expected)


def test_the_complex_plane():
    view = singularities.complex_plane(BLOW_UP)
    points = [trace["x"][0] for trace in traces(view, "branch points and cuts") if trace["mode"] == "markers"]
    assert points == pytest.approx(sorted(np.roots([-0.25, 0.5, 1])))
    assert [
        trace["x"][0] for name in ("Carr-Madan", "Lewis", "Black-Scholes-wise") for trace in traces(view, name)
    ] == [4, 0.5, 0, 1]
    (heat,) = traces(view, kind="heatmap")
    value = integrand(1, 0.5, -1, 1, np.log(0.9), heat["x"][30] + 1j * heat["y"][70])
    assert heat["z"][70, 30] == pytest.approx(np.log10(abs(value)), abs=1e-5)
    assert "crosses the branch cut" in view.sentence


@pytest.mark.parametrize(("key", "slope"), [("carr_madan", -3.2), ("lewis", -3.2), ("black_scholes_wise", -2.2)])
def test_the_tail_has_its_slope(key, slope):
    view = singularities.along_the_line(Scenario(theta=-0.2, maturity=0.3, method=key))
    tail = next(trace for trace in traces(view, kind="scatter") if trace["xaxis"] == "x2")
    assert np.polyfit(np.log(tail["x"][-30:]), np.log(tail["y"][-30:]), 1)[0] == pytest.approx(slope, abs=0.02)
    assert traces(view, f"slope {slope}".replace("-", "−"))


def test_nodes_lie_on_the_integrand():
    view = singularities.along_the_line(replace(BLOW_UP, theta=-1.6))
    nodes, (bars,) = traces(view, "nodes")[0], traces(view, "the sum, with Simpson's weights")
    expected = 100 / np.pi * integrand(1, 0.5, -1.6, 1, np.log(0.9), 4 + 0.25j * np.arange(nodes["x"].size)).real
    np.testing.assert_allclose(nodes["y"], expected)
    np.testing.assert_allclose(bars["y"][4:13:3], expected[1:4] * [4 / 3, 2 / 3, 4 / 3])


@pytest.mark.parametrize(("hold", "slope"), [("eta", -1.8), ("neither", -0.9)])
@pytest.mark.parametrize("name", ["Lewis", "Black-Scholes-wise"])
def test_plotted_slopes_at_the_cusp(name, hold, slope):
    # With ω = 0 the cusp is at the forward.
    view = convergence.against_n(Scenario(sigma=0.5, nu=0.5, theta=-0.125, maturity=0.2, strike=100.0, hold=hold))
    errors = traces(view, name)[0]
    assert np.polyfit(np.log(errors["x"][7:]), np.log(errors["y"][7:]), 1)[0] == pytest.approx(slope, abs=0.05)
    assert traces(view, f"{name}: slope {slope}".replace(" -", " −"))


@pytest.mark.parametrize(
    ("key", "nu", "slope"),
    [
        ("carr_madan", 0.5, -2.8),
        ("frft", 0.5, -2.8),
        ("lewis", 0.5, -2.8),
        ("black_scholes_wise", 0.5, -1.8),
        ("lewis", 0.02, -6),
    ],
)
def test_fitted_slopes_away_from_the_cusp(key, nu, slope):
    scenario = Scenario(sigma=0.5, nu=nu, theta=-0.4, maturity=0.2, strike=75.0).using(FRFT(spacing=1e-5))
    method = scenario.pricer(key)
    # The error oscillates with n, so it takes many n to see its trend. A slow tail takes longer to set in.
    sizes = np.geomspace(512, 4096, 150).round() * (4 if nu == 0.5 else 1)
    errors = absolute_error(*scenario.case, resize(method, sizes))
    assert np.polyfit(np.log(sizes), np.log(errors), 1)[0] == pytest.approx(slope, abs=0.3)
    assert predicted_slope(*scenario.case, method) == pytest.approx(slope)


def test_error_against_eta_is_the_aliasing():
    simpson, trapezoid = traces(convergence.against_eta(MILD), "Lewis")
    eta = simpson["x"][6:9]
    np.testing.assert_allclose(simpson["y"][6:9], 190 / 3 * np.exp(-np.pi / (2 * eta)), rtol=0.1)
    np.testing.assert_allclose(trapezoid["y"][6:9], 190 * np.exp(-np.pi / eta), rtol=0.1)


def test_converging_neatly_to_the_wrong_number():
    own, true = (convergence.across_strikes(replace(BLOW_UP, against_exact=exact)) for exact in (False, True))
    assert traces(own, "n = 4096")[0]["y"].max() < -8
    assert traces(true, "n = 4096")[0]["y"].min() > 1
    assert "wrong number" in own.sentence
    assert "wrong number" not in convergence.across_strikes(MILD).sentence
    parts = convergence.four_parts(BLOW_UP)
    np.testing.assert_allclose(traces(parts, "contour")[0]["y"], 38.657, atol=1e-3)
    assert "mainly contour" in parts.sentence
    assert len(traces(convergence.against_time(MILD), kind="scatter")) >= 11


@pytest.mark.parametrize("figure", paper.FIGURES.values(), ids=list(paper.FIGURES))
def test_every_figure_of_the_paper_draws_a_valid_scenario(figure):
    assert traces(figure.draw(figure.scenario, compute.quietly))
    assert from_link(dict(parse_qsl(to_link(figure.scenario)))) == (figure.scenario, [])


@pytest.mark.parametrize("number", ["1", "2", "3", "4", "5", "6", "9", "10", "11"])
def test_a_surface_of_the_paper_is_headed_by_a_verdict_on_its_own_method(number):
    view = paper.picture(Scenario(figure=number))
    (surface,) = traces(view, kind="surface")
    errors = np.abs(surface["customdata"][..., 2])[np.isfinite(surface["customdata"][..., 1])]
    assert view.sentence.startswith(f"{surface['meta']['series']} is {'right' if errors.max() <= 0.01 else 'off'}")


def test_a_tolerance_moves_the_line_on_admissibility_and_convergence():
    loose = replace(BLOW_UP, theta=-1.6, tolerance=0.5)
    assert admissibility.alpha_scan(loose).usable[0] == pytest.approx(0.25 / np.pi * np.log(100 / 1.5), abs=0.02)
    for view in (admissibility.valley(loose), convergence.against_n(loose), convergence.against_eta(loose)):
        rules = [shape for shape in view.figure["layout"]["shapes"] if shape["xref"].endswith("domain")]
        assert rules and {shape["y0"] for shape in rules} == {0.5}
    assert "still off" in convergence.against_n(Scenario()).sentence
    assert "still off" not in convergence.against_n(Scenario(tolerance=0.5)).sentence


@pytest.fixture(scope="module")
def verdicts():
    return [measure() for measure in CLAIMS.values()]


def test_verdicts_write_numbers_as_the_other_pages_do(verdicts):
    assert [text for text, _ in verdicts if re.search(r"\de[+-]|-\d", text)] == []
    assert re.search(r"is \d\.\de−\d,", verdicts[6].measured)


def test_verdicts_that_do_not_depend_on_the_machine(verdicts):
    assert all(verdicts[index].holds for index in (0, 1, 4, 6, 14))
    assert not any(verdicts[index].holds for index in (2, 3, 5, 7, 8, 9, 13, 16))


def test_what_if_shows_both_scenarios_with_the_right_numbers():
    scenario = Scenario(theta=-0.2, nu=0.1, rate=0.05, baseline_nu=1e-7)
    view = what_if.overview(scenario)
    _, smile, _ = traces(view, "baseline")
    np.testing.assert_allclose(smile["y"], 25, atol=1e-3)
    density = traces(view, "scenario")[2]
    step = density["x"][1] - density["x"][0]
    assert step * density["y"] @ np.exp(density["x"]) == pytest.approx(np.exp(0.05), abs=1e-4)
    second = np.exp(0.1) * moment(0.25, 0.1, -0.2, 1, 2).real
    assert step * density["y"] @ np.exp(2 * density["x"]) == pytest.approx(second, abs=1e-3)
    surface = what_if.volatility_surface(scenario)
    np.testing.assert_allclose(traces(surface, "baseline")[0]["customdata"][5:], 25, atol=1e-2)


@pytest.mark.parametrize("against", ["spot", "strike"])
def test_the_curves_of_the_greeks_are_the_slopes_of_another_methods_prices(against):
    scenario = Scenario(theta=-0.2, nu=0.2, rate=0.03, kind="put", baseline_sigma=0.4, greeks_against=against)
    view = greeks.curves(scenario)
    for name, one in (("scenario", scenario), ("baseline", scenario.baseline)):
        lines = [trace for trace in traces(view, name) if trace["mode"] == "lines"]
        curves, x = dict(zip(view.figure["layout"]["meta"]["titles"], lines, strict=True)), lines[0]["x"]

        def bumped(bump, step, one=one, x=x):
            numbers = {**one.numbers, against: x}
            return price(*one.swept({**numbers, bump: numbers[bump] + step}), kind="put", method=GammaMixture()).price

        slopes = {"Delta": "spot", "Rho": "rate", "Vega (σ)": "sigma", "Slope in ν": "nu", "Slope in θ": "theta"}
        for title, bump in slopes.items():
            np.testing.assert_allclose(curves[title]["y"], (bumped(bump, 1e-5) - bumped(bump, -1e-5)) / 2e-5, atol=1e-5)
        bend = (bumped("spot", 0.01) - 2 * bumped("spot", 0) + bumped("spot", -0.01)) / 1e-4
        np.testing.assert_allclose(curves["Gamma"]["y"], bend, atol=1e-6)
        decay = (bumped("maturity", -1e-5) - bumped("maturity", 1e-5)) / 2e-5
        np.testing.assert_allclose(curves["Time decay"]["y"], decay, atol=1e-5)


def test_the_map_of_value_is_measured_from_the_baseline():
    scenario = Scenario(theta=-0.2, baseline_sigma=0.3, baseline_spot=105.0)
    (heat,) = traces(change.over_two_shocks(scenario), kind="heatmap")
    cells = scenario.swept({"spot": heat["x"], "sigma": heat["y"][:, None]})
    now, before = (price(*case, method=GammaMixture()).price for case in (cells, scenario.baseline.case))
    np.testing.assert_allclose(heat["z"], now - before, atol=1e-5)


def test_a_puts_relative_gap_is_relative_to_the_put():
    scenario = replace(MILD, kind="put", against_exact=True)
    lewis = traces(convergence.across_strikes(scenario), "Lewis")[0]
    case = scenario.swept({"strike": lewis["x"]})
    own, exact = (price(*case, kind="put", method=one).price for one in (scenario.pricer("lewis"), GammaMixture()))
    np.testing.assert_allclose(lewis["y"], np.abs(own / exact - 1), rtol=0.01, atol=1e-11)
