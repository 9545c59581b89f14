"""One run of `grader grade`: decisions in, marks out, every file written."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from grader.files.writing import noting_failure
from grader.gradebook.class_workbook import GRADEBOOK_NAME, gradebook
from grader.gradebook.results_file import RESULTS_NAME, results_json
from grader.gradebook.score_sheet import score_sheet
from grader.gradebook.step_statistics import agreements, step_statistics
from grader.grading.output_folder import OutputFolder
from grader.grading.pipeline import Job, exam_of, results_of, take_in
from grader.grading.variants import DealtIntake, Solutions
from grader.grading.workers import share_out, usable_cores
from grader.intake.model import Intake
from grader.marking.checks import key_warnings
from grader.marking.questions import Answers
from grader.marking.results import Problem, Results, StudentResult
from grader.marking.submission import Submission
from grader.review.agenda import Agenda, make_agenda
from grader.review.changes import Change, changes_between, read_run, run_json, run_of
from grader.review.descriptions import conflict_text, some_of, stale_text
from grader.review.exams import profile_of
from grader.review.folder import ReviewFolder
from grader.review.papers import ReviewedPaper, Reviewer
from grader.review.questions import Remark, pose_questions
from grader.review.record import REVIEW_NAME
from grader.review.review_book import review_book
from grader.review.store import DECISIONS_NAME, DecisionStore, Exam
from grader.roster.file_stems import file_stems
from grader.wording import Message, say

Progress = Callable[[int, int], object]
"""Told how many papers are done, and of how many."""

_BATCH = 10
_PAPERS_PER_PROCESS = 120
"""A worker takes about as long to start as this many papers take to mark and write."""
_MOST_PROCESSES = 6
"""Beyond this, the one process that writes the files cannot keep up, and each more only takes memory."""


@dataclass(frozen=True, slots=True)
class GradingRun:
    results: Results
    intake: Intake
    agenda: Agenda
    changes: tuple[Change, ...] | None
    """None on a first run."""
    refusals: tuple[Message, ...]
    unheeded: tuple[Message, ...]
    """Choices, and whole copies of review.xlsx, that could not be used."""
    key_warnings: tuple[Message, ...]
    warnings: tuple[Message, ...]
    """Steps on which many students agree against the key."""
    notices: tuple[Message, ...]
    failures: tuple[Message, ...]
    """Files that could not be replaced. The run must be made again."""


@dataclass(frozen=True, slots=True)
class _BatchMarker:
    """Sent once to each worker."""

    exam: Results
    reviewer: Reviewer
    solutions: Solutions
    doubts: Mapping[str, Message]

    def __call__(self, batch: Sequence[Submission]) -> list[tuple[ReviewedPaper, bytes]]:
        papers = (self.reviewer.mark(self.solutions.of(one), one, self.doubts.get(one.id)) for one in batch)
        return [(paper, b"" if paper.result.absent else score_sheet(self.exam, paper.result)) for paper in papers]


def run_grading(
    job: Job, out: Path, progress: Progress = lambda done, total: None, *, processes: int | None = None
) -> GradingRun:
    """By default, with as many processes as pay."""
    rubric, folder = job.rubric, OutputFolder(out)
    folder.keep_apart_from(job.submissions, *filter(None, [job.roster]))
    dealt = take_in(job, out)
    with folder.locked() as store:
        desk = ReviewFolder(store, rubric, folder.back_up)
        desk.take_in(job.reviews)
        exam, offers = store.take_up(partial(profile_of, rubric, job.submissions, dealt.intake.submissions, out))
        store.save()
        reviewer = Reviewer(rubric, [*exam.history.decisions(), *offers], exam.history.conflicts())
        dealt = replace(dealt, intake=dealt.intake.once_answered(reviewer.answers))
        marker = _BatchMarker(exam_of(rubric), reviewer, dealt.solutions, dealt.doubts)
        papers = _mark_and_write(marker, dealt.intake.submissions, folder, processes, progress)
        store.restore(exam, (event for paper in papers for event in paper.events))
        questions = pose_questions([paper.result for paper in papers], reviewer, _remarking(reviewer, dealt))
        folder.notices[:0] = _decision_notices(store, exam, desk)
        agenda = make_agenda(reviewer, papers, questions, exam)
        return _report(agenda, papers, dealt, desk, folder, exam, reviewer.answers)


def _remarking(reviewer: Reviewer, dealt: DealtIntake) -> Remark:
    submissions = {submission.id: submission for submission in dealt.intake.submissions}

    def remark(student: str, answers: Answers) -> StudentResult:
        submission = submissions[student]
        return reviewer.mark(dealt.solutions.of(submission), submission, dealt.doubts.get(student), answers).result

    return remark


def _decision_notices(store: DecisionStore, exam: Exam, desk: ReviewFolder) -> Iterator[Message]:
    for path, owner, count in desk.copies_read:
        key = "grade.copy_read" if owner is exam else "grade.copy_of_other_exam"
        yield say(key, file=path.name, count=count, title=owner.profile.title)
    raw = {event.target.student for event in exam.history.recorded}
    if moved := [f"{old} -> {new}" for old, new in exam.profile.new_ids.items() if old in raw]:
        yield say("grade.new_ids", ids=some_of(moved))
    for other in store.exams.values():
        if other is not exam and (count := len(other.history.decisions())):
            yield say("grade.other_exam", title=other.profile.title or DECISIONS_NAME, count=count)


def _mark_and_write(
    marker: _BatchMarker,
    submissions: Sequence[Submission],
    folder: OutputFolder,
    processes: int | None,
    progress: Progress,
) -> list[ReviewedPaper]:
    stems = file_stems(submission.id for submission in submissions)
    # First, since where case does not tell files apart an old sheet may be lying under a new one's name.
    folder.remove_sheets_but({stems[submission.id] for submission in submissions if not submission.absent})
    batches = [submissions[start : start + _BATCH] for start in range(0, len(submissions), _BATCH)]
    processes = processes or min(usable_cores(), _MOST_PROCESSES, 1 + len(submissions) // _PAPERS_PER_PROCESS)
    papers: dict[str, ReviewedPaper] = {}
    progress(0, len(submissions))
    with closing(share_out(marker, batches, processes - 1)) as finished:
        for _, batch in finished:
            for paper, sheet in batch:
                papers[paper.result.id] = paper
                if sheet:
                    folder.write(folder.students / f"{stems[paper.result.id]}.xlsx", sheet)
            progress(len(papers), len(submissions))
    return [papers[submission.id] for submission in submissions]


def _report(
    agenda: Agenda,
    papers: Sequence[ReviewedPaper],
    dealt: DealtIntake,
    desk: ReviewFolder,
    folder: OutputFolder,
    exam: Exam,
    answers: Answers,
) -> GradingRun:
    rubric = agenda.rubric
    last_run, this_run = read_run(folder.last_run, exam), run_of(agenda, exam.id, answers)
    changes = changes_between(last_run, this_run, agenda)
    review = review_book(agenda, changes, exam)
    with noting_failure(folder.failures):
        desk.hand_back(review.content)
    if desk.is_open and not folder.failures:
        folder.notices.insert(0, say("grade.review_open", file=desk.review_path))

    refusals = tuple(refusal.message for refusal in review.refusals)
    messages = (*refusals, *map(stale_text, agenda.stale), *map(conflict_text, agenda.conflicts))
    unapplied = tuple(Problem(REVIEW_NAME, message.text(rubric.language)) for message in messages)
    results = results_of(rubric, dealt, (paper.result for paper in papers))
    results = replace(results, problems=results.problems + unapplied)
    steps = step_statistics(results)
    folder.write(folder.path / GRADEBOOK_NAME, gradebook(results, steps))
    folder.write(folder.path / RESULTS_NAME, results_json(results))
    if not folder.failures:
        # Last of all, so that the run which finishes an interrupted one still reports what changed.
        folder.write(folder.last_run, run_json(this_run))
    return GradingRun(
        results,
        dealt.intake,
        agenda,
        tuple(changes) if last_run else None,
        refusals,
        tuple(desk.unheeded),
        key_warnings(rubric),
        tuple(agreements(steps)),
        tuple(folder.notices),
        tuple(folder.failures),
    )
