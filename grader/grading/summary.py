"""The closing summary: how the class did, what needs the instructor, and where the files are."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path

from grader.gradebook import GRADEBOOK_NAME, RESULTS_NAME
from grader.grading.run import GradingRun
from grader.marking.results import Status
from grader.notation.printing.points import points_text
from grader.review import REVIEW_NAME, TotalChange
from grader.wording import Language, Message, first_few, first_messages, say, word

_LISTED = 8
_CAUSES = 3


def summary(outcome: GradingRun, out: Path, language: Language) -> list[str]:
    """Lines in the terminal's language. The names of sheets are in the rubric's, as they are in the files."""
    sections = (
        _overview(outcome),
        _changes(outcome, language),
        _needs(outcome),
        () if outcome.failures else _files(outcome, out),
    )
    texts = ("\n".join(line.text(language) for line in section) for section in sections)
    return "\n\n".join(filter(None, texts)).split("\n")


def failures(outcome: GradingRun) -> list[Message]:
    return first_messages(outcome.failures, _LISTED, "grade.more_failures")


def _overview(outcome: GradingRun) -> Iterator[Message]:
    results = outcome.results
    totals = [student.total for student in results.students if not student.absent]
    yield say("grade.graded", count=len(totals))
    if totals:
        figures = {"mean": sum(totals, Fraction(0)) / len(totals), "low": min(totals), "high": max(totals)}
        shown = {name: points_text(figure, results.decimal, 2) for name, figure in figures.items()}
        yield say("grade.totals", full=points_text(results.max_points, results.decimal), **shown)
    if absent := [student.id for student in results.students if student.absent]:
        yield say("grade.absent", count=len(absent), ids=first_few(absent, _LISTED))
    if applied := sum(standing.state == "applied" for standing in outcome.review.agenda.standings):
        yield say("grade.applied", count=applied)
    if adopted := [student for student, paper in outcome.review.agenda.papers.items() if paper.adopted]:
        yield say("grade.adopted", ids=first_few(adopted, _LISTED))
    yield from outcome.intake.notices
    yield from first_messages(outcome.notices, _LISTED, "grade.more_backups")


def _changes(outcome: GradingRun, language: Language) -> Iterator[Message]:
    if outcome.review.changes is None:
        return
    yield say("grade.changed", count=len(outcome.review.changes)) if outcome.review.changes else say("grade.unchanged")
    lines = [_change(change, outcome.results.decimal, language) for change in outcome.review.changes]
    yield from _listed(lines, REVIEW_NAME, word(outcome.results.language, "review.changes_sheet"))


def _change(change: TotalChange, decimal: str, language: Language) -> Message:
    totals = (change.before, change.after)
    before, after = (say("grade.no_total") if total is None else points_text(total, decimal) for total in totals)
    why = first_few((cause.text(language) for cause in change.causes), _CAUSES, "; ")
    return say("grade.change", student=f"{change.student} {change.name}".strip(), before=before, after=after, why=why)


def _needs(outcome: GradingRun) -> Iterator[Message]:
    needs = list(_each_need(outcome))
    yield say("grade.needs") if needs else say("grade.needs_nothing")
    yield from needs
    if provisional := sum(student.provisional for student in outcome.results.students):
        yield say("grade.provisional", count=provisional)


def _each_need(outcome: GradingRun) -> Iterator[Message]:
    results, agenda, language = outcome.results, outcome.review.agenda, outcome.results.language
    notes_sheet = word(language, "gradebook.notes_sheet")
    if questions := [posed for posed in agenda.questions if posed.is_open]:
        sheet = word(language, "review.questions_sheet")
        yield say("grade.open_questions", count=len(questions), sheet=sheet)
        asked = [say("grade.question", text=posed.question.text, count=posed.students) for posed in questions]
        yield from _listed(asked, REVIEW_NAME, sheet)
    yield from (say("grade.need", text=say("check.warning", message=warning)) for warning in outcome.key_warnings)
    if agenda.conflicts:
        sheet = word(language, "review.conflicts_sheet")
        yield say("grade.conflicts", count=len(agenda.conflicts), sheet=sheet)
        yield from _listed(outcome.review.conflicts, REVIEW_NAME, sheet)
    yield from (say("grade.need", text=message) for message in outcome.review.unheeded)
    if rows := sum(group.is_open for group in agenda.groups):
        yield say("grade.open_items", count=rows, sheet=word(language, "review.items_sheet"))
    manual = {step.step for step in results.steps if step.manual}
    marks = (mark for student in results.students for mark in student.marks)
    if waiting := sum(mark.status is Status.REVIEW and mark.step in manual and not mark.decided for mark in marks):
        yield say("grade.open_manual", count=waiting, sheet=word(language, "review.manual_sheet"))
    if outcome.review.refusals:
        yield say("grade.refused", count=len(outcome.review.refusals))
        yield from _listed(outcome.review.refusals, GRADEBOOK_NAME, notes_sheet)
    if agenda.stale:
        yield say("grade.stale", count=len(agenda.stale), sheet=word(language, "review.stale_sheet"))
    if problems := outcome.intake.problems:
        yield say("grade.problems", count=len(problems))
        yield from _listed([problem.message for problem in problems], GRADEBOOK_NAME, notes_sheet)
    said = {problem.message for problem in results.problems}
    if noted := sum(not said.issuperset(student.notes) for student in results.students):
        yield say("grade.notes", count=noted, sheet=notes_sheet)
    yield from _listed(outcome.agreements, GRADEBOOK_NAME, word(language, "gradebook.steps_sheet"), "grade.need")


def _listed(lines: Sequence[Message], file: str, sheet: str, key: str = "grade.detail") -> Iterator[Message]:
    yield from (say(key, text=line) for line in lines[:_LISTED])
    if len(lines) > _LISTED:
        yield say("grade.more", count=len(lines) - _LISTED, file=file, sheet=sheet)


def _files(outcome: GradingRun, out: Path) -> Iterator[Message]:
    names = {"gradebook": GRADEBOOK_NAME, "review": REVIEW_NAME, "results": RESULTS_NAME}
    yield say("grade.files", out=out, count=len(outcome.review.agenda.papers), **names)
