"""What an option's symbol or type says about it."""

import math
import re
from typing import NamedTuple

import numpy as np

from vgcore.files.types import Texts
from vgcore.files.vocabulary import meanings, words_of

_OCC = re.compile(
    r"(?:O:|\.)?(?P<root>[A-Z][A-Z0-9]{0,5}?) *(?P<expiry>\d{6})(?P<kind>[CP])"
    r"(?:(?P<thousandths>\d{8})|(?P<strike>\d{1,5}(?:\.\d+)?))"
)
_DASHED = re.compile(
    r"(?P<root>[A-Z][A-Z0-9_]*)(?:-[A-Z]+)?-(?P<expiry>\d{6}|\d\d?[A-Z]{3}\d\d)-(?P<strike>\d+(?:[.D]\d+)?)"
    r"-(?P<kind>[CP])(?:-[A-Z]+)?"
)


class Contract(NamedTuple):
    root: str
    expiry: str
    kind: str
    strike: float


NO_CONTRACT = Contract("", "", "", math.nan)


def parse_contract(cell: str) -> Contract | None:
    """Parse an option's symbol, or return None.

    The 105 call for 21 June 2024 is XYZ240621C00105000 at the Options Clearing Corporation, XYZ240621C105 at brokers,
    and XYZ-21JUN24-105-C or XYZ-240621-105-C at coin exchanges.
    """
    match = _OCC.fullmatch(cell.upper()) or _DASHED.fullmatch(cell.upper())
    if not match:
        return None
    expiry = f"20{match['expiry']}" if match["expiry"].isdigit() else match["expiry"]
    strike = float(match["strike"].replace("D", ".")) if match["strike"] else int(match["thousandths"]) / 1000
    return Contract(match["root"], expiry, "call" if match["kind"] == "C" else "put", strike)


def kind_of(text: str) -> str:
    """Return "call" or "put" if the text names just one of them, and otherwise ""."""
    kinds = {meaning for word in words_of(text) for meaning in meanings(word)} & {"call", "put"}
    return kinds.pop() if len(kinds) == 1 else ""


def kinds_of(cells: list[str]) -> Texts:
    known = {cell: kind_of(cell) for cell in set(cells)}
    return np.array([known[cell] for cell in cells], dtype="U4")
