"""A student's question paper, in no format yet: their data and what is asked, with no formula and no result."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from grader.dealt import DealtData
from grader.handout.asked import asked_items, instructions, shown_unit
from grader.handout.leaks import right_substitutes, tables_read, withheld_tables
from grader.key import given_lines, points_cell, value_text
from grader.notation.printing.plain import quantity_text
from grader.rubric.model import Item, Named, Question, Rubric, Step, Values
from grader.rubric.solving import Solution, solve
from grader.typesetting.breaking import narrow_grids
from grader.typesetting.lookup_tables import lookup_grid, lookup_tables
from grader.typesetting.model import KeyLine, Math, Run, ValueTable, heading
from grader.typesetting.prose import plain_prose, prose
from grader.typesetting.values import KeyValues
from grader.wording import Language, word


@dataclass(frozen=True)
class Task:
    """One part of a question."""

    label: str
    lines: tuple[KeyLine, ...]
    points: str
    grids: tuple[ValueTable, ...]


@dataclass(frozen=True)
class PaperSection:
    """A question, or the data that all questions share."""

    title: str
    points: str = ""
    text: Run = ()
    data: tuple[KeyLine, ...] = ()
    tasks: tuple[Task, ...] = ()


@dataclass(frozen=True)
class QuestionPaper:
    """Everything that one student's paper shows."""

    title: str
    language: Language
    facts: tuple[tuple[str, str], ...]
    """Whose it is, each with its label."""
    note: str
    sections: tuple[PaperSection, ...]
    lookups: tuple[ValueTable, ...]


def question_paper(rubric: Rubric, data: DealtData, inputs: Values) -> QuestionPaper:
    """`inputs` are the student's own, which replace the rubric's."""
    language = rubric.language
    # No step has a value here, so none can be printed.
    known = dict.fromkeys(rubric.items) | {a: given.value for a, given in rubric.all_inputs.items()} | dict(inputs)
    values = KeyValues(Solution(rubric, known))
    common = PaperSection(word(language, "handout.common_data"), data=tuple(given_lines(values, rubric.inputs)))
    withheld = list(right_substitutes(solve(rubric, inputs))) if rubric.with_substitute else []
    questions = (_question(values, question, withheld) for question in rubric.questions)
    facts = {"id": data.id, "name": data.name, "group": data.group, "variant": data.variant}
    notes = [word(language, "handout.own_numbers")] if data.variant else []
    return QuestionPaper(
        title=rubric.title,
        language=language,
        facts=tuple((word(language, f"handout.{what}"), fact) for what, fact in facts.items() if fact),
        note=" ".join([*notes, word(language, "handout.paper_help")]),
        sections=(*([common] if common.data else []), *questions),
        lookups=tuple(_lookups(rubric)),
    )


def _question(values: KeyValues, question: Question, withheld: list[Item]) -> PaperSection:
    rubric, tasks = values.rubric, []
    for part in question.parts:
        lines = [line for step in part.steps for line in _asked(rubric, step, withheld)]
        if part.text or (lines and not part.id):
            lines.insert(0, KeyLine(prose(rubric, part.text or word(rubric.language, "handout.asked"))))
        grids = tuple(grid for step in part.steps for grid in _given_grids(values, step))
        points = _points(rubric, sum((step.points for step in part.steps), Fraction(0))) if part.id else ""
        if lines or grids:
            tasks.append(Task(f"{part.id})" if part.id else "", tuple(lines), points, grids))
    title = word(rubric.language, "handout.question", id=question.id)
    data = tuple(given_lines(values, question.inputs))
    return PaperSection(title, _points(rubric, question.points), prose(rubric, question.text), data, tuple(tasks))


def _points(rubric: Rubric, points: Fraction) -> str:
    if points == 1:
        return word(rubric.language, "handout.one_point")
    return word(rubric.language, "handout.points", points=points_cell(rubric, points)) if points else ""


def _asked(rubric: Rubric, step: Step, withheld: list[Item]) -> Iterator[KeyLine]:
    if items := asked_items(step):
        first_cells = {column.cells[0]: column for column in step.columns}
        if step.shape in ("single", "array"):
            run = _named(rubric, step, items[0])
        else:
            owners = ((first_cells.get(item.address) if step.columns else item, item) for item in items)
            pieces = [piece for owner, item in owners if owner for piece in ("; ", *_named(rubric, owner, item))]
            run = (*prose(rubric, step.text), ": ", *pieces[1:]) if step.text else tuple(pieces[1:])
        if step.columns:
            run = (*run, " – " + word(rubric.language, "handout.rows", count=len(step.columns[0].cells)))
        yield KeyLine(("• ", *run))
    for item in step.items:
        if item.substitute is not None and item not in withheld:
            value = quantity_text(item.unit.from_si(item.substitute), item.unit, decimal=rubric.decimal)
            yield KeyLine((word(rubric.language, "handout.substitute", name=item.label, value=value),), "note")


def _named(rubric: Rubric, named: Named, item: Item) -> Run:
    """``Eccentricity, e (m)``."""
    notes = tuple(filter(None, [instructions(item, rubric.language)]))
    if item.rule.answer_form == "manual" or (named.text and item.rule.answer_form == "words"):
        return (*prose(rubric, named.text or named.label), *notes)
    run = (*heading(Math(named.symbol, named.label), shown_unit(item)), *notes)
    return (*prose(rubric, named.text.rstrip(".:")), ", ", *run) if named.text else run


def _given_grids(values: KeyValues, step: Step) -> Iterator[ValueTable]:
    rubric = values.rubric
    columns = [column for column in step.columns if column.cells[0] in rubric.all_inputs]
    if not columns:
        return

    headings = [heading(Math(column.symbol, column.label), column.unit) for column in columns]
    cells = zip(*(column.cells for column in columns), strict=True)
    rows = tuple((str(number), *(value_text(values, cell) for cell in row)) for number, row in enumerate(cells, 1))
    caption = word(rubric.language, "handout.data_for", step=plain_prose(rubric, step.text) or step.label)
    yield from narrow_grids(ValueTable(((word(rubric.language, "handout.row_heading"),), *headings), rows, caption))


def _lookups(rubric: Rubric) -> Iterator[ValueTable]:
    """The tables that the key reads from, since a student must read from the same."""
    used = {table for item in rubric.items.values() for table in tables_read(item)}
    for name, table in lookup_tables(rubric).items():
        if (name in used or table[0].handout) and name not in withheld_tables(rubric):
            yield from narrow_grids(lookup_grid(rubric, table))
