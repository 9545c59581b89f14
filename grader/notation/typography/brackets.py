"""How the brackets of a text nest. Round, square and curly ones count alike, since ``[0, 1)`` is an interval."""

import re
from collections.abc import Iterator

from grader.notation.tree import Span

_BRACKET = re.compile(r"([(\[{])|[)\]}]")
_LONGEST_LEVEL = 600


def depths(text: str) -> Iterator[tuple[int, int]]:
    """The position of each bracket, and how many are open after it. That is negative after a closer too many."""
    depth = 0
    for bracket in _BRACKET.finditer(text):
        depth += 1 if bracket[1] else -1
        yield bracket.start(), depth


def outer_groups(text: str) -> list[Span]:
    """The outermost pairs of brackets. A closer too many is passed over."""
    groups, lowest, start = [], 0, None
    for position, depth in depths(text):
        if start is None and depth > lowest:
            start = position
        elif start is not None and depth == lowest:
            groups.append((start, position + 1))
            start = None
        lowest = min(lowest, depth)
    return groups


def is_wrapped(text: str) -> bool:
    """Whether one pair of brackets holds the whole text."""
    return text[:1] in "([{" and outer_groups(text)[:1] == [(0, len(text))]


def outline(text: str, blot: str = "#") -> str:
    """The text with `blot` for each character inside brackets."""
    for start, end in reversed(outer_groups(text)):
        text = text[: start + 1] + blot * (end - start - 2) + text[end - 1 :]
    return text


def own_level(text: str, start: int) -> str:
    """The text from `start` up to the bracket that closes that level, with inner brackets emptied."""
    rest = text[start : start + _LONGEST_LEVEL]
    still_open = 0
    for position, still_open in depths(rest):
        if still_open < 0:
            return outline(rest[:position], "")
    return outline(rest + ")" * still_open, "")
