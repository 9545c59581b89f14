"""Reads what an input is drawn from: ``300 to 450 by 5 kN``, or ``24; 26; 28 deg``."""

import re
from fractions import Fraction

from grader.errors import GraderError
from grader.notation.numbers.lookalikes import RANGE_WITH_UNITS
from grader.notation.responses.quantity import Reading
from grader.notation.units.model import Unit
from grader.rubric.fields import FieldReader, option_texts, range_texts
from grader.rubric.model import DrawRange, Input, Options, Value
from grader.wording import say

MAX_OPTIONS = 10**9


def read_options(text: str, given: Input, fields: FieldReader) -> Options:
    """The values that `given` may be drawn from."""
    if not (pieces := option_texts(text)):
        raise GraderError(say("variants.not_options", text=text))
    if isinstance(given.value, str):
        return tuple(pieces)
    if ends := range_texts(text):
        return _range(ends, given, fields)
    _refuse_dash(pieces[-1], given)
    unit = unit_of(pieces[-1], given, fields) or given.unit
    return tuple(read_value(piece, unit, given, fields) for piece in pieces)


def read_value(text: str, unit: Unit, given: Input, fields: FieldReader) -> Value:
    """One value for `given`, in SI. A bare number is in `unit`."""
    if isinstance(given.value, str):
        return text
    _refuse_dash(text, given)
    unit_of(text, given, fields)
    value = fields.value_in(text, unit)
    if isinstance(given.value, complex):
        return complex(value)
    if isinstance(value, complex):
        raise GraderError(say("variants.not_a_number", text=text))
    return value


def unit_of(text: str, given: Input, fields: FieldReader) -> Unit | None:
    """The unit in which a value is written, if any. It must suit the input."""
    if not any(map(str.isdigit, text)) and not re.search("pi|π", text):
        raise GraderError(say("variants.not_a_number", text=text))
    fields.value_in(text, given.unit)
    unit = fields.quantity(text, given.unit).unit
    if unit and unit.sort == "angle" and given.unit.sort != "angle":
        raise GraderError(say("rubric.input_without_degrees", name=given.address))
    return unit


def _refuse_dash(text: str, given: Input) -> None:
    """``300-450`` would be computed, and deal everyone -150."""
    if not isinstance(given.value, complex) and RANGE_WITH_UNITS.match(text.lstrip("-+− ")):
        raise GraderError(say("variants.not_options", text=text))


def _range(pieces: list[str], given: Input, fields: FieldReader) -> DrawRange:
    units = [unit_of(piece, given, fields) for piece in pieces]
    unit = units[1] or units[0] or units[-1] or given.unit
    numbers = [_exact(fields.quantity(piece, given.unit), piece, unit) for piece in pieces]
    low, high = numbers[:2]
    if len(numbers) == 2 and (low.denominator > 1 or high.denominator > 1):
        raise GraderError(say("variants.needs_step"))
    step = numbers[2] if len(numbers) == 3 else Fraction(1)
    if not 0 < step <= high - low or any(each and each.offset != unit.offset for each in units[:2]):
        raise GraderError(say("variants.bad_range"))
    if (count := (high - low) // step + 1) > MAX_OPTIONS:
        raise GraderError(say("variants.too_many_options", limit=MAX_OPTIONS))
    return DrawRange(low, step, count, unit)


def _exact(reading: Reading, text: str, unit: Unit) -> Fraction:
    if reading.digits is None or not (reading.number == 0 or 1e-300 < abs(reading.number) < 1e300):
        raise GraderError(say("variants.not_a_number", text=text))
    number = Fraction(f"{reading.number:.15g}")
    return number * Fraction(f"{(reading.unit or unit).scale / unit.scale:.12g}")
