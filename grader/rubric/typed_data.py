"""A rubric's data as its author typed them: 2.50 g keeps its zero, and 120∠30° V its form."""

import cmath
import re
from functools import lru_cache

from grader.errors import GraderError
from grader.notation.numbers.rounding import ALL_DIGITS, digits_text, format_number, last_place
from grader.notation.responses.quantity import Reading, read_quantity
from grader.notation.tree import Constant, Node, walk
from grader.notation.units.model import Unit
from grader.rubric.fields import currency_sign
from grader.rubric.model import Input, Rubric, Value

_TIMES_TEN = re.compile(r"10\s*\^")
_LONE_J = re.compile(r"(?<![^\W\d])j(?![^\W\d])")


def _reading(rubric: Rubric, text: str, unit: Unit) -> Reading | None:
    try:
        return read_quantity(text, rubric.decimal, rubric.units, unit) if text else None
    except GraderError:
        return None


def typed_digits(rubric: Rubric, given: Input, value: Value) -> str | None:
    """The digits of a real value, in Python's spelling, if the rubric has it as one number in the input's unit.

    A value that the rubric does not spell out, such as one drawn from a range, gets the decimals of the input's own
    value if that ends in a zero.
    """
    if not isinstance(value, float):
        return None
    number = given.unit.from_si(value)
    text = rubric.variants.typed.get((given.address, value), given.typed) if rubric.variants else given.typed
    if not (reading := _reading(rubric, text, given.unit)) or not (digits := reading.digits):
        return None
    if cmath.isclose(reading.number, number, rel_tol=1e-13, abs_tol=1e-12 * bool(given.unit.offset)):
        return digits
    places = last_place(digits) if digits.endswith("0") else 0
    fits = "e" not in digits and abs(number) < 1e15 and float(f"{number:.{places}f}") == ALL_DIGITS.round(number)
    return f"{number:.{places}f}" if fits else None


def typed_form(rubric: Rubric, given: Input, value: Value) -> str:
    """The text of an input's own value, where that says more than a number and its unit: 1/3, 30°15', $5."""
    if value != given.value or not (reading := _reading(rubric, given.typed, given.unit)):
        return ""
    return given.typed if currency_sign(given.typed) or not reading.digits or _TIMES_TEN.search(given.typed) else ""


def typed_complex(rubric: Rubric, given: Input, value: Value) -> Node | None:
    """The tree of an input's own value, if that is complex: ``3 - j4``, ``120∠30°``."""
    reading = _reading(rubric, given.typed, given.unit) if isinstance(value, complex) and value == given.value else None
    return reading.tree if reading and not reading.units_inside else None


def given_text(rubric: Rubric, given: Input, value: Value) -> str:
    """An input's value without its unit, as it stands in a table that has the unit elsewhere."""
    if isinstance(value, str):
        return value
    if form := typed_form(rubric, given, value):
        return form
    if digits := typed_digits(rubric, given, value):
        return digits_text(digits, rubric.decimal)
    return format_number(given.unit.from_si(value), decimal=rubric.decimal).replace("i", imaginary_letter(rubric))


@lru_cache(maxsize=4)
def imaginary_letter(rubric: Rubric) -> str:
    """The letter for the imaginary unit: j where the rubric writes it so, or writes phasors and no i."""
    written = [(item.typed, item.rule.methods[0].written) for item in rubric.items.values() if item.rule.methods]
    for given in rubric.all_inputs.values():
        if isinstance(given.value, complex) and (reading := _reading(rubric, given.typed, given.unit)):
            written.append((given.typed, reading.tree))
    texts = [text for text, tree in written if Constant("i") in walk(tree)]
    if texts:
        return "j" if any(_LONE_J.search(text) for text in texts) else "i"
    return "j" if any("∠" in text for text, _ in written) else "i"
