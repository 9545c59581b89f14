"""Whether two equations say the same thing: neither has a solution that the other lacks."""

import math
from dataclasses import dataclass
from functools import reduce
from itertools import islice

from grader.marking.formulas.equivalence import Equivalence
from grader.marking.formulas.polynomials import same_roots
from grader.marking.formulas.precise import FLOAT_BITS, PreciseEvaluator, equal_at, widest_gap
from grader.marking.formulas.roots import RealFunction, roots_of
from grader.marking.formulas.rounded import rounded_numbers
from grader.marking.formulas.sampling import (
    Domain,
    Domains,
    Point,
    edge_points,
    has_corners,
    nodes_of,
    points,
    value_at,
)
from grader.notation.arithmetic.evaluation import Compute, compile_tree
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.numbers.tolerance import Tolerance
from grader.notation.tree import Binary, Call, Name, Node, Number, substitute

_SAME_ROOT = Tolerance(relative=1e-6, absolute=1e-14)
_ROUNDED_ROOT = Tolerance(relative=0.02)
_FAR = 10
_PLAIN_GAP = 20
_WORK = 1_500_000
"""Nodes evaluated in the search for roots. A count, not a clock, so that a busy machine gives the same marks."""


class _TooMuchWorkError(Exception):
    pass


@dataclass(slots=True)
class _CompiledEquation:
    tree: Node
    """Left minus right."""
    compute: Compute
    size: int
    work: int = 0

    @classmethod
    def of(cls, equation: Binary) -> "_CompiledEquation":
        tree = Binary("-", equation.left, equation.right)
        return cls(tree, compile_tree(tree, real=True), len(nodes_of(tree)) + 10)

    def at(self, point: Point) -> float | None:
        self.work += self.size
        if self.work > _WORK // 2:
            raise _TooMuchWorkError
        value = value_at(self.compute, point)
        return value if isinstance(value, float) else None

    def along(self, name: str, point: Point) -> RealFunction:
        return lambda x: self.at(point | {name: x})


def compare_equations(
    reference: Binary, response: Binary, domains: Domains, tolerance: Tolerance | None
) -> Equivalence:
    """Whether two equations or inequalities have the same solutions in the symbols' domains."""
    if reference == response:
        return Equivalence.SAME
    try:
        return _compare(reference, response, domains, tolerance)
    except _TooMuchWorkError:
        return Equivalence.UNDECIDED


def _compare(reference: Binary, response: Binary, domains: Domains, tolerance: Tolerance | None) -> Equivalence:
    first, second = _CompiledEquation.of(reference), _CompiledEquation.of(response)
    usable = list(islice((p for p in points(domains) if first.at(p) is not None and second.at(p) is not None), 12))
    if not usable or "complex" in domains.values():
        return Equivalence.UNDECIDED
    trees = first.tree, second.tree
    if widest_gap(trees, usable[0]) > _PLAIN_GAP:
        # The points where every term counts come first.
        usable += [p for p in edge_points(domains) if first.at(p) is not None and second.at(p) is not None]
        usable = sorted(usable, key=lambda point: widest_gap(trees, point))[:12]
    trivial = [_always_holds(each, usable) for each in (first, second)]
    if any(trivial):
        return Equivalence.UNDECIDED if trivial[0] else Equivalence.ALWAYS_TRUE
    sign = _multiple_sign(first, second, usable, domains)
    if reference.op != "=" or response.op != "=":
        return _compare_inequalities(reference.op, response.op, sign, domains)
    # Dividing by a symbol is only harmless to an equation that has solutions where the symbol is not zero.
    if abs(sign) == 1 or (sign and len({(first.at(point) or 0) > 0 for point in usable}) > 1):
        return Equivalence.SAME
    outcome = _compare_roots(first, second, usable, domains, tolerance)
    if outcome is Equivalence.SAME and widest_gap(trees, usable[0]) > FLOAT_BITS:
        return Equivalence.UNDECIDED
    decimals = rounded_numbers(response, 2) or rounded_numbers(reference, 3)
    if outcome is Equivalence.OTHER_ROOTS and decimals and not tolerance:
        near = _compare_roots(first, second, usable, domains, _ROUNDED_ROOT) is Equivalence.SAME
        return Equivalence.ROUNDED if near else outcome
    return outcome


def _always_holds(equation: _CompiledEquation, usable: list[Point]) -> bool:
    small = all(abs(equation.at(point) or 0) < 1e-6 for point in usable[:5])
    return small and all(equal_at(equation.tree, Number("0"), point) for point in usable[:5])


def _compare_inequalities(wanted: str, given: str, sign: int, domains: Domains) -> Equivalence:
    if not sign or any(domain != "positive" for domain in domains.values() if abs(sign) == 2):
        return Equivalence.UNDECIDED
    turned = given.translate(str.maketrans("<>≤≥", "><≥≤")) if sign < 0 else given
    return Equivalence.SAME if turned == wanted else Equivalence.DIFFERENT


def _multiple_sign(first: _CompiledEquation, second: _CompiledEquation, usable: list[Point], domains: Domains) -> int:
    """Most right answers are the reference times a constant (±1 is returned) or times powers of symbols too (±2)."""

    def ratio(point: Point) -> float:
        return (second.at(point) or 0) / (first.at(point) or math.inf)

    base = usable[0]
    if not (constant := ratio(base)) or not math.isfinite(constant) or has_corners(nodes_of(first.tree, second.tree)):
        return 0
    powers = {}
    for name, value in base.items():
        growth = ratio(base | {name: value * 1.0625}) / constant
        power = math.log(growth, 1.0625) if 0 < growth < math.inf else 0.5
        if abs(power - round(power)) > 1e-4 or abs(power) > 12:
            return 0
        if round(power):
            powers[name] = round(power)
            zero = base | {name: 0.0}
            if _holds_zero(domains[name]) and (first.at(zero) == 0) != (second.at(zero) == 0):
                return 0
    factors = (Binary("^", Name(name), Number(str(power))) for name, power in powers.items())
    scaled = reduce(lambda tree, factor: Binary("*", tree, factor), factors, first.tree)
    # second(p) · scaled(base) = scaled(p) · second(base) needs no division, and so stays exact.
    at_base = {f"{name}@": value for name, value in base.items()}
    fixed = [substitute(tree, lambda name: Name(f"{name.id}@")) for tree in (scaled, second.tree)]
    sides = Binary("*", second.tree, fixed[0]), Binary("*", scaled, fixed[1])
    for point in usable[1:]:
        expected = constant * math.prod((point[name] / base[name]) ** power for name, power in powers.items())
        if not math.isclose(ratio(point), expected, rel_tol=1e-6):
            return 0
    if len(usable) < 4 or not all(equal_at(*sides, point | at_base) for point in usable[1:3]):
        return 0
    return (1 if constant > 0 else -1) * (2 if powers else 1)


def _holds_zero(domain: Domain) -> bool:
    return domain[0] <= 0 <= domain[1] if isinstance(domain, tuple) else domain in ("real", "integer")


def _compare_roots(
    first: _CompiledEquation,
    second: _CompiledEquation,
    usable: list[Point],
    domains: Domains,
    tolerance: Tolerance | None,
) -> Equivalence:
    """Holds all symbols but one still, and compares the roots in that one."""
    shared = 0
    for attempt, point in enumerate(usable[: 1 if len(domains) == 1 else 8]):
        if attempt > 1 and shared > 1:
            break
        for name, domain in domains.items():
            for one, other in ((first, second), (second, first)):
                for root in roots_of(one.along(name, point), domain):
                    if not _also_root(one, other, name, point | {name: root}, tolerance):
                        return Equivalence.OTHER_ROOTS
                    shared += 1
    if not shared:
        return Equivalence.UNDECIDED
    exact = None if tolerance else same_roots(first.tree, second.tree, usable[0], domains)
    return Equivalence.OTHER_ROOTS if exact is False else Equivalence.SAME


def _also_root(
    one: _CompiledEquation, other: _CompiledEquation, name: str, point: Point, tolerance: Tolerance | None
) -> bool:
    root, line = point[name], other.along(name, point)
    reach = max((tolerance or _SAME_ROOT).reach(root), _SAME_ROOT.reach(root))
    if line(root) == 0 or roots_of(line, (root - reach, root + reach), coarse=True):
        return bool(tolerance) or _is_precisely_root(one.tree, other.tree, name, point) is not False
    # Far out, floats cannot follow a sine, so only a root that holds to many digits may speak against a response.
    calls = (node for node in nodes_of(one.tree, other.tree) if isinstance(node, Call))
    periodic = any(BUILTINS[call.function].rule == "trig" for call in calls)
    if not periodic:
        return False
    precisely = _is_precisely_root(one.tree, other.tree, name, point)
    return abs(root) > _FAR if precisely is None else precisely


def _is_precisely_root(one: Node, other: Node, name: str, point: Point) -> bool | None:
    """Sharpens a root of one equation, and sees whether the other follows it down to zero. None if it stays blunt."""
    precise = PreciseEvaluator()
    try:
        near = precise.context.mpf(point[name])
        start = far = near + (abs(near) or 1) * 1e-10
        at_far = precise.at(one, point | {name: far})
        for _ in range(8):
            at_near = precise.at(one, point | {name: near})
            if not at_near or at_near == at_far:
                break
            near, far, at_far = near - at_near * (near - far) / (at_near - at_far), near, at_near
        if at_near and abs(near - far) > 1e-45 * abs(start):
            # A double root is approached too slowly to tell more than floats did.
            return None
        return bool(
            abs(precise.at(other, point | {name: near})) <= 1e-18 * abs(precise.at(other, point | {name: start}))
        )
    except (ArithmeticError, ValueError, TypeError):
        return None
