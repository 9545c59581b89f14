"""A rubric's own wording, in which symbols and formulas may stand between dollar signs."""

import re

from grader.notation.errors import NotationError
from grader.notation.printing.as_typed import as_typed
from grader.rubric.model import Rubric
from grader.typesetting.model import Math, Run, plain

# As in Markdown, "$5 and $10" is not a formula.
_MATH = re.compile(r"\$(?=\S)([^$\n]{1,300})(?<=\S)\$(?!\d)")


def prose(rubric: Rubric, text: str) -> Run:
    """What stands between dollar signs is typeset as it was typed. What cannot be stays as it is."""
    run: list[str | Math] = []
    for index, piece in enumerate(_MATH.split(text.strip())):
        if index % 2:
            run.append(typed_math(rubric, piece) or f"${piece}$")
        elif piece:
            run.append(piece)
    return tuple(run)


def plain_prose(rubric: Rubric, text: str) -> str:
    return plain(prose(rubric, text))


def typed_math(rubric: Rubric, text: str) -> Math | None:
    """A formula typeset as it was typed; None where it holds an unknown command."""
    try:
        return Math(*as_typed(text, rubric.decimal, rubric.units))
    except NotationError:
        return None
