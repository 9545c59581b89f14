"""Works out a recovered formula, in plain numbers or with units, to see whether it is the one that the key used."""

import math
from dataclasses import replace

from grader.audit.alignment import factors, is_scale, value_of
from grader.audit.conversions import silent_factors, weight_power
from grader.audit.draft.model import DraftStep, QuantityUse, Recipe
from grader.audit.ranges import PrintedRange, printed
from grader.notation.arithmetic.dimensions import TypeChecker, ValueType
from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.errors import NotationError
from grader.notation.tree import Binary, Constant, Measured, Name, Node, Number, map_children, walk, without_units
from grader.notation.units.model import NO_UNIT

_AROUND = frozenset(("cm", "mm", "T", "h"))


def _value(use: QuantityUse) -> float:
    return use.quantity.value if use.value is None else use.value


def _computed(tree: Node, values: dict[str, float]) -> float | None:
    try:
        result = compile_tree(tree, real=True)(values)
    except NotationError:
        return None
    return result if isinstance(result, float) else None


def is_angle(use: QuantityUse) -> bool:
    return use.quantity.unit is not None and use.quantity.unit.sort == "angle"


def plain_value(recipe: Recipe) -> float | None:
    """The formula's value from the numbers as the key used them, whatever their units."""
    values = {
        name: _value(use) * (use.quantity.unit.scale if use.quantity.unit and is_angle(use) else use.factor)
        for name, use in recipe.uses.items()
    }
    return _computed(without_units(recipe.tree), values)


def value_with_units(tree: Node, recipe: Recipe, step: DraftStep) -> float | None:
    """In the step's unit. None where the dimensions do not come out."""
    units, own = {name: use.quantity.unit or NO_UNIT for name, use in recipe.uses.items()}, step.unit or NO_UNIT
    try:
        kind = TypeChecker({name: ValueType.of(unit) for name, unit in units.items()}).of(tree)
    except NotationError:
        return None
    value = _computed(tree, {name: units[name].to_si(_value(use)) for name, use in recipe.uses.items()})
    if value is None or kind.dimension != own.dimension:
        return None
    return own.from_si(value) if kind.celsius else value / own.scale


def comes_out(value: float | None, step: DraftStep, recipe: Recipe) -> bool:
    """To the key's printed result, or to what its numbers really give."""
    if value is None:
        return False
    units = [step.unit, *(use.quantity.unit for use in recipe.uses.values())]
    slack = 0.021 if any(map(weight_power, units)) and any(unit and not weight_power(unit) for unit in units) else 0.002
    unrounded = step.worked.unrounded if step.worked else None
    targets = [step.value, *([unrounded.value] if unrounded else [])]
    return printed(step.digits).meets(PrintedRange.exactly(value)) or any(
        math.isclose(value, t, rel_tol=slack) for t in targets
    )


def settled(recipe: Recipe, step: DraftStep) -> Recipe | None:
    """With the factor that makes its plain numbers come out. None if nothing makes it come out."""
    value, unit = plain_value(recipe), step.unit
    scales = [*silent_factors(unit, _AROUND), *(10.0**power for power in range(-12, 13)), math.degrees(1)]
    factor = next((scale for scale in scales if value is not None and comes_out(value * scale, step, recipe)), None)
    recipe = replace(recipe, factor=factor)
    return recipe if factor is not None or tree_with_units(recipe, step) else None


def tree_with_units(recipe: Recipe, step: DraftStep) -> Node | None:
    """The formula as it must be written when its names carry units: without the factors that converted them."""
    for candidate in (recipe.tree, without_conversions(recipe.tree)[0]):
        if comes_out(value_with_units(candidate, recipe, step), step, recipe):
            return candidate
    return None


def without_conversions(tree: Node) -> tuple[Node, float]:
    """`tree` without its factors of 100, 10³ or 180/π, and what they came to."""
    if not (isinstance(tree, Binary) and tree.op in "*/"):
        return tree, 1.0
    parts = factors(tree)
    degrees = (1, Number("180")) in parts and (-1, Constant("pi")) in parts

    def converts(part: Node) -> bool:
        if degrees and part in (Number("180"), Constant("pi")):
            return True
        return is_scale(part) and part not in (Number("1"), Number("10")) and not isinstance(part, Name)

    def strip(node: Node) -> Node:
        if not (isinstance(node, Binary) and node.op in "*/"):
            return Number("1") if converts(node) else node
        left, right = strip(node.left), strip(node.right)
        if right == Number("1"):
            return left
        return right if left == Number("1") and node.op == "*" else Binary(node.op, left, right)

    return strip(tree), math.prod((value_of(part) or 1.0) ** power for power, part in parts if converts(part))


def plain_tree(recipe: Recipe, step: DraftStep) -> Node:
    """The formula for `empirical: true`, in which every change of unit is spelled out."""

    def scaled(node: Node, factor: float) -> Node:
        if math.isclose(factor, 1):
            return node
        op, size = ("*", factor) if factor > 1 else ("/", 1 / factor)
        return Binary(op, node, Number(f"{size:.10g}".replace("e+0", "e").replace("e+", "e")))

    def spell(node: Node) -> Node:
        if isinstance(node, Name) and not is_angle(use := recipe.uses[node.id]):
            own = use.quantity.unit
            shown = use.quantity.shown[1] if isinstance(use.quantity, DraftStep) else own
            return scaled(node, use.factor * (shown.scale / own.scale if shown and own else 1.0))
        return map_children(node, spell)

    tree = spell(without_units(recipe.tree))
    gives_angle = step.unit and step.unit.sort == "angle" and math.isclose((recipe.factor or 1) * step.unit.scale, 1)
    return tree if gives_angle else scaled(tree, recipe.factor or 1.0)


def has_units(recipe: Recipe, step: DraftStep) -> bool:
    units = [step.unit, *(use.quantity.unit for use in recipe.uses.values())]
    return any(unit and unit.factors for unit in units) or any(isinstance(n, Measured) for n in walk(recipe.tree))


def needs_empirical(recipe: Recipe, step: DraftStep) -> bool:
    """Plain arithmetic is taken to be in the step's unit as it is."""
    is_arithmetic = all(isinstance(node, Number | Binary) for node in walk(recipe.tree))
    return has_units(recipe, step) and not (is_arithmetic and step.unit and not step.unit.sort)
