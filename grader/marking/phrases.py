"""Finds which of a step's possible answers a sentence gives, in any letter case and with or without its accents."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from grader.notation.errors import NotationError
from grader.notation.names import fold_accents
from grader.notation.source import clean
from grader.rubric.model import Case
from grader.wording import say

_CLAUSES = re.compile(r"[;:⇒\n()!]|(?<!\d)[.,]|[.,](?!\d)|\s-\s|\b(?:nhưng|nhung|but|nên|vậy|so|thus|hence)\b")
_WORDS = re.compile(r"[^\W_]+(?:'t)?")
_NEGATION = ("không", "ko", "kg", "hok", "chẳng", "chưa", "not", "no", "never", "cannot", "non", "neither", "nor")
_WEAK_NEGATION = (
    "k",
    "kô",
    "khg",
    "thiếu",
    "mất",
    "khó",
    "hết",
    "fails",
    "failed",
    "hardly",
    "barely",
    "almost",
    "gần",
)
_HEDGES = ("hoặc", "hay", "or", "maybe", "perhaps", "probably", "nếu", "if", "unless", "lẽ", "chắc", "might", "may")
# "có", "no" and "đúng" are answers only on their own: in a sentence they are ordinary words.
_ALONE_ONLY = ("có", "không", "đúng", "sai", "yes", "no", "true", "false")
_LINKS = ("bị", "được", "thể", "còn", "hề", "có", "phải", "là", "be", "been", "yet", "at", "all")
_LOOK_BACK = 4


@dataclass(frozen=True, slots=True)
class _Word:
    plain: str
    marks: frozenset[str]

    def is_a_way_to_type(self, word: "_Word") -> bool:
        """Accents may be left off or put on another vowel, but not changed: ``đất`` is not ``đạt``."""
        return self.plain == word.plain and self.marks <= word.marks


@lru_cache(maxsize=8192)
def _words(text: str) -> tuple[_Word, ...]:
    return tuple(
        _Word(fold_accents(word), frozenset(c for c in unicodedata.normalize("NFD", word) if not c.isascii()))
        for word in _WORDS.findall(unicodedata.normalize("NFC", text).casefold())
    )


def _among(word: _Word, vocabulary: Sequence[str]) -> bool:
    return any(word.is_a_way_to_type(_words(known)[0]) for known in vocabulary)


def _negates(word: _Word) -> bool:
    return word.plain.endswith("n't") or _among(word, _NEGATION)


def said(text: str, cases: Sequence[Case]) -> Case:
    """Raises `NotationError` unless the text gives exactly one of the answers."""
    cleaned = clean(text).text.casefold()
    found: list[Case] = []
    clauses = [words for clause in _CLAUSES.split(cleaned) if (words := _words(clause))]
    whole = _words(cleaned)
    exact = [case for case in cases if any(_matches(whole, 0, _words(w)) == len(whole) > 0 for w in case.words)]
    if len({case.value for case in exact}) == 1 and "?" not in cleaned:
        return exact[0]
    for words in clauses:
        found += _in_clause(words, cases)
    hedge = "?" if "?" in cleaned else next((word.plain for word in whole if _among(word, _HEDGES)), None)
    if found and hedge:
        raise NotationError(say("marking.hedged_conclusion"))
    if len({case.value for case in found}) > 1:
        raise NotationError(say("marking.several_conclusions"))
    if not found:
        raise NotationError(say("marking.no_conclusion"))
    return found[0]


def _matches(words: Sequence[_Word], start: int, phrase: Sequence[_Word]) -> int:
    """The length of `phrase` if it stands at `start`, else 0."""
    here = words[start : start + len(phrase)]
    same = len(here) == len(phrase) and all(
        word.is_a_way_to_type(known) for word, known in zip(here, phrase, strict=True)
    )
    return len(phrase) if same else 0


def _in_clause(words: Sequence[_Word], cases: Sequence[Case]) -> list[Case]:
    """The longest phrase wins, so ``sét pha`` is not also ``sét``."""
    spans = [
        (start, size, case)
        for case in cases
        for phrase in case.words
        for start in range(len(words))
        if (size := _matches(words, start, _words(phrase)))
        and (len(words) == 1 or phrase.casefold() not in _ALONE_ONLY)
    ]
    spans = [(a, n, case) for a, n, case in spans if not any(b <= a and a + n <= b + m and m > n for b, m, _ in spans)]
    covered = {index for start, size, _ in spans for index in range(start, start + size)}
    loose = [index for index in range(len(words)) if index not in covered]
    negations = [index for index in loose if _negates(words[index])]
    if not spans:
        return []
    first = min(start for start, _, _ in spans)
    if any(0 < first - index <= 2 and _among(words[index], _WEAK_NEGATION) for index in set(loose) - set(negations)):
        raise NotationError(say("marking.negated_conclusion"))
    answers = [case for _, _, case in sorted(spans, key=lambda span: span[0])]
    leads_with_negation = _negates(words[first])
    if not negations:
        # In "không đạt điều kiện an toàn" the negation runs on over the words after it.
        return answers[:1] if leads_with_negation and _is_two_way(cases) and answers[0].value is False else answers
    plainly_before = len(negations) == 1 and 0 < first - negations[0] <= _LOOK_BACK and not leads_with_negation
    if not (plainly_before and _is_two_way(cases)) or len({case.value for case in answers}) > 1:
        raise NotationError(say("marking.negated_conclusion"))
    if first - negations[0] > 1 and not all(_among(word, _LINKS) for word in words[negations[0] + 1 : first]):
        raise NotationError(say("marking.negated_conclusion"))
    return [next(case for case in cases if case.value != answers[0].value)]


def _is_two_way(cases: Sequence[Case]) -> bool:
    """Only "holds" has "fails" for its opposite: of two classes, "not one" need not name the other."""
    return isinstance(cases[0].value, bool)
