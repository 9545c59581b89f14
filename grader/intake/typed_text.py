"""Writing, rather than cells -> responses: a document, or a whole question answered in one box of a form."""

from dataclasses import replace

from grader.intake.documents import read_document
from grader.intake.merging import doubt_unanswered
from grader.intake.papers import Paper
from grader.intake.people import Person
from grader.intake.targets import Target
from grader.intake.worked import find_responses
from grader.marking.submission import Response
from grader.rubric.model import Rubric
from grader.wording import Message, say


def read_written(rubric: Rubric, name: str, data: bytes, *, as_text: bool = False) -> Paper:
    """Raises `GraderError` for a document that cannot be read."""
    document = replace(read_document(f"{name}.txt", data), name=name) if as_text else read_document(name, data)
    found = find_responses(rubric, document)
    stated = Person(found.stated_id, found.stated_name, variant=found.stated_variant)
    problems = tuple(say("intake.at", place=place, what=message) for place, message in found.unplaced)
    return Paper(name, found.responses, stated, problems)


def read_typed(rubric: Rubric, text: str, place: str, target: Target) -> tuple[dict[str, Response], list[Message]]:
    heading = f"Question {target.question}\n" + (f"{target.part})\n" if target.part else "")
    found = find_responses(rubric, read_document("cell.txt", (heading + text).encode()))
    responses = {address: replace(response, place=place) for address, response in found.responses.items()}
    if found.unplaced or not responses:
        steps = [
            step for step in rubric.marked_steps if step.question == target.question and target.part in ("", step.part)
        ]
        responses = doubt_unanswered(rubric, responses, place, say("intake.doubt_unplaced", text=text[:80]), steps)
    return responses, [say("intake.at", place=place, what=message) for _, message in found.unplaced]
