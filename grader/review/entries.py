"""What the instructor typed -> points, a response, an answer or a choice."""

import re
from collections.abc import Iterable
from fractions import Fraction

from grader.marking.submission import Response
from grader.notation.numbers.patterns import TYPED_POINTS, stored_spelling, with_point
from grader.notation.numbers.rounding import DecimalMark
from grader.vocabulary.folding import squashed
from grader.wording import Language, catalogue

_POINTS = re.compile(rf"([-+]?{TYPED_POINTS})(?:(%)|/({TYPED_POINTS}))?")
_LANGUAGES: tuple[Language, ...] = ("en", "vi")


def read_choice(text: str, choices: Iterable[str]) -> str:
    """Which of `choices` was typed, if any. Each is a wording key, with other spellings under ``KEY_also``."""
    for choice in choices:
        for words in (catalogue(language, "review") for language in _LANGUAGES):
            spellings = [words[choice], *words.get(f"{choice}_also", "").split(",")]
            if squashed(text) and squashed(text) in map(squashed, spellings):
                return choice
    return ""


def read_answer(text: str) -> bool | None:
    """Yes or no, in either language."""
    return {"yes": True, "no": False}.get(read_choice(text, ("yes", "no")))


def read_points(text: str, full: Fraction) -> Fraction | None:
    """From ``0,25``, ``0.25``, ``1/6`` or ``50%``. The result may be out of range."""
    if not (found := _POINTS.fullmatch(re.sub(r"\s*([%/])\s*", r"\1", text).replace("−", "-"))):
        return None
    number, percent, divisor = (part and with_point(part) for part in found.groups())
    points = Fraction(number)
    if percent:
        return full * points / 100
    if divisor:
        # "0,25/0,5" is a mark out of its maximum and "1/4" is a quarter, but "1/2" on a step of 2 could be either.
        whole_numbers, out_of_full = f"{number}{divisor}".isdigit(), Fraction(divisor) == full
        if out_of_full:
            return None if whole_numbers and full != 1 else points
        return points / Fraction(divisor) if whole_numbers and Fraction(divisor) else None
    # Someone who copies 0,167 from the sheet means the whole sixth.
    places = len(number.partition(".")[2])
    shown_rounded = (full * 1000).denominator > 1
    return full if shown_rounded and places >= 2 and abs(points - full) * 10**places <= Fraction(1, 2) else points


def corrected_response(text: str, decimal: DecimalMark, place: str) -> Response:
    """The instructor's ``1,500`` follows the rubric's decimal mark, and neither obeys nor sways the student's habit."""
    if exact := stored_spelling(text, decimal):
        return Response(exact, place, exact=True)
    return Response(text, place)
