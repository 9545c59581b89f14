"""Excel's "XML Spreadsheet 2003", which registrars' systems export under the name ``.xls``."""

import re
from datetime import datetime
from xml.etree.ElementTree import Element

from grader.spreadsheets.model import Cell
from grader.spreadsheets.readers.building import SheetBuilder, value_cell
from grader.spreadsheets.readers.model import TableFile, WorkbookFormat
from grader.spreadsheets.readers.xml_rows import elements

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*>")
_NAMED_FORMATS = {
    "General Number": "General",
    "Fixed": "0.00",
    "Standard": "#,##0.00",
    "Percent": "0.00%",
    "Scientific": "0.00E+00",
}


def _recognises(file: TableFile) -> bool:
    text = file.decoded.text
    return file.is_markup and _NAMESPACE in text and bool(re.search(r"<(?:\w+:)?Workbook\b", text))


def _read(builder: SheetBuilder, file: TableFile) -> None:
    styles: dict[str, dict[str, str]] = {}
    title, number = "", 0
    # The text is decoded already, whatever encoding it declares.
    xml = _DECLARATION.sub("", file.decoded.text).lstrip().encode()
    for element in elements(builder.name, xml, ("Style", "Row", "Visible"), opened=("Worksheet",)):
        if element.tag == "Style":
            own = {key: value for part in element.iter() for key, value in part.attrib.items()}
            styles[element.get("ID", "")] = styles.get(element.get("Parent", "Default"), {}) | own
        elif element.tag == "Worksheet":
            title, number = element.get("Name", ""), 0
        elif element.tag == "Row":
            number = int(element.get("Index", number + 1))
            _read_row(builder, element, title, number, styles)
            number += int(element.get("Span", 0))
        elif "Hidden" in (element.text or ""):
            # A sheet says so only after its rows.
            builder.cells = {position: cell for position, cell in builder.cells.items() if position[0] != title}
            builder.add_aside("hidden_sheet", title)


def _read_row(builder: SheetBuilder, row: Element, title: str, number: int, styles: dict[str, dict[str, str]]) -> None:
    column = -1
    for element in row.iterfind("Cell"):
        column = int(element.get("Index", column + 2)) - 1
        style = styles.get(element.get("StyleID") or row.get("StyleID", "Default"), {})
        number_format = style.get("Format", "General")
        cell = _cell(element, _NAMED_FORMATS.get(number_format, number_format))
        builder.add((title, number, column), cell, style.get("FontName", ""))
        for comment in element.iterfind("Comment"):
            builder.add_aside("comment", title, "".join(comment.itertext()), number, column)
        builder.add_merged((title, number, column), int(element.get("MergeDown", 0)) + 1)
        column += int(element.get("MergeAcross", 0))


def _cell(element: Element, number_format: str) -> Cell:
    data = element.find("Data")
    kind, text = ("", "") if data is None else (data.get("Type", ""), "".join(data.itertext()))
    if "Formula" in element.attrib and (data is None or (kind, text) == ("Number", "0")):
        return Cell(element.attrib["Formula"], "formula", number_format)
    try:
        if kind == "Number":
            return value_cell(int(text) if text.isdecimal() else float(text), number_format)
        if kind == "DateTime":
            return value_cell(datetime.fromisoformat(text))
    except ValueError:
        # Home-made exporters call anything a number.
        return Cell(text)
    return value_cell(text == "1") if kind == "Boolean" else Cell(text, "error" if kind == "Error" else "text")


FORMAT = WorkbookFormat((".xls",), _recognises, _read)
