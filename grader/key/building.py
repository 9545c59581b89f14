"""A solution -> its key, in no format yet."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from grader.key.steps import write_step
from grader.notation.numbers.rounding import format_number
from grader.notation.printing.latex import text_latex
from grader.notation.printing.plain import quantity_text, si_unit
from grader.notation.printing.points import points_text
from grader.notation.tree import Name
from grader.rubric.model import Input, Question, Rubric
from grader.rubric.solving import Solution
from grader.rubric.typed_data import typed_form
from grader.typesetting.breaking import narrow_grids
from grader.typesetting.lookup_tables import lookup_grid, lookup_tables
from grader.typesetting.model import Key, KeyLine, Math, SchemeRow, ValueTable
from grader.typesetting.prose import prose, typed_math
from grader.typesetting.values import KeyValues
from grader.typesetting.working import StepWorking
from grader.wording import word


def build_key(solution: Solution, remarks: Sequence[str] = ()) -> Key:
    """The key of a solution. `remarks` stand under the title, and say whose numbers these are."""
    rubric, values = solution.rubric, KeyValues(solution)
    language = rubric.language
    body: list[SchemeRow | ValueTable] = []
    if rubric.inputs:
        body.append(_data_row(values, "key.common_data", rubric.inputs))
    for question in rubric.questions:
        body += _question(values, question)
    if rubric.max_points:
        body.append(_total(rubric, word(language, "key.exam_total"), rubric.max_points))
    return Key(
        rubric.title,
        word(language, "key.subtitle" if rubric.max_points else "key.subtitle_no_points"),
        language,
        (*remarks, word(language, "key.precision"), *_unit_notes(rubric)),
        tuple(word(language, f"key.{column}") for column in ("question", "part", "content", "points")),
        tuple(body),
        tuple(grid for table in lookup_tables(rubric).values() for grid in narrow_grids(lookup_grid(rubric, table))),
    )


def _unit_notes(rubric: Rubric) -> Iterator[str]:
    """What a reader cannot convert without being told."""
    used = [given.unit for given in rubric.all_inputs.values()] + [item.unit for item in rubric.items.values()]
    for name, defined in rubric.units.defined.items():
        usual = (unit for unit in used if not any(symbol in rubric.units.defined for symbol, _ in unit.factors))
        alike = (unit for unit in usual if (unit.dimension, unit.sort) == (defined.dimension, defined.sort))
        unit = next(alike, si_unit(defined.dimension))
        size = quantity_text(defined.scale / unit.scale, unit, decimal=rubric.decimal)
        yield word(rubric.language, "key.own_unit", unit=name, size=size)
    if any(symbol in ("year", "month") for unit in used for symbol, _ in unit.factors):
        yield word(rubric.language, "key.year", days=format_number(365.25, decimal=rubric.decimal))


def _data_row(values: KeyValues, title: str, inputs: Sequence[Input]) -> SchemeRow:
    return SchemeRow((KeyLine((word(values.rubric.language, title),), "strong"), *given_lines(values, inputs)))


def given_lines(values: KeyValues, inputs: Sequence[Input]) -> list[KeyLine]:
    """``Axial force: N = 385 kN``, one input a line."""
    lines = []
    for given in inputs:
        name, quantity = Name(given.address), values[given.address]
        lead = (*prose(values.rubric, given.text), ": ") if given.text else ()
        if form := typed_form(values.rubric, given, quantity.value):
            shown, symbol = typed_math(values.rubric, form) or Math(text_latex(form), form), values.math(name)
            lines.append(KeyLine((*lead, Math(f"{symbol.latex} = {shown.latex}", f"{symbol.text} = {shown.text}"))))
        elif quantity.is_number:
            lines.append(KeyLine((*lead, values.math(name, "=", quantity.literal()))))
        else:
            lines.append(KeyLine((*lead, values.math(name), f" = {quantity.value}")))
    return lines


def points_cell(rubric: Rubric, points: Fraction) -> str:
    """Points as the scheme prints them. A sixth stays a fraction, so that the column adds up."""
    if not points:
        return ""
    return points_text(points, rubric.decimal, 4) if (points * 10_000).denominator == 1 else str(points)


def _total(rubric: Rubric, text: str, points: Fraction) -> SchemeRow:
    return SchemeRow((KeyLine((text,), "strong"),), points=points_cell(rubric, points), kind="total")


def _question(values: KeyValues, question: Question) -> Iterator[SchemeRow | ValueTable]:
    rubric, defined = values.rubric, set[str]()
    title = question.text or word(rubric.language, "key.question_title", question=question.id)
    yield SchemeRow((KeyLine(prose(rubric, title), "strong"),), question.id, kind="question")
    if question.inputs:
        yield _data_row(values, "key.data", question.inputs)
    for part in question.parts:
        for index, step in enumerate(part.steps):
            lines, grids = write_step(StepWorking(values, defined), step)
            if part.text and not index:
                lines.insert(0, KeyLine(prose(rubric, part.text), "strong"))
            yield SchemeRow(tuple(lines), part="" if index else part.id, points=points_cell(rubric, step.points))
            yield from grids
    if question.points:
        yield _total(rubric, word(rubric.language, "key.question_total", question=question.id), question.points)
