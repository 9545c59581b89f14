"""What a student has written so far, as the steps after it see it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from grader.marking.computations import Probe
from grader.marking.judgement import Judgement
from grader.marking.questions import Inquiry
from grader.marking.remarks import Subject
from grader.marking.results import Status
from grader.marking.routes import Routes, upstream
from grader.notation.numbers.literals import Convention
from grader.rubric.model import Item, Value
from grader.rubric.solving import Solution
from grader.wording import Message, first_few, say


@dataclass(frozen=True, slots=True)
class WrittenValue:
    """An earlier value as the student wrote it, and how it was judged."""

    values: tuple[Value, ...]
    """What the student may have gone on with, likeliest first. Empty where there is no telling."""
    slipped: bool
    """It is not the reference, by a slip here or further up."""
    follows: bool
    """It follows from the values before it, so the student may have carried more of its digits than they wrote."""
    unsure: bool
    last_place: int | None


@dataclass
class Working:
    """All the values that one student has written so far."""

    solution: Solution
    convention: Convention
    inquiry: Inquiry = field(default_factory=Inquiry)
    traces: dict[str, WrittenValue] = field(default_factory=dict)
    choices: dict[str, tuple[Value, ...]] = field(default_factory=dict)
    """Valid design choices that differ from the key's. Later steps are measured against these."""

    def record(self, item: Item, judgement: Judgement, *, doubted: bool) -> None:
        values = judgement.carried
        reference = self.solution.values[item.address]
        if item.policy.ignore_sign and isinstance(reference, float):
            # The student went on either with the sign that they wrote, or with the key's.
            values += tuple(-value for value in values if isinstance(value, float) and value * reference < 0)
        slipped = not judgement.sound or judgement.inherited
        unsure = doubted or judgement.unsure or (judgement.status is Status.REVIEW and not values)
        is_choice = item.rule.answer_form == "choice"
        # A right value written below a wrong one was not computed from it.
        follows = judgement.sound and not is_choice and (judgement.inherited or not self._after_slip(item))
        self.traces[item.address] = WrittenValue(
            values, slipped and bool(values), follows, unsure, judgement.last_place
        )
        if is_choice and not slipped and not _same_choice(values[0], reference):
            self.choices[item.address] = values

    def _after_slip(self, item: Item) -> bool:
        return any(trace.slipped for trace in self.traces.values()) and bool(EarlierValues(self, item).slips)


def _same_choice(one: Value, other: Value) -> bool:
    return abs(one - other) <= 1e-12 * abs(other) and getattr(one, "terms", None) == getattr(other, "terms", None)


@dataclass
class EarlierValues:
    """The student's working, as far as it bears on one item."""

    working: Working
    item: Item

    @property
    def subject(self) -> Subject:
        solution, item = self.working.solution, self.item
        key = ("description", item.address)
        if key not in solution.memo:
            # A value is often written with the conclusion that it leads to: 0.35 (stiff).
            rules = (later.rule for later in solution.rubric.items.values() if item.address in later.needs)
            solution.memo[key] = (
                item.text,
                item.name,
                *item.aliases,
                *(phrase for rule in rules for phrase in rule.phrases),
            )
        return Subject(
            item.address, solution.memo[key], solution.rubric.language, self.working.inquiry, (item.name, *item.aliases)
        )

    @cached_property
    def reference(self) -> Routes:
        """From the inputs alone, and the student's own valid choices."""
        solution, choices = self.working.solution, self.working.choices
        if choices and (own := {a: choices[a] for a in self._everything if a in choices}):
            return Routes(solution, self.item, own)
        key = ("routes", self.item.address)
        if key not in solution.memo:
            solution.memo[key] = Routes(solution, self.item)
        routes: Routes = solution.memo[key]
        return routes

    @property
    def rebased(self) -> bool:
        """A valid choice of the student's own has moved this item's reference."""
        return bool(self.working.choices and self.reference.fixed)

    @cached_property
    def _everything(self) -> list[str]:
        return upstream(self.working.solution, self.item, {})

    @cached_property
    def as_written(self) -> Routes:
        """From the nearest values that the student wrote, with those left out recomputed."""
        fixed = {address: trace.values for address, trace in self.working.traces.items() if trace.values}
        return Routes(self.working.solution, self.item, fixed, substitutes=self.substitutes)

    @cached_property
    def own(self) -> list[Routes]:
        """As written; then with digits that stayed in the calculator."""
        traces = self.working.traces
        written = {address: trace.values[0] for address, trace in traces.items() if trace.values and trace.follows}
        if not any(address in written for address in self.as_written.addresses):
            return [self.as_written]
        fixed = {address: values for address, values in self.as_written.fixed.items() if address not in written}
        return [self.as_written, Routes(self.working.solution, self.item, fixed, written, self.substitutes)]

    def nearest(self) -> Iterator[tuple[Item, WrittenValue]]:
        items, traces = self.working.solution.rubric.items, self.working.traces
        return ((items[address], traces[address]) for address in self.as_written.addresses if address in traces)

    @cached_property
    def slips(self) -> list[Item]:
        return [item for item, trace in self.nearest() if trace.slipped]

    @cached_property
    def substitutes(self) -> frozenset[str]:
        """The substitutes on offer that the student may have needed: not those of values that they got right."""
        rubric, traces = self.working.solution.rubric, self.working.traces
        offered = (
            address for address in rubric.with_substitute if address not in traces or not traces[address].follows
        )
        return frozenset(address for address in offered if address in self._everything)

    def on_own_numbers(self, probe: Probe, wanted: Value) -> bool:
        """Whether a verdict or a choice stands with what the student wrote, or with its unrounded digits."""
        as_written, *unrounded = (routes.without_substitutes() for routes in self.own)
        exact = (route.result(probe) for routes in unrounded for route in routes.every)
        return wanted in as_written.results(probe) or wanted in exact

    def only_by_substitute(self, probe: Probe, wanted: Value) -> Judgement | None:
        if self.substitutes and wanted in self.as_written.results(probe):
            return Judgement(Status.REVIEW, say("marking.only_by_substitute"))
        return None

    def trivial(self) -> Message | None:
        """Why following through from here would prove nothing."""
        for item, trace in self.nearest():
            value = trace.values[0] if trace.slipped else None
            if not isinstance(value, float):
                continue
            if item.unit.from_si(value) == 0:
                return say("marking.from_zero", name=item.label)
            if item.plausible and not item.plausible[0] <= value <= item.plausible[1]:
                return say("marking.from_implausible", name=item.label)
        return None

    def unsure(self) -> Message | None:
        """Why a response that does not fit may still follow from what the student had."""
        rubric, traces = self.working.solution.rubric, self.working.traces
        for address in self.as_written.addresses:
            item = rubric.items.get(address)
            if item and address in traces and traces[address].unsure:
                return say("marking.after_review", name=item.label)
            if item and address not in traces and item.rule.answer_form == "choice":
                return say("marking.after_unstated_choice", name=item.label)
        return None

    def followed(self, reason: Message) -> Judgement:
        """The judgement on something that is right given the student's own values, one of which is not."""
        if doubt := self.trivial():
            return Judgement(Status.REVIEW, doubt)
        credit = self.item.policy.follow_through
        if credit < 1:
            share = f"{float(credit):.0%}"
            limit = say("marking.follow_through_share", share=share) if credit else say("marking.no_follow_through")
            reason = say("marking.but", reason=reason, fault=limit)
        return Judgement(Status.FOLLOW_THROUGH if credit else Status.WRONG, reason, credit, sound=True, inherited=True)

    @property
    def slip_names(self) -> str:
        names = [item.label for item in self.slips or (item for item, _ in self.nearest())]
        return first_few(names, 4)
