"""Trees as Excel formulas. Each cell holds a number in its own unit, which is converted only where units differ."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from grader.notation.arithmetic.evaluation import evaluate
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.tree import RELATIONS, Binary, Call, Constant, Measured, Name, Negative, Node, Number, Text, walk
from grader.notation.units.model import Unit

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_DEGREE = math.pi / 180
_RELATIONS = {"≠": "<>", "≤": "<=", "≥": ">="}
_SAME_NAME = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp ln erf erfc radians degrees"
_OF_PLAIN_NUMBERS = {name: name.upper() + "({0})" for name in _SAME_NAME.split()} | {
    "cot": "(COS({0})/SIN({0}))",
    "sec": "(1/COS({0}))",
    "csc": "(1/SIN({0}))",
    "acot": "IF({0}=0,PI()/2,ATAN(1/({0})))",
    "asec": "ACOS(1/({0}))",
    "acsc": "ASIN(1/({0}))",
    "coth": "(1/TANH({0}))",
    "sech": "(1/COSH({0}))",
    "csch": "(1/SINH({0}))",
    "acoth": "ATANH(1/({0}))",
    "log": "LOG({0},{1})",
    "round": "ROUND({0},{1})",
    "roundup": "ROUNDUP({0},{1})",
    "rounddown": "ROUNDDOWN({0},{1})",
    "factorial": "_xlfn.GAMMA({0}+1)",
    "binom": "COMBIN({0},{1})",
    "root": "IF(MOD({1},2)=1,SIGN({0})*ABS({0})^(1/({1})),({0})^(1/({1})))",
}
_SECOND_ARGUMENTS = {"log": "10", "round": "0", "roundup": "0", "rounddown": "0"}
_OF_LIKE_QUANTITIES = {"abs": "ABS", "min": "MIN", "max": "MAX", "sum": "SUM", "mean": "AVERAGE"}
# The ratio is rounded first, as the grader does, so that 0.3/0.1 counts as 3.
_OF_MULTIPLES = {
    "ceil": "(-INT(-ROUND({0}/{1},10))*{1})",
    "floor": "(INT(ROUND({0}/{1},10))*{1})",
    "mod": "({0}-INT(ROUND({0}/{1},10))*{1})",
}
_COMPLEX_OPERATORS = {"+": "IMSUM", "-": "IMSUB", "*": "IMPRODUCT", "/": "IMDIV", "^": "IMPOWER"}
_COMPLEX_TO_REAL = {"abs": "IMABS", "arg": "IMARGUMENT", "real": "IMREAL", "imag": "IMAGINARY"}
_COMPLEX_TO_COMPLEX = {"conj": "IMCONJUGATE"} | {
    n: "IM" + n.upper() for n in ("sqrt", "exp", "ln", "sin", "cos", "sum")
}


class InexpressibleError(Exception):
    """Excel has no formula for this, so the cell gets a fixed value."""


@dataclass(frozen=True)
class ExcelTerm:
    """A part of an Excel formula, with the unit that its number is in."""

    text: str
    scale: float = 1.0
    """The SI value of 1 in this term."""
    level: int = _ATOM
    complex: bool = False

    def within(self, lowest: int) -> str:
        """Its text, in brackets if it binds more loosely than the level `lowest`."""
        return self.text if self.level >= lowest else f"({self.text})"

    def at(self, scale: float) -> "ExcelTerm":
        """The same quantity in another unit."""
        factor = self.scale / scale
        if math.isclose(factor, 1, rel_tol=1e-14) or self.text == "0":
            return replace(self, scale=scale)
        if self.complex:
            return ExcelTerm(f"IMPRODUCT({self.text},{number(factor)})", scale, complex=True)
        for function, ratio in (("RADIANS", _DEGREE), ("DEGREES", 1 / _DEGREE)):
            if math.isclose(factor, ratio, rel_tol=1e-14):
                return ExcelTerm(f"{function}({self.text})", scale)
        by = min(f"/{number(1 / factor)}", f"*{number(factor)}", key=len)
        return ExcelTerm(self.within(_PRODUCT) + by, scale, _PRODUCT)

    def in_unit(self, unit: Unit) -> str:
        """The text of its number in `unit`, allowing for the zero of a temperature scale."""
        if not unit.offset:
            return self.at(unit.scale).text
        return ExcelTerm(f"{self.at(1).within(_SUM)}-{number(unit.offset)}", level=_SUM).at(unit.scale).text


def number(value: float) -> str:
    """A number as Excel writes it in a formula."""
    if not math.isfinite(value):
        raise InexpressibleError
    return f"{value:.15g}".upper()


def measured(term: ExcelTerm, unit: Unit) -> ExcelTerm:
    """A term that holds a number of `unit`, as a quantity."""
    scaled = replace(term, scale=term.scale * unit.scale)
    return ExcelTerm(f"{scaled.at(1).within(_SUM)}+{number(unit.offset)}", level=_SUM) if unit.offset else scaled


@dataclass(frozen=True)
class ExcelTranslator:
    """Turns trees into terms over the cells that hold their names."""

    cells: Mapping[str, ExcelTerm]
    """By address."""
    special: Callable[["ExcelTranslator", Call | Text], ExcelTerm]
    """For what needs cells of its own: a word, a lookup, an interpolation, a part of a selection."""
    values: Mapping[str, object]
    """What the cells hold now, in SI."""

    def term(self, node: Node) -> ExcelTerm:
        match node:
            case Number():
                return ExcelTerm(number(float(node.digits)))
            case Name() if node.id in self.cells:
                return self.cells[node.id]
            case Constant(id="pi" | "e"):
                return ExcelTerm("PI()" if node.id == "pi" else "EXP(1)")
            case Constant(id="i"):
                return ExcelTerm("COMPLEX(0,1)", complex=True)
            case Measured():
                return measured(self.term(node.operand), node.unit)
            case Negative(Measured(operand, unit)) if unit.offset:
                return self.term(Measured(Negative(operand), unit))
            case Negative():
                inner = self.term(node.operand)
                # Excel takes -A1^2 for (-A1)^2.
                text = f"IMSUB(0,{inner.text})" if inner.complex else f"-{inner.within(_ATOM)}"
                return replace(inner, text=text, level=_SUM)
            case Binary():
                return self._binary(node)
            case Call() if node.function in BUILTINS and node.function != "interp":
                return self._call(node)
            case Call() | Text():
                return self.special(self, node)
        raise InexpressibleError

    def _binary(self, node: Binary) -> ExcelTerm:
        op, left, right = node.op, self.term(node.left), self.term(node.right)
        if op in ("and", "or"):
            # Not AND and OR, which would fail on a second condition that the first one guards.
            return ExcelTerm(
                f"IF({left.text},{right.text},FALSE)" if op == "and" else f"IF({left.text},TRUE,{right.text})"
            )
        if op == "∠":
            size, angle = left.within(_PRODUCT), right.at(1).text
            return ExcelTerm(f"COMPLEX({size}*COS({angle}),{size}*SIN({angle}))", left.scale, complex=True)
        if op in ("*", "/"):
            scale = left.scale * right.scale if op == "*" else left.scale / right.scale
        elif op == "^":
            right, power = right.at(1), _fixed(node.right)
            left = left.at(1) if power is None else left
            scale = left.scale ** (1 if power is None else power)
        else:
            left, right = _alike([left, right])
            scale = left.scale
        if left.complex or right.complex:
            if op not in _COMPLEX_OPERATORS or (op == "^" and right.complex):
                raise InexpressibleError
            return ExcelTerm(f"{_COMPLEX_OPERATORS[op]}({left.text},{right.text})", scale, complex=True)
        if op in RELATIONS:
            return ExcelTerm(left.within(_SUM) + _RELATIONS.get(op, op) + right.within(_SUM), level=_COMPARISON)
        if op in "*/" and right.text == "1":
            return replace(left, scale=scale)
        level = {"^": _POWER, "*": _PRODUCT, "/": _PRODUCT}.get(op, _SUM)
        return ExcelTerm(left.within(_ATOM if op == "^" else level) + op + right.within(level + 1), scale, level)

    def _call(self, node: Call) -> ExcelTerm:
        name, terms = node.function, [self.term(argument) for argument in node.arguments]
        if name == "if":
            yes, no = _alike(terms[1:])
            return ExcelTerm(f"IF({terms[0].text},{yes.text},{no.text})", yes.scale, complex=yes.complex or no.complex)
        if name in ("arg", "real", "imag", "conj") or any(term.complex for term in terms):
            return _complex_call(name, terms)
        if name in _OF_PLAIN_NUMBERS:
            texts = (term.at(1).text for term in terms)
            return ExcelTerm(_OF_PLAIN_NUMBERS[name].format(*texts, _SECOND_ARGUMENTS.get(name)))
        terms = _alike([*terms, ExcelTerm("1")] if name in _OF_MULTIPLES and len(terms) == 1 else terms)
        if name in _OF_MULTIPLES:
            if len(node.arguments) == 1:
                terms = [term.at(1) for term in terms]
            return ExcelTerm(_OF_MULTIPLES[name].format(*(term.within(_ATOM) for term in terms)), terms[0].scale)
        first, listed = terms[0], ",".join(term.text for term in terms)
        if name in _OF_LIKE_QUANTITIES:
            return ExcelTerm(f"{_OF_LIKE_QUANTITIES[name]}({listed})", first.scale)
        if name == "atan2":
            return ExcelTerm(f"ATAN2({terms[1].text},{first.text})")
        if name in ("sqrt", "sign", "not"):
            return ExcelTerm(f"{name.upper()}({listed})", math.sqrt(first.scale) if name == "sqrt" else 1)
        raise InexpressibleError


def _complex_call(name: str, terms: list[ExcelTerm]) -> ExcelTerm:
    function = _COMPLEX_TO_REAL.get(name) or _COMPLEX_TO_COMPLEX.get(name)
    if function is None:
        raise InexpressibleError
    keeps_unit = BUILTINS[name].rule in ("same", "ratio")
    terms = _alike(terms) if keeps_unit else [term.at(1) for term in terms]
    text = f"{function}({','.join(term.text for term in terms)})"
    return ExcelTerm(text, 1 if name == "arg" else terms[0].scale, complex=name in _COMPLEX_TO_COMPLEX)


def _alike(terms: list[ExcelTerm]) -> list[ExcelTerm]:
    scale = next((term.scale for term in terms if term.text != "0"), 1.0)
    return [term.at(scale) for term in terms]


def _fixed(tree: Node) -> float | None:
    """The value of an exponent that no cell can change."""
    value = None if any(isinstance(node, Name | Call) for node in walk(tree)) else evaluate(tree)
    return value if isinstance(value, float) else None
