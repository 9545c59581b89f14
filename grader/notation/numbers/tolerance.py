"""How near is near enough."""

import cmath
from dataclasses import dataclass

from grader.notation.numbers.rounding import NOISE, Digits

_WHOLE_NOISE = 1e-15


@dataclass(frozen=True, slots=True)
class Tolerance:
    """Any one of the bounds suffices, and each is inclusive."""

    relative: float | None = None
    absolute: float | None = None
    """In the unit of the numbers that are compared."""
    figures: int | None = None

    def accepts(self, value: float | complex, reference: float | complex) -> bool:
        if value == reference:
            return True
        if not (cmath.isfinite(value) and cmath.isfinite(reference)):
            return False
        size = abs(reference)
        # Floats hold whole numbers exactly, so a count of 10¹² + 1 is not 10¹² with noise.
        noise = _WHOLE_NOISE if size > 1e11 and value.real % 1 == 0 == reference.real % 1 and size < 1e15 else NOISE
        if abs(value - reference) <= max((self.relative or 0) * size, self.absolute or 0) * (1 + NOISE) + noise * size:
            return True
        if self.figures is None:
            return False
        rounded = Digits(figures=self.figures).round
        return rounded(value.real) == rounded(reference.real) and rounded(value.imag) == rounded(reference.imag)

    def reach(self, reference: float) -> float:
        """No accepted value is further from the reference than this."""
        by_figures = 10.0 ** (1 - self.figures) if self.figures else 0
        return max(abs(reference) * max(self.relative or 0, by_figures, NOISE), self.absolute or 0)


ONE_PERCENT = Tolerance(relative=0.01)
EXACT = Tolerance(relative=0)
