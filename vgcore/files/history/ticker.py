"""The rows of one ticker, in a table that may hold several."""

from collections.abc import Mapping

import numpy as np

from vgcore.files.arrays import Integers
from vgcore.files.cells.column import Column
from vgcore.files.cells.number_text import is_number
from vgcore.files.phrases import quoted
from vgcore.files.report import Report
from vgcore.files.tables.choices import chosen_ticker, distinct, numbered, telling_label, tickers_by_row


def one_ticker(
    found: dict[str, Column], labels: Mapping[str, Column], told: str | None, report: Report
) -> dict[str, Column]:
    """If no header says where the tickers are, they are in the column that explains why dates repeat."""
    closes = found["close"].cells
    moments = [found[role].cells for role in ("date", "time") if role in found]

    def repeats(groups: Integers) -> float:
        return float(numbered(groups.tolist(), *moments, closes).max() - numbered(groups.tolist(), *moments).max())

    column = found.get("ticker") or labels.get(telling_label(labels, repeats, max(1, len(closes) / 20)) or "")
    tickers = tickers_by_row(column.cells) if column else []
    priced = np.array([is_number(cell) for cell in closes]) if len(set(tickers)) > 1 else np.ones(len(closes), bool)
    named = distinct(tickers, priced)
    ticker = chosen_ticker(named, told, report, "tickers")
    if len(named) < 2:
        return found
    report.note(f"Only the rows of {quoted(ticker)} were read.")
    rows = np.array(tickers) == ticker
    return {role: column.select(rows) for role, column in found.items()}
