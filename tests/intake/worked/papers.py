"""Papers for the small exam in rubric.yaml."""

from functools import cache
from pathlib import Path

from grader.documents import read_document
from grader.intake.worked import find_responses
from grader.loading import load_rubric


@cache
def rubric():
    return load_rubric(Path(__file__).with_name("rubric.yaml"))


def find(text, suffix="txt"):
    return find_responses(rubric(), read_document(f"a.{suffix}", text.encode()))


def answers(text, suffix="txt"):
    """Each response's final value, or ``?`` for one that goes to review."""
    responses = find(text, suffix).responses
    return {
        address: "?" if response.doubt else response.text.rpartition("= ")[2] for address, response in responses.items()
    }
