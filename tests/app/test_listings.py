"""The plain NumPy listings, run as a student would run them."""

import ast
import io
from contextlib import redirect_stdout

import numpy as np
import pytest
from every_page import Scenario

from vgcore import price
from vgcore.kernel.grid import RULES
from vgcore.methods.black_scholes_wise import AT_ZERO
from vgdash.scenario.grids import FOUR
from vgdash.text.listings import listing

VARIANTS = [
    *((key, {}) for key in FOUR[:3]),
    ("time_value", {}),
    ("lewis", {"lewis_spacing": 0.03, "lewis_mu": 0.3}),
    *(("black_scholes_wise", {"black_scholes_wise_at_zero": at_zero}) for at_zero in AT_ZERO),
]
EVERY_VARIANT = pytest.mark.parametrize(("key", "own"), VARIANTS)
WILD = {"sigma": 1.0, "nu": 0.5}
HARD = {
    "past the ceiling": {**WILD, "theta": -1.0},
    "missed peak": {**WILD, "theta": -1.6},
    "node beside the branch point": {**WILD, "theta": -1.52},
    "near the martingale edge": {**WILD, "theta": 1.4},
    "the paper's spike": {"sigma": 0.01, "theta": 1.9, "maturity": 0.02},
    "an hour": {"maturity": 1e-4, "strike": 100.0},
    "nearly Black-Scholes": {"nu": 1e-7},
    "far strike": {"strike": 400.0, "kind": "put"},
}


def run(source):
    with redirect_stdout(io.StringIO()) as printed, np.errstate(all="ignore"):
        exec(source, {})
    return float(printed.getvalue())


def priced(scenario, key):
    return price(*scenario.case, kind=scenario.kind, method=scenario.pricer(key)).price


def check(values, key):
    scenario = Scenario.of(values)
    assert run(listing(scenario, key)) == pytest.approx(priced(scenario, key), rel=1e-9, abs=1e-9), scenario


@EVERY_VARIANT
@pytest.mark.parametrize("rule", RULES)
def test_seeded_scenarios(key, own, rule):
    rng = np.random.default_rng(0)
    ranges = {"sigma": (0.05, 0.8), "nu": (0.01, 1), "theta": (-1, 0.5), "alpha": (0.2, 6), "spot": (80, 120)}
    ranges |= {"strike": (60, 150), "rate": (-0.02, 0.1), "dividend": (0, 0.05), f"{key}_eta": (0.05, 0.6)}
    for index in range(24):
        values = {name: rng.uniform(*bounds) for name, bounds in ranges.items()}
        values |= {"maturity": 10 ** rng.uniform(-2.5, 0.5), "kind": ("call", "put")[index % 2]}
        check({**values, **own, f"{key}_rule": rule, f"{key}_n": int(rng.choice([64, 333, 1024, 2**14]))}, key)


@EVERY_VARIANT
@pytest.mark.parametrize("values", HARD.values(), ids=list(HARD))
def test_hard_cases_fail_alike(key, own, values):
    check(values | own, key)


@EVERY_VARIANT
def test_the_fewest_nodes(key, own):
    check({**own, f"{key}_n": 4, f"{key}_eta": 2.0}, key)


@EVERY_VARIANT
@pytest.mark.parametrize("theta", [1.5, 3.0])
def test_no_martingale_measure_prints_nan(key, own, theta):
    scenario = Scenario.of({**WILD, **own, "theta": theta})
    assert np.isnan(priced(scenario, key)) and np.isnan(run(listing(scenario, key)))


@pytest.mark.parametrize("key", ["carr_madan", "frft"])
def test_a_node_on_the_branch_point_is_not_finite(key):
    scenario = Scenario.of({**WILD, "theta": -1.5})
    assert not np.isfinite(priced(scenario, key)) and not np.isfinite(run(listing(scenario, key)))


@EVERY_VARIANT
def test_a_listing_needs_numpy_alone_and_follows_an_edit(key, own):
    source = listing(Scenario.of(own), key)
    imports = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Import | ast.ImportFrom)]
    assert list(map(ast.unparse, imports)) == ["import numpy as np"] and "np.fft.fft(" in source
    edited = source.replace("theta = 0.25, 0.5, 0.3", "theta = 0.25, 0.5, -0.2")
    assert run(edited) == pytest.approx(priced(Scenario.of({**own, "theta": -0.2}), key), abs=1e-9)


def test_another_method_is_refused():
    with pytest.raises(ValueError, match=r"key.*'adaptive'"):
        listing(Scenario(), "adaptive")
