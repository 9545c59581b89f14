"""Submissions -> results, with no file written."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from grader.dealt import instructor_folders
from grader.grading.variants import DealtIntake, settle
from grader.intake import Attempt, collect
from grader.loading import load_rubric
from grader.marking.results import FileRecord, Problem, Results, StudentResult
from grader.marking.student import headings, mark_submission
from grader.rubric.model import Rubric

PathLike = str | os.PathLike[str]


@dataclass(frozen=True, slots=True)
class Job:
    """What to grade, and with which options."""

    rubric: Rubric
    submissions: Path
    roster: Path | None = None
    dealt: Path | None = None
    """The record of what `handout` dealt, where it would not be found by itself."""
    columns: Mapping[str, str] = field(default_factory=dict)
    attempt: Attempt = "latest"
    reviews: tuple[Path, ...] = ()
    """Copies of review.xlsx to take entries from, besides those in the output folder."""


def grade(
    rubric: Rubric | PathLike, submissions: PathLike, *, roster: PathLike | None = None, dealt: PathLike | None = None
) -> Results:
    """Mark a folder, zip or class table. Nothing is written, no process pool is used, and no review.xlsx is read."""
    loaded = rubric if isinstance(rubric, Rubric) else load_rubric(Path(rubric))
    papers = take_in(Job(loaded, Path(submissions), Path(roster) if roster else None, Path(dealt) if dealt else None))
    students = (mark_submission(papers.solutions.of(one), one) for one in papers.intake.submissions)
    return results_of(loaded, papers, students)


def take_in(job: Job, out: Path | None = None) -> DealtIntake:
    """The submissions, and what each is to be marked against."""
    outs = [out] if out else []
    exclude = [*outs, *job.reviews, *instructor_folders(job.submissions)]
    intake = collect(
        job.rubric, job.submissions, roster=job.roster, columns=job.columns, attempt=job.attempt, exclude=exclude
    )
    return settle(job.rubric, intake, job.submissions, record=job.dealt, near=[*outs, *filter(None, [job.roster])])


def exam_of(rubric: Rubric) -> Results:
    """Results with no student in them."""
    return Results(rubric.title, rubric.language, rubric.decimal, headings(rubric), (), scale=rubric.scale)


def results_of(rubric: Rubric, dealt: DealtIntake, students: Iterable[StudentResult]) -> Results:
    language, intake = rubric.language, dealt.intake
    return replace(
        exam_of(rubric),
        students=tuple(map(dealt.copied_answers.with_note, students) if dealt.copied_answers else students),
        problems=tuple(Problem(problem.file, problem.message.text(language)) for problem in intake.problems),
        files=tuple(
            FileRecord(found.file, found.fate, found.student, found.detail.text(language) if found.detail else "")
            for found in intake.files
        ),
    )
