"""Which columns of a table hold the dates and the closes."""

import math
import re
from collections.abc import Mapping

from vgcore.files.cells.date_text import could_be_date, is_date
from vgcore.files.cells.number_text import is_number, readings
from vgcore.files.errors import FileError, Remedy
from vgcore.files.report import Report, listed, quoted
from vgcore.files.tables.table import Table
from vgcore.files.vocabulary import meanings, words_of

PRICE_ROLES = ("date", "close")

_RANKS = (
    *(("adjusted", "exact"), ("adjusted", "loose"), ("close", "exact"), ("last", "exact")),
    *(("close", "loose"), ("price", "exact"), ("last", "loose"), ("price", "loose")),
)
_NOT_A_CLOSE = re.compile(r"prev.*|prior|pre|anterior|precedente?|veille|vortag|vorige|change|chg|return|log|time|date")


def price_columns(table: Table, columns: Mapping[str, str], report: Report) -> dict[str, int]:
    """Return the positions of the date and the close, and of any time of day, ticker and return."""
    positions = table.chosen(columns, PRICE_ROLES)
    dates = [positions["date"]] if "date" in positions else date_columns(table)
    dates = [index for index in dates if index != positions.get("close")]
    if not dates:
        raise FileError(
            f"No column of dates was found among {listed(table.headers)}.",
            remedy=Remedy("Choose it with {}, or add one with dates like 2024-01-31.", "date"),
        )
    close = positions["close"] if "close" in positions else _close_column(table, dates, report)
    # Series that stand side by side each have their own dates, under the same name.
    twins = [index for index in dates if table.names[index] == table.names[dates[0]] and index < close]
    positions = {"date": twins[-1] if twins and table.names[dates[0]] else dates[0], "close": close}
    tickers = [index for index in table.called("ticker") if not table.holds(index, is_number)]
    returns = [index for index in table.called("return") if table.holds(index, is_number)]
    for role, candidates in (("time", table.called("time")), ("ticker", tickers), ("return", returns)):
        if found := [index for index in candidates if index not in positions.values()]:
            positions[role] = found[0]
    if "time" not in positions and table.holds(positions["date"] + 1, _is_clock):
        positions["time"] = positions["date"] + 1
    return positions


def date_columns(table: Table) -> list[int]:
    """Return the date columns, likeliest first. Numbers count only under a date's name or in the first column."""
    named = [index for index in table.called("date") + table.called("time") if table.holds(index, could_be_date)]
    plain = named or [index for index in range(len(table.names)) if table.holds(index, is_date)]
    if plain:
        return plain
    unnamed = not meanings(table.names[0]) and table.holds(0, could_be_date)
    return [0] if unnamed and _runs_one_way(table.sampled(0)) else table.called("date")


def close_rank(name: str) -> int | None:
    """Rank a column name as a close, where 0 is best. Return None if it does not name a close."""
    found = {"exact": meanings(name), "loose": _loose_meanings(name)}
    return next((rank for rank, (meaning, match) in enumerate(_RANKS) if meaning in found[match]), None)


def _loose_meanings(name: str) -> set[str]:
    """Return what the words of a name such as "XYZ.Adjusted" or "Closing level" suggest."""
    words = words_of(name)
    found = {meaning for word in words for meaning in meanings(word)} - {"adjusted"}
    if not words or "other" in found or "%" in name or any(map(_NOT_A_CLOSE.fullmatch, words)):
        return set()
    if any(word.startswith("clos") for word in words):
        found.add("close")
    if words[-1] == "adjusted" or ("close" in found and ("adj" in words or words[0] == "adjusted")):
        found.add("adjusted")
    return found


def _is_clock(cell: str) -> bool:
    return ":" in cell and cell.replace(":", "").isdigit()


def _runs_one_way(cells: list[str]) -> bool:
    numbers = [readings(cell)[0] for cell in cells if is_number(cell)]
    return numbers in (sorted(numbers), sorted(numbers, reverse=True))


def _close_column(table: Table, dates: list[int], report: Report) -> int:
    others = sorted(set(range(len(table.names))) - set(dates))
    numeric = [index for index in others if table.holds(index, is_number)]
    ranks = {index: rank for index in others if (rank := close_rank(table.names[index])) is not None}
    ranks = {index: ranks[index] for index in numeric if index in ranks} or ranks
    if ranks:
        lowest = min(ranks.values())
        best = [index for index, rank in ranks.items() if rank == lowest]
        if lowest < 2 and len(best) == 1:
            report.note(f"Used the adjusted close, {quoted(table.headers[best[0]])}.")
        return _only(table, best, report)
    unknown = [index for index in numeric or others if not meanings(table.names[index]) & {"other", "time"}]
    unknown = [index for index in unknown if not table.counts_rows(index)]
    close = _close_of_bar(table, unknown) or _only(table, unknown, report)
    report.note(f"No column is called a close, so {quoted(table.headers[close])} was used.")
    return close


def _only(table: Table, candidates: list[int], report: Report) -> int:
    if not candidates:
        problem = f"No column of closes was found among {listed(table.headers)}."
        raise FileError(problem, remedy=Remedy("Choose it with {}.", "close"))
    if len(candidates) > 1:
        report.choices["close"] = headers = tuple(table.headers[index] for index in candidates)
        problem = f"Several columns could be the close: {listed(headers)}."
        raise FileError(problem, remedy=Remedy("Choose one with {}.", "close"))
    return candidates[0]


def _close_of_bar(table: Table, columns: list[int]) -> int | None:
    """Return the last of four adjacent columns that act as open, high, low and close in nearly every row, or None."""
    for start in columns[:3]:
        if set(range(start, start + 4)) <= set(columns):
            rows = [row[start : start + 4] for _, row in table.sample if len(row) >= start + 4]
            if any(sum(_is_bar(row, mark) for row in rows) > 0.9 * len(rows) for mark in (0, 1)):
                return start + 3
    return None


def _is_bar(cells: list[str], mark: int) -> bool:
    opening, high, low, close = (readings(cell)[mark] for cell in cells)
    return low <= opening <= high and low <= close <= high and high < 2 * low and math.isfinite(high)
