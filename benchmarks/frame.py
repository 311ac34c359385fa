"""The server's work on one frame of a drag on Compare, and the bytes that it sends, here and in the baseline."""

import json
import os
import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.released import ROOT, checkout
from vgdash.serving.orders import FrameOrder
from vgdash.serving.patches import Frame

ROUNDS, FRAMES = 5, 30
SWEEPS = {"sigma": (0.03, 0.9), "maturity": (0.012, 1.6), "alpha": (0.3, 9.0)}
# Runs in either version, as a worker does. It prints the mean seconds and the mean size of the frames after the first.
WORKER = """
import json, sys, time
from vgdash.serving.orders import FrameOrder
first, *orders = (FrameOrder(sys.argv[1], link, sys.argv[2] or None) for link in sys.argv[3:])
first.draw()
start, size = time.process_time(), sum(len(order.draw()) for order in orders)
print(json.dumps([(time.process_time() - start) / len(orders), size / len(orders)]))
"""


def draw_in(folder: Path, slider: str, links: list[str], page: str = "compare") -> list[float]:
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": str(folder)}
    command = [sys.executable, "-c", WORKER, page, slider, *links]
    return json.loads(subprocess.check_output(command, cwd=folder, env=environment))


def own_panels() -> None:
    """Print the time of a frame with four panels of their own settings, and of a whole map over α and η."""
    own = "panel_1_alpha=1.5&panel_2_alpha=2&panel_2_n=1024&panel_3_eta=0.12&panel_4_eta=0.15"
    for slider, ends in SWEEPS.items():
        links = [f"{slider}={value}" for value in np.geomspace(*ends, FRAMES)]
        both = links, [f"{link}&{own}" for link in links]
        shared, apart = np.array([[draw_in(ROOT, slider, one)[0] for one in both] for _ in range(ROUNDS)]).T
        print(f"A frame of {slider} with own settings takes {median(apart / shared):.2f} times as long")
    maps = [f"x=alpha&y=eta&flat=1&view=error&sigma={0.2 + step / 100}" for step in range(ROUNDS)]
    print(f"Four maps over α and η take {draw_in(ROOT, '', maps)[0]:.1f} s")


def main() -> None:
    own_panels()
    print(f"{'':10}{'milliseconds of processor time':>32}{'kB sent':>26}")
    print(f"{'':16}" + f"{'baseline':>12}{'now':>7}{'ratio':>7}" * 2)
    with checkout() as old:
        for slider, ends in SWEEPS.items():
            links = [f"{slider}={value}" for value in np.geomspace(*ends, FRAMES)]
            runs = np.array([[draw_in(folder, slider, links) for folder in (old, ROOT)] for _ in range(ROUNDS)])
            (was, whole), (now, _) = np.median(runs, axis=0)
            frames = [Frame.of(FrameOrder("compare", link, slider).draw()) for link in links]
            patch = np.mean([len(frame.patch_from(base)) for base, frame in pairwise(frames)])
            times = f"{1000 * was:12.0f}{1000 * now:7.0f}{median(runs[:, 0, 0] / runs[:, 1, 0]):7.1f}"
            print(f"{slider:16}{times}{whole / 1000:12.0f}{patch / 1000:7.0f}{whole / patch:7.1f}", flush=True)
