"""Tells whether a bar opens an absolute value or closes one, as in ``k|p + c|q||``."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.notation.grammar.parser import Parser

_SAYS_OPENS = re.compile(r"(?<=\\left)|(?<=\\mleft)|\\lvert")
_SAYS_CLOSES = re.compile(r"(?<=\\right)|(?<=\\mright)|\\rvert")
_FURTHEST, _DEEPEST = 300, 4


def opens_inner_bars(parser: "Parser") -> bool:
    """For the bar at the cursor, which follows an operand inside bars.

    Where both readings balance, the likelier has fewer bars that open on a minus, and else closes here.
    """
    as_opening, as_closing = (_fewest_signed_openings(parser, opens=opens) for opens in (True, False))
    if as_opening is None or as_closing is None:
        return as_opening is not None
    return (as_opening < as_closing) != bool(parser.choose("bars", 2))


def _fewest_signed_openings(parser: "Parser", *, opens: bool) -> int | None:
    """Among the readings of the bars from the cursor to the end of its bracket. None where none balances."""
    text, original, start = parser.text, parser.source.original, parser.position
    # Each reading so far: the bars left open, whether an operand has to come next, and the signed openings.
    readings, brackets = {(parser.open_bars, False, 0)}, 0
    for position in range(start, min(len(text), start + _FURTHEST)):
        sign = text[position]
        brackets += (sign in "([{") - (sign in ")]}")
        if brackets < 0:
            break
        if brackets or sign.isspace():
            continue
        if sign != "|":
            readings = {(depth, sign in "+-*/^=", signed) for depth, _, signed in readings}
            continue
        following = text[position + 1 : position + 40].lstrip()[:1]
        may_open = following not in "+*/^)]}=,;" and not _SAYS_CLOSES.match(original, position)
        may_close = not _SAYS_OPENS.match(original, position)
        if position == start:
            may_open, may_close = may_open and opens, may_close and not opens
        opened = {(depth + 1, True, signed + (following == "-")) for depth, _, signed in readings if may_open}
        closed = {(depth - 1, False, signed) for depth, waits, signed in readings if may_close and depth and not waits}
        readings = {reading for reading in opened | closed if reading[0] <= _DEEPEST and reading[2] <= _DEEPEST}
    return min((signed for depth, waits, signed in readings if not depth and not waits), default=None)
