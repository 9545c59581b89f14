"""The columns of a class table that answer no step, and what each seems to be by its heading, place and cells."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

from grader.intake.leftovers.attachments import split_attachments
from grader.intake.leftovers.known_words import mentions
from grader.intake.model import FileProblem
from grader.intake.tables.columns import AnswerColumn, ColumnMap
from grader.intake.tables.group_rows import lists_students
from grader.lms import HEADINGS
from grader.roster import IDENTIFYING, StudentTable
from grader.rubric.model import Step
from grader.rubric.solving import StepError, solve
from grader.spreadsheets.model import column_letters
from grader.vocabulary.folding import tidy
from grader.vocabulary.heading_words import is_word_for, speaks_of
from grader.wording import Message, first_few, say

SpareKind = Literal["unknown", "remarks", "members", "given", "clerical", "bookkeeping"]
"""`bookkeeping` holds row numbers, times or addresses. `clerical` is only headed so, and "Grade" may be the steel's."""

_BOOKKEEPING = re.compile(
    r"[^@\s]+@[^@\s]+\.\w+"  # an email address
    r"|(?=.*\b(?:19|20)\d\d\b)[\w /.,-]{6,40}[ T]\d\d?:\d\d[\w :.+-]{0,20}"  # a date with its time
    r"|(?:\d{1,3}\.){3}\d{1,3}"  # a computer's address
    r"|(?:0|\+\d\d ?)\d{2,3}[ .]?\d{3}[ .]?\d{3,4}"  # a telephone number
)
_SAMPLED = 40
_QUOTED = 3
_SHORT_HEADING = 5
"""In a heading of more words, a step's symbol may be a mere operand of the question."""


@dataclass(frozen=True)
class SpareColumn:
    """A column that answers no step, with the steps that it may bear on."""

    column: AnswerColumn
    kind: SpareKind
    name: str
    """Its heading, or its place where that is missing or repeated."""
    texts: tuple[str, ...]
    """Its cells, without repeats."""
    about: tuple[str, ...]
    """The steps with columns of their own that its heading names."""
    before: tuple[str, ...]
    """The steps of the nearest run of answer columns to its left, the nearest first."""
    after: tuple[str, ...]
    adjoins: bool
    """The column to its left is an answer's."""
    guesses: tuple[str, ...]
    """The steps with no column that its heading or its values point to."""
    may_be_second_try: bool
    """Its cells are few, or else many of them are right for the nearest step, or repeat the answer to it."""

    @cached_property
    def sample(self) -> str:
        """A few of its cells, in quotation marks."""
        return first_few((f"“{tidy(text[:60])}”" for text in self.texts), _QUOTED)

    @property
    def holds_units(self) -> bool:
        return speaks_of(self.column.heading, "unit") and bool(self.about or self.before or self.after)


class SpareColumns:
    """Sorts a table's spare columns. `elsewhere` are the columns of other tables about the same students."""

    def __init__(
        self, table: StudentTable, columns: Sequence[AnswerColumn], chosen: ColumnMap, elsewhere: Sequence[AnswerColumn]
    ) -> None:
        self._table, self._reader, self._targets = table, chosen.reader, chosen.targets
        self.matched = [column for column in columns if column.is_matched]
        answering = (column for column in (*columns, *elsewhere) if column.is_matched)
        self._headed = {address for column in answering for address in column.target.steps_in(chosen.targets.rubric)}
        self.open_steps = tuple(at for step in self._targets.rubric.marked_steps for at in self._unanswered(step))
        """The steps, or items of steps, that have no column."""
        self._headings = Counter(column.heading for column in columns)
        self._others = [column for column in columns if not column.is_matched]
        with_role = (
            AnswerColumn(index, heading)
            for role in ("ignore", "state", "group", "id", "name")
            for index in table.roles.get(role, ())
            if (heading := table.headings.get(index))
            and (role not in IDENTIFYING or mentions(heading, "class_tables.members"))
            and not (chosen.choice(heading) or HEADINGS.is_quiz_marking(heading))
        )
        self.columns = [
            self._spare(column, texts)
            for column in (*self._others, *with_role)
            if (texts := [text for row in table.rows if (text := column.cell(row).text)])
        ]

    def _unanswered(self, step: Step) -> list[str]:
        if step.address in self._headed or step.is_manual:
            return []
        listed = (cell for column in step.columns if column.address in self._headed for cell in column.cells)
        headed = self._headed.union(listed)
        missing = [item.address for item in step.items if item.marked and item.address not in headed]
        return [step.address] if len(missing) == sum(item.marked for item in step.items) else missing

    def _spare(self, column: AnswerColumn, texts: Sequence[str]) -> SpareColumn:
        heading, is_short = column.heading, len(column.heading.split()) <= _SHORT_HEADING
        named = column.target.addresses or (self._reader.steps_named_in(heading) if is_short else ())
        kind = self._kind(column, texts, names_step=bool(named))
        left = [each for each in reversed(self.matched) if each.index < column.index]
        guesses = [address for address in named or self._targets.near(heading) if address not in self._headed]
        is_unknown = kind == "unknown"
        return SpareColumn(
            column,
            kind,
            name=heading if heading and self._headings[heading] < 2 else self._place(column),
            texts=tuple(dict.fromkeys(texts)),
            about=tuple(address for address in named if address in self._headed),
            before=_run(left),
            after=_run([each for each in self.matched if each.index > column.index]),
            adjoins=bool(left) and left[0].index == column.index - 1,
            guesses=tuple(dict.fromkeys(guesses + self._by_values(texts[:_SAMPLED]))) if is_unknown else (),
            may_be_second_try=is_unknown and bool(left) and self._may_be_second_try(column, left[0]),
        )

    def _kind(self, column: AnswerColumn, texts: Sequence[str], *, names_step: bool) -> SpareKind:
        has_role, ids = column not in self._others, (self._table.person(row).id for row in self._table.rows)
        if column.is_given:
            return "given"
        if has_role and is_word_for(column.heading, "remark"):
            return "remarks"
        if mentions(column.heading, "class_tables.members") and lists_students(texts, ids):
            return "members"
        if not names_step and self._is_bookkeeping(column, texts):
            return "bookkeeping"
        is_clerical = has_role or (not names_step and mentions(column.heading, "class_tables.clerical_headings"))
        return "clerical" if is_clerical else "unknown"

    def _is_bookkeeping(self, column: AnswerColumn, texts: Sequence[str]) -> bool:
        if all(_BOOKKEEPING.fullmatch(text[:200]) for text in texts):
            return True
        leads = column.index < min(self._table.headings)
        counts = all(text.isdecimal() and len(text) < 7 for text in texts) and (leads or len(texts) > 2)
        return counts and (leads or all(int(one) + 1 == int(other) for one, other in pairwise(texts)))

    def _may_be_second_try(self, column: AnswerColumn, first: AnswerColumn) -> bool:
        rows, address = self._table.rows[:_SAMPLED], first.target.address
        pairs = [(text, first.cell(row).text) for row in rows if (text := column.cell(row).text)]
        if not address or len(pairs) <= max(2, 0.8 * len(rows)):
            return True
        agree, unit = self._reader.values.agree, self._targets.unit_of(address)
        return 4 * sum(self._is_right(address, text) or agree(text, own, unit) for text, own in pairs) >= len(pairs)

    def _by_values(self, texts: Sequence[str]) -> list[str]:
        """The steps with no column whose answer at least half of the cells hold. It only picks the question to ask."""
        single = (address for address in self.open_steps if address in self._targets.rubric.items)
        return [at for at in single if 2 * sum(self._is_right(at, text) for text in texts) >= len(texts)]

    def _is_right(self, address: str, text: str) -> bool:
        key, figures = self._key.get(address), self._reader.values.figures(text, self._targets.unit_of(address))
        return isinstance(key, float) and any(abs(each.number - key) <= 0.01 * abs(key) for each in figures)

    @cached_property
    def _key(self) -> Mapping[str, object]:
        try:
            return solve(self._targets.rubric).values
        except StepError:
            return {}

    def _place(self, column: AnswerColumn) -> str:
        return self._table.sheet.place(self._table.header.number, column.index)

    def problems(self) -> Iterator[FileProblem]:
        """One for each unknown column that holds more than units or the names of files."""
        for spare in self.columns:
            is_unused = spare.kind == "unknown" and not spare.holds_units
            if is_unused and any(split_attachments(text)[0] for text in spare.texts) and (why := self._problem(spare)):
                yield FileProblem(self._table.sheet.file, why, spare.name)

    def _problem(self, spare: SpareColumn) -> Message | None:
        column, place, width = spare.column, self._place(spare.column), self._table.header.width
        if column.heading and (near := spare.guesses or spare.about or self._targets.near(column.heading)):
            return say("intake.column_near", place=place, heading=column.heading, steps=", ".join(near), step=near[0])
        if column.heading:
            return say("intake.column_unmatched", place=place, heading=column.heading)
        # Past the last heading of a text file, it is a row that has slipped, and is reported as such.
        has_slipped = 0 < width <= column.index
        return None if has_slipped else say("intake.column_unheaded", place=place, letter=column_letters(column.index))

    def notices(self) -> Iterator[Message]:
        """Names the columns that were set aside on the instructor's behalf."""
        file = self._table.sheet.file
        if given := [column.heading for column in self._others if column.is_given]:
            yield say("intake.columns_given", file=file, headings=", ".join(given))
        aside = (spare.column for spare in self.columns if spare.kind in ("clerical", "bookkeeping"))
        if headed := [column.heading for column in aside if column.heading and column in self._others]:
            yield say("leftovers.columns_clerical", file=file, headings=", ".join(headed))


def _run(columns: Sequence[AnswerColumn]) -> tuple[str, ...]:
    """The steps of the first of these columns, and of those that follow it without a gap."""
    gaps = (at for at, (one, other) in enumerate(pairwise(columns), 1) if abs(one.index - other.index) > 1)
    return tuple(address for column in columns[: next(gaps, None)] if (address := column.target.address))
