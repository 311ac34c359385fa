"""Detect the encoding of a text file."""

import codecs
import re
from contextlib import suppress
from itertools import islice

import charset_normalizer

from vgcore.files.errors import FileError
from vgcore.files.months import calendar_words
from vgcore.files.report import Report
from vgcore.files.vocabulary import SPELLINGS

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16",
}  # fmt: skip
_CODE_PAGES = {  # Python's name for each, and the one that people know. The likeliest come first.
    "cp1252": "Windows-1252", "cp1250": "Windows-1250", "cp1251": "Windows-1251", "gb18030": "GB 18030",
    "cp932": "Shift JIS", "cp950": "Big5", "cp949": "Windows-949", "cp1254": "Windows-1254",
    "cp1253": "Windows-1253", "iso8859_2": "ISO 8859-2", "koi8_r": "KOI8-R", "cp866": "DOS 866", "euc_jp": "EUC-JP",
    "mac_roman": "Mac OS Roman", "cp850": "DOS 850",
}  # fmt: skip
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SIGNS = re.compile(r"\d\s?[€£¥年]|[€£¥]\s?\d|\d[\xa0’]\d")
_PROBE = 2**16


def as_utf8(data: bytes, report: Report) -> bytes:
    """Return the same text in UTF-8, without a byte-order mark."""
    encoding = _unicode_encoding(data)
    if encoding not in (None, "utf-8"):
        data = data.decode(str(encoding), errors="replace").encode()
    if len(_CONTROL.findall(data[:_PROBE])) > 0.01 * len(data[:_PROBE]):
        raise FileError("This is not a text file or a workbook. Save the table as CSV or xlsx.")
    if encoding is None:
        encoding = _code_page(data)
        report.note(f"The text is not Unicode, and was read as {_CODE_PAGES.get(encoding, encoding)}.")
        data = data.decode(encoding, errors="replace").encode()
    return data


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    probe = data[:_PROBE]
    even, odd = probe[0::2].count(0), probe[1::2].count(0)
    if abs(odd - even) > len(probe) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if data.isascii() or _decoded(data, "utf-8") is not None else None


def _code_page(data: bytes) -> str:
    """Guess the code page. A table has too few words for statistics alone, so pages that spell known words win."""
    lines = (match[0] for match in re.finditer(rb"[^\r\n]+", data) if not match[0].isascii())
    sample = b"\n".join(islice((line for line in lines if len(line) < 4096), 100))
    texts = {page: text for page in _CODE_PAGES if (text := _decoded(sample, page)) is not None}
    scores = {page: _known_words(text) for page, text in texts.items()}
    best = max(scores, key=scores.__getitem__)
    if scores[best]:
        return best
    matches = charset_normalizer.from_bytes(sample, cp_isolation=list(texts))
    plausible = [page for match in matches for page in match.could_be_from_charset]
    return "cp1252" if not plausible or "cp1252" in plausible else plausible[0]


def _known_words(text: str) -> int:
    words = {word for word in re.findall(r"[^\W\d_]{2,}", text.casefold()) if not word.isascii()}
    return len(words & SPELLINGS) + len(words & calendar_words()) + bool(_SIGNS.search(text))


def _decoded(data: bytes, encoding: str) -> str | None:
    with suppress(UnicodeDecodeError):
        return data.decode(encoding)
    return None
