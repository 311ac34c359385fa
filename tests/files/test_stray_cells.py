"""Workbooks that are small on disk and would be huge in memory."""

import datetime as dt
import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest
import xlwt
from files.test_formats import archive
from files.test_real_files import EXPORTS, needs_exports

from vgcore.files import FileError, read_prices
from vgcore.files.formats import workbook

DAYS = [dt.date(2020, 1, 1) + dt.timedelta(days) for days in range(30)]
CLOSES = [100 + row / 8 for row in range(30)]
TABLE = {(0, 0): "Date", (0, 1): "Close"}
TABLE |= {
    (row, column): value
    for row, pair in enumerate(zip(DAYS, CLOSES, strict=True), 1)
    for column, value in enumerate(pair)
}
NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text", "style")
)


def xlsx(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, cells in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "Hidden" else "visible"
        for (row, column), value in cells.items():
            sheet.cell(row + 1, column + 1, value)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def xls(sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD")
    for title, cells in sheets.items():
        sheet = book.add_sheet(title)
        sheet.visibility = int(title == "Hidden")
        for place, value in cells.items():
            sheet.write(*place, value, *[dated] * isinstance(value, dt.date))
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def ods(sheets, repeats=1):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        kind, name = ("date", "date-value") if isinstance(value, dt.date) else ("float", "value")
        content = f'office:value-type="{kind}" office:{name}="{value}"'
        return f'<table:table-cell {content} table:number-columns-repeated="{repeats}"/>'

    def rows(cells):
        last = -1
        for row in sorted({row for row, _ in cells}):
            if row > last + 1:
                yield f'<table:table-row table:number-rows-repeated="{row - last - 1}"></table:table-row>'
            columns = sorted(column for at, column in cells if at == row)
            gap = f'<table:table-cell table:number-columns-repeated="{columns[0]}"/>' * bool(columns[0])
            filled = "".join(cell(cells[row, column]) for column in columns)
            yield f'<table:table-row table:number-rows-repeated="{repeats}">{gap}{filled}</table:table-row>'
            last = row

    unseen = '<style:table-properties table:display="false"/>'
    style = f'<style:style style:name="Hidden" style:family="table">{unseen}</style:style>'
    tables = "".join(
        f'<table:table table:name="{title}" table:style-name="{title}">{"".join(rows(cells))}</table:table>'
        for title, cells in sheets.items()
    )
    body = f"<office:automatic-styles>{style}</office:automatic-styles><office:body>{tables}</office:body>"
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content {NAMESPACES}>{body}</office:document-content>",
        }
    )


@pytest.mark.parametrize(("save", "corner"), [(xlsx, (200_000, 16_383)), (xls, (65_535, 255)), (ods, (5000, 16_383))])
@pytest.mark.parametrize("sheet", ["Data", "Other", "Hidden"])
def test_a_stray_cell_on_any_sheet_does_not_stop_the_table(save, corner, sheet):
    sheets = {"Data": TABLE, "Hidden": {**TABLE, (1, 1): 99.0}, "Other": {(0, 0): "A note"}}
    history = read_prices(save({**sheets, sheet: {**sheets[sheet], corner: "x"}}))
    assert (history.dates.tolist(), history.closes.tolist(), history.layout.choices) == (DAYS, CLOSES, {})


def test_a_damaged_sheet_is_named_and_does_not_block_another():
    with zipfile.ZipFile(io.BytesIO(xlsx({"Broken": TABLE, "Data": TABLE}))) as file:
        members = {name: file.read(name) for name in file.namelist()}
    history = read_prices(archive({**members, "xl/worksheets/sheet1.xml": members["xl/worksheets/sheet1.xml"][:-900]}))
    assert history.closes.tolist() == CLOSES and history.warnings == (
        "The sheet “Broken” is damaged, and was left out.",
    )


@pytest.mark.parametrize(("cap", "value"), [("MOST_SECONDS", 0), ("MOST_MEMORY", 2**20)])
def test_a_child_that_goes_past_a_cap_is_ended(monkeypatch, cap, value):
    monkeypatch.setattr(workbook, cap, value)
    with pytest.raises(FileError, match="too much memory or time"):
        read_prices(ods({"Data": {(0, 0): 1.5}}, repeats=1000))


def test_the_watch_alone_holds_a_child_to_its_memory():
    """As it must where the system has no limit of its own."""
    with subprocess.Popen([sys.executable, "-c", "import time; held = b'x' * 2**27; time.sleep(50)"]) as child:
        watch = workbook.Thread(target=workbook._watch, args=(child, 2**26, float("inf")))
        watch.start()
        assert child.wait() != 0
    watch.join()


@needs_exports
@pytest.mark.parametrize("name", ["right5000.ods", "corner4.xls", "right1200.xlsx", "hiddensheet.xlsx"])
def test_the_outside_workbooks(name):
    assert read_prices(EXPORTS.parent / "stray_cells" / name).closes.size == 300
