"""The whole way: a Moodle download of mixed, messy and broken files -> grade, review, regrade -> the worksheet."""

import csv
import io
import unicodedata
import zipfile

import openpyxl
import pytest
from click.testing import CliRunner

from grader.cli import program
from tests.grading.course import MANUAL, RUBRIC, Course, Table

# Synthetic students: participant number, name, student ID.
CLASS = [
    (4711, "Trần Thị Mai", "0231001"),
    (4712, "Trần Thị Mai", "0231002"),
    (4713, "Lê Văn Đạt", "0231003"),
    (4714, "Võ Dũng", "0231004"),
    (4715, "Hồ Ánh", "0231005"),
    (4716, "Phạm An", "0231006"),
    (4717, "Bùi Yến", "0231007"),
    (4718, "Đỗ Hà", "0231008"),
    (4719, "Ngô Bình", "0231009"),
]
HEADINGS = ["Identifier", "Full name", "ID number", "Status", "Grade", "Maximum grade", "Last modified (grade)"]


def zipped(entries):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def word_document(*paragraphs):
    office = "http://schemas.openxmlformats.org"
    kind = f"{office}/officeDocument/2006/relationships/officeDocument"
    link = f'<Relationship Id="r" Type="{kind}" Target="word/document.xml"/>'
    namespace = f'xmlns:w="{office}/wordprocessingml/2006/main"'
    body = "".join(f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p>" for text in paragraphs)
    return zipped(
        {
            "[Content_Types].xml": f'<Types xmlns="{office}/package/2006/content-types"/>',
            "_rels/.rels": f'<Relationships xmlns="{office}/package/2006/relationships">{link}</Relationships>',
            "word/document.xml": f"<w:document {namespace}><w:body>{body}</w:body></w:document>",
        }
    )


def handed_in(number, file, kind="file"):
    name = next(name for participant, name, _ in CLASS if participant == number)
    return f"{name}_{number}_assignsubmission_{kind}/{file}"


DOWNLOAD = {
    handed_in(4711, "bai lam.txt"): "Câu 1\r\nA = 2.3 = 6 m2\r\np = 600/6 = 100 (kPa)\r\nW = 4,0\r\n".encode("utf-16"),
    handed_in(4712, "bai.xlsx"): workbook(("A", 5), ("p", 120), ("W", "4 hoặc 5")),
    unicodedata.normalize("NFD", handed_in(4713, "onlinetext.html", "onlinetext")): (
        "<p>A = 6 m<sup>2</sup></p><p>p = 0,1 MPa</p><p>W = 4 hoặc 5</p>"
    ),
    handed_in(4714, "bai.docx"): word_document("Câu 1", "A = 5 hoặc 7", "p = 120 kPa", "W = 9"),
    handed_in(4715, "anh.jpg"): b"\xff\xd8\xff\xe0 a photo",
    handed_in(4716, "bai.xlsx"): b"PK\x03\x04 cut short",
    handed_in(4717, "bai.zip"): zipped({"a.txt": "A = 6", "b.md": "**p** = 100", "../../out.txt": "W = 4"}),
    handed_in(4717, "Thumbs.db"): b"\x00",
    "__MACOSX/._bai.docx": b"\x00",
}
LATE = {handed_in(4718, "bai.txt"): "A = 6\np = 100\nW = 4 hoặc 5"}


def test_a_moodle_download_goes_through_review_to_the_right_worksheet(tmp_path):
    pytest.importorskip("pypandoc")
    course = Course(tmp_path, f"{RUBRIC}{MANUAL}language: vi\n")
    course.papers, worksheet, filled = tmp_path / "download.zip", tmp_path / "Grades.csv", tmp_path / "upload.csv"
    course.papers.write_bytes(zipped(DOWNLOAD))
    with worksheet.open("w", encoding="utf-8-sig", newline="") as stream:
        rows = ([f"Participant {number}", name, id_, "Submitted", "", "10.00", "-"] for number, name, id_ in CLASS)
        csv.writer(stream).writerows([HEADINGS, *rows])

    def export():
        arguments = ["export", course.out, "--to", "moodle-worksheet", "--into", worksheet, "--out", filled]
        return CliRunner().invoke(program, list(map(str, arguments)), catch_exceptions=False)

    course.grade("--roster", worksheet)
    assert list(course.totals.values()) == [4, 2, 3, 0, 0, 0, 3, None, None]
    fates = [file["fate"] for file in course.results["files"]]
    assert [fates.count(fate) for fate in ("graded", "ignored", "problem")] == [6, 2, 3]
    assert (export().exit_code, filled.exists()) == (2, False)

    book = openpyxl.load_workbook(course.review)
    items, manual = Table(book["Cần xem xét"]), Table(book["Chấm tay"])
    by_hand = {"0231005": {"1.A": "4", "1.p": "150", "1.W": "4"}, "0231004": {"1.A": "5"}}
    for row in items.rows:
        student, step = row["Sinh viên"].value.split()[0], row["Bước"].value
        if row["Bài làm"].value == "4 hoặc 5":
            assert sorted(line.split()[0] for line in row["Sinh viên"].value.splitlines()) == ["0231002", "0231003"]
            row["Điểm"].value = "0,5"
        elif student in by_hand:
            row["Đọc lại là"].value = by_hand[student].get(step)
        else:
            row["Điểm"].value = 0
    for row in manual.rows:
        manual.put(row, {"điểm": 0 if row["MSSV"].value == "0231006" else 1})
    items.reverse()
    book.save(course.review)

    course.papers.write_bytes(download := zipped(DOWNLOAD | LATE))
    assert "also applied to: 0231008" in course.grade("--roster", worksheet)
    with course.editing("Chấm tay") as manual:
        manual.fill("0231008", **{"điểm": "0,5"})
    assert "Provisional" not in course.grade("--roster", worksheet)

    assert export().exit_code == 0
    with filled.open(encoding="utf-8-sig", newline="") as stream:
        grades = {row["Identifier"][-4:]: row["Grade"] and float(row["Grade"]) for row in csv.DictReader(stream)}
    # Twice the points, which are out of 5. The last student is absent.
    assert grades == dict(zip(map(str, range(4711, 4720)), [10, 7, 9, 6, 8, 0, 8, 8, ""], strict=True))
    assert course.papers.read_bytes() == download
    assert not list(tmp_path.rglob("out.txt"))
