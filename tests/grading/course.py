"""A course folder, driven as an instructor drives it: the command, and edits to review.xlsx."""

import contextlib
import json
import shutil
from pathlib import Path

import openpyxl
from click.testing import CliRunner

from grader.cli import program

# A = 6 m², p = 100 kPa, W = 4 m³; x = 20 m, y = 30 m.
RUBRIC = """\
format: 1
title: Pad footing
inputs:
  b: 2 m
  l: 3 m
  N: 600 kN
questions:
  - id: 1
    steps:
      - {name: A, text: Area, formula: b*l, unit: m^2, points: 1}
      - {name: p, text: Pressure, formula: N/A, unit: kPa, points: 2}
      - {name: W, text: Modulus, formula: b*l^2*2/9, unit: m^3, points: 1}
"""
MANUAL = """\
  - id: 2
    steps:
      - {name: sketch, text: Sketch, manual: [Axes are labelled], points: 1}
"""
PAIR = """\
  - id: 3
    steps:
      - name: corner
        points: 2
        values:
          - {name: x, formula: 10*b, unit: m}
          - {name: y, formula: 10*l, unit: m}
      - {name: s, formula: x + y, unit: m, points: 1}
"""
RIGHT = "A = 6\np = 100\nW = 4\n"
HEDGED = "A = 6\np = 100\nW = 4 or 5\n"


class Course:
    def __init__(self, folder, rubric=RUBRIC):
        self.folder, self.papers, self.out = folder, folder / "papers", folder / "results"
        self.rubric = folder / "exam.yaml"
        folder.mkdir(exist_ok=True)
        self.rubric.write_text(rubric, encoding="utf-8")
        self.papers.mkdir()

    @property
    def review(self):
        return self.out / "review.xlsx"

    @property
    def arguments(self):
        return ["grade", str(self.rubric), str(self.papers), "--out", str(self.out)]

    def hand_in(self, **papers):
        for student, text in papers.items():
            (self.papers / f"{student}.txt").write_text(text, encoding="utf-8")

    def change_rubric(self, old, new):
        text = self.rubric.read_text(encoding="utf-8")
        assert old in text
        self.rubric.write_text(text.replace(old, new), encoding="utf-8")

    def run(self, *more):
        return CliRunner().invoke(program, ["--lang", "en", *self.arguments, *map(str, more)], catch_exceptions=False)

    def grade(self, *more, exit_code=0):
        """Returns all that it printed."""
        run = self.run(*more)
        assert run.exit_code == exit_code, run.output
        return run.output

    @property
    def results(self):
        return json.loads((self.out / "results.json").read_bytes())

    @property
    def totals(self):
        return {student["id"]: student["total"] for student in self.results["students"]}

    def mark(self, student, step):
        marks = next(found["marks"] for found in self.results["students"] if found["id"] == student)
        return next(mark for mark in marks if mark["step"] == step)

    def files(self):
        """Every file that the instructor sees, with its bytes."""
        found = (path for path in self.out.rglob("*") if path.is_file() and ".grader" not in path.parts)
        return {path.relative_to(self.out).as_posix(): path.read_bytes() for path in found}

    @contextlib.contextmanager
    def editing(self, sheet, file=None):
        book = openpyxl.load_workbook(file or self.review)
        yield Table(book[sheet])
        book.save(file or self.review)

    def copy_review(self, name):
        """A copy of review.xlsx as it is now, outside the output folder."""
        return Path(shutil.copy(self.review, self.folder / name))

    def scan(self, **pictures):
        for student, picture in pictures.items():
            (self.papers / f"{student}.jpg").write_bytes(b"\xff\xd8\xff" + picture.encode())

    def mark_by_hand(self, file=None, **points):
        with self.editing("Manual steps", file) as table:
            for student, given in points.items():
                table.fill(student, points=given)

    def rows(self, sheet):
        book = openpyxl.load_workbook(self.review)
        rows = Table(book[sheet]).rows if sheet in book else []
        return [row for row in ({name: cell.value for name, cell in row.items()} for row in rows) if any(row.values())]

    def decide(self, text, file=None, **entries):
        """Fill in the one open item whose step, students or response has `text`."""
        with self.editing("To review", file) as table:
            return table.fill(text, **entries)

    def override(self, student, step, file=None, **entries):
        with self.editing("Overrides", file) as table:
            row = next(row for row in table.rows if not row["Student ID"].value)
            row["Student ID"].value, row["Step"].value = student, step
            return table.put(row, entries)


class Table:
    def __init__(self, sheet):
        self.sheet = sheet
        headings, *rows = sheet[sheet.auto_filter.ref]
        self.headings = {cell.value: cell for cell in headings}
        self.rows = [dict(zip(self.headings, row, strict=True)) for row in rows]

    def find(self, text):
        (row,) = (row for row in self.rows if any(text in str(cell.value) for cell in list(row.values())[:3]))
        return row

    def fill(self, text, **entries):
        return self.put(self.find(text), entries)

    def put(self, row, entries):
        """Each keyword is a word of a heading. Returns the last cell's name."""
        for word, value in entries.items():
            cell = next(cell for heading, cell in row.items() if word in heading.lower())
            cell.value = value
        return f"{self.sheet.title}!{cell.coordinate}"

    def reverse(self, columns=slice(None)):
        """As sorting does: the contents of rows change places, in the columns that were selected."""
        cells = [list(row.values())[columns] for row in self.rows if any(cell.value for cell in row.values())]
        contents = [[cell.value for cell in row] for row in cells]
        for row, values in zip(cells, reversed(contents), strict=True):
            for cell, value in zip(row, values, strict=True):
                cell.value = value
