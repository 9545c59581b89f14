"""Reads a condition on variants, in the names of whichever question it is about."""

import re
from collections.abc import Mapping

from grader.errors import GraderError
from grader.notation.tree import Node
from grader.rubric.model import Formula
from grader.rubric.namespace import Namespace, UnknownNamesError
from grader.rubric.suggestions import near_miss
from grader.wording import say

_TIED = re.compile(r"([\w-]+)\s*:\s*(.*)", re.DOTALL)
_ADDRESS = re.compile(r"(?<![\w.,])([^\W_]+)\.([^\W\d_]\w*)")


def read_condition(text: str, questions: Mapping[str, Namespace]) -> Formula:
    """``p_min > 0``; or, where several questions have such names, ``1.p_min > 0`` or ``1: p_min > 0``."""
    asked: list[str] = []
    if tied := _TIED.fullmatch(text.strip()):
        if tied[1] not in questions:
            raise GraderError(say("variants.unknown_question", id=tied[1], hint=near_miss(tied[1], questions)))
        asked, text = [tied[1]], tied[2]

    def without_question(address: re.Match[str]) -> str:
        if address[1] not in questions:
            return address[0]
        asked.append(address[1])
        return address[2]

    text = _ADDRESS.sub(without_question, text)
    if len(set(asked)) > 1:
        raise GraderError(say("variants.several_questions"))
    if asked:
        names, tree = questions[asked[0]], questions[asked[0]].parse(text)
    else:
        names, tree = _only_meaning(text, questions)
    formula, kind = names.formula(tree)
    if kind.type != "truth":
        raise GraderError(say("notation.number_for_truth"))
    return formula


def _only_meaning(text: str, questions: Mapping[str, Namespace]) -> tuple[Namespace, Node]:
    meanings: list[tuple[str, Namespace, Node]] = []
    errors: list[GraderError] = []
    for question, names in questions.items():
        try:
            meanings.append((question, names, names.parse(text)))
        except GraderError as error:
            errors.append(error)
    if not meanings:
        raise min(errors, key=_distance)
    # A question that lacks the name `e` or `ab` still reads it, as Euler's number or a times b.
    words = set(re.findall(r"[^\W\d_]\w*", text))
    most = max(len(words & names.declared.keys()) for _, names, _ in meanings)
    meanings = [meaning for meaning in meanings if len(words & meaning[1].declared.keys()) == most]
    if any(tree != meanings[0][2] for _, _, tree in meanings):
        ids = [question for question, _, _ in meanings]
        raise GraderError(say("variants.which_question", questions=", ".join(ids), example=f"{ids[0]}: {text}"))
    return meanings[0][1:]


def _distance(error: GraderError) -> tuple[int, bool]:
    """The question with the fewest unknown names, and a near miss for them, is likeliest the one that was meant."""
    unknown = error.messages if isinstance(error, UnknownNamesError) else ()
    return len(unknown), not all(message.fields["hint"] for message in unknown)
