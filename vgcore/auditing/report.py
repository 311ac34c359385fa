"""What `probe` returns."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from html import escape
from textwrap import fill, shorten
from typing import NamedTuple

from vgcore.wording import in_ascii

# The findings that finer settings would cure. All others are slips in the formula.
LIMITS = frozenset(
    ("truncation", "aliasing", "too_much_damping", "inadmissible_alpha", "noise", "no_answer", "unexplained")
) | {"linear_interpolation", "no_interpolation"}
_LONGEST_REMARK, _PAGE_WIDTH = 60, 118  # characters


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


class ModelRow(NamedTuple):
    """The same for a model other than Variance Gamma, whose parameters are those that `probe` was given."""

    group: str
    spot: float
    strike: float
    maturity: float
    rate: float
    dividend: float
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
    is_ordinary: bool = False


@dataclass(frozen=True, repr=False)
class Probe:
    """What `probe` found. Printing it gives the whole report.

    Attributes
    ----------
    findings
        The slips in the formula, and then the limits of the grid. It is empty for a sound pricer.
    explanation
        How the arguments were read, and then the findings in words, with their cures, and where the pricer can be
        trusted.
    table, groups
        A row for each call, and a result for each group of calls.
    """

    findings: tuple[str, ...]
    explanation: str
    table: tuple[Row | ModelRow, ...] = field(compare=False)
    groups: tuple[GroupResult, ...]

    @property
    def slips(self) -> tuple[str, ...]:
        """The findings that are slips in the formula, and not limits of a grid."""
        return tuple(finding for finding in self.findings if finding not in LIMITS)

    def assert_sound(self, *, allow_limits: bool = False) -> None:
        """Raise an `AssertionError` with the report if there is a finding.

        With `allow_limits`, only a slip in the formula counts, or ordinary options that are off for no known cause.
        """
        unknown = any({"unexplained", "no_answer"} & set(one.findings) for one in self.groups if one.is_ordinary)
        if (self.slips or unknown) if allow_limits else self.findings:
            raise AssertionError(f"the pricer is not sound.\n\n{self._as_text(str)}")

    def cells(self) -> list[tuple[str, str, str]]:
        """Return the table of the groups as text, with its header first."""
        rows = [
            (one.name, "" if math.isnan(one.worst) else f"{one.worst:.0e}".replace("e-0", "e-"), one.remark)
            for one in self.groups
        ]
        return [("Options with", "Worst error / spot", "Result"), *rows]

    def _as_text(self, spelt: Callable[[str], str]) -> str:
        lines = [
            f"{spelt(name):<38}{worst:>18}  {shorten(spelt(remark), _LONGEST_REMARK)}"
            for name, worst, remark in self.cells()
        ]
        parts = spelt(self.explanation).split("\n")
        paragraphs = [part if part.startswith("probe(") else fill(part, _PAGE_WIDTH) for part in parts]
        return "\n\n".join([*paragraphs, "\n".join(lines)] if self.table else paragraphs)

    def __repr__(self) -> str:
        return self._as_text(in_ascii)

    def _repr_html_(self) -> str:
        rows = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in self.cells())
        return "".join(f"<p>{escape(part)}</p>" for part in self.explanation.split("\n")) + f"<table>{rows}</table>"
