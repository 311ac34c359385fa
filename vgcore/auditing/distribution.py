"""The law of the log return as a list of outcomes, for the errors that are averages over it."""

import numpy as np

from vgcore.cases import Cases
from vgcore.market import Market
from vgcore.models.gamma_option import GammaOption
from vgcore.models.variance_gamma import log_density
from vgcore.numerics.arrays import Array
from vgcore.pricing import price

# The outcomes reach so many standard deviations, and on to where a tail has fallen by about this power of e.
_DEVIATIONS, _TAIL = 6, 26.0
_FARTHEST = 40  # a log return beyond which a payoff's square would swamp all else
_CROWDING = 1.5  # the power that draws the outcomes towards the cusp


def outcomes(cases: Cases, count: int = 200) -> tuple[Array, Array]:
    """Return values of ln(S_T/F), and their probabilities, in a row for each option. They crowd towards the cusp."""
    _, first, group = np.unique(cases.inputs.law, axis=1, return_index=True, return_inverse=True)
    laws = cases.take(first)
    option = laws.option.flat(first.shape)
    cumulants = option.cumulants
    mean, variance, fourth, lower, alpha_max = (
        np.broadcast_to(one, first.shape)[:, None]
        for one in (cumulants.mean, cumulants.variance, cumulants.fourth, *option.reach)
    )
    spread, sides, shares = np.sqrt(variance), [], np.linspace(0, 1, count + 1) ** _CROWDING
    if isinstance(option, GammaOption):
        centre, width = option.drift[:, None], spread
    else:
        centre, width = mean, 2 * np.sqrt(variance + np.sqrt(np.abs(fourth)))
    bulk = np.abs(mean - centre) + _DEVIATIONS * width
    for reach in (-np.minimum(bulk - _TAIL / lower, _FARTHEST), np.minimum(bulk + _TAIL / alpha_max, _FARTHEST)):
        sides.append(np.sign(reach) * spread * np.sinh(shares * np.arcsinh(abs(reach) / spread)))
    if isinstance(option, GammaOption):
        values, weights = _by_the_density(option, sides)
    else:
        values = np.hstack([sides[0][:, :0:-1], sides[1]])
        weights = _by_the_prices(laws, values + centre)
    return (values + centre)[group.ravel()], weights[group.ravel()]


def _by_the_density(option: GammaOption, sides: list[Array]) -> tuple[Array, Array]:
    """Return the middles between some distances from the cusp, and the probability of each stretch."""
    sigma, nu, theta, _, maturity, _ = (field[:, None] for field in option)
    values = np.hstack([(edges[:, 1:] + edges[:, :-1]) / 2 for edges in sides])
    lengths = np.hstack([np.abs(np.diff(edges)) for edges in sides])
    weights = np.nan_to_num(np.exp(log_density(sigma, nu, theta, values, maturity)) * lengths)
    weights[:, 0] += np.maximum(1 - weights.sum(axis=1), 0)  # what the points miss of an infinite cusp
    return values, weights


def _by_the_prices(laws: Cases, returns: Array) -> Array:
    """Return the probabilities that give the exact puts at these log-strikes: the changes in the slope between them."""
    model = laws.inputs.kind.unchecked(laws.inputs.parameters[..., None])
    strikes = np.exp(returns)
    puts = price(model, Market(1.0), strikes, laws.maturity[:, None], kind="put").price
    return np.maximum(np.nan_to_num(np.diff(np.diff(puts) / np.diff(strikes), prepend=0, append=1)), 0)
