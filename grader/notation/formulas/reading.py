"""Reads a formula or an equation in free symbols, from among its label, its working and a few words."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.notation.errors import NotationError
from grader.notation.formulas.unknown_functions import refuse_unknown_functions, unknown_functions
from grader.notation.grammar.calls import function_at
from grader.notation.grammar.cursor import Context, Fork
from grader.notation.grammar.name_reading import declared_name
from grader.notation.grammar.parser import Parser
from grader.notation.names import LETTER, Scope, canonical
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.responses.chain import INEQUALITIES, Link, links
from grader.notation.responses.prose import hedge_in_working, is_plain_word
from grader.notation.responses.response import other_readings, with_own_habit
from grader.notation.tree import Binary, Measured, Name, Node, names_in
from grader.notation.typography.source import Source, clean
from grader.notation.units.model import NO_DIMENSION, Unit
from grader.notation.units.spelling import USUAL_UNITS
from grader.vocabulary.lists import any_of
from grader.wording import say

LETTER_CONSTANTS = ("e", "i", "j")
"""Read as symbols here. Whether they are constants shows only when two formulas are compared."""

_WORD = re.compile(rf"({LETTER}{{2,}})[.,]?\s+(?=[^\s=*/^_+])")
_FUNCTION_LABEL = re.compile(rf"\s*([^()]{{1,30}}?)\s*\(\s*{LETTER}(?:_?\w)?(?:\s*[,;]\s*{LETTER})*\s*\)\s*")
_LOOSE_LABEL = re.compile(r"\s*([^()]{1,30}?)\s*(?:\([^()]{1,20}\)\s*)?")
SUBJECT = re.compile(rf"[^=+*/()]{{3,120}}\s{any_of('notation.is_formula')}\s")
_ANGLE_SIGN = re.compile(r"∠\s*(?=[A-Z]{1,3}\s*$)")
_UNIT_NOTE = re.compile(r"\s[(\[]([^()\[\]]{1,20})[)\]]$")


@dataclass(frozen=True, slots=True)
class Statement:
    """A formula, or several joined by one relation: ``M = qL²/8 = 45``."""

    sides: tuple[Node | None, ...]
    """What stands between its signs. None for working that could not be read; never for the last."""
    relation: str = "="


@dataclass(frozen=True, slots=True)
class FormulaReadings:
    """The likeliest reading of a formula, and what is needed to find the others."""

    likeliest: Statement
    source: Source
    pieces: list[Link]
    context: Context
    forks: Mapping[Fork, int]

    def others(self) -> Iterator[Statement]:
        return other_readings(lambda picks: _statement(self.source, self.pieces, self.context, picks, {}), self.forks)


@lru_cache(maxsize=256)
def symbol_scope(names: tuple[str, ...], functions: frozenset[str] = frozenset()) -> Scope:
    """For a formula in these symbols."""
    return replace(Scope.of_symbols((*names, *LETTER_CONSTANTS)), functions=functions)


def read_formula_response(
    text: str, names: Iterable[str], convention: Convention, functions: frozenset[str] = frozenset()
) -> FormulaReadings:
    """`names` are the canonical spellings of the expected symbols. One of `functions` before a bracket is a call."""
    source = clean(text)
    context = with_own_habit(Context(convention, symbol_scope(tuple(names), functions)), source)
    pieces, forks = _last_statement(source), dict[Fork, int]()
    return FormulaReadings(_statement(source, pieces, context, {}, forks), source, pieces, context, forks)


@dataclass(frozen=True, slots=True)
class TypedFormula:
    """An author's formula as it was typed, which can say more than its tree."""

    text: str
    decimal: DecimalMark
    names: tuple[str, ...] = ()
    """Symbols of several letters that it may hold."""

    def arguments(self) -> frozenset[str]:
        """The x of ``M(x) = …``."""
        label, sign, _ = clean(self.text).text.partition("=")
        inside = label.partition("(")[2].rstrip(") ") if sign and _FUNCTION_LABEL.fullmatch(label) else ""
        return frozenset(name for part in re.split("[,;]", inside) if (name := canonical(part)))

    def possible_functions(self) -> list[str]:
        """Words that it reads as a product of letters, though they may be a function that we lack."""
        source = clean(self.text)
        last = links(source)[-1]
        return [function.name for function in unknown_functions(source, symbol_scope(self.names), last.start)]


def read_formula(text: str, convention: Convention, names: Iterable[str] = ()) -> Node:
    """An author's formula or equation. The left side of ``M(x) = …`` is the name M."""
    statement = read_formula_response(text, names, convention).likeliest
    first, last = statement.sides[0], statement.sides[-1]
    if first is None or last is None:
        raise NotationError(say("notation.unexpected", text=text))
    return last if len(statement.sides) == 1 else Binary(statement.relation, first, last)


def _last_statement(source: Source) -> list[Link]:
    pieces = links(source)
    if not pieces:
        raise NotationError(say("notation.unfinished"))
    first = max((index for index, link in enumerate(pieces) if link.sign in (";", ":", "⇒")), default=0)
    before = source.text[: pieces[first].start]
    if hedge := hedge_in_working(source.text):
        raise NotationError(say("notation.hedged", word=hedge))
    if pieces[first].sign == ";" and first and not all(map(is_plain_word, before.replace(",", " ").split())):
        raise NotationError(say("notation.several_formulas"))
    return pieces[first:]


def _statement(
    source: Source, pieces: list[Link], context: Context, picks: Mapping[Fork, int], forks: dict[Fork, int]
) -> Statement:
    relations = {link.sign for link in pieces[1:]}
    if pieces[0].sign in INEQUALITIES or (relations - {"="} and len(pieces) > 2):
        raise NotationError(say("notation.inequality"))
    sides: list[Node | None] = []
    for link in reversed(pieces):
        end, unit = _end(source, link, context.scope)
        parser = Parser(source, context, link.start, end, picks)
        try:
            _skip_words(parser)
            label = _function_label(parser, sides) if link is pieces[0] and sides else None
            if label is None:
                refuse_unknown_functions(source, context.scope, parser.position, len(parser.text))
            side = label or parser.finish(parser.sum())
            sides.append(Measured(side, unit, side.span) if unit and link is pieces[-1] else side)
        except NotationError:
            if not sides or context.convention.strict:
                raise
            sides.append(None)
        forks.update(parser.forks)
    return Statement(tuple(reversed(sides)), relations.pop() if relations else "=")


def _end(source: Source, link: Link, scope: Scope) -> tuple[int, Unit | None]:
    """Short of a full stop, and of a unit in brackets as in ``qL²/8 (kNm)``; and that unit, if it has a dimension."""
    piece = source.text[link.start : link.end].rstrip().removesuffix(".").rstrip()
    if (note := _UNIT_NOTE.search(piece)) and scope.declared.keys() > set(LETTER_CONSTANTS):
        inside = note[1].strip()
        known = all(scope.exactly(letter) for letter in inside if letter.isalpha())
        if not known and len(inside) > 1 and (units := USUAL_UNITS.meanings(inside)):
            return link.start + note.start(), None if units[0].dimension == NO_DIMENSION else units[0]
    return link.start + len(piece), None


def _skip_words(parser: Parser) -> None:
    scope = parser.context.scope
    parser.take(SUBJECT)
    parser.take(_ANGLE_SIGN)
    while (word := parser.sees(_WORD)) and not parser.context.convention.strict and not function_at(parser):
        if not is_plain_word(word[1]) or all(scope.exactly(letter) for letter in word[1]):
            return
        parser.move(word.end())


def _function_label(parser: Parser, later: list[Node | None]) -> Node | None:
    """``M(x)``; in a response also ``M(L/2)`` and ``Mmax``, where M is none of the expected symbols."""
    scope = parser.context.scope
    foreign = not parser.context.convention.strict and not scope.exactly(parser.peek())
    found = _FUNCTION_LABEL.fullmatch(parser.text, parser.position)
    if not found and foreign and not declared_name(parser.source, parser.position, scope):
        found = _LOOSE_LABEL.fullmatch(parser.text, parser.position)
    name = canonical(found[1]) if found and not function_at(parser) else None
    if name is None or ("^" in name and name[-1].isdigit()) or any(side and name in names_in(side) for side in later):
        return None
    return Name(name, (parser.position, len(parser.text)))
