"""A table with a row for each student and a column for each step -> papers."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.intake.leftovers.loose_text import QUALIFIERS, LooseText, loose_reader
from grader.intake.merging import doubt_all
from grader.intake.model import FileProblem
from grader.intake.papers import OwnerClaim, Paper, Sitting
from grader.intake.tables.answer_cells import AnswerCells
from grader.intake.tables.column_notes import ColumnNotes
from grader.intake.tables.columns import AnswerColumn, ColumnMap
from grader.intake.tables.group_rows import id_pattern, with_group_answers, with_merged_cells
from grader.intake.tables.sheet_rows import is_value
from grader.intake.tables.spare_columns import SpareColumns
from grader.intake.tables.surroundings import row_texts
from grader.lms.moments import column_moments
from grader.lms.systems import HEADINGS
from grader.marking.submission import Leftover, Response
from grader.roster.class_list import SHORTENED_ID
from grader.roster.heading_words import is_word_for, speaks_of
from grader.roster.people import Person
from grader.roster.student_table import StudentTable
from grader.spreadsheets.model import Cell, Row
from grader.vocabulary.folding import squashed
from grader.wording import Message, say

_UNFINISHED = {"inprogress", "overdue", "neversubmitted", "notstarted"}
_UNFINISHED |= {"danghoanthien", "dangthuchien", "dangtienhanh", "quahan", "khongbaogioduocnop"}
_ABSENT = {"absent", "vang", "vangthi", "vangmat", "bothi"}
_CUT_NUMBER = re.compile(r"-?\d+\n0\d\d|-?0\n0\d")
"""Two cells, a line each. No answer starts as the second does."""
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?(?: ?[^\W\d]\S{0,5}|%)?")
_UNSPLIT = re.compile(r"([^\s,;]*\d[^\s,;]*)[,;\t].*\d")
_MAY_BE_CUT = re.compile(r"-?\d+\n\d+(?![\d.,])")


@dataclass(frozen=True, slots=True)
class ClassTable:
    papers: tuple[Paper, ...]
    problems: tuple[FileProblem, ...]
    notices: tuple[Message, ...]
    around: tuple[LooseText, ...]
    """The rows that are no student's: titles, footnotes, signatures."""


def read_class_table(
    table: StudentTable, columns: Sequence[AnswerColumn], column_map: ColumnMap, elsewhere: Sequence[AnswerColumn] = ()
) -> ClassTable:
    """`elsewhere` are the columns of other tables about the same students."""
    table = with_merged_cells(table)
    reader = _RowReader(table, columns, column_map, elsewhere)
    notices = list(reader.spare.notices())
    if assumed := [f"{column.heading} → {_meaning(column)}" for column in columns if column.assumed]:
        notices.insert(0, say("intake.columns_assumed", file=table.sheet.file, pairs=", ".join(assumed)))
    papers = reader.papers()
    taken = {row.number for row, _ in papers}
    others = (*map(reader.notes.without_notes, table.titles), *reader.notes.rows)
    around = row_texts(table.sheet, (row for row in others if row.number not in taken))
    return ClassTable(
        tuple(with_group_answers(table, papers)), tuple(reader.spare.problems()), tuple(notices), tuple(around)
    )


def _meaning(column: AnswerColumn) -> str:
    return column.target.address or column.target.question + column.target.part


def _shape(cell: Cell) -> str:
    """Of a cell that holds one number, and else empty."""
    number = _NUMBER.fullmatch(cell.text)
    return "" if not number else "decimal" if re.match(r"-|\d+[.,]", cell.text) else "whole"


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
        Sitting(f"{table.sheet.file}!{table.sheet.title}", order, squashed(table.text(row, "state")) not in _UNFINISHED)
        for row, order in zip(rows, orders, strict=True)
    ]


class _RowReader:
    def __init__(
        self,
        table: StudentTable,
        columns: Sequence[AnswerColumn],
        column_map: ColumnMap,
        elsewhere: Sequence[AnswerColumn],
    ) -> None:
        self.table, self.targets, self.loose = table, column_map.targets, loose_reader(column_map.targets.rubric)
        self.notes = ColumnNotes(table, columns, self.loose)
        columns = self.notes.columns
        self.matched = [column for column in columns if column.is_matched]
        self.rows = rows = [*_students_above(table, self.matched), *self.notes.rows]
        self.spare = SpareColumns(table, rows, columns, column_map, elsewhere)
        self.answers = AnswerCells(table, columns, self.loose, self.spare.open_steps)
        answering = {column.index for column in self.matched}
        self.neighbours = [column for column in answering if column + 1 in answering]
        # Some programs end every line with a separator.
        usual, count = next(iter(Counter(row.width for row in rows).most_common(1)), (0, 0))
        self.width = max(table.header.width, usual)
        self.regular = count == len(rows) > 3
        self.last = max(table.header.width - 1, *table.headings)
        clerical = (column for columns in table.roles.values() for column in columns)
        self.shapes_beside = {
            at: Counter(filter(None, (_shape(row.cell(at)) for row in rows)))
            for at in clerical
            if {at - 1, at + 1} & answering and not HEADINGS.is_quiz_marking(table.headings.get(at, ""))
        }

    def papers(self) -> list[tuple[Row, Paper]]:
        papers: list[tuple[Row, Paper]] = []
        student_row = None
        for row, sitting in zip(self.rows, _sittings(self.table, self.rows), strict=True):
            is_nobodys = not self._is_student(self.table.person(row))
            if is_nobodys and self._is_footnote(row):
                continue
            if is_nobodys and student_row == row.number - 1 and self._may_go_on(above := papers[-1][1], row):
                leftovers = (*above.leftovers, *self._going_on(row, above.responses))
                papers[-1] = papers[-1][0], replace(above, leftovers=leftovers)
            if paper := self._paper(row, sitting):
                papers.append((row, paper))
                student_row = None if is_nobodys else row.number
        return papers

    def _is_footnote(self, row: Row) -> bool:
        """A sentence may stand in any column."""
        (cell, *others) = row.cells.values()
        return (
            not others
            and not is_value(cell)
            and len(cell.text.split()) > 3
            and "=" not in cell.text
            and not _UNSPLIT.match(cell.text[:200])
        )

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
        if (is_shifted := self._is_shifted(row)) and is_value(Cell(person.name.rpartition(" ")[2])):
            person = replace(person, name="")
        claim, problems = self._claim(person, row, place)
        paper = Paper(table.sheet.file, stated=Person(variant=person.variant), row=place, claim=claim, sitting=sitting)
        if len(set(written)) <= 1 and self._is_absent(row, written, sitting):
            return replace(paper, absent=True)
        answered = self.answers.read(row)
        responses = self.spare.with_units(row, answered.responses)
        leftovers = (*answered.leftovers, *self.notes.leftovers(responses), *self.spare.leftovers(row, responses))
        problems += answered.problems
        if unsplit or is_shifted or (row.width and self._has_slipped(row)):
            problems.append(say("intake.row_slipped", place=place))
            responses = doubt_all(rubric, responses, place, say("intake.doubt_slipped"))
        return replace(
            paper, responses=responses, problems=tuple(problems), leftovers=leftovers, signed_by=self.spare.members(row)
        )

    def _has_slipped(self, row: Row) -> bool:
        """An unquoted decimal comma makes two cells of one, though blanks at the row's end may hide the extra one."""
        if row.width > self.width or max(row.cells) > self.last:
            return True
        cut = _MAY_BE_CUT if row.width > self.table.header.width and not self.regular else _CUT_NUMBER
        return any(cut.match(row.text(at) + "\n" + row.text(at + 1)) for at in self.neighbours)

    def _is_shifted(self, row: Row) -> bool:
        """An answer has moved into the column before or after the answers, and left none at their other end."""
        if len(self.matched) < 2:
            return False
        first, last = self.matched[0].index, self.matched[-1].index
        names = {column for role in ("name", "given") for column in self.table.roles.get(role, ())}
        for beside, other_end in ((first - 1, last), (last + 1, first)):
            # The cell after the answers may have moved in too, so there it is enough that no value is left.
            if is_value(row.cell(other_end)) or not (shape := _shape(row.cell(beside))):
                continue
            shapes = self.shapes_beside.get(beside)
            is_odd = (
                shapes and shapes[shape] == 1 and len(self.rows) > 1 and (shape == "decimal" or shapes.total() == 1)
            )
            if beside in names or (is_odd and (shape == "decimal" or beside != self.table.id_column)):
                return True
        return False

    def _is_student(self, person: Person) -> bool:
        """Asked of a row with no answers, which may be a date or a signature under the table."""
        if "id" not in self.table.roles or person.identifiers:
            return bool(person.id)
        if any(is_word_for(person.number, topic) for topic in ("remark", "correction", "unit")):
            return False
        return bool(person.number) and (" " not in person.number or bool(person.name))

    def _is_absent(self, row: Row, written: Sequence[str], sitting: Sitting | None) -> bool:
        if written and written[0] != "-":
            return squashed(written[0]) in _ABSENT
        if sitting and squashed(self.table.text(row, "state")) == "notstarted":
            return True
        remarks = (row.text(column) for role in ("ignore", "state") for column in self.table.roles.get(role, ()))
        return any(squashed(remark) in _ABSENT for remark in remarks)

    def _claim(self, person: Person, row: Row, place: str) -> tuple[OwnerClaim, list[Message]]:
        problems = []
        cell = row.cell(self.table.id_column) if "id" in self.table.roles else Cell("")
        if SHORTENED_ID.fullmatch(person.number) or cell.kind in ("date", "error", "formula"):
            problems.append(say("intake.id_spoiled", place=place, id=cell.text))
            person = replace(person, number="")
        elif not person.number and not person.identifiers and ("id" in self.table.roles or not person.name):
            problems.append(say("intake.row_no_id", place=place))
        unnamed = (
            f"{self.table.sheet.file.rpartition('/')[2]}-{'' if self.table.sheet.alone else self.table.sheet.title}"
        )
        claim = OwnerClaim(
            id=person.id or f"{unnamed}{row.number}",
            name=person.name,
            group=person.group,
            identifiers=person.identifiers,
            firm=bool(person.number),
            vague=not person.id,
        )
        return claim, problems
