"""The ways that honest working can take to a result: from given values, by any valid method, constant or substitute."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

from grader.marking.computations import Computations, Probe
from grader.marking.rounding import RoundingSearch
from grader.rubric.model import Item, Value
from grader.rubric.selection import Picked
from grader.rubric.solving import Solution

MAX_METHODS = 32
SAME_WAY = 0.01


def upstream(solution: Solution, item: Item, stops: Mapping[str, object]) -> list[str]:
    """What an item's value comes from, as far back as inputs, choices and `stops`, in the order of computing."""
    items, seen, pending = solution.rubric.items, set[str](), list(item.needs)
    while pending:
        address = pending.pop()
        if address not in seen:
            seen.add(address)
            if address in items and address not in stops and items[address].rule.answer_form != "choice":
                pending += items[address].needs
    order = solution.rubric.order
    return sorted(seen, key=order.__getitem__)


def computation(solution: Solution, item: Item) -> Probe:
    """An item by its main rule. Solving an equation is slow and is asked again and again, so it is remembered."""
    if item.rule.methods:
        return item.rule.methods[0].compute
    key = ("computation", item.address)
    if key not in solution.memo:
        remembered = lru_cache(maxsize=4096)(
            lambda *needs: item.rule.reference(item, dict(zip(item.needs, needs, strict=True)))
        )
        # Two selections of one size are equal as numbers, though their parts differ.
        plain = not any(isinstance(solution.values[need], Picked) for need in item.needs)
        by_needs: Probe = lambda values: remembered(*map(values.get, item.needs))  # noqa: E731
        solution.memo[key] = by_needs if plain else partial(item.rule.reference, item)
    probe: Probe = solution.memo[key]
    return probe


@dataclass
class Routes:
    """Every `Route` to one item, from the same earlier values."""

    solution: Solution
    item: Item
    fixed: Mapping[str, tuple[Value, ...]] = field(default_factory=dict)
    """Earlier values that are taken as they are, each with what it may have been, likeliest first."""
    written: Mapping[str, Value] = field(default_factory=dict)
    """Earlier values that may have been used as written, or with all their digits still in the calculator."""
    substitutes: frozenset[str] = frozenset()
    """Earlier values in whose place the offered substitute may have been used."""

    @cached_property
    def addresses(self) -> list[str]:
        return upstream(self.solution, self.item, self.fixed)

    @cached_property
    def _options(self) -> list[tuple[str, list[Probe | tuple[Value]]]]:
        """For each address, the ways to get its value: a computation, or a value as it is."""
        rubric, options = self.solution.rubric, []
        for address in self.addresses:
            ways: list[Probe | tuple[Value]]
            item = rubric.items.get(address)
            if address in self.fixed:
                ways = [(value,) for value in self.fixed[address]]
            elif item is None or item.rule.answer_form == "choice":
                others = rubric.all_inputs[address].also if item is None else ()
                ways = [(value,) for value in (self.solution.values[address], *others)]
            elif item.rule.methods:
                ways = [formula.compute for formula in item.rule.methods]
            else:
                ways = [computation(self.solution, item)]
            if item and address in self.substitutes:
                ways.append((item.substitute,))
            options.append((address, ways))
        return options

    def _route(self, picks: Mapping[str, int]) -> "Route":
        items, route = self.solution.rubric.items, Route(self.item, self.written)
        for address, ways in self._options:
            way = ways[picks.get(address, 0)]
            if isinstance(way, tuple):
                route.given[address] = way[0]
            else:
                route.links.append((items[address], way))
        return route

    @cached_property
    def plainest(self) -> "Route":
        return self._route({})

    @cached_property
    def every(self) -> list["Route"]:
        """The plainest, then the other way throughout, then those that differ in one place, then mixtures."""
        forks = {address: len(ways) for address, ways in self._options if len(ways) > 1}
        singly = ({address: way} for address, count in forks.items() for way in range(1, count))
        mixed = (dict(zip(forks, ways, strict=True)) for ways in itertools.product(*map(range, forks.values())))
        throughout = [dict.fromkeys(forks, 1)] if len(forks) > 1 else []
        picks = itertools.chain(throughout, singly, (pick for pick in mixed if sum(map(bool, pick.values())) > 1))
        routes = [self.plainest, *map(self._route, itertools.islice(picks, MAX_METHODS))]
        if not self.written or len(routes) == 1:
            return routes
        # What the student wrote shows which way they went.
        nearest = min(route.misfit for route in routes)
        return [route for route in routes if route.misfit <= nearest + SAME_WAY]

    def without_substitutes(self) -> "Routes":
        return Routes(self.solution, self.item, self.fixed, self.written)

    def results(self, probe: Probe, aim: Value = None, reach: float = 0) -> Iterator[Value]:
        """Every result; or, given an `aim`, at least all that lie within `reach` of it (both in SI)."""
        for route in self.every:
            yield from route.results(probe, aim, reach)


@dataclass
class Route(Computations):
    """A chain whose steps may each have been rounded, in any of the ways that are allowed."""

    _surveys: dict[Probe, RoundingSearch] = field(default_factory=dict)

    def results(self, probe: Probe, aim: Value, reach: float) -> Iterator[Value]:
        exact = self.result(probe)
        if exact is not None:
            yield exact
        if not self.links or not (self.target.policy.carry_rounding or self.written):
            return
        if probe not in self._surveys:
            self._surveys[probe] = RoundingSearch(self, probe, exact)
        survey = self._surveys[probe]
        if not isinstance(aim, float) or type(exact) is not float or abs(aim - exact) <= survey.bound + reach:
            yield from survey.evenly_rounded
            yield from survey.every_result

    def may_have_missed(self, probe: Probe, aim: float, reach: float) -> bool:
        """Whether the search had to drop ways of rounding that end about there."""
        survey = self._surveys.get(probe)
        if survey is None or type(survey.exact) is not float or abs(aim - survey.exact) > survey.bound + reach:
            return False
        results = survey.every_result
        blur = min(survey.blur, 0.01 * abs(survey.exact))
        return blur > 0 and any(abs(aim - result) <= reach + blur for result in results)
