"""The numbers that a sentence mentions, each with what stands around it."""

import math
import re
from dataclasses import dataclass

from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import FROM_SUPERSCRIPT, SUPERSCRIPTS
from grader.notation.typography.source import clean
from grader.notation.units.model import Unit
from grader.notation.units.spelling import UnitSystem

_NUMBER = re.compile(
    r"(?:\b(?P<name>[^\W\d]\w*)\s*[=≈]\s*-?|\b(?P<lead>[^\W\d]+) )?(?<![\w.,^_{])"
    r"(?P<text>(?P<figures>(?P<grouped>[1-9]\d{0,2}(?:[ .,]\d{3})+)|\d+(?:[.,]\d+)?)"
    r"(?:e(?P<exponent>-?\d\d?)|\s*(?:[×·*x.]|\\times|\\cdot)\s*10"
    rf"(?:\^\{{?(?P<power>-?\d\d?)\}}?|(?P<raised>[{SUPERSCRIPTS}]{{1,3}})))?)"
    r"(?![\d^_]|[.,]\d)(?=(?:[ -](?P<noun>[^\W\d_]+))?)"
)


@dataclass(frozen=True)
class Mention:
    """One reading of a number in a text: ``37.500`` has two."""

    text: str
    digits: str
    """In Python's spelling."""
    units: tuple[Unit, ...]
    """What the unit after it can mean."""
    name: str
    """The symbol that it is said to equal."""
    lead: str
    """The word before it."""
    noun: str
    """The word after it."""

    def is_value(self, value: object, unit: Unit) -> bool:
        """Whether it is the size of this SI value: in its own unit, or in `unit` if it has none."""
        fitting = (each for each in self.units or (unit,) if (each.dimension, each.sort) == (unit.dimension, unit.sort))
        return isinstance(value, float) and any(
            math.isclose(abs(each.from_si(value)), float(self.digits)) for each in fitting
        )


def mentions(wording: str, units: UnitSystem) -> list[Mention]:
    found = []
    for number in _NUMBER.finditer(wording := wording.replace("{,}", ",")):
        power = number["exponent"] or number["power"] or (number["raised"] or "").translate(FROM_SUPERSCRIPT)
        after = _units_at(wording[number.end() :].partition("\n")[0][:40].replace("$", ""), units)
        for figures in (number["figures"].replace(",", "."), re.sub(r"\D", "", number["grouped"] or "")):
            if re.fullmatch(r"\d+(?:\.\d+)?(?:e[-+]?\d+)?", digits := figures + (f"e{power}" if power else "")):
                around = (number[part] or "" for part in ("name", "lead", "noun"))
                found.append(Mention(number["text"], digits, after, *around))
    return found


def _units_at(text: str, units: UnitSystem) -> tuple[Unit, ...]:
    try:
        found = units.match(clean(text).text.lstrip(), 0)
    except NotationError:
        return ()
    return tuple(found[0]) if found else ()
