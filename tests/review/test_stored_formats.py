"""Folders that earlier runs left. Never make the fixtures again: they stand for the files that instructors have."""

import json
import shutil
from pathlib import Path

import pytest

from grader.gradebook import read_results
from tests.grading.course import Course

FIXTURES = Path(__file__).parents[1] / "fixtures"
BOTH = ["review.xlsx", "decisions.json"]
TOTALS = {"s01": 4.25, "s02": 4.5, "s03": 5}


def restored(tmp_path, kept, fixture="format-1/review"):
    frozen = FIXTURES / fixture
    course = Course(tmp_path, (frozen / "exam.yaml").read_text(encoding="utf-8"))
    shutil.copytree(frozen / "papers", course.papers, dirs_exist_ok=True)
    course.out.mkdir()
    for name in kept:
        shutil.copy(frozen / name, course.out)
    return course


@pytest.mark.parametrize("fixture", ["format-1/review", "format-1-scans", "format-2/review"])
@pytest.mark.parametrize("kept", [BOTH, ["review.xlsx"], ["decisions.json"]])
def test_either_file_gives_the_marks_that_it_gave_when_it_was_written(tmp_path, fixture, kept):
    course = restored(tmp_path, kept, fixture)
    for _ in range(2):
        assert "Stale" not in course.grade()
        assert course.totals == {student.id: student.total for student in read_results(FIXTURES / fixture).students}
    assert json.loads((course.out / "decisions.json").read_bytes())["format"] == 2


@pytest.mark.parametrize("kept", [BOTH, ["review.xlsx"]])
def test_entries_that_format_1_had_not_yet_read_are_taken(tmp_path, kept):
    course = restored(tmp_path, kept)
    course.decide("4 or 5", points=1)
    course.mark_by_hand(s02=None)
    course.override("s01", "A", points=0)
    course.grade()
    assert course.totals == {"s01": 3.75, "s02": 4, "s03": 5}


def test_printed_overrides_and_stale_decisions_of_format_1_can_be_changed(tmp_path):
    course = restored(tmp_path, BOTH, "format-1-stale")
    with course.editing("Sửa điểm") as table:
        table.fill("s02", điểm="0,25")
        table.sheet.delete_rows(table.find("s01")["Bước"].row)
    with course.editing("Cần xác nhận lại") as table:
        table.fill("s03", lý="Giữ")
    course.grade()
    assert course.totals == {"s01": 4, "s02": 3.25, "s03": 3.5}


def test_a_copy_of_format_1_is_merged_after_the_folder_was_migrated(tmp_path):
    course = restored(tmp_path, BOTH)
    old = course.copy_review("old.xlsx")
    course.grade()
    course.mark_by_hand(s02=None)
    course.mark_by_hand(old, s01=0.25)
    course.grade("--review", old)
    assert course.totals == {"s01": 3.75, "s02": 3.5, "s03": 5}


def test_an_entry_that_format_1_took_from_an_open_workbook_can_still_be_taken_back_there(tmp_path):
    course = restored(tmp_path, BOTH, "format-1-left-open")
    course.decide("4 or 5", points=None)
    course.grade()
    assert course.mark("s01", "1.W")["status"] == "review"


def test_a_workbook_of_format_1_sorted_without_its_hidden_column_is_refused(tmp_path):
    course = restored(tmp_path, BOTH)
    with course.editing("To review") as table:
        table.reverse(slice(6))
        table.reverse(slice(7, None))
    assert "is made of parts of different rows" in course.grade(exit_code=2)


def test_a_scan_that_is_replaced_after_the_migration_is_noticed(tmp_path):
    course = restored(tmp_path, BOTH, "format-1-scans")
    course.grade()
    course.scan(**{"0231045": "another page"})
    course.grade()
    assert course.totals == {"0231045": 0, "0231046": 0}


def test_another_exam_graded_into_a_folder_of_format_1_does_not_take_its_decisions(tmp_path):
    course = restored(tmp_path, BOTH)
    course.change_rubric("Pad footing", "Final")
    course.grade()
    assert course.mark("s02", "2.sketch")["status"] == "review"
    course.mark_by_hand(s02=0)
    course.change_rubric("Final", "Pad footing")
    course.grade()
    assert course.totals == TOTALS
