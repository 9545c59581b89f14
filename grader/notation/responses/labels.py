"""What the label of a value can say besides its name: a unit, a multiple, or that it is another quantity."""

import re
from functools import cache

from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.names import canonical
from grader.notation.units.model import Unit
from grader.vocabulary.lists import listed
from grader.wording import say

_ARITHMETIC = re.compile(r"(?P<factor>-(?!\s)|\d[\d.,]*\s*\*?\s*)?(?P<name>.+?)(?P<then>\s*[/*^]\s*\d[\d.,]*|[²³])?")


@cache
def _note_pattern() -> re.Pattern[str]:
    """The end of ``F (kN)``, ``F [kN]``, ``F in kN``, ``F, kN`` and ``F/kN``."""
    given_in = "|".join(map(re.escape, listed("responses.given_in")))
    in_brackets = r"(?:\s\(|\[|\((?=[^()]{2}|%))([^()\[\]]{1,24})[)\]]"
    return re.compile(rf"(?:{in_brackets}|\s(?:{given_in})\s+(\S[^()]{{0,23}})|/([^\W\d]{{2}}\S*))\s*$")


@cache
def _multiple_pattern() -> re.Pattern[str]:
    return re.compile(rf"(?i)(?<!\d)(?<!\d )\b(?:{'|'.join(listed('responses.multiples'))})s?\b|^[\s'x*]*1?,?000s?\b")


def unit_in_label(label: str, context: Context) -> Unit | None:
    """The unit that a label gives its value. Raises `NotationError` for a multiple, as in ``NPV (millions)``."""
    found, expected = _note_pattern().search(label), context.expected
    written = found[found.lastindex or 0].strip() if found else ""
    if written and _multiple_pattern().search(written):
        raise NotationError(say("notation.scale_in_label"))
    # The t of "F (t)" is no tonne.
    if not expected or not expected.factors or written in ("", "t"):
        return None
    return next((unit for unit in context.units.meanings(written) if unit.dimension == expected.dimension), None)


def altered_name(label: str) -> str | None:
    """The symbol in a label such as ``-N_2``, ``2h`` or ``h/2``, whose value is then not that symbol's."""
    found = _ARITHMETIC.fullmatch(label.strip())
    return canonical(found["name"]) if found and (found["factor"] or found["then"]) else None
