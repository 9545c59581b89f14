"""A table with a row for each student and a column for each step -> papers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from grader.intake.leftovers.loose_text import QUALIFIERS, LooseText
from grader.intake.merging import doubt_all
from grader.intake.papers import OwnerClaim, Paper, PaperBatch, Sitting
from grader.intake.tables.alignment import RowAlignment
from grader.intake.tables.answer_cells import AnswerCells
from grader.intake.tables.column_notes import ColumnNotes
from grader.intake.tables.columns import AnswerColumn, ColumnMap
from grader.intake.tables.group_rows import id_pattern, with_group_answers, with_merged_cells
from grader.intake.tables.sheet_rows import is_footnote, is_value
from grader.intake.tables.spare_cells import SpareCells
from grader.intake.tables.spare_columns import SpareColumns
from grader.intake.tables.surroundings import row_texts
from grader.lms import column_moments
from grader.marking.submission import Leftover, Response
from grader.roster import SHORTENED_ID, Person, StudentTable
from grader.spreadsheets.model import Cell, Row
from grader.vocabulary.heading_words import is_phrase, is_word_for, speaks_of
from grader.vocabulary.lists import listed
from grader.wording import Message, say

_UNSPLIT = re.compile(r"([^\s,;]*\d[^\s,;]*)[,;\t].*\d")


def _meaning(column: AnswerColumn) -> str:
    return column.target.address or column.target.question + column.target.part


def _says(text: str, what: str) -> bool:
    return is_phrase(text, listed(f"class_tables.{what}"))


def _students_above(table: StudentTable, matched: Sequence[AnswerColumn]) -> list[Row]:
    """Sorting a table together with its header carries some rows above it."""
    ids = (table.person(row).number for row in table.rows)
    shapes = {id_pattern(number) for number in ids if any(map(str.isdigit, number))}
    return [
        row
        for row in table.titles
        if id_pattern(table.person(row).number) in shapes
        and any(is_value(row.cell(column.index)) for column in matched)
    ]


def _sittings(table: StudentTable, rows: Sequence[Row]) -> list[Sitting | None]:
    if not table.roles.keys() & {"attempt", "time", "started", "state"}:
        return [None] * len(rows)
    numbers = [table.text(row, "attempt") for row in rows]
    if all(number.isdecimal() and len(number) < 5 for number in numbers):
        orders: list[tuple[float, ...]] = [(int(number),) for number in numbers]
    else:
        times = [table.cell(row, "time") if table.text(row, "time") else table.cell(row, "started") for row in rows]
        orders = column_moments(times)
    return [
        Sitting(f"{table.sheet.file}!{table.sheet.title}", order, not _says(table.text(row, "state"), "unfinished"))
        for row, order in zip(rows, orders, strict=True)
    ]


class ClassTableReader:
    """`elsewhere` are the columns of other tables about the same students."""

    def __init__(
        self,
        table: StudentTable,
        columns: Sequence[AnswerColumn],
        column_map: ColumnMap,
        elsewhere: Sequence[AnswerColumn] = (),
    ) -> None:
        table = with_merged_cells(table)
        self.table, self.targets, self.loose = table, column_map.targets, column_map.reader
        self.notes = ColumnNotes(table, columns, self.loose)
        columns = self.notes.columns
        self.matched = [column for column in columns if column.is_matched]
        self.rows = rows = [*_students_above(table, self.matched), *self.notes.rows]
        table = replace(table, rows=tuple(rows))
        self.alignment = RowAlignment(table, sorted({column.index for column in self.matched}))
        self.spare = SpareColumns(table, columns, column_map, elsewhere)
        self.beside = SpareCells(table.sheet, self.spare, self.loose)
        self.answers = AnswerCells(self.table, columns, self.loose, self.spare.open_steps)

    def read(self) -> PaperBatch:
        table, notices = self.table, list(self.spare.notices())
        if assumed := [f"{column.heading} → {_meaning(column)}" for column in self.notes.columns if column.assumed]:
            notices.insert(0, say("intake.columns_assumed", file=table.sheet.file, pairs=", ".join(assumed)))
        papers = self._papers()
        taken = {row.number for row, _ in papers}
        others = (*map(self.notes.without_notes, table.titles), *self.notes.rows)
        around = row_texts(table.sheet, (row for row in others if row.number not in taken))
        shared = tuple(with_group_answers(table, papers))
        return PaperBatch(shared, tuple(self.spare.problems()), tuple(notices), around=tuple(around))

    def _papers(self) -> list[tuple[Row, Paper]]:
        papers: list[tuple[Row, Paper]] = []
        student_row = None
        for row, sitting in zip(self.rows, _sittings(self.table, self.rows), strict=True):
            is_nobodys = not self._is_student(self.table.person(row))
            if self._is_footnote(row, follows_student=student_row == row.number - 1):
                continue
            if is_nobodys and student_row == row.number - 1 and self._may_go_on(above := papers[-1][1], row):
                papers[-1] = papers[-1][0], above.with_leftovers(self._going_on(row, above.responses))
            if paper := self._paper(row, sitting):
                papers.append((row, paper))
                student_row = None if is_nobodys else row.number
        return papers

    def _is_footnote(self, row: Row, *, follows_student: bool) -> bool:
        """In a table that knows its students by name alone, a few words among them are a name."""
        if not is_footnote(row) or _UNSPLIT.match(row.text(0)[:200]):
            return False
        person = self.table.person(row)
        is_name = person.name.istitle() or person.name.isupper() or (follows_student and len(person.name.split()) < 6)
        return not self._is_student(person) or not (person.number or is_name)

    def _may_go_on(self, above: Paper, row: Row) -> bool:
        """A row with no ID and few answers may be the second line of the student above. A full one is someone's own."""
        filled = [column for column in self.matched if row.text(column.index)]
        rivals = [each for each in filled if each.target.address in above.responses and is_value(row.cell(each.index))]
        says_so = any(speaks_of(cell.text[:200], "correction") for cell in row.cells.values())
        return says_so or 2 * len(rivals) <= len(self.matched)

    def _going_on(self, row: Row, responses: Mapping[str, Response]) -> Iterator[Leftover]:
        addresses = {column.index: column.target.address for column in self.matched}
        for index, cell in row.cells.items():
            loose = LooseText(cell.text, self.table.sheet.place(row.number, index), exact=cell.kind == "number")
            if not (address := addresses.get(index)):
                yield from self.loose.labelled(loose, responses)
            elif self.loose.kind_of(cell.text) in QUALIFIERS and self.loose.takes_numbers(address):
                yield from self.loose.qualifying(loose, [address] * (cell.text != "-"), responses)
            elif is_value(cell) or not self.loose.takes_numbers(address):
                yield loose.in_place_of(address)

    def _paper(self, row: Row, sitting: Sitting | None) -> Paper | None:
        table, rubric = self.table, self.targets.rubric
        person, place = table.person(row), table.sheet.place(row.number, table.id_column)
        written = [text for column in self.matched if (text := row.text(column.index))]
        # A line that was added with another separator is all in one cell.
        unsplit = len(row.cells) == 1 and _UNSPLIT.match(row.text(0)[:200])
        if not written and not unsplit and not self._is_student(person):
            return None
        if unsplit and person.number:
            person = replace(person, number=unsplit[1])
        if (is_shifted := self.alignment.is_shifted(row)) and is_value(Cell(person.name.rpartition(" ")[2])):
            person = replace(person, name="")
        claim, problems = self._claim(person, row, place)
        paper = Paper(table.sheet.file, stated=Person(variant=person.variant), row=place, claim=claim, sitting=sitting)
        if len(set(written)) <= 1 and self._is_absent(row, written, sitting):
            return replace(paper, absent=True)
        answered = self.answers.read(row)
        responses = self.beside.with_units(row, answered.responses)
        leftovers = (*answered.leftovers, *self.notes.leftovers(responses), *self.beside.leftovers(row, responses))
        problems += answered.problems
        if unsplit or is_shifted or self.alignment.is_cut(row):
            problems.append(say("intake.row_slipped", place=place))
            responses = doubt_all(rubric, responses, place, say("intake.doubt_slipped"))
        return replace(
            paper, responses=responses, problems=tuple(problems), leftovers=leftovers, members=self.beside.members(row)
        )

    def _is_student(self, person: Person) -> bool:
        """Asked of a row with no answers, which may be a date or a signature under the table."""
        if "id" not in self.table.roles or person.identifiers:
            return bool(person.id)
        if any(is_word_for(person.number, topic) for topic in ("remark", "correction", "unit")):
            return False
        return bool(person.number) and (" " not in person.number or bool(person.name))

    def _is_absent(self, row: Row, written: Sequence[str], sitting: Sitting | None) -> bool:
        if written and written[0] != "-":
            return _says(written[0], "absent")
        if sitting and _says(self.table.text(row, "state"), "not_started"):
            return True
        remarks = (row.text(column) for role in ("ignore", "state") for column in self.table.roles.get(role, ()))
        return any(_says(remark, "absent") for remark in remarks)

    def _claim(self, person: Person, row: Row, place: str) -> tuple[OwnerClaim, list[Message]]:
        problems = []
        cell = row.cell(self.table.id_column) if "id" in self.table.roles else Cell("")
        if SHORTENED_ID.fullmatch(person.number) or cell.kind in ("date", "error", "formula"):
            problems.append(say("intake.id_spoiled", place=place, id=cell.text))
            person = replace(person, number="")
        elif not person.number and not person.identifiers and ("id" in self.table.roles or not person.name):
            problems.append(say("intake.row_no_id", place=place))
        sheet = self.table.sheet
        unnamed = f"{sheet.file.rpartition('/')[2]}-{'' if sheet.alone else sheet.title}"
        claim = OwnerClaim(
            id=person.id or f"{unnamed}{row.number}",
            name=person.name,
            group=person.group,
            identifiers=person.identifiers,
            firm=bool(person.number),
            vague=not person.id,
        )
        return claim, problems
