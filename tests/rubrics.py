"""Short ways to write a rubric and to mark a paper against it."""

import textwrap
from functools import cache
from pathlib import Path

import pytest

from grader.errors import GraderError
from grader.loading import load_rubric, read_rubric
from grader.marking.student import mark_submission
from grader.marking.submission import Response, Submission
from grader.rubric.solving import solve

ROOT = Path(__file__).parent.parent


def text_of(steps, top=""):
    """One question. `top` starts on line 2, and `steps` three lines after `top` ends."""
    top = textwrap.dedent(top).strip("\n")
    steps = textwrap.indent(textwrap.dedent(steps).strip("\n"), "      ")
    return f"format: 1\n{top + chr(10) if top else ''}questions:\n  - id: 1\n    steps:\n{steps}\n"


@cache
def solved(steps, top=""):
    return solve(read_rubric(text_of(steps, top), Path("exam.yaml")))


@cache
def shipped(name):
    return solve(load_rubric(ROOT / "rubrics" / f"{name}.yaml"))


def errors(text, path="exam.yaml"):
    with pytest.raises(GraderError) as caught:
        read_rubric(text, Path(path))
    return str(caught.value).splitlines()


def marks(solution, answers=None, **in_question_one):
    """By step, without the question's number where it is 1."""
    responses = {f"1.{name}": text for name, text in in_question_one.items()} | (answers or {})
    responses = {key: text if isinstance(text, Response) else Response(str(text)) for key, text in responses.items()}
    result = mark_submission(solution, Submission("synthetic", responses))
    return {mark.step.removeprefix("1."): mark for mark in result.marks}


def statuses(solution, answers=None, **in_question_one):
    """Of the steps that are not blank."""
    found = marks(solution, answers, **in_question_one)
    return {step: str(mark.status) for step, mark in found.items() if mark.status != "blank"}
