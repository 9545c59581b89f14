"""A slip in a step without points is charged once, to the first marked step that it spoils."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from grader.marking.judgement import NONE, Judgement
from grader.marking.results import Status
from grader.marking.working import EarlierValues, Working
from grader.rubric.model import Item
from grader.wording import say


@dataclass
class UnmarkedSlips:
    """The slips in one paper's unmarked values that have cost nothing so far."""

    working: Working
    _uncharged: dict[str, Judgement] = field(default_factory=dict)
    """By the address of the value where each was made."""
    _carried_by: dict[str, frozenset[str]] = field(default_factory=dict)
    """For each unmarked value, the slips that it carries, its own among them."""

    def note(self, item: Item, judgement: Judgement) -> None:
        """For a value without points, before it is recorded."""
        slips = set(self._behind(item)) if judgement.inherited or not judgement.sound else set()
        if judgement.carried and not judgement.sound and judgement.credit < 1:
            self._uncharged[item.address] = judgement
            slips.add(item.address)
        self._carried_by[item.address] = frozenset(slips)

    def charge(self, item: Item, judgement: Judgement, judge: Callable[[Working], Judgement]) -> Judgement:
        """The judgement of a marked value, less the slips that spoil it. `judge` marks it after another working."""
        unspoiled = judgement.status is Status.BLANK or (judgement.sound and not judgement.inherited)
        if unspoiled or not (slips := self._behind(item)):
            return judgement
        if judgement.status is Status.REVIEW and not judgement.sound:
            # The instructor may take points off here, so a later step must not lose them unseen.
            self._uncharged |= {slip: replace(self._uncharged[slip], status=Status.REVIEW) for slip in slips}
            return judgement
        if judgement.sound and judge(self._without(slips)).sound:
            return judgement
        charged = [self._uncharged.pop(slip) for slip in slips]
        if not judgement.sound or not judgement.credit:
            return judgement
        names = ", ".join(self.working.solution.rubric.items[slip].label for slip in slips)
        if all(slip.status is Status.REVIEW for slip in charged):
            return replace(
                judgement, status=Status.REVIEW, reason=say("marking.charge_unsure", names=names), credit=NONE
            )
        # A mistake that the rubric lists keeps its share.
        credit = judgement.credit * min(slip.credit for slip in charged)
        status = Status.PARTIAL if credit else Status.WRONG
        return replace(judgement, status=status, reason=say("marking.charged_here", names=names), credit=credit)

    def _behind(self, item: Item) -> list[str]:
        """The uncharged slips in the values that the item was computed from."""
        if not self._uncharged:
            return []
        nearest = (
            self._carried_by.get(earlier.address, ()) for earlier, _ in EarlierValues(self.working, item).nearest()
        )
        carried = set[str]().union(*nearest)
        return [slip for slip in self._uncharged if slip in carried]

    def _without(self, slips: list[str]) -> Working:
        """The working as if the student had left out every value that carries one of these slips."""
        spoiled = {address for address, carried in self._carried_by.items() if not carried.isdisjoint(slips)}
        traces = {address: trace for address, trace in self.working.traces.items() if address not in spoiled}
        return replace(self.working, traces=traces)
