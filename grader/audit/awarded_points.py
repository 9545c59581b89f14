"""Of the points that a key mentions, those that it awards: not a summary of them, nor a second way to earn them."""

import re
from dataclasses import replace
from fractions import Fraction

from grader.audit import cues
from grader.audit.chains import question_of
from grader.audit.notebook import Notebook
from grader.audit.points_check import HeadingPoints, check_points, shares_of
from grader.audit.stated_points import WHOLE, StatedPoints, points_for_each
from grader.working import Passage

_SHORT_CELL = 30


def sifted_shares(marks: list[StatedPoints], passages: list[Passage], working: set[int]) -> HeadingPoints:
    """`working` holds the ids of the lines that compute."""
    marks = _with_title(_without_summary(marks, working))
    marks = [mark for mark in marks if not mark.is_doubtful or _is_near_a_sum(mark, marks)]
    marks = sorted([*marks, *_implied(marks, passages)], key=lambda mark: mark.passage.number)
    extra = extra_lines(passages)
    # A bonus may or may not count towards the total.
    readings = ([mark for mark in marks if mark.scope == "total" or id(mark.passage.line) not in extra], marks)
    return min(map(shares_of, readings), key=_disagreements)


def _disagreements(shares: HeadingPoints) -> int:
    check_points(shares, notebook := Notebook("point"))
    return len(notebook.findings)


def _without_summary(marks: list[StatedPoints], working: set[int]) -> list[StatedPoints]:
    """A cover sheet lists the points of each question, which the questions then give again."""
    tables = {mark.passage.line.table for mark in marks} - {0}
    for mark in marks:
        line = mark.passage.line
        if id(line) in working or any(len(cell) > _SHORT_CELL for cell in line.cells) or len(mark.path) > 1:
            tables.discard(line.table)
    others = [mark for mark in marks if mark.passage.line.table not in tables]
    labels = {question.marker.label for mark in others if (question := question_of(mark.passage))}
    for mark in marks:
        if mark.scope != "total" and labels.isdisjoint(re.findall(r"\w+", mark.passage.line.cells[0])):
            tables.discard(mark.passage.line.table)
    return [
        replace(mark, label=WHOLE) if mark.passage.line.table in tables else mark
        for mark in marks
        if mark.scope == "total" or mark.passage.line.table not in tables
    ]


def _with_title(marks: list[StatedPoints]) -> list[StatedPoints]:
    """``Homework 3 (20 points)``, above the first question, is a total."""
    if len(marks) < 2 or marks[0].path or "=" in marks[0].passage.text:
        return marks
    first, *others = marks
    opens = any(heading.marker.kind == "question" for heading in others[0].path)
    is_largest = all(first.points > mark.points for mark in others if mark.scope != "total")
    return [replace(first, scope="total"), *others] if opens and is_largest else marks


def _is_near_a_sum(total: StatedPoints, marks: list[StatedPoints]) -> bool:
    rows = [mark for mark in marks if mark.scope != "total"]
    sums = (shares_of(each).points for each in (rows, [mark for mark in rows if mark.path[:1] == total.path[:1]]))
    return any(points / 2 < total.points < points * 2 for points in sums)


def _implied(marks: list[StatedPoints], passages: list[Passage]) -> list[StatedPoints]:
    """After ``2 points each``, for the parts of that question that have no points of their own."""
    marked = {heading for mark in marks for heading in mark.path}
    found: list[StatedPoints] = []
    each: Fraction | None = None
    for passage in passages:
        if passage.opens and passage.path[-1] is question_of(passage):
            each = None
        elif each and passage.opens and marked.isdisjoint(passage.path[1:] or passage.path):
            found.append(StatedPoints((each,), "heading", passage, is_doubtful=True))
            marked.add(passage.path[-1])
        each = points_for_each(passage) or each
    return found


def extra_lines(passages: list[Passage]) -> set[int]:
    """The ids of the lines of a bonus or of another method, which run to the next heading."""
    found: set[int] = set()
    inside = False
    for passage in passages:
        inside = cues.says(cues.EXTRA, passage.text[:60]) or (inside and not passage.opens)
        if inside:
            found.add(id(passage.line))
    return found
