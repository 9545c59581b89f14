"""A sheet of review.xlsx: a title, how to use it, and one table whose columns are known by role."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.review.record import PrintedRow
from grader.spreadsheets import writing as styles
from grader.spreadsheets.writing import Content, Style, WorkbookWriter, cell_name
from grader.wording import Message, say

_ENTRY_HEADER = replace(styles.HEADER, fill="#8A6100")
_REFUSED = replace(styles.ENTRY, fill="#F8B9B9", bold=True)
SHORT_ENTRY = replace(styles.ENTRY, align="center")


@dataclass(frozen=True, slots=True)
class ReviewColumn:
    role: str
    heading: str
    width: float
    style: Style = styles.CELL
    identifies: bool = False
    """Read back, like the columns to be filled in, to tell which table and whose row it is."""


class ReviewTable:
    def __init__(
        self, book: WorkbookWriter, name: str, title: str, notes: Iterable[str], columns: Sequence[ReviewColumn]
    ) -> None:
        self.columns = columns
        self.printed: dict[str, PrintedRow] = {}
        """For the record, by each row's number."""
        widths = [column.width for column in columns]
        self.sheet = book.sheet(name, widths, landscape=True, pages_wide=1 + int(sum(widths) // 260))
        # Merged across no more than a screen shows.
        span = max(count for count in range(1, len(widths) + 1) if sum(widths[:count]) <= 165)
        lines = [(title, styles.TITLE), *((note, replace(styles.NOTE, italic=False)) for note in notes)]
        for row, (text, style) in enumerate(lines):
            self.sheet.put(row, 0, text, style, span=span)
        self.top = self.last = len(lines)
        headers = [styles.HEADER if column.style.locked else _ENTRY_HEADER for column in columns]
        self.sheet.put_row(self.top, [column.heading for column in columns], headers)
        self.sheet.at_least(self.top, 34)
        if sum(self.sheet.heights.values()) < 200:
            self.sheet.raw.freeze_panes(self.top + 1, 0)
        self.sheet.raw.repeat_rows(self.top)

    @property
    def headings(self) -> dict[str, str]:
        """Of the columns that are read back."""
        return {c.role: styles.cell_text(c.heading) for c in self.columns if c.identifies or not c.style.locked}

    def index(self, role: str) -> int:
        return [column.role for column in self.columns].index(role)

    def add(self, contents: Mapping[str, Content], **restyled: Style) -> None:
        self.last += 1
        for index, column in enumerate(self.columns):
            self.sheet.put(self.last, index, contents.get(column.role), restyled.get(column.role, column.style))

    def add_numbered(self, contents: Mapping[str, Content], row: PrintedRow, **restyled: Style) -> None:
        """Add a row that will be read back. The record keeps `row`, with the cells that identify it."""
        number = len(self.printed) + 1
        roles = (column.role for column in self.columns if column.identifies and column.role != "code")
        self.printed[str(number)] = replace(row, shown={role: str(contents.get(role) or "") for role in roles})
        self.add({**contents, "code": number}, **restyled)

    def refuse(self, role: str, typed: str, why: Message) -> Message:
        """Flag a cell of the last row, and return the message that names it."""
        column = self.index(role)
        self.sheet.put(self.last, column, typed, replace(_REFUSED, align=self.columns[column].style.align))
        return say("review.refused_at", cell=f"{self.sheet.name}!{cell_name(self.last, column)}", why=why)

    def offer(self, role: str, source: str | list[str], *, only: bool, rows_below: int = 0) -> None:
        """Give a column a drop-down list; with `only`, nothing else can be typed."""
        column, rule = self.index(role), {"validate": "list", "source": source, "show_error": only}
        self.sheet.raw.data_validation(self.top + 1, column, self.last + rows_below, column, rule)

    def finish(self) -> None:
        self.sheet.raw.autofilter(self.top, 0, self.last, len(self.columns) - 1)
        for index, column in enumerate(self.columns):
            if not column.style.locked:
                # Rows that the instructor adds must take text too, or an ID loses its leading zero.
                as_text = self.sheet.book.format(replace(styles.PLAIN, number_format="@"))
                self.sheet.raw.set_column(index, index, column.width, as_text)
