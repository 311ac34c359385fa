"""What the Fit page says about its data, and about a fit that cannot be made."""

from typing import NamedTuple

import numpy as np

from vgcore import VarianceGamma
from vgcore.files import Chain, History
from vgcore.fitting.forwards import Forwards
from vgcore.fitting.history import HistoryFit
from vgcore.fitting.weights import PARAMETER_COUNT
from vgcore.wording import brief, listed
from vgdash.scenario.shared import PARAMETERS
from vgdash.text.wording import code_span

SELECTION_LABEL = "Expiries and strikes"
FORWARDS_LABEL = "Forwards and discount factors"
MOST_FILES_NAMED = 3


class DataName(NamedTuple):
    """The name of the data behind a fit: the visitor's files, or the sample if there are none."""

    files: tuple[str, ...]
    sample_title: str

    @property
    def plain(self) -> str:
        names = shortened([f"“{name}”" for name in self.files], MOST_FILES_NAMED, "more files")
        return names or f"the sample ({self.sample_title})"

    @property
    def markdown(self) -> str:
        names = shortened([code_span(name) for name in self.files], MOST_FILES_NAMED, "more files")
        return names or f"**the sample** ({self.sample_title})"


def shortened(names: list[str], most: int = 4, more: str = "more") -> str:
    """Join names as "A, B and C", or if there are over `most` of them, as "A, B and 3 more"."""
    return listed(names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} {more}"])


def fitted_parameters(model: VarianceGamma, digits: int) -> str:
    return ", ".join(f"{PARAMETERS[name].symbol} = {brief(value, digits)}" for name, value in vars(model).items())


def download_note(model: VarianceGamma, data: DataName, drift: float | None = None) -> str:
    """Return the caption of a downloaded chart."""
    with_drift = "" if drift is None else f", drift = {brief(drift, 7)}"
    return f"Variance Gamma with {fitted_parameters(model, 7)}{with_drift}, fitted to {data.plain}"


def expiry_names(chain: Chain) -> dict[float, str]:
    """Return a name for each maturity: its expiry date, or its years if the dates are not known."""
    maturities, first = np.unique(chain.maturity, return_index=True)
    if chain.expiry is None or np.isnat(chain.expiry).any():
        return {float(t): f"T = {t:.4g}" for t in maturities}
    return {float(t): str(chain.expiry[row]) for t, row in zip(maturities, first, strict=True)}


def history_summary(history: History) -> str:
    return f"{history.closes.size:,} closes from {history.dates[0]} to {history.dates[-1]}."


def unusual_year(fit: HistoryFit) -> list[str]:
    """Return a warning about the number of rows a year, unless the rows are trading days, weeks or months."""
    if (rows := fit.rows_a_year) in (252, 52, 12):
        return []
    return [f"The dates show {rows:.3g} rows a year, so each return counts as 1/{rows:.3g} of one."]


def chain_summary(chain: Chain) -> str:
    expiries = list(expiry_names(chain).values())
    spot = f" The spot is {chain.spot:g}." if chain.spot else ""
    when = f"from {expiries[0]} to {expiries[-1]}" if len(expiries) > 1 else f"at {expiries[0]}"
    return f"{chain.price.size:,} usable quotes, expiring {when}.{spot}"


def no_fit(data: DataName, reason: str) -> str:
    return f"No fit to {data.plain}: {reason}"


def chain_obstacle(chain: Chain, chosen: Chain, forwards: Forwards) -> str | None:
    """Say why `calibrate` would refuse the chosen quotes and which control fixes that, or return None."""
    too_few = f"three parameters need at least {PARAMETER_COUNT} quotes"
    if chain.price.size < PARAMETER_COUNT:
        return f"{too_few}, and there {_are(chain.price.size)}. Upload a file with more."
    if chosen.price.size < PARAMETER_COUNT:
        return f"{too_few}, and there {_are(chosen.price.size)} in your choice. Widen it under “{SELECTION_LABEL}”."
    lacking = np.isin(forwards.maturity, chosen.maturity) & ~((forwards.forward > 0) & (forwards.discount > 0))
    if not lacking.any():
        return None
    first, *others = (name for name, lacks in zip(expiry_names(chain).values(), lacking, strict=True) if lacks)
    expiries = f"the expiry {first}" + (f" and {len(others)} more" if others else "")
    return (
        f"a forward or a discount factor is missing for {expiries}. Type them under “{FORWARDS_LABEL}”, "
        f"or leave such expiries out under “{SELECTION_LABEL}”."
    )


def _are(count: int) -> str:
    return "is 1" if count == 1 else f"are {count or 'none'}"
