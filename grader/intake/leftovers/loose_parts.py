"""The cells, comments, notes and pictures of one student's file that answer no step -> leftovers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from grader.intake.leftovers.loose_text import LooseText, loose_reader
from grader.intake.leftovers.remarks import own_remark
from grader.intake.tables.cells import as_written
from grader.intake.tables.sheet_rows import is_filler
from grader.marking.submission import Leftover, Response
from grader.rubric.model import Rubric
from grader.spreadsheets.model import Aside, Cell, Sheet
from grader.wording import say

_MOST = 300
"""Each is tried on every step that lost points."""


def loose_cell(cell: Cell, place: str) -> LooseText | None:
    """None for a cell that says nothing."""
    written = None if is_filler(cell.text) else as_written(cell, place)
    return LooseText(written.text, place, exact=written.exact, doubt=written.doubt) if written else None


def cell_leftovers(
    rubric: Rubric, loose: LooseText, address: str, responses: Mapping[str, Response]
) -> Iterator[Leftover]:
    """`address` is the step of the cell's row, if it has one."""
    if address:
        yield loose.as_leftover((address,))
    yield from own_remark(loose_reader(rubric), loose, [address], responses, among_titles=True)


def rough_work(sheets: Sequence[Sheet]) -> Iterator[Leftover]:
    """Every cell of the sheets that stand beside the one with the answers."""
    for sheet in sheets:
        for row in sheet.rows:
            found = (loose_cell(cell, sheet.place(row.number, column)) for column, cell in row.cells.items())
            yield from (loose.as_unlikely() for loose in found if loose)


def aside_leftovers(rubric: Rubric, asides: Iterable[Aside], responses: Mapping[str, Response]) -> Iterator[Leftover]:
    """An aside may be about any of the responses. One that cannot be looked into gives a leftover without text."""
    for aside in asides:
        if not aside.text:
            why = say("formats.doubt_aside", what=say(f"formats.{aside.kind}"), place=aside.place)
            yield Leftover(why, aside.place)
        for line in filter(None, map(str.strip, aside.text.split("\n"))):
            loose = LooseText(line, aside.place)
            yield from own_remark(loose_reader(rubric), loose, responses, responses, among_titles=True)


def within_limit(leftovers: Iterable[Leftover]) -> tuple[Leftover, ...]:
    """Without repeats. Those past the limit count as one part that cannot be looked into."""
    distinct: dict[tuple[object, ...], Leftover] = {}
    for leftover in leftovers:
        if len(distinct) == _MOST:
            rest = Leftover(say("formats.doubt_many", place=leftover.place, limit=_MOST), leftover.place)
            return (*distinct.values(), rest)
        distinct.setdefault((leftover.text, leftover.steps, leftover.standing), leftover)
    return tuple(distinct.values())
