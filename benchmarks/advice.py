"""How well `work` orders the plain listings' times, and how long Choose and Fix it take."""

from functools import partial
from itertools import combinations
from timeit import repeat, timeit

import numpy as np

import vgcore
from benchmarks.released import checkout, load
from vgcore.methods import WITH_A_GRID, SeriesMethod
from vgcore.methods.listing import model_listing
from vgcore.tuning.recommendation import STRIKES
from vgdash.pages.compare.fixing import find_fix
from vgdash.pages.compare.settings import Compare
from vgdash.scenario.grids import FOUR, PANEL_PLACES

ROUNDS = 3
INDEX = Compare(
    spot=5800.0, rate=0.04, dividend=0.013, sigma=0.18, nu=0.25, theta=-0.15, maturity=0.0833, strike=5800.0,
    x="strike", y="maturity", x_min=4000.0, x_max=7600.0, y_min=0.02, y_max=2.0,
)  # fmt: skip


def listing_seconds(method: SeriesMethod) -> float:
    """Return the least time that a method's listing takes for one maturity of the index."""
    code = compile(f"{model_listing(INDEX.model, 0.5, method.listing())}\n{method.listing()}", method.label, "exec")
    option = {"S": INDEX.spot, "K": np.linspace(4600, 7000, STRIKES), "T": 0.5, "r": INDEX.rate, "q": INDEX.dividend}
    names = {"np": np, **option, **vars(INDEX.model), **method.settings}
    with np.errstate(all="ignore"):
        return min(repeat(lambda: exec(code, dict(names)), number=1, repeat=2))


def order_of_work() -> None:
    methods = [method().with_settings(n=2**power) for method in WITH_A_GRID.values() for power in range(8, 18)]
    # The methods take turns, so that a busy moment slows them all alike.
    times = np.min([[listing_seconds(method) for method in methods] for _ in range(ROUNDS)], axis=0)
    rows = [(time, method.work(STRIKES)) for time, method in zip(times, methods, strict=True)]
    pairs = [(quick, slow) for quick, slow in combinations(sorted(rows), 2) if slow[0] >= 2 * quick[0]]
    print(f"Of {len(pairs)} pairs of listings whose times differ twofold, work orders", end=" ")
    print(f"{sum(quick[1] < slow[1] for quick, slow in pairs)} as the times do.")
    for label in dict.fromkeys(method.label for method in methods):
        rates = [1e9 * time / work for one, (time, work) in zip(methods, rows, strict=True) if one.label == label]
        print(f"{label:<20} ms for a million operations, by n:", *(f"{rate:.2f}" for rate in rates))


def choose() -> None:
    request = {"strikes": (4600, 7000), "maturities": (1 / 12, 2), "tolerance": 0.01, "max_n": 2**20}
    with checkout() as folder:
        versions = zip((load(folder), vgcore, vgcore), (dict[str, float](), {}, {"leeway": 0.1}), strict=True)
        calls = [
            partial(core.recommend, core.VarianceGamma(0.18, 0.25, -0.15), core.Market(5800.0, 0.04, 0.013), **extra)
            for core, extra in versions
        ]
        times = np.array([[timeit(partial(call, **request), number=1) for call in calls] for _ in range(ROUNDS)])
    for name, own in zip(("the baseline", "now", "now, with a leeway of 10%"), times.T, strict=True):
        print(f"recommend, {name}: {np.median(own):.1f} s, {np.median(own / times[:, 0]):.2f} times the baseline's")


def fix_it() -> None:
    for name, scenario in (("the first picture", Compare()), ("the index", INDEX)):
        times = (
            f"{key} {timeit(partial(find_fix, scenario, place), number=1):.1f} s"
            for key, place in zip(FOUR, PANEL_PLACES, strict=True)
        )
        print(f"Fix it on {name}:", ", ".join(times))


def main() -> None:
    order_of_work()
    choose()
    fix_it()
