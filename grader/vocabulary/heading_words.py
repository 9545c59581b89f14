"""Whether a heading, a label or a file's name has the words of a list in the vocabulary."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Literal

from grader.vocabulary.folding import squashed, unaccented, words
from grader.vocabulary.lists import listed, pattern_for

Topic = Literal["remark", "correction", "unit", "sign", "exponent", "multiplier", "team"]
"""The lists of ``labels.toml``."""


@cache
def phrases_for(topic: Topic) -> tuple[str, ...]:
    """In every language, the longest first."""
    return tuple(sorted(listed(f"labels.{topic}"), key=len, reverse=True))


@lru_cache(maxsize=4096)
def speaks_of(text: str, topic: Topic) -> bool:
    """Whether one of the topic's phrases stands anywhere in the text."""
    return has_phrase(text, phrases_for(topic))


def is_word_for(text: str, topic: Topic) -> bool:
    """Whether the whole text is one of the topic's phrases."""
    return is_phrase(text, phrases_for(topic))


def has_phrase(text: str, phrases: tuple[str, ...]) -> bool:
    """Whether one of the phrases stands anywhere in the text, whatever its case, accents and punctuation."""
    return bool(_anywhere(phrases).search(" ".join(words(text))))


def is_phrase(text: str, phrases: tuple[str, ...]) -> bool:
    """Whether the whole text is one of the phrases, whatever its case, accents, punctuation and spaces."""
    return squashed(text) in _squashed(phrases)


def fits_template(text: str, templates: tuple[str, ...]) -> bool:
    """Whether the whole text is one of the templates in any case. In those, ``#`` is a number and ``…`` any text."""
    return bool(_whole(templates).fullmatch(text))


def unaccented_pattern(phrases: Iterable[str]) -> str:
    """A regular expression for any of the phrases in a text that is `unaccented`."""
    return pattern_for(map(unaccented, phrases))


@cache
def _anywhere(phrases: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(rf"\b{pattern_for(' '.join(words(phrase)) for phrase in phrases)}\b")


@cache
def _squashed(phrases: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(squashed, phrases))


@cache
def _whole(templates: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(pattern_for(templates).replace(r"\#", r"\d++").replace("…", ".*"), re.IGNORECASE | re.DOTALL)
