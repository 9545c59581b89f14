"""Rows of data in a rubric, typed between bars, pasted from Excel, or kept in a CSV file beside it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.errors import GraderError
from grader.files.decoding import Decoded, decode_with_guess
from grader.files.delimited import read_rows
from grader.notation.numbers.patterns import NUMBER_START, SIGN, is_plain_number, with_point
from grader.notation.units.model import NO_UNIT, Unit
from grader.rubric.faults import Faults, Where
from grader.rubric.fields import FieldReader
from grader.wording import Message, say

MAX_FILE_BYTES = 2_000_000

_HEADING = re.compile(r"(.+?)\s*(?:\((.*)\)|\[(.*)\])")
_RULE = re.compile(r"[\s|:]*-{3}[-\s|:]*")
_NUMBER = re.compile(f"{SIGN}?{NUMBER_START}")
EMPTY_CELLS = ("", "-", "–", "—")


@dataclass(frozen=True)
class DataRows:
    """A table's texts, which can be read as numbers with each fault noted at its own line."""

    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    lines: tuple[int, ...]
    """Of each row, in the file that holds it."""
    where: Where
    faults: Faults
    fields: FieldReader
    file: str = ""

    def heading(self, text: str) -> tuple[str, Unit]:
        """The name and the unit in a heading such as ``gamma (kN/m^3)``."""
        found = _HEADING.fullmatch(text)
        return (
            (found[1], self.fields.quantity(f"1 {found[2] or found[3] or ''}".removesuffix(" -")).unit or NO_UNIT)
            if found
            else (text, NO_UNIT)
        )

    def fault(self, row: int, message: Message) -> None:
        if self.file:
            self.faults.add(self.where, say("rubric.in_file", file=self.file, line=self.lines[row], message=message))
        else:
            self.faults.add(self.where, message, line=self.lines[row])

    def column(self, index: int, unit: Unit) -> Sequence[float | str | None]:
        """Numbers in SI, or words if the column has no unit and starts no cell with a number."""
        cells = [row[index] for row in self.rows]
        if unit == NO_UNIT and not all(_NUMBER.match(cell) for cell in cells if cell not in EMPTY_CELLS):
            numbers = sum(bool(_NUMBER.match(cell)) for cell in cells)
            if numbers * 2 <= len(cells):
                return cells
        return self.numbers(index, unit)

    def numbers(self, index: int, unit: Unit, *, gaps: bool = False) -> list[float | None]:
        values: list[float | None] = []
        for row, cell in enumerate(cells[index] for cells in self.rows):
            try:
                values.append(None if gaps and cell in EMPTY_CELLS else self.number(cell, unit))
            except GraderError as error:
                self.fault(row, say("rubric.bad_cell", heading=self.headings[index], cause=error.messages[0]))
                values.append(0.0)
        return values

    def digits(self, cells: Iterable[str], unit: Unit) -> dict[float, str]:
        """By their values in SI: the digits of the cells that hold a bare number, in Python's spelling."""
        bare = filter(is_plain_number, map(with_point, cells))
        return {unit.to_si(float(digits)): digits for digits in bare}

    def number(self, cell: str, unit: Unit) -> float:
        """A cell in SI. A bare number is in `unit`."""
        if cell in EMPTY_CELLS:
            raise GraderError(say("rubric.empty_cell"))
        if unit == NO_UNIT and self.fields.quantity(cell).unit is not None and not cell.endswith("%"):
            raise GraderError(say("rubric.unit_in_cell", text=cell))
        return self.fields.real_in(cell, unit)


def read_grid(
    data: str | None, file: str | None, where: Where, data_field: str, fields: FieldReader, faults: Faults
) -> DataRows:
    """The rows typed as `data`, or kept in `file`. `where` leads to the mapping that has those fields."""
    if (data is None) == (file is None):
        raise GraderError(say("rubric.one_of_fields", fields=f"{data_field}, file"))
    where = (*where, data_field if file is None else "file")
    if file is None:
        first = faults.lines.get((*where, "|"), faults.line(where))
        text_lines = (data or "").split("\n")
        rows = [[] if _RULE.fullmatch(line) else _cells(line, "|" in (data or "")) for line in text_lines]
    else:
        text, guess = _read_beside(faults.file, file)
        first, rows = 1, read_rows(text)
        if guess:
            faults.guessed_encodings[file] = guess
    numbered = [(first + index, [cell.strip() for cell in row]) for index, row in enumerate(rows)]
    numbered = [(line, row) for line, row in numbered if any(row) and not row[0].startswith("#")]
    width = max((_width(row) for _, row in numbered), default=0)
    while width > 1 and len(numbered) > 1 and _width(numbered[0][1]) == 1:
        del numbered[0]  # A title above the headings.
    if len(numbered) < 2:
        raise GraderError(say("rubric.no_rows"))
    headings = tuple(numbered[0][1][: _width(numbered[0][1])])
    body = tuple(tuple((row + [""] * len(headings))[: len(headings)]) for _, row in numbered[1:])
    grid = DataRows(headings, body, tuple(line for line, _ in numbered[1:]), where, faults, fields, file or "")
    for index, (_, row) in enumerate(numbered[1:]):
        if _width(row) > len(headings) or len(row) < len(headings):
            grid.fault(index, say("rubric.row_width", cells=_width(row), headings=len(headings)))
    return grid


def _width(row: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def _cells(line: str, barred: bool) -> list[str]:
    return line.strip().removeprefix("|").split("|") if barred else line.split("\t")


def _read_beside(rubric: Path, name: str) -> Decoded:
    path = rubric.parent / name.replace("\\", "/")
    try:
        # A rubric from a colleague must not be able to print any file on the machine into a key.
        if not path.resolve().is_relative_to(rubric.parent.resolve()):
            raise GraderError(say("rubric.file_outside", file=name))
        if not path.is_file() or path.stat().st_size > MAX_FILE_BYTES:
            raise GraderError(say("rubric.no_table_file", file=path, megabytes=MAX_FILE_BYTES // 10**6))
        return decode_with_guess(path.read_bytes())
    except (OSError, ValueError) as error:
        if isinstance(error, GraderError):
            raise
        raise GraderError(say("rubric.unreadable_file", file=path, cause=getattr(error, "strerror", error))) from error
