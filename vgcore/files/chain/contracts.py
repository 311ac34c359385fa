"""What an option's symbol or type says about it."""

import math
import re
from typing import NamedTuple

from vgcore.files.vocabulary import meanings, words_of

_OCC = re.compile(r"(?:O:|\.)?([A-Z][A-Z0-9]{0,5}?) *(\d\d)(\d\d)(\d\d)([CP])(\d{8})")


class Contract(NamedTuple):
    root: str
    expiry: str
    kind: str
    strike: float


NO_CONTRACT = Contract("", "", "", math.nan)


def parse_contract(cell: str) -> Contract | None:
    """An Options Clearing Corporation symbol: XYZ240621C00105000 is the 105 call for 21 June 2024."""
    match = _OCC.fullmatch(cell.upper())
    if not match:
        return None
    root, year, month, day, side, strike = match.groups()
    return Contract(root, f"20{year}-{month}-{day}", "call" if side == "C" else "put", int(strike) / 1000)


def kind_of(text: str) -> str:
    """Either "call" or "put" if the text names just one of them, else an empty string."""
    kinds = {meaning for word in words_of(text) for meaning in meanings(word)} & {"call", "put"}
    return kinds.pop() if len(kinds) == 1 else ""
