"""LibreOffice's OpenDocument spreadsheet."""

import re
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from grader.errors import GraderError
from grader.files import limits
from grader.files.found_files import suffix_of
from grader.files.unpacking import unpack
from grader.spreadsheets.model import ERROR_VALUE, Cell
from grader.spreadsheets.readers.building import SheetBuilder, value_cell
from grader.spreadsheets.readers.model import TableFile, WorkbookFormat
from grader.spreadsheets.readers.xml_rows import elements
from grader.wording import say

_NUMBER_STYLES = ("number-style", "percentage-style", "currency-style")
_WHOLE = ("style", "default-style", *_NUMBER_STYLES, "table-column", "table-row", "shapes")
_DURATION = re.compile(r"-?PT(\d+)H(\d+)M([\d.]+)S")


def _recognises(file: TableFile) -> bool:
    is_other_document = suffix_of(file.name) in (".odt", ".odp")
    return (file.has_part("content.xml") or file.has_part("encrypted-package")) and not is_other_document


def _read(builder: SheetBuilder, file: TableFile) -> None:
    entries = {entry.filename: entry for entry in file.package.infolist()}
    parts = [entries[part] for part in ("META-INF/manifest.xml", "styles.xml", "content.xml") if part in entries]
    limits.check_unpacked_size(file.name, parts, limits.WORKBOOK_BYTES)
    reader = _OdsReader(builder)
    for part in parts:
        xml = unpack(file.package, part, builder.name)
        if not part.filename.startswith("META-INF"):
            reader.read(xml)
        elif b":encryption-data" in xml:
            raise GraderError(say("intake.password", file=builder.name))


class _OdsReader:
    def __init__(self, builder: SheetBuilder) -> None:
        self._builder = builder
        self._styles: dict[str, dict[str, str]] = {}
        """By name, the attributes of a style and of its properties, with those that it inherits."""
        self._number_formats: dict[str, str] = {}
        self._title, self._hidden, self._next_row = "", False, 1
        self._column_styles: list[str] = []

    def read(self, xml: bytes) -> None:
        for element in elements(self._builder.name, xml, _WHOLE, opened=("table",)):
            if element.tag == "table-row":
                self._row(element)
            elif element.tag == "table-column":
                count = min(int(element.get("number-columns-repeated", 1)), limits.COLUMNS - len(self._column_styles))
                self._column_styles += [element.get("default-cell-style-name", "")] * count
            elif element.tag == "table":
                self._start_sheet(element)
            elif element.tag == "shapes":
                self._asides(element, 0, 0)
            elif element.tag in _NUMBER_STYLES:
                self._number_formats[element.get("name", "")] = self._number_format(element)
            elif element.get("family") in ("table-cell", "table"):
                own = {key: value for part in element.iter() for key, value in part.attrib.items()}
                self._styles[element.get("name", "")] = self._styles.get(own.get("parent-style-name", ""), {}) | own

    def _start_sheet(self, table: Element) -> None:
        self._title, self._next_row, self._column_styles = table.get("name", ""), 1, []
        is_hidden = self._styles.get(table.get("style-name", ""), {}).get("display") == "false"
        self._hidden = is_hidden and not self._builder.as_stored
        if self._hidden:
            self._builder.add_aside("hidden_sheet", self._title)

    def _number_format(self, style: Element) -> str:
        """In Excel's notation. A style with a colour for negative numbers refers to another for the rest."""
        if (other := style.find("map")) is not None and other.get("apply-style-name") in self._number_formats:
            return self._number_formats[other.attrib["apply-style-name"]]
        return "".join(_format_part(part, style.tag) for part in style) or "General"

    def _row(self, row: Element) -> None:
        first, column = self._next_row, 0
        self._next_row += int(row.get("number-rows-repeated", 1))
        filled: list[tuple[range, Cell, str]] = []
        for element in () if self._hidden else row:
            columns = range(column, column := column + int(element.get("number-columns-repeated", 1)))
            if len(element) or element.attrib.keys() & {"value-type", "formula"}:
                inherited = row.get("default-cell-style-name") or "".join(self._column_styles[columns.start :][:1])
                style = self._styles.get(element.get("style-name") or inherited or "Default", {})
                number_format = self._number_formats.get(style.get("data-style-name", ""), "General")
                cell = _cell(element, number_format, as_stored=self._builder.as_stored)
                if cell.text:
                    filled.append((columns, cell, style.get("font-name", "").rstrip("0123456789")))
                self._asides(element, first, columns.start)
                self._builder.add_merged(
                    (self._title, first, columns.start), int(element.get("number-rows-spanned", 1))
                )
        for number in range(first, self._next_row) if filled else ():
            for columns, cell, font in filled:
                for column in columns:
                    self._builder.add((self._title, number, column), cell, font)

    def _asides(self, holder: Element, row: int, column: int) -> None:
        for element in () if self._hidden else holder:
            if element.tag == "annotation":
                self._builder.add_aside("comment", self._title, _paragraphs(element), row, column)
            elif element.tag != "p" and (text := "\n".join(map(_text, element.iter("p"))).strip()):
                self._builder.add_aside("text_box", self._title, text)
            elif element.find(".//image") is not None:
                self._builder.add_aside("picture", self._title)


def _format_part(part: Element, style: str) -> str:
    if part.tag in ("number", "scientific-number"):
        if "decimal-places" not in part.attrib:
            return "General"
        places = min(int(part.attrib["decimal-places"]), 30)
        fixed = min(int(part.get("min-decimal-places", places)), places)
        whole = "#,##" * (part.get("grouping") == "true") + "0" * min(int(part.get("min-integer-digits", 1)), 30)
        fraction = "." * bool(places) + "0" * fixed + "#" * (places - fixed)
        return whole + fraction + "E+00" * (part.tag == "scientific-number")
    if part.tag == "fraction":
        return "# ?/?"
    if part.tag in ("text", "currency-symbol") and part.text:
        return "%" if style == "percentage-style" and part.text.strip() == "%" else f'"{part.text}"'
    return ""


def _cell(element: Element, number_format: str, *, as_stored: bool) -> Cell:
    kind, shown = element.get("value-type"), _paragraphs(element)
    if kind == "error" or ERROR_VALUE.fullmatch(shown):
        return Cell(shown or "#N/A", "error")
    # Libraries that cannot compute store nothing, or 0, as a formula's result.
    if "formula" in element.attrib and (kind is None or (float(element.get("value", 1)) == 0 and not as_stored)):
        return Cell("=" + element.attrib["formula"].partition("=")[2], "formula", number_format)
    if "value" in element.attrib and kind not in ("string", "boolean"):
        percent = kind == "percentage" and "%" not in number_format
        return value_cell(float(element.attrib["value"]), "0%" if percent else number_format)
    if kind == "boolean":
        return value_cell(element.get("boolean-value") == "true")
    if kind == "date":
        return value_cell(datetime.fromisoformat(element.attrib["date-value"]).replace(tzinfo=None))
    if kind == "time" and (parts := _DURATION.fullmatch(element.get("time-value", ""))):
        return value_cell(timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3])))
    return Cell(shown or element.get("string-value", ""), "date" if kind == "time" else "text")


def _paragraphs(element: Element) -> str:
    return "\n".join(map(_text, element.iterfind("p")))


def _text(element: Element) -> str:
    own = {"s": " ", "tab": "\t", "line-break": "\n"}.get(element.tag) or element.text or ""
    return own + "".join(_text(child) + (child.tail or "") for child in element)


FORMAT = WorkbookFormat((".ods",), _recognises, _read)
