"""A sum whose line or step is wrong: aliasing, a line too near a branch point or past it, and a wrong first weight.

By Poisson's formula a sum gives the price plus shifted copies of it. Those that come from the two poles have a closed
form, so every round line and step can be tried. Those from the branch points are found by running the sum.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from vgcore.auditing.evidence import HARMLESS, rms
from vgcore.auditing.hypotheses import Guesses, Remainder, best_of
from vgcore.auditing.slip import AddedError, Free, Settings, Slip, Words
from vgcore.cases import Cases
from vgcore.kernel import grid_sum
from vgcore.kernel.grid import MOST_NODES, RULES, Grid, Stencil
from vgcore.kernel.waves import line_integral, residues
from vgcore.methods.settings import RULE_NAMES
from vgcore.numerics.arrays import Array, Numbers
from vgcore.wording import brief

# The settings of textbooks and of public code, the commonest first.
USUAL_ALPHAS = (1.5, 0.75, 1.0, 0.5, 1.25, 2.0, 3.0, 0.25, 0.1, 1.1, 4.0, 5.0, 10.0)
USUAL_ETAS = (0.25, 0.1, 0.5, 1.0, 0.2, 0.05, 0.125, 600 / 4096)
LEWIS_LINE = 0.5
LINE_WIDTH = 1.5  # about how far a fitted line could have been from where it is found

# The rarities of a setting: the commonest, a multiple of 0.05, any other, and a fitted one, which pays by its digits.
_COMMONEST, _ROUND, _ODD, _FITTED = 1.5, 4.5, 6.5, 1
_OFF_LEWIS, _FOR_PUTS = 5.5, 1  # of another line between the poles, and what a line on the put's side adds
_ALIASING, _FIRST_WEIGHT = 2.5, 3.5  # of the faults themselves
_LOG_STEPS = (-9, 3)  # the range of a fitted ln η
_NODES_TO_A_POLE = 5  # the steps from the line to a pole that make its copies vanish

_BESIDE = np.r_[-np.geomspace(0.003, 0.7, 10), np.geomspace(0.003, 8, 14)]  # as shares of a branch point's distance
_ROUND_NEIGHBOURS = np.arange(-15, 8) / 10  # round values of α to try around its ceiling
_FARTHEST_LINE = 60  # beyond it the terms overflow
_COSTLY_PRICES, _COSTLY_ETAS = 6, 4  # how many are tried near a branch point, where each sum has to be run
_SIZE_WEIGHT = 0.02  # an error grows by powers of ten as the line moves, so its shape says more than its size

_USUAL_LINES = np.r_[1 + np.array(USUAL_ALPHAS), LEWIS_LINE, -0.5, -1, -1.5, -2]
_ANY_LINES = np.r_[-8:12:0.1] + 0.05  # which miss the poles
_EXCESS_WEIGHTS = (1e-3, 2)  # a share of η, for any η that is in use
_LARGEST_ALIAS = 0.25  # as a share of the spot. Simpson's rule cannot take away much more


def _rarity(value: Numbers, usual: tuple[float, ...]) -> Array:
    """Return the rarity of a setting, which grows with its place among the usual ones."""
    value = np.asarray(value)[..., None]
    listed = np.where(np.isclose(value, usual), _COMMONEST + np.log1p(np.arange(len(usual))) / 2, np.inf).min(axis=-1)
    return np.minimum(listed, np.where(np.isclose(value * 20, np.round(value * 20)), _ROUND, _ODD)[..., 0])


def _line_rarity(line: Numbers) -> Array:
    """Carr-Madan's line for calls is commonest, then Lewis's at ½, and then the line for puts."""
    between = np.where(np.isclose(line, LEWIS_LINE), _COMMONEST, _OFF_LEWIS)
    damping = _rarity(np.where(np.less(line, 0), np.negative(line), np.subtract(line, 1)), USUAL_ALPHAS)
    return np.where(np.greater(line, 1), damping, np.where(np.greater(line, 0), between, damping + _FOR_PUTS))


def _strip(cases: Cases) -> tuple[float, float]:
    """Return p₋ and α_max of the narrowest strip."""
    return float(np.max(cases.option.reach[0])), float(np.min(cases.option.alpha_max))


def _sum_error(cases: Cases, line: Numbers, eta: float, rule: str) -> Array:
    """Return the error of an endless sum along a line, or along each of a column of lines."""
    option = cases.option
    m = option.m.reshape((1,) * (np.ndim(line) - 1) + option.m.shape)
    total = grid_sum([line_integral(option, m, line)], Grid(MOST_NODES, eta, rule, None), Stencil.at(m))
    return np.asarray((total + residues(line, m)) * cases.unit - cases.calls)


def _finding(cases: Cases, line: float) -> str:
    """Return the name of a sum's fault, by whether a branch point or a pole is nearest to its line."""
    lower, alpha_max = _strip(cases)
    if (room := min(1 + alpha_max - line, line - lower)) <= 0:
        return "inadmissible_alpha"
    return "too_much_damping" if room < min(abs(line), abs(line - 1)) else "aliasing"


@dataclass(frozen=True)
class WrongSum(AddedError):
    """A sum along a line with a step. Each of those is round, or else None and among the free numbers."""

    round_line: float | None
    round_eta: float | None
    rule: str

    slack = 0.01

    @classmethod
    def of(cls, cases: Cases, line: float, eta: float, rule: str, *fitted: str) -> "WrongSum":
        """Return the slip. `fitted` names which of the "line" and "eta" are only starting points."""
        free = {"line": Free(line, LINE_WIDTH, step=1e-6 * eta), "eta": Free(np.log(eta), width=1.0)}
        rarity = _ALIASING + (_FITTED if "line" in fitted else _line_rarity(line))
        rarity += _FITTED if "eta" in fitted else _rarity(eta, USUAL_ETAS)
        rounds = None if "line" in fitted else line, None if "eta" in fitted else eta
        return cls(_finding(cases, line), float(rarity), tuple(free[name] for name in fitted), *rounds, rule)

    @property
    def line(self) -> float:
        return float(self.values[0]) if self.round_line is None else self.round_line

    @property
    def eta(self) -> float:
        return self.round_eta or float(np.exp(np.clip(self.values[-1], *_LOG_STEPS)))

    @property
    def settings(self) -> Settings:
        grid = Settings(eta=self.eta, rule=self.rule)
        return grid._replace(mu=self.line) if 0 < self.line < 1 else grid._replace(alpha=round(self.line - 1, 10))

    @property
    def is_telling(self) -> bool:
        return self.round_eta is not None or self.round_line == LEWIS_LINE  # two free numbers give any straight line

    def error(self, cases: Cases) -> Array:
        return _sum_error(cases, self.line, self.eta, self.rule)

    def variants(self, cases: Cases) -> Iterator[Slip]:
        """Yield the sum under the name that its fitted line earns, with that line rounded, and with a free step."""
        yield replace(self, name=_finding(cases, self.line))
        if self.eta in USUAL_ETAS:
            yield self.of(cases, round(self.line, 2), self.eta, self.rule)
            yield self.of(cases, self.line, self.eta, self.rule, "line", "eta")

    def words(self, cases: Cases) -> Words:
        (lower, alpha_max), line, alpha = _strip(cases), self.line, self.line - 1
        if line > 0:
            limit, safe = f"α_max = {brief(alpha_max, 4)}", min(USUAL_ALPHAS[0], alpha_max / 2)
        else:
            limit, safe = f"α_min = {brief(lower - 1, 4)}, the limit for puts", -1 - min(USUAL_ALPHAS[0], -lower / 2)
        whose = f"Lewis's line at {brief(line)}" if 0 < line < 1 else f"a damping of α = {brief(alpha, 4)}"
        measured = f"the errors are those of a sum with {whose}, η = {brief(self.eta)} and {RULE_NAMES[self.rule]}"
        if (finding := _finding(cases, line)) == "inadmissible_alpha":
            grid = f"α = {brief(safe, 2)} with η under {brief(abs(safe) / _NODES_TO_A_POLE, 1)}"
            cure = f"no grid can mend that, so take {grid}, or Lewis's line"
            return Words(f"the errors are those of {whose}", f"that is past {limit}", cure)
        if finding == "too_much_damping":
            fault = f"so near {limit}, the integrand has a peak that the nodes miss"
            return Words(measured, fault, f"take α = {brief(safe, 2)}, or lower η")
        cure = f"raise α to about {brief(safe, 2)}, or lower η" if 0 < alpha < safe else "lower η"
        return Words(measured, "the nodes are too far apart, so shifted copies of the price are added to it", cure)


def _copies(distance: Array, eta: Array, rule: str) -> Array:
    """Return the sum of the weights of the copies from a pole at this distance from the line."""
    turn = 2 * np.pi * np.abs(distance) / eta
    total = 1 / np.expm1(turn) if rule == "trapezoid" else (4 / np.expm1(turn) - 1 / np.expm1(turn / 2)) / 3
    return np.asarray(np.sign(distance) * total)


@cache
def _round_settings() -> tuple[Array, Array, Array, Array]:
    """Return round lines and steps, their rarities, and for each rule the errors as multiples of asset and strike."""
    alphas = np.unique(np.r_[0.01:2:0.01, 2:10.01:0.05].round(2))
    lines = np.r_[1 + alphas, -alphas, np.arange(0.05, 1, 0.05).round(2)][:, None]
    etas = np.unique(np.r_[np.r_[0.02:1:0.01, 1:4.01:0.05].round(2), USUAL_ETAS])
    sizes = np.array([[_copies(lines - 1, etas, rule), -_copies(lines, etas, rule)] for rule in RULES])
    return lines[:, 0], etas, _line_rarity(lines) + _rarity(etas, USUAL_ETAS), np.moveaxis(sizes, 1, -1)


def pole_aliasing(left: Remainder) -> Guesses:
    """Yield the round settings that best give the part of the errors that is linear in the strike, and free ones."""
    (lines, etas, rarities, sizes), cases, count = _round_settings(), left.cases, left.errors.size
    basis, triangle = np.linalg.qr(left.beyond(np.array([cases.unit, cases.unit * np.exp(cases.option.m)])).T)
    target = basis.T @ left.beyond(left.errors)
    not_linear = np.sum((left.beyond(left.errors) - basis @ target) ** 2) + np.mean(left.deviation**2)
    if not_linear > count * (left.size / 2) ** 2:
        return
    squares = np.nan_to_num(np.sum((sizes @ triangle.T - target) ** 2, axis=-1), nan=np.inf)
    lower, alpha_max = _strip(cases)
    squares[:, (lines <= lower) | (lines >= 1 + alpha_max)] = np.inf
    for rule, line, eta in best_of(count / 2 * np.log1p(squares / not_linear) + rarities, count=3):
        misfit = np.sqrt((squares[rule, line, eta] + not_linear) / count)
        yield misfit, WrongSum.of(cases, float(lines[line]), float(etas[eta]), RULES[rule])
    for rule, line, eta in best_of(squares):
        yield 0.0, WrongSum.of(cases, float(lines[line]), float(etas[eta]), RULES[rule], "line", "eta")
    for rule, eta in best_of(squares[:, np.argmin(np.abs(lines - LEWIS_LINE))]):
        yield 0.0, WrongSum.of(cases, LEWIS_LINE, float(etas[eta]), RULES[rule], "eta")


def branch_point_aliasing(left: Remainder) -> Guesses:
    """Yield the sums on lines near a branch point, or past it, that come nearest to the errors."""
    rows = np.unique(np.linspace(0, left.errors.size - 1, _COSTLY_PRICES).round().astype(int))
    cases, errors = left.cases.take(rows), left.errors[rows]
    lower, alpha_max = _strip(cases)
    rounds = 1 + np.unique(np.r_[USUAL_ALPHAS, round(alpha_max, 1) + _ROUND_NEIGHBOURS].round(2))
    lines = np.r_[1 + alpha_max * (1 + _BESIDE), lower * (1 + _BESIDE[::2]), rounds[rounds > 1 + alpha_max / 2]]
    if not (lines := lines[np.abs(lines) < _FARTHEST_LINE]).size:
        return
    grids = [(eta, rule) for eta in USUAL_ETAS[:_COSTLY_ETAS] for rule in RULES]
    tried = np.array([_sum_error(cases, lines[:, None], *grid) for grid in grids])
    misfits = np.nan_to_num(rms(tried - errors) / rms(errors), nan=np.inf)
    for grid, line in best_of(np.where(np.isin(lines, rounds), misfits, np.inf), count=2):
        yield misfits[grid, line] * left.size, WrongSum.of(left.cases, float(lines[line]), *grids[grid])
    factors = tried @ errors / np.sum(tried**2, axis=-1)
    shapes = rms(factors[..., None] * tried - errors) / rms(errors)
    scores = np.nan_to_num(shapes + _SIZE_WEIGHT * np.abs(np.log(factors)), nan=np.inf)
    is_inside = (lower < lines) & (lines < 1 + alpha_max)
    for own in (np.where(is_inside, scores, np.inf), np.where(is_inside, np.inf, scores)):
        for (grid,) in best_of(own.min(axis=1), count=2):
            line = int(np.argmin(own[grid]))
            yield shapes[grid, line] * left.size, WrongSum.of(left.cases, float(lines[line]), *grids[grid], "line")


def _first_node(cases: Cases, line: Numbers) -> Array:
    """Return what the node u = 0 adds to a price, for each unit of weight."""
    moment = np.exp(cases.option.log_moment(line) + (1 - line) * cases.option.m).real
    return np.asarray(cases.unit * moment / (np.pi * line * (line - 1)))


@dataclass(frozen=True)
class FirstWeight(AddedError):
    """The node u = 0 has a wrong weight. The excess is free, and so is the line unless it is a usual one."""

    usual_line: float | None

    @property
    def line(self) -> float:
        return self.values[-1] if self.usual_line is None else self.usual_line

    @property
    def is_telling(self) -> bool:
        return self.usual_line is not None  # a tail that is cut off goes like a power of the strike too

    def error(self, cases: Cases) -> Array:
        return np.asarray(self.values[0] * _first_node(cases, self.line))

    def words(self, cases: Cases) -> Words:
        measured, excess = f"the errors go like K^({brief(1 - self.line)}), as the term at u = 0 does", self.values[0]
        fault = f"the first node has {brief(abs(excess))} too {'much' if excess > 0 else 'little'} weight"
        return Words(measured, fault, "use the weights η·(½, 1, 1, …), or Simpson's η/3·(1, 4, 2, 4, …)")


def first_weights(left: Remainder) -> Guesses:
    """Yield the wrong weight on the first node that comes nearest, on a usual line and on any."""
    (lower, alpha_max), (least, most) = _strip(left.cases), _EXCESS_WEIGHTS
    for offered in (_USUAL_LINES, _ANY_LINES):
        lines = offered[(offered > lower) & (offered < 1 + alpha_max)]
        nodes = _first_node(left.cases, lines[:, None])
        excess = left.beyond(nodes) @ left.errors / np.sum(left.beyond(nodes) ** 2, axis=1)
        misfits = left.misfit(excess[:, None] * nodes)
        for (place,) in best_of(np.where((np.abs(excess) > least) & (np.abs(excess) < most), misfits, np.inf)):
            line, weight = float(lines[place]), Free.of_size(float(excess[place]), spread=3, step=1e-6)
            if offered is _USUAL_LINES:
                slip = FirstWeight("first_weight", _FIRST_WEIGHT + float(_line_rarity(line)), (weight,), line)
            else:
                slip = FirstWeight("first_weight", _FIRST_WEIGHT + _FITTED, (weight, Free(line, LINE_WIDTH)), None)
            yield misfits[place], slip


@dataclass(frozen=True)
class Shift(AddedError):
    """All prices are off by the same amount, which in a pricer that is known to be a sum is a share of the asset."""

    of_a_sum: bool

    @classmethod
    def stray(cls, amount: float) -> "Shift":
        """Return a shift that has too many causes to be a finding."""
        return cls("", rarity=2.0, free=(Free.of_size(amount, spread=10, step=1e-3),), of_a_sum=False)

    @classmethod
    def beside_a_sum(cls, share: float) -> "Shift":
        """Return a shift that counts as aliasing, if aliasing could give its size. Many sums have one."""
        name = "aliasing" if HARMLESS < abs(share) < _LARGEST_ALIAS else ""
        return cls(name, rarity=1.0, free=cls.stray(share).free, of_a_sum=True)

    @property
    def is_told(self) -> bool:
        return bool(self.name) or not self.of_a_sum

    def error(self, cases: Cases) -> Array:
        return np.asarray(self.values[0] * (cases.unit if self.of_a_sum else np.ones(cases.exact.size)))

    def words(self, cases: Cases) -> Words:
        measured = f"every price is off by the same {brief(float(self.error(cases)[0]))}"
        finer = "take a finer step or a wider range"
        if self.of_a_sum:
            return Words(measured, "that is aliasing", finer)
        return Words(measured, "aliasing does that, and so does a stray constant", f"{finer}, and see if it stays")
