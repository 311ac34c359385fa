"""The law of the log return as a list of outcomes, for the errors that are averages over it."""

import numpy as np

from vgcore.arrays import Array
from vgcore.model import log_density
from vgcore.tuning.cases import Cases

_TAIL = 26.0  # the outcomes reach to where a tail has fallen by about this power of e


def outcomes(cases: Cases, count: int = 200) -> tuple[Array, Array]:
    """Return values of ln(S_T/F), and their probabilities, in a row for each option. They crowd towards the cusp."""
    _, first, group = np.unique(cases.inputs[[0, 1, 2, 6]], axis=1, return_index=True, return_inverse=True)
    option = cases.take(first).option.flat(first.shape)
    sigma, nu, theta, omega, maturity, _ = (field[:, None] for field in option)
    lower, alpha_max = (end[:, None] for end in option.reach)
    spread = np.sqrt((sigma**2 + nu * theta**2) * maturity)
    bulk = np.abs(theta) * maturity + 6 * spread
    sides = []
    for reach in (-np.minimum(bulk - _TAIL / lower, 40), np.minimum(bulk + _TAIL / alpha_max, 40)):
        edges = np.sign(reach) * spread * np.sinh(np.linspace(0, 1, count + 1) ** 1.5 * np.arcsinh(abs(reach) / spread))
        middles = (edges[:, 1:] + edges[:, :-1]) / 2
        sides.append((middles, np.exp(log_density(sigma, nu, theta, middles, maturity)) * np.abs(np.diff(edges))))
    values, weights = (np.hstack(both) for both in zip(*sides, strict=True))
    weights = np.nan_to_num(weights)
    weights[:, 0] += np.maximum(1 - weights.sum(axis=1), 0)  # what the points miss of an infinite cusp
    return (values + omega * maturity)[group.ravel()], weights[group.ravel()]
