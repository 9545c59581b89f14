"""Trees, names, numbers and units as LaTeX. Only commands written here ever reach a typesetter."""

import re
from collections.abc import Callable

from grader.notation.names import ACCENTS, split_id
from grader.notation.numbers.rounding import ALL_DIGITS, DecimalMark, Digits, split_number
from grader.notation.printing.plain import ATOM, MEASURE, POWER, PRODUCT, SIGN, SUM, is_phasor, level, unit_text
from grader.notation.tree import (
    Array,
    Binary,
    Call,
    Constant,
    Measured,
    Name,
    Negative,
    Node,
    Number,
    Text,
    is_operation,
)
from grader.notation.typography.tex import GREEK_NAMES
from grader.notation.units.model import Unit

_GREEK = {letter: f"\\{name}" for letter, name in GREEK_NAMES.items()} | {
    "φ": r"\varphi",
    "ε": r"\varepsilon",
    "ο": "o",
}
_OPERATORS = {"±": r"\pm", "≠": r"\ne", "≤": r"\le", "≥": r"\ge", "∠": r"\angle", "and": r"\wedge", "or": r"\vee"}
_CONSTANTS = {"pi": r"\pi", "e": r"\mathrm{e}", "i": r"\mathrm{i}", "j": r"\mathrm{j}", "inf": r"\infty"}
_FENCES = {"abs": ("|", "|"), "ceil": (r"\lceil", r"\rceil"), "floor": (r"\lfloor", r"\rfloor")}
_NAMED = {name: name for name in "sin cos tan cot sec csc sinh cosh tanh exp ln log min max".split()}  # noqa: SIM905
_NAMED |= {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_NAMED_SCRIPTS = {"max": r"\max", "min": r"\min"}
_TRIG = ("sin", "cos", "tan", "cot")
"""These take a power after their name."""
_UNSAFE_IN_TEXT = re.compile(r"[^\w .,;:()/+\-=<>'!?]|_")
_PIECES = re.compile(r"[α-ωΑ-Ω]|[A-Za-z0-9,()\[\]*+\-]+(?![^\W\dα-ωΑ-Ω])|[^\Wα-ωΑ-Ω]+")


def text_latex(text: str) -> str:
    """Words inside a formula. Anything that a typesetter could take for markup becomes a space."""
    return rf"\text{{{_UNSAFE_IN_TEXT.sub(' ', text)}}}"


def letters_latex(text: str) -> str:
    """The letters of a name, with Greek ones as commands and accented ones as text."""
    pieces = (_GREEK.get(piece) or (piece if piece.isascii() else text_latex(piece)) for piece in _PIECES.findall(text))
    return " ".join(pieces)


def name_latex(name: str) -> str:
    """From a canonical spelling."""
    symbol = split_id(name)
    head = letters_latex(symbol.base.strip("[]"))
    if symbol.accent:
        head = rf"\{next(word for word, mark in ACCENTS.items() if mark == symbol.accent)}{{{head}}}"
    scripts = "".join(
        f"{sign}{{{_NAMED_SCRIPTS.get(script) or letters_latex(script)}}}"
        for sign, script in (("_", symbol.subscript), ("^", symbol.label))
        if script
    )
    # TeX takes primes for a superscript, and refuses a second one.
    head += "'" * symbol.primes
    whole = (f"{{{head}}}" if symbol.primes and symbol.label else head) + scripts
    return f"[{whole}]" if symbol.base.startswith("[") else whole


def _digits_latex(mantissa: str, power: int, decimal: DecimalMark) -> str:
    # Without its braces, a comma is punctuation and is followed by a gap.
    digits = mantissa.replace(".", "{,}") if decimal == "comma" else mantissa
    return digits.replace("∞", r"\infty") + (rf" \times 10^{{{power}}}" if power else "")


def number_latex(value: float | complex, digits: Digits = ALL_DIGITS, decimal: DecimalMark = "point") -> str:
    if isinstance(value, complex):
        real, imaginary = (number_latex(part, digits, decimal) for part in (value.real, abs(value.imag)))
        return rf"{real} {'-' if value.imag < 0 else '+'} {imaginary}\mathrm{{i}}"
    return _digits_latex(*split_number(value, digits), decimal)


def unit_latex(unit: Unit) -> str:
    def factor(symbol: str, power: float) -> str:
        pieces = re.findall(r"[μΩ%°$€£¥₫]|[^μΩ%°$€£¥₫]+", symbol)
        signs = {"μ": r"\mu", "Ω": r"\Omega", "%": r"\%", "°": r"{}^\circ", "$": r"\$"}
        signs |= {sign: rf"\text{{{sign}}}" for sign in "€£¥₫"}
        return " ".join(signs.get(piece) or text_latex(piece) for piece in pieces) + (
            "" if power == 1 else f"^{{{power:g}}}"
        )

    above = [factor(symbol, power) for symbol, power in unit.factors if power > 0]
    below = [factor(symbol, -power if above else power) for symbol, power in unit.factors if power < 0]
    if not above or not below:
        return r" \cdot ".join(above or below)
    under = r" \cdot ".join(below)
    return r" \cdot ".join(above) + "/" + (under if len(below) == 1 else f"({under})")


def with_unit_latex(number: str, unit: Unit) -> str:
    symbol = unit_text(unit)
    if symbol == "°":
        return number + r"^\circ"
    return number + ("" if symbol in ("", "%") else r"\,") + unit_latex(unit)


def _operation_latex(function: str, operand: str, variable: str, *rest: str) -> str:
    operand = rf"\left({operand}\right)"
    if function == "integral":
        return r"\int" + (f"_{{{rest[0]}}}^{{{rest[1]}}}" if rest else "") + rf" {operand} \, d{variable}"
    if function == "derivative":
        order = "" if rest[0] == "1" else f"^{{{rest[0]}}}"
        return rf"\frac{{d{order}}}{{d{variable}{order}}} {operand}"
    if function.startswith("limit"):
        side = f"^{{{function[-1]}}}" if function != "limit" else ""
        return rf"\lim_{{{variable} \to {rest[0]}{side}}} {operand}"
    sign = r"\sum" if function == "series" else r"\prod"
    return rf"{sign}_{{{variable} = {rest[0]}}}^{{{rest[1]}}} {operand}"


def to_latex(tree: Node, decimal: DecimalMark = "point", name: Callable[[str], str] = name_latex) -> str:
    """`name` gives the LaTeX of each `Name`."""
    separator = r";\, " if decimal == "comma" else r",\, "

    def binds(node: Node) -> int:
        if isinstance(node, Number) and "e" in node.digits:
            return PRODUCT
        if isinstance(node, Number) and node.digits[0] == "-":
            return SIGN
        if is_operation(node):
            return SUM
        return POWER if isinstance(node, Binary) and node.op == "/" else level(node)

    def show(node: Node, lowest: int = 0) -> str:
        return rf"\left({bare(node)}\right)" if binds(node) < lowest else bare(node)

    def operand(node: Node, lowest: int) -> str:
        return show(node, MEASURE if binds(node) == SIGN else lowest)

    def call(node: Call) -> str:
        function, arguments = node.function, node.arguments
        if is_operation(node) and len(arguments) > 1:
            return _operation_latex(function, *map(show, arguments))
        if function in ("sqrt", "root"):
            return r"\sqrt" + "".join(f"[{show(order)}]" for order in arguments[1:]) + f"{{{show(arguments[0])}}}"
        if function in _FENCES and len(arguments) == 1:
            return rf"\left{_FENCES[function][0]} {show(arguments[0])} \right{_FENCES[function][1]}"
        if function == "factorial":
            return show(arguments[0], ATOM) + "!"
        if function == "log" and len(arguments) == 2:
            return rf"\log_{{{show(arguments[1])}}}\left({show(arguments[0])}\right)"
        return rf"{title(function)}\left({separator.join(map(show, arguments))}\right)"

    def title(function: str) -> str:
        if function in _NAMED:
            return "\\" + _NAMED[function]
        return rf"\operatorname{{{function}}}" if function.isascii() and function.isalnum() else name_latex(function)

    def bare(node: Node) -> str:
        match node:
            case Number():
                mantissa, _, power = node.digits.partition("e")
                return _digits_latex(mantissa, int(power or 0), decimal)
            case Name():
                return name(node.id)
            case Constant():
                return _CONSTANTS[node.id]
            case Text():
                return text_latex(node.text)
            case Measured():
                scientific = isinstance(node.operand, Number) and node.unit.sort != "angle"
                unbracketed = scientific or is_phasor(node.operand)
                return with_unit_latex(show(node.operand, 0 if unbracketed else POWER), node.unit)
            case Negative():
                return "-" + operand(node.operand, MEASURE)
            case Array() if all(isinstance(row, Array) for row in node.elements):
                rows = (" & ".join(map(show, row.elements)) for row in node.elements if isinstance(row, Array))
                return r"\begin{bmatrix}" + r" \\ ".join(rows) + r"\end{bmatrix}"
            case Array():
                return rf"\left[{separator.join(map(show, node.elements))}\right]"
            case Call():
                return call(node)
            case Binary(op="/"):
                return rf"\frac{{{show(node.left)}}}{{{show(node.right)}}}"
            case Binary(op="^", left=Call(function=function, arguments=(argument,)), right=Number()) if (
                function in _TRIG
            ):
                return rf"{title(function)}^{{{show(node.right)}}}\left({show(argument)}\right)"
            case Binary(op="^"):
                base = show(node.left, ATOM)
                stacked = isinstance(node.left, Name) and ("^" in base or "'" in base)
                return (rf"\left({base}\right)" if stacked else base) + f"^{{{show(node.right)}}}"
            case Binary():
                own = level(node)
                sign = r"\times" if node.op == "*" else _OPERATORS.get(node.op, node.op)
                right = operand(node.right, own + 1) if own >= SUM else show(node.right, own + 1)
                return f"{show(node.left, own)} {sign} {right}"

    return show(tree)
