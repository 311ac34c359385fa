"""A puzzle from its number. Only `Random.random` is used, whose numbers Python keeps the same in every version."""

from collections.abc import Sequence
from functools import lru_cache
from random import Random
from typing import NamedTuple, TypeVar

from vgdash.pages.practice.faults import FAULTS, RIGHT
from vgdash.pages.practice.pricer import Pricer, errors, worst
from vgdash.scenario.shared import Scenario

FIRST = (
    "undiscounted", "truncation", "aliasing", "inadmissible_alpha", "sound",
    "interpolation", "no_dividend", "first_weight", "theta_sign", "no_omega",
)  # fmt: skip
ALPHAS = (0.05, 12.0)  # the ends of the slider
Item = TypeVar("Item")


class Puzzle(NamedTuple):
    """A faulty pricer, and the answers on offer. The right one is the pricer's `slip`."""

    pricer: Pricer
    answers: tuple[str, ...]


class _Dice(Random):
    def between(self, low: float, high: float) -> float:
        """Return a number with two decimals."""
        return round(low + (high - low) * self.random(), 2)

    def one_of(self, items: Sequence[Item]) -> Item:
        return items[int(len(items) * self.random())]


@lru_cache(maxsize=256)
def puzzle(number: int) -> Puzzle:
    """Return the puzzle with this number. The first ten have each answer once, large errors and few choices."""
    dice, is_easy = _Dice(number), number <= len(FIRST)
    fault = FIRST[number - 1] if is_easy else _dealt(number)
    while not _is_fair(pricer := _drawn(dice, fault), least=(10 if is_easy else 3) * RIGHT):
        pass
    count = len(FAULTS) if not is_easy else 3 if number <= len(FIRST) / 2 else 5
    offered = sorted(FAULTS, key=lambda name: dice.random() * (0 if name == fault else 1))[:count]
    return Puzzle(pricer, tuple(name for name in FAULTS if name in offered))


def _dealt(number: int) -> str:
    """Return a later puzzle's fault. Every twenty have each fault twice, in an order of their own."""
    deal, place = divmod(number - len(FIRST) - 1, 2 * len(FIRST))
    dice = _Dice(f"deal {deal}")
    return sorted(2 * FIRST, key=lambda _: dice.random())[place]


def _drawn(dice: _Dice, fault: str) -> Pricer:
    """Return a random pricer that is likely to have this fault.

    Any puzzle may have a short maturity, few nodes, or a small or large α, so that its settings do not give it away.
    """
    is_wild = fault == "inadmissible_alpha" or dice.random() < 0.3
    scenario = Scenario(
        sigma=dice.between(0.3, 0.7) if is_wild else dice.between(0.1, 0.35),
        nu=dice.between(0.1, 0.8),
        theta=dice.between(0.05, 0.35) * dice.one_of((-1, -1, 1)),
        maturity=dice.one_of((0.05, 0.1, 0.25, 0.5, 1.0, 2.0)),
        rate=dice.between(0.01, 0.08),
        dividend=dice.between(0.01, 0.05),
        alpha=dice.one_of((0.25, 0.4, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0)),
        strike=100.0,
    )
    return Pricer(scenario, dice.one_of((128, 256, 512, 1024, 2048)), dice.one_of((0.1, 0.2, 0.25, 0.4)), fault)


def cured(pricer: Pricer) -> Pricer:
    """Return a pricer after the cure for its fault, as far as the page's controls go."""
    if pricer.slip == "truncation":
        return pricer.refined(nodes=16)
    if pricer.slip == "aliasing":
        return pricer.refined(nodes=4, parts=4)
    if pricer.slip == "inadmissible_alpha":
        return pricer.changed(alpha=pricer.scenario.alpha / 2)
    return pricer._replace(slip="sound")


def _is_fair(pricer: Pricer, least: float) -> bool:
    """Return whether a pricer has its fault plainly and no other, and whether its test alone says so."""
    s, fault = pricer.scenario, pricer.slip
    margin = s.alpha / s.alpha_max
    if not (1.1 < margin < 1.6 if fault == "inadmissible_alpha" else 0 < margin < 0.7):
        return False
    if not (worst(pricer) < RIGHT / 20 if fault == "sound" else least < worst(pricer) < s.spot):
        return False
    if fault == "theta_sign" and not errors(pricer).min() < -RIGHT < RIGHT < errors(pricer).max():
        return False
    if not worst(cured(pricer)) < RIGHT / 5 or FAULTS[fault].objection(pricer):
        return False
    return all(other.objection(pricer) for name, other in FAULTS.items() if name != fault)
