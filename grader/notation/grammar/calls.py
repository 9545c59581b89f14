"""The parts of the grammar that read functions, and LaTeX's fractions and roots."""

import re
from typing import TYPE_CHECKING

from grader.notation.arithmetic.functions import BUILTINS, OF_RECIPROCAL, function_named
from grader.notation.grammar import lists
from grader.notation.grammar.measures import degree
from grader.notation.names import LETTER
from grader.notation.tree import Binary, Call, Constant, Measured, Name, Negative, Node, Number, walk
from grader.notation.typography.brackets import own_level

if TYPE_CHECKING:
    from grader.notation.grammar.parser import Parser

_WORD = re.compile(r"cot\s+g(?![A-Za-z_])|(?:log10|LOG10|log2|atan2|ATAN2)(?=\s*\()|[A-Za-z]+")
_GLUED = re.compile(r"(?:arc)?(?:sinh|cosh|tanh|sin|cos|tan|cotg|cot|tg)|sqrt|ln|log|exp")
_DECLARED = re.compile(rf"{LETTER}\w*(?:\.{LETTER}\w*)?(?=\s*\()")
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_CALCULUS = re.compile(r"\\(?:i+nt|oint|sum|prod|lim|partial)(?![A-Za-z])|[∫∑∏∂]")
_WITH_ARGUMENTS = frozenset(("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac", "sqrt"))
_WITH_ARGUMENTS |= {"binom", "dbinom", "tbinom"}
_PARTS = {"re": "real", "ℜ": "real", "im": "imag", "ℑ": "imag"}
_COMPLEX = re.compile(r"(?<![sp_])[ij]|[zZ∠]")
_SUM = re.compile(r"\S\s*[-+]")
_ROOT_ORDER = re.compile(r"\[\s*\w\s*\]\s*[({]")
_BASE = re.compile(r"_\s*(\d+)|([₀-₉]+)")
_BELOW_ONE = re.compile(r"[(\[{]\s*0,\d")
_OVER_NUMBER = re.compile(r"/\s*\d")
_BARS = {"|": ("|", "abs"), "⌈": ("⌉", "ceil"), "⌊": ("⌋", "floor")}
# Any of these may be an ordinary word in a sentence, or a symbol.
_NEEDS_BRACKETS = frozenset(
    name for name, builtin in BUILTINS.items() if builtin.rule not in ("trig", "angle", "plain")
)
_NEEDS_BRACKETS = (
    _NEEDS_BRACKETS | {"round", "roundup", "rounddown", "degrees", "radians", "power", "pow", "factorial"}
) - {"sqrt", "not"}
_FLAT_SQUARE = re.compile(r"2(?=\s*\()")
_BRACKET = re.compile(r"\s*[(\[{]")


def has_calculus(text: str) -> bool:
    """Whether the text has the sign of an integral, a limit, a Σ, a Π or a partial derivative."""
    return _CALCULUS.search(text) is not None


def function_at(parser: "Parser") -> tuple[str, int] | None:
    """The built-in function whose name starts at the cursor, and where that name ends."""
    word = parser.sees(_WORD)
    if not word:
        return None
    name = function_named("".join(word[0].split()))
    if name is None:
        name = _complex_part(parser, word)
    if name in ("asin", "acos", "atan") and len(word[0]) == 4 and _is_amplitude(parser, word[0]):
        return None
    if name is None and parser.context.scope.unknown != "refuse" and (glued := parser.sees(_GLUED)):
        if parser.context.scope.unknown == "keep" and word.end() - glued.end() > 1:
            return None
        word, name = glued, function_named(glued[0])
    if name is None or (name in _NEEDS_BRACKETS and not _BRACKET.match(parser.text, word.end())):
        return None
    if name in ("not", "if", "interp") and parser.context.scope.unknown != "keep":
        return None
    return name, word.end()


def _complex_part(parser: "Parser", word: re.Match[str]) -> str | None:
    """``Re(5 + 3i)`` and ``Im(z)`` are parts of a complex number, but the Re of ``Re(1 + k)`` is a Reynolds number."""
    scope, typed = parser.context.scope, parser.source.original[word.start() : word.end()]
    name, bracket = _PARTS.get(typed.lower()), _BRACKET.match(parser.text, word.end())
    if name is None or bracket is None or scope.unknown == "refuse":
        return name
    is_product = all(map(scope.exactly, typed))
    if scope.unknown == "keep":
        return None if is_product else name
    argument = parser.text[bracket.end() : bracket.end() + 200]
    is_command = parser.source.original[word.start() - 1 : word.start()] in ("\\", "{") and word.start() > 0
    if is_command or len(typed) == 1 or _COMPLEX.search(argument):
        return name
    return None if is_product or _SUM.search(own_level(argument, 0)) else name


def _is_amplitude(parser: "Parser", word: str) -> bool:
    """``Asin(ωt)`` is A times a sine, and so is ``asin(ωt)`` where a is a symbol."""
    scope = parser.context.scope
    if scope.unknown != "split" or word.isupper():
        return False
    return word[0] == "A" or (
        bool(scope.exactly("a")) and not parser.context.convention.strict and not parser.choose("inverse", 2)
    )


def read_declared_call(parser: "Parser") -> Node | None:
    """A call of a rubric's own function or lookup table, if one is at the cursor."""
    start, found = parser.position, parser.sees(_DECLARED)
    if not found or found[0] not in parser.context.scope.functions:
        return None
    parser.move(found.end())
    return Call(found[0], parser.enclosed(")", several=True), (start, parser.last))


def read_call(parser: "Parser") -> Node | None:
    """A call of a built-in function, if one is at the cursor."""
    start, found = parser.position, function_at(parser)
    if not found:
        return None
    name, end = found
    plain_log = name == "log" and parser.text[start:end].lower() == "log"
    parser.move(end)
    if name == "not":
        return Call(name, (parser.nested(parser.relation),), (start, parser.last))
    if name == "sqrt" and parser.sees(_ROOT_ORDER):
        order = parser.enclosed("]", several=False)
        return Call("root", (parser.tex_argument(), *order), (start, parser.last))
    base = _log_base(parser) if name == "log" else None
    exponent = parser.exponent()
    if exponent is None and name in ("sin", "cos", "tan", "cot") and parser.last == parser.position:
        exponent = Number("2") if parser.take(_FLAT_SQUARE) else None
    if exponent == Negative(Number("1")) and "a" + name in BUILTINS:
        name, exponent = "a" + name, None
    from_spreadsheet = parser.text[start:end].isupper()
    # A logarithm takes its base as a second argument only if it has none yet, and nobody asks for that of zero.
    single = name == "log" and (base is not None or not plain_log or parser.sees(_BELOW_ONE) is not None)
    arguments = _arguments(parser, name, single=single) + ((base,) if base else ())
    if name == "atan2" and from_spreadsheet:
        arguments = arguments[::-1]
    if plain_log and len(arguments) == 1 and parser.choose("logarithm", 2, start):
        name = "ln"
    node = _call(parser, name, arguments, start)
    return node if exponent is None else Binary("^", node, exponent, node.span)


def _log_base(parser: "Parser") -> Node | None:
    if found := parser.take(_BASE):
        return Number("".join(str(ord(digit) % 16) for digit in found[1] or found[2])[:300], found.span())
    return parser.tex_argument() if parser.skip("_") else None


def _arguments(parser: "Parser", name: str, *, single: bool = False) -> tuple[Node, ...]:
    start, builtin = parser.position, BUILTINS.get(name)
    circular = builtin is not None and builtin.rule == "trig"
    outer, parser.in_angle = parser.in_angle, circular
    if (opener := parser.peek()) and opener in "([{":
        several = not single and (name in ("power", "pow") or (builtin is not None and builtin.most > 1))
        arguments = parser.enclosed({"(": ")", "[": "]", "{": "}"}[opener], several=several)
    else:
        arguments = (parser.nested(lambda: _bare_argument(parser, whole_product=name != "sqrt")),)
    parser.in_angle = outer
    unitless = circular and not any(isinstance(node, Measured | Constant | Name | Call) for node in walk(arguments[0]))
    if unitless and parser.choose("angle", 2, start):
        return (Measured(arguments[0], degree(), arguments[0].span), *arguments[1:])
    return arguments


def _bare_argument(parser: "Parser", *, whole_product: bool) -> Node:
    """``sin 2x`` takes the product, but stops at a bracket, another function or the end of an angle."""
    outer = parser.in_exponent
    # Only an angle's unit belongs to the argument: in √2 m and ln 50 min the unit is the result's.
    parser.in_exponent = not parser.in_angle
    node = parser.signed()
    if not whole_product and parser.last == parser.position and parser.peek().isalpha() and parser.starts_operand():
        # √2gh has no bar to show where the root ends.
        whole_product = bool(parser.choose("argument", 2))
    while whole_product and not isinstance(node, Measured) and parser.starts_operand():
        if parser.peek() in "([{\\" or function_at(parser):
            break
        if not isinstance(node, Number) and parser.choose("argument end", 2):
            break
        node = Binary("*", node, parser.power(), (node.span[0], parser.last))
    if whole_product and parser.sees(_OVER_NUMBER) and parser.choose("argument", 2):
        parser.skip("/")
        node = Binary("/", node, parser.power(), (node.span[0], parser.last))
    parser.in_exponent = outer
    return node


def _call(parser: "Parser", name: str, arguments: tuple[Node, ...], start: int) -> Node:
    span = (start, parser.last)
    if name in ("power", "pow") and len(arguments) == 2:
        return Binary("^", arguments[0], arguments[1], span)
    if name in ("cbrt", "log2", "log10") and len(arguments) == 1:
        extra = {"cbrt": (Number("3"),), "log2": (Number("2"),), "log10": ()}[name]
        return Call("root" if name == "cbrt" else "log", arguments + extra, span)
    if name in OF_RECIPROCAL and len(arguments) == 1:
        return Call(OF_RECIPROCAL[name], (Binary("/", Number("1"), arguments[0], span),), span)
    builtin = BUILTINS.get(name)
    if builtin is None or not builtin.fewest <= len(arguments) <= builtin.most:
        parser.position = start
        raise parser.error("notation.argument_count", function=name, count=len(arguments))
    if name in ("min", "max") and len(arguments) == 1 and isinstance(arguments[0], Number):
        parser.position = start
        raise parser.error("notation.one_of_one", function=name)
    return Call(name, arguments, span)


def read_construct(parser: "Parser") -> Node:
    """Whatever is neither a number, a bracket nor a word."""
    start, sign = parser.position, parser.peek()
    if sign in _BARS:
        closer, name = _BARS[sign]
        return Call(name, parser.enclosed(closer, several=False), (start, parser.last))
    if sign and sign in "√∛":
        parser.move(start + 1)
        return _call(parser, "sqrt" if sign == "√" else "cbrt", _arguments(parser, "sqrt"), start)
    command = parser.sees(_COMMAND)
    if not (command and command[1] in _WITH_ARGUMENTS) and parser.sees(_CALCULUS):
        raise parser.error("notation.calculus")
    if not command:
        raise parser.unexpected()
    if command[1] == "begin":
        return lists.read_matrix(parser)
    if command[1] not in _WITH_ARGUMENTS:
        raise parser.error("notation.unknown_command", command=command[0])
    parser.move(command.end())
    if command[1] == "sqrt":
        order = parser.enclosed("]", several=False)[:1] if parser.peek() == "[" else ()
        return Call("root" if order else "sqrt", (parser.tex_argument(digits=True), *order), (start, parser.last))
    above, below = parser.tex_argument(), parser.tex_argument()
    span = (start, parser.last)
    return Call("binom", (above, below), span) if "binom" in command[1] else Binary("/", above, below, span)
