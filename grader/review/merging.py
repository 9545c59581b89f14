"""The edits in a returned review.xlsx -> the stored decisions.

Only what differs from the workbook as it was printed is an edit. So an old copy, or one from which rows were deleted,
takes nothing away from the decisions made since; and merging the same workbook twice changes nothing more.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from grader.errors import GraderError
from grader.intake.folding import squashed
from grader.review.decisions import ENTRY_FIELDS, Decision, Entry
from grader.review.reading_back import Returned, TypedRow, as_typed
from grader.review.record import stale_code
from grader.wording import Message, catalogue, say

K = TypeVar("K")
V = TypeVar("V")


def merge(stored: Sequence[Decision], returned: Returned, find_step: Callable[[str], str]) -> tuple[Decision, ...]:
    """`find_step` gives the address that a typed label means. Raises if an entry cannot be tied to any mark."""
    merger = _Merger(stored, returned)
    merger.take_stale()
    merger.take_items()
    merger.take_manual()
    merger.take_overrides(find_step)
    if merger.faults:
        raise GraderError(*merger.faults[:10], say("review.left_untouched", file=returned.path))
    return merger.result()


class _Merger:
    def __init__(self, stored: Sequence[Decision], returned: Returned) -> None:
        self.stored, self.returned, self.record = stored, returned, returned.record
        self.stale = set(self.record.stale)
        self.removed: set[Decision] = set()
        self.cleared: set[tuple[str, str, str]] = set()
        """Origin, student and address of cells that were edited."""
        self.regrouped: dict[str, Entry] = {}
        self.added: list[Decision] = []
        self.faults: list[Message] = []

    def result(self) -> tuple[Decision, ...]:
        # Deciding a mark anew is the answer to a stale decision on it.
        answered = {(new.student, new.address) for new in self.added if new.entry.decides and new.basis}
        kept = []
        for old in self.stored:
            if old in self.removed or (old.origin, old.student, old.address) in self.cleared:
                continue
            if old in self.stale and (old.student, old.address) in answered:
                continue
            if old.group not in self.regrouped:
                kept.append(old)
            elif old in self.stale:
                kept.append(replace(old, group=""))
            elif entry := self.regrouped[old.group]:
                kept.append(replace(old, entry=entry))
        return tuple(dict.fromkeys([*kept, *self.added]))

    def take_items(self) -> None:
        edits = []
        for row in self.returned.tables.get("items", ()):
            printed = self.record.groups.get(row["code"])
            if (entry := _entry(row)) == (printed.entry if printed else Entry()):
                continue
            if printed and row["step"] == as_typed(printed.address):
                edits.append((row["code"], entry, row.cell(_first_filled(entry))))
            else:
                self._stray(row.cell(_first_filled(entry)))
        for group, entry in self._once_each(edits):
            printed = self.record.groups[group]
            self.regrouped[group] = entry
            for student in printed.students:
                self.cleared.add(("items", student, printed.address))
                if entry:
                    basis = self.record.basis(student, printed.address)
                    self.added.append(
                        Decision("items", student, printed.address, entry, basis, group, printed.response)
                    )

    def take_manual(self) -> None:
        printed = {(old.student, old.address): old.entry for old in self.record.current if old.origin == "manual"}
        roles = self.record.headings.get("manual", ())
        addresses = [role.removeprefix("points ") for role in roles if role.startswith("points ")]
        edits = []
        for row in self.returned.tables.get("manual", ()):
            # By the ID that is in sight, so that a list pasted over the grid in another order is read as it shows.
            student = self.record.student(row["id"])
            for address in addresses:
                entry = Entry(points=row[f"points {address}"], comment=row[f"comment {address}"])
                if entry != printed.get((student, address), Entry()):
                    edits.append(((student, address), entry, row.cell(f"{_first_filled(entry)} {address}")))
        for (student, address), entry in self._once_each(edits):
            self.cleared.add(("manual", student, address))
            if entry:
                # The grid has no row for an unknown student, so that entry is shown among the overrides.
                basis = self.record.basis(student, address)
                self.added.append(Decision("manual" if basis else "overrides", student, address, entry, basis))

    def take_overrides(self, find_step: Callable[[str], str]) -> None:
        if "overrides" not in self.returned.tables:
            return
        printed = [old for old in self.record.current if old.origin == "overrides"]
        shown = [(as_typed(old.student), as_typed(old.address), old.entry) for old in printed]
        rows = [(row["id"], row["step"], _entry(row)) for row in self.returned.tables["overrides"]]
        before, after = set(shown), set(rows)
        self.removed.update(old for old, row in zip(printed, shown, strict=True) if row not in after)
        for typed_id, label, entry in rows:
            if entry and (typed_id, label, entry) not in before:
                student = self.record.student(typed_id)
                address = label if label in self.record.steps or label in self.record.items else find_step(label)
                self.added.append(Decision("overrides", student, address, entry, self.record.basis(student, address)))

    def take_stale(self) -> None:
        printed = {stale_code(old): old for old in self.record.stale}
        edits = []
        for row in self.returned.tables.get("stale", ()):
            old, entry, action = printed.get(row["code"]), _entry(row), _action(row["action"])
            if not row["action"] and entry == (old.entry if old else Entry()):
                continue
            if not old or self.record.student(row["id"]) not in (old.student, as_typed(old.student)):
                self._stray(row.cell("action"))
            elif row["action"] and not action:
                self.faults.append(say("review.unknown_action", file=self.returned.path, cell=row.cell("action")))
            else:
                edits.append((old, (action, entry), row.cell("action")))
        for old, (action, entry) in self._once_each(edits):
            self.removed.add(old)
            if action == "discard" or not entry:
                continue
            if action == "keep" and (basis := self.record.basis(old.student, old.address)):
                # It no longer speaks for a group, so it goes where decisions on one student are.
                in_grid = f"points {old.address}" in self.record.headings.get("manual", ()) and not entry.reading
                if in_grid:
                    self.cleared.add(("manual", old.student, old.address))
                self.added.append(
                    Decision("manual" if in_grid else "overrides", old.student, old.address, entry, basis)
                )
            else:
                self.added.append(replace(old, entry=entry, group=""))

    def _stray(self, cell: str) -> None:
        self.faults.append(say("review.stray_entry", file=self.returned.path, cell=cell))

    def _once_each(self, edits: Iterable[tuple[K, V, str]]) -> Iterator[tuple[K, V]]:
        """A row that was copied may be there twice, but must not say two things."""
        seen: dict[K, tuple[V, str]] = {}
        for target, value, cell in edits:
            if target not in seen:
                seen[target] = value, cell
                yield target, value
            elif seen[target][0] != value:
                self.faults.append(say("review.said_twice", file=self.returned.path, cell=cell, other=seen[target][1]))


def _entry(row: TypedRow) -> Entry:
    return Entry(*(row[name] for name in ENTRY_FIELDS))


def _first_filled(entry: Entry) -> str:
    return next((name for name in ENTRY_FIELDS if getattr(entry, name)), "points")


def _action(typed: str) -> str:
    for action in ("keep", "discard"):
        if squashed(typed) in (squashed(catalogue(language, "review")[action]) for language in ("en", "vi")):
            return action
    return ""
