"""The pricer of a puzzle: Carr-Madan's sum by the trapezoid rule, perhaps with one slip in its code."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from vgcore import FRFT, CarrMadan, price
from vgcore.numerics.arrays import Array
from vgcore.studies import mechanisms
from vgdash.scenario.shared import Scenario

KEY = "frft"  # which does the sum at any strike, so that the strike grid plays no part unless that is the slip
STRIKES = np.linspace(70, 130, 241)


class Pricer(NamedTuple):
    """A model, a market and a grid, and the name of a slip. A name that is no slip in the code changes nothing."""

    scenario: Scenario
    n: int
    eta: float
    slip: str

    def changed(self, **values: float) -> Self:
        """Return the pricer with other numbers in its scenario."""
        return self._replace(scenario=self.scenario.with_values(values))

    def refined(self, nodes: int = 1, parts: int = 1) -> Self:
        """Return the pricer with `nodes` times as many nodes, and with its step divided into `parts`."""
        return self._replace(n=nodes * self.n, eta=self.eta / parts)

    @property
    def on_grid(self) -> Scenario:
        """The scenario, with this grid for FRFT and for the FFT."""
        return self.scenario.using(*(method(n=self.n, eta=self.eta, rule="trapezoid") for method in (FRFT, CarrMadan)))

    @property
    def believed(self) -> Scenario:
        """The scenario that the pricer really prices, since its slip changes an input."""
        s = self.on_grid
        if self.slip == "no_omega":
            return replace(s, spot=s.spot * float(np.exp(-s.variance_gamma.omega * s.maturity)))
        return s.with_values({"no_dividend": {"dividend": 0.0}, "theta_sign": {"theta": -s.theta}}.get(self.slip, {}))

    @property
    def factor(self) -> float:
        """The factor that the slip puts on all prices."""
        return float(np.exp(self.scenario.rate * self.scenario.maturity)) if self.slip == "undiscounted" else 1.0

    def lattice(self, low: float, high: float) -> Array:
        """Return the FFT's own strikes from `low` to `high`, and one more at each end."""
        s, room = self.on_grid, np.exp(2 * np.pi / (self.n * self.eta))
        return mechanisms.lattice_strikes(s.market, s.maturity, s.grid_pricer("carr_madan"), low / room, high * room)

    def prices(self, strikes: Array) -> Array:
        """Return the calls, as this pricer computes them."""
        s = self.believed
        own = self.lattice(strikes[0], strikes[-1]) if self.slip == "interpolation" else strikes
        prices = np.asarray(price(s.model, s.market, own, s.maturity, method=s.pricer(KEY)).price)
        if self.slip == "first_weight":  # the first node counts in full, which is its half once more
            prices += mechanisms.line_sum(s.model, s.market, own, s.maturity, s.alpha + 1, 1, self.eta)
        return self.factor * np.interp(strikes, own, prices)


@lru_cache(maxsize=64)
@np.errstate(all="ignore")
def errors(pricer: Pricer) -> Array:
    """Return a pricer's errors at `STRIKES`."""
    s = pricer.scenario
    return pricer.prices(STRIKES) - price(s.model, s.market, STRIKES, s.maturity).price


def worst(pricer: Pricer) -> float:
    return float(np.abs(errors(pricer)).max())
