"""Hunt for a method's worst error in a region.

An error is a smooth part plus a ripple, whose wavelength in log-strike is that of the last node. The ripple is tallest
at the density's cusp, at the forward, or at an edge of the region. So the hunt covers a few wavelengths around each of
these, scatters points over the rest, and then climbs from the highest that it has found.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array
from vgcore.choosing.region import Region
from vgcore.market import Market
from vgcore.methods import GridMethod, Method
from vgcore.methods.cos import COS
from vgcore.model import VarianceGamma
from vgcore.pricing import prepare
from vgcore.tuning.cases import Cases

ROWS, SCATTERED, ALONG_A_LINE = 5, 256, 32
CLIMBS, CLIMBERS, STEPS = 3, 6, 32
_RIPPLE = np.linspace(-1.5, 1.5, 17)  # in wavelengths


class Worst(NamedTuple):
    """An absolute error, and where it falls."""

    error: float
    strike: float
    maturity: float


class Survey(NamedTuple):
    """The options where a method did worst, the very worst first, and its errors there."""

    cases: Cases
    errors: Array

    @property
    def worst(self) -> Worst:
        """The very worst."""
        return Worst(float(self.errors[0]), float(self.cases.strike[0]), float(self.cases.maturity[0]))


@np.errstate(all="ignore")
def survey(region: Region, method: Method, enough: float = np.inf) -> Survey:
    """The highest errors that the hunt finds. It ends early once one is above `enough`."""
    random = np.random.default_rng(0)
    places = [np.broadcast_arrays(*place) for place in _first_places(region, method, random)]
    rows = len(np.asarray(region.model.sigma))
    log_strike, maturity = (np.hstack([_by_model(one, rows) for one in axis]) for axis in zip(*places, strict=True))
    cases = region.cases(log_strike, maturity)
    found = _highest(cases, method)
    for _ in range(CLIMBS):
        if not found.errors[0] <= enough:
            break
        found = _highest(Cases.joined(found.cases, _around(region, method, found.cases, random)), method)
    return found


def _by_model(values: Array, rows: int) -> Array:
    return np.broadcast_to(values, (rows, *values.shape[1:])).reshape(rows, -1)


def _highest(cases: Cases, method: Method) -> Survey:
    cases = cases.distinct()
    errors = cases.errors(method)
    order = np.argsort(-errors)[:CLIMBERS]
    return Survey(cases.take(order), errors[order])


def _wavelength(region: Region, method: Method, maturity: Array) -> Array:
    """In log-strike, one row a model."""
    if isinstance(method, COS):
        low, high = _range_of(method, region, maturity)
        return 2 * (high - low) / method.n
    assert isinstance(method, GridMethod)
    return np.full(np.broadcast(region.model.sigma, maturity).shape, 2 * np.pi / (method.n * method.eta))


def _range_of(method: COS, region: Region, maturity: Array) -> tuple[Array, Array]:
    return method.span(prepare(region.model, region.market, 1.0, maturity, "call", method).option)


def _lines(region: Region, method: Method, maturity: Array) -> list[Array]:
    """The log-strikes, at these maturities, along which errors peak."""
    forward, cusp = (np.log(region.market.spot) + speed[:, None] * maturity for speed in region.speeds.T)
    ends = [forward + end for end in _range_of(method, region, maturity)] if isinstance(method, COS) else []
    return [forward, cusp, *ends, *(np.full(cusp.shape, edge) for edge in region.log_strikes)]


def _first_places(region: Region, method: Method, random: np.random.Generator) -> Iterator[tuple[Array, Array]]:
    """Log-strikes and maturities, with the models along the first axis."""
    short, long = region.maturities

    def between(shares: Array) -> Array:
        return short * (long / short) ** shares[None]

    yield random.uniform(*region.log_strikes, (1, SCATTERED)), between(random.random(SCATTERED) ** 2)
    # The forward and the cusp may each cross the region's two edges.
    gaps = np.array(region.log_strikes) - np.log(region.market.spot)
    crossings = np.nan_to_num(gaps[:, :, None] / region.speeds[:, None]).reshape(len(gaps), -1)
    even = np.repeat(between(np.linspace(0, 1, ROWS)), len(gaps), axis=0)
    rows = np.clip(np.hstack([crossings, even]), short, long)
    ripples = _wavelength(region, method, rows)[..., None] * _RIPPLE
    for line in _lines(region, method, rows):
        yield line[..., None] + ripples, rows[..., None]
    # As they move, they pass over the lattice, and their ripples pass over the edges.
    passing = rows[..., None] + np.nan_to_num(ripples / region.speeds[:, 1:, None])
    times = np.clip(passing[:, : crossings.shape[1] + 1].reshape(len(rows), -1), short, long)
    for maturity in (times, between(np.linspace(0, 1, ALONG_A_LINE) ** 2)):
        for line in _lines(region, method, maturity):
            yield line, maturity


def _around(region: Region, method: Method, peaks: Cases, random: np.random.Generator) -> Cases:
    """Options at all distances from some others, up to about a wavelength. Half of them follow the cusp."""
    near = peaks.take(np.repeat(np.arange(peaks.strike.size), STEPS))
    size = near.strike.size
    model = VarianceGamma(*near.parameters[..., None])
    own = Region(model, Market(*near.rates[..., None]), region.strikes, region.maturities)
    maturity, speed = near.maturity[:, None], own.speeds[:, 1:]
    wavelength = _wavelength(own, method, maturity)
    across, along = random.normal(size=(2, size, 1)) * 10 ** random.uniform(-2, 0, (2, size, 1))
    later = np.clip(maturity + along * np.minimum(wavelength / np.abs(speed), maturity / 3), *region.maturities)
    following = random.integers(2, size=(size, 1)) * speed * (later - maturity)
    return own.cases(np.log(near.strike[:, None]) + following + across * wavelength / 2, later)
