"""The parts of the grammar that read a word: a name, a constant or the start of a call."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

from grader.notation.arithmetic.functions import CONSTANTS
from grader.notation.grammar import calls
from grader.notation.grammar.name_reading import FoundName, declared_name, undeclared_name
from grader.notation.names import LETTER, bracketed, canonical
from grader.notation.tree import Binary, Call, Constant, Name, Node, Number

if TYPE_CHECKING:
    from grader.notation.grammar.parser import Parser

NUMERIC_CONSTANT = re.compile(
    rf"π|(?:pi|PI|Pi)(?:\s*\(\s*\))?(?!{LETTER})|(?:infinity|infty|inf|[eij])(?!(?!π){LETTER}|_)"
)
_SPREADSHEET_PI = re.compile(r"(?:pi|PI|Pi)\s*\(\s*\)")
_ALLOWED = re.compile(r"\[([^\[\]]{1,40})\]")


def read_word(parser: "Parser") -> Node | None:
    start, scope = parser.position, parser.context.scope
    if scope.unknown == "refuse":
        if found := parser.take(NUMERIC_CONSTANT):
            return Constant(CONSTANTS.get(found[0], "pi"), found.span())
        return calls.read_call(parser)
    if parser.take(_SPREADSHEET_PI):
        return Constant("pi", (start, parser.last))
    if call := calls.read_declared_call(parser):
        return call
    source = parser.source
    if len(parser.text) == start + 1 < len(source.text) and source.text[start + 1].isalnum():
        # The arguments of \frac n2 are n and 2.
        source = replace(source, text=parser.text)
    if name := declared_name(source, start, scope):
        return _name(parser, name)
    if call := calls.read_call(parser):
        return call
    if (found := parser.sees(NUMERIC_CONSTANT)) and (len(found[0]) > 1 or parser.text[found.end() :][:1].isdecimal()):
        imaginary = found[0] in "ij" and scope.unknown == "keep"
        if len(found[0]) > 1 or imaginary:
            parser.move(found.end())
            return Constant(CONSTANTS.get(found[0], "pi"), found.span())
    name = undeclared_name(source, start, scope)
    return _name(parser, name) if name else None


def _name(parser: "Parser", found: FoundName) -> Node:
    start = parser.position
    span = (start, min(found.end, len(parser.text)))
    is_constant = not found.declared and found.id in CONSTANTS
    node: Node = Constant(CONSTANTS[found.id], span) if is_constant else Name(found.id, span)
    if found.exponent is not None:
        parser.move(found.exponent)
        node = Binary("^", node, parser.exponent() or Number("1"), span)
    parser.move(span[1])
    scope = parser.context.scope
    if scope.unknown == "split" and found.id in scope.functions and parser.peek() == "(":
        return Call(found.id, parser.enclosed(")", several=True), (start, parser.last))
    if found.id in scope.indexed and parser.text.startswith("[", span[1]):
        return Call("at", (node, parser.enclosed("]", several=False)[0]), (start, parser.last))
    return node


def read_allowed_value(parser: "Parser") -> Node | None:
    """``[M]``, where that is a declared symbol and not M in brackets."""
    scope = parser.context.scope
    if scope.unknown == "refuse" or not (found := parser.sees(_ALLOWED)) or not (inner := canonical(found[1])):
        return None
    if len(meanings := scope.loosely(bracketed(inner))) != 1:
        return None
    parser.move(found.end())
    return Name(min(meanings), found.span())
