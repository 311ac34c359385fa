"""Chains whose dates or spot stand outside the table, or nowhere."""

import datetime as dt

import numpy as np
import pytest
from files.refusals import DAY, lines

from vgcore.files import FileError, read_chain

EXPIRY = dt.date(2024, 6, 21)
UNDATED = lines("CALLS,,PUTS / ,OI,BID,ASK,STRIKE,BID,ASK,OI / ,5,7,8,95,1,2,9 / ,5,4,4.5,100,3,3.5,9")
EXPIRING = lines("expiry,strike,call / 2024-06-21,95,7.5")


def read(tmp_path, name, data, **options):
    (tmp_path / name).write_bytes(data)
    return read_chain(tmp_path / name, **options)


@pytest.mark.parametrize(
    "name",
    [
        "option-chain-ED-XYZ-21-Jun-2024.csv",
        "XYZ50_2024_06_21 (2).csv",
        "xyz20240621.txt",
        "XYZ 50 21JUN24.csv",
        "June 21, 2024.csv",
        "21.06.2024.csv",
    ],
)
def test_the_expiry_is_in_the_name(tmp_path, name):
    chain = read(tmp_path, name, UNDATED, quote_date=DAY)
    assert (set(chain.expiry.tolist()), set(chain.maturity)) == ({EXPIRY}, {0.2})
    assert chain.warnings == ("The expiry, 2024-06-21, was taken from the file's name.",)
    assert (chain.kind.tolist(), chain.price.tolist()) == (["call", "call", "put", "put"], [7.5, 4.25, 1.5, 3.25])
    assert chain.layouts[0].columns["call_bid"] == "BID"


@pytest.mark.parametrize(
    ("name", "data", "options"),
    [
        ("xyz-exp-2024-06-21-saved-2024-04-09.csv", UNDATED, {}),
        ("xyz_2024-04-09.csv", EXPIRING, {}),
        ("xyz_2024-04-09.csv", UNDATED, {"expiry": EXPIRY}),
        ("xyz_04-09-2024.csv", EXPIRING, {"day_first": False}),
    ],
)
def test_the_quote_date_is_in_the_name(tmp_path, name, data, options):
    chain = read(tmp_path, name, data, **options)
    assert set(chain.maturity) == {0.2}
    assert "The date of the quotes, 2024-04-09, was taken from the file's name." in chain.warnings


@pytest.mark.parametrize(
    ("name", "data", "options", "asked", "proposal"),
    [
        ("xyz-21-Jun-2024.csv", UNDATED, {}, "quote_date", "2024-06-14"),
        ("xyz-21-Jun-2024.csv", EXPIRING, {}, "quote_date", "2024-06-14"),
        ("xyz_04-05-2024.csv", EXPIRING, {}, "quote_date", "2024-06-14"),
        ("xyz_2024-04-09.csv", UNDATED, {"quote_date": DAY}, "expiry_date", "2024-05-10"),
    ],
)
def test_what_the_name_leaves_open_is_asked_with_a_proposal(tmp_path, name, data, options, asked, proposal):
    with pytest.raises(FileError) as caught:
        read(tmp_path, name, data, **options)
    assert (caught.value.remedy.overrides[0], caught.value.choices[asked]) == (asked, (proposal,))


@pytest.mark.parametrize("expiry", [EXPIRY, "2024-06-21", np.datetime64("2024-06-21"), dt.datetime(2024, 6, 21, 16)])
def test_a_given_expiry_outranks_the_name(tmp_path, expiry):
    assert set(read(tmp_path, "2024-12-20.csv", UNDATED, quote_date=DAY, expiry=expiry).maturity) == {0.2}


def test_a_files_own_expiry_outranks_a_given_one():
    chain = read_chain(EXPIRING, quote_date=DAY, expiry=dt.date(2025, 1, 1))
    assert set(chain.maturity) == {0.2} and any("the expiry given was not used" in note for note in chain.notes)


@pytest.mark.parametrize(
    "options", [{"expiry": "soon"}, {"expiry": 30}, {"quote_date": "4/9/24"}, {"spot": -1}, {"ticker": 7}], ids=str
)
def test_a_bad_keyword_is_named(options):
    ((name, value),) = options.items()
    with pytest.raises(FileError, match=f"{name} must be .*, not {value!r}"):
        read_chain(EXPIRING, **options)


def test_a_date_in_a_title_and_a_spot_under_its_label():
    """4/9/24 cannot be in September, when the options would have expired."""
    block = "{0}  (9)  100 / ,,BID,ASK,Exp,Strike,BID,ASK / ,,7,8,{0},95,1,2 / ,,4,4.5,{0},100,3,3.5"
    top = "Stock quote and option quote for XYZ on 4/9/24 19:55:08 /  / UNDERLYING / LAST,BID,ASK / 100.52,100,101 / "
    chain = read_chain(lines(" / ".join([top, block.format("18 APR 24"), "", block.format("21 JUN 24")])))
    assert (chain.spot, chain.price.size, set(chain.maturity)) == (100.52, 8, {9 / 365, 0.2})
