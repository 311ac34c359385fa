"""The mean payoff over random draws of the asset at expiry."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated, Self

import numpy as np
from scipy.interpolate import CubicSpline

from vgcore.methods.base import Answer, Explanation, Failure, Method
from vgcore.methods.settings import Setting
from vgcore.models.gamma_option import GammaOption
from vgcore.models.option import Option
from vgcore.numerics.arrays import Array, BoolArray, Counts, Numbers, NumbersLike, Shape, alike, chunks, flatten
from vgcore.numerics.validation import whole_number
from vgcore.simulation import gamma_quantile
from vgcore.wording import brief

PATHS_AT_A_TIME = 2**17
# The clock is read off a spline through its quantiles, which is fifty times as quick as inverting each draw.
_KNOTS = np.linspace(-6.5, 6.5, 521, dtype=np.float64)
STANDARD_ERRORS = 4  # that `tune` puts within the tolerance
FEWEST_PATHS, TRIAL_PATHS, MOST_TUNED_PATHS = 2**10, 2**16, 2**24

_PATHS = Setting("paths", "Paths", partial(whole_number, least=2, most=10**9), (100, 10**6))
_HELP = "Another seed gives other random draws."
_SEED = Setting("seed", "Seed", partial(whole_number, least=0, most=2**53 - 1), (0, 2**32), _HELP)


@dataclass(frozen=True)
class MonteCarlo(Method):
    """The put as a mean over `paths` draws, and the call by parity. The result also has a `standard_error`.

    A put's payoff is bounded, so its standard error holds even where S_T has no variance. Every cell gets the
    same draws: those of `simulate` with this `seed`.
    """

    paths: Annotated[Counts, _PATHS] = 100_000
    seed: Annotated[Counts, _SEED] = 0

    key, label = "monte_carlo", "Monte Carlo"
    colour_slot, is_slow, is_random, needs_variance_gamma = 11, True, True, True

    if TYPE_CHECKING:

        def __init__(self, paths: NumbersLike = ..., seed: NumbersLike = ...) -> None: ...

    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        assert isinstance(option, GammaOption)
        cells, paths, seed = option.flat(shape), flatten(self.paths, shape), flatten(self.seed, shape)
        puts, variance = np.empty((2, cells.m.size))
        for group in alike(paths, seed):
            puts[group], variance[group] = _sample(cells.take(group), int(paths[group[0]]), int(seed[group[0]]))
        error = np.hypot(np.sqrt(variance / paths), _unseen_payoff(cells) / paths).reshape(shape)
        return Answer(puts.reshape(shape) - option.parity(np.logical_not(put)), np.zeros((), int), error)

    def explain(self, failure: Failure) -> Explanation:
        spread = brief(failure.unit * float(self.evaluate(failure.option, (), True).standard_error), 2)
        figures = f"the mean of {self.paths:,} paths has a standard error of {spread}"
        return Explanation("Sampling", f"its standard error is {spread}", figures, "Four times the paths halve it")

    def refinements(self, option: Option, tolerance: Numbers) -> Iterator[Self]:
        """Yield powers of two for `paths`, from the first that is enough for any seed bar a rare one."""
        trial = self.with_settings(paths=TRIAL_PATHS, seed=np.ravel(self.seed)[0])
        spread = np.max(trial.evaluate(option, option.m.shape, True).standard_error / tolerance)
        needed = TRIAL_PATHS * (STANDARD_ERRORS * spread) ** 2
        paths = 1 << math.ceil(math.log2(max(needed, FEWEST_PATHS)))
        while paths <= MOST_TUNED_PATHS:
            yield self.with_settings(paths=paths)
            paths *= 2
        raise ValueError(
            f"its error falls only like 1/√paths, so it would take about {max(needed, paths):.0e} paths, "
            f"and {MOST_TUNED_PATHS:,} is the most that is tried"
        )


def _sample(option: GammaOption, paths: int, seed: int) -> tuple[Array, Array]:
    """Return the payoffs' mean and variance. They are summed less the payoff at the forward, to keep digits."""
    strikes, (total, squares) = np.expm1(option.m), np.zeros((2, option.m.size))
    for for_clock, for_motion in _draws(paths, seed):
        for timed in alike(option.clock_shape):
            root = CubicSpline(_KNOTS, np.sqrt(gamma_quantile(option.clock_shape[timed[:1]], _KNOTS)))(for_clock)
            for group in alike(option.sigma[timed], option.nu[timed], option.theta[timed]):
                model = option.take(timed[group[:1]])
                gains = _gains(model, np.sqrt(model.nu) * root, for_motion)
                for cell in timed[group]:
                    payoffs = np.maximum(strikes[cell] - gains, 0.0) - max(strikes[cell], 0.0)
                    total[cell] += payoffs.sum()
                    squares[cell] += np.einsum("i,i", payoffs, payoffs)
    variance = np.maximum(squares - total * total / paths, 0.0) / (paths - 1)
    return np.maximum(strikes, 0.0) + total / paths, variance


def _gains(model: GammaOption, root: Array, motion: Array) -> Array:
    """S_T/F − 1, given the square root of the clock."""
    return np.expm1(model.drift + root * (model.theta * root + model.sigma * motion))


def _draws(paths: int, seed: int) -> Iterator[tuple[Array, Array]]:
    """Normal draws for the clock and for the motion. A spline is quickest on sorted ones."""
    generator = np.random.default_rng(seed)
    for part in chunks(paths, PATHS_AT_A_TIME):
        draws = generator.standard_normal((len(range(paths)[part]), 2))
        order = np.argsort(draws[:, 0])
        yield draws[order, 0], draws[order, 1]


def _unseen_payoff(option: GammaOption) -> Array:
    """Return how far from the others a payoff may lie that is too rare to have been drawn.

    The standard error counts one such path. Without it, a strike that no path reaches would claim an error of 0.
    """
    lower, alpha_max = option.reach
    deviation = np.sqrt(option.cumulants.variance)
    return np.exp(option.m) * np.minimum(1.0, np.maximum(deviation, 1 / np.minimum(-lower, 1 + alpha_max)))
