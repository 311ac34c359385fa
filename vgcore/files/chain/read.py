"""Reading an option chain."""

import datetime as dt
from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import cast

from vgcore.files.chain.columns import chain_columns, is_chain
from vgcore.files.chain.merge import merge
from vgcore.files.chain.quotes import read_quotes
from vgcore.files.chain.records import CHAIN_ROLES
from vgcore.files.chain.underlying import of_one_underlying, unnamed_underlying
from vgcore.files.errors import FileError, blame
from vgcore.files.formats.source import Source, name_of
from vgcore.files.overrides import Overrides, as_day
from vgcore.files.report import Report, listed
from vgcore.files.tables.find import find_tables, sheet_label
from vgcore.files.tables.reading import Reading
from vgcore.files.tables.table import Table
from vgcore.files.tables.tickers import label_columns
from vgcore.files.types import Chain


def read_chain(
    source: Source | Sequence[Source],
    *,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
    quote_date: dt.date | None = None,
    expiry: dt.date | None = None,
    spot: float | None = None,
    ticker: str | None = None,
    sheet: str | None = None,
) -> Chain:
    """Read one day's option quotes from a text file, a workbook or a DataFrame, or from a list of them.

    `columns` maps any of `CHAIN_ROLES` to one of a layout's `headers`, or to "" to leave the role unused.
    `day_first` and `decimal` ("." or ",") say how dates and numbers are written. `quote_date` is the day
    that maturities count from, `expiry` serves a file that holds none, and `spot` replaces the file's own.
    `ticker` and `sheet` pick one of several. A file that is ambiguous or unusable raises `FileError`.
    """
    days = as_day("quote_date", quote_date), as_day("expiry", expiry)
    overrides = Overrides(columns or {}, day_first, decimal, *days, spot, ticker, sheet)
    sources = list(source) if isinstance(source, list | tuple) else [cast(Source, source)]
    if not sources:
        raise FileError("No file was given. Choose at least one.")
    reports = [
        Report(name_of(each) or (f"file {number}" if len(sources) > 1 else ""))
        for number, each in enumerate(sources, start=1)
    ]
    tables = [table for each in zip(sources, reports, strict=True) for table in _read_file(*each, overrides)]
    whole, name = Report(""), reports[0].name if len(reports) == 1 else ""
    blame_first = partial(blame, name, tables[0].layout(CHAIN_ROLES), ChainMap(whole.choices, reports[0].choices))
    with blame_first():
        tables = of_one_underlying(tables, overrides.ticker, whole)
    parts = []
    for each in tables:
        report = each.report
        with blame(report.name, each.layout(CHAIN_ROLES), report.choices), blame(sheet_label(each.table, report)):
            parts.append(read_quotes(each))
    with blame_first():
        chain = merge(parts, overrides.quote_date, whole)
    # A file's sheets share one report, and the first sheet's layout stands for them all.
    reports = [report for report in reports if any(each.report is report for each in tables)]
    layouts = tuple(next(part.layout for part in parts if part.reading.report is report) for report in reports)
    notes = (*whole.notes, *_merged_sentences(reports, [report.notes for report in reports]))
    warnings = (*whole.warnings, *_merged_sentences(reports, [report.warnings for report in reports]))
    skipped = tuple(entry for report in reports for entry in report.skipped)
    return replace(chain, notes=notes, warnings=warnings, skipped=skipped, layouts=layouts)


def _read_file(source: Source, report: Report, overrides: Overrides) -> list[Reading]:
    """Read every sheet with strikes, since workbooks often keep calls and puts, or expiries, on separate sheets."""
    read = []
    with blame(report.name, choices=report.choices):
        tables = find_tables(source, overrides.sheet, report)
        chains = [table for table in tables if is_chain(table)] or tables[:1]
        if "sheet" in report.choices:
            report.note(f"Sheets read: {listed(table.sheet.title for table in chains)}.")
        for table in chains:
            with blame(sheet_label(table, report), table.layout):
                read.append(_read_columns(table, overrides, report))
    return read


def _read_columns(table: Table, overrides: Overrides, report: Report) -> Reading:
    """Find the columns, and among them the one that names the underlyings."""
    positions = chain_columns(table, overrides.columns, report)
    is_settled = positions.keys() & {"underlying", "contract"} or "underlying" in overrides.columns
    labels = {} if is_settled else label_columns(table, [*positions.values(), *table.called("type")])
    reading = Reading(table, positions, table.read(positions | labels, report), overrides, report)
    if key := unnamed_underlying(reading, labels):
        positions["underlying"], reading.found["underlying"] = labels[key], reading.found[key]
    return reading


def _merged_sentences(reports: list[Report], sentences: Sequence[Sequence[str]]) -> list[str]:
    """Merge the files' sentences. One that holds for all appears once. Others, and all counts, get the file's name."""
    if len(reports) == 1:
        return list(sentences[0])
    shared = [each for each in sentences[0] if all(each in report.assumptions for report in reports)]
    own = zip(reports, sentences, strict=True)
    return shared + [f"{report.name}: {each}" for report, said in own for each in said if each not in shared]
