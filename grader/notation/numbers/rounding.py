"""Rounding and printing numbers as people do: on decimal digits, with halves away from zero."""

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any, Literal

DecimalMark = Literal["comma", "point"]

NOISE = 1e-12
"""The relative error that float arithmetic may leave behind, and that no verdict may depend on."""

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
TO_SUPERSCRIPT = str.maketrans("0123456789-+", SUPERSCRIPTS)
FROM_SUPERSCRIPT = str.maketrans(SUPERSCRIPTS, "0123456789-+")

_WIDE = Context(prec=800, rounding=ROUND_HALF_UP)


def _decimal(value: float) -> Decimal:
    # 2.675 is stored as 2.67499…; fourteen digits give back the number that was meant.
    return Decimal(f"{value:.14g}")


def round_half_away(value: float, decimals: int) -> float:
    if not math.isfinite(value):
        return value
    if 0 <= decimals < 15 and abs(scaled := value * 10**decimals) < 1e9 and abs(scaled % 1 - 0.5) > 1e-4:
        # Away from a half, floats round as decimals do.
        return float(round(scaled) / 10**decimals)
    return float(_decimal(value).quantize(Decimal(1).scaleb(-decimals), context=_WIDE))


def magnitude(value: float) -> int:
    """The power of ten of the first digit."""
    return int(f"{value:.13e}".partition("e")[2]) if value and math.isfinite(value) else 0


@dataclass(frozen=True, slots=True)
class Digits:
    """How far a number is printed: to so many decimals, or else to so many significant figures."""

    decimals: int | None = None
    figures: int = 4
    padded: bool = False
    """Significant figures are printed even where they are zeros at the end: 2.50, not 2.5."""

    def places(self, value: float) -> int:
        """The decimal places to which this value is printed. Negative where it is rounded to tens or more."""
        return self.figures - 1 - magnitude(value) if self.decimals is None else self.decimals

    def round(self, value: float, finer: int = 0) -> float:
        """The value as it is printed, or with `finer` more digits."""
        return round_half_away(value, self.places(value) + finer)


ALL_DIGITS = Digits(figures=12)


def rounded(number: Any, digits: Digits) -> Any:
    """A real number, or each part of a complex one."""
    if isinstance(number, complex):
        return complex(digits.round(number.real), digits.round(number.imag))
    return digits.round(number)


def split_number(value: float, digits: Digits) -> tuple[str, int]:
    """The digits to print, with a point, and the power of ten that follows them (0 for none)."""
    if not math.isfinite(value):
        return ("-∞" if value < 0 else "∞"), 0
    if digits.padded and value:
        return _padded(digits.round(value), digits.figures)
    if digits.decimals is None and digits.figures <= 8 and 1e-4 <= abs(value) < 10 ** min(digits.figures - 1, 6):
        # The common case, without `Decimal`. The nudge takes a half away from zero.
        return f"{value * (1 + 4e-15):.{digits.figures}g}", 0
    rounded = digits.round(value) or 0.0
    power = magnitude(rounded)
    if digits.decimals is not None and power < 15:
        return f"{rounded:.{max(digits.decimals, 0)}f}", 0
    exact = _decimal(rounded).normalize()
    if -5 < power < 7 or (7 <= power < 12 and len(exact.as_tuple().digits) > 4):
        return f"{exact:f}", 0
    return f"{exact.scaleb(-power):f}", power


def _padded(value: float, figures: int) -> tuple[str, int]:
    """With a power of ten wherever zeros before the point would pass for figures."""
    power = magnitude(value)
    if -5 < power < figures:
        return f"{value:.{figures - 1 - power}f}", 0
    return f"{_decimal(value).scaleb(-power):.{figures - 1}f}", power


def with_mark(digits: str, decimal: DecimalMark) -> str:
    """Digits that have a decimal point, with this mark in its place."""
    return digits.replace(".", ",") if decimal == "comma" else digits


def format_number(value: float | complex, digits: Digits = ALL_DIGITS, decimal: DecimalMark = "point") -> str:
    """Plain text with no digit grouping: ``1834,8``, ``1,5×10⁻⁹``, ``3 + 4i``."""
    if isinstance(value, complex):
        real, imaginary = (format_number(part, digits, decimal) for part in (value.real, abs(value.imag)))
        return f"{real} {'-' if value.imag < 0 else '+'} {imaginary}i"
    mantissa, power = split_number(value, digits)
    return digits_text(f"{mantissa}e{power}" if power else mantissa, decimal)


def digits_text(digits: str, decimal: DecimalMark) -> str:
    """Digits in Python's spelling, as people write them."""
    mantissa, _, power = digits.partition("e")
    return with_mark(mantissa, decimal) + (f"×10{str(int(power)).translate(TO_SUPERSCRIPT)}" if power else "")


def last_place(digits: str) -> int:
    """The decimal place of the last digit written: 2 for ``1.50``, -2 for ``1.5e3``."""
    mantissa, _, power = digits.lower().partition("e")
    return len(mantissa.partition(".")[2]) - int(power or 0)


def significant_figures(digits: str) -> range:
    """How many figures a literal may be claiming: ``1500`` has two, three or four."""
    mantissa = digits.lower().partition("e")[0]
    shown = mantissa.replace(".", "").lstrip("-0") or "0"
    fewest = len(shown) if "." in mantissa else max(len(shown.rstrip("0")), 1)
    return range(fewest, len(shown) + 1)
