"""Class lists: tables with a row for each student, and how people are named in them."""

from grader.roster.class_list import SHORTENED_ID, Roster, read_roster
from grader.roster.file_stems import file_stems, id_checksum, is_stem_for
from grader.roster.headings import IDENTIFYING, ColumnRole, KnownHeadings, Roles, TableDialect
from grader.roster.name_order import NamedStudent, in_list_order
from grader.roster.names import same_name
from grader.roster.people import LOGINS, Person
from grader.roster.student_rows import listed_rows
from grader.roster.student_table import StudentTable, find_table, id_text, stacked_sheets

__all__ = [
    "IDENTIFYING",
    "LOGINS",
    "SHORTENED_ID",
    "ColumnRole",
    "KnownHeadings",
    "NamedStudent",
    "Person",
    "Roles",
    "Roster",
    "StudentTable",
    "TableDialect",
    "file_stems",
    "find_table",
    "id_checksum",
    "id_text",
    "in_list_order",
    "is_stem_for",
    "listed_rows",
    "read_roster",
    "same_name",
    "stacked_sheets",
]
