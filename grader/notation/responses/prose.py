"""What each word around a value does to it: nothing, a sense, a currency, a rate, or a hedge that takes it back."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal

from grader.notation.responses.senses import Sense, every_sense, is_said_as
from grader.notation.typography.tex import GREEK
from grader.vocabulary.folding import fold_accents
from grader.vocabulary.lists import entries, listed, word_lists
from grader.vocabulary.phrases import Phrases, Words, spelled, words_of

WordRole = Literal["sense", "hedge", "rate", "currency", "harmless", "linking", "unknown"]
WordPlace = Literal["label", "before", "after"]
"""Where words stand: in what names the value, straight before it with no sign between, or after it."""

_ROLES: tuple[WordRole, ...] = ("sense", "hedge", "rate", "currency", "linking", "harmless")
"""Of the meanings of one phrase, the first here counts."""
_CLAUSE_END = re.compile(r"[;,.:!=()\[\]⇒\n]")
_VOWEL = re.compile(r"[aeiouyAEIOU]")
_ESCAPED_DOLLAR = "\\$"


@dataclass(frozen=True, slots=True)
class _ListedPhrase:
    words: Words
    role: WordRole
    sense: Sense | None = None


@dataclass(frozen=True, slots=True)
class Phrase:
    """A word, or a listed phrase, with its role where it stands."""

    words: Words
    role: WordRole
    senses: tuple[Sense, ...] = ()
    """What it can mean, if it is a sense."""

    @property
    def text(self) -> str:
        return spelled(self.words)


Clause = tuple[Phrase, ...]


@cache
def _currencies() -> dict[str, str]:
    tables = (lists.get("currencies", {}) for lists in word_lists("responses").values())
    return {way: code for table in tables for code, ways in table.items() for way in entries(ways)}


@lru_cache(maxsize=32)
def _lexicon(own_senses: tuple[str, ...]) -> Phrases[_ListedPhrase]:
    lists: dict[WordRole, Sequence[str]] = {
        "hedge": listed("responses.hedges"),
        "rate": listed("responses.rates"),
        "currency": list(_currencies()),
        "linking": listed("responses.linking"),
        "harmless": listed("responses.harmless"),
    }
    found = [_ListedPhrase(words_of(way), role) for role, ways in lists.items() for way in ways]
    senses = [*((text, Sense(text)) for text in own_senses), *every_sense()]
    found += [_ListedPhrase(words_of(way), "sense", sense) for way, sense in senses]
    return Phrases((entry.words, entry) for entry in found)


def clauses(text: str, place: WordPlace, own_senses: tuple[str, ...] = ()) -> Iterator[Clause]:
    """Every word of a cleaned text with its role, clause by clause. `own_senses` are those of a rubric."""
    return filter(None, (_clause(piece.strip(), place, own_senses) for piece in _CLAUSE_END.split(text)))


@lru_cache(maxsize=4096)
def _clause(text: str, place: WordPlace, own_senses: tuple[str, ...]) -> Clause:
    found = list(_lexicon(own_senses).scan(words_of(text))) if text else []
    return tuple(_phrase(words, meanings, place, _is_alone(found, at)) for at, (words, meanings) in enumerate(found))


def _is_alone(clause: Sequence[tuple[Words, list[_ListedPhrase]]], position: int) -> bool:
    """Whether only words that change nothing share a phrase's clause, as in ``to the right``."""
    others = (meanings for at, (_, meanings) in enumerate(clause) if at != position)
    return all(any(entry.role not in ("hedge", "rate") for entry in meanings) for meanings in others)


def _phrase(words: Words, meanings: list[_ListedPhrase], place: WordPlace, alone: bool) -> Phrase:
    is_arrow = not words[0].written[0].isalnum()
    marks_count = is_arrow or (alone and (place == "after" or (place == "before" and len(words[0].written) > 1)))
    meanings = [
        entry
        for entry in meanings
        if not entry.sense or (is_said_as(entry.words, words) and (marks_count or not entry.sense.is_mark))
    ]
    # "nen" is listed as a way to type "nên", but alone after a value it is likelier "nén".
    exact = [entry for entry in meanings if _accents(entry.words) == _accents(words)]
    stated = [entry for entry in meanings if entry.sense and not entry.sense.is_mark and place == "after"]
    meanings = stated or exact or meanings
    if place == "before":
        # "above 585" is a bound, and "2 m above" a direction.
        meanings = [entry for entry in meanings if entry.role == "hedge"] or meanings
    role: WordRole = next((role for role in _ROLES if any(entry.role == role for entry in meanings)), "unknown")
    return Phrase(words, role, tuple(entry.sense for entry in meanings if entry.sense) if role == "sense" else ())


def _accents(words: Words) -> list[frozenset[str]]:
    return [word.accents for word in words]


@cache
def _linking() -> frozenset[str]:
    return frozenset(listed("responses.linking"))


def is_plain_word(word: str) -> bool:
    """One of the small words that join a sentence, and no symbol or unit."""
    plain = _linking()
    return word in plain or ((len(word) > 2 or word == "So") and word.istitle() and word.lower() in plain)


def is_harmless(text: str) -> bool:
    """Whether every word of a text is known to change nothing."""
    return all(phrase.role in ("linking", "harmless") for clause in clauses(text, "after") for phrase in clause)


def senses_in(text: str) -> list[str]:
    """The words after a value that give it a sense."""
    return [phrase.text for clause in clauses(text, "after") for phrase in clause if phrase.senses]


def looks_like_word(word: str) -> bool:
    """As against a product of symbols, such as ``qLx`` or ``gamma``."""
    is_spelled = len(word) > 2 and (word.islower() or word.istitle()) and word not in GREEK
    return is_spelled and _VOWEL.search(fold_accents(word)) is not None


def currency_in(text: str) -> str:
    """The code of the first currency that a text, as it was typed, names. Dollar signs in pairs enclose LaTeX."""
    if _ESCAPED_DOLLAR not in text and text.count("$") % 2 == 0:
        text = text.replace("$", " ")
    found = _currency_pattern().search(text.lower())
    return _currencies()[found[0]] if found else ""


@cache
def _currency_pattern() -> re.Pattern[str]:
    # Each starts with a plain letter, which lets a search skip all others.
    ways = (rf"{way[0]}(?<![^\W\d].){way[1:]}\b" if way[0].isalpha() else re.escape(way) for way in _currencies())
    return re.compile("|".join(ways))


def hedge_beside(words: str, *, before: bool, rates: bool = True) -> str | None:
    """The word, right beside a value, that keeps it from being a plain claim. With `rates`, "per" is one."""
    if "?" in words:
        return "?"
    if not before and words.strip(" .").lower() in listed("responses.counted"):
        return None
    phrases = [phrase for clause in clauses(words, "before" if before else "after") for phrase in clause]
    hedges = (phrase.text.lower() for phrase in phrases if phrase.role == "hedge" or (rates and phrase.role == "rate"))
    last = _any_of("hedges_before", r"\s*$").search(words.lower()) if before else None
    return next(hedges, last[0].strip() if last else None)


def hedge_in_working(working: str) -> str | None:
    """Earlier in a chain, words describe the working ("lớp đất dưới"), so fewer of them raise a doubt."""
    working = working.lower()
    patterns = (_any_of("alternatives"), _any_of("denials"), _any_of("limits", r"[\s:=]*$"))
    return next((found[0].strip(" :=") for pattern in patterns if (found := pattern.search(working))), None)


@cache
def _any_of(name: str, then: str = "") -> re.Pattern[str]:
    ways = dict.fromkeys(way for entry in listed(f"responses.{name}") for way in (entry, fold_accents(entry)))
    either = "|".join(r"\s+".join(map(re.escape, way.split())) for way in ways)
    return re.compile(rf"\b(?:{either})\b{then}")
