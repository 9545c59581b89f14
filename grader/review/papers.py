"""One submission and the instructor's decisions -> its marks, and what is still to be asked."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.marking.questions import Answers
from grader.marking.results import Mark, Status, StudentResult
from grader.marking.student import mark_submission
from grader.marking.submission import Submission
from grader.review import basis
from grader.review.applying import as_written, held_open, with_entries, with_readings
from grader.review.basis import Basis, PaperDigests
from grader.review.decisions import Decision, DecisionTarget, Entry
from grader.review.entries import read_answer
from grader.review.grouping import CaseGrouper
from grader.review.history import Conflict, Event, events_of
from grader.review.renaming import new_address
from grader.review.standing import (
    Standing,
    entries_in_force,
    judge,
    judge_answer,
    refuse_contradictions,
    step_at,
    without_paper,
    without_step,
)
from grader.rubric.model import Rubric, Step
from grader.rubric.solving import Solution
from grader.vocabulary.folding import words


@dataclass(frozen=True, slots=True)
class ReviewCase:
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
class ReviewedPaper:
    """One student's marks, with what became of each decision on them and what is left to ask."""

    result: StudentResult
    digests: PaperDigests | None
    """None for an absent student."""
    standings: tuple[Standing, ...] = ()
    cases: tuple[ReviewCase, ...] = ()
    events: tuple[Event, ...] = ()
    """For the history: what it took over from earlier papers with the same response, and what was noted of it."""

    @property
    def adopted(self) -> bool:
        return any(event.kind == "set" for event in self.events)


class Reviewer:
    """Marks papers with the decisions made so far."""

    def __init__(self, rubric: Rubric, decisions: Iterable[Decision], conflicts: Iterable[Conflict]) -> None:
        self.rubric = rubric
        self.fingerprints = {address: basis.step_fingerprint(step) for address, step in rubric.steps.items()}
        self.tasks = {address: " ".join(words(step.text)) for address, step in rubric.steps.items() if step.is_manual}
        self._alike = Counter(self.fingerprints.values())
        self._disputed: dict[str, set[str]] = defaultdict(set)
        """By student, the addresses that are in conflict; under no student, the keys of such questions."""
        for event in (event for conflict in conflicts for event in (conflict.stored, conflict.proposed)):
            if event.field != "comment":
                student, what = event.target.subject
                self._disputed[student].add(what)
        self._indices = {address: index for index, address in enumerate(rubric.steps)}
        self._by_student: dict[str, list[Decision]] = defaultdict(list)
        self._precedents: dict[str, Entry] = {}
        self.answered: list[Standing] = []
        """The decisions on class-wide questions."""
        for decision in decisions:
            if decision.target.origin == "questions":
                self.answered.append(judge_answer(decision, rubric, self.fingerprints))
                continue
            self._by_student[decision.target.student].append(decision)
            if decision.group:
                self._precedents[decision.group] = decision.entry.over(self._precedents.get(decision.group, Entry()))
        applied = (standing.decision for standing in self.answered if standing.state == "applied")
        self.answers: Answers = {d.target.which: bool(read_answer(d.entry.answer)) for d in applied}

    def mark(self, solution: Solution, submission: Submission, answers: Answers | None = None) -> ReviewedPaper:
        """Given a `Submission.variant_doubt`, `solution` is only a guess, and settles no corrected reading.

        `answers` are tried in place of the instructor's.
        """
        answers = self.answers if answers is None else answers
        paper = self._mark(solution, submission, answers)
        disputed = set(self._disputed.get(submission.id, ()))
        for key in (question.key for question in paper.result.questions):
            if key in self._disputed.get("", ()) and key in self.answers and answers[key] == self.answers[key]:
                other = self._mark(solution, submission, {**answers, key: not answers[key]}).result
                pairs = zip(paper.result.marks, other.marks, strict=True)
                disputed |= {one.step for one, two in pairs if (one.status, one.points) != (two.status, two.points)}
        return replace(paper, result=held_open(paper.result, disputed, self.rubric)) if disputed else paper

    def _mark(self, solution: Solution, submission: Submission, answers: Answers) -> ReviewedPaper:
        original = mark_submission(solution, submission, answers)
        decisions = self._by_student.get(submission.id, [])
        if submission.absent:
            return ReviewedPaper(
                original, None, tuple(without_paper(d, absent=True) for d in decisions if not d.other_exam)
            )
        digests = self._digests(solution, submission)
        events = list(self._notes(decisions, submission, digests))
        # A reading that is taken over can open or close later steps, so look again until nothing more is taken.
        while True:
            standings = refuse_contradictions(list(self._judge(decisions, submission, digests)))
            entries = entries_in_force(standings)
            found = original
            if (corrected := with_readings(submission, entries, self.rubric)) is not submission:
                found = as_written(mark_submission(solution, corrected, answers), original, entries)
            final = with_entries(found, entries, self.rubric)
            cases = tuple(self._cases(CaseGrouper(solution, corrected, answers, found), final, standings, digests))
            undecided = (case for case in cases if case.standing is None)
            new = [self._adopt(case, submission, digests) for case in undecided if case.group in self._precedents]
            if not new:
                return ReviewedPaper(final, digests, tuple(standings), cases, tuple(events))
            replaced = [d for d in decisions if not d.other_exam and any(d.target == n.target for n in new)]
            decisions = [decision for decision in decisions if decision not in replaced] + new
            events += [replace(e, value="", before=e.value) for decision in replaced for e in events_of(decision)]
            events += [event for decision in new for event in events_of(decision)]

    def _digests(self, solution: Solution, submission: Submission) -> PaperDigests:
        steps = self.rubric.steps.values()
        if "reference digests" not in solution.memo:
            solution.memo["reference digests"] = "".join(basis.reference_digest(s, solution.values) for s in steps)
        return PaperDigests(
            "".join(basis.response_digest(step, submission) for step in steps),
            str(solution.memo["reference digests"]),
            "".join(basis.attachments_digest(step, submission) for step in steps),
        )

    def _basis(self, step: Step, address: str, digests: PaperDigests) -> Basis:
        items = [item.address for item in step.items] if address != step.address else []
        position = items.index(address) + 1 if address in items else 0
        task = self.tasks.get(step.address, "")
        return digests.basis(self._indices[step.address], self.fingerprints[step.address], position, task)

    def _notes(self, decisions: Sequence[Decision], submission: Submission, digests: PaperDigests) -> Iterator[Event]:
        """What a workbook could not tell of a decision: the response, or in format 1 the scans and the task."""
        for decision in decisions:
            then, step = decision.basis, step_at(self.rubric, decision.target.address)
            if not then or not step or decision.other_exam:
                continue
            now = self._basis(step, decision.target.address, digests)
            response = decision.response or _written(step, submission)
            if then.response == now.response and (not then.attachments or response != decision.response):
                completed = replace(then, attachments=then.attachments or now.attachments, item=now.item)
                completed = replace(completed, task=then.task or now.task)
                yield from events_of(replace(decision, basis=completed, response=response), "noted")

    def _judge(
        self, decisions: Sequence[Decision], submission: Submission, digests: PaperDigests
    ) -> Iterator[Standing]:
        by_target = defaultdict(list)
        for decision in decisions:
            by_target[decision.target].append(decision)
        for target, own in by_target.items():
            if not (step := step_at(self.rubric, target.address)) or target.address in self.rubric.columns:
                yield from (self._with_successor(without_step(d), submission, digests) for d in own)
                continue
            now, written = self._basis(step, target.address, digests), _written(step, submission)
            own = [replace(d, response=written) if d.basis and d.basis.response == now.response else d for d in own]
            for standing in judge(own, step, now, self.rubric.decimal, has_twin=self._alike[now.step] > 1):
                then = standing.decision.basis
                has_moved = standing.state == "stale" and then and now.task != then.task in self.tasks.values()
                found = replace(standing, response=written)
                yield self._with_successor(found, submission, digests) if has_moved else found

    def _with_successor(self, standing: Standing, submission: Submission, digests: PaperDigests) -> Standing:
        decision = standing.decision
        bases = {address: self._basis(step, address, digests) for address, step in self.rubric.steps.items()}
        taken = {other.target.address for other in self._by_student[submission.id] if not other.other_exam}
        address = new_address(self.rubric, decision, bases, taken)
        if not (step := step_at(self.rubric, address)):
            return standing
        successor = replace(decision.target, address=address)
        return replace(standing, successor=successor, response=_written(step, submission))

    def _adopt(self, case: ReviewCase, submission: Submission, digests: PaperDigests) -> Decision:
        step, target = self.rubric.steps[case.step], DecisionTarget("items", submission.id, case.mark.step)
        found = self._basis(step, target.address, digests)
        return Decision(target, self._precedents[case.group], found, case.group, _written(step, submission))

    def _cases(
        self, context: CaseGrouper, final: StudentResult, standings: Sequence[Standing], digests: PaperDigests
    ) -> Iterator[ReviewCase]:
        live = (standing for standing in standings if standing.state != "stale")
        decided = {s.decision.target.address: s for s in live if s.decision.target.origin == "items"}
        if not decided and not final.provisional:
            return
        for mark, outcome in zip(context.result.marks, final.marks, strict=True):
            step = self.rubric.steps[mark.step]
            waiting = () if step.is_manual else _waiting(outcome, decided)
            outcomes = {item.step: item for item in outcome.items}
            for value in (mark, *mark.items):
                if (standing := decided.get(value.step)) or value.step in waiting:
                    earlier = context.earlier(step, value.step)
                    group = standing.decision.group if standing else ""
                    group = group or context.group(step, value, self._basis(step, value.step, digests))
                    yield ReviewCase(group, step.address, value, earlier, outcomes.get(value.step, outcome), standing)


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
