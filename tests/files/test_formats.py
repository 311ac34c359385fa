"""Workbooks, files that are not tables, and the limits on size."""

import datetime as dt
import io
import random
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from vgcore.files import FileError, read_chain, read_prices

PRICES = [["Date", "Close"], [dt.datetime(2023, 1, 2), 1.234], [dt.date(2023, 1, 3), 1.25]]
ODS_VALUES = [("string", "string-value"), ("date", "date-value"), ("float", "value")]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def archive(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return saved.getvalue()


def with_sheet_xml(change):
    with zipfile.ZipFile(io.BytesIO(workbook(Data=PRICES))) as file:
        members = {name: file.read(name) for name in file.namelist()}
    members["xl/worksheets/sheet1.xml"] = change(members["xl/worksheets/sheet1.xml"])
    return archive(members)


def test_a_workbook_with_a_title_a_margin_and_other_sheets():
    rows = [["Prices of XYZ"], [], *([None, *row] for row in PRICES), [None, dt.date(2023, 1, 4), "#N/A"]]
    history = read_prices(workbook(Empty=[], About=[["Made", dt.date(2023, 2, 1)]], Data=rows))
    assert history.dates.tolist() == [dt.date(2023, 1, 2), dt.date(2023, 1, 3)]
    assert history.closes.tolist() == [1.234, 1.25]
    assert [entry.line for entry in history.skipped] == [6]
    assert "Read the sheet “Data”, not “About”" in history.notes[0]


def test_stored_numbers_ignore_the_decimal_mark_of_text_cells():
    history = read_prices(workbook(Data=[["Datum", "Schluss"], [44928, 1.234], ["13.01.2023", "1,25"]]))
    assert history.dates.tolist() == [dt.date(2023, 1, 2), dt.date(2023, 1, 13)]
    assert history.closes.tolist() == [1.234, 1.25]


def test_a_csv_pasted_into_one_column():
    rows = [["Date,Close"], ["2023-01-02,1.234"], ["2023-01-03,1.25"]]
    assert read_prices(workbook(Data=rows)).closes.tolist() == [1.234, 1.25]


def test_a_wrongly_declared_sheet_size_is_ignored():
    data = with_sheet_xml(lambda xml: xml.replace(b'ref="A1:B3"', b'ref="A1:A1"'))
    assert read_prices(data).closes.tolist() == [1.234, 1.25]


def test_calls_and_puts_on_sheets_of_their_own():
    calls, puts = ([["strike", "T", kind], [100, 0.5, price]] for kind, price in (("call", 4.125), ("put", 3)))
    chain = read_chain(workbook(Calls=calls, History=PRICES, Puts=puts))
    assert (chain.kind.tolist(), chain.price.tolist()) == (["call", "put"], [4.125, 3])


def test_an_xls_and_an_ods_workbook():
    row = "<table:table-row><table:table-cell/><table:table-cell {}/><table:table-cell {}/></table:table-row>"
    text, date, number = (f'office:value-type="{kind}" office:{key}="{{}}"' for kind, key in ODS_VALUES)
    rows = [row.format(text.format("Date"), text.format("Close"))]
    rows += [row.format(date.format(f"{day:%Y-%m-%d}"), number.format(close)) for day, close in PRICES[1:]]
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<table:table table:name="Data">{"".join(rows)}</table:table>',
    }
    for source in (Path(__file__).parent / "prices.xls", archive(members)):
        history = read_prices(source)
        assert history.dates.tolist() == [dt.date(2023, 1, 2), dt.date(2023, 1, 3)]
        assert history.closes.tolist() == [1.234, 1.25]


def test_a_sheet_can_be_chosen():
    data = workbook(A=PRICES, B=[PRICES[0], *([day, 2 * close] for day, close in PRICES[1:])])
    assert read_prices(data).layout.choices == {"sheet": ("A", "B")}
    assert read_prices(data, sheet="B").closes.tolist() == [2.468, 2.5]


def test_a_sheets_name_gives_its_expiry():
    data = workbook(
        **{title: [["strike", "call"], [100, price]] for title, price in (("21 Jun 2024", 4), ("2025-04-09", 9))}
    )
    assert read_chain(data, quote_date=dt.date(2024, 4, 9)).maturity.tolist() == [0.2, 1]
    assert read_chain(data, quote_date=dt.date(2024, 4, 9), sheet="2025-04-09").price.tolist() == [9]


DAYS = pd.DatetimeIndex(["2023-01-02", "2023-01-03", "2023-01-04"])
CLOSES = [1.234, np.nan, 1.25]
FRAMES = {
    "series": pd.Series(CLOSES, DAYS),
    "named series in a zone": pd.Series(CLOSES, DAYS.tz_localize("Asia/Tokyo"), name="Open"),
    "periods, newest first": pd.Series(CLOSES, DAYS.to_period("D"))[::-1],
    "dates in the index": pd.DataFrame({"Open": 1.0, "Close": CLOSES}, DAYS),
    "some rows of a frame": pd.DataFrame({"when": DAYS, "XYZ": CLOSES}, [7, 9, 20]),
    "columns by ticker": pd.DataFrame({("Close", "XYZ"): CLOSES, ("High", "XYZ"): 2.0}, DAYS.rename("Date")),
}


@pytest.mark.parametrize("frame", FRAMES)
def test_pandas_objects(frame):
    history = read_prices(FRAMES[frame])
    assert history.dates.tolist() == [dt.date(2023, 1, 2), dt.date(2023, 1, 4)]
    assert history.closes.tolist() == [1.234, 1.25]


NOT_TABLES = {
    "empty": (b"", "is empty"),
    "blank": (b"\xef\xbb\xbf \r\n", "is empty"),
    "header only": (b"Date,Close,Strike\n", "no rows of data"),
    "prose": (b"Too many requests. Try again later.", "no rows of data"),
    "xls": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(64), r"\.xls"),
    "pdf": (b"%PDF-1.7\n", "a PDF"),
    "html": (b"<!DOCTYPE html><p>Log in</p>", "web page"),
    "binary": (random.Random(1).randbytes(4000), "not a text file"),
    "zip": (archive({"prices.csv": "Date,Close"}), "Unpack it"),
    "cut workbook": (workbook(Data=PRICES)[:900], "damaged"),
    "broken sheet": (with_sheet_xml(lambda xml: xml[:-200]), "damaged"),
    "empty workbook": (workbook(Data=[]), "no rows of data"),
    "open quote": (b'Date,Close\n2023-01-02,"5\n2023-01-03,6\n2023-01-04,7\n', "Line 2 has a quotation mark"),
    "too wide": (b"1," * 20_000, "columns"),
}


@pytest.mark.parametrize("read", [read_prices, read_chain])
@pytest.mark.parametrize("case", NOT_TABLES)
def test_what_is_no_table_is_refused_by_name(read, case):
    data, message = NOT_TABLES[case]
    with pytest.raises(FileError, match=message):
        read(data)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FileError, match=r"gone\.csv: The file could not be read"):
        read_prices(tmp_path / "gone.csv")


def test_an_endless_stream_is_refused_at_50_mb():
    class Endless(io.RawIOBase):
        def read(self, size=-1):
            return b"1" * size

    with pytest.raises(FileError, match="larger than 50 MB"):
        read_prices(Endless())


def test_a_workbook_is_measured_unpacked():
    data = with_sheet_xml(lambda xml: xml + b" " * 50 * 2**20)
    assert len(data) < 2**20
    with pytest.raises(FileError, match="Unpacked, the workbook is larger than 50 MB"):
        read_prices(data)


@pytest.mark.parametrize("rows", [1_000_001, 3_000_000])
def test_over_a_million_rows_are_refused(rows):
    with pytest.raises(FileError, match="more than a million rows"):
        read_prices(b"Date,Close\n" + b"2023-01-02,5\n" * rows)


@pytest.mark.parametrize(
    ("read", "data"),
    [
        (
            read_prices,
            b'Title\nDate,Open,Close\n1/12/23,3,"1,200.5"\n13 Jan 2023 4:00 PM,4,$9\n20230116,5,7\n',
        ),
        (
            read_chain,
            b"Spot: 99\ndate;expiry;K;type;bid;ask;r\n9.4.24;21.6.24;95;C;7,5;8;2%\n;45464;99;P;1;2;\n",
        ),
    ],
)
def test_damage_raises_nothing_but_a_file_error(read, data):
    generator = random.Random(0)
    for _ in range(400):
        damaged = bytearray(data)
        for _ in range(generator.randint(1, 6)):
            start = generator.randrange(len(damaged))
            damaged[start : start + generator.randint(0, 5)] = generator.choices(data + b"\0\xe9\xff-e", k=2)
        with suppress(FileError):
            read(bytes(damaged))


def test_a_workbook_of_chains_and_histories_gives_each_reader_its_own_and_a_refusal_names_the_sheet():
    quotes = [["date", "days", "strike", "price"], *(["2024-01-02", 30, 90 + k, 12 - k / 2] for k in range(6))]
    closes = [["Date", "Ticker", "Close"], ["2024-01-02", "XYZ", 100], ["2024-01-03", "XYZ", 101]]
    book = workbook(Quotes=quotes, Closes=closes)
    assert read_prices(book).closes.tolist() == [100, 101]
    assert read_chain(book).strike.tolist() == [90, 91, 92, 93, 94, 95]
    for read, sheet in [(read_prices, "Quotes"), (read_chain, "Closes")]:
        with pytest.raises(FileError, match=f"Sheet “{sheet}”: "):
            read(book, sheet=sheet)
