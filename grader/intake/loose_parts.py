"""The cells, comments, notes and pictures of one student's file that answer no step -> leftovers."""

from collections.abc import Iterable, Iterator, Sequence

from grader.intake.cells import as_written, cell_response
from grader.intake.grid import Aside, Cell, Sheet
from grader.intake.sheet_rows import is_filler
from grader.intake.targets import Targets
from grader.marking.submission import Leftover
from grader.wording import say

_MOST = 300
"""Each is tried on every step that lost points."""
_QUOTED = 60


def loose_cell(cell: Cell, place: str, targets: Targets, address: str = "") -> Leftover | None:
    """`address` is the step of the cell's row. None for a cell that says nothing, or only restates given data."""
    label, equals, _ = cell.text.partition("=")
    named = targets.find(label.strip()) if equals and label else None
    if is_filler(cell.text) or (named and named.given and not named.addresses):
        return None
    if not (read := cell_response(cell, place, address, targets) if address else as_written(cell, place)):
        return None
    steps = (named.addresses if named else ()) or ((address,) if address else ())
    why = say("formats.doubt_cell", place=place, text=cell.text[:_QUOTED])

    return Leftover(
        why, place, read.text, read.exact, tuple(steps), standing="possible" if steps else "unlikely", doubt=read.doubt
    )


def rough_work(sheets: Sequence[Sheet], targets: Targets) -> Iterator[Leftover]:
    """Every cell of the sheets that stand beside the one with the answers."""
    placed = (
        (cell, sheet.place(row.number, at)) for sheet in sheets for row in sheet.rows for at, cell in row.cells.items()
    )
    return filter(None, (loose_cell(cell, place, targets) for cell, place in placed))


def aside_leftovers(asides: Iterable[Aside]) -> Iterator[Leftover]:
    """One for each line of an aside, and one without text for what cannot be looked into."""
    for aside in asides:
        why = say("formats.doubt_aside", what=say(f"formats.{aside.kind}"), place=aside.place)
        if not aside.text:
            yield Leftover(why, aside.place)
        for line in filter(None, map(str.strip, aside.text.split("\n"))):
            yield Leftover(why, aside.place, line, standing="unlikely" if aside.kind == "margin" else "possible")


def within_limit(leftovers: Iterable[Leftover]) -> tuple[Leftover, ...]:
    """Without repeats. Those past the limit count as one part that cannot be looked into."""
    distinct: dict[tuple[str, tuple[str, ...]], Leftover] = {}
    for leftover in leftovers:
        if len(distinct) == _MOST:
            rest = Leftover(say("formats.doubt_many", place=leftover.place, limit=_MOST), leftover.place)
            return (*distinct.values(), rest)
        distinct.setdefault((leftover.text, leftover.steps), leftover)
    return tuple(distinct.values())
