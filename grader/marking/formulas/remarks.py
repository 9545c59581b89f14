"""What the words around a formula mean for its mark."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from grader.marking.judgement import NONE, Judgement, unreadable
from grader.marking.remarks import Subject, with_words
from grader.marking.results import Status
from grader.notation.errors import NotationError
from grader.notation.formulas.words import WordedFormula, part_words
from grader.notation.responses.prose import hedge_in_working
from grader.notation.responses.remarks import read_remarks
from grader.notation.responses.response import is_blank
from grader.rubric.policy import Policy
from grader.wording import Message, say

BareJudge = Callable[[str, Policy], Judgement]
"""Judges a formula that has no words around it."""


def judge_with_words(text: str, names: Iterable[str], policy: Policy, judge: BareJudge, subject: Subject) -> Judgement:
    """Judges a formula among words: right only if no word could reverse it, and wrong only if none could mend it."""
    try:
        worded = part_words(text, names)
    except NotationError as error:
        return unreadable(error)
    if worded.formula != text and (hedge := hedge_in_working(text)):
        return unreadable(NotationError(say("notation.hedged", word=hedge)))
    judgement = judge(worded.formula, policy)
    if judgement.status is Status.BLANK:
        return judgement if is_blank(text) else unreadable(NotationError(say("formulas.only_words")))
    may_be_word = judgement.status is Status.WRONG and worded.without_lookalikes != worded.formula
    if may_be_word and judge(worded.without_lookalikes, replace(policy, ignore_sign=True)).sound:
        return _held(judgement, say("formulas.word_or_product"))
    judgement = _with_senses(judgement, worded, policy, judge)
    if judgement.status is not Status.WRONG:
        return with_words(judgement, worded.around, subject)
    # A word that we do not know may be a sense, a multiple, or symbols of the student's own.
    unknown = [each for each in read_remarks(worded.around).leftovers if not subject.explains(each)]
    return _held(judgement, say("marking.words_unknown", words=unknown[0].text)) if unknown else judgement


def _with_senses(judgement: Judgement, worded: WordedFormula, policy: Policy, judge: BareJudge) -> Judgement:
    senses = read_remarks(worded.around, policy.signs.own_senses).senses
    if not senses or policy.ignore_sign or judgement.status is Status.REVIEW:
        return judgement
    either_sign = judgement if judgement.sound else judge(worded.formula, replace(policy, ignore_sign=True))
    if not either_sign.sound:
        return judgement if either_sign.status is Status.WRONG else either_sign
    signs = {policy.signs.sign_of(sense.meanings) for sense in senses}
    if signs == {1 if judgement.sound else -1} and not judgement.reading.rpartition("=")[2].strip().startswith("-"):
        return either_sign
    # Nothing shows whether a formula is a size or has a sign of its own, so a sense never makes it wrong.
    return _held(judgement, say("formulas.sense_stated", word=senses[0].written))


def _held(judgement: Judgement, reason: Message) -> Judgement:
    return Judgement(Status.REVIEW, reason, NONE, judgement.value, judgement.reading)
