"""Reading an option chain."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import cast

from vgcore.files.chain.columns import is_chain
from vgcore.files.chain.merge import merge
from vgcore.files.chain.quotes import TableQuotes, read_quotes
from vgcore.files.errors import FileError, blame
from vgcore.files.formats.source import Source, name_of
from vgcore.files.overrides import Overrides
from vgcore.files.phrases import listed
from vgcore.files.report import Report
from vgcore.files.results import Chain
from vgcore.files.tables.find import find_tables
from vgcore.files.tables.table import Table


def read_chain(
    source: Source | Sequence[Source],
    *,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
    quote_date: dt.date | None = None,
) -> Chain:
    """Read one day's option quotes from a CSV, TSV or xlsx file, or from a list of such files.

    `columns` maps any of `CHAIN_ROLES` to one of a layout's `headers`, or to "" to leave the role unused.
    `day_first` and `decimal` ("." or ",") say how dates and numbers are written. `quote_date` is the day
    that maturities count from. A file that is ambiguous or unusable raises `FileError`.
    """
    overrides = Overrides(columns or {}, day_first, decimal, quote_date)
    sources = list(source) if isinstance(source, list | tuple) else [cast(Source, source)]
    if not sources:
        raise FileError("No file was given. Choose at least one.")
    files = [
        _read_file(each, name_of(each) or (f"file {number}" if len(sources) > 1 else ""), overrides)
        for number, each in enumerate(sources, start=1)
    ]
    # A file's sheets share one report, and the first sheet's layout stands for them all.
    firsts = [sheets[0] for sheets in files]
    with blame(firsts[0].report.name if len(files) == 1 else "", firsts[0].layout.headers):
        chain = merge([sheet for sheets in files for sheet in sheets], quote_date)
    reports = [first.report for first in firsts]
    return replace(
        chain,
        notes=(*chain.notes, *_notes(reports)),
        skipped=tuple(entry for report in reports for entry in report.skipped),
        layouts=tuple(first.layout for first in firsts),
    )


def _read_file(source: Source, name: str, overrides: Overrides) -> list[TableQuotes]:
    report, sheets = Report(name), []
    with blame(name):
        for table in _chain_tables(source, report):
            with blame(headers=table.headers):
                sheets.append(read_quotes(table, overrides, report))
    return sheets


def _chain_tables(source: Source, report: Report) -> list[Table]:
    """Every sheet with strikes, since workbooks often keep calls and puts, or expiries, apart."""
    tables = find_tables(source, report)
    chains = [table for table in tables if is_chain(table)] or tables[:1]
    if len(tables) > 1:
        report.note(f"Sheets read: {listed(table.sheet.title for table in chains)}.")
    return chains


def _notes(reports: list[Report]) -> list[str]:
    """What holds for every file is said once. The rest, and every count, carries its file's name."""
    if len(reports) == 1:
        return list(reports[0].notes)
    shared = [note for note in reports[0].assumptions if all(note in report.assumptions for report in reports)]
    return shared + [f"{report.name}: {note}" for report in reports for note in report.notes if note not in shared]
