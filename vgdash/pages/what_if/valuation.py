"""What a position is worth, and how a change in that splits among its causes. Every number is a full repricing."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from vgcore import Reference, price
from vgcore.methods import Method
from vgcore.models.variance_gamma import check_model
from vgcore.numerics.arrays import Array, BoolArray, Numbers, TextArray
from vgcore.quoting import Quotes, search_models
from vgdash.drawing import compute
from vgdash.pages.what_if.legs import STOCK
from vgdash.pages.what_if.settings import CONTRACT, WhatIf
from vgdash.scenario.shared import Case, Scenario, Sweep
from vgdash.scenario.terms import QUOTES

DAYS_A_YEAR = 365
ROLES = ("level", "skew", "tails")
MERGED = "model"  # the one part that stands for those three, where they cannot be told apart
_EXPIRED = 1e-9  # years. Less than this is left only by the rounding of a number of days
_HELD = 1e-6  # points of volatility. A quote that has moved less was held while another moved
_REFERENCE = Reference()


class Book(NamedTuple):
    """A position's legs as vgcore takes them, along the last axis. The underlying stands as an expired call."""

    case: Case[Numbers]
    kinds: TextArray
    quantities: Array
    is_stock: BoolArray

    @classmethod
    def of(cls, s: WhatIf, sweep: Sweep) -> "Book":
        """Return the legs, with the arrays of `sweep` in place of the scenario's numbers and its days."""
        at: Sweep = {
            **s.numbers,
            "days_passed": s.days_passed,
            **{name: np.expand_dims(one, -1) for name, one in sweep.items()},
        }
        quantities, kinds, *terms = zip(*s.position, strict=True)
        strike, maturity = (
            np.where(np.isnan(own), at[name], own) for name, own in zip(CONTRACT, np.array(terms, float), strict=True)
        )
        is_stock, left = np.equal(kinds, STOCK), maturity - at["days_passed"] / DAYS_A_YEAR
        case = s.swept({**at, "strike": strike, "maturity": np.where(is_stock | (left < _EXPIRED), 0.0, left)})
        return cls(case, np.where(is_stock, "call", kinds), np.array(quantities, float), is_stock)

    @property
    def has_expired(self) -> BoolArray:
        return np.equal(self.case.maturity, 0) & ~self.is_stock

    def values(self, method: Method = _REFERENCE) -> Array:
        """Return what each leg is worth."""
        with compute.turn():
            prices = price(*self.case, kind=self.kinds, method=method).price
        return self.quantities * np.where(self.is_stock, self.case.market.spot, prices) + 0.0  # and never −0


def worth(s: WhatIf, sweep: Sweep | None = None, method: Method = _REFERENCE) -> Array:
    """Return what the position is worth."""
    return np.asarray(Book.of(s, sweep or {}).values(method).sum(axis=-1))


def expiries(s: WhatIf) -> list[float]:
    """Return the days on which the options expire, in order."""
    return sorted({DAYS_A_YEAR * (leg.maturity or s.maturity) for leg in s.position if leg.kind != STOCK})


def takes_quotes(s: Scenario) -> bool:
    """Return whether the three quotes settle the model."""
    return s.offers(QUOTES.settings[0].name)


def parameters_by_role(s: Scenario) -> dict[str, list[str]]:
    """Return the names of the parameters that mainly move the smile's level, its skew and its tails."""
    each = {role: [name for name, one in s.model_settings.items() if one.role == role] for role in ROLES}
    return {role: names for role, names in each.items() if names}


def with_quotes(s: Scenario, sweep: Sweep) -> tuple[Sweep, BoolArray]:
    """Return a sweep with parameters in place of any quotes, and where a model gives those and the rest."""
    names = [term.name for term in QUOTES.settings]
    plain = {name: values for name, values in sweep.items() if name not in names}
    if len(plain) == len(sweep):
        return sweep, np.array(True)
    model = check_model(s.swept(plain).model)
    held = model.quotes(s.maturity)
    quotes = Quotes(*(sweep[name] / 100 if name in sweep else own for name, own in zip(names, held, strict=True)))
    found, is_met = search_models(quotes, s.maturity, model)
    return {**plain, **vars(found)}, is_met


class Part(NamedTuple):
    """One cause's share of a change, and the change that it would make alone."""

    share: float
    alone: float


class Split(NamedTuple):
    """The position's value in the baseline and in the scenario, and the parts that lead from one to the other."""

    before: float
    after: float
    parts: dict[str, Part]
    in_quotes: bool

    @property
    def change(self) -> float:
        return self.after - self.before


def _moved_quotes(s: WhatIf) -> dict[str, tuple[str, float, float]]:
    """Return the name of each quote that has moved, and its old and new values, by its role."""
    old, new = QUOTES.of(s.start.with_values({"maturity": s.maturity})), QUOTES.of(s)
    each = {role: (name, old[name], new[name]) for role, name in zip(ROLES, new, strict=True)}
    return {role: quote for role, quote in each.items() if not abs(quote[2] - quote[1]) <= _HELD}


def split(s: WhatIf) -> Split:
    """Split the change in the terms that were moved, which are those in which less has moved, if they can split it."""
    count = sum(s.start.numbers[name] != s.numbers[name] for name in s.model_settings)
    # One parameter cannot move and leave two quotes as they were, so there is no need to look.
    found = split_by(s, in_quotes=count > 1 and takes_quotes(s) and len(_moved_quotes(s)) <= count)
    return split_by(s, in_quotes=False) if MERGED in found.parts else found


@lru_cache(maxsize=32)
def split_by(s: WhatIf, *, in_quotes: bool) -> Split:
    """Split the change, with level, skew and tails as the three quotes or as the parameters.

    Where some mixture of old and new has no model or no price, those three stand as one part.
    """
    old, new = ({**one.numbers, "days_passed": one.days_passed} for one in (s.start, s))

    def ends(names: Iterable[str]) -> dict[str, tuple[float, float]]:
        return {name: (old[name], new[name]) for name in names if old[name] != new[name]}

    by_role = {role: ends(names) for role, names in parameters_by_role(s).items()}
    if in_quotes:
        quotes = _moved_quotes(s)
        by_role = {role: {quotes[role][0]: quotes[role][1:]} if role in quotes else {} for role in ROLES}
        if len(quotes) == 1:  # both of its models are known
            by_role[next(iter(quotes))] = ends(s.model_settings)
    for of_the_model in (by_role, {MERGED: ends(s.model_settings)}):
        causes = {"spot": ends(["spot"]), "time": ends(["days_passed"]), **of_the_model}
        causes |= {"rates": ends(["rate", "dividend"]), **({"option": ends(CONTRACT)} if s.has_two_options else {})}
        moved = {cause: names for cause, names in causes.items() if names}
        if np.isfinite(corners := _corners(s, list(moved.values()))).all():
            break
    parts = dict.fromkeys(causes, Part(0.0, 0.0)) | dict(zip(moved, _shapley(corners), strict=True))
    return Split(float(corners.flat[0]), float(corners.flat[-1]), parts, in_quotes)


def _corners(s: WhatIf, causes: list[dict[str, tuple[float, float]]]) -> Array:
    """Return the value with each cause at its old end and at its new one, along an axis of its own."""
    sweep = {
        name: np.reshape(ends, (2, *(1,) * (len(causes) - 1 - axis)))
        for axis, cause in enumerate(causes)
        for name, ends in cause.items()
    }
    priced, is_met = with_quotes(s, sweep)
    if priced is not sweep:  # the first and the last model are known, so the parts add up exactly
        exact: dict[str, Numbers] = {name: np.array(priced[name]) for name in s.model_settings}
        for name, values in exact.items():
            np.put(np.asarray(values), [0, -1], [s.start.numbers[name], s.numbers[name]])
        priced = {**priced, **exact}
    return np.broadcast_to(np.where(is_met, worth(s, priced), np.nan), (2,) * len(causes))


def _shapley(corners: Array) -> list[Part]:
    """Return each cause's step in value, averaged over every order in which the causes could be applied."""
    count, parts = corners.ndim, []
    for axis in range(count):
        steps = np.diff(corners, axis=axis).ravel()
        orders = [count * math.comb(count - 1, earlier.bit_count()) for earlier in range(steps.size)]
        parts.append(Part(float(np.sum(steps / orders)), float(steps[0])))
    return parts
