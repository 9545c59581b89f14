"""Whatever a file holds is used, or reaches the instructor."""

import io

import pytest
import xlsxwriter

from grader.errors import GraderError
from grader.intake import collect
from grader.lms import HEADINGS
from grader.loading import load_rubric
from grader.marking.student import mark_submission
from grader.roster import read_roster
from grader.rubric.solving import solve
from grader.spreadsheets.answer_sheet_layout import COLUMNS, label
from tests.documents.word_files import docx, paragraph, run
from tests.intake.samples import folder, problems, student, sure, workbook, write, zipped

TOP = [["Answer sheet – Footing"], ["Student ID", "01"], [label("en", what) for what in COLUMNS], ["Question 1. b = 2"]]
GIVEN = ["N", "Force", "N", "385", "kN"]
ANSWER = ["1.e_l", "Eccentricity", "e_l", "0,068", "m"]
BLANK = ["1.p_max", "Pressure", "p_max", None, "kPa"]


def read(rubric, tmp_path, name, content):
    intake = collect(rubric, folder(tmp_path, {name: content}))
    return student(intake, "01"), said(intake.notices)


def said(messages):
    assert all(message.text("vi") for message in messages)
    return " ".join(message.text() for message in messages)


def statuses(rubric, submission):
    """Of e_l, which is 0,0675 m, and p_max, which is 154,3 kPa."""
    return [mark.status.value for mark in mark_submission(solve(rubric), submission).marks[:2]]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([GIVEN, ["a) Find e = M/N"], ANSWER, BLANK], ["correct", "blank"]),
        ([[*ANSWER, "0,09"]], ["review", "blank"]),
        ([[*ANSWER, "×10^-3"]], ["review", "blank"]),
        ([[*ANSWER, "by calculator"]], ["correct", "blank"]),
        ([ANSWER, [None, None, None, 154.3]], ["correct", "review"]),
        ([ANSWER, ["p_max = 150"]], ["correct", "review"]),
        ([[*GIVEN, "154,3"], ANSWER], ["correct", "review"]),
        ([ANSWER, [*BLANK[:3], "99", "kPa", "154,3"]], ["correct", "review"]),
    ],
)
def test_what_a_student_adds_to_a_handout_holds_back_the_marks_it_bears_on(rubric, tmp_path, rows, expected):
    submission, _ = read(rubric, tmp_path, "01.xlsx", workbook(TOP + rows))
    assert statuses(rubric, submission) == expected


@pytest.mark.parametrize(("rough", "expected"), [(154.3, "review"), (12, "blank")])
def test_rough_work_counts_only_where_it_would_earn_points(rubric, tmp_path, rough, expected):
    submission, _ = read(rubric, tmp_path, "01.xlsx", workbook([*TOP, ANSWER], [["e_l", 0.09], [rough]]))
    assert statuses(rubric, submission) == ["correct", expected]


def test_a_free_sheets_other_cells_are_left_over(rubric, tmp_path):
    submission, _ = read(rubric, tmp_path, "01.csv", "b;1,5;m\n1;e_l;6,8;cm;by calculator\n154,3\n")
    assert {leftover.text for leftover in submission.leftovers} == {"by calculator", "154,3"}


def test_a_comment_and_a_text_box_on_a_sheet_are_left_over_and_named(rubric, tmp_path):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([*TOP, ANSWER, BLANK]):
            sheet.write_row(number, 0, row)
        sheet.write_comment("D6", "154,3")
        sheet.insert_textbox("G2", "W = 19,4%\nA = 2,25")
    submission, notices = read(rubric, tmp_path, "01.xlsx", stream.getvalue())
    assert {leftover.text for leftover in submission.leftovers} == {"154,3", "19,4%", "2,25"}
    assert "a comment. Files (1): 01.xlsx" in notices


@pytest.mark.parametrize("part", ["comments", "footnotes", "endnotes", "footer1", "header2"])
def test_words_outside_a_documents_text_are_left_over(rubric, tmp_path, part):
    content = docx(paragraph(run("e_l = 0,068")), parts=[(f"word/{part}.xml", paragraph(run("p_max = 154,3")))])
    submission, notices = read(rubric, tmp_path, "01.docx", content)
    assert statuses(rubric, submission) == ["correct", "review"]
    assert "01.docx" in notices


def test_a_latex_footnote_is_left_over(rubric, tmp_path):
    submission, _ = read(rubric, tmp_path, "01.tex", r"$e_l = 0,068$\footnote{Correction: 0,09}")
    assert statuses(rubric, submission) == ["review", "blank"]


def test_a_word_document_in_tcvn3_is_converted_across_its_runs(rubric, tmp_path):
    capitals, hyphen = '<w:rFonts w:ascii=".VnTimeH"/>', "<w:r><w:softHyphen/></w:r>"
    name = paragraph(run("Hä tª"), run("n: "), run("lª ph", capitals), hyphen, run("¬ng", capitals))
    submission, notices = read(rubric, tmp_path, "01.docx", docx(name, paragraph(run("§é lÖch t©m e_l = 0,068 m"))))
    assert (submission.name, sure(submission)) == ("LÊ PHƯƠNG", {"1.e_l": "0,068 m"})
    assert "TCVN3" in notices


def test_each_guessed_encoding_is_named_with_its_files(rubric, tmp_path):
    files = {f"0{n}.txt": "Ñoä leäch taâm = 0,068".encode("cp1252") for n in (1, 2)} | {"03.txt": "e_l = 1"}
    roster = write(tmp_path / "list.csv", "MSSV,Hä vµ tªn\n01,A\n02,B\n03,C\n".encode("cp1252"))
    own = write(tmp_path / "exam.yaml", rubric.source.encode("ascii", "ignore") + b"# 15\xb0\n")
    notices = [said([notice]) for notice in collect(load_rubric(own), folder(tmp_path, files), roster=roster).notices]
    expected = [("TCVN3", "list.csv"), ("Windows-1252", "exam.yaml"), ("VNI", "01.txt; 02.txt.")]
    assert all(name in notice and file in notice for (name, file), notice in zip(expected, notices, strict=True))


@pytest.mark.parametrize(
    ("content", "ids"),
    [
        ("ID,Name\nan a,An\nbo,Bo\ncy c,Cy\n", ["an a", "bo", "cy c"]),
        ("MSSV,Họ tên\n01,An\nGiảng viên,Lê Ba\n", ["01"]),
        ("STT,MSSV,Tên,STT,MSSV,Tên\n1,01,An,3,03,Ba\n2,02,Tư,,,\n", ["01", "02", "03"]),
        ("MSSV,Họ tên\n01,An\n\nLớp B\nHọ tên,Mã SV\nBa,02\n", ["01", "02"]),
    ],
)
def test_every_student_of_a_roster_is_found(tmp_path, content, ids):
    assert [person.id for person in read_roster(write(tmp_path / "list.csv", content), HEADINGS).people] == ids


def test_the_rest_of_a_roster_is_named(tmp_path):
    first = [[None, "2600", "Above"], ["STT", "MSSV", "Họ tên"], [1, "01", "An"], [None, "Giảng viên", "Ba"], [2]]
    book = workbook(first, [["Late", "Tư"]], [["MSSV"], ["09"]], hidden=[2])
    roster = read_roster(write(tmp_path / "list.xlsx", book), HEADINGS)
    assert [person.id for person in roster.people] == ["01"]
    parts = "(4): list.xlsx!S1!B1 “2600, Above”; list.xlsx!S1!B4 “Giảng viên, Ba”; list.xlsx!S3; list.xlsx!S2!A1"
    assert parts in said(roster.notices)


@pytest.mark.parametrize("name", ["K66A.rar", "0231045.7z", "class.tar.gz", "in/lop 2.7z", "outer.zip"])
def test_a_class_in_an_archive_that_is_not_opened_is_an_error(rubric, tmp_path, name):
    write(tmp_path / name, zipped({"K66A.rar": "x"}) if name.endswith(".zip") else "x")
    with pytest.raises(GraderError, match="Unpack it"):
        collect(rubric, tmp_path / name.partition("/")[0])


def test_among_papers_an_archive_is_a_student_only_if_it_is_named_like_one(rubric, tmp_path):
    intake = collect(rubric, folder(tmp_path, {"s01.txt": "e_l = 1", "s02.rar": "x", "K66B.rar": "x"}))
    assert [submission.id for submission in intake.submissions] == ["s01", "s02"]
    assert [file for file, _ in problems(intake)] == ["K66B.rar", "s02.rar"]
