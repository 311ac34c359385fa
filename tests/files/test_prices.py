"""Price histories in the shapes that vendors, spreadsheets and data frames give them."""

import datetime as dt
import io

import numpy as np
import pytest

from vgcore.files import PRICE_ROLES, FileError, History, Skipped, read_prices

DAYS = [dt.date(2023, 2, 27), dt.date(2023, 2, 28), dt.date(2023, 3, 1), dt.date(2023, 3, 2)]
CLOSES = [1234.5, 1240.25, 998.75, 1001.0]


def table(header, row, footer=""):
    """A file with one row a day. `row` sees the day as d, the close as c, and the close with a comma as k."""
    rows = [row.format(d=d, c=c, k=str(c).replace(".", ",")) for d, c in zip(DAYS, CLOSES, strict=True)]
    return "\n".join([*([header] if header else []), *rows, footer])


def read(text, **options):
    return read_prices(text.encode(), **options)


def assert_clean(history):
    assert history.dates.tolist() == DAYS
    assert history.closes.tolist() == CLOSES


CLEAN = table("Date,Close", "{d},{c}")

SHAPES = {
    "yahoo": table("Date,Open,High,Low,Close,Adj Close,Volume", "{d},1,2,1,7.5,{c},100"),
    "yahoo page": table(
        "Date\tOpen\tClose Close price adjusted for splits.\tAdj Close Adjusted close price for dividends.",
        "{d:%b %d, %Y}\t1\t7.5\t{c:,}",
    ),
    "yfinance": table("Price,Close,High\nTicker,XYZ,XYZ\nDate,,", "{d},{c},2000.5"),
    "yfinance by ticker": table("Ticker,XYZ,XYZ\nPrice,High,Close\nDate,,", "{d},2000.5,{c}"),
    "nasdaq": table("Date, Close/Last, Volume, Open", "{d:%m/%d/%Y}, ${c}, 500, $3.5"),
    "investing": table('\ufeff"Date","Price","Vol.","Change %"', '"{d:%m/%d/%Y}","{c:,}","7.1M","-0.3%"'),
    "investing.de": table('"Datum","Zuletzt","Eröffn.","+/- %"', '"{d:%d.%m.%Y}","{k}","3,5","-0,3%"'),
    "misspelt": table("Date,Closing prize,Open,Prev Close", "{d},{c},3,4"),
    "previous close": table("Fecha,Cierre anterior,Último", "{d},3,{c}"),
    "another series": table("Date,Stock,Close", "{d},{d.day}.5,{c}"),
    "row numbers": ",Date,XYZ\n" + "".join(f"{row},{DAYS[row]},{CLOSES[row]}\n" for row in range(4)),
    "fred": table("observation_date,ABCDEF", "{d},{c}"),
    "stooq": table("Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen", "{d},1,2,1,{c},9"),
    "stooq bulk": table("<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>", "XYZ.US,D,{d:%Y%m%d},000000,3,{c}"),
    "finam": table("<TICKER>;<PER>;<DATE>;<TIME>;<CLOSE>", "XYZ;D;{d:%y%m%d};000000;{c}"),
    "ecb": table("KEY,FREQ,TIME_PERIOD,OBS_VALUE,DECIMALS", "EXR.D.XYZ,D,{d},{c},4"),
    "ecb portal": table('"DATE","TIME PERIOD","Rate (EXR.D.XYZ.EUR)"', '"{d}","{d:%d %b %Y}","{c}"'),
    "central bank": table(";SERIES.D.1;FLAGS\nEinheit;USD;\nStand vom;03.03.2023 16:00:00;", "{d};{k};"),
    "bloomberg": table(
        "Security,XYZ Index\nStart Date,2/27/2023\nEnd Date,3/2/2023\nPeriod,D\n\nDate,PX_LAST,PX_VOLUME",
        "{d.month}/{d.day}/{d.year},{c},#N/A N/A",
    ),
    "metatrader 5": table("<DATE>\t<TIME>\t<OPEN>\t<CLOSE>\t<TICKVOL>", "{d:%Y.%m.%d}\t00:00:00\t3\t{c}\t7"),
    "metatrader 4": table("", "{d:%Y.%m.%d},00:00,1100,1300,900,{c},77"),
    "quantmod": table('"XYZ.Open" "XYZ.Close" "XYZ.Adjusted"', '"{d}" 3 7.5 {c}'),
    "pandas series": table(",XYZ", "{d},{c}"),
    "no header": table("", "{d},{c}"),
    "no header, compact": table("", "{d:%Y%m%d};{k}"),
    "numeric ticker": table("Date,7203", "{d},{c}"),
    "unknown language": table("Siku,Bei", "{d},{c}"),
    "reversed columns": table("Volume,CLOSE ,DATE ", "5,{c},{d}"),
    "sep line": table("sep=;\nDatum;Schlusskurs", "{d:%d.%m.%y};{k} €"),
    "title and footer": table("Prices of XYZ, 2023\n\nDate,Close", "{d},{c}", "\nTotal,4474.5\nSource: us"),
    "second table": table("Date,Close", "{d},{c}", "\nDate,Dividend\n2023-02-26,0.4\n2023-03-01,0.5"),
    "long footer": table("Date,Close", "{d},{c}", '"No advice, no warranty.\nSee page 3, or ask."'),
    "units row": table("Date,Close\n(day),(USD)", "{d},{c}"),
    "empty rows": table("Date,Close,", "{d},{c},\n,,\n  "),
    "pipes": table("| Date | Close |\n|---|---|", "| {d} | {c} |"),
    "aligned": table("Date        Close", "{d}   {c}"),
    "fenced": table("```csv\nDate,Close", "{d},{c}", "```"),
    "rows in quotes": table('"Date,Close"', '"{d},""{c:,}"""'),
    "exponents": table("Date,Close", "{d},{c:.6E}"),
    "old mac": CLEAN.replace("\n", "\r"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_give_the_clean_result(shape):
    assert_clean(read(SHAPES[shape]))


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Datum;Eröffnung;Schluss", "cp1252"),
        ("Date;Ouverture;Clôture", "cp1252"),
        ("Date;Ouverture;Clôture", "mac_roman"),
        ("Fecha;Máximo;Último", "cp1252"),
        ("Data;Apertura;Chiusura", "utf-16"),
        ("Data;Abertura;Preço de fechamento", "cp850"),
        ("Datum;Hoog;Slotkoers", "utf-16-le"),
        ("Data;Najwyższy;Zamknięcie", "cp1250"),
        ("Дата;Открытие;Закрытие", "cp1251"),
        ("Дата;Открытие;Цена", "koi8_r"),
        ("Tarih;Açılış;Kapanış", "cp1254"),
        ("日期;开盘价;收盘价(元)", "gbk"),
        ("日期;開盤價;收盤價", "big5"),
        ("日付;始値;終値", "shift_jis"),
        ("날짜;시가;종가", "cp949"),
        ("日付;終値;調整後終値", "utf-32"),
    ],
)
def test_languages_and_encodings(header, encoding):
    history = read_prices(table(header, "{d:%d.%m.%Y};3,5;{k}").encode(encoding))
    assert_clean(history)
    assert history.layout.headers == tuple(header.split(";"))


@pytest.mark.parametrize(
    "closes",
    [
        ["1.234,5", "1.240,25", "998,75", "1.001"],
        ["1,234.5", "1,240.25", "998.75", "1,001"],
        ["1\xa0234,5", "1\u202f240,25", "998,75", "1 001"],
        ["1'234.50", "1’240.25", "998.75", "1'001"],
        ["R$ 1.234,50", "1240,25 zł", "EUR 998,75", "１００１"],
    ],
)
def test_spellings_of_numbers(closes):
    assert_clean(read("Date;Close\n" + "\n".join(f"{d};{c}" for d, c in zip(DAYS, closes, strict=True))))


def test_an_ambiguous_decimal_mark_is_refused_until_chosen():
    text = "Date;Close\n2023-01-02;1.234\n2023-01-03;1.240"
    with pytest.raises(FileError, match=r"“1\.234” on line 2 could be 1\.234 or 1234"):
        read(text)
    assert read(text, decimal=".").closes.tolist() == [1.234, 1.24]
    assert read(text, decimal=",").closes.tolist() == [1234, 1240]


@pytest.mark.parametrize(
    ("text", "closes"),
    [
        ("Date,Close\n2023-01-02,1.234\n2023-01-03,1.240", [1.234, 1.24]),
        ("Date;Close;Change\n2023-01-02;1.234;0,5%\n2023-01-03;1.240;0,4%", [1234, 1240]),
        ("Date;Close\n2023-01-02;998\n2023-01-03;1,002", [998, 1002]),
        ("Date;Close\n2023-01-02;1\n2023-01-03;1,002", [1, 1.002]),
        ("Date;Close\n2023-01-02;0,998\n2023-01-03;1,002", [0.998, 1.002]),
    ],
)
def test_evidence_settles_the_decimal_mark(text, closes):
    assert read(text).closes.tolist() == closes


def test_evidence_far_down_another_column_counts():
    days = np.datetime64("2020-01-01") + np.arange(500)
    text = "Date;Open;Close\n" + "".join(f"{day};1.200;1.250\n" for day in days) + "2022-01-03;1.200,5;1.250"
    assert set(read(text).closes) == {1250}


def test_a_wrong_decimal_mark_is_refused():
    with pytest.raises(FileError, match="line 2 is not a number with a decimal comma"):
        read(CLEAN, decimal=",")


def test_unquoted_commas_in_numbers_are_refused():
    with pytest.raises(FileError, match="Line 2 has more cells than the header"):
        read(table("Date,Close", "{d},{k}"))


def test_skipped_rows_carry_their_line_and_reason():
    rows = ["2023-01-02,10", "2023-01-03,.", "", "2023-01-04,about 9", "2023-01-05,0", "2023-02-30,8"]
    history = read("\n".join(["Date,Close", *rows, "2023-01-06,inf", "2023-01-09,11"]))
    assert history.closes.tolist() == [10, 11]
    assert history.skipped == (
        Skipped("", 3, "no close"),
        Skipped("", 5, "the close is not a number: “about 9”"),
        Skipped("", 6, "the close is not positive: “0”"),
        Skipped("", 7, "no readable date: “2023-02-30”"),
        Skipped("", 8, "the close is not a number: “inf”"),
    )
    assert "Skipped 2 rows: the close is not a number." in history.notes


def test_missing_closes_at_the_top_are_counted():
    history = read("DATE,ABC\n2023-01-02,.\n2023-01-03,1.5\n2023-01-04,1.6")
    assert [entry.line for entry in history.skipped] == [2]


def test_newest_first_is_reversed():
    header, *rows = CLEAN.split()
    assert_clean(read("\n".join([header, *reversed(rows)])))


def test_overlapping_downloads_count_each_date_once():
    history = read(CLEAN + CLEAN)
    assert_clean(history)
    assert "Skipped 4 rows: the date repeats." in history.notes


def test_a_corrected_close_replaces_the_earlier_one():
    history = read(CLEAN + "2023-03-02,1002")
    assert history.closes[-1] == 1002
    assert [entry.line for entry in history.skipped] == [5]


@pytest.mark.parametrize(
    "text",
    [
        table("Date,Close", "{d} 4:00 PM,{c}\n{d} 9:30 AM,5"),
        table("Date,Time,Close", "{d},93000,5\n{d},160000,{c}"),
        table("", "{d},09:30,5\n{d},16:00,{c}"),
    ],
)
def test_intraday_prices_give_the_last_of_each_day(text):
    assert_clean(read(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("Date,Symbol,Close", "{d},AAA,{c}\n{d},BBB,5"), "several tickers: “AAA”, “BBB”"),
        (table("Date,Firm,Close", "{d},AAA,{c}\n{d},BBB,5"), "several tickers"),
        (CLEAN + "2023-03-02,5", "“2023-03-02” on line 5 and line 6"),
        (table("Date,USD,JPY,", "{d},{c},140.5,"), "Several columns could be the close: “USD”, “JPY”"),
        (table("Date,Open,Volume", "{d},{c},5"), "No column of closes"),
        (table("Date,Volume", "{d},{c}"), "No column of closes"),
        (table("Open,Close", "3.5,{c}"), "No column of dates"),
        (table("Date,XYZ", "{d},-0.01"), "changes and not prices"),
        ("Date,Close\n2023-01-02,5", "at least two dates"),
    ],
)
def test_refusals_name_the_cause_and_list_the_headers(text, message):
    with pytest.raises(FileError, match=message) as caught:
        read(text)
    assert caught.value.headers == tuple(text.split()[0].strip(",").split(","))


def test_one_of_several_tickers_can_be_chosen():
    text = table("Price,Close,Close\nTicker,AAA,BBB\nDate,,", "{d},5,{c}")
    with pytest.raises(FileError) as caught:
        read(text)
    assert caught.value.headers == ("Date", "Close (AAA)", "Close (BBB)")
    assert_clean(read(text, columns={"close": "Close (BBB)"}))


def test_series_side_by_side_keep_their_own_dates():
    text = table("Date,PX_LAST,,Date,PX_LAST", "{d:2019-%m-%d},5,,{d},{c}")
    assert_clean(read(text, columns={"close": "PX_LAST (2)"}))


@pytest.mark.parametrize("shape", SHAPES)
def test_the_layout_can_be_passed_back(shape):
    layout = read(SHAPES[shape]).layout
    assert tuple(layout.columns) == PRICE_ROLES
    assert_clean(read(SHAPES[shape], columns=layout.columns))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"close": "Shut"}}, "no column “Shut”"),
        ({"columns": {"open": "Close"}}, "no role 'open'"),
        ({"decimal": ";"}, "decimal must be"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(FileError, match=message):
        read(CLEAN, **options)


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "my prices.txt"
    path.write_text("\ufeff" + CLEAN, encoding="utf-8")
    upload = io.BytesIO(path.read_bytes())
    upload.name = path.name
    with path.open(encoding="utf-8") as text_file:
        for source in (path, str(path), upload, upload, text_file):
            history = read_prices(source)
            assert_clean(history)
            assert history.layout.name == "my prices.txt"
    assert_clean(read_prices(io.StringIO(CLEAN)))


def test_a_history_needs_only_dates_and_closes():
    history = History(np.array(DAYS, dtype="datetime64[D]"), np.array(CLOSES))
    assert (history.notes, history.skipped, history.layout) == ((), (), None)
