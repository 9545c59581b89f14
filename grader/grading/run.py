"""One run of `grader grade`: decisions in, marks out, every file written."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from grader.gradebook import (
    GRADEBOOK_NAME,
    RESULTS_NAME,
    agreements,
    gradebook,
    results_json,
    score_sheet,
    step_statistics,
)
from grader.grading.output_folder import OutputFolder
from grader.grading.pipeline import Job, exam_of, results_of, take_in
from grader.grading.variants import Solutions
from grader.grading.workers import share_out, usable_cores
from grader.intake import Intake
from grader.marking.checks import key_warnings
from grader.marking.questions import Answers
from grader.marking.results import Problem, Results
from grader.marking.submission import Submission
from grader.review import REVIEW_NAME, Remark, ReviewedPaper, Reviewer, ReviewOutcome, ReviewRound
from grader.roster import file_stems
from grader.wording import Message

Progress = Callable[[int, int], object]
"""Told how many papers are done, and of how many."""

_BATCH = 10
_PAPERS_PER_PROCESS = 120
"""A worker takes about as long to start as this many papers take to mark and write."""
_MOST_PROCESSES = 6
"""Beyond this, the one process that writes the files cannot keep up, and each more only takes memory."""


@dataclass(frozen=True, slots=True)
class GradingRun:
    """All that one run has to report."""

    results: Results
    intake: Intake
    review: ReviewOutcome
    key_warnings: tuple[Message, ...]
    agreements: tuple[Message, ...]
    """Steps on which many students agree against the key."""
    notices: tuple[Message, ...]
    failures: tuple[Message, ...]
    """Files that could not be replaced. The run must be made again."""


@dataclass(frozen=True, slots=True)
class _BatchMarker:
    """Marks a batch of papers and makes their score sheets. It is sent once to each worker."""

    exam: Results
    reviewer: Reviewer
    solutions: Solutions

    def __call__(self, batch: Sequence[Submission]) -> list[tuple[ReviewedPaper, bytes]]:
        papers = map(self._mark, batch)
        return [(paper, b"" if paper.result.absent else score_sheet(self.exam, paper.result)) for paper in papers]

    def remarking(self, submissions: Sequence[Submission]) -> Remark:
        by_id = {submission.id: submission for submission in submissions}
        return lambda student, answers: self._mark(by_id[student], answers).result

    def _mark(self, submission: Submission, answers: Answers | None = None) -> ReviewedPaper:
        return self.reviewer.mark(self.solutions.of(submission), submission, answers)


def run_grading(
    job: Job, out: Path, progress: Progress = lambda done, total: None, *, processes: int | None = None
) -> GradingRun:
    """Mark the class and write every file into `out`. By default it uses as many processes as save time."""
    rubric, folder = job.rubric, OutputFolder(out)
    folder.keep_apart_from(job.submissions, *filter(None, [job.roster]))
    dealt = take_in(job, out)
    with folder.locked() as store:
        review = ReviewRound(store, rubric, job.submissions, dealt.intake.submissions, job.reviews, folder.back_up)
        reviewer = review.reviewer
        dealt = replace(dealt, intake=dealt.intake.once_answered(reviewer.answers))
        marker = _BatchMarker(exam_of(rubric), reviewer, dealt.solutions)
        papers = _mark_and_write(marker, dealt.intake.submissions, folder, processes, progress)
        outcome = review.conclude(papers, marker.remarking(dealt.intake.submissions), folder.last_run, folder.failures)
        return _report(results_of(rubric, dealt, (paper.result for paper in papers)), dealt.intake, outcome, folder)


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


def _report(results: Results, intake: Intake, review: ReviewOutcome, folder: OutputFolder) -> GradingRun:
    unapplied = tuple(Problem(REVIEW_NAME, message.text(results.language)) for message in review.problems)
    results = replace(results, problems=results.problems + unapplied)
    steps = step_statistics(results)
    folder.write(folder.path / GRADEBOOK_NAME, gradebook(results, steps))
    folder.write(folder.path / RESULTS_NAME, results_json(results))
    if not folder.failures:
        # Last of all, so that the run which finishes an interrupted one still reports what changed.
        folder.write(folder.last_run, review.totals)
    warnings, notices = key_warnings(review.agenda.reviewer.rubric), (*review.notices, *folder.notices)
    return GradingRun(results, intake, review, warnings, tuple(agreements(steps)), notices, tuple(folder.failures))
