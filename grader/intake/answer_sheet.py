"""One student's sheet -> a paper: the handout's answer sheet, or any list of labels and values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from grader.intake import limits
from grader.intake.cells import cell_response
from grader.intake.folding import tidy
from grader.intake.grid import Cell, Row, Sheet
from grader.intake.headings import Role, label_role
from grader.intake.merging import merge
from grader.intake.papers import Paper
from grader.intake.people import Person
from grader.intake.sheet_rows import LabelledRow, find_header, is_filler, is_value, split_by_content, split_by_header
from grader.intake.tables import id_text
from grader.intake.targets import Target, Targets
from grader.marking.submission import Leftover, Response
from grader.wording import say

_STATED: dict[Role | None, str] = {"id": "number", "other_id": "number", "name": "name", "variant": "variant"}
_REPORTED = 20


def is_handout(sheet: Sheet) -> bool:
    header = find_header(sheet)
    return header is not None and header.is_handout


def read_answer_sheet(sheets: Sequence[Sheet], targets: Targets) -> Paper | None:
    """None if no row is labelled with a step. Beside a handout's sheet, any other is the student's rough work."""
    handouts = [sheet for sheet in sheets if is_handout(sheet)]
    if sum(len(row.cells) for sheet in handouts or sheets for row in sheet.rows) > limits.ANSWER_SHEET_CELLS:
        return None
    reading = _Reading(targets)
    for sheet in handouts or sheets:
        reading.sheet(sheet)
    if not reading.labelled:
        return None
    file, stated = sheets[0].file, reading.stated
    person = Person(stated.get("number", ""), stated.get("name", ""), variant=stated.get("variant", ""))
    responses = merge(reading.guesses) | merge(reading.found)
    leftovers = tuple(Leftover(say("intake.doubt_unplaced", text=text), place) for place, text in reading.strays[:1])
    is_blank = not responses and not leftovers
    if is_blank and 0 < len(handouts) < len(sheets):
        return Paper(file, stated=person, unread=say("intake.other_sheet", file=file))
    problems = [say("intake.unplaced_value", place=place, text=text) for place, text in reading.strays[:_REPORTED]]
    problems = [say("intake.blank_paper", file=file)] if is_blank else problems
    return Paper(file, responses, person, tuple(problems), leftovers=leftovers)


@dataclass
class _Reading:
    targets: Targets
    found: list[tuple[str, Response]] = field(default_factory=list)
    guesses: list[tuple[str, Response]] = field(default_factory=list)
    """Values that may be a step's answer, if it has no other."""
    strays: list[tuple[str, str]] = field(default_factory=list)
    stated: dict[str, str] = field(default_factory=dict)
    labelled: bool = False
    question: str = ""

    def sheet(self, sheet: Sheet) -> None:
        header = find_header(sheet)
        self.question = "" if sheet.alone else self.targets.find(sheet.title).question
        for row in sheet.rows:
            if (header and row.number == header.number) or self._identity(row):
                continue
            splits = [split_by_header(row, header, self.targets)] if header else split_by_content(row, self.targets)
            for split in splits:
                self._row(sheet, row.number, split)

    def _identity(self, row: Row) -> bool:
        cells = [piece for cell in row.cells.values() for piece in _label_and_value(cell)]
        if not label_role(cells[0].text) or self.targets.is_name(cells[0].text):
            return False
        roles = [label_role(cell.text) for cell in cells]
        if roles[0] == "ignore" and self.targets.find(cells[0].text).address:
            return False
        for role, value, next_role in zip(roles, cells[1:], roles[1:], strict=False):
            if role in _STATED and not next_role and value.kind in ("text", "number") and not is_filler(value.text):
                self.stated.setdefault(_STATED[role], id_text(value))
        return True

    def _row(self, sheet: Sheet, number: int, row: LabelledRow) -> None:
        if not row.labels:
            return
        target = self._target(row)
        self.labelled |= bool(target.addresses) and (bool(row.values) or self.targets.is_address(row.labels[0]))
        if row.values:
            place = sheet.place(number, row.values[0][0])
            if not target.address:
                self._stray(row, target, place)
            elif response := self._response(row, target.address, row.unit or target.unit, place):
                self.found.append((target.address, response))
        elif target.address:
            for column, cell in row.beside:
                if any(map(str.isdigit, cell.text)):
                    response = Response(cell.text, sheet.place(number, column), doubt=say("intake.doubt_beside"))
                    self.guesses.append((target.address, response))

    def _target(self, row: LabelledRow) -> Target:
        """A label such as ``Câu 2`` also says which question the rows under it belong to."""
        for label in reversed(row.labels):
            # A bare number before a label is as likely to count the rows.
            if not label.isdigit() and (question := self.targets.find(label, self.question).question):
                self.question = question
        labels = [label for label in row.labels if not label.isdigit()] or row.labels
        found = (self.targets.find(label, question) for question in (self.question, "") for label in labels)
        named = [target for target in found if target.addresses or target.given]
        # A symbol says more exactly than "1b" does.
        return next((target for target in named if not target.question), named[0] if named else Target())

    def _response(self, row: LabelledRow, address: str, unit: str, place: str) -> Response | None:
        each = (cell_response(cell, place, address, self.targets, unit) for _, cell in row.values)
        parts = [response for response in each if response]
        if len(parts) < 2:
            return parts[0] if parts else None
        rubric = self.targets.rubric
        if address in rubric.columns or (address in rubric.steps and len(rubric.steps[address].items) > 1):
            doubt = next((part.doubt for part in parts if part.doubt), None)
            return Response("; ".join(part.text for part in parts), place, all(part.exact for part in parts), doubt)
        return Response(" | ".join(part.text for part in parts), place, doubt=say("intake.doubt_several_cells"))

    def _stray(self, row: LabelledRow, target: Target, place: str) -> None:
        label, cell = row.labels[0][:60], row.values[0][1]
        if not target.addresses and (target.given or not is_value(cell) or cell.kind == "date"):
            return
        self.strays.append((place, f"{label} = {cell.text[:60]}"))
        meant = target.addresses or (self.targets.near(label) if len(self.strays) <= _REPORTED else ())
        response = Response(cell.text, place, doubt=say("intake.doubt_label", label=label))
        self.guesses += [(address, response) for address in meant]


def _label_and_value(cell: Cell) -> Iterator[Cell]:
    label, colon, value = cell.text.partition(":")
    if colon and value.strip() and label_role(tidy(label)):
        yield from (Cell(label), Cell(value.strip()))
    else:
        yield cell
