"""Signs that a student was given another question, or other numbers, than the key was worked out for."""

from collections.abc import Iterable

from grader.intake.leftovers.loose_text import LooseReader
from grader.marking.questions import ClassQuestion
from grader.marking.submission import Leftover
from grader.rubric.model import Input
from grader.wording import say


def differs_from_given(reader: LooseReader, name: str, text: str) -> bool:
    """Whether a number is not that of the input so named; or, where none is so named, of any input."""
    inputs: Iterable[Input] = reader.targets.inputs_named(name) or reader.targets.rubric.all_inputs.values()
    numbers = [given for given in inputs if isinstance(given.value, float | int)]
    return bool(numbers and reader.values.figures(text)) and not reader.values.is_given(text, numbers)


def other_data(stated: str, file: str, place: str, steps: tuple[str, ...]) -> Leftover:
    """What holds back the responses to `steps` that lost points."""
    question = ClassQuestion(f"other data {file}", say("leftovers.ask_other_data", file=file))
    return Leftover(say("leftovers.other_data", place=place, text=stated[:120]), place, steps=steps, question=question)
