"""A wrong weight on the first node of Carr and Madan's sum, which the printed form of Simpson's rule invites."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from vgcore.arrays import Array, Numbers
from vgcore.auditing.evidence import Evidence, Slip, rms
from vgcore.auditing.textbook import ETAS, FOLLOWED, FOR_SCREENING, USUAL_ALPHAS, textbook_sum
from vgcore.kernel.grid import RULES
from vgcore.market import log_moneyness, price_unit
from vgcore.tuning.cases import Cases

# By how much the weight is off, in units of η: not halved or left out, and Simpson's ⅓ taken as ⅔, 1 or 0.
_EXCESSES = {1 / 2: "η/2 too much", 1 / 3: "η/3 too much", 2 / 3: "2η/3 too much"}
_EXCESSES |= {-1 / 2: "η/2 too little", -1 / 3: "η/3 too little"}
_CURE = "The trapezoid rule's weights are η·(½, 1, 1, …), and Simpson's are η/3·(1, 4, 2, 4, …)"


def first_node_slips(evidence: Evidence) -> Iterator[Slip]:
    """The few that come nearest. The prices show α, and the excess times η, so the settings are only an example."""
    few, alphas = evidence.sample(FOR_SCREENING), np.array(USUAL_ALPHAS)[:, None]
    node, tried = _first_term(few.cases, alphas), []
    for eta, rule in product(ETAS, RULES):
        errors = few.cases.prices(textbook_sum(alphas, 4096, eta, rule)) - few.cases.exact
        for excess in _EXCESSES:
            misfits = few.misfit(errors + excess * eta * node)
            tried.append((float(misfits.min()), USUAL_ALPHAS[int(misfits.argmin())], eta, rule, excess))
    for misfit, alpha, eta, rule, excess in sorted(tried, key=lambda one: one[0])[:FOLLOWED]:
        if misfit < rms(few.errors) / 2:
            fault = (
                "the first node of Carr-Madan's sum has the wrong weight, "
                f"as with {_EXCESSES[excess]} at η = {eta:.4g} and α = {alpha:g}"
            )
            prices = partial(_prices, alpha=alpha, eta=eta, rule=rule, excess=excess)
            yield Slip("first_weight", fault, _CURE, prices, tries=len(tried) * alphas.size, may_leave=0.002)


def _first_term(cases: Cases, alpha: Numbers) -> Array:
    """What the node u = 0 adds to a price, for each unit of weight."""
    moment = cases.model.characteristic_function(-1j * (alpha + 1), np.maximum(cases.maturity, 1e-300)).real
    damping = np.exp(-alpha * log_moneyness(cases.market, cases.strike, cases.maturity))
    return np.asarray(price_unit(cases.market, cases.maturity) * damping * moment / (np.pi * alpha * (alpha + 1)))


def _prices(cases: Cases, alpha: float, eta: float, rule: str, excess: float) -> Array:
    return cases.prices(textbook_sum(alpha, 4096, eta, rule)) + excess * eta * _first_term(cases, alpha)
