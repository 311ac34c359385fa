"""The search for the cheapest settings that meet a tolerance on a set of options.

Aliasing depends on the line and on η, and not on n. So each line first gets the largest η that leaves room for the
other errors, and n then grows until one of them holds. Candidates are tried on a few hard options, and only one that
passes is checked on the whole set. The options on which it fails there join the hard ones.
"""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeAlias, TypeVar, cast

import numpy as np

from vgcore.cases import Cases, Worst
from vgcore.kernel.grid import MOST_NODES
from vgcore.methods import Method, SeriesMethod
from vgcore.numerics.arrays import Array
from vgcore.tuning.obstacle import falling_short
from vgcore.tuning.region import Region

SomeMethod = TypeVar("SomeMethod", bound=Method)

FEWEST_NODES = 16
MARGIN = 0.9  # so that the other kind, or the same price in another batch, is within the tolerance too
ALIASING_SHARE = 0.5  # of the tolerance
MOST_RIVALS = 4
PATIENCE = 8  # the steps are no longer tried after so many in a row have brought no gain


# What settings are sought for: separate options, a continuous range of them, or several such sets. Each has the `span`
# of log-strikes that one transform must cover, a few `hardest` options to start from, a `sample` from all over it, and
# a method's `worst` error, or any that is above `enough`.
OptionSet: TypeAlias = "Cases | Region | Together"


class Together:
    """Several sets of options as one. One transform must cover `span`, or the widest span of any."""

    def __init__(self, *parts: OptionSet, span: float = 0.0) -> None:
        self.parts = parts
        self.span: float = max(span, *(part.span for part in parts))

    def hardest(self) -> Cases:
        """Return a few options of each set."""
        return Cases.joined(*(part.hardest() for part in self.parts))

    def sample(self) -> Cases:
        """Return options from all over each set."""
        return Cases.joined(*(part.sample() for part in self.parts))

    def worst(self, method: Method, enough: float = np.inf) -> Worst:
        """Return the largest error on any of the sets."""
        return max((part.worst(method, enough) for part in self.parts), key=lambda worst: worst.error)


@dataclass(frozen=True)
class Outcome(Generic[SomeMethod]):
    """Settings and their worst error. With an `obstacle`, they are only the best attempt."""

    method: SomeMethod
    worst: Worst
    obstacle: str = ""


class Freedom(NamedTuple):
    """What a search may change. A method's *line* is its setting with trial values, such as α, μ or COS's width."""

    max_n: int = MOST_NODES
    moves_line: bool = True
    prefers_given: bool = True  # the given line is kept unless another would more than halve n


@np.errstate(all="ignore")
def search(
    method: SomeMethod,
    options: OptionSet,
    tolerance: float,
    freedom: Freedom = Freedom(),  # noqa: B008
    pause: Callable[[], None] = lambda: None,
) -> Outcome[SomeMethod]:
    """Return the settings of `method` with the fewest nodes that meet `tolerance` on all the options.

    `pause` is called between steps, and may raise an exception to stop the search.
    """
    # A method without n has nothing to search but its own short list of refinements.
    if isinstance(method, SeriesMethod):
        return cast("Outcome[SomeMethod]", Search(method, options, tolerance, freedom, pause).run())
    cases, trial = options.sample(), method
    try:
        for trial in method.refinements(cases.option, tolerance / cases.unit):
            pause()
            if (worst := options.worst(trial, MARGIN * tolerance)).error <= MARGIN * tolerance:
                return Outcome(trial, worst)
    except ValueError as reason:
        obstacle = f"{method.label} cannot reach tolerance {tolerance:g}: {reason}"
    return Outcome(trial, Worst(np.inf, cases), obstacle)


class Search:
    """The search for a method with a grid."""

    def __init__(
        self, given: SeriesMethod, options: OptionSet, tolerance: float, freedom: Freedom, pause: Callable[[], None]
    ) -> None:
        arrays = {name: value for name, value in given.settings.items() if isinstance(value, np.ndarray)}
        self.given = given.with_settings(**{name: value.flat[0] for name, value in arrays.items()})
        self.options, self.tolerance, self.freedom, self.pause = options, tolerance, freedom, pause
        self.target, self.max_n = MARGIN * tolerance, freedom.max_n
        # The lines and their steps are judged on the `smooth` options, and n on the `hard` ones.
        self.smooth = self.hard = options.hardest()
        self.name, values = given.trial_values(self.smooth.option)
        is_free = freedom.moves_line and not (self.name == "alpha" and self.smooth.sets_alpha)
        self.lines = np.array(values if is_free else values[:1])
        powers = (FEWEST_NODES << power for power in range((self.max_n // FEWEST_NODES).bit_length()))
        self.sizes = sorted({self.max_n, *powers})
        self.known: dict[SeriesMethod, tuple[int, float]] = {}

    def run(self) -> Outcome[SeriesMethod]:
        """Return the cheapest settings, or the best attempt and what stands in its way."""
        tried: list[SeriesMethod] = []
        found = None
        while found is None and (rivals := self._rivals()) != tried:
            found = self._smallest(tried := rivals, may_restart=True)
        found = found or self._smallest(rivals, may_restart=False)
        if self.freedom.prefers_given and (given := self._as_given(found)):
            return given
        if found:
            return found
        best = min((self._sized(rival, self.max_n) for rival in rivals), key=lambda one: self.hard.worst(one).error)
        worst = self.options.worst(best)
        return Outcome(best, worst, falling_short(best, worst.cases.take([0]), self.tolerance))

    def on_line(self, line: Array | float) -> SeriesMethod:
        """Return the given method on another line, or on a column of them."""
        return self.given.with_settings(**{self.name: line}) if self.name else self.given

    def _sized(self, method: SeriesMethod, n: int, eta: float | None = None) -> SeriesMethod:
        return method.regridded(n, eta, self.options.span)

    def _rivals(self) -> list[SeriesMethod]:
        """Return the lines that allow the largest steps, or come nearest to passing, each with its step."""
        budget, steps = ALIASING_SHARE * self.target, self.given.trial_steps
        errors, chosen = np.full(self.lines.size, np.inf), np.zeros(self.lines.size, int)
        for index, eta in enumerate(steps):
            # Five places further on, a step is a third of the size, and needs three times the nodes.
            if index > chosen[errors <= budget].min(initial=len(steps)) + 4 or index > chosen.max() + PATIENCE:
                break
            self.pause()
            live = np.flatnonzero(errors > budget)
            trial = self._sized(self.on_line(self.lines[live, None]), self.max_n, eta)
            now = np.broadcast_to(self.smooth.errors(trial).max(axis=-1), live.shape)
            better = now < errors[live]
            errors[live[better]], chosen[live[better]] = now[better], index
        option = self.smooth.take([0]).option
        etas = [{} if (eta := steps[index]) is None else {"eta": eta} for index in chosen]
        rivals = [self.on_line(line).with_settings(**eta) for line, eta in zip(self.lines, etas, strict=True)]
        ranks = [
            (max(error, self.target), -np.max(one.step(option))) for error, one in zip(errors, rivals, strict=True)
        ]
        best = sorted(range(len(rivals)), key=ranks.__getitem__)[:MOST_RIVALS]
        return [rivals[index] for index in sorted({0, *best} if self.freedom.prefers_given else best)]

    def _smallest(self, rivals: list[SeriesMethod], *, may_restart: bool) -> Outcome[SeriesMethod] | None:
        """Return the first rival to hold as n grows. If one turns out to alias, the search may start again."""
        own = rivals[0] if self.freedom.prefers_given else None
        rivals = [rival for rival in rivals if self._passes(self._sized(rival, self.max_n))]
        start = 0
        while True:
            start = bisect_left(self.sizes, True, start, key=lambda n: any(self._holds(one, n) for one in rivals))
            if start == len(self.sizes):
                return None
            n = self.sizes[start]
            trials = sorted((self._sized(one, n) for one in rivals if self._holds(one, n)), key=self._error)
            if own in rivals:
                trials[:0] = [
                    self._sized(own, size) for size in self.sizes[start : start + 2] if self._holds(own, size)
                ]
            worst = self.options.worst(trials[0], self.target)
            if worst.error <= self.target:
                return Outcome(trials[0], worst)
            first, self.hard = worst.cases.take([0]), Cases.joined(self.hard, worst.cases.take(worst.cases.exact >= 0))
            if self._passes(trials[0]):  # the same option passes in another batch, so rounding decides
                return None
            if may_restart and first.worst(self._sized(trials[0], self.max_n)).error > 0.75 * self.target:
                self.smooth = Cases.joined(self.smooth, first)
                return None

    def _holds(self, rival: SeriesMethod, n: int) -> bool:
        """Return whether a rival passes at n and at twice that. At one size alone, its errors may happen to cancel."""
        return all(self._passes(self._sized(rival, size)) for size in (n, min(2 * n, self.max_n)))

    def _passes(self, method: SeriesMethod) -> bool:
        return self._error(method) <= self.target

    def _error(self, method: SeriesMethod) -> float:
        """Return the worst error on the hard options. Those that the method has been tried on are not priced again."""
        count, error = self.known.get(method, (0, 0.0))
        if count < self.hard.exact.size and error <= self.target:
            self.pause()
            error = max(error, float(self.hard.take(np.arange(count, self.hard.exact.size)).errors(method).max()))
            self.known[method] = self.hard.exact.size, error
        return error

    def _as_given(self, found: Outcome[SeriesMethod] | None) -> Outcome[SeriesMethod] | None:
        """Return the given settings, if they pass, and cost no more than those found."""
        given = self.given
        if given.n > (found.method.n if found else self.max_n) or not self._passes(given):
            return None
        worst = self.options.worst(given, self.target)
        return Outcome(given, worst) if worst.error <= self.target else None
