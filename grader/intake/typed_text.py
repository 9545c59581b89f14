"""Writing, rather than cells -> responses: a document, or a whole question answered in one box of a form."""

from dataclasses import replace

from grader.documents import read_document
from grader.intake.group_work import group_signature
from grader.intake.leftovers.asides import aside_leftovers, within_limit
from grader.intake.leftovers.loose_text import LooseReader
from grader.intake.leftovers.unused_lines import unused_lines
from grader.intake.papers import Paper
from grader.intake.targets import HeadingTarget
from grader.intake.worked import find_responses
from grader.marking.submission import Leftover
from grader.roster import Person
from grader.spreadsheets.model import Aside
from grader.spreadsheets.notices import guessed, passed_over
from grader.wording import say


def read_written(reader: LooseReader, name: str, data: bytes, *, as_text: bool = False) -> Paper:
    """Raises `GraderError` for a document that cannot be read."""
    document = replace(read_document(f"{name}.txt", data), name=name) if as_text else read_document(name, data)
    found = find_responses(reader.targets.rubric, document)
    stated = Person(found.stated_id, found.stated_name, variant=found.stated_variant)
    problems = tuple(say("intake.at", place=place, what=message) for place, message in found.unplaced)
    pictures = [Aside("picture", name) for hidden in document.hidden if hidden.kind == "picture"]
    reading_notes = (*guessed(document.encoding), *passed_over([*document.asides, *pictures]))
    beside = within_limit(aside_leftovers(reader, document.asides, found.responses))
    leftovers = (*unused_lines(reader, document, found.responses), *beside)
    return Paper(
        name,
        found.responses,
        stated,
        problems,
        leftovers=leftovers,
        reading_notes=reading_notes,
        members=group_signature(document),
    )


def read_typed(reader: LooseReader, text: str, place: str, target: HeadingTarget) -> Paper:
    """One box of a form, which answers the question or part of `target`. Raises `GraderError` if it is too long."""
    heading = f"Question {target.question}\n" + (f"{target.part})\n" if target.part else "")
    document = read_document("cell.txt", (heading + text).encode())
    found = find_responses(reader.targets.rubric, document)
    responses = {address: replace(response, place=place) for address, response in found.responses.items()}
    problems = tuple(say("intake.at", place=place, what=message) for _, message in found.unplaced)
    unplaced = Leftover(
        say("intake.doubt_unplaced", text=text[:80]), place, steps=target.steps_in(reader.targets.rubric)
    )
    leftovers = (
        *([unplaced] if problems or not responses else []),
        *unused_lines(reader, document, found.responses, place),
    )
    return Paper(place, responses, problems=problems, leftovers=leftovers)
