"""Finds which of a step's possible answers a sentence gives, in any letter case and with or without its accents.

No list of negations is complete ("kh đạt", "too weak to be safe"). So an answer counts only where every other word of
its clause is known to be harmless: an everyday one, or one that the rubric itself uses.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from grader.notation.errors import NotationError
from grader.notation.typography.source import clean
from grader.notation.units.patterns import STRUCTURAL_UNIT
from grader.rubric.model import Formula, Input, Item, Rubric, Step
from grader.vocabulary.lists import listed
from grader.vocabulary.phrases import Phrases, Words, stands_at, words_of
from grader.wording import say

_CLAUSES = re.compile(
    r"[;:⇒\n()!]|(?<![<>])=(?!\s*[-\d])|(?<!\d)[.,](?=\s|$)|(?<=\d)[.,](?!\d)|,(?=\D)|\s-\s"
    r"|\b(?:nhưng|nhung|but|nên|vậy|so|thus|hence|therefore|vì|because|since|do đó)\b"
)
_COMPARISON = re.compile(rf"\S*\s*(?:[<>≤≥]=?\s*\S+|=\s*-?\d\S*)(?:\s+{STRUCTURAL_UNIT}(?!\S))?")
_LOOK_BACK = 4


Vocabulary = Phrases[None]


@dataclass(frozen=True)
class Case:
    """One possible answer of a verdict or a classification."""

    when: Formula | None
    """None for "otherwise"."""
    value: bool | str
    words: tuple[str, ...]
    """Ways to say it. The key prints the first."""


class NoConclusionError(NotationError):
    """A text names none of the answers."""


@cache
def _listed(name: str) -> Vocabulary:
    """Students mix the two languages, so both are always known."""
    return Phrases((words_of(phrase), None) for phrase in listed(f"verdicts.{name}"))


@lru_cache(maxsize=4)
def vocabulary_of(rubric: Rubric) -> Vocabulary:
    """The words in which a rubric speaks of its subject."""
    named: list[Input | Item | Step] = [*rubric.all_inputs.values(), *rubric.items.values(), *rubric.steps.values()]
    texts = {rubric.title, *(question.text for question in rubric.questions)}
    texts |= {part.text for question in rubric.questions for part in question.parts}
    texts |= {text for each in named for text in (each.text, each.label)}
    texts |= {alias for item in rubric.items.values() for alias in item.aliases}
    texts |= {phrase for item in rubric.items.values() for phrase in item.rule.phrases}
    return Phrases(((word,), None) for text in texts for word in words_of(text) if not word.plain.isdigit())


def said(text: str, cases: Sequence[Case], vocabulary: Vocabulary | None = None) -> Case:
    """Raises `NotationError` unless the text gives exactly one of the answers.

    With no `vocabulary`, words around the answer are let pass: that is enough to find a verdict, not to mark it.
    """
    cleaned = clean(text).text.casefold()
    pieces = _CLAUSES.split(cleaned)
    if len([piece for piece in pieces if piece.strip()]) == 1 and "?" not in cleaned:
        whole = words_of(cleaned)
        exact = [case for case in cases if any(_matches(whole, 0, words_of(w)) == len(whole) > 0 for w in case.words)]
        if len({case.value for case in exact}) == 1:
            return exact[0]
    clauses = [words for piece in pieces if (words := words_of(_COMPARISON.sub(" ", piece)))]
    # "Kiểm tra ổn định: đạt" names the check before it gives the verdict.
    clauses = [words for words in clauses if not (vocabulary and _listed("headings").length_at(words, 0))]
    readings = [(words, _in_clause(words, cases, vocabulary)) for words in clauses]
    found = [case for _, answers in readings for case in answers]
    if not found:
        raise NoConclusionError(say("marking.no_conclusion"))
    if "?" in cleaned or any(_positions("hedges", words) for words in clauses):
        raise NotationError(say("marking.hedged_conclusion"))
    if len({case.value for case in found}) > 1:
        raise NotationError(say("marking.several_conclusions"))
    asides = (words for words, answers in readings if not answers and not _positions("negations", words))
    if vocabulary and found[0].value is True and any(_positions("reservations", words) for words in asides):
        raise NotationError(say("marking.hedged_conclusion"))
    return found[0]


def _matches(words: Words, start: int, phrase: Words) -> int:
    """The length of `phrase` if it stands at `start`, else 0."""
    return len(phrase) if stands_at(phrase, words, start) else 0


def _positions(name: str, words: Words, taken: Iterable[int] = ()) -> list[int]:
    """Where the entries of a list start, outside `taken` and outside any longer everyday phrase."""
    covered, found = set(taken), []
    for index in range(len(words)):
        if index in covered:
            continue
        size, everyday = _listed(name).length_at(words, index), _listed("everyday").length_at(words, index)
        if size and size >= everyday:
            found.append(index)
        covered.update(range(index, index + max(size, everyday)))
    return found


def _in_clause(words: Words, cases: Sequence[Case], vocabulary: Vocabulary | None) -> list[Case]:
    """The longest phrase wins, so ``sét pha`` is not also ``sét``."""
    spans = [
        (start, size, case)
        for case in cases
        for phrase in map(words_of, case.words)
        for start in range(len(words))
        if (size := _matches(words, start, phrase))
        and (len(words) == size or _listed("only_alone").length_at(phrase, 0) < size)
    ]
    spans = [(a, n, case) for a, n, case in spans if not any(b <= a and a + n <= b + m and m > n for b, m, _ in spans)]
    if not spans:
        return []
    covered = {index for start, size, _ in spans for index in range(start, start + size)}
    answers = [case for _, _, case in sorted(spans, key=lambda span: span[0])]
    negations, first = _positions("negations", words, covered), min(covered)
    if vocabulary:
        _refuse_strange_words(words, covered | set(negations), vocabulary)
    two_way, leads_with_negation = isinstance(cases[0].value, bool), _listed("negations").length_at(words, first) > 0
    if not negations:
        # In "không đạt điều kiện an toàn" the negation runs on over the words after it.
        return answers[:1] if two_way and leads_with_negation and answers[0].value is False else answers
    between = range(negations[0] + 1, first)
    plainly_before = len(negations) == 1 and 0 < first - negations[0] <= _LOOK_BACK and not leads_with_negation
    linked = all(_listed("links").length_at(words, index) for index in between)
    # Only "holds" has "fails" for its opposite: of two classes, "not one" need not name the other.
    if not (two_way and plainly_before and linked) or len({case.value for case in answers}) > 1:
        raise NotationError(say("marking.negated_conclusion"))
    return [next(case for case in cases if case.value != answers[0].value)]


def _refuse_strange_words(words: Words, taken: set[int], vocabulary: Vocabulary) -> None:
    strange = _positions("reservations", words, taken)
    index = 0
    while index < len(words):
        known = (_listed("everyday"), _listed("links"), vocabulary)
        size = 1 if index in taken else max(each.length_at(words, index) for each in known)
        strange += [] if size else [index]
        index += size or 1
    if strange:
        raise NotationError(say("marking.strange_word", word=words[min(strange)].written))
