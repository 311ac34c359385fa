"""The pricing in one frame of a drag, beside the released code's, in one run."""

import importlib
import sys
from collections.abc import Callable
from pathlib import Path
from time import process_time
from types import ModuleType

import numpy as np

import vgcore
from benchmarks.released import COMMIT, checkout
from vgcore.arrays import Array
from vgcore.diagnosis import diagnose_each
from vgcore.methods import Method

ROUNDS = 100
THETA, NU = np.linspace(-1, 1, 21), np.linspace(0.05, 1, 21)[:, None]
# As on a curved mesh, no two cells share a θ or a ν.
MESH_THETA, MESH_NU = THETA * (1 - 0.02 * NU), NU * (1 - 0.01 * THETA)

# Takes a version of the package and σ, and returns its numbers.
Job = Callable[[ModuleType, float], Array]


def load(folder: Path) -> ModuleType:
    """The `vgcore` in another folder, which leaves the one already imported in its place."""

    def unload() -> dict[str, ModuleType]:
        return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == "vgcore"}

    ours = unload()
    sys.path.insert(0, str(folder))
    try:
        return importlib.import_module("vgcore")
    finally:
        sys.path.remove(str(folder))
        unload()
        sys.modules.update(ours)


def grid_methods(core: ModuleType) -> list[Method]:
    return [core.CarrMadan(alpha=3), core.FRFT(alpha=3), core.Lewis(), core.BlackScholesWise()]


def surfaces(nu: Array, theta: Array) -> Job:
    def job(core: ModuleType, sigma: float) -> Array:
        case = core.VarianceGamma(sigma, nu, theta), core.Market(100.0), 90.0, 1.0
        return np.array([core.price(*case, method=method).price for method in (core.Reference(), *grid_methods(core))])

    return job


def diagnoses(together: bool) -> Job:
    def job(core: ModuleType, sigma: float) -> Array:
        case, methods = (core.VarianceGamma(sigma, 0.5, -0.3), core.Market(100.0), 90.0, 1.0), grid_methods(core)
        if together and core is vgcore:
            return np.array([found.price for found in diagnose_each(*case, methods=methods)])
        return np.array([core.diagnose(*case, method=method).price for method in methods])

    return job


JOBS = {
    "Five 21 × 21 surfaces, from two axes": surfaces(NU, THETA),
    "The same, from two full arrays": surfaces(MESH_NU, MESH_THETA),
    "Four diagnoses of one option": diagnoses(together=False),
    "The same, by diagnose_each": diagnoses(together=True),
}


def race(job: Job, released: ModuleType) -> str:
    """The two versions take turns, and σ changes each round so that no cache can answer."""
    seconds, gap = np.empty((ROUNDS, 2)), 0.0
    for turn in range(ROUNDS):
        answers = []
        for column, core in enumerate((released, vgcore)):
            start = process_time()
            answers.append(job(core, 0.25 + 1e-5 * turn))
            seconds[turn, column] = process_time() - start
        gap = max(gap, np.nanmax(np.abs(answers[1] - answers[0]) / np.maximum(100, np.abs(answers[0]))))
    before, now = 1000 * np.median(seconds, axis=0)
    return f"{before:10.2f}{now:10.2f}{np.median(seconds[:, 0] / seconds[:, 1]):15.2f}{gap:13.0e}"


def main() -> None:
    with checkout() as folder:
        released = load(folder)
        print("Median milliseconds of processor time. The gap in price is a share of the larger of S and the price.")
        print(f"{'':38}{COMMIT:>10}{'now':>10}{'times as fast':>15}{'largest gap':>13}")
        for name, job in JOBS.items():
            print(f"{name:38}{race(job, released)}")
