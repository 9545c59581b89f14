import multiprocessing.process
import queue
import shutil
from fractions import Fraction

import pytest
from click.testing import CliRunner

import grader
from grader.cli import program
from grader.gradebook import read_results
from grader.grading import Job, run_grading, workers
from tests.grading.course import HEDGED, RIGHT, Course


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path)
    course.hand_in(s01=RIGHT, s02="A = 5\np = 120", s03=HEDGED)
    return course


def test_the_python_call_takes_text_paths_writes_nothing_and_uses_no_process_pool(course, monkeypatch):
    monkeypatch.delattr(multiprocessing.process.BaseProcess, "start")
    monkeypatch.chdir(course.folder)
    before = sorted(course.folder.rglob("*"))
    results = grader.grade(grader.load_rubric(course.rubric), "papers")
    assert {student.id: student.total for student in results.students} == {"s01": 4, "s02": 2, "s03": Fraction(3)}
    assert sorted(course.folder.rglob("*")) == before


def test_the_command_writes_what_the_python_call_returns_and_no_path(course):
    course.grade()
    assert read_results(course.out) == grader.grade(course.rubric, course.papers)
    sheets = {f"students/s0{n}.xlsx" for n in (1, 2, 3)}
    assert set(course.files()) == {"gradebook.xlsx", "review.xlsx", "results.json", "decisions.json", *sheets}
    assert course.folder.name.encode() not in course.files()["results.json"]


def test_the_summary_says_what_needs_the_instructor_and_the_bar_is_on_stderr(course):
    (course.papers / "s04.xlsx").write_bytes(b"PK\x03\x04 cut short")
    run = CliRunner().invoke(program, ["--lang", "en", *course.arguments])
    assert "Responses to decide" in run.stdout
    assert "s04.xlsx" in run.stdout
    assert str(course.out) in run.stdout
    assert ("Grading" in run.stdout, "Grading" in run.stderr) == (False, True)


def test_an_absent_student_is_listed_and_gets_no_sheet(course):
    course.grade()
    (roster := course.folder / "class.csv").write_text("id,name\ns01,An\ns02,Bình\ns03,Chi\n", encoding="utf-8")
    (course.papers / "s02.txt").unlink()
    assert "Absent (1): s02" in course.grade("--roster", roster)
    assert course.totals == {"s01": 4, "s02": None, "s03": 3}
    assert "students/s02.xlsx" not in course.files()


def test_no_id_writes_outside_the_students_folder(course):
    (course.papers / "class.csv").write_text("id,1.A\n../../up,6\nCON,6\na/b,6\n")
    course.grade()
    sheets = course.folder.rglob("*~*.xlsx")
    assert [path.parent for path in sheets] == [course.out / "students"] * 3


def test_a_column_is_mapped_by_its_heading_which_may_hold_an_equals_sign(course):
    (course.papers / "class.csv").write_text("id,1.W,If b=2 what then?\ns09,4,6\n")
    course.grade("--column", "If b=2 what then?=1.A")
    assert course.totals["s09"] == 2
    assert "write the heading, then =" in course.grade("--column", "1.A", exit_code=2)


def test_a_likely_slip_in_the_rubric_is_warned_of(course):
    course.change_rubric("N/A", "N/A*1000")
    assert "Warning: " in course.grade()


def test_a_broken_rubric_writes_nothing(course):
    course.change_rubric("N/A", "N/Area")
    assert "exam.yaml" in course.grade(exit_code=2)
    assert not course.out.exists()


def test_a_worker_makes_the_same_files_as_the_main_process(course, monkeypatch):
    class Patient(queue.Queue):
        """Makes the main process wait for every batch, where it would have done them before the worker had started."""

        def empty(self):
            return False

        def get(self):
            return super().get(timeout=120)

    course.hand_in(**{f"t{n:02}": f"A = {n}\np = 100\nW = 4 or {n % 3}" for n in range(20)})
    course.grade()
    course.decide("4 or 5", reading="5")
    shutil.copytree(course.out, shared := course.folder / "shared")
    course.grade()
    alone, course.out = course.files(), shared
    monkeypatch.setattr(workers, "SimpleQueue", Patient)
    run_grading(Job(grader.load_rubric(course.rubric), course.papers), course.out, processes=2)
    assert course.files() == alone
