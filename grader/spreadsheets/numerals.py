"""Weights, maxima and marks as text."""

import re
from fractions import Fraction

from grader.notation.points_text import points_text

_NUMBER = re.compile(r"[0-9]{1,9}(?:[.,][0-9]{1,20})?|[.,][0-9]{1,20}")
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_PLACES = 6

MAXIMUM = r"\d+(?:[.,'’]\d+|\s\d{3}(?!\d))*"
"""A pattern for what `read_maximum` takes."""


def read_number(text: str) -> Fraction | None:
    """With either decimal mark. None for anything else."""
    text = text.strip()
    return Fraction(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def read_maximum(text: str) -> Fraction | None:
    """As `read_number`, but thousands may be grouped: ``1,000``, ``1.000``, ``1 000,5``."""
    grouped = _GROUPED.fullmatch(text.strip())
    # 2.125 and 10.000 are likelier to have decimals than to be thousands of points.
    if not grouped or re.fullmatch(r"\d\.\d\d[1-9]|\d{2,3}\.\d{3}", grouped[0]):
        return read_number(text)
    return read_number(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")


def number_text(number: Fraction | None, decimal: str = "point") -> str:
    return "" if number is None else points_text(number, decimal, _PLACES)
