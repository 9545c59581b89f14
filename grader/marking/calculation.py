"""The six rules, for a value that is calculated. `CalculationJudge.attempt` reads in their order."""

import math
from dataclasses import dataclass
from functools import cached_property, partial

from grader.marking.acceptance import Acceptance, Scalar
from grader.marking.computations import Probe, rounded_value, try_probe
from grader.marking.judgement import Judgement, right
from grader.marking.marks import reference_of
from grader.marking.numbers import judge_number, likely_cause
from grader.marking.results import Status
from grader.marking.routes import Routes, computation
from grader.marking.working import EarlierValues
from grader.notation.arithmetic.evaluation import Functions, compile_tree
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.grammar.cursor import Context
from grader.notation.responses.quantity import Reading
from grader.rubric.model import Item, Value
from grader.wording import Message, say

LONG_CHAIN = 20
REMEMBERED = 40_000

_CORRECT = say("marking.correct")
_IN_WRONG_MODE = {
    name: lambda angle, builtin=builtin: builtin.compute(math.degrees(angle))
    for name, builtin in BUILTINS.items()
    if builtin.rule == "trig"
}


def judge_calculation(earlier: EarlierValues, text: str, context: Context) -> Judgement:
    """Judge a number by the six rules, whatever rule gives its reference."""
    # Much of a class writes the reference alike, and that is right whatever came before it.
    rebased = earlier.rebased
    plainly_right: dict[object, Judgement] = earlier.working.solution.memo.setdefault("plainly right", {})
    key = (earlier.item.address, text, context.convention.decimal, context.convention.habit)
    if not rebased and key in plainly_right:
        return plainly_right[key]
    judge = CalculationJudge(earlier)
    subject = earlier.subject
    judgement = judge_number(text, context, judge.acceptance, judge.attempt, judge.explain, subject)
    if rebased:
        judgement.expected = earlier.reference.plainest.result(judge.methods[0])
    # A bare percentage has two readings, and the first may follow through for another student.
    is_plain = not rebased and earlier.item.unit.sort != "ratio" and not subject.inquiry.raised
    if is_plain and judgement.reason is _CORRECT and len(plainly_right) < REMEMBERED:
        plainly_right[key] = judgement
    return judgement


@dataclass
class CalculationJudge:
    """Tries a number against the ways that honest working can take to one item."""

    earlier: EarlierValues

    def __post_init__(self) -> None:
        self.item = self.earlier.item
        self.solution = self.earlier.working.solution
        self.acceptance = Acceptance(self.item.policy, self.item.digits)

    @cached_property
    def methods(self) -> list[Probe]:
        return [formula.compute for formula in self.item.rule.methods] or [computation(self.solution, self.item)]

    def attempt(self, number: Scalar) -> Judgement | None:
        if judgement := self._as_the_key(number):
            return judgement
        judgement = self._by_carried_rounding(number) or self._from_own_values(number) or self._known_mistake(number)
        if number == 0 and judgement and judgement.status is Status.CORRECT:
            return Judgement(Status.REVIEW, say("marking.zero_by_rounding"))
        return judgement

    def _fits(self, number: Scalar, result: Value) -> bool:
        return result is not None and self.acceptance.accepts(number, self.item.unit.from_si(result))

    def reached(self, number: Scalar, routes: Routes, probes: list[Probe]) -> Value:
        """The first result of these routes that the number is near enough to, or None."""
        unit = self.item.unit
        aim = unit.to_si(number) if isinstance(number, float) and not self.item.policy.ignore_sign else None
        # Tolerance is measured from the result, which may be the larger of the two.
        reach = 2 * self.acceptance.reach(abs(number)) * unit.scale
        tolerance = self.item.policy.tolerance
        aim = None if tolerance and (tolerance.relative or 0) >= 0.5 else aim
        results = (result for probe in probes for result in routes.results(probe, aim, reach))
        return next((result for result in results if self._fits(number, result)), None)

    def _as_the_key(self, number: Scalar) -> Judgement | None:
        earlier = self.earlier
        if not earlier.rebased and self._fits(number, self.solution.values[self.item.address]):
            return right(_CORRECT)
        routes = earlier.reference
        if self._fits(number, routes.plainest.result(self.methods[0])):
            return right(say("marking.correct_for_choice"))
        if any(self._fits(number, route.result(method)) for route in routes.every for method in self.methods):
            return right(say("marking.other_method"))
        return None

    def _by_carried_rounding(self, number: Scalar) -> Judgement | None:
        earlier = self.earlier
        # Where the student's own values give full points anyway, a long search could change only the wording.
        is_long = len(earlier.reference.plainest.links) > LONG_CHAIN
        settled = not earlier.slips or (is_long and self.item.policy.follow_through == 1 and not earlier.trivial())
        if settled and self._fits(number, earlier.as_written.plainest.result(self.methods[0])):
            return None
        found = self.reached(number, earlier.reference, self.methods)
        return None if found is None else right(say("marking.carried_rounding"))

    def _from_own_values(self, number: Scalar) -> Judgement | None:
        earlier = self.earlier
        if not earlier.working.traces and not earlier.substitutes:
            return None
        for routes in earlier.own:
            if (result := self.reached(number, routes, self.methods)) is None:
                continue
            if earlier.substitutes and self.reached(number, routes.without_substitutes(), self.methods) is None:
                return earlier.followed(say("marking.from_substitute", value=self._shown(result)))
            if not earlier.slips:
                return right(say("marking.from_own_values"))
            return earlier.followed(say("marking.follows", names=earlier.slip_names, value=self._shown(result)))
        return None

    def _known_mistake(self, number: Scalar) -> Judgement | None:
        earlier = self.earlier
        for mistake in self.item.mistakes:
            credit, probes = mistake.credit, [mistake.formula.compute]
            if self.reached(number, earlier.reference, probes) is None:
                if all(self.reached(number, routes, probes) is None for routes in earlier.own):
                    continue
                if earlier.slips and (doubt := earlier.trivial()):
                    return Judgement(Status.REVIEW, doubt)
                credit *= self.item.policy.follow_through if earlier.slips else 1
            reason = (
                say("marking.feedback", text=mistake.feedback) if mistake.feedback else say("marking.known_mistake")
            )
            status = Status.CORRECT if credit == 1 else Status.PARTIAL if credit else Status.WRONG
            return Judgement(status, reason, credit)
        return None

    def _shown(self, result: Value) -> str:
        return reference_of(self.solution, self.item, result)[1]

    def explain(self, number: Scalar, reading: Reading) -> Judgement:
        earlier, unit = self.earlier, self.item.unit
        reference, own = (routes.plainest.result(self.methods[0]) for routes in (earlier.reference, earlier.as_written))
        if doubt := earlier.unsure() or self._doubt(number, reference, own):
            return Judgement(Status.REVIEW, doubt)
        targets = [unit.from_si(result) for result in (reference, own) if result is not None]
        if any(self.acceptance.is_only_rounded(number, reading, target) for target in targets):
            return Judgement(Status.REVIEW, say("marking.two_figures"))
        cause = likely_cause(number, reading, unit, targets, self.acceptance) or self._cause_on_the_way(number, own)
        if cause is None and earlier.slips and own is not None:
            cause = say("marking.wrong_from_own", names=earlier.slip_names, value=self._shown(own))
        return Judgement(Status.WRONG, cause or say("marking.wrong"))

    def _doubt(self, number: Scalar, reference: Value, own: Value) -> Message | None:
        earlier, item, tolerance = self.earlier, self.item, self.item.policy.tolerance
        if own is None:
            return earlier.trivial() or say("marking.cannot_follow", names=earlier.slip_names)
        if earlier.rebased and self._fits(number, self.solution.values[item.address]):
            return say("marking.for_other_choice")
        is_cell = item.address.endswith("]")
        if (
            reference is not None
            and (tolerance or is_cell)
            and self.acceptance.near(number, item.unit.from_si(reference))
        ):
            return say("marking.zero_within_tolerance")
        if earlier.slips and number == 0 and self.acceptance.near(number, item.unit.from_si(own)):
            return say("marking.zero_by_rounding")
        if reference == item.unit.to_si(0.0) and not is_cell and not (tolerance and tolerance.absolute is not None):
            return say("marking.zero_reference")
        if isinstance(number, float) and number and self._among_untried_roundings(number):
            return say("marking.untried_rounding")
        if number and item.policy.follow_through and self._within_unwritten_digits(number, own):
            return say("marking.unwritten_digits", names=earlier.slip_names)
        return None

    def _among_untried_roundings(self, number: float) -> bool:
        aim, reach = self.item.unit.to_si(number), self.acceptance.reach(number) * self.item.unit.scale
        every = (route for routes in (self.earlier.reference, *self.earlier.own) for route in routes.every)
        return any(route.may_have_missed(method, aim, reach) for route in every for method in self.methods)

    def _within_unwritten_digits(self, number: Scalar, own: Value) -> bool:
        """A wrong value may have been written short and carried long. No one can know, so the instructor is asked."""
        route, spread = self.earlier.as_written.plainest, 0.0
        for item, trace in self.earlier.nearest():
            value = trace.values[0] if trace.slipped and not trace.follows else None
            if type(value) is not float or not value or trace.last_place is None:
                continue
            place = max(trace.last_place, item.digits.places(item.unit.from_si(value)))
            nudged = route.follow(given={item.address: value + 0.5 * 10.0 ** -min(place, 30) * item.unit.scale})
            if (result := try_probe(self.methods[0], nudged)) is not None:
                spread += abs(result - own) / self.item.unit.scale
        target = self.item.unit.from_si(own)
        return (
            self.item.policy.carry_rounding and 0 < abs(number - target) - self.acceptance.reach(abs(target)) <= spread
        )

    def _cause_on_the_way(self, number: Scalar, own: Value) -> Message | None:
        route = self.earlier.as_written.plainest
        values = dict(route.given)
        for item, way in (*route.links, (self.item, self.methods[0])):
            if (value := try_probe(self._in_wrong_mode(item) or way, values)) is None:
                break
            values[item.address] = value
        if self._fits(number, values.get(self.item.address)):
            return say("marking.radians")
        if (
            type(own) is not float
            or len(route.links) > LONG_CHAIN
            or abs(self.item.unit.to_si(number) - own) > 0.3 * abs(own)
        ):
            return None
        for rounded, _ in route.links:
            for coarser in (1, 2):
                if self._fits(number, try_probe(self.methods[0], route.follow(partial(_rounded, rounded, coarser)))):
                    return say("marking.earlier_rounded_too_far", name=rounded.label)
        return None

    def _in_wrong_mode(self, item: Item) -> Probe | None:
        """The item as a calculator set to radians would compute it."""
        key, rule, lookups = ("radians", item.address), item.rule, self.solution.rubric.lookups
        if not rule.methods or rule.methods[0].functions.isdisjoint(_IN_WRONG_MODE):
            return None
        if not all(function in BUILTINS or function in lookups for function in rule.methods[0].functions):
            return None
        if key not in self.solution.memo:
            functions: Functions = {**lookups, **_IN_WRONG_MODE}
            self.solution.memo[key] = compile_tree(rule.methods[0].computed, functions, real=True)
        probe: Probe = self.solution.memo[key]
        return probe


def _rounded(only: Item, coarser: int, item: Item, value: Value) -> Value:
    return rounded_value(-coarser, item, value) if item is only else value
