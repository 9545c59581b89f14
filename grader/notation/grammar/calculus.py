"""The parts of the grammar that find the operands of an integral, a derivative, a limit or a Σ.

Each becomes a `Call` whose second argument is its variable. Working it out is not done here.
"""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

from grader.notation.names import LETTER, scan_symbol, split_id
from grader.notation.numbers.rounding import FROM_SUPERSCRIPT
from grader.notation.tree import Call, Name, Node, Number

if TYPE_CHECKING:
    from grader.notation.grammar.parser import Parser


_SIGN = re.compile(r"\\(?:int|sum|prod|lim)(?![A-Za-z])|[∫∑∏]|lim(?=\s*_)")
_D = r"(?:d|∂|\\partial)\s*"
_ORDER = r"(?:\^\s*\{?\s*\d\s*\}?|[²³⁴])?\s*"
_VARIABLE = rf"{LETTER}(?:_\{{\w+\}}|_\w)?"
_DERIVATIVE = re.compile(
    rf"\\[dt]?frac\s*\{{\s*{_D}(?P<order>{_ORDER})(?P<of>[^{{}}]{{0,200}}(?:\{{[^{{}}]{{0,80}}\}}[^{{}}]{{0,80}}){{0,6}})\}}"
    rf"\s*\{{\s*{_D}(?P<by>{_VARIABLE})\s*{_ORDER}\}}"
    rf"|{_D}(?P<order2>{_ORDER})(?P<of2>{_VARIABLE})?\s*/\s*{_D}(?P<by2>{_VARIABLE})(?!{LETTER}){_ORDER}"
)
_DIFFERENTIAL = re.compile(rf"(\\int(?![A-Za-z])|∫)|\\[A-Za-z]+|[*.]?\s*d\s*({_VARIABLE})(?!{LETTER}(?<!d))")
_BOUND_VARIABLE = re.compile(rf"_\s*\{{\s*({_VARIABLE})\s*[=⇒]")
_SIDE = re.compile(r"\^?\s*(?:\{\s*([+-])\s*\}|([+-]))\s*\}")
_OVER = re.compile(r"\\[dt]?frac\s*\{\s*$")


def read_calculus(parser: "Parser") -> Node | None:
    """The operation at the cursor, if one starts there."""
    start = parser.position
    if found := parser.sees(_DERIVATIVE):
        return _derivative(parser, found)
    if not (sign := parser.take(_SIGN)):
        return None
    if sign[0] in ("\\int", "∫"):
        name, arguments = "integral", _integral(parser)
    elif "lim" in sign[0]:
        name, arguments = _limit(parser)
    else:
        name, arguments = "series" if sign[0] in ("\\sum", "∑") else "product", _series(parser)
    return Call(name, arguments, (start, parser.last))


def _variable(parser: "Parser", start: int, end: int) -> Name:
    written = scan_symbol(parser.text[:end], start)
    if written is None:
        raise parser.unexpected()
    return Name(written.symbol.id, (start, end))


def _up_to(parser: "Parser", end: int) -> Node:
    whole, parser.text = parser.text, parser.text[:end]
    node = parser.finish(parser.nested(parser.sum)) if parser.peek() else Number("1")
    parser.text = whole
    return node


def _derivative(parser: "Parser", found: re.Match[str]) -> Node:
    of, by, order = ("of", "by", "order") if found["by"] else ("of2", "by2", "order2")
    variable = _variable(parser, *found.span(by))
    times = Number(found[order].translate(FROM_SUPERSCRIPT).strip("^{} ") or "1")
    if (found[of] or "").strip():
        parser.move(found.start(of))
        operand = _up_to(parser, found.end(of))
        parser.move(found.end())
        if isinstance(operand, Name) and operand != variable:
            # The dy/dx of a differential equation is a symbol of its own, spelled y'_x.
            symbol = split_id(operand.id)
            subscript = ",".join(filter(None, (symbol.subscript, variable.id.replace("_", ""))))
            name = replace(symbol, primes=symbol.primes + int(times.digits), subscript=subscript).id
            return Name(name, found.span())
    else:
        parser.move(found.end())
        operand = parser.nested(parser.term)
    return Call("derivative", (operand, variable, times), (found.start(), parser.last))


def _integral(parser: "Parser") -> tuple[Node, ...]:
    bounds: dict[str, Node] = {}
    while (script := parser.peek()) in ("_", "^") and script not in bounds:
        parser.skip(script)
        bounds[script] = parser.tex_argument()
    if len(bounds) == 1:
        raise parser.unexpected()
    limits = (bounds["_"], bounds["^"]) if bounds else ()
    inner = 0
    for found in _DIFFERENTIAL.finditer(parser.text, parser.position):
        if found[1] or (found[2] and inner):
            inner += 1 if found[1] else -1
        elif found[2]:
            variable = _variable(parser, *found.span(2))
            if _OVER.match(parser.text[parser.position : found.start()]):
                # In ∫ \frac{dx}{x} the differential stands for a 1.
                parser.text = parser.text[: found.start()] + "1".ljust(len(found[0])) + parser.text[found.end() :]
                return (parser.nested(parser.term), variable, *limits)
            integrand = _up_to(parser, found.start())
            parser.move(found.end())
            return (integrand, variable, *limits)
    raise parser.error("notation.unclosed", missing="dx")


def _bound_variable(parser: "Parser") -> Name:
    found = parser.take(_BOUND_VARIABLE)
    if not found:
        raise parser.error("notation.calculus_bounds")
    return _variable(parser, *found.span(1))


def _limit(parser: "Parser") -> tuple[str, tuple[Node, ...]]:
    variable = _bound_variable(parser)
    side = _SIDE.search(parser.text, parser.position)
    if side and "}" not in parser.text[parser.position : side.start()]:
        name, target = "limit" + (side[1] or side[2]), _up_to(parser, side.start())
        parser.move(side.end())
    else:
        name, target = "limit", parser.nested(parser.sum)
        parser.expect("}")
    return name, (parser.nested(parser.term), variable, target)


def _series(parser: "Parser") -> tuple[Node, ...]:
    variable = _bound_variable(parser)
    first = parser.nested(parser.sum)
    parser.expect("}")
    parser.expect("^")
    last = parser.tex_argument()
    return parser.nested(parser.term), variable, first, last
