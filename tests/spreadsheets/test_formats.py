"""workbooks/cells.xls and cells.ods are cells.xlsx as LibreOffice saves it."""

from pathlib import Path

import pytest

from grader.errors import GraderError
from grader.intake import collect
from grader.lms import HEADINGS
from grader.roster import read_roster
from grader.spreadsheets.reading import open_sheets, read_sheets
from tests.documents.word_files import docx, paragraph, run
from tests.intake.samples import answers, write, zipped

WORKBOOKS = Path(__file__).with_name("workbooks")
FORMATS = ["xlsx", "xls", "ods"]


def cells(sheet, number):
    (row,) = (row for row in sheet.rows if row.number == number)
    return list(row.cells.values())


def ods(rows):
    spaces = 'xmlns:o="urn:office" xmlns:t="urn:table"'
    return zipped({"content.xml": f'<o:document {spaces}><t:table t:name="S">{rows}</t:table></o:document>'})


@pytest.mark.parametrize("ending", FORMATS)
def test_every_format_keeps_number_formats_dates_and_errors(ending):
    (sheet,) = open_sheets(WORKBOOKS / f"cells.{ending}")
    assert [(cell.text, cell.number_format) for cell in cells(sheet, 1) if cell.kind == "number"] == [
        ("231045", "0000000"),
        ("0.194", "0.0%"),
        ("2.5", "0.00"),
        ("68", "#,##0"),
        ("6.8", '0.0" cm"'),
        ("0.0675", "General"),
    ]
    found = [(cell.text, cell.kind) for cell in cells(sheet, 2)]
    assert found[:3] == [("2026-01-02", "date"), ("#DIV/0!", "error"), ("5", "number")]
    assert found[4:] == [("007", "text"), ("a  b\nc", "text")]
    assert [(row.number, list(row.cells)) for row in sheet.rows[-2:]] == [(7, [2, 3]), (8, [2, 3])]


@pytest.mark.parametrize("ending", FORMATS)
def test_every_format_follows_vietnamese_fonts_and_tells_of_what_is_not_a_cell(ending):
    (sheet,) = open_sheets(WORKBOOKS / f"cells.{ending}")
    assert [cell.text for cell in cells(sheet, 5)] == ["HỌ VÀ TÊN", "Lê Hữu Phước", "Hồng", "Hoàng"]
    assert sheet.encoding == "TCVN3 (ABC), VNI"
    expected = {("comment", "or 0,068"), ("picture", ""), ("hidden_sheet", "")}
    boxes = set() if ending == "xls" else {("text_box", "W = 19,4%")}
    assert {(aside.kind, aside.text) for aside in sheet.asides} == expected | boxes


PAGE = """<html><head><style>td {color: red}</style></head><body><table>
<tr><td colspan=4>DANH S&Aacute;CH<tr><th rowspan=2>STT<th rowspan=2>MSSV<th colspan=2>Họ và tên
<tr><th>Họ<th>Tên</tr><tr><td>1</td><td>0231045&nbsp;</td><td><b>Trần</b>
 Thị</td><td>Mai</td></tr></table></body></html>"""
XML = """<?xml version="1.0" encoding="windows-1252"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="z"><NumberFormat ss:Format="0000000"/></Style></Styles><Worksheet ss:Name="A"><Table>
<Row><Cell ss:MergeAcross="1"><Data ss:Type="String">STT</Data></Cell><Cell><Data ss:Type="String">MSSV</Data></Cell>
<Cell><Data ss:Type="String">Hä tªn</Data></Cell></Row>
<Row ss:Index="3"><Cell ss:Index="3" ss:StyleID="z"><Data ss:Type="Number">231045</Data></Cell>
<Cell><Data ss:Type="String">TrÇn ThÞ Mai</Data></Cell></Row></Table></Worksheet>
<Worksheet ss:Name="B"><Table><Row><Cell><Data ss:Type="String">MSSV</Data></Cell></Row>
<Row><Cell><Data ss:Type="String">99</Data></Cell></Row></Table>
<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet></Workbook>"""


@pytest.mark.parametrize(
    "content",
    [PAGE, PAGE.encode("utf-16"), XML.encode("cp1252"), "MSSV\tHọ tên\n0231045\tTrần Thị Mai".encode("utf-16")],
)
def test_what_a_registrar_calls_xls_is_read_by_its_content(tmp_path, content):
    (person,) = read_roster(write(tmp_path / "list.xls", content), HEADINGS).people
    assert (person.id, person.name) == ("0231045", "Trần Thị Mai")


def test_entities_do_not_cut_the_words_of_a_page_in_tcvn3(tmp_path):
    page = "<table><tr><td>MSSV<td>Hä tªn<tr><td>01<td>Lª H÷u Ph&shy;&iacute;c</table>".encode("cp1252")
    assert read_roster(write(tmp_path / "list.xls", page), HEADINGS).people[0].name == "Lê Hữu Phước"


def test_a_class_table_may_be_a_web_page(rubric, tmp_path):
    page = "<table><tr><td>MSSV<td>e_l<td>p_max<tr><td>01<td>6,8·10<sup>-2</sup><td>154,3</table>"
    found = answers(collect(rubric, write(tmp_path / "class.xls", page)))
    assert found == {"01": {"1.e_l": "6,8·10^-2", "1.p_max": "154,3"}}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("list.docx", docx(paragraph(run("MSSV")))),
        ("list.pdf", "%PDF-1.4\nid,name\n"),
        ("list.rtf", "{\\rtf1 MSSV}"),
        ("list.numbers", zipped({"Index/Document.iwa": "x"})),
        ("list.odt", zipped({"content.xml": "<a/>"})),
        ("list.doc", b"\xd0\xcf\x11\xe0" + bytes(600)),
        ("list.png", b"\x89PNG\r\n\x1a\n" + bytes(50)),
    ],
)
def test_a_roster_of_another_kind_is_refused_plainly(tmp_path, name, content):
    with pytest.raises(GraderError, match=rf"{name} is not a kind of table.*save that as \.xlsx"):
        read_roster(write(tmp_path / name, content), HEADINGS)


def test_repeated_cells_count_towards_the_limits_and_empty_ones_cost_nothing():
    row = '<t:table-row t:number-rows-repeated="{}"><t:table-cell t:number-columns-repeated="{}" {}/></t:table-row>'
    number = 'o:value-type="float" o:value="1"'
    (sheet,) = read_sheets("a.ods", ods(row.format(1_000_000, 16384, "") + row.format(1, 1, number)))
    assert [row.number for row in sheet.rows] == [1_000_001]
    with pytest.raises(GraderError, match="over the limit"):
        read_sheets("a.ods", ods(row.format(1, 16384, number)))


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_a_workbook_that_was_cut_short_is_damaged(ending):
    with pytest.raises(GraderError, match="damaged"):
        read_sheets(f"a.{ending}", (WORKBOOKS / f"cells.{ending}").read_bytes()[:3000])
