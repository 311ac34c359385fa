"""A file for every refusal that has a remedy, with an override that follows the advice."""

import datetime as dt
from pathlib import Path
from typing import NamedTuple

DAY = dt.date(2024, 4, 9)


def lines(text):
    return text.replace(" / ", "\n").encode()


class Refusal(NamedTuple):
    """A text in `files` has its lines separated by " / ". `told` brings the refusal about, and `cure` replaces it."""

    tab: str
    problem: str
    files: list[str]
    cure: dict
    told: dict | None = None

    @property
    def contents(self):
        return [text if isinstance(text, bytes) else lines(text) for text in self.files]


def history(problem, text, cure, told=None):
    return Refusal("history", problem, [text], cure, told)


def chain(problem, text, cure, told=None):
    return Refusal("chain", problem, [text], cure, told)


# The page offers only sheets that exist.
WRONG_SHEET = history(
    "No sheet called", (Path(__file__).parent / "prices.xls").read_bytes(), {"sheet": "Data"}, {"sheet": "x"}
)
REFUSALS = [
    history("order of day and month is ambiguous", "Date,Close / 01/02/2023,5 / 03/04/2023,6", {"day_first": True}),
    history("with the day or with the year", "Date,Close / 24-01-15,5 / 24-01-16,6", {"day_first": False}),
    history(
        "cannot have the day first",
        "Date,Close / 01/12/2023,5 / 01/13/2023,6",
        {"day_first": False},
        {"day_first": True},
    ),
    history("decimal mark in column", "Date;Close / 2023-01-02;1.234 / 2023-01-03;1.235", {"decimal": "."}),
    history(
        "not a number with a decimal comma",
        "Date;Close / 2023-01-02;1.25 / 2023-01-03;1.5",
        {"decimal": "."},
        {"decimal": ","},
    ),
    history("Several columns could be", "Date,USD,JPY / 2023-01-02,1.1,140.5 / 2023-01-03,1.2,141.5", {"close": "USD"}),
    history("No column of closes", "Date,Open / 2023-01-02,5.5 / 2023-01-03,6.5", {"close": "Open"}),
    history("No column of dates", "Open,Stamp,Close / 3.5,20230102,5.5 / 3.5,20230103,6.5", {"date": "Stamp"}),
    history(
        "changes and not prices",
        "Date,Close,Open / 2023-01-02,-1,5 / 2023-01-03,-2,6 / 2023-01-04,-1,7",
        {"close": "Open"},
    ),
    history("at least two dates", "Date,Close,Open / 2023-01-02,5,5 / 2023-01-03,,6", {"close": "Open"}),
    chain("No column of strikes", "X,T,call / 95,0.2,7.5 / 100,0.2,4.25", {"strike": "X"}),
    chain("No option prices", "strike,T,type,X / 95,0.2,C,7.5 / 100,0.2,C,4.25", {"price": "X"}),
    chain("No expiry or maturity", "strike,X,call / 95,73,7.5 / 100,73,4.25", {"days": "X"}),
    chain("several underlyings", "asset,strike,T,call / AAA,10,0.2,1 / BBB,4000,0.2,80", {"ticker": "BBB"}),
    chain("units of the underlying", "strike,days,call / 54000,90,0.15 / 66000,90,0.06", {"spot_price": 60000}),
    chain("could be days or years", "strike,T,call / 95,7,7.5 / 100,7,4.25", {"days": "T"}),
    chain("which quotes are calls", "strike,T,price / 95,0.2,7.5 / 100,0.2,4.25", {"call": "price"}),
    chain(
        "taken as calls rise",
        "strike,T,call / 90,0.2,1 / 95,0.2,2 / 100,0.2,4 / 105,0.2,7 / 110,0.2,11",
        {"put": "call"},
    ),
    chain("on which day the options were quoted", "expiry,strike,call / 2024-06-21,95,7.5", {"quote_date": DAY}),
    chain(
        "from several dates",
        "date,expiry,strike,call / 2024-04-09,2024-06-21,95,7.5 / 2024-04-10,2024-06-21,95,7",
        {"quote_date": DAY},
    ),
    chain("no usable quotes", "date,expiry,strike,call / 2024-07-01,2024-06-21,95,7.5", {"quote_date": DAY}),
    Refusal(
        "chain",
        "There is no column “last”",
        ["strike,T,call,last / 95,0.2,7.5,7", "strike,T,call / 100,0.2,4.25"],
        {"call": "call"},
        {"call": "last"},
    ),
]
