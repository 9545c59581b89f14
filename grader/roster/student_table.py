"""A sheet -> a table with a row for each student: its header found below any titles, its people read."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from grader.notation.numbers.patterns import ZERO_DECIMALS, is_plain_number
from grader.roster.headings import IDENTIFYING, ColumnRole, KnownHeadings, TableDialect
from grader.roster.people import Person
from grader.spreadsheets.model import Cell, Row, Sheet
from grader.vocabulary.folding import squashed, tidy
from grader.vocabulary.heading_words import is_phrase, is_word_for
from grader.vocabulary.lists import listed

_HEADER_SEARCH = 60
_PADDED = re.compile(r"0{2,}")


@dataclass(frozen=True, slots=True)
class StudentTable:
    """The part of a sheet that has a row for each student, with what each column says of them."""

    sheet: Sheet
    header: Row
    """The lower row, where the headings take two."""
    headings: Mapping[int, str]
    """By column, from 0."""
    above: Mapping[int, str]
    """What stands over a heading, such as ``Câu 1`` merged across that question's columns."""
    roles: Mapping[ColumnRole, tuple[int, ...]]
    rows: tuple[Row, ...]
    """Below the header, without repeated headers and rows of totals. Signatures and such remain."""
    titles: tuple[Row, ...] = ()
    """Above the header."""
    accounts_of: TableDialect | None = None
    """The system whose own numbers for the students are in the table."""

    @property
    def id_column(self) -> int:
        """Where a message about a row points: at its ID, or else at its start."""
        return self.roles.get("id", (0,))[0]

    def text(self, row: Row, role: ColumnRole) -> str:
        return tidy(self.cell(row, role).text)

    def cell(self, row: Row, role: ColumnRole) -> Cell:
        """The first of the role's columns that has something in this row."""
        for column in self.roles.get(role, ()):
            if (cell := row.cells.get(column)) and cell.kind not in ("error", "formula") and cell.text != "-":
                return cell
        return Cell("")

    def person(self, row: Row) -> Person:
        email, username = self.text(row, "email"), self.text(row, "username").removeprefix("#")
        if "@" in username and not email:
            email = username
        identifiers = {"email": email if "@" in email else "", "username": username}
        if system := self.accounts_of:
            identifiers[system.name] = system.account_number(id_text(self.cell(row, "account")))
        return Person(
            number=id_text(self.cell(row, "id")),
            name=self._name(row),
            group=self.text(row, "group"),
            variant=id_text(self.cell(row, "variant")),
            identifiers=tuple((kind, value) for kind, value in identifiers.items() if value),
            teams=self._teams(row),
        )

    def _teams(self, row: Row) -> tuple[str, ...]:
        columns = (at for at in self.roles.get("group", ()) if is_word_for(self.headings.get(at, ""), "team"))
        return tuple(team for at in columns for team in map(tidy, row.text(at).split(",")) if team.strip("-"))

    def _name(self, row: Row) -> str:
        full, family, given = self.text(row, "name"), self.text(row, "family"), self.text(row, "given")
        if full and not (family and given):
            return full if family or given in full else f"{full} {given}"
        parts = [family, self.text(row, "middle"), given]
        if family and given and self.roles["given"] < self.roles["family"]:
            heading = self.headings.get(self.roles["family"][0], "")
            if not any(is_phrase(text, listed("headings.leading_family_names")) for text in (heading, family)):
                parts.reverse()
        return " ".join(part for part in parts if part)


def id_text(cell: Cell) -> str:
    """An ID as it was typed, as far as the cell still shows it."""
    if cell.kind == "number" and _PADDED.fullmatch(cell.number_format):
        return cell.text.zfill(len(cell.number_format))
    text = tidy(cell.text)
    return text if text.isalnum() else re.sub(rf"^[#'](?=\w)|{ZERO_DECIMALS}$", "", text)


def stacked_sheets(
    sheet: Sheet, role: Callable[[str], ColumnRole | None], is_answer: Callable[[str], bool]
) -> list[Sheet]:
    """The sheet, cut wherever another table starts under the one before with other headings."""
    starts: list[int] = []
    for index, row in enumerate(sheet.rows):
        # The quickest way to pass over a student's row.
        if sum(is_plain_number(cell.text) for cell in islice(row.cells.values(), 8)) > 1:
            continue
        worded = (tidy(cell.text) for cell in islice(row.cells.values(), 6) if cell.text[0].isalpha())
        if (
            any(role(text) in IDENTIFYING for text in worded)
            and any(is_answer(text) for text in _texts(row).values() if any(map(str.isalpha, text)))
            and (not starts or (index > starts[-1] + 1 and _texts(row) != _texts(sheet.rows[starts[-1]])))
        ):
            starts.append(index)
    return [replace(sheet, rows=sheet.rows[start:end]) for start, end in pairwise([0, *starts[1:], None])]


def find_table(
    sheet: Sheet,
    known: KnownHeadings,
    role: Callable[[str], ColumnRole | None] | None = None,
    is_answer: Callable[[str], bool] = lambda _: False,
) -> StudentTable | None:
    """The header is the row with the most known headings, one of which must tell students apart.

    `role` is for a caller who knows better than `known` what some headings mean.
    """
    role = role or known.role_of

    def recognised(row: Row) -> int:
        return sum(bool(role(text) or is_answer(text)) for text in _texts(row).values())

    candidates = [
        (recognised(row), -index)
        for index, row in enumerate(islice(sheet.rows, _HEADER_SEARCH))
        if any(role(text) in IDENTIFYING for text in _texts(row).values())
    ]
    if not candidates:
        return None
    index = -max(candidates)[1]
    header, body = sheet.rows[index], sheet.rows[index + 1 :]
    headings = _texts(header)
    before = sheet.rows[index - 1] if index else None
    upper = _texts(before) if before and before.number == header.number - 1 else {}
    identifying = [column for column, text in headings.items() if role(text) in IDENTIFYING]
    if body and _continues_header(body[0], identifying, role, is_answer):
        header, body, upper = body[0], body[1:], headings
        headings = dict(sorted({**headings, **_texts(header)}.items()))
    else:
        # A heading merged downwards is stored in the upper row.
        merged = {column: text for column, text in upper.items() if role(text) and len(upper) > 2}
        headings = dict(sorted({**merged, **headings}.items()))
    roles, system = _roles(headings, body, role, known.dialects)
    if not roles.keys() & IDENTIFYING:
        return None
    table = StudentTable(sheet, header, headings, _spread(upper, headings), roles, (), sheet.rows[:index], system)
    return replace(table, rows=tuple(row for row in body if not _is_no_student(table, row, known)))


def _texts(row: Row) -> dict[int, str]:
    return {column: tidy(cell.text) for column, cell in row.cells.items()}


def _continues_header(
    row: Row, identifying: Sequence[int], role: Callable[[str], ColumnRole | None], is_answer: Callable[[str], bool]
) -> bool:
    texts = _texts(row)
    if any(column in texts and role(texts[column]) not in ("family", "middle", "given") for column in identifying):
        return False
    worded = [text for text in texts.values() if any(character.isalpha() for character in text)]
    return sum(bool(role(text) or is_answer(text)) for text in worded) * 2 > len(texts)


def _spread(upper: Mapping[int, str], headings: Mapping[int, str]) -> dict[int, str]:
    above, current = {}, ""
    for column in headings:
        above[column] = current = upper.get(column, current)
    return above


def _roles(
    headings: Mapping[int, str],
    body: Sequence[Row],
    role: Callable[[str], ColumnRole | None],
    dialects: Sequence[TableDialect],
) -> tuple[dict[ColumnRole, tuple[int, ...]], TableDialect | None]:
    """The columns of each role, and the system whose accounts are among them."""
    roles: dict[ColumnRole, list[int]] = {}
    for column, text in headings.items():
        if found := role(text):
            roles.setdefault(found, []).append(column)
    claims = ((dialect, dialect.own_columns(headings, body, roles)) for dialect in dialects)
    system, own = next((claim for claim in claims if claim[1]), (None, dict[int, ColumnRole]()))
    # A column that no system claims is the student ID, if the table has no better.
    for column in roles.pop("other_id", []) + roles.pop("account", []):
        if column not in own:
            roles.setdefault("ignore" if "id" in roles else "id", []).append(column)
    for column, found in own.items():
        roles.setdefault(found, []).append(column)
    for column in roles.get("name", [])[:1]:
        # "Họ và tên" is often merged over two columns, the second of which has the given name.
        beside = [text for row in body if (text := row.text(column + 1))]
        if column + 1 not in headings and beside and sum(text.isalpha() for text in beside) * 2 > len(beside):
            roles.setdefault("given", []).append(column + 1)
    return {name: tuple(columns) for name, columns in roles.items()}, system if "account" in roles else None


def _is_no_student(table: StudentTable, row: Row, known: KnownHeadings) -> bool:
    """A ruled line, a row of totals, a row that numbers the columns, or the header again."""
    column, first = next(iter(row.cells.items()))
    if not any(character.isalnum() for cell in row.cells.values() for character in cell.text):
        return True
    if is_phrase(squashed(first.text).rstrip("0123456789"), known.listed("summary_rows")) and not any(
        table.cell(row, role).text not in ("", first.text) for role in IDENTIFYING
    ):
        return True
    if len(row.cells) > 2 and all(cell.text == f"({n})" for n, cell in enumerate(row.cells.values(), 1)):
        return True
    return first.text == table.headings.get(column) and _texts(row).items() <= table.headings.items()
