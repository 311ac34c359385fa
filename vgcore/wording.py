"""Format numbers and lists for use in a sentence."""

import math
from collections.abc import Sequence


def brief(value: float, digits: int = 3) -> str:
    """Return a number with a few significant digits and a true minus sign."""
    if not math.isfinite(value):
        return "not finite"
    if value and not 1e-3 <= abs(value) < 10 ** max(5, digits):
        mantissa, exponent = f"{value:.{max(digits - 2, 0)}e}".split("e")
        text = f"{mantissa}e{int(exponent)}"
    else:
        text = f"{float(f'{value:.{digits}g}'):.12g}"
    return text.replace("-", "−")


def listed(names: Sequence[str]) -> str:
    """Join names as "A, B and C"."""
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def capitalised(clause: str) -> str:
    """Return a clause with a capital, unless it starts with a Greek letter."""
    return clause[0].upper() + clause[1:] if clause[:1].isascii() else clause
