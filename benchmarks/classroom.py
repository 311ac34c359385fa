"""A class drags σ on Compare all at once, on loopback, here and in the baseline.

Each visitor asks for the next picture once the last has come, and checks that it is their own.
"""

import asyncio
from collections.abc import Mapping, Sequence
from time import perf_counter
from typing import NamedTuple

import numpy as np

from benchmarks.released import ROOT, checkout
from benchmarks.visitors import arrive
from tests.driver import serve

MOVES = 40
HAND_SECONDS = 0.075  # between moves, which makes a drag last three seconds
SLOW = {"panel_1": "adaptive", "panel_2": "density_integral", "panel_3": "two_probabilities", "panel_4": "closed_form"}
FAR_CORNER = {**SLOW, "panel_4": "frft", "frft_n": 2**20, "view": "cause", "maturity": 1e-4, "nu": 10, "theta": -20}


class Load(NamedTuple):
    name: str
    students: int
    together: bool = False  # whether all have one link, and make the same drag
    spread: float = 0.0  # the seconds over which they start. Then each moves at a hand's pace, and not flat out
    hogs: tuple[Mapping[str, object], ...] = ()  # the links of visitors who drag slow scenarios meanwhile


LOADS = (
    Load("One visitor", 1),
    Load("30 on one drag, in step", 30, together=True),
    Load("30 on one drag, by hand", 30, together=True, spread=3.0),
    Load("30, each on their own", 30),
    Load("One, beside four slow ones", 1, hogs=(SLOW, FAR_CORNER) * 2),
)


async def student(address: str, strike: int, ready: asyncio.Barrier, delay: float | None) -> list[float]:
    times, rng = [], np.random.default_rng(strike)
    async with arrive(address, {"strike": strike}) as visitor:
        await ready.wait()
        await asyncio.sleep(delay or 0)
        for sigma in rng.uniform(0.1, 0.5, MOVES).round(5):
            start = perf_counter()
            caption = await visitor.move(float(sigma))
            times.append(1000 * (perf_counter() - start))
            if f"σ = {sigma}," not in caption or f"K = {strike}," not in caption:
                raise RuntimeError(f"σ = {sigma} and K = {strike} were answered with: {caption}")
            if delay is not None:
                await asyncio.sleep(HAND_SECONDS - times[-1] / 1000)
    return times


async def hog(address: str, link: Mapping[str, object], seat: int, ready: asyncio.Barrier) -> None:
    async with arrive(address, link) as visitor:
        await ready.wait()
        for sigma in np.random.default_rng(seat).uniform(0.1, 0.5, 10_000):
            await visitor.move(float(sigma))


async def lesson(address: str, load: Load) -> list[float]:
    """The median and the 95th percentile of the students' answers, in milliseconds."""
    ready, first = asyncio.Barrier(load.students + len(load.hogs)), 40 + 35 * LOADS.index(load)
    hogs = [asyncio.create_task(hog(address, link, seat, ready)) for seat, link in enumerate(load.hogs)]
    strikes = [first + (0 if load.together else seat) for seat in range(load.students)]
    delays = [load.spread * seat / load.students if load.spread else None for seat in range(load.students)]
    times = await asyncio.gather(
        *(student(address, strike, ready, delay) for strike, delay in zip(strikes, delays, strict=True))
    )
    for one in hogs:
        if not one.cancel():
            one.result()
    return np.percentile(times, [50, 95]).tolist()


def main(loads: Sequence[Load] = LOADS) -> None:
    with checkout() as old:
        results = []
        for folder in (old, ROOT):
            with serve(cwd=folder) as (address, *_):
                results.append([asyncio.run(lesson(address, load)) for load in loads])
    print(f"{'Milliseconds to an answer':30}{'median':>28}{'95th percentile':>28}")
    print(f"{'':30}" + f"{'baseline':>12}{'now':>8}{'ratio':>8}" * 2)
    for load, *sides in zip(loads, *results, strict=True):
        print(f"{load.name:30}" + "".join(f"{a:12.0f}{b:8.0f}{a / b:8.1f}" for a, b in zip(*sides, strict=True)))
