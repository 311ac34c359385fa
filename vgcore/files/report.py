"""The record of what a reader assumed and what it left out."""

from collections import Counter
from dataclasses import dataclass, field

from vgcore.files.phrases import counted, quoted
from vgcore.files.results import Skipped


@dataclass
class Report:
    name: str
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    choices: dict[str, tuple[str, ...]] = field(default_factory=dict)
    _skipped: list[Skipped] = field(default_factory=list)
    _counts: Counter[tuple[str, str]] = field(default_factory=Counter)

    def note(self, sentence: str) -> None:
        if sentence not in self.assumptions:
            self.assumptions.append(sentence)

    def warn(self, sentence: str) -> None:
        """A note that changes what the numbers mean, and so must not be overlooked."""
        if sentence not in self.assumptions:
            self.assumptions.append(sentence)
            self.warnings.append(sentence)

    def skip(self, line: int, cause: str, value: str = "", what: str = "row") -> None:
        """Leave out a row or a quote. Those with the same `cause` and `what` are counted in one note."""
        self._skipped.append(Skipped(self.name, int(line), f"{cause}: {quoted(value)}" if value else cause))
        self._counts[what, cause] += 1

    @property
    def notes(self) -> tuple[str, ...]:
        counts = (f"Skipped {counted(n, what)}: {cause}." for (what, cause), n in self._counts.items())
        return (*self.assumptions, *counts)

    @property
    def skipped(self) -> tuple[Skipped, ...]:
        return tuple(sorted(self._skipped))

    def main_cause(self) -> str:
        """A sentence, with a leading space, on the commonest reason for skipping; empty if there is none."""
        if not self._counts:
            return ""
        (what, cause), count = self._counts.most_common(1)[0]
        first = next(entry for entry in self._skipped if entry.reason.startswith(cause))
        return f" Skipped {counted(count, what)}, the first on line {first.line} ({first.reason})."
