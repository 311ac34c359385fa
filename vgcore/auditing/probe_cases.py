"""The options that `probe` asks a pricer for, and the groups that its report sorts options into."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from vgcore.cases import Cases, Inputs
from vgcore.market import Market
from vgcore.models.base import Model
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.numerics.arrays import BoolArray


class Group(NamedTuple):
    """Options that differ only in their strikes, which run between two shares of the spot."""

    name: str
    sigma: float  # these three are Variance Gamma's. Any other model is the same in every group
    nu: float
    theta: float
    maturity: float
    spot: float = 100.0
    rate: float = 0.04
    dividend: float = 0.015
    strikes: tuple[float, float] = (0.8, 1.25)
    shows: tuple[str, str] = ("", "")  # an input that it is named for, and its name if that input is 0


# Any usual grid prices these well, so what is wrong here is most likely the formula.
ORDINARY = (
    Group("no rate, dividend or skew", 0.25, 0.2, 0.0, 1.0, rate=0.0, dividend=0.0),
    Group("a skew", 0.2, 0.25, -0.2, 1.25, rate=0.0, dividend=0.0),
    Group("a rate", 0.3, 0.15, -0.12, 0.75, rate=0.06, dividend=0.0, shows=("rate", "nine months")),
    Group("a dividend", 0.22, 0.3, -0.17, 2.0, rate=0.05, dividend=0.03, shows=("dividend", "two years")),
    Group("a spot of 2,500", 0.18, 0.22, 0.1, 1.5, spot=2500.0),
)
# Each of these strains a grid in one way.
HARD = (
    Group("three months", 0.2, 0.25, -0.15, 0.25),
    Group("one month", 0.2, 0.25, -0.15, 0.08, strikes=(0.88, 1.12)),
    Group("one week", 0.2, 0.25, -0.15, 0.02, strikes=(0.92, 1.08)),
    Group("ten years", 0.25, 0.3, -0.15, 10.0, strikes=(0.6, 2.0)),
    Group("far strikes", 0.25, 0.2, -0.15, 0.9, strikes=(0.3, 3.0)),
    Group("a low σ of 0.05", 0.05, 0.2, -0.2, 1.1),
    Group("a small ν of 0.004", 0.2, 0.004, -0.15, 0.8),
    Group("a very fat left tail", 0.5, 0.8, -0.7, 2.4),
    Group("α_max = 2.7", 0.5, 0.5, 0.08, 1.6),
    Group("α_max = 1.2", 0.7, 0.6, 0.22, 1.8),
    Group("α_max = 0.6", 0.8, 0.7, 0.38, 2.2),
)
GROUPS = (*ORDINARY, *HARD)
_AS_GIVEN = "no rate or dividend", "fifteen months", *(one.name for one in ORDINARY[2:])
_OF_ANY_MODEL = (
    *(one._replace(name=name) for one, name in zip(ORDINARY, _AS_GIVEN, strict=True)),
    *HARD[:3],
    HARD[3]._replace(name="five years", maturity=5.0),
    *HARD[3:5],
)
STRIKES = 13
# Uneven steps, so that no ripple of a grid keeps in time with them.
_PLACES = np.linspace(0, 1, STRIKES) + 0.02 * np.sin(2.4 * np.arange(STRIKES))


_DIGITS = 4  # of a strike, so that a table loses nothing when it is written with few
_USUAL_CUT = 100.0
_ALIKE = 1e-3  # the share by which a row's inputs may differ from its group's
# An ordinary option has at least this T, T/ν and α_max, and at most this distance from the forward in ln K.
_LEAST_MATURITY, _LEAST_SHAPE, _LEAST_CEILING, _FARTHEST = 0.5, 2, 4, 0.5


def groups_for(kind: type[Model]) -> tuple[Group, ...]:
    """Return the groups of a model, the ordinary ones first."""
    return GROUPS if kind is VarianceGamma else _OF_ANY_MODEL


def probe_cases(kind: str, lacking: Collection[str] = (), given: Model | None = None) -> Cases:
    """Return `STRIKES` options of each group, under Variance Gamma or a `given` model. `lacking` inputs are 0."""
    columns, own = [], type(given) if given else VarianceGamma
    for one in groups_for(own):
        low, high = one.strikes
        strikes = np.array([float(f"{strike:.{_DIGITS}g}") for strike in one.spot * low * (high / low) ** _PLACES])
        model = given if given and own is not VarianceGamma else VarianceGamma(one.sigma, one.nu, one.theta)
        market = Market(one.spot, one.rate, one.dividend)
        columns.append(Inputs.of(model, market, strikes, one.maturity, strikes.shape).table)
    return Cases.at(Inputs(own, np.hstack(columns)).changed(**dict.fromkeys(lacking, 0.0)), kind)


class Rows(NamedTuple):
    """The options of one group, among those that a report is on."""

    name: str
    are_in: BoolArray
    is_ordinary: bool


def _are_in(group: Group, cases: Cases) -> BoolArray:
    """Return which options have the inputs that mark a group. A pricer may have 0 for a rate or a dividend."""

    def has(name: str) -> BoolArray:
        return np.isclose(cases.row(name), getattr(group, name), rtol=_ALIKE, atol=0)

    if cases.inputs.kind is VarianceGamma:
        return has("sigma") & has("nu") & has("theta") & has("maturity")
    rate, dividend = (has(name) | (cases.row(name) == 0) for name in ("rate", "dividend"))
    return np.asarray(has("maturity") & has("spot") & rate & dividend)


def sorted_into_groups(cases: Cases) -> list[Rows]:
    """Return the groups that some options fall in by their own inputs, with two more for those of no group."""
    found = []
    for place, group in enumerate(groups_for(cases.inputs.kind)):
        are_in, (named_for, other_name) = _are_in(group, cases), group.shows
        name = other_name if named_for and not cases.row(named_for)[are_in].any() else group.name
        found.append(Rows(name, are_in, place < len(ORDINARY)))
    others, option = ~np.any([one.are_in for one in found], axis=0), cases.option
    is_easy = (option.maturity >= _LEAST_MATURITY) & (option.falloff(_USUAL_CUT) >= 2 * _LEAST_SHAPE)
    is_easy &= (option.alpha_max >= _LEAST_CEILING) & (np.abs(option.m) <= _FARTHEST)
    if not any(one.are_in.any() for one in found[: len(ORDINARY)]) and not (others & is_easy).any():
        is_easy = others  # some options have to show the formula
    found += [Rows("other inputs", others & is_easy, True), Rows("other, harder inputs", others & ~is_easy, False)]
    first, *rest = (one for one in found if one.are_in.any())
    # Of the hard groups alone, the first has to stand in for the ordinary ones.
    return [first if any(one.is_ordinary for one in rest) else first._replace(is_ordinary=True), *rest]
