"""Which column of a table gets the marks. It is chosen unasked only where there is no other that it could be."""

import re
from collections.abc import Callable, Sequence

from grader.errors import GraderError
from grader.export.class_list_columns import stated_maximum
from grader.lms import MarkColumn, UploadLayout
from grader.roster import StudentTable
from grader.spreadsheets.model import column_letters
from grader.vocabulary.folding import squashed, tidy
from grader.wording import say

_NAMING = ("id", "name", "family", "middle", "given", "group", "email", "username", "account")


def existing_column(table: StudentTable, layout: UploadLayout, asked: str, title: str) -> MarkColumn | None:
    """The column that is `asked` for, or else the one for marks. None where the table has no such column."""
    naming = {index for role, indices in table.roles.items() if role in _NAMING for index in indices}
    offered = [column for column in layout.columns(table) if column.index not in naming]
    if asked:
        found = _named(table, offered, asked)
    else:
        found = [column for column in offered if squashed(column.title) == squashed(title)] or offered
    # An LMS can list one item twice, in points and in words.
    found = [column for column in found if not column.refusal] or found
    if len({column.title for column in found}) == 1 and found[0].refusal:
        raise GraderError(found[0].refusal)
    if len(found) > 1:
        raise GraderError(say("export.which_column", file=table.sheet.file, columns=described(table, found)))
    if not found:
        return None
    (column,) = found
    # An LMS in a language that is not known here offers nothing, and then the instructor's word is enough.
    if column.index in naming or (layout.expected and offered and column not in offered):
        raise GraderError(say("export.not_for_marks", file=table.sheet.file, column=described(table, found)))
    return column


def first_free_column(table: StudentTable) -> int:
    return max([*table.headings, *(max(row.cells) for row in table.rows)]) + 1


def described(table: StudentTable, columns: Sequence[MarkColumn]) -> str:
    """The columns as a message names them, by letter and title."""
    return "; ".join(f"{column_letters(c.index)} “{c.title or table.headings.get(c.index, '')}”" for c in columns)


def _named(table: StudentTable, offered: Sequence[MarkColumn], asked: str) -> list[MarkColumn]:
    columns = {index: MarkColumn(index, heading, stated_maximum(heading)) for index, heading in table.headings.items()}
    columns |= {column.index: column for column in offered}

    def spellings(column: MarkColumn) -> tuple[str, ...]:
        heading = table.headings.get(column.index, "")
        return heading, column.title, f"{table.above.get(column.index, '')} {heading}"

    def alike(fold: Callable[[str], str]) -> list[MarkColumn]:
        wanted = fold(asked)
        return [column for column in columns.values() if wanted and wanted in map(fold, spellings(column))]

    if found := alike(lambda text: tidy(text).casefold()) or alike(squashed):
        return found
    # Further to the right, "GK" is a new heading rather than column 193.
    for index in range(first_free_column(table) + 1):
        if column_letters(index) == asked.upper():
            return [columns.get(index, MarkColumn(index, ""))]
    return alike(lambda text: squashed(re.sub(r"\(.*?\)|\[.*?\]|/\s*\d+$", "", text)))
