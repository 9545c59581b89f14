"""Exact algebra for equations between ratios of polynomials, whose roots a search could miss."""

from fractions import Fraction
from typing import Any

from grader.marking.formulas.sampling import Domain, Domains, Point
from grader.notation.limits import MAX_DEGREE
from grader.notation.tree import Binary, Name, Negative, Node, Number


class _NotRationalError(Exception):
    pass


def same_roots(one: Node, other: Node, point: Point, domains: Domains) -> bool | None:
    """Whether both have the same roots in each symbol, through `point`. None unless both are ratios of polynomials."""
    if not _is_rational(one) or not _is_rational(other):
        return None
    try:
        for name, domain in domains.items():
            first, second = (_numerator(tree, name, point) for tree in (one, other))
            common = first.gcd(second)
            if first.is_zero or second.is_zero:
                continue
            if _has_root(first.quo(common), domain) or _has_root(second.quo(common), domain):
                return False
    except _NotRationalError:
        return None
    return True


def _is_rational(tree: Node) -> bool:
    if isinstance(tree, Binary) and tree.op == "^":
        return isinstance(tree.right, Number) and tree.right.digits.isdigit() and _is_rational(tree.left)
    if isinstance(tree, Binary):
        return tree.op in "+-*/" and _is_rational(tree.left) and _is_rational(tree.right)
    return _is_rational(tree.operand) if isinstance(tree, Negative) else isinstance(tree, Name | Number)


def _numerator(tree: Node, name: str, point: Point) -> Any:
    import sympy

    x = sympy.Symbol("x")

    def polynomial(value: Any) -> Any:
        return sympy.Poly(value, x, domain="QQ")

    def bounded(above: Any, below: Any, power: int = 1) -> tuple[Any, Any]:
        digits = max(abs(part).bit_length() for each in above.coeffs() + below.coeffs() for part in (each.p, each.q))
        if max(above.degree(), below.degree(), 0) * power > MAX_DEGREE or digits * power > 1000 or below.is_zero:
            raise _NotRationalError
        return above**power, below**power

    def ratio(node: Node) -> tuple[Any, Any]:
        if isinstance(node, Negative):
            above, below = ratio(node.operand)
            return -above, below
        if isinstance(node, Name):
            return polynomial(x if node.id == name else Fraction(f"{point[node.id]:.4g}")), polynomial(1)
        if isinstance(node, Number):
            return bounded(polynomial(Fraction(node.digits)), polynomial(1))
        if not isinstance(node, Binary):
            raise _NotRationalError
        a, b = ratio(node.left)
        if node.op == "^" and isinstance(node.right, Number):
            return bounded(a, b, int(node.right.digits))
        c, d = ratio(node.right)
        if node.op in "+-":
            return bounded(a * d + c * b if node.op == "+" else a * d - c * b, b * d)
        return bounded(a * c, b * d) if node.op == "*" else bounded(a * d, b * c)

    above, below = ratio(tree)
    if above.is_zero:
        return above
    simple = above.sqf_part()
    return simple.quo(simple.gcd(below))


def _has_root(polynomial: Any, domain: Domain) -> bool:
    if polynomial.degree() < 1:
        return False
    if isinstance(domain, tuple):
        return bool(polynomial.count_roots(*(Fraction(f"{end:.12g}") for end in domain)))
    if domain in ("positive", "negative"):
        count = polynomial.count_roots(0, None) if domain == "positive" else polynomial.count_roots(None, 0)
        return bool(count - (polynomial.eval(0) == 0))
    return bool(polynomial.count_roots())
