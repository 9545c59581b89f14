"""The rubrics that keys are made from in these tests."""

from functools import cache
from pathlib import Path

from grader.loading import load_rubric, read_rubric
from grader.rubric.solving import solve

ROOT = Path(__file__).parents[2]
SHIPPED = sorted((ROOT / "rubrics").glob("*.yaml"))
FEATURES = Path(__file__).with_name("features.yaml")
FOUNDATION = ROOT / "rubrics" / "foundation-exam.yaml"


@cache
def solved(path):
    return solve(load_rubric(path))


def small(inputs, *steps, top=""):
    """The solution of a rubric with one question."""
    lines = "".join(f"\n      - {step}" for step in steps)
    text = f"format: 1\n{top}\ninputs: {{{inputs}}}\nquestions:\n  - id: 1\n    steps:{lines}\n"
    return solve(read_rubric(text, Path("small.yaml")))
