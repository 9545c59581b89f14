"""The ways in which a class table says that several students share one row of answers."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from grader.intake.leftovers.known_words import is_one_of
from grader.intake.merging import offered_instead
from grader.intake.papers import Paper
from grader.marking.questions import ClassQuestion
from grader.roster import IDENTIFYING, StudentTable
from grader.spreadsheets.model import Row
from grader.wording import say

_MEMBER_ID = re.compile(r"[^\W_]*\d[^\W_]*")


def with_merged_cells(table: StudentTable) -> StudentTable:
    """The table as it looks: a cell that is merged over several students' rows stands in each of them."""
    personal = {column for role in IDENTIFYING for column in table.roles.get(role, ())}
    merged = [(span, column) for span, column in table.sheet.merged if column not in personal]
    if not merged:
        return table
    rows = {row.number: row for row in table.rows}
    numbers = list(rows)
    for span, column in merged:
        if span.start in rows and (cell := rows[span.start].cells.get(column)):
            for number in numbers[bisect_right(numbers, span.start) : bisect_left(numbers, span.stop)]:
                if table.person(row := rows[number]).id:
                    rows[number] = replace(row, cells=dict(sorted({column: cell, **row.cells}.items())))
    return replace(table, rows=tuple(rows.values()))


def lists_students(texts: Iterable[str], ids: Iterable[str]) -> bool:
    """Whether cells hold full names, or IDs like these. A truss has members too."""
    shapes = {id_pattern(number) for number in ids}
    entries = [entry for text in texts for entry in members_in(text)]
    people = sum(
        id_pattern(entry) in shapes or (" " in entry and (entry.istitle() or entry.isupper())) for entry in entries
    )
    return 2 * people >= len(entries)


def id_pattern(student_id: str) -> str:
    """``B20CN001`` and ``B21CN117`` have the same."""
    return re.sub(r"\d", "0", student_id)


def members_in(text: str) -> Iterator[str]:
    """Each student whom a cell lists: by their ID, or where it has none by their name."""
    for entry in re.split(r"[,;\n/&]| (?:và|and) ", text):
        if any(map(str.isalnum, entry)) and not is_one_of(entry.strip(), "class_tables.nobody"):
            yield from [number for number in _MEMBER_ID.findall(entry) if len(number) > 1] or [entry.strip()]


def with_group_answers(table: StudentTable, papers: Sequence[tuple[Row, Paper]]) -> Iterator[Paper]:
    """Where only one row of a group has answers, they are offered to its other members.

    A row that names no group belongs to the one above it.
    """
    group, groups = "", []
    answered: dict[str, list[Paper]] = {}
    for row, paper in papers:
        if table.person(row).teams:
            group = "\n".join(row.text(column) for column in table.roles["group"])
        groups.append(group)
        if paper.responses and group:
            answered.setdefault(group, []).append(paper)
    file = table.sheet.file
    question = ClassQuestion(f"group rows {file}", say("leftovers.ask_group_rows", file=file))
    for group, (_, paper) in zip(groups, papers, strict=True):
        if not paper.responses and not paper.absent and len(sources := answered.get(group, [])) == 1:
            offered = offered_instead(sources[0].responses, "leftovers.group_row", question)
            paper = paper.with_leftovers((*offered, *sources[0].leftovers))
        yield paper
