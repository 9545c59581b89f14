"""The edits of one copy of review.xlsx -> the history. Each counts once, against what that copy first showed."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from grader.review.history import EditSource, Event, History, Slot
from grader.review.record import PrintedRecord
from grader.review.store import DecisionStore, Exam

BY_GROUP = "*"
"""In place of the cell, for a student whom the row covered but did not list."""


def catch_up(store: DecisionStore, exam: Exam, record: PrintedRecord) -> None:
    """Take what the workbook's history has and the store's lacks: it was lost, or made elsewhere."""
    own = exam.history.events
    if record.history[: len(own)] == tuple(own):
        store.restore(exam, record.history[len(own) :])
    elif record.history != tuple(own[: len(record.history)]):
        known = set(map(_identity, own))
        new = [event for event in record.history if event.kind != "noted" and _identity(event) not in known]
        store.enter(
            exam, (e if e.kind == "dismissed" else replace(e, kind="set") for e in new), History(record.history)
        )


def merge(
    store: DecisionStore,
    exam: Exam,
    record: PrintedRecord,
    edits: Sequence[Event],
    source: EditSource,
    earlier_copy: str,
) -> str:
    """Returns the `EditSource.copy` that the workbook is: `earlier_copy` edited further, or a new one."""
    shown = History(record.history)
    events = exam.history.events if earlier_copy else ()
    earlier = [e for e in events if (e.source.copy, e.source.edition) == (earlier_copy, source.edition)]
    last = {e.slot: e for e in earlier if e.kind in ("set", "agreed", "conflict") and e.cell != BY_GROUP}
    if last and _continues(edits, last, shown, is_open=earlier_copy == store.left_open):
        source = replace(source, copy=earlier_copy)
        edits = [*edits, *_undone(edits, last, shown)]
    else:
        last = {}
    known = set(map(_identity, exam.history.events))
    new = []
    for edit in (replace(edit, source=source) for edit in edits):
        previous = last.get(edit.slot) if edit.kind == "set" else None
        if previous and previous.value != edit.value:
            new.append(replace(edit, before=previous.value) if previous.kind == "set" else edit)
        elif not previous and _identity(edit) not in known:
            new.append(edit)
    store.enter(exam, [*new, *_for_rest_of_group(new, edits, exam.history)], shown)
    return source.copy


def _identity(event: Event) -> tuple[object, ...]:
    """Equal for one edit, whichever copy brings it and whatever became of it."""
    return event.source.edition, event.kind == "dismissed", event.slot, event.value


def _continues(edits: Sequence[Event], last: dict[Slot, Event], shown: History, *, is_open: bool) -> bool:
    """Whether it is the same copy. Another under the same name must take nothing back with its empty cells."""
    now = {edit.slot: edit.value for edit in edits if edit.kind == "set"}
    then = {slot: event.value for slot, event in last.items() if event.value != shown.value(slot) or slot in now}
    unchanged = sum(now.get(slot) == value for slot, value in then.items())
    return then.keys() <= now.keys() or 2 * unchanged >= len(then) or (is_open and now.keys() <= then.keys())


def _undone(edits: Sequence[Event], last: dict[Slot, Event], shown: History) -> Iterator[Event]:
    """An edit for each cell that was edited before, and is now as it was printed."""
    edited = {edit.slot for edit in edits if edit.kind == "set"}
    for slot, event in last.items():
        if slot not in edited and event.kind == "set":
            yield replace(shown.latest(slot) or replace(event, value=""), group=event.group, cell=event.cell)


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
