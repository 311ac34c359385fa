"""A range of strikes and maturities under some models, and the time that a method takes there."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from time import perf_counter

import numpy as np

from vgcore.arrays import Array, NumbersLike, flatten
from vgcore.kinds import KindLike, is_put
from vgcore.market import Market, check_market
from vgcore.methods import Method
from vgcore.model import VarianceGamma, check_model
from vgcore.pricing import price
from vgcore.tuning.cases import Cases
from vgcore.validation import common_shape, number

MOST_MODELS = 32
TIMED_STRIKES = 160
TIMED_ROUNDS = 9
PLAINLY_SLOW = 0.01  # seconds


@dataclass(frozen=True)
class Region:
    """Every option from the low strike to the high one, and from the short maturity to the long one.

    The numbers of the model and of the market are columns, with one row for each cell that was passed.
    """

    model: VarianceGamma
    market: Market
    strikes: tuple[float, float]
    maturities: tuple[float, float]

    @classmethod
    def checked(
        cls,
        model: VarianceGamma,
        market: Market,
        strikes: NumbersLike,
        maturities: NumbersLike,
        kind: KindLike = "call",
    ) -> "Region":
        """A region from a caller's arguments. Every method gets one kind from the other, so both err alike."""
        is_put(kind)
        numbers = vars(check_model(model)) | vars(check_market(market))
        shape = common_shape(**numbers)
        if not 0 < math.prod(shape) <= MOST_MODELS:
            raise ValueError(f"model and market must hold from 1 to {MOST_MODELS} cells, got {math.prod(shape)}")
        columns = [flatten(value, shape)[:, None] for value in numbers.values()]
        ends = _ends("strikes", strikes), _ends("maturities", maturities)
        region = cls(VarianceGamma(*columns[:3]), Market(*columns[3:]), *ends)
        region.cases(np.log(region.strikes), np.array(region.maturities))  # which refuses a model with no price
        return region

    @property
    def log_strikes(self) -> tuple[float, float]:
        """ln K at the two ends."""
        return math.log(self.strikes[0]), math.log(self.strikes[1])

    @property
    def speeds(self) -> Array:
        """How fast the logs of the forward and of the density's cusp grow with maturity: two columns."""
        return self.market.rate - self.market.dividend + self.model.omega * np.array([0.0, 1.0])

    def cases(self, log_strike: Array, maturity: Array) -> Cases:
        """The options at these places, or at the nearest ones inside. Each array has a row a model, or one for all."""
        strike = np.clip(np.exp(log_strike), *self.strikes)
        return Cases.unexpired(self.model, self.market, strike, np.clip(maturity, *self.maturities), "call")

    def seconds(self, methods: Sequence[Method], rounds: int = TIMED_ROUNDS) -> list[float]:
        """Each method's time for a strip of strikes: the mean of its best at the two ends of the maturities.

        The methods take turns, so that a busy moment slows them all alike. One that is plainly slow runs only twice.
        """
        model = VarianceGamma(*(np.ravel(value)[0] for value in vars(self.model).values()))
        market = Market(*(np.ravel(value)[0] for value in vars(self.market).values()))
        strikes, best = np.linspace(*self.strikes, TIMED_STRIKES), np.full((len(methods), 2), np.inf)
        for turn, place, end in np.ndindex(rounds, *best.shape):
            if turn < 2 or best[place, end] < PLAINLY_SLOW:
                start = perf_counter()
                price(model, market, strikes, self.maturities[end], method=methods[place])
                best[place, end] = min(best[place, end], perf_counter() - start)
        return [float(one) for one in best.mean(axis=1)]


def _ends(name: str, value: NumbersLike) -> tuple[float, float]:
    ends = np.asarray(number(name, value, above=0))
    if ends.shape != (2,) or ends[0] > ends[1]:
        raise ValueError(f"{name} must be two numbers, (low, high), got {value!r}")
    return float(ends[0]), float(ends[1])
