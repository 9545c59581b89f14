"""Which of the varied inputs each value depends on."""

from collections.abc import Iterable, Mapping

from grader.notation.tree import names_in
from grader.rubric.model import Calculation, Choice, Conclusion, Equation, Formula, Item, Rubric

Sources = Mapping[str, frozenset[str]]


def key_formulas(item: Item) -> tuple[Formula, ...]:
    """Those that give its reference. Not `Item.needs`, or listing one more mistake could change a draw."""
    match rule := item.rule:
        case Calculation():
            return (rule.formula,)
        case Equation():
            return (rule.left, rule.right, rule.low, rule.high)
        case Conclusion():
            return tuple(case.when for case in rule.cases if case.when)
        case Choice():
            return (*rule.conditions, rule.key)
    return ()


def sources_of(formulas: Iterable[Formula], sources: Sources) -> frozenset[str]:
    names = (name for formula in formulas for name in names_in(formula.computed))
    return frozenset().union(*(sources.get(name, ()) for name in names))


def trace_sources(rubric: Rubric, varied: Iterable[str]) -> Sources:
    """By address, for the varied inputs and every item that one of them reaches."""
    sources = {address: frozenset([address]) for address in varied}
    for address, item in rubric.items.items():
        if found := sources_of(key_formulas(item), sources):
            sources[address] = found
    return sources
