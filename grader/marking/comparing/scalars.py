"""Compares one number with a reference that stands alone, with no step to say what it measures."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.marking.acceptance import Acceptance, Scalar
from grader.marking.judgement import Judgement, right
from grader.marking.numbers import judge_number, likely_cause
from grader.marking.remarks import Subject
from grader.marking.results import Status
from grader.notation.errors import NotationError
from grader.notation.grammar.calls import has_calculus
from grader.notation.grammar.cursor import Context
from grader.notation.names import LETTER
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.responses.chain import links
from grader.notation.responses.prose import currency_in, hedge_beside
from grader.notation.responses.quantity import Reading, read_quantity
from grader.notation.responses.remarks import StatedSense, Surroundings, read_remarks, take_arrows
from grader.notation.responses.senses import Sense, SignConvention, sense_word
from grader.notation.responses.substances import take_substances
from grader.notation.typography.source import clean
from grader.notation.units.model import NO_UNIT, Unit
from grader.notation.units.spelling import USUAL_UNITS, other_systems
from grader.notation.units.words import resembles_unit
from grader.rubric.policy import Policy
from grader.vocabulary.phrases import ARROWS
from grader.wording import say

_COUNTED = re.compile(r"\s+(?:(?:square|cubic)\s+units|[a-z]{3,20}s)\s*$")
"""What a reference counts, which is no unit: 12 piles, 5 square units."""
_LAST_WORDS = re.compile(rf"[\s,(]+(?={LETTER})|(?<=\d)(?=đ)")
_MOST_WORDS = 8
_ONLY_WORDS = re.compile(rf"(?:{LETTER}|[\s(),;.{ARROWS}]|-(?={LETTER}))*")
_ENDS_LIKE_A_UNIT = re.compile(r"(?:N|Pa|lbf?|kips?|[pk]si)\s+[CT]\s*$|mol\s+[A-Z][a-z]?\d")
"""The last word of ``12 kN C`` and of ``0.35 mol N2`` would make a unit that no one uses."""


@dataclass(frozen=True, slots=True)
class _NumberReference:
    """A number to compare with, and what its author said of it."""

    readings: tuple[Reading, ...]
    """Several for a reference in ``T`` or ``kg/cm2``, which only the response's unit can settle."""
    words: str = ""
    sense: Sense | None = None
    """That of a positive value, if the reference states one."""
    currency: str = ""


def compare_number(
    reference: str, response: str, decimal: DecimalMark, policy: Policy, habit: DecimalMark | None = None
) -> Judgement:
    """`habit` is the mark that the writer has shown elsewhere. Raises `NotationError` only for the reference."""
    convention = Convention(decimal, habit)
    try:
        stated = _read_reference(reference, decimal)
    except NotationError as error:
        from grader.marking.comparing.symbolic import compare_symbolic

        return compare_symbolic(_value_in(reference), response, convention, policy, error)
    usual, *others = stated.readings
    judgement = _against(stated, usual, response, convention, policy)
    if judgement.status is Status.WRONG and others:
        judgements = [judgement, *(_against(stated, other, response, convention, policy) for other in others)]
        judgement = max(judgements, key=lambda each: (each.credit, each.value is not None))
    if judgement.status is Status.WRONG and stated.sense and stated.sense.name != stated.sense.usual_positive:
        # Most people write 12 kN of compression as -12 kN.
        as_usual = replace(stated, sense=Sense(stated.sense.usual_positive))
        if _against(as_usual, usual.negated, response, convention, policy).credit:
            return Judgement(Status.REVIEW, say("marking.sign_for_sense", word=stated.words.strip(" (),;")))
    return judgement


def _value_in(reference: str) -> str:
    """Without its label, its working and its full stop."""
    if "=" in reference or "≈" in reference or "\\approx" in reference:
        source = clean(reference)
        pieces = links(source)
        if len(pieces) > 1 and all(link.sign == "=" for link in pieces[1:]):
            reference = source.text[pieces[-1].start :]
    return reference.rstrip().removesuffix(".")


@lru_cache(maxsize=4096)
def _read_reference(text: str, decimal: DecimalMark) -> _NumberReference:
    currency, text = currency_in(text), _value_in(text)
    if has_calculus(text):
        from grader.marking.formulas.quantities import as_number

        text = as_number(text, Convention(decimal, strict=True), USUAL_UNITS)
    try:
        whole = _NumberReference(_readings(text, decimal))
        found = _with_words(text, decimal) if _ENDS_LIKE_A_UNIT.search(text) else None
    except NotationError:
        if (found := _with_words(text, decimal)) is None:
            raise
    return replace(found or whole, currency=currency)


def _with_words(text: str, decimal: DecimalMark) -> _NumberReference | None:
    """A reference with words after it, if they are all accounted for: ``12 kN (tension)``, ``6 piles``."""
    source, arrows = take_arrows(clean(text))
    cuts = [found.start() for found in _LAST_WORDS.finditer(source.text)] + [len(source.text)] * bool(arrows)
    for cut in reversed(cuts[-_MOST_WORDS:]):
        try:
            readings = _readings(source.text[:cut], decimal)
        except NotationError:
            continue
        words = " ; ".join([source.text[cut:], *arrows.values()])
        rest = take_substances(words, readings[0].unit)[0] if readings[0].unit else words
        remarks = read_remarks(Surroundings(after=rest))
        if _COUNTED.fullmatch(words) and not remarks.senses:
            if not hedge_beside(words, before=False) and not resembles_unit(words.strip()):
                return _NumberReference(readings, words)
        elif _ONLY_WORDS.fullmatch(rest) and not remarks.leftovers and len(remarks.senses) < 2:
            return _NumberReference(readings, words, next((_positive(readings[0], s) for s in remarks.senses), None))
    return None


def _positive(reading: Reading, stated: StatedSense) -> Sense:
    """The sign of ``-12 kN (compression)`` only says the same again."""
    return Sense(stated.meanings[0].usual_positive) if reading.number.real < 0 else stated.meanings[0]


def _readings(text: str, decimal: DecimalMark) -> tuple[Reading, ...]:
    usual = read_quantity(text, decimal)
    if usual.unit is None:
        return (usual,)
    factors, per_area = dict(usual.unit.factors), usual.unit.dimension[:3] == (-2, 1, 0)
    doubtful = factors.keys() & ({"T", "lb", "kg", "t"} if per_area else {"T", "lb"})
    systems = [system for system in other_systems() if doubtful & system.defined.keys()] if doubtful else []
    return usual, *(read_quantity(text, decimal, system) for system in systems)


def _against(
    stated: _NumberReference, reference: Reading, response: str, convention: Convention, policy: Policy
) -> Judgement:
    unit, target, acceptance = reference.unit or NO_UNIT, reference.number, Acceptance(policy)

    def attempt(number: Scalar) -> Judgement | None:
        return right(say("marking.correct")) if acceptance.accepts(number, target) else None

    def explain(number: Scalar, reading: Reading) -> Judgement:
        if acceptance.near(number, target):
            return Judgement(Status.REVIEW, say("marking.zero_within_tolerance"))
        if acceptance.is_only_rounded(number, reading, target):
            return Judgement(Status.REVIEW, say("marking.two_figures"))
        return Judgement(
            Status.WRONG, likely_cause(number, reading, unit, [target], acceptance) or say("marking.wrong")
        )

    context = _context(convention, unit, stated.sense, stated.currency)
    return judge_number(response, context, acceptance, attempt, explain, Subject(descriptions=(stated.words,)))


@lru_cache(maxsize=256)
def _context(convention: Convention, unit: Unit, positive: Sense | None, currency: str) -> Context:
    signs = SignConvention((sense_word(positive.name, "en"),) if positive else ())
    return Context(convention, expected=unit, signs=signs, currency=currency)
