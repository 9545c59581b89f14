"""Many one-sheet workbooks that differ only in their cells.

XlsxWriter takes as long to make a small workbook as marking its student does, mostly on parts that never vary. So it
makes the workbook once, with the styles, widths and print settings, and each copy only has its rows filled in.
"""

import html
import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from grader.spreadsheets.model import column_letters
from grader.spreadsheets.writing import (
    FORMULA_STARTS,
    MAX_ROW_HEIGHT,
    RichText,
    SheetWriter,
    Style,
    cell_text,
    run_size,
    text_height,
)

STAMP_HOLDER = "STAMP-HOLDER"
"""Give this as the stamp of the `WorkbookWriter`."""

_SHEET, _PROPERTIES = "xl/worksheets/sheet1.xml", "docProps/core.xml"
_PLAIN_ROW = 19

StencilValue = str | RichText | Fraction | None


class Stencil:
    """The parts of a workbook that all its copies share."""

    def __init__(self, sheet: SheetWriter, styles: Iterable[Style]) -> None:
        """From the one, empty sheet of a `WorkbookWriter`, and every style that a copy may use."""
        self.widths = sheet.widths
        self.letters = [column_letters(column) for column in range(len(self.widths))]
        looks = [(style, quoted) for style in dict.fromkeys(styles) for quoted in (False, True)]
        for row, look in enumerate(looks):
            sheet.raw.write_blank(row, 0, None, sheet.book.format(*look))
        with zipfile.ZipFile(io.BytesIO(sheet.book.finish())) as package:
            parts = {name: package.read(name).decode() for name in package.namelist()}
        top, cells, self._foot = re.split("</?sheetData>", parts.pop(_SHEET))
        self._top, self._head = re.split("<dimension [^>]*>", top)
        self._numbers = dict(zip(looks, re.findall(r'<c r="A\d+" s="(\d+)"', cells), strict=True))
        self._properties = parts.pop(_PROPERTIES).rpartition(STAMP_HOLDER)
        self._shared = _zipped(b"", parts)
        # Most cells of one student's sheet are on every other's too.
        self.cell = lru_cache(maxsize=8192)(self._cell)

    def _cell(self, content: StencilValue, style: Style, width: float) -> tuple[str, float]:
        """All of the cell that follows its name, and the height that it needs."""
        if not isinstance(content, str | RichText):
            value = "" if content is None else f"<v>{float(content):.16g}</v>"
            return f's="{self._numbers[style, False]}">{value}</c>', 0
        if not (text := content.text if isinstance(content, RichText) else cell_text(content)):
            return self._cell(None, style, width)
        inner = "".join(_run(*run, style) for run in content.runs) if isinstance(content, RichText) else _text(text)
        number = self._numbers[style, text.startswith(FORMULA_STARTS)]
        xml = f's="{number}" t="inlineStr"><is>{inner}</is></c>'
        return xml, text_height(text, style, width)

    def package(self, rows: Sequence[str], merged: Sequence[str], stamp: str) -> bytes:
        merges = "".join(f'<mergeCell ref="{cells}"/>' for cells in merged)
        sheet = (
            f'{self._top}<dimension ref="A1:{self.letters[-1]}{len(rows)}"/>{self._head}'
            f"<sheetData>{''.join(rows)}</sheetData>{merges and f'<mergeCells>{merges}</mergeCells>'}{self._foot}"
        )
        return _zipped(self._shared, {_SHEET: sheet, _PROPERTIES: self._properties[0] + stamp + self._properties[2]})


class StencilCopy:
    """Filled in row by row, from the top. Text stays text, and a row grows to fit it."""

    def __init__(self, stencil: Stencil) -> None:
        self._stencil = stencil
        self._rows: list[str] = []
        self._merged: list[str] = []

    def add_row(
        self, cells: Sequence[StencilValue], styles: Sequence[Style], *, span: int = 1, height: float = _PLAIN_ROW
    ) -> None:
        """The first cell is merged over `span` columns."""
        stencil, number, widths = self._stencil, len(self._rows) + 1, self._stencil.widths
        if span > 1:
            self._merged.append(f"A{number}:{stencil.letters[span - 1]}{number}")
            cells, styles = [cells[0], *[None] * (span - 1), *cells[1:]], [*[styles[0]] * span, *styles[1:]]
            widths = [sum(widths[:span]), *widths[1:]]
        written = []
        for letter, width, content, style in zip(stencil.letters, widths, cells, styles, strict=False):
            xml, needed = stencil.cell(content, style, width)
            height = max(height, needed)
            written.append(f'<c r="{letter}{number}" {xml}')
        height = min(height, MAX_ROW_HEIGHT)
        self._rows.append(f'<row r="{number}" ht="{height}" customHeight="1">{"".join(written)}</row>')

    def finish(self, stamp: str) -> bytes:
        return self._stencil.package(self._rows, self._merged, stamp)


def _text(text: str) -> str:
    # To Excel, _x0041_ is an "A".
    escaped = re.sub("_(?=x[0-9a-fA-F]{4}_)", "_x005F_", html.escape(text, quote=False))
    return f'<t xml:space="preserve">{escaped}</t>'


def _run(text: str, script: str, style: Style) -> str:
    """A run does not inherit its cell's font."""
    font = (
        "<b/>" * style.bold,
        "<i/>" * style.italic,
        script and f'<vertAlign val="{script}"/>',
        f'<sz val="{run_size(style, script)}"/>',
        style.colour and f'<color rgb="FF{style.colour[1:]}"/>',
    )
    return f'<r><rPr>{"".join(font)}<rFont val="Calibri"/><family val="2"/></rPr>{_text(text)}</r>'


def _zipped(start: bytes, parts: dict[str, str]) -> bytes:
    """The archive `start` with `parts` added. They bear the zip format's earliest date, not today's."""
    with zipfile.ZipFile(stream := io.BytesIO(start), "a") as package:
        for name, xml in parts.items():
            package.writestr(zipfile.ZipInfo(name), xml, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
