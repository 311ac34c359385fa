"""Call someone's pricer on chosen options, and say what is wrong with it and where it can be trusted."""

import math
import sys
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from html import escape
from textwrap import fill, shorten
from time import perf_counter
from typing import NamedTuple

import numpy as np

from vgcore.arrays import Array, BoolArray, IntArray
from vgcore.auditing.evidence import Evidence
from vgcore.auditing.hypotheses import Hypothesis, built, really_priced, run
from vgcore.auditing.probe_cases import GROUPS, ORDINARY, STRIKES, probe_cases
from vgcore.auditing.sentences import capitalised
from vgcore.auditing.verdicts import Verdict, verdict
from vgcore.kinds import is_put
from vgcore.tuning.cases import INPUTS, Cases
from vgcore.validation import number
from vgcore.wording import brief, listed

# The findings that finer settings would cure. All others are slips in the formula.
LIMITS = frozenset(
    ("truncation", "aliasing", "too_much_damping", "inadmissible_alpha", "noise", "no_answer", "unexplained")
) | {"linear_interpolation", "no_interpolation"}
QUIET_SECONDS = 1.0
_CALL = "pricer(spot=, strike=, maturity=, rate=, dividend=, sigma=, nu=, theta=)"

Progress = Callable[[float, str], None]


class Row(NamedTuple):
    """One call of the pricer. `problem` is what it raised, warned of or returned in place of a number."""

    group: str
    spot: float
    strike: float
    maturity: float
    rate: float
    dividend: float
    sigma: float
    nu: float
    theta: float
    price: float
    exact: float
    error: float
    problem: str


class GroupResult(NamedTuple):
    """How a pricer did on one group of options. `worst` is its largest error, as a share of the spot."""

    name: str
    worst: float
    findings: tuple[str, ...]
    remark: str


@dataclass(frozen=True, repr=False)
class Probe:
    """What `probe` found. Printing it gives the whole report.

    Attributes
    ----------
    findings
        The slips in the formula, and then the limits of the grid. It is empty for a sound pricer.
    explanation
        Those in words, with their cures, and where the pricer can be trusted.
    table, groups
        A row for each call, and a result for each group of calls.
    """

    findings: tuple[str, ...]
    explanation: str
    table: tuple[Row, ...] = field(compare=False)
    groups: tuple[GroupResult, ...]

    @property
    def slips(self) -> tuple[str, ...]:
        """The findings that are slips in the formula, and not limits of a grid."""
        return tuple(finding for finding in self.findings if finding not in LIMITS)

    def assert_sound(self, *, allow_limits: bool = False) -> None:
        """Raise an `AssertionError` with the report if there is a finding.

        With `allow_limits`, only a slip in the formula counts, or ordinary options that are off for no known cause.
        """
        unknown = any({"unexplained", "no_answer"} & set(group.findings) for group in self.groups[: len(ORDINARY)])
        if (self.slips or unknown) if allow_limits else self.findings:
            raise AssertionError(f"the pricer is not sound.\n\n{self}")

    def cells(self) -> list[tuple[str, str, str]]:
        """Return the table of the groups as text, with its header first."""
        rows = [
            (one.name, "" if math.isnan(one.worst) else f"{one.worst:.0e}".replace("e-0", "e-"), one.remark)
            for one in self.groups
        ]
        return [("Options with", "Worst error / spot", "Result"), *rows]

    def __repr__(self) -> str:
        lines = [f"{name:<38}{worst:>18}  {shorten(remark, 60)}" for name, worst, remark in self.cells()]
        return "\n\n".join([*(fill(part, 118) for part in self.explanation.split("\n")), "\n".join(lines)])

    def _repr_html_(self) -> str:
        rows = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in self.cells())
        return "".join(f"<p>{escape(part)}</p>" for part in self.explanation.split("\n")) + f"<table>{rows}</table>"


def probe(pricer: Callable[..., object], *, kind: str = "call", tolerance: float = 1e-6) -> Probe:
    """Call a Variance Gamma pricer on about 200 options, and report its slips and the limits of its grid.

    It is called as `pricer(spot=, strike=, maturity=, rate=, dividend=, sigma=, nu=, theta=)`, with floats, and
    returns the price of the `kind`. The tolerance is a share of the spot. A slow pricer's progress goes to stderr.

    Examples
    --------
    >>> from vgcore import Market, VarianceGamma, price
    >>> def forgetful(spot, strike, maturity, rate, dividend, sigma, nu, theta):
    ...     return price(VarianceGamma(sigma, nu, theta), Market(spot, rate), strike, maturity).price
    >>> probe(forgetful).findings
    ('no_dividend',)
    """
    if not callable(pricer):
        raise ValueError(f"pricer must be a function that is called as {_CALL}, got {shorten(repr(pricer), 60)}")
    if np.ndim(put := is_put(kind)) or np.ndim(limit := number("tolerance", tolerance, above=0)):
        raise ValueError(f"kind and tolerance must each be one value, got {kind!r} and {tolerance!r}")
    cases, start = probe_cases("put" if put else "call"), perf_counter()

    def progress(share: float, text: str) -> None:
        if perf_counter() - start > QUIET_SECONDS:
            print(
                f"\rprobe: {text}, {share:.0%}".ljust(50) if text else f"\r{'':50}\r",
                end="",
                file=sys.stderr,
                flush=True,
            )

    answers = []
    for place, inputs in enumerate(cases.inputs.T):
        progress(place / cases.exact.size, "calling the pricer")
        answers.append(_ask(pricer, dict(zip(INPUTS[:-1], map(float, inputs), strict=False))))
    prices, problems = zip(*answers, strict=True)
    found = report(cases, np.array(prices), problems, float(limit), progress)
    progress(1.0, "")
    return found


def _ask(pricer: Callable[..., object], inputs: dict[str, float]) -> tuple[float, str]:
    """Return a pricer's price, or NaN, and what went wrong."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            answer = pricer(**inputs)
        except Exception as error:
            return math.nan, shorten(f"raised {type(error).__name__}: {error}", 120)
    try:
        value = complex(np.asarray(answer, complex).item())
    except (TypeError, ValueError):
        return math.nan, shorten(f"returned no single number, but {answer!r}", 120)
    if not np.isfinite(value):
        return math.nan, f"returned {answer}"
    if caught:
        return value.real, shorten(f"warned with {caught[0].category.__name__}: {caught[0].message}", 120)
    return value.real, "returned a complex number, whose real part was used" * bool(value.imag)


@np.errstate(all="ignore")
def report(cases: Cases, prices: Array, problems: Sequence[str], tolerance: float, progress: Progress) -> Probe:
    """Return the report on the prices of `probe_cases`. A price is NaN where there is none."""
    group, given = np.arange(prices.size) // STRIKES, np.isfinite(prices)
    evidence = Evidence.of(cases, np.where(given, prices, 0.0), np.zeros(prices.size))
    is_off = given & (np.abs(evidence.errors) > evidence.half_unit + tolerance * evidence.spot)
    is_ordinary = group < len(ORDINARY)
    progress(0.0, "checking the formula")
    general = _general(evidence, given & is_ordinary, is_off, group)
    formula = tuple(slip for slip in general.hypothesis if not slip.slack and slip.name not in LIMITS)
    has_slips = bool(set(general.findings) - LIMITS)
    beside = _beside(evidence, formula) if has_slips else evidence
    is_left = given & (np.abs(beside.errors) > evidence.half_unit + tolerance * evidence.spot)
    # If the slips do not give the ordinary prices, or noise covers all, then the hard options can say no more.
    has_limits = bool(set(general.findings) & LIMITS)
    looks_further = general.finding != "noise" and (has_limits or not (has_slips and (is_left & is_ordinary).any()))
    shares, left = (np.where(given, np.abs(one.errors / evidence.spot), 0) for one in (evidence, beside))
    results, verdicts, idle = [], [general], _idle_rows(general.hypothesis, cases)
    for place, one in enumerate(GROUPS):
        progress(place / len(GROUPS), "checking the grid")
        rows = group == place
        findings = (general.findings or (general.finding,)) if is_off[rows].any() else ()
        findings = tuple(name for name in findings if name not in idle or not idle[name][rows].all()) or findings
        is_as_usual = has_limits and left[rows].max() < (10 if has_slips else 2) * left[is_ordinary].max()
        if one not in ORDINARY and looks_further and is_left[rows].any() and not is_as_usual:
            verdicts.append(own := verdict(beside.take(rows & given & np.isfinite(beside.errors)), only_grids=True))
            findings = (
                *(name for name in findings if name not in LIMITS and has_slips),
                *(own.findings or ("unexplained",)),
            )
        findings = (
            *dict.fromkeys(name for name in findings if name != "agrees"),
            *["no_answer"] * int(not given[rows].all()),
        )
        worst = shares[rows & given].max(initial=-1)
        remark = _remark(findings, problems[place * STRIKES : (place + 1) * STRIKES])
        results.append(GroupResult(one.name, float(worst) if worst >= 0 else math.nan, findings, remark))
    names = sorted(dict.fromkeys(name for result in results for name in result.findings), key=LIMITS.__contains__)
    inputs = (cases.row(name).tolist() for name in Row._fields[1:9])
    columns = *inputs, prices.tolist(), cases.exact.tolist(), (prices - cases.exact).tolist(), problems
    table = tuple(Row(GROUPS[place].name, *cells) for place, *cells in zip(group, *columns, strict=True))
    return Probe(tuple(names), _explanation(results, verdicts, problems, tolerance), table, tuple(results))


def _idle_rows(hypothesis: Hypothesis, cases: Cases) -> dict[str, BoolArray]:
    """Return for each slip of formula the options on which it changes nothing, such as those with no dividend."""
    slips = [slip for slip in hypothesis if slip.name and slip.name not in LIMITS]
    return {slip.name: np.isclose(run([(slip,)], cases)[0], cases.exact, rtol=1e-10, atol=0) for slip in slips}


def _general(evidence: Evidence, ordinary: BoolArray, is_off: BoolArray, group: IntArray) -> Verdict:
    """Return the verdict on all the ordinary options, or if nothing fits them all, on the first group that is off."""
    if not (is_off & ordinary).any():
        return Verdict("agrees", "", "", np.zeros(0))
    together = verdict(evidence.take(ordinary))
    if together.finding == "agrees":
        return together._replace(finding="unexplained", headline="The errors are tiny, but over the tolerance.")
    apart = (verdict(evidence.take(ordinary & (group == place))) for place in np.unique(group[is_off & ordinary])[-2:])
    return together if together.findings else next((one for one in apart if one.findings), together)


def _beside(evidence: Evidence, formula: Hypothesis) -> Evidence:
    """Return the options that a pricer with these slips really prices, with what its grid adds to their prices."""
    pricer = built(formula, evidence.cases)
    (own,), left = really_priced([pricer], evidence.cases), evidence.prices - run([formula], evidence.cases)[0]
    return Evidence(own, own.exact + left / pricer.factor, evidence.half_unit, evidence.standard_error, evidence.count)


def _remark(findings: Sequence[str], problems: Sequence[str]) -> str:
    words = [
        name.replace("_", " ").replace("omega", "ω").replace("alpha", "α") for name in findings if name != "no_answer"
    ]
    if met := [problem for problem in problems if problem]:
        words.append(f"{len(met)} of {len(problems)} {met[0]}")
    return "; ".join(words if findings else ["right", *words])


def _explanation(
    results: Sequence[GroupResult], verdicts: Sequence[Verdict], problems: Sequence[str], tolerance: float
) -> str:
    """Return the report's paragraphs, one a line."""
    general, within = verdicts[0], f"within {brief(tolerance, 2)} of the spot"
    right = [one.name for one in results if not one.findings]
    ordinary = results[: len(ORDINARY)]
    if all(math.isnan(one.worst) for one in results):
        return (
            f"The pricer gave no price at all: it {problems[0]}. It is called as {_CALL}, and should return a number."
        )
    if len(right) == len(results):
        parts = [f"The pricer is sound: all {len(problems)} prices are {within}."]
    elif set(general.findings) - LIMITS:
        parts = [f"There is a slip in the formula. {general.headline} {general.details} Mend that first."]
    elif general.finding == "unexplained":
        parts = [f"Ordinary options are off, for no cause that is known. {general.headline} {general.details}".strip()]
    else:
        parts = [
            "No slip was found in the formula."
            + f" Even ordinary options are off, though. {general.headline}" * bool(general.findings)
        ]
    for name in dict.fromkeys(one.finding for one in verdicts[1:] if one.finding not in ("agrees", *general.findings)):
        where = [one.name for one in results[len(ORDINARY) :] if name in one.findings]
        example = next(one for one in verdicts[1:] if one.finding == name)
        first = f" The figures that follow are for {where[0]}." if len(where) > 1 else ""
        parts.append(f"A limit, for options with {listed(where)}.{first} {example.headline}")
    if failed := [one.name for one in results if "no_answer" in one.findings]:
        overflow = " A NaN often comes from a power that overflows, which exp(−T/ν·log(…)) avoids."
        hint = overflow * any(problem.startswith("returned nan") for problem in problems)
        parts.append(f"It gave no price for some options with {listed(failed)}. The table says what it did.{hint}")
    if right and len(right) < len(results):
        hard = [name for name in right if name not in {one.name for one in ordinary}]
        is_usual = not any(one.findings for one in ordinary)
        places = [
            *["ordinary options"] * is_usual,
            *[f"options with {listed(some)}" for some in [hard if is_usual else right] if some],
        ]
        parts.append(f"It can be trusted, {within}, for {', and for '.join(places)}.")
    elif not right:
        parts.append(f"Nowhere is it {within}.")
    return "\n".join(map(capitalised, parts))
