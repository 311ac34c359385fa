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

from vgcore.auditing.evidence import HARMLESS, Evidence
from vgcore.auditing.hypotheses import built, really_priced, run
from vgcore.auditing.probe_cases import GROUPS, ORDINARY, STRIKES, probe_cases
from vgcore.auditing.sentences import worded
from vgcore.auditing.slip import Hypothesis
from vgcore.auditing.verdicts import Verdict, verdict
from vgcore.cases import Cases
from vgcore.kinds import is_put
from vgcore.numerics.arrays import Array, BoolArray, IntArray
from vgcore.numerics.validation import number
from vgcore.wording import brief, listed

# The findings that finer settings would cure. All others are slips in the formula.
LIMITS = frozenset(
    ("truncation", "aliasing", "too_much_damping", "inadmissible_alpha", "noise", "no_answer", "unexplained")
) | {"linear_interpolation", "no_interpolation"}
ARGUMENTS = ("spot", "strike", "maturity", "rate", "dividend", "sigma", "nu", "theta")
QUIET_SECONDS = 1.0
# Hard options that are off by less than this many times the ordinary ones show no limit of their own.
_AS_USUAL, _AS_USUAL_BESIDE_A_SLIP = 2, 10
_UNCHANGED = 1e-10  # of a price
_LONGEST_PROBLEM, _LONGEST_REMARK, _PAGE_WIDTH = 120, 60, 118  # characters
_CALL = f"pricer({'=, '.join(ARGUMENTS)}=)"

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
        lines = [f"{name:<38}{worst:>18}  {shorten(remark, _LONGEST_REMARK)}" for name, worst, remark in self.cells()]
        return "\n\n".join([*(fill(part, _PAGE_WIDTH) for part in self.explanation.split("\n")), "\n".join(lines)])

    def _repr_html_(self) -> str:
        rows = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in self.cells())
        return "".join(f"<p>{escape(part)}</p>" for part in self.explanation.split("\n")) + f"<table>{rows}</table>"


def probe(pricer: Callable[..., object], *, kind: str = "call", tolerance: float = HARMLESS) -> Probe:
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
        raise ValueError(
            f"pricer must be a function that is called as {_CALL}, got {shorten(repr(pricer), _LONGEST_REMARK)}"
        )
    if np.ndim(put := is_put(kind)) or np.ndim(limit := number("tolerance", tolerance, above=0)):
        raise ValueError(f"kind and tolerance must each be one value, got {kind!r} and {tolerance!r}")
    cases, start = probe_cases("put" if put else "call"), perf_counter()

    def progress(share: float, text: str) -> None:
        if perf_counter() - start > QUIET_SECONDS:
            line = f"\rprobe: {text}, {share:.0%}".ljust(50) if text else f"\r{'':50}\r"
            print(line, end="", file=sys.stderr, flush=True)

    answers = []
    for place in range(cases.exact.size):
        progress(place / cases.exact.size, "calling the pricer")
        answers.append(_ask(pricer, {name: float(cases.row(name)[place]) for name in ARGUMENTS}))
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
            return math.nan, shorten(f"raised {type(error).__name__}: {error}", _LONGEST_PROBLEM)
    try:
        value = complex(np.asarray(answer, complex).item())
    except (TypeError, ValueError):
        return math.nan, shorten(f"returned no single number, but {answer!r}", _LONGEST_PROBLEM)
    if not np.isfinite(value):
        return math.nan, f"returned {answer}"
    if caught:
        return value.real, shorten(f"warned with {caught[0].category.__name__}: {caught[0].message}", _LONGEST_PROBLEM)
    return value.real, "returned a complex number, whose real part was used" if value.imag else ""


@np.errstate(all="ignore")
def report(cases: Cases, prices: Array, problems: Sequence[str], tolerance: float, progress: Progress) -> Probe:
    """Return the report on the prices of `probe_cases`. A price is NaN where there is none."""
    progress(0.0, "checking the formula")
    survey = _Survey(cases, prices, tolerance)
    results, limits = [], []
    for place, group in enumerate(GROUPS):
        progress(place / len(GROUPS), "checking the grid")
        rows = survey.group == place
        if own := None if group in ORDINARY else survey.own_limit(rows):
            limits.append(own)
        findings, remarks = survey.findings(rows, own), problems[place * STRIKES : (place + 1) * STRIKES]
        results.append(GroupResult(group.name, survey.worst(rows), findings, _remark(findings, remarks)))
    names = sorted(dict.fromkeys(name for result in results for name in result.findings), key=LIMITS.__contains__)
    inputs = (cases.row(name).tolist() for name in ARGUMENTS)
    columns = *inputs, prices.tolist(), cases.exact.tolist(), (prices - cases.exact).tolist(), problems
    table = tuple(Row(GROUPS[place].name, *cells) for place, *cells in zip(survey.group, *columns, strict=True))
    return Probe(
        tuple(names), _explanation(results, survey.general, limits, problems, tolerance), table, tuple(results)
    )


class _Survey:
    """A pricer's answers, the verdict on the ordinary options, and what that leaves for the hard ones to show."""

    def __init__(self, cases: Cases, prices: Array, tolerance: float) -> None:
        self.group, self.given = np.arange(prices.size) // STRIKES, np.isfinite(prices)
        self.evidence = evidence = Evidence.of(cases, np.where(self.given, prices, 0.0), np.zeros(prices.size))
        allowed = evidence.half_unit + tolerance * evidence.spot
        self.is_off, self.is_ordinary = self.given & (np.abs(evidence.errors) > allowed), self.group < len(ORDINARY)
        self.general = _general(evidence, self.given & self.is_ordinary, self.is_off, self.group)
        self.has_slips = bool(set(self.general.findings) - LIMITS)
        self.has_limits = bool(set(self.general.findings) & LIMITS)
        formula = tuple(slip for slip in self.general.hypothesis if not slip.slack and slip.name not in LIMITS)
        self.beside = _beside(evidence, formula) if self.has_slips else evidence
        self.is_left = self.given & (np.abs(self.beside.errors) > allowed)
        self.idle = _idle_rows(self.general.hypothesis, cases)

    def own_limit(self, rows: BoolArray) -> Verdict | None:
        """Return the verdict on the grid for some hard options, if they show more than the ordinary ones do."""
        left = np.where(self.given, np.abs(self.beside.errors / self.evidence.spot), 0)
        room = _AS_USUAL_BESIDE_A_SLIP if self.has_slips else _AS_USUAL
        if self.has_limits:
            says_no_more = left[rows].max() < room * left[self.is_ordinary].max()
        else:  # slips that do not give the ordinary prices leave nothing to measure from
            says_no_more = self.has_slips and (self.is_left & self.is_ordinary).any()
        if says_no_more or self.general.finding == "noise" or not self.is_left[rows].any():
            return None
        return verdict(self.beside.take(rows & self.given & np.isfinite(self.beside.errors)), only_grids=True)

    def findings(self, rows: BoolArray, own: Verdict | None) -> tuple[str, ...]:
        """Return the findings of a group: the general ones that act on it, and its own limit."""
        names = list(self.general.findings or (self.general.finding,)) if self.is_off[rows].any() else []
        names = [name for name in names if name not in self.idle or not self.idle[name][rows].all()] or names
        if own:
            names = [
                *(name for name in names if name not in LIMITS and self.has_slips),
                *(own.findings or ["unexplained"]),
            ]
        if not self.given[rows].all():
            names.append("no_answer")
        return tuple(dict.fromkeys(name for name in names if name != "agrees"))

    def worst(self, rows: BoolArray) -> float:
        """Return the largest error of a group as a share of the spot, or NaN if it has no price."""
        shares = np.abs(self.evidence.errors / self.evidence.spot)[rows & self.given]
        return float(shares.max()) if shares.size else math.nan


def _idle_rows(hypothesis: Hypothesis, cases: Cases) -> dict[str, BoolArray]:
    """Return for each slip of formula the options on which it changes nothing, such as those with no dividend."""
    slips = [slip for slip in hypothesis if slip.name and slip.name not in LIMITS]
    return {slip.name: np.isclose(run([(slip,)], cases)[0], cases.exact, rtol=_UNCHANGED, atol=0) for slip in slips}


def _general(evidence: Evidence, ordinary: BoolArray, is_off: BoolArray, group: IntArray) -> Verdict:
    """Return the verdict on all the ordinary options, or if nothing fits them all, on the first group that is off."""
    if not (is_off & ordinary).any():
        return Verdict(evidence, "agrees", np.zeros(0))
    together = verdict(evidence.take(ordinary))
    if together.finding == "agrees":
        return together._replace(finding="unexplained")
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
    results: Sequence[GroupResult], general: Verdict, limits: list[Verdict], problems: Sequence[str], tolerance: float
) -> str:
    """Return the report's paragraphs, one a line."""
    if all(math.isnan(one.worst) for one in results):
        usage = f"It is called as {_CALL}, and should return a number."
        return f"The pricer gave no price at all: it {problems[0]}. {usage}"
    within, ordinary, hard = (
        f"within {brief(tolerance, 2)} of the spot",
        results[: len(ORDINARY)],
        results[len(ORDINARY) :],
    )
    if not any(one.findings for one in results):
        return f"The pricer is sound: all {len(problems)} prices are {within}."
    parts = [_of_the_formula(general)]
    for name in dict.fromkeys(one.finding for one in limits if one.finding not in ("agrees", *general.findings)):
        where = [one.name for one in hard if name in one.findings]
        headline, _ = worded(next(one for one in limits if one.finding == name))
        first = f" The figures that follow are for {where[0]}." if len(where) > 1 else ""
        parts.append(f"A limit, for options with {listed(where)}.{first} {headline}")
    if failed := [one.name for one in results if "no_answer" in one.findings]:
        parts.append(f"It gave no price for some options with {listed(failed)}. The table says what it did.")
        if any(problem.startswith("returned nan") for problem in problems):
            parts[-1] += " A NaN often comes from a power that overflows, which exp(−T/ν·log(…)) avoids."
    places = [] if any(one.findings for one in ordinary) else ["ordinary options"]
    if right := [one.name for one in (hard if places else results) if not one.findings]:
        places.append(f"options with {listed(right)}")
    parts.append(
        f"It can be trusted, {within}, for {', and for '.join(places)}." if places else f"Nowhere is it {within}."
    )
    return "\n".join(parts)


def _of_the_formula(general: Verdict) -> str:
    if general.finding == "agrees":
        return "No slip was found in the formula."
    is_tiny = general.finding == "unexplained" and general.confidence == "sure"
    headline, details = ("The errors are tiny, but over the tolerance.", "") if is_tiny else worded(general)
    if set(general.findings) - LIMITS:
        return f"There is a slip in the formula. {headline} {details} Mend that first."
    if general.finding == "unexplained":
        return f"Ordinary options are off, for no cause that is known. {headline} {details}".strip()
    return f"No slip was found in the formula. Even ordinary options are off, though. {headline}"
