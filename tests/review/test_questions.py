"""Class-wide questions: asked once, with what each answer would change, and kept like any decision."""

import openpyxl
import pytest

from tests.grading.course import RUBRIC, Course

TRUSS = """\
format: 1
title: Truss
inputs: {P: 500 N}
questions:
  - id: 1
    steps:
      - {name: F, text: Force in BC, formula: -P*sqrt(2), unit: N, points: 2}
"""
COMPRESSION, TENSION = "F = 707 N (compression)", "F = 707 N (tension)"


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path, TRUSS)
    course.hand_in(s01=COMPRESSION, s02=COMPRESSION, s03=TENSION, s04="F = -707 N")
    return course


def answer(course, typed, file=None):
    with course.editing("Questions", file) as table:
        return table.fill("1.F", answer=typed)


def statuses(course):
    return [student["marks"][0]["status"] for student in course.results["students"]]


def test_a_question_comes_first_and_shows_the_marks_that_each_answer_would_change(course):
    printed = course.grade()
    assert "For you to do:\n  - Questions about the whole class: 1" in printed
    assert openpyxl.load_workbook(course.review).sheetnames[0] == "Questions"
    (row,) = course.rows("Questions")
    assert (row["Question"] in printed, "tension" in row["Question"], row["Students"]) == (True, True, 3)
    assert "Correct (2), for 2: s01, s02" in row["Marks that Yes would change"]
    assert "Correct (2), for 1: s03" in row["Marks that No would change"]
    assert [row["Students"] for row in course.rows("To review")] == ["s01\ns02", "s03"]


@pytest.mark.parametrize(
    ("typed", "full"), [("Yes", "s01"), ("có", "s01"), (True, "s01"), ("KHÔNG", "s03"), ("n", "s03")]
)
def test_an_answer_settles_every_paper_and_is_named_as_the_cause(course, typed, full):
    course.grade()
    answer(course, typed)
    printed = course.grade()
    assert f"{full}: 0 -> 2; 1.F from 0 to 2 (your answer to “Is " in printed
    assert "Nothing needs your attention" in printed


def test_an_answer_reaches_a_late_paper_and_can_be_taken_back(course):
    course.grade()
    answer(course, "Yes")
    course.grade()
    course.hand_in(s05=COMPRESSION)
    course.grade()
    assert statuses(course) == ["correct", "correct", "wrong", "correct", "correct"]
    answer(course, None)
    assert "no longer applies" in course.grade()
    assert statuses(course) == ["review", "review", "review", "correct", "review"]


def test_what_is_no_answer_is_refused_by_cell(course):
    course.grade()
    cell = answer(course, "maybe")
    assert f"Cell {cell} was refused" in course.grade()
    assert (statuses(course)[0], course.rows("Questions")[0]["Answer"]) == ("review", "maybe")


def test_points_come_before_an_answer_and_a_question_that_changes_nothing_is_not_asked(course):
    course.grade()
    copy = course.copy_review("Lan.xlsx")
    course.decide("s01", points=1)
    course.decide("s03", reading="707")
    assert "Nothing needs your attention" in course.grade()
    assert course.rows("Questions") == []
    answer(course, "No", copy)
    course.grade("--review", copy)
    assert course.totals == {"s01": 1, "s02": 1, "s03": 0, "s04": 2}


def test_two_answers_conflict_only_if_they_differ_in_meaning(course):
    course.grade()
    agreeing, differing = course.copy_review("a.xlsx"), course.copy_review("b.xlsx")
    for typed, file in (("Yes", None), ("có", agreeing), ("No", differing)):
        answer(course, typed, file)
    course.grade("--review", agreeing, "--review", differing)
    assert [(row["First (counts now)"], row["Second"]) for row in course.rows("Conflicts")] == [("Yes", "No")]


@pytest.mark.parametrize(("old", "new"), [("points: 2", "points: 3"), ("name: F", "name: N_BC, aliases: [F]")])
def test_an_answer_goes_stale_with_its_step_and_can_be_kept(course, old, new):
    course.grade()
    answer(course, "Yes")
    course.change_rubric(old, new)
    course.grade()
    assert statuses(course)[0] == "review"
    with course.editing("Stale") as table:
        table.fill("1.F", action="Keep")
    assert "Nothing needs your attention" in course.grade()
    assert statuses(course) == ["correct", "correct", "wrong", "correct"]


def test_a_question_that_matters_only_once_another_is_answered_is_asked_too(tmp_path):
    course = Course(tmp_path, TRUSS)
    course.hand_in(s01=COMPRESSION + " per pile")
    course.grade()
    (row,) = (row for row in course.rows("Questions") if "per pile" in row["Question"])
    assert "Wrong (0) if the other questions get No" in row["Marks that No would change"]


def test_in_a_large_class_only_some_papers_are_marked_again_and_the_sheet_says_so(course):
    course.hand_in(**{f"t{number:02}": COMPRESSION for number in range(67)})
    course.grade()
    assert "the first 60 papers of 70" in course.rows("Questions")[0]["Marks that Yes would change"]


@pytest.fixture
def table_with_a_strange_column(tmp_path):
    course = Course(tmp_path, RUBRIC)
    (course.papers / "class.csv").write_text("id,1.A,1.p,1.W,Last try\ns01,6,100,7,4\ns02,6,100,7,4\ns03,6,100,4,\n")
    course.grade()
    return course


def test_marks_held_by_a_leftover_are_not_grouped_and_a_reading_settles_it(table_with_a_strange_column):
    course = table_with_a_strange_column
    assert [row["Students"] for row in course.rows("To review")] == ["s01", "s02"]
    course.decide("s01", reading="7")
    course.grade()
    assert [course.mark(student, "1.W")["status"] for student in ("s01", "s02")] == ["wrong", "review"]
    with course.editing("Questions") as table:
        table.fill("1.W", answer="Yes")
    course.grade()
    assert course.mark("s01", "1.W")["status"] == "wrong"


def test_a_warning_about_the_key_is_printed_once_and_withholds_the_all_clear(tmp_path):
    course = Course(tmp_path, RUBRIC.replace("N/A", "N/A*1000"))
    course.hand_in(s01="A = 6")
    printed = course.grade()
    assert (printed.count("Warning: "), "Nothing needs" in printed) == (1, False)


def test_a_change_is_not_put_down_to_the_wrong_one_of_two_answers(tmp_path):
    course = Course(tmp_path, TRUSS + "      - {name: G, formula: P, unit: N, points: 1}\n")
    course.hand_in(s01="F = -707 N per pile\nG = 500 N widdershins")
    course.grade()
    with course.editing("Questions") as table:
        for words in ("per pile", "widdershins"):
            table.fill(f"Do the words “{words}” change anything?", answer="No")
    assert "1.F from 0 to 2 (your answers to the class-wide questions)" in course.grade()
