"""Methods that sum a formula over a grid by a Fourier transform."""

import math
from abc import abstractmethod
from typing import TYPE_CHECKING, Self

import numpy as np

from vgcore.kernel import grid_sum
from vgcore.kernel.grid import Grid, Stencil
from vgcore.kernel.integrals import integrate_formula
from vgcore.kernel.rounding import rounding_of
from vgcore.kernel.waves import Formula
from vgcore.methods.base import Answer, Explanation, Failure, Stages
from vgcore.methods.listing import transform_work
from vgcore.methods.series import SeriesMethod
from vgcore.models.base import Model
from vgcore.models.option import Option, option_of
from vgcore.numerics.arrays import Array, BoolArray, ComplexArray, Numbers, NumbersLike, Shape, alike, anywhere, flatten
from vgcore.numerics.validation import instance
from vgcore.wording import brief, capitalised

TAIL_TOLERANCE = 1e-17
WHOLE_TOLERANCE = 1e-15
TALL_PEAK = 100  # times the asset
CLOSE_SINGULARITY = 0.1  # one that is nearer to the line is to blame for a tall peak, and else the size of M is
_ETAS = tuple(
    float(f"{eta}e{power}") for power in range(0, -7, -1) for eta in (8, 6.4, 5, 4, 3.2, 2.5, 2, 1.6, 1.25, 1)
)


class GridMethod(SeriesMethod):
    """A method that sums its formula over n nodes η apart, and interpolates between log-strikes."""

    trial_steps = _ETAS

    if TYPE_CHECKING:

        @property
        def eta(self) -> Numbers: ...
        @property
        def rule(self) -> str: ...

    @abstractmethod
    def formula(self, option: Option, m: Array) -> Formula:
        """Return the call at the log-strikes m, as integrals for the kernel to sum."""

    @property
    def grid(self) -> Grid:
        """The method's nodes and its lattice of log-strikes."""
        settings = vars(self)
        return Grid(settings["n"], settings["eta"], settings["rule"], settings.get("spacing"))

    def evaluate(self, option: Option, shape: Shape, put: bool | BoolArray) -> Answer:
        return self._finish(option, self.call(option, shape), put)

    def call(self, option: Option, shape: Shape, *, interpolate: bool = True) -> Numbers:
        """Return the method's call, or without `interpolate`, its finite sum at the very strike."""
        grid = self.grid
        varied = {name: value for name, value in grid._asdict().items() if isinstance(value, np.ndarray)}
        if varied:
            return self._call_grid_by_grid(option, shape, varied, interpolate)
        stencil = grid.stencil(option.m) if interpolate else Stencil.at(option.m)
        base, terms = self.formula(option, stencil.points)
        total = (stencil.weights * base).sum(axis=0) if isinstance(base, np.ndarray) else base
        return total + grid_sum(terms, grid, stencil)

    def _call_grid_by_grid(self, option: Option, shape: Shape, varied: dict[str, Array], interpolate: bool) -> Array:
        settings = {name: flatten(value, shape) for name, value in varied.items()}
        option, calls = option.flat(shape), np.empty(math.prod(shape))
        for cells in alike(*settings.values()):
            method = self._take(shape, cells).with_settings(**{name: settings[name][cells[0]] for name in settings})
            calls[cells] = method.call(option.take(cells), cells.shape, interpolate=interpolate)
        return calls.reshape(shape)

    def integrand(self, option: Option, u: Array) -> ComplexArray:
        """Return the complex integrand of one option. The method sums the area under its real part."""
        return self.formula(option, option.m).integrand(u, option.m) / np.pi

    # The parts of the error, and their cures.

    def stages(self, option: Option, shape: Shape, beyond: BoolArray) -> Stages:
        formula, cut, whole = self.formula(option, option.m), np.multiply(self.n, self.eta), np.zeros(())
        if anywhere(beyond):
            terms = tuple(term._replace(factor=np.where(beyond, term.factor, 0.0)) for term in formula.terms)
            whole = integrate_formula(formula._replace(terms=terms), option.m, shape, 0.0, WHOLE_TOLERANCE).value
        tail = integrate_formula(formula._replace(base=0.0), option.m, shape, cut, TAIL_TOLERANCE).value
        rounding = rounding_of(formula, option.m, shape, self.eta, cut)
        return Stages(whole, tail, self.call(option, shape, interpolate=False), rounding)

    @np.errstate(all="ignore")
    def aliasing(self, model: Model, maturity: float = 1.0) -> Numbers:
        decay = np.exp(-np.pi * self.clearance(*option_of(model, maturity, 0.0).reach) / self.eta)
        return decay / 3 if self.rule == "simpson" else decay**2

    def other_line(self, option: Option) -> str:
        """Return how to move the line away from its nearest singularity, or an empty string."""
        return ""

    def explain(self, failure: Failure) -> Explanation:
        grid, size, option = self.grid, failure.size, failure.option
        if failure.cause == "truncation":
            figures = f"the sum stops at u = {brief(grid.n * grid.eta, 5)}, and the part left out is worth {size}"
            return Explanation("Truncation", "the sum stops too soon", figures, "Raise n")
        if failure.cause == "interpolation":
            figures = f"the log-strikes are {brief(grid.strike_spacing)} apart, and reading between them costs {size}"
            cure = "Raise n" if grid.spacing is None else "Lower the spacing"
            return Explanation("Interpolation", "its strikes are too far apart", figures, cure)
        if failure.cause != "discretisation":
            return super().explain(failure)
        nodes, move = f"nodes η = {brief(grid.eta)} apart", self.other_line(option)
        distance = float(self.clearance(*option.reach))
        if move and (peak := abs(self.integrand(option, np.zeros(1))[0])) > TALL_PEAK:
            figures = f"the integrand peaks at {brief(peak * failure.unit)}, and {nodes} miss its area by {size}"
            cure = capitalised(move) if distance < CLOSE_SINGULARITY else self.line_cure
            return Explanation("Discretisation", "the nodes miss a tall peak", figures, cure)
        cure = f"Lower η, or {move}" if move else "Lower η"
        why = f"the line is {brief(distance)} from a singularity" if np.isfinite(distance) else "the law is very wide"
        figures = f"{why}, so {nodes} cost {size}"
        return Explanation("Discretisation", "the nodes are too far apart", figures, cure)

    # Other grids, and their cost.

    def step(self, option: Option) -> Numbers:
        return self.eta

    def refined(self, n: NumbersLike, finer: Numbers = 1.0) -> Self:
        return self.with_settings(n=n, eta=self.eta / finer)

    def regridded(self, n: int, eta: float | None = None, span: float = 0.0) -> Self:
        changes: dict[str, Numbers] = {"n": n, "eta": eta or self.eta}
        if (spacing := self.grid.spacing) is not None:
            # Well under the shortest wave summed, unless n points of it would not reach across the span.
            fine = min(float(np.min(spacing)), float(f"{0.25 / (n * changes['eta']):.1g}"))
            changes["spacing"] = max(fine, float(f"{1.05 * span / (n - 8):.2g}"))
        return self.with_settings(**changes)

    @property
    def interpolation_order(self) -> float:
        return 6 if self.grid.spacing is None else math.inf

    def work(self, strikes: int) -> int:
        return transform_work(self.grid, strikes)


def check_grid_method(method: object) -> GridMethod:
    """Return `method`, or raise a `ValueError` if it has no grid of n nodes η apart."""
    wanted = "the settings of a method with a grid, such as CarrMadan()"
    return instance("method", method, GridMethod, wanted)  # type: ignore[type-abstract]
