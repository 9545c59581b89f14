"""Finds phrases in a text: in any letter case, with or without its accents."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Generic, TypeVar

from grader.vocabulary.folding import fold_accents

Meaning = TypeVar("Meaning")

ARROWS = "↑⬆⇑⇧↓⬇⇓⇩→➡⇨←⬅⟵⇐⇦↺⟲↶↻⟳↷↗↙↖↘"
_WORD = re.compile(rf"[^\W_]+(?:'t\b)?|[≠$€£₫{ARROWS}]")


@dataclass(frozen=True, slots=True)
class Word:
    """A word as it was written, and in the form in which it is compared."""

    plain: str
    """In lower case, without accents."""
    accents: frozenset[str]
    written: str

    def is_a_way_to_type(self, word: "Word") -> bool:
        """Accents may be left off or put on another vowel, but not changed: ``đất`` is not ``đạt``."""
        return self.plain == word.plain and self.accents <= word.accents


Words = tuple[Word, ...]


@lru_cache(maxsize=8192)
def words_of(text: str) -> Words:
    """The words, numbers, arrows and currency signs of a text."""
    return tuple(map(_word, _WORD.findall(unicodedata.normalize("NFC", text))))


def _word(written: str) -> Word:
    lower = written.casefold()
    accents = frozenset(sign for sign in unicodedata.normalize("NFD", lower) if not sign.isascii())
    return Word(fold_accents(lower), accents, written)


def spelled(words: Iterable[Word]) -> str:
    """The words as they were written, with spaces between them."""
    return " ".join(word.written for word in words)


def stands_at(phrase: Words, words: Words, start: int) -> bool:
    """Whether the words from `start` on are a way to type the phrase."""
    here = words[start : start + len(phrase)]
    return len(here) == len(phrase) > 0 and all(map(Word.is_a_way_to_type, here, phrase))


class Phrases(Generic[Meaning]):
    """Phrases with what each means."""

    def __init__(self, entries: Iterable[tuple[Words, Meaning]]) -> None:
        self._by_start: dict[str, list[tuple[Words, Meaning]]] = {}
        for phrase, meaning in entries:
            if phrase:
                self._by_start.setdefault(phrase[0].plain, []).append((phrase, meaning))

    def at(self, words: Words, start: int) -> tuple[int, list[Meaning]]:
        """The length and the meanings of the longest phrase that stands there; 0 and none if none does."""
        found = [entry for entry in self._by_start.get(words[start].plain, ()) if stands_at(entry[0], words, start)]
        size = max((len(phrase) for phrase, _ in found), default=0)
        return size, [meaning for phrase, meaning in found if len(phrase) == size]

    def length_at(self, words: Words, start: int) -> int:
        return self.at(words, start)[0]

    def scan(self, words: Words) -> Iterator[tuple[Words, list[Meaning]]]:
        """All the words, cut into phrases from the left. A word that starts none has no meanings."""
        start = 0
        while start < len(words):
            size, meanings = self.at(words, start)
            yield words[start : start + max(size, 1)], meanings
            start += max(size, 1)
