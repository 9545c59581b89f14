"""A cell -> a response, undoing what a spreadsheet did to it where that is certain, and doubting it where not."""

import re
from dataclasses import replace
from decimal import Decimal

from grader.files import limits
from grader.intake.targets import HeadingTargets
from grader.marking.submission import Response, SheetCell
from grader.notation.numbers.patterns import ends_in_bare_number, is_plain_number
from grader.notation.units.model import NO_DIMENSION, NO_UNIT
from grader.spreadsheets.model import Cell
from grader.vocabulary.lists import any_of
from grader.wording import say

NO_ANSWER = ("-", "–", "—")
# Without ^, where Excel's order of operations is not the usual one.
_ARITHMETIC = re.compile(r"=[\d.+\-*/() ]+")
_MONTH = rf"(?:{any_of('class_tables.months')}|{any_of('class_tables.month')} ?\d\d?)"
_DATE_TEXT = re.compile(
    rf"\d\d?[- ]{_MONTH}(?:[- ]\d{{2,4}})?|{_MONTH}-\d\d"
    r"|(?:[0-3]?\d([-/.])[0-3]?\d\1(?:19|20)\d\d|(?:19|20)\d\d([-/])[01]?\d\2[0-3]?\d)(?:[ T]\d\d?:\d\d.*)?",
    re.IGNORECASE,
)
_TYPED_WITH_SEPARATORS = "#,##0"
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')


def cell_response(cell: Cell, place: str, address: str, targets: HeadingTargets, unit: str = "") -> Response | None:
    """None for a blank. `unit` is what the heading or the row gives for a bare number."""
    response = as_written(cell, place)
    if not response or response.doubt:
        return response
    if cell.kind == "number":
        response = _number(cell, place, address, targets)
    if cell.kind == "number" or (cell.kind == "text" and is_plain_number(cell.text)):
        source = SheetCell(place.partition("!")[0], grouped=cell.number_format == _TYPED_WITH_SEPARATORS)
        response = replace(response, cell=source)
    return in_unit(response, unit, address, targets) if unit else response


def as_written(cell: Cell, place: str) -> Response | None:
    """What a cell holds, whatever step it is for. None for a blank."""
    text = cell.text
    if not text or text in NO_ANSWER:
        return None
    if len(text) > limits.CELL_CHARACTERS:
        return Response(f"{text[:200]}…", place, doubt=say("intake.doubt_too_long", limit=limits.CELL_CHARACTERS))
    if cell.kind == "date" or (len(text) > 4 and _DATE_TEXT.fullmatch(text)):
        return Response(text, place, doubt=say("intake.doubt_date", text=text))
    if cell.kind == "error":
        return Response(text, place, doubt=say("intake.doubt_error", text=text))
    if cell.kind == "formula":
        if not _ARITHMETIC.fullmatch(text):
            return Response(text, place, doubt=say("intake.doubt_formula", text=text))
        return Response(text[1:], place, exact=True)
    return Response(text, place, exact=cell.kind == "number")


def _number(cell: Cell, place: str, address: str, targets: HeadingTargets) -> Response:
    number_format = cell.number_format.partition(";")[0]
    expected = targets.unit_of(address) or NO_UNIT
    if "%" in _LITERAL.sub("", number_format):
        # On a length or an angle, the format was left over from some other use of the cell.
        if expected.dimension != NO_DIMENSION or expected.sort == "angle":
            return Response(cell.text, place, exact=True)
        shown = f"{Decimal(cell.text).scaleb(2):f}%"
        if abs(float(cell.text)) > 2 and expected.sort == "ratio":
            return Response(shown, place, exact=True, doubt=say("intake.doubt_percent", shown=shown, stored=cell.text))
        return Response(shown, place, exact=True)
    literal = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(number_format)).strip()
    if literal and literal not in ("-", "1") and targets.unit(literal):
        return Response(f"{cell.text} {literal}", place, exact=True)
    return Response(_with_shown_zeros(cell.text, number_format), place, exact=True)


def _with_shown_zeros(text: str, number_format: str) -> str:
    """2.50 has three figures, though the cell stores 2.5."""
    places = re.fullmatch(r"[#,]*0\.(0+)", number_format)
    whole, _, fraction = text.partition(".")
    return f"{whole}.{fraction.ljust(len(places[1]), '0')}" if places and "e" not in text else text


def in_unit(response: Response, unit: str, address: str, targets: HeadingTargets) -> Response:
    """The response with this unit, unless it has one of its own."""
    rubric = targets.rubric
    expected = targets.unit_of(address)
    stated = targets.unit(unit, expected)
    same = stated and expected and (stated.scale, stated.dimension) == (expected.scale, expected.dimension)
    items = rubric.steps[address].items if address in rubric.steps else rubric.items.values()
    # Left bare, 0,194 still passes for 19,4%.
    if unit in NO_ANSWER or (same and not any(item.policy.unit_penalty for item in items)):
        return response
    if not ends_in_bare_number(response.text):
        figures = targets.values.figures(response.text, expected)
        if not figures or figures[0].unit:
            return response
    return replace(response, text=f"{response.text.rstrip('.')} {unit}")
