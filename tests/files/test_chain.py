"""Option chains: long tables, side-by-side ones, and several files at once."""

import datetime as dt
import io

import numpy as np
import pytest

from vgcore.files import CHAIN_ROLES, FileError, Skipped, read_chain

TODAY = dt.date(2024, 4, 9)
QUOTES = [
    ("call", 95, 7.5),
    ("call", 100, 4.25),
    ("call", 105, 2),
    ("put", 95, 1.5),
    ("put", 100, 3.25),
    ("put", 105, 6),
]


def long(header, row, quotes=QUOTES):
    rows = (
        row.format(kind=kind, flag=kind[0].upper(), k=k, p=p, bid=p - 0.25, ask=p + 0.25, occ=k * 1000)
        for kind, k, p in quotes
    )
    return "\n".join([header, *rows, ""])


def wide(header, row):
    rows = (
        row.format(k=k, c=c, cb=c - 0.25, ca=c + 0.25, p=p, pb=p - 0.25, pa=p + 0.25, occ=k * 1000)
        for (_, k, c), (_, _, p) in zip(QUOTES[:3], QUOTES[3:], strict=True)
    )
    return "\n".join([header, *rows, ""])


def read(text, **options):
    return read_chain(text.encode(), **options)


def named(name, text):
    file = io.BytesIO(text.encode())
    file.name = name
    return file


def quotes_of(chain):
    return list(zip(chain.kind.tolist(), chain.strike.tolist(), chain.price.tolist(), strict=True))


def assert_clean(chain):
    assert quotes_of(chain) == QUOTES
    assert chain.maturity.tolist() == [0.2] * 6


PLAIN = long("strike,maturity,type,price", "{k},0.2,{kind},{p}")
CBOE_HEADER = "Expiration Date,Calls,Last Sale,Net,Bid,Ask,IV,Strike,Puts,Last Sale,Net,Bid,Ask,IV"
CBOE_ROW = "Fri Jun 21 2024,XYZ240621C{occ:08},9,0,{cb},{ca},0.2,{k}.00,XYZ240621P{occ:08},9,0,{pb},{pa},0.2"
CBOE = wide(
    f'\nXYZ 500 INDEX,Last: 100.52,Change:  1.5\n"Date: April 9, 2024 at 6:01 PM EDT",Bid: 99,Ask: 101\n{CBOE_HEADER}',
    CBOE_ROW,
)

SHAPES = {
    "plain": PLAIN,
    "symbols": long("K,T,CP,Mid", "{k},0.2,{flag},{p}"),
    "days": long("Strike Price,Days to Expiration,Put/Call,Bid,Ask,Last", "{k},73,{flag},{bid},{ask},9"),
    "days by size": long("strike,maturity,kind,premium", "{k},73,{kind},{p}"),
    "dates": long("quote_date,expiration,strike,option_type,bid,ask", "4/9/2024,6/21/2024,{k},{flag},{bid},{ask}"),
    "compact dates": long("date,exdate,cp_flag,strike,best_bid,best_offer", "20240409,20240621,{flag},{k},{bid},{ask}"),
    "dates under maturity": long("date,maturity,strike,type,price", "2024-04-09,2024-06-21,{k},{kind},{p}"),
    "maturity wins": long("date,expiry,maturity,strike,type,price", "2024-01-02,2024-06-21,0.2,{k},{kind},{p}"),
    "dates above": long("As of 2024-04-09\nExpiry:,2024-06-21\n\nstrike,type,price", "{k},{kind},{p}"),
    "style under type": long("ticker,type,strike,T,flag,price", "C,European,{k},0.2,{flag},{p}"),
    "german": long("Basispreis;Laufzeit (Tage);Art;Geld;Brief", "{k};73;{kind};{bid};{ask}").replace(".", ","),
    "french": long("Prix d'exercice;Maturité;Type;Prime", "{k};0,2;Option {kind};{p}")
    .replace("call", "d'achat")
    .replace("put", "de vente"),
    "chinese": long("行权价,剩余天数,类型,最新价", "{k},73,{kind},{p}").replace("call", "认购").replace("put", "认沽"),
    "yfinance": long(
        ",contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,change,inTheMoney,contractSize,currency",
        "0,XYZ240621{flag}{occ:08},2024-04-09 19:59:01+00:00,{k}.0,9,{bid},{ask},0.0,True,REGULAR,USD",
    ),
    "after hours": long("strike,T,type,lastPrice,bid,ask", "{k},0.2,{kind},{p},0.0,0.0"),
    "call and put": wide("maturity,strike,call,put", "0.2,{k},{c},{p}"),
    "prefixes": wide("[DTE], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK]", "73, {cb}, {ca}, {k}, {pb}, {pa}"),
    "camel case": wide("dte,strike,putBid,putAsk,callBid,callAsk", "73,{k},{pb},{pa},{cb},{ca}"),
    "labels above": wide(",Puts,,,Calls,\nDays,Bid,Ask,Strike,Bid,Ask", "73,{pb},{pa},{k},{cb},{ca}"),
    "unlabelled sides": wide("Days,Bid,Ask,Strike,Bid.1,Ask.1", "73,{cb},{ca},{k},{pb},{pa}"),
    "totals": wide("note,maturity,strike,call,put,r", ",0.2,{k},{c},{p},0.1") + "Total,0.6,300,13.75,10.75,0.3",
    "mirrored": wide("Days,Bid,Ask,Puts,Strike,Bid,Ask,Calls", "73,{pb},{pa},P{k},{k},{cb},{ca},C{k}"),
    "cboe": CBOE,
    "older cboe": wide(
        f"XYZ (XYZ 500 INDEX),100.52,+1.5,\nApr 09 2024 @ 16:15 ET,Bid,99,Ask,101,\n{CBOE_HEADER}", CBOE_ROW
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_give_the_clean_result(shape):
    assert_clean(read(SHAPES[shape]))


@pytest.mark.parametrize("shape", SHAPES)
def test_the_layout_can_be_passed_back(shape):
    (layout,) = read(SHAPES[shape]).layouts
    assert set(layout.columns) <= set(CHAIN_ROLES)
    assert_clean(read(SHAPES[shape], columns=layout.columns))


@pytest.mark.parametrize("shape", ["cboe", "older cboe"])
def test_cboe_gives_spot_and_expiry_but_no_rate(shape):
    chain = read(SHAPES[shape])
    assert (chain.spot, chain.rate, chain.dividend) == (100.52, None, None)
    assert set(chain.expiry.tolist()) == {dt.date(2024, 6, 21)}
    assert chain.layouts[0].columns["put_bid"] == "Bid (2)"
    assert "put" not in chain.layouts[0].columns


def test_chosen_prices_outrank_bid_and_ask():
    assert set(read(CBOE, columns={"call": "Last Sale", "put": "Last Sale (2)"}).price) == {9}
    assert set(read(SHAPES["days"], columns={"bid": ""}).price) == {9}


def test_empty_crossed_and_expired_quotes_are_dropped_and_counted():
    rows = [
        "90,0.2,call,0,0.05",
        "91,0.2,call,,",
        "92,0.2,call,3,2",
        "93,0,call,1,2",
        "94,0.2,swap,1,2",
        "95,0.2,put,2,2",
    ]
    chain = read_chain(named("day.csv", "\n".join(["strike,T,type,bid,ask", *rows])))
    assert quotes_of(chain) == [("put", 95, 2)]
    assert [entry.line for entry in chain.skipped] == [2, 3, 4, 5, 6]
    assert chain.skipped[2] == Skipped("day.csv", 4, "crossed (the bid is above the ask)")
    assert "Skipped 2 quotes: empty (no price, or no bid or ask)." in chain.notes
    assert "Skipped 1 quote: crossed (the bid is above the ask)." in chain.notes


def test_expiries_need_a_quote_date():
    text = long("expiry,strike,type,price", "2024-06-21,{k},{kind},{p}")
    with pytest.raises(FileError, match="quote_date") as caught:
        read(text)
    assert caught.value.headers == ("expiry", "strike", "type", "price")
    assert_clean(read(text, quote_date=TODAY))


def test_a_given_quote_date_replaces_the_files_own():
    chain = read(CBOE, quote_date=dt.date(2024, 6, 20))
    assert set(chain.maturity) == {1 / 365}
    assert any("in place of the file's own, 2024-04-09" in note for note in chain.notes)


def test_a_quote_date_picks_one_of_several_days():
    text = SHAPES["dates"] + "4/10/2024,6/21/2024,100,C,8,9"
    with pytest.raises(FileError, match="several dates: “2024-04-09”, “2024-04-10”"):
        read(text)
    assert_clean(read(text, quote_date=TODAY))


@pytest.mark.parametrize(
    ("header", "cells"),
    [("r,q", "0.045,0.002"), ("r,q", "4.5%,0.2%"), ("r,q", "4.5,0.2"), ("Rate (%),Div %", "4.5,0.2")],
)
def test_rates_come_back_as_fractions(header, cells):
    chain = read(long(f"strike,T,type,price,spot,{header}", "{k},0.2,{kind},{p},101.5," + cells))
    assert chain.spot == 101.5
    assert chain.rate == pytest.approx([0.045] * 6)
    assert chain.dividend == pytest.approx([0.002] * 6)


def test_the_slope_tells_the_kind_when_no_column_does():
    for quotes in (QUOTES[:3], QUOTES[3:]):
        assert quotes_of(read(long("strike,T,price", "{k},0.2,{p}", quotes))) == quotes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (long("strike,T,price", "{k},0.2,{p}"), "which quotes are calls"),
        (long("strike,type,price", "{k},{kind},{p}"), "No expiry or maturity"),
        (long("strike,Maturity (months),type,price", "{k},2,{kind},{p}"), "No expiry or maturity"),
        (long("date,expiry,strike,type,price", "2024-04-09,2024-06,{k},{kind},{p}"), "no readable expiry"),
        (long("T,type,price", "0.2,{kind},{p}"), "No column of strikes"),
        (long("strike,T,type,bid", "{k},0.2,{kind},{p}"), "No option prices"),
        (long("strike,T,type,price", "{k},7,{kind},{p}"), "days or years"),
        (long("strike,T,type,price", "{k},0.2,{kind},0"), "no usable quotes. Skipped 6 quotes"),
        (long("strike,T,type,price,r", "{k},0.2,{kind},{p},0.5"), "0.5% or 50%"),
        (long("symbol,strike,T,type,price", "{flag}AT,{k},0.2,{kind},{p}"), "several underlyings"),
        (
            long("date,expiry,strike,type,price", "4/9/2024,6/10/2024,{k},{kind},{p}"),
            "order of day and month",
        ),
        ("days,last,strike,last\n" + "".join(f"73,{k},{k},{20 - k}\n" for k in range(1, 9)), "calls rise"),
    ],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(FileError, match=message) as caught:
        read(text)
    assert caught.value.headers


def test_the_unit_of_time_can_be_chosen():
    text = long("strike,T,type,price", "{k},7,{kind},{p}")
    assert set(read(text, columns={"days": "T"}).maturity) == {7 / 365}
    assert set(read(text, columns={"maturity": "T"}).maturity) == {7}


def test_files_are_merged_and_repeats_count_once():
    first = named("a.csv", long("strike,T,type,price", "{k},0.2,{kind},{p}", QUOTES[:4]))
    second = named("b.csv", long("type;days;strike;mid", "{flag};73;{k};{p}", [("put", 95, 1.6), *QUOTES[4:]]))
    chain = read_chain([first, second])
    assert_clean(chain)
    assert [layout.name for layout in chain.layouts] == ["a.csv", "b.csv"]
    assert chain.skipped == (Skipped("b.csv", 2, "the same option is quoted already"),)


def test_a_file_without_usable_quotes_leaves_the_others_their_expiries():
    chain = read_chain([CBOE.encode(), long("strike,T,type,price", "{k},0.2,{kind},0").encode()])
    assert chain.expiry.tolist() == [dt.date(2024, 6, 21)] * 6


def test_weekly_and_monthly_contracts_are_different_quotes():
    assert len(read_chain([CBOE.encode(), CBOE.replace("XYZ24", "XYZW24").encode()]).price) == 12


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("April 9", "April 10", "“a.csv” is from 2024-04-09, “b.csv” is from 2024-04-10"),
        ("100.52", "55.5", "spot is 55.5 in “b.csv”"),
        ("XYZ24", "ABC24", "several underlyings"),
        (CBOE, "", "b.csv: The file is empty"),
    ],
)
def test_files_that_do_not_belong_together_are_refused(old, new, message):
    with pytest.raises(FileError, match=message):
        read_chain([named("a.csv", CBOE), named("b.csv", CBOE.replace(old, new))])


def test_select_keeps_the_arrays_in_step():
    chain = read(long("strike,T,type,price,rate,spot", "{k},0.2,{kind},{p},0.0{k},101"))
    chosen = chain.select(chain.strike == 105)
    assert quotes_of(chosen) == [QUOTES[2], QUOTES[5]]
    np.testing.assert_array_equal(chosen.rate, [0.0105, 0.0105])
    assert (chosen.spot, chosen.dividend, chosen.layouts) == (101, None, chain.layouts)


def test_a_mid_keeps_its_bid_and_ask():
    assert (read(PLAIN).bid, read(PLAIN).ask) == (None, None)
    lone = b"days,strike,call\n73,110,1"
    calls = (chain := read_chain([CBOE.encode(), lone])).select(chain.kind == "call")
    np.testing.assert_array_equal([calls.bid, calls.ask], [[7.25, 4, 1.75, np.nan], [7.75, 4.5, 2.25, np.nan]])
