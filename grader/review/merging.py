"""The edits of one copy of review.xlsx -> the history. Each counts once, against what that copy first showed.

Nothing in a file tells a copy that was edited further from another person's copy of the same name. So where a file
differs from the last one that came under its name, the difference is a conflict. Only a review.xlsx that stayed open
is known to be the same, and may change its own entries.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from grader.review.history import EditSource, Event, History, Slot
from grader.review.record import REVIEW_NAME, PrintedRecord
from grader.review.store import DecisionStore, Exam

BY_GROUP = "*"
"""In place of the cell, for a student whom the row covered but did not list."""

_FEW = 3
"""So many cells, those of one row, may be cleared in a copy that has hardly any other entries."""


def catch_up(store: DecisionStore, exam: Exam, record: PrintedRecord) -> None:
    """Take what the workbook's history has and the store's lacks: it was lost, or made elsewhere."""
    own = exam.history.recorded
    if record.history[: len(own)] == tuple(own):
        store.restore(exam, record.history[len(own) :])
    elif record.history != tuple(own[: len(record.history)]):
        known, theirs = set(map(_identity, exam.history.events)), History(record.history, exam.history.new_ids)
        new = [event for event in theirs.events if event.kind != "noted" and _identity(event) not in known]
        store.enter(exam, (e if e.kind == "dismissed" else replace(e, kind="set") for e in new), theirs)


def merge(
    store: DecisionStore, exam: Exam, record: PrintedRecord, edits: Sequence[Event], source: EditSource, left_open: str
) -> str:
    """Enter the edits that are new, and return the workbook's `EditSource.copy`.

    `left_open` is the copy that stayed open at this file's path, if any did.
    """
    history = exam.history
    seen, edits = History(record.history, history.new_ids), list(map(history.under_new_id, edits))
    now = {edit.slot: edit for edit in edits if edit.kind == "set"}
    earlier = _earlier_edits(history, source, left_open)
    then = {slot: event for slot, event in earlier.items() if slot in now or event.value != seen.value(slot)}
    is_same = bool(left_open) and (now.keys() <= then.keys() or then.keys() <= now.keys())
    if then and (is_same or _may_continue(then, now, in_place=source.file == REVIEW_NAME)):
        source = replace(source, copy=next(iter(then.values())).source.copy)
    else:
        earlier = then = {}
    # A cell that was edited before, and is now as it was printed, is an edit too.
    undone = [
        replace(seen.latest(slot) or replace(event, value=""), group=event.group, cell=event.cell, before=event.value)
        for slot, event in then.items()
        if slot not in now and event.kind == "set" and event.value == history.value(slot)
    ]
    known = set(map(_identity, history.events))
    new = [replace(edit, source=source, kind="set" if is_same else "conflict") for edit in undone]
    for edit in (replace(edit, source=source) for edit in edits):
        previous = earlier.get(edit.slot) if edit.kind == "set" else None
        if previous.value != edit.value if previous else _identity(edit) not in known:
            new.append(replace(edit, before=previous.value) if previous and is_same else edit)
    for event in (*(earlier.values() if is_same else ()), *now.values()):
        seen.append(event)
    store.enter(exam, [*new, *_for_rest_of_group(new, [*edits, *undone], history)], seen)
    return source.copy


def _identity(event: Event) -> tuple[object, ...]:
    """Equal for one edit, whichever copy brings it and whatever became of it."""
    return event.source.edition, event.kind == "dismissed", event.slot, event.value


def _earlier_edits(history: History, source: EditSource, left_open: str) -> dict[Slot, Event]:
    """The last edit of each cell by the copy that last came under this name, from the same edition and author."""
    alike = [
        event
        for event in history.events
        if (event.source.edition, event.source.author or source.author) == (source.edition, source.author)
        and (event.source.copy == left_open if left_open else event.source.file == source.file)
    ]
    own = (event for event in alike if event.source.copy == alike[-1].source.copy and event.cell != BY_GROUP)
    return {event.slot: event for event in own if event.kind in ("set", "agreed", "conflict")}


def _may_continue(then: Mapping[Slot, Event], now: Mapping[Slot, Event], *, in_place: bool) -> bool:
    """Whether a file may be the earlier one edited further. If not, its empty cells mean nothing."""
    missing = [event for slot, event in then.items() if slot not in now]
    # The last review.xlsx was mostly the instructor's own, so there a cell with another value is no sign.
    kept = sum(slot in now and (now[slot].value == event.value or not in_place) for slot, event in then.items())
    # As when an entry was typed for the wrong student, and then moved.
    reappear = Counter((e.field, e.value) for e in missing) <= Counter((e.field, e.value) for e in now.values())
    return len(missing) <= max(kept, _FEW) and bool(kept or reappear or not now)


def _for_rest_of_group(new: Iterable[Event], edits: Iterable[Event], history: History) -> Iterator[Event]:
    """An edit of a shared row also holds for those who have joined its group since it was printed."""
    edited = {edit.slot for edit in edits if edit.kind == "set"}
    by_group = {(edit.group, edit.field): edit for edit in new if edit.group and edit.kind == "set"}
    groups = {group for group, _ in by_group}
    members = {decision.target: decision for decision in history.decisions() if decision.group in groups}
    for member in members.values():
        for (group, field), edit in by_group.items():
            if group == member.group and (member.target, field) not in edited:
                yield replace(edit, target=member.target, basis=member.basis, response=member.response, cell=BY_GROUP)
