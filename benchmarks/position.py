"""What a position costs on What if: four legs against the last release's one option, and 50 legs against one."""

from statistics import median

import numpy as np

from benchmarks.drag import ROUNDS, both_versions, measure
from benchmarks.frame import FRAMES, draw_in
from benchmarks.released import ROOT

DESK = "spot=6000&sigma=0.12&nu=0.2&theta=-0.14&maturity=0.25&strike=6000"
FOUR_LEGS = "1_put_5400,-1_put_5700,-1_call_6300,1_call_6600"


def main() -> None:
    with both_versions() as (start_browser, port, (released, present)):
        browser, drags = start_browser(), [(released, "", "σ"), (present, FOUR_LEGS, "σ"), (present, FOUR_LEGS, "RR")]
        runs = [
            [
                measure(browser, port, f"{app}/what_if?{DESK}&legs={legs}", moved, turn).first
                for app, legs, moved in drags
            ]
            for turn in range(ROUNDS)
        ]
    single, *others = map(median, zip(*runs, strict=True))
    for (_, _, moved), rate in zip(drags[1:], others, strict=True):
        print(f"Four legs, {moved}: {rate:.1f} pictures a second, {rate / single:.2f} times the baseline's one option")
    times = []
    for count in (1, 50):
        legs = ",".join(f"{(-1) ** leg}_call_{5500 + 20 * leg}_{0.1 + leg / 100:g}" for leg in range(count))
        links = [f"{DESK}&legs={legs}&days_passed=9&baseline_nu=0.2&nu={nu}" for nu in np.linspace(0.1, 0.3, FRAMES)]
        times.append(median(draw_in(ROOT, "nu", links, "what_if")[0] for _ in range(ROUNDS)))
    print(
        f"A frame of 50 legs takes {times[1] / times[0]:.1f} times as long as one of one leg, {1000 * times[0]:.0f} ms"
    )
