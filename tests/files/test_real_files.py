"""The samples that ship with the app, and vendors' exports from the folder that VG_VENDOR_FILES names."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

from vgcore import fit_history
from vgcore.files import read_chain, read_prices
from vgcore.fitting.forwards import find_forwards

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "vgdash" / "samples"
EXPORTS = Path(os.environ.get("VG_VENDOR_FILES", ""))

needs_exports = pytest.mark.skipif(not os.environ.get("VG_VENDOR_FILES"), reason="VG_VENDOR_FILES names no folder")


def ends(history):
    return len(history.dates), str(history.dates[0]), str(history.dates[-1]), round(history.closes[-1], 4)


def test_the_sample_history():
    history = read_prices(SAMPLES / "sp500_1999-2018.csv")
    assert ends(history) == (5031, "1999-01-04", "2018-12-31", 2506.8501)
    assert (history.dates.dtype, history.closes.dtype) == (np.dtype("datetime64[D]"), np.float64)
    assert history.notes == ()


def test_the_sample_chain():
    chain = read_chain(SAMPLES / "spx_calls_2002-04-18.csv")
    assert (len(chain.price), set(chain.kind), chain.spot) == (75, {"call"}, 1124.47)
    assert (set(chain.rate), set(chain.dividend)) == ({0.019}, {0.012})
    assert (chain.strike[0], chain.maturity[0], chain.price[0]) == (1090, 0.079452, 43.1)


@needs_exports
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("fred_dexuseu.csv", (1251, "2015-05-29", "2020-05-29", 1.1107)),
        ("investing_dax.csv", (1268, "2018-04-06", "2023-04-03", 15580.92)),
        ("nasdaq_aapl_20days.csv", (20, "2020-04-27", "2020-05-22", 318.89)),
        ("yfinance_aapl_multirow.csv", (2011, "2018-01-02", "2025-12-31", 271.3558)),
    ],
)
def test_exported_histories(name, expected):
    assert ends(read_prices(EXPORTS / name)) == expected


@needs_exports
def test_the_exported_chain_in_three_pieces():
    chain = read_chain(sorted(EXPORTS.glob("cboe_spx_*.csv")))
    assert (len(chain.price), chain.spot, chain.rate) == (910, 6711.2002, None)
    april = chain.select((chain.expiry == np.datetime64("2026-04-17")) & (chain.strike == 1200))
    assert april.kind.tolist() == ["call", "put"]
    assert april.price == pytest.approx([5507.2, 0.55])
    assert set(april.maturity) == {198 / 365}


def expected_of(name):
    return json.loads((EXPORTS / "expected.json").read_text())[name]


@needs_exports
@pytest.mark.parametrize("name", ["ecb_eurofxref.csv", "coingecko_btc.csv", "crsp_one_permno.csv"])
def test_histories_against_their_raw_text(name):
    expected = expected_of(name)
    history = read_prices(EXPORTS / name, **expected.get("options", {}))
    first, last = ([str(history.dates[row]), history.closes[row]] for row in (0, -1))
    assert (history.dates.size, first, last) == (expected["rows"], expected["first"], expected["last"])


@needs_exports
def test_the_volatility_of_a_coin_and_of_a_stock_that_split():
    assert fit_history(read_prices(EXPORTS / "coingecko_btc.csv")).model.sigma == pytest.approx(0.47, abs=0.005)
    returns = np.genfromtxt(EXPORTS / "crsp_one_permno.csv", delimiter=",", names=True)["RETX"]
    fit = fit_history(read_prices(EXPORTS / "crsp_one_permno.csv"))
    assert fit.model.moments(1 / 12).variance == pytest.approx(np.nanvar(np.log1p(returns)), rel=0.05)


@needs_exports
@pytest.mark.parametrize(
    ("name", "rates"),
    [
        ("quotedata_spx_2019.dat", (0.024, 0.028)),
        ("yfinance_spx_calls.csv", (0.03, 0.03)),
        ("option-chain-ED-NIFTY-04-Aug-2026.csv", (0.03, 0.03)),
        ("thinkorswim_aig.csv", (0.03, 0.03)),
        ("deribit_book_summary.csv", (0.15, 0.4)),
        ("nse_student_long.csv", (0.1, 0.1)),
    ],
)
def test_chains_against_their_raw_text(name, rates):
    """Options quoted on the day that they expire have no time left, and are skipped."""
    expected = expected_of(name)
    chain = read_chain(EXPORTS / name, quote_date=expected["quote_date"] if "NIFTY" in name else None)
    assert chain.spot == expected["spot"]
    if expected["expiries"]:
        assert [str(day) for day in np.unique(chain.expiry)] == [
            day for day in expected["expiries"] if day > expected["quote_date"]
        ]
        assert chain.maturity * 365 == pytest.approx((chain.expiry - np.datetime64(expected["quote_date"])).astype(int))
    for quote in expected["quotes"]:
        rows = (chain.strike == quote["strike"]) & (chain.kind == quote["kind"])
        rows &= chain.expiry == np.datetime64(quote["expiry"]) if quote["expiry"] else chain.maturity == 0.019
        assert chain.price[rows] == pytest.approx([quote["mid"]])
    found = find_forwards(chain, rate=0.03)
    found_rates = np.round(-np.log(found.discount) / found.maturity, 9)
    assert rates[0] <= found_rates.min() and found_rates.max() <= rates[1]


MORE = EXPORTS.parent / "more_exports"
MORE_EXPECTED = json.loads((MORE / "expected.json").read_text()) if (MORE / "expected.json").exists() else {}
TOLD = {
    "crsp_long.csv": {"ticker": "10145"},
    "bloomberg_multi.csv": {"ticker": "AAPL"},
    "deribit_ticker.csv": {"quote_date": "2026-03-08"},
}


@needs_exports
@pytest.mark.parametrize("name", MORE_EXPECTED)
def test_more_exports_against_their_raw_text(name):
    expected = MORE_EXPECTED[name]
    told = TOLD.get(name) or expected.get("options", {})
    if expected["kind"] == "history":
        history = read_prices(MORE / name, **told)
        first, last = ([str(history.dates[row]), history.closes[row]] for row in (0, -1))
        assert (history.dates.size, first, last) == (expected["rows"], expected["first"], expected["last"])
        return
    chain = read_chain(MORE / name, **{"quote_date": expected["quote_date"], **told})
    assert expected["spot"] in (None, chain.spot)
    assert not expected["expiries"] or [str(day) for day in np.unique(chain.expiry)] == expected["expiries"]
    for quote in expected["quotes"]:
        rows = (chain.strike == quote["strike"]) & (chain.kind == quote["kind"])
        rows &= chain.expiry == np.datetime64(quote["expiry"]) if quote["expiry"] else True
        assert np.isclose(chain.price[rows], quote["mid"], rtol=1e-7).any()  # one file has single precision
