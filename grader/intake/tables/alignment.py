"""Whether the cells of a row stand under the headings that they were meant for."""

import re
from collections import Counter
from collections.abc import Sequence

from grader.intake.tables.sheet_rows import is_value
from grader.lms import HEADINGS
from grader.notation.numbers.patterns import FRACTIONAL_NUMBER, PLAIN_NUMBER
from grader.roster import StudentTable
from grader.spreadsheets.model import Row

_CUT_NUMBER = re.compile(r"-?\d+\n0\d\d|-?0\n0\d")
"""Two cells, a line each. No answer starts as the second does."""
_MAY_BE_CUT = re.compile(r"-?\d+\n\d+(?![\d.,])")
_NUMBER = re.compile(rf"-?{PLAIN_NUMBER}(?: ?[^\W\d]\S{{0,5}}|%)?")
_NO_COUNT = re.compile(f"-|{FRACTIONAL_NUMBER}")


class RowAlignment:
    """Holds each row against the header and the other rows. `answers` are the columns of answers, in order."""

    def __init__(self, table: StudentTable, answers: Sequence[int]) -> None:
        self._table = table
        self._neighbours = [column for column in answers if column + 1 in answers]
        # Some programs end every line with a separator.
        usual, count = next(iter(Counter(row.width for row in table.rows).most_common(1)), (0, 0))
        self._width = max(table.header.width, usual)
        self._is_regular = count == len(table.rows) > 3
        self._last = max(table.header.width - 1, *table.headings)
        self._ends = [(answers[0] - 1, answers[-1]), (answers[-1] + 1, answers[0])] if len(answers) > 1 else []
        with_role = {column for columns in table.roles.values() for column in columns}
        self._numbers = {
            column: [text for row in table.rows if _NUMBER.fullmatch(text := row.text(column))]
            for column, _ in self._ends
            if (column in with_role or column > self._last)
            and not HEADINGS.is_quiz_marking(table.headings.get(column, ""))
        }

    def is_cut(self, row: Row) -> bool:
        """An unquoted decimal comma makes two cells of one, though blanks at the row's end may hide the extra one."""
        if not row.width:
            return False
        if row.width > self._width or max(row.cells) > self._last:
            return True
        cut = _MAY_BE_CUT if row.width > self._table.header.width and not self._is_regular else _CUT_NUMBER
        return any(cut.match(row.text(at) + "\n" + row.text(at + 1)) for at in self._neighbours)

    def is_shifted(self, row: Row) -> bool:
        """An answer has moved into the column before or after the answers, and left none at their other end."""
        return any(not is_value(row.cell(end)) and self._is_out_of_place(row.text(at), at) for at, end in self._ends)

    def _is_out_of_place(self, text: str, column: int) -> bool:
        """It is a number among names, or the only one of its kind in a column that holds no answers."""
        table = self._table
        if column not in self._numbers or not _NUMBER.fullmatch(text):
            return False
        if column in (*table.roles.get("name", ()), *table.roles.get("given", ())):
            return True
        if _NO_COUNT.match(text):
            return len(table.rows) > 1 and sum(bool(_NO_COUNT.match(each)) for each in self._numbers[column]) == 1
        return len(table.rows) > 2 and len(self._numbers[column]) == 1 and column != table.id_column
