"""The values that symbols are given. They depend on a symbol's name and domain alone, so marks are repeatable."""

import cmath
import random
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from grader.notation.arithmetic.evaluation import Compute, evaluate
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.tree import Binary, Call, Constant, Name, Node, names_in, walk

Domain = str | tuple[float, float]
"""``positive``, ``negative``, ``real``, ``integer``, or a range; also ``complex``, which no rubric states."""
Domains = Mapping[str, Domain]
Point = dict[str, Any]

POINTS = 240
# Powers of ten. Most points are of modest size, where no term drowns another; the rest look far and wide.
_SIZES = ((-0.5, 0.5), (-1, 0), (0, 1), (-0.7, 0.7), (-1, 1), (-2, -0.5), (0.5, 2), (-3, 3), (2, 6), (5, 9))
_EDGE_SHARES = (1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-12)
OF_COMPLEX = ("real", "imag", "conj", "arg")
_IMAGINARY = (Constant("i"), Name("i"), Name("j"))
_ANGLES = frozenset("φθαβδψ")
_ACUTE = (0.02, 1.5)


@dataclass(frozen=True, slots=True)
class Sample:
    """The values of a reference and of a response at one point."""

    point: Point
    wanted: float | complex
    given: float | complex

    def is_close(self, share: float = 1e-9) -> bool:
        return cmath.isclose(self.wanted, self.given, rel_tol=share)


@lru_cache(maxsize=512)
def _values(name: str, domain: Domain) -> tuple[float | complex, ...]:
    source = random.Random(ascii(name))
    if domain == "complex":
        return tuple(size * cmath.rect(1, source.uniform(-3, 3)) for size in _values(name, "positive"))
    values = []
    for index in range(POINTS):
        share, negative = source.random(), source.random() < 0.5
        low, high = _SIZES[index % len(_SIZES)]
        if isinstance(domain, tuple):
            value = domain[0] + (domain[1] - domain[0]) * share
        elif domain == "integer":
            value = float(1 + int(share * (8 if high <= 1 else 24))) * (-1 if negative and index % 4 == 3 else 1)
        else:
            value = 10 ** (low + (high - low) * share)
            value *= -1 if domain == "negative" or (domain == "real" and negative) else 1
        values.append(value)
    return tuple(values)


def points(domains: Domains) -> Iterator[Point]:
    """Values for all the symbols, the same on every run."""
    if not domains:
        return iter(({},))
    columns = [_values(name, domain) for name, domain in domains.items()]
    return (dict(zip(domains, row, strict=True)) for row in zip(*columns, strict=True))


def edge_points(domains: Domains) -> Iterator[Point]:
    """Ever nearer to zero or to the bounds of a range, where a term such as e^(-1000t) has not died away."""
    usual = next(points(domains))
    movable = [name for name, domain in domains.items() if domain != "integer"]
    groups = [[name] for name in movable] + ([movable] if len(movable) > 1 else [])
    for share in _EDGE_SHARES:
        for names in groups:
            edges = [_edges(domains[name]) for name in names]
            for ends in dict.fromkeys((tuple(each[0] for each in edges), tuple(each[-1] for each in edges))):
                yield usual | {name: end + (usual[name] - end) * share for name, end in zip(names, ends, strict=True)}


def _edges(domain: Domain) -> tuple[float, ...]:
    return domain if isinstance(domain, tuple) and not domain[0] < 0 < domain[1] else (0.0,)


def value_at(compute: Compute, point: Point) -> float | complex | None:
    """None where the formula has no value."""
    try:
        value: float | complex = compute(point)
    except NotationError:
        return None
    return value


def has_corners(nodes: Iterable[Node]) -> bool:
    """Whether a function such as abs or floor is among the nodes."""
    return any(isinstance(node, Call) and not BUILTINS[node.function].smooth for node in nodes)


def usual_domains(nodes: list[Node], names: Iterable[str]) -> dict[str, Domain]:
    """Positive, but the n of (-1)^n is whole, an angle such as φ is acute, and the z of Re(z) is complex."""
    domains: dict[str, Domain] = dict.fromkeys(names, "positive")
    for node in nodes:
        if isinstance(node, Call) and BUILTINS[node.function].rule == "trig" and not has_corners(nodes):
            domains |= {name: _ACUTE for name in names_in(node) if name[0] in _ANGLES}
        elif isinstance(node, Binary) and node.op == "^" and _is_negative(node.left):
            domains |= dict.fromkeys(names_in(node.right), "integer")
        elif isinstance(node, Call) and node.function in OF_COMPLEX:
            # In Re(x + iy), the i says that x and y are real.
            spelled_out = any(each in _IMAGINARY or getattr(each, "op", "") == "∠" for each in walk(node))
            domains |= {name: "complex" for name in names_in(node) if not spelled_out or name[0] in "zZ"}
    return domains


def under_bars(nodes: list[Node]) -> set[str]:
    """The names inside abs or sign, which their writer means to be of either sign."""
    calls = (node for node in nodes if isinstance(node, Call) and node.function in ("abs", "sign"))
    return {name for call in calls for name in names_in(call)}


def _is_negative(tree: Node) -> bool:
    if not hasattr(tree, "operand") and not isinstance(tree, Binary):
        return False
    try:
        return not names_in(tree) and evaluate(tree).real < 0
    except NotationError:
        return False


def nodes_of(*trees: Node) -> list[Node]:
    return [node for tree in trees for node in walk(tree)]
