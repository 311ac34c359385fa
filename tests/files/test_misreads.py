"""Chains that are easy to misread without a word."""

import datetime as dt

import pytest

from vgcore.files import FileError, read_chain


def chain(text, **options):
    return read_chain(text.replace(" / ", "\n").encode(), **options)


@pytest.mark.parametrize(
    "names", ["bid_1545,ask_1545", "Closing Bid,Closing Ask", "bid1,ask1", "NBBO bid 4pm,NBBO offer 4pm"]
)
def test_a_bid_and_an_ask_with_a_time_in_their_names_beat_a_stale_close(names):
    others = "bid_size_1545,ask_size_1545,underlying_bid_1545,underlying_ask_1545,bid_iv,ask_iv"
    rows = "95,30,C,9.0,10,20,99,101,30,31,6.1,6.3 / 100,30,C,1.2,10,20,99,101,30,31,2.4,2.6"
    assert chain(f"strike,days,type,close,{others},{names} / {rows}").price == pytest.approx([6.2, 2.5])


@pytest.mark.parametrize(
    "text",
    [
        "Calls,,,Puts,,, / Strike,Bid,Ask,Strike,Bid,Ask,days / 100,2.4,2.6,90,0.3,0.5,30 / 105,0.8,1.0,95,1.0,1.2,30",
        "Puts,,,Calls,,, / Strike,Bid,Ask,Strike,Bid,Ask,days / 90,0.3,0.5,100,2.4,2.6,30 / 95,1.0,1.2,105,0.8,1.0,30",
        "days,put strike,call strike,call,put / 30,90,100,2.5,0.4 / 30,95,105,0.9,1.1",
        "days,strike,call,strike.1,put / 30,100,2.5,90,0.4 / 30,105,0.9,, / 30,,,95,1.1",
    ],
)
def test_each_side_has_its_own_strikes(text):
    found = chain(text)
    assert (found.kind.tolist(), found.strike.tolist()) == (["call", "call", "put", "put"], [100, 105, 90, 95])
    assert found.price == pytest.approx([2.5, 0.9, 0.4, 1.1])


@pytest.mark.parametrize("terms", ["days 30 73", "T 0.0821917808 0.2", "expiry 2024-01-31 2024-03-14"])
def test_each_side_has_its_own_expiry(terms):
    name, near, far = terms.split()
    found = chain(f"{name},call,strike,{name},put / {near},2.5,100,{far},3.5", quote_date=dt.date(2024, 1, 1))
    assert dict(zip(found.kind, found.maturity * 365, strict=True)) == pytest.approx({"call": 30, "put": 73})


def test_quotes_that_cannot_be_on_the_spot_get_a_warning():
    sound = "strike,days,call,spot / 4000,30,260,4200 / 4200,30,95,4200 / 4400,30,15,4200"
    (warning,) = chain(f"{sound} / 140,58,14,4200 / 150,58,6,4200 / 160,58,2,4200").warnings
    assert warning.startswith("3 quotes cannot be of options on this spot, 4200. The first, on line 5,")
    assert chain(f"{sound} / 140,58,4050,4200 / 150,58,4040,4200").warnings == ()
    puts = "strike,days,put,spot / 140,30,2,150 / 150,30,6,150 / 160,30,14,150 / 4200,58,95,150"
    assert "a put at 4200 for 95" in chain(puts).warnings[0]


@pytest.mark.parametrize(("symbol", "days"), [("XYZ230607", 2), ("XYZ230706", 61)])
def test_the_symbol_settles_the_order_of_day_and_month(symbol, days):
    rows = f"{symbol}C00100000,06/05/2023,06/07/2023,1.4 / {symbol}C00105000,06/05/2023,06/07/2023,0.2"
    assert chain(f"contract,date,expiration,last / {rows}").maturity * 365 == pytest.approx([days] * 2)


def test_the_days_left_settle_it_too_and_otherwise_it_is_asked():
    assert str(chain("strike,date,expiry,dte,call / 100,06/05/2023,06/07/2023,61,1.4").expiry[0]) == "2023-07-06"
    with pytest.raises(FileError, match="day_first"):
        chain("strike,date,expiry,call / 100,06/05/2023,06/07/2023,1.4")


def test_a_time_of_creation_is_the_quote_date_only_if_all_rows_share_it():
    text = "strike,expiry,creation_timestamp,call / 100,2024-03-22,1710223032940,2.5 / 105,2024-03-22,{},0.9"
    assert chain(text.format(1710223032999)).maturity * 365 == pytest.approx([10, 10])
    listed = chain(text.format(1709000000000), quote_date=dt.date(2024, 3, 15))
    assert listed.maturity * 365 == pytest.approx([7, 7])


def test_a_chain_takes_maturities_as_a_box_does():
    chain = read_chain(b"strike,tenor,type,price\n90,1y,C,19\n100,6m,C,7\n110,73d,C,1\n")
    assert chain.maturity.tolist() == [0.2, 0.5, 1.0]
