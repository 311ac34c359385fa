import numpy as np
import oracles
import pytest
from every_page import Scenario
from plotted import closed_form_alpha_max, traces

from vgcore import BlackScholes, CarrMadan, GammaMixture, Market, VarianceGamma, price
from vgcore.studies.admissibility import rules_of_thumb
from vgcore.wording import brief
from vgdash.pages.admissibility.picture import valley

EXTREMES = [
    {"sigma": 1.0, "nu": 0.5, "theta": -1.52},
    {"sigma": 1.0, "nu": 0.5, "theta": 1.4999},
    {"sigma": 0.001, "theta": -20.0},
    {"nu": 1e-7, "maturity": 1e-4, "strike": 200.0},
    {"sigma": 5.0, "nu": 0.001, "maturity": 30.0},
    {"strike": 1e-8, "alpha": 0.001, "kind": "put"},
]


def seeded(seed):
    rng = np.random.default_rng(seed)
    ranges = {"sigma": (0.1, 0.6), "nu": (0.05, 1), "theta": (-0.6, 0.4), "maturity": (0.05, 2), "strike": (60, 150)}
    return Scenario(rate=0.05, dividend=0.02, **{name: rng.uniform(*bounds) for name, bounds in ranges.items()})


def rules(scenario):
    return rules_of_thumb(*scenario.case, method=scenario.pricer("carr_madan"))


def integrand(s, p):
    m = np.log(s.strike / s.spot) - (s.rate - s.dividend) * s.maturity
    return oracles.integrand(s.sigma, s.nu, s.theta, s.maturity, m, p).real


@pytest.mark.parametrize("seed", range(20))
def test_each_rule_gives_its_alpha(seed):
    scenario = seeded(seed)
    found, ceiling = rules(scenario), closed_form_alpha_max(scenario)
    tried, step = np.linspace(0, ceiling, 100_001, retstep=True)
    least = tried[1 + np.argmin(integrand(scenario, tried[1:-1] + 1))]
    assert found["lord_kahl"].alpha == pytest.approx(least, abs=step)
    assert [found[key].alpha for key in ("1.5", "0.75", "half")] == pytest.approx([1.5, 0.75, ceiling / 2])


@pytest.mark.parametrize("seed", range(8))
def test_the_errors_are_those_of_a_plain_sum_against_the_gamma_mixture(seed):
    # With the strike at the forward, which is on the lattice, nothing is interpolated.
    scenario = seeded(seed).with_values({"strike": 100.0, "dividend": 0.05, "carr_madan_n": 256})
    exact = price(*scenario.case, method=GammaMixture()).price
    weights = 0.25 / 3 * np.r_[1, np.resize([4, 2], 255)]
    for alpha, error in rules(scenario).values():
        total = weights @ integrand(scenario, alpha + 1 + 0.25j * np.arange(256)) / np.pi
        assert error == pytest.approx(abs(100 * np.exp(-0.05 * scenario.maturity) * total - exact), rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("scenario", [Scenario(), seeded(0), *map(Scenario.of, EXTREMES)], ids=repr)
def test_the_valley_always_has_the_same_traces_with_every_rule_in_view(scenario):
    view, found = valley(scenario), rules(scenario)
    drawn, layout = [one for one in traces(view) if one["name"] != "usable"], view.figure["layout"]
    symbols = ["diamond", "circle", "square", "triangle-down", "hexagram", "cross", "star", "circle"]
    assert [trace["marker"]["symbol"] for trace in drawn] == symbols
    assert 0 < found["lord_kahl"].alpha < scenario.alpha_max
    for trace, (alpha, error) in zip(drawn[2:6], found.values(), strict=True):
        assert f"= {brief(alpha)}" in trace["name"] and f"error {brief(error)}" in trace["hovertemplate"]
        assert "α_max" not in trace["name"]
        np.testing.assert_array_equal(trace["customdata"], [[error, alpha]])
        (x,), (y,) = trace["x"], trace["y"]
        assert 0 < x <= layout["xaxis"]["range"][1]
        assert layout["yaxis"]["range"][0] < np.log10(y) < layout["yaxis"]["range"][1]
        assert (
            (x, y) == (alpha, max(error, 1e-16 * scenario.spot)) or "off the scale" in trace["name"] or np.isnan(error)
        )


def test_errors_above_the_scale_are_marked_and_keep_their_values():
    view = valley(Scenario.of(EXTREMES[0]))
    (yours,), (marks,) = traces(view, "your α"), traces(view, "off the scale")
    assert yours["y"][0] == marks["y"][-1] == 1000 and marks["x"][-1] == 3
    assert yours["customdata"][0, 0] == marks["customdata"][-1, 0] == pytest.approx(4693.2 - 42.574, abs=0.05)


def test_no_rule_applies_without_a_martingale_measure():
    with pytest.raises(ValueError, match="martingale condition"):
        rules_of_thumb(VarianceGamma(1.0, 0.5, 2.0), Market(100), 90, 1, method=CarrMadan())


def test_with_no_ceiling_there_is_no_half_of_it_and_lord_and_kahls_alpha_may_be_large():
    found = rules_of_thumb(BlackScholes(0.1), Market(100), 120, 0.05, method=CarrMadan())
    alpha = np.linspace(1, 1000, 10_000)
    sizes = 0.1**2 * 0.05 * alpha * (alpha + 1) / 2 - alpha * np.log(1.2) - np.log(alpha * (alpha + 1))
    assert "half" not in found and found["lord_kahl"].alpha == pytest.approx(alpha[sizes.argmin()], rel=0.005)
