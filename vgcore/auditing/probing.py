"""Call someone's pricer on chosen options, and say what is wrong with it and where it can be trusted."""

import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from textwrap import shorten
from time import perf_counter

import numpy as np

from vgcore.auditing.answers import Answer, Caller
from vgcore.auditing.evidence import HARMLESS, rms
from vgcore.auditing.probe_cases import GROUPS, ORDINARY, STRIKES, probe_cases
from vgcore.auditing.report import GroupResult, Probe, Row
from vgcore.auditing.signatures import read_signature
from vgcore.auditing.survey import report
from vgcore.cases import Cases
from vgcore.kinds import is_put
from vgcore.numerics.validation import number

__all__ = ["GroupResult", "Probe", "Row", "probe"]

QUIET_SECONDS = 1.0


def probe(
    pricer: Callable[..., object],
    *,
    kind: str = "call",
    tolerance: float = HARMLESS,
    names: Mapping[str, str | None] | None = None,
) -> Probe:
    """Call a Variance Gamma pricer on about 200 options, and report its slips and the limits of its grid.

    Its arguments are matched by their usual names, and `names` gives the role of any other, as in {"x": "strike"}.
    It returns the price of the `kind`. The tolerance is a share of the spot. On a terminal, progress goes to stderr.

    Examples
    --------
    >>> from vgcore import Market, VarianceGamma, price
    >>> def forgetful(S0, K, T, r, q, sigma, nu, theta):
    ...     return price(VarianceGamma(sigma, nu, theta), Market(S0, r), K, T).price
    >>> probe(forgetful).findings
    ('no_dividend',)
    """
    if not callable(pricer):
        raise ValueError(f"pricer must be a function that returns a price, got {shorten(repr(pricer), 60)}")
    if np.ndim(put := is_put(kind)) or np.ndim(limit := number("tolerance", tolerance, above=0)):
        raise ValueError(f"kind and tolerance must each be one value, got {kind!r} and {tolerance!r}")
    reading, kind, start = read_signature(pricer, names), "put" if put else "call", perf_counter()
    if reading.doubts:
        groups = tuple(GroupResult(one.name, math.nan, ("no_answer",), "not called", one in ORDINARY) for one in GROUPS)
        return Probe(("no_answer",), reading.in_words(), (), groups)

    def progress(share: float, text: str) -> None:
        if perf_counter() - start > QUIET_SECONDS and sys.stderr and sys.stderr.isatty():
            line = f"\rprobe: {text}, {share:.0%}".ljust(50) if text else f"\r{'':50}\r"
            print(line, end="", file=sys.stderr, flush=True)

    caller, asked, answers = Caller(reading, kind), probe_cases(kind, reading.lacking), []
    groups_asked = [asked.take(rows) for rows in np.arange(asked.exact.size).reshape(-1, STRIKES)]
    for place, group in enumerate(groups_asked):
        progress(place / len(GROUPS), "calling the pricer")
        answers += caller.ask(group)
    strikes, prices, problems, _ = zip(*answers, strict=True)
    cases = asked.with_inputs(strike=np.array(strikes))
    scatter = _scatter(caller, groups_asked[: len(ORDINARY)], cases, answers, float(limit))
    found = report(cases, np.array(prices), problems, float(limit), progress, scatter)
    progress(1.0, "")
    return replace(found, explanation=f"{' '.join([reading.in_words(), *caller.remarks])}\n{found.explanation}")


def _scatter(caller: Caller, ordinary: list[Cases], cases: Cases, answers: list[Answer], tolerance: float) -> float:
    """Return a pricer's noise as a share of the spot. If ordinary options are off, they are asked for again."""
    count = len(ordinary) * STRIKES
    spots, first = cases.inputs.spot[:count], np.array([one.price for one in answers[:count]])
    if not np.any(np.abs(first - cases.exact[:count]) > tolerance * spots):
        return 0.0
    second = np.array([one.price for group in ordinary for one in caller.ask(group)])
    with np.errstate(all="ignore"):
        measured = float(rms(np.nan_to_num((first - second) / spots)) / math.sqrt(2))
    stated = float(rms(np.array([one.error for one in answers[:count]]) / spots))
    if measured > tolerance / 10:
        caller.remarks[f"It is random: two calls differ by about {math.sqrt(2) * measured:.1g} of the spot."] = None
        return measured
    caller.remarks["Called twice, it gave the same prices."] = None
    return stated if stated > tolerance else 0.0  # as a simulation with a fixed seed may state
