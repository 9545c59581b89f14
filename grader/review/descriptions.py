"""Conflicts, stale decisions and class-wide questions in words, for review.xlsx and the summary."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from pathlib import PurePosixPath

from grader.gradebook import status_word
from grader.marking.results import Mark, Status
from grader.notation.printing.points import points_text
from grader.review.history import Conflict, Event
from grader.review.questions import PosedQuestion
from grader.review.standing import Standing
from grader.rubric.model import Rubric
from grader.wording import Message, first_few, say, word

_NAMED = 6
_LINES = 8


def some_of(students: Sequence[str]) -> str:
    """The first few IDs."""
    return first_few(students, _NAMED)


def source_of(event: Event) -> Message:
    """The file that an entry came from, who saved it, and when by this computer's clock."""
    source = event.source
    if not source.file:
        return say("review.earlier_run")
    try:
        when = f"{datetime.fromisoformat(source.when).astimezone():%Y-%m-%d %H:%M}"
    except ValueError:
        when = source.when
    key = "review.source_with_author" if source.author else "review.source"
    return say(key, file=PurePosixPath(source.file).name, author=source.author, when=when)


def entry_text(event: Event, beside: Event) -> Message:
    """An entry of a conflict, with its step and column where those are not the ones of the entry `beside` it."""
    if (event.target.address, event.field) == (beside.target.address, beside.field):
        return say("review.value", value=event.value) if event.value else say("review.empty")
    return say("review.value_in", step=event.target.address, field=say(f"review.{event.field}"), value=event.value)


def conflict_text(together: Sequence[Conflict]) -> Message:
    """Both values and where they came from, for the students of one row."""
    stored, proposed = together[0].stored, together[0].proposed
    students = some_of([conflict.proposed.target.student for conflict in together])
    return say(
        "review.conflict",
        what=f"{students}, {proposed.target.address}" if students else proposed.response,
        field=say(f"review.{proposed.field}"),
        stored=entry_text(stored, proposed),
        stored_source=source_of(stored),
        proposed=entry_text(proposed, proposed),
        proposed_source=source_of(proposed),
    )


def stale_text(standing: Standing) -> Message:
    decision, target = standing.decision, standing.decision.target
    if target.origin == "questions":
        return say("review.stale_answer", question=decision.response, why=standing.why)
    return say("review.stale_problem", step=target.address, id=target.student, why=standing.why)


def effects_text(posed: PosedQuestion, answer: bool, rubric: Rubric) -> str:
    """A line for each way in which marks would change, with the students concerned."""
    students = defaultdict(list)
    for effect in posed.effects[answer]:
        before, after = _outcome(effect.before, rubric), _outcome(effect.after, rubric)
        if effect.others is not None:
            others = say("review.yes" if effect.others else "review.no")
            after = word(rubric.language, "review.effect_if", after=after, answer=others)
        students[effect.after.step, before, after].append(effect.student)
    lines = [
        word(rubric.language, "review.effect", step=step, before=before, after=after, count=len(ids), ids=some_of(ids))
        for (step, before, after), ids in students.items()
    ]
    if len(lines) > _LINES:
        rest = sum(map(len, list(students.values())[_LINES:]))
        lines[_LINES:] = [word(rubric.language, "review.more_effects", count=rest)]
    lines = lines or [word(rubric.language, "review.no_effect")]
    if posed.tried < posed.students:
        lines.append(word(rubric.language, "review.effects_of_some", tried=posed.tried, count=posed.students))
    return "\n".join(lines)


def _outcome(mark: Mark, rubric: Rubric) -> str:
    status = status_word(mark.status, rubric.language)
    return status if mark.status is Status.REVIEW else f"{status} ({points_text(mark.points, rubric.decimal)})"
