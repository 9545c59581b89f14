"""Tells whether a bar opens an absolute value or closes one, as in ``k|p + c|q||``."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.notation.parser import Parser

_SAYS_OPENS = re.compile(r"(?<=\\left)|(?<=\\mleft)|\\lvert")
_SAYS_CLOSES = re.compile(r"(?<=\\right)|(?<=\\mright)|\\rvert")
_FURTHEST = 600


def opens_inner_bars(parser: "Parser") -> bool:
    """For the bar at the cursor, which follows an operand inside bars. It closes them wherever the rest allows that."""
    text, original, position = parser.text, parser.source.original, parser.position
    if not _may_open(text, original, position) or not _balances(parser, parser.open_bars + 1, opened=True):
        return False
    if _SAYS_OPENS.match(original, position) or not _balances(parser, parser.open_bars - 1, opened=False):
        return True
    return bool(parser.choose("bars", 2))


def _may_open(text: str, original: str, position: int) -> bool:
    following = text[position + 1 : position + 40].lstrip()[:1]
    return following not in "+*/^)]}=,;" and not _SAYS_CLOSES.match(original, position)


def _balances(parser: "Parser", depth: int, *, opened: bool) -> bool:
    """Whether the bars after the cursor, up to the end of its bracket, can close `depth` open ones."""
    text, original = parser.text, parser.source.original
    # Each way of reading so far: how many bars are open, and whether an operand has to come next.
    ways, brackets = {(depth, opened)}, 0
    for position in range(parser.position + 1, min(len(text), parser.position + _FURTHEST)):
        sign = text[position]
        brackets += (sign in "([{") - (sign in ")]}")
        if brackets < 0:
            break
        if brackets or sign.isspace():
            continue
        if sign != "|":
            ways = {(count, sign in "+-*/^=") for count, _ in ways}
            continue
        closing = {(count - 1, False) for count, waiting in ways if count and not waiting}
        opening = {(count + 1, True) for count, _ in ways if _may_open(text, original, position)}
        ways = opening if _SAYS_OPENS.match(original, position) else closing | opening
    return (0, False) in ways
