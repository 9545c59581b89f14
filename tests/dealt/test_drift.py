import pytest

from tests.handout.course import FIRST, Course

pytestmark = pytest.mark.usefixtures("plain_papers")

EXAM = """\
format: 1
title: Bar
inputs:
  strain: 0.1%
  share: 0.25
  angle: 0.5 rad
  T: 20 °C
  E: 200 GPa
questions:
  - id: 1
    steps:
      - {name: s, formula: E * strain * share, unit: MPa, points: 1}
"""
DRAW = "variants:\n  seed: a\n  draw:\n    E: 190 to 210 by 5 GPa\n    share: 0.2; 0.3; 0.4\n"


def sat(tmp_path):
    course = Course(tmp_path, DRAW, exam=EXAM)
    course.hand_out()
    inputs = course.dealt[FIRST]["inputs"]
    course.fill_in(FIRST, {"1.s": float(inputs["E"].split()[0]) * float(inputs["share"])})
    return course


def test_the_same_values_spelled_otherwise_are_not_other_numbers(tmp_path):
    course = sat(tmp_path)
    course.change("strain", "epsilon")
    course.change("0.1%", "0.001")
    course.change("share: 0.25", "share: 25%")
    course.change("0.2; 0.3; 0.4", "20; 30; 40 %")
    course.change("0.5 rad", "0.50")
    course.change("20 °C", "293.15 K")
    course.change("190 to 210 by 5 GPa", "190000 to 210000 by 5000 MPa")
    course.grade()
    assert course.statuses(FIRST) == {"correct"}
    course.hand_out()


@pytest.mark.parametrize("edit", [("0.1%", "0.1"), ("0.5 rad", "0.5 m")])
def test_the_same_digits_with_another_meaning_are(tmp_path, edit):
    course = sat(tmp_path)
    course.change(*edit)
    assert edit[0] in course.grade(exit_code=2)
