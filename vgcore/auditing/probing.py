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
from vgcore.auditing.probe_cases import ORDINARY, STRIKES, groups_for, probe_cases
from vgcore.auditing.report import GroupResult, Probe, Row
from vgcore.auditing.signatures import Reading
from vgcore.auditing.survey import report
from vgcore.cases import Cases
from vgcore.kinds import is_put
from vgcore.models import Model, VarianceGamma
from vgcore.models.base import check_any_model
from vgcore.numerics.validation import number

__all__ = ["GroupResult", "Probe", "Row", "probe"]

QUIET_SECONDS = 1.0
_DOUBLED = 1.5  # halfway between a number that stays and one that doubles
_LARGEST_ERROR = 0.25  # of the prices. Second numbers that are larger are something else, such as the puts


def probe(
    pricer: Callable[..., object],
    *,
    kind: str = "call",
    tolerance: float = HARMLESS,
    names: Mapping[str, str | None] | None = None,
    model: type[Model] | Model = VarianceGamma,
) -> Probe:
    """Call a pricer on 200 options or so, and report its slips and the limits of its grid.

    Its arguments are matched by their usual names, and `names` gives the role of any other, as in {"x": "strike"}.
    It returns the price of the `kind`. The tolerance is a share of the spot. On a terminal, progress goes to stderr.
    The pricer takes the parameters of the `model`. For any but Variance Gamma it gets one set of them: those of the
    model that is given, or for a class, its published set.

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
    given = _one_model(model)
    every_group = groups_for(type(given))
    reading, kind, start = Reading(pricer, names, type(given)), "put" if put else "call", perf_counter()
    if reading.doubts:
        groups = tuple(
            GroupResult(one.name, math.nan, ("no_answer",), "not called", place < len(ORDINARY))
            for place, one in enumerate(every_group)
        )
        others = {"kind": f'"{kind}"'} if put else {}
        if model is not VarianceGamma:
            others["model"] = model.__name__ if isinstance(model, type) else repr(model)
        return Probe(("no_answer",), reading.in_words(others), (), groups)

    def progress(share: float, text: str) -> None:
        if perf_counter() - start > QUIET_SECONDS and sys.stderr and sys.stderr.isatty():
            line = f"\rprobe: {text}, {share:.0%}".ljust(50) if text else f"\r{'':50}\r"
            print(line, end="", file=sys.stderr, flush=True)

    caller, asked, answers = Caller(reading, kind), probe_cases(kind, reading.lacking, given), []
    asked.check_priced()
    groups_asked = [asked.take(rows) for rows in np.arange(asked.exact.size).reshape(-1, STRIKES)]
    for place, group in enumerate(groups_asked):
        progress(place / len(every_group), "calling the pricer")
        answers += caller.ask(group)
    strikes, prices, problems, _ = zip(*answers, strict=True)
    cases = asked.with_inputs(strike=np.array(strikes))
    scatter = _scatter(caller, groups_asked[: len(ORDINARY)], cases, answers, float(limit))
    found = report(cases, np.array(prices), problems, float(limit), progress, scatter)
    progress(1.0, "")
    return replace(found, explanation=f"{' '.join([reading.in_words(), *caller.remarks])}\n{found.explanation}")


def _one_model(model: type[Model] | Model) -> Model:
    if isinstance(model, type) and issubclass(model, Model):
        if not model.example:
            raise ValueError(f"{model.__name__} has no published parameters, so give one, as in {model.__name__}(…)")
        return model(*model.example)
    if any(map(np.ndim, check_any_model(model).parameters.values())):
        raise ValueError("model must hold one set of parameters, and not arrays of them")
    return model


def _scatter(caller: Caller, ordinary: list[Cases], cases: Cases, answers: list[Answer], tolerance: float) -> float:
    """Return a pricer's noise as a share of the spot. If ordinary options are off, they are asked for again."""
    count = len(ordinary) * STRIKES
    spots, first = cases.inputs.spot[:count], np.array([one.price for one in answers[:count]])
    if not np.any(np.abs(first - cases.exact[:count]) > tolerance * spots):
        return 0.0
    second = np.array([one.price for group in ordinary for one in caller.ask(group)])
    with np.errstate(all="ignore"):
        measured = float(rms(np.nan_to_num((first - second) / spots)) / math.sqrt(2))
    if measured > tolerance / 10:
        caller.remarks[f"It is random: two calls differ by about {math.sqrt(2) * measured:.1g} of the spot."] = None
        return measured
    caller.remarks["Called twice, it gave the same prices."] = None
    errors = np.array([one.error for one in answers[:count]])  # as a simulation with a fixed seed may state
    stated = float(rms(errors / spots))
    if not tolerance < stated < _LARGEST_ERROR * rms(np.nan_to_num(first) / spots):
        return 0.0
    # A standard error is in currency, so it doubles with the spot and the strike. A delta or a gamma does not.
    group = ordinary[0]
    doubled = caller.ask(group.with_inputs(spot=2 * group.inputs.spot, strike=2 * group.strike))
    return stated if sum(one.error for one in doubled) > _DOUBLED * errors[:STRIKES].sum() else 0.0
