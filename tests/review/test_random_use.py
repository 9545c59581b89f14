"""Random edits, old copies, sorts, exams and kills, against a simple model: no decision is lost or moved."""

import contextlib
import itertools
import random
import shutil
from dataclasses import dataclass, field
from pathlib import Path

import pytest

from tests.grading.course import MANUAL, RUBRIC, Course

STUDENTS = ("s01", "s02", "s03")
STEPS = {"To review": "1.W", "Manual steps": "2.sketch"}
CELLS = list(itertools.product(STEPS, STUDENTS, ("points", "comment")))


class Killed(BaseException):
    """Nothing in the grader catches it."""


@dataclass
class Exam:
    """What the model expects of one exam."""

    course: Course
    stored: dict = field(default_factory=dict)
    conflicts: set = field(default_factory=set)


@dataclass
class Copy:
    exam: Exam
    file: Path
    shown: dict
    shown_conflicts: frozenset = frozenset()
    edits: dict = field(default_factory=dict)


class Office:
    """Two untitled exams with the same steps, students and typed answers, graded into one folder."""

    def __init__(self, folder, seed, monkeypatch):
        self.random, self.folder, self.monkeypatch = random.Random(seed), folder, monkeypatch
        self.exams, self.copies, self.counted, self.numbers = [], [], set(), itertools.count(1)
        self.cleared = set()
        for name, load in (("midterm", "600"), ("final", "900")):
            rubric = (RUBRIC + MANUAL).replace("title: Pad footing\n", "").replace("600", load)
            course = Course(folder / name, rubric)
            course.out = folder / "results"
            course.hand_in(**{student: f"A = 6\np = {load}/6\nW = 4 or {n}" for n, student in enumerate(STUDENTS, 5)})
            course.scan(**{student: name + student for student in STUDENTS})
            self.exams.append(Exam(course))
        self.exam = self.exams[0]
        self.own = Copy(self.exam, self.exam.course.review, {})
        self.grade()

    def take_a_copy(self):
        file = Path(shutil.copy(self.own.file, self.folder / f"copy {next(self.numbers)}.xlsx"))
        self.copies.append(Copy(self.own.exam, file, self.own.shown, self.own.shown_conflicts, dict(self.own.edits)))

    def edit(self):
        """Each value is new, and each is cleared once at most, so the model knows an edit by its value."""
        copy = self.random.choice([self.own, self.random.choice([self.own, *self.copies])])
        untouched = [cell for cell in CELLS if cell not in copy.edits]
        for cell in self.random.sample(untouched, min(3, len(untouched))):
            old, value = copy.shown.get(cell), f"0.{next(self.numbers):03}"
            if old and old not in self.cleared and self.random.random() < 0.4:
                self.cleared.add(old)
                value = None
            copy.edits[cell] = value
            with self.exam.course.editing(cell[0], copy.file) as table:
                table.fill(cell[1], **{cell[2]: value})

    def sort(self):
        copy = self.random.choice([self.own, *self.copies])
        with self.exam.course.editing(self.random.choice(list(STEPS)), copy.file) as table:
            table.reverse()

    def sort_in_part(self):
        """Refused, and then undone; unless the rows that moved hold nothing."""
        course, sheet = self.exam.course, self.random.choice(list(STEPS))
        held = {**self.own.shown, **self.own.edits}
        if not any(value and cell[:2] in ((sheet, "s01"), (sheet, "s03")) for cell, value in held.items()):
            return
        unsorted = self.own.file.read_bytes()
        with course.editing(sheet) as table:
            table.reverse(slice(self.random.randrange(2, len(table.headings))))
        before = course.files()
        assert "parts of different rows" in course.grade(exit_code=2)
        assert course.files() == before
        self.own.file.write_bytes(unsorted)

    def hand_in(self):
        if not self.copies:
            return
        copy, way = self.random.choice(self.copies), self.random.choice(["in place", "beside", "by flag"])
        if way == "in place":
            self.grade()
            shutil.copy(copy.file, self.own.file)
            self.grade(copy)
        elif way == "beside":
            shutil.copy(copy.file, self.exam.course.out)
            self.grade(copy)
        else:
            self.grade(copy, "--review", copy.file)

    def change_exam(self):
        self.exam = self.random.choice(self.exams)
        self.grade()

    def settle_a_conflict(self):
        self.grade()
        if not self.exam.conflicts:
            return
        cell, value = conflict = self.random.choice(sorted(self.exam.conflicts, key=str))
        take = self.random.random() < 0.5
        with self.exam.course.editing("Conflicts") as table:
            row = next(row for row in table.rows if _conflict_in(row) == conflict)
            row["Action"].value = "Take the second" if take else "Keep the first"
        self.exam.conflicts.remove(conflict)
        if take:
            self.exam.stored[cell] = value
        self.grade()

    def grade(self, copy=None, *arguments):
        for each in filter(None, (self.own, copy)):
            self._merge(each)
        if self.random.random() < 0.4:
            self._kill_a_run(arguments)
        course = self.exam.course
        course.grade(*arguments)
        self.own = Copy(self.exam, course.review, dict(self.exam.stored), frozenset(self.exam.conflicts))
        for sheet, student, name in CELLS:
            mark, expected = course.mark(student, STEPS[sheet]), self.exam.stored.get((sheet, student, name))
            found = mark.get("comment") if name == "comment" else mark.get("decided") and f"{mark['points']:.3f}"
            assert found == expected, (sheet, student, name)
        rows = course.rows("Conflicts")
        assert {_conflict_in(row) for row in rows} == self.exam.conflicts
        assert course.rows("Stale") == []

    def _merge(self, copy):
        exam = copy.exam
        for cell, value in copy.edits.items():
            if (edit := (cell, copy.shown.get(cell), value)) in self.counted:
                continue
            self.counted.add(edit)
            exam.conflicts -= {seen for seen in copy.shown_conflicts if seen[0] == cell}
            if exam.stored.get(cell) == copy.shown.get(cell):
                exam.stored[cell] = value
                exam.conflicts.discard((cell, value))
            elif exam.stored.get(cell) != value:
                exam.conflicts.add((cell, value))

    def _kill_a_run(self, arguments):
        """Every file is put in place by a rename, so stopping before each covers every state that a kill can leave."""
        rename, renames_left = Path.replace, iter(range(self.random.randrange(8)))

        def rename_or_die(path, target):
            if next(renames_left, None) is None:
                raise Killed
            return rename(path, target)

        with self.monkeypatch.context() as patch, contextlib.suppress(Killed):
            patch.setattr(Path, "replace", rename_or_die)
            self.exam.course.grade(*arguments)


def _conflict_in(row):
    step, student, name, value = (getattr(row[h], "value", row[h]) for h in ("Step", "Students", "Entry", "Second"))
    sheet = next(sheet for sheet in STEPS if STEPS[sheet] == step)
    return (sheet, student, name.lower()), None if value == "(empty)" else value


@pytest.mark.parametrize("seed", range(3))
def test_no_decision_is_lost_or_moved(tmp_path, monkeypatch, seed):
    office = Office(tmp_path, seed, monkeypatch)
    weights = {
        office.edit: 7,
        office.take_a_copy: 3,
        office.hand_in: 4,
        office.sort: 1,
        office.sort_in_part: 1,
        office.change_exam: 2,
        office.settle_a_conflict: 1,
    }
    for action in office.random.choices(list(weights), list(weights.values()), k=40):
        action()
    for exam in office.exams:
        office.exam = exam
        office.grade()
    assert any(any(exam.stored.values()) for exam in office.exams)
