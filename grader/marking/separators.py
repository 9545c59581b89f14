"""Numbers that a spreadsheet set to the other decimal mark may have misread: ``0,068`` as 68, or ``1.500`` as 1.5.

The other reading is only ever offered, as a leftover with a question. The key says when it is worth offering.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from grader.marking.questions import ClassQuestion
from grader.marking.submission import Leftover, Response, SheetCell
from grader.notation.errors import NotationError
from grader.notation.numbers.patterns import STORED_NUMBER, is_fractional_number
from grader.notation.numbers.rounding import DecimalMark, with_mark
from grader.notation.units.model import Unit
from grader.rubric.solving import Solution
from grader.wording import say

_NUMBER = re.compile(rf"({STORED_NUMBER})( \S+)?")
_DROPPED_PLACES = range(3, 9)
"""A spreadsheet takes a mark for a separator of thousands when three digits or more follow it."""
_NEAR, _VERY_NEAR = math.log10(1.25), math.log10(1.02)


@dataclass(frozen=True, slots=True)
class _StoredNumber:
    address: str
    response: Response
    cell: SheetCell
    value: Decimal
    unit_text: str
    unit: Unit
    sizes: tuple[float, ...]
    """What the key's answer could be written as, without its sign."""

    def distance(self, shift: int) -> float:
        """From the key, in powers of ten, once the decimal mark is moved that many places to the right."""
        return min(abs(math.log10(float(abs(self.value))) + shift - math.log10(size)) for size in self.sizes)

    @property
    def is_whole(self) -> bool:
        return self.value == self.value.to_integral_value()

    @property
    def best_shift(self) -> int:
        """Of the ways in which it can have been typed, the one nearest to the key. 0 is as it stands."""
        shifts = [0, *(-places for places in _DROPPED_PLACES if self.is_whole)]
        if self.response.exact and 1 <= abs(self.value) < 1000 and self.value == round(self.value, 3):
            shifts.append(3)
        return min(shifts, key=self.distance)

    @property
    def looks_misread(self) -> bool:
        shift = self.best_shift
        return shift != 0 and self.distance(shift) <= (_NEAR if abs(shift) == 3 else _VERY_NEAR)


def misread_numbers(solution: Solution, responses: Mapping[str, Response]) -> Iterator[Leftover]:
    """The other reading of each number cell that shows signs of having been misread."""
    numbers = [number for address in responses if (number := _number(solution, address, responses[address]))]
    for file in dict.fromkeys(number.cell.file for number in numbers):
        beside = (response for response in responses.values() if response.cell and response.cell.file == file)
        stayed_text = any(not response.exact and is_fractional_number(response.text) for response in beside)
        own = [number for number in numbers if number.cell.file == file]
        yield from _in_one_file(own, stayed_text, solution.rubric.decimal)


def _in_one_file(numbers: Sequence[_StoredNumber], stayed_text: bool, decimal: DecimalMark) -> Iterator[Leftover]:
    signs = [number for number in numbers if number.looks_misread]
    # A text file may never have met a spreadsheet, and there one slip of a thousand is a slip of units.
    if not any(number.response.exact for number in signs) and len({number.unit for number in signs}) < 2:
        signs = []
    directions = {number.best_shift < 0 for number in signs}
    for number in numbers:
        shift, cell = number.best_shift, number.cell
        traced = number.response.exact and (stayed_text or cell.beside_text)
        if shift and ((shift < 0) in directions or (shift < 0 and traced and cell.grouped)):
            kind = "dropped" if shift < 0 else "added"
            question = ClassQuestion(f"decimal mark {kind} {cell.file}", say(f"leftovers.ask_{kind}", file=cell.file))
            yield _other_reading(number, shift, question, decimal)
        elif not shift and number.is_whole and _may_be_right_by_mishap(number, traced, dropped=True in directions):
            shown = with_mark(f"{number.value.scaleb(-3):f}", decimal)
            text = say("leftovers.ask_typed", file=cell.file, step=number.address, stored=number.value, typed=shown)
            question = ClassQuestion(f"decimal mark {number.address} {number.value} {cell.file}", text, number.address)
            yield _other_reading(number, -3, question, decimal)


def _may_be_right_by_mishap(number: _StoredNumber, traced: bool, *, dropped: bool) -> bool:
    """1500 is near the key, but in a sheet that drops decimal marks it may have been typed as one and a half."""
    thousands = 1000 <= abs(number.value) < 1_000_000
    return (number.cell.grouped and (traced or dropped)) or (thousands and dropped)


def _other_reading(number: _StoredNumber, shift: int, question: ClassQuestion, decimal: DecimalMark) -> Leftover:
    typed = f"{number.value.scaleb(shift):f}"
    why = say("leftovers.misread", stored=with_mark(f"{number.value:f}", decimal), typed=with_mark(typed, decimal))
    text = typed + number.unit_text
    return Leftover(why, number.response.place, text, exact=True, steps=(number.address,), question=question)


def _number(solution: Solution, address: str, response: Response) -> _StoredNumber | None:
    """None unless the response is a cell's plain number, to a step whose key is a number too. Neither is 0."""
    key, found = solution.values.get(address), response.cell and _NUMBER.fullmatch(response.text)
    if not response.cell or not found or response.doubt or not isinstance(key, float) or not key:
        return None
    unit = expected = solution.rubric.items[address].unit
    if found[2]:
        try:
            unit = solution.rubric.units.parse(found[2].strip(), expected.dimension)
        except NotationError:
            return None
    # A bare ratio may be written as a percentage or as a fraction.
    written = (unit.from_si(key), *([key] if unit.sort == "ratio" and not found[2] else []))
    value, sizes = Decimal(found[1]), tuple(abs(size) for size in written if size and math.isfinite(size))
    value = value.to_integral_value() if value == value.to_integral_value() else value
    return (
        _StoredNumber(address, response, response.cell, value, found[2] or "", unit, sizes) if value and sizes else None
    )
