"""Weights, maxima and marks as text."""

from fractions import Fraction

from grader.notation.points_text import points_text

_PLACES = 6


def number_text(number: Fraction | None, decimal: str = "point") -> str:
    return "" if number is None else points_text(number, decimal, _PLACES)
