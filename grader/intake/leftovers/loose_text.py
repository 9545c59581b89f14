"""A cell, a comment or a line that is no step's -> leftovers, by what it may be to the answers near it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Literal

from grader.intake.leftovers.attachments import split_attachments, unread_file
from grader.intake.leftovers.known_words import is_harmless, starts_with
from grader.intake.targets import HeadingTargets
from grader.marking.leftovers import column_question
from grader.marking.rule import UNCLEAR, judged
from grader.marking.submission import Leftover, Response
from grader.notation.numbers.patterns import DIGIT_RUN, POWER_OF_TEN, SIGN
from grader.notation.responses.senses import Sense, every_sense, senses_named
from grader.vocabulary.folding import squashed, tidy
from grader.vocabulary.heading_words import is_word_for, phrases_for, speaks_of
from grader.vocabulary.phrases import stands_at, words_of
from grader.wording import Message, say

LooseKind = Literal["sign", "scale", "sense", "unit", "hedge", "value", "words"]
QUALIFIERS: frozenset[LooseKind] = frozenset({"sign", "scale", "sense", "unit", "hedge"})
"""The kinds that say nothing alone, but change the number that they stand beside."""

_LONGEST = 2000
_SIGNS = {"+": "", "-": "-", "−": "-", "–": "-"}
_SCALE = re.compile(POWER_OF_TEN, re.IGNORECASE)
_BARE_NUMBER = re.compile(f"{SIGN}?{DIGIT_RUN}")
_FIRST_NUMBER = re.compile(r"(?<![\w.,^])[-+−]?\d")
_PIECES = re.compile(r"[\s(),;]+")
_RESEMBLES = 3
"""Two numbers may be tries at one answer if neither is more than this many times the other."""


@dataclass(frozen=True, slots=True)
class LooseText:
    """Something that a student may have written, which is no step's response."""

    text: str
    place: str
    name: str = ""
    """The heading that it has on every paper, where it means one thing for the whole class."""
    exact: bool = False
    doubt: Message | None = None
    sample: str = ""
    """A few of the cells that stand under `name`."""

    def as_leftover(self, steps: tuple[str, ...] = ()) -> Leftover:
        """As a possible answer to `steps`."""
        text = tidy(self.text[:80])
        why = say("leftovers.loose", place=self.place, text=text)
        why = say("intake.doubt_column", heading=self.name, text=text) if self.name else why
        return Leftover(why, self.place, self.text, self.exact, steps, self.name, doubt=self.doubt, sample=self.sample)

    def as_unlikely(self, steps: tuple[str, ...] = ()) -> Leftover:
        """As what counts only where it would earn points."""
        return replace(self.as_leftover(steps), standing="unlikely")

    def in_place_of(self, address: str) -> Leftover:
        """As a correction of the response at `address`."""
        return self._rival(address, "corrects", self.text)

    def added_to(self, address: str, response: Response) -> Leftover:
        """As the rest of the response at `address`."""
        return replace(self._rival(address, "completes", _joined(response.text, self.text)), exact=response.exact)

    def _rival(self, address: str, relation: str, text: str) -> Leftover:
        why = say(f"leftovers.{relation}", place=self.place, text=tidy(self.text[:80]))
        question = column_question(relation, address, self.name, self.sample) if self.name else None
        return replace(self.as_leftover((address,)), why=why, text=text, question=question, standing="rival")


def _joined(response: str, addition: str) -> str:
    bare = _unbracketed(addition)
    if bare in _SIGNS and _BARE_NUMBER.match(response):
        return _SIGNS[bare] + response.lstrip("+-−")
    if _SCALE.match(bare) and (number := _BARE_NUMBER.match(response)):
        scale = bare if bare[0] in "eE" else f" × {bare.lstrip('xX×*· ')}"
        return f"{number[0]}{scale}{response[number.end() :]}"
    return f"{response} {addition}"


def _unbracketed(text: str) -> str:
    return text[1:-1].strip() if text[:1] in "([" and text[-1:] in ")]" else text


@lru_cache(maxsize=4096)
def senses_in(text: str) -> tuple[Sense, ...]:
    """What the whole text can mean as a sense, or else the senses that it states among other words."""
    words = words_of(text)
    ways = ((words_of(way), sense) for way, sense in every_sense() if not sense.is_mark)
    return senses_named(text) or tuple(
        s for way, s in ways if any(stands_at(way, words, at) for at in range(len(words)))
    )


def _is_hedge(text: str) -> bool:
    """``not``, ``half``, ``per pile``. A plain "no" more often answers a question of the form's own."""
    return (
        len(words_of(text)) <= 3 and not is_harmless(text) and starts_with(text, "responses.hedges", "responses.rates")
    )


class LooseReader:
    """Says what loose text is, and which of a rubric's steps it may bear on."""

    def __init__(self, targets: HeadingTargets) -> None:
        self.targets = targets
        self.values = targets.values
        self.kind_of = cache(self._kind_of)

    def _kind_of(self, text: str) -> LooseKind:
        text = _unbracketed(text[:_LONGEST])
        if text in _SIGNS:
            return "sign"
        if _SCALE.match(text) or text.casefold().partition(" ")[0] in phrases_for("multiplier"):
            return "scale"
        if (_FIRST_NUMBER.search(text) and not text.startswith("1/")) or self.values.figures(text):
            return "value"
        if senses_in(text):
            return "sense"
        if self.targets.unit(text):
            return "unit"
        return "hedge" if _is_hedge(text) else "words"

    def takes_numbers(self, address: str) -> bool:
        """Whether the step is answered by numbers alone."""
        rubric = self.targets.rubric
        items = rubric.steps[address].items if address in rubric.steps else filter(None, [rubric.items.get(address)])
        return all(item.rule.answer_form in ("number", "choice") for item in items)

    def fits_unit(self, text: str, address: str) -> bool:
        """Whether the text is a unit in which the step can be given."""
        expected = self.targets.unit_of(address)
        stated = self.targets.unit(_unbracketed(text), expected)
        return stated is not None and expected is not None and stated.dimension == expected.dimension

    def steps_named_in(self, text: str) -> tuple[str, ...]:
        """The steps that a label such as ``p_max again``, ``new p_max`` or ``p_max_2`` speaks of."""
        found: list[str] = []
        for piece in filter(None, _PIECES.split(text[:_LONGEST].strip(" .:"))):
            stems = (piece.rstrip(".:"), re.sub(r"[._-](?:\d|[^\W\d_]{3,})$", "", piece))
            for stem in stems:
                spelled = self.targets.is_address(stem) or self.targets.is_name(stem) or "_" in stem
                if spelled and (addresses := self.targets.find(stem).addresses):
                    found += addresses
                    break
        described = (step.address for step in self.targets.rubric.marked_steps if len(squashed(step.text)) > 4)
        found += (at for at in described if squashed(self.targets.rubric.steps[at].text) in squashed(text[:200]))
        return tuple(dict.fromkeys(found))

    def has_same_digits(self, text: str, response: Response) -> bool:
        """As a number has after a change of sign or of unit."""
        one, other = (
            re.sub(r"\D", "", "".join(_BARE_NUMBER.findall(each)[-1:])).strip("0") for each in (text, response.text)
        )
        return one == other and len(one) > 1

    def repeats(self, text: str, address: str, responses: Mapping[str, Response]) -> bool:
        """Whether it is the value that the student gave for the step."""
        return address in responses and self.values.agree(text, responses[address].text, self.targets.unit_of(address))

    def resembles(self, text: str, address: str, response: Response) -> bool:
        """Whether it may be another try at the same answer."""
        item = self.targets.rubric.items.get(address)
        if item and item.rule.answer_form == "words":
            return judged(item).answer_in(text) not in (None, UNCLEAR)
        unit = self.targets.unit_of(address)
        if (fits := self.values.fits(text, unit)) is not None:
            return fits
        sizes = [abs(each.number) for typed in (text, response.text) for each in self.values.figures(typed, unit)[:1]]
        return len(sizes) == 2 and (max(sizes) <= _RESEMBLES * min(sizes) or self.has_same_digits(text, response))

    def qualifying(
        self, loose: LooseText, addresses: Iterable[str], responses: Mapping[str, Response]
    ) -> Iterator[Leftover]:
        """The text as the rest of each of these responses that is a number, and does not say the same already."""
        bare = _unbracketed(loose.text).casefold()
        for address in filter(self.takes_numbers, addresses):
            response = responses.get(address)
            if response and response.text and not f" {response.text.casefold()}".endswith(f" {bare}"):
                yield loose.added_to(address, response)

    def noted_on(self, note: LooseText, address: str, responses: Mapping[str, Response]) -> Iterator[Leftover]:
        """As `qualifying`, for what is said of a step away from its answer. A student's own unit outweighs that."""
        is_unit = self.fits_unit(note.text, address) and self.kind_of(note.text) != "scale"
        if not (is_unit and address in responses and self.values.has_unit(responses[address].text)):
            yield from self.qualifying(note, [address], responses)

    def in_passing(
        self, loose: LooseText, beside: Iterable[str], responses: Mapping[str, Response]
    ) -> Iterator[Leftover]:
        """All that free text may be. `beside` are the responses that it stands next to, the nearest first."""
        text, files = split_attachments(loose.text)
        yield from (unread_file(name, loose.place) for name in files)
        if not text:
            return
        if named := list(self.labelled(replace(loose, text=text), responses)):
            yield from named
            return
        label, value = label_and_value(text)
        if not value:
            return
        stated, beside = replace(loose, text=value), [address for address in beside if address in responses]
        yield stated.as_unlikely()
        if self.kind_of(value) in QUALIFIERS:
            yield from self.qualifying(stated, self.reach(value, beside), responses)
        elif speaks_of(label, "correction"):
            alike = [address for address in beside if self.resembles(value, address, responses[address])]
            yield from map(stated.in_place_of, alike or beside[:1])
        elif not label or speaks_of(label, "remark"):
            yield from (stated.in_place_of(at) for at in beside[:1] if self.resembles(value, at, responses[at]))

    def reach(self, qualifier: str, beside: Sequence[str]) -> Sequence[str]:
        """Of the steps beside a qualifier, nearest first, those that it may be meant for."""
        numbers, kind = list(filter(self.takes_numbers, beside)), self.kind_of(qualifier)
        if kind == "unit":
            return [address for address in numbers if self.fits_unit(qualifier, address)] or beside[:1]
        if kind == "sense":
            return self.steps_with_sense(qualifier, numbers)
        return beside[:1] if kind == "hedge" else numbers

    def steps_with_sense(self, text: str, addresses: Sequence[str]) -> list[str]:
        """Those that are measured like a step whose sign has a sense that the text states. Failing that, all."""
        senses, items = senses_in(_unbracketed(text)), self.targets.rubric.items.values()
        signed = {item.unit.dimension for item in items if item.policy.signs.sign_of(senses)}
        return [
            at for at in addresses if not signed or not (unit := self.targets.unit_of(at)) or unit.dimension in signed
        ]

    def _spoken_of(self, statement: str, label: str) -> tuple[str, ...]:
        if "=" in statement and not speaks_of(label, "correction"):
            # "allowable sigma = 235" and "sigma_2 = 80" are other quantities.
            target = self.targets.find(label.rpartition(": ")[2].rpartition(", ")[2])
            return () if target.given else target.addresses
        # In a sentence, a lone letter is a word or a unit.
        return self.steps_named_in(label or re.sub(r"(?<!\S)\w(?!\S)", "", statement))

    def labelled(self, loose: LooseText, responses: Mapping[str, Response]) -> Iterator[Leftover]:
        """Each statement in the text that names a step, as a rival to that step's response."""
        for statement in re.split(r"[;\n]|, (?=\S+ ?=)", loose.text[:_LONGEST]):
            label, value = label_and_value(statement)
            if is_word_for(label, "remark") or is_word_for(label, "correction"):
                statement = value
                label, value = label_and_value(statement)
            for address in self._spoken_of(statement, label):
                response, stated = responses.get(address), replace(loose, text=value, name="", exact=False)
                if self.kind_of(value) in QUALIFIERS and response:
                    yield stated.added_to(address, response)
                elif value and not self.repeats(value, address, responses):
                    yield stated.in_place_of(address)


def label_and_value(text: str) -> tuple[str, str]:
    """Cut at the first ``=`` or colon, or else before the first number. The label is empty where there is neither."""
    if found := re.search(r"[=≈]|:(?!\d\d\b)(?![^=≈]*[=≈])", text):
        return text[: found.start()].strip(), text[found.end() :].strip()
    number = None if _SCALE.match(_unbracketed(text)) else _FIRST_NUMBER.search(text)
    if number and any(map(str.isalpha, text[: number.start()])):
        return text[: number.start()].strip(), text[number.start() :].strip()
    return "", text.strip()
