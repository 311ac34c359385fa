"""A sum whose line or step is wrong: aliasing, a line too near a branch point or past it, and a wrong first weight.

By Poisson's formula a sum gives the price plus shifted copies of it. Those that come from the two poles have a closed
form, so every round line and step can be tried. Those from the branch points are found by running the sum.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from vgcore.arrays import Array, Numbers
from vgcore.auditing.evidence import rms
from vgcore.auditing.hypotheses import Free, Remainder, Slip, Words, adding, best_of
from vgcore.kernel import grid_sum
from vgcore.kernel.grid import MOST_NODES, RULES, Grid, Stencil
from vgcore.kernel.waves import line_integral
from vgcore.methods.settings import RULE_NAMES
from vgcore.tuning.cases import Cases
from vgcore.wording import brief

USUAL_ALPHAS = (1.5, 0.75, 1.0, 0.5, 1.25, 2.0, 3.0, 0.25, 0.1, 1.1, 4.0, 5.0, 10.0)
USUAL_ETAS = (0.25, 0.1, 0.5, 1.0, 0.2, 0.05, 0.125, 600 / 4096)
_BESIDE = np.r_[-np.geomspace(0.003, 0.7, 10), np.geomspace(0.003, 8, 14)]  # as shares of a branch point's distance
_FIRST_WEIGHTS = "use the weights η·(½, 1, 1, …), or Simpson's η/3·(1, 4, 2, 4, …)"


def _rarity(value: Numbers, usual: tuple[float, ...]) -> Array:
    """Return −ln of the chance of a setting: least for the usual ones, then for multiples of 0.05, then of 0.01."""
    value = np.asarray(value)[..., None]
    listed = np.where(np.isclose(value, usual), 1.5 + np.log1p(np.arange(len(usual))) / 2, np.inf).min(axis=-1)
    return np.minimum(listed, np.where(np.isclose(value * 20, np.round(value * 20)), 4.5, 6.5)[..., 0])


def _line_rarity(line: Numbers) -> Array:
    """Carr-Madan's line for calls is commonest, then Lewis's at ½, and then the line for puts."""
    between = np.where(np.isclose(line, 0.5), 1.5, 5.5)
    damping = _rarity(np.where(np.less(line, 0), np.negative(line), np.subtract(line, 1)), USUAL_ALPHAS)
    return np.where(np.greater(line, 1), damping, np.where(np.greater(line, 0), between, damping + 1))


def _sum_error(cases: Cases, line: Numbers, eta: float, rule: str) -> Array:
    """Return the error of an endless sum along a line, or along each of a column of lines."""
    option = cases.option
    m = option.m.reshape((1,) * (np.ndim(line) - 1) + option.m.shape) if np.ndim(line) else option.m
    total = grid_sum([line_integral(option, m, line)], Grid(MOST_NODES, eta, rule, None), Stencil.at(m))
    residues = np.less(line, 1) - np.less(line, 0) * np.exp(m)
    return np.asarray((total + residues) * cases.unit - cases.calls)


def _name(cases: Cases, line: float) -> str:
    lower, alpha_max = cases.option.reach
    room = min(np.min(1 + alpha_max) - line, line - np.max(lower))
    return (
        "inadmissible_alpha"
        if room <= 0
        else "too_much_damping"
        if room < min(abs(line), abs(line - 1))
        else "aliasing"
    )


def _words(cases: Cases, line: float, eta: float, rule: str) -> Words:
    lower, alpha_max = float(np.max(cases.option.reach[0])), float(np.min(cases.option.alpha_max))
    grid, name, alpha = (
        f"η = {brief(eta)} and {RULE_NAMES[rule]}",
        _name(cases, line),
        line - 1,
    )
    limit, safe = (f"α_max = {brief(alpha_max, 4)}", min(1.5, alpha_max / 2)) if line > 0 else (
        f"the limit for puts, {brief(lower - 1, 4)}", -1 - min(1.5, -lower / 2))  # fmt: skip
    settings: dict[str, float | str] = {"mu": line} if 0 < line < 1 else {"alpha": round(alpha, 10)}
    whose = f"Lewis's line at {brief(line)}" if 0 < line < 1 else f"a damping of α = {brief(alpha, 4)}"
    measured, settings = f"the errors are those of a sum with {whose}, {grid}", {**settings, "eta": eta, "rule": rule}
    if name == "inadmissible_alpha":
        cure = f"no grid can mend that, so take α = {brief(safe, 2)} with η under {brief(abs(safe) / 5, 1)}"
        cure += ", or Lewis's line"
        return Words(f"the errors are those of {whose}", f"that is past {limit}", cure, settings)
    if name == "too_much_damping":
        fault = f"so near {limit}, the integrand has a peak that the nodes miss"
        return Words(measured, fault, f"take α = {brief(safe, 2)}, or lower η", settings)
    cure = f"raise α to about {brief(safe, 2)}, or lower η" if 0 < alpha < safe else "lower η"
    return Words(
        measured, "the nodes are too far apart, so shifted copies of the price are added to it", cure, settings
    )


def _slip(cases: Cases, line: float, eta: float, rule: str, free: str = "") -> Slip:
    """Return the slip of a sum. `free` names which of the "line" and the "step" are fitted, and not taken as round."""

    def settings(values: Array) -> tuple[float, float]:
        step = float(np.exp(np.clip(values[-1], -9, 3))) if "step" in free else eta
        return float(values[0]) if "line" in free else line, step

    numbers = [Free(line, 1.5, 1e-6 * eta)] * ("line" in free) + [Free(np.log(eta), 1.0)] * ("step" in free)
    rarity = 2.5 + (1 if "line" in free else _line_rarity(line)) + (1 if "step" in free else _rarity(eta, USUAL_ETAS))
    return Slip(
        _name(cases, line),
        adding(lambda cases, values: _sum_error(cases, *settings(values), rule)),
        lambda values, cases: _words(cases, *settings(values), rule),
        float(rarity),
        tuple(numbers),
        slack=0.01,
    )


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


def pole_aliasing(left: Remainder) -> Iterator[tuple[float, Slip]]:
    """Yield the round settings that best give the part of the errors that is linear in the strike, and free ones."""
    lines, etas, rarities, sizes = _round_settings()
    cases = left.cases
    basis, triangle = np.linalg.qr(left.beyond(np.array([cases.unit, cases.unit * np.exp(cases.option.m)])).T)
    target = basis.T @ left.beyond(left.errors)
    floor = np.sum((left.beyond(left.errors) - basis @ target) ** 2) + np.mean(left.deviation**2)
    if floor > left.errors.size * left.size**2 / 4:
        return
    squares = np.nan_to_num(np.sum((sizes @ triangle.T - target) ** 2, axis=-1), nan=np.inf)
    lower, alpha_max = cases.option.reach
    squares[:, (lines <= np.max(lower)) | (lines >= 1 + np.min(alpha_max))] = np.inf
    picks = [(place, "") for place in best_of(left.errors.size / 2 * np.log1p(squares / floor) + rarities, 3)]
    picks += [(place, "line step") for place in best_of(squares, 1)]
    half = int(np.argmin(np.abs(lines - 0.5)))
    picks += [((rule, half, eta), "step") for rule, eta in best_of(squares[:, half], 1)]
    for (rule, line, eta), free in picks:
        misfit = 0.0 if free else np.sqrt((squares[rule, line, eta] + floor) / left.errors.size)
        yield misfit, _slip(cases, float(lines[line]), float(etas[eta]), RULES[rule], free)


def branch_point_aliasing(left: Remainder) -> Iterator[tuple[float, Slip]]:
    """Yield the sums on lines near a branch point, or past it, that come nearest to the errors."""
    rows = np.unique(np.linspace(0, left.errors.size - 1, 6).round().astype(int))
    cases, errors = left.cases.take(rows), left.errors[rows]
    lower, alpha_max = float(np.max(cases.option.reach[0])), float(np.min(cases.option.alpha_max))
    rounds = 1 + np.unique(np.r_[USUAL_ALPHAS, round(alpha_max, 1) + np.arange(-15, 8) / 10].round(2))
    lines = np.r_[1 + alpha_max * (1 + _BESIDE), lower * (1 + _BESIDE[::2]), rounds[rounds > 1 + alpha_max / 2]]
    is_usual, wanted = np.isin(lines, rounds), np.abs(lines) < 60
    lines, is_usual, grids = lines[wanted], is_usual[wanted], [(eta, rule) for eta in USUAL_ETAS[:4] for rule in RULES]
    if not lines.size:
        return
    tried = np.array([_sum_error(cases, lines[:, None], *grid) for grid in grids])
    misfits = np.nan_to_num(rms(tried - errors) / rms(errors), nan=np.inf)
    for grid, line in best_of(np.where(is_usual, misfits, np.inf), 2):
        yield misfits[grid, line] * left.size, _slip(left.cases, float(lines[line]), *grids[grid])
    # An error grows by powers of ten as the line moves, so its shape says more than its size.
    factors = tried @ errors / np.sum(tried**2, axis=-1)
    shapes = rms(factors[..., None] * tried - errors) / rms(errors)
    scores = np.nan_to_num(shapes + 0.02 * np.abs(np.log(factors)), nan=np.inf)
    is_inside = (lower < lines) & (lines < 1 + alpha_max)
    for own in (np.where(is_inside, scores, np.inf), np.where(is_inside, np.inf, scores)):
        for (grid,) in best_of(own.min(axis=1), 2):
            line = int(np.argmin(own[grid]))
            yield shapes[grid, line] * left.size, _slip(left.cases, float(lines[line]), *grids[grid], free="line")


def variants(slip: Slip, cases: Cases) -> Iterator[Slip]:
    """Yield a fitted sum with its line rounded, and with its step set free too."""
    settings = slip.words(slip.values, cases).settings if slip.words and slip.free else {}
    if "rule" in settings:
        line = float(settings["mu"]) if "mu" in settings else 1 + float(settings["alpha"])
        eta, rule = float(settings["eta"]), str(settings["rule"])
        yield slip._replace(name=_name(cases, line))
        if eta in USUAL_ETAS:
            yield _slip(cases, round(line, 2), eta, rule)
            yield _slip(cases, line, eta, rule, "line step")


def _first_node(cases: Cases, line: Numbers) -> Array:
    """Return what the node u = 0 adds to a price, for each unit of weight."""
    moment = np.exp(cases.option.log_moment(line) + (1 - line) * cases.option.m).real
    return np.asarray(cases.unit * moment / (np.pi * line * (line - 1)))


def first_weights(left: Remainder) -> Iterator[tuple[float, Slip]]:
    """Yield the wrong weight on the first node that comes nearest, on a usual line and on any."""
    lower, alpha_max = left.cases.option.reach
    usual = np.r_[1 + np.array(USUAL_ALPHAS), 0.5, -0.5, -1, -1.5, -2]
    for lines, is_free in ((usual, False), (np.r_[-8:12:0.1] + 0.05, True)):
        lines = lines[(lines > np.max(lower)) & (lines < 1 + np.min(alpha_max))]
        nodes = left.beyond(_first_node(left.cases, lines[:, None]))
        excess = nodes @ left.errors / np.sum(nodes**2, axis=1)
        misfits = left.misfit(excess[:, None] * _first_node(left.cases, lines[:, None]))
        for (place,) in best_of(np.where((np.abs(excess) > 1e-3) & (np.abs(excess) < 2), misfits, np.inf), 1):
            yield misfits[place], _first_weight(float(lines[place]), float(excess[place]), is_free=is_free)


def _first_weight(line: float, excess: float, *, is_free: bool) -> Slip:
    def words(values: Array, _: Cases) -> Words:
        power = values[-1] - 1 if is_free else line - 1
        measured = f"the errors go like K^({brief(-power)}), as the term at u = 0 does"
        fault = f"the first node has {brief(abs(values[0]))} too {'much' if values[0] > 0 else 'little'} weight"
        return Words(measured, fault, _FIRST_WEIGHTS)

    change = adding(lambda cases, values: values[0] * _first_node(cases, values[-1] if is_free else line))
    free = Free(excess, 3 * abs(excess), 1e-6 * abs(excess)), *[Free(line, 1.5)] * is_free
    return Slip("first_weight", change, words, 3.5 + (1 if is_free else float(_line_rarity(line))), free)


def constant(size: float, *, of_a_sum: bool) -> Slip:
    """Return a shift of all prices. It counts as aliasing only in a pricer that is known to be a sum."""

    def words(values: Array, cases: Cases) -> Words:
        shift = float(values[0] * (cases.unit[0] if of_a_sum else 1.0))
        share, measured = shift / cases.unit[0], f"every price is off by the same {brief(shift)}"
        ratio = -np.log(share) / (2 * np.pi) if share > 0 else -np.log(-3 * share) / np.pi
        grid = f"{RULE_NAMES['trapezoid' if share > 0 else 'simpson']} and α/η = {brief(ratio)}"
        if of_a_sum:
            return Words(measured, f"that is aliasing, as with {grid}", "lower η")
        cause = f"aliasing does that, with {grid}, and so does" if ratio > 0 else "aliasing cannot do that, so it is"
        return Words(measured, f"{cause} a stray constant", "halve η, and if the shift stays, look for an added term")

    change = adding(lambda cases, values: values[0] * (cases.unit if of_a_sum else np.ones(cases.exact.size)))
    free = Free(size, 10 * abs(size) + 1e-300, 1e-3 * abs(size) + 1e-300)
    return Slip("aliasing" if of_a_sum else "", change, words, 1.0 if of_a_sum else 2.0, (free,))
