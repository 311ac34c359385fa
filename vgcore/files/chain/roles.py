"""The parts that a column can play in an option chain."""

from collections.abc import Collection
from typing import NamedTuple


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

TERMS = ("strike", "expiry", "maturity", "days")
"""Where calls and puts stand side by side, the puts may have a column of their own for any of these."""

CHAIN_ROLES = (
    *("strike", "expiry", "maturity", "days", "type"),
    *(*LONG.roles, *CALLS.roles, *PUTS.roles),
    *("date", "spot", "rate", "dividend", "contract", "underlying"),
    *(f"put_{role}" for role in TERMS),
)
