import io
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

from grader.gradebook import agreements, gradebook, step_statistics
from grader.marking.results import Status, StudentResult
from grader.rubric.scale import Scale
from tests.gradebook.sample_results import STEPS, mark, results_of, small_class, student


def opened(results, **options):
    return openpyxl.load_workbook(io.BytesIO(gradebook(results, step_statistics(results))), **options)


def by_id(book):
    headings, *rows = book.worksheets[0].iter_rows(min_row=5, values_only=True)
    return {row[1]: dict(zip(headings, row, strict=True)) for row in rows if row[1]}


def test_totals_are_live_formulas_with_their_values_stored():
    live, stored = by_id(opened(small_class()))["008"], by_id(opened(small_class(), data_only=True))["008"]
    totals = ("Q1 total", "Q2 total", "Total", "Mark /10", "Grade")
    assert all(live[column].startswith("=") for column in totals)
    assert [stored[column] for column in ("1.A", "1.p", *totals)] == [0, 1, 1, 0, 1, 5, "D"]


def test_an_absent_student_has_no_total_and_does_not_lower_the_mean():
    book = opened(small_class(), data_only=True)
    assert [by_id(book)["010"][column] for column in ("Total", "1.A", "Remark")] == [None, None, "Absent"]
    assert book["Gradebook"]["E11"].value == pytest.approx((2 + 1 + 0.75) / 3)


def test_a_total_with_an_open_review_is_provisional():
    assert by_id(opened(small_class()))["009"]["Remark"] == "Provisional: 1 to review"


def test_a_vietnamese_gradebook_sorts_by_given_name_under_frozen_headings():
    book = opened(small_class("vi"))
    assert [row["Họ và tên"] for row in by_id(book).values()] == ["Trần Thị An", "Hồ Ánh", "Võ Dũng", "Lê Văn Đạt"]
    assert book["Bảng điểm"].freeze_panes == "D6"


def test_the_histogram_counts_full_marks_in_its_last_bar():
    counts = {row[0]: row[1] for row in opened(small_class())["Distribution"].iter_rows(values_only=True)}
    assert [counts[bar] for bar in ("0–<1", "3–<4", "5–<6", "9–10", "A", "D", "F")] == [0, 1, 1, 1, 1, 1, 1]


def test_every_file_and_note_is_listed():
    book = opened(small_class())
    files = list(book["Files"].iter_rows(min_row=3, values_only=True))
    assert files == [("scan.jpg", "Problem", None, "A photo."), ("007.txt", "Graded", "007", None)]
    assert [row[3] for row in book["Notes"].iter_rows(min_row=3, values_only=True)] == ["A photo.", "Came late."]


def test_a_class_with_nobody_in_it_still_gets_a_gradebook():
    assert by_id(opened(results_of())) == {}


def test_success_and_discrimination_leave_out_marks_under_review():
    papers = [("correct", "correct")] * 2 + [("correct", "wrong"), ("wrong", "wrong"), ("blank", "wrong")]
    students = [student(str(n), *paper, "wrong") for n, paper in enumerate([*papers, ("review", "correct")])]
    first, _, last = step_statistics(results_of(*students))
    # Pearson's r of (1, 1, 1, 0, 0) and (1, 1, 0, 0, 0) is 0.8 / 1.2.
    assert (first.success, first.discrimination) == (pytest.approx(3 / 5), pytest.approx(2 / 3))
    assert (last.success, last.discrimination) == (0, None)


def warnings_for(wrong, expected=lambda n: 3.0):
    """In a class of twelve, on the first step."""
    students = [student(str(n), "correct", "correct", "correct") for n in range(12)]
    for n, text in enumerate(wrong):
        given = mark(STEPS[0], Status.WRONG, text, expected=expected(n), reference=f"{expected(n):g} m")
        students[n] = replace(students[n], marks=(given, *students[n].marks[1:]))
    return [warning.text() for warning in agreements(step_statistics(results_of(*students)))]


def test_a_rejected_value_that_many_agree_on_is_flagged_however_they_rounded_it():
    assert warnings_for(["4.59", "4.6", "4.594", "4.59", "9"]) == [
        "Check the key for 1.A: 4 of the 12 students who answered agree on 4.59, where the key has 3 m."
    ]


def test_agreement_is_seen_across_variants():
    assert "agree on 2 times their reference" in warnings_for(["2", "4", "6", "8"], lambda n: n + 1.0)[0]


@pytest.mark.parametrize("wrong", [["4", "5", "6", "7"], ["4", "4"], ["0"] * 6, ["no"] * 4])
def test_scattered_errors_zeros_and_a_minority_verdict_raise_no_warning(wrong):
    assert warnings_for(wrong) == []


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_a_spreadsheet_program_computes_the_stored_marks_and_letters(tmp_path):
    earned = (Fraction(69, 100), Fraction(1, 10), Fraction(39, 100), Fraction(1, 3))
    full = student("", "correct", "correct", "correct").marks
    students = [
        StudentResult(f"s{n}", "", (full[0], replace(full[1], points=p), full[2])) for n, p in enumerate(earned)
    ]
    results = results_of(*students, scale=Scale(bands=(('A"', Fraction(17, 2)), ("B", Fraction(7)))))
    # Saved again by openpyxl, it has no stored values, so they must be computed.
    opened(results).save(tmp_path / "in.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", "in.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for book in (openpyxl.load_workbook(tmp_path / "out/in.xlsx", data_only=True), opened(results, data_only=True)):
        found = [(row["Mark /10"], row["Grade"] or "") for row in by_id(book).values()]
        assert found == [(8.5, 'A"'), (5.5, ""), (7, "B"), (6.7, "")]
