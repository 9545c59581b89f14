"""One student's sheet -> a paper: the handout's answer sheet, or any list of labels and values."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import get_args

from grader.files import limits
from grader.intake.leftovers.asides import within_limit
from grader.intake.leftovers.loose_text import LooseReader, LooseText
from grader.intake.leftovers.remarks import own_remark
from grader.intake.merging import merge
from grader.intake.papers import Paper
from grader.intake.tables.cells import as_written, cell_response
from grader.intake.tables.sheet_rows import (
    Header,
    LabelledRow,
    find_header,
    is_filler,
    is_value,
    split_by_content,
    split_by_header,
)
from grader.intake.targets import HeadingTarget, HeadingTargets
from grader.lms import HEADINGS
from grader.marking.submission import Leftover, Response
from grader.roster import ColumnRole, Person, id_text
from grader.spreadsheets.model import Cell, Row, Sheet
from grader.vocabulary.folding import tidy
from grader.wording import Language, say, word

_STATED: dict[ColumnRole | None, str] = {"id": "number", "other_id": "number", "name": "name", "variant": "variant"}
_REPORTED = 20
_PART_TITLE = re.compile(r"\w{1,4}\)")


def read_answer_sheet(sheets: Sequence[Sheet], reader: LooseReader) -> Paper | None:
    """None if no row is labelled with a step. Beside a handout's sheet, any other is the student's rough work."""
    headed = [(sheet, find_header(sheet)) for sheet in sheets]
    read = [(sheet, header) for sheet, header in headed if header and header.is_handout] or headed
    if sum(len(row.cells) for sheet, _ in read for row in sheet.rows) > limits.ANSWER_SHEET_CELLS:
        return None
    reading = _SheetReading(reader.targets)
    for sheet, header in read:
        reading.sheet(sheet, header)
    if not reading.labelled:
        return None
    file, stated = sheets[0].file, reading.stated
    person = Person(stated.get("number", ""), stated.get("name", ""), variant=stated.get("variant", ""))
    responses = merge(reading.guesses) | merge(reading.found)
    is_blank = not responses and not reading.unplaced_values
    others = [sheet for sheet, header in headed if (sheet, header) not in read]
    if is_blank and others:
        return Paper(file, stated=person, unread=say("intake.other_sheet", file=file))
    if is_blank and any(sheet.asides for sheet in sheets):
        return Paper(file, stated=person, unread=say("intake.nothing_found", file=file))
    unplaced = [Leftover(say("intake.doubt_unplaced", text=text), place) for place, text in reading.unplaced_values[:1]]
    loose = (each for text, at in reading.loose for each in _cell_leftovers(reader, text, at, responses))
    leftovers = within_limit(chain(unplaced, loose, rough_work(others)))
    problems = [
        say("intake.unplaced_value", place=place, text=text) for place, text in reading.unplaced_values[:_REPORTED]
    ]
    problems = [say("intake.blank_paper", file=file)] if is_blank else problems
    return Paper(file, responses, person, tuple(problems), leftovers=leftovers)


def rough_work(sheets: Sequence[Sheet]) -> Iterator[Leftover]:
    """Every cell of the sheets that stand beside the one with the answers."""
    return (loose.as_unlikely() for sheet in sheets for row in sheet.rows for loose in _loose_cells(sheet, row))


def _loose_cells(sheet: Sheet, row: Row, used: Collection[int] = ()) -> Iterator[LooseText]:
    for column, cell in row.cells.items():
        place = sheet.place(row.number, column)
        if column not in used and not is_filler(cell.text) and (written := as_written(cell, place)):
            yield LooseText(written.text, place, exact=written.exact, doubt=written.doubt)


def _cell_leftovers(
    reader: LooseReader, loose: LooseText, address: str, responses: Mapping[str, Response]
) -> Iterator[Leftover]:
    """`address` is the step of the cell's row, if it has one."""
    if address:
        yield loose.as_leftover((address,))
    yield from own_remark(reader, loose, [address], responses, among_titles=True)


@dataclass
class _SheetReading:
    targets: HeadingTargets
    found: list[tuple[str, Response]] = field(default_factory=list)
    guesses: list[tuple[str, Response]] = field(default_factory=list)
    """Values that may be a step's answer, if it has no other."""
    unplaced_values: list[tuple[str, str]] = field(default_factory=list)
    loose: list[tuple[LooseText, str]] = field(default_factory=list)
    """The cells that were not used, each with the step of its row, if any."""
    stated: dict[str, str] = field(default_factory=dict)
    labelled: bool = False
    question: str = ""

    def sheet(self, sheet: Sheet, header: Header | None) -> None:
        self.question = "" if sheet.alone else self.targets.find(sheet.title).question
        for row in sheet.rows:
            if header and (row.number == header.row.number or _is_printed_line(row, header)):
                continue
            if (naming := self._identity(row)) is not None:
                self._leave(sheet, row, naming)
            elif header:
                self._headed_row(sheet, row, header)
            else:
                self._free_row(sheet, row)

    def _identity(self, row: Row) -> set[int] | None:
        """The columns that say whose paper it is. None if that is not what the row is about."""
        pieces = [(column, piece) for column, cell in row.cells.items() for piece in _label_and_value(cell)]
        first = pieces[0][1].text
        if not HEADINGS.label_role(first) or self.targets.is_name(first):
            return None
        roles = [HEADINGS.label_role(cell.text) for _, cell in pieces]
        if roles[0] == "ignore" and self.targets.find(first).address:
            return None
        used = {column for (column, _), role in zip(pieces, roles, strict=True) if role}
        for role, (column, value), next_role in zip(roles, pieces[1:], roles[1:], strict=False):
            if role and role != "ignore":
                used.add(column)
            if role in _STATED and not next_role and value.kind in ("text", "number") and not is_filler(value.text):
                self.stated.setdefault(_STATED[role], id_text(value))
        return used

    def _headed_row(self, sheet: Sheet, row: Row, header: Header) -> None:
        split, columns = split_by_header(row, header, self.targets), header.columns
        target = self._row(sheet, row.number, split)
        if target.address:
            used = {columns[what] for what in columns if what not in ("answer", "unit")} | self._used(row, split)
            self._leave(sheet, row, used, target.address)
        elif target.given or row.text(columns.get("address", -1)) in self.targets.rubric.all_inputs:
            self._leave(sheet, row, columns.values())
        else:
            self._leave(sheet, row, ())

    def _free_row(self, sheet: Sheet, row: Row) -> None:
        targets = [(split, self._row(sheet, row.number, split)) for split in split_by_content(row, self.targets)]
        used = {at for split, target in targets if target.address or target.given for at in self._used(row, split)}
        self._leave(sheet, row, used, (targets[0][1].address or "") if len(targets) == 1 else "")

    def _used(self, row: Row, split: LabelledRow) -> set[int]:
        """The columns of a row's labels, its values and their unit."""
        unit = split.unit if split.values or self.targets.unit(split.unit) else ""
        start = split.values[0][0] if split.values else max(row.cells) + 1
        labels = (column for column, cell in row.cells.items() if column < start and cell.text in split.labels)
        units = (column for column, cell in row.cells.items() if cell.text == unit)
        return {*labels, *units, *(column for column, _ in split.values)}

    def _leave(self, sheet: Sheet, row: Row, used: Collection[int], address: str = "") -> None:
        self.loose += [(loose, address) for loose in _loose_cells(sheet, row, used)]

    def _row(self, sheet: Sheet, number: int, row: LabelledRow) -> HeadingTarget:
        """Takes the row's answer, and returns what its labels name."""
        if not row.labels:
            return HeadingTarget()
        target = self._target(row)
        self.labelled |= bool(target.addresses) and (bool(row.values) or self.targets.is_address(row.labels[0]))
        if row.values:
            place = sheet.place(number, row.values[0][0])
            if not target.address:
                self._unplaced(row, target, place)
            elif response := self._response(row, target.address, row.unit or target.unit, place):
                self.found.append((target.address, response))
        elif target.address:
            for column, cell in row.beside:
                if any(map(str.isdigit, cell.text)):
                    response = Response(cell.text, sheet.place(number, column), doubt=say("intake.doubt_beside"))
                    self.guesses.append((target.address, response))
        return target

    def _target(self, row: LabelledRow) -> HeadingTarget:
        """A label such as ``Câu 2`` also says which question the rows under it belong to."""
        for label in reversed(row.labels):
            # A bare number before a label is as likely to count the rows.
            if not label.isdigit() and (question := self.targets.find(label, self.question).question):
                self.question = question
        labels = [label for label in row.labels if not label.isdigit()] or row.labels
        found = (self.targets.find(label, question) for question in (self.question, "") for label in labels)
        named = [target for target in found if target.addresses or target.given]
        # A symbol says more exactly than "1b" does.
        return next((target for target in named if not target.question), named[0] if named else HeadingTarget())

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

    def _unplaced(self, row: LabelledRow, target: HeadingTarget, place: str) -> None:
        label, cell = row.labels[0][:60], row.values[0][1]
        if not target.addresses and (target.given or not is_value(cell) or cell.kind == "date"):
            return
        self.unplaced_values.append((place, f"{label} = {cell.text[:60]}"))
        meant = target.addresses or (self.targets.near(label) if len(self.unplaced_values) <= _REPORTED else ())
        response = Response(cell.text, place, doubt=say("intake.doubt_label", label=label))
        self.guesses += [(address, response) for address in meant]


def _is_printed_line(row: Row, header: Header) -> bool:
    """A handout's own title, advice, or text of a question or a part."""
    text = row.text(0)
    if not header.is_handout or len(row.cells) > 1 or not text:
        return False
    starts = (
        word(language, f"handout.{line}", id="", title="")
        for language in get_args(Language)
        for line in ("sheet_title", "sheet_help", "common_data", "question")
    )
    return text.startswith(tuple(starts)) or bool(_PART_TITLE.match(text))


def _label_and_value(cell: Cell) -> Iterator[Cell]:
    label, colon, value = cell.text.partition(":")
    if colon and value.strip() and HEADINGS.label_role(tidy(label)):
        yield from (Cell(label), Cell(value.strip()))
    else:
        yield cell
