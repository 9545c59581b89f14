"""Where rounding the earlier steps can take a result.

Rounding is followed step by step, so only values that it can really produce come out. A worst-case bound serves
just to skip that search for a response that is far away.
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial

from grader.marking.computations import FINER, Computations, Probe, rounded_value, try_probe
from grader.notation.arithmetic.functions import BUILTINS
from grader.rubric.model import Item, Value

MIN_STATES, MAX_STATES, STATE_BUDGET = 24, 640, 3200
"""A short chain keeps more ways of rounding alive at each step than a long one, within one budget."""
MARGIN = 1.5
"""On the bound, for the curvature that its slopes leave out."""
_JUMPS = frozenset(name for name, builtin in BUILTINS.items() if not builtin.smooth) - {"abs", "min", "max"}


def _jumps(item: Item) -> bool:
    return any(not _JUMPS.isdisjoint(formula.functions) for formula in item.rule.methods[:1])


@dataclass
class RoundingSearch:
    """How far rounding can move one result, and where to."""

    route: Computations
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
        for item, way in (*route.links, (route.target, self.probe)):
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
        found = (try_probe(self.probe, self.route.follow(partial(rounded_value, finer))) for finer in range(FINER))
        return [result for result in found if result is not None]

    @cached_property
    def every_result(self) -> list[Value]:
        """A state is the values still needed further on. Too many are thinned out evenly by their effect."""
        route, weights = self.route, self._linear[1]
        order = [*(item for item, _ in route.links), route.target]
        last_use = {need: index for index, item in enumerate(order) for need in item.needs}
        values = dict(route.given)
        live: list[str] = []
        most = max(MIN_STATES, min(MAX_STATES, STATE_BUDGET // len(order)))
        states: dict[tuple[Value, ...], float] = {(): 0.0}
        for index, (item, way) in enumerate(route.links):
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
