import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from tests.export.classes import fill, save

CANVAS = (
    "LastName,FirstName,ID,SIS User ID,Section,Midterm (7)\nPoints Possible,,,,,{}\nTrần Thị,Mai,5012,0231045,A,{}\n"
)
BLACKBOARD = 'Username,"Midterm [{}] |13"\nttmai,{}\n'
WORKSHEET = 'Identifier,Name,{},Other\nParticipant 4711,Trần Thị Mai,,"{}",x\n'
LIST = "MSSV,{}\n0231045,{}\n0231046,{}\n0231047,{}\n"


@pytest.fixture(autouse=True)
def results(export):
    save()


@pytest.mark.parametrize(
    ("to", "text", "arguments"),
    [
        ("canvas", CANVAS.format(10, "complete"), []),
        ("canvas", CANVAS.format(10, "B+"), ["--column", "Midterm"]),
        ("blackboard", BLACKBOARD.format("Total Pts: 10 Complete/Incomplete", ""), []),
        ("blackboard", BLACKBOARD.format("Puntos totales: 10 Letra", ""), []),
        ("blackboard", 'Username,"Midterm [Total Pts: 9 Letter] |1","Quiz [Total Pts: 9 Score] |2"\nttmai,,\n', []),
        ("brightspace", "OrgDefinedId,Midterm Grade Symbol\n#0231045,\n", ["--column", "B"]),
        ("brightspace", "OrgDefinedId,Midterm Points Grade <PassFail MaxPoints:1>\n#0231045,\n", []),
        ("moodle", "ID number,Assignment: Midterm (Real)\n0231045,Bestanden\n", []),
        ("moodle", "ID number,Assignment: Midterm (Letter)\n0231045,-\n", ["--column", "B"]),
        ("moodle-worksheet", WORKSHEET.format("Điểm,Mức", "Chưa đạt\nĐạt"), []),
        ("moodle-worksheet", WORKSHEET.format("Note,Barème", "Non\nOui"), ["--column", "Note"]),
        ("csv", LIST.format("Kết quả", "Đạt", "Hỏng", ""), ["--column", "B"]),
        ("csv", LIST.format("Lab", "✓", "", ""), ["--column", "Lab"]),
        ("csv", LIST.format("Điểm chữ", "", "", ""), ["--column", "Điểm chữ"]),
    ],
)
def test_a_column_for_words_is_refused_with_a_remedy(export, to, text, arguments):
    assert "another" in fill(export, text, *arguments, to=to, code=2)[1]


@pytest.mark.parametrize(
    ("to", "text", "mark"),
    [
        ("canvas", CANVAS.format('"1,000.00"', "N/A"), "845"),
        ("blackboard", BLACKBOARD.format("Total Pts: 1,000 Score", "Needs Grading"), "845"),
        ("blackboard", BLACKBOARD.format("Puntos totales: 2.000 Puntuación", ""), "1690"),
        ("blackboard", BLACKBOARD.format("Total Pts: 12,5 Score", ""), "10.56"),
        ("brightspace", 'OrgDefinedId,"Midterm Points Grade <Numeric MaxPoints:1,000>"\n#0231045,\n', "845"),
        ("moodle-worksheet", WORKSHEET.format("Điểm,Tối đa", "100,00"), "84.5"),
        ("csv", LIST.format("Midterm", "", "", "Abwesend"), "8.5"),
    ],
)
def test_a_column_for_points_is_filled_on_its_own_scale(export, to, text, mark):
    filled, _ = fill(export, text, to=to)
    (row,) = (line for line in filled.splitlines() if any(key in line for key in ("0231045", "ttmai", "4711")))
    assert mark in row.split(",")


def class_list(heading, choices=()):
    with xlsxwriter.Workbook("list.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["MSSV", heading], book.add_format({"font_name": "VNI-Times"}))
        sheet.write(1, 0, "0231045")
        if choices:
            sheet.data_validation("B2:B9", {"validate": "list", "source": list(choices)})


def test_a_drop_down_list_of_words_is_refused(export):
    class_list("Midterm", ["Oui", "Non"])
    assert "“Oui”, “Non”" in export("results", "--to", "xlsx", "--into", "list.xlsx", code=2)


def list_with_drop_down(source, entries, cells="C2:C9", mark=None):
    with xlsxwriter.Workbook("list.xlsx") as book:
        sheet, lists = book.add_worksheet("K66"), book.add_worksheet("Danh mục")
        sheet.write_row(0, 0, ["MSSV", "Họ và tên", "Kết quả"])
        sheet.write_row(1, 0, ["0231045", "Trần Thị Mai", mark])
        sheet.write_column("H1", entries)
        lists.write_column("A1", entries)
        lists.hide()
        book.define_name("KetQua", "='Danh mục'!$A$1:$A$2")
        sheet.data_validation(cells, {"validate": "list", "source": source})


INTO_RESULT = ("results", "--to", "xlsx", "--into", "list.xlsx", "--column", "Kết quả")
RANGES = ["=$H$1:$H$2", "='Danh mục'!$A$1:$A$2", "='Danh mục'!$A:$A", "=KetQua"]


@pytest.mark.parametrize("source", RANGES)
def test_a_drop_down_list_of_words_from_cells_is_refused(export, source):
    list_with_drop_down(source, ["Đạt", "Không đạt"])
    assert "“Đạt”, “Không đạt”" in export(*INTO_RESULT, code=2)


@pytest.mark.parametrize("source", RANGES)
def test_a_drop_down_list_of_numbers_is_filled(export, source):
    list_with_drop_down(source, [8, 8.5])
    export(*INTO_RESULT)
    assert openpyxl.load_workbook("results/list-filled.xlsx")["K66"]["C2"].value == 8.5


def test_another_columns_drop_down_list_does_not_count(export):
    list_with_drop_down("=KetQua", ["Đạt", "Không đạt"], "D2:D9")
    assert "Students exported: 1" in export(*INTO_RESULT)


def test_a_drop_down_list_in_excels_extension_is_read(export):
    list_with_drop_down("=KetQua", ["Đạt", "Không đạt"], "D2:D9")
    extension = (
        '<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}" xmlns:x14="urn:x14" xmlns:xm="urn:xm">'
        "<x14:dataValidations><x14:dataValidation type=\"list\"><x14:formula1><xm:f>'Danh mục'!$A$1:$A$2</xm:f>"
        "</x14:formula1><xm:sqref>E2 C2:C9</xm:sqref></x14:dataValidation></x14:dataValidations></ext></extLst>"
    )
    with zipfile.ZipFile("list.xlsx") as package:
        parts = {name: package.read(name).decode() for name in package.namelist()}
    with zipfile.ZipFile("list.xlsx", "w") as package:
        for name, xml in parts.items():
            package.writestr(name, xml.replace("</worksheet>", f"{extension}</worksheet>"))
    assert "“Đạt”, “Không đạt”" in export(*INTO_RESULT, code=2)


def test_a_drop_down_list_that_cannot_be_traced_is_refused_until_the_column_shows_a_number(export):
    list_with_drop_down("=OFFSET($H$1,0,0,2)", [8, 8.5])
    assert "worked out by a formula" in export(*INTO_RESULT, code=2)
    list_with_drop_down("=OFFSET($H$1,0,0,2)", [8, 8.5], mark=8.5)
    assert "Students exported: 1" in export(*INTO_RESULT)


def test_a_workbook_in_vni_stays_in_vni(export):
    class_list("Hoï vaø teân")
    assert "VNI" in export("results", "--to", "xlsx", "--into", "list.xlsx", "--column", "Điểm")
    sheet = openpyxl.load_workbook(io.BytesIO(Path("results/list-filled.xlsx").read_bytes())).active
    assert list(sheet.values) == [("MSSV", "Hoï vaø teân", "Ñieåm"), ("0231045", None, 8.5)]


@pytest.mark.parametrize("saved_as", ["cp1252", "utf-8"])
def test_a_text_file_in_tcvn3_stays_in_tcvn3(export, saved_as):
    filled, said = fill(export, "Hä vµ tªn;Líp\r\nTrÇn ThÞ Mai;A\r\n".encode(saved_as), "--column", "Điểm")
    assert filled == "Hä vµ tªn;Líp;§iÓm\r\nTrÇn ThÞ Mai;A;8,5\r\n".encode(saved_as)
    assert "TCVN3" in said


def test_a_list_that_can_only_be_read_is_not_filled(export):
    assert "save it as an Excel Workbook" in fill(export, "<table><tr><td>MSSV<tr><td>0231045</table>", code=2)[1]
