"""Putting marks into the instructor's own file, and changing nothing else in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from grader.errors import GraderError
from grader.export.column_choice import described, existing_column, first_free_column
from grader.export.matching import students_notice, who
from grader.export.model import Export, ExportOptions, MarkList
from grader.export.seating import Seat, read_tables, seat_students
from grader.export.word_columns import grades_in_words, is_number
from grader.lms import HEADINGS, MarkColumn, UploadLayout
from grader.notation.numbers.patterns import exact_number
from grader.roster import StudentTable, listed_rows
from grader.spreadsheets.editing.text_file import TextFile
from grader.spreadsheets.editing.workbook_file import WorkbookFile
from grader.spreadsheets.model import column_letters
from grader.spreadsheets.notices import as_notices, guessed
from grader.spreadsheets.readers import xlsx
from grader.spreadsheets.reading import workbook_format
from grader.spreadsheets.writing import number_text
from grader.vocabulary.folding import squashed, tidy
from grader.vocabulary.heading_words import has_phrase, is_phrase
from grader.wording import Message, say


def fill(marks: MarkList, options: ExportOptions, path: Path, layout: UploadLayout) -> Export:
    """A copy of the file at `path` with the marks in it. Raises `GraderError` where their place is in doubt."""
    tables = read_tables(path, layout)
    file = _open(path, layout, marks)
    tables, asked = _on_sheet(tables, options.column)
    targets = _targets_on_sheets(marks, tables, layout, asked)
    seats, notices = seat_students(marks, [table for table, _ in targets])
    notices += as_notices({path.name: guessed(tables[0].sheet.encoding)})
    count = 0
    for table, column in targets:
        if not (own := [seat for seat in seats if seat.table is table]):
            continue
        filler = _Filler(file, table, column, layout, marks, _maximum(table, column, layout, options, marks))
        filler.refuse_words(own)
        if not asked and not layout.one_column and squashed(column.title) != squashed(marks.title):
            filler.refuse_if_used(own)
        written, remarks = filler.put(own)
        count, notices = count + written, notices + remarks
        if layout.expected and not column.out_of and not options.out_of:
            notices.append(say("export.assumed_maximum", out_of=number_text(filler.out_of, marks.decimal)))
    if count and isinstance(file, WorkbookFile) and (stale := file.forget_stale_results()):
        notices.append(say("export.recalculate", count=stale))
    return Export(file.finish(), path.suffix, count, tuple(notices), layout.advice)


def _open(path: Path, layout: UploadLayout, marks: MarkList) -> TextFile | WorkbookFile:
    data = path.read_bytes()
    found = workbook_format(data)
    if found and found is not xlsx.FORMAT and not layout.expected:
        raise GraderError(say("export.save_as_xlsx", file=path.name))
    if bool(found) != layout.workbook:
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
    return [(table, MarkColumn(first_free_column(table), asked or title)) for table in tables]


def _targets_on_sheets(
    marks: MarkList, tables: Sequence[StudentTable], layout: UploadLayout, asked: str
) -> list[tuple[StudentTable, MarkColumn]]:
    """A sheet for each class is filled at one go. With a sheet for each exam, the instructor must choose."""
    if len(tables) == 1:
        return _targets(tables, layout, asked, marks.title)
    students = {table.sheet.title: seat_students(marks, [table])[0] for table in tables}
    targets = _targets([table for table in tables if students[table.sheet.title]] or tables, layout, asked, marks.title)
    chosen = [table for table, _ in targets]
    found = [seat.entry.id for table in chosen for seat in students[table.sheet.title]]
    if len(chosen) > 1 and len(found) != len(set(found)):
        file, example = chosen[0].sheet.file, chosen[0].sheet.title
        raise GraderError(say("export.which_sheet", file=file, sheets=_sheet_names(chosen), example=example))
    return targets


def _maximum(
    table: StudentTable, column: MarkColumn, layout: UploadLayout, options: ExportOptions, marks: MarkList
) -> Fraction:
    if layout.expected and options.out_of and column.out_of and options.out_of != column.out_of:
        stated = number_text(column.out_of, marks.decimal)
        raise GraderError(say("export.other_maximum", file=table.sheet.file, column=column.title, out_of=stated))
    return options.out_of or column.out_of or marks.scale.out_of


@dataclass(frozen=True, slots=True)
class _Filler:
    file: TextFile | WorkbookFile
    table: StudentTable
    column: MarkColumn
    layout: UploadLayout
    marks: MarkList
    out_of: Fraction

    def refuse_words(self, seats: Sequence[Seat]) -> None:
        """Raises `GraderError` if the column is for words. Beside a student who has no mark, a word only says why."""
        index, sheet = self.column.index, self.table.sheet
        unmarked = {seat.row.number for seat in seats if seat.entry.share is None}
        cells = [row.cell(index) for row, _ in listed_rows(self.table) if row.number not in unmarked]
        choices = self.file.choices(sheet.title, [seat.row.number for seat in seats], index)
        column = described(self.table, [self.column])
        if found := grades_in_words(cells) or grades_in_words(choices or ()):
            remedy = say("export.words_remedy_lms" if self.layout.expected else "export.words_remedy_list")
            shown = ", ".join(f"“{text[:30]}”" for text in found[:4])
            raise GraderError(say("export.holds_words", file=sheet.file, column=column, words=shown, remedy=remedy))
        if self.layout.expected or any(map(is_number, cells)):
            return
        if has_phrase(self.table.headings.get(index, ""), HEADINGS.listed("for_words")):
            raise GraderError(say("export.heading_for_words", column=column))
        if choices is None:
            raise GraderError(say("export.unknown_choices", file=sheet.file, column=column))

    def refuse_if_used(self, seats: Sequence[Seat]) -> None:
        """The only column for marks may well hold those of an earlier exam."""
        if any(self._old(seat) for seat in seats if seat.entry.share is not None):
            column, letter = described(self.table, [self.column]), column_letters(self.column.index)
            raise GraderError(say("export.column_in_use", file=self.table.sheet.file, column=column, letter=letter))

    def put(self, seats: Sequence[Seat]) -> tuple[int, list[Message]]:
        sheet, index, notices, count = self.table.sheet, self.column.index, [], 0
        replaced, kept, closed = [], [], []
        for seat in seats:
            mark, old, student = self.marks.mark(seat.entry, self.out_of), self._old(seat), who(seat.entry)
            is_closed = self.file.is_closed(sheet.title, seat.row.number, index)
            if mark is None:
                if old and not is_closed:
                    kept.append(f"{student}: {old}")
            elif is_closed or self.layout.locked(self.table, seat.row, index):
                closed.append(seat.entry)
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
        return count, notices + students_notice(say("export.closed", column=where), closed)

    def _old(self, seat: Seat) -> str:
        """What the cell holds, if that is something other than the student's mark."""
        text, mark = seat.row.text(self.column.index), self.marks.mark(seat.entry, self.out_of)
        is_empty = not squashed(text) or is_phrase(text, HEADINGS.listed("awaiting_mark"))
        return "" if is_empty or (mark is not None and exact_number(text) == mark) else text
