"""What the Fit page says about files. All of it may quote one, so it is plain text and never Markdown."""

from collections.abc import Mapping

import numpy as np

from vgcore.files import FileError
from vgcore.files.vocabulary import meanings
from vgcore.wording import brief
from vgdash.text.wording import table

ROLE_NAMES = {
    "date": "date",
    "close": "close",
    "strike": "strike",
    "expiry": "expiry date",
    "maturity": "years to expiry",
    "days": "days to expiry",
    "type": "call or put",
    "price": "price",
    "bid": "bid",
    "ask": "ask",
    "call": "call price",
    "call_bid": "call bid",
    "call_ask": "call ask",
    "put": "put price",
    "put_bid": "put bid",
    "put_ask": "put ask",
    "spot": "spot",
    "rate": "interest rate",
    "dividend": "dividend yield",
    "contract": "option symbol",
    "underlying": "underlying",
    "put_strike": "put strike",
    "put_expiry": "put expiry date",
    "put_maturity": "put years",
    "put_days": "put days",
    "standard_error": "standard error",
}
CONTROL_LABELS = {
    "day_first": "Order of day and month",
    "decimal": "Decimal mark",
    "quote_date": "Date of the quotes",
    "expiry_date": "Expiry",
    "spot_price": "Spot",
    "ticker": "Ticker",
    "sheet": "Sheet",
    "close": "Close column",
}
"""The label of the control for each thing that a reader can be told, other than a column's role."""
ONLY_A_GUESS = "That is only a guess, and the fit depends on it."


def refusal(error: FileError) -> str:
    """Why a file was not read, with its remedy in terms of the controls."""
    return error.worded(
        lambda name: f"the role “{ROLE_NAMES[name]}”" if name in ROLE_NAMES else f"“{CONTROL_LABELS[name]}”"
    )


def hint_at_quotes(error: FileError) -> str:
    """For a file that was refused as a history, and has strikes."""
    has_strikes = any("strike" in meanings(header) for header in error.headers)
    return "Option quotes go in the other tab." if has_strikes else ""


def hint_at_history(error: FileError) -> str:
    """For a file that was refused as a chain, for want of strikes."""
    return "Price histories go in the other tab." if error.remedy and "strike" in error.remedy.overrides else ""


def proposed_spot(spot: float) -> str:
    return f"The file gives no spot, so {spot:g} is proposed from the quotes."


def fold_label(skipped: int) -> str:
    return "What was read" + f" ({skipped:,} skipped)" * bool(skipped)


def first_read(columns: Mapping[str, np.ndarray | None]) -> str:
    """The first values of each of some columns, by its role, as an HTML table."""
    shown = {ROLE_NAMES[role]: values[:5].tolist() for role, values in columns.items() if values is not None}
    rows = zip(*shown.values(), strict=True)
    cells = ([brief(value, 9) if isinstance(value, float) else str(value) for value in row] for row in rows)
    return table(list(shown), cells, "tight narrow")
