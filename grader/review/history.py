"""One exam's decisions, as a list of events that is only added to. What is in force is worked out from it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from grader.notation.numbers.patterns import exact_number
from grader.review.basis import Basis
from grader.review.decisions import ENTRY_FIELDS, Decision, DecisionTarget, Entry, EntryField, Origin
from grader.review.entries import read_answer

EventKind = Literal["set", "agreed", "conflict", "dismissed", "noted"]
"""What an event does to its field.

- ``set`` gives it a value. An empty one takes the decision back.
- ``agreed`` is an edit to the value that someone else had already given. It changes nothing.
- ``conflict`` is an edit whose author had not seen the stored value. It waits for the instructor.
- ``dismissed`` turns down the value of a conflict, or one that another exam offers.
- ``noted`` completes the basis or the response of the value in force, once the paper has been read.
"""
Slot = tuple[DecisionTarget, EntryField]
"""Where one value is kept."""


@dataclass(frozen=True, slots=True)
class EditSource:
    """Where and when an edit was made. All empty for what the grader did itself."""

    file: str = ""
    author: str = ""
    when: str = ""
    """In ISO 8601, with its time zone."""
    edition: str = ""
    """Equal for all copies of one review.xlsx as the grader wrote it."""
    copy: str = ""
    """Equal for one copy however often it is saved."""
    checksum: str = ""
    """Of the file as it was read."""


@dataclass(frozen=True, slots=True)
class Event:
    """Something that happened to one field of one target. `basis`, `group` and `response` are as in a `Decision`."""

    kind: EventKind
    target: DecisionTarget
    field: EntryField
    value: str
    before: str = ""
    """The value that its author saw there."""
    basis: Basis | None = None
    group: str = ""
    response: str = ""
    source: EditSource = EditSource()
    cell: str = ""

    @property
    def slot(self) -> Slot:
        return self.target, self.field


@dataclass(frozen=True, slots=True)
class Conflict:
    """Two values for one mark or question, given by people who had not seen each other's."""

    stored: Event
    """It stays in force until the instructor chooses."""
    proposed: Event


def events_of(decision: Decision, kind: EventKind = "set", fields: Iterable[EntryField] | None = None) -> list[Event]:
    """An event for each of `fields`, which by default are those that hold something."""
    target, entry = decision.target, decision.entry
    names = [name for name in ENTRY_FIELDS if entry[name]] if fields is None else fields
    return [Event(kind, target, n, entry[n], "", decision.basis, decision.group, decision.response) for n in names]


class History:
    """Only `store.DecisionStore` adds to the history that is kept."""

    def __init__(self, events: Iterable[Event] = ()) -> None:
        self.events: list[Event] = []
        self._latest: dict[Slot, Event] = {}
        self._conflicts: dict[Slot, dict[str, Event]] = {}
        self._dismissed: set[tuple[Slot, str]] = set()
        for event in events:
            self.append(event)

    def append(self, event: Event) -> None:
        """Add an event whose kind is settled."""
        self.events.append(event)
        slot, meaning = event.slot, _meaning(event.field, event.value)
        if event.kind == "set":
            self._latest[slot] = event
        elif event.kind == "noted" and slot in self._latest:
            self._latest[slot] = replace(self._latest[slot], basis=event.basis, response=event.response)
        elif event.kind == "conflict":
            self._conflicts.setdefault(slot, {})[meaning] = event
        elif event.kind == "dismissed":
            self._dismissed.add((slot, event.value))
        if event.kind in ("set", "dismissed"):
            self._conflicts.get(slot, {}).pop(meaning, None)

    def merged(self, edit: Event, seen: "History") -> Event:
        """A ``set`` as what it turns out to be, given that its author was looking at `seen`."""
        stored = _meaning(edit.field, self.value(edit.slot))
        if stored != _meaning(edit.field, edit.before):
            return replace(edit, kind="agreed" if stored == _meaning(edit.field, edit.value) else "conflict")
        for rival in self._rivals(edit):
            is_own = bool(edit.source.copy) and rival.source.copy == edit.source.copy
            if rival.value != seen.value(rival.slot) and not is_own:
                return replace(edit, kind="conflict")
        return edit

    def latest(self, slot: Slot) -> Event | None:
        """The event that gave a field its value, or took it back."""
        return self._latest.get(slot)

    def value(self, slot: Slot) -> str:
        return event.value if (event := self._latest.get(slot)) else ""

    def decisions(self) -> tuple[Decision, ...]:
        """All that have not been taken back."""
        found: dict[tuple[DecisionTarget, Basis | None], Decision] = {}
        for event in self._latest.values():
            if event.value:
                key, entry = (event.target, event.basis), Entry(**{event.field: event.value})
                old = found.get(key) or Decision(event.target, Entry(), event.basis)
                group, response = old.group or event.group, old.response or event.response
                found[key] = Decision(event.target, entry.over(old.entry), event.basis, group, response)
        return tuple(found.values())

    def conflicts(self) -> tuple[Conflict, ...]:
        """Those that are still open."""
        found = []
        for proposed in (event for by_value in self._conflicts.values() for event in by_value.values()):
            own = self._latest.get(proposed.slot)
            rivals = [rival for rival in self._rivals(proposed) if rival.target.origin == "overrides" or not own]
            found.append(
                Conflict(next(iter(rivals), own or replace(proposed, value="", source=EditSource())), proposed)
            )
        return tuple(found)

    def offers_from(self, other: "History", title: str) -> Iterator[Decision]:
        """The decisions of another exam on what is neither decided nor turned down in this one."""
        decided = {decision.target.subject for decision in self.decisions() if decision.entry.decides}
        for decision in other.decisions():
            events = [e for e in events_of(decision) if (e.slot, e.value) not in self._dismissed]
            entry = Entry(**{event.field: event.value for event in events if event.value != self.value(event.slot)})
            if entry and decision.target.subject not in decided:
                yield replace(decision, entry=entry, group="", other_exam=title)

    def _rivals(self, edit: Event) -> Iterator[Event]:
        """Other points, or another reading, for the same mark on another sheet."""
        target = edit.target
        origins: tuple[Origin, ...] = ("items", "manual") if target.origin == "overrides" else ("overrides",)
        for origin in origins if edit.value and edit.field in ("points", "reading") else ():
            rival = self._latest.get((DecisionTarget(origin, target.student, target.address), edit.field))
            if rival and rival.value and _meaning(edit.field, rival.value) != _meaning(edit.field, edit.value):
                yield rival


def _meaning(field: EntryField, value: str) -> str:
    """Equal for two spellings of one value, such as ``0,50`` and ``0.5``, or ``Yes`` and ``có``."""
    if field == "points" and (points := exact_number(value)) is not None:
        return f"={points}"
    if field == "answer" and (answer := read_answer(value)) is not None:
        return f"={answer}"
    return value
