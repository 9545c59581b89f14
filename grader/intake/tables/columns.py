"""Which step each column of a class table answers: by its heading, or as the instructor mapped it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.errors import GraderError
from grader.intake.leftovers.loose_text import LooseReader
from grader.intake.tables.quizzes import Quiz
from grader.intake.tables.sheet_rows import is_value
from grader.intake.targets import HeadingTarget
from grader.lms import HEADINGS, answer_number, cloze_parts
from grader.roster import ColumnRole, StudentTable
from grader.spreadsheets.model import Cell, Row, column_letters
from grader.vocabulary.folding import tidy, unaccented
from grader.vocabulary.heading_words import speaks_of
from grader.wording import Message, say

_ROLE_WORDS: Mapping[str, ColumnRole] = {
    "id": "id",
    "name": "name",
    "class": "group",
    "email": "email",
    "variant": "variant",
    "ignore": "ignore",
    "": "ignore",
}


@dataclass(frozen=True, slots=True)
class AnswerColumn:
    """A column of a class table that does not say who the student is. It may be matched to no step."""

    index: int
    heading: str
    target: HeadingTarget = field(default_factory=HeadingTarget)
    blank: int = 0
    """Which blank of a cloze question, from 1; 0 for the whole cell."""
    assumed: bool = False
    """Matched by its place in the quiz alone."""

    @property
    def is_matched(self) -> bool:
        return bool(self.target.address or self.target.question)

    @property
    def is_given(self) -> bool:
        """It names an input, and nothing else."""
        return self.target.given and not self.target.addresses

    def cell(self, row: Row) -> Cell:
        return Cell(cloze_parts(row.text(self.index)).get(self.blank, "")) if self.blank else row.cell(self.index)


class ColumnMap:
    """Gives each heading its step or its role, the instructor's choices first."""

    def __init__(self, reader: LooseReader, chosen: Mapping[str, str]) -> None:
        """Raises `GraderError` for a choice that names no step."""
        self.reader = reader
        self.targets = targets = reader.targets
        self._unused = dict.fromkeys(chosen)
        self._chosen: dict[str, ColumnRole | HeadingTarget] = {}
        errors = []
        for heading, meaning in chosen.items():
            target = targets.find(meaning.strip())
            if meaning.strip().casefold() in _ROLE_WORDS and not (meaning.strip() != "id" and targets.is_name(meaning)):
                self._chosen[heading] = _ROLE_WORDS[meaning.strip().casefold()]
            elif target.address or target.question:
                self._chosen[heading] = target
            else:
                near = (
                    target.addresses or targets.near(meaning) or [step.address for step in targets.rubric.marked_steps]
                )
                errors.append(say("intake.column_no_step", heading=heading, step=meaning, steps=", ".join(near[:8])))
        if errors:
            raise GraderError(*errors)
        self._spellings = {_loose(heading): heading for heading in chosen}

    def unused(self) -> list[Message]:
        """An error for each choice whose heading no table had."""
        return [say("intake.column_not_found", heading=heading) for heading in self._unused]

    def role(self, heading: str) -> ColumnRole | None:
        """None for a heading that is, or may be, an answer's."""
        if chosen := self.choice(heading):
            return None if isinstance(chosen, HeadingTarget) else chosen
        role = HEADINGS.role_of(heading)
        if role and role != "other_id" and (self.targets.is_name(heading) or self.targets.is_address(heading)):
            return None
        return "other_id" if role == "id" and "id" in self._chosen.values() else role

    def is_answer(self, heading: str) -> bool:
        if self.choice(heading) or answer_number(heading) is not None:
            return True
        target = self.targets.find(heading)
        return bool(target.addresses or target.question)

    def columns(self, table: StudentTable) -> list[AnswerColumn]:
        """Every column that holds something other than who a student is, matched to a step or not."""
        taken = {column for columns in table.roles.values() for column in columns}
        used = {column for row in table.rows for column in row.cells}
        quiz = Quiz(table)
        asked = quiz.targets(self.targets)
        recased = self._recased([heading for index, heading in table.headings.items() if index not in taken])
        columns = []
        for index in sorted((used | table.headings.keys()) - taken):
            heading = table.headings.get(index, "")
            if not self.choice(heading) and quiz.is_its_own(index):
                continue
            if index in asked:
                columns += self._quiz_columns(table, index, asked[index])
            elif recased and not self.choice(heading) and (addresses := self.targets.in_any_case(heading)):
                columns.append(AnswerColumn(index, heading, HeadingTarget(addresses)))
            elif heading or self.choice(column_letters(index)):
                heading = heading or column_letters(index)
                columns.append(AnswerColumn(index, heading, self._target(heading, table.above.get(index, ""))))
            else:
                columns.append(AnswerColumn(index, ""))
        return [self._beside_the_others(column, columns, table) for column in columns]

    def _beside_the_others(
        self, column: AnswerColumn, columns: Sequence[AnswerColumn], table: StudentTable
    ) -> AnswerColumn:
        """What a heading leaves open, the table's other headings and the column's values may settle."""
        target = column.target
        if len(target.addresses) != 1 or self.choice(column.heading):
            return column
        others = (other for other in columns if other is not column)
        if any(other.target.addresses == target.addresses for other in others):
            # Beside "p_max", "p_max (unit)" holds only a part of the answer.
            is_part = any(speaks_of(column.heading, topic) for topic in ("unit", "sign", "exponent"))
            is_part = is_part and not any(is_value(cell) for row in table.rows if (cell := column.cell(row)).text[1:])
            return replace(column, target=HeadingTarget()) if is_part else column
        if target.given and not self._may_hold_given_data(column, table):
            return replace(column, target=replace(target, given=False))
        return column

    def _may_hold_given_data(self, column: AnswerColumn, table: StudentTable) -> bool:
        """Asked where one name is both an input's and a step's. A dealt input may have any value."""
        rubric = self.targets.rubric
        values, inputs = self.targets.values, self.targets.inputs_named(column.heading)
        texts = [text for row in table.rows if (text := row.text(column.index))]
        copies = sum(values.is_given(f"{text} {column.target.unit}".strip(), inputs) for text in texts)
        return rubric.variants is not None or 2 * copies >= len(texts) > 0

    def _recased(self, headings: Sequence[str]) -> bool:
        """Where every address was put into one letter case, ``1.d`` is the step D rather than part d."""
        addresses = [heading for heading in headings if self.targets.in_any_case(heading)]
        changed = any(not self.targets.is_address(heading) and not self._may_be_part(heading) for heading in addresses)
        return changed and ("".join(addresses).islower() or "".join(addresses).isupper())

    def _may_be_part(self, heading: str) -> bool:
        questions = self.targets.rubric.questions
        return any(heading == f"{question.id}.{part.id}" for question in questions for part in question.parts)

    def choice(self, heading: str) -> ColumnRole | HeadingTarget | None:
        """What the instructor has said that the column is, if anything."""
        if not self._chosen:
            return None
        key = heading if heading in self._chosen else self._spellings.get(_loose(heading))
        if key is None:
            return None
        self._unused.pop(key, None)
        return self._chosen[key]

    def _target(self, heading: str, above: str) -> HeadingTarget:
        target = self.targets.find(heading)
        if isinstance(chosen := self.choice(heading), HeadingTarget):
            bracketed = re.search(r"[(\[]([^()\[\]]*[^\W\d][^()\[\]]*|[%°])[)\]]\W*$", heading)
            with_unit = replace(chosen, unit=chosen.unit or (bracketed[1] if bracketed else ""))
            return with_unit if self.targets.unit(with_unit.unit) and self.targets.fits(with_unit) else chosen
        over = self.targets.find(above) if above else HeadingTarget()
        if over.question and not self.targets.is_address(heading):
            within = self.targets.find(heading, over.question, over.part)
            return within if within.addresses or within.given else target
        return target

    def _quiz_columns(self, table: StudentTable, index: int, asked: HeadingTarget) -> list[AnswerColumn]:
        """One for each blank of a cloze question. `asked` is what the quiz's shape makes of the whole cell."""
        heading = table.headings[index]
        blanks = sorted({blank for row in table.rows for blank in cloze_parts(row.text(index))})
        chosen = self.choice(heading)
        whole = chosen if isinstance(chosen, HeadingTarget) else asked
        if not blanks:
            return [AnswerColumn(index, heading, whole, assumed=not chosen and whole != HeadingTarget())]
        items = [
            item.address
            for step in self.targets.rubric.marked_steps
            for item in step.items
            if item.marked
            and (step.address == whole.address or (step.question == whole.question and whole.part in ("", step.part)))
        ]
        in_order = dict(zip(blanks, items, strict=True)) if len(items) == len(blanks) else {}
        columns = []
        for blank in blanks:
            name = f"{heading} part {blank}"
            own = self.choice(name)
            if isinstance(own, HeadingTarget):
                columns.append(AnswerColumn(index, name, own, blank))
            elif not own:
                target = HeadingTarget((in_order[blank],)) if in_order else HeadingTarget()
                columns.append(AnswerColumn(index, name, target, blank, assumed=bool(in_order)))
        return columns


def _loose(heading: str) -> str:
    return unaccented(tidy(heading))
