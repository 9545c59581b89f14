"""A marking scheme in four columns, Question | Part | Content | Points, says exactly where each row belongs."""

import itertools
import re
from dataclasses import replace

from grader.audit import cues
from grader.documents import Line
from grader.working import Heading, Marker, Passage, cell_markers

_ID = re.compile(r"\(?([^\W_][\w-]{0,23})[.):]?")
_COLUMNS, _ID_COLUMNS = 4, 2


def by_scheme(passages: list[Passage]) -> list[Passage]:
    """With their headings taken from the scheme's columns, if the key is such a scheme and its rows are regular.

    The outline has to guess from the numbering alone, and an id may be any word.
    """
    rows = [list(row) for _, row in itertools.groupby(passages, lambda passage: id(passage.line))]
    tables = {row[0].line.table for row in rows if _is_heading(row[0].line)}
    body = {id(row[0].line): _labels(row[0].line) for row in rows if row[0].line.table in tables}
    outside = (passage for passage in passages if id(passage.line) not in body and passage.opens)
    if None in body.values() or not any(labels and labels[0] for labels in body.values()):
        return passages
    # Questions are also opened elsewhere: in running text, or in the ragged rows of a scan's later pages.
    if any("=" in each.line.text if each.line.table else each.path[-1].marker.kind == "question" for each in outside):
        return passages
    found: list[Passage] = []
    path: tuple[Heading, ...] = ()
    for row in rows:
        question, part = body.get(id(row[0].line)) or ("", "")
        own = [each for each in row if each.column >= _ID_COLUMNS or not (question or part)]
        own = own or [replace(row[0], text="", written="")]
        before, title, number = path, "" if own[0].is_figure else own[0].text, row[0].number
        if question and not (path and path[0].marker.label == question):
            path = (Heading(Marker(question, "question"), "" if part else title, number),)
        if part and path and not (len(path) > 1 and path[1].marker.label == part):
            path = (path[0], Heading(Marker(part, "part"), title, number))
        found += [replace(each, path=path, opens=path != before and not index) for index, each in enumerate(own)]
    return found


def _is_heading(line: Line) -> bool:
    return len(line.cells) == _COLUMNS and cues.POINTS_HEADING.fullmatch(cues.plain(line.cells[-1])) is not None


def _labels(line: Line) -> tuple[str, str] | None:
    """The question and the part that a row opens. None for a row that is out of shape."""
    cells = (*line.cells, "")[:_ID_COLUMNS]
    if _is_heading(line) or any(cues.says(cues.TOTAL, cell) and len(cell) < 60 for cell in cells):
        return "", ""
    labels = []
    for cell in cells:
        found, markers = _ID.fullmatch(cell), cell_markers(cell) if cell else []
        if len(line.cells) > _COLUMNS or (cell and not found and len(markers) != 1):
            return None
        labels.append(markers[0].label if len(markers) == 1 and not found else found[1] if found else "")
    return labels[0], labels[1]
