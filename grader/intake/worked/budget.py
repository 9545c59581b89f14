"""Bounds the work that one paper can ask for. The bound is a count, so the same file is always read the same way."""

import re
from dataclasses import replace

from grader.documents import OBJECT, Document, Hidden
from grader.errors import GraderError
from grader.rubric.model import Rubric
from grader.wording import say

# What costs time to read: a number, a sign, or the end of a sentence or of a heading's letter.
_COSTLY = re.compile(r"\d[\d.,]*|[=≈<>≤≥]|[.!):](?=\s)")
_PER_PAPER = 5000
_PER_VALUE = 10
"""More for each value of the rubric, as a project with tables is longer than an exam."""
_PER_LINE = 1500
_KEPT = 60


def within_budget(rubric: Rubric, document: Document) -> Document:
    """A line that no person wrote is cut to its label, so that it costs only its own step. Raises `GraderError`."""
    lines, cut, total = [], [], 0
    for line in document.lines:
        count = 1 + len(_COSTLY.findall(line.text))
        if count > _PER_LINE:
            cut.append(Hidden(line.number, "flood"))
        lines.append(line if count <= _PER_LINE else replace(line, cells=(f"{line.cells[0][:_KEPT]} {OBJECT}",)))
        total += count if count <= _PER_LINE else _KEPT
    limit = _PER_PAPER + _PER_VALUE * len(rubric.items)
    if total > limit:
        raise GraderError(say("worked.too_much", file=document.name, limit=limit))
    return replace(document, lines=tuple(lines), hidden=(*document.hidden, *cut)) if cut else document
