"""A rubric's own wording, in which symbols and formulas may stand between dollar signs."""

import re

from grader.notation.cursor import Context
from grader.notation.errors import NotationError
from grader.notation.latex import to_latex
from grader.notation.literals import Convention
from grader.notation.names import Scope, canonical
from grader.notation.parser import parse
from grader.notation.printing import to_text
from grader.notation.quantity import read_quantity
from grader.reports.key.model import Math, Run
from grader.rubric.fields import typeset
from grader.rubric.model import Rubric

# As in Markdown, "$5 and $10" is not a formula.
_MATH = re.compile(r"\$(?=\S)([^$\n]{1,300})(?<=\S)\$(?!\d)")


def prose(rubric: Rubric, text: str) -> Run:
    """A formula is printed from what was read, so no command gets through. What cannot be read stays as it is."""
    run: list[str | Math] = []
    for index, piece in enumerate(_MATH.split(text.strip())):
        if index % 2 == 0:
            run += [piece] if piece else []
            continue
        try:
            sides = [_side(rubric, side.strip()) for side in piece.split("=")]
        except NotationError:
            run.append(f"${piece}$")
        else:
            run.append(Math(" = ".join(side.latex for side in sides), " = ".join(side.text for side in sides)))
    return tuple(run)


def _side(rubric: Rubric, text: str) -> Math:
    if canonical(text):
        return Math(*typeset(text))
    try:
        tree = read_quantity(text, rubric.decimal, rubric.units).tree
    except NotationError:
        tree = parse(text, Context(Convention(rubric.decimal, strict=True), Scope.of_symbols(), rubric.units))
    return Math(to_latex(tree, rubric.decimal), to_text(tree, rubric.decimal))
