"""The cells of one row that stand under steps, questions and given data -> that student's responses."""

from collections.abc import Sequence
from dataclasses import replace

from grader.errors import GraderError
from grader.intake.leftovers.attachments import split_attachments, unread_file
from grader.intake.leftovers.loose_text import LooseReader
from grader.intake.merging import merge
from grader.intake.papers import Paper
from grader.intake.tables.cells import NO_ANSWER, cell_response
from grader.intake.tables.columns import AnswerColumn
from grader.intake.tables.quizzes import Quiz
from grader.intake.targets import HeadingTarget
from grader.intake.typed_text import read_typed
from grader.lms import cloze_parts, unpacked
from grader.marking.questions import ClassQuestion
from grader.marking.submission import Leftover, Response
from grader.notation.numbers.patterns import is_fractional_number
from grader.roster import StudentTable
from grader.spreadsheets.model import Cell, Row
from grader.wording import Message, say


class AnswerCells:
    """Reads the answer cells of a table, a row at a time."""

    def __init__(
        self, table: StudentTable, columns: Sequence[AnswerColumn], reader: LooseReader, open_steps: tuple[str, ...]
    ) -> None:
        self._table, self._reader, self._targets, self._open_steps = table, reader, reader.targets, open_steps
        self._quiz = Quiz(table)
        self._matched = [column for column in columns if column.is_matched]
        # Where variants are dealt, the given data is meant to differ.
        self._given = [column for column in columns if column.is_given and not self._targets.rubric.variants]
        cells = (row.cell(column.index) for row in table.rows for column in self._matched)
        self._has_text_numbers = any(cell.kind == "text" and is_fractional_number(cell.text) for cell in cells)

    def read(self, row: Row) -> Paper:
        """A paper that has only its responses, problems and leftovers."""
        found: list[tuple[str, Response]] = []
        problems: list[Message] = []
        leftovers: list[Leftover] = []
        for column in self._matched:
            index = self._quiz.column_in(row, column.index)
            if index in row.cells:
                own = self._cell(row, replace(column, index=index) if index != column.index else column)
                found += own.responses.items()
                problems += own.problems
                leftovers += own.leftovers
        responses = merge(found)
        for column in self._given if responses else ():
            text, place = row.text(column.index), self._table.sheet.place(row.number, column.index)
            with_unit = text if self._reader.values.has_unit(text) else f"{text} {column.target.unit}".strip()
            if self._differs_from_given(column.heading, with_unit):
                leftovers.append(self._on_other_data(f"{column.heading} = {text}", place, tuple(responses)))
        return Paper(self._table.sheet.file, responses, problems=tuple(problems), leftovers=tuple(leftovers))

    def _cell(self, row: Row, column: AnswerColumn) -> Paper:
        cell, place, target = column.cell(row), self._table.sheet.place(row.number, column.index), column.target
        whole = row.text(column.index)
        if column.blank and whole not in NO_ANSWER and not cloze_parts(whole):
            doubt = say("intake.doubt_unplaced", text=whole[:80])
            return Paper(place, leftovers=(Leftover(doubt, place, steps=target.addresses),))
        packed = unpacked(cell.text, column.heading)
        text, files = split_attachments(packed.text) if cell.kind == "text" else (packed.text, [])
        paper = self._answer(cell if text == cell.text else Cell(text), place, target)
        leftovers = [unread_file(name, place, self._may_be_in_file(column)) for name in files]
        differing = (f"{name} = {value}" for name, value in packed.variables if self._differs_from_given(name, value))
        if paper.responses and (stated := self._quiz.unusual_wording(row, column.index) or next(differing, "")):
            leftovers.append(self._on_other_data(stated, place, tuple(paper.responses)))
        return paper.with_leftovers(leftovers)

    def _may_be_in_file(self, column: AnswerColumn) -> tuple[str, ...]:
        """A file sent with one answer may hold the rest of that question, and whatever the table has no column for."""
        rubric = self._targets.rubric
        question = column.target.question or column.target.addresses[0].rpartition(".")[0]
        steps = (step.address for step in rubric.marked_steps if step.question == question)
        return tuple(dict.fromkeys((*column.target.addresses, *steps, *self._open_steps)))

    def _differs_from_given(self, name: str, text: str) -> bool:
        """Whether a number is not that of the input so named; or, where none is so named, of any input."""
        inputs = self._targets.inputs_named(name) or self._targets.rubric.all_inputs.values()
        numbers = [given for given in inputs if isinstance(given.value, float | int)]
        return bool(numbers and self._reader.values.figures(text)) and not self._reader.values.is_given(text, numbers)

    def _on_other_data(self, stated: str, place: str, steps: tuple[str, ...]) -> Leftover:
        """What holds back the responses to `steps` that lost points, since the student may have had other numbers."""
        file = self._table.sheet.file
        question = ClassQuestion(f"other data {file}", say("leftovers.ask_other_data", file=file))
        return Leftover(
            say("leftovers.other_data", place=place, text=stated[:120]), place, steps=steps, question=question
        )

    def _answer(self, cell: Cell, place: str, target: HeadingTarget) -> Paper:
        if not cell.text or cell.text in NO_ANSWER:
            return Paper(place)
        if not (address := target.address):
            return self._worked(cell.text, place, target)
        if not (response := cell_response(cell, place, address, self._targets, target.unit)):
            return Paper(place)
        if response.cell and response.exact and self._has_text_numbers:
            response = replace(response, cell=replace(response.cell, beside_text=True))
        if response.text != cell.text and not response.doubt and not self._targets.fits(target):
            # A heading's unit is not the student's, so a wrong one must not cost them the mark.
            response = replace(response, doubt=say("intake.doubt_heading_unit", unit=target.unit))
        return Paper(place, {address: response})

    def _worked(self, text: str, place: str, target: HeadingTarget) -> Paper:
        try:
            return read_typed(self._reader, text, place, target)
        except GraderError as error:
            unread = Leftover(error.messages[0], place, steps=target.steps_in(self._targets.rubric))
            return Paper(place, problems=tuple(error.messages), leftovers=(unread,))
