"""One student's sheet -> its rows, each split into labels, values and a unit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import get_args

from grader.intake.targets import HeadingTargets
from grader.notation.numbers.patterns import NUMBER_START
from grader.spreadsheets import answer_sheet_layout
from grader.spreadsheets.answer_sheet_layout import Label
from grader.spreadsheets.model import Cell, Row, Sheet
from grader.vocabulary.folding import squashed
from grader.vocabulary.heading_words import is_word_for
from grader.vocabulary.lists import listed
from grader.wording import Language

_HEADED: tuple[Label, ...] = ("address", "symbol", "answer", "unit", "description")
_HEADER_SEARCH = 2000
_STARTS_AS_NUMBER = re.compile(rf"[-+−=≈(\[]*\s*{NUMBER_START}")
_FILLER = re.compile(r"[\s._…=-]*")

PlacedCell = tuple[int, Cell]
"""A cell with its column."""


@dataclass(frozen=True, slots=True)
class Header:
    """The row that heads the columns of one student's sheet."""

    row: Row
    columns: dict[Label, int]

    @property
    def is_handout(self) -> bool:
        """Whether it heads the answer sheet that `grader handout` writes."""
        return self.columns.keys() >= {"address", "symbol", "answer"}


@dataclass(frozen=True, slots=True)
class LabelledRow:
    """A row, or a stretch of one, that gives values to a label."""

    labels: tuple[str, ...]
    """The likeliest to name the step first."""
    values: tuple[PlacedCell, ...] = ()
    unit: str = ""
    beside: tuple[PlacedCell, ...] = ()
    """What stands where no answer should."""


@cache
def _headings() -> dict[str, Label]:
    headings = {squashed(text): what for what in _HEADED for text in listed(f"class_tables.{what}_column")}
    for language in get_args(Language):
        headings |= {squashed(answer_sheet_layout.label(language, what)): what for what in answer_sheet_layout.COLUMNS}
    return headings


def find_header(sheet: Sheet) -> Header | None:
    """Anywhere on the sheet, since sorting may have carried it off."""
    found = []
    for row in sheet.rows[:_HEADER_SEARCH]:
        columns: dict[Label, int] = {}
        for column, cell in row.cells.items():
            if len(cell.text) < 40 and (what := _headings().get(squashed(cell.text.partition("(")[0]))):
                columns.setdefault(what, column)
        if "answer" in columns and len(columns) > 1:
            found.append(Header(row, columns))
    return max(found, key=lambda header: ("address" in header.columns, len(header.columns)), default=None)


def is_filler(text: str) -> bool:
    """Whether it is only the dots or dashes that wait for an answer."""
    return bool(_FILLER.fullmatch(text))


def is_value(cell: Cell) -> bool:
    """Whether it starts as a number, or is stored as anything but text."""
    return cell.kind != "text" or bool(_STARTS_AS_NUMBER.match(cell.text))


def is_footnote(row: Row) -> bool:
    """Whether it is one sentence, perhaps after a label such as ``Note:``, in whatever column."""
    *labels, sentence = row.cells.values()
    is_labelled = all(label.text.endswith(":") or is_word_for(label.text, "remark") for label in labels)
    length = sum(len(cell.text.split()) for cell in row.cells.values())
    return is_labelled and length > 3 and not is_value(sentence) and "=" not in sentence.text


def split_by_header(row: Row, header: Header, targets: HeadingTargets) -> LabelledRow:
    columns = header.columns
    answer, unit = columns["answer"], columns.get("unit", -1)
    named = [columns[what] for what in ("address", "symbol") if what in columns]
    others = [column for column in row.cells if column < answer and column not in (*named, unit)]
    labels = tuple(text for column in (*named, *reversed(others)) if (text := row.text(column)))
    address = row.text(columns.get("address", -1))
    if targets.is_address(address) or (header.is_handout and address in targets.rubric.all_inputs):
        labels = (address,) if targets.is_address(address) else ()
    elif row.number < header.row.number and "address" in columns:
        # Titles and given data.
        labels = ()
    elif header.is_handout and address:
        # The sheet of another exam, whose symbols may be this one's too.
        labels = (address,)
    extra = [(column, cell) for column, cell in row.cells.items() if column > answer and column not in columns.values()]
    if extra and row.width > header.row.width and is_value(row.cell(answer + 1)):
        # An unquoted decimal comma has split the answer in two.
        return LabelledRow(labels, tuple(pair for pair in row.cells.items() if pair[0] >= answer))
    if unit in row.cells and is_value(row.cells[unit]) and not targets.unit(row.text(unit)):
        if answer in row.cells:
            return LabelledRow(labels, ((answer, row.cells[answer]), (unit, row.cells[unit])))
        extra.insert(0, (unit, row.cells[unit]))
    values = () if is_filler(row.text(answer)) else ((answer, row.cells[answer]),)
    return LabelledRow(labels, values, row.text(unit), tuple(extra))


def split_by_content(row: Row, targets: HeadingTargets) -> Iterator[LabelledRow]:
    """Before the label may stand a row number, a question or a description; after the value, a unit or a remark."""
    cells = [(column, cell) for column, cell in row.cells.items() if not is_filler(cell.text)]
    if len(cells) == 1:
        column, cell = cells[0]
        label, _, value = (text.strip() for text in cell.text.partition("="))
        yield LabelledRow((label,), ((column, Cell(value)),) if value else ())
        return
    # Two lists may stand side by side.
    starts = [
        index
        for index in range(2, len(cells) - 1)
        if (targets.is_address(cells[index][1].text) or targets.is_name(cells[index][1].text))
        and is_value(cells[index + 1][1])
        and any(_is_answer(cell, targets) for _, cell in cells[1:index])
    ]
    for start, end in zip([0, *starts], [*starts, len(cells)], strict=True):
        if cells:
            yield _split(cells[start:end], targets)


def _is_answer(cell: Cell, targets: HeadingTargets) -> bool:
    return is_value(cell) and (
        cell.kind != "text" or not re.match(r"\d+\.?[^\W\d]", cell.text) or not _names(cell, targets)
    )


def _names(cell: Cell, targets: HeadingTargets) -> bool:
    target = targets.find(cell.text)
    return bool(target.addresses or target.given or target.question)


def _split(cells: Sequence[PlacedCell], targets: HeadingTargets) -> LabelledRow:
    first = next((index for index in range(1, len(cells)) if _is_answer(cells[index][1], targets)), None)
    if first is None:
        # An answer in words, or none yet.
        first = 1 + max((index for index, (_, cell) in enumerate(cells[:-1]) if _names(cell, targets)), default=0)
        if targets.is_name(cells[-1][1].text) or targets.is_address(cells[-1][1].text):
            first = len(cells)
    before, after, unit = list(cells[:first]), list(cells[first:]), ""
    if len(after) > 1 and _is_unit(after[1][1], targets):
        unit = after.pop(1)[1].text
    elif len(after) > 2 and _is_unit(after[-1][1], targets):
        unit = after.pop()[1].text
    elif len(before) > 1 and _is_unit(before[-1][1], targets) and not _is_label(before, targets):
        unit = before.pop()[1].text
    elif len(after) == 1 and _is_unit(after[0][1], targets) and after[0][0] > before[-1][0] + 1:
        unit = after.pop()[1].text
    values = [pair for pair in after if is_value(pair[1])] or after[:1]
    if len(values) == 1 and after[1:] and after[1][0] == after[0][0] + 1 and not unit and len(after[1][1].text) < 12:
        # Perhaps a unit that is misspelled, which must not be taken for the expected one.
        unit = after[1][1].text if is_value(after[0][1]) else ""
    labels = sorted((cell.text for _, cell in reversed(before)), key=lambda text: not targets.is_address(text))
    return LabelledRow(tuple(labels), tuple(values), unit)


def _is_unit(cell: Cell, targets: HeadingTargets) -> bool:
    return (
        not is_value(cell) and targets.unit(cell.text.strip("()[]") if cell.text[0] in "([" else cell.text) is not None
    )


def _is_label(before: Sequence[PlacedCell], targets: HeadingTargets) -> bool:
    """``N`` and ``m`` are units after a label that names a step, and otherwise symbols."""
    earlier = [targets.find(cell.text) for _, cell in before[:-1]]
    return _names(before[-1][1], targets) and not any(target.addresses and not target.question for target in earlier)
