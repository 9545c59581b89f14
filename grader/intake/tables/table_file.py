"""The sheets of one file -> its papers, whatever shape its tables have."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from grader.files import limits
from grader.intake.leftovers.asides import aside_leftovers, within_limit
from grader.intake.model import FileProblem
from grader.intake.papers import Paper, PaperBatch, unread_paper
from grader.intake.tables.answer_sheet import read_answer_sheet, rough_work
from grader.intake.tables.class_table import ClassTableReader
from grader.intake.tables.columns import AnswerColumn, ColumnMap
from grader.intake.tables.long_table import read_long_table
from grader.intake.tables.sheet_rows import find_header, is_footnote, is_value
from grader.intake.tables.surroundings import row_texts, with_surroundings
from grader.intake.tables.turned_table import students_in_rows
from grader.intake.typed_text import read_written
from grader.lms import HEADINGS, with_questions_across
from grader.roster import IDENTIFYING, StudentTable, find_table, stacked_sheets
from grader.spreadsheets.model import Sheet
from grader.spreadsheets.notices import guessed, passed_over
from grader.spreadsheets.reading import read_sheets
from grader.wording import say

_MOST_LINES = 500
"""Of a sheet beside a class table."""

_Headed = tuple[StudentTable, list[AnswerColumn]]


class TableFileReader:
    """Tells a class table from a list of answers and from one student's own sheet, and reads it."""

    def __init__(self, column_map: ColumnMap) -> None:
        self.column_map, self.reader, self.targets = column_map, column_map.reader, column_map.targets

    def read(self, path: str, data: bytes) -> PaperBatch:
        """Raises `GraderError` for a file that is broken or over the limits."""
        sheets = read_sheets(path, data)
        upright = [students_in_rows(sheet, self.targets) for sheet in sheets]
        tables = self._tables(list(map(with_questions_across, upright)))
        for sheet in (sheet for sheet, read in zip(sheets, upright, strict=True) if read.turned):
            lone = (row for row in sheet.rows if len(row.cells) == 1 and not self.targets.find(row.text(0)).address)
            tables = tables and replace(tables, around=(*tables.around, *row_texts(sheet, lone)))
        return self._with_surroundings(tables or self._own_sheet(path, sheets), sheets)

    def read_text(self, path: str, text: str, data: bytes) -> PaperBatch | None:
        """None unless it is a class table, as Excel saves one in "Unicode Text"."""
        lines = (line for line in text[:4000].split("\n")[:12] if "=" not in line)
        rows = (cells for line in lines if len(cells := re.split(r"[\t;,]", line)) > 1)
        if not any(self.column_map.role(cell.strip(' "')) in IDENTIFYING for cells in rows for cell in cells):
            return None
        contents = self._tables(sheets := read_sheets(path, data), strictly=True)
        return self._with_surroundings(contents, sheets) if contents else None

    def _with_surroundings(self, contents: PaperBatch, sheets: Sequence[Sheet]) -> PaperBatch:
        """Accounts for what a table file has besides cells. In one student's file, any of it may be an answer."""
        asides = [aside for sheet in sheets for aside in sheet.asides]
        is_own = len(contents.papers) == 1
        papers = with_surroundings(contents.papers, contents.around, () if is_own else asides, self.reader)
        if is_own:
            papers = (
                papers[0].with_leftovers(within_limit(aside_leftovers(self.reader, asides, papers[0].responses))),
            )
        notes = (*guessed(sheets[0].encoding if sheets else ""), *passed_over(asides))
        return replace(contents, papers=papers, reading_notes=notes)

    def _tables(self, sheets: Sequence[Sheet], *, strictly: bool = False) -> PaperBatch | None:
        """None unless the file has a row for each student."""
        known = self.column_map.role, self.column_map.is_answer
        found = (find_table(piece, HEADINGS, *known) for sheet in sheets for piece in stacked_sheets(sheet, *known))
        tables = [(table, self.column_map.columns(table)) for table in found if table and self._lists_students(table)]
        if any(column.is_matched for _, columns in tables for column in columns):
            return self._class_tables(sheets, tables)
        if long := tuple(paper for table, _ in tables for paper in read_long_table(table, self.reader)):
            rows = ((table.sheet, (*table.titles, *filter(is_footnote, table.rows))) for table, _ in tables)
            return PaperBatch(long, around=tuple(text for pair in rows for text in row_texts(*pair)))
        lists = [(table, columns) for table, columns in tables if len({table.person(row).id for row in table.rows}) > 1]
        if strictly or not lists or read_answer_sheet(sheets, self.reader):
            return None
        if not any(columns for _, columns in lists):
            return PaperBatch(ignored=say("intake.class_list", file=sheets[0].file))
        return PaperBatch(self._supplements(lists), tuple(_no_steps(*pair) for pair in lists if pair[1]))

    def _class_tables(self, sheets: Sequence[Sheet], tables: Sequence[_Headed]) -> PaperBatch:
        """At least one of the tables has a column for a step."""
        matched = [(table, columns) for table, columns in tables if any(each.is_matched for each in columns)]
        unmatched = [pair for pair in tables if pair not in matched]
        unread = [sheet for sheet in sheets if all(sheet.title != table.sheet.title for table, _ in tables)]
        read = [ClassTableReader(table, columns, self.column_map).read() for table, columns in matched]
        papers = [paper for each in read for paper in each.papers]
        problems = [problem for each in read for problem in each.problems]
        problems += [_no_steps(table, columns) for table, columns in unmatched if columns]
        if papers:
            papers += self._supplements(unmatched, matched)
        else:
            problems.append(FileProblem(sheets[0].file, say("intake.table_empty", file=sheets[0].file)))
        notices = [notice for each in read for notice in each.notices]
        notices += (say("leftovers.sheet_unread", file=sheet.file, title=sheet.title) for sheet in unread)
        around = [text for each in read for text in each.around]
        around += (text for sheet in unread for text in row_texts(sheet, sheet.rows[:_MOST_LINES]))
        return PaperBatch(tuple(papers), tuple(problems), tuple(notices), around=tuple(around))

    def _supplements(self, tables: Sequence[_Headed], matched: Sequence[_Headed] = ()) -> tuple[Paper, ...]:
        """The rows of tables none of whose headings names a step. `matched` are the file's other tables."""
        elsewhere = [column for _, columns in matched for column in columns]
        read = (ClassTableReader(table, own, self.column_map, elsewhere).read() for table, own in tables if own)
        return tuple(replace(paper, supplement=True) for each in read for paper in each.papers if paper.leftovers)

    def _lists_students(self, table: StudentTable) -> bool:
        """In a sheet of labels and values, the row ``ID | 1`` can pass for a header."""
        if (header := find_header(table.sheet)) and header.is_handout:
            return False
        column = min(columns[0] for role, columns in table.roles.items() if role in IDENTIFYING)
        labels = [text for row in table.rows[:30] if (text := row.text(column))]
        addressed = any(map(self.targets.is_address, table.headings.values()))
        named = sum(self.targets.is_address(text) or (not addressed and self.targets.is_name(text)) for text in labels)
        return named * 2 <= len(labels)

    def _own_sheet(self, path: str, sheets: Sequence[Sheet]) -> PaperBatch:
        for table in filter(None, map(self._headed_by_steps, sheets[:1])):
            if len(table.rows) > 1:
                return PaperBatch(problems=(FileProblem(path, say("intake.table_no_ids", file=path)),))
            across = ClassTableReader(table, self.column_map.columns(table), self.column_map).read()
            own = across.papers[0]
            leftovers = (*own.leftovers, *within_limit(rough_work(sheets[1:])))
            problems = tuple(problem.message for problem in across.problems)
            return PaperBatch(
                (Paper(path, own.responses, problems=problems, leftovers=leftovers),), around=across.around
            )
        if len(sheets) == 1 and _is_writing(sheets[0]):
            lines = {row.number: " ".join(cell.text for cell in row.cells.values()) for row in sheets[0].rows}
            text = "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))
            written = read_written(self.reader, path, text.encode(), as_text=True)
            if written.answers_something:
                return PaperBatch((written,))
        if paper := read_answer_sheet(sheets, self.reader):
            return PaperBatch((paper,))
        if sum(len(row.cells) for sheet in sheets for row in sheet.rows) > limits.ANSWER_SHEET_CELLS:
            return unread_paper(path, say("intake.sheet_too_long", file=path, limit=limits.ANSWER_SHEET_CELLS))
        return unread_paper(path, say("intake.nothing_found", file=path))

    def _headed_by_steps(self, sheet: Sheet) -> StudentTable | None:
        """Steps across the top with values under them, and no column to say whose they are."""
        for index, (row, below) in enumerate(pairwise(sheet.rows[:20])):
            found = {column: self.targets.find(cell.text).address for column, cell in row.cells.items()}
            steps = {address for column, address in found.items() if address and not row.cell(column).text.isdigit()}
            filled = [is_value(cell) for column, cell in below.cells.items() if found.get(column)]
            relabelled = any(self.targets.is_address(cell.text) for cell in below.cells.values())
            if len(steps) > 1 and sum(filled) > 1 and not relabelled:
                headings = {column: cell.text for column, cell in row.cells.items()}
                return StudentTable(sheet, row, headings, {}, {}, sheet.rows[index + 1 :], sheet.rows[:index])
        return None


def _is_writing(sheet: Sheet) -> bool:
    """Lines typed down a column, as they would be in a document."""
    cells = [cell for row in sheet.rows for cell in row.cells.values()]
    lines = len(cells) == len(sheet.rows) and all(cell.kind == "text" for cell in cells)
    return lines and any("=" in cell.text for cell in cells)


def _no_steps(table: StudentTable, columns: Sequence[AnswerColumn]) -> FileProblem:
    headings = ", ".join([column.heading[:40] for column in columns if column.heading][:12])
    place = table.sheet.place(table.header.number, 0)
    return FileProblem(table.sheet.file, say("intake.table_no_steps", place=place, headings=headings))
