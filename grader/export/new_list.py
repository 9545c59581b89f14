"""A new list of marks for a registrar: its columns, and the list as CSV."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Literal

from grader.export.combining import weight_text
from grader.export.model import Export, ExportOptions, MarkList, StudentMark
from grader.rubric.scale import Scale
from grader.spreadsheets.csv_writing import csv_bytes, csv_text
from grader.spreadsheets.writing import number_text
from grader.wording import catalogue, word


@dataclass(frozen=True, slots=True)
class ListColumn:
    """A column of the list, and how to get each student's cell in it."""

    heading: str
    kind: Literal["text", "points", "mark", "letter"]
    content: Callable[[StudentMark], str | Fraction | None]
    scale: Scale | None = None
    """Of a mark, which is shown to the digits that it was rounded to."""


def list_columns(marks: MarkList, options: ExportOptions) -> list[ListColumn]:
    words, scale = catalogue(marks.language, "gradebook"), marks.scale_for(options.out_of)
    found = [
        ListColumn(words["id"], "text", lambda entry: entry.id),
        ListColumn(words["name"], "text", lambda entry: entry.name),
    ]
    if any(entry.person.group for entry in marks.entries):
        found.append(ListColumn(words["group"], "text", lambda entry: entry.person.group))
    if len(marks.assessments) == 1:
        found.append(ListColumn(words["total"], "points", _total))
    else:
        for index, assessment in enumerate(marks.assessments):
            heading = f"{assessment.title} ({weight_text(assessment, marks.decimal)})"
            found.append(ListColumn(heading, "points", partial(_component, marks, index), assessment.results.scale))
    heading = options.column or word(
        marks.language, "gradebook.scaled", out_of=number_text(scale.out_of, marks.decimal)
    )
    found.append(ListColumn(heading, "mark", lambda entry: marks.mark(entry, options.out_of), scale))
    if marks.scale.letters:
        found.append(ListColumn(words["letter"], "letter", partial(_letter, marks)))
    return [*found, ListColumn(words["remark"], "text", partial(_remark, marks))]


def new_csv(marks: MarkList, options: ExportOptions) -> Export:
    columns = list_columns(marks, options)
    rows = [[csv_text(column.heading) for column in columns]]
    for entry in marks.entries:
        cells = (column.content(entry) for column in columns)
        rows.append([csv_text(cell) if isinstance(cell, str) else number_text(cell) for cell in cells])
    return Export(csv_bytes(rows, bom=True), ".csv", len(marks.marked))


def _total(entry: StudentMark) -> Fraction | None:
    paper = entry.papers[0]
    return paper.total if paper and not paper.absent else None


def _component(marks: MarkList, index: int, entry: StudentMark) -> Fraction | None:
    paper = entry.papers[index]
    return marks.assessments[index].mark(paper) if paper and not paper.absent else None


def _letter(marks: MarkList, entry: StudentMark) -> str:
    mark = marks.mark(entry, None)
    return "" if mark is None else marks.scale.letter(mark)


def _remark(marks: MarkList, entry: StudentMark) -> str:
    remarks = []
    for assessment, paper in zip(marks.assessments, entry.papers, strict=True):
        if paper is None:
            remark = word(marks.language, "export.remark_missing")
        elif paper.absent:
            remark = word(marks.language, "gradebook.absent")
        elif paper.provisional:
            remark = word(marks.language, "export.remark_provisional")
        else:
            continue
        remarks.append(remark if len(marks.assessments) == 1 else f"{remark}: {assessment.title}")
    return "; ".join(remarks)
