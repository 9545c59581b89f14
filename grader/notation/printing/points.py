"""Points, as they are written inside a sentence."""

import math
from fractions import Fraction


def points_text(points: Fraction | float, decimal: str, places: int = 3) -> str:
    """At most `places` decimals, halves rounded up, with no trailing zeros."""
    whole, part = divmod(math.floor(abs(Fraction(points)) * 10**places + Fraction(1, 2)), 10**places)
    digits = f"{part:0{places}}".rstrip("0")
    sign = "-" if points < 0 and (whole or part) else ""
    return f"{sign}{whole}{(',' if decimal == 'comma' else '.') + digits if digits else ''}"
