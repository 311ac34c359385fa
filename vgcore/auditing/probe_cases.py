"""The options that `probe` asks a pricer for. No two share both a strike and a maturity, so those identify a row."""

from typing import NamedTuple

import numpy as np

from vgcore.cases import Cases, input_table
from vgcore.market import Market
from vgcore.models.variance_gamma import VarianceGamma


class Group(NamedTuple):
    """Options that differ only in their strikes, which run between two shares of the spot."""

    name: str
    sigma: float
    nu: float
    theta: float
    maturity: float
    spot: float = 100.0
    rate: float = 0.04
    dividend: float = 0.015
    strikes: tuple[float, float] = (0.8, 1.25)


# Any usual grid prices these well, so what is wrong here is most likely the formula.
ORDINARY = (
    Group("no rate, dividend or skew", 0.25, 0.2, 0.0, 1.0, rate=0.0, dividend=0.0),
    Group("a skew", 0.2, 0.25, -0.2, 1.25, rate=0.0, dividend=0.0),
    Group("a rate", 0.3, 0.15, -0.12, 0.75, rate=0.06, dividend=0.0),
    Group("a dividend", 0.22, 0.3, -0.17, 2.0, rate=0.05, dividend=0.03),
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
STRIKES = 13
# Uneven steps, so that no ripple of a grid keeps in time with them.
_PLACES = np.linspace(0, 1, STRIKES) + 0.02 * np.sin(2.4 * np.arange(STRIKES))


def probe_cases(kind: str) -> Cases:
    """Return the options of all `GROUPS` in turn, `STRIKES` of each."""
    columns = []
    for one in GROUPS:
        low, high = one.strikes
        strikes = (one.spot * low * (high / low) ** _PLACES).round(2)
        model, market = VarianceGamma(one.sigma, one.nu, one.theta), Market(one.spot, one.rate, one.dividend)
        columns.append(input_table(model, market, strikes, one.maturity, strikes.shape))
    return Cases.at(np.hstack(columns), kind)
