import io

import openpyxl
import pytest

from grader.spreadsheets.writing import LiveFormula, WorkbookWriter, cell_name, sheet_name


def saved(content, width=20, **options):
    book = WorkbookWriter("Title \x00")
    book.sheet("One", [width]).put(0, 0, content)
    return openpyxl.load_workbook(io.BytesIO(book.finish()), **options).active


@pytest.mark.parametrize(
    "text", ["=1+1", "{=A1}", "@SUM(A1)", "-3", "007", "#N/A", "http://example.edu", "<r>&<t></r>", "a\nb"]
)
def test_text_stays_text(text):
    cell = saved(text)["A1"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_characters_that_break_a_workbook_are_removed():
    assert saved("a\x00b\x0bc\ufffed\ud800e\r\nf")["A1"].value == "abcde\nf"


def test_long_text_is_cut_to_what_excel_holds_and_says_so():
    text = saved("😀" * 20_000)["A1"].value
    assert len(text.encode("utf-16-le")) <= 2 * 32_767
    assert text.endswith("😀…")


def test_a_formula_carries_its_value():
    assert saved(LiveFormula("=1+1", 2))["A1"].value == "=1+1"
    assert saved(LiveFormula("=1+1", 2), data_only=True)["A1"].value == 2


def test_a_row_grows_with_its_wrapped_text():
    assert saved("1234567890 " * 4, width=12).row_dimensions[1].height >= 4 * 15
    assert saved("1234567890", width=12).row_dimensions[1].height < 2 * 15


def test_the_workbook_does_not_say_when_it_was_made():
    assert saved("a").parent.properties.created.year == 2000


@pytest.mark.parametrize(
    ("wanted", "name"),
    [("a/b[c]", "a b c"), ("'x'", "x"), ("", "Sheet"), ("history", "history (2)"), ("ONE", "ONE (2)")],
)
def test_sheet_names_are_ones_that_excel_accepts(wanted, name):
    assert sheet_name(wanted, ["One"]) == name


def test_a_long_sheet_name_stays_unique():
    first = sheet_name("x" * 40)
    second = sheet_name("x" * 40, [first])
    assert first != second
    assert len(first) == len(second) == 31


def test_cell_names():
    assert [cell_name(0, 0), cell_name(9, 26), cell_name(1, 702)] == ["A1", "AA10", "AAA2"]
