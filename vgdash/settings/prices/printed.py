"""What a program prints, as a table: arrays, lists and dictionaries, and lines such as `K = 90, price = 12.3`."""

import re
from itertools import islice

from vgcore.files.formats.sheet import Row

_LONGEST = 2**21  # bytes, and room for the most prices that Check takes
_WRAPPER = re.compile(r"\b(?:np\.)?(?:float|int)\d\d\(([^()\n]{1,40})\)")
_OPENING = re.compile(r"\s*(?:(?:np\.)?array\()?[\[({][\[(\s]*[-+.\d]")
_BETWEEN_ROWS = re.compile(r"[\])],[ ]?[\[(]")
_BRACKETS = re.compile(r"(?:np\.)?array\(|[\[\](){}]")
_KEYED = re.compile(r"^([ \t]*+[\d.]++) ?: ", re.MULTILINE)
_PAIR = re.compile(r"(?<![\w(])([^\W\d][\w ()]{0,40}+)['\"]?[=:] *+['\"]?((?:[^\s,;=:|'\"}]|,(?=\d))++)")
_MARGIN = re.compile(r" ?(?:±|\+/?-) ?((?:\d++(?:[.,]\d++)?|\.\d++)(?:[eE][-+]?\d++)?)")
_LEADING_KIND = re.compile(r"^\W*+(call|put)\b(?! *(?:price|value)? *[=:])(?=.*[=:])", re.IGNORECASE)


def without_code(content: bytes) -> bytes:
    """Python's brackets and NumPy's type names are taken off. Any other content comes back as it is."""
    if not (text := _text(content)):
        return content
    text = _WRAPPER.sub(r"\1", text)
    if _OPENING.match(text):
        if text.lstrip().startswith("{") and "\n" not in text.strip():
            text = text.replace(",", "\n")
        lines = (_BRACKETS.sub("", line).strip(" ,\r") for line in _BETWEEN_ROWS.sub("\n", text).split("\n"))
        text = "\n".join(lines)
    return _KEYED.sub("\\1\t", text).encode()


def without_margins(content: bytes) -> tuple[bytes, dict[int, list[str]]]:
    """Each `± 0.05` is taken off, and kept under the number of its line."""
    if not _MARGIN.search(text := _text(content)):
        return content, {}
    margins = {number: _MARGIN.findall(line) for number, line in enumerate(text.split("\n"), 1)}
    return _MARGIN.sub("", text).encode(), margins


def labelled_rows(content: bytes, most_lines: int) -> list[Row]:
    """A header and its rows, if most lines with a number name their values. Otherwise none.

    Lines past `most_lines` are not looked at.
    """
    numbered = enumerate(_text(content).split("\n"), 1)
    lines = islice(((number, line) for number, line in numbered if re.search(r"\d", line)), most_lines)
    found = [(number, _PAIR.findall(_LEADING_KIND.sub(r"type=\1,", line))) for number, line in lines]
    if 2 * sum(bool(pairs) for _, pairs in found) <= len(found):
        return []
    a_line_each = any(len(pairs) > 1 for _, pairs in found)
    records: list[tuple[int, dict[str, str]]] = []
    for number, pairs in found:
        named = {name.strip(): value for name, value in pairs}
        if a_line_each or not records or not named or named.keys() & records[-1][1].keys():
            records.append((number, {}))
        records[-1][1].update(named)
    names = list(dict.fromkeys(name for _, named in records for name in named))[:64]
    return [(found[0][0], names), *((number, [named.get(name, "") for name in names]) for number, named in records)]


def _text(content: bytes) -> str:
    try:
        return "" if len(content) > _LONGEST or b"\0" in content else content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return ""
