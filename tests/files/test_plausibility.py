"""Files whose plain reading would be wrong: other units, several underlyings, marks and summaries."""

import numpy as np
import pytest
from files.refusals import lines
from scipy.stats import norm

from vgcore.files import FileError, read_chain, read_prices

COINS = "strike,days,call,put / 54000,90,0.15,0.05 / 60000,90,0.1,0.1 / 66000,90,0.06,0.16"
THOUSANDTHS = (
    "days,cp_flag,strike_price,price / 182,C,90000,13.5 / 182,P,90000,1.7 / 182,C,100000,6.6 / 182,P,100000,4.6"
)
TWO_ASSETS = "asset,strike,days,call / AAA,10,30,1 / AAA,11,30,0.5 / BBB,4000,30,80 / BBB,4100,30,40"


def test_prices_in_units_of_the_underlying_need_its_price():
    with pytest.raises(FileError, match="in units of the underlying"):
        read_chain(lines(COINS))
    chain = read_chain(lines(COINS), spot=60_000)
    assert chain.price == pytest.approx([9000, 6000, 3600, 3000, 6000, 9600])
    assert chain.warnings == ("The prices are in units of the underlying, and were multiplied by its spot, 60000.",)


def test_a_coin_exchange_gives_its_terms_in_the_name():
    """The underlying's price that differs by row is a forward, and the rate is the coin's own."""
    rows = [
        f"1712649600000,{forward},2000,0.01,{name},{bid},{bid + 0.01}"
        for forward, name, bid in [
            (2050, "XYZ-21JUN24-1800-C", 0.16),
            (2050, "XYZ-21JUN24-2200-C", 0.06),
            (2010, "XYZ-3MAY24-1900-P", 0.03),
        ]
    ]
    header = "creation_timestamp,underlying_price,index_price,interest_rate,instrument_name,bid_price,ask_price"
    chain = read_chain("\n".join([header, *rows]).encode())
    assert (chain.spot, chain.rate, chain.dividend.tolist()) == (2000, None, [0.01] * 3)
    assert (chain.kind.tolist(), chain.strike.tolist()) == (["put", "call", "call"], [1900, 1800, 2200])
    assert chain.maturity * 365 == pytest.approx([24, 73, 73])
    np.testing.assert_allclose([chain.bid, chain.price, chain.ask], [[60, 320, 120], [70, 330, 130], [80, 340, 140]])


@pytest.mark.parametrize(
    "symbol", ["XYZ240621C102.5", "XYZ-240621-102.5-C", "XYZ-USD-240621-102.5-C", "XYZ_USDC-21JUN24-102d5-C"]
)
def test_forms_of_an_options_symbol(symbol):
    chain = read_chain(lines(f"date,symbol,price / 2024-04-09,{symbol},3"))
    assert (chain.strike[0], chain.kind[0], chain.maturity[0]) == (102.5, "call", 0.2)


@pytest.mark.parametrize(("header", "cells"), [("mark_price", "{mid}"), ("bidPx,askPx", "{bid},{ask}")])
def test_other_coin_exchanges_names_for_a_price(header, cells):
    rows = [
        f"2024-04-09,XYZ-21JUN24-{strike}-C," + cells.format(mid=mid, bid=mid - 0.01, ask=mid + 0.01)
        for strike, mid in ((1800, 0.16), (2200, 0.06))
    ]
    chain = read_chain(lines(" / ".join([f"date,instId,{header}", *rows])), spot=2000)
    assert chain.price == pytest.approx([320, 120])


def test_strikes_in_thousandths():
    chain = read_chain(lines(THOUSANDTHS))
    assert (chain.strike.tolist(), chain.price.tolist()) == ([90, 100, 90, 100], [13.5, 6.6, 1.7, 4.6])
    assert chain.warnings == ("The strikes are in thousandths, so 90000 was read as 90.",)


def black_table(spot, kinds, width, *, price_unit=1.0, strike_unit=1.0, with_spot):
    strike = spot * np.exp(width * np.linspace(-1.5, 2.5, 17))
    d = np.log(spot / strike) / width + width / 2
    call = spot * norm.cdf(d) - strike * norm.cdf(d - width)
    prices = np.concatenate([{"call": call, "put": call - spot + strike}[kind] for kind in kinds])
    rows = zip(np.repeat(kinds, strike.size), np.tile(strike, len(kinds)), prices, strict=True)
    text = "".join(
        f"{kind},0.5,{k / strike_unit},{p / price_unit},{spot if with_spot else ''}\n" for kind, k, p in rows
    )
    return f"type,T,strike,price,spot\n{text}".encode(), np.tile(strike, len(kinds)), prices


@pytest.mark.parametrize("kinds", [["call"], ["put"], ["call", "put"]], ids=" ".join)
@pytest.mark.parametrize(("spot", "width"), [(0.007, 0.05), (1.08, 0.01), (150, 0.3), (6700, 0.1), (70_000, 1.2)])
def test_units_are_told_at_any_level_and_sound_prices_are_left_alone(spot, width, kinds):
    cases = [dict(with_spot=True), dict(with_spot=False), dict(with_spot=True, strike_unit=1e-3)]
    if spot > 100:
        cases += [dict(with_spot=True, price_unit=spot), dict(with_spot=False, strike_unit=1e-3)]
    for case in cases:
        data, strike, prices = black_table(spot, kinds, width, **case)
        chain = read_chain(data)
        np.testing.assert_allclose([chain.strike, chain.price], [strike, prices], rtol=1e-12, err_msg=str(case))
        assert len(chain.warnings) == len(case) - 1


def test_options_far_out_of_the_money_are_not_taken_for_coins():
    text = "spot,strike,days,call / 4000,4500,7,0.15 / 4000,4600,7,0.1 / 4000,4700,7,0.05"
    assert read_chain(lines(text)).price.tolist() == [0.15, 0.1, 0.05]


@pytest.mark.parametrize("price_unit", [0.01, 100])
def test_prices_a_contract_or_strikes_in_cents_are_refused(price_unit):
    with pytest.raises(FileError, match="cannot be in the same unit"):
        read_chain(black_table(5000, ["call", "put"], 0.1, price_unit=price_unit, with_spot=False)[0])


def test_a_cheap_coin_is_converted_if_its_spot_confirms_it():
    text = "spot,strike,days,call,put / 5,4.5,90,0.15,0.05 / 5,5,90,0.1,0.1"
    assert read_chain(lines(text)).price == pytest.approx([0.75, 0.5, 0.25, 0.5])


@pytest.mark.parametrize(
    "rows",
    [
        ",C,900,13.5 / ,P,900,1.7 / ,C,1000,6.6 / ,P,1000,4.6",
        ",C,90,135 / ,P,90,17 / ,C,100,66 / ,P,100,46",
        "6000,C,5400,15 / 6000,P,5400,5 / 6000,C,6000,10 / 6000,P,6000,10",
        "100,C,9000,13.5 / 100,C,10000,6.6",
        "60000,P,54000,0.05 / 60000,C,66000,0.06 / 60000,C,72000,0.03",
    ],
    ids=["strikes in tenths", "prices for ten", "percent of the spot", "strikes in cents", "coin, out of the money"],
)
def test_a_mismatch_that_is_not_certain_gets_a_warning_and_no_conversion(rows):
    chain = read_chain(lines(" / ".join(["T,spot,type,strike,price", *(f"0.5,{row}" for row in rows.split(" / "))])))
    assert len(chain.warnings) == 1 and "may not be in the same unit" in chain.warnings[0]
    assert sorted(chain.price) == sorted(float(row.split(",")[-1]) for row in rows.split(" / "))


@pytest.mark.parametrize(
    "last_row", ["Total,34,190,35", "All rows,34,190,35", "2024-01-02,34,,35", "2024-01-02,34,95,"]
)
def test_a_skipped_row_does_not_decide_the_unit_of_time(last_row):
    chain = read_chain(lines(f"date,maturity,strike,call / 2024-01-02,2,90,20 / 2024-01-02,2,100,15 / {last_row}"))
    assert (chain.maturity.tolist(), chain.layouts[0].columns["maturity"]) == ([2, 2], "maturity")


def test_a_skipped_row_does_not_decide_the_unit_of_the_rate():
    chain = read_chain(lines("T,strike,call,rate / 0.5,90,12,0.05 / 0.5,100,6,0.05 / ,,,2"))
    assert chain.rate.tolist() == [0.05, 0.05]


@pytest.mark.parametrize("header", ["Risk-Free Interest Rate", "risk_free_rate_pct", "Annual interest rate", "RFR"])
def test_a_rate_under_a_long_name_and_in_percent(header):
    chain = read_chain(lines(f"Option Type,Strike Price,Time to Expiry,{header},LTP / PUT,95,0.019,10,2"))
    assert chain.rate.tolist() == [0.1]


@pytest.mark.parametrize(
    ("header", "other"), [("asset", "BBB"), ("whose", "BBB"), ("ticker", "AAAL"), ("secid", "108105")]
)
def test_two_underlyings_are_asked_about_under_any_header(header, other):
    first = "101594" if other.isdigit() else "AAA"
    data = lines(TWO_ASSETS.replace("asset", header).replace("AAA", first).replace("BBB", other))
    with pytest.raises(FileError, match="several underlyings") as caught:
        read_chain(data)
    assert caught.value.choices == {"ticker": (first, other)}
    assert read_chain(data, ticker=first.lower()).strike.tolist() == [10, 11]
    assert read_chain(data, ticker=other).strike.tolist() == [4000, 4100]
    with pytest.raises(FileError, match="“CCC” is not among the underlyings"):
        read_chain(data, ticker="CCC")


@pytest.mark.parametrize(
    "text",
    [
        "name,strike,days,put / AAA,10,30,0.5 / AAA,11,30,1 / BBB,4000,30,40 / BBB,4100,30,80",
        "name,strike,days,call / AAA,10,30,1 / AAA,11,30,0.5 / BBB,4000,60,80 / BBB,4100,60,40",
    ],
    ids=["puts", "two expiries"],
)
def test_two_underlyings_whose_prices_do_not_zigzag(text):
    with pytest.raises(FileError, match="several underlyings"):
        read_chain(lines(text))
    assert read_chain(lines(text), ticker="BBB").strike.tolist() == [4000, 4100]


def test_a_ticker_picks_among_files_and_symbols():
    one = lines(
        "date,symbol,price / 2024-04-09,XYZ240621C100,3 / 2024-04-09,XYZW240621C105,2 / 2024-04-09,AB240621C9,1"
    )
    other = lines("date,ticker,strike,days,call / 2024-04-10,CD,50,73,4")
    assert read_chain([one, other], ticker="XYZ").strike.tolist() == [100, 105]
    assert read_chain([one, other], ticker="CD").strike.tolist() == [50]


def test_a_label_that_explains_nothing_is_no_underlying():
    text = "money,strike,days,call / in,90,30,11 / in,95,30,7 / out,105,30,1.5 / out,110,30,1.6 / out,115,30,0.2"
    chain = read_chain(lines(text))
    assert (chain.price.size, chain.warnings) == (5, ())


def test_prices_that_zigzag_get_a_warning():
    chain = read_chain(lines(TWO_ASSETS), columns={"underlying": ""})
    assert chain.price.size == 4 and "go up and down with the strike" in chain.warnings[0]


@pytest.mark.parametrize(("header", "names"), [("Symbol", "AB"), ("Firm", "AB"), ("PERMNO", ("10107", "59328"))])
def test_one_ticker_of_a_long_history(header, names):
    rows = [
        f"2023-01-0{day},{name},{level + day}" for name, level in zip(names, (10, 50), strict=True) for day in (2, 3)
    ]
    data = "\n".join([f"Date,{header},Close", *rows]).encode()
    with pytest.raises(FileError, match="several tickers") as caught:
        read_prices(data)
    assert caught.value.choices == {"ticker": tuple(names)}
    assert read_prices(data, ticker=names[1]).closes.tolist() == [52, 53]


def test_tickers_below_repeated_headers_name_the_series():
    data = lines(",Close,Close / ,AAA,BBB / Date,, / 2023-01-02,10,50 / 2023-01-03,11,51")
    assert read_prices(data, columns={"close": "Close (BBB)"}).closes.tolist() == [50, 51]


def closes_under(header, closes, *more):
    rows = zip(np.datetime64("2023-01-02") + np.arange(len(closes)), closes, *more, strict=True)
    return read_prices("\n".join([header, *(",".join(map(str, row)) for row in rows)]).encode())


@pytest.mark.parametrize(
    ("header", "closes", "expected"),
    [
        ("PRC", [50, -51, 52], [50, 51, 52]),
        ("Close", [-50, -51, -52, 51, 50], [50, 51, 52, 51, 50]),
        ("Close", [18, -37, 10], [18, 10]),
    ],
)
def test_a_minus_sign_may_mark_a_mid(header, closes, expected):
    history = closes_under(f"Date,{header}", closes)
    assert history.closes.tolist() == expected
    assert bool(history.warnings) == (len(closes) == len(expected))


@pytest.mark.parametrize(("unit", "splits"), [("fraction", 1), ("percent", 1), ("money", 0)])
def test_the_files_own_returns_reveal_a_split(unit, splits):
    returns = np.tile([0.01, -0.02, 0.03], 4)
    closes = 500 * np.cumprod(1 + returns) / np.where(np.arange(12) < 7, 1, 2)
    changes = {"fraction": returns, "percent": 100 * returns, "money": closes * returns / (1 + returns)}[unit]
    history = closes_under("Date,Close,Change", closes, changes.round(4))
    assert history.splits == (np.datetime64("2023-01-09"),) * splits
    assert history.closes.tolist() == closes.tolist()
