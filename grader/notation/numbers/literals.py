"""What a run of digits, points and commas can mean, likeliest first."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from grader.notation.numbers.rounding import DecimalMark


@dataclass(frozen=True, slots=True)
class Convention:
    """What is known of how a writer uses points and commas."""

    decimal: DecimalMark = "point"
    """The rubric's."""
    habit: DecimalMark | None = None
    """What the writer has shown elsewhere."""
    strict: bool = False
    """A rubric's own text, where nothing is guessed: a point is a decimal mark, and so is a comma or it is an error."""

    @property
    def mark(self) -> DecimalMark:
        return self.habit or self.decimal

    @property
    def dot_multiplies(self) -> bool:
        """Whether ``2.5`` may be two times five, as it may for someone who writes decimal commas."""
        return not self.strict and "comma" in (self.decimal, self.habit)


Factors = tuple[tuple[str, int], ...]
"""One meaning: numbers to multiply, each as its digits in Python's spelling and its length in the text."""

RUN = re.compile(r"\d+(?:(?:[.,]|\{[.,]\})\d+)*|[.,]\d+")
RUN_IN_LIST = re.compile(r"\d+(?:(?:\.|\{[.,]\})\d+)*|\.\d+")
SPACED = re.compile(
    r"[1-9]\d{0,2}(?:(?: {1,2}|')\d{3})+(?!\d)(?:(?:[.,]|\{,\})\d+)?"
    r"|\d+(?:[.,]|\{,\})\d{3}(?: {1,2}\d{3}(?!\d))+(?: {1,2}\d{1,2}(?=[eE]|\s*$))?(?![.,]\d)"
)

_GROUPED_BY_COMMA = re.compile(r"(?:[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d+)?")
_GROUPED_BY_DOT = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?")
_FACTOR = re.compile(r"[1-9]\d*(?:,\d+)?|0,\d+")


def _bare(run: str) -> str:
    return run.replace("{", "").replace("}", "") if "{" in run else run


def _digits(run: str) -> str:
    digits = _bare(run).replace(",", ".")
    return "0" + digits if digits[0] == "." else digits


def spaced_meanings(run: str, convention: Convention) -> list[Factors]:
    """``1 834,8``. With plain spaces, ``585 600`` may also be two answers side by side."""
    if convention.strict and "," in run and convention.decimal == "point":
        return []
    groups = run.replace("'", " ").split()
    found = [((_digits("".join(groups)), len(run)),)]
    if len(groups) == 2 and len(groups[0]) == len(groups[1]) == 3 and not convention.strict:
        return [*found, *(((group, len(run)),) for group in groups)]
    return list(found)


def meanings(run: str, convention: Convention, *, alone: bool, before_power: bool) -> list[Factors]:
    """`alone`: there is no calculation around it. `before_power`: an exponent follows, as in ``2.10^8``."""
    plain, size = _bare(run), len(run)
    commas, dots = plain.count(","), plain.count(".")
    decimal: list[Factors] = [((_digits(run), size),)] if commas + dots <= 1 else []
    if convention.strict:
        return [] if commas and convention.decimal == "point" else decimal

    if decimal and not before_power and plain[-4:-3] not in ".," and not (dots and convention.dot_multiplies):
        return decimal
    grouped: list[Factors] = []
    if commas and _GROUPED_BY_COMMA.fullmatch(plain):
        grouped.append(((plain.replace(",", ""), size),))
    if dots and _GROUPED_BY_DOT.fullmatch(plain):
        grouped.append(((plain.replace(".", "").replace(",", "."), size),))
    if not dots:
        return decimal + grouped if convention.mark == "comma" else grouped + decimal

    times_ten = before_power and plain.endswith(".10")
    products = _products(run) if convention.dot_multiplies or times_ten else []
    if times_ten and products:
        if dots == 2 and not commas:
            return [((run[:-3], size - 3), ("10", 2)), *products]
        return products + decimal if convention.dot_multiplies or commas else decimal + products
    if decimal:
        if convention.mark == "point":
            return decimal + grouped + products
        return grouped + (decimal + products if alone else products + decimal)
    if alone and grouped:
        return grouped
    # Someone who writes decimal commas does not group digits with them: their 4,934.5 is a product.
    by_comma = plain.find(",") < plain.find(".") and commas > 0
    return products + grouped if by_comma and convention.mark == "comma" else grouped + products


def _products(run: str) -> list[Factors]:
    """Every dot as a product; then, where there is no decimal comma, each dot in turn as a decimal point."""
    parts = run.split(".")
    splits = [parts]
    if "," not in run and 2 < len(parts) <= 6:
        splits += [[*parts[:i], f"{parts[i]}.{parts[i + 1]}", *parts[i + 2 :]] for i in range(len(parts) - 1)]
    return [
        tuple((_digits(part), len(part)) for part in split)
        for split in splits
        if all(_FACTOR.fullmatch(_bare(part).replace(".", ",")) for part in split)
    ]


_NOT_NUMBERS = re.compile(r"_\{[^{}]*\}|_\w+|(?<![\w.,])\d+\.(?=[^\W\d])")
_LIST_CALL = re.compile(
    r"(?i:max|min|sum|average|mean|round[a-z]{0,4}|pow(?:er)?|mod|log|root|binom(?:ial)?|combin|nCr|atan2|ceil(?:ing)?"
    r"|floor)\s*\([^;()]*\)|\[[^;\[\]]*\]"
)
_POWER_AHEAD = re.compile(r"\s*(?:\^|\*\*|[⁰¹²³⁴⁵⁶⁷⁸⁹⁻])")


def power_follows(text: str, position: int) -> bool:
    return _POWER_AHEAD.match(text, position) is not None


@lru_cache(maxsize=1)
def multiplies_by_dot(text: str) -> bool:
    """Whether a dot in the text can be nothing but a product, as in ``0,9.28``. Then its others likely are."""
    runs = (_bare(found[0]) for found in RUN.finditer(text))
    return any("," in run and "." in run and not _is_grouped(run) for run in runs)


def _is_grouped(run: str) -> bool:
    return bool(_GROUPED_BY_DOT.fullmatch(run) or _GROUPED_BY_COMMA.fullmatch(run))


def mark_shown(text: str) -> DecimalMark | None:
    """The decimal mark that one response leaves no doubt about."""
    if "," not in text and "." not in text:
        return None
    text = _LIST_CALL.sub(" ", _NOT_NUMBERS.sub(" ", text))
    shown: DecimalMark | None = None
    for found in RUN.finditer(text):
        run = _bare(found[0])
        if run.isdigit() or not run[0].isdigit():
            continue
        by_comma, by_dot = _GROUPED_BY_COMMA.fullmatch(run), _GROUPED_BY_DOT.fullmatch(run)
        if "," in run and not by_comma and all(part.count(",") < 2 for part in run.split(".")):
            return "comma"
        if (by_comma and "." in run) or (not shown and run.count(".") == 1 and not by_dot and _is_decimal(found)):
            shown = "point"
    return shown


def _is_decimal(found: re.Match[str]) -> bool:
    """30.7 could be a product, unless it stands alone or its writer has another sign for that."""
    run, text = _bare(found[0]), found.string
    if run.endswith(".10") and power_follows(text, found.end()):
        return False
    before, after = text[max(found.start() - 40, 0) : found.start()], text[found.end() : found.end() + 80]
    if before.rstrip(" -")[-1:] in "=≈:" and not _DIGIT.search(_UNIT_POWER.sub("", after)):
        return True
    return not _products(run) or _has_times_sign(text)


@lru_cache(maxsize=1)
def _has_times_sign(text: str) -> bool:
    return _TIMES.search(text) is not None


_DIGIT = re.compile(r"\d")
_UNIT_POWER = re.compile(r"[A-Za-z][\s}]*(?:\^[\s{]*)?-?\d")
_TIMES = re.compile(r"[\d)}]\s*(?:[*×·x]|\\times|\\cdot)\s*[\d(\\]|\d[eE][+-]?\d")


def habit_of(responses: Iterable[str]) -> DecimalMark | None:
    """The mark that a student plainly prefers. Someone who mixes the two has no habit."""
    shown = [mark_shown(text) for text in responses]
    commas, points = shown.count("comma"), shown.count("point")
    if commas > 3 * points:
        return "comma"
    return "point" if points > 3 * commas else None
