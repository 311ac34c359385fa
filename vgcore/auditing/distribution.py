"""The law of the log return as a list of outcomes, for the errors that are averages over it."""

import numpy as np

from vgcore.cases import Cases
from vgcore.models.variance_gamma import log_density
from vgcore.numerics.arrays import Array

# The outcomes reach so many standard deviations, and on to where a tail has fallen by about this power of e.
_DEVIATIONS, _TAIL = 6, 26.0
_FARTHEST = 40  # a log return beyond which a payoff's square would swamp all else
_CROWDING = 1.5  # the power that draws the outcomes towards the cusp


def outcomes(cases: Cases, count: int = 200) -> tuple[Array, Array]:
    """Return values of ln(S_T/F), and their probabilities, in a row for each option. They crowd towards the cusp."""
    _, first, group = np.unique(cases.inputs.law, axis=1, return_index=True, return_inverse=True)
    option = cases.take(first).option.flat(first.shape)
    sigma, nu, theta, omega, maturity, _ = (field[:, None] for field in option)
    lower, alpha_max = (end[:, None] for end in option.reach)
    spread = np.sqrt((sigma**2 + nu * theta**2) * maturity)
    bulk = np.abs(theta) * maturity + _DEVIATIONS * spread
    sides, shares = [], np.linspace(0, 1, count + 1) ** _CROWDING
    for reach in (-np.minimum(bulk - _TAIL / lower, _FARTHEST), np.minimum(bulk + _TAIL / alpha_max, _FARTHEST)):
        edges = np.sign(reach) * spread * np.sinh(shares * np.arcsinh(abs(reach) / spread))
        middles = (edges[:, 1:] + edges[:, :-1]) / 2
        sides.append((middles, np.exp(log_density(sigma, nu, theta, middles, maturity)) * np.abs(np.diff(edges))))
    values, weights = (np.hstack(both) for both in zip(*sides, strict=True))
    weights = np.nan_to_num(weights)
    weights[:, 0] += np.maximum(1 - weights.sum(axis=1), 0)  # what the points miss of an infinite cusp
    return (values + omega * maturity)[group.ravel()], weights[group.ravel()]
