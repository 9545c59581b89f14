import io
import zipfile
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

from grader.gradebook import gradebook, score_sheet, step_statistics
from grader.marking.results import Status
from grader.notation.printing.points import points_text
from tests.gradebook.sample_results import STEPS, mark, small_class, student


def opened(results, one):
    return openpyxl.load_workbook(io.BytesIO(score_sheet(results, one))).active


def rows(sheet):
    return [[value for value in row if value is not None] for row in sheet.iter_rows(values_only=True)]


def test_a_row_shows_the_step_the_response_the_reference_the_points_and_the_reason():
    results = small_class()
    found = rows(opened(results, results.students[1]))
    assert ["1", "a", "1.A", "Area (A)", "4", "4", "3 m", "Wrong", 0, 0.5, "Because."] in found
    assert [row for row in found if row and row[0] in ("Question 1", "Question 2", "Total")] == [
        ["Question 1", 1, 1.5],
        ["Question 2", 0, 0.5],
        ["Total", 1, 2],
    ]
    assert found[2] == ["Total: 1 / 2     Mark: 5 / 10     Grade: D"]


def test_a_provisional_sheet_says_so_in_the_rubrics_language_and_gives_no_letter():
    results = small_class("vi")
    found = rows(opened(results, results.students[2]))
    assert found[2] == ["Tổng điểm: 0,75 / 2     Điểm quy đổi: 3,8 / 10"]
    assert found[3][0].startswith("Điểm tạm tính. Còn 1 bước")
    assert found[-1] == ["Tổng điểm (tạm tính)", 0.75, 2]


def test_it_holds_nothing_of_another_student_and_no_note_for_the_instructor():
    results = small_class()
    with zipfile.ZipFile(io.BytesIO(score_sheet(results, results.students[0]))) as package:
        everything = "".join(package.read(name).decode() for name in package.namelist())
    assert "Lê Văn Đạt" in everything
    assert [secret for secret in ("Trần Thị An", "12 or 15", "Came late", "scan.jpg") if secret in everything] == []


def test_a_step_of_several_values_has_a_row_for_each_and_comments_are_shown():
    one = student("1", "partial", "correct", "correct")
    items = tuple(
        replace(mark(STEPS[0], status, text), label=label, max_points=Fraction(1, 4), points=Fraction(points, 4))
        for status, text, label, points in ((Status.CORRECT, "3", "φ", 1), (Status.WRONG, "9", "c", 0))
    )
    first = replace(one.marks[0], items=items, comment="See me.")
    found = rows(opened(small_class(), replace(one, marks=(first, *one.marks[1:]))))
    at = found.index(["1", "a", "1.A", "Area (A)", "Partly right", 0.25, 0.5, "Because.\nInstructor: See me."])
    assert [row[1:3] + row[5:7] for row in found[at + 1 : at + 3]] == [
        ["φ", "3", "Correct", 0.25],
        ["c", "9", "Wrong", 0],
    ]


def test_a_response_that_looks_like_a_formula_is_text_and_the_sheet_prints_one_page_wide():
    sheet = opened(small_class(), student("1", "wrong", "wrong", "wrong", responses=("=1+1", "x" * 90_000, "3")))
    assert [cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"] == []
    assert sheet["E6"].value == "=1+1"
    assert sheet["E7"].value.endswith("x…")
    assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (True, 0)


@pytest.mark.parametrize(
    ("written", "shown"), [("<r>&amp;</t></r> ]]>", "<r>&amp;</t></r> ]]>"), (" a\x00\ud800\r\nb", " a\nb")]
)
def test_markup_and_illegal_characters_cannot_break_a_sheet(written, shown):
    results = replace(small_class(), title=f"STAMP-HOLDER {written}")
    sheet = opened(results, student("1", "wrong", "wrong", "wrong", responses=(written, "3", "3")))
    assert (sheet["E6"].value, sheet["A1"].value) == (shown, f"STAMP-HOLDER {shown}")


def test_a_row_is_as_high_as_its_wrapped_text():
    sheet = opened(small_class(), student("1", "wrong", "wrong", "wrong", responses=("1234567890 " * 10, "3", "3")))
    assert sheet.row_dimensions[6].height >= 5 * 15 > 2 * 15 > sheet.row_dimensions[7].height


@pytest.mark.parametrize(
    ("points", "text"), [(Fraction(1, 6), "0,167"), (Fraction(10), "10"), (Fraction(1, 16), "0,063"), (-0.5, "-0,5")]
)
def test_points_in_a_sentence(points, text):
    assert points_text(points, "comma") == text


@pytest.mark.parametrize(
    ("symbol", "scripts"),
    [
        ("p_max(net)^tt", [("max(net)", "subscript"), ("tt", "superscript")]),
        ("x_max, Σx_i^2", [("max", "subscript"), ("i", "subscript"), ("2", "superscript")]),
        ("l_i·f_i[1]", [("i", "subscript"), ("i", "subscript")]),
        ("M_II-II", [("II-II", "subscript")]),
        ("<b>&_1", [("1", "subscript")]),
    ],
)
@pytest.mark.parametrize("in_gradebook", [False, True])
def test_a_symbol_has_real_scripts_and_its_description_stays_text(symbol, scripts, in_gradebook):
    results = small_class()
    results = replace(results, steps=(replace(results.steps[0], label=symbol, text="=a_b <r>"), *results.steps[1:]))
    made = gradebook(results, step_statistics(results)) if in_gradebook else score_sheet(results, results.students[0])
    sheet = openpyxl.load_workbook(io.BytesIO(made), rich_text=True)["Steps" if in_gradebook else "Score sheet"]
    (cell,) = (cell for row in sheet.rows for cell in row if str(cell.value).startswith("=a_b"))
    assert (cell.data_type, str(cell.value)) == ("s", f"=a_b <r> ({symbol.replace('_', '').replace('^', '')})")
    assert [(run.text, run.font.vertAlign) for run in cell.value if run.font.vertAlign] == scripts
