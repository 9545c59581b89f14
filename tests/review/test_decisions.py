"""Entering decisions in review.xlsx, and what they do to the marks."""

import datetime

import openpyxl
import pytest

from tests.grading.course import HEDGED, MANUAL, PAIR, RIGHT, RUBRIC, Course


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path)
    course.hand_in(s01=HEDGED, s02=HEDGED.replace("4 or", "4   or"), s03="A = 6 or 5\np = 120\nW = 4", s04=RIGHT)
    course.grade()
    return course


def test_identical_responses_share_a_row_and_one_decision_covers_them(course):
    assert [(row["Step"], row["Students"]) for row in course.rows("To review") if row["Step"] != "1.p"] == [
        ("1.A", "s03"),
        ("1.W", "s01\ns02"),
    ]
    course.decide("4 or 5", points="0,5", comment="Give one answer.")
    printed = course.grade()
    assert (course.totals["s01"], course.totals["s02"]) == (3.5, 3.5)
    mark = course.mark("s02", "1.W")
    assert (mark["status"], mark["decided"], mark["comment"]) == ("partial", True, "Give one answer.")
    assert "s01: 3 -> 3.5; 1.W from 0 to 0.5 (your decision)" in printed
    assert [row["Student ID"] for row in course.rows("Changes")] == ["s01", "s02"]


def test_a_corrected_reading_follows_through_and_the_sheet_keeps_what_was_written(course):
    course.decide("6 or 5", reading="5")
    course.grade()
    area, pressure = course.mark("s03", "1.A"), course.mark("s03", "1.p")
    assert (area["status"], area["response"], area["value"]) == ("wrong", "6 or 5", 5)
    assert (pressure["status"], pressure["points"]) == ("follow_through", 2)


def test_a_comment_alone_or_a_reading_that_is_still_unclear_leaves_the_item_open(course):
    course.decide("4 or 5", comment="See me.")
    course.decide("6 or 5", reading="5 or 7")
    course.grade()
    assert (course.mark("s01", "1.W")["status"], course.mark("s03", "1.A")["status"]) == ("review", "review")
    assert course.rows("To review")[0]["State"].startswith("Still open")


def test_zero_points_settle_an_item_and_clearing_the_cell_opens_it_again(course):
    course.decide("4 or 5", points=0)
    course.grade()
    assert course.mark("s01", "1.W")["status"] == "wrong"
    course.decide("4 or 5", points=None)
    course.grade()
    assert course.mark("s01", "1.W")["status"] == "review"


@pytest.mark.parametrize("typed", [1.5, -0.5, "good", datetime.datetime(2026, 1, 2), "=1/2"])
def test_bad_points_are_refused_by_cell_and_kept_while_the_rest_is_applied(course, typed):
    cell = course.decide("4 or 5", points=typed)
    course.decide("6 or 5", points=1)
    course.grade()
    assert f"Cell {cell} was refused" in course.grade()
    assert (course.mark("s01", "1.W")["status"], course.mark("s03", "1.A")["points"]) == ("review", 1)
    kept = course.rows("To review")[-1]
    assert kept["Points"]
    assert kept["State"].startswith("Refused")
    assert [problem["file"] for problem in course.results["problems"]] == ["review.xlsx"]


def test_any_mark_can_be_overridden_and_deleting_the_row_takes_it_back(course):
    course.override("S04", "p", points="50%", comment="Copied.")
    course.grade()
    assert (course.totals["s04"], course.mark("s04", "1.p")["comment"]) == (3, "Copied.")
    with course.editing("Overrides") as table:
        table.sheet.delete_rows(table.find("s04")["Step"].row)
    assert "s04: 3 -> 4; 1.p from 1 to 2 (your decision no longer applies)" in course.grade()


def test_an_override_comes_before_the_decision_on_a_group(course):
    course.decide("4 or 5", points=1, comment="Fine.")
    course.override("s02", "1.W", points=0)
    course.override("s01", "1.W", comment="Well done.")
    course.grade()
    assert [(mark["points"], mark.get("comment")) for mark in (course.mark(s, "1.W") for s in ("s01", "s02"))] == [
        (1, "Well done."),
        (0, None),
    ]
    assert "Overridden for s02" in course.rows("To review")[-1]["State"]


def test_overrides_that_name_nothing_or_contradict_each_other_stay_in_sight(course):
    for student, step, points in (("s99", "1.A", 1), ("s04", "1.Q", 1), ("s04", "1.p", 0), ("s04", "1.p", 1)):
        course.override(student, step, points=points)
    printed = course.grade()
    assert all(text in printed for text in ("the ID “s99”", "“1.Q” does not name", "Another row says"))
    assert [row["State"][:7] for row in course.rows("Overrides")] == ["Refused"] * 4
    assert course.totals["s04"] == 4


def test_an_id_that_lost_its_leading_zero_finds_its_student(course):
    course.hand_in(**{"0231045": RIGHT})
    course.grade()
    course.override(231045, "1.A", points=0)
    course.grade()
    assert course.totals["0231045"] == 3


def test_the_same_response_after_a_different_slip_is_asked_about_separately(tmp_path):
    course = Course(tmp_path)
    course.hand_in(s01="A = 6\np = 120 or 130", s02="A = 5\np = 120 or 130")
    course.grade()
    first, second = course.rows("To review")
    assert (first["Students"], second["Students"]) == ("s01", "s02")
    assert "1.A = 5" in second["What the grader found"]


def test_working_that_is_right_however_written_does_not_split_a_group_and_a_slip_in_it_does(tmp_path):
    course = Course(tmp_path, RUBRIC.replace("m^2, points: 1", "m^2"))
    areas = {"s01": "A = 6", "s02": "A = 2*3 = 6.0 m2", "s03": "", "s04": "A = 5"}
    course.hand_in(**{student: f"{area}\np = 100 or 120" for student, area in areas.items()})
    course.grade()
    assert [row["Students"] for row in course.rows("To review")] == ["s01\ns02\ns03", "s04"]


def test_a_response_that_may_not_be_the_students_own_is_never_grouped(tmp_path):
    course = Course(tmp_path)
    course.hand_in(**{"0231001": "MSSV: 0231008\nA = 6", "0231002": "MSSV: 0231009\nA = 6"})
    course.grade()
    assert [row["Students"] for row in course.rows("To review") if row["Step"] == "1.A"] == ["0231001", "0231002"]


def test_manual_steps_are_marked_in_a_grid_that_shows_their_criteria(tmp_path):
    course = Course(tmp_path, RUBRIC + MANUAL)
    course.hand_in(s01=RIGHT, s02=RIGHT, s03=RIGHT)
    assert "Manual marks to give: 3" in course.grade()
    with course.editing("Manual steps") as table:
        assert "Axes are labelled" in table.sheet["A3"].value
        table.fill("s01", points=0.75, comment="No scale.")
        refused = table.fill("s03", points=2)
        table.reverse()
    assert f"Cell {refused} was refused: 2 is outside" in course.grade()
    assert [(s["total"], s["provisional"]) for s in course.results["students"]] == [(4.75, False), (4, True), (4, True)]
    assert course.rows("To review") == []


@pytest.mark.parametrize("written", ["x = 20\ny = 31 or 32", "corner = 20; 31 or 32"])
def test_one_value_of_several_can_be_read_again_and_follows_through(tmp_path, written):
    course = Course(tmp_path, RUBRIC + PAIR)
    course.hand_in(s01=f"{written}\ns = 51")
    course.grade()
    course.decide("3.y", reading="31")
    course.grade()
    corner = course.mark("s01", "3.corner")
    assert (corner["points"], [item["status"] for item in corner["items"]]) == (1, ["correct", "wrong"])
    assert course.mark("s01", "3.s")["status"] == "follow_through"


def test_points_for_one_value_add_up_into_its_step(tmp_path):
    course = Course(tmp_path, RUBRIC + PAIR)
    course.hand_in(s01="x = 20\ny = 31 or 32")
    course.grade()
    course.decide("3.y", points=0.5)
    course.grade()
    assert [course.mark("s01", "3.corner")[field] for field in ("status", "points")] == ["partial", 1.5]


def test_scans_are_marked_by_hand_one_paper_at_a_time(tmp_path):
    course = Course(tmp_path)
    for student in ("0231045", "0231046"):
        (course.papers / f"{student}.jpg").write_bytes(b"\xff\xd8\xff" + student.encode())
    course.grade()
    with course.editing("To review") as table:
        assert [row["Students"].value for row in table.rows] == ["0231045"] * 3 + ["0231046"] * 3
        for row, reading in zip(table.rows, ("5", "120", "4"), strict=False):
            row["Corrected reading"].value = reading
    course.grade()
    assert [(s["total"], s["provisional"]) for s in course.results["students"]] == [(3, False), (0, True)]


def test_text_from_a_student_is_never_a_formula_in_the_review(tmp_path):
    course = Course(tmp_path)
    (course.papers / "class.csv").write_text('id,1.A\n=1+1,"=HYPERLINK(""x"") or 5"\n')
    course.grade()
    cells = [cell for sheet in openpyxl.load_workbook(course.review) for row in sheet.iter_rows() for cell in row]
    assert any("HYPERLINK" in str(cell.value) for cell in cells)
    assert [cell for cell in cells if cell.data_type == "f"] == []
