"""The columns of a class table that answer no step: which are harmless, and what the others' cells may be."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from grader.intake.leftovers.attachments import split_attachments, unread_file
from grader.intake.leftovers.known_words import is_one_of, mentions
from grader.intake.leftovers.loose_text import QUALIFIERS, LooseText, loose_reader, senses_in
from grader.intake.leftovers.remarks import clauses_in, own_remark, remark_leftovers
from grader.intake.model import FileProblem
from grader.intake.tables.cells import NO_ANSWER, as_written, in_unit
from grader.intake.tables.columns import AnswerColumn, ColumnMap
from grader.intake.tables.group_rows import lists_students, members_in
from grader.lms.systems import HEADINGS
from grader.marking.leftovers import column_question
from grader.marking.submission import Leftover, Response
from grader.notation.responses.senses import sense_word, senses_named
from grader.roster.heading_words import is_word_for, speaks_of
from grader.roster.student_table import StudentTable
from grader.rubric.model import Step
from grader.rubric.solving import StepError, solve
from grader.spreadsheets.model import Cell, Row, column_letters
from grader.vocabulary.folding import tidy
from grader.wording import Message, say

_CLERICAL = re.compile(
    r"[^@\s]+@[^@\s]+\.\w+"  # an email address
    r"|(?=.*\b(?:19|20)\d\d\b)[\w /.,-]{6,40}[ T]\d\d?:\d\d[\w :.+-]{0,20}"  # a date with its time
    r"|(?:\d{1,3}\.){3}\d{1,3}"  # a computer's address
    r"|(?:0|\+\d\d ?)\d{2,3}[ .]?\d{3}[ .]?\d{3,4}"  # a telephone number
)
_SAMPLED = 40
_QUOTED = 3
_SHORT_HEADING = 5
"""In a heading of more words, a step's symbol may be a mere operand of the question."""


@dataclass(frozen=True, slots=True)
class _SpareColumn:
    column: AnswerColumn
    name: str
    """Its heading, or its place where that is missing or repeated."""
    about: tuple[str, ...]
    """The steps with columns of their own that its heading names."""
    before: tuple[str, ...]
    """The steps of the nearest run of answer columns to its left, the nearest first."""
    after: tuple[str, ...]
    adjoins: bool
    """The column to its left is an answer's."""
    guesses: tuple[str, ...]
    """The steps with no column that its heading or its values point to."""
    holds_signs: bool
    sample: str
    """A few of its cells, in quotation marks."""
    texts: tuple[str, ...]


class SpareColumns:
    """Reads what stands beside the answers in a row."""

    def __init__(
        self,
        table: StudentTable,
        rows: Sequence[Row],
        columns: Sequence[AnswerColumn],
        chosen: ColumnMap,
        elsewhere: Sequence[AnswerColumn],
    ) -> None:
        self._table, self._rows, self._loose = table, rows, loose_reader(chosen.targets.rubric)
        self._targets = chosen.targets
        self._matched = [column for column in columns if column.is_matched]
        answering = (*self._matched, *(column for column in elsewhere if column.is_matched))
        self._headed = {address for column in answering for address in column.target.steps_in(chosen.targets.rubric)}
        self.open_steps = tuple(at for step in self._targets.rubric.marked_steps for at in self._unanswered(step))
        """The steps, or items of steps, that have no column."""
        self._given = [column for column in columns if column.is_given]
        others = [column for column in columns if not column.is_matched and not column.is_given]
        filled = [column for column in others if self._texts(column)]
        self._members = [
            column
            for column in filled
            if mentions(column.heading, "class_tables.members")
            and lists_students(self._texts(column), (table.person(row).id for row in rows))
        ]
        filled = [column for column in filled if column not in self._members]
        self._harmless = [each for each in filled if self._is_clerical(each) or self._is_headed_as_clerical(each)]
        headings = Counter(column.heading for column in columns)
        self._spares = [self._spare(column, headings) for column in filled if column not in self._harmless]
        guessed = {address for spare in self._spares for address in spare.guesses}
        self._unguessed = tuple(address for address in self.open_steps if address not in guessed)
        # These headings are as a rule clerical, but "Grade" may be the steel's and "Trạng thái" the soil's.
        self._clerical = [
            AnswerColumn(index, heading)
            for role in ("ignore", "state", "group")
            for index in table.roles.get(role, ())
            if (heading := table.headings.get(index))
            and not chosen.is_chosen(heading)
            and not HEADINGS.is_quiz_marking(heading)
        ]
        self._remarks = [self._spare(each, headings) for each in self._clerical if is_word_for(each.heading, "remark")]
        self._clerical += self._harmless
        self._clerical = [each for each in self._clerical if self.open_steps and not self._is_clerical(each)]
        self._samples = {column: self._sample(column) for column in (*self._clerical, *self._given)}
        self._not_tries = {
            (spare.name, at)
            for spare in self._spares
            for at in spare.before[:1]
            if self._is_about_something_else(spare, at)
        }

    def members(self, row: Row) -> tuple[str, ...]:
        """The students whom the row lists as having done the work."""
        return tuple(member for column in self._members for member in members_in(column.cell(row).text))

    def _sample(self, column: AnswerColumn) -> str:
        texts = list(dict.fromkeys(self._texts(column)))
        return ", ".join(f"“{tidy(text[:60])}”" for text in texts[:_QUOTED]) + ", …" * (len(texts) > _QUOTED)

    def _is_headed_as_clerical(self, column: AnswerColumn) -> bool:
        return mentions(column.heading, "class_tables.clerical_headings") and not self._named_by(column)

    def _is_about_something_else(self, spare: _SpareColumn, address: str) -> bool:
        """Second tries are few, or else many of them are right or repeat the first."""
        cells = [(row, text) for row in self._rows[:_SAMPLED] if (text := spare.column.cell(row).text)]
        own = next(column for column in self._matched if column.target.address == address)
        unit = self._targets.unit_of(address)
        tries = sum(
            self._is_right(address, text) or self._loose.values.agree(text, own.cell(row).text, unit)
            for row, text in cells
        )
        return len(cells) > max(2, 0.8 * len(self._rows[:_SAMPLED])) and 4 * tries < len(cells)

    def _is_right(self, address: str, text: str) -> bool:
        key, figures = self._key.get(address), self._loose.values.figures(text, self._targets.unit_of(address))
        return isinstance(key, float) and any(abs(each.number - key) <= 0.01 * abs(key) for each in figures)

    def _unanswered(self, step: Step) -> list[str]:
        listed = (cell for column in step.columns if column.address in self._headed for cell in column.cells)
        headed = self._headed.union(listed)
        missing = [item.address for item in step.items if item.marked and item.address not in headed]
        if step.address in headed or step.is_manual:
            return []
        return [step.address] if len(missing) == sum(item.marked for item in step.items) else missing

    def _texts(self, column: AnswerColumn) -> list[str]:
        return [text for row in self._rows if (text := column.cell(row).text)]

    def _is_clerical(self, column: AnswerColumn) -> bool:
        """Whatever its heading, it counts the rows or holds addresses and times."""
        texts = self._texts(column)
        if self._named_by(column):
            return False
        if all(map(_CLERICAL.fullmatch, (text[:200] for text in texts))):
            return True
        leads = column.index < min(self._table.headings)
        counts = all(text.isdecimal() and len(text) < 7 for text in texts) and (leads or len(texts) > 2)
        return counts and (leads or all(int(one) + 1 == int(other) for one, other in pairwise(texts)))

    def _named_by(self, column: AnswerColumn) -> tuple[str, ...]:
        short = len(column.heading.split()) <= _SHORT_HEADING
        return column.target.addresses or (self._loose.steps_named_in(column.heading) if short else ())

    def _spare(self, column: AnswerColumn, headings: Mapping[str, int]) -> _SpareColumn:
        table, heading, named = self._table, column.heading, self._named_by(column)
        headed = self._headed
        before = _run([each for each in reversed(self._matched) if each.index < column.index])
        after = _run([each for each in self._matched if each.index > column.index])
        near = () if named else self._targets.near(heading)
        guesses = [address for address in (*named, *near) if address not in headed] + self._by_values(column)
        signs = set(self._texts(column))
        return _SpareColumn(
            column,
            heading if heading and headings[heading] < 2 else table.sheet.place(table.header.number, column.index),
            tuple(address for address in named if address in headed),
            before,
            after,
            any(each.index == column.index - 1 for each in self._matched),
            tuple(dict.fromkeys(guesses)),
            speaks_of(heading, "sign")
            or "+" in heading
            or (signs <= {"+", *NO_ANSWER} and ("+" in signs or not heading)),
            self._sample(column),
            tuple(signs)[:_SAMPLED],
        )

    def _by_values(self, column: AnswerColumn) -> list[str]:
        """The steps with no column whose answer at least half of the cells hold. It only picks the question to ask."""
        texts, items = self._texts(column)[:_SAMPLED], self._targets.rubric.items
        single = (address for address in self.open_steps if address in items)
        return [
            address for address in single if texts and 2 * sum(self._is_right(address, t) for t in texts) >= len(texts)
        ]

    @cached_property
    def _key(self) -> Mapping[str, object]:
        try:
            return solve(self._targets.rubric).values
        except StepError:
            return {}

    def problems(self) -> Iterator[FileProblem]:
        file = self._table.sheet.file
        return (FileProblem(file, problem, spare.name) for spare in self._spares if (problem := self._problem(spare)))

    def _problem(self, spare: _SpareColumn) -> Message | None:
        table, column = self._table, spare.column
        place = table.sheet.place(table.header.number, column.index)
        if self._holds_units(spare) or all(not split_attachments(text)[0] for text in self._texts(column)):
            return None
        if column.heading and (near := spare.guesses or spare.about or self._targets.near(column.heading)):
            return say("intake.column_near", place=place, heading=column.heading, steps=", ".join(near), step=near[0])
        if column.heading:
            return say("intake.column_unmatched", place=place, heading=column.heading)
        # Past the last heading of a text file, it is a row that has slipped, and is reported as such.
        is_within = column.index < table.header.width or not table.header.width
        return say("intake.column_unheaded", place=place, letter=column_letters(column.index)) if is_within else None

    def notices(self) -> Iterator[Message]:
        file = self._table.sheet.file
        if self._given:
            yield say("intake.columns_given", file=file, headings=", ".join(each.heading for each in self._given))
        if headed := [column.heading for column in self._harmless if column.heading]:
            yield say("leftovers.columns_clerical", file=file, headings=", ".join(headed))

    def _holds_units(self, spare: _SpareColumn) -> bool:
        return speaks_of(spare.column.heading, "unit") and bool(spare.about or spare.before or spare.after)

    def with_units(self, row: Row, responses: Mapping[str, Response]) -> dict[str, Response]:
        """A bare number takes its unit from a column of units, where that can be meant for no other step."""
        completed = dict(responses)
        for spare in filter(self._holds_units, self._spares):
            unit, beside = spare.column.cell(row).text.strip("()[]"), list(spare.about or spare.before)
            if not unit or not beside or beside[0] not in completed or not self._targets.unit(unit):
                continue
            # Beside a single answer, a unit that fits no step at all is this student's mistake.
            is_its_own = bool(spare.about) or (len(beside) == 1 and not self._measured_in(unit))
            if is_its_own or self._loose.fits_unit(unit, beside[0]):
                completed[beside[0]] = in_unit(completed[beside[0]], unit, beside[0], self._targets)
        return completed

    def leftovers(self, row: Row, responses: Mapping[str, Response]) -> Iterator[Leftover]:
        for spare in self._spares:
            if loose := self._loose_text(row, spare.column, spare.name, signs=spare.holds_signs):
                text, files = split_attachments(self._ticked(spare, loose.text))
                loose = replace(loose, sample=spare.sample, exact=loose.exact and text == loose.text)
                yield from (unread_file(name, loose.place, spare.guesses or spare.about) for name in files)
                yield from self._meanings(spare, replace(loose, text=text), responses) if text else ()
        for spare in self._remarks:
            if loose := self._loose_text(row, spare.column):
                yield from own_remark(self._loose, loose, spare.before or spare.after, responses)
        for column in (*self._clerical, *self._given) if self.open_steps else ():
            if loose := self._loose_text(row, column, column.heading):
                is_remark = is_word_for(column.heading, "remark")
                yield from (
                    () if is_remark else [replace(loose, sample=self._samples[column]).as_unlikely(self.open_steps)]
                )

    def _ticked(self, spare: _SpareColumn, text: str) -> str:
        """Under a heading that is a sense or a unit, a tick or a yes says that; and a no, the opposite sense."""
        heading = spare.column.heading.rstrip(" ?")
        is_yes, is_no = is_one_of(text, "class_tables.yes"), is_one_of(text, "class_tables.no")
        # Where K stands for kéo, N is nén, and neither north nor a newton.
        marks = {sense.opposite for other in (*heading.split("/"), *spare.texts) for sense in senses_named(other)}
        paired = [sense for sense in senses_named(text) if sense.name in marks]
        if paired and self._targets.unit(text) and not self._holds_units(spare):
            return sense_word(paired[0].name, self._targets.rubric.language)
        senses = {sense.name: sense for sense in senses_in(heading)}
        if len(heading) == 1 and len(senses) > 1:
            return heading if is_yes else text
        if len(senses) == 1 and (is_yes or is_no):
            (sense,) = senses.values()
            return sense_word(sense.name if is_yes else sense.opposite, self._targets.rubric.language)
        return (
            heading
            if is_yes and not text.isdigit() and self._loose.kind_of(heading) in ("unit", "scale", "sign")
            else text
        )

    def _loose_text(self, row: Row, column: AnswerColumn, name: str = "", *, signs: bool = False) -> LooseText | None:
        cell, place = column.cell(row), self._table.sheet.place(row.number, column.index)
        if speaks_of(column.heading, "exponent") and re.fullmatch(r"[-+]?\d+", cell.text):
            cell = Cell(f"10^{cell.text}")
        response = Response(cell.text) if signs and cell.text in NO_ANSWER else as_written(cell, place)
        return LooseText(response.text, place, name, response.exact, response.doubt) if response else None

    def _meanings(self, spare: _SpareColumn, loose: LooseText, responses: Mapping[str, Response]) -> Iterator[Leftover]:
        """Every way in which a cell may bear on the marks of its row."""
        reader, kind = self._loose, self._loose.kind_of(loose.text)
        yield from reader.labelled(loose, responses)
        if kind not in ("sign", "scale") and not self._holds_units(spare):
            yield loose.as_unlikely()
            if likely := spare.guesses or (() if spare.about else self._unguessed):
                yield loose.as_leftover(likely)
        if kind in QUALIFIERS:
            yield from reader.qualifying(loose, spare.about or self._qualified(spare, loose.text), responses)
        elif kind == "words" and (
            spare.about or self._holds_units(spare) or (spare.adjoins and not spare.column.heading)
        ):
            yield from reader.qualifying(loose, spare.about or spare.before[:1], responses)
        elif len(loose.text.split()) > 2 and not spare.guesses:
            question = column_question("remark", "", spare.name, spare.sample)
            yield from remark_leftovers(reader, list(clauses_in(reader, loose)), responses, question)
        for address in self._corrected(spare, loose.text, responses):
            if kind == "value" or not reader.takes_numbers(address):
                yield loose.in_place_of(address)

    def _qualified(self, spare: _SpareColumn, text: str) -> Sequence[str]:
        """The steps that a unit, a sign or the like may be meant for."""
        reader, kind = self._loose, self._loose.kind_of(text)
        if kind == "sign":
            return spare.before + spare.after[:1]
        # N is a unit as well as a sense.
        measured = self._measured_in(text)
        measured = [address for address in measured if address in spare.before] or measured
        if measured and (kind == "unit" or self._holds_units(spare)):
            return measured
        before = list(spare.before)
        if kind == "sense" and spare.adjoins and spare.after and before:
            # Among the answers, it was put beside the one that it belongs to.
            before = [at for at in before if self._targets.unit_of(at) == self._targets.unit_of(before[0])]
        answers = [address for column in self._matched if (address := column.target.address)]
        beside = reader.reach(text, before) or reader.reach(text, list(spare.after)) or reader.reach(text, answers)
        return list(dict.fromkeys(beside + measured))

    def _measured_in(self, unit: str) -> list[str]:
        """The steps with a column that can be given in this unit."""
        addresses = filter(None, (column.target.address for column in self._matched))
        return [address for address in addresses if self._loose.fits_unit(unit, address)]

    def _corrected(self, spare: _SpareColumn, text: str, responses: Mapping[str, Response]) -> Sequence[str]:
        """The steps whose responses the cell may be meant to replace."""
        if spare.about or spare.guesses:
            return spare.about
        answered = [address for address in spare.before if address in responses]
        alike = [address for address in answered if self._loose.resembles(text, address, responses[address])]
        if speaks_of(spare.column.heading, "correction"):
            return alike or spare.before[:1]
        nearest = spare.before[:1] if spare.adjoins else ()
        if not spare.column.heading:
            return alike[:1] or nearest
        # While a step has no column, a number of the same size is more likely to be its answer.
        repeats = [address for address in answered if self._loose.has_same_digits(text, responses[address])]
        nearest = () if self._unguessed else nearest
        return repeats or [at for at in nearest if at in alike and (spare.name, at) not in self._not_tries]


def _run(columns: Sequence[AnswerColumn]) -> tuple[str, ...]:
    """The steps of the first of these columns, and of those that follow it without a gap."""
    gaps = (at for at, (one, other) in enumerate(pairwise(columns), 1) if abs(one.index - other.index) > 1)
    return tuple(address for column in columns[: next(gaps, None)] if (address := column.target.address))
