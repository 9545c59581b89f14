"""What the words around a value mean for its mark: the sense that they state, and those that are left over.

A right value earns nothing by itself while a leftover could reverse it, and a wrong one loses nothing while a leftover
could mend it. Each such doubt is one question for the class.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import takewhile

from grader.marking.judgement import NONE, Judgement
from grader.marking.questions import ClassQuestion, Inquiry
from grader.marking.results import Status
from grader.notation.grammar.cursor import Context
from grader.notation.names import canonical
from grader.notation.responses.labels import altered_name
from grader.notation.responses.remarks import StatedSense, Surroundings, UnknownWords, read_remarks
from grader.notation.responses.response import Readings
from grader.notation.responses.senses import SignConvention, sense_word
from grader.notation.responses.substances import is_amount, substances_in
from grader.vocabulary.lists import listed
from grader.vocabulary.phrases import Phrases, Words, words_of
from grader.wording import Language, Message, say

_SCALES = [10.0**power for size in (2, 3, 4, 5, 6, 7, 9) for power in (size, -size)]


@dataclass(frozen=True, slots=True)
class Subject:
    """What a response is about: the step, in the rubric's own words."""

    address: str = ""
    """Empty for a reference that stands alone, about which no one can be asked."""
    descriptions: tuple[str, ...] = ()
    """What the step is called, and the conclusions that it can lead to."""
    language: Language = "en"
    inquiry: Inquiry = field(default_factory=Inquiry)
    symbols: tuple[str, ...] = ()
    """Its name and its symbols, as the rubric wrote them."""

    def uses(self, words: Words) -> bool:
        return all(meanings for _, meanings in _own_words(self.descriptions).scan(words))

    def explains(self, leftover: UnknownWords) -> bool:
        return bool(leftover.unknown) and all(self.uses(phrase.words) for phrase in leftover.unknown)


@lru_cache(maxsize=256)
def _own_words(descriptions: tuple[str, ...]) -> Phrases[None]:
    """The words that a step is called by change nothing in its answer, unless it speaks of signs with them.

    From its first number on, a text speaks of its data: "Monthly rate, given 12% per year".
    """
    sign_talk = Phrases((words_of(phrase), None) for phrase in listed("responses.sign_talk"))
    texts = (words for words in map(words_of, descriptions) if not any(found for _, found in sign_talk.scan(words)))
    plain = (takewhile(lambda word: not word.plain.isdigit(), words) for words in texts)
    return Phrases(((word,), None) for words in plain for word in words)


@dataclass(frozen=True, slots=True)
class RemarkJudge:
    """Judges a numeric response together with its words."""

    judge_value: Callable[[Readings], Judgement]
    earns: Callable[[float], bool]
    """Whether the value would earn something, multiplied by this factor."""
    context: Context
    subject: Subject
    ignore_sign: bool

    def judge(self, readings: Readings) -> Judgement:
        reading, expected = readings.likeliest, self.context.expected
        is_plain = reading.unit is None and not (expected and expected.factors) and not self.context.currency
        counts = is_plain and reading.number.real % 1 == 0
        # A minus sign settles the sense, whatever the label says.
        with_label = reading.number.real > 0 and not self.ignore_sign
        remarks = read_remarks(readings.around, self.context.signs.own_senses, counts=counts, with_label=with_label)
        leftovers = [*remarks.leftovers, *self._other_things(readings.around)]
        if not remarks.senses or self.ignore_sign or reading.number == 0:
            judgement = self.judge_value(readings)
        elif isinstance(reading.number, complex):
            judgement = self.judge_value(readings)
            leftovers += [UnknownWords(sense.written, ()) for sense in remarks.senses if not sense.in_label]
        else:
            judgement = self._with_senses(readings, remarks.senses)
        lacks_unit = reading.unit is None and bool(expected and expected.factors)
        for leftover in leftovers:
            judgement = self._with_leftover(judgement, leftover, lacks_unit=lacks_unit)
        return judgement

    def _other_things(self, around: Surroundings) -> Iterator[UnknownWords]:
        """What makes the value that of another thing than the step: a currency, a substance, or ``h/2`` for h."""
        if around.currency and self.context.currency not in ("", around.currency):
            yield UnknownWords(around.currency, (), is_rate=True)
        description, unit = " ; ".join(self.subject.descriptions), self.context.expected
        if unit and (around.substances or is_amount(unit)) and (named := substances_in(description)):
            # The first that a step names is the one that it asks for.
            others = {*around.substances, *substances_in(around.label)} - {named[0]}
            lone_elements = {word.written for word in words_of(description)} - set(named)
            yield from (UnknownWords(other, ()) for other in sorted(others - lone_elements))
        if name := altered_name(around.left_side):
            is_negated = around.left_side[0] == "-" and canonical(around.left_side[1:]) == name
            if is_negated or name in map(canonical, self.subject.symbols):
                yield UnknownWords(around.left_side, (), is_rate=True)

    def _with_senses(self, readings: Readings, senses: tuple[StatedSense, ...]) -> Judgement:
        stated, declared = senses[0], {self.context.signs.sign_of(sense.meanings) for sense in senses}
        names = set.intersection(*({meaning.name for meaning in sense.meanings} for sense in senses))
        positive, negative = (self.judge_value(readings.with_sign(sign)) for sign in (1, -1))
        as_written = positive if readings.likeliest.number.real > 0 else negative
        if not _may_earn(positive) and not _may_earn(negative):
            return _with_either_sign(as_written, positive, negative)
        fitting = positive if _may_earn(positive) else negative
        if not names and (len(declared) > 1 or declared == {None}):
            return _held(fitting, say("marking.several_senses", words=", ".join(sense.written for sense in senses)))
        if (sign := declared.pop()) is None:
            # "Compressive force = 585 kN" only repeats what the step is called.
            if stated.in_label and _may_earn(as_written) and self.subject.uses(words_of(stated.written)):
                return as_written
            if (sign := self._ask_sign(stated)) is None:
                return _held(fitting, say("marking.sense_unknown", word=stated.written))
        if as_written is negative and sign > 0 and not stated.in_label:
            return _held(fitting, say("marking.sense_against_sign", word=stated.written))
        meant = negative if as_written is negative or sign < 0 else positive
        if _may_earn(meant):
            return meant
        if as_written is negative and sign < 0:
            # A negative compression is, to the letter, a tension.
            return _held(fitting, say("marking.sense_against_sign", word=stated.written))
        return replace(_with_either_sign(meant, positive, negative), reason=say("marking.wrong_sense"))

    def _ask_sign(self, stated: StatedSense) -> int | None:
        subject = self.subject
        sense = min(stated.meanings, key=lambda meaning: meaning.language != subject.language)
        text = say("marking.ask_sense", sense=sense_word(sense.usual_positive, subject.language), step=subject.address)
        question = ClassQuestion(f"sense {subject.address} {sense.usual_positive}", text, subject.address)
        answer = subject.inquiry.ask(question)
        return None if answer is None else 1 if answer == (sense.name == sense.usual_positive) else -1

    def _with_leftover(self, judgement: Judgement, leftover: UnknownWords, *, lacks_unit: bool) -> Judgement:
        is_own = self.subject.explains(leftover)
        if leftover.in_label:
            has_signs = self.context.signs != SignConvention()
            matters = not is_own and (has_signs if _may_earn(judgement) else self.earns(-1))
        elif _may_earn(judgement):
            matters = not is_own
        else:
            # The words may be a sense, a multiple or a unit that we do not know.
            rescales = not is_own and (leftover.is_rate or lacks_unit or any(map(self.earns, _SCALES)))
            matters = rescales or self.earns(-1)
        return _after_asking(judgement, leftover, self.subject.inquiry) if matters else judgement


def with_words(judgement: Judgement, around: Surroundings, subject: Subject) -> Judgement:
    """The judgement of an answer that has neither sign nor scale, once its unknown words are counted."""
    for leftover in read_remarks(around).leftovers if judgement.credit else ():
        if not subject.explains(leftover):
            judgement = _after_asking(judgement, leftover, subject.inquiry)
    return judgement


def _after_asking(judgement: Judgement, leftover: UnknownWords, inquiry: Inquiry) -> Judgement:
    key = leftover.text.casefold()
    changes = inquiry.ask(ClassQuestion(f"words {key}", say("marking.ask_words", words=leftover.text)))
    if changes is False or judgement.status is Status.REVIEW:
        return judgement
    if changes and judgement.credit:
        reason = say("marking.words_change", words=leftover.text)
        return replace(judgement, status=Status.WRONG, reason=reason, credit=NONE)
    return _held(judgement, say("marking.words_unknown", words=leftover.text), unsure=not judgement.sound)


def _may_earn(judgement: Judgement) -> bool:
    return bool(judgement.credit) or judgement.sound or judgement.status is Status.REVIEW


def _with_either_sign(wrong: Judgement, positive: Judgement, negative: Judgement) -> Judgement:
    """Someone who states a sense may go on with the size alone, or with its sign."""
    return replace(wrong, carried=tuple(dict.fromkeys((*wrong.carried, *positive.carried, *negative.carried))))


def _held(judgement: Judgement, reason: Message, *, unsure: bool = True) -> Judgement:
    return replace(judgement, status=Status.REVIEW, reason=reason, credit=NONE, unsure=unsure)
