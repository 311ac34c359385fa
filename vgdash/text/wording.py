"""Numbers and users' text, as they stand in sentences and tables."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape

from markdown_it import MarkdownIt

from vgcore.wording import brief
from vgdash.text import glossary

_MARKDOWN = MarkdownIt("zero").enable(["emphasis", "backticks", "escape", "entity"])
SAME_WORK = (0.95, 1.05)  # ratios of work between these count as 1


def money(value: float) -> str:
    """Return a price, to seven digits."""
    return brief(value, 7)


def in_full(value: float, digits: int) -> str:
    """Return an amount to some digits, and a large one with all those before the point."""
    return brief(value, max(digits, len(f"{abs(value):.0f}")) if abs(value) < 1e12 else digits)


def signed(value: float, digits: int = 4) -> str:
    """Return a change, with its sign."""
    return f"{'+' if value > 0 else ''}{in_full(value, digits)}"


def millions(count: float) -> str:
    """Return a count in millions, to two digits."""
    return f"{float(f'{count / 1e6:.2g}'):,g}"


def times_the_work(ratio: float) -> str:
    """Return the work of one pricer over that of another, in words."""
    if ratio < SAME_WORK[0]:
        return f"{brief(100 * ratio, 2)}% of the work"
    return "the same work" if ratio < SAME_WORK[1] else f"{brief(ratio, 2)} times the work"


def cent(value: float) -> str:
    """Return the error that counts as wrong, in words."""
    return "a cent" if value == 0.01 else brief(value)


def in_unit(size: float, points: float | None) -> str:
    """Return a tolerance in words, given the scenario's `points`."""
    return cent(size) if points is None else f"{brief(size)} vol pts"


def power_of_ten(power: int) -> str:
    """Return 10 to a power, in plain digits where those are few, and else in Plotly's markup."""
    return f"{10.0**power:g}" if abs(power) <= 3 else f"10<sup>{power}</sup>"


def code_span(value: object) -> str:
    """Someone's text as a short code span, which Markdown leaves alone."""
    text = re.sub(r"[`\s]+", " ", str(value)).strip()
    return f"`{text[:40]}{'…' if len(text) > 40 else ''}`" if text else "` `"


def typeset(html: str) -> str:
    """Return the HTML with α_max, α_min, and powers written as ^(…), set as mathematics. Code is left alone."""

    def set_one(found: re.Match[str]) -> str:
        return f"α<sub>{found[1]}</sub>" if found[1] else f"<sup>{found[2]}</sup>" if found[2] else found[0]

    return re.sub(r"<code>.*?</code>|α_(max|min)|\^\(([^()]+)\)", set_one, html)


@lru_cache(maxsize=256)  # the frames of a drag repeat most of their sentences
def to_html(sentence: str) -> str:
    """A sentence in Markdown as HTML, typeset, and with its words' meanings. Any HTML in it stays text."""
    return glossary.marked(typeset(_MARKDOWN.renderInline(sentence)))


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], kind: str = "") -> str:
    """Return an HTML table of plain text."""

    def line(cells: Sequence[str], tag: str) -> str:
        return glossary.marked("<tr>" + "".join(f"<{tag}>{typeset(escape(cell))}</{tag}>" for cell in cells) + "</tr>")

    body = "".join(line(row, "td") for row in rows)
    return f'<table class="vg-table {kind}"><thead>{line(headers, "th")}</thead><tbody>{body}</tbody></table>'
