"""The order of a class list."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Protocol, TypeVar

from grader.files.syllables import split_tones
from grader.wording import Language

_ALPHABET = {letter: rank for rank, letter in enumerate("aăâbcdđeêfghijklmnoôơpqrstuưvwxyz")}
# Grave, hook, tilde, acute, dot below: a à ả ã á ạ.
_TONES = {mark: rank for rank, mark in enumerate("\u0300\u0309\u0303\u0301\u0323", start=1)}

_Ranks = tuple[int, ...]


class NamedStudent(Protocol):
    @property
    def id(self) -> str: ...

    @property
    def name(self) -> str: ...


S = TypeVar("S", bound=NamedStudent)


def in_list_order(students: Iterable[S], language: Language) -> list[S]:
    """A Vietnamese list goes by given name, the nameless last and by ID. Any other keeps the order it came in."""
    if language != "vi":
        return list(students)
    return sorted(students, key=lambda s: (not s.name.strip(), given_name_key(s.name), _id_key(s.id), s.id))


def given_name_key(name: str) -> tuple[tuple[_Ranks, _Ranks], ...]:
    """Sorts by the last word, then by the others in turn. Within a word, tones only break ties."""
    words = name.split()
    return tuple(map(_word_key, words[-1:] + words[:-1]))


@lru_cache(maxsize=4096)
def _word_key(word: str) -> tuple[_Ranks, _Ranks]:
    # The Icelandic eth looks the same as Đ, and lists typed with old keyboard drivers hold it.
    toneless, tones = split_tones(word.lower().replace("ð", "đ"))
    letters = (c if c in _ALPHABET else unicodedata.normalize("NFD", c)[0] for c in toneless)
    return (
        tuple(_ALPHABET.get(c, len(_ALPHABET) + ord(c)) for c in letters),
        tuple(_TONES[c] for c in tones),
    )


def _id_key(student: str) -> str:
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), student.casefold())
