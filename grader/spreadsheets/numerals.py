"""Marks and maxima as the text of a cell."""

from fractions import Fraction

from grader.notation.printing.points import points_text

_PLACES = 6


def number_text(number: Fraction | None, decimal: str = "point") -> str:
    """A mark as it goes into a file: to six decimals at most, and empty for none."""
    return "" if number is None else points_text(number, decimal, _PLACES)
