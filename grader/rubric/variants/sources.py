"""Which of the varied inputs each value depends on."""

from collections.abc import Iterable, Mapping

from grader.notation.tree import names_in
from grader.rubric.model import Formula, Rubric

Sources = Mapping[str, frozenset[str]]


def sources_of(formulas: Iterable[Formula], sources: Sources) -> frozenset[str]:
    """The varied inputs that the formulas depend on."""
    names = (name for formula in formulas for name in names_in(formula.computed))
    return frozenset().union(*(sources.get(name, ()) for name in names))


def trace_sources(rubric: Rubric, varied: Iterable[str]) -> Sources:
    """By address, for the varied inputs and every item that one of them reaches."""
    sources = {address: frozenset([address]) for address in varied}
    for address, item in rubric.items.items():
        if found := sources_of(item.rule.key_formulas, sources):
            sources[address] = found
    return sources
