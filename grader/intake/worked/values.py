"""What a written value is, as far as placing it goes: its form, its unit, and whether two say the same."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.names import LETTER
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import last_place, significant_figures
from grader.notation.responses.prose import hedge_in_working
from grader.notation.responses.quantity import Reading
from grader.notation.responses.remarks import read_remarks
from grader.notation.responses.response import read_response
from grader.notation.responses.sequence import split_list
from grader.notation.tree import Number, walk
from grader.notation.typography.source import clean
from grader.notation.units.model import NO_DIMENSION, Unit
from grader.rubric.model import Input, Rubric

_NUMBER = (
    r"[-+]?\s*\d(?:[\d.,]|\{,\}| (?=\d{3}))*+(?:[eE][-+]?\d+)?"
    r"(?:\s*(?:[*x]\s*10)?\s*(?:\^\s*[{(]?\s*[-+]?\d+\s*[})]?|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?"
)
_LITERAL = re.compile(
    rf"\s*(?:{LETTER}{{2,}}\s+){{0,3}}{_NUMBER}\s*(?![-+*/^:\s])(?:[^\d+_]|(?<=[^\W\d]|[\^{{])\d|(?<=[\^{{]-)\d)*"
)
_NUMBERS_LISTED = re.compile(r"\W*(?:\\begin\s*\{\w+\}\W*)?\d[^_=]*?(?:;|,\s|&|\\\\)\W*\d[^_=]*$")
_COMPARED = re.compile(
    r"([^<>≤≥(]{1,60}?)\s*(?<![-=])(?!<-+\s*$)((?:[<>≤≥]|\\[lg]eq?\b)[^<>≤≥]*|\([^()]*[<>≤≥][^()]*\)\.?)"
)
_PLAIN_NUMBER = re.compile(r"^-?\d+(?:[.,]\d+)?(?= ?[A-DF-Za-df-wyz%]|$)")
_SYMBOLIC = re.compile(rf"{LETTER}")
# A repeat that is rounded further than this is another value: 0,068 and 0,1.
_COARSEST = 0.05


@lru_cache(maxsize=4096)
def cleaned(text: str) -> str:
    try:
        return clean(text).text.strip()
    except NotationError:
        return text


@lru_cache(maxsize=16384)
def is_literal(text: str) -> bool:
    """One number, perhaps with a unit, and no calculation."""
    return len(text) < 200 and _LITERAL.fullmatch(cleaned(text)) is not None


def before_comparison(text: str) -> str:
    """Of ``120 MPa < 250 MPa, OK``, the value that is compared. ``12 < x < 15`` is a range, and stays whole."""
    found = _COMPARED.fullmatch(text)
    return found[1] if found and is_literal(found[1]) and not hedge_in_working(found[2]) else text


@dataclass(frozen=True, slots=True)
class Figure:
    number: complex
    """In SI. A bare number is taken in the expected unit."""
    margin: float
    """Half of its last digit."""
    unit: Unit | None
    written: complex


class ValueReader:
    def __init__(self, rubric: Rubric, convention: Convention) -> None:
        self._rubric, self._convention = rubric, convention
        self._seen: dict[tuple[str, Unit | None], list[Figure]] = {}

    def figures(self, text: str, expected: Unit | None = None) -> list[Figure]:
        """Every way to read a text, likeliest first. None for one that is not a value."""
        if (text, expected) not in self._seen:
            try:
                read = read_response(text, Context(self._convention, units=self._rubric.units, expected=expected))
                readings = [read.likeliest, *read.others()] if read else []
            except NotationError:
                readings = []
            self._seen[text, expected] = [_figure(reading, expected, is_literal(text)) for reading in readings]
        return self._seen[text, expected]

    def senses(self, text: str, expected: Unit | None) -> list[str]:
        """The senses that a value states, as they are written."""
        try:
            read = read_response(text, Context(self._convention, units=self._rubric.units, expected=expected))
        except NotationError:
            return []
        return [sense.written for sense in read_remarks(read.around).senses] if read else []

    def elements(self, text: str, count: int, *, alike: bool) -> list[str]:
        """Of a list of so many values; none if it is anything else. `alike`: one unit at its end serves them all."""
        try:
            found = split_list(text, self._convention, count, share_unit=alike)
        except NotationError:
            return []
        return list(found) if found and len(found) == count else []

    def is_formula(self, text: str) -> bool:
        """It still holds symbols, so it claims no value."""
        if is_literal(text) or self.figures(text) or _NUMBERS_LISTED.match(plain := cleaned(text)):
            return False
        return _SYMBOLIC.search(plain) is not None

    def fits(self, text: str, unit: Unit | None) -> bool | None:
        """Whether its unit has the right dimension. None where it has no unit, or nothing is known."""
        # Only the unit matters, so all values in one unit share a reading.
        figures = self.figures(_PLAIN_NUMBER.sub("1", text) if is_literal(text) else text, unit)
        if not figures or unit is None or figures[0].unit is None:
            return None
        own = figures[0].unit
        if own.dimension == unit.dimension == NO_DIMENSION:
            return (own.sort == "angle") == (unit.sort == "angle")
        return own.dimension == unit.dimension

    def has_unit(self, text: str) -> bool:
        figures = self.figures(text)
        return bool(figures and figures[0].unit)

    def may_fit(self, text: str, unit: Unit | None) -> bool:
        return self.fits(text, unit) is not False

    def bears_out(self, text: str, unit: Unit | None) -> bool:
        """Whether it has the unit's dimension, or needs none."""
        return bool(self.fits(text, unit) or (unit and not unit.factors and self.may_fit(text, unit)))

    def agree(self, one: str, other: str, unit: Unit | None = None) -> bool:
        """Whether they are one value, in whatever unit and however rounded."""
        if one.split() == other.split():
            return True
        first, second = self.figures(one, unit), self.figures(other, unit)
        # 1,500 is not settled by a 1500 elsewhere, so only a dot that may be a product is read both ways.
        return any(_agree(a, b) for a in first[: 1 + ("^" in one)] for b in second[: 1 + ("^" in other)])

    def equals(self, text: str, value: object, unit: Unit) -> bool:
        """Whether it is an input's value, given in SI."""
        if not isinstance(value, float | int) or self.fits(text, unit) is False:
            return False
        return any(abs(figure.number - value) <= 1e-6 * abs(value) for figure in self.figures(text, unit))

    def is_given(self, text: str, inputs: Iterable[Input]) -> bool:
        return any(self.equals(text, given.value, given.unit) for given in inputs)

    def coarseness(self, text: str, unit: Unit | None) -> tuple[float, bool]:
        """The most exact of several repeats sorts first, and of equally exact ones, one with its unit."""
        figures = self.figures(text, unit)
        return (float(f"{figures[0].margin:.3g}"), figures[0].unit is None) if figures else (math.inf, True)


def _figure(reading: Reading, expected: Unit | None, literal: bool) -> Figure:
    unit = reading.unit or expected
    number = unit.to_si(reading.number) if unit else reading.number
    digits = next((node.digits for node in walk(reading.tree) if isinstance(node, Number)), "") if literal else ""
    margin = 0.0
    if digits and float(digits):
        # The zero of 1830 may be mere padding, but 30 is no rounding of 31.
        figures = significant_figures(digits)
        place = last_place(digits) - max(figures[-1] - max(figures[0], 3), 0)
        margin = abs(reading.number) / abs(float(digits)) * 10.0 ** min(-place, 300) / 2 * (unit.scale if unit else 1)
    return Figure(number, margin, reading.unit, reading.number)


def _agree(one: Figure, other: Figure) -> bool:
    if one.unit and other.unit and one.unit.dimension != other.unit.dimension:
        return False
    if (one.unit is None or other.unit is None) and one.written == other.written:
        return True
    ratio = one.unit or other.unit
    if (one.unit is None) != (other.unit is None) and ratio and ratio.sort == "ratio":
        # 0,194 is 19,4%, whichever of the two the step is in.
        bare, other = (one, other) if one.unit is None else (other, one)
        scale = abs(bare.written / bare.number) if bare.number else 1.0
        return _close(bare, other) or _close(Figure(bare.written, bare.margin * scale, None, bare.written), other)
    return _close(one, other)


def _close(one: Figure, other: Figure) -> bool:
    gap, size = abs(one.number - other.number), max(abs(one.number), abs(other.number))
    return gap <= min(max(one.margin, other.margin) * (1 + 1e-9) + size * 1e-12, size * _COARSEST)
