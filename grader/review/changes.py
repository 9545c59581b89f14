"""Whose totals changed since the last complete run, and why."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Annotated, NamedTuple

from pydantic import Field

from grader.errors import GraderError
from grader.files.stored import json_line, read_stored
from grader.marking.questions import ClassQuestion
from grader.notation.printing.points import points_text
from grader.review.agenda import Agenda
from grader.review.basis import Basis, PaperDigests, digest
from grader.review.format_1 import EXAM_ID
from grader.review.papers import ReviewedPaper
from grader.review.serial import from_json
from grader.review.standing import entries_in_force, step_at
from grader.review.store import Exam
from grader.rubric.model import Rubric
from grader.wording import Message, say

FORMAT = 1


class StudentTotal(NamedTuple):
    """One student's points in one run, with enough to tell why they change. It is stored as a list in this order."""

    name: str
    total: Annotated[str, Field(pattern=r"^[0-9]{1,999}(/[1-9][0-9]{0,999})?$")]
    points: Mapping[str, str]
    """Exact, as text, by step; without zeros."""
    responses: str
    references: str
    decided: Mapping[str, str]
    """By step, a digest of the points and readings that the instructor entered."""
    answers: Mapping[str, bool | None] = {}
    """To the class-wide questions that the paper raised, by key."""


@dataclass(frozen=True, slots=True)
class RunTotals:
    """What is kept of a run, for the next one to compare itself with."""

    steps: Mapping[str, str]
    """Fingerprints by address, in the order of `PaperDigests`."""
    students: Mapping[str, StudentTotal]
    exam: str = EXAM_ID
    """Its ID among the folder's exams."""


@dataclass(frozen=True, slots=True)
class TotalChange:
    """A total that differs from the last run's. None stands for no paper."""

    student: str
    name: str
    before: Fraction | None
    after: Fraction | None
    causes: tuple[Message, ...]


def run_of(agenda: Agenda, exam: str) -> RunTotals:
    tallies = {
        student: StudentTotal(
            paper.result.name,
            str(paper.result.total),
            {mark.step: str(mark.points) for mark in paper.result.marks if mark.points},
            paper.digests.responses,
            paper.digests.references,
            _decided(paper, agenda.reviewer.rubric),
            {question.key: agenda.reviewer.answers.get(question.key) for question in paper.result.questions},
        )
        for student, paper in agenda.papers.items()
        if paper.digests
    }
    return RunTotals(agenda.reviewer.fingerprints, tallies, exam)


def run_json(run: RunTotals) -> bytes:
    return json_line({"format": FORMAT, "exam": run.exam, "steps": run.steps, "students": run.students})


def read_run(path: Path, exam: Exam) -> RunTotals | None:
    """None unless the last run was of this exam, or if the file cannot be used: nothing rests on it but this report."""
    try:
        run = read_stored(path, FORMAT, partial(from_json, RunTotals), say("results.remedy"))
    except GraderError:
        return None
    tallies = {exam.profile.new_ids.get(student, student): tally for student, tally in run.students.items()}
    return replace(run, students=tallies) if run.exam == exam.id else None


def changes_between(before: RunTotals, after: RunTotals, agenda: Agenda) -> list[TotalChange]:
    changed, added = [], []
    for student, new in after.students.items():
        if not (old := before.students.get(student)):
            added.append(TotalChange(student, new.name, None, Fraction(new.total), (say("review.cause_new_paper"),)))
        elif old.total != new.total:
            causes = tuple(_causes(student, before, after, agenda))
            changed.append(TotalChange(student, new.name, Fraction(old.total), Fraction(new.total), causes))
    gone = [
        TotalChange(student, old.name, Fraction(old.total), None, (say("review.cause_paper_gone"),))
        for student, old in before.students.items()
        if student not in after.students
    ]
    return changed + gone + added


def _decided(paper: ReviewedPaper, rubric: Rubric) -> dict[str, str]:
    decided: dict[str, str] = {}
    for address, entry in sorted(entries_in_force(paper.standings).items()):
        if entry.decides and (step := step_at(rubric, address)):
            decided[step.address] = digest(decided.get(step.address, ""), address, entry.points, entry.reading)
    return decided


def _bases(run: RunTotals, student: str) -> dict[str, Basis]:
    digests = PaperDigests(run.students[student].responses, run.students[student].references)
    return {step: digests.basis(index, fingerprint) for index, (step, fingerprint) in enumerate(run.steps.items())}


def _answered(old: StudentTotal, new: StudentTotal, questions: Sequence[ClassQuestion]) -> dict[str, Message]:
    """A cause for each class-wide question whose answer has changed, by the step that it is about."""
    causes = {}
    for question in questions:
        if (answer := new.answers[question.key]) != old.answers.get(question.key):
            key = "review.cause_answer_withdrawn" if answer is None else "review.cause_answer"
            cause = say(key, question=question.text)
            causes[question.step] = say("review.cause_several_answers") if question.step in causes else cause
    return causes


def _causes(student: str, earlier: RunTotals, later: RunTotals, agenda: Agenda) -> Iterator[Message]:
    old, new = earlier.students[student], later.students[student]
    then, now = _bases(earlier, student), _bases(later, student)
    answered = _answered(old, new, agenda.papers[student].result.questions)
    indirect = next(iter(answered.values()), say("review.cause_marking"))
    for step in dict.fromkeys([*now, *then]):
        cause = _cause(then.get(step), now.get(step), old.decided.get(step), new.decided.get(step))
        cause = cause or answered.get(step)
        if (was := old.points.get(step, "0")) != (is_now := new.points.get(step, "0")):
            before, after = (points_text(Fraction(points), agenda.reviewer.rubric.decimal) for points in (was, is_now))
            yield say("review.step_change", step=step, before=before, after=after, cause=cause or indirect)
        if cause and "" not in answered:
            indirect = say("review.cause_earlier")


def _cause(then: Basis | None, now: Basis | None, was_decided: str | None, decided: str | None) -> Message | None:
    if then is None or now is None:
        return say("review.cause_step_added") if now else say("review.cause_step_removed")
    if decided and decided != was_decided:
        return say("review.cause_decision")
    if then.response != now.response:
        return say("review.cause_response")
    if then.step != now.step:
        return say("review.cause_step")
    if then.reference != now.reference:
        return say("review.cause_reference")
    return say("review.cause_withdrawn") if was_decided and not decided else None
