"""A table with a row for each student and a column for each step -> papers."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from grader.errors import GraderError
from grader.intake.cells import cell_response
from grader.intake.columns import AnswerColumn, ColumnMap, cloze_parts
from grader.intake.folding import squashed
from grader.intake.grid import Cell, Row, column_letters
from grader.intake.merging import doubt_all, merge
from grader.intake.moments import column_moments
from grader.intake.papers import Claim, Paper, Sitting
from grader.intake.people import Person
from grader.intake.roster import SHORTENED_ID
from grader.intake.tables import Table
from grader.intake.targets import Targets
from grader.intake.typed_text import read_typed
from grader.marking.submission import Leftover, Response
from grader.rubric.model import Step
from grader.wording import Message, say

_UNFINISHED = {"inprogress", "overdue", "neversubmitted", "notstarted"}
_UNFINISHED |= {"danghoanthien", "dangthuchien", "dangtienhanh", "quahan", "khongbaogioduocnop"}
_ABSENT = {"absent", "vang", "vangthi", "vangmat", "bothi"}
_DIGIT = re.compile(r"\d")
_CUT_NUMBER = re.compile(r"-?\d+\n0\d\d|-?0\n0\d")
"""Two cells, a line each. No answer starts as the second does."""
_UNSPLIT = re.compile(r"([^\s,;]*\d[^\s,;]*)[,;\t].*\d")
_MAY_BE_CUT = re.compile(r"-?\d+\n\d+(?![\d.,])")


@dataclass(frozen=True, slots=True)
class ClassTable:
    papers: tuple[Paper, ...]
    problems: tuple[Message, ...] = ()
    notices: tuple[Message, ...] = ()


def read_class_table(table: Table, columns: Sequence[AnswerColumn], column_map: ColumnMap) -> ClassTable:
    targets = column_map.targets
    rows, columns = _with_row_of_units(table, columns, targets)
    reader = _RowReader(table, columns, targets, rows)
    papers = (reader.paper(row, sitting) for row, sitting in zip(rows, _sittings(table, rows), strict=True))
    file, notices = table.sheet.file, []
    if assumed := [f"{column.heading} → {_meaning(column)}" for column in columns if column.assumed]:
        notices.append(say("intake.columns_assumed", file=file, pairs=", ".join(assumed)))
    if given := [column.heading for column in columns if not is_matched(column) and not _is_stray(column)]:
        notices.append(say("intake.columns_given", file=file, headings=", ".join(given)))
    problems = tuple(_unmatched(table, rows, columns, targets))
    return ClassTable(tuple(paper for paper in papers if paper), problems, tuple(notices))


def is_matched(column: AnswerColumn) -> bool:
    return bool(column.target.address or column.target.question)


def _meaning(column: AnswerColumn) -> str:
    return column.target.address or column.target.question + column.target.part


def _is_stray(column: AnswerColumn) -> bool:
    return not is_matched(column) and not (column.target.given and not column.target.addresses)


def _with_row_of_units(
    table: Table, columns: Sequence[AnswerColumn], targets: Targets
) -> tuple[Sequence[Row], Sequence[AnswerColumn]]:
    if not table.rows or squashed(table.person(table.rows[0]).id) not in ("", "unit", "units", "donvi"):
        return table.rows, columns
    units = {column.index: table.rows[0].text(column.index).strip("()[]") for column in columns}
    if not any(units.values()) or not all(not text.isdigit() and targets.unit(text) for text in units.values()):
        return table.rows, columns
    return table.rows[1:], [
        replace(column, target=replace(column.target, unit=units[column.index] or column.target.unit))
        for column in columns
    ]


def _unmatched(
    table: Table, rows: Sequence[Row], columns: Sequence[AnswerColumn], targets: Targets
) -> Iterator[Message]:
    for column in filter(_is_stray, columns):
        place = table.sheet.place(table.header.number, column.index)
        if not column.heading:
            # Past the last heading of a text file, it is a row that has slipped, and is reported as such.
            if column.index < table.header.width or not table.header.width:
                yield say("intake.column_unheaded", place=place, letter=column_letters(column.index))
        elif any(column.index in row.cells for row in rows):
            if near := column.target.addresses or targets.near(column.heading):
                yield say(
                    "intake.column_near", place=place, heading=column.heading, steps=", ".join(near), step=near[0]
                )
            else:
                yield say("intake.column_unmatched", place=place, heading=column.heading)


def _sittings(table: Table, rows: Sequence[Row]) -> list[Sitting | None]:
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
    def __init__(self, table: Table, columns: Sequence[AnswerColumn], targets: Targets, rows: Sequence[Row]) -> None:
        self.table, self.targets = table, targets
        self.matched = [column for column in columns if is_matched(column)]
        self.strays = [(column, self._could_answer(column)) for column in columns if _is_stray(column)]
        self.misfits = [column for column in self.matched if not targets.fits(column.target)]
        answering = {column.index for column in self.matched}
        self.neighbours = [column for column in answering if column + 1 in answering]
        # Some programs end every line with a separator.
        usual, count = next(iter(Counter(row.width for row in rows).most_common(1)), (0, 0))
        self.width = max(table.header.width, usual)
        self.regular = count == len(rows) > 3
        self.last = max(table.header.width - 1, *table.headings)

    def _could_answer(self, stray: AnswerColumn) -> list[Step]:
        """The steps with no column of their own, whose answers an unmatched column may hold."""
        steps = self.targets.rubric.marked_steps
        headed = {column.target.address for column in self.matched}
        questions = {column.target.question for column in self.matched if not column.target.address}
        open_steps = [
            step
            for step in steps
            if step.question not in questions
            and step.address not in headed
            and not all(item.address in headed for item in step.items if item.marked)
            and not (step.columns and all(column.address in headed or not column.written for column in step.columns))
        ]
        meant = set(stray.target.addresses)
        return [step for step in open_steps if meant & {step.address, *(i.address for i in step.items)}] or open_steps

    def paper(self, row: Row, sitting: Sitting | None) -> Paper | None:
        table, rubric = self.table, self.targets.rubric
        person, place = table.person(row), table.sheet.place(row.number, table.id_column)
        written = [text for column in self.matched if (text := row.text(column.index))]
        # A line that was added with another separator is all in one cell.
        unsplit = len(row.cells) == 1 and _UNSPLIT.match(row.text(0)[:200])
        if not written and not unsplit and not self._is_student(person):
            return None
        if unsplit and person.number:
            person = replace(person, number=unsplit[1])
        claim, problems = self._claim(person, row, place)
        paper = Paper(table.sheet.file, stated=Person(variant=person.variant), row=place, claim=claim, sitting=sitting)
        if len(set(written)) <= 1 and self._is_absent(row, written, sitting):
            return replace(paper, absent=True)
        leftovers: list[Leftover] = []
        responses = merge(self._responses(row, problems, leftovers))
        if unsplit or (row.width and self._has_slipped(row)):
            problems.append(say("intake.row_slipped", place=place))
            responses = doubt_all(rubric, responses, place, say("intake.doubt_slipped"))
        for column, steps in self.strays:
            text = self._cell(row, column).text
            if steps and text not in ("", "-") and (column.target.addresses or _DIGIT.search(text)):
                where = table.sheet.place(row.number, column.index)
                doubt = say(
                    "intake.doubt_column", heading=column.heading or column_letters(column.index), text=text[:80]
                )
                leftovers.append(Leftover(doubt, where, steps=tuple(step.address for step in steps)))
        return replace(paper, responses=responses, problems=tuple(problems), leftovers=tuple(leftovers))

    def _has_slipped(self, row: Row) -> bool:
        """An unquoted decimal comma makes two cells of one, though blanks at the row's end may hide the extra one."""
        if row.width > self.width or max(row.cells) > self.last:
            return True
        cut = _MAY_BE_CUT if row.width > self.table.header.width and not self.regular else _CUT_NUMBER
        return any(cut.match(row.text(at) + "\n" + row.text(at + 1)) for at in self.neighbours)

    def _is_student(self, person: Person) -> bool:
        """Asked of a row with no answers, which may be a date or a signature under the table."""
        if "id" not in self.table.roles or person.identifiers:
            return bool(person.id)
        return bool(person.number) and (" " not in person.number or bool(person.name))

    def _is_absent(self, row: Row, written: Sequence[str], sitting: Sitting | None) -> bool:
        if written and written[0] != "-":
            return squashed(written[0]) in _ABSENT
        if sitting and squashed(self.table.text(row, "state")) == "notstarted":
            return True
        remarks = (row.text(column) for role in ("ignore", "state") for column in self.table.roles.get(role, ()))
        return any(squashed(remark) in _ABSENT for remark in remarks)

    def _claim(self, person: Person, row: Row, place: str) -> tuple[Claim, list[Message]]:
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
        claim = Claim(
            id=person.id or f"{unnamed}{row.number}",
            name=person.name,
            group=person.group,
            identifiers=person.identifiers,
            firm=bool(person.number),
            vague=not person.id,
        )
        return claim, problems

    def _cell(self, row: Row, column: AnswerColumn) -> Cell:
        return (
            Cell(cloze_parts(row.text(column.index)).get(column.blank, "")) if column.blank else row.cell(column.index)
        )

    def _checked(self, response: Response, cell: Cell, column: AnswerColumn) -> Response:
        """A heading's unit is not the student's, so a wrong one must not cost them the mark."""
        if column in self.misfits and response.text != cell.text and not response.doubt:
            return replace(response, doubt=say("intake.doubt_heading_unit", unit=column.target.unit))
        return response

    def _responses(
        self, row: Row, problems: list[Message], leftovers: list[Leftover]
    ) -> Iterator[tuple[str, Response]]:
        for column in self.matched:
            cell, target = self._cell(row, column), column.target
            if not cell.text:
                continue
            place = self.table.sheet.place(row.number, column.index)
            if address := target.address:
                if response := cell_response(cell, place, address, self.targets, target.unit):
                    yield address, self._checked(response, cell, column)
            elif cell.text != "-":
                try:
                    typed = read_typed(self.targets.rubric, cell.text, place, target)
                except GraderError as error:
                    typed = Paper(place, problems=tuple(error.messages))
                problems += typed.problems
                leftovers += typed.leftovers
                yield from typed.responses.items()
