"""What a number looks like, for callers that meet one outside a response: in a cell, a heading or a sentence.

The named patterns are pieces to build regular expressions from, and hold no groups. Either decimal mark is allowed.
"""

import re
from fractions import Fraction

from grader.notation.numbers.rounding import DecimalMark, with_mark

SIGN = "[-+−]"
PLAIN_NUMBER = r"\d+(?:[.,]\d+)?"
"""``12`` or ``12,5``."""
FRACTIONAL_NUMBER = r"\d+[.,]\d+"
"""``12,5``, but not ``12``."""
DIGIT_RUN = r"\d[\d.,]*"
"""Digits with any points and commas among or after them, whatever those mean: ``1.834,8``."""
DIGITS_AND_MARKS = r"[\d.,]+"
"""As `DIGIT_RUN`, but it may start with a mark: ``.5``."""
GROUPED_NUMBER = r"\d+(?:[.,'’]\d+|\s\d{3}(?!\d))*"
"""What `exact_grouped_number` takes: ``1 000,5``."""
TYPED_POINTS = r"(?:[0-9]{1,9}(?:[.,][0-9]{0,20})?|[.,][0-9]{1,20})"
"""``2``, ``0,25``, ``.5`` or ``2.``, short enough to be made a `Fraction`."""
STORED_NUMBER = r"-?\d{1,15}(?:\.\d{1,15})?"
"""As a spreadsheet hands a number over: with a point, and within the digits of a float."""
PROGRAM_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
"""As a program prints a float: ``-1.5e-07``."""
NUMBER_START = r"[.,]?\d"
POWER_OF_TEN = (
    r"[x×*·]?\s*10\s*(?:(?:\^|\*\*)\s*[({]?[-+−]?\d+[)}]?|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)|[x×*]\s*1(?:[ ,.]?0)+\b|e[-+−]?\d{1,2}$"
)
"""A factor that scales the number before it: ``×10^3``, ``x 1000``, ``e-3``."""
LATEX_COMMA = r"(?<=\d)\{,\}(?=\d)"
"""The decimal mark of ``1{,}5``."""
ZERO_DECIMALS = r"(?<=\d)[.,]0+"
"""The ``.0`` that a spreadsheet puts after a whole number."""

_SIGNED = re.compile(rf"-?{PLAIN_NUMBER}")
_SHORT_DECIMAL = re.compile(r"\d{1,3}([.,])\d{1,2}")
_EXACT = re.compile(r"\d{1,9}(?:[.,]\d{1,20})?|[.,]\d{1,20}")
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
# 2.125 and 10.000 are likelier to have decimals than to be thousands of points.
_LIKELIER_DECIMAL = re.compile(r"\d\.\d\d[1-9]|\d{2,3}\.\d{3}")
_POINT = re.compile(r"(?<=\d)\.(?=\d)")
_BARE_END = re.compile(r"(?:^|[=≈;\s])[-+−(]?[\d.,]*\d(?:[eE][-+]?\d+|[\d.,+\-*/^×·x(){} ]*[\d)}])?$")
_ONE_NUMBER = re.compile(r"([-+−]?\d+)([.,])(\d+)(\s*(?:[^\W\d_]|[%°])[^;,]*)?")
_STARTS = re.compile(rf"[-+−(]?{NUMBER_START}")


def is_plain_number(text: str) -> bool:
    """Whether the whole text is a number such as ``-12`` or ``12,5``, with no unit, exponent or grouping."""
    return _SIGNED.fullmatch(text) is not None


def is_fractional_number(text: str) -> bool:
    """Whether the whole text is a plain number with a decimal mark."""
    return is_plain_number(text) and not text.lstrip("-").isdecimal()


def starts_as_number(text: str) -> bool:
    """True of ``-,5 kN`` and of an accountant's ``(12)``."""
    return _STARTS.match(text) is not None


def ends_in_bare_number(text: str) -> bool:
    """Whether the text plainly ends in a number or a calculation, with no unit after it."""
    return _BARE_END.search(text[-60:]) is not None


def sure_decimal_mark(text: str) -> DecimalMark | None:
    """The mark of a number as short as ``7,25``, where it cannot be grouping thousands."""
    if found := _SHORT_DECIMAL.fullmatch(text):
        return "comma" if found[1] == "," else "point"
    return None


def stored_spelling(text: str, decimal: DecimalMark) -> str | None:
    """One number and perhaps a unit, with a decimal point. None unless its mark is `decimal` or cannot group digits."""
    found = _ONE_NUMBER.fullmatch(text)
    if not found or _POINT.search(found[4] or ""):
        return None
    whole, mark, decimals, unit = found.groups("")
    is_decimal = mark == with_mark(".", decimal) or len(decimals) != 3 or whole.lstrip("-+−") == "0"
    return f"{whole}.{decimals}{unit}" if is_decimal else None


def with_point(number: str) -> str:
    """A plain number in Python's spelling: ``−1,5`` is ``-1.5``."""
    return number.replace(",", ".").replace("−", "-")


def with_commas(text: str, comma: str = ",") -> str:
    """The text with `comma` for each decimal point in it."""
    return _POINT.sub(comma, text)


def exact_number(text: str) -> Fraction | None:
    """The unrounded value of points, a weight or the like, which have no sign. None for any other text."""
    text = text.strip()
    return Fraction(with_point(text)) if _EXACT.fullmatch(text) else None


def exact_grouped_number(text: str) -> Fraction | None:
    """As `exact_number`, but thousands may be grouped: ``1,000``, ``1.000``, ``1 000,5``."""
    grouped = _GROUPED.fullmatch(text.strip())
    if not grouped or _LIKELIER_DECIMAL.fullmatch(grouped[0]):
        return exact_number(text)
    return exact_number(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
