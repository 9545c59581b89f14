"""How inputs, numbered sets and students are named, and which spellings mean the same."""

import re
import unicodedata

from grader.errors import GraderError
from grader.notation.errors import NotationError
from grader.notation.names import canonical
from grader.rubric.model import Input, Rubric
from grader.rubric.suggestions import near_miss
from grader.vocabulary.folding import fold_accents
from grader.vocabulary.lists import listed, pattern_for
from grader.wording import Message, say

_LEADING_ZEROS = re.compile(r"^0+(?=[0-9]+$)")
_SET_WORD = pattern_for(fold_accents(phrase).replace(" ", "") for phrase in listed("rubrics.data_set"))
_SET_WORDS = re.compile(rf"(?:{_SET_WORD}[.:#]*|#)+(?=\d)")


def student_key(student: str) -> str:
    """What a draw depends on: the ID without case, spaces, or the leading zeros that Excel drops.

    A change here would deal other numbers, so this is not shared with the matching of IDs in `intake`.
    """
    return _LEADING_ZEROS.sub("", "".join(unicodedata.normalize("NFKC", student).casefold().split()))


def set_key(number: str) -> str:
    """What identifies a set's number: ``44``, ``044``, ``44.0`` and ``Đề số 44`` are one set."""
    key = student_key(fold_accents(number)).strip("().:")
    if words := _SET_WORDS.match(key):
        key = key[words.end() :]
    return _LEADING_ZEROS.sub("", re.sub(r"(?<=\d)[.,]0$", "", key))


def inputs_named(rubric: Rubric, text: str) -> list[Input]:
    """The inputs that a text may mean: by address, else by name, else by another spelling of a name or symbol."""
    if text in rubric.all_inputs:
        return [rubric.all_inputs[text]]
    question, dot, name = text.partition(".")
    inputs = list(rubric.all_inputs.values())
    if dot and any(each.id == question for each in rubric.questions):
        own = [given for given in inputs if given.address.startswith(f"{question}.")]
        # An input of the whole exam answers to 1.N too, unless changing it would change another question.
        others = (item for step in rubric.steps.values() if step.question != question for item in step.items)
        computed = (item for item in others if item.rule.answer_form != "formula")
        taken = {given.name for given in own}.union(*(item.needs for item in computed))
        seen = [given for given in rubric.inputs if given.name not in taken]
        inputs, text = own + seen, name
    if exact := [given for given in inputs if given.name == text]:
        return exact
    spelling = _spelling(text)
    return [given for given in inputs if spelling and spelling in (_spelling(given.name), _spelling(given.label))]


def find_input(rubric: Rubric, text: str) -> Input:
    """The one input that a name by an instructor means. Raises `GraderError` if there is none, or several."""
    found = inputs_named(rubric, text)
    if len(found) > 1:
        raise GraderError(say("variants.ambiguous_input", name=text, names=", ".join(each.address for each in found)))
    if found:
        return found[0]
    refuse_step(rubric, text)
    raise GraderError(_why_unknown(rubric, text))


def refuse_step(rubric: Rubric, text: str) -> None:
    """Raises `GraderError` if the text names a step, where an input is needed."""
    if any(text in (address, address.partition(".")[2]) for address in (*rubric.items, *rubric.steps)):
        raise GraderError(say("variants.step_not_input", name=text))


def _why_unknown(rubric: Rubric, name: str) -> Message:
    question, dot, rest = name.partition(".")
    if not dot or question not in (each.id for each in rubric.questions):
        question, rest = "", name
    within = [given for given in rubric.all_inputs.values() if given.address.startswith(question and f"{question}.")]
    if cells := [given.address for given in within if given.name.startswith(rest.partition("[")[0] + "[")]:
        return say("variants.whole_column", first=cells[0], last=cells[-1])
    if rest in rubric.all_inputs:
        return say("variants.shared_input", name=rest)
    addresses = {given.name: given.address for given in reversed(within)}
    if isinstance(hint := near_miss(rest, addresses), Message):
        hint = say("rubric.near_miss", name=addresses[str(hint.fields["name"])])
    return say("variants.unknown_input", name=name, hint=hint or near_miss(name, rubric.all_inputs))


def _spelling(text: str) -> str | None:
    try:
        return canonical(text)
    except NotationError:
        return None
