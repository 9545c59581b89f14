"""Whether two expressions are equal over their symbols' domains: floats at many points, many digits at a few."""

import cmath
from dataclasses import dataclass
from itertools import islice

from grader.marking.formulas.outcome import Outcome
from grader.marking.formulas.precise import equal_at
from grader.marking.formulas.sampling import Domains, Point, has_corners, points, value_at
from grader.notation.evaluation import compile_tree
from grader.notation.functions import BUILTINS
from grader.notation.numbers import last_place, significant_figures
from grader.notation.tolerance import Tolerance
from grader.notation.tree import Binary, Call, Constant, Node, Number, map_children, walk

_WANTED, _WANTED_WITH_BRANCHES, _FEWEST, _PRECISE = 10, 60, 4, 2
_MOST_RECHECKS = 12


@dataclass(frozen=True, slots=True)
class _Sample:
    point: Point
    wanted: float | complex
    given: float | complex

    def is_close(self, share: float = 1e-9) -> bool:
        return cmath.isclose(self.wanted, self.given, rel_tol=share)


def has_branches(nodes: list[Node]) -> bool:
    """Whether the expression may follow one rule for some values and another for the rest, as √(x²) does."""
    for node in nodes:
        if isinstance(node, Call) and BUILTINS[node.function].rule in ("root", "angle", "ratio"):
            return True
        if isinstance(node, Binary) and node.op == "^":
            whole = isinstance(node.right, Number) and node.right.digits.isdigit()
            if not whole and isinstance(node.left, Binary | Call):
                return True
    return False


def compare_expressions(
    reference: Node, response: Node, nodes: list[Node], domains: Domains, tolerance: Tolerance | None, *, whole: bool
) -> Outcome:
    """`nodes` are those of both trees. With `whole`, the response must have a value wherever the reference has."""
    if reference == response:
        return Outcome.SAME
    corners, branches = has_corners(nodes), has_branches(nodes)
    wanted = _WANTED_WITH_BRANCHES if corners or branches else _WANTED
    real = not any(isinstance(node, Constant) and node.id == "i" for node in nodes) and bool(domains)
    samples, gaps = _sample(reference, response, domains, wanted, real=real)
    if real and len(samples) < _FEWEST:
        samples, gaps = _sample(reference, response, domains, wanted, real=False)
    if len(samples) < (_FEWEST if domains else 1):
        if not samples:
            # Raises, with the cause, if it is the response that has no value.
            compile_tree(response)(next(points(domains)))
        return Outcome.UNDECIDED
    if tolerance:
        suspects = [each for each in samples if not _within(each, tolerance)]
        checked = suspects[:_MOST_RECHECKS]
    else:
        suspects = [each for each in samples if not each.is_close()]
        checked = suspects[:_MOST_RECHECKS] + samples[:_PRECISE]
    if not any(_differs(reference, response, each, suspect=each in suspects) for each in checked):
        if len(suspects) > _MOST_RECHECKS:
            return Outcome.UNDECIDED
        return Outcome.SOMETIMES if gaps and whole else Outcome.SAME
    if not tolerance and _only_rounded(reference, response, samples[:_WANTED]):
        return Outcome.ROUNDED
    if branches and not corners:
        agreeing = islice((each for each in samples if each.is_close() and each.wanted), 3)
        if sum(bool(equal_at(reference, response, each.point)) for each in agreeing) > 1:
            return Outcome.SOMETIMES
    return _how_different(samples)


def _sample(reference: Node, response: Node, domains: Domains, count: int, *, real: bool) -> tuple[list[_Sample], int]:
    first, second = compile_tree(reference, real=real), compile_tree(response, real=real)
    samples, gaps = [], 0
    for point in points(domains):
        if (wanted := value_at(first, point)) is None:
            continue
        if (given := value_at(second, point)) is None:
            # Far out, a right answer may merely overflow.
            gaps += all(abs(value) < 30 for value in point.values())
            continue
        samples.append(_Sample(point, wanted, given))
        if len(samples) == count:
            break
    return samples, gaps


def _within(sample: _Sample, tolerance: Tolerance) -> bool:
    return tolerance.accepts(sample.given, sample.wanted) and bool(sample.given or not sample.wanted)


def _differs(reference: Node, response: Node, sample: _Sample, *, suspect: bool) -> bool:
    equal = equal_at(reference, response, sample.point)
    return suspect if equal is None else not equal


def rounded_numbers(tree: Node, fewest_figures: int) -> list[Number]:
    numbers = (node for node in walk(tree) if isinstance(node, Number) and "." in node.digits)
    return [number for number in numbers if significant_figures(number.digits)[0] >= fewest_figures][:12]


def _only_rounded(reference: Node, response: Node, samples: list[_Sample]) -> bool:
    """0.333 may stand for a third, and 22/7 for π, but 1.001 is no rounding of 1."""
    with_pi = [Constant("pi") in walk(tree) for tree in (reference, response)]
    if with_pi[0] != with_pi[1] and all(each.is_close(1e-3) for each in samples):
        return True
    if sum(each.is_close(0.05) for each in samples) * 2 < len(samples):
        return False
    slack = [0.0] * len(samples)
    for tree, figures in ((reference, 3), (response, 2)):
        for number in rounded_numbers(tree, figures):
            # Just short of a whole last digit, since some people cut a number off instead of rounding it.
            nudged = Number(repr(float(number.digits) + 0.95 * 10.0 ** -last_place(number.digits)))
            compute = compile_tree(_replaced(tree, number, nudged))
            for index, each in enumerate(samples):
                own = each.wanted if tree is reference else each.given
                slack[index] += abs((value_at(compute, each.point) or own) - own) + 4e-16 * abs(own)
    return any(slack) and all(abs(each.given - each.wanted) <= room for each, room in zip(samples, slack, strict=True))


def _replaced(tree: Node, old: Node, new: Node) -> Node:
    return new if tree is old else map_children(tree, lambda child: _replaced(child, old, new))


def _how_different(samples: list[_Sample]) -> Outcome:
    ratios = [each.given / each.wanted for each in samples if each.wanted]
    if not ratios or not ratios[0] or not all(cmath.isclose(ratio, ratios[0], rel_tol=1e-9) for ratio in ratios):
        return Outcome.DIFFERENT
    if cmath.isclose(ratios[0], -1):
        return Outcome.OPPOSITE
    return Outcome.MULTIPLE if len(ratios) > 1 and not cmath.isclose(ratios[0], 1) else Outcome.DIFFERENT
