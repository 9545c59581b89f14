"""Weights, maxima and marks as text."""

import re
from fractions import Fraction

from grader.reports.points_text import points_text

_NUMBER = re.compile(r"[0-9]{1,9}(?:[.,][0-9]{1,20})?|[.,][0-9]{1,20}")
_PLACES = 6


def read_number(text: str) -> Fraction | None:
    """With either decimal mark. None for anything else."""
    text = text.strip()
    return Fraction(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def number_text(number: Fraction | None, decimal: str = "point") -> str:
    return "" if number is None else points_text(number, decimal, _PLACES)
