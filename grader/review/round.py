"""One round of review: the decisions that a run starts from, and all that it then has to ask and report."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from grader.files.writing import noting_failure
from grader.marking.submission import Submission
from grader.review.agenda import Agenda, make_agenda
from grader.review.changes import TotalChange, changes_between, read_run, run_json, run_of
from grader.review.descriptions import conflict_text, some_of, stale_text
from grader.review.exams import profile_of
from grader.review.folder import ReviewFolder
from grader.review.papers import ReviewedPaper, Reviewer
from grader.review.questions import Remark, pose_questions
from grader.review.review_book import review_book
from grader.review.store import DECISIONS_NAME, DecisionStore
from grader.rubric.model import Rubric
from grader.wording import Message, say


@dataclass(frozen=True, slots=True)
class ReviewOutcome:
    """What a round of review has to tell the instructor."""

    agenda: Agenda
    changes: tuple[TotalChange, ...] | None
    """None on a first run."""
    refusals: tuple[Message, ...]
    """Entries that are not valid, each with its cell."""
    unheeded: tuple[Message, ...]
    """Choices, and whole copies of review.xlsx, that could not be used."""
    notices: tuple[Message, ...]
    totals: bytes
    """To be stored as the last run once every other file is written."""

    @property
    def conflicts(self) -> list[Message]:
        return list(map(conflict_text, self.agenda.conflicts))

    @property
    def problems(self) -> list[Message]:
        """About every entry that was not applied."""
        return [*self.refusals, *map(stale_text, self.agenda.stale), *self.conflicts]


class ReviewRound:
    """Making one stores the new entries of every review workbook. Mark with its `reviewer`, and then `conclude`."""

    def __init__(
        self,
        store: DecisionStore,
        rubric: Rubric,
        source: Path,
        submissions: Sequence[Submission],
        copies: Sequence[Path],
        back_up: Callable[[Path], object],
    ) -> None:
        """`submissions` were read from `source`, and `copies` are workbooks outside the store's folder."""
        self._store, self._folder = store, ReviewFolder(store, rubric, back_up)
        self._folder.take_in(copies)
        self._exam, offers = store.identify_exam(partial(profile_of, rubric, source, submissions, store.folder))
        store.save()
        self.reviewer = Reviewer(rubric, [*self._exam.history.decisions(), *offers], self._exam.history.conflicts())

    def conclude(
        self, papers: Sequence[ReviewedPaper], remark: Remark, last_run: Path, failures: list[Message]
    ) -> ReviewOutcome:
        """Write review.xlsx anew, or add to `failures` why that could not be done."""
        exam, folder = self._exam, self._folder
        self._store.restore(exam, (event for paper in papers for event in paper.events))
        questions = pose_questions([paper.result for paper in papers], self.reviewer, remark)
        agenda = make_agenda(self.reviewer, papers, questions, exam)
        before, now = read_run(last_run, exam), run_of(agenda, exam.id)
        changes = tuple(changes_between(before, now, agenda)) if before else None
        workbook, refusals = review_book(agenda, changes or (), exam)
        with noting_failure(failures):
            folder.replace_workbook(workbook)
        still_open = [say("grade.review_open", file=folder.review_path)] if folder.is_open and not failures else []
        notices = (*still_open, *self._notices())
        return ReviewOutcome(agenda, changes, refusals, tuple(folder.unheeded), notices, run_json(now))

    def _notices(self) -> Iterator[Message]:
        exam = self._exam
        for path, owner, count in self._folder.copies_read:
            key = "grade.copy_read" if owner is exam else "grade.copy_of_other_exam"
            yield say(key, file=path.name, count=count, title=owner.profile.title)
        decided = {event.target.student for event in exam.history.recorded}
        if moved := [f"{old} -> {new}" for old, new in exam.profile.new_ids.items() if old in decided]:
            yield say("grade.new_ids", ids=some_of(moved))
        for other in self._store.exams.values():
            if other is not exam and (count := len(other.history.decisions())):
                yield say("grade.other_exam", title=other.profile.title or DECISIONS_NAME, count=count)
