"""The comments, pictures and text boxes that lie on a student's row of a table -> that student's leftovers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.intake.leftovers.attachments import unread_file
from grader.intake.leftovers.loose_text import LooseReader, LooseText
from grader.intake.papers import Paper
from grader.marking.submission import Leftover
from grader.spreadsheets.model import Aside

_COLUMN = re.compile(r"(?<=!)[A-Z]+(?=\d+$)")


def with_row_asides(papers: Sequence[Paper], asides: Sequence[Aside], reader: LooseReader) -> tuple[Paper, ...]:
    """An aside on no student's row, such as a logo, is nobody's."""
    if not asides:
        return tuple(papers)
    by_row = {_row_of(paper.row): at for at, paper in enumerate(papers) if paper.row}
    by_cell = {found.place: at for at, paper in enumerate(papers) for found in paper.responses.values()}
    result = list(papers)
    for aside in asides:
        if (at := by_cell.get(aside.place, by_row.get(_row_of(aside.place)))) is not None:
            result[at] = replace(result[at], leftovers=(*result[at].leftovers, *_leftovers(aside, papers[at], reader)))
    return tuple(result)


def _row_of(place: str) -> str:
    return _COLUMN.sub("", place)


def _leftovers(aside: Aside, paper: Paper, reader: LooseReader) -> Iterator[Leftover]:
    if not aside.text:
        yield unread_file(aside.place, aside.place)
    under = [address for address, response in paper.responses.items() if response.place == aside.place]
    for line in filter(None, map(str.strip, aside.text.split("\n"))):
        loose = LooseText(line, aside.place)
        yield from reader.in_passing(loose, under, paper.responses)
        if not under and reader.kind_of(line) == "value":
            # On an empty cell, it may be the answer that belongs there.
            yield loose.as_leftover()
