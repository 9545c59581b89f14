"""A table with a row for each answer (student, step, answer) -> papers."""

from dataclasses import replace
from itertools import filterfalse

from grader.intake.leftovers.loose_text import LooseReader
from grader.intake.papers import OwnerClaim, Paper
from grader.intake.tables.answer_sheet import read_answer_sheet
from grader.intake.tables.sheet_rows import find_header, is_footnote
from grader.roster import Person, StudentTable
from grader.spreadsheets.model import Row
from grader.vocabulary.heading_words import is_word_for


def read_long_table(table: StudentTable, reader: LooseReader) -> tuple[Paper, ...]:
    """Empty for a table of any other shape. Each student's rows are read as their own answer sheet."""
    known = (column for columns in table.roles.values() for column in columns)
    personal = {column for column in known if not is_word_for(table.headings.get(column, ""), "remark")}

    def without_student(row: Row) -> Row:
        return replace(row, cells={column: cell for column, cell in row.cells.items() if column not in personal})

    header = without_student(table.header)
    if "id" not in table.roles or not find_header(replace(table.sheet, rows=(header,))):
        return ()
    students: dict[str, tuple[Person, list[Row]]] = {}
    person = Person()
    for row in filterfalse(is_footnote, table.rows):
        # The ID may be merged down over a student's rows.
        person = table.person(row) if table.text(row, "id") else person
        students.setdefault(person.id, (person, []))[1].append(row)
    papers = []
    for person, rows in students.values():
        own = [row for row in map(without_student, rows) if row.cells]
        paper = read_answer_sheet([replace(table.sheet, rows=(header, *own))], reader)
        if not paper or not person.id:
            return ()
        claim = OwnerClaim(person.id, person.name, person.group, identifiers=person.identifiers, firm=True)
        place = table.sheet.place(rows[0].number, table.id_column)
        papers.append(replace(paper, stated=Person(variant=person.variant), row=place, claim=claim))
    return tuple(papers)
