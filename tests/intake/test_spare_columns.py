import base64
import io

import pytest
import xlsxwriter

from tests.intake.samples import workbook
from tests.intake.truss import HEADER, ROW, marked

ONE_PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="
)
ALL_CORRECT = "correct correct correct correct"


def test_a_column_of_words_is_asked_about_once_and_then_marked(tmp_path):
    table = "ID,F_BC,sigma,delta,Ket luan\ns1,-84,168,2.52,OK\ns2,-84,168,2.52,not OK\ns3,-84,168,,\n"
    first = marked(tmp_path, table)
    assert list(first.questions) == ["Is “Ket luan” step 2.check? Its cells hold: “OK”, “not OK”."]
    assert [first.of(student).split()[2:] for student in ("s1", "s2", "s3")] == [
        ["correct", "review"],
        ["correct", "review"],
        ["blank", "blank"],
    ]
    assert [first.answered(True).of(student).split()[3] for student in ("s1", "s2")] == ["correct", "wrong"]
    assert first.answered(False).of("s1") == "correct correct correct blank"


def test_words_that_no_verdict_knows_are_still_not_blank(tmp_path):
    assert marked(tmp_path, "ID,F_BC,Outcome\ns1,-84,it will stand\n").of() == "correct blank blank review"


def test_a_column_is_asked_about_only_for_the_step_that_its_values_point_to(tmp_path):
    found = marked(tmp_path, "ID,F_BC,Ung suat\ns1,-84,168\ns2,-84,150\ns3,,168.0\n")
    assert list(found.questions) == ["Is “Ung suat” step 1.sigma? Its cells hold: “168”, “150”, “168.0”."]
    assert (found.of("s2"), found.of("s3")) == ("correct review blank blank", "blank review blank blank")


def test_a_confirmed_column_follows_through(tmp_path):
    found = marked(tmp_path, "ID,F_B,sigma\ns1,-100,200\n")
    assert found.answered(True).of() == "wrong follow_through blank blank"


def test_a_column_with_nothing_to_go_by_holds_the_steps_that_have_none(tmp_path):
    assert marked(tmp_path, "ID,F_BC,check,Result\ns1,,OK,77\n").of() == "blank review review correct"


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Logged", ["2026-03-05 10:00:00", "05/03/2026 10:01", "5 March 2026 1:00 PM"]),
        ("Contact", ["a@example.org", "b@example.org", "c1@example.org"]),
        ("Line", ["167", "168", "169"]),
        ("From", ["192.0.2.1", "192.0.2.2", "192.0.2.7"]),
    ],
)
def test_a_clerical_column_under_any_heading_holds_nothing_back(tmp_path, heading, cells):
    rows = "".join(f"s{number},-84,{cell}\n" for number, cell in enumerate(cells))
    found = marked(tmp_path, f"ID,F_BC,{heading}\n{rows}")
    assert (found.of(), found.questions, found.problems) == ("correct blank blank blank", {}, [])


@pytest.mark.parametrize(
    ("heading", "cell"), [("Proctor", "Dr Example"), ("Age", "20"), ("Resit", "No"), ("Note", "late")]
)
def test_a_column_about_something_else_leaves_the_answer_beside_it_alone(tmp_path, heading, cell):
    found = marked(tmp_path, f"ID,check,F_BC,delta,sigma,{heading}\ns1,OK,-84,,168,{cell}\n")
    assert (found.of(), found.questions) == ("correct correct blank correct", {})


@pytest.mark.parametrize(
    ("heading", "answer", "cell", "once_confirmed"),
    [
        ("T/C", "84", "C", "correct"),
        ("Loại", "84", "nén", "correct"),
        ("Nature", "-84", "tension", "review"),
        ("Sign", "84", "-", "correct"),
        ("Sign", "-84", "+", "wrong"),
        ("Scale", "-84", "x10^3", "wrong"),
        ("Scale", "-8.4 kN", "×10", None),
        ("Exponent", "-0.084", "3", "correct"),
        ("Extra", "-84", "MN", "wrong"),
        ("", "-84", "reversed", "review"),
        ("F_BC sense", "84", "compression", "correct"),
    ],
)
def test_a_column_that_may_complete_an_answer_holds_it_back(tmp_path, heading, answer, cell, once_confirmed):
    found = marked(tmp_path, f"ID,F_BC,{heading},check,sigma,delta\ns1,{answer},{cell},OK,168,2.52\n")
    assert found.of().split()[0] == "review"
    assert len(found.questions) == 1
    assert found.answered(True).of().split()[0] == (once_confirmed or "correct")
    assert found.answered(False).of().split()[0] == ("correct" if answer == "-84" else "wrong")


def test_a_sense_that_agrees_with_the_sign_raises_no_question(tmp_path):
    found = marked(tmp_path, "ID,F_BC,T/C,sigma,delta,check\ns1,-84,C,168,2.52,OK\n")
    assert (found.of(), found.questions) == (ALL_CORRECT, {})


@pytest.mark.parametrize("headings", ["Unit,sigma,Unit", "Đơn vị,sigma,ĐVT", "F_BC (unit),sigma,unit of sigma"])
def test_a_column_of_units_is_used(tmp_path, headings):
    found = marked(tmp_path, f"ID,F_BC,{headings}\ns1,-84000,N,168,MPa\ns2,-84,kN,168,kPa\ns3,-84 kN,,168,\n")
    assert [found.of(student).split()[:2] for student in ("s1", "s2", "s3")] == [
        ["correct", "correct"],
        ["correct", "wrong"],
        ["correct", "correct"],
    ]
    assert (found.questions, found.problems) == ({}, [])


def test_a_unit_at_the_end_of_the_row_is_put_to_the_step_that_it_fits(tmp_path):
    assert marked(tmp_path, f"{HEADER},Unit\ns1,{ROW},MN\n").of() == "review correct correct correct"


@pytest.mark.parametrize("heading", ["sigma 2", "sigma.1", "sigma_new", "Stress again", "Sửa lại", "Correction"])
@pytest.mark.parametrize(("first", "second", "once_confirmed"), [("168", "150", "wrong"), ("150", "168", "correct")])
def test_a_second_try_holds_back_the_first(tmp_path, heading, first, second, once_confirmed):
    found = marked(tmp_path, f"ID,F_BC,sigma,delta,check,{heading}\ns1,-84,{first},,,{second}\ns2,{ROW},\n")
    assert (found.of().split()[1], found.of("s2")) == ("review", ALL_CORRECT)
    assert found.answered(*[True] * len(found.questions)).of().split()[1] == once_confirmed


@pytest.mark.parametrize("remark", ["sigma = 150", "em sửa sigma thành 150", "sửa lại: 150 MPa", "xem ảnh; sigma: 150"])
def test_a_remark_may_correct_an_answer(tmp_path, remark):
    assert marked(tmp_path, f"{HEADER},Ghi chú\ns1,{ROW},{remark}\n").of() == "correct review correct correct"


def test_a_heading_that_is_usually_clerical_may_head_an_answer(tmp_path):
    found = marked(tmp_path, "ID,F_BC,Status\ns1,-84,OK\n")
    assert (found.of(), list(found.questions)) == (
        "correct blank blank review",
        ["Is “Status” step 2.check? Its cells hold: “OK”."],
    )


def test_a_column_that_the_instructor_ignores_is_left_out(tmp_path):
    found = marked(tmp_path, "ID,F_BC,Scale\ns1,-84,x10^3\n", columns={"Scale": "ignore"})
    assert (found.of(), found.problems) == ("correct blank blank blank", [])


@pytest.mark.parametrize(
    "top", ["ID,F_BC,sigma (×10³)", ",,x10^3\nID,F_BC,sigma", "ID,F_BC,sigma\n,kN,x10^3", "Đơn vị: kPa\nID,F_BC,sigma"]
)
def test_a_note_on_a_whole_column_is_asked_about(tmp_path, top):
    found = marked(tmp_path, f"{top}\ns1,-84,168\n")
    assert (found.of(), len(found.results)) == ("correct review blank blank", 1)
    assert found.answered(True).of() == "correct wrong blank blank"


def test_a_line_under_a_student_may_be_theirs_but_a_full_row_is_not(tmp_path):
    found = marked(tmp_path, f"{HEADER}\ns1,{ROW}\n,,150,,\ns2,{ROW}\n,-1,1,1,no\n")
    assert (found.of(), found.of("s2")) == ("correct review correct correct", ALL_CORRECT)


def test_a_student_sorted_above_the_header_is_marked(tmp_path):
    assert marked(tmp_path, f"s1,{ROW}\n{HEADER}\ns2,{ROW}\n").of() == ALL_CORRECT


def test_a_sheet_whose_headings_name_no_step_holds_back_its_students_and_adds_none(tmp_path):
    found = marked(tmp_path, workbook([["ID", "F_BC"], ["s1", -84]], [["ID", "Ung suat"], ["s1", 168], ["s9", 168]]))
    assert (found.of(), len(found.results)) == ("correct review blank blank", 1)
    assert found.answered(True).of() == "correct correct blank blank"


SHARED_NAME = """\
format: 1
questions:
  - {id: 1, inputs: {r: 6%}, steps: [{name: i, formula: r/12, points: 1}]}
  - {id: 2, steps: [{name: r, formula: 0.75, points: 1}]}
"""


def test_a_name_of_both_an_input_and_a_step_is_the_step_unless_it_holds_the_input(tmp_path):
    assert marked(tmp_path, "ID,i,r\ns1,0.005,0.75\n", rubric=SHARED_NAME).of() == "correct correct"
    assert marked(tmp_path, "ID,i,r\ns1,0.005,6%\n", rubric=SHARED_NAME).of() == "correct review"


def test_given_data_that_is_not_the_keys_holds_back_what_it_may_have_spoiled(tmp_path):
    found = marked(tmp_path, "ID,P,F_BC\ns1,50,-100\ns2,42,-100\n")
    assert (found.of(), found.of("s2")) == ("review blank blank blank", "wrong blank blank blank")
    assert found.answered(False).of() == "wrong blank blank blank"


@pytest.mark.parametrize("columns", ["Unit,F_BC,delta", "delta,Unit,F_BC"])
def test_a_unit_before_its_number_is_not_lost(tmp_path, columns):
    cells = {"Unit": "N", "F_BC": "-84000", "delta": "2.52"}
    found = marked(tmp_path, f"ID,{columns}\ns1,{','.join(cells[name] for name in columns.split(','))}\n")
    assert (found.of(), found.answered(True).of()) == ("review blank correct blank", "correct blank correct blank")


def test_a_comment_or_a_picture_holds_back_only_the_student_of_its_row(tmp_path):
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([["ID", "F_BC", "sigma"], *([f"s{n}", -84, 168] for n in range(1, 6))]):
            sheet.write_row(number, 0, row)
        sheet.write_comment("C2", "Student:\nsửa lại 150")
        sheet.write_comment("B3", "tension")
        sheet.write_comment("B4", "checked twice")
        sheet.insert_image("E5", "page.png", {"image_data": io.BytesIO(ONE_PIXEL)})
        sheet.insert_image("E1", "logo.png", {"image_data": io.BytesIO(ONE_PIXEL)})
    found = marked(tmp_path, buffer.getvalue())
    assert [found.of(f"s{n}") for n in range(1, 6)] == [
        "correct review blank blank",
        "review correct blank blank",
        "correct correct blank blank",
        "correct correct review review",
        "correct correct blank blank",
    ]


@pytest.mark.parametrize(
    ("heading", "cell"), [("Ghi chú", "tension"), ("Extra", "x10^3"), ("Note", "corrected to -80")]
)
def test_a_cell_beside_an_answer_counts_in_a_table_with_a_row_for_each(tmp_path, heading, cell):
    found = marked(tmp_path, f"ID,step,answer,{heading}\ns1,F_BC,-84,{cell}\ns2,F_BC,-84,seen\n")
    assert (found.of(), found.of("s2")) == ("review blank blank blank", "correct blank blank blank")
