"""The comments, notes, text boxes and pictures of one student's file -> leftovers."""

from collections.abc import Iterable, Iterator, Mapping

from grader.intake.leftovers.loose_text import LooseReader, LooseText
from grader.intake.leftovers.remarks import own_remark
from grader.marking.submission import Leftover, Response
from grader.spreadsheets.model import Aside
from grader.wording import say

_MOST = 300
"""Each is tried on every step that lost points."""


def lines_of(aside: Aside) -> list[LooseText]:
    return [LooseText(line, aside.place) for line in map(str.strip, aside.text.split("\n")) if line]


def aside_leftovers(
    reader: LooseReader, asides: Iterable[Aside], responses: Mapping[str, Response]
) -> Iterator[Leftover]:
    """An aside may be about any of the responses. One that cannot be looked into gives a leftover without text."""
    for aside in asides:
        if not aside.text:
            why = say("formats.doubt_aside", what=say(f"formats.{aside.kind}"), place=aside.place)
            yield Leftover(why, aside.place)
        for line in lines_of(aside):
            yield from own_remark(reader, line, responses, responses, among_titles=True)


def within_limit(leftovers: Iterable[Leftover]) -> tuple[Leftover, ...]:
    """Without repeats. Those past the limit count as one part that cannot be looked into."""
    distinct: dict[tuple[object, ...], Leftover] = {}
    for leftover in leftovers:
        if len(distinct) == _MOST:
            rest = Leftover(say("formats.doubt_many", place=leftover.place, limit=_MOST), leftover.place)
            return (*distinct.values(), rest)
        distinct.setdefault((leftover.text, leftover.steps, leftover.standing), leftover)
    return tuple(distinct.values())
