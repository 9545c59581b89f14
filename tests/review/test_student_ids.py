"""Decisions follow a paper whose student gets another ID, and never pass to another student."""

import pytest

from tests.grading.course import MANUAL, RIGHT, RUBRIC, Course

MOODLE = "{}_{}_assignsubmission_file/work.txt"


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path, RUBRIC + MANUAL)


@pytest.mark.parametrize(
    ("files", "ids"),
    [
        (["601001.txt", "601002.txt"], ["601001", "601002"]),
        ([MOODLE.format("Trần Mai", 4711), MOODLE.format("Lê An", 4712)], ["moodle-4711", "moodle-4712"]),
        (["Trần Mai.txt", "Lê An.txt"], ["Trần Mai", "Lê An"]),
    ],
)
def test_decisions_follow_when_a_roster_is_added_and_when_it_is_left_out_again(course, files, ids):
    for file in (course.papers / name for name in files):
        file.parent.mkdir(exist_ok=True)
        file.write_text(RIGHT)
    (roster := course.folder / "class.csv").write_text("id,name\n0601001,Trần Mai\n0601002,Lê An\n", encoding="utf-8")
    course.grade()
    course.mark_by_hand(**{ids[0]: 1})
    course.grade()
    old = course.copy_review("old.xlsx")
    assert f"{ids[0]} -> 0601001" in course.grade("--roster", roster)
    course.mark_by_hand(**{"0601002": 0.5})
    course.mark_by_hand(old, **{ids[0]: 0.75, ids[1]: 0.25})
    course.grade("--roster", roster, "--review", old)
    assert course.totals == {"0601001": 4.75, "0601002": 4.5}
    assert [(row["Students"][:7], row["Second"]) for row in course.rows("Conflicts")] == [("0601002", "0.25")]
    course.grade()
    assert (course.totals, course.rows("Stale")) == ({ids[0]: 4.75, ids[1]: 4.5}, [])


def test_a_scan_under_a_corrected_id_is_offered_its_decisions(course):
    course.scan(s10="one", s02="other")
    course.grade()
    course.mark_by_hand(s10=1)
    (course.papers / "s10.jpg").rename(course.papers / "s01.jpg")
    course.grade()
    assert course.totals == {"s01": 0, "s02": 0}
    with course.editing("Stale") as table:
        assert "seems to be under s01" in table.find("s10")["What changed"].value
        table.fill("s10", action="Keep")
    course.grade()
    assert (course.totals, course.rows("Stale")) == ({"s01": 1, "s02": 0}, [])


def test_a_namesake_with_the_same_answers_gets_nothing(course):
    course.hand_in(**{"2601001": "Name: Lê An\n" + RIGHT})
    course.grade()
    course.mark_by_hand(**{"2601001": 1})
    (course.papers / "2601001.txt").rename(course.papers / "2601002.txt")
    course.grade()
    assert course.totals == {"2601002": 4}
