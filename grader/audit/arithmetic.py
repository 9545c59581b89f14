"""Whether one piece of a chain follows from the piece before it."""

import cmath
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from grader.audit.alignment import addends
from grader.audit.conversions import exact_conversions, is_dimensioned, silent_factors
from grader.audit.pieces import Amount, Piece
from grader.audit.ranges import PrintedRange, figures, printed, spread, step_of
from grader.notation.arithmetic.dimensions import NO_NAMES
from grader.notation.arithmetic.evaluation import evaluate
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.tree import Binary, Call, Measured, Node, Number, children, walk, without_units
from grader.notation.units.model import NO_UNIT, Unit
from grader.notation.units.spelling import USUAL_UNITS

_COMPLEX_TOLERANCE = 0.02
_PURE = frozenset((0.25, 0.5, 1.5, 1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64, 384))


@dataclass(frozen=True, slots=True)
class ArithmeticCheck:
    """Whether one piece follows from another, and under which reading of each."""

    holds: bool
    computed: PrintedRange
    """In the unit of `after`."""
    before: Amount
    after: Amount
    printed: float
    wrong_unit: bool = False
    """The two have different dimensions, whatever their numbers."""


@dataclass(frozen=True, slots=True)
class ArithmeticChecker:
    operand: Callable[[str], PrintedRange]
    nearby: frozenset[str] = frozenset()
    """The symbols of the units that the question uses."""

    def follows(self, before: Piece, after: Piece, final_unit: Unit | None = None) -> ArithmeticCheck | None:
        """By the first readings under which it does; else by the nearest. None where neither can be worked out."""
        misses: list[ArithmeticCheck] = []
        # Readings that differ only in what T means are told apart by the dimension of the result.
        wanted = {each.unit.dimension for each in after.amounts if each.unit}
        for one in sorted(
            before.amounts, key=lambda each: bool(each.written and each.unit and each.unit.dimension not in wanted)
        ):
            for other in after.amounts:
                outcomes = list(self._outcomes(one, other, final_unit))
                if hit := next((each for each in outcomes if each.holds and not each.wrong_unit), None):
                    return hit
                misses += [each for index, each in enumerate(outcomes) if each.holds or not index or _is_near(each)]
        # A unit is wrong only if it is wrong however it is read: T may be a tonne or a tesla.
        misses = [each for each in misses if not each.wrong_unit] or misses
        # What is reported as printed is what a reader sees: 2.737 is not 2737 for being a little nearer.
        usual = [each for each in misses if each.holds or (each.after is after.amounts[0] and _is_near(each))]
        return min(usual or misses, key=_distance, default=None) or _of_complex(before, after)

    def _outcomes(self, before: Amount, after: Amount, final_unit: Unit | None) -> Iterator[ArithmeticCheck]:
        shown = self.shown(after, before.tree)
        if shown is None:
            return
        for computed, wrong_unit in self._in_unit_of(before, after, final_unit):
            yield ArithmeticCheck(computed.meets(shown), computed, before, after, shown.value, wrong_unit)

    def shown(self, amount: Amount, working: Node) -> PrintedRange | None:
        """What `amount` may stand for, as the result of `working`."""
        if amount.digits is None:
            # Half-way through a calculation, any number may be a rounded one.
            return spread(amount.tree, lambda digits: printed(digits) if figures(digits) > 1 else self.operand(digits))
        operations = [node for node in walk(working) if isinstance(node, Binary | Call)]
        only_adds = bool(operations) and all(isinstance(node, Binary) and node.op in "+-" for node in operations)
        shown = printed(amount.digits, zeros_count=only_adds)
        if len(operations) > 1 and figures(amount.digits) > 3 and not only_adds:
            # Rounding half-way, out of sight, moves the last of many digits.
            return shown.including(shown.value + side * step_of(amount.digits) for side in (-1, 1))
        return shown

    def _in_unit_of(
        self, before: Amount, after: Amount, final_unit: Unit | None
    ) -> Iterator[tuple[PrintedRange, bool]]:
        own = spread(before.tree, self.operand)
        if own is None:
            return
        if before.digits:
            own = own.including([(cell := printed(before.digits)).low, cell.high]) if _is_rough(before.digits) else own
        source, target = before.unit, after.unit
        spelled_out = before.digits is not None or (
            before.written is not None and has_only_pure_numbers(before.written)
        )
        if source and target and source.dimension == target.dimension:
            yield from ((own.times(*conversion), False) for conversion in exact_conversions(source, target))
            if spelled_out and not _is_temperature(source):
                return
        elif source and not target and not is_dimensioned(source):
            yield own.times(source.scale), False
        clash = bool(source and target and source.dimension != target.dimension and spelled_out)
        clash = clash or (before.written is not None and source is None and _adds_unlike(before.written))
        bare = spread(without_units(before.written), self.operand) if before.written else own
        if bare is None:
            return
        unit = target or (final_unit if after.digits is None or before.digits is None else None)
        yield from ((bare.times(factor), clash) for factor in self.factors(before.tree, unit))
        if before.written and not target:
            yield own, False
        if after.written:
            plain = spread(without_units(after.written), self.operand)
            whole = spread(after.tree)
            if plain and whole and plain.value:
                yield bare.times(whole.value / plain.value), False

    def factors(self, working: Node, unit: Unit | None) -> tuple[float, ...]:
        gives_angle = any(
            isinstance(n, Call) and BUILTINS[n.function].rule in ("angle", "ratio") for n in walk(working)
        )
        if gives_angle and (unit is None or unit.sort == "angle"):
            return (1 / (unit or USUAL_UNITS.parse("°")).scale, 1.0)
        return silent_factors(unit, self.nearby)


def is_pure(number: Node) -> bool:
    """A constant of geometry or mechanics, such as the 8 of qL²/8, which has no unit hidden in it."""
    return isinstance(number, Number) and float(number.digits) in _PURE


def has_only_pure_numbers(tree: Node) -> bool:
    """``10 kN × 2 m`` tells its dimension. ``9.81 × 2 kg`` and ``4700 √f`` hide units in their constants."""
    if isinstance(tree, Binary) and tree.op == "^":
        return has_only_pure_numbers(tree.left)
    if isinstance(tree, Measured):
        return True
    return is_pure(tree) if isinstance(tree, Number) else all(map(has_only_pure_numbers, children(tree)))


def _adds_unlike(tree: Node) -> bool:
    """``3 m + 2 s``."""
    for node in walk(tree):
        terms = [term for _, term in addends(node)]
        if len(terms) > 1 and all(map(has_only_pure_numbers, terms)):
            try:
                kinds = [NO_NAMES.of(term) for term in terms]
            except NotationError:
                continue
            if len({kind.dimension for kind in kinds} - {NO_UNIT.dimension}) > 1:
                return True
    return False


def _is_rough(digits: str) -> bool:
    return figures(digits) > 2 or ("." in digits and figures(digits) > 1)


def _is_temperature(unit: Unit) -> bool:
    return bool(unit.dimension[4])


def _is_near(outcome: ArithmeticCheck) -> bool:
    """Whether a change of unit brings the two so close that it was surely meant."""
    return 0.5 < abs(outcome.computed.value) / (abs(outcome.printed) or math.inf) < 2


def _distance(outcome: ArithmeticCheck) -> tuple[bool, float]:
    computed, shown = abs(outcome.computed.value), abs(outcome.printed)
    return not outcome.holds, abs(math.log(computed / shown)) if computed and shown else computed + shown


def _of_complex(before: Piece, after: Piece) -> ArithmeticCheck | None:
    """Phasors have no order, so they are judged by how far apart they are."""
    outcomes = []
    for one in before.amounts:
        for other in after.amounts:
            try:
                computed, shown = (evaluate(without_units(each.written or each.tree)) for each in (one, other))
            except NotationError:
                continue
            if complex in (type(computed), type(shown)):
                scales = silent_factors(other.unit)
                holds = any(cmath.isclose(computed * each, shown, rel_tol=_COMPLEX_TOLERANCE) for each in scales)
                if not isinstance(shown, complex) and not holds:
                    continue  # A vector or a phasor, and then its size.
                outcomes.append(ArithmeticCheck(holds, PrintedRange.exactly(abs(computed)), one, other, abs(shown)))
    return min(outcomes, key=_distance, default=None)
