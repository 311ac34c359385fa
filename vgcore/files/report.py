"""What a reader tells the user: what it assumed, what it left out, and how it quotes the file."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from vgcore.files.types import Skipped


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
        """Add a warning: a note that changes what the numbers mean, and so must not be overlooked."""
        if sentence not in self.assumptions:
            self.assumptions.append(sentence)
            self.warnings.append(sentence)

    def skip(self, line: int, cause: str, value: str = "", what: str = "row") -> None:
        """Record a skipped row or quote. Those with the same `cause` and `what` are counted in one note."""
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
        """Return a sentence, with a leading space, on the commonest reason for skipping, or "" if there is none."""
        if not self._counts:
            return ""
        (what, cause), count = self._counts.most_common(1)[0]
        first = next(entry for entry in self._skipped if entry.reason.startswith(cause))
        return f" Skipped {counted(count, what)}, the first on line {first.line} ({first.reason})."


def quoted(text: str) -> str:
    """Return text from a file in quotation marks, shortened and made printable."""
    shown = "".join(character if character.isprintable() else " " for character in text[:60])
    return f"“{shown}…”" if len(text) > 60 else f"“{shown}”"


def listed(texts: Iterable[str], limit: int = 6) -> str:
    """Quote and join the first `limit` texts from a file, for use in a sentence."""
    items = list(texts)
    shown = ", ".join(map(quoted, items[:limit]))
    return f"{shown} and {len(items) - limit:,} more" if len(items) > limit else shown


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
