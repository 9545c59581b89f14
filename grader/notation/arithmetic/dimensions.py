"""Works out, without computing it, what kind of thing an expression is, and refuses one that makes no sense."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.printing.plain import dimension_text
from grader.notation.tree import (
    RELATIONS,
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
    names_in,
)
from grader.notation.units.model import NO_DIMENSION, TEMPERATURE, Dimension, Unit, combine
from grader.wording import say


@dataclass(frozen=True, slots=True)
class ValueType:
    """What an expression gives: a number of some dimension, a truth, a text or a list."""

    dimension: Dimension = NO_DIMENSION
    type: Literal["number", "zero", "truth", "text", "list"] = "number"
    """A written 0 fits any dimension."""
    angle: bool = False
    complex: bool = False
    celsius: float = 0
    """How many temperatures on a scale with its own zero are summed in it: 1 for a temperature, 0 for a difference."""

    @classmethod
    def of(cls, unit: Unit) -> "ValueType":
        return cls(unit.dimension, angle=unit.sort == "angle", celsius=1 if unit.offset else 0)


PLAIN, TRUTH, _ZERO = ValueType(), ValueType(type="truth"), ValueType(type="zero")


@dataclass(frozen=True, slots=True)
class Signature:
    """What a rubric's own function or lookup table takes and gives."""

    arguments: tuple[ValueType, ...]
    result: ValueType


@dataclass(frozen=True)
class TypeChecker:
    """Finds the `ValueType` of a tree from those of its names, and raises `NotationError` where it has none."""

    names: Mapping[str, ValueType] = field(default_factory=dict)
    functions: Mapping[str, Signature] = field(default_factory=dict)
    constants: Mapping[str, object] = field(default_factory=dict)
    """Values that may stand in the exponent of a quantity."""
    strict_angles: bool = False
    """Refuse a plain number where degrees were probably meant."""

    def of(self, node: Node) -> ValueType:
        if isinstance(node, Number):
            return PLAIN if float(node.digits) else _ZERO
        if isinstance(node, Binary):
            return self._binary(node)
        if isinstance(node, Name):
            return self.names[node.id]
        if isinstance(node, Measured):
            inner = self._number(node.operand)
            kind = ValueType.of(node.unit)
            return replace(kind, dimension=combine(inner.dimension, kind.dimension), complex=inner.complex)
        if isinstance(node, Negative):
            inner = self._number(node.operand)
            return inner if isinstance(node.operand, Measured) else replace(inner, celsius=-inner.celsius)
        if isinstance(node, Constant):
            return ValueType(complex=node.id == "i")
        if isinstance(node, Text):
            return ValueType(type="text")
        if isinstance(node, Array):
            return replace(self._alike(node, node.elements), type="list")
        return self._call(node)

    def _number(self, node: Node) -> ValueType:
        kind = self.of(node)
        if kind.type not in ("number", "zero"):
            raise NotationError(say(f"notation.{kind.type}_for_number"), node.span)
        return kind

    def condition(self, node: Node) -> ValueType:
        """Raises `NotationError` unless the node is true or false."""
        if self.of(node).type != "truth":
            raise NotationError(say("notation.number_for_truth"), node.span)
        return TRUTH

    def _plain(self, node: Node, kind: ValueType | None = None) -> ValueType:
        kind = kind or self._number(node)
        if kind.dimension != NO_DIMENSION:
            raise NotationError(say("notation.needs_plain", unit=dimension_text(kind.dimension)), node.span)
        return kind

    def _alike(self, whole: Node, nodes: tuple[Node, ...], kinds: list[ValueType] | None = None) -> ValueType:
        kinds = kinds or [self.of(node) for node in nodes]
        first = next((kind for kind in kinds if kind.type != "zero"), _ZERO)
        for kind in kinds:
            if kind is first or (kind.type == "zero" and first.type in ("number", "zero")):
                continue
            if kind.type != first.type:
                raise NotationError(say("notation.unlike_things"), whole.span)
            if kind.dimension != first.dimension:
                one, other = dimension_text(first.dimension), dimension_text(kind.dimension)
                raise NotationError(say("notation.unlike_dimensions", one=one, other=other), whole.span)
        if any(kind.angle or kind.complex for kind in kinds):
            if self.strict_angles and any(kind.angle for kind in kinds):
                for node in nodes:
                    self._refuse_bare_degrees(node)
            return replace(first, angle=any(k.angle for k in kinds), complex=any(k.complex for k in kinds))
        return first

    def _refuse_bare_degrees(self, node: Node) -> None:
        # No angle in radians is written as a plain number beyond a full turn.
        if isinstance(node, Number) and float(node.digits) > 6.3:
            raise NotationError(say("notation.bare_angle", number=node.digits), node.span)

    def _binary(self, node: Binary) -> ValueType:
        op, sides = node.op, (node.left, node.right)
        if op in ("and", "or"):
            self.condition(node.left)
            return self.condition(node.right)
        if op in RELATIONS:
            self._alike(node, sides, None if op in "=≠" else [self._number(side) for side in sides])
            return TRUTH
        left, right = self._number(node.left), self._number(node.right)
        if left is PLAIN and right is PLAIN and op != "∠":
            return PLAIN
        if op in "+-±":
            celsius = left.celsius + (right.celsius if op == "+" else -right.celsius)
            return replace(self._alike(node, sides, [left, right]), celsius=celsius)
        if op == "∠":
            return ValueType(combine(left.dimension, right.dimension), complex=True)
        is_complex = left.complex or right.complex
        if op == "^":
            self._plain(node.right, right)
            return ValueType(self._raised(left, node.right, node, inverse=False), complex=is_complex)
        dimension = combine(left.dimension, right.dimension, 1 if op == "*" else -1)
        angle = dimension == NO_DIMENSION and (left.angle != right.angle if op == "*" else left.angle > right.angle)
        return ValueType(dimension, angle=angle, complex=is_complex, celsius=self._scaled_celsius(node, left, right))

    def _scaled_celsius(self, node: Binary, left: ValueType, right: ValueType) -> float:
        if not left.celsius and not right.celsius:
            return 0
        if isinstance(node.right, Number) and (factor := float(node.right.digits)):
            return left.celsius * (factor if node.op == "*" else 1 / factor)
        if isinstance(node.left, Number) and node.op == "*":
            return right.celsius * float(node.left.digits)
        raise NotationError(say("notation.celsius_in_product"), node.span)

    def _raised(self, base: ValueType, exponent: Node, whole: Node, *, inverse: bool) -> Dimension:
        if base.celsius and base.dimension == TEMPERATURE:
            raise NotationError(say("notation.celsius_in_product"), whole.span)
        if base.dimension == NO_DIMENSION:
            return NO_DIMENSION
        known = all(name in self.constants for name in names_in(exponent))
        power = compile_tree(exponent)(self.constants) if known else None
        if not isinstance(power, float) or not 1e-3 < abs(power or 1) < 1e3 or (inverse and not power):
            raise NotationError(say("notation.variable_power"), whole.span)
        return combine(NO_DIMENSION, base.dimension, 1 / power if inverse else power)

    def _call(self, node: Call) -> ValueType:
        name, arguments = node.function, node.arguments
        if name in self.functions:
            return self._declared(node, self.functions[name])
        rule = BUILTINS[name].rule
        if rule == "special":
            return self._special(node)
        if rule == "root":
            base = self._number(arguments[0])
            order = arguments[1] if len(arguments) > 1 else Number("2")
            self._plain(order)
            return ValueType(self._raised(base, order, node, inverse=True), complex=base.complex)
        if rule in ("plain", "trig", "angle"):
            is_complex = any([self._plain(argument).complex for argument in arguments])  # noqa: C419 - checks them all
            if rule == "trig" and self.strict_angles:
                self._refuse_bare_degrees(arguments[0])
            return ValueType(angle=rule == "angle", complex=is_complex)
        kinds = [self._number(argument) for argument in arguments]
        kind = self._alike(node, arguments, kinds)
        if rule == "multiple" and len(arguments) == 1 and kind.dimension != NO_DIMENSION:
            raise NotationError(say("notation.needs_multiple", function=name), node.span)
        if rule in ("ratio", "sign"):
            return ValueType(angle=rule == "ratio")
        return replace(kind, celsius=sum(each.celsius for each in kinds)) if name == "sum" else kind

    def _special(self, node: Call) -> ValueType:
        first, *rest = node.arguments
        if node.function == "interp":
            if not all(isinstance(points, Array) for points in rest) or len({len(p.elements) for p in rest}) > 1:  # type: ignore[union-attr]
                raise NotationError(say("notation.interp_columns"), node.span)
            self._alike(node, (first, rest[0]), [self._number(first), replace(self.of(rest[0]), type="number")])
            return replace(self.of(rest[1]), type="number")
        self.condition(first)
        return self._alike(node, tuple(rest)) if rest else TRUTH

    def _declared(self, node: Call, signature: Signature) -> ValueType:
        if len(node.arguments) != len(signature.arguments):
            count = len(node.arguments)
            raise NotationError(say("notation.argument_count", function=node.function, count=count), node.span)
        for argument, wanted in zip(node.arguments, signature.arguments, strict=True):
            given = self.of(argument)
            if wanted.type == "number" and given.angle and not wanted.angle and wanted.dimension == NO_DIMENSION:
                raise NotationError(say("notation.angle_for_number", function=node.function), argument.span)
            self._alike(argument, (argument,), [wanted, given])
        return signature.result


NO_NAMES = TypeChecker()
