"""Formulas as MathML, which a browser typesets on a page, on a slide and in a saved file alike.

A part of a formula is MathML already, or else symbols with spaces between them, as in "α + i u".
"""

_TIGHT = ("(", ")", "/")  # these take no room beside them, and are not stretched to the height of their row
_THIN_SPACE = '<mspace width="0.17em"></mspace>'


def _symbol(text: str) -> str:
    if text.isdigit():
        return f"<mn>{text}</mn>"
    if text.isalpha():
        return f"<mi>{text}</mi>" if len(text) == 1 else f"{_THIN_SPACE}<mi>{text}</mi>"
    if text in _TIGHT:
        return f'<mo stretchy="false" lspace="0" rspace="0">{text}</mo>'
    return f"<mo>{text}</mo>"


def row(*parts: str) -> str:
    """Return some parts side by side."""
    written = (part if part.startswith("<") else "".join(map(_symbol, part.split())) for part in parts)
    return f"<mrow>{''.join(written)}</mrow>"


def over(top: str, bottom: str) -> str:
    """Return a fraction."""
    return f"<mfrac>{row(top)}{row(bottom)}</mfrac>"


def power(base: str, exponent: str) -> str:
    """Return a base with its exponent."""
    return f"<msup>{row(base)}{row(exponent)}</msup>"
