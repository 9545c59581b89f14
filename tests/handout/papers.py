"""What a student's question paper and answer sheet say, as text that can be searched."""

import io

import openpyxl

from grader.dealt import DealtData
from grader.handout.answer_sheet import answer_sheet
from grader.handout.paper import question_paper
from grader.typesetting.model import plain

HAND = DealtData("s", "", "", "", {})


def as_text(paper):
    lines = [paper.title, *map(": ".join, paper.facts), paper.note]
    tasks = [task for section in paper.sections for task in section.tasks]
    for section in paper.sections:
        lines += [section.title, plain(section.text), *(plain(line.run) for line in section.data)]
    lines += [plain(line.run) for task in tasks for line in task.lines]
    for grid in (*(grid for task in tasks for grid in task.grids), *paper.lookups):
        lines += [grid.caption, " ".join(map(plain, grid.headings)), *map(" ".join, grid.rows)]
    return "\n".join(lines)


def paper_text(rubric, inputs=None):
    return as_text(question_paper(rubric, HAND, inputs or {}))


def sheet_rows(rubric):
    return list(openpyxl.load_workbook(io.BytesIO(answer_sheet(rubric, HAND, {}))).active.values)
