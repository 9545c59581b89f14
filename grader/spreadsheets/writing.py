"""The one way the grader makes a workbook: in memory, the same bytes each time, and text that stays text."""

import io
import math
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

from grader.notation.printing.points import points_text
from grader.spreadsheets.model import column_letters
from grader.spreadsheets.text_fit import line_count

AUTHOR = "answer-key-grader"
MAX_CELL_LENGTH = 32_767
MAX_ROW_HEIGHT = 409
_MADE = datetime(2000, 1, 1)
_MAX_SHEET_NAME = 31
_ILLEGAL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# A comma or a hyphen inside a script is part of it, and so are brackets that close in it.
_SCRIPT = re.compile(r"(?<=\S)([_^])(-?(?:[^\W_]|[\u0300-\u036f'*]|[,.-](?=\w)|_(?=\w)|\([\w,./-]*\))+)")
FORMULA_STARTS = ("=", "+", "-", "@")


@dataclass(frozen=True, slots=True)
class Style:
    """Derive others with `dataclasses.replace`. Colours are ``#RRGGBB``."""

    bold: bool = False
    italic: bool = False
    size: int = 11
    colour: str = ""
    fill: str = ""
    align: Literal["", "left", "center", "right"] = ""
    valign: Literal["top", "vcenter", "bottom"] = "vcenter"
    wrap: bool = True
    border: bool = True
    indent: int = 0
    number_format: str = ""
    """``@`` keeps whatever is typed into the cell as text."""
    locked: bool = True
    """Matters only on a protected sheet."""


POINTS_FORMAT = "0.00#"
NAVY, GREY, PALE_BLUE, RULE = "#1F3864", "#595959", "#DDE6F3", "#BFC5CE"
PLAIN = Style(border=False)
TITLE = Style(bold=True, size=15, colour=NAVY, border=False)
NOTE = Style(italic=True, size=10, colour=GREY, border=False, valign="top")
WARNING = Style(bold=True, colour="#9C4A00", border=False)
HEADER = Style(bold=True, colour="#FFFFFF", fill=NAVY, align="center")
CELL = Style()
CENTRED = Style(align="center")
IDENTIFIER = Style(number_format="@", align="left")
BAND = Style(bold=True, fill=PALE_BLUE)
ENTRY = Style(fill="#FFFBE6", number_format="@", locked=False)
"""A cell for a person to fill in. As text, since Excel would make a date of ``1/2``."""


@dataclass(frozen=True, slots=True)
class LiveFormula:
    """A formula that the grader itself built, with its result for programs that do not recalculate."""

    formula: str
    value: float | Fraction | str


@dataclass(frozen=True, slots=True)
class RichText:
    """Text in runs, each of them on the line or a subscript or a superscript."""

    runs: tuple[tuple[str, str], ...]
    """The text, and ``""``, ``subscript`` or ``superscript``."""

    @property
    def text(self) -> str:
        return "".join(text for text, _ in self.runs)


@lru_cache(maxsize=4096)
def with_scripts(symbol: str, before: str = "", after: str = "") -> RichText | str:
    """``p_max^tc`` with its scripts lowered and raised. `before` and `after` stay as they are."""
    first, *rest = _SCRIPT.split(symbol)
    runs = [(before + first, "")]
    for sign, script, following in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        runs += [(script, "subscript" if sign == "_" else "superscript"), (following, "")]
    rich = RichText(tuple((text, script) for run, script in [*runs, (after, "")] if (text := cell_text(run))))
    return rich if rest and len(rich.text) < MAX_CELL_LENGTH // 2 else before + symbol + after


def run_size(style: Style, script: str) -> int:
    """Spreadsheets shrink a script by a third or more, which is too small to print."""
    return style.size + 2 * bool(script)


def _font(style: Style, script: str = "") -> dict[str, object]:
    """XlsxWriter's properties, for a cell or for one run of a `RichText`."""
    size = run_size(style, script)
    font = {"bold": style.bold, "italic": style.italic, "font_size": size, "font_color": style.colour}
    font["font_script"] = ("", "superscript", "subscript").index(script)
    return {name: value for name, value in font.items() if value}


Content = str | RichText | int | float | Fraction | LiveFormula | None


def cell_text(text: str, limit: int = MAX_CELL_LENGTH) -> str:
    """`text` as a cell can hold it: no illegal characters, and cut with an ellipsis beyond `limit` UTF-16 units."""
    if not text.isprintable():
        text = _ILLEGAL.sub("", text.replace("\r\n", "\n").replace("\r", "\n"))
    if 2 * len(text) > limit and len(units := text.encode("utf-16-le")) > 2 * limit:
        text = units[: 2 * (limit - 1)].decode("utf-16-le", "ignore") + "…"
    return text


def number_text(number: Fraction | None, decimal: str = "point") -> str:
    """A mark as it goes into a file: to six decimals at most, and empty for none."""
    return "" if number is None else points_text(number, decimal, 6)


def text_height(text: str, style: Style, width: float) -> float:
    """In points, for a cell `width` digits wide."""
    room = (width - 1.3 * style.indent) * 11 / style.size / (1.06 if style.bold else 1)
    return (line_count(text, room) if style.wrap else 1) * (style.size + 4) + 4


def sheet_name(wanted: str, taken: Sequence[str] = ()) -> str:
    """A name that Excel accepts and that is not among `taken`."""
    base = " ".join(re.sub(r"[\[\]:*?/\\]", " ", cell_text(wanted)).split()).strip("' ") or "Sheet"
    used = {name.casefold() for name in (*taken, "History")}
    name, copy = cell_text(base, _MAX_SHEET_NAME), 1
    while name.casefold() in used:
        copy += 1
        name = cell_text(base, _MAX_SHEET_NAME - len(f" ({copy})")) + f" ({copy})"
    return name


def cell_name(row: int, column: int) -> str:
    """``A1`` for row 0, column 0."""
    return f"{column_letters(column)}{row + 1}"


def read_stamp(path: Path) -> tuple[str, bool]:
    """The stamp of a workbook of ours, and whether it is still as it was made. Any other file gives ``("", False)``."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open("docProps/core.xml") as entry:
            properties = entry.read(8192).decode(errors="replace")
    except Exception:  # A damaged archive can fail in a dozen ways, which all mean that it is not ours.
        return "", False
    stamp = re.search(r"<cp:keywords>([^<]*)<", properties)
    # Every program that saves a workbook puts its own date here.
    untouched = f">{_MADE.isoformat()}Z</dcterms:modified>" in properties
    return (stamp[1] if stamp else ""), untouched


class WorkbookWriter:
    """`raw` is the XlsxWriter workbook, for charts and names. Write cells through `SheetWriter` only."""

    def __init__(self, title: str = "", *, stamp: str = "") -> None:
        """`stamp` is a few ASCII characters by which `read_stamp` will know the file again."""
        import xlsxwriter

        self._stream = io.BytesIO()
        self.raw: Any = xlsxwriter.Workbook(
            self._stream, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        )
        # A fixed date, or the same marks would give other bytes on each run.
        self.raw.set_properties({"title": cell_text(title, 255), "author": AUTHOR, "created": _MADE, "keywords": stamp})
        self._formats: dict[tuple[Style, bool], Any] = {}
        self._sheets: list[SheetWriter] = []

    def sheet(
        self, name: str, widths: Sequence[float], *, landscape: bool = False, pages_wide: int = 1
    ) -> "SheetWriter":
        """A new A4 sheet. `widths` are in Excel's units, about one digit each; 0 hides a column."""
        raw = self.raw.add_worksheet(sheet_name(name, [sheet.name for sheet in self._sheets]))
        for column, width in enumerate(widths):
            raw.set_column(column, column, width or 10, None, {"hidden": not width})
        raw.set_paper(9)
        if landscape:
            raw.set_landscape()
        raw.set_margins(0.45, 0.45, 0.55, 0.65)
        raw.fit_to_pages(pages_wide, 0)
        raw.hide_gridlines(2)
        raw.set_footer("&R&9&P / &N")
        raw.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self._sheets.append(sheet := SheetWriter(self, raw, widths))
        return sheet

    def format(self, style: Style, quoted: bool = False) -> Any:
        if (found := self._formats.get((style, quoted))) is None:
            properties = {
                "bg_color": style.fill,
                "align": style.align,
                "valign": style.valign,
                "text_wrap": style.wrap,
                "border": int(style.border),
                "border_color": RULE if style.border else "",
                "indent": style.indent,
                "num_format": style.number_format,
                "quote_prefix": quoted,
            }
            stated = {name: value for name, value in properties.items() if value} | {"locked": style.locked}
            found = self._formats[style, quoted] = self.raw.add_format(_font(style) | stated)
        return found

    def finish(self) -> bytes:
        for sheet in self._sheets:
            for row, height in sheet.heights.items():
                sheet.raw.set_row(row, min(height, MAX_ROW_HEIGHT))
        self.raw.close()
        return self._stream.getvalue()


class SheetWriter:
    """Rows and columns count from 0, and a row grows to fit its wrapped text. `raw` is the XlsxWriter worksheet."""

    def __init__(self, book: WorkbookWriter, raw: Any, widths: Sequence[float]) -> None:
        self.book, self.raw, self.widths = book, raw, widths
        self.name: str = raw.get_name()
        self.heights: dict[int, float] = {}

    def put(self, row: int, column: int, content: Content, style: Style = CELL, *, span: int = 1) -> None:
        """Write one cell, merged over `span` columns. A `str` is never a formula, a link or a number."""
        if span > 1:
            self.raw.merge_range(row, column, row, column + span - 1, "", self.book.format(style))
        if isinstance(content, float) and not math.isfinite(content):
            content = str(content)
        if isinstance(content, str) and (text := cell_text(content)):
            self._put_text(row, column, text, style, span)
        elif isinstance(content, RichText):
            self._put_text(row, column, content.text, style, span, content.runs)
        elif isinstance(content, LiveFormula):
            value = content.value if isinstance(content.value, str) else float(content.value)
            self.raw.write_formula(row, column, content.formula, self.book.format(style), value)
        elif content is None or isinstance(content, str):
            self.raw.write_blank(row, column, None, self.book.format(style))
        else:
            self.raw.write_number(row, column, float(content), self.book.format(style))

    def put_row(
        self, row: int, contents: Sequence[Content], styles: Style | Sequence[Style] = CELL, *, start: int = 0
    ) -> None:
        for offset, content in enumerate(contents):
            self.put(row, start + offset, content, styles if isinstance(styles, Style) else styles[offset])

    def at_least(self, row: int, height: float) -> None:
        """Make a row this high, in points, or higher."""
        if height > self.heights.get(row, 0):
            self.heights[row] = height

    def reference(self, cells: str) -> str:
        """How a formula on another sheet names `cells` of this one."""
        return "'" + self.name.replace("'", "''") + "'!" + cells

    def _put_text(
        self, row: int, column: int, text: str, style: Style, span: int, runs: Sequence[tuple[str, str]] = ()
    ) -> None:
        # The quote prefix keeps it text even after someone edits the cell.
        cell_format = self.book.format(style, text.startswith(FORMULA_STARTS))
        if len(runs) > 1:
            fonts = [self.book.raw.add_format(_font(style, script)) for _, script in runs]
            pieces = [piece for font, (run, _) in zip(fonts, runs, strict=True) for piece in (font, run)]
            self.raw.write_rich_string(row, column, *pieces, cell_format)
        elif text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy such a string into the file as markup.
            self.raw.write_rich_string(row, column, text[:1], text[1:2], text[2:], cell_format)
        else:
            self.raw.write_string(row, column, text, cell_format)
        if width := sum(self.widths[column : column + span]):
            self.at_least(row, text_height(text, style, width))
