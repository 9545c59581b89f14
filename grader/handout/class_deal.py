"""A roster and an earlier record -> what each student is dealt."""

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from grader.dealt import DealtData, DealtRecord, Drift, refusal, texts_of
from grader.errors import GraderError
from grader.roster import Person
from grader.rubric.variants.dealing import BrokenVariant, Dealer, Variant
from grader.rubric.variants.names import set_key
from grader.wording import Message, say

_LISTED = 20


@dataclass(frozen=True)
class ClassDeal:
    """What every student of a class is dealt."""

    listed: tuple[DealtData, ...]
    """Of the students on this roster."""
    everyone: tuple[DealtData, ...]
    """With those of earlier runs."""
    variants: Mapping[str, Variant]
    """Everyone's, by ID."""
    replaced: tuple[DealtData, ...]
    """What earlier runs dealt that no longer holds."""
    notices: tuple[Message, ...]


def deal_class(
    dealer: Dealer, people: Sequence[Person], roster: Path, earlier: DealtRecord | None, *, redeal: bool
) -> ClassDeal:
    """Deals the `people`. Raises `GraderError` rather than give anyone other numbers than before, unless `redeal`."""
    before, deal = _dealt_before(people, earlier), cache(dealer.of)
    if dealer.has_sets:
        _refuse_unknown_sets(dealer, people, roster)
    drift = Drift(earlier, dealer.rubric, deal) if earlier else None
    replaced = _outdated(drift, people, before, redeal=redeal) if drift else {}
    kept = [data for data in (earlier.students if earlier else ()) if data.id not in replaced]
    numbers, notices = _set_numbers(dealer, people, before, kept) if dealer.has_sets else ({}, [])
    if not dealer.has_sets and any(person.variant for person in people):
        notices.append(say("handout.column_unused", file=roster))
    if dealer.has_draws and (nameless := [person.id for person in people if not person.number]):
        notices.append(say("handout.no_student_id", count=len(nameless), example=nameless[0]))
    listed = []
    faults: dict[str, Message] = {}
    for person in people:
        known = before.get(person.id) or DealtData(person.id, "", "", "", {})
        try:
            variant = deal(known.id, numbers.get(person.id, ""))
        except BrokenVariant as error:
            if dealer.has_draws:
                raise
            faults |= {message.text(): message for message in error.messages}
            continue
        inputs = texts_of(dealer.rubric, variant.inputs)
        listed.append(DealtData(known.id, person.name or known.name, person.group or known.group, variant.name, inputs))
    if faults:
        raise GraderError(*faults.values())
    everyone = tuple({data.id: data for data in (*kept, *listed)}.values())
    variants = {data.id: deal(data.id, data.variant if dealer.has_sets else "") for data in everyone}
    history = _history(drift, set(variants), set(replaced)) if drift else ()
    told = (*history, *notices, *_sharing(dealer, everyone))
    return ClassDeal(tuple(listed), everyone, variants, tuple(replaced.values()), told)


def _history(drift: Drift, now: set[str], replaced: set[str]) -> Iterator[Message]:
    """Who keeps their numbers, and who does not."""
    earlier = {data.id for data in drift.record.students}
    if kept := earlier - replaced:
        yield say("handout.kept", kept=len(kept), new=len(now - earlier))
        if drift.added:
            yield say("variants.inputs_added", names=", ".join(drift.added))
    if replaced:
        yield say("handout.redealt", count=len(replaced & now), dropped=len(replaced - now))


def _sharing(dealer: Dealer, everyone: Sequence[DealtData]) -> Iterator[Message]:
    if not dealer.variants:
        yield say("handout.same_for_all")
    elif dealer.has_draws:
        uses = Counter(tuple(sorted(data.inputs.items())) for data in everyone)
        if sharing := sum(count for count in uses.values() if count > 1):
            yield say("handout.shared_numbers", count=sharing)


def _dealt_before(people: Sequence[Person], earlier: DealtRecord | None) -> dict[str, DealtData]:
    """By the roster's ID, which Excel may since have robbed of its leading zero."""
    found = {person.id: data for person in people if earlier and (data := earlier.dealt_to(person.id))}
    claims = Counter(data.id for data in found.values())
    return {student: data for student, data in found.items() if student == data.id or claims[data.id] == 1}


def _refuse_unknown_sets(dealer: Dealer, people: Sequence[Person], roster: Path) -> None:
    faults = [
        say("handout.roster_set", file=roster, id=person.id, cause=dealer.no_such_set(person.variant))
        for person in people
        if set_key(person.variant) and not dealer.data_set(person.variant)
    ]
    if faults:
        raise GraderError(*faults[:_LISTED])


def _outdated(
    drift: Drift, people: Sequence[Person], before: dict[str, DealtData], *, redeal: bool
) -> dict[str, DealtData]:
    """By ID, what the record holds that the rubric or the roster would no longer deal."""
    earlier, has_sets = drift.record, drift.rubric.variants and drift.rubric.variants.sets
    shared, own = list(drift.shared()), {data.id: list(drift.of(data)) for data in earlier.students}
    for person in people:
        data = before.get(person.id)
        if data and has_sets and set_key(person.variant) not in ("", set_key(data.variant)):
            own[data.id].append(say("handout.other_set", id=data.id, then=data.variant or "-", now=person.variant))
    if not redeal and (differences := [*shared, *(each for found in own.values() for each in found)]):
        raise refusal(earlier, differences, say("handout.redeal_remedy"))
    return {data.id: data for data in earlier.students if shared or own[data.id]}


def _set_numbers(
    dealer: Dealer, people: Sequence[Person], before: dict[str, DealtData], kept: Sequence[DealtData]
) -> tuple[dict[str, str], list[Message]]:
    """The roster's number, else the one dealt before, else that of the set which fewest have."""
    numbers: dict[str, str] = {}
    for person in people:
        data = before.get(person.id)
        if found := dealer.data_set(person.variant) or dealer.data_set(data.variant if data else ""):
            numbers[person.id] = found.number
    listed = {data.id for data in before.values()}
    uses = Counter(map(set_key, [*numbers.values(), *(data.variant for data in kept if data.id not in listed)]))
    sets = dealer.variants.sets if dealer.variants else {}
    queue = sorted((uses[key], position, found.number) for position, (key, found) in enumerate(sets.items()))
    waiting = [person.id for person in people if person.id not in numbers]
    for student in waiting:
        count, position, numbers[student] = queue[0]
        heapq.heapreplace(queue, (count + 1, position, numbers[student]))
    return numbers, [say("handout.dealt_in_turn", count=len(waiting))] if waiting else []
