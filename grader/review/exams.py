"""Which exam is being graded, among those whose decisions share an output folder.

No one thing names an exam: its title, its rubric's file and its key may each be edited, and any paper replaced. So all
are weighed. It is the same exam if the papers are the same and the rubric differs in one respect at most. Whatever is
less clear starts an exam of its own, to which the other's decisions are offered, so that a wrong guess loses nothing.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from grader.marking.submission import Submission
from grader.review.basis import NOTHING, digest, response_digest, spelled_alike, step_fingerprint, value_text
from grader.review.student_ids import Traits, sure_ids, traits_of
from grader.rubric.model import Rubric

_SAMPLE = 100
"""So many papers are enough to know a class again."""
_TOO_FEW = 4
"""So few papers may be alike by chance in two exams."""


@dataclass(frozen=True, slots=True)
class PaperOutline:
    """Enough of a paper to know it again, under a rubric that names its steps otherwise."""

    texts: str
    """Digests of its responses, with spaces between them."""
    attachments: str = ""

    def is_same_as(self, other: "PaperOutline") -> bool | None:
        """None if either is empty."""
        files, other_files = set(self.attachments.split()), set(other.attachments.split())
        if files and other_files and not files & other_files:
            return False
        own, others = files | set(self.texts.split()), other_files | set(other.texts.split())
        return 2 * len(own & others) > min(len(own), len(others)) if own and others else None


@dataclass(frozen=True, slots=True)
class ExamProfile:
    """An exam as it was last graded. What format 1 did not record is empty."""

    title: str = ""
    key: str = ""
    """A digest of the inputs and the steps."""
    rubric: str = ""
    """Its path from the output folder, as for `submissions`."""
    submissions: str = ""
    papers: Mapping[str, PaperOutline] = field(default_factory=dict)
    """A sample, by student ID."""
    students: Mapping[str, Traits] = field(default_factory=dict)
    """Everyone who has had a paper, by ID."""
    new_ids: Mapping[str, str] = field(default_factory=dict)
    """The present ID of each student who had another."""

    @property
    def everyone(self) -> dict[str, Traits]:
        """`students`, with those of whom format 1 knew only the ID."""
        return {**dict.fromkeys(self.papers, Traits()), **self.students}

    @property
    def is_untitled(self) -> bool:
        """The title is then the name of the rubric's file."""
        return self.title == Path(self.rubric).stem

    def updated(self, now: "ExamProfile") -> "ExamProfile":
        """A run of a few late papers does not make the rest of the class forgotten."""
        moved = sure_ids(self.everyone, now.students)
        ids = {**{old: moved.get(new, new) for old, new in self.new_ids.items()}, **moved}
        papers = {**(self.papers if self.key else {}), **now.papers}
        return replace(
            now,
            papers={student: papers[student] for student in sample(papers.keys() - moved.keys())},
            students={student: t for student, t in {**self.everyone, **now.students}.items() if student not in moved},
            new_ids={old: new for old, new in ids.items() if old not in now.students},
        )


@dataclass(frozen=True, slots=True)
class Likeness:
    """How sure it is that an exam in the folder is the one being graded."""

    verdict: Literal["same", "unsure", "other"]
    rank: tuple[int, ...]
    """Of several exams that could be the same, the highest is."""


def sample(students: Iterable[str]) -> list[str]:
    """Chosen by a digest of the ID, so that two runs of a large class choose the same students."""
    return sorted(sorted(students, key=digest)[:_SAMPLE])


def profile_of(
    rubric: Rubric, source: Path, submissions: Sequence[Submission], folder: Path, *, as_format_1: bool = False
) -> ExamProfile:
    """`as_format_1` outlines the papers by the digests that format 1 kept, to be compared with an exam from then."""
    present = {submission.id: submission for submission in submissions if not submission.absent}
    papers = {
        student: _outline_by_step(present[student], rubric) if as_format_1 else _outline(present[student])
        for student in sample(present)
    }
    key = digest(
        *(f"{address}={value_text(given.value)}" for address, given in rubric.all_inputs.items()),
        *(question.text for question in rubric.questions),
        *(f"{address} {step_fingerprint(step)} {step.text}" for address, step in rubric.steps.items()),
    )
    students = {student: traits_of(submission) for student, submission in present.items()}
    return ExamProfile(rubric.title, key, path_from(folder, rubric.path), path_from(folder, source), papers, students)


def likeness(then: ExamProfile, now: ExamProfile, folder: Path) -> Likeness:
    """Whether the exam that was graded into `folder` as `then` is the one being graded now."""
    moved = sure_ids(then.everyone, now.students)
    pairs = ((paper, now.papers.get(moved.get(student, student))) for student, paper in then.papers.items())
    shared = [paper.is_same_as(other) for paper, other in pairs if other]
    same_papers, other_papers = shared.count(True), shared.count(False)
    same_source = then.submissions == now.submissions
    differences = _differences(then, now, folder)
    if differences and not same_source and same_papers <= _TOO_FEW and _is_still_there(then.submissions, folder):
        differences += 1
    # Format 1 knows neither the key nor the files, so a title that differs cannot be outweighed.
    one_edit = differences <= bool(then.key)
    if other_papers > same_papers:
        same, unsure = not differences and same_source, not differences or (one_edit and same_source)
    elif same_papers:
        same, unsure = one_edit, True
    else:
        same, unsure = not differences or (one_edit and same_source and bool(shared)), differences <= 1 or same_source
    return Likeness("same" if same else "unsure" if unsure else "other", (-differences, same_papers, same_source))


def _differences(then: ExamProfile, now: ExamProfile, folder: Path) -> int:
    """In how many respects the rubrics differ: the title, the key and the file."""
    title = bool(then.title) and then.title != now.title and not (then.is_untitled and now.is_untitled)
    key = bool(then.key) and then.key != now.key
    # A rubric whose old file is gone was only renamed or moved.
    if then.rubric == now.rubric or not _is_still_there(then.rubric, folder):
        return title + key
    if then.submissions != now.submissions:
        return title + key + 2
    is_second_draft = not title and not now.is_untitled
    return title + key + (not is_second_draft)


def _is_still_there(path: str, folder: Path) -> bool:
    return bool(path) and (folder.resolve() / path).exists()


def path_from(folder: Path, path: Path) -> str:
    """The way to `path`, which stays the same when a whole course is moved."""
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # On another drive.
        return path.resolve().as_posix()


def _outline(submission: Submission) -> PaperOutline:
    texts = (spelled_alike(response.text) for response in submission.responses.values())
    digests = {digest(text, length=6) for text in texts if text}
    return PaperOutline(" ".join(sorted(digests)), " ".join(sorted(submission.attachments)))


def _outline_by_step(submission: Submission, rubric: Rubric) -> PaperOutline:
    return outline_of_digests(response_digest(step, submission) for step in rubric.steps.values())


def outline_of_digests(digests: Iterable[str]) -> PaperOutline:
    """From the `response_digest` of each step."""
    return PaperOutline(" ".join(sorted(set(digests) - {NOTHING})))
