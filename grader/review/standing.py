"""Whether a decision is applied, refused or stale."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from typing import Literal

from grader.notation.printing.points import points_text
from grader.review.basis import Basis, addresses_of
from grader.review.decisions import ENTRY_FIELDS, Decision, DecisionTarget, Entry
from grader.review.entries import read_answer, read_points
from grader.rubric.model import Rubric, Step
from grader.wording import Message, say


@dataclass(frozen=True, slots=True)
class Standing:
    """A decision with what became of it in this run, and why."""

    decision: Decision
    state: Literal["applied", "refused", "stale"] = "applied"
    why: Message | None = None
    column: str = ""
    """Of a refusal: the column of review.xlsx that is at fault."""
    response: str = ""
    """What the student's paper says now."""
    successor: DecisionTarget | None = None
    """Of a stale decision whose step is gone: what it seems to be about under the step's new name."""


def step_at(rubric: Rubric, address: str) -> Step | None:
    """The step with this address, or the one that holds the item or the column with it."""
    holders = (step for step in rubric.steps.values() if address in addresses_of(step))
    return rubric.steps.get(address) or next(holders, None)


def full_points(step: Step, address: str) -> Fraction:
    """The most that the step, or its item at `address`, can earn."""
    if address == step.address:
        return step.points
    marked = [item.address for item in step.items if item.marked]
    return step.points / len(marked) if address in marked else Fraction(0)


def judge(decisions: Sequence[Decision], step: Step, now: Basis, decimal: str, *, has_twin: bool) -> list[Standing]:
    """The decisions on one target: each that is stale, and the others as one.

    `has_twin` says that another step of the rubric has the same fingerprint.
    """
    stale = {decision: why for decision in decisions if (why := _staleness(decision, now, has_twin))}
    standings = [Standing(decision, "stale", why) for decision, why in stale.items()]
    if live := [decision for decision in decisions if decision not in stale]:
        standings.append(_checked(_as_one(live), step, decimal))
    return standings


def judge_answer(decision: Decision, rubric: Rubric, fingerprints: Mapping[str, str]) -> Standing:
    """The answer to a class-wide question."""
    address = decision.target.address
    if decision.other_exam:
        return Standing(decision, "stale", say("review.other_exam", title=decision.other_exam))
    if address and not step_at(rubric, address):
        return Standing(decision, "stale", say("review.step_gone"))
    if not decision.basis or decision.basis.step != fingerprint_at(rubric, fingerprints, address):
        return Standing(decision, "stale", say("review.step_changed"))
    if read_answer(decision.entry.answer) is None:
        return Standing(decision, "refused", say("review.not_an_answer", typed=decision.entry.answer), "answer")
    return Standing(decision)


def fingerprint_at(rubric: Rubric, fingerprints: Mapping[str, str], address: str) -> str:
    """Of the step that `step_at` finds; empty if there is none."""
    return fingerprints[step.address] if (step := step_at(rubric, address)) else ""


def _as_one(decisions: Sequence[Decision]) -> Decision:
    """Fields that were entered at different times. The first that decides gives the group."""
    first, *rest = sorted(decisions, key=lambda decision: not decision.entry.decides)
    return replace(first, entry=reduce(Entry.over, (decision.entry for decision in rest), first.entry))


def _checked(decision: Decision, step: Step, decimal: str) -> Standing:
    entry, full = decision.entry, full_points(step, decision.target.address)
    if entry.reading and step.is_manual:
        return Standing(decision, "refused", say("review.reading_of_manual"), "reading")
    if not full and (entry.points or entry.comment):
        return Standing(decision, "refused", say("review.not_marked"), "points" if entry.points else "comment")
    if entry.points:
        points, limit = read_points(entry.points, full), points_text(full, decimal)
        if points is None:
            return Standing(decision, "refused", say("review.not_points", typed=entry.points, full=limit), "points")
        if not 0 <= points <= full:
            return Standing(decision, "refused", say("review.out_of_range", typed=entry.points, full=limit), "points")
    return Standing(decision)


def without_step(decision: Decision) -> Standing:
    """The standing of a decision whose step the rubric does not have."""
    if decision.basis:
        return Standing(decision, "stale", say("review.step_gone"))
    return Standing(decision, "refused", say("review.unknown_step", typed=decision.target.address), "step")


def without_paper(decision: Decision, *, absent: bool) -> Standing:
    """The standing of a decision whose student has no paper in this run."""
    if decision.basis:
        return Standing(decision, "stale", say("review.paper_gone"))
    student = decision.target.student
    why = say("review.absent", id=student) if absent else say("review.unknown_id", typed=student)
    return Standing(decision, "refused", why, "id")


def refuse_contradictions(standings: Sequence[Standing]) -> list[Standing]:
    """Rows of one sheet that say different things of one mark are all refused: neither is the likelier."""
    said: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for decision in (standing.decision for standing in standings if standing.state == "applied"):
        for name in ENTRY_FIELDS:
            said[decision.target.origin, decision.target.address, name] |= {decision.entry[name]} - {""}

    def checked(standing: Standing) -> Standing:
        decision = standing.decision
        for name in ENTRY_FIELDS if standing.state == "applied" else ():
            if decision.entry[name] and len(said[decision.target.origin, decision.target.address, name]) > 1:
                return replace(standing, state="refused", why=say("review.contradiction"), column=name)
        return standing

    return list(map(checked, standings))


def entries_in_force(standings: Iterable[Standing]) -> dict[str, Entry]:
    """By address. An override that decides replaces the entry of another sheet; a mere comment is added to it."""
    shared: dict[str, Entry] = {}
    own: dict[str, Entry] = {}
    for decision in (standing.decision for standing in standings if standing.state == "applied"):
        layer = own if decision.target.origin == "overrides" else shared
        layer[decision.target.address] = decision.entry.over(layer.get(decision.target.address, Entry()))
    return shared | {a: entry if entry.decides else entry.over(shared.get(a, Entry())) for a, entry in own.items()}


def _is_other_task(then: str, now: str, has_twin: bool) -> bool:
    """Words may be added to a manual step's text, or dropped, unless the text is all that tells it from another."""
    old, new = set(then.split()), set(now.split())
    return bool(then) and then != now and (has_twin or not (old < new or new < old))


def _staleness(decision: Decision, now: Basis, has_twin: bool) -> Message | None:
    if decision.other_exam:
        return say("review.other_exam", title=decision.other_exam)
    if (then := decision.basis) is None:
        return say("review.made_too_early")
    if then.response != now.response:
        return say("review.response_changed")
    if then.attachments not in ("", now.attachments):
        return say("review.attachment_changed")
    if then.is_of_another_paper(now):
        return say("review.paper_changed")
    if then.step != now.step or _is_other_task(then.task, now.task, has_twin):
        return say("review.step_changed")
    # What a student meant to write is the same whatever the right answer is; what it is worth is not.
    if then.reference != now.reference and (decision.entry.points or not decision.entry.reading):
        return say("review.reference_changed")
    return None
