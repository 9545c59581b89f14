"""However a table is sorted, no entry reaches another student."""

import pytest

from tests.grading.course import MANUAL, RUBRIC, Course

GIVEN = {"s01": 0.5, "s02": 1, "s03": 0.25, "s04": 0.75}


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path, RUBRIC + MANUAL)
    course.hand_in(**{student: f"W = 4 or {number}" for number, student in enumerate(GIVEN, 5)})
    course.grade()
    return course


def enter(course, sheet):
    with course.editing(sheet) as table:
        for index, (student, points) in enumerate(GIVEN.items()):
            if sheet == "Overrides":
                table.put(table.rows[index], {"student": student, "step": "1.A", "points": points})
            else:
                table.fill(student, points=points)
        return len(table.headings)


@pytest.mark.parametrize(
    ("sheet", "stored"),
    [("To review", False), ("To review", True), ("Manual steps", False), ("Manual steps", True), ("Overrides", True)],
)
def test_a_sort_of_the_left_or_the_right_columns_is_refused_or_harmless(course, sheet, stored):
    width = enter(course, sheet)
    if stored:
        course.grade()
    unsorted = course.review.read_bytes()
    for cut in range(1, width):
        for columns in (slice(cut), slice(cut, None)):
            course.review.write_bytes(unsorted)
            with course.editing(sheet) as table:
                table.reverse(columns)
            before = course.files()
            if "is made of parts of different rows" in (printed := course.run().output):
                assert course.files() == before
            else:
                assert course.totals == GIVEN, printed


def test_no_column_is_hidden_so_a_sort_of_those_in_sight_moves_whole_rows(course):
    enter(course, "To review")
    with course.editing("To review") as table:
        assert not any(column.hidden for column in table.sheet.column_dimensions.values())
        table.reverse()
    course.grade()
    assert course.totals == GIVEN


def test_rows_that_lost_their_numbers_are_read_as_they_show(course):
    width = enter(course, "To review")
    with course.editing("To review") as table:
        table.reverse(slice(width - 1))
        for row in table.rows:
            row["No."].value = None
    course.grade()
    assert course.totals == GIVEN


def test_a_column_of_stored_points_sorted_by_itself_is_refused(course):
    enter(course, "Manual steps")
    course.grade()
    course.mark_by_hand(**dict(zip(GIVEN, sorted(GIVEN.values()), strict=True)))
    assert "sorted by itself" in course.grade(exit_code=2)
