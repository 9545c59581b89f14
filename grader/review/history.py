"""One exam's decisions, as a list of events that is only added to. What is in force is worked out from it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from grader.notation.numbers.patterns import exact_number
from grader.review.basis import Basis
from grader.review.decisions import ENTRY_FIELDS, Decision, DecisionTarget, Entry, EntryField
from grader.review.entries import read_answer

EventKind = Literal["set", "agreed", "conflict", "dismissed", "noted"]
"""What an event does to its field.

- ``set`` gives it a value. An empty one takes the decision back.
- ``agreed`` is an edit to the value that someone else had already given. It changes nothing.
- ``conflict`` is an edit whose author may not have seen what is stored. It waits for the instructor.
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
    """Equal for files that may be one copy, saved several times."""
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
    rivals: tuple[Slot, ...] = ()
    """Of a conflict: the other cells that decide the same mark, and whose values its author had not seen."""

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

    def __init__(self, events: Iterable[Event] = (), new_ids: Mapping[str, str] | None = None) -> None:
        self.new_ids = new_ids or {}
        """The present ID of each student who had another."""
        self.recorded: list[Event] = []
        """As they are stored."""
        self.events: list[Event] = []
        """The same under the students' present IDs, like all that the methods return."""
        self._latest: dict[Slot, Event] = {}
        self._deciding: dict[str, dict[Slot, None]] = defaultdict(dict)
        """By student, the slots of points and readings."""
        self._origins: set[tuple[Slot, str]] = set()
        self._conflicts: dict[Slot, dict[str, Event]] = {}
        self._dismissed: set[tuple[Slot, str]] = set()
        for event in events:
            self.append(event)

    def append(self, event: Event) -> None:
        """Add an event whose kind is settled."""
        self.recorded.append(event)
        self.events.append(event := self.under_new_id(event))
        slot, meaning = event.slot, _meaning(event.field, event.value)
        if event.kind == "set":
            self._latest[slot] = event
            self._origins.add((slot, event.source.checksum))
            if event.field in ("points", "reading"):
                self._deciding[event.target.student][slot] = None
        elif event.kind == "noted" and slot in self._latest:
            self._latest[slot] = replace(self._latest[slot], basis=event.basis, response=event.response)
        elif event.kind == "conflict":
            self._conflicts.setdefault(slot, {})[meaning] = event
        elif event.kind == "dismissed":
            self._dismissed.add((slot, event.value))
        if event.kind in ("set", "dismissed"):
            self._conflicts.get(slot, {}).pop(meaning, None)

    def under_new_id(self, event: Event) -> Event:
        if not (student := self.new_ids.get(event.target.student)):
            return event
        rivals = tuple((replace(target, student=student), name) for target, name in event.rivals)
        return replace(event, target=replace(event.target, student=student), rivals=rivals)

    def merged(self, edit: Event, seen: "History") -> Event:
        """A ``set`` as what it turns out to be, given that its author was looking at `seen`."""
        latest, stored = self.latest(edit.slot), _meaning(edit.field, self.value(edit.slot))
        # Someone may also have changed the cell and changed it back, which is a decision too.
        is_unseen = latest and latest.source.file and (edit.slot, latest.source.checksum) not in seen._origins
        is_overtaken = is_unseen or stored != _meaning(edit.field, edit.before)
        if is_overtaken and stored == _meaning(edit.field, edit.value):
            return replace(edit, kind="agreed", rivals=())
        rivals = tuple(rival.slot for rival in self._rivals(edit) if rival.value != seen.value(rival.slot))
        return replace(edit, kind="conflict" if is_overtaken or rivals else "set", rivals=rivals)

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
            own = self._latest.get(proposed.slot) or replace(proposed, value="", source=EditSource())
            # An override comes before the other sheets, so it is the one that counts.
            held = [event for event in (own, *(self._latest[slot] for slot in proposed.rivals)) if event.value]
            stored = max(held, key=lambda event: event.target.origin == "overrides", default=own)
            found.append(Conflict(stored, proposed))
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
        """Points or a reading, in any other cell, that may give the same mark another value."""
        is_deciding = edit.value and edit.field in ("points", "reading")
        for rival in map(self._latest.__getitem__, self._deciding[edit.target.student]) if is_deciding else ():
            says_the_same = _statement(rival) == _statement(edit)
            if rival.value and rival.slot != edit.slot and _overlap(rival, edit) and not says_the_same:
                yield rival


def _statement(event: Event) -> tuple[str, ...]:
    return event.target.address, event.field, _meaning(event.field, event.value)


def _overlap(one: Event, other: Event) -> bool:
    """Whether they are about one mark, or about a step and one of its items."""
    if one.basis and other.basis and bool(one.basis.item) != bool(other.basis.item):
        return replace(one.basis, item=0) == replace(other.basis, item=0)
    return one.target.address == other.target.address


def _meaning(field: EntryField, value: str) -> str:
    """Equal for two spellings of one value, such as ``0,50`` and ``0.5``, or ``Yes`` and ``có``."""
    if field == "points" and (points := exact_number(value)) is not None:
        return f"={points}"
    if field == "answer" and (answer := read_answer(value)) is not None:
        return f"={answer}"
    return value
