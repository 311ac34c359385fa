"""Format numbers and lists for use in a sentence."""

import math
import re
from collections.abc import Sequence
from typing import TypeVar

Printed = TypeVar("Printed")
_SPELT_OUT = {
    **{"α": "alpha", "η": "eta", "θ": "theta", "μ": "mu", "ν": "nu", "π": "pi", "σ": "sigma", "ω": "omega"},
    **{"δ": "delta", "κ": "kappa", "λ": "lambda", "ξ": "xi", "ρ": "rho", "₀": "0", "\N{COMBINING MACRON}": "_bar"},
    **{"−": "-", "·": "*", "²": "^2", "½": "1/2", "√": "sqrt", "₂": "2", "₄": "4", "₋": "-", "₊": "+", "…": "..."},
}


def brief(value: float, digits: int = 3) -> str:
    """Return a number with a few significant digits and a true minus sign."""
    if not math.isfinite(value):
        return "not finite"
    if value and not 1e-3 <= abs(value) < 10 ** max(5, digits):
        mantissa, exponent = f"{value:.{max(digits - 2, 0)}e}".split("e")
        text = f"{mantissa}e{int(exponent)}"
    else:
        text = f"{float(f'{value:.{digits}g}'):.{max(digits, 12)}g}"
    return text.replace("-", "−")


def told_apart(one: float, other: float) -> tuple[str, str]:
    """Return two numbers with as many digits as it takes for them to differ, if they do.

    >>> told_apart(3.0001, 3.0), told_apart(3.0, 2.236068)
    (('3.0001', '3'), ('3', '2.24'))
    """
    digits = next((digits for digits in range(3, 18) if brief(one, digits) != brief(other, digits)), 3)
    return brief(one, digits), brief(other, digits)


def listed(names: Sequence[str]) -> str:
    """Join names as "A, B and C", or as "A; B; and C" if one has a comma of its own."""
    if len(names) > 1 and any(", " in name for name in names):
        return f"{'; '.join(names[:-1])}; and {names[-1]}"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def capitalised(clause: str) -> str:
    """Return a clause with a capital, unless it starts with a Greek letter."""
    return clause[0].upper() + clause[1:] if clause[:1].isascii() else clause


def in_ascii(text: str) -> str:
    """Return a text with its symbols spelt out, so that a stream in any encoding can take it.

    >>> in_ascii("ω has σ²ν for −θ")
    'omega has sigma^2*nu for -theta'
    """
    products = re.sub("(?<=[ηθνσω²])(?=[ηθνσω])|(?<=[nu])(?=[ηθνσ])|(?<=ν)(?=u)", "*", text)
    return products.translate(str.maketrans(_SPELT_OUT)).encode("ascii", "backslashreplace").decode()


def prints_in_ascii(kind: type[Printed]) -> type[Printed]:
    """Decorate a class whose sentences hold symbols, so that printing it works on any stream."""
    with_symbols = kind.__repr__
    kind.__repr__ = lambda self: in_ascii(with_symbols(self))  # type: ignore[method-assign]
    return kind
