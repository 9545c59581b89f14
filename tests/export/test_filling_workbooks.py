import re
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from openpyxl import Workbook, load_workbook

from tests.export.classes import save

FILLED = "results/list-filled.xlsx"
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture(autouse=True)
def registrars_list(export):
    save()
    with xlsxwriter.Workbook("list.xlsx") as book:
        sheet = book.add_worksheet("K66")
        box, bold = book.add_format({"border": 1}), book.add_format({"border": 1, "bold": True, "align": "center"})
        mark = book.add_format({"border": 1, "num_format": "0.0"})
        sheet.merge_range("A1:H1", "BẢNG ĐIỂM HỌC PHẦN", book.add_format({"bold": True, "align": "center"}))
        for cells, text in (("A3:A4", "STT"), ("B3:B4", "MSSV"), ("C3:D4", "Họ và tên"), ("E3:F3", "Điểm thi")):
            sheet.merge_range(cells, text, bold)
        sheet.write_row("E4", ["Bằng số", "Bằng chữ"], bold)
        sheet.merge_range("G3:G4", "Nhân đôi", bold)
        sheet.merge_range("H3:H4", "Ngày sinh", bold)
        people = [(231045, "Trần Thị", "Mai"), ("0231046", "Lê Văn", "Đạt"), ("0231047", "Hồ", "Ánh")]
        for row, person in enumerate(people, 4):
            sheet.write_row(row, 0, [row - 3, *person, None, None], box)
            sheet.write_blank(row, 4, None, mark)
            sheet.write_formula(row, 6, f"=1+2*E{row + 1}", box, 1)
            sheet.write_number(row, 7, 38000, book.add_format({"num_format": "dd/mm/yyyy", "border": 1}))
        sheet.write("F10", "Giảng viên")
        sheet.data_validation("E5:E7", {"validate": "decimal", "criteria": "<=", "value": 10})
        sheet.write_comment("A1", "A note")


def parts(path):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def rewrite_sheet(change):
    old = parts("list.xlsx")
    with zipfile.ZipFile("list.xlsx", "w") as package:
        for name, content in old.items():
            package.writestr(name, change(content.decode()) if name == SHEET else content)


def fill(export, *arguments, code=0):
    return export("results", "--to", "xlsx", "--into", "list.xlsx", *arguments, code=code)


def test_everything_but_the_marks_stays_byte_for_byte(export):
    original = Path("list.xlsx").read_bytes()
    assert "new marks (2)" in fill(export)
    before, after = parts("list.xlsx"), parts(FILLED)
    assert Path("list.xlsx").read_bytes() == original
    assert list(before) == list(after)
    assert {name for name in before if before[name] != after[name]} <= {SHEET, "xl/workbook.xml"}
    marks = re.compile(rb'<c r="[EG][56]"[^>]*?(?:/>|>.*?</c>)')
    assert marks.sub(b"", before[SHEET]) == marks.sub(b"", after[SHEET])
    sheet = load_workbook(FILLED, data_only=True).active
    assert [sheet[name].value for name in ("E5", "E6", "E7", "G5", "G7")] == [8.5, 0, None, None, 1]
    assert (sheet["E5"].number_format, sheet["E5"].border.left.style) == ("0.0", "thin")


def test_excel_is_told_to_recalculate(export):
    book = load_workbook("list.xlsx")
    book.calculation = None
    book.save("list.xlsx")
    fill(export)
    assert b'<calcPr fullCalcOnLoad="1"/>' in parts(FILLED)["xl/workbook.xml"]


@pytest.mark.parametrize(
    ("formula", "kept"),
    [
        ("='Lớp A'!B2", None),
        ("=SUM('lớp a'!$B:$B)", None),
        ("=SUM('Lớp A'!2:2)", None),
        ("='Lớp A'!C2&\"<\"", None),
        ("=A9", None),
        ("=AVERAGE(Marks)", None),
        ('=INDIRECT("Z"&1)', None),
        ("{='Lớp A'!B2:B3*2}", None),
        ("=B2", 77),
        ("='Lớp A'!B3+COUNTA('Lớp A'!A:A)", 77),
        ("=Weight*2", 77),
        ("=LEN(\"'Lớp A'!B2\")", 77),
    ],
)
def test_only_formulas_that_depend_on_a_new_mark_lose_their_results(export, formula, kept):
    with xlsxwriter.Workbook("list.xlsx") as book:
        summary, sheet = book.add_worksheet("Summary"), book.add_worksheet("Lớp A")
        book.define_name("Marks", "='Lớp A'!$B$2:$B$9")
        book.define_name("Weight", "='Lớp A'!$H$9")
        sheet.write_row("A1", ["MSSV", "Điểm", "Nhân đôi"])
        sheet.write("A2", "0231045")
        sheet.write_formula("C2", "=2*B2", None, "old")
        summary.write_formula("A1", formula, None, 77)
        summary.write_formula("A9", "='Lớp A'!C2", None, 5)
    fill(export)
    assert load_workbook(FILLED, data_only=True)["Summary"]["A1"].value == kept
    assert load_workbook(FILLED)["Lớp A"]["C2"].value == "=2*B2"


def test_a_formula_that_was_filled_down_is_followed_row_by_row(export):
    def shared(xml):
        xml = xml.replace("<f>1+2*E5</f>", '<f t="shared" ref="G5:G7" si="0">1+2*E5</f>')
        return re.sub(r"<f>1\+2\*E[67]</f>", '<f t="shared" si="0"/>', xml)

    rewrite_sheet(shared)
    fill(export)
    assert [cell.value for (cell,) in load_workbook(FILLED, data_only=True).active["G5:G7"]] == [None, None, 1]


def test_a_formula_is_never_overwritten(export):
    assert "is a formula" in fill(export, "--column", "G", code=2)


def test_a_new_column_looks_like_the_table_but_not_like_a_date(export):
    fill(export, "--column", "=A & <B>")
    sheet = load_workbook(FILLED).active
    assert (sheet["I4"].value, sheet["I4"].data_type, sheet["I4"].font.bold) == ("=A & <B>", "s", True)
    assert (sheet["I5"].value, sheet["I5"].number_format, sheet["I5"].border.left.style) == (8.5, "General", "thin")
    assert b'<dimension ref="A1:I10"/>' in parts(FILLED)[SHEET]


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r'<c r="E[5-7]"[^>]*/>', "", xml),
        lambda xml: re.sub(r'<c r="[A-H][5-7]"', "<c", xml),
        lambda xml: re.sub(r"<(/?)(?=[a-z])", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: xml.replace("><c ", ">\n  <c ").replace("<row ", "\n<row "),
    ],
    ids=["no empty cells", "no addresses", "prefixed", "indented"],
)
def test_other_programs_ways_of_writing_a_sheet(export, change):
    rewrite_sheet(change)
    fill(export)
    assert list(load_workbook(FILLED).active.values)[4][:7] == (1, 231045, "Trần Thị", "Mai", 8.5, None, "=1+2*E5")


def sheets_of(**students):
    book = Workbook()
    for title, student_id in students.items():
        sheet = book.create_sheet(title)
        sheet.append(["MSSV", "Điểm"])
        sheet.append([student_id])
    book.save("list.xlsx")


def marks_by_sheet():
    return [sheet["B2"].value for sheet in load_workbook(FILLED).worksheets[1:]]


def test_a_sheet_for_each_class_is_filled_at_one_go(export):
    sheets_of(A="0231045", B="0231046")
    fill(export)
    assert marks_by_sheet() == [8.5, 0]


def test_with_a_sheet_for_each_exam_the_instructor_chooses(export):
    sheets_of(GK="0231045", CK="0231045")
    assert "several sheets: GK, CK" in fill(export, code=2)
    fill(export, "--column", "ck!Điểm")
    assert marks_by_sheet() == [None, 8.5]
