"""Each expiry's forward and discount factor, from a chain's own rates, put-call parity or an assumed rate."""

from dataclasses import dataclass

import numpy as np

from vgcore.fitting.data import Chain
from vgcore.fitting.parity import Pairs
from vgcore.kinds import is_put
from vgcore.market import Market
from vgcore.numerics.arrays import Array, BoolArray
from vgcore.numerics.validation import number

USUAL_RATE = 0.03
LARGEST_RATE_ERROR = 0.02  # about as far as the usual rate is from the true one
PLAUSIBLE_RATES = (-0.02, 1.0)
WIDEST_PAIR = 0.1  # of the forward
EXACT = 1e-6  # computed prices may have any rate


@dataclass(frozen=True)
class Forwards:
    """The forward and discount factor of each future expiry, or NaN if unknown. `source` says where they came from.

    `notes` has a sentence for each thing that was assumed. `open_inputs` has "rate" and "dividend" if the chain
    leaves them to the arguments of `find_forwards`.
    """

    maturity: Array
    forward: Array
    discount: Array
    source: tuple[str, ...]
    notes: tuple[str, ...] = ()
    open_inputs: tuple[str, ...] = ()

    def market(self, chain: Chain) -> Market:
        """Return a market with a rate and dividend for each quote. A missing spot is the discounted first forward."""
        if self.maturity.size == 0:
            raise ValueError("no forward is known: every quote of the chain has expired")
        # The price of an expired quote does not depend on rates, so it gets those of the first expiry.
        years = np.where(chain.maturity == 0, self.maturity[0], chain.maturity)
        rows = np.searchsorted(self.maturity, years)
        unknown = np.isnan(self.forward * self.discount)[rows]
        if unknown.any():
            raise ValueError(
                f"no forward is known for maturity {years[unknown][0]:.4g}: the chain has neither a spot "
                "and a rate, nor a call and a put at one strike. Give the market, as in "
                f"market=Market(spot={chain.spot or proposed_spot(chain):.8g}, rate={USUAL_RATE}, dividend=0.0)"
            )
        forward = number("forward", self.forward[rows], above=0)
        discount = number("discount", self.discount[rows], above=0)
        spot = chain.spot or float(np.multiply(forward, discount)[np.argmin(years)])
        rate = -np.log(discount) / years
        return Market(spot, rate, rate - np.log(forward / spot) / years)


@np.errstate(all="ignore")
def find_forwards(chain: Chain, *, rate: float | None = None, dividend: float = 0.0) -> Forwards:
    """Return each expiry's forward, from the file's own rates, or else parity, or else its neighbours' rates.

    `rate` is used if the chain implies none. Without it, `USUAL_RATE` is assumed where parity gives the forward, since
    the rate then only discounts. For a chain of only calls or only puts the forward would depend on the rate too, so
    such a chain gets no forward unless `rate` is given. `dividend` is used for such chains.
    """
    maturity = np.unique(chain.maturity[chain.maturity != 0])
    if maturity.size == 0:
        return Forwards(maturity, maturity, maturity, ())
    expiries = [chain.select(chain.maturity == t) for t in maturity]
    pairs = _usable_pairs(expiries, has_spot=bool(chain.spot))

    yields = _medians([each.dividend for each in expiries])
    rates = _medians([each.rate for each in expiries])
    if chain.rate is None:
        rates = _parity_rates(pairs, maturity, (chain.spot or np.nan) * np.exp(-yields * maturity))
    told = np.isfinite(rates)
    if told.any():
        rates = np.interp(maturity, maturity[told], rates[told])
    elif rate is not None or any(each.strike.size for each in pairs):
        rates[:] = USUAL_RATE if rate is None else rate
    discount = np.exp(-rates * maturity)

    forward = np.array([each.forward(factor) for each, factor in zip(pairs, discount, strict=True)])
    known = forward > 0
    source = np.where(told, "put-call parity", "put-call parity, at an assumed rate")
    notes = _assumed_rates(rates, told, known) if known.any() else []
    if chain.spot and np.isfinite(rates).all():
        growth, name = rates - np.nan_to_num(yields, nan=dividend), "the spot, at an assumed rate"
        if chain.rate is not None and chain.dividend is not None:
            known, name = np.zeros_like(known), "the file's rates"
        elif chain.rate is not None:
            name = "the file's rate, with " + ("an assumed dividend" if dividend else "no dividend")
        elif known.any():
            growth = np.interp(maturity, maturity[known], np.log(forward[known] / chain.spot) / maturity[known])
            name = "other expiries"
            if count := np.count_nonzero(~known):
                notes.append(
                    f"Put-call parity cannot tell the forward at {count} of the {known.size} expiries. "
                    "There it is assumed to grow as at the nearest others."
                )
        else:
            notes = [_assumed_carry(rates[0], dividend if chain.dividend is None else None)]
        forward = np.where(known, forward, chain.spot * np.exp(growth * maturity))
        source = np.where(known, source, name)
    from_spot = chain.dividend is None and not (known.all() or (chain.rate is None and known.any()))
    open_inputs = tuple(name for name, is_open in (("rate", not told.any()), ("dividend", from_spot)) if is_open)
    found = forward > 0
    forward, discount = np.where(found, [forward, discount], np.nan)
    sources = tuple(np.where(found, source, "unknown").tolist())
    return Forwards(maturity, forward, discount, sources, tuple(notes), open_inputs)


def proposed_spot(chain: Chain) -> float:
    """Guess a missing spot: the first forward, discounted, or else the spot that the dearest quote's payoff implies."""
    forwards = find_forwards(chain)
    if (prepaid := (forwards.forward * forwards.discount)[np.isfinite(forwards.forward)]).size:
        return float(prepaid[0])
    first = chain.select(chain.maturity == chain.maturity.min())
    deepest = np.argmax(first.price)
    strike, price = first.strike[deepest] * np.exp(-USUAL_RATE * first.maturity[0]), first.price[deepest]
    return float(max(strike - price, strike / 10) if is_put(first.kind[deepest]) else strike + price)


def _usable_pairs(expiries: list[Chain], *, has_spot: bool) -> list[Pairs]:
    """Return each expiry's call-put pairs. Wide ones are used only if no other expiry can supply the forward."""
    pairs = [Pairs.of(quotes, WIDEST_PAIR) for quotes in expiries]
    if has_spot and any(each.strike.size for each in pairs):
        return pairs
    return [own if own.strike.size else Pairs.of(quotes, np.inf) for own, quotes in zip(pairs, expiries, strict=True)]


def _medians(columns: list[Array | None]) -> Array:
    return np.array([np.nan if column is None else np.median(column) for column in columns])


def _parity_rates(pairs: list[Pairs], maturity: Array, prepaid: Array) -> Array:
    """Return each expiry's rate from the slope of parity, or else from the spot less its dividends, or else NaN."""
    rates, errors = np.transpose([each.rate(t) for each, t in zip(pairs, maturity, strict=True)])
    lowest, highest = (-np.inf, np.inf) if np.all(errors < EXACT) else PLAUSIBLE_RATES
    # Early exercise bends and steepens the line. A sign of either at one expiry marks the chain as American.
    bends = np.array([each.bend(t) for each, t in zip(pairs, maturity, strict=True)])
    american = np.any((bends > LARGEST_RATE_ERROR) | (rates + 3 * errors < lowest))
    by_level = -np.log([each.discount(value) for each, value in zip(pairs, prepaid, strict=True)]) / maturity
    rates = np.where((errors < LARGEST_RATE_ERROR) & ~american, rates, by_level)
    return np.where((rates > lowest) & (rates < highest), rates, np.nan)


def _assumed_rates(rates: Array, told: BoolArray, by_parity: BoolArray) -> list[str]:
    cause = "Put-call parity gives the forwards but cannot tell the interest rate"
    if not told.any():
        return [f"{cause}, as is usual with short or American options, so {100 * rates[0]:.4g}% is assumed."]
    if count := np.count_nonzero(by_parity & ~told):
        return [f"{cause} at {count} of the {told.size} expiries. There the rate of the nearest others is assumed."]
    return []


def _assumed_carry(rate: float, dividend: float | None) -> str:
    paying = "" if dividend is None else f" and a dividend yield of {100 * dividend:.4g}%"
    return (
        f"The quotes do not tell the interest rate, so the forwards assume a rate of {100 * rate:.4g}%{paying}. "
        "The fit depends on that."
    )
