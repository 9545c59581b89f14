"""Whether two expressions are equal over their symbols' domains: floats at many points, many digits at a few."""

import cmath
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from grader.marking.formulas.equivalence import Equivalence
from grader.marking.formulas.precise import FLOAT_BITS, equal_at, widest_gap
from grader.marking.formulas.rounded import numbers_within, only_rounded, rounded_numbers
from grader.marking.formulas.sampling import (
    Domains,
    Point,
    Sample,
    edge_points,
    has_corners,
    nodes_of,
    points,
    value_at,
)
from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.numbers.tolerance import Tolerance
from grader.notation.tree import Binary, Call, Constant, Name, Node, Number, map_children, names_in, walk

_WANTED, _WANTED_WITH_BRANCHES, _FEWEST, _PRECISE = 10, 60, 4, 2
_MOST_RECHECKS = 12
_SMALLEST = 1e-290
_BENDING = ("abs", "sign", "min", "max")
_FAR_APART = 0.1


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
) -> Equivalence:
    """`nodes` are those of both trees. With `whole`, the response must have a value wherever the reference has."""
    if reference == response:
        return Equivalence.SAME
    outcome = _compare(reference, response, nodes, domains, tolerance, whole=whole)
    if outcome is Equivalence.UNDECIDED and _same_around_shared_parts(reference, response, domains):
        return Equivalence.SAME
    return outcome


def _compare(
    reference: Node, response: Node, nodes: list[Node], domains: Domains, tolerance: Tolerance | None, *, whole: bool
) -> Equivalence:
    corners, branches = has_corners(nodes), has_branches(nodes)
    wanted = _WANTED_WITH_BRANCHES if corners or branches else _WANTED
    real = bool(domains) and "complex" not in domains.values() and Constant("i") not in nodes
    samples, gaps = _sample(reference, response, domains, wanted, real=real)
    if real and len(samples) < _FEWEST:
        samples, gaps = _sample(reference, response, domains, wanted, real=False)
    if len(samples) < (_FEWEST if domains else 1):
        return _beyond_floats(reference, response, domains, tolerance, has_samples=bool(samples))
    suspects = [each for each in samples if not (_within(each, tolerance) if tolerance else each.is_close())]
    rechecks = (equal_at(reference, response, each.point) for each in suspects[:_MOST_RECHECKS])
    agree: bool | None = all(rechecks)
    if agree:
        candidates = chain((each.point for each in samples[:_WANTED]), edge_points(domains))
        agree = _agree_in_every_term(reference, response, candidates, tolerance)
    if agree is None or (agree and len(suspects) > _MOST_RECHECKS):
        return Equivalence.UNDECIDED
    if agree:
        if corners and domains and not any(each.wanted for each in samples):
            # floor(x/10¹²) is zero only as far as the points go.
            return Equivalence.UNDECIDED
        bends = any(isinstance(node, Call) and node.function in _BENDING for node in nodes)
        partly = (gaps and whole) or ((tolerance or bends) and _part_at_edges(reference, response, domains, tolerance))
        return Equivalence.SOMETIMES if partly else Equivalence.SAME
    if not tolerance and only_rounded(reference, response, samples[:_WANTED]):
        return Equivalence.ROUNDED
    if branches and not corners:
        agreeing = islice((each for each in samples if each.is_close() and each.wanted), 3)
        if sum(bool(equal_at(reference, response, each.point)) for each in agreeing) > 1:
            return Equivalence.SOMETIMES
    return _how_different(samples)


def _agree_in_every_term(
    reference: Node, response: Node, candidates: Iterable[Point], tolerance: Tolerance | None
) -> bool | None:
    """For formulas whose floats agree, which may be only because a term was lost. None if no point shows them all."""
    shown = 0
    for point in candidates:
        if tolerance and _floats_show_every_term(reference, response, point):
            return True
        equal = equal_at(reference, response, point)
        if equal is False and not tolerance:
            return False
        shown += bool(equal)
        if shown == _PRECISE:
            break
    return True if shown else None


def _floats_show_every_term(reference: Node, response: Node, point: Point) -> bool:
    values = [value_at(compile_tree(tree), point) for tree in (reference, response)]
    return None not in values and any(values) and widest_gap((reference, response), point) < FLOAT_BITS


def _edge_samples(reference: Node, response: Node, domains: Domains) -> Iterator[Sample]:
    first, second = compile_tree(reference), compile_tree(response)
    for point in edge_points(domains):
        if (wanted := value_at(first, point)) is not None and (given := value_at(second, point)) is not None:
            yield Sample(point, wanted, given)


def _part_at_edges(reference: Node, response: Node, domains: Domains, tolerance: Tolerance | None) -> bool:
    """``5 - 5e^(-1000t)`` is within any tolerance of 5 at the usual points, and far from it for a small t."""
    return any(
        not each.is_close(_FAR_APART)
        and not (tolerance and tolerance.accepts(each.given, each.wanted))
        and equal_at(reference, response, each.point) is False
        for each in _edge_samples(reference, response, domains)
    )


def compare_rounded(reference: Node, response: Node, domains: Domains, rounding: Tolerance) -> Equivalence | None:
    """For a response whose numbers were computed, and so may be rounded. None where that does not explain it."""
    samples = _sample(reference, response, domains, _WANTED, real=False)[0]
    if len(samples) < (_FEWEST if domains else 1):
        return None
    samples += _edge_samples(reference, response, domains)
    if not numbers_within(response, samples, rounding, or_last_digit=True):
        return None
    is_honest = numbers_within(response, samples, rounding, or_last_digit=False)
    shows_all = any(_floats_show_every_term(reference, response, each.point) for each in samples)
    return Equivalence.SAME if is_honest and shows_all else Equivalence.ROUNDED


def _beyond_floats(
    reference: Node, response: Node, domains: Domains, tolerance: Tolerance | None, *, has_samples: bool
) -> Equivalence:
    """Where too few points have values that a float can hold, as for ``(x - c)^7000``."""
    tried = list(islice(points(domains), _WANTED))
    found = [equal_at(reference, response, point) for point in tried]
    if False not in found and found.count(True) >= min(_FEWEST, len(tried)):
        return Equivalence.SAME
    if not has_samples and value_at(compile_tree(reference), tried[0]):
        # Raises, with the cause, if it is the response that has no value.
        compile_tree(response)(tried[0])
    differ = True not in found and found.count(False) >= min(_FEWEST, len(tried))
    is_rounded = tolerance or rounded_numbers(reference, 1) or rounded_numbers(response, 1)
    return Equivalence.DIFFERENT if differ and not is_rounded else Equivalence.UNDECIDED


def _same_around_shared_parts(reference: Node, response: Node, domains: Domains) -> bool:
    """A power or a call that both formulas hold need not be computed: what is true for any value is true for its."""
    in_response = list(walk(response))
    shared = [
        node
        for node in walk(reference)
        if (isinstance(node, Call) or (isinstance(node, Binary) and node.op == "^")) and node in in_response
    ]

    def covered(node: Node) -> Node:
        return Name(f"#{shared.index(node)}") if node in shared else map_children(node, covered)

    if not shared:
        return False
    pair = covered(reference), covered(response)
    wider = {name: domains.get(name, "real") for tree in pair for name in names_in(tree)}
    return _compare(*pair, nodes_of(*pair), wider, None, whole=True) is Equivalence.SAME


def _sample(reference: Node, response: Node, domains: Domains, count: int, *, real: bool) -> tuple[list[Sample], int]:
    first, second = compile_tree(reference, real=real), compile_tree(response, real=real)
    samples, gaps = [], 0
    for point in points(domains):
        if (wanted := value_at(first, point)) is None:
            continue
        if (given := value_at(second, point)) is None:
            # Far out, a right answer may merely overflow.
            gaps += all(abs(value) < 30 for value in point.values())
            continue
        if max(abs(wanted), abs(given)) < _SMALLEST and not equal_at(reference, response, point):
            # Both have vanished, which says nothing.
            continue
        samples.append(Sample(point, wanted, given))
        if len(samples) == count:
            break
    return samples, gaps


def _within(sample: Sample, tolerance: Tolerance) -> bool:
    return tolerance.accepts(sample.given, sample.wanted) and bool(sample.given or not sample.wanted)


def _how_different(samples: list[Sample]) -> Equivalence:
    ratios = [each.given / each.wanted for each in samples if each.wanted]
    if not ratios or not ratios[0] or not all(cmath.isclose(ratio, ratios[0], rel_tol=1e-9) for ratio in ratios):
        return Equivalence.DIFFERENT
    if cmath.isclose(ratios[0], -1):
        return Equivalence.OPPOSITE
    return Equivalence.MULTIPLE if len(ratios) > 1 and not cmath.isclose(ratios[0], 1) else Equivalence.DIFFERENT
