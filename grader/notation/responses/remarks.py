"""Accounts for every word around a value: it is a label, a sense, a substance, a harmless word, or left over."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from grader.notation.responses.prose import Clause, Phrase, WordPlace, clauses, looks_like_word
from grader.notation.responses.senses import Sense, senses_named
from grader.notation.typography.source import Source
from grader.vocabulary.lists import listed
from grader.vocabulary.phrases import ARROWS, spelled

# Cleaning makes "therefore" of every arrow to the right. One that leads to nothing is a direction.
_ARROW = re.compile(rf"[(\[]\s*([{ARROWS}⇒])\s*[)\]]|([{ARROWS}]|⇒(?=[\s.]*$))\ufe0f?")
_TO_THE_RIGHT = re.compile(r"[→⟶➔]|-+>|\\(?:(?:long)?rightarrow|to)")
_SENTENCE_END = re.compile(r"[.!](?:\s|$)")
_LONGEST_REMARK = 2
_SYMBOL = re.compile(r"(?![A-Z]{4,}$)[A-Za-zΑ-ω\d]+")
_LAST_LETTER = re.compile(r"[(⇒]\s*[A-Z]\s*\)?[\s.]*$")
_PLURAL = re.compile(r"[a-z]{2,}(?<!ward)(?<![su])s")


@dataclass(frozen=True, slots=True)
class Surroundings:
    """All of a response but its value, its unit and its arithmetic, as cleaned text."""

    label: str = ""
    """What names the value: the left of its first sign, or what comes before "is"."""
    left_side: str = ""
    """The part of the label that the value is set equal to."""
    before: str = ""
    after: str = ""
    check: str = ""
    """A comparison or a condition that follows, whose words speak of that and not of the value."""
    substances: frozenset[str] = frozenset()
    currency: str = ""


NOTHING_AROUND = Surroundings()


@dataclass(frozen=True, slots=True)
class StatedSense:
    """A word, letter or arrow of a response that gives a sense, with all that it can mean."""

    written: str
    meanings: tuple[Sense, ...]
    in_label: bool = False


@dataclass(frozen=True, slots=True)
class UnknownWords:
    """A clause beside the value that is not known to be harmless."""

    text: str
    unknown: tuple[Phrase, ...]
    is_rate: bool = False
    """As "per pile", with which any number could be the answer."""
    in_label: bool = False
    """It describes the quantity, which it can only turn round: "Uplift", "Heat lost"."""


@dataclass(frozen=True, slots=True)
class Remarks:
    """What the words around a value come to, once the harmless ones are set aside."""

    senses: tuple[StatedSense, ...]
    """Those beside the value; if there are none, those in its label."""
    leftovers: tuple[UnknownWords, ...]


def take_arrows(source: Source) -> tuple[Source, dict[int, str]]:
    """The source with spaces in place of the arrows that give a direction, and those arrows by position."""
    arrows: dict[int, str] = {}

    def taken(found: re.Match[str]) -> str:
        position, arrow = found.start(found.lastindex or 0), found[found.lastindex or 0]
        if arrow == "⇒" and not _TO_THE_RIGHT.match(source.original, position):
            return found[0]
        arrows[position] = "→" if arrow == "⇒" else arrow
        return " " * len(found[0])

    text = source.text if source.text.isascii() else _ARROW.sub(taken, source.text)
    return (replace(source, text=text) if arrows else source), arrows


def read_remarks(
    around: Surroundings, own_senses: tuple[str, ...] = (), *, counts: bool = False, with_label: bool = False
) -> Remarks:
    """`own_senses` are a rubric's. With `counts`, the value is a plain whole number, and may say what it counts.

    With `with_label`, the unknown words of the label are left over too.
    """
    beside: list[tuple[WordPlace, Clause]] = []
    places: tuple[tuple[WordPlace, str], ...] = (("before", around.before), ("after", around.after))
    for place, text in places:
        beside += [(place, clause) for clause in clauses(text, place, own_senses)]
    senses = list(_senses(phrase for _, clause in beside for phrase in clause))
    # A letter in a comparison is a symbol or a unit, unless it is set apart at the end.
    ends_in_letter = _LAST_LETTER.search(around.check) is not None
    checks = list(clauses(around.check, "after", own_senses))
    for clause in checks:
        senses += _senses(each for each in clause if len(each.text) > 1 or (ends_in_letter and clause is checks[-1]))
    leftovers = [_leftover(clause, place, counts=counts) for place, clause in beside]
    if not senses:
        label = list(clauses(around.label, "label", own_senses))
        senses = [replace(sense, in_label=True) for sense in _senses(each for clause in label for each in clause)]
        leftovers += [_leftover(clause, "label", counts=False) for clause in label if with_label and not senses]
    return Remarks(tuple(senses), tuple(filter(None, leftovers)))


def _senses(phrases: Iterator[Phrase]) -> Iterator[StatedSense]:
    return (StatedSense(phrase.text, phrase.senses) for phrase in phrases if phrase.senses)


def _leftover(clause: Sequence[Phrase], place: WordPlace, *, counts: bool) -> UnknownWords | None:
    unknown = [phrase for phrase in clause if phrase.role in ("unknown", "rate", "hedge")]
    if place == "after" and not any(phrase.senses for phrase in clause):
        # Work done on the gas is not work done by it.
        unknown += [phrase for phrase in clause[:-1] if phrase.text.lower() in listed("responses.towards")]
    if place != "after":
        # In "Q 585 kN" the Q is a name.
        unknown = [phrase for phrase in unknown if phrase.role != "unknown" or not _is_symbol(phrase.text)]
    elif len(clause) == 1 and (
        clause[0].text in listed("responses.counted") or (counts and _PLURAL.fullmatch(clause[0].text))
    ):
        return None
    if not unknown:
        return None
    said = [at for at, phrase in enumerate(clause) if phrase in unknown or phrase.role == "harmless"]
    text = spelled(word for phrase in clause[said[0] : said[-1] + 1] for word in phrase.words)
    return UnknownWords(text, tuple(unknown), any(phrase.role == "rate" for phrase in unknown), place == "label")


def _is_symbol(word: str) -> bool:
    is_word = looks_like_word(word) or (len(word) > 1 and word.istitle() and bool(senses_named(word)))
    return _SYMBOL.fullmatch(word) is not None and not is_word


def remark_in(tail: str, *, ends_paragraph: bool) -> str:
    """Of the running text after a value, what is said of that value: a few words of its own, or else a sense.

    Unless it ends a paragraph, the text's last clause belongs to the next statement.
    """
    if ends_paragraph and tail.strip(" .") == "⇒":
        return "→"
    sentence, *later = _SENTENCE_END.split(tail, maxsplit=1)
    found = list(clauses(sentence, "after"))
    is_attached = sentence.lstrip()[:1] not in ",;:⇒"
    if not (ends_paragraph or later or sentence.endswith((")", ",", ";"))):
        found = [found[0][: int(is_attached)]] if len(found) == 1 else found[:-1]
    elif found and is_attached and sum(len(phrase.words) for phrase in found[0]) <= _LONGEST_REMARK:
        own = _leftover(found[0], "after", counts=False)
        if own and all(looks_like_word(phrase.text) or phrase.role == "rate" for phrase in own.unknown):
            return own.text
    return ", ".join(phrase.text for clause in found for phrase in clause if phrase.senses)


def senses_before(lead: str) -> str:
    """Of the running text before a value's name, the words of its own sentence that may give a sense."""
    phrases = (phrase for clause in clauses(_SENTENCE_END.split(lead)[-1], "before") for phrase in clause)
    return ", ".join(phrase.text for phrase in phrases if phrase.senses)
