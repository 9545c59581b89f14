"""A small exam, and a class marked against it from its files. The right answers were worked out by hand."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from grader.intake import collect
from grader.loading import read_rubric
from grader.marking.student import mark_submission
from grader.rubric.solving import solve
from tests.intake.samples import folder, write

RUBRIC = """\
format: 1
inputs: {P: 42 kN, A: 500 mm^2, L: 3 m, E: 200 GPa}
questions:
  - id: 1
    steps:
      - {name: F_BC, text: Force in the strut, formula: -2*P, unit: kN, decimals: 1, positive: tension, points: 1}
      - {name: sigma, text: Stress, formula: abs(F_BC) / A, unit: MPa, decimals: 1, points: 1}
  - id: 2
    steps:
      - {name: delta, text: Shortening, formula: 2*P*L / (A*E), unit: mm, decimals: 3, points: 1}
      - {name: check, verdict: delta <= L/1000, points: 1}
"""
RIGHT = {"F_BC": "-84", "sigma": "168", "delta": "2.52", "check": "OK"}
HEADER = "ID," + ",".join(RIGHT)
ROW = ",".join(RIGHT.values())


@cache
def solution(text=RUBRIC):
    return solve(read_rubric(text, Path("truss.yaml")))


@dataclass
class Marked:
    intake: object
    results: list

    def of(self, student="s1"):
        """The statuses, in the rubric's order, between spaces."""
        (result,) = (result for result in self.results if result.id == student)
        return " ".join(mark.status for mark in result.marks) or "absent"

    @property
    def questions(self):
        """Each is also worded in both languages, so that a missing field fails the test."""
        raised = {question.key: question for result in self.results for question in result.questions}
        assert all(question.text.text("vi") for question in raised.values())
        return {question.text.text(): key for key, question in raised.items()}

    @property
    def problems(self):
        return [problem.message.key.partition(".")[2] for problem in self.intake.problems]

    def answered(self, *answers, rubric=RUBRIC):
        """The class once its questions have these answers, in the order in which they were raised."""
        return _marked(self.intake, rubric, dict(zip(self.questions.values(), answers, strict=True)))


def _marked(intake, rubric, answers):
    return Marked(intake, [mark_submission(solution(rubric), each, answers) for each in intake.submissions])


def marked(top, files, roster=None, rubric=RUBRIC, **options):
    """`files` are by name; or else the text or bytes of one class table."""
    files = files if isinstance(files, dict) else {"class.csv" if isinstance(files, str) else "class.xlsx": files}
    own = top / str(len(list(top.iterdir())))
    roster = write(own / "roster.csv", roster) if roster else None
    return _marked(collect(solution(rubric).rubric, folder(own, files), roster=roster, **options), rubric, {})
