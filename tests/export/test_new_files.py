import zipfile
from fractions import Fraction
from io import BytesIO
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook

from grader.lms import UPLOADS
from grader.marking.results import Status
from grader.rubric.scale import Scale
from tests.export.classes import ANH, DAT, MAI, rows, save, student


def test_csv_rounds_halves_up_and_tells_absent_from_zero(export):
    save()
    said = export("results/results.json", "--to", "csv")
    assert Path("results/export.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert rows("results/export.csv")[1:] == [
        ["0231045", "Trần Thị Mai", "16.9", "8.5", "A", ""],
        ["0231046", "Lê Văn Đạt", "0", "0", "F", ""],
        ["0231047", "Hồ Ánh", "", "", "", "Absent"],
    ]
    assert "no mark (1): 0231047" in said


def test_a_vietnamese_workbook_is_sorted_by_given_name_with_ids_as_text(export):
    save(language="vi")
    export("results", "--to", "xlsx", language="vi")
    assert list(load_workbook("results/export.xlsx").active.values)[2:] == [
        ("STT", "MSSV", "Họ và tên", "Tổng điểm", "Điểm hệ 10", "Điểm chữ", "Ghi chú"),
        (1, "0231047", "Hồ Ánh", None, None, None, "Vắng"),
        (2, "0231046", "Lê Văn Đạt", 0, 0, "F", None),
        (3, "0231045", "Trần Thị Mai", 16.9, 8.5, "A", None),
    ]


def test_text_never_becomes_a_formula(export):
    save(student("=1+1", "@SUM(A1);=2", 10), student("7", "-Mai", 10), title="=Quiz")
    export("results", "--to", "csv")
    assert [row[:2] for row in rows("results/export.csv")[1:]] == [["'=1+1", "'@SUM(A1);'=2"], ["7", "'-Mai"]]
    export("results", "--to", "xlsx")
    assert {cell.data_type for row in load_workbook("results/export.xlsx").active for cell in row} == {"s", "n"}
    assert "NOT exported" in export("results", "--to", "moodle")
    assert rows("results/export-moodle.csv") == [["ID number", "'=Quiz"], ["7", "5"]]


@pytest.mark.parametrize(
    ("to", "expected"),
    [
        ("moodle", "\ufeffID number,Midterm\r\n0231045,8.5\r\n0231046,0\r\n"),
        (
            "canvas",
            "Student,ID,SIS User ID,SIS Login ID,Section,Midterm\r\nPoints Possible,,,,,10\r\n"
            "Lê Văn Đạt,5013,0231046,lvdat,,0\r\nTrần Thị Mai,5012,0231045,ttmai,,8.5\r\n",
        ),
        ("blackboard", '"Username","Midterm"\r\n"ttmai","8.5"\r\n"lvdat","0"\r\n'),
        (
            "brightspace",
            "OrgDefinedId,Midterm Points Grade,End-of-Line Indicator\r\n#0231045,8.5,#\r\n#0231046,0,#\r\n",
        ),
    ],
)
def test_an_lms_file_has_decimal_points_and_no_row_for_the_absent(export, to, expected):
    save(language="vi")
    export("results", "--to", to)
    written, wanted = Path(f"results/export-{to}.csv").read_bytes().decode().split("\r\n"), expected.split("\r\n")
    assert (written[0], sorted(written)) == (wanted[0], sorted(wanted))


def test_a_stand_in_id_is_never_sent_as_a_student_id(export):
    save(
        student("moodle-4711", "Mai", 20, moodle="4711", email="mai@example.edu"),
        student("moodle-4712", "Đạt", 20, moodle="4712"),
    )
    assert "(1): moodle-4712" in export("results", "--to", "moodle")
    assert rows("results/export-moodle.csv") == [["Email address", "Midterm"], ["mai@example.edu", "10"]]
    assert "Nothing was written" in export("results", "--to", "canvas", code=2)


@pytest.mark.parametrize(("title", "heading"), [("Final Score", "Final-Score"), ("Quiz (2026)", "Quiz 2026")])
def test_canvas_gets_no_heading_that_it_would_discard_or_misread(export, title, heading):
    save(student("0231045", "Mai", 20), title=title)
    export("results", "--to", "canvas")
    header, _, mai = rows("results/export-canvas.csv")
    assert (header[-1], mai[1:3]) == (heading, ["", "0231045"])


@pytest.mark.parametrize(("out_of", "mark"), [("10", "8.5"), ("100", "84.5"), ("20", "16.9"), ("2,5", "2.11")])
def test_marks_are_scaled_to_the_maximum(export, out_of, mark):
    save()
    export("results", "--to", "moodle", "--out-of", out_of)
    assert rows("results/export-moodle.csv")[1] == ["0231045", mark]


def test_the_rubrics_rounding_is_used(export):
    save(student("1", "", "16.4"), scale=Scale(round_to=Fraction(1, 2)))
    export("results", "--to", "moodle")
    assert rows("results/export-moodle.csv")[1] == ["1", "8"]


def test_feedback_zip_has_each_students_own_sheet_under_their_participant_number(export):
    save(MAI, student("9", "../A_b", 2, moodle="88"), student("0231050", "Võ Dũng", 3), ANH)
    assert "(1): 0231050" in export("results", "--to", "moodle-feedback")
    with zipfile.ZipFile("results/export-moodle-feedback.zip") as archive:
        assert archive.namelist() == [
            "Tran Thi Mai_4711_assignsubmission_file_score-sheet.xlsx",
            "A B_88_assignsubmission_file_score-sheet.xlsx",
        ]
        text = str(list(load_workbook(BytesIO(archive.read(archive.namelist()[0]))).active.values))
    assert "0231045" in text
    assert "A_b" not in text


@pytest.mark.parametrize("to", ["xlsx", "csv", *UPLOADS])
def test_provisional_totals_are_refused(export, to):
    save(MAI, student("5", "Võ Dũng", 0, Status.REVIEW))
    assert "provisional (1): 5 (Võ Dũng)" in export("results", "--to", to, code=2)
    assert [path.name for path in Path("results").iterdir()] == ["results.json"]


def test_provisional_totals_are_labelled_when_allowed(export):
    save(student("5", "Võ Dũng", 0, Status.REVIEW))
    export("results", "--to", "csv", "--allow-provisional")
    assert rows("results/export.csv")[1][-1] == "Provisional"


def test_absence_counts_as_zero_only_on_request(export):
    save(DAT, ANH)
    assert "counted as 0 (1): 0231047" in export("results", "--to", "moodle", "--absent-as-zero")
    assert rows("results/export-moodle.csv")[2] == ["0231047", "0"]


def test_a_list_named_by_out_is_kept_but_an_earlier_export_is_replaced(export):
    save()
    Workbook().save("mine.xlsx")
    mine = Path("mine.xlsx").read_bytes()
    assert "kept as mine-old1.xlsx" in export("results", "--to", "xlsx", "--out", "mine.xlsx")
    export("results", "--to", "xlsx", "--out", "mine.xlsx")
    assert [path.read_bytes() for path in Path().glob("mine-old*")] == [mine]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("nowhere --to csv", "nowhere"),
        ("results --to csv --out results/results.json", "must not be replaced"),
        ("results --to xlsx --out results/review.xlsx", "must not be replaced"),
        ("results --to csv --out marks.xlsx", "ends in .csv"),
        ("results --to csv --out-of 0", "not a number above 0"),
        ("results --to csv --out-of nan", "not a number above 0"),
        ("results --to csv --into nowhere.csv", "could not be opened"),
        ("results --to moodle-worksheet", "--into"),
        ("results --to moodle-feedback --out-of 5", "without --column or --out-of"),
        ("results results/results.json --to csv", "given twice"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(export, arguments, message):
    save()
    assert message in export(*arguments.split(), code=2)
