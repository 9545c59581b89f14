"""Random edits, old copies, sorts, exams and kills, against a simple model: no decision is lost or moved."""

import contextlib
import itertools
import random
import re
import shutil
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import pytest

from tests.grading.course import MANUAL, RUBRIC, Course

STUDENTS = ("s01", "s02", "s03")
STEPS = {"To review": "1.W", "Manual steps": "2.sketch", "Overrides": "1.A"}
SHEETS = ("To review", "Manual steps")
CELLS = [*itertools.product(SHEETS, STUDENTS, ("points", "comment")), *(("To review", s, "reading") for s in STUDENTS)]
OVERRIDES = [("Overrides", student, "points") for student in STUDENTS]


class Killed(BaseException):
    """Nothing in the grader catches it."""


@dataclass
class Exam:
    """What the model expects of one exam."""

    course: Course
    stored: dict = field(default_factory=dict)
    changes: Counter = field(default_factory=Counter)
    """How often each cell has changed."""
    conflicts: dict = field(default_factory=dict)
    """By cell and second value, the cell that the entry is up against."""

    def put(self, cell, value):
        self.stored[cell] = value
        self.changes[cell] += 1
        self.conflicts.pop((cell, value), None)


@dataclass
class Copy:
    exam: Exam
    file: Path
    shown: Exam
    """The exam as it was when the workbook was written."""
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
        self.own = Copy(self.exam, self.exam.course.review, self.exam)
        self.grade()

    def take_a_copy(self):
        file = Path(shutil.copy(self.own.file, self.folder / f"copy {next(self.numbers)}.xlsx"))
        self.copies.append(Copy(self.own.exam, file, self.own.shown, dict(self.own.edits)))
        return self.copies[-1]

    def edit(self, copy=None):
        """Each value is new, and each is cleared once at most, so the model knows an edit by its value."""
        copy = copy or self.random.choice([self.own, self.random.choice([self.own, *self.copies])])
        untouched = [cell for cell in CELLS if cell not in copy.edits]
        for cell in self.random.sample(untouched, min(2, len(untouched))):
            old, value = copy.shown.stored.get(cell), self._new_value()
            if old and old not in self.cleared and self.random.random() < 0.4:
                self.cleared.add(old)
                value = None
            self._type(copy, cell, value)

    def _new_value(self):
        return f"0.{next(self.numbers):03}"

    def _type(self, copy, cell, value):
        copy.edits[cell] = value
        with self.exam.course.editing(cell[0], copy.file) as table:
            table.fill(cell[1], **{cell[2]: value})

    def two_under_one_name(self):
        """Two assistants agree on one cell, and differ on another or fill in others."""
        self.grade()
        copies, (agreed, other), value = (self.take_a_copy(), self.take_a_copy()), self._pick(2), self._new_value()
        for copy in copies:
            self._type(copy, agreed, value)
            self._type(copy, self.random.choice([other, *self._pick(1, agreed)]), self._new_value())
            self._by_flag(copy)

    def points_against_a_reading(self):
        self.grade()
        student, names = self.random.choice(STUDENTS), self.random.sample(["points", "reading"], 2)
        for copy, name in zip((self.own, old := self.take_a_copy()), names, strict=True):
            self._type(copy, ("To review", student, name), self._new_value())
        self._by_flag(old)

    def change_and_change_back(self):
        self.grade()
        old, (cell,) = self.take_a_copy(), self._pick(1)
        for value in (self._new_value(), old.shown.stored.get(cell)):
            self.cleared.add(self.exam.stored.get(cell))
            self._type(self.own, cell, value)
            self.grade()
        self._type(old, cell, self._new_value())
        self._by_flag(old)

    def correct_an_id(self):
        """An override for the wrong student must not stay there unquestioned."""
        self.grade()
        if len(free := [cell for cell in OVERRIDES if not self.exam.changes[cell]]) < 2:
            return
        copy, (wrong, right), value = self.take_a_copy(), self.random.sample(free, 2), self._new_value()
        self.exam.course.override(wrong[1], "1.A", copy.file, points=value)
        copy.edits = {wrong: value}
        self._by_flag(copy)
        with self.exam.course.editing("Overrides", copy.file) as table:
            table.find(wrong[1])["Student ID"].value = right[1]
        copy.edits = {right: value}
        self.exam.conflicts[wrong, None] = wrong
        self._by_flag(copy)

    def _pick(self, count, *but):
        return self.random.sample([cell for cell in CELLS if cell not in but], count)

    def _by_flag(self, copy):
        self.grade(copy, "--review", shutil.copy(copy.file, self.folder / "download.xlsx"))

    def sort(self):
        copy = self.random.choice([self.own, *self.copies])
        with self.exam.course.editing(self.random.choice(SHEETS), copy.file) as table:
            table.reverse()

    def sort_in_part(self):
        """Refused, and then undone; unless the rows that moved hold nothing."""
        course, sheet = self.exam.course, self.random.choice(SHEETS)
        held = {**self.own.shown.stored, **self.own.edits}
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
            self._by_flag(copy)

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
        rival = self.exam.conflicts.pop(conflict)
        if take:
            self.exam.put(cell, value)
            if rival != cell and rival[2] == "points":
                self.exam.put(rival, None)
        self.grade()

    def grade(self, copy=None, *arguments):
        for each in filter(None, (self.own, copy)):
            self._merge(each)
        if self.random.random() < 0.3:
            self._kill_a_run(arguments)
        course, exam = self.exam.course, self.exam
        course.grade(*arguments)
        for sheet, student, name in (*CELLS, *OVERRIDES):
            mark, expected = course.mark(student, STEPS[sheet]), exam.stored.get((sheet, student, name))
            assert _entry_in(mark, name) == expected, (sheet, student, name)
        asked = {_conflict_in(row) for row in course.rows("Conflicts")}
        assert asked >= exam.conflicts.keys()
        # A file that lacks an entry of the last one under its name may be asked about too, and nothing else may.
        for cell, value in asked - exam.conflicts.keys():
            assert any(each.shown.stored.get(cell) == value and cell not in each.edits for each in self.copies)
            exam.conflicts[cell, value] = cell
        for sheet, student, name in (cell for cell, _ in asked):
            assert name == "comment" or course.mark(student, STEPS[sheet])["status"] == "review"
        assert course.rows("Stale") == []
        self.own = Copy(exam, course.review, Exam(course, dict(exam.stored), exam.changes.copy(), dict(exam.conflicts)))

    def _merge(self, copy):
        exam, shown = copy.exam, copy.shown
        for cell, value in sorted(copy.edits.items(), key=lambda edit: edit[0]):
            if (edit := (id(exam), cell, shown.changes[cell], value)) in self.counted:
                continue
            self.counted.add(edit)
            for seen, against in shown.conflicts.items():
                if cell in (seen[0], against if not shown.stored.get(seen[0]) else None):
                    exam.conflicts.pop(seen, None)
            rival = (*cell[:2], {"points": "reading", "reading": "points"}.get(cell[2]))
            is_against = value and exam.stored.get(rival) not in (None, copy.edits.get(rival, shown.stored.get(rival)))
            if exam.changes[cell] == shown.changes[cell] and not is_against:
                exam.put(cell, value)
            elif exam.stored.get(cell) != value:
                exam.conflicts[cell, value] = rival if is_against else cell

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


def _entry_in(mark, name):
    if name == "points":
        return f"{mark['points']:.3f}" if mark.get("decided") and "Marked by the" in mark["reason"] else None
    return (
        mark.get("comment") if name == "comment" else (re.findall("read this as “(.*?)”", mark["reason"]) or [None])[0]
    )


def _conflict_in(row):
    step, student, name, value = (getattr(row[h], "value", row[h]) for h in ("Step", "Students", "Entry", "Second"))
    sheet = next(sheet for sheet in STEPS if STEPS[sheet] == step)
    return (sheet, student, name.lower().split()[-1]), None if value == "(empty)" else value


@pytest.mark.parametrize("seed", range(2))
def test_no_decision_is_lost_or_moved(tmp_path, monkeypatch, seed):
    office = Office(tmp_path, seed, monkeypatch)
    weights = {
        office.edit: 6,
        office.take_a_copy: 3,
        office.hand_in: 4,
        office.sort: 1,
        office.sort_in_part: 1,
        office.change_exam: 2,
        office.settle_a_conflict: 2,
    }
    actions = office.random.choices(list(weights), list(weights.values()), k=24)
    actions += [office.two_under_one_name, office.points_against_a_reading]
    actions += [office.change_and_change_back, office.correct_an_id]
    for action in office.random.sample(actions, len(actions)):
        action()
    for exam in office.exams:
        office.exam = exam
        office.grade()
    assert any(any(exam.stored.values()) for exam in office.exams)
