"""The pieces that messages and notes are made of."""

from collections.abc import Iterable


def quoted(text: str) -> str:
    """Text from a file, made short and printable, in quotation marks."""
    shown = "".join(character if character.isprintable() else " " for character in text[:60])
    return f"“{shown}…”" if len(text) > 60 else f"“{shown}”"


def listed(texts: Iterable[str], limit: int = 6) -> str:
    """The first few of some texts from a file, for use in a sentence."""
    items = list(texts)
    shown = ", ".join(map(quoted, items[:limit]))
    return f"{shown} and {len(items) - limit:,} more" if len(items) > limit else shown


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
