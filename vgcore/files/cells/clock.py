"""The time of day in a cell."""

import re

_CLOCK = re.compile(
    r"""
    (?: (?<=\d)T | (?<![\d:]) )                             # after ISO's T, or anywhere but inside a number
    (?P<hour>\d\d?) : (?P<minute>\d\d)
    (?: : (?P<second>\d\d) (?:[.,]\d+)? )? (?!\d)
    \s* (?: (?P<half>[ap]) \.?m\b\.? )?                     # pm, a.m.
    \s* (?:Z\b|UTC|GMT)? (?: [+-]\d\d :? (?:\d\d)? )?       # Z, GMT+01, -05:00
    (?: \s* \[?[a-z]+/[a-z_]+\]? | \s* (?-i:[A-Z]{1,3}T)\b )?  # America/New_York, CEST
    """,
    re.IGNORECASE | re.VERBOSE,
)
# 163000 or T1630Z, straight after a date such as 20240131.
_COMPACT_CLOCK = re.compile(r"(?<=^\d{8})[T ]?(?P<hour>[01]\d|2[0-3])(?P<minute>[0-5]\d)(?P<second>[0-5]\d)?Z?$")


def split_clock(text: str) -> tuple[str, int]:
    """The text without its time of day and zone, and that time in seconds."""
    match = _CLOCK.search(text) or _COMPACT_CLOCK.search(text)
    if not match:
        return text, 0
    hour = int(match["hour"])
    if half := match.groupdict().get("half"):
        hour = hour % 12 + (12 if half.lower() == "p" else 0)
    rest = f"{text[: match.start()]} {text[match.end() :]}".strip()
    return rest, hour * 3600 + int(match["minute"]) * 60 + int(match["second"] or 0)
