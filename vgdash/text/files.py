"""What a visitor is told about files. Any of it may quote a file, so it is plain text and never Markdown."""

from vgcore.files import CHAIN_ROLES, PRICE_ROLES, FileError
from vgcore.files.pricer.columns import PRICER_ROLES
from vgcore.files.vocabulary import meanings

# A role goes by its own name, unless it has a plainer one here.
ROLE_NAMES = {role: role.replace("_", " ") for role in (*PRICE_ROLES, *CHAIN_ROLES, *PRICER_ROLES)} | {
    "expiry": "expiry date",
    "maturity": "years to expiry",
    "days": "days to expiry",
    "type": "call or put",
    "call": "call price",
    "put": "put price",
    "rate": "interest rate",
    "dividend": "dividend yield",
    "contract": "option symbol",
    "put_expiry": "put expiry date",
    "put_maturity": "put years",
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
