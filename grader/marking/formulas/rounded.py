"""Whether two formulas differ only by how the numbers in them were rounded."""

from collections.abc import Iterable, Sequence

from grader.marking.formulas.sampling import Sample, value_at
from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.numbers.rounding import last_place, significant_figures
from grader.notation.numbers.tolerance import Tolerance
from grader.notation.tree import Binary, Constant, Node, Number, map_children, names_in, walk

_MOST_NUMBERS = 12
_SLIGHTLY = 1e-4
_NOISE = 1e-9


def rounded_numbers(tree: Node, fewest_figures: int) -> list[Number]:
    """The numbers with a decimal mark and at least so many significant figures."""
    numbers = (node for node in walk(tree) if isinstance(node, Number) and "." in node.digits)
    return [number for number in numbers if significant_figures(number.digits)[0] >= fewest_figures][:_MOST_NUMBERS]


def only_rounded(reference: Node, response: Node, samples: Sequence[Sample]) -> bool:
    """Whether rounded constants explain the difference: 0.333 for a third or 22/7 for π, but not 1.001 for 1."""
    with_pi = [Constant("pi") in walk(tree) for tree in (reference, response)]
    if with_pi[0] != with_pi[1] and all(each.is_close(1e-3) for each in samples):
        return True
    if sum(each.is_close(0.05) for each in samples) * 2 < len(samples):
        return False
    leeways = [
        _leeway(tree, ((number, _last_digit(number)) for number in rounded_numbers(tree, figures)), samples)
        for tree, figures in ((reference, 3), (response, 2))
    ]
    rooms = [sum(pair) for pair in zip(*leeways, strict=True)]
    return any(rooms) and all(abs(each.given - each.wanted) <= room for each, room in zip(samples, rooms, strict=True))


def numbers_within(response: Node, samples: Sequence[Sample], tolerance: Tolerance, *, or_last_digit: bool) -> bool:
    """Whether the response would be right with each of its numbers moved within the tolerance.

    A whole number of one digit is taken as exact. With `or_last_digit`, a number may also move by its last digit.
    """
    numbers = [node for node in walk(response) if isinstance(node, Number) and len(node.digits) > 1][:_MOST_NUMBERS]
    powers = (node for node in walk(response) if isinstance(node, Binary) and node.op == "^" and names_in(node.right))
    bases = [power.left for power in powers]

    def distance(number: Number) -> float:
        reach, digit = tolerance.reach(float(number.digits)), _last_digit(number)
        if or_last_digit:
            return max(reach, digit)
        # 1.06 is within 1% of 1.05, but 1.06^n is another rate of growth.
        return min(reach, digit) if any(number is base for base in bases) else reach

    moves = [(number, distance(number)) for number in numbers]
    noise = _NOISE * min(abs(each.wanted) for each in samples[:2])
    rooms = zip(samples, _leeway(response, moves, samples), strict=True)
    return all(each.is_close() or abs(each.given - each.wanted) <= room + noise for each, room in rooms)


def _last_digit(number: Number) -> float:
    """Just short of a whole last digit, since some people cut decimals off instead of rounding them."""
    if significant_figures(number.digits)[0] < 2:
        return 0.0
    return (0.95 if "." in number.digits else 0.5) * 10.0 ** -last_place(number.digits)


def _leeway(tree: Node, moves: Iterable[tuple[Number, float]], samples: Sequence[Sample]) -> list[float]:
    """At each sample, how far the tree's value can go if each of these numbers moves by up to its distance."""
    compute = compile_tree(tree)
    values, rooms = [value_at(compute, each.point) or 0.0 for each in samples], [0.0] * len(samples)
    for number, distance in moves:
        # The slope counts too, because a whole move may take a sine round to where it started.
        shares = {1.0: 1.0, -1.0: 1.0, _SLIGHTLY: 1 / _SLIGHTLY}
        moved = [
            (compile_tree(_replaced(tree, number, Number(repr(float(number.digits) + share * distance)))), weight)
            for share, weight in shares.items()
        ]
        for index, (each, own) in enumerate(zip(samples, values, strict=True)):
            changes = (abs((value_at(other, each.point) or own) - own) * weight for other, weight in moved)
            rooms[index] += max(changes) + 4e-16 * abs(own)
    return rooms


def _replaced(tree: Node, old: Node, new: Node) -> Node:
    return new if tree is old else map_children(tree, lambda child: _replaced(child, old, new))
