"""What a reference's text says and its tree does not: the middle of ``a = b = c``, and that f(x) may be no product.

A response is looked at again for these. Either may be meant both ways, so a different finding is for review.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

from grader.marking.formulas.equivalence import Equivalence
from grader.marking.formulas.matching import Matcher, names_a_quantity
from grader.marking.formulas.sampling import nodes_of
from grader.notation.errors import NotationError
from grader.notation.formulas.reading import Statement, TypedFormula, read_formula_response
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.tolerance import Tolerance
from grader.notation.tree import Binary, Call, Name, Node, Number, map_children, names_in
from grader.rubric.policy import Policy


@dataclass(frozen=True, slots=True)
class _ReferenceText:
    names: tuple[str, ...]
    functions: frozenset[str]
    tree: Node
    """With a stand-in for each function."""
    related: tuple[Node, ...]
    """The middle sides that state a relation of their own."""


def second_look(
    authored: TypedFormula,
    matcher: Matcher,
    response: str,
    convention: Convention,
    policy: Policy,
    *,
    accepted: bool,
) -> Equivalence | None:
    """A doubt about a response that the reference's tree has `accepted`, or refused."""
    if "(" not in authored.text and authored.text.count("=") < 2:
        return None
    try:
        wanted = _read_reference(authored)
        if not wanted.functions and not wanted.related:
            return None
        given = _read(response, wanted.names, wanted.functions, convention)
        sides = [side for side in given.sides if side]
        if accepted and len(sides) > 1 and not all(_is_among(each, sides, policy.tolerance) for each in wanted.related):
            return Equivalence.PART_OF_CHAIN
        if not any(wanted.functions.intersection(names_in(side)) for side in sides):
            return None
        outcome = replace(matcher, reference=wanted.tree, names=names_in(wanted.tree)).match(given)
    except NotationError:
        return Equivalence.UNDECIDED if accepted else None
    if outcome.is_right(policy.ignore_sign) == accepted:
        return None
    return Equivalence.IF_PRODUCT if accepted else Equivalence.IF_FUNCTION


@lru_cache(maxsize=1024)
def _read_reference(authored: TypedFormula) -> _ReferenceText:
    text, strict = authored.text, Convention(authored.decimal, strict=True)
    plain = read_formula_response(text, authored.names, strict).likeliest
    names = tuple(dict.fromkeys(name for side in plain.sides if side for name in names_in(side)))
    functions = _functions(authored, names, strict)
    statement = _read(text, authored.names, functions, strict)
    sides = [side for side in statement.sides if side]
    first, last = sides[0], sides[-1]
    tree = last if len(sides) == 1 else Binary(statement.relation, first, last)
    return _ReferenceText(names, functions, tree, tuple(side for side in sides[1:-1] if _is_related(first, side, last)))


def _functions(authored: TypedFormula, names: tuple[str, ...], strict: Convention) -> frozenset[str]:
    """An f before a bracket, and any symbol before a bracket that a product would not need, as in ``u(t)``."""
    try:
        sides = read_formula_response(authored.text, authored.names, strict, frozenset(names)).likeliest.sides
    except NotationError:
        return frozenset()
    calls = (node for node in nodes_of(*filter(None, sides)) if isinstance(node, Call) and node.function in names)
    return frozenset(
        call.function for call in calls if call.function == "f" or isinstance(call.arguments[0], Name | Number)
    )


def _read(text: str, names: tuple[str, ...], functions: frozenset[str], convention: Convention) -> Statement:
    statement = read_formula_response(text, names, convention, functions).likeliest
    return Statement(tuple(side and _with_stand_ins(side, functions) for side in statement.sides), statement.relation)


def _with_stand_ins(tree: Node, functions: frozenset[str]) -> Node:
    """f(x) becomes f/(1 + (f + x)²): another curve for each f, and neither linear, even nor odd."""
    tree = map_children(tree, lambda child: _with_stand_ins(child, functions))
    if not isinstance(tree, Call) or tree.function not in functions:
        return tree
    curve: Node = Name(tree.function)
    for argument in tree.arguments:
        curve = Binary("/", curve, Binary("+", Number("1"), Binary("^", Binary("+", curve, argument), Number("2"))))
    return curve


def _is_related(first: Node, middle: Node, last: Node) -> bool:
    """``a = b = c``, ``a = 2b = 3c`` and ``x/2 = y/3 = z/4`` relate; ``σ = N/A = N/(bh)`` and ``F = ma = 20`` work."""
    if not names_in(middle):
        return False
    if not isinstance(middle, Name):
        if not names_in(last) and (isinstance(first, Name) or names_a_quantity(first)):
            return False
        if isinstance(first, Name) and not _is_scaled_symbol(middle):
            return False
    return not _is_among(middle, [first, last], None)


def _is_scaled_symbol(side: Node) -> bool:
    powers = any(isinstance(node, Binary) and node.op == "^" for node in nodes_of(side))
    return len(names_in(side)) == 1 and not powers


def _is_among(side: Node, others: list[Node], tolerance: Tolerance | None) -> bool:
    matcher = Matcher(side, None, tolerance, names_in(side))
    return side in others or any(matcher.match(Statement((other,))) is Equivalence.SAME for other in others)
