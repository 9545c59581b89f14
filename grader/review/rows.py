"""Which printed row each row of a returned table is.

A row says what it is about in the cells on its left, and has its number on its right, with the yellow cells between.
Where the two ends disagree, only part of the table was sorted, and nothing tells whose the entries are.
"""

from collections.abc import Iterator, Mapping, Sequence

from grader.errors import GraderError
from grader.review.basis import spelled_alike
from grader.review.decisions import ENTRY_FIELDS, Entry
from grader.review.reading_back import ReturnedBook, TypedRow, as_typed
from grader.review.record import PrintedRow
from grader.wording import say

_NAMING = ("step", "students", "id", "question", "stored", "proposed")
"""The roles of the cells that name a row. Others, such as a response, only have to be no other row's."""
_FILLED_IN = (*ENTRY_FIELDS, "action")


def tied_rows(returned: ReturnedBook, kind: str) -> Iterator[tuple[TypedRow, PrintedRow | None]]:
    """Each row that holds an entry or did, with what was printed there: None if the grader printed no such row."""
    rows, printed = returned.tables.get(kind, ()), returned.record.rows.get(kind, {})

    def plain(role: str, text: str) -> str:
        return spelled_alike(as_typed(returned.record.student(text) if role == "id" else text))

    shown = {code: {role: plain(role, text) for role, text in row.shown.items()} for code, row in printed.items()}
    by_name = {_name(cells): code for code, cells in shown.items()}
    in_use = {pair for cells in shown.values() for pair in cells.items() if pair[1]}
    roles = list(next(iter(shown.values()), ()))
    for row in rows:
        cells = {role: plain(role, row[role]) for role in roles}
        named, numbered = by_name.get(_name(cells)), row["code"] if row["code"] in printed else None
        if numbered is not None and _name(shown[numbered]) == _name(cells):
            named = numbered
        held = [printed[code] for code in (named, numbered) if code is not None]
        if not _holds_entry(row) and not any(decision.entry for own in held for decision in own.decisions):
            continue
        if named is None:
            if _holds_entry(row):
                yield row, None
            continue
        foreign = any(pair in in_use and pair[1] != shown[named][pair[0]] for pair in cells.items())
        if roles and (foreign or numbered not in (None, named)):
            raise partly_sorted(returned, row)
        yield row, printed[named]


def partly_sorted(returned: ReturnedBook, row: TypedRow) -> GraderError:
    """The refusal of a workbook in which `row` is made of parts of several rows."""
    return GraderError(say("review.partly_sorted", file=returned.path, sheet=row.sheet, row=row.row + 1))


def entry_in(row: TypedRow, suffix: str = "") -> Entry:
    """`suffix` picks one step's columns in the grid of manual steps."""
    return Entry(*(row[name + suffix] for name in ENTRY_FIELDS))


def was_sorted_alone(cells: Sequence[tuple[str, str]]) -> bool:
    """Whether a column's entries, given from the top down as printed and as returned, were merely put in order."""
    printed, typed = [before for before, _ in cells], [after for _, after in cells]
    # Two that change places are more likely a mistake put right.
    if sorted(printed) != sorted(typed) or sum(before != after for before, after in cells) < 3:
        return False
    filled = [text for text in typed if text]
    orders = (sorted(filled, key=str.casefold), sorted(filled, key=lambda text: (len(text.partition(".")[0]), text)))
    return any(filled in (order, order[::-1]) for order in orders) and all(typed[: len(filled)])


def _holds_entry(row: TypedRow) -> bool:
    return any(row[role] for role in row.columns if role.partition(" ")[0] in _FILLED_IN)


def _name(cells: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(cells.get(role, "") for role in _NAMING)
