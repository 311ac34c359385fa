"""The options that settings are tried on."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from vgcore.arrays import Array, IntArray, NumbersLike, Shape, TextArray, flatten
from vgcore.diagnosis import Diagnosis, diagnose
from vgcore.kinds import KindLike
from vgcore.market import Market
from vgcore.methods import Method
from vgcore.model import VarianceGamma
from vgcore.pricing import Result, price
from vgcore.status import Status


@dataclass(frozen=True)
class Cases:
    """A vector of options, with their exact prices."""

    parameters: Array  # σ, ν and θ, one a row
    rates: Array  # S, r and q, one a row
    strike: Array
    maturity: Array
    kind: TextArray
    exact: Array

    @classmethod
    def of(
        cls,
        model: VarianceGamma,
        market: Market,
        strike: NumbersLike,
        maturity: NumbersLike,
        kind: KindLike,
        shape: Shape | None = None,
    ) -> "Cases":
        """The options passed, perhaps broadcast to a larger `shape`."""
        exact = np.asarray(price(model, market, strike, maturity, kind=kind).price)
        cells = exact.shape if shape is None else shape

        def rows(*values: NumbersLike) -> Array:
            return np.array([flatten(np.asarray(value, float), cells) for value in values])

        parameters, rates = rows(model.sigma, model.nu, model.theta), rows(market.spot, market.rate, market.dividend)
        strikes, maturities, prices = rows(strike, maturity, exact)
        return cls(parameters, rates, strikes, maturities, flatten(np.asarray(kind).astype(str), cells), prices)

    @classmethod
    def unexpired(
        cls, model: VarianceGamma, market: Market, strike: NumbersLike, maturity: NumbersLike, kind: KindLike
    ) -> "Cases":
        """The options passed that have time left. There must be some options, and all must have a price."""
        cases = cls.of(model, market, strike, maturity, kind)
        if cases.exact.size == 0:
            raise ValueError("there is nothing to tune for: the arrays passed are empty")
        if np.isnan(cases.exact).any():
            sigma, nu, theta = cases.parameters[:, np.argmax(np.isnan(cases.exact))]
            raise ValueError(
                f"no price exists at sigma={sigma:g}, nu={nu:g}, theta={theta:g}: "
                "the martingale condition 1/ν > θ + σ²/2 fails"
            )
        return cases.take(np.flatnonzero(cases.maturity))

    @cached_property
    def model(self) -> VarianceGamma:
        """Each option's model."""
        return VarianceGamma(*self.parameters)

    @cached_property
    def market(self) -> Market:
        """Each option's market."""
        return Market(*self.rates)

    def take(self, index: list[int] | IntArray) -> "Cases":
        """Some of the options."""
        columns = self.parameters[:, index], self.rates[:, index]
        return Cases(*columns, self.strike[index], self.maturity[index], self.kind[index], self.exact[index])

    @classmethod
    def joined(cls, *parts: "Cases") -> "Cases":
        """The options of several, one after another."""
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts], axis=-1) for field in fields(cls)))

    def distinct(self) -> "Cases":
        """Each strike and maturity only once for each model and market."""
        table = np.vstack([self.parameters, self.rates, self.strike, self.maturity])
        return self.take(np.unique(table, axis=1, return_index=True)[1])

    def prices(self, method: Method) -> Array:
        """A method's prices, right or wrong, along the last axis."""
        return np.asarray(self._result(method).price)

    def _result(self, method: Method) -> Result:
        return price(self.model, self.market, self.strike, self.maturity, kind=self.kind, method=method)

    def errors(self, method: Method) -> Array:
        """Absolute errors along the last axis; infinite where the method does not apply."""
        result = self._result(method)
        errors = np.abs(result.price - self.exact)
        return np.where((result.status == Status.OK) & np.isfinite(errors), errors, np.inf)

    def worst(self, method: Method) -> Array:
        """The largest error over the options, for each line that the method holds."""
        return np.atleast_1d(self.errors(method).max(axis=-1))

    def diagnose(self, method: Method) -> Diagnosis:
        """The parts of the errors, along the last axis."""
        return diagnose(self.model, self.market, self.strike, self.maturity, kind=self.kind, method=method)
