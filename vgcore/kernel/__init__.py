"""The sum that all grid methods share, computed by a transform or block by block."""

import math
from collections.abc import Iterable

import numpy as np

from vgcore.kernel.blocks import Strand, sum_by_blocks
from vgcore.kernel.grid import Grid, Stencil
from vgcore.kernel.transform import sum_by_transform, transform_work
from vgcore.kernel.waves import Term
from vgcore.numerics.arrays import Array, Numbers, Shape

# A model gets a transform when it has this many strikes, unless that takes far more nodes than block sums.
FEWEST_STRIKES = 8
NODES_A_STRIKE = 256
NODES_A_CALL = 2**18
QUICK_FFT = 2**13  # up to this n, an FFT of one model is faster than a block sum even at one strike
WIDEST_TURN = 30.0  # radians that the last node turns between neighbouring strikes; 2π for an FFT


def grid_sum(terms: Iterable[Term], grid: Grid, stencil: Stencil) -> Numbers:
    """Sum a formula's terms over the grid at the stencil's log-strikes, and interpolate between those."""
    total: Numbers = 0.0
    strands = []
    for term in terms:
        weights: Array = stencil.weights * term.factor * (grid.eta / np.pi)
        if stencil.places is not None and _transform_is_faster(term.shape, weights.shape[1:], grid, stencil.places):
            total = total + sum_by_transform(term, grid, stencil.places, weights)
        else:
            strands += [Strand(wave, weights, from_zero=term.at_zero is None) for wave in term.waves]
        if term.at_zero is not None:
            total = total + grid.first_weight * term.at_zero * weights.sum(axis=0)
    if not strands:
        return total
    if stencil.places is not None and grid.n * grid.eta * grid.strike_spacing > WIDEST_TURN:
        # On a lattice this coarse the interpolation factor oscillates from node to node, so each point is summed alone.
        alone = [strand._replace(weights=strand.weights[None]) for strand in strands]
        return total + np.sum(sum_by_blocks(alone, grid, Stencil.at(stencil.points)), axis=0)
    return total + sum_by_blocks(strands, grid, stencil)


def _transform_is_faster(models: Shape, strikes: Shape, grid: Grid, index: Array) -> bool:
    count = math.prod(models)
    cells = math.prod(strikes if count == 1 else np.broadcast_shapes(models, strikes))
    if count == 1 and grid.spacing is None and grid.n <= QUICK_FFT:
        return True
    budget = NODES_A_CALL + NODES_A_STRIKE * cells
    return cells >= FEWEST_STRIKES * count and count * transform_work(grid, index) <= budget
