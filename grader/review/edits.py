"""A returned review.xlsx -> its edits: an event for each cell that differs from what the workbook first showed."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count

from grader.errors import GraderError
from grader.review.decisions import ENTRY_FIELDS, Decision, DecisionTarget, Entry, Origin
from grader.review.entries import read_choice
from grader.review.history import Event, History, Slot, events_of
from grader.review.reading_back import ReturnedBook, TypedRow, as_typed
from grader.review.record import PrintedRow
from grader.review.rows import entry_in, partly_sorted, tied_rows, was_sorted_alone
from grader.wording import Message, say


def edits_in(returned: ReturnedBook, find_step: Callable[[str], str]) -> tuple[list[Event], list[Message]]:
    """The edits, and the choices that could not be carried out. Raises if an entry cannot be tied to any mark.

    `find_step` gives the address that a typed label means.
    """
    reader = _EditReader(returned, find_step)
    reader.read_shared_rows("questions")
    reader.read_shared_rows("items")
    reader.read_manual()
    reader.read_overrides()
    reader.refuse_sorted_columns()
    reader.read_stale()
    reader.read_conflicts()
    return reader.edits(), reader.unheeded


def _stands_in_the_way(rival: Event, chosen: Event) -> bool:
    """Points count beside a reading of the same row, and an override before the other sheets' entries for its mark."""
    if rival.target == chosen.target:
        return rival.field == "points"
    outranked = chosen.target.origin == "overrides" != rival.target.origin
    return not (outranked and rival.target.address == chosen.target.address)


class _EditReader:
    def __init__(self, returned: ReturnedBook, find_step: Callable[[str], str]) -> None:
        self.returned, self.record, self.find_step = returned, returned.record, find_step
        self.shown = History(self.record.history, self.record.profile.new_ids)
        self.typed: dict[Slot, Event] = {}
        self.implied: list[Event] = []
        """What follows from the edits. A value typed for the same field comes first."""
        self.unheeded: list[Message] = []
        self.columns: dict[tuple[str, str], dict[int, tuple[TypedRow, str, str]]] = defaultdict(dict)
        """By sheet and role, each row with what its cell held when printed and holds now."""

    def edits(self) -> list[Event]:
        # Typing a value anew settles a conflict that the workbook showed.
        for conflict in self.shown.conflicts():
            if conflict.proposed.slot in self.typed or conflict.stored.slot in self.typed:
                self.implied.append(replace(conflict.proposed, kind="dismissed"))
        implied = {(e.kind, e.slot, e.value): e for e in self.implied if e.kind != "set" or e.slot not in self.typed}
        return [replace(e, before=self.shown.value(e.slot)) for e in (*implied.values(), *self.typed.values())]

    def read_shared_rows(self, kind: Origin) -> None:
        """A table whose rows each speak for several students."""
        for row, printed in tied_rows(self.returned, kind):
            for old in self._known(row, printed).decisions:
                self._compare(old, row)

    def read_manual(self) -> None:
        printed = {old.target: old for row in self._printed("manual") for old in row.decisions}
        roles = self.record.headings.get("manual", ())
        addresses = [role.removeprefix("points ") for role in roles if role.startswith("points ")]
        # Format 1 numbered no rows, so there the ID alone counts.
        rows = [row for row, _ in tied_rows(self.returned, "manual")] if "code" in roles else None
        for row in self.returned.tables.get("manual", ()) if rows is None else rows:
            student = self.record.student(row["id"])
            # The grid has no row for an unknown student, so that entry is shown among the overrides.
            origin: Origin = "manual" if student in self.record.papers else "overrides"
            for target in (DecisionTarget(origin, student, address) for address in addresses):
                self._compare(printed.get(target, Decision(target, Entry())), row, f" {target.address}")

    def read_overrides(self) -> None:
        """Rows come and go here, so each is known by the ID and the step that it holds."""
        if "overrides" not in self.returned.tables:
            return
        printed: dict[DecisionTarget, list[Decision]] = defaultdict(list)
        for old in (old for row in self._printed("overrides") for old in row.decisions):
            target = old.target
            printed[DecisionTarget("overrides", as_typed(target.student), as_typed(target.address))].append(old)
        rows: dict[DecisionTarget, dict[Entry, TypedRow]] = defaultdict(dict)
        for row in self.returned.tables["overrides"]:
            if entry := entry_in(row):
                target = DecisionTarget("overrides", row["id"], row["step"])
                if target not in printed:
                    target = DecisionTarget("overrides", self.record.student(row["id"]), self._address(row["step"]))
                numbered = self.record.rows.get("overrides", {}).get(row["code"])
                known = printed.get(target)
                if numbered and known and numbered.decisions[0] not in known and entry not in (d.entry for d in known):
                    raise partly_sorted(self.returned, row)
                rows[target][entry] = row
        for target in dict.fromkeys([*printed, *rows]):
            self._compare_overrides(target, printed[target], rows[target])

    def _compare_overrides(self, target: DecisionTarget, printed: list[Decision], rows: dict[Entry, TypedRow]) -> None:
        changed = [old for old in printed if old.entry not in rows]
        places = (replace(target, which=str(number or "")) for number in count())
        free = (Decision(place, Entry()) for place in places if all(place != old.target for old in printed))
        for entry, row in rows.items():
            if all(entry != old.entry for old in printed):
                self._compare(changed.pop(0) if changed else next(free), row)
        for deleted in changed:
            self._take(events_of(replace(deleted, entry=Entry()), fields=[e.field for e in events_of(deleted)]))

    def refuse_sorted_columns(self) -> None:
        """Sorting a yellow column by itself leaves both ends of every row as they were."""
        for (sheet, _), cells in self.columns.items():
            if was_sorted_alone([(before, after) for _, (_, before, after) in sorted(cells.items())]):
                row = next(row for row, before, after in cells.values() if before != after)
                raise GraderError(say("review.column_sorted", file=self.returned.path, sheet=sheet, row=row.row + 1))

    def read_stale(self) -> None:
        # Deciding a mark anew, on another sheet, is the answer to a stale decision on it.
        decided = {e.target.subject for e in self.typed.values() if e.value and e.basis and e.field != "comment"}
        for printed in self._printed("stale"):
            if (printed.successor or printed.decisions[0].target).subject in decided:
                self._withdraw(printed.decisions[0])
        for row, found in tied_rows(self.returned, "stale"):
            printed = self._known(row, found)
            old, action = printed.decisions[0], self._action(row, "keep", "discard")
            entry = old.entry if old.target.origin == "questions" else entry_in(row)
            if action == "discard" or not entry:
                self._withdraw(old)
            elif action == "keep":
                self._keep(replace(old, entry=entry), old, printed, row)
            elif entry != old.entry:
                self._withdraw(old)
                self._take(events_of(replace(old, entry=entry, group="")), row.cell("action"))

    def _keep(self, kept: Decision, old: Decision, printed: PrintedRow, row: TypedRow) -> None:
        target = printed.successor or old.target
        if target.origin != "questions":
            address = self._address(row["successor"]) if row["successor"] else target.address
            # It no longer speaks for a group, so it goes where decisions on one student are.
            in_grid = f"points {address}" in self.record.headings.get("manual", ()) and not kept.entry.reading
            target = DecisionTarget("manual" if in_grid else "overrides", target.student, address)
        if basis := self.record.basis(target):
            self._withdraw(old)
            self._take(events_of(Decision(target, kept.entry, basis)), row.cell("action"))
        else:
            has_paper = target.student in self.record.papers
            why = "review.keep_needs_step" if has_paper else "review.keep_needs_paper"
            why = why if target.student else "review.keep_needs_question"
            self.unheeded.append(say(why, id=target.student, step=target.address))

    def read_conflicts(self) -> None:
        for row, found in tied_rows(self.returned, "conflicts"):
            action = self._action(row, "keep_first", "take_second")
            for proposed in self._known(row, found).conflicts if action else ():
                self.implied.append(replace(proposed, kind="dismissed", cell=row.cell("action")))
                if action == "take_second":
                    self._take([replace(proposed, kind="set")], row.cell("action"))
                    for slot in proposed.rivals:
                        if (loser := self.shown.latest(slot)) and _stands_in_the_way(loser, proposed):
                            self.implied.append(replace(loser, value="", cell=row.cell("action")))

    def _compare(self, old: Decision, row: TypedRow, suffix: str = "") -> None:
        """Take each cell of `row` that no longer holds what `old` had."""
        entry = entry_in(row, suffix)
        for name in (name for name in ENTRY_FIELDS if name + suffix in row.columns):
            self.columns[row.sheet, name + suffix][row.row] = row, old.entry[name], entry[name]
            if entry[name] != old.entry[name]:
                new = replace(old, entry=entry, basis=self.record.basis(old.target))
                self._take(events_of(new, fields=[name]), row.cell(name + suffix))

    def _take(self, events: Iterable[Event], cell: str = "") -> None:
        """A row that was copied may be there twice, but must not say two things."""
        for event in events:
            if (first := self.typed.setdefault(event.slot, replace(event, cell=cell))).value != event.value:
                fault = say("review.said_twice", file=self.returned.path, cell=cell, other=first.cell or cell)
                raise GraderError(fault)

    def _withdraw(self, stale: Decision) -> None:
        """Take back a decision of this exam, or turn down one that is another's."""
        for event in events_of(replace(stale, group="")):
            self.implied.append(replace(event, kind="dismissed") if stale.other_exam else replace(event, value=""))

    def _printed(self, kind: str) -> Iterable[PrintedRow]:
        return self.record.rows.get(kind, {}).values()

    def _known(self, row: TypedRow, printed: PrintedRow | None) -> PrintedRow:
        if printed is None:
            role = next(role for role in (*ENTRY_FIELDS, "action") if row[role])
            raise GraderError(say("review.stray_entry", file=self.returned.path, cell=row.cell(role)))
        return printed

    def _action(self, row: TypedRow, *actions: str) -> str:
        action = read_choice(row["action"], actions)
        if row["action"] and not action:
            raise GraderError(say("review.unknown_action", file=self.returned.path, cell=row.cell("action")))
        return action

    def _address(self, label: str) -> str:
        """The workbook's own steps come first, as it may be of another exam than the one being graded."""
        known = [*self.record.steps, *self.record.items]
        named = {address for address in known if label in (address, address.partition(".")[2])}
        return named.pop() if len(named) == 1 else label if label in known else self.find_step(label)
