"""An audited key -> the text of a rubric that loads and passes its checks."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from grader.audit.auditing import Audited, KeySection
from grader.audit.conversions import symbols
from grader.audit.cues import VIETNAMESE
from grader.audit.draft import texts
from grader.audit.draft.allotment import allot, awards, one_point_each, parts_of
from grader.audit.draft.input_units import settle_units
from grader.audit.draft.linking import NamedQuantities
from grader.audit.draft.model import DraftCell, DraftQuantity, DraftQuestion, DraftStep, with_members
from grader.audit.draft.naming import Names
from grader.audit.draft.proving import proven_text
from grader.audit.draft.recovery import Recovery
from grader.audit.draft.writing import RubricDraft
from grader.audit.stated_points import StatedPoints
from grader.errors import GraderError
from grader.wording import Language, say


@dataclass(frozen=True, slots=True)
class Drafted:
    """The text of a draft rubric, with counts for the summary."""

    text: str
    questions: int
    points: Fraction
    inputs: int
    live: int
    """Values that are computed from inputs."""
    fixed: int
    manual: int


def draft_rubric(audited: Audited, path: Path) -> Drafted:
    """`path` is where it will be saved. Raises `GraderError` if the key holds nothing to make a step of."""
    marks = list(awards(audited.shares))
    shared: NamedQuantities | None = None
    questions: list[DraftQuestion] = []
    for section in audited.sections:
        passages = set(map(id, section.passages))
        own = [(mark, is_whole) for mark, is_whole in marks if id(mark.passage) in passages]
        recovery = Recovery(section, shared, _marked_lines(own, section))
        recovery.recover()
        if any(other.memory.shared is section.memory for other in audited.sections[1:2]):
            shared = recovery.stock
        if question := _question(section, recovery, own, audited, is_shared=shared is recovery.stock):
            questions.append(question)
    if not questions:
        raise GraderError(say("importing.nothing_found", file=audited.document.name))
    draft = RubricDraft(audited.document.name, _title(audited), _language(audited), audited.decimal, [], questions)
    steps = [step for question in questions for step in question.steps]
    draft.inputs = _worth_keeping(shared.inputs, steps) if shared else []
    draft.tonne_is_10_kn = _takes_tonne_for_10_kn(audited)
    draft.notes += audited.document.notes
    _settle_points(draft, steps, audited)
    _name(draft)
    return _summary(proven_text(draft, path), draft)


def _marked_lines(marks: list[tuple[StatedPoints, bool]], section: KeySection) -> set[int]:
    """Points on a heading are for the working under it, and not for the data that the heading gives."""

    def is_for_working(mark: StatedPoints) -> bool:
        paths = (each.chain.passage.path for each in section.worked if each.has_working)
        is_title = not mark.passage.line.table or mark.path[-1:] == (section.heading,)
        return is_title and any(path[: len(mark.path)] == mark.path for path in paths)

    return {m.passage.number for m, is_whole in marks if m.scope != "total" and not (is_whole and is_for_working(m))}


def _question(
    section: KeySection,
    recovery: Recovery,
    marks: list[tuple[StatedPoints, bool]],
    audited: Audited,
    *,
    is_shared: bool,
) -> DraftQuestion | None:
    used = _used(recovery.steps)
    used |= {quantity.column for quantity in used if isinstance(quantity, DraftCell) and quantity.column}
    steps = [
        step for step in recovery.steps if step.kind != "table" or step.members or used & {c for c, _ in step.given}
    ]
    settle_units(with_members(steps))
    # A total for the whole exam alone is shared out later, over all its questions.
    steps = allot(steps, [each for each in marks if each[0] not in audited.shares.totals], section)
    steps = [step for step in steps if step.points or step in used or step.in_doubt or not _is_only_compared(step)]
    if not steps:
        return None
    heading = section.heading
    title = (
        heading.title if heading else section.passages[0].text if section.passages[0].line.style == "heading" else ""
    )
    question = DraftQuestion(heading.marker.label if heading else "", texts.tidy(title) if "=" not in title else "")
    question.parts = parts_of(steps, section)
    if question.text == steps[0].text and not section.passages[0].line.table:
        steps[0].text = ""
    if re.fullmatch(r"[\d\W]*", question.text) or question.text in (steps[0].text, question.parts[0].text):
        question.text = ""
    question.inputs = [] if is_shared else _worth_keeping(recovery.stock.inputs, steps)
    numbers = {passage.number for passage in section.passages}
    told = {id(finding) for worked in section.worked for finding in worked.findings}
    question.notes = [
        say(
            "importing.points_differ" if each.kind == "points" else "importing.finding",
            line=each.line,
            message=each.message,
        )
        for each in audited.report.findings
        if each.line in numbers and id(each) not in told
    ]
    return question


def _is_only_compared(step: DraftStep) -> bool:
    return step.minor and step.worked is not None and len(step.worked.chain.sides) > 1


def _used(steps: list[DraftStep]) -> set[DraftQuantity]:
    return {use.quantity for step in with_members(steps) if step.recipe for use in step.recipe.uses.values()}


def _worth_keeping(inputs: list[DraftQuantity], steps: list[DraftStep]) -> list[DraftQuantity]:
    """Those that a formula uses, and the described data that a fixed value will need once it has a formula."""
    used = _used(steps)
    labels = [given.label for given in inputs]
    return [given for given in inputs if given in used or (given.text and labels.count(given.label) == 1)]


def _settle_points(draft: RubricDraft, steps: list[DraftStep], audited: Audited) -> None:
    if any(step.points for step in steps):
        for question in draft.questions:
            if not any(step.points for step in question.steps):
                question.notes.append(say("importing.question_without_points"))
        return
    one_point_each(steps)
    count = sum(step.points for step in steps)
    for step in steps if audited.shares.points and count else ():
        step.points *= audited.shares.points / count
    draft.notes.append(say("importing.total_shared" if audited.shares.points else "importing.no_points"))


def _name(draft: RubricDraft) -> None:
    phasors = any(step.is_complex for question in draft.questions for step in with_members(question.steps))
    outer = Names(reserved=("i", "j") if phasors else ())
    for given in draft.inputs:
        outer.give(given)
    ids: set[str] = set()
    for position, question in enumerate(draft.questions, 1):
        others = {other.id.casefold() for other in draft.questions}
        if not question.id:
            spare = ("0",) if position == 1 and others - {""} else ()
            question.id = next(
                each for each in (*spare, *map(str, range(position, 10_000))) if each not in others | ids
            )
        wanted, count = question.id, 1
        while question.id.casefold() in ids:
            question.id = f"{wanted}-{(count := count + 1)}"
        ids.add(question.id.casefold())
        names, steps = Names(outer), with_members(question.steps)
        columns = [column for step in steps for column, _ in step.given]
        # Results have the first claim to their symbols, since students label their answers with them.
        ordered = [
            *(step for step in steps if step.label),
            *question.inputs,
            *columns,
            *(s for s in steps if not s.label),
        ]
        for quantity in ordered:
            names.give(quantity)


def _title(audited: Audited) -> str:
    first = audited.sections[0].passages[0]
    stem = audited.document.name.rpartition(".")[0]
    return (texts.prose(first) if not first.line.table and not first.path else "") or texts.tidy(stem)


def _language(audited: Audited) -> Language:
    return "vi" if sum(len(VIETNAMESE.findall(line.text)) for line in audited.document.lines) > 2 else "en"


def _takes_tonne_for_10_kn(audited: Audited) -> bool:
    """Unless the key shows 9,81, one that mixes T and kN does."""
    amounts = [
        a for s in audited.sections for w in s.worked for piece in w.pieces for a in piece.amounts[:1] if a.digits
    ]
    used = {
        symbol for amount in amounts for symbol in symbols(amount.unit) if amount.unit and amount.unit.dimension[3] == 0
    }
    if "T" not in used or not used & {"kN", "kPa"}:
        return False
    for worked in (worked for section in audited.sections for worked in section.worked):
        ends = [each for each in (worked.result, worked.final) if each and each.digits and float(each.digits)]
        if len(ends) == 2 and {"T", "kN"} <= symbols(ends[0].unit) ^ symbols(ends[1].unit):
            power = math.log10(abs(float(ends[0].digits or 1) / float(ends[1].digits or 1)))
            return abs(power - round(power)) < 0.003
    return True


def _summary(text: str, draft: RubricDraft) -> Drafted:
    steps = [step for question in draft.questions for step in with_members(question.steps)]
    values = [step for step in steps if step.kind == "value" and not step.members and step.form != "manual"]
    live = sum(step.form != "fixed" and bool(step.recipe and step.recipe.uses) for step in values)
    return Drafted(
        text,
        len(draft.questions),
        sum((step.points for step in steps), Fraction(0)),
        len(draft.inputs) + sum(len(question.inputs) for question in draft.questions),
        live,
        len(values) - live,
        sum(step.form == "manual" for step in steps),
    )
