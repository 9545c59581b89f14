"""Lines a response up with the reference (label, sides, ±, units, the letters e and i), then compares them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from grader.marking.formulas.calculus import worked_out
from grader.marking.formulas.equations import compare_equations
from grader.marking.formulas.equivalence import Equivalence
from grader.marking.formulas.expressions import compare_expressions, compare_rounded, has_branches
from grader.marking.formulas.integration import change_of
from grader.marking.formulas.rounded import rounded_numbers
from grader.marking.formulas.sampling import OF_COMPLEX, Domain, Domains, nodes_of, under_bars, usual_domains
from grader.marking.formulas.substitution import has_term_without, with_values
from grader.notation.errors import NotationError
from grader.notation.formulas.reading import LETTER_CONSTANTS, Statement
from grader.notation.numbers.tolerance import EXACT, ONE_PERCENT, Tolerance
from grader.notation.tree import (
    RELATIONS,
    Array,
    Binary,
    Call,
    Constant,
    Measured,
    Name,
    Node,
    Number,
    Text,
    is_operation,
    map_children,
    names_in,
    substitute,
    without_units,
)
from grader.notation.units.model import NO_DIMENSION, Dimension, combine
from grader.wording import say

_ROUGHLY = Tolerance(relative=0.05)
_COORDINATES = frozenset("xyz")
_BESIDE_IMAGINARY = frozenset("xyzabtωθeij")


def is_relation(tree: Node) -> bool:
    return isinstance(tree, Binary) and tree.op in RELATIONS


def is_label(side: Node | None, value: Node) -> bool:
    """Whether a side only names the value, as the M of ``M = qL²/8`` does."""
    return side is None or (isinstance(side, Name) and side.id not in names_in(value))


def names_a_quantity(side: Node) -> bool:
    """``|AB|``, ``AB/CD``, ``sin A`` and ``f(2)`` name a value, where ``xy`` and ``A + B`` set a condition."""
    match side:
        case Binary("*", Name("f" | "g"), Number()):
            return True
        case Binary("*" | "/", left, right):
            return names_a_quantity(left) and names_a_quantity(right)
        case Call(_, (argument,)):
            return names_a_quantity(argument)
    return isinstance(side, Name) and side.id.isupper()


@dataclass(frozen=True)
class Matcher:
    """A reference formula, with all that is needed to compare responses with it."""

    reference: Node
    stated: Domains | None
    """A rubric's domains. Without them, the formulas themselves have to suggest what their symbols are."""
    tolerance: Tolerance | None
    names: tuple[str, ...]
    """The reference's symbols."""
    declared: Collection[str] = ()
    """Symbols that a rubric gives a meaning, so that an e, i or j among them is no constant."""
    values: Mapping[str, float | complex] = field(default_factory=dict)
    """Numbers that the response may have in place of symbols."""
    variables: Collection[str] = ()
    """If there are any, the formulas may differ by a term in which none of them occurs."""

    @property
    def is_equation(self) -> bool:
        return is_relation(self.reference)

    def match(self, statement: Statement) -> Equivalence:
        reference, sides = self.reference, statement.sides
        first, last = sides[0], sides[-1] or Number("0")
        if not isinstance(reference, Binary) or not is_relation(reference):
            return self._chain(reference, statement) if statement.relation == "=" else Equivalence.UNCLEAR_SIDE
        label, value = reference.left, reference.right
        if not is_label(label, value):
            label, value = value, label
        solved = reference.op == "=" == statement.relation and is_label(label, value)
        if solved and (len(sides) > 1 or not isinstance(value, Name)):
            if len(sides) == 1 or first is None or (self._stands_for(first, label) and is_label(first, last)):
                return self._chain(value, statement, named=True)
        elif len(sides) == 1:
            if reference.op != "=" and any(isinstance(node, Array) for node in nodes_of(last)):
                return Equivalence.UNDECIDED
            if reference.op == "=" and names_a_quantity(reference.left) and not names_in(reference.right):
                return self._chain(reference.right, statement, named=True)
            return (
                Equivalence.UNCLEAR_SIDE if last in (reference.left, reference.right) else Equivalence.NOT_AN_EQUATION
            )
        if first is None:
            return Equivalence.UNDECIDED
        return self._pair(reference, Binary(statement.relation, first, last))

    def _stands_for(self, written: Node, label: Node | None) -> bool:
        """``M_x = …`` and ``M_max = …`` answer ``M = …``."""
        if not isinstance(written, Name) or not isinstance(label, Name):
            return False
        return written == label or (written.id not in self.names and written.id.startswith(label.id + "_"))

    def _chain(self, wanted: Node, statement: Statement, *, named: bool = False) -> Equivalence:
        """The last side is the answer, unless it is a label, or the number that a labelled formula comes to."""
        sides = list(statement.sides)
        if len(sides) > 1 and isinstance(wanted, Name) and not named and all(isinstance(s, Name) for s in sides):
            return Equivalence.UNCLEAR_SIDE
        if len(sides) > 1 and isinstance(sides[-1], Name) and sides[-1].id not in (*self.names, *LETTER_CONSTANTS):
            sides.reverse()
        first = sides[0]
        labelled = named or first is None or not set(names_in(first)) <= {*self.names, *LETTER_CONSTANTS}
        if labelled and names_in(wanted):
            while len(sides) > 2 and sides[-2] and self._is_figure(sides[-1]):
                sides.pop()
        if sides[-1] is None:
            return Equivalence.UNDECIDED
        outcome = self._pair(wanted, sides[-1])
        # Some working may come first, but -y and 2y are not y.
        is_working = first is not None and len(sides) > 2 and (len(names_in(first)) != 1 or names_a_quantity(first))
        if len(sides) == 1 or first is None or (labelled and (isinstance(first, Name) or is_working)):
            return outcome
        # With no label, x + 1 = 0 is an equation, and only x + x = 2x is working.
        return outcome if outcome is self._pair(wanted, first) else Equivalence.UNCLEAR_SIDE

    def _is_figure(self, side: Node | None) -> bool:
        return side is not None and side != Number("0") and set(self.names).isdisjoint(names_in(side))

    def _pair(self, reference: Node, response: Node) -> Equivalence:
        if self.variables and not is_relation(reference):
            reference, response = (change_of(tree, self.variables) for tree in (reference, response))
        if not self.values:
            return self._branches(reference, response)
        kept = self.values.keys() & set(names_in(response))
        left_out = {name: value for name, value in self.values.items() if name not in kept}
        outcome = self._branches(with_values(reference, left_out), response) if left_out else Equivalence.DIFFERENT
        if outcome is Equivalence.SAME or not kept:
            return outcome
        mixed = self._branches(with_values(reference, self.values), with_values(response, self.values))
        if mixed is Equivalence.SAME and not has_term_without(response, kept):
            # With L = 2, qL/4 has the value of qL²/8.
            return Equivalence.ONLY_BY_VALUE
        return outcome if mixed.is_wrong else mixed

    def _branches(self, reference: Node, response: Node) -> Equivalence:
        nodes = nodes_of(reference, response)
        if any(isinstance(node, Array | Text) for node in nodes):
            raise NotationError(say("notation.several_formulas"))
        if not any(isinstance(node, Binary) and node.op == "±" for node in nodes):
            return self._letters(reference, response, nodes)
        wanted, given = ([_signed(tree, sign) for sign in "+-"] for tree in (reference, response))
        if wanted[0] == wanted[1] and isinstance(response, Binary) and response.op == "=":
            plus, minus = (_signed(replace(response, op="-"), sign) for sign in "+-")
            return self._branches(reference, Binary("=", Binary("*", plus, minus), Number("0")))
        if wanted[0] == wanted[1] or (given[0] == given[1] and is_relation(response)):
            return Equivalence.UNDECIDED
        found = []
        for order in (given, given[::-1]):
            outcomes = [self._letters(*pair, nodes_of(*pair)) for pair in zip(wanted, order, strict=True)]
            found.append(max(outcomes, key=lambda outcome: (outcome.is_wrong, outcome is not Equivalence.SAME)))
        best = min(found, key=lambda outcome: (outcome.is_wrong, outcome is not Equivalence.SAME))
        return Equivalence.DIFFERENT if best.is_wrong else best

    def _letters(self, reference: Node, response: Node, nodes: list[Node]) -> Equivalence:
        """Settles which of e, i and j may be constants."""
        present = {node.id for node in nodes if isinstance(node, Name)}
        bound = {name for node in nodes if is_operation(node) for name in names_in(node.arguments[1])}
        letters = present.intersection(LETTER_CONSTANTS) - bound
        if {"i", "j"} <= set(self.names).difference(self.declared):
            letters -= {"i", "j"}
        if not letters.isdisjoint(self.declared):
            outcome = self._as_constants(reference, response, nodes, letters.difference(self.declared))
            if outcome.is_wrong and self._as_constants(reference, response, nodes, letters) is Equivalence.SAME:
                return Equivalence.IF_CONSTANT
            return outcome
        return self._as_constants(reference, response, nodes, letters)

    def _as_constants(self, reference: Node, response: Node, nodes: list[Node], letters: set[str]) -> Equivalence:
        """What holds for any e and i holds for the constants too, so the `letters` are tried as symbols first."""
        calculus = any(map(is_operation, nodes))
        # To Re and Im a symbol is not just any value: a real i would have no imaginary part.
        takes_apart = letters - {"e"} and any(isinstance(node, Call) and node.function in OF_COMPLEX for node in nodes)
        as_symbols = None if (calculus and letters) or takes_apart else self._calculus(reference, response, nodes)
        if not letters or as_symbols is Equivalence.SAME:
            return as_symbols or Equivalence.UNDECIDED

        def constant(name: Name) -> Node:
            return Constant("e" if name.id == "e" else "i") if name.id in letters else name

        pair = substitute(reference, constant), substitute(response, constant)
        outcome = self._calculus(*pair, nodes_of(*pair))
        if outcome is Equivalence.SAME and "i" in letters and "i" in self.names and not self._looks_complex():
            return Equivalence.IF_IMAGINARY
        return as_symbols if as_symbols and outcome is Equivalence.UNDECIDED else outcome

    def _looks_complex(self) -> bool:
        """In ``k i A`` and ``P(1 + i)^n``, i is a gradient or a rate."""
        nodes = nodes_of(self.reference)
        exponents = [node.right for node in nodes if isinstance(node, Binary) and node.op == "^"]
        exponents += [node for node in nodes if isinstance(node, Call) and node.function in ("exp", *OF_COMPLEX)]
        return _BESIDE_IMAGINARY.issuperset(self.names) or any("i" in names_in(each) for each in exponents)

    def _calculus(self, reference: Node, response: Node, nodes: list[Node]) -> Equivalence:
        if any(map(is_operation, nodes)) and reference != response:
            if isinstance(reference, Call) and reference.function == "integral" and len(reference.arguments) == 2:
                # An antiderivative is right whatever constant is added to it.
                reference, variable = reference.arguments
                response = Call("derivative", (response, variable, Number("1")))
            reference, response = (worked_out(tree, self.stated or {}) for tree in (reference, response))
            nodes = nodes_of(reference, response)
        if reference == response:
            return Equivalence.SAME
        if any(isinstance(node, Measured) and node.unit.dimension != NO_DIMENSION for node in nodes):
            wanted, given = _dimension(reference), _dimension(response)
            if NO_DIMENSION in (wanted, given):
                reference, response = without_units(reference), without_units(response)
            elif wanted != given:
                return Equivalence.UNDECIDED
        return self._over_domains(reference, response, nodes)

    def _over_domains(self, reference: Node, response: Node, nodes: list[Node]) -> Equivalence:
        names = sorted({node.id for node in nodes if isinstance(node, Name)})
        domains = usual_domains(nodes, names)
        if self.stated is not None:
            chosen = {name: domain for name, domain in self.stated.items() if name in domains and domain != "positive"}
            return self._compare(reference, response, nodes, domains | chosen, whole=bool(chosen))
        unknown = names if len(names) == 1 and is_relation(reference) else ()
        domains |= _either_sign(domains, {*under_bars(nodes), *unknown})
        outcome = self._compare(reference, response, nodes, domains)
        if outcome is Equivalence.UNDECIDED and is_relation(reference):
            # a + b = 0 has no positive solutions.
            return self._compare(reference, response, nodes, domains | _either_sign(domains, set(names)))
        widened = _either_sign(domains, _COORDINATES)
        if not widened or not (is_relation(reference) or has_branches(nodes)):
            return outcome
        # x, y and z are as often coordinates as sizes, so a sign that matters is for the instructor to weigh.
        if outcome in (Equivalence.SAME, Equivalence.UNDECIDED):
            wide = self._compare(reference, response, nodes, {**domains, **widened})
            return Equivalence.IF_POSITIVE if outcome is Equivalence.SAME and wide is not outcome else wide
        return outcome

    def _compare(
        self, reference: Node, response: Node, nodes: list[Node], domains: Domains, *, whole: bool = False
    ) -> Equivalence:
        # A value that was put in has only the digits of a float, and the response may have rounded it.
        tolerance = self.tolerance or (EXACT if self.values else None)
        rounding = (self.tolerance or ONE_PERCENT) if self.values else None
        if isinstance(reference, Binary) and isinstance(response, Binary) and is_relation(reference):
            outcome = compare_equations(reference, response, domains, rounding or tolerance)
            if outcome.is_wrong and rounding and rounded_numbers(response, 2):
                near = compare_equations(reference, response, domains, _ROUGHLY) is Equivalence.SAME
                return Equivalence.ROUNDED if near else outcome
            return outcome
        outcome = compare_expressions(reference, response, nodes, domains, tolerance, whole=whole)
        if rounding and (outcome.is_wrong or outcome is Equivalence.UNDECIDED):
            return compare_rounded(reference, response, domains, rounding) or outcome
        return outcome


def _either_sign(domains: Mapping[str, Domain], names: frozenset[str] | set[str]) -> dict[str, Domain]:
    return {name: "real" for name in domains if name in names and domains[name] == "positive"}


def _signed(tree: Node, sign: str) -> Node:
    tree = map_children(tree, lambda child: _signed(child, sign))
    return replace(tree, op=sign) if isinstance(tree, Binary) and tree.op == "±" else tree


def _dimension(tree: Node) -> Dimension:
    dimension = NO_DIMENSION
    for node in nodes_of(tree):
        if isinstance(node, Measured):
            dimension = combine(dimension, node.unit.dimension)
    return dimension
