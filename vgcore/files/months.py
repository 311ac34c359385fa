"""The names of months and weekdays in many languages, from dateparser's copy of the Unicode CLDR."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache

from vgcore.files.vocabulary import fold

_LANGUAGES = "en de fr es it pt nl pl ru tr sv da nb fi cs sk hu ro el uk bg id ca sl hr lt lv et"
_MONTHS = "january february march april may june july august september october november december"
_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"
_NUMBERS = {name: number for number, name in enumerate(_MONTHS.split(), start=1)}


@cache
def _spellings() -> list[dict[str, int]]:
    """Return a dictionary for each language, which maps its month words to 1 to 12 and its weekday words to 0."""
    from dateparser.languages.loader import default_loader  # Slow to import, and most dates are numeric.

    names = [*_WEEKDAYS.split(), *_MONTHS.split()]
    locales = (default_loader.get_locale(language).info for language in _LANGUAGES.split())
    return [
        {word.casefold(): _NUMBERS.get(name, 0) for name in names for word in info[name] if len(word) > 1}
        for info in locales
    ]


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
