"""Which step each column of a class table answers: by its heading, or as the instructor mapped it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from grader.errors import GraderError
from grader.intake.folding import tidy, unaccented
from grader.intake.grid import column_letters
from grader.intake.headings import Role, role_of
from grader.intake.tables import Table
from grader.intake.targets import Target, Targets
from grader.wording import Message, say

_ROLE_WORDS: Mapping[str, Role] = {
    "id": "id",
    "name": "name",
    "class": "group",
    "email": "email",
    "variant": "variant",
    "ignore": "ignore",
    "": "ignore",
}
_RESPONSE = re.compile(r"(?:response|câu trả lời|trả lời) (\d+)", re.IGNORECASE)
_QUESTION_TEXT = re.compile(r"(?:question|câu hỏi) (\d+)", re.IGNORECASE)
_CANVAS_QUESTION = re.compile(r"\d{3,}: ")
_CLOZE = re.compile(r"(?:^|; ?)(?:part|phần) (\d+): ?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class AnswerColumn:
    index: int
    heading: str
    target: Target
    blank: int = 0
    """Which blank of a Moodle cloze question, from 1; 0 for the whole cell."""
    assumed: bool = False
    """Matched by its place in the quiz alone."""


def cloze_parts(text: str) -> dict[int, str]:
    """``part 1: 12; part 2: ; part 3: x``"""
    pieces = _CLOZE.split(text)
    return {} if pieces[0] else {int(n): part.strip() for n, part in zip(pieces[1::2], pieces[2::2], strict=True)}


class ColumnMap:
    def __init__(self, targets: Targets, chosen: Mapping[str, str]) -> None:
        """Raises `GraderError` for a choice that names no step."""
        self.targets = targets
        self._unused = dict.fromkeys(chosen)
        self._chosen: dict[str, Role | Target] = {}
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
        return [say("intake.column_not_found", heading=heading) for heading in self._unused]

    def role(self, heading: str) -> Role | None:
        if chosen := self._choice(heading):
            return None if isinstance(chosen, Target) else chosen
        role = role_of(heading)
        if role and role != "other_id" and (self.targets.is_name(heading) or self.targets.is_address(heading)):
            return None
        return "other_id" if role == "id" and "id" in self._chosen.values() else role

    def is_answer(self, heading: str) -> bool:
        if self._choice(heading) or _RESPONSE.fullmatch(heading):
            return True
        target = self.targets.find(heading)
        return bool(target.addresses or target.question)

    def columns(self, table: Table) -> list[AnswerColumn]:
        """Every column that holds something other than who a student is, matched to a step or not."""
        taken = {column for columns in table.roles.values() for column in columns}
        used = {column for row in table.rows for column in row.cells}
        responses = {found[1] for heading in table.headings.values() if (found := _RESPONSE.fullmatch(heading))}
        recased = self._recased([heading for index, heading in table.headings.items() if index not in taken])
        columns = []
        for index in sorted((used | table.headings.keys()) - taken):
            heading = table.headings.get(index, "")
            shown = _QUESTION_TEXT.fullmatch(heading)
            # Canvas follows each answer with the points that it gave, headed by the maximum.
            earned = _CANVAS_QUESTION.match(table.headings.get(index - 1, "")) and re.fullmatch(r"[\d.,]*", heading)
            if not self._choice(heading) and (earned or (shown and shown[1] in responses)):
                continue
            if number := _RESPONSE.fullmatch(heading):
                columns += self._quiz_columns(table, index, int(number[1]), len(responses))
            elif recased and not self._choice(heading) and (addresses := self.targets.in_any_case(heading)):
                columns.append(AnswerColumn(index, heading, Target(addresses)))
            elif heading or self._choice(column_letters(index)):
                heading = heading or column_letters(index)
                columns.append(AnswerColumn(index, heading, self._target(heading, table.above.get(index, ""))))
            elif index > min(table.headings):
                columns.append(AnswerColumn(index, "", Target()))
        return columns

    def _recased(self, headings: Sequence[str]) -> bool:
        """Where every address was put into one letter case, ``1.d`` is the step D rather than part d."""
        addresses = [heading for heading in headings if self.targets.in_any_case(heading)]
        changed = any(not self.targets.is_address(heading) and not self._may_be_part(heading) for heading in addresses)
        return changed and ("".join(addresses).islower() or "".join(addresses).isupper())

    def _may_be_part(self, heading: str) -> bool:
        questions = self.targets.rubric.questions
        return any(heading == f"{question.id}.{part.id}" for question in questions for part in question.parts)

    def _choice(self, heading: str) -> Role | Target | None:
        if not self._chosen:
            return None
        key = heading if heading in self._chosen else self._spellings.get(_loose(heading))
        if key is None:
            return None
        self._unused.pop(key, None)
        return self._chosen[key]

    def _target(self, heading: str, above: str = "") -> Target:
        target = self.targets.find(heading)
        if isinstance(chosen := self._choice(heading), Target):
            bracketed = re.search(r"[(\[]([^()\[\]]*[^\W\d][^()\[\]]*|[%°])[)\]]\W*$", heading)
            with_unit = replace(chosen, unit=chosen.unit or (bracketed[1] if bracketed else ""))
            return with_unit if self.targets.unit(with_unit.unit) and self.targets.fits(with_unit) else chosen
        over = self.targets.find(above) if above else Target()
        if over.question and not self.targets.is_address(heading):
            within = self.targets.find(heading, over.question, over.part)
            return within if within.addresses or within.given else target
        return target

    def _in_order(self, count: int) -> dict[int, Target]:
        """By number, what a quiz asks if it has as many questions as the rubric has questions, steps or parts."""
        rubric = self.targets.rubric
        parts = dict.fromkeys((step.question, step.part) for step in rubric.marked_steps)
        shapes = (
            [self.targets.within("", question.id, "") for question in rubric.questions],
            [Target((step.address,)) for step in rubric.marked_steps],
            [self.targets.within("", question, part) for question, part in parts],
        )
        return next((dict(enumerate(shape, 1)) for shape in shapes if len(shape) == count), {})

    def _quiz_columns(self, table: Table, index: int, number: int, count: int) -> list[AnswerColumn]:
        """Moodle heads its columns by number alone, which names a question only in a quiz shaped like the rubric."""
        heading = table.headings[index]
        blanks = sorted({blank for row in table.rows for blank in cloze_parts(row.text(index))})
        chosen = self._choice(heading)
        whole = chosen if isinstance(chosen, Target) else self._in_order(count).get(number, Target())
        if not blanks:
            return [AnswerColumn(index, heading, whole, assumed=not chosen and whole != Target())]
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
            own = self._choice(name)
            if isinstance(own, Target):
                columns.append(AnswerColumn(index, name, own, blank))
            elif not own:
                target = Target((in_order[blank],)) if in_order else Target()
                columns.append(AnswerColumn(index, name, target, blank, assumed=bool(in_order)))
        return columns


def _loose(heading: str) -> str:
    return unaccented(tidy(heading))
