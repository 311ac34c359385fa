"""The samples that ship with the app, and vendors' exports from the folder that VG_VENDOR_FILES names."""

import os
from pathlib import Path

import numpy as np
import pytest

from vgcore.files import read_chain, read_prices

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
