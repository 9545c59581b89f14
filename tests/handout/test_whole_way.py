import shutil
from pathlib import Path

import pytest

from grader.dealt import read_record
from tests.handout.course import DRAWN, FIRST, SECOND, SETS, THIRD, Course, by_hand

pytestmark = pytest.mark.usefixtures("own_folder")

FIXTURES = Path(__file__).parents[1] / "fixtures" / "format-1" / "variants"


@pytest.mark.parametrize("variants", [DRAWN, SETS])
def test_from_roster_to_marks_each_on_their_own_variant(tmp_path, variants):
    course = Course(tmp_path, variants)
    course.run("check", course.rubric)
    course.hand_out()
    answers = {student: by_hand(course.data(student)) for student in (FIRST, SECOND, THIRD)}
    assert len({each["1.p"] for each in answers.values()}) == 3
    course.fill_in(FIRST, answers[FIRST])
    course.fill_in(SECOND, answers[SECOND] | {step: answers[SECOND][step] * 1.15 for step in ("1.p", "1.p_max")})
    course.fill_in(THIRD, answers[THIRD] | {"2.M": 1})

    assert "agree with the record" in course.grade("--roster", course.roster)

    assert {student: each["total"] for student, each in course.students.items()} == {FIRST: 5, SECOND: 4, THIRD: 4}
    assert course.statuses(SECOND) == {"correct", "wrong", "follow_through"}
    for student, expected in answers.items():
        assert {mark["step"]: mark["expected"] for mark in course.students[student]["marks"]} == pytest.approx(expected)
        assert (course.handouts / "students" / f"{student}.pdf").read_bytes().startswith(b"%PDF")


def test_a_record_and_a_filled_sheet_of_format_1_still_open(tmp_path):
    course = Course(tmp_path)
    shutil.copytree(FIXTURES, tmp_path, dirs_exist_ok=True)
    data = read_record(course.record).dealt_to(FIRST)
    assert data.inputs == {"1.N": "445 kN", "1.M": "24 kN·m", "1.b": "1.7 m", "2.q": "13.7 kN/m", "2.l": "6.7 m"}
    assert "agree with the record" in course.grade()
    student = course.students[FIRST]
    assert (student["total"], student["variant"], course.notes(FIRST)) == (5, data.variant, "")
