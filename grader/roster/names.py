"""Whether two spellings can be one person's name."""

import re
import unicodedata

from grader.vocabulary.folding import unaccented, words

_ACCENTED_WORD = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f])+")


def name_key(name: str) -> str:
    """Equal for any two names that `same_name` accepts, so that a roster can be indexed by it."""
    return "".join(sorted("".join(_plain_words(name))))


def same_name(first: str, second: str) -> bool:
    """Order, spaces and accents may be lost on the way through an LMS, but accents that both give must agree."""
    one, other = _plain_words(first), _plain_words(second)
    if not one or not other:
        return False
    # Nguyễn Anh Tuấn and Nguyễn Tuấn Anh are two people; Anh Tuấn Nguyễn is the first.
    reordered = sorted(one) == sorted(other) and one[0] != other[0]
    if not (reordered or "".join(one) in _rotations(other) or "".join(other) in _rotations(one)):
        return False
    if not (_has_accents(first) and _has_accents(second)):
        return True
    if len(one) == len(other):
        return _letters(first) == _letters(second)
    return sorted("".join(_letters(first))) == sorted("".join(_letters(second)))


def is_rotation(first: str, second: str) -> bool:
    """A closer likeness than having the same words."""
    return "".join(_plain_words(first)) in _rotations(_plain_words(second))


def _plain_words(name: str) -> list[str]:
    return [word for word in words(name) if word.isalpha()]


def _rotations(parts: list[str]) -> set[str]:
    return {"".join(parts[start:] + parts[:start]) for start in range(len(parts))}


def _has_accents(name: str) -> bool:
    return unaccented(name) != name.casefold()


def _letters(name: str) -> list[str]:
    """Each word's letters and marks in no order, since Hoà and Hòa are one name."""
    found = _ACCENTED_WORD.findall(unicodedata.normalize("NFD", name.casefold().replace("ð", "đ")))
    return sorted("".join(sorted(word)) for word in found)
