"""A symbol that was given one value, and is then used with another."""

import math
from dataclasses import dataclass, replace

from grader.audit import cues
from grader.audit.alignment import DOUBTFUL, Alignment, align, factors, is_scale, value_of, without_unit
from grader.audit.chains import Chain
from grader.audit.conversions import restated_factors
from grader.audit.memory import KnownValue, Memory
from grader.audit.pieces import Amount, Piece
from grader.audit.ranges import PrintedRange, figures, is_slip_of, is_transposed, spread
from grader.notation.names import split_id
from grader.notation.responses.quantity import literal_digits
from grader.notation.tree import Name, Node, Number, map_children, names_in, walk, without_units

_SAME_THING = {"computed": 20.0, "given": 2.0}
"""Beyond this ratio between two values, the letter is being used for something else."""
_LOOK_BACK = 6


@dataclass(frozen=True, slots=True)
class Substitution:
    """A formula, and the numbers that were put into it."""

    formula: Node
    numbers: Node
    alignment: Alignment


@dataclass(frozen=True, slots=True)
class Slip:
    """A symbol that was used with another value than it had been given."""

    label: str
    known: KnownValue
    digits: str
    """What was used in its place."""
    expected: float
    """The known value, in the unit of `digits`."""


def substitution(formulas: list[Piece], amounts: tuple[Amount, ...], memory: Memory) -> Substitution | None:
    """The best match between any reading of the formulas and any reading of the numbers."""
    found: list[tuple[float, int, Substitution]] = []
    for order, piece in enumerate(reversed(formulas)):
        for rank, written in enumerate(piece.formulas[:4]):
            formula = memory.with_expressions(written) if names_in(written) else written
            if isinstance(formula, Name) and formula != written:
                formula = written
            for amount in amounts[:3]:
                numbers = amount.written or amount.tree
                if alignment := align(formula, numbers, memory.fits):
                    cost = alignment.cost + 0.01 * rank + 0.5 * order + 5 * isinstance(formula, Name)
                    cost += 0.5 * sum(_is_run_together(name, value, memory) for name, value in alignment.bindings)
                    found.append((cost, len(found), Substitution(formula, numbers, alignment)))
    return min(found)[2] if found else None


def _is_run_together(name: str, numbers: Node, memory: Memory) -> bool:
    """``nRT`` over a product is three symbols rather than one."""
    return name.isalpha() and 1 < len(name) == len(factors(numbers)) and not memory.history(name)


def slips(found: Substitution, memory: Memory) -> list[Slip]:
    alignment = found.alignment
    conflicts = [(name, numbers) for name, numbers in alignment.bindings if not memory.fits(name, numbers)]
    sure = [name for name, numbers in conflicts if memory.fits(name, numbers) is False]
    if alignment.tied or alignment.cost - 1.5 * len(sure) >= DOUBTFUL - 1:
        return []
    result = []
    for name, numbers in conflicts:
        if any(other == name and memory.fits(name, value) for other, value in alignment.bindings) and any(
            split_id(known.label).base == split_id(name).base and known.factor_to(numbers) for known in memory.results
        ):
            continue  # The formula names one symbol twice, where the numbers rightly use two.
        if digits := literal_digits(without_unit(numbers)) or _before_scale(numbers):
            slip = _slip(name, digits, memory) or _slip_by_index(name, digits, memory)
            result += [slip] if slip and slip not in result else []
    return result


def _before_scale(numbers: Node) -> str | None:
    """The 56,25 of ``56,25 × 100``."""
    (_, first), *rest = factors(numbers)
    return literal_digits(first) if all(is_scale(part) for _, part in rest) else None


def _in_unit_of(known: KnownValue, digits: str) -> float:
    """The known value, after the change of unit that `digits` seem to have had."""
    value, size = abs(float(digits)), abs(known.value)
    if value and size and known.unit and not 0.2 < value / size < 5:
        factor = min(restated_factors(known.unit), key=lambda factor: abs(math.log(size * factor / value)))
        usual = "e" in digits or round(math.log10(factor), 6) % 3 == 0 or factor == known.unit.scale
        if _slipped(size * factor, digits) or (usual and 0.5 < size * factor / value < 2):
            size *= factor
    elif known.unit and not known.unit.sort and _apart(size * known.unit.scale, value) < _apart(size, value):
        size *= known.unit.scale  # km/h and feet, which are near their SI units.
    return math.copysign(size, float(digits) or known.value)


def _apart(one: float, other: float) -> float:
    return abs(math.log(abs(one / other))) if one and other else math.inf


def _slipped(expected: float, digits: str) -> bool:
    places = len(digits.partition(".")[2])
    return figures(digits) > 2 and is_slip_of(f"{abs(expected):.{places}f}", digits)


def _slip(name: str, digits: str, memory: Memory) -> Slip | None:
    stated = memory.stated(name)
    # One line may give it in several units.
    forms = [
        each for each in stated if each.line == stated[0].line and (each is stated[0] or each.unit != stated[0].unit)
    ]
    known = min(forms, key=lambda each: _apart(each.value, float(digits))) if forms else memory.elsewhere(name)
    if known is None or known.factor_to(Number(digits.lstrip("-"))) or known.corrects_to(digits):
        return None
    expected, value = _in_unit_of(known, digits), float(digits)
    if known.origin == "given" and memory.is_mentioned(value, since=known.line):
        return None
    if not _slipped(expected, digits):
        limit = _SAME_THING[known.origin]
        if not stated or not value or not 1 / limit < abs(expected / value) < limit:
            return None
        varies = any(
            each.value != known.value and (each.line != known.line or each.unit == known.unit) for each in stated
        )
        if known.origin == "given" and (varies or _of_a_sibling(name, digits, memory)):
            return None
    return Slip(name, known, digits, expected)


def _of_a_sibling(name: str, digits: str, memory: Memory) -> bool:
    """A formula from the book says γ where the data say γ_sat."""
    symbol = split_id(name)
    return not symbol.subscript and any(
        split_id(known.label).base == symbol.base and known.value == float(digits) for known in memory.everything()
    )


def _slip_by_index(name: str, digits: str, memory: Memory) -> Slip | None:
    """Data list γ for each layer in turn, and the working calls them γ_1 and γ_2."""
    symbol = split_id(name)
    listed = [known for known in reversed(memory.stated(replace(symbol, subscript="").id)) if known.origin == "given"]
    if not symbol.subscript.isdecimal() or not 0 < int(symbol.subscript) <= len(listed) or memory.history(name):
        return None
    others = [
        used.value == known.value
        for index, known in enumerate(listed, 1)
        for used in memory.history(replace(symbol, subscript=str(index)).id)
    ]
    known = listed[int(symbol.subscript) - 1]
    if not others or not all(others) or known.factor_to(Number(digits.lstrip("-"))) or not known.value:
        return None
    return Slip(name, known, digits, known.value) if 0.5 < float(digits) / known.value < 2 else None


def slip_by_elimination(formula: Node, numbers: Node, memory: Memory) -> Slip | None:
    """Where the two do not line up: the one symbol whose value is missing, and the number that took its place."""
    literals = [node for node in walk(numbers) if isinstance(node, Number)]
    stated = {name: memory.history(name)[0] for name in names_in(formula) if memory.history(name)}
    missing = [name for name in stated if not any(memory.fits(name, literal) for literal in literals)]
    target = value_of(without_units(numbers))
    if len(missing) != 1 or len(stated) < len(names_in(formula)) or target is None:
        return None
    values = {name: PrintedRange.exactly(known.value) for name, known in stated.items()}
    for literal in literals:
        trial = spread(
            without_units(formula), names={**values, missing[0]: PrintedRange.exactly(float(literal.digits))}
        )
        if trial and math.isclose(trial.value, target, rel_tol=1e-6):
            return _slip(missing[0], literal.digits, memory)
    return None


def slip_without_formula(numbers: Node, memory: Memory, used: set[KnownValue]) -> Slip | None:
    """A number that comes from nowhere, and is a recent, still unused result with two digits swapped."""
    for node in walk(numbers):
        if isinstance(node, Number) and figures(node.digits) > 2:
            if any(known.factor_to(node) for known in (*memory.everything(), *memory.results)):
                continue
            for known in memory.results[-_LOOK_BACK:]:
                swapped = is_transposed(known.digits, node.digits) and is_slip_of(known.digits, node.digits)
                present = any(isinstance(each, Number) and known.factor_to(each) for each in walk(numbers))
                if swapped and known.label and known not in used and not present:
                    return Slip(known.label, known, node.digits, abs(known.value))
    return None


def restated(label: str, amount: Amount, chain: Chain, memory: Memory, *, as_source: bool) -> Slip | None:
    """``M = 2480`` with no working, after M was computed as 2840. `as_source`: it stands in ``N = M = 2480``."""
    history = memory.stated(label)
    known = history[0] if history else None
    if known is None or amount.digits is None or (known.origin != "computed" and not as_source):
        return None
    if any(each.factor_to(amount.tree) for each in history):
        return None
    if known.unit and amount.unit and known.unit.dimension != amount.unit.dimension:
        return None
    scale = known.unit.scale / amount.unit.scale if known.unit and amount.unit else 1.0
    expected = math.copysign(known.value * scale, float(amount.digits))
    if not expected or not 0.2 < float(amount.digits) / expected < 5:
        return None
    words = chain.passage.written
    is_choice = cues.says(cues.CHOICE, words) or any(sign in words for sign in ("Ø", "Φ", "ϕ", "\\phi", "\\Phi", "⌀"))
    alone = len(history) == 1 or all(each.factor_to(Number(known.digits.lstrip("-"))) for each in history)
    precise = figures(amount.digits) > 2 and float(amount.digits) % 25 != 0 and bool(known.unit) == bool(amount.unit)
    swapped = _slipped(expected, amount.digits) and is_transposed(known.digits, amount.digits)
    if (as_source and alone) or swapped or (precise and alone and not is_choice):
        return Slip(label, known, amount.digits, expected)
    return None


def with_slips_mended(numbers: Node, found: list[Slip]) -> Node:
    """The calculation with the earlier values in place of the ones that were used."""
    mended = {}
    for slip in found:
        mantissa, _, power = slip.digits.lstrip("-").partition("e")
        mended[mantissa] = Number(repr(abs(slip.expected) / float(f"1e{power or 0}")))

    def mend(node: Node) -> Node:
        return mended.get(node.digits, node) if isinstance(node, Number) else map_children(node, mend)

    return mend(numbers)
