"""What people really paste and upload, each with its one right reading."""

import datetime as dt
import tomllib

import pytest
from oracles import ROOT

from vgcore.files import FileError, read_chain, read_prices
from vgcore.files.errors import MAX_BYTES
from vgdash.pages.check.prices import read_text


@pytest.mark.parametrize(
    ("text", "strike", "price"),
    [
        ("for strike 80 the put premium is 5.3139\nexecution time was 0.0021", [80], [5.3139]),
        ("K = 80, price = 5.3139\nTime taken: 0.0021", [80], [5.3139]),
        ("C(80) = 22.207394\nC(90) = 14.1", [80, 90], [22.207394, 14.1]),
        ("80 (22.2074+0j)\n90 (14.1-1e-15j)", [80, 90], [22.2074, 14.1]),
        ("My value for this option is 7.4963.", None, [7.4963]),
        ("K = np.arange(80, 101, 10)\nprice = [22.2, 14.1, 8.3]", [80, 90, 100], [22.2, 14.1, 8.3]),
    ],
)
def test_a_printout_is_read(text, strike, price):
    own = read_text(text, 100.0)
    assert (strike and own.strike.tolist(), own.price.tolist(), own.maturity) == (strike, price, None)
    assert strike or own.strike is None


@pytest.mark.parametrize("text", ["90 nan\n100 nan", "strike,price\n90,abc\n100,error"])
def test_prices_that_are_no_numbers_are_called_that(text):
    with pytest.raises(FileError, match="prices are not numbers"):
        read_text(text, 100.0)


def test_unknown_headers_and_doubtful_times_are_never_read_in_silence():
    assert (
        "“foo”, “bar”, the columns were read as strike, price" in read_text("foo,bar\n90,12.3\n100,6.5", 100.0).notes[0]
    )
    days = read_text("K,T,price\n90,7,12.3\n90,30,13\n90,365,16.5", 100.0)
    assert days.maturity.tolist() == pytest.approx([7 / 365, 30 / 365, 1]) and "365 mean days?" in days.warnings[0]
    assert "Does it mean days?" in read_text("K,T,price\n90,30,12.3\n100,30,6.5", 100.0).warnings[0]
    assert "how long your pricer ran" in read_text("K=80 price=5.3 time=0.0021", 100.0).warnings[0]


@pytest.mark.parametrize(
    "strikes",
    ["np.arange(80, 121, 20)", "K = np.linspace(80, 120, 3)", "seq(80, 120, by = 20)", "np.array([80, 100, 120])"],
)
def test_strikes_may_be_given_as_code(strikes):
    assert read_text("22.25\n8.31\n2.17", 100.0, "", strikes).strike.tolist() == [80, 100, 120]


def test_cheap_strikes_among_puts_get_the_warning_about_another_underlying():
    rows = [(3800, 90), (3900, 125), (4000, 170), (4100, 225), (14, 1.0), (15, 1.8), (16, 2.9)]

    def warnings(rows):
        lines = "".join(f"{strike},0.5,put,{price},4000\n" for strike, price in rows)
        return " ".join(read_chain(f"strike,maturity,type,price,spot\n{lines}".encode()).warnings)

    assert "3 quotes" in warnings(rows) and "another underlying" in warnings(rows)
    assert warnings([*rows[:4], (100, 0.05), (200, 0.3)]) == ""


@pytest.mark.parametrize("more", [False, True])
def test_two_rows_of_headers_give_mids(more):
    head = (
        "Calls,,,Strike,Puts,,\nVolume,Bid,Ask,,Bid,Ask,Last\n" if more else "Calls,,Strike,Puts,\nBid,Ask,,Bid,Ask\n"
    )
    rows = "".join(f"5,{row},1\n" if more else f"{row}\n" for row in ("6.0,6.2,95,0.7,0.9", "2.0,2.2,100,1.7,1.9"))
    chain = read_chain((head + rows).encode(), expiry=dt.date(2025, 3, 27), quote_date=dt.date(2025, 3, 3))
    assert chain.price.tolist() == pytest.approx([6.1, 2.1, 0.8, 1.8])


def test_nses_bhavcopy_gives_the_settlement_price_or_else_the_close():
    rows = ("95,CE,6.1,6.2", "100,CE,2.1,2.2", "95,PE,1.1,", "100,PE,2.1,2.15")
    head = "TradDt,TckrSymb,XpryDt,StrkPric,OptnTp,ClsPric,SttlmPric,UndrlygPric\n"
    chain = read_chain((head + "".join(f"2025-03-03,XYZ,2025-03-27,{row},100\n" for row in rows)).encode())
    assert (chain.price.tolist(), chain.spot, chain.maturity[0]) == ([6.2, 2.2, 1.1, 2.15], 100, 24 / 365)


def test_there_is_one_limit_on_a_files_size_and_the_limit_on_title_rows_is_named():
    server = tomllib.loads((ROOT / ".streamlit/config.toml").read_text("utf-8"))["server"]
    assert server["maxUploadSize"] * 10**6 > MAX_BYTES
    with pytest.raises(FileError, match="within 300 filled rows"):
        read_prices(("title\n" * 299 + "date,close\n2020-01-02,100\n2020-01-03,101").encode())


def test_the_close_stands_in_for_a_settlement_price_alone():
    text = "strike,maturity,ClsPric,SttlmPric,mine\n95,1,6.1,6.2,6.3\n100,1,2.1,2.2,\n105,1,1.1,1.2,1.3"
    assert read_chain(text.encode(), columns={"call": "mine"}).price.tolist() == [6.3, 1.3]
