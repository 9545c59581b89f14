"""Looks text up in the word lists. What they do not explain is never taken to be harmless."""

from functools import cache, lru_cache

from grader.vocabulary.lists import listed
from grader.vocabulary.phrases import Phrases, words_of

_SMALL_WORDS = ("responses.linking", "responses.harmless")
_LONGEST_TITLE = 16
_LONGEST_NAME = 4


@cache
def _phrases(*keys: str) -> Phrases[str]:
    return Phrases((words_of(phrase), key) for key in keys for phrase in listed(key))


@lru_cache(maxsize=4096)
def mentions(text: str, *keys: str) -> bool:
    """Whether a phrase of these lists stands anywhere in the text."""
    return any(found for _, found in _phrases(*keys).scan(words_of(text)))


def starts_with(text: str, *keys: str) -> bool:
    """Whether a phrase of these lists opens the text."""
    words = words_of(text)
    return bool(words and _phrases(*keys).length_at(words, 0))


def is_one_of(text: str, key: str) -> bool:
    """Whether the text is a phrase or a sign of the list, with at most some small words after it."""
    words = words_of(text)
    size = _phrases(key).length_at(words, 0) if words else 0
    return text in listed(key) or (size > 0 and all(found for _, found in _phrases(*_SMALL_WORDS).scan(words[size:])))


@lru_cache(maxsize=4096)
def is_harmless(text: str) -> bool:
    """Whether all its words are known to change no answer. So is a number beside a word such as "minutes"."""
    clerical = mentions(text, "class_tables.harmless")
    phrases = _phrases("class_tables.harmless", *_SMALL_WORDS).scan(words_of(text))
    return all(found or (clerical and words[0].plain[0].isdigit()) for words, found in phrases)


def is_title(text: str) -> bool:
    """Whether it reads as a title, a date, a name or a label, as stand around a table."""
    words = [word.written for word in words_of(text) if word.written.isalpha()]
    is_name = len(words) <= _LONGEST_NAME and all(word[0].isupper() for word in words)
    is_headed = len(words) <= _LONGEST_TITLE and starts_with(text, "class_tables.titles")
    is_sentence = mentions(text, "class_tables.sentences") and not text.istitle()
    return text.endswith(":") or ((is_name or is_headed) and not is_sentence)
