"""Reads the text of a field as what that field holds: points, a share, a switch, a quantity, a tolerance."""

import re
import unicodedata
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.errors import GraderError
from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.grammar.parser import parse
from grader.notation.names import Scope, canonical
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.patterns import DIGITS_AND_MARKS, FRACTIONAL_NUMBER, exact_number
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.numbers.tolerance import Tolerance
from grader.notation.printing.as_typed import as_typed
from grader.notation.printing.latex import name_latex, text_latex, to_latex
from grader.notation.printing.plain import dimension_text, name_text, to_text, unit_text
from grader.notation.responses.quantity import Reading, read_quantity
from grader.notation.units.model import NO_UNIT, Unit
from grader.notation.units.spelling import USUAL_UNITS, UnitSystem
from grader.vocabulary.lists import any_of, listed
from grader.wording import say

_EXACT = re.compile(rf"({DIGITS_AND_MARKS})(?:\s*/\s*([1-9]\d{{0,8}}))?")
_FIGURES = re.compile(r"([1-9]|1[0-5])\s*(?:sf|s\.f\.?|sig\.? ?figs?)", re.IGNORECASE)
_SUM = re.compile(r"(?:\\sum|\\Sigma|Σ|∑)\s*(.+)")
_WORDS = re.compile(r"(?!t(?:g|an) )[^\W\d_]{2,}(?: [^\W_]+)+")
_SWITCHES = dict.fromkeys(listed("rubrics.on"), True) | dict.fromkeys(listed("rubrics.off"), False)
_RANGE = re.compile(
    rf"([^;]+?)\s*(?:\s{any_of('rubrics.range_to')}\s|\.\.)\s*([^;]+?)(?:\s+{any_of('rubrics.range_by')}\s+([^;]+))?"
)


def range_texts(text: str) -> list[str]:
    """The two ends of ``300 to 450 by 5 kN``, and its step if it has one. Empty for a text that is no range."""
    found = _RANGE.fullmatch(text.strip())
    return [piece for piece in found.groups() if piece] if found else []


def option_texts(text: str) -> list[str]:
    """The members of ``24; 26; 28 deg``, as they were typed."""
    return [piece.strip() for piece in re.split(r";|,\s", text) if piece.strip()]


def switch(text: str) -> bool:
    """Reads ``true``, ``no``, ``có`` and the like."""
    if text.lower() not in _SWITCHES:
        raise GraderError(say("rubric.not_a_switch", text=text))
    return _SWITCHES[text.lower()]


def whole_number(text: str, lowest: int, highest: int) -> int:
    if not re.fullmatch(r"-?[0-9]{1,9}", text) or not lowest <= int(text) <= highest:
        raise GraderError(say("rubric.not_whole", text=text, lowest=lowest, highest=highest))
    return int(text)


def currency_sign(text: str) -> str:
    """The first sign such as $ or ₫ in a text, or nothing."""
    return next((character for character in text if unicodedata.category(character) == "Sc"), "")


def typeset(symbol: str) -> tuple[str, str]:
    """A symbol as LaTeX and as plain text. No unknown command in it gets through."""
    if name := canonical(symbol):
        return name_latex(name), name_text(name).replace("{", "").replace("}", "")
    if symbol.isalnum():
        return text_latex(symbol), symbol
    if len(several := symbol.split(", ")) > 1:
        pairs = [typeset(each) for each in several]
        return r",\, ".join(latex for latex, _ in pairs), ", ".join(plain for _, plain in pairs)
    if _WORDS.fullmatch(symbol):
        return text_latex(symbol), symbol
    if summed := _SUM.fullmatch(symbol):
        latex, plain = typeset(summed[1])
        return rf"\Sigma {latex}", f"Σ{plain}"
    try:
        if "/" in symbol and "(" not in symbol:
            # Stacked, so that it stays one thing inside a formula.
            tree = parse(symbol, Context(Convention(strict=True), Scope.of_symbols()))
            return to_latex(tree).replace(r" \times ", r" \, "), to_text(tree).replace(" × ", "·").replace(" / ", "/")
        return as_typed(symbol)
    except NotationError:
        return text_latex(symbol), symbol


@dataclass(frozen=True)
class FieldReader:
    """Reads numbers and quantities with a rubric's decimal mark and units. Bad text raises `GraderError`."""

    decimal: DecimalMark
    units: UnitSystem = USUAL_UNITS

    def exact(self, text: str) -> Fraction:
        """``0.25``, ``0,25`` or ``1/6``, with no rounding."""
        if self.decimal == "point" and "," in text and re.fullmatch(FRACTIONAL_NUMBER, text):
            raise GraderError(say("notation.comma_in_number", number=text))
        found = _EXACT.fullmatch(text.strip())
        if not found or (number := exact_number(found[1])) is None:
            raise GraderError(say("rubric.not_points", text=text))
        return number / int(found[2] or 1)

    def share(self, text: str) -> Fraction:
        """``50%``, ``0.5``, ``1/2``, or a switch for all or nothing."""
        if text.lower() in _SWITCHES:
            return Fraction(switch(text))
        try:
            share = self.exact(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        except GraderError:
            share = None
        if share is None or share > 1:
            raise GraderError(say("rubric.not_a_share", text=text))
        return share

    def quantity(self, text: str, expected: Unit | None = None) -> Reading:
        reading = read_quantity(text, self.decimal, self.units, expected)
        if expected is None and reading.unit and re.fullmatch("kg/[cm]m²", unit_text(reading.unit)):
            # A mass on a square centimetre is a pressure in every paper that writes one.
            return read_quantity(text, self.decimal, self.units, USUAL_UNITS.parse("Pa"))
        return reading

    def value_in(self, text: str, unit: Unit) -> float | complex:
        """A value in SI. A bare number is in `unit`, and any other must be convertible to it."""
        reading = self.quantity(text, unit)
        if reading.unit is None:
            return unit.to_si(reading.number)
        if reading.unit.dimension != unit.dimension or {reading.unit.sort, unit.sort} == {"angle", "ratio"}:
            wanted = unit_text(unit) or dimension_text(unit.dimension)
            raise GraderError(say("rubric.other_dimension", text=text, unit=wanted))
        return reading.si

    def real_in(self, text: str, unit: Unit) -> float:
        value = self.value_in(text, unit)
        if isinstance(value, complex):
            raise GraderError(say("notation.undefined"))
        return value

    def bounds(self, texts: list[str], unit: Unit = NO_UNIT) -> tuple[float, float]:
        """A lower and an upper bound, in SI."""
        values = [self.real_in(text, unit) for text in texts]
        if len(values) != 2 or values[0] >= values[1]:
            raise GraderError(say("rubric.two_bounds"))
        return values[0], values[1]

    def tolerance(self, texts: list[str], unit: Unit, *, inherited: bool) -> Tolerance | None:
        """A tolerance from its parts. An `inherited` absolute one holds only for the steps that it can measure."""
        tolerance = Tolerance()
        for text in texts:
            if figures := _FIGURES.fullmatch(text):
                tolerance = replace(tolerance, figures=int(figures[1]))
                continue
            reading = self.quantity(
                "0%" if text in ("exact", "0") else text.removeprefix("±").removeprefix("+/-"), unit
            )
            if isinstance(reading.number, complex) or reading.number < 0:
                raise GraderError(say("rubric.not_a_tolerance", text=text))
            written = reading.unit or unit
            if reading.unit and reading.unit.sort == "ratio":
                tolerance = replace(tolerance, relative=reading.number * written.scale)
            elif written.dimension == unit.dimension and written.sort == unit.sort:
                tolerance = replace(tolerance, absolute=reading.number * written.scale / unit.scale)
            elif not inherited:
                raise GraderError(say("rubric.other_dimension", text=text, unit=unit_text(unit) or "1"))
        return None if tolerance == Tolerance() else tolerance
