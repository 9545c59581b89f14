"""Whether a decision is applied, refused or stale."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from grader.reports.points_text import points_text
from grader.review.basis import Basis
from grader.review.decisions import ENTRY_FIELDS, Decision, Entry
from grader.review.entries import read_points
from grader.rubric.model import Rubric, Step
from grader.wording import Message, say


@dataclass(frozen=True, slots=True)
class Standing:
    decision: Decision
    state: Literal["applied", "refused", "stale"] = "applied"
    why: Message | None = None
    column: str = ""
    """Of a refusal: the column of review.xlsx that is at fault."""
    response: str = ""
    """What the student's paper says now."""


def step_at(rubric: Rubric, address: str) -> Step | None:
    """The step with this address, or the one that holds the item with it."""
    if address in rubric.steps or address not in rubric.items:
        return rubric.steps.get(address)
    return next(step for step in rubric.steps.values() if any(item.address == address for item in step.items))


def full_points(step: Step, address: str) -> Fraction:
    if address == step.address:
        return step.points
    marked = [item.address for item in step.items if item.marked]
    return step.points / len(marked) if address in marked else Fraction(0)


def judge(decision: Decision, step: Step, now: Basis, decimal: str) -> Standing:
    if why := _staleness(decision, now):
        return Standing(decision, "stale", why)
    entry, full = decision.entry, full_points(step, decision.address)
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
    if decision.basis:
        return Standing(decision, "stale", say("review.step_gone"))
    return Standing(decision, "refused", say("review.unknown_step", typed=decision.address), "step")


def without_paper(decision: Decision, *, absent: bool) -> Standing:
    if decision.basis:
        return Standing(decision, "stale", say("review.paper_gone"))
    why = say("review.absent", id=decision.student) if absent else say("review.unknown_id", typed=decision.student)
    return Standing(decision, "refused", why, "id")


def refuse_conflicts(standings: Sequence[Standing]) -> list[Standing]:
    """Rows of one sheet that say different things of one mark are all refused: neither is the likelier."""
    said: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for decision in (standing.decision for standing in standings if standing.state == "applied"):
        for name in ENTRY_FIELDS:
            said[decision.origin, decision.address, name] |= {getattr(decision.entry, name)} - {""}

    def checked(standing: Standing) -> Standing:
        decision = standing.decision
        for name in ENTRY_FIELDS if standing.state == "applied" else ():
            if getattr(decision.entry, name) and len(said[decision.origin, decision.address, name]) > 1:
                return replace(standing, state="refused", why=say("review.conflict"), column=name)
        return standing

    return list(map(checked, standings))


def entries_in_force(standings: Iterable[Standing]) -> dict[str, Entry]:
    """By address. An override that decides replaces the entry of another sheet; a mere comment is added to it."""
    shared: dict[str, Entry] = {}
    own: dict[str, Entry] = {}
    for decision in (standing.decision for standing in standings if standing.state == "applied"):
        layer = own if decision.origin == "overrides" else shared
        layer[decision.address] = _over(decision.entry, layer.get(decision.address, Entry()))
    return shared | {a: entry if entry.decides else _over(entry, shared.get(a, Entry())) for a, entry in own.items()}


def _over(top: Entry, under: Entry) -> Entry:
    return Entry(top.points or under.points, top.reading or under.reading, top.comment or under.comment)


def _staleness(decision: Decision, now: Basis) -> Message | None:
    if (then := decision.basis) is None:
        return say("review.made_too_early")
    if then.response != now.response:
        return say("review.response_changed")
    if then.is_of_another_paper(now):
        return say("review.paper_changed")
    if then.step != now.step:
        return say("review.step_changed")
    # What a student meant to write is the same whatever the right answer is; what it is worth is not.
    if then.reference != now.reference and (decision.entry.points or not decision.entry.reading):
        return say("review.reference_changed")
    return None
