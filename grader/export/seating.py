"""Finding each student's row in the instructor's own file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.errors import GraderError
from grader.export.class_list_columns import with_subheadings
from grader.export.matching import pair, students_notice
from grader.export.model import MarkList, StudentMark
from grader.lms import HEADINGS, NUMBERED_BY_ASSIGNMENT, UploadLayout
from grader.roster import Person, StudentTable, find_table, listed_rows
from grader.spreadsheets.model import Row
from grader.spreadsheets.reading import open_sheets
from grader.wording import Message, say


@dataclass(frozen=True, slots=True)
class Seat:
    """A student's row."""

    table: StudentTable
    row: Row
    person: Person
    """As the row describes them."""
    entry: StudentMark


def read_tables(path: Path, layout: UploadLayout) -> list[StudentTable]:
    """The file's lists of students. Raises `GraderError` if it has none, or is not the download that is expected."""
    found = (find_table(sheet, HEADINGS) for sheet in open_sheets(path))
    tables = [table for table in found if table and layout.is_expected(table)]
    if not tables and layout.expected:
        raise GraderError(say("export.not_the_download", file=path.name, expected=layout.expected))
    if not tables:
        raise GraderError(say("intake.roster_no_header", file=path.name))
    if not any(table.rows for table in tables):
        raise GraderError(say("intake.roster_empty", file=path.name))
    if not layout.expected:
        tables = [with_subheadings(table) for table in tables]
    # Beside a proper list, a sheet of notes may happen to have a cell that says "Name".
    return [table for table in tables if "id" in table.roles] or tables


def seat_students(marks: MarkList, tables: Sequence[StudentTable]) -> tuple[list[Seat], list[Message]]:
    """The rows whose student is known beyond doubt, and notices of everyone else on either side."""
    rows = [(table, row, person) for table in tables for row, person in listed_rows(table)]
    listed, known = [person for _, _, person in rows], [entry.person for entry in marks.entries]
    pairing = pair(listed, [_place(table, row) for table, row, _ in rows], known)
    settled, seated = pairing.pairs.keys() | pairing.doubtful, set(pairing.pairs.values())
    strangers = [person for index, person in enumerate(listed) if index not in settled]
    left = [entry for index, entry in enumerate(marks.entries) if index not in seated and entry.share is not None]
    file = tables[0].sheet.file
    notices = [
        *pairing.notices,
        *students_notice(say("export.not_in_results", file=file), strangers),
        *students_notice(say("export.not_in_file", file=file), left),
    ]
    theirs, ours = _participants(listed), _participants(known)
    if theirs and ours and not theirs & ours:
        notices.append(say("export.other_assignment", file=file))
    return [Seat(*rows[row], marks.entries[entry]) for row, entry in sorted(pairing.pairs.items())], notices


def _place(table: StudentTable, row: Row) -> str:
    return table.sheet.place(row.number, (table.roles.get("id") or table.roles.get("name") or (0,))[0])


def _participants(people: Iterable[Person]) -> set[tuple[str, str]]:
    return {known for person in people for known in person.identifiers if known[0] in NUMBERED_BY_ASSIGNMENT}
