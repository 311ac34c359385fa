"""The roles that a chain's columns can play, and its options as arrays that stay in step."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from vgcore.files.types import Dates, Floats, Integers, Mask, Positions, Texts

DAY_COUNT = 365  # the calendar days in a year of maturity


class Side(NamedTuple):
    """The roles that hold the quotes of one kind. In a long table the kind differs by row, and is "" here."""

    kind: str
    price: str
    bid: str
    ask: str

    @property
    def roles(self) -> tuple[str, str, str]:
        return self.price, self.bid, self.ask

    def has_bid_and_ask(self, present: Collection[str]) -> bool:
        return self.bid in present and self.ask in present

    def has_prices(self, present: Collection[str]) -> bool:
        return self.price in present or self.has_bid_and_ask(present)


LONG = Side("", "price", "bid", "ask")
CALLS = Side("call", "call", "call_bid", "call_ask")
PUTS = Side("put", "put", "put_bid", "put_ask")
SIDES = {side.kind: side for side in (LONG, CALLS, PUTS)}

TERMS = ("strike", "expiry", "maturity", "days")  # puts beside calls may have a column of their own for any of these
CHAIN_ROLES = (
    *("strike", "expiry", "maturity", "days", "type"),
    *(*LONG.roles, *CALLS.roles, *PUTS.roles),
    *("date", "spot", "rate", "dividend", "contract", "underlying"),
    *(f"put_{role}" for role in TERMS),
)


@dataclass(frozen=True)
class Terms:
    """The terms of the option in each row of a table, apart from its kind and its prices.

    What is not known is NaN, NaT or "". `root` is the underlying's ticker in an option's symbol.
    """

    line: Integers
    root: Texts
    strike: Floats
    maturity: Floats
    expiry: Dates
    rate: Floats | None
    dividend: Floats | None

    def select(self, rows: Mask | Positions) -> Self:
        return replace(self, **{name: array[rows] for name, array in vars(self).items() if array is not None})


@dataclass(frozen=True)
class Quotes(Terms):
    """Options with one price each. A row with a call and a put gives two entries. Only a mid has a bid and an ask."""

    kind: Texts
    price: Floats
    bid: Floats
    ask: Floats

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Concatenate the parts. A rate or a dividend is kept only if every part has it."""
        columns = {name: [vars(part)[name] for part in parts] for name in vars(parts[0])}
        complete = {name: arrays for name, arrays in columns.items() if all(array is not None for array in arrays)}
        lacking = replace(parts[0], rate=None, dividend=None)
        return replace(lacking, **{name: np.concatenate(arrays) for name, arrays in complete.items()})
