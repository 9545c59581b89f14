import pickle
import shutil

import openpyxl
import pytest

from grader.grading.variants import Solutions
from grader.marking.submission import Submission
from tests.handout.course import (
    DRAWN,
    FIRST,
    ROSTER,
    SECOND,
    SETS,
    THIRD,
    Course,
    by_hand,
    cells_of,
    of_set,
    rubric_of,
)

pytestmark = pytest.mark.usefixtures("plain_papers")


def sat(folder, variants=DRAWN):
    """A class that has had its handouts, and got everything right."""
    course = Course(folder, variants)
    course.hand_out()
    for student in (FIRST, SECOND, THIRD):
        course.fill_in(student, by_hand(course.data(student)))
    return course


def test_inputs_changed_in_a_returned_sheet_are_not_believed(tmp_path):
    course = sat(tmp_path)
    course.fill_in(FIRST, {"2.q": 2, "2.l": 4, "2.V": 4, "2.M": 4})
    course.grade()
    assert course.students[FIRST]["total"] == 0


def test_an_untouched_sheet_is_blank(tmp_path):
    course = sat(tmp_path)
    course.fill_in(FIRST, {})
    course.grade()
    assert course.statuses(FIRST) == {"blank"}


@pytest.mark.parametrize(
    ("variants", "edit", "told"),
    [
        (DRAWN, ("term-1", "term-2"), f"{FIRST}: 1.N was 445 kN"),
        (DRAWN, ("n: 1.15", "n: 1.2"), "everyone: n was 1.15, and would now be 1.2"),
        (DRAWN, ("  draw:\n", "  draw:\n    n: 1.3; 1.4\n"), "n was 1.15"),
        (DRAWN, (DRAWN, ""), "1.N was 445 kN, and would now be 385 kN"),
        (SETS, ("365", "366"), f"{SECOND}: 1.N was 365 kN, and would now be 366 kN"),
        (SETS, ("44  |", "3   |"), "was dealt “44”"),
        ("", ("385 kN", "400 kN"), "everyone: 1.N was 385 kN"),
    ],
)
def test_grading_stops_if_the_rubric_would_now_deal_other_numbers(tmp_path, variants, edit, told):
    course = sat(tmp_path, variants)
    course.change(*edit)
    assert told in course.grade(exit_code=2)
    assert not (course.out / "results.json").exists()


def test_edits_that_leave_everyones_numbers_alone_do_not_stop_it(tmp_path):
    course = sat(tmp_path)
    for edit in (("b: 1.5 m", "b: 150 cm"), ("l: 2 m", "l: 200 cm"), ("n: 1.15", "n: 1.15\n  k: 8"), ("^2/8", "^2/k")):
        course.change(*edit)
    course.change("Footing and beam", "Renamed")
    assert "not on the handouts: k." in course.grade()
    assert course.statuses(FIRST) == {"correct"}


def test_the_record_is_found_after_the_course_is_moved_and_the_rubric_copied(tmp_path):
    sat(tmp_path / "old")
    course = Course(tmp_path / "new")
    shutil.copytree(tmp_path / "old", course.folder, dirs_exist_ok=True)
    course.rubric = shutil.copy(course.rubric, course.folder / "exam (2).yaml")
    course.change("term-1", "term-2")
    assert "would now deal other numbers" in course.grade(exit_code=2)


def test_the_record_is_found_where_rubrics_and_handouts_have_folders_of_their_own(tmp_path):
    course = Course(tmp_path / "a" / "b" / "rubrics")
    course.handouts = tmp_path / "a" / "b" / "handouts" / "midterm"
    assert "--dealt" not in course.hand_out()
    course.fill_in(FIRST, by_hand(course.data(FIRST)))
    assert "agree with the record" in course.grade()


def test_a_record_that_is_far_away_can_be_named(tmp_path):
    course = Course(tmp_path / "course")
    course.handouts = tmp_path / "a" / "b" / "c" / "d"
    assert "--dealt" in course.hand_out()
    course.fill_in(FIRST, by_hand(course.data(FIRST)))
    assert "No record of what was dealt was found" in course.grade()
    assert "agree with the record" in course.grade("--dealt", course.handouts)
    assert "There is no record" in course.grade("--dealt", course.papers, exit_code=2)


def test_without_the_record_the_sheets_own_codes_show_a_changed_seed(tmp_path):
    course = sat(tmp_path)
    shutil.rmtree(course.handouts)
    course.change("term-1", "term-2")
    assert "3 of 3 sheets" in course.grade(exit_code=2)


def test_one_sheet_of_an_earlier_deal_goes_to_review(tmp_path):
    course = sat(tmp_path)
    course.change("term-1", "term-2")
    course.hand_out("--redeal")
    for student in (SECOND, THIRD):
        course.fill_in(student, by_hand(course.data(student)))
    course.grade()
    assert (course.statuses(FIRST), course.statuses(SECOND)) == ({"review"}, {"correct"})


def test_last_years_record_does_not_stop_another_class(tmp_path):
    course = Course(tmp_path, "")
    course.hand_out()
    course.change("385 kN", "400 kN")
    course.type_in("0341001", {"1.e": 0.05})
    course.grade()
    assert course.students["0341001"]["total"] == 1


def test_a_record_among_a_students_files_is_not_believed(tmp_path):
    course = sat(tmp_path, SETS)
    planted = course.papers / FIRST / "instructor" / "dealt.json"
    planted.parent.mkdir(parents=True)
    text = course.record.read_text(encoding="utf-8").replace("../../", "../../../").replace("310", "1")
    planted.write_text(text, encoding="utf-8")
    course.grade()
    assert course.statuses(FIRST) == {"correct"}


def test_the_instructors_table_is_never_graded_as_a_class(tmp_path):
    course = Course(tmp_path)
    course.hand_out()
    course.papers = course.handouts
    course.grade()
    assert {student["total"] for student in course.students.values()} == {0}


@pytest.mark.parametrize(("content", "told"), [('{"format": 1', "Restore it"), ('{"format": 2}', "format 2")])
def test_a_damaged_or_newer_record_stops_the_run(tmp_path, content, told):
    course = sat(tmp_path)
    course.record.write_text(content, encoding="utf-8")
    assert told in course.grade(exit_code=2)


def test_a_file_whose_name_lost_its_zero_is_marked_on_its_own_numbers(tmp_path):
    course = Course(tmp_path)
    course.hand_out()
    course.type_in("231045", by_hand(course.data(FIRST)))
    course.grade()
    assert course.statuses("231045") == {"correct"}


@pytest.mark.parametrize("handed_out", [True, False])
def test_a_mistyped_id_goes_to_review_and_is_not_marked_on_other_numbers(tmp_path, handed_out):
    course = Course(tmp_path)
    if handed_out:
        course.hand_out()
    course.type_in("0231054", {"1.e": 24 / 445})
    assert "not certain: 1 (0231054)" in course.grade(*([] if handed_out else ["--roster", course.roster]))
    assert course.statuses("0231054") == {"review", "blank"}


@pytest.mark.parametrize(
    ("listed", "stated", "status", "told"),
    [
        ("44", "", "correct", ""),
        ("", "(Đề số 44)", "correct", ""),
        ("044", "Đề số 44", "correct", ""),
        ("", "", "review", "No set number is known"),
        ("2", "Đề số 44", "review", "roster: 2; stated by the student: 44"),
        ("", "Đề số 45", "review", "no set “45”"),
    ],
)
def test_a_set_is_chosen_by_the_roster_or_the_student_and_never_guessed(tmp_path, listed, stated, status, told):
    course = Course(tmp_path, SETS, f"MSSV,Đề số\n{FIRST},{listed}\n")
    course.type_in(FIRST, of_set(44), stated)
    course.grade("--roster", course.roster)
    assert course.statuses(FIRST) == {status}
    assert told in course.notes(FIRST)


def test_a_number_changed_on_the_sheet_waits_until_the_roster_confirms_it(tmp_path):
    course = sat(tmp_path, SETS)
    book = course.sheet(FIRST)
    book.worksheets[0]["B4"] = "44"
    for address, value in of_set(44).items():
        cells_of(book)[address].value = f"{value:.4g}"
    book.save(course.papers / f"{FIRST}.xlsx")
    course.grade()
    assert course.statuses(FIRST) == {"review"}
    course.roster.write_text(ROSTER.replace("tên", "tên,Đề số").replace("Một", "Một,44"), encoding="utf-8")
    course.grade("--roster", course.roster)
    assert (course.statuses(FIRST), course.statuses(SECOND)) == ({"correct"}, {"correct"})


@pytest.mark.parametrize("variants", [DRAWN, SETS])
@pytest.mark.parametrize("question", ["", "1."])
def test_answers_that_fit_another_variant_are_noted_for_the_instructor_alone(tmp_path, variants, question):
    course = sat(tmp_path, variants)
    copied = {address: value for address, value in by_hand(course.data(SECOND)).items() if address.startswith(question)}
    course.fill_in(FIRST, by_hand(course.data(FIRST)) | copied)
    (course.papers / f"{SECOND}.xlsx").unlink()
    course.grade()
    assert f"do fit that of {SECOND}" in course.notes(FIRST)
    assert course.notes(THIRD) == ""
    # The last step of question 1 follows through from the two before it, as it would for anyone.
    assert course.students[FIRST]["total"] == (3 if question else 1)
    sheet = course.out / "students" / f"{FIRST}.xlsx"
    assert SECOND not in str(list(openpyxl.load_workbook(sheet).worksheets[0].values))


def test_ordinary_slips_are_not_taken_for_copying(tmp_path):
    course = sat(tmp_path)
    right = by_hand(course.data(FIRST))
    course.fill_in(FIRST, right | {"1.p": right["1.p"] * 1.15, "1.p_max": right["1.p_max"] * 1.15})
    course.fill_in(THIRD, by_hand(course.data(THIRD)) | {"2.V": by_hand(course.data(SECOND))["2.V"]})
    course.grade()
    assert (course.notes(FIRST), course.notes(THIRD)) == ("", "")


def test_key_shows_a_students_own_variant(tmp_path):
    course = sat(tmp_path, SETS)
    assert "445 kN" in course.run("key", course.rubric, "--student", THIRD)
    assert "365 kN" in course.run("key", course.rubric, "--student", "2")
    assert "0239999" in course.run("key", course.rubric, "--student", "0239999", exit_code=2)


def test_misreading_one_input_is_not_taken_for_copying_whoever_has_that_value(tmp_path):
    course = sat(tmp_path, SETS.replace("365      | 29", "370      | 17"))
    course.fill_in(FIRST, by_hand(course.data(FIRST) | {"1.N": 370}))
    course.grade()
    assert course.notes(FIRST) == ""


def test_copying_is_noted_where_only_one_input_varies(tmp_path):
    course = sat(tmp_path, "variants: {seed: term-1, draw: {N: 300 to 450 by 5 kN}}")
    course.fill_in(FIRST, by_hand(course.data(SECOND)))
    course.grade()
    assert f"do fit that of {SECOND}" in course.notes(FIRST)


def test_a_worker_process_marks_against_the_same_variant():
    solutions = pickle.loads(pickle.dumps(Solutions(rubric_of(SETS))))
    assert solutions.of(Submission(FIRST, {}, variant="44")).in_unit("2.M") == pytest.approx(of_set(44)["2.M"])
