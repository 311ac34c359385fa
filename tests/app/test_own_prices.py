"""Reading the prices that a visitor types, pastes or uploads on Check."""

import io

import numpy as np
import pandas as pd
import pytest

from vgcore.files import FileError
from vgdash.pages.check.prices import read_prices, read_text
from vgdash.scenario.kinds import Text

STRIKES, PRICES, TIMES = [90, 100, 110], [13.5, 6.25, 2.125], [0.25, 0.5, 1]
FRAME = pd.DataFrame({"strike": STRIKES, "maturity": TIMES, "price": PRICES})


def columns(own):
    values = {name: getattr(own, name) for name in (*own.stated, "price")}
    return {name: column.tolist() if name == "kind" else pytest.approx(column) for name, column in values.items()}


@pytest.mark.parametrize(
    ("text", "spot", "value"),
    [
        ("12.5", 100, 12.5),
        (" 12,5\n", 100, 12.5),
        ("12,345", 100, 12.345),
        ("$12.50", 100, 12.5),
        ("−0.25", 100, -0.25),
        ("1.2e-3", 100, 0.0012),
        ("1,234.50", 6700, 1234.5),
        ("1.234,50", 6700, 1234.5),
        ("1,234", 6700, 1234),
        ("price\n12.5", 100, 12.5),
        ("price = 12.5", 100, 12.5),
        ("Call price: 12.5", 100, 12.5),
        ("np.float64(12.5)", 100, 12.5),
        ("Variance Gamma: 12.5", 100, 12.5),
        ("[12.5]", 100, 12.5),
        ("array([12.5])", 100, 12.5),
    ],
)
def test_one_price(text, spot, value):
    own = read_text(text, spot)
    assert (own.price.tolist(), own.strike, own.maturity, own.skipped) == ([value], None, None, ())


@pytest.mark.parametrize(
    "text",
    [
        "90,13.5\n100,6.25\n110,2.125",
        "90\t13,5\r\n100\t6,25\r\n110\t2,125\r\n",
        "90;13,5\n100;6,25\n110;2,125",
        "  90   13.5\n 100   6.25\n\n 110   2.125",
        "90: 13.5\n100: 6.25\n110: 2.125",
        "Strike 90: 13.5\nStrike 100: 6.25\nStrike 110: 2.125",
        "Strike Price Option Price\r90 13.5\r100 6.25\r110 2.125",
        "K,MC price,time (s)\n90,13.5,0.3\n100,6.25,0.3\n110,2.125,0.4",
        "K=90, price=13.5\nK=100, price=6.25\nK=110, price=2.125",
        "K = 90  price = 13.5\nK = 100  price = 6.25\nK = 110  price = 2.125",
        "K: 90\nprice: 13.5\nK: 100\nprice: 6.25\nK: 110\nprice: 2.125",
        "Price,Strike\n13.5,90\n6.25,100\n2.125,110",
        "K,FFT\n90,13.5\n100,6.25\n110,2.125",
        "my run\nstrike,price\n90,13.5\n100,6.25\n110,2.125",
        "strike,90,100,110\nprice,13.5,6.25,2.125",
        "| strike | price |\n|---|---:|\n| 90 | 13.5 |\n| 100 | 6.25 |\n| 110 | 2.125 |",
        "[(90, 13.5), (100, 6.25), (110, 2.125)]",
        "{90: 13.5, 100: 6.25, 110: 2.125}",
        str(np.c_[STRIKES, PRICES]),
        repr(np.c_[STRIKES, PRICES]),
        str(FRAME[["strike", "price"]]),
        FRAME[["strike", "price"]].to_csv(),
    ],
)
def test_strikes_and_prices(text):
    assert columns(read_text(text, 100)) == {"strike": STRIKES, "price": PRICES}


@pytest.mark.parametrize(
    "text",
    [
        "90,0.25,13.5\n100,0.5,6.25\n110,1,2.125",
        "0.25 90 13.5\n0.5 100 6.25\n1 110 2.125",
        "90, 3m, 13.5\n100, 6m, 6.25\n110, 1y, 2.125",
        "T,K,price\n1/4,90,13.5\n1/2,100,6.25\n1,110,2.125",
        "strike,days,price\n90,91.25,13.5\n100,182.5,6.25\n110,365,2.125",
        "90,91.25,13.5\n100,182.5,6.25\n110,365,2.125",
        "Strike;Maturity (months);Price\n90;3;13,5\n100;6;6,25\n110;12;2,125",
        str(FRAME),
        "\n".join(map(str, FRAME.to_dict("records"))),
        FRAME.to_csv(header=False),
    ],
)
def test_strikes_maturities_and_prices(text):
    assert columns(read_text(text, 100)) == {"strike": STRIKES, "maturity": TIMES, "price": PRICES}


@pytest.mark.parametrize(
    "text",
    [
        "90, 17.1207 +/- 0.0528\n100, 10.4431 +/- .0417",
        "90;17,1207±0,0528\n100;10,4431±0,0417",
        "K=90 price=17.1207 +- 5.28e-2\nK=100 price=10.4431 +- 4.17e-2",
        "90 17.1207 0.0528\n100 10.4431 0.0417",
        "strike,stderr,MC\n90,0.0528,17.1207\n100,0.0417,10.4431",
        "K\tprice\tStd. Error\n90\t17.1207\t0.0528\n100\t10.4431\t0.0417",
        "K,price,price_se\n90,17.1207,0.0528\n100,10.4431,0.0417",
    ],
)
def test_prices_with_standard_errors(text):
    own = read_text(text, 100)
    for found in (own, read_text(own.as_text(Text.LONGEST), 100)):
        assert columns(found) == {"strike": [90, 100], "price": [17.1207, 10.4431]}
        assert found.standard_error.tolist() == [0.0528, 0.0417]


def test_one_price_with_a_standard_error():
    own = read_text("17.1207 +/- 0.0528", 100)
    assert (columns(own), own.standard_error.tolist()) == ({"price": [17.1207]}, [0.0528])


def test_maturities_alone():
    assert columns(read_text("0.25,13.5\n0.5,6.25\n1,2.125", 100)) == {"maturity": TIMES, "price": PRICES}


@pytest.mark.parametrize(
    "text",
    [
        "strike,call,put\n90,13.5,1.5\n100,6.25,",
        "strike,type,price\n90,C,13.5\n90,Put,1.5\n100,call,6.25",
        "Call K=90 price=13.5\nPut K=90 price=1.5\nCall K=100 price=6.25",
        "call 90 13.5\nput 90 1.5\ncall 100 6.25",
    ],
)
def test_calls_and_puts(text):
    expected = {"strike": [90, 90, 100], "kind": ["call", "put", "call"], "price": [13.5, 1.5, 6.25]}
    assert columns(read_text(text, 100)) == expected


@pytest.mark.parametrize(
    "text", ["K,0.5,1\n90,13,15\n100,6,8", ",6m,1y\n90,13,15\n100,6,8", "T \\ K,90,100\n0.5,13,6\n1,15,8"]
)
def test_a_price_for_each_strike_and_maturity(text):
    own = read_text(text, 100)
    rows = set(zip(own.strike, own.maturity, own.price, strict=True))
    assert rows == {(90, 0.5, 13), (90, 1, 15), (100, 0.5, 6), (100, 1, 8)}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "xlsx"])
def test_files_as_people_save_them(encoding):
    if encoding == "xlsx":
        FRAME.to_excel(saved := io.BytesIO(), index=False, startrow=2, startcol=1)
        content = saved.getvalue()
    else:
        content = (
            FRAME.rename(columns={"price": "price (€)"}).to_csv(index=False, sep=";", decimal=",").encode(encoding)
        )
    assert columns(read_prices(content, 100)) == {"strike": STRIKES, "maturity": TIMES, "price": PRICES}


def test_bad_rows_are_named_and_the_rest_are_used():
    own = read_text("strike,T,price\n90,1,13.5\n95,1,oops\n-5,1,3\n99,0,3\n98,1,\n97,1,nan\n100,1,6.25", 100)
    assert own.lines.tolist() == [2, 8] and own.price.tolist() == [13.5, 6.25]
    assert [row.line for row in own.skipped] == [3, 4, 5, 6, 7]
    for row, column in zip(own.skipped, ("price", "strike", "maturity", "price", "price"), strict=True):
        assert column in row.reason


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("hello", "no number"),
        ("13.5\n6.25\n2.125", "have no strikes"),
        ("[13.5, 6.25, 2.125, 1.5, 0.75]", "have no strikes"),
        ("Strike of it Call bid Put bid\n90 13.5 1.2", "does not fit the 3 columns"),
        ("strike,T\n90,1", "No column holds prices"),
        ("90,1,2,3\n95,1,2,3\n99,1,2,3\n100,1,2,3\n101,1,2,3", "no header"),
        ("90 17.1207 17.1771\n100 10.4431 10.5012", "no header"),
        ("strike,price,se\n90,17,-1", "standard error is negative"),
        ("strike,price\n1e9,2", "set the spot"),
        ("strike,expiry,price\n90,2025-06-20,2", "maturity"),
        ("K=90 price=1\n" * 10_001, "more than 10,000"),
        ("90,1\n" * 10_001, "more than 10,000"),
        ("strike,call,put\n" + "90,1,2\n" * 5_001, "more than 10,000"),
    ],
    ids=lambda value: value[:24],
)
def test_a_refusal_names_its_cause(text, words):
    with pytest.raises(FileError, match=words):
        read_text(text, 100)


def test_the_longest_list_is_read_whole_and_a_sample_of_it_fits_a_link():
    rows = np.random.default_rng(0).uniform([50, 0.1, 0], [150, 2, 50], (10_000, 3)).round(6)
    own = read_text("\n".join(",".join(map(str, row)) for row in rows), 100)
    np.testing.assert_array_equal(np.c_[own.strike, own.maturity, own.price], rows)
    sample = read_text(text := own.as_text(Text.LONGEST), 100)
    assert len(text) <= Text.LONGEST and sample.price.size > 20
    assert set(zip(sample.strike, sample.price, strict=True)) <= set(zip(own.strike, own.price, strict=True))
