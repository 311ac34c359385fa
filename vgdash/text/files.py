"""What a visitor is told about files. Any of it may quote a file, so it is plain text and never Markdown."""

from vgcore.files import FileError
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
    "put_strike": "put strike",
    "put_expiry": "put expiry date",
    "put_maturity": "put years",
    "put_days": "put days",
    "standard_error": "standard error",
    "sigma": "σ",
    "nu": "ν",
    "theta": "θ",
}
# The label of the control for each of a reader's overrides, other than a column's role.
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


def refusal(error: FileError, *, as_chain: bool) -> str:
    """Say why a file was not read and which controls fix that, and whether it seems to belong in the other tab."""
    reason = error.worded(
        lambda name: f"the role “{ROLE_NAMES[name]}”" if name in ROLE_NAMES else f"“{CONTROL_LABELS[name]}”"
    )
    if as_chain and error.remedy and "strike" in error.remedy.overrides:
        return f"{reason}\nPrice histories go in the other tab."
    if not as_chain and any("strike" in meanings(header) for header in error.headers):
        return f"{reason}\nOption quotes go in the other tab."
    return reason
