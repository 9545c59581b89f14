"""A unit that no one line shows to be wrong, but that the lines of a question rule out together."""

from collections.abc import Hashable, Iterator

from grader.audit.alignment import DOUBTFUL, factors, value_of, without_unit
from grader.audit.checked_chain import CheckedChain
from grader.audit.conversions import is_dimensioned
from grader.audit.findings import Finding
from grader.audit.memory import KnownValue, key_of
from grader.audit.pieces import label_text
from grader.audit.unit_check import dimension_words, is_per_metre, tells_dimension
from grader.audit.unit_solver import Linear, Solver, equations, everyday_unit
from grader.notation.printing.plain import unit_text
from grader.notation.tree import Node, Number, names_in
from grader.wording import say

_MOST_LINES = 60


def inferred_unit_findings(lines: list[CheckedChain], *, per_metre: bool) -> Iterator[tuple[CheckedChain, Finding]]:
    """Only where the lines contradict each other, and changing one result's unit, and no other, mends them all."""
    usable = [worked for worked in lines if _is_usable(worked)][:_MOST_LINES]
    solver = _solve(usable, {}, None)
    # An area written as 1,5 × 2,0 has the dimensions that these numbers have elsewhere.
    spelled = dict(_spelled_out(usable, solver)) if solver else {}
    if solver and _solve(usable, spelled, None):
        return
    mended = [(worked, found) for worked in usable if (found := _solve(usable, spelled, worked))]
    if len(mended) != 1:
        return
    worked, solver = mended[0]
    vector, known = solver.vector(worked), worked.known[0]
    unit = everyday_unit(vector, any_size=True) if vector else None
    user = next((other for other in usable if set(worked.known) & set(other.links.values())), None)
    if unit and known.unit and user and not (per_metre and is_per_metre(unit.dimension, known.unit)):
        fields = {"name": label_text(known.label), "unit": unit_text(known.unit), "line": user.line}
        message = say("audit.unit_by_use", dimension=dimension_words(unit.dimension), **fields)
        yield worked, Finding(worked.line, "unit", known.value, known.value, message)


def _is_usable(worked: CheckedChain) -> bool:
    found = worked.substitution
    if not (found and worked.known and worked.result and is_dimensioned(worked.result.unit)) or worked.unit_is_wrong:
        return False
    bound = {name for name, _ in found.alignment.bindings}
    sure = found.alignment.cost < DOUBTFUL and not found.alignment.tied and bound == set(names_in(found.formula))
    return sure and tells_dimension(worked, found.formula)


def _bindings(worked: CheckedChain) -> dict[str, Node]:
    return dict(reversed(worked.substitution.alignment.bindings)) if worked.substitution else {}


def _key(name: str, numbers: Node) -> Hashable:
    """A letter with another value is another quantity."""
    return key_of(name), value_of(without_unit(numbers))


def _solve(usable: list[CheckedChain], spelled: dict[Hashable, Linear], doubted: CheckedChain | None) -> Solver | None:
    free: set[KnownValue] = set(doubted.known) if doubted else set()
    solver: Solver | None = Solver(with_sizes=False)
    for worked in usable:
        assert worked.substitution and worked.result

        def unit_of(name: str, worked: CheckedChain = worked) -> Linear:
            known, key = worked.links.get(name), _key(name, _bindings(worked)[name])
            if known in free:
                return Linear.unknown(doubted)
            return Linear.of(known.unit) if known and known.unit else spelled.get(key) or Linear.unknown(key)

        result = Linear.unknown(worked) if worked is doubted else Linear.of(worked.result.unit)
        solver = solver and solver.given(equations(worked.substitution.formula, unit_of, result))
    return solver


def _spelled_out(usable: list[CheckedChain], solver: Solver) -> Iterator[tuple[Hashable, Linear]]:
    by_value: dict[float | None, set[tuple[float, ...]]] = {}
    for worked in usable:
        for name, numbers in _bindings(worked).items():
            known = worked.links.get(name)
            vector = Linear.of(known.unit).known if known and known.unit else solver.vector(_key(name, numbers))
            if vector and isinstance(numbers, Number):
                by_value.setdefault(value_of(numbers), set()).add((*(round(power, 6) for power in vector[:-1]), 0.0))
    for worked in usable:
        for name, numbers in _bindings(worked).items():
            parts = [(power, by_value.get(value_of(part), set())) for power, part in factors(numbers)]
            if len(parts) > 1 and name not in worked.links and all(len(found) == 1 for _, found in parts):
                unit = Linear()
                for power, found in parts:
                    unit = unit.times(Linear({}, min(found)), power)
                yield _key(name, numbers), unit
