"""One submission and the instructor's decisions -> its marks, and what is still to be asked."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.marking.results import Mark, Status, StudentResult
from grader.marking.student import mark_submission
from grader.marking.submission import Submission
from grader.review import basis
from grader.review.applying import as_written, with_entries, with_readings
from grader.review.basis import Basis, PaperDigests
from grader.review.decisions import Decision, Entry
from grader.review.grouping import Context
from grader.review.standing import (
    Standing,
    entries_in_force,
    judge,
    refuse_conflicts,
    step_at,
    without_paper,
    without_step,
)
from grader.rubric.model import Rubric, Step
from grader.rubric.solving import Solution
from grader.wording import Message


@dataclass(frozen=True, slots=True)
class Case:
    """A mark that is open, or that was and has been decided."""

    group: str
    """Equal for cases that one decision can fairly cover."""
    step: str
    mark: Mark
    """The step's or one of its items', before the instructor's points."""
    earlier: tuple[tuple[str, str], ...]
    """The student's earlier values that it builds on and that differ from the key, by address."""
    outcome: Mark
    standing: Standing | None = None


@dataclass(frozen=True, slots=True)
class Paper:
    result: StudentResult
    digests: PaperDigests | None
    """None for an absent student."""
    standings: tuple[Standing, ...] = ()
    cases: tuple[Case, ...] = ()
    adopted: int = 0
    """How many decisions it took over in this run from earlier papers with the same response."""


class Reviewer:
    def __init__(self, rubric: Rubric, decisions: Iterable[Decision]) -> None:
        self.rubric = rubric
        self.fingerprints = {address: basis.step_fingerprint(step) for address, step in rubric.steps.items()}
        self._indices = {address: index for index, address in enumerate(rubric.steps)}
        self._by_student: dict[str, list[Decision]] = defaultdict(list)
        self._precedents: dict[str, Entry] = {}
        for decision in decisions:
            self._by_student[decision.student].append(decision)
            if decision.group:
                self._precedents[decision.group] = decision.entry

    def mark(self, solution: Solution, submission: Submission, variant_doubt: Message | None = None) -> Paper:
        """With `variant_doubt`, `solution` is only a guess, and no corrected reading can be marked against it."""
        original = mark_submission(solution, submission)
        decisions = self._by_student.get(submission.id, [])
        if submission.absent:
            return Paper(original, None, tuple(without_paper(decision, absent=True) for decision in decisions))
        responses = "".join(basis.response_digest(step, submission) for step in self.rubric.steps.values())
        digests, adopted = PaperDigests(responses, self._references(solution)), 0
        # A reading that is taken over can open or close later steps, so look again until nothing more is taken.
        while True:
            standings = refuse_conflicts([self._judge(decision, submission, digests) for decision in decisions])
            entries = entries_in_force(standings)
            found = original
            if (corrected := with_readings(submission, entries, self.rubric, variant_doubt)) is not submission:
                found = as_written(mark_submission(solution, corrected), original, entries)
            final = with_entries(found, entries, self.rubric)
            cases = tuple(self._cases(solution, corrected, found, final, standings))
            new = [self._adopt(case, found.id, digests) for case in cases if self._has_precedent(case)]
            if not new:
                return Paper(final, digests, tuple(standings), cases, adopted)
            replaced = {decision.address for decision in new}
            decisions = [d for d in decisions if d.origin != "items" or d.address not in replaced] + new
            adopted += len(new)

    def _references(self, solution: Solution) -> str:
        if "reference digests" not in solution.memo:
            steps = self.rubric.steps.values()
            solution.memo["reference digests"] = "".join(basis.reference_digest(s, solution.values) for s in steps)
        return str(solution.memo["reference digests"])

    def _basis(self, step: str, digests: PaperDigests) -> Basis:
        return digests.basis(self._indices[step], self.fingerprints[step])

    def _judge(self, decision: Decision, submission: Submission, digests: PaperDigests) -> Standing:
        if not (step := step_at(self.rubric, decision.address)):
            return without_step(decision)
        now, written = self._basis(step.address, digests), _written(step, submission)
        if decision.basis and decision.basis.response == now.response:
            decision = replace(decision, response=written)
        return replace(judge(decision, step, now, self.rubric.decimal), response=written)

    def _has_precedent(self, case: Case) -> bool:
        return case.standing is None and case.group in self._precedents

    def _adopt(self, case: Case, student: str, digests: PaperDigests) -> Decision:
        entry = self._precedents[case.group]
        return Decision("items", student, case.mark.step, entry, self._basis(case.step, digests), case.group)

    def _cases(
        self,
        solution: Solution,
        submission: Submission,
        found: StudentResult,
        final: StudentResult,
        standings: Sequence[Standing],
    ) -> Iterator[Case]:
        decided = {s.decision.address: s for s in standings if s.decision.origin == "items" and s.state != "stale"}
        if not decided and not final.provisional:
            return
        context = Context(solution, submission, {m.step: m for step in found.marks for m in (step, *step.items)})
        for mark, outcome in zip(found.marks, final.marks, strict=True):
            step = self.rubric.steps[mark.step]
            waiting = () if step.is_manual else _waiting(outcome, decided)
            outcomes = {item.step: item for item in outcome.items}
            for value in (mark, *mark.items):
                if (standing := decided.get(value.step)) or value.step in waiting:
                    earlier = context.earlier(step, value.step)
                    group = standing.decision.group if standing else ""
                    group = group or context.group(step, value, self.fingerprints[step.address])
                    yield Case(group, step.address, value, earlier, outcomes.get(value.step, outcome), standing)


def _waiting(mark: Mark, decided: Mapping[str, Standing]) -> tuple[str, ...]:
    """The addresses to ask about: each open item, or the step where all its items are open for one cause."""
    if mark.status is not Status.REVIEW:
        return ()
    items = [item for item in mark.items if item.status is Status.REVIEW]
    one_cause = len(items) == len(mark.items) and len({(item.response, item.reason) for item in items}) == 1
    if not items or (one_cause and not any(item.step in decided for item in items)):
        return (mark.step,)
    return tuple(item.step for item in items)


def _written(step: Step, submission: Submission) -> str:
    return "; ".join(
        response.text if address == step.address else f"{address.removeprefix(step.question + '.')} = {response.text}"
        for address, response in basis.responses_to(step, submission).items()
        if response.text
    )
