"""Judge a pricer's answers group by group: first the formula on the ordinary options, then the grid on the hard."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from vgcore.auditing.evidence import Evidence
from vgcore.auditing.hypotheses import remainder, run
from vgcore.auditing.measurements import stray_rows
from vgcore.auditing.probe_cases import Rows, sorted_into_groups
from vgcore.auditing.report import LIMITS, GroupResult, ModelRow, Probe, Row
from vgcore.auditing.search import Scope
from vgcore.auditing.sentences import worded
from vgcore.auditing.signatures import ARGUMENTS, TERMS
from vgcore.auditing.slip import Hypothesis
from vgcore.auditing.verdicts import Verdict, verdict
from vgcore.cases import Cases
from vgcore.models import VarianceGamma
from vgcore.numerics.arrays import Array, BoolArray
from vgcore.wording import brief, listed

# Hard options that are off by less than this many times the ordinary ones show no limit of their own.
_AS_USUAL, _AS_USUAL_BESIDE_A_SLIP = 2, 10
_UNCHANGED = 1e-10  # of a price
_GROUPS_TRIED_ALONE = 2  # each takes seconds, and the last ones have every input
_FINER = "Whatever the method, give it more nodes or terms and a wider range there, and see whether the errors shrink."

Progress = Callable[[float, str], None]


class _Found(NamedTuple):
    """A verdict, and the name of the group that its figures are for, or "" if they are for all ordinary options."""

    verdict: Verdict
    group: str = ""


@np.errstate(all="ignore")
def report(
    cases: Cases, prices: Array, problems: Sequence[str], tolerance: float, progress: Progress, scatter: float = 0.0
) -> Probe:
    """Return the report on some options' prices. A price is NaN where there is none. `Evidence` explains `scatter`."""
    progress(0.0, "checking the formula")
    survey, names = _Survey(cases, prices, tolerance, scatter), np.full(prices.size, "", object)
    results, limits = [], []
    for place, group in enumerate(survey.groups):
        progress(place / len(survey.groups), "checking the grid")
        if own := None if group.is_ordinary else survey.own_limit(group.are_in):
            limits.append(_Found(own, group.name))
        findings, names[group.are_in] = survey.findings(group.are_in, own), group.name
        remark = _remark(findings, list(compress(problems, group.are_in)))
        results.append(GroupResult(group.name, survey.worst(group.are_in), findings, remark, group.is_ordinary))
    every = sorted(dict.fromkeys(name for result in results for name in result.findings), key=LIMITS.__contains__)
    row, inputs = (Row, ARGUMENTS) if cases.inputs.kind is VarianceGamma else (ModelRow, TERMS)
    columns = names, *map(cases.row, inputs), prices, cases.exact, prices - cases.exact
    table = tuple(row(*cells) for cells in zip(*(column.tolist() for column in columns), problems, strict=True))
    return Probe(tuple(every), _explanation(survey, results, limits, problems), table, tuple(results))


class _Survey:
    """A pricer's answers, the verdict on the ordinary options, and what that leaves for the hard ones to show."""

    def __init__(self, cases: Cases, prices: Array, tolerance: float, scatter: float) -> None:
        self.groups, self.tolerance = sorted_into_groups(cases), tolerance
        self.given = np.isfinite(prices - cases.exact)
        evidence = Evidence.of(cases, np.where(self.given, prices, 0.0), np.zeros(prices.size))
        self.evidence = evidence = replace(evidence, scatter=scatter)
        allowed = evidence.half_unit + tolerance * evidence.spot
        self.is_off = self.given & (np.abs(evidence.errors) > allowed)
        self.is_ordinary = np.any([one.are_in & one.is_ordinary for one in self.groups], axis=0)
        self.general, self.figures_for = self._general()
        self.strays = stray_rows(self.general.evidence).size if self.general.finding == "unexplained" else 0
        self.has_slips = bool(set(self.general.findings) - LIMITS)
        self.has_limits = bool(set(self.general.findings) & LIMITS)
        formula = tuple(slip for slip in self.general.hypothesis if not slip.slack and slip.name not in LIMITS)
        self.beside = _beside(evidence, formula) if self.has_slips else evidence
        self.is_left = self.given & (np.abs(self.beside.errors) > allowed)
        self.idle = _idle_rows(self.general.hypothesis, cases)

    def _general(self) -> _Found:
        """Return the verdict on all the ordinary options, or if nothing fits them all, on one group that is off."""
        ordinary = self.given & self.is_ordinary
        if not (self.is_off & ordinary).any():
            return _Found(Verdict(self.evidence, "agrees", np.zeros(0)))
        together = verdict(self.evidence.take(ordinary))
        if together.finding == "agrees":
            return _Found(together._replace(finding="unexplained"))
        if together.findings or stray_rows(together.evidence).size:
            return _Found(together)
        # A usual mistake would have fitted all the groups, so what fits one alone can only be measured.
        off = [one for one in self.groups if (one.are_in & ordinary & self.is_off).any()][-_GROUPS_TRIED_ALONE:]
        apart = [_Found(verdict(self.evidence.take(one.are_in & ordinary), Scope.UNNAMED), one.name) for one in off]
        exact = [one for one in apart if one.verdict.best and one.verdict.best.trial.is_tight]
        measured = [one for one in (_Found(together), *apart) if one.verdict.nearest or one.verdict.shift]
        grids = [one for one in apart if one.verdict.findings and LIMITS.issuperset(one.verdict.findings)]
        return [*exact, *grids, *measured, _Found(together)][0]

    def own_limit(self, rows: BoolArray) -> Verdict | None:
        """Return the verdict on the grid for some hard options, if they show more than the ordinary ones do."""
        left = np.where(self.given, np.abs(self.beside.errors / self.evidence.spot), 0)
        room = _AS_USUAL_BESIDE_A_SLIP if self.has_slips else _AS_USUAL
        if self.has_limits:
            says_no_more = left[rows].max() < room * left[self.is_ordinary].max()
        else:  # ordinary prices that stay off leave nothing to measure from
            says_no_more = np.count_nonzero(self.is_left & self.is_ordinary) > self.strays
            says_no_more &= self.has_slips or left[rows].max() < _AS_USUAL_BESIDE_A_SLIP * left[self.is_ordinary].max()
        if says_no_more or self.general.finding == "noise" or not self.is_left[rows].any():
            return None
        found = verdict(self.beside.take(rows & self.given & np.isfinite(self.beside.errors)), Scope.GRIDS)
        # A misprint of the model's own may show at long maturities alone.
        may_show = LIMITS | {one.finding for one in self.evidence.cases.inputs.kind.misprints()}
        if may_show.issuperset(found.findings) and found.finding != "agrees":
            return found
        return Verdict(found.evidence, "unexplained", 0 * found.explained)  # a slip would show on ordinary options too

    def findings(self, rows: BoolArray, own: Verdict | None) -> tuple[str, ...]:
        """Return the findings of a group: the general ones that act on it, and its own limit."""
        names = list(self.general.findings or (self.general.finding,)) if self.is_off[rows].any() else []
        names = [name for name in names if name not in self.idle or not self.idle[name][rows].all()] or names
        if own:
            names = [name for name in names if name not in LIMITS] if self.has_slips else []
            names += own.findings or ["unexplained"]
        if not self.given[rows].all():
            names.append("no_answer")
        return tuple(dict.fromkeys(name for name in names if name != "agrees"))

    def reach(self, groups: Sequence[Rows]) -> float:
        """Return the largest error that the digits of some groups' prices could hide, as a share of the spot."""
        rows = self.given & np.any([one.are_in for one in groups], axis=0)
        return float(np.max((self.evidence.half_unit / self.evidence.spot)[rows], initial=0))

    def worst(self, rows: BoolArray) -> float:
        """Return the largest error of a group as a share of the spot, or NaN if it has no price."""
        shares = np.abs(self.evidence.errors / self.evidence.spot)[rows & self.given]
        return float(shares.max()) if shares.size else math.nan


def _idle_rows(hypothesis: Hypothesis, cases: Cases) -> dict[str, BoolArray]:
    """Return for each slip of formula the options on which it changes nothing, such as those with no dividend."""
    slips = [slip for slip in hypothesis if slip.name and slip.name not in LIMITS]
    return {slip.name: np.isclose(run([(slip,)], cases)[0], cases.exact, rtol=_UNCHANGED, atol=0) for slip in slips}


def _beside(evidence: Evidence, formula: Hypothesis) -> Evidence:
    """Return the options that a pricer with these slips really prices, with what its grid adds to their prices."""
    left = remainder(formula, evidence)
    return replace(evidence, cases=left.cases, prices=left.cases.exact + left.errors)


def _remark(findings: Sequence[str], problems: Sequence[str]) -> str:
    names = (name for name in findings if name != "no_answer")
    words = [name.replace("_", " ").replace("omega", "ω").replace("alpha", "α") for name in names]
    if met := [problem for problem in problems if problem]:
        words.append(f"{len(met)} of {len(problems)} {met[0]}")
    return "; ".join(words if findings else ["right", *words])


def _explanation(survey: _Survey, results: Sequence[GroupResult], limits: list[_Found], problems: Sequence[str]) -> str:
    """Return the report's paragraphs, one a line."""
    if not survey.given.any():
        return f"The pricer gave no price at all: it {problems[0]}. It should return a number."
    if not any(one.findings for one in results):
        shown = " as far as its digits show" if survey.reach(survey.groups) > survey.tolerance else ""
        return f"The pricer is sound{shown}: all {len(problems):,} prices are {_within(survey, survey.groups)}."
    worst = {one.name: one.worst for one in results}
    limits = sorted(limits, key=lambda one: -worst[one.group])
    parts = _of_limits(survey.general, limits)
    if survey.general.finding != "agrees":
        parts.insert(0, _of_the_formula(survey.general, survey.figures_for))
    elif all(one.verdict.finding in LIMITS for one in limits):
        off = f", but hard options are off by up to {brief(worst[limits[0].group], 2)} of the spot" if limits else ""
        parts.insert(0, f"No slip was found in the formula{off}.")
    if failed := [one.name for one in results if "no_answer" in one.findings]:
        parts.append(f"It gave no price for some options with {listed(failed)}. The table says what it did.")
        if any(problem.startswith("returned nan") for problem in problems):
            parts[-1] += " A NaN often comes from a power that overflows, which exp(−T/ν·log(…)) avoids."
    right = [group for group, result in zip(survey.groups, results, strict=True) if not result.findings]
    if not right:
        return "\n".join([*parts, f"Nowhere is it within {brief(survey.tolerance, 2)} of the spot."])
    are_ordinary_right = not any(one.findings for one in results if one.is_ordinary)  # some group is always ordinary
    places = ["ordinary options"] if are_ordinary_right else []
    if others := [one.name for one in right if not (are_ordinary_right and one.is_ordinary)]:
        places.append(f"options with {listed(others)}")
    return "\n".join([*parts, f"For {', and for '.join(places)}, it can be trusted to be {_within(survey, right)}."])


def _within(survey: _Survey, groups: Sequence[Rows]) -> str:
    """Say how closely some groups' prices are known to be right. Their digits may not show the tolerance."""
    if (reach := survey.reach(groups)) <= survey.tolerance:
        return f"within {brief(survey.tolerance, 2)} of the spot"
    unit = np.max(survey.evidence.half_unit[survey.given])
    return f"within {brief(reach, 2)} of the spot, since the prices are rounded by up to {brief(unit)}"


def _of_limits(general: Verdict, limits: list[_Found]) -> list[str]:
    """Return a paragraph for each limit of the grid, with the figures of the first group that shows it."""
    by_name: dict[str, list[_Found]] = {}
    for one in limits:
        by_name.setdefault(one.verdict.finding, []).append(one)
    parts = []
    for name, (first, *others) in by_name.items():
        if name not in general.findings:
            where, (headline, _) = listed([one.group for one in (first, *others)]), worded(first.verdict)
            if stray_rows(first.verdict.evidence).size:
                parts.append(f"Options with {where} are off in single rows. For {first.group}: {headline}")
                continue
            figures = f" The figures that follow are for {first.group}." if others else ""
            cure = f" {_FINER}" if name == "unexplained" and not first.verdict.shift else ""
            sort = "A limit" if name in LIMITS else "A slip in the formula"
            parts.append(f"{sort}, for options with {where}.{figures} {headline}{cure}")
    return parts


def _of_the_formula(general: Verdict, group: str) -> str:
    is_tiny = general.finding == "unexplained" and general.confidence == "sure"
    headline, details = ("The errors are tiny, but over the tolerance.", "") if is_tiny else worded(general)
    headline = f"The figures that follow are for options with {group}. {headline}" if group else headline
    if set(general.findings) - LIMITS:
        opening = "There is a slip" if general.confidence == "sure" else "There may be a slip"
        return f"{opening} in the formula. {headline} {details} Mend that first."
    if stray_rows(general.evidence).size:
        return f"No slip was found in the formula. {headline} {details}"
    if general.finding == "unexplained":
        return f"Ordinary options are off, for no cause that is known. {headline} {details}".strip()
    return f"No slip was found in the formula. Even ordinary options are off, though. {headline}"
