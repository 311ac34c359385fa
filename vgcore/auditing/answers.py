"""Ask a pricer for the prices of some options, and make sense of what it returns."""

import math
import warnings
from textwrap import shorten
from typing import NamedTuple

import numpy as np

from vgcore.auditing.signatures import TERMS, Reading
from vgcore.cases import Cases
from vgcore.numerics.arrays import Array, ComplexArray, Numbers

_LONGEST_PROBLEM = 120  # characters
_FEWEST_ON_A_GRID = 4  # strikes of an FFT
_NEAR = 0.25  # in ln K: the farthest that an FFT's own strike may lie from the one that it stands for


class Answer(NamedTuple):
    """A pricer's price, or NaN, at a strike that may be its own. `problem` says what went wrong."""

    strike: float
    price: float = math.nan
    problem: str = ""
    error: float = 0.0  # the second number of a pair, which may be the price's standard error


class Caller:
    """Calls a pricer for a group of options that differ only in strike, in whichever way has worked before."""

    def __init__(self, reading: Reading, kind: str) -> None:
        self.reading, self.kind = reading, kind
        self.remarks: dict[str, None] = {}  # on the form of the calls and of the answers
        self._ways = [self._one_by_one, self._as_an_array, self._as_arrays_of_one]

    def ask(self, group: Cases) -> list[Answer]:
        """Return an answer for each option. One number for all of them is how a pricer gives up."""
        failures = []
        for way in self._ways:
            answers = way(group)
            if any(math.isfinite(one.price) for one in answers):
                break
            failures.append(answers)
        else:
            return failures[0]
        self._ways = [way]
        if way != self._one_by_one:
            self.remarks["It was given its strikes as an array."] = None
        prices, strikes = {one.price for one in answers}, {one.strike for one in answers}
        if len(prices) == 1 and len(strikes) > 1:
            return [Answer(one.strike, problem=f"returned {one.price:g} whatever the strike") for one in answers]
        return answers

    def _one_by_one(self, group: Cases) -> list[Answer]:
        if "strike" not in self.reading.roles:
            return self._as_an_array(group)
        return [self._answers(group.take([row]), float(strike))[0] for row, strike in enumerate(group.strike)]

    def _as_an_array(self, group: Cases) -> list[Answer]:
        return self._answers(group, group.strike.copy())

    def _as_arrays_of_one(self, group: Cases) -> list[Answer]:
        return [self._as_an_array(group.take([row]))[0] for row in range(group.strike.size)]

    def _answers(self, options: Cases, strike: Numbers) -> list[Answer]:
        """Call the pricer once."""

        def failed(problem: str) -> list[Answer]:
            return [Answer(one, problem=shorten(problem, _LONGEST_PROBLEM)) for one in options.strike.tolist()]

        values = (*(options.row(name)[0] for name in TERMS), *options.inputs.parameters[:, 0])
        inputs = dict(zip(self.reading.arguments, map(float, values), strict=True))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                returned = self.reading.call({**inputs, "strike": strike}, self.kind)
            except Exception as error:
                return failed(f"raised {type(error).__name__}: {error}")
        try:
            strikes, prices, errors = self._unpacked(returned, options)
        except (TypeError, ValueError):
            return failed(f"returned no single number, but {returned!r}")
        warning = f"warned with {caught[0].category.__name__}: {caught[0].message}" if caught else ""
        return [_answer(*one, warning) for one in zip(options.strike, strikes, prices, errors, strict=True)]

    def _unpacked(self, returned: object, options: Cases) -> tuple[Array, ComplexArray, Array]:
        """Return the strikes, the prices and their stated errors, one of each for each option."""
        if returned is None or isinstance(returned, str):
            raise TypeError
        values, count = np.asarray(returned, complex), options.strike.size
        if values.size == count:
            return options.strike, values.ravel(), np.zeros(count)
        if 2 not in values.shape:
            raise ValueError
        first, second = (values if len(values) == 2 else values.T).reshape(2, -1)
        if first.size >= _FEWEST_ON_A_GRID and (first.size != count or np.allclose(first, options.strike)):
            self.remarks["It returns strikes and prices, so it was judged at its own strikes."] = None
            return *_at_its_own_strikes(first, second, options), np.zeros(count)
        if first.size != count:
            raise ValueError
        self.remarks["It returns a pair, whose first part was taken as the price."] = None
        return options.strike, first, np.abs(second)


def _answer(asked: float, strike: float, price: complex, error: float, warning: str) -> Answer:
    if not abs(math.log(strike / asked)) < _NEAR:
        return Answer(float(asked), problem="returned no strike near that one")
    if not np.isfinite(price):
        return Answer(float(strike), problem=f"returned {price.real}")
    problem = warning or ("returned a complex number, whose real part was used" if price.imag else "")
    return Answer(float(strike), float(price.real), shorten(problem, _LONGEST_PROBLEM), float(error))


@np.errstate(all="ignore")
def _at_its_own_strikes(first: ComplexArray, second: ComplexArray, options: Cases) -> tuple[Array, ComplexArray]:
    """Return the strikes of an FFT that lie nearest the options', with their prices.

    Its pair may come in either order, and hold K, ln K or ln(K/S). The reading that comes nearest the exact prices is
    taken, since any other is absurd.
    """
    readings = []
    for places, prices in ((first.real, second), (second.real, first)):
        if not np.all(np.diff(places) > 0):
            continue
        for logs in (np.log(places), places, places + np.log(options.inputs.spot[0])):
            gaps = np.nan_to_num(np.abs(logs - np.log(options.strike)[:, None]), nan=np.inf)
            if np.median(gaps.min(axis=1)) < _NEAR:
                readings.append((np.exp(logs[gaps.argmin(axis=1)]), prices[gaps.argmin(axis=1)]))
    return min(readings, key=lambda one: np.nan_to_num(np.median(np.abs(one[1] - options.exact)), nan=np.inf))
