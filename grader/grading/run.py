"""One run of `grader grade`: decisions in, marks out, every file written."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from grader.grading.dealt import Dealt, Solutions
from grader.grading.output_folder import OutputFolder
from grader.grading.pipeline import Job, exam_of, results_of, take_in
from grader.grading.workers import share_out, usable_cores
from grader.intake.outcome import Intake
from grader.marking.results import Problem, Results
from grader.marking.submission import Submission
from grader.reports.file_names import file_stems
from grader.reports.gradebook import GRADEBOOK_NAME, gradebook
from grader.reports.results_file import RESULTS_NAME, results_json
from grader.reports.score_sheet import score_sheet
from grader.reports.step_statistics import agreements, step_statistics
from grader.review.agenda import Agenda, make_agenda
from grader.review.changes import Change, changes_between, read_run, run_json, run_of
from grader.review.desk import Desk
from grader.review.papers import Paper, Reviewer
from grader.review.review_book import REVIEW_NAME, review_book
from grader.wording import Message, say

Progress = Callable[[int, int], object]
"""Told how many papers are done, and of how many."""

_BATCH = 10
_PAPERS_PER_PROCESS = 120
"""A worker takes about as long to start as this many papers take to mark and write."""
_MOST_PROCESSES = 6
"""Beyond this, the one process that writes the files cannot keep up, and each more only takes memory."""


@dataclass(frozen=True, slots=True)
class Outcome:
    results: Results
    intake: Intake
    agenda: Agenda
    changes: tuple[Change, ...] | None
    """None on a first run."""
    refusals: tuple[Message, ...]
    warnings: tuple[Message, ...]
    notices: tuple[Message, ...]
    failures: tuple[Message, ...]
    """Files that could not be replaced. The run must be made again."""


@dataclass(frozen=True, slots=True)
class _Marker:
    """Sent once to each worker."""

    exam: Results
    reviewer: Reviewer
    solutions: Solutions
    doubts: Mapping[str, Message]

    def __call__(self, batch: Sequence[Submission]) -> list[tuple[Paper, bytes]]:
        papers = (self.reviewer.mark(self.solutions.of(one), one, self.doubts.get(one.id)) for one in batch)
        return [(paper, b"" if paper.result.absent else score_sheet(self.exam, paper.result)) for paper in papers]


def run_grading(
    job: Job, out: Path, progress: Progress = lambda done, total: None, *, processes: int | None = None
) -> Outcome:
    """By default, with as many processes as pay."""
    rubric, folder = job.rubric, OutputFolder(out)
    folder.keep_apart_from(job.submissions, *filter(None, [job.roster]))
    dealt = take_in(job, out)
    with folder.locked():
        desk = Desk(out)
        decisions = desk.take_in(rubric, folder.back_up)
        reviewer = Reviewer(rubric, decisions)
        marker = _Marker(exam_of(rubric), reviewer, dealt.solutions, dealt.doubts)
        papers = _mark_and_write(marker, dealt.intake.submissions, folder, processes, progress)
        return _report(make_agenda(rubric, reviewer.fingerprints, papers, decisions), papers, dealt, desk, folder)


def _mark_and_write(
    marker: _Marker, submissions: Sequence[Submission], folder: OutputFolder, processes: int | None, progress: Progress
) -> list[Paper]:
    stems = file_stems(submission.id for submission in submissions)
    # First, since where case does not tell files apart an old sheet may be lying under a new one's name.
    folder.remove_sheets_but({stems[submission.id] for submission in submissions if not submission.absent})
    batches = [submissions[start : start + _BATCH] for start in range(0, len(submissions), _BATCH)]
    processes = processes or min(usable_cores(), _MOST_PROCESSES, 1 + len(submissions) // _PAPERS_PER_PROCESS)
    papers: dict[str, Paper] = {}
    progress(0, len(submissions))
    with closing(share_out(marker, batches, processes - 1)) as finished:
        for _, batch in finished:
            for paper, sheet in batch:
                papers[paper.result.id] = paper
                if sheet:
                    folder.write(folder.students / f"{stems[paper.result.id]}.xlsx", sheet)
            progress(len(papers), len(submissions))
    return [papers[submission.id] for submission in submissions]


def _report(agenda: Agenda, papers: Sequence[Paper], dealt: Dealt, desk: Desk, folder: OutputFolder) -> Outcome:
    rubric = agenda.rubric
    last_run, this_run = read_run(folder.last_run), run_of(agenda)
    changes = changes_between(last_run, this_run, rubric.decimal)
    review = review_book(agenda, changes)
    with folder.noting_failure():
        desk.hand_back(agenda.decisions, review.content)
    if desk.is_open and not folder.failures:
        folder.notices.insert(0, say("grade.review_open", file=desk.review_path))

    refusals = tuple(refusal.message for refusal in review.refusals)
    stale = (
        say("review.stale_problem", step=s.decision.address, id=s.decision.student, why=s.why) for s in agenda.stale
    )
    unapplied = tuple(Problem(REVIEW_NAME, message.text(rubric.language)) for message in (*refusals, *stale))
    results = results_of(rubric, dealt, (paper.result for paper in papers))
    results = replace(results, problems=results.problems + unapplied)
    steps = step_statistics(results)
    folder.write(folder.path / GRADEBOOK_NAME, gradebook(results, steps))
    folder.write(folder.path / RESULTS_NAME, results_json(results))
    if not folder.failures:
        # Last of all, so that the run which finishes an interrupted one still reports what changed.
        folder.write(folder.last_run, run_json(this_run))
    return Outcome(
        results,
        dealt.intake,
        agenda,
        tuple(changes) if last_run else None,
        refusals,
        tuple(agreements(steps)),
        tuple(folder.notices),
        tuple(folder.failures),
    )
