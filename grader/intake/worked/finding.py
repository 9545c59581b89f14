"""A document -> its responses, by the quick way for a plain list of answers and the long way for anything else."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.documents import Document
from grader.intake.worked.identity import identity
from grader.intake.worked.index import index_of
from grader.intake.worked.listed import listed_responses
from grader.marking.submission import Response
from grader.rubric.model import Rubric
from grader.wording import Message


@dataclass(frozen=True, slots=True)
class FoundResponses:
    responses: Mapping[str, Response]
    """By address. One with a doubt and no text marks a step whose answer may lie somewhere unread."""
    unplaced: tuple[tuple[str, Message], ...] = ()
    """What could not be given to a step, each with its place."""
    stated_variant: str = ""
    stated_id: str = ""
    stated_name: str = ""


def find_responses(rubric: Rubric, document: Document) -> FoundResponses:
    """Raises `GraderError` for a paper that is too long to read."""
    index = index_of(rubric)
    if listed := listed_responses(index, document):
        writer = identity(document, lines=listed[1])
        return FoundResponses(listed[0], (), writer.variant, writer.id, writer.name)
    # Loaded late: a class of plain lists needs none of it, and it is a good part of a small run's time.
    from grader.intake.worked.budget import within_budget
    from grader.intake.worked.solution import WorkedSolution

    document = within_budget(rubric, document)
    responses, unplaced = WorkedSolution(index, document).read()
    writer = identity(document)
    return FoundResponses(responses, tuple(unplaced), writer.variant, writer.id, writer.name)
