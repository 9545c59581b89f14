"""The class list, and finding a student on it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from grader.errors import GraderError
from grader.roster.headings import ColumnRole, KnownHeadings
from grader.roster.names import is_rotation, name_key, same_name
from grader.roster.people import LOGINS, Person
from grader.roster.student_rows import listed_rows, lists_on, unlisted_rows
from grader.roster.student_table import StudentTable
from grader.spreadsheets.model import Row, Sheet
from grader.spreadsheets.notices import as_notices, first_places, guessed
from grader.spreadsheets.reading import open_sheets
from grader.vocabulary.folding import loose_id, squashed, tidy
from grader.wording import Message, say

SHORTENED_ID = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
"""How Excel writes a long ID into a CSV file, its last digits gone."""


@dataclass(frozen=True)
class Roster:
    """A class list. Each search returns everyone who fits: none, one, or several not to be chosen between."""

    people: tuple[Person, ...]
    """In the file's order, each with an `id` of their own."""
    notices: tuple[Message, ...] = ()

    def with_id(self, student_id: str) -> tuple[Person, ...]:
        """Whatever its case or leading zeros, unless someone has exactly this one."""
        found = self._under("id", loose_id(student_id))
        return tuple(person for person in found if person.id == student_id) or found

    def with_identifier(self, kind: str, value: str) -> tuple[Person, ...]:
        found = self._under(kind, value.casefold())
        if found or kind not in LOGINS:
            return found
        # Universities make the username, and the mailbox, from the student ID.
        login = value.partition("@")[0]
        known = self.with_id(value) or self.with_id(login) or self._under("username", login.casefold())
        mailbox = self._under("mailbox", login.casefold()) if login == value else ()
        return known or mailbox

    def with_name(self, name: str) -> tuple[Person, ...]:
        found = [person for person in self._under("name", name_key(name)) if same_name(name, person.name)]
        return tuple(person for person in found if is_rotation(name, person.name)) or tuple(found)

    def with_zeros_restored(self, written: Iterable[str]) -> "Roster":
        """Where Excel took the leading zeros from the list's IDs, and most of the IDs on the papers still have them."""
        numbers = {person.number for person in self.people if person.number.isdigit() and len(person.number) > 4}
        seen = Counter((len(text.lstrip("0")), len(text)) for text in set(written) if text.lstrip("0") in numbers)
        widths = {
            short: width
            for (short, width), count in seen.items()
            if width > short and 2 * count > sum(others for (length, _), others in seen.items() if length == short)
        }
        if not widths or any(number.startswith("0") for number in numbers):
            return self
        people = (
            replace(one, number=one.number.zfill(widths.get(len(one.number), 0))) if one.number in numbers else one
            for one in self.people
        )
        return Roster(tuple(people), (*self.notices, say("intake.zeros_restored")))

    def _under(self, kind: str, key: str) -> tuple[Person, ...]:
        return tuple(self._index.get((kind, key), ()))

    @cached_property
    def _index(self) -> Mapping[tuple[str, str], Sequence[Person]]:
        index: dict[tuple[str, str], list[Person]] = {}
        for person in self.people:
            keys = [(kind, value.casefold()) for kind, value in person.identifiers]
            keys += [("mailbox", value.partition("@")[0]) for kind, value in keys if kind == "email"]
            if person.name:
                keys.append(("name", name_key(person.name)))
            for key in (("id", loose_id(person.id)), *keys):
                index.setdefault(key, []).append(person)
        return index


def read_roster(path: Path, known: KnownHeadings) -> Roster:
    """From every visible sheet of a table file. Raises `GraderError`, listing every row that is at fault."""
    sheets = open_sheets(path)
    tables = [table for sheet in sheets for table in lists_on(sheet, known)]
    # Beside a proper list, a sheet of notes or signatures may happen to have a cell that says "Name".
    tables = [table for table in tables if "id" in table.roles] or tables or _bare_lists(sheets)
    if not tables:
        raise GraderError(say("intake.roster_no_header", file=path.name))
    people: dict[str, tuple[Person, str]] = {}
    errors, notices = [], []
    for table in tables:
        for row, person in listed_rows(table):
            place = table.sheet.place(row.number, table.id_column)
            first, first_place = people.setdefault(person.id, (person, place))
            if SHORTENED_ID.fullmatch(person.id) or table.cell(row, "id").kind == "date" or _unreadable_id(table, row):
                errors.append(say("intake.id_spoiled", place=place, id=row.text(table.id_column)))
            elif first is not person and _differ(first, person):
                errors.append(say("intake.roster_repeated", id=person.id, place=place, first=first_place))
            elif person.id == person.name and "id" in table.roles and not person.number:
                notices.append(say("intake.roster_no_id", place=place, name=person.name))
    if errors:
        raise GraderError(*errors)
    if not people:
        raise GraderError(say("intake.roster_empty", file=path.name))
    if unused := list(_unused(sheets, tables)):
        notices.append(say("formats.roster_rows_unused", count=len(unused), rows=first_places(unused)))
    notices += as_notices({path.name: guessed(sheets[0].encoding)})
    return Roster(tuple(person for person, _ in people.values()), tuple(notices))


def _unused(sheets: Sequence[Sheet], tables: Sequence[StudentTable]) -> Iterator[str]:
    """The places of what might have been a student and was not taken for one, each with its first words."""
    for table in tables:
        yield from (_quoted(table.sheet, row) for row in unlisted_rows(table))
    for sheet in sheets:
        if all(table.sheet.title != sheet.title for table in tables):
            yield from (_quoted(sheet, row) + "…" for row in sheet.rows[:1])
        yield from (aside.place for aside in sheet.asides if aside.kind == "hidden_sheet")


def _quoted(sheet: Sheet, row: Row) -> str:
    text = tidy(", ".join(cell.text for cell in row.cells.values()))
    return f"{sheet.place(row.number, min(row.cells))} “{text[:60]}”"


def _unreadable_id(table: StudentTable, row: Row) -> bool:
    return any(row.cell(column).kind in ("error", "formula") for column in table.roles.get("id", ())[:1])


def _differ(first: Person, second: Person) -> bool:
    if not first.number and not first.identifiers:
        return True
    return squashed(first.name) != squashed(second.name) or first.variant != second.variant


def _bare_lists(sheets: Sequence[Sheet]) -> list[StudentTable]:
    """IDs down the first column, perhaps with names beside them, and no header."""
    tables = []
    for sheet in sheets:
        if all(re.fullmatch(r"[\w.-]*\d\d[\w.-]*", row.text(0)) and len(row.cells) <= 2 for row in sheet.rows):
            roles: dict[ColumnRole, tuple[int, ...]] = {"id": (0,), "name": (1,)}
            tables.append(StudentTable(sheet, Row(0, {}), {}, {}, roles, sheet.rows))
    return tables
