"""Which rows of a class list are students, among the titles, dates and signatures of an official list."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from grader.roster.headings import KnownHeadings
from grader.roster.people import Person
from grader.roster.student_table import StudentTable, find_table, stacked_sheets
from grader.spreadsheets.model import Row, Sheet
from grader.vocabulary.folding import squashed, tidy

_PROSE = re.compile(r":|\d{4}$")
_LIKE_AN_ID = re.compile(r"[\w.-]*\d{3}[\w.-]*")


def lists_on(sheet: Sheet, known: KnownHeadings) -> Iterator[StudentTable]:
    """The sheet's class lists, which may stand one under another, or side by side to fit a page."""
    pieces = stacked_sheets(
        sheet,
        role=lambda text: "id" if known.role_of(text) in ("id", "other_id") else None,
        is_answer=lambda text: known.role_of(text) in ("name", "family", "given"),
    )
    for table in filter(None, (find_table(piece, known) for piece in pieces)):
        starts = _side_by_side(table)
        if not starts:
            yield table
        for start, end in pairwise([0, *starts, max(table.headings) + 2] if starts else []):
            cut = ((row, {at: cell for at, cell in row.cells.items() if start <= at < end}) for row in table.sheet.rows)
            rows = tuple(replace(row, cells=cells) for row, cells in cut if cells)
            yield from filter(None, [find_table(replace(table.sheet, rows=rows), known)])


def _side_by_side(table: StudentTable) -> list[int]:
    """The columns at which the headings start over."""
    ids = table.roles.get("id") or table.roles.get("name", ())
    again = [column for column in ids[1:] if squashed(table.headings[column]) == squashed(table.headings[ids[0]])]
    return [column - ids[0] + min(table.headings) for column in again]


def listed_rows(table: StudentTable) -> Iterator[tuple[Row, Person]]:
    """The rows that are students. One without a plain ID or an account needs a name, and must continue the list."""
    named = bool(table.roles.keys() & {"name", "given"})
    previous, counted, ids_are_words = table.header.number, False, True
    for row in table.rows:
        person = table.person(row)
        first, cell = next(iter(row.cells.items()))
        numbered = cell.text.isdigit() and (first < table.id_column or "id" not in table.roles)
        adjoining = row.number == previous + 1
        if person.identifiers:
            listed = True
        elif not person.number:
            continues = "id" not in table.roles or adjoining or numbered
            listed = bool(person.name) and continues and not _PROSE.search(person.name)
        elif " " not in person.number or person.number.replace(" ", "").isdigit():
            listed = True
        else:
            continues = numbered or (adjoining and ids_are_words and not counted and ":" not in person.number)
            listed = named and bool(person.name) and (continues or any(map(str.isdigit, person.number)))
        if listed:
            previous, counted, ids_are_words = row.number, numbered, not any(map(str.isdigit, person.number))
            yield row, person


def unlisted_rows(table: StudentTable) -> list[Row]:
    """The others under the header, but for the empty lines of a form; and any above it with an ID in that column."""
    students = {row.number for row, _ in listed_rows(table)}
    above = [row for row in table.sheet.rows if row.number < table.header.number]
    return [
        *(row for row in above if _LIKE_AN_ID.fullmatch(tidy(row.text(table.id_column)))),
        *(row for row in table.rows if row.number not in students and not _is_only_a_count(row)),
    ]


def _is_only_a_count(row: Row) -> bool:
    return len(row.cells) == 1 and all(cell.text.isdigit() and len(cell.text) < 4 for cell in row.cells.values())
