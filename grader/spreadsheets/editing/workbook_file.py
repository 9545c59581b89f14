"""Changing cells of an xlsx file in its XML.

A library that loads a workbook and saves it again drops the stored results of formulas, and whatever it does not know.
"""

import io
import re
import zipfile
from collections.abc import Collection, Mapping
from fractions import Fraction
from functools import cached_property
from xml.etree import ElementTree

from grader.errors import GraderError
from grader.files import limits
from grader.files.unpacking import ZIP_ERRORS, unpack
from grader.spreadsheets.editing.dependents import forget_dependents, referenced_areas
from grader.spreadsheets.editing.drop_downs import drop_down_sources
from grader.spreadsheets.editing.sheet_xml import SheetXml, with_attribute
from grader.spreadsheets.model import Cell, Row
from grader.spreadsheets.readers.building import Position
from grader.spreadsheets.readers.xlsx_parts import relations, sheet_parts, workbook_part
from grader.spreadsheets.reading import stored_cells
from grader.spreadsheets.writing import number_text
from grader.wording import say

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_CALCULATION = re.compile(r"<(?:\w+:)?calcPr\b[^>]*>")
# The schema fixes the order of a workbook's elements, and these come before calcPr.
_BEFORE_CALCULATION = re.compile(
    r"</(\w+:)?(?:sheets|functionGroups|externalReferences|definedNames)>|<(\w+:)?definedNames\s*/>"
)


class WorkbookFile:
    """An xlsx file being changed. `read_sheets` must have found it sound and within the limits."""

    def __init__(self, name: str, data: bytes) -> None:
        self._name, self._data = name, data
        self._package = zipfile.ZipFile(io.BytesIO(data))
        limits.check_unpacked_size(name, self._package.infolist(), limits.INNER_ARCHIVE_BYTES)
        self._parts = {entry.filename: unpack(self._package, entry, name) for entry in self._package.infolist()}
        try:
            self._book = workbook_part(self._parts)
            book = ElementTree.fromstring(self._parts[self._book])
            self._names = [(name.attrib["name"], name.text or "") for name in book.iterfind(".//{*}definedName")]
            self._paths = sheet_parts(self._parts)
            related = relations(self._parts, self._book).values()
            styles = [self._parts[path] for kind, path in related if kind == "styles"]
            formats = [xf for xml in styles for xf in ElementTree.fromstring(xml).iterfind("{*}cellXfs/{*}xf")]
            self._general = frozenset(str(n) for n, xf in enumerate(formats) if xf.get("numFmtId", "0") == "0")
        except (KeyError, ElementTree.ParseError) as error:
            raise GraderError(say("export.cannot_edit", file=name)) from error
        self._sheets: dict[str, SheetXml] = {}

    def _sheet(self, title: str) -> SheetXml:
        if title not in self._sheets:
            try:
                self._sheets[title] = SheetXml(self._parts[self._paths[title]].decode(), self._general)
            except (KeyError, ValueError) as error:
                raise GraderError(say("export.cannot_edit", file=self._name)) from error
        return self._sheets[title]

    def is_closed(self, sheet: str, row: int, column: int) -> bool:
        return self._sheet(sheet).is_closed(row, column)

    def put(self, sheet: str, row: int, column: int, mark: Fraction) -> None:
        self._sheet(sheet).put_number(row, column, number_text(mark))

    def choices(self, sheet: str, rows: Collection[int], column: int) -> list[Cell] | None:
        """What the drop-down lists of these cells offer. None if only a spreadsheet program can work that out."""
        offered = []
        for source in drop_down_sources(self._parts[self._paths[sheet]], rows, column):
            if source.startswith('"'):
                offered += [Cell(entry.strip()) for entry in source.strip('"').split(",")]
            elif areas := referenced_areas(source, sheet.casefold(), self._names):
                offered += [
                    cell
                    for (title, row, at), cell in self._stored.items()
                    if any(
                        title.casefold() == other and row in down and at in across for other, (down, across) in areas
                    )
                ]
            else:
                return None
        return None if any(cell.kind == "formula" for cell in offered) else offered

    @cached_property
    def _stored(self) -> Mapping[Position, Cell]:
        return stored_cells(self._name, self._data)

    def add_column(self, sheet: str, header: Row, column: int, heading: str) -> None:
        """The heading takes its neighbour's font, and so must be stored as the other headings are."""
        encoding = next((cell.stored_in for cell in header.cells.values() if cell.stored_in), None)
        self._sheet(sheet).add_column(header.number, column, encoding.encode(heading) if encoding else heading)

    def forget_stale_results(self) -> int:
        """Call after the last mark is put. Returns how many formulas are left without a result."""
        for title, path in self._paths.items():
            if _FORMULA.search(self._parts.get(path, b"")):
                self._sheet(title)
        if count := forget_dependents(self._sheets, self._names):
            self._parts[self._book] = _recalculating(self._parts[self._book].decode(errors="replace")).encode()
        return count

    def finish(self) -> bytes:
        changed = {self._paths[title]: sheet.text().encode() for title, sheet in self._sheets.items()}
        stream = io.BytesIO()
        try:
            for xml in (*changed.values(), self._parts[self._book]):
                ElementTree.fromstring(xml)
            with zipfile.ZipFile(stream, "w") as package:
                for entry in {entry.filename: entry for entry in self._package.infolist()}.values():
                    content = changed.get(entry.filename, self._parts[entry.filename])
                    package.writestr(zipfile.ZipInfo(entry.filename, entry.date_time), content, zipfile.ZIP_DEFLATED)
        except (*ZIP_ERRORS, ElementTree.ParseError) as error:
            raise GraderError(say("export.cannot_edit", file=self._name)) from error
        return stream.getvalue()


def _recalculating(book: str) -> str:
    if found := _CALCULATION.search(book):
        return book[: found.start()] + with_attribute(found[0], "fullCalcOnLoad", "1") + book[found.end() :]
    *_, last = _BEFORE_CALCULATION.finditer(book)
    return f'{book[: last.end()]}<{last[1] or last[2] or ""}calcPr fullCalcOnLoad="1"/>{book[last.end() :]}'
