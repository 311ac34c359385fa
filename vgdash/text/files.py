"""What the Fit page says about files. All of it may quote one, so it is plain text and never Markdown."""

from collections.abc import Sequence

from vgcore.files import FileError, Layout
from vgcore.files.vocabulary import meanings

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
}
CONTROL_LABELS = {
    "day_first": "Order of day and month",
    "decimal": "Decimal mark",
    "quote_date": "Date of the quotes",
    "expiry_date": "Expiry",
    "spot_price": "Spot",
    "ticker": "Ticker",
    "sheet": "Sheet",
    **{role: f"{name.capitalize()} column" for role, name in ROLE_NAMES.items()},
}
"""The label of the control for each thing that a reader can be told."""
ONLY_A_GUESS = "That is only a guess, and the fit depends on it."


def refusal(error: FileError) -> str:
    """Why a file was not read, with its remedy in terms of the controls."""
    return error.worded(lambda override: f"“{CONTROL_LABELS[override]}”")


def hint_at_quotes(error: FileError) -> str:
    """For a file that was refused as a history, and has strikes."""
    has_strikes = any("strike" in meanings(header) for header in error.headers)
    return "Option quotes go in the other tab." if has_strikes else ""


def hint_at_history(error: FileError) -> str:
    """For a file that was refused as a chain, for want of strikes."""
    return "Price histories go in the other tab." if error.remedy and "strike" in error.remedy.overrides else ""


def proposed_spot(spot: float) -> str:
    return f"The file gives no spot, so {spot:g} is proposed from the quotes."


def columns_used(layouts: Sequence[Layout]) -> list[str]:
    """A line for each file."""
    return [
        f"{layout.name}: " + ", ".join(f"{ROLE_NAMES[role]} is “{header}”" for role, header in layout.columns.items())
        for layout in layouts
    ]
