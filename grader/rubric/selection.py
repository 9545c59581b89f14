"""Design choices that are written in a notation of their own, such as ``2Ø25+1Ø20`` or ``Ø8s160``.

The rubric says how a term is written, what each part may be, and what the term amounts to.
"""

import itertools
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from grader.errors import GraderError
from grader.notation.errors import NotationError
from grader.notation.numbers.patterns import PLAIN_NUMBER, with_point
from grader.notation.numbers.rounding import DecimalMark, format_number
from grader.notation.printing.plain import unit_text
from grader.notation.units.model import NO_UNIT, Unit
from grader.rubric.fields import FieldReader, option_texts, range_texts
from grader.vocabulary.lists import any_of, listed
from grader.wording import say

MAX_SELECTIONS = 50_000

SelectionTerm = tuple[float, ...]
"""A number for each part, in that part's unit."""

_SLOT = re.compile(r"\{(\w+)\}")
# Signs of engineering drawings, each typed in many ways.
_DIAMETER = rf"(?:{any_of('rubrics.bars')}\s*|[x*]\s*)?(?:[ØΦφф]|phi|fi|[df])"
_SIGNS = dict.fromkeys("ØΦφ", _DIAMETER) | dict.fromkeys("s@a", rf"(?:[s@a/u]|{any_of('rubrics.spacing')})\s*=?")
_JOINS = ("+", "&", *listed("rubrics.joining"))


class Picked(float):
    """What a selection amounts to, in SI, with the terms that it is made of."""

    terms: tuple[SelectionTerm, ...]
    text: str


@dataclass(frozen=True)
class SelectionPart:
    """One number in a term, such as the diameter, with the values that it may have."""

    name: str
    unit: Unit
    options: tuple[float, ...]
    """In `unit`."""


@dataclass(frozen=True)
class Selection:
    """One notation: how its terms are written, and what they amount to."""

    name: str
    forms: tuple[str, ...]
    parts: tuple[SelectionPart, ...]
    most_terms: int
    decimal: DecimalMark
    amount: Callable[[Mapping[str, Any]], float] = field(compare=False, repr=False)
    """Of one term, from its parts in SI."""

    def pick(self, terms: tuple[SelectionTerm, ...]) -> Picked:
        """The selection made of these terms."""
        by_name = [dict(zip(self.parts, term, strict=True)) for term in terms]
        picked = Picked(sum(self.amount({p.name: p.unit.to_si(n) for p, n in term.items()}) for term in by_name))
        numbers = [{p.name: format_number(n, decimal=self.decimal) for p, n in term.items()} for term in by_name]
        picked.terms = terms
        picked.text = "+".join(_SLOT.sub(lambda slot, n=n: n[slot[1]], self.forms[0]) for n in numbers)  # type: ignore[misc]
        return picked

    def part_of(self, index: int, picked: Picked) -> tuple[float, ...]:
        """One part of every term, in SI."""
        return tuple(self.parts[index].unit.to_si(term[index]) for term in picked.terms)

    def is_listed(self, picked: Picked) -> bool:
        """Whether every part of every term has one of the rubric's options."""
        return all(
            number in part.options for term in picked.terms for part, number in zip(self.parts, term, strict=True)
        )

    @property
    def size(self) -> int:
        """How many `candidates` there are."""
        terms = math.prod(len(part.options) for part in self.parts)
        return sum(math.comb(terms, count) for count in range(1, self.most_terms + 1))

    @cached_property
    def candidates(self) -> tuple[Picked, ...]:
        """Every selection that the key may choose: smallest first, and of equal ones the simplest."""
        singles = [self.pick((term,)) for term in itertools.product(*(part.options for part in self.parts))]
        singles.sort(reverse=True)
        found = []
        for count in range(1, self.most_terms + 1):
            for members in itertools.combinations(singles, count):
                picked = Picked(sum(members))
                picked.terms = tuple(member.terms[0] for member in members)
                picked.text = "+".join(member.text for member in members)
                found.append(picked)
        return tuple(sorted(found, key=lambda picked: (float(f"{picked:.10g}"), len(picked.terms), picked.terms)))

    @cached_property
    def _patterns(self) -> list[re.Pattern[str]]:
        units = {part.name: re.escape(unit_text(part.unit)) for part in self.parts}
        patterns = []
        for form in self.forms:
            pieces = [
                rf"(?P<{piece}>{PLAIN_NUMBER})(?:\s*{units[piece]})?"
                if index % 2
                else _SIGNS.get(piece.strip()) or r"\s*".join(map(re.escape, piece.split()))
                for index, piece in enumerate(_SLOT.split(form))
                if piece.strip()
            ]
            patterns.append(re.compile(r"(?<![\w.,])" + r"\s*".join(pieces) + r"(?!\d)", re.IGNORECASE))
        return patterns

    def find(self, text: str) -> list[tuple[Picked, int, int]]:
        """Every selection in a cleaned text, with where it starts and ends."""
        matches = sorted(
            (m for pattern in self._patterns for m in pattern.finditer(text)), key=lambda m: (m.start(), -m.end())
        )
        runs: list[list[re.Match[str]]] = []
        for match in matches:
            if runs and match.start() < runs[-1][-1].end():
                continue
            if runs and text[runs[-1][-1].end() : match.start()].strip().lower() in _JOINS:
                runs[-1].append(match)
            else:
                runs.append([match])
        found = []
        for run in runs:
            terms = tuple(tuple(float(with_point(match[part.name])) for part in self.parts) for match in run)
            if not all(0 < number < 1e9 for term in terms for number in term):
                raise NotationError(say("notation.undefined"))
            found.append((self.pick(terms), run[0].start(), run[-1].end()))
        return found


def read_part(name: str, text: str, fields: FieldReader) -> SelectionPart:
    """``1 to 6``, ``100 to 250 by 10 mm``, or ``16; 18; 20 mm``."""
    if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
        raise GraderError(say("rubric.bad_name", name=name))
    if ends := range_texts(text):
        ends[-1], *unit_words = ends[-1].split()
        low, high, step = map(fields.exact, [*ends, "1"][:3])
        if not step or not 0 <= (high - low) / step <= MAX_SELECTIONS:
            raise GraderError(say("rubric.two_bounds"))
        options = [float(low + step * index) for index in range(int((high - low) / step) + 1)]
        return SelectionPart(name, fields.units.parse(" ".join(unit_words)), tuple(options))
    pieces = option_texts(text) or [text]
    unit = fields.quantity(pieces[-1]).unit or NO_UNIT
    return SelectionPart(name, unit, tuple(round(unit.from_si(fields.real_in(piece, unit)), 9) for piece in pieces))


def check_forms(forms: list[str], parts: list[SelectionPart]) -> None:
    """Raises `GraderError` unless each way of writing a term names every part once."""
    names = sorted(part.name for part in parts)
    if not forms or not names or any(sorted(_SLOT.findall(form)) != names for form in forms):
        raise GraderError(say("rubric.form_parts", parts=", ".join(f"{{{name}}}" for name in names)))
