"""Judges a design choice: anything that meets the conditions, with the student's own numbers, is right."""

import re
from collections.abc import Mapping

from grader.marking.judgement import Judgement, blank, right, unreadable
from grader.marking.numbers import Acceptance, Scalar, judge_number
from grader.marking.remarks import with_words
from grader.marking.results import Status
from grader.marking.working import EarlierValues
from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.numbers.patterns import DIGIT_RUN, DIGITS_AND_MARKS
from grader.notation.printing.plain import quantity_text, to_text
from grader.notation.responses.prose import hedge_beside, hedge_in_working, looks_like_word
from grader.notation.responses.remarks import Surroundings
from grader.notation.responses.response import is_blank
from grader.notation.tree import Call, Name, Node, map_children
from grader.notation.typography.source import clean
from grader.notation.units.patterns import AREA_UNIT
from grader.rubric.model import Choice, Item, Rubric, Value
from grader.rubric.selection import Picked, Selection
from grader.rubric.solving import unmet_condition
from grader.wording import say

_RUNS_ON = re.compile(r"\s*\+|\w")
# Its area, and what that is compared with: "có As = 12,96 cm2 > 12,81".
_QUANTITY = re.compile(
    rf"[=≈<>≤≥]\s*{DIGIT_RUN}(?!(?:{DIGITS_AND_MARKS})?\s*[ØΦφd])(?:\s*\(?\s*{AREA_UNIT})?"
    rf"|{DIGIT_RUN}\s*\(?\s*{AREA_UNIT}|_\s*\w+"
)
_MORE_BARS = re.compile(r"\d|[ØΦφ]|\w\s*\+\s*\||\b(?:hay|loại|loai|thiếu|lớp|layers?)\b", re.IGNORECASE)


def judge_choice(before: EarlierValues, text: str, context: Context) -> Judgement:
    item, rule = before.item, before.item.rule
    assert isinstance(rule, Choice)
    if rule.selection is None:
        return _judge_number(before, rule, text, context)
    try:
        if is_blank(text):
            return blank()
        picked, words = _read_selection(text, rule.selection)
    except NotationError as error:
        return unreadable(error)
    judgement = _judge(before, rule, picked)
    if judgement.credit and not rule.selection.is_listed(picked):
        judgement = Judgement(Status.REVIEW, say("marking.unlisted_choice"))
    judgement = with_words(judgement, words, before.subject)
    judgement.value, judgement.carried = item.unit.from_si(picked), (picked,)
    judgement.reading = choice_text(item, picked, before.working.solution.rubric)
    return judgement


def choice_text(item: Item, picked: Picked, rubric: Rubric) -> str:
    return f"{picked.text} ({quantity_text(item.unit.from_si(picked), item.unit, item.digits, rubric.decimal)})"


def _read_selection(text: str, selection: Selection) -> tuple[Picked, Surroundings]:
    cleaned = clean(text).text.replace("{", " ").replace("}", " ")
    found = selection.find(cleaned)
    if not found:
        raise NotationError(say("marking.no_selection", example=selection.candidates[0].text))
    if len(found) > 1:
        raise NotationError(say("notation.several_values"))
    picked, start, end = found[0]
    if hedge := hedge_in_working(cleaned) or ("?" if "?" in cleaned else None):
        raise NotationError(say("notation.hedged", word=hedge))
    around = _QUANTITY.sub(" ", f"{cleaned[:start]} | {cleaned[end:]}")
    if _RUNS_ON.match(cleaned, end) or _MORE_BARS.search(around):
        raise NotationError(say("marking.more_than_selection", text=picked.text))
    before, _, after = around.partition("|")
    if hedge := hedge_beside(before, before=False) or hedge_beside(after, before=False):
        raise NotationError(say("notation.hedged", word=hedge))
    # What comes before it says what the bars are for, and symbols after it name their area.
    return picked, Surroundings(after=re.sub(r"\w+", lambda word: word[0] * looks_like_word(word[0]), after))


def _judge_number(before: EarlierValues, rule: Choice, text: str, context: Context) -> Judgement:
    def judge(number: Scalar) -> Judgement:
        if isinstance(number, complex) or (rule.whole and abs(number - round(number)) > 1e-9):
            return Judgement(Status.WRONG, say("marking.not_whole"))
        return _judge(before, rule, before.item.unit.to_si(number))

    def attempt(number: Scalar) -> Judgement | None:
        return judgement if (judgement := judge(number)).status is not Status.WRONG or judgement.sound else None

    yardstick = Acceptance(before.item.policy)
    return judge_number(text, context, yardstick, attempt, lambda number, _: judge(number), before.subject)


def _judge(before: EarlierValues, rule: Choice, choice: Value) -> Judgement:
    item, rubric = before.item, before.working.solution.rubric

    def unmet(values: Mapping[str, Value]) -> int:
        position = unmet_condition(item, rule, dict(values), choice)
        return -1 if position is None else position

    suits_own = before.on_own_numbers(unmet, -1)
    if not before.slips:
        if suits_own:
            return right(say("marking.choice_fits"))
    elif doubt := before.trivial():
        return Judgement(Status.REVIEW, doubt)
    # Not the shared routes, which would keep a survey of every choice ever made.
    elif -1 in before.reference.without_substitutes().results(unmet):
        clash = Judgement(Status.REVIEW, say("marking.choice_contradicts", names=before.slip_names))
        return right(say("marking.choice_fits")) if suits_own else clash
    elif suits_own:
        return before.followed(say("marking.choice_follows", names=before.slip_names))
    if by_substitute := before.only_by_substitute(unmet, -1):
        return by_substitute
    failed = before.as_written.plainest.result(unmet)
    if (doubt := before.unsure()) or failed is None:
        return Judgement(Status.REVIEW, doubt or say("marking.cannot_follow", names=before.slip_names))
    return Judgement(Status.WRONG, say("marking.choice_fails", condition=_condition_text(rule, failed, rubric)))


def _condition_text(rule: Choice, position: int, rubric: Rubric) -> str:
    def with_parts(node: Node) -> Node:
        is_part = isinstance(node, Call) and "." in node.function and node.function not in rubric.lookups
        return (
            Name(node.function.partition(".")[2])
            if isinstance(node, Call) and is_part
            else map_children(node, with_parts)
        )

    def label(address: str) -> str:
        owner = rubric.items.get(address) or rubric.all_inputs.get(address)
        return owner.label if owner else address

    return to_text(with_parts(rule.conditions[position].written), rubric.decimal, label)
