"""The results that honest working can reach: earlier steps rounded or not, by any valid method, from given values.

Rounding is followed step by step, so only values that it can really produce come out. A worst-case bound serves
just to skip that search for a response that is far away.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

from grader.notation.errors import NotationError
from grader.notation.functions import BUILTINS
from grader.rubric.model import Calculation, Choice, Item, Value, Values
from grader.rubric.selection import Picked
from grader.rubric.solving import Solution, compute

Probe = Callable[[Values], Value]
"""The step being marked, as a function of the values before it."""

FINER = 4
"""A value may be rounded to the key's digits, or to up to three more. Beyond that, rounding changes nothing."""
MAX_METHODS = 32
SAME_WAY = 0.01
MIN_STATES, MAX_STATES, STATE_BUDGET = 24, 640, 3200
"""A short chain keeps more ways of rounding alive at each step than a long one, within one budget."""
MARGIN = 1.5
"""On the bound, for the curvature that its slopes leave out."""
_JUMPS = frozenset(name for name, builtin in BUILTINS.items() if not builtin.smooth) - {"abs", "min", "max"}


def cone(solution: Solution, item: Item, stops: Mapping[str, object]) -> list[str]:
    """What an item's value comes from, as far back as inputs, choices and `stops`, in the order of computing."""
    items, seen, pending = solution.rubric.items, set[str](), list(item.needs)
    while pending:
        address = pending.pop()
        if address not in seen:
            seen.add(address)
            if address in items and address not in stops and not isinstance(items[address].rule, Choice):
                pending += items[address].needs
    order = solution.rubric.order
    return sorted(seen, key=order.__getitem__)


def roundings(item: Item, value: Value) -> list[Value]:
    """Coarsest first."""
    if type(value) is not float:
        return []
    number = item.unit.from_si(value)
    rounded = dict.fromkeys(item.digits.round(number, finer) for finer in range(FINER))
    return [item.unit.to_si(each) for each in rounded if not math.isclose(each, number, rel_tol=1e-13)]


def _jumps(item: Item) -> bool:
    return isinstance(item.rule, Calculation) and not _JUMPS.isdisjoint(item.rule.formula.functions)


def computation(solution: Solution, item: Item) -> Probe:
    """An item by its main rule. Solving an equation is slow and is asked again and again, so it is remembered."""
    if isinstance(item.rule, Calculation):
        return item.rule.formula.compute
    key = ("computation", item.address)
    if key not in solution.memo:
        remembered = lru_cache(maxsize=4096)(lambda *needs: compute(item, dict(zip(item.needs, needs, strict=True))))
        # Two selections of one size are equal as numbers, though their parts differ.
        plain = not any(isinstance(solution.values[need], Picked) for need in item.needs)
        by_needs: Probe = lambda values: remembered(*map(values.get, item.needs))  # noqa: E731
        solution.memo[key] = by_needs if plain else partial(compute, item)
    probe: Probe = solution.memo[key]
    return probe


@dataclass
class Routes:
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
        return cone(self.solution, self.item, self.fixed)

    @cached_property
    def _options(self) -> list[tuple[str, list[Probe | tuple[Value]]]]:
        """For each address, the ways to get its value: a computation, or a value as it is."""
        rubric, options = self.solution.rubric, []
        for address in self.addresses:
            ways: list[Probe | tuple[Value]]
            item = rubric.items.get(address)
            if address in self.fixed:
                ways = [(value,) for value in self.fixed[address]]
            elif item is None or isinstance(item.rule, Choice):
                others = rubric.all_inputs[address].also if item is None else ()
                ways = [(value,) for value in (self.solution.values[address], *others)]
            elif isinstance(item.rule, Calculation):
                ways = [formula.compute for formula in (item.rule.formula, *item.rule.also)]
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
                route.chain.append((items[address], way))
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
class Route:
    """One choice of methods and constants. What is left open is how each step on the way was rounded."""

    target: Item
    written: Mapping[str, Value]
    given: dict[str, Value] = field(default_factory=dict)
    chain: list[tuple[Item, Probe]] = field(default_factory=list)
    _surveys: dict[Probe, "_Survey"] = field(default_factory=dict)

    def follow(
        self, change: Callable[[Item, Value], Value] | None = None, given: Values | None = None
    ) -> dict[str, Value] | None:
        """All values on the way, each passed through `change`. None where one of them cannot be computed."""
        values = {**self.given, **(given or {})}
        try:
            for item, way in self.chain:
                values[item.address] = change(item, way(values)) if change else way(values)
        except NotationError:
            return None
        return values

    @cached_property
    def values(self) -> dict[str, Value] | None:
        return self.follow()

    @cached_property
    def misfit(self) -> float:
        """How far, relatively, its values are from those that were written."""
        if self.values is None:
            return math.inf
        pairs = ((value, self.written[address]) for address, value in self.values.items() if address in self.written)
        return max((_distance(*pair) for pair in pairs), default=0.0)

    def result(self, probe: Probe) -> Value:
        """At full precision. None where there is none."""
        return try_probe(probe, self.values)

    def results(self, probe: Probe, aim: Value, reach: float) -> Iterator[Value]:
        exact = self.result(probe)
        if exact is not None:
            yield exact
        if not self.chain or not (self.target.policy.carry_rounding or self.written):
            return
        if probe not in self._surveys:
            self._surveys[probe] = _Survey(self, probe, exact)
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

    def stand_ins(self, item: Item, value: Value) -> list[Value]:
        """What a student may go on with in place of a value that they have just computed."""
        rounded = roundings(item, value) if self.target.policy.carry_rounding else []
        return [*rounded, self.written[item.address]] if item.address in self.written else rounded


def _distance(one: Value, other: Value) -> float:
    if one == other:
        return 0.0
    return 1.0 if isinstance(one, str | bool) else float(abs(one - other) / max(abs(one), abs(other)))


def try_probe(probe: Probe, values: Values | None) -> Value:
    try:
        return None if values is None else probe(values)
    except NotationError:
        return None


@dataclass
class _Survey:
    """How far rounding can move one result, and where to."""

    route: Route
    probe: Probe
    exact: Value
    blur: float = 0.0
    """About how far a result that thinning dropped may be from the nearest one found."""

    @cached_property
    def _linear(self) -> tuple[float, dict[str, float]]:
        """A bound on the result's error, and by how much each value on the way moves the result."""
        route, values = self.route, dict(self.route.values or {})
        errors: dict[str, float] = {}
        slopes: dict[str, dict[str, float]] = {}
        sources: dict[str, float] = {}
        for item, way in (*route.chain, (route.target, self.probe)):
            here = self.exact if item is route.target else values.get(item.address)
            # Errors that each stay short of a threshold may cross it together.
            together = sum(need in errors for need in item.needs) if _jumps(item) else 1
            shifts = {need: errors[need] * together for need in item.needs if errors.get(need)}
            moves = {need: _either_side(way, values, need, shift) for need, shift in shifts.items()}
            if type(here) is not float or not all(type(end) is float for move in moves.values() for end in move):
                return math.inf, {address: 1 / abs(v) for address, v in values.items() if type(v) is float and v}
            own = 0 if item is route.target else self._own_error(item, here, is_exact=not moves)
            errors[item.address] = own + sum(max(abs(low - here), abs(high - here)) for low, high in moves.values())
            slopes[item.address] = {need: (high - low) / (2 * shifts[need]) for need, (low, high) in moves.items()}
            # What a straight line misses counts as an error that arises here.
            sources[item.address] = own + sum(abs(low + high - 2 * here) for low, high in moves.values())
        weights = {route.target.address: 1.0}
        for address in reversed(slopes):
            for need, slope in slopes[address].items():
                weights[need] = weights.get(need, 0) + weights.get(address, 0) * slope
        return MARGIN * sum(abs(weights.get(address, 0)) * error for address, error in sources.items()), weights

    def _own_error(self, item: Item, value: float, *, is_exact: bool) -> float:
        largest = max((abs(other - value) for other in self.route.stand_ins(item, value)), default=0.0)
        if is_exact or not self.route.target.policy.carry_rounding:
            return float(largest)
        return float(max(largest, 0.5 * 10.0 ** -item.digits.places(item.unit.from_si(value)) * item.unit.scale))

    @property
    def bound(self) -> float:
        return self._linear[0]

    @cached_property
    def evenly_rounded(self) -> list[Value]:
        """What most students do: every step to the key's digits, or every step to so many more."""
        if not self.route.target.policy.carry_rounding:
            return []

        def rounder(finer: int) -> Callable[[Item, Value], Value]:
            return lambda item, value: (
                item.unit.to_si(item.digits.round(item.unit.from_si(value), finer)) if type(value) is float else value
            )

        found = (try_probe(self.probe, self.route.follow(rounder(finer))) for finer in range(FINER))
        return [result for result in found if result is not None]

    @cached_property
    def every_result(self) -> list[Value]:
        """A state is the values still needed further on. Too many are thinned out evenly by their effect."""
        route, weights = self.route, self._linear[1]
        order = [*(item for item, _ in route.chain), route.target]
        last_use = {need: index for index, item in enumerate(order) for need in item.needs}
        values = dict(route.given)
        live: list[str] = []
        most = max(MIN_STATES, min(MAX_STATES, STATE_BUDGET // len(order)))
        states: dict[tuple[Value, ...], float] = {(): 0.0}
        for index, (item, way) in enumerate(route.chain):
            kept = [place for place, address in enumerate(live) if last_use[address] > index]
            weight, grown = weights.get(item.address, 0.0), dict[tuple[Value, ...], float]()
            options: dict[Value, list[tuple[Value, float]]] = {}
            for state, drift in states.items():
                values.update(zip(live, state, strict=True))
                if (value := try_probe(way, values)) is None:
                    continue
                if value not in options:
                    others = route.stand_ins(item, value)
                    options[value] = [
                        (value, 0.0),
                        *((o, weight * (o - value) if type(o) is float else 0) for o in others),
                    ]
                rest = tuple(state[place] for place in kept)
                for option, shift in options[value]:
                    grown.setdefault((*rest, option), drift + shift.real)
            live = [*(live[place] for place in kept), item.address]
            states, blur = _thinned(grown, most)
            self.blur = max(self.blur, blur)
        results = (try_probe(self.probe, values | dict(zip(live, state, strict=True))) for state in states)
        return [result for result in dict.fromkeys(results) if result is not None]


def _either_side(way: Probe, values: dict[str, Value], need: str, shift: float) -> list[Value]:
    kept, ends = values[need], []
    for moved in (kept - shift, kept + shift):
        values[need] = moved
        ends.append(try_probe(way, values))
    values[need] = kept
    return ends


def _thinned(states: dict[tuple[Value, ...], float], most: int) -> tuple[dict[tuple[Value, ...], float], float]:
    """At most `most` states, and how far the effect of a dropped one can be from that of a kept one."""
    if len(states) <= most:
        return states, 0.0
    ordered = sorted(states.items(), key=lambda entry: entry[1])
    low, high = ordered[0][1], ordered[-1][1]
    width = (high - low) / (most // 2 - 2)
    # Half are spread over the range, so that no effect is lost, and half follow the crowd.
    by_slot = {round((drift - low) / width): (state, drift) for state, drift in ordered} if 0 < width < math.inf else {}
    return dict([*ordered[:: 2 * len(ordered) // most + 1], *by_slot.values()]), width
