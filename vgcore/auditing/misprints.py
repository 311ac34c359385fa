"""The mistakes that a model states of its own formula. What one costs depends on the line and on the nodes."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from vgcore.auditing.hypotheses import Guesses, Remainder
from vgcore.auditing.slip import COMMON, AddedError, Words
from vgcore.cases import Cases
from vgcore.kernel import grid_sum
from vgcore.kernel.grid import MOST_NODES, RULES, Grid, Stencil
from vgcore.kernel.integrals import integrate_formula
from vgcore.kernel.waves import Formula, along_a_line
from vgcore.methods.two_probabilities import two_probabilities
from vgcore.models.base import Misprint
from vgcore.models.option import ModelOption
from vgcore.numerics.arrays import Array
from vgcore.wording import brief

# The two probabilities, Lewis's line, that of COS, which is at 0, and Carr-Madan's usual ones.
_LINES = (None, 0.5, 1e-3, 1.75, 2.0, 2.25, 2.5)
_GRIDS = tuple(Grid(MOST_NODES, eta, rule, None) for eta, rule in product((0.25, 0.1, 0.05), RULES))
_LAGUERRE = "Gauss-Laguerre"  # on 32 nodes, as textbooks have it for the two probabilities
_NODES, _WEIGHTS = np.polynomial.laguerre.laggauss(32)
_SAMPLED = np.geomspace(0.1, 2000, 60)[:, None]
_NO_CHANGE = 1e-10  # in the integrand
_ON_A_GRID = 3.0  # the rarity of one such set of nodes
# An integral with jumps is slow. It gets every digit for the prices that are judged, and fewer for a long table.
_FEW_PRICES, _ACCURACIES = 100, (1e-11, 1e-7)


def _mistaken(cases: Cases, misprint: Misprint) -> ModelOption:
    option = cases.option
    return ModelOption.of(misprint.model.unchecked(option.model.parameters.values()), option.maturity, option.m)


@dataclass(frozen=True)
class Misprinted(AddedError):
    """The misprinted M on a line, or with none, in the two probabilities. With no `nodes` it is integrated exactly."""

    misprint: Misprint
    line: float | None
    nodes: Grid | str | None

    slack = 0.25  # a quadrature that meets a jump errs by a good share of it

    def error(self, cases: Cases) -> Array:
        option = _mistaken(cases, self.misprint)
        formula = two_probabilities(option) if self.line is None else along_a_line(option, option.m, self.line)
        return np.asarray(self._call(formula, option.m) * cases.unit - cases.calls)

    def _call(self, formula: Formula, m: Array) -> Array:
        if self.nodes is None:
            return integrate_formula(formula, m, m.shape, 0.0, _ACCURACIES[m.size > _FEW_PRICES]).value
        if isinstance(self.nodes, Grid):
            return np.asarray(formula.base + grid_sum(formula.terms, self.nodes, Stencil.at(m)))
        values = formula.integrand(np.repeat(_NODES[:, None], m.size, axis=1), m).real
        return np.asarray(formula.base + _WEIGHTS * np.exp(_NODES) @ values / np.pi)

    def words(self, cases: Cases) -> Words:
        errors = self.error(cases.take(np.arange(cases.exact.size)[:: 1 + cases.exact.size // _FEW_PRICES]))
        measured = f"the errors, of up to {brief(float(np.abs(errors).max()), 2)}, are those of a wrong formula"
        return Words(measured, self.misprint.fault, self.misprint.cure)


def misprints(left: Remainder) -> Guesses:
    """Yield each of the model's misprints, on the usual lines on which it changes anything."""
    cases, option = left.cases, left.cases.option
    for misprint, line in product(cases.inputs.kind.misprints(), _LINES):
        points = [one + 1j * _SAMPLED for one in ((0.0, 1.0) if line is None else (line,))]
        changes = (np.exp(_mistaken(cases, misprint).log_moment(p)) - np.exp(option.log_moment(p)) for p in points)
        if any((np.abs(change) > _NO_CHANGE).any() for change in changes):
            for nodes in (None, _LAGUERRE) if line is None else (None, *_GRIDS):
                rarity = COMMON + (_ON_A_GRID if nodes else 0)
                slip = Misprinted(misprint.finding, rarity, (), misprint, line, nodes)
                yield float(left.misfit(slip.error(cases))), slip
