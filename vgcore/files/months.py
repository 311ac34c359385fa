"""The names of months and weekdays in many languages.

months.json has, for each language, its words for the weekdays and then those for each month. They are from the Unicode
CLDR, with the further spellings that the dateparser project has collected (version 1.5.1).
"""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path

from vgcore.files.vocabulary import fold


@cache
def _spellings() -> list[dict[str, int]]:
    """Return a dictionary for each language, which maps its month words to 1 to 12 and its weekday words to 0."""
    languages = json.loads(Path(__file__).with_suffix(".json").read_text("utf-8")).values()
    return [{word.casefold(): number for number, words in enumerate(own) for word in words} for own in languages]


@cache
def _unaccented_spellings() -> list[dict[str, int]]:
    """Return `_spellings` without accents. Where a weekday then looks like a month, it is read as the month."""
    return [
        {fold(word): number for word, number in sorted(words.items(), key=lambda item: item[1])}
        for words in _spellings()
    ]


@cache
def calendar_words() -> frozenset[str]:
    return frozenset(word for words in _spellings() for word in words)


@cache
def month_words() -> frozenset[str]:
    return frozenset(word for words in _unaccented_spellings() for word, number in words.items() if number)


def month_numbers(phrases: Iterable[tuple[str, ...]]) -> dict[tuple[str, ...], int]:
    """Return the month that each phrase names, or 0, in the one language that knows most of their words.

    The column as a whole has to decide: "mar" is a month in English and a Tuesday in French, and "lis" is
    November in Polish and October in Croatian.
    """
    distinct = set(phrases)
    counts = Counter(word for phrase in distinct for word in phrase)
    language = max(_unaccented_spellings(), key=lambda words: sum(counts[word] for word in words))
    english = _unaccented_spellings()[0]
    return {phrase: _month(phrase, language) or _month(phrase, english) for phrase in distinct}


def _month(phrase: tuple[str, ...], language: Mapping[str, int]) -> int:
    """Return the number of the last month named, or 0. A weekday of the same spelling would come before it."""
    return next((language[word] for word in reversed(phrase) if language.get(word)), 0)
