"""Risk-neutral parameters from option quotes."""

from dataclasses import dataclass

from vgcore.fitting import doubts
from vgcore.fitting.data import Chain, Frame
from vgcore.fitting.expiries import fit_together
from vgcore.fitting.forwards import find_forwards
from vgcore.fitting.quotes import Quotes
from vgcore.fitting.weights import PARAMETER_COUNT, weigh
from vgcore.market import Market, check_market
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.numerics.arrays import Array
from vgcore.numerics.validation import instance


@dataclass(frozen=True)
class ChainFit:
    """A model, the market that it was fitted in, and how well it fits the quotes.

    Attributes
    ----------
    rmse
        The root-mean-square error in price, over the quotes that were fitted.
    residuals
        The model price minus the quoted price, for every quote, whether it was fitted or not.
    volatility_rmse
        The root-mean-square error in implied volatility, where 0.01 is one point. Whatever the weights, it is
        taken over the quotes that weights by vega use. It is NaN if there are none.
    warnings
        Sentences: first that the fit is poor, if it is, and then what was left out, assumed or not determined.
    """

    model: VarianceGamma
    rmse: float
    market: Market
    residuals: Array
    volatility_rmse: float
    warnings: tuple[str, ...]


def calibrate(
    chain: Chain | Frame, market: Market | None = None, *, start: VarianceGamma | None = None, weights: str = "price"
) -> ChainFit:
    """Fit σ, ν and θ to quotes, treated as European, by least squares with the reference pricer.

    Parameters
    ----------
    chain : Chain or DataFrame
        The quotes. A DataFrame is read as a file with the same columns would be.
    market : Market, optional
        Without one, the rates come from the chain itself, or else from put-call parity.
    start : VarianceGamma, optional
        The search starts from the best few of a grid of models, and from this one too if it is valid.
    weights : {"price", "vega", "spread"}
        "price" counts every quote alike. The others divide each error by the quote's Black-Scholes vega, or by its
        ask less its bid. They use the quotes between 5 and 95 delta, and where a strike has both kinds, the one
        that is out of the money.
    """
    chain = _as_chain(chain)
    if start is not None:
        instance("start", start, VarianceGamma, "a VarianceGamma or None")
    if chain.price.size < PARAMETER_COUNT:
        raise ValueError(f"three parameters need at least 3 quotes, got {chain.price.size}")
    assumed: tuple[str, ...] = ()
    if market is None:
        forwards = find_forwards(chain)
        market, assumed = forwards.market(chain), forwards.notes
    weighted = weigh(Quotes.of(chain, check_market(market)), weights)
    fitted = fit_together(weighted, start)
    solution = next(iter(fitted.solutions.values()))
    # An in-the-money quote adds nothing to the other kind at its strike, so leaving out only those needs no warning.
    lost = (~weighted.used & ~weighted.smile.twin).any()
    warnings = (
        *doubts.poor_fit(fitted.verdict),
        *doubts.wide_quotes(fitted),
        *([weighted.omissions] if lost else []),
        *doubts.about_quotes(fitted),
        *doubts.about_search(solution),
        *assumed,
    )
    return ChainFit(solution.model, fitted.rmse, market, fitted.residuals, fitted.verdict.overall.error, warnings)


def _as_chain(value: object) -> Chain:
    """Return a Chain as it is, or read a DataFrame as if it were a file with the same columns."""
    if isinstance(value, Chain):
        return value
    from vgcore.files import read_chain  # here, so that a fit loads the readers only to read

    if isinstance(value, Frame):
        return read_chain(value)
    raise ValueError(
        "chain must be a Chain, as vgcore.files.read_chain returns, or a pandas DataFrame, "
        f"got a {type(value).__name__}"
    )
