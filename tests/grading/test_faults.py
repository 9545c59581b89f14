"""Whatever happens to a run, no decision is lost, no half-written file is left, and no traceback is shown."""

import errno
import itertools
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

from grader.cli import program
from grader.grading import Job, run_grading
from grader.grading.output_folder import OutputFolder
from grader.loading import load_rubric
from tests.grading.course import HEDGED, RIGHT, Course


@pytest.fixture
def course(tmp_path):
    """Graded once, with a decision typed in since."""
    course = Course(tmp_path)
    course.hand_in(s01=HEDGED, s02=RIGHT, s03=RIGHT)
    course.grade()
    course.decide("4 or 5", points=0.5)
    return course


def regrade(course):
    return run_grading(Job(load_rubric(course.rubric), course.papers), course.out)


def refusing(monkeypatch, name, error):
    replace = Path.replace

    def refuse(self, target):
        if target.name == name:
            raise error
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", refuse)


def test_a_run_killed_at_any_point_is_made_good_by_the_next(course, tmp_path, monkeypatch):
    course.override("s02", "1.A", points=0)
    (course.papers / "s03.txt").unlink()
    course.hand_in(s04=HEDGED)
    # What a kill would leave is the folder as it is just before each rename, with that file half written.
    replace, numbers, moments = Path.replace, itertools.count(), []

    def snapshot(self, target):
        moments.append(copy := tmp_path / f"killed{next(numbers)}")
        shutil.copytree(course.out, copy, ignore=shutil.ignore_patterns("lock"))
        (copy / self.relative_to(course.out)).write_bytes(self.read_bytes()[:100])
        return replace(self, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", snapshot)
        regrade(course)
    whole = course.files()
    assert course.totals == {"s01": 3.5, "s02": 3, "s04": 3.5}
    assert len(moments) >= 9
    for course.out in moments:
        assert all(zipfile.ZipFile(path).testzip() is None for path in course.out.rglob("*.xlsx"))
        assert [change.student for change in regrade(course).review.changes] == ["s01", "s02", "s03", "s04"]
        assert course.files() == whole
        assert list(course.out.rglob("*partial")) == []


@pytest.mark.parametrize("name", ["decisions.json", "s01.xlsx", "review.xlsx", "gradebook.xlsx", "results.json"])
def test_a_full_disk_stops_the_run_and_loses_nothing(course, monkeypatch, name):
    before = next(course.out.rglob(name)).read_bytes()
    with monkeypatch.context() as patch:
        refusing(patch, name, OSError(errno.ENOSPC, "No space left on device"))
        assert "The disk is full" in course.grade(exit_code=2)
    assert next(course.out.rglob(name)).read_bytes() == before
    assert list(course.out.rglob("*partial")) == []
    course.grade()
    assert course.totals["s01"] == 3.5


@pytest.mark.parametrize("name", ["s01.xlsx", "review.xlsx", "gradebook.xlsx"])
def test_a_file_that_is_open_in_excel_is_named_and_the_others_are_written(course, monkeypatch, name):
    with monkeypatch.context() as patch:
        refusing(patch, name, PermissionError(errno.EACCES, "Access is denied"))
        assert f"{name} could not be replaced. If it is open in Excel" in course.grade(exit_code=2)
    assert course.totals["s01"] == 3.5
    assert "s01: 3 -> 3.5" in course.grade()


def test_a_read_only_file_is_left_as_it_is(course):
    before = (gradebook := course.out / "gradebook.xlsx").read_bytes()
    gradebook.chmod(0o444)
    assert "gradebook.xlsx is read-only" in course.grade(exit_code=2)
    assert gradebook.read_bytes() == before


def test_an_entry_taken_back_in_a_workbook_that_stayed_open_is_gone(course, monkeypatch):
    course.override("s02", "1.A", points=0)
    with monkeypatch.context() as patch:
        refusing(patch, "review.xlsx", PermissionError(errno.EACCES, "Access is denied"))
        course.grade(exit_code=2)
    course.decide("4 or 5", points=None)
    with course.editing("Overrides") as table:
        table.fill("s02", points=0.5)
    course.grade()
    assert (course.mark("s01", "1.W")["status"], course.totals["s02"]) == ("review", 3.5)


def test_a_workbook_that_was_replaced_while_open_and_then_saved_again_is_followed(course):
    (course.out / ".~lock.review.xlsx#").touch()
    on_screen = course.review.read_bytes()
    assert "seems to be open" in course.grade()
    course.review.write_bytes(on_screen)
    course.decide("4 or 5", points=None)
    course.grade()
    assert course.mark("s01", "1.W")["status"] == "review"


def test_a_workbook_saved_during_the_run_is_not_overwritten(course):
    def save_once(done, total):
        if not done:
            course.decide("4 or 5", points=0.75)

    outcome = run_grading(Job(load_rubric(course.rubric), course.papers), course.out, save_once)
    assert "was saved while grading" in outcome.failures[0].text()
    course.grade()
    assert course.totals["s01"] == 3.75


def test_a_second_run_on_the_same_folder_is_turned_away(course):
    before = course.files()
    with OutputFolder(course.out).locked():
        assert "Another run is writing" in course.grade(exit_code=2)
    assert course.files() == before


def test_handout_keeps_out_of_a_folder_in_use_and_its_sheets_are_not_lost_to_grading(course):
    (roster := course.folder / "class.csv").write_text("id,name\ns01,An\n")
    course.out = course.folder / "both"
    arguments = ["--lang", "en", "handout", str(course.rubric), "--roster", str(roster), "--out", str(course.out)]
    with OutputFolder(course.out).locked():
        assert "Another run is writing" in CliRunner().invoke(program, arguments).output
    CliRunner().invoke(program, arguments)
    answer_sheet = course.files()["students/s01.xlsx"]
    course.grade()
    assert course.files()["backups/s01 (1).xlsx"] == answer_sheet


def test_results_inside_the_submissions_folder_are_never_graded(course):
    course.out = course.papers / "marks"
    course.grade()
    first = (course.out / "results.json").read_bytes()
    course.grade()
    assert (list(course.totals), course.results["problems"]) == (["s01", "s02", "s03"], [])
    assert (course.out / "results.json").read_bytes() == first


@pytest.mark.parametrize("out", ["papers", "papers/group", ".", "exam.yaml"])
def test_an_output_folder_that_would_hide_or_overwrite_submissions_is_refused(course, out):
    (course.papers / "group").mkdir()
    (course.papers / "group/s09.txt").write_text(RIGHT)
    if out == ".":
        course.papers = course.papers.rename(course.folder / "students")
    course.out = course.folder / out
    before = sorted(course.folder.rglob("*"))
    assert "--out" in course.grade(exit_code=2)
    assert sorted(course.folder.rglob("*")) == before


def test_a_departed_students_sheet_goes_and_the_instructors_own_files_stay(course):
    students = course.out / "students"
    shutil.copy(students / "s03.xlsx", students / "s03 - Copy.xlsx")
    openpyxl.Workbook().save(students / "s77.xlsx")
    (students / "notes.txt").write_text("Mine.")
    (course.papers / "s03.txt").unlink()
    assert "s03: 4 -> none; no paper in this run" in course.grade()
    assert {path.name for path in students.iterdir()} == {
        "s01.xlsx",
        "s02.xlsx",
        "s03 - Copy.xlsx",
        "s77.xlsx",
        "notes.txt",
    }


@pytest.mark.parametrize("name", ["students/s03.xlsx", "students/s01.xlsx", "gradebook.xlsx"])
def test_a_file_that_the_instructor_wrote_in_is_backed_up_before_it_goes(course, name):
    book = openpyxl.load_workbook(course.out / name)
    book.active["Z1"] = "My note."
    book.save(course.out / name)
    (course.papers / "s03.txt").unlink()
    assert "a copy is kept as" in course.grade()
    assert openpyxl.load_workbook(course.out / f"backups/{Path(name).stem} (1).xlsx").active["Z1"].value == "My note."
    assert not (course.out / "students/s03.xlsx").exists()


def test_an_empty_submissions_folder_clears_nothing_away(course):
    before = course.files()
    for paper in course.papers.iterdir():
        paper.unlink()
    course.grade(exit_code=2)
    assert course.files() == before


def test_a_console_that_is_not_utf8_gets_the_summary(course):
    course.hand_in(**{"Nguyễn": RIGHT})
    environment = os.environ | {"PYTHONIOENCODING": "cp437:strict", "GRADER_LANG": "vi"}
    run = subprocess.run([sys.executable, "-m", "grader", *course.arguments], capture_output=True, env=environment)
    assert (run.returncode, b"Traceback" in run.stderr) == (0, False)
    assert b"gradebook.xlsx" in run.stdout
    assert b"4/4" in run.stderr
