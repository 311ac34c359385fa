"""A vector of options with their exact prices, on which settings and slips are tried."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from vgcore.diagnosis import Diagnosis, diagnose
from vgcore.kinds import KindLike, is_put
from vgcore.market import Market, price_unit
from vgcore.methods import Method
from vgcore.methods.reference import Reference
from vgcore.models.base import Model, Parameter
from vgcore.models.option import Option
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.models.volatility import volatility_gap, worth_of_points
from vgcore.numerics.arrays import Array, BoolArray, IntArray, Numbers, NumbersLike, Shape, TextArray, flatten
from vgcore.pricing import Result, prepare, price
from vgcore.status import Status

MOST_REPORTED = 6
TERMS = ("spot", "rate", "dividend", "maturity", "strike", "alpha")  # α is NaN unless it replaces the method's own


@dataclass(frozen=True, eq=False)
class Inputs:
    """What defines some options: a column for each, and a row for each parameter and each of `TERMS`.

    A row is also an attribute, as in `inputs.spot`.
    """

    kind: type[Model]
    table: Array

    @classmethod
    def of(cls, model: Model, market: Market, strike: NumbersLike, maturity: NumbersLike, shape: Shape) -> "Inputs":
        """Return a column for each cell of `shape`."""
        values = (*model.parameters.values(), *vars(market).values(), maturity, strike, np.nan)
        return cls(type(model), np.array([flatten(np.asarray(value, float), shape) for value in values]))

    def __getattr__(self, name: str) -> Array:
        if name in ("kind", "table", "rows") or name not in self.rows:  # a copy has no fields at first
            raise AttributeError(name)
        return self.row(name)

    @cached_property
    def rows(self) -> dict[str, int]:
        """Each input's row. A parameter that has the name of a term, as an NIG's α may, gets an underscore."""
        names = (*(f"{name}_" if name in TERMS else name for name in self.kind.declared()), *TERMS)
        return {name: row for row, name in enumerate(names)}

    def row(self, name: str) -> Array:
        return np.asarray(self.table[self.rows[name]])

    @property
    def declared(self) -> dict[str, Parameter]:
        """The model's parameters, by the names of their rows."""
        return dict(zip(self.rows, self.kind.declared().values(), strict=False))

    @property
    def parameters(self) -> Array:
        return self.table[: -len(TERMS)]

    @cached_property
    def model(self) -> Model:
        """Each option's model. A parameter that all of them share is one number, unless the model is Variance Gamma."""
        may_share = not issubclass(self.kind, VarianceGamma) and self.table.ndim > 1 and self.table.size
        return self.kind.unchecked(row[0] if may_share and not np.ptp(row) else row for row in self.parameters)

    @property
    def law(self) -> Array:
        """The table of what fixes the law of the return. Options that agree in it can share a simulation's paths."""
        return np.vstack([self.parameters, self.maturity])

    @property
    def all_but_strike(self) -> Array:
        """The table of the model, the market and the maturity."""
        return self.table[: self.rows["strike"]]

    @cached_property
    def parity(self) -> Array:
        """The call less the put."""
        return self.spot * np.exp(-self.dividend * self.maturity) - self.strike * np.exp(-self.rate * self.maturity)

    def changed(self, /, **changes: Numbers) -> "Inputs":
        """Return the inputs with some replaced. One number stands for all the options."""
        table = self.table.copy()
        for name, value in changes.items():
            table[self.rows[name]] = value
        return Inputs(self.kind, table)


class Worst(NamedTuple):
    """A method's largest error, and the options with the largest errors, the very worst first."""

    error: float
    cases: "Cases"

    @property
    def place(self) -> dict[str, float]:
        """The inputs of the very worst option."""
        return dict(zip(self.cases.inputs.rows, self.cases.inputs.table[:, 0].tolist(), strict=True))

    @property
    def model(self) -> Model:
        """Its model."""
        return self.cases.inputs.kind(*self.cases.inputs.parameters[:, 0])


@dataclass(frozen=True, eq=False)
class Cases:
    """Options, with their kinds and their exact prices."""

    inputs: Inputs
    kind: TextArray
    exact: Array
    scale: Array  # the money that one unit of error stands for, which is 1 where errors are in money

    span = 0.0  # separate options need not come from one transform

    @classmethod
    def at(cls, inputs: Inputs, kind: KindLike = "call") -> "Cases":
        """Return the options with these inputs. Those whose model has no price get an exact price of NaN."""
        kinds = flatten(np.asarray(kind).astype(str), inputs.spot.shape)
        market = Market(inputs.spot, inputs.rate, inputs.dividend)
        exact = price(inputs.model, market, inputs.strike, inputs.maturity, kind=kinds).price
        return cls(inputs, kinds, np.asarray(exact), np.ones(kinds.size))

    @classmethod
    def of(
        cls,
        model: Model,
        market: Market,
        strike: NumbersLike,
        maturity: NumbersLike,
        kind: KindLike,
        shape: Shape | None = None,
    ) -> "Cases":
        """Return the options that `price` would be given, perhaps broadcast to a larger `shape`."""
        cells = prepare(model, market, strike, maturity, kind, Reference()).shape if shape is None else shape
        return cls.at(Inputs.of(model, market, strike, maturity, cells), flatten(np.asarray(kind).astype(str), cells))

    @classmethod
    def joined(cls, *parts: "Cases") -> "Cases":
        """Return the options of several, one after another."""
        columns = zip(*((part.inputs.table, part.kind, part.exact, part.scale) for part in parts), strict=True)
        table, kind, exact, scale = (np.concatenate(arrays, axis=-1) for arrays in columns)
        return cls(Inputs(parts[0].inputs.kind, table), kind, exact, scale)

    @property
    def model(self) -> Model:
        """Each option's model."""
        return self.inputs.model

    @cached_property
    def market(self) -> Market:
        """Each option's market."""
        return Market(self.inputs.spot, self.inputs.rate, self.inputs.dividend)

    @property
    def maturity(self) -> Array:
        """Each option's maturity."""
        return self.inputs.maturity

    @property
    def strike(self) -> Array:
        """Each option's strike."""
        return self.inputs.strike

    @cached_property
    def option(self) -> Option:
        """The options in the units of the formulas."""
        return prepare(self.model, self.market, self.strike, self.maturity, "call", Reference()).option

    @cached_property
    def unit(self) -> Array:
        """S·e^(−qT), the unit of the formulas."""
        return np.asarray(price_unit(self.market, self.maturity))

    @cached_property
    def is_put(self) -> BoolArray:
        """Which options are puts."""
        return np.asarray(is_put(self.kind))

    @property
    def calls(self) -> Array:
        """The exact price of each option's call."""
        return self.exact + self.is_put * self.inputs.parity

    @property
    def sets_alpha(self) -> bool:
        """Whether each option has an α of its own."""
        return not np.isnan(self.inputs.alpha).all()

    def row(self, name: str) -> Array:
        """Return one of the inputs, by its name."""
        return self.inputs.row(name)

    def take(self, index: list[int] | IntArray | BoolArray) -> "Cases":
        """Return some of the options."""
        inputs = Inputs(self.inputs.kind, self.inputs.table[:, index])
        return Cases(inputs, self.kind[index], self.exact[index], self.scale[index])

    def in_points(self, tolerance: float | None) -> "Cases":
        """Return the options with their errors in points of volatility, exactly so at a tolerance, if one is given."""
        if tolerance is None or not self.exact.size:
            return self
        worth = worth_of_points(tolerance, self.exact, self.market, self.strike, self.maturity, self.kind)
        return replace(self, scale=worth / tolerance)

    def distinct(self) -> "Cases":
        """Return each set of inputs only once."""
        return self.take(np.unique(np.nan_to_num(self.inputs.table), axis=1, return_index=True)[1])

    def with_inputs(self, **changes: Numbers) -> "Cases":
        """Return the options with other inputs, and with the exact prices of those."""
        return Cases.at(self.inputs.changed(**changes), self.kind)

    def check_priced(self) -> None:
        """Raise a `ValueError` if a model has no price."""
        if np.isnan(self.exact).any():
            first = self.inputs.parameters[:, np.argmax(np.isnan(self.exact))]
            values = ", ".join(f"{name}={value:g}" for name, value in zip(self.model.declared(), first, strict=True))
            raise ValueError(f"no price exists at {values}: the martingale condition {self.model.condition} fails")

    def prices(self, method: Method) -> Array:
        """Return a method's prices, right or wrong, along the last axis."""
        return np.asarray(self._result(method).price)

    def errors(self, method: Method) -> Array:
        """Return absolute errors along the last axis. They are infinite where the method's formula does not apply."""
        result = self._result(method)
        errors = np.maximum(np.abs(result.price - self.exact), np.spacing(self.exact))  # less is luck in the last bit
        is_a_price = (result.status == Status.OK) & np.isfinite(errors)
        return np.where(is_a_price, errors / self.scale, np.inf)

    def raw_errors(self, method: Method) -> Array:
        """Return the absolute errors of the numbers that a method gives, whether or not its formula applies."""
        return np.nan_to_num(np.abs(self.prices(method) - self.exact), nan=np.inf, posinf=np.inf)

    def points_off(self, method: Method) -> Array:
        """Return those errors in points of implied volatility, or NaN where vega is too small to say."""
        gaps = volatility_gap(self.prices(method), self.exact, self.market, self.strike, self.maturity, self.kind)
        return np.abs(gaps)

    def diagnose(self, method: Method) -> Diagnosis:
        """Return the parts of the errors, along the last axis."""
        return diagnose(self.model, self.market, self.strike, self.maturity, kind=self.kind, method=self._own(method))

    def _result(self, method: Method) -> Result:
        return price(self.model, self.market, self.strike, self.maturity, kind=self.kind, method=self._own(method))

    def _own(self, method: Method) -> Method:
        if "alpha" in method.declared and self.sets_alpha:
            return method.with_settings(alpha=self.inputs.alpha)
        return method

    # What a search asks of a set of options.

    def hardest(self) -> "Cases":
        """Return the option with the lowest α_max, for a search to start from."""
        return self.take([int(np.argmin(self.option.alpha_max))])

    def sample(self) -> "Cases":
        """Return all the options."""
        return self

    def worst(self, method: Method, enough: float = np.inf) -> Worst:
        """Return the method's largest error on the options."""
        return self.largest(self.errors(method))

    def largest(self, errors: Array) -> Worst:
        """Return the largest of some errors, one for each option. NaN stands for none."""
        order = np.argsort(-errors, kind="stable")[:MOST_REPORTED]
        return Worst(float(errors[order[0]]), self.take(order))
