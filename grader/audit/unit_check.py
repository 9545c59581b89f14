"""A unit that cannot be right, by the units of what its value was computed from."""

import math

from grader.audit import cues
from grader.audit.alignment import DOUBTFUL, addends, factors
from grader.audit.arithmetic import ArithmeticCheck, has_only_pure_numbers
from grader.audit.checked_chain import CheckedChain
from grader.audit.findings import Finding
from grader.audit.formulas import Evaluated, converts_units
from grader.audit.notebook import Notebook
from grader.audit.unit_solver import everyday_unit
from grader.notation.printing.plain import dimension_text, unit_text
from grader.notation.tree import Node, Number, names_in
from grader.notation.units.model import NO_DIMENSION, Dimension, Unit, combine
from grader.wording import Message, say

_LENGTH: Dimension = (1, 0, 0, 0, 0, 0, 0)
_WEIGHT: Dimension = (1, 0, -2, 0, 0, 0, 0)
"""What a mass lacks to be a force. Tonnes and kilograms are written for both."""


def dimension_words(dimension: Dimension) -> Message:
    if dimension == NO_DIMENSION:
        return say("audit.plain_number")
    unit = everyday_unit((*dimension, 0.0), any_size=True)
    return say("audit.dimension_of", unit=unit_text(unit) if unit else dimension_text(dimension))


def clash_in_line(outcome: ArithmeticCheck, line: int, notebook: Notebook) -> Finding:
    """The finding for a line whose two sides have different dimensions."""
    source, target = outcome.before.unit, outcome.after.unit
    if source is None or target is None:
        message = say("audit.unlike_terms")
    else:
        message = say("audit.unit", unit=unit_text(target), dimension=dimension_words(source.dimension))
    return Finding(line, "unit", outcome.printed, outcome.computed.value, message)


def unit_finding(worked: CheckedChain, notebook: Notebook, *, per_metre: bool) -> Finding | None:
    result, found = worked.result, worked.substitution
    evaluated = worked.evaluated
    if found and found.alignment.cost < DOUBTFUL and set(names_in(found.formula)) == set(worked.links):
        evaluated = Evaluated(found.formula, worked.links)
    if worked.findings or not (evaluated and evaluated.has_units and result and result.unit and result.digits):
        return None
    exact, unit, shown = evaluated.in_si(), result.unit, float(result.digits)
    if exact is None or not tells_dimension(worked, evaluated.formula) or converts_units(evaluated.formula):
        return None
    dimension = exact[1].dimension
    if dimension != unit.dimension:
        accelerates = any(known.unit and known.unit.dimension == _WEIGHT for known in evaluated.values.values())
        by_weight = combine(unit.dimension, dimension, -1) in (_WEIGHT, combine(NO_DIMENSION, _WEIGHT, -1))
        excused = (by_weight and not accelerates) or (per_metre and is_per_metre(dimension, unit))
        if (
            excused
            or _hides_a_length(evaluated.formula, combine(unit.dimension, dimension, -1))
            or any(power != int(power) for power in dimension)
        ):
            return None
        message = say("audit.unit", unit=unit_text(unit), dimension=dimension_words(dimension))
        return Finding(worked.line, "unit", shown, worked.unrounded.value if worked.unrounded else shown, message)
    computed = unit.from_si(exact[0].value)
    power = math.log10(abs(computed / shown)) if computed and shown and not unit.offset else 0.0
    if round(power) and abs(power - round(power)) < 0.02 and not unit.sort:
        fields = {"printed": notebook.written(result.digits, unit), "computed": notebook.number(computed, unit)}
        return Finding(worked.line, "unit", shown, computed, say("audit.unit_size", **fields))
    return None


def tells_dimension(worked: CheckedChain, formula: Node) -> bool:
    """Whether the dimension of the result has to follow from the formula."""
    return has_only_pure_numbers(formula) and not cues.says(cues.EMPIRICAL, *worked.chain.passage.line.cells)


def _hides_a_length(formula: Node, gap: Dimension) -> bool:
    """The 3 of ``γ × 3`` may be a depth, and the 4 of ``F/4`` an area. The 8 of ``qL²/8`` is neither."""
    parts = [part for _, term in addends(formula) for part in factors(term)]
    above = [part for power, part in parts if power > 0 and isinstance(part, Number) and float(part.digits) >= 1]
    below = [part for power, part in parts if power < 0 and isinstance(part, Number)]
    return not any(gap[1:]) and bool(above if gap[0] > 0 else below and len(names_in(formula)) == 1)


def is_per_metre(computed: Dimension, unit: Unit) -> bool:
    """Whether a force and its unit differ only by the one metre of wall or slab that it is computed for."""
    gap = tuple(abs(power) for power in combine(unit.dimension, computed, -1))
    return gap == _LENGTH and bool(computed[1] and unit.dimension[1])
