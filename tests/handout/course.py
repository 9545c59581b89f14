"""A course with variants, driven through the command line. Its students are synthetic."""

import json
from pathlib import Path

import openpyxl
from click.testing import CliRunner

from grader.cli import program
from grader.loading import read_rubric

EXAM = """\
format: 1
title: Footing and beam
inputs:
  n: 1.15
questions:
  - id: 1
    text: A pad footing
    inputs:
      N: {value: 385 kN, text: Axial force}
      M: 20 kN*m
      b: 1.5 m
      l: 2 m
    steps:
      - {name: e, text: Eccentricity, formula: M / N, unit: m, points: 1}
      - {name: p, formula: N / (n*b*l), unit: kPa, decimals: 1, points: 1}
      - {name: p_max, formula: p * (1 + 6*e/l), unit: kPa, decimals: 1, points: 1}
  - id: 2
    inputs:
      q: 12 kN/m
      l: 5 m
    steps:
      - {name: V, formula: q*l/2, unit: kN, points: 1}
      - {name: M, formula: q*l^2/8, unit: kN*m, points: 1}
"""
DRAWN = """\
variants:
  seed: term-1
  draw:
    N: 300 to 450 by 5 kN
    1.M: 11 to 39 kN*m
    b: 1.3; 1.7; 1.9 m
    q: 10.1 to 19.9 by 0.2
    2.l: 4.1 to 6.9 by 0.2 m
"""
SETS = """\
variants:
  data: |
    Set | 1.N (kN) | 1.M (kN*m) | q (kN/m) | 2.l (cm)
    1   | 310      | 17         | 11.3     | 430
    2   | 365      | 29         | 14.7     | 570
    44  | 445      | 23         | 18.1     | 610
"""
ROSTER = "MSSV,Họ và tên\n0231045,Sinh Viên Một\n0231046,Sinh Viên Hai\n0231047,Sinh Viên Ba\n"
FIRST, SECOND, THIRD = "0231045", "0231046", "0231047"


def rubric_of(variants, exam=EXAM):
    return read_rubric(exam + variants, Path("exam.yaml"))


def by_hand(data):
    """The answers to EXAM, from inputs in kN and m."""
    e, p = data["1.M"] / data["1.N"], data["1.N"] / (data["n"] * data["1.b"] * data["1.l"])
    beam = {"2.V": data["2.q"] * data["2.l"] / 2, "2.M": data["2.q"] * data["2.l"] ** 2 / 8}
    return {"1.e": e, "1.p": p, "1.p_max": p * (1 + 6 * e / data["1.l"]), **beam}


def of_set(number):
    row = {1: (310, 17, 11.3, 4.3), 2: (365, 29, 14.7, 5.7), 44: (445, 23, 18.1, 6.1)}[number]
    return by_hand(dict(zip(("1.N", "1.M", "2.q", "2.l"), row, strict=True)) | {"n": 1.15, "1.b": 1.5, "1.l": 2})


def cells_of(book):
    """The cells of the answer column, by what stands first in their row."""
    return {row[0].value: row[3] for row in book.worksheets[0].iter_rows() if row[0].value}


class Course:
    def __init__(self, folder, variants=DRAWN, roster=ROSTER, exam=EXAM):
        self.folder, self.rubric, self.roster = folder, folder / "exam.yaml", folder / "class.csv"
        self.handouts, self.papers, self.out = folder / "handouts", folder / "papers", folder / "results"
        self.record = self.handouts / "instructor" / "dealt.json"
        self.papers.mkdir(parents=True)
        self.rubric.write_text(exam + variants, encoding="utf-8")
        self.roster.write_text(roster, encoding="utf-8")

    def run(self, *arguments, exit_code=0):
        run = CliRunner().invoke(program, ["--lang", "en", *map(str, arguments)], catch_exceptions=False)
        assert run.exit_code == exit_code, run.output
        return run.output

    def hand_out(self, *more, exit_code=0):
        arguments = ("--roster", self.roster, "--out", self.handouts, *more)
        return self.run("handout", self.rubric, *arguments, exit_code=exit_code)

    def grade(self, *more, exit_code=0):
        return self.run("grade", self.rubric, self.papers, "--out", self.out, *more, exit_code=exit_code)

    def change(self, old, new):
        text = self.rubric.read_text(encoding="utf-8")
        assert old in text
        self.rubric.write_text(text.replace(old, new), encoding="utf-8")

    def sheet(self, student):
        return openpyxl.load_workbook(self.handouts / "students" / f"{student}.xlsx")

    def data(self, student):
        """As the student reads them off their sheet."""
        cells = cells_of(self.sheet(student))
        return {name: float(cells[name].value) for name in ("n", "1.N", "1.M", "1.b", "1.l", "2.q", "2.l")}

    def fill_in(self, student, values):
        book = self.sheet(student)
        for address, value in values.items():
            cells_of(book)[address].value = f"{value:.4g}"
        book.save(self.papers / f"{student}.xlsx")

    def type_in(self, student, values, heading=""):
        lines = [heading, *(f"{address} = {value:.4g}" for address, value in values.items())]
        (self.papers / f"{student}.txt").write_text("\n".join(lines), encoding="utf-8")

    @property
    def dealt(self):
        return {student["id"]: student for student in json.loads(self.record.read_bytes())["students"]}

    @property
    def students(self):
        return {student["id"]: student for student in json.loads((self.out / "results.json").read_bytes())["students"]}

    def statuses(self, student):
        return {mark["status"] for mark in self.students[student]["marks"]}

    def notes(self, student):
        return " ".join(self.students[student].get("notes", ()))
