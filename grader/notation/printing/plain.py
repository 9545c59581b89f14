"""Trees, names and units as plain text that reads back as the same thing."""

from collections.abc import Callable
from dataclasses import replace

from grader.notation.names import split_id
from grader.notation.numbers.rounding import ALL_DIGITS, TO_SUPERSCRIPT, DecimalMark, Digits, format_number, with_mark
from grader.notation.tree import RELATIONS, Array, Binary, Call, Constant, Measured, Name, Negative, Node, Number, Text
from grader.notation.units.model import BASE_UNITS, NO_DIMENSION, Dimension, Unit, combine
from grader.wording import Language, word

LOGIC, RELATION, SUM, PRODUCT, SIGN, MEASURE, POWER, ATOM = range(1, 9)
_LEVELS = {"or": 0, "and": LOGIC, "+": SUM, "-": SUM, "±": SUM, "*": PRODUCT, "/": PRODUCT, "∠": PRODUCT, "^": POWER}
_CONSTANTS = {"pi": "π", "e": "e", "i": "i", "j": "j", "inf": "∞"}
_WORDS = ("day", "week", "month", "year")
_NEWTON: Dimension = (1, 1, -2, 0, 0, 0, 0)
_NAMED: dict[Dimension, str] = {(2, 1, -3, 0, 0, 0, 0): "W", (2, 1, -3, -1, 0, 0, 0): "V", (2, 1, -3, -2, 0, 0, 0): "Ω"}


def level(node: Node) -> int:
    """How tightly a node binds: one of a lower level needs brackets inside it."""
    if isinstance(node, Binary):
        return RELATION if node.op in RELATIONS else _LEVELS[node.op]
    return SIGN if isinstance(node, Negative) else MEASURE if isinstance(node, Measured) else ATOM


def is_phasor(node: Node) -> bool:
    """Whether it is a magnitude at an angle in degrees, after which a unit needs no brackets: 120∠30° V."""
    angle = node.right if isinstance(node, Binary) and node.op == "∠" else None
    return isinstance(angle.operand if isinstance(angle, Negative) else angle, Measured)


def unit_text(unit: Unit) -> str:
    """``kN/m²``, ``kN·m``, ``W/(m·K)``."""

    def factors(sign: int, shown: int) -> list[str]:
        return [symbol + _raised(power * shown) for symbol, power in unit.factors if power * sign > 0]

    above, below = factors(1, 1), factors(-1, -1)
    if not above or not below:
        return "·".join(above or factors(-1, 1))
    return "·".join(above) + "/" + (below[0] if len(below) == 1 else f"({'·'.join(below)})")


def spoken_unit(unit: Unit, language: Language) -> Unit:
    """For printing: units that are words, not symbols, in the reader's language."""
    factors = ((word(language, f"notation.{each}") if each in _WORDS else each, power) for each, power in unit.factors)
    return replace(unit, factors=tuple(factors))


def priced(unit: Unit, currency: str) -> Unit:
    """For printing: with the sign of a currency, which reading takes for no unit at all."""
    return replace(unit, factors=((currency, 1), *unit.factors)) if currency else unit


def _raised(power: float) -> str:
    if power == 1:
        return ""
    return f"{power:g}".translate(TO_SUPERSCRIPT) if power == int(power) else f"^({power:.3g})"


def si_unit(dimension: Dimension) -> Unit:
    """In newtons where there is a force in it, since engineers do not think of a pressure as kg/(m·s²)."""
    if dimension in _NAMED:
        return Unit(((_NAMED[dimension], 1),), dimension=dimension)
    newtons = dimension[1] if dimension[2] == -2 * dimension[1] else 0
    rest = zip(BASE_UNITS, combine(dimension, _NEWTON, -newtons), strict=True)
    return Unit(tuple((symbol, power) for symbol, power in (("N", newtons), *rest) if power), dimension=dimension)


def dimension_text(dimension: Dimension) -> str:
    """A dimension by its SI unit: ``N/m²``."""
    return "1" if dimension == NO_DIMENSION else unit_text(si_unit(dimension))


def with_unit(number: str, unit: Unit) -> str:
    symbol = unit_text(unit)
    return number + ("" if symbol in ("", "°", "%") else " ") + symbol


def quantity_text(
    number: float | complex, unit: Unit, digits: Digits = ALL_DIGITS, decimal: DecimalMark = "point"
) -> str:
    """`number` is already in `unit`."""
    text = format_number(number, digits, decimal)
    return with_unit(f"({text})" if isinstance(number, complex) and unit.factors else text, unit)


def name_text(name: str) -> str:
    """A canonical spelling, with braces around any script that would not read back without them."""
    symbol = split_id(name)
    scripts = "".join(
        sign + (script if script.isalnum() else f"{{{script}}}")
        for sign, script in (("_", symbol.subscript), ("^", symbol.label))
        if script
    )
    head = symbol.base.removesuffix("]") + symbol.accent + "'" * symbol.primes
    return head + scripts + ("]" if symbol.base.endswith("]") else "")


def to_text(tree: Node, decimal: DecimalMark = "point", name: Callable[[str], str] = name_text) -> str:
    """`name` gives the text of each `Name`."""
    separator = "; " if decimal == "comma" else ", "

    def show(node: Node, lowest: int = 0) -> str:
        return f"({bare(node)})" if level(node) < lowest else bare(node)

    def bare(node: Node) -> str:
        match node:
            case Number():
                return with_mark(node.digits, decimal)
            case Name():
                return name(node.id)
            case Constant():
                return _CONSTANTS[node.id]
            case Text():
                return f'"{node.text}"'
            case Measured():
                return with_unit(show(node.operand, 0 if is_phasor(node.operand) else POWER), node.unit)
            case Negative():
                return "-" + show(node.operand, SIGN + 1)
            case Array():
                return f"[{separator.join(map(show, node.elements))}]"
            case Call():
                return f"{node.function}({separator.join(map(show, node.arguments))})"
            case Binary(op="^"):
                raised = show(node.right) if isinstance(node.right, Number) else f"({show(node.right)})"
                return f"{show(node.left, ATOM)}^{raised}"
            case Binary("*", Number(digits), Constant("i" | "j")) if "e" not in digits:
                return show(node.left) + show(node.right)
            case Binary(op="∠"):
                return f"{show(node.left, SIGN)}∠{show(node.right, SIGN)}"
            case Binary():
                own = level(node)
                right = show(node.right, SIGN + 1 if isinstance(node.right, Negative) and own >= SUM else own + 1)
                return f"{show(node.left, own)} {'×' if node.op == '*' else node.op} {right}"

    return show(tree)
