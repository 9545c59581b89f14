"""Judges a verdict or a classification, on the student's own numbers."""

from grader.marking.judgement import Judgement, blank, right, unreadable
from grader.marking.phrases import said, vocabulary_of
from grader.marking.results import Status
from grader.marking.routes import computation
from grader.marking.working import EarlierValues
from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.responses.response import is_blank
from grader.rubric.model import Case, Conclusion
from grader.wording import say


def judge_conclusion(before: EarlierValues, text: str, context: Context) -> Judgement:
    rule = before.item.rule
    assert isinstance(rule, Conclusion)
    try:
        if is_blank(text):
            return blank()
        case = said(text, rule.cases, vocabulary_of(before.working.solution.rubric))
    except NotationError as error:
        return unreadable(error)
    judgement = _judge(before, rule, case)
    judgement.value = judgement.reading = case.words[0]
    judgement.carried = (case.value,)
    return judgement


def _judge(before: EarlierValues, rule: Conclusion, case: Case) -> Judgement:
    item, solution = before.item, before.working.solution
    probe = computation(solution, item)
    reference, own = (routes.plainest.result(probe) for routes in (before.reference, before.as_written))
    if before.slips and (doubt := before.trivial()):
        return Judgement(Status.REVIEW, doubt)
    if before.on_own_numbers(probe, case.value):
        if case.value == reference:
            judgement = right(say("marking.correct"))
        elif before.slips:
            judgement = before.followed(say("marking.conclusion_follows", names=before.slip_names))
        else:
            judgement = right(say("marking.from_own_values"))
    elif by_substitute := before.only_by_substitute(probe, case.value):
        judgement = by_substitute
    elif (doubt := before.unsure()) or own is None:
        judgement = Judgement(Status.REVIEW, doubt or say("marking.cannot_follow", names=before.slip_names))
    elif before.slips or own != reference:
        reason = say("marking.conclusion_contradicts", names=before.slip_names, answer=rule.answer(own))
        judgement = Judgement(Status.WRONG, reason)
    else:
        judgement = Judgement(Status.WRONG, say("marking.wrong_conclusion"))
    judgement.expected = reference
    return judgement
