"""Putting marks into the instructor's own file, and changing nothing else in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from grader.errors import GraderError
from grader.export.class_list import with_subheadings
from grader.export.column_choice import described, existing_column, first_free
from grader.export.layout import MarkColumn, UploadLayout
from grader.export.matching import listing, pair, who
from grader.export.model import Export, ExportOptions, MarkList, StudentMark
from grader.export.new_csv import scale_notice
from grader.export.word_columns import grades_in_words, heads_words, is_number
from grader.notation.numbers.patterns import exact_number
from grader.roster.people import Person
from grader.roster.student_rows import listed_rows
from grader.roster.student_table import StudentTable, find_table
from grader.spreadsheets.editing.text_file import TextFile
from grader.spreadsheets.editing.workbook_file import WorkbookFile
from grader.spreadsheets.model import Cell, Row, column_letters
from grader.spreadsheets.notices import as_notices, guessed
from grader.spreadsheets.numerals import number_text
from grader.spreadsheets.reading import is_workbook, is_xlsx, open_sheets
from grader.vocabulary.folding import squashed, tidy
from grader.wording import Message, say

_NO_MARK = ("", "needsgrading", "inprogress")


@dataclass(frozen=True, slots=True)
class Seat:
    """A student's row."""

    table: StudentTable
    row: Row
    person: Person

    @property
    def place(self) -> str:
        roles = self.table.roles
        return self.table.sheet.place(self.row.number, (roles.get("id") or roles.get("name") or (0,))[0])


def read_tables(path: Path, layout: UploadLayout) -> list[StudentTable]:
    tables = [table for sheet in open_sheets(path) if (table := find_table(sheet)) and layout.needs(table)]
    if not tables and layout.expected:
        raise GraderError(say("export.not_the_download", file=path.name, expected=layout.expected))
    if not tables:
        raise GraderError(say("intake.roster_no_header", file=path.name))
    if not any(table.rows for table in tables):
        raise GraderError(say("intake.roster_empty", file=path.name))
    if not layout.expected:
        tables = [with_subheadings(table) for table in tables]
    # Beside a proper list, a sheet of notes may happen to have a cell that says "Name".
    return [table for table in tables if "id" in table.roles] or tables


def seat_students(
    marks: MarkList, tables: Sequence[StudentTable]
) -> tuple[list[tuple[Seat, StudentMark]], list[Message]]:
    """The rows whose student is known beyond doubt, and notices of everyone else on either side."""
    seats = [Seat(table, row, person) for table in tables for row, person in listed_rows(table)]
    people = [seat.person for seat in seats]
    pairing = pair(people, [seat.place for seat in seats], [entry.person for entry in marks.entries])
    notices, file = list(pairing.notices), tables[0].sheet.file
    settled, seated = pairing.pairs.keys() | pairing.doubtful, set(pairing.pairs.values())
    if strangers := [person for index, person in enumerate(people) if index not in settled]:
        notices.append(say("export.not_in_results", file=file, count=len(strangers), students=listing(strangers)))
    left = [who(e.id, e.name) for index, e in enumerate(marks.entries) if index not in seated and e.share is not None]
    if left:
        notices.append(say("export.not_in_file", file=file, count=len(left), students=", ".join(left)))
    theirs, ours = _participants(people), _participants([entry.person for entry in marks.entries])
    if theirs and ours and not theirs & ours:
        notices.append(say("export.other_assignment", file=file))
    return [(seats[index], marks.entries[known]) for index, known in sorted(pairing.pairs.items())], notices


def _participants(people: Sequence[Person]) -> set[str]:
    return {value for person in people for kind, value in person.identifiers if kind == "moodle"}


def fill(marks: MarkList, wishes: ExportOptions, path: Path, layout: UploadLayout) -> Export:
    tables = read_tables(path, layout)
    file = _open(path, layout, marks)
    tables, asked = _on_sheet(tables, wishes.column)
    if len(tables) > 1:
        tables = [table for table in tables if seat_students(marks, [table])[0]] or tables
    targets = _targets(tables, layout, asked, marks.title)
    _check_sheets_apart(marks, [table for table, _ in targets])
    seated, notices = seat_students(marks, [table for table, _ in targets])
    notices += as_notices({path.name: guessed(tables[0].sheet.encoding)})
    count = 0
    for table, column in targets:
        own = [(seat, entry) for seat, entry in seated if seat.table is table]
        if not own:
            continue
        filler = _Filler(file, table, column, layout, marks, _maximum(table, column, layout, wishes, marks))
        filler.refuse_words(own)
        if not asked and not layout.one_column and squashed(column.title) != squashed(marks.title):
            filler.refuse_if_used(own)
        written, remarks = filler.put(own)
        count, notices = count + written, notices + remarks
        if layout.expected and not column.out_of and not wishes.out_of:
            notices.append(scale_notice(marks, wishes.out_of))
    if count and isinstance(file, WorkbookFile) and (stale := file.forget_stale_results()):
        notices.append(say("export.recalculate", count=stale))
    return Export(file.finish(), path.suffix, count, tuple(notices), layout.advice)


def _open(path: Path, layout: UploadLayout, marks: MarkList) -> TextFile | WorkbookFile:
    data = path.read_bytes()
    if is_workbook(data) and not is_xlsx(data) and not layout.expected:
        raise GraderError(say("export.save_as_xlsx", file=path.name))
    if is_workbook(data) != layout.workbook:
        if layout.expected:
            raise GraderError(say("export.not_the_download", file=path.name, expected=layout.expected))
        raise GraderError(say("export.other_kind", file=path.name, to="csv" if layout.workbook else "xlsx"))
    if layout.workbook:
        return WorkbookFile(path.name, data)
    return TextFile(path.name, data, layout.decimal, "point" if layout.expected else None, marks.decimal)


def _on_sheet(tables: list[StudentTable], asked: str) -> tuple[list[StudentTable], str]:
    """``K66A!Điểm`` names a sheet as Excel does."""
    sheet, mark, column = asked.rpartition("!")
    if not mark or not tables[0].sheet.title:
        return tables, asked
    if named := [table for table in tables if tidy(table.sheet.title).casefold() == tidy(sheet.strip("'")).casefold()]:
        return named, column.strip()
    raise GraderError(say("export.no_sheet", file=tables[0].sheet.file, sheet=sheet, sheets=_sheet_names(tables)))


def _sheet_names(tables: Sequence[StudentTable]) -> str:
    return ", ".join(table.sheet.title for table in tables)


def _targets(
    tables: Sequence[StudentTable], layout: UploadLayout, asked: str, title: str
) -> list[tuple[StudentTable, MarkColumn]]:
    found = [(table, column) for table in tables if (column := existing_column(table, layout, asked, title))]
    if found:
        return [(table, column if column.title else MarkColumn(column.index, title)) for table, column in found]
    if layout.expected:
        table = tables[0]
        if offered := layout.columns(table):
            columns = described(table, offered)
            raise GraderError(say("export.no_such_column", file=table.sheet.file, column=asked, columns=columns))
        raise GraderError(say("export.no_mark_column", file=table.sheet.file))
    return [(table, MarkColumn(first_free(table), asked or title)) for table in tables]


def _check_sheets_apart(marks: MarkList, tables: Sequence[StudentTable]) -> None:
    """A sheet for each class is filled at one go. With a sheet for each exam, the instructor must choose."""
    if len(tables) > 1:
        found = [entry.id for table in tables for _, entry in seat_students(marks, [table])[0]]
        if len(found) != len(set(found)):
            file, example = tables[0].sheet.file, tables[0].sheet.title
            raise GraderError(say("export.which_sheet", file=file, sheets=_sheet_names(tables), example=example))


def _maximum(
    table: StudentTable, column: MarkColumn, layout: UploadLayout, wishes: ExportOptions, marks: MarkList
) -> Fraction:
    if layout.expected and wishes.out_of and column.out_of and wishes.out_of != column.out_of:
        stated = number_text(column.out_of, marks.decimal)
        raise GraderError(say("export.other_maximum", file=table.sheet.file, column=column.title, out_of=stated))
    return wishes.out_of or column.out_of or marks.scale.out_of


@dataclass(frozen=True, slots=True)
class _Filler:
    file: TextFile | WorkbookFile
    table: StudentTable
    column: MarkColumn
    layout: UploadLayout
    marks: MarkList
    out_of: Fraction

    def refuse_words(self, seated: Sequence[tuple[Seat, StudentMark]]) -> None:
        """Beside a student who has no mark, a word only says why."""
        index, sheet = self.column.index, self.table.sheet
        unmarked = {seat.row.number for seat, entry in seated if entry.share is None}
        cells = [row.cell(index) for row, _ in listed_rows(self.table) if row.number not in unmarked]
        choices = self.file.choices(sheet.title, seated[0][0].row.number, index)
        column = described(self.table, [self.column])
        if found := grades_in_words(cells) or grades_in_words(map(Cell, choices)):
            remedy = say("export.words_remedy_lms" if self.layout.expected else "export.words_remedy_list")
            shown = ", ".join(f"“{text[:30]}”" for text in found[:4])
            raise GraderError(say("export.holds_words", file=sheet.file, column=column, words=shown, remedy=remedy))
        if (
            not self.layout.expected
            and heads_words(self.table.headings.get(index, ""))
            and not any(map(is_number, cells))
        ):
            raise GraderError(say("export.heading_for_words", column=column))

    def refuse_if_used(self, seated: Sequence[tuple[Seat, StudentMark]]) -> None:
        """The only column for marks may well hold those of an earlier exam."""
        if any(
            self._old(seat, self.marks.mark(entry, self.out_of)) for seat, entry in seated if entry.share is not None
        ):
            column, letter = described(self.table, [self.column]), column_letters(self.column.index)
            raise GraderError(say("export.column_in_use", file=self.table.sheet.file, column=column, letter=letter))

    def put(self, seated: Sequence[tuple[Seat, StudentMark]]) -> tuple[int, list[Message]]:
        sheet, index, notices, count = self.table.sheet, self.column.index, [], 0
        replaced, kept, closed = [], [], []
        for seat, entry in seated:
            mark = self.marks.mark(entry, self.out_of)
            old, student = self._old(seat, mark), who(entry.id, entry.name)
            if mark is None:
                if old and not self.file.is_closed(sheet.title, seat.row.number, index):
                    kept.append(f"{student}: {old}")
            elif self.layout.locked(self.table, seat.row, index) or self.file.is_closed(
                sheet.title, seat.row.number, index
            ):
                closed.append(student)
            else:
                self.file.put(sheet.title, seat.row.number, index, mark)
                count += 1
                if old:
                    replaced.append(f"{student}: {old} → {number_text(mark, self.marks.decimal)}")
        where = f"{sheet.title}!" * (not sheet.alone) + described(self.table, [self.column])
        out_of = number_text(self.out_of, self.marks.decimal)
        if count and index not in self.table.headings:
            self.file.add_column(sheet.title, self.table.header, index, self.column.title)
            notices.append(say("export.column_added", column=where, out_of=out_of))
        elif count:
            notices.append(say("export.column_filled", column=where, out_of=out_of))
        if replaced:
            notices.append(say("export.replaced", count=len(replaced), students="; ".join(replaced)))
        if kept:
            notices.append(say("export.kept", count=len(kept), students="; ".join(kept)))
        if closed:
            notices.append(say("export.closed", column=where, count=len(closed), students=", ".join(closed)))
        return count, notices

    def _old(self, seat: Seat, mark: Fraction | None) -> str:
        """What the cell holds, if that is something other than `mark`."""
        text = seat.row.text(self.column.index)
        return "" if squashed(text) in _NO_MARK or (mark is not None and exact_number(text) == mark) else text
