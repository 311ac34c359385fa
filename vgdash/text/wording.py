"""Numbers and users' text, as they stand in sentences and tables."""

import math
import re
from collections.abc import Iterable, Sequence
from html import escape


def brief(value: float, digits: int = 3) -> str:
    """A few significant digits, with a true minus sign."""
    if not math.isfinite(value):
        return "not finite"
    if value and not 1e-3 <= abs(value) < 10 ** max(5, digits):
        mantissa, exponent = f"{value:.{max(digits - 2, 0)}e}".split("e")
        text = f"{mantissa}e{int(exponent)}"
    else:
        text = f"{float(f'{value:.{digits}g}'):.12g}"
    return text.replace("-", "−")


def money(value: float) -> str:
    """A price, to seven digits."""
    return brief(value, 7)


def cent(value: float) -> str:
    """The error that counts as wrong, in words."""
    return "a cent" if value == 0.01 else brief(value)


def code_span(value: object) -> str:
    """Someone's text as a short code span, which Markdown leaves alone."""
    text = re.sub(r"[`\s]+", " ", str(value)).strip()
    return f"`{text[:40]}{'…' if len(text) > 40 else ''}`" if text else "` `"


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], kind: str = "") -> str:
    """An HTML table of plain text."""

    def line(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line(row, "td") for row in rows)
    return f'<table class="vg-table {kind}"><thead>{line(headers, "th")}</thead><tbody>{body}</tbody></table>'
