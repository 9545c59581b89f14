"""What the key shows for one step: a single value, a group, a table or an array."""

from grader.notation.numbers.rounding import format_number
from grader.notation.tree import Array, Measured, Name, Node
from grader.rubric.model import Column, Item, Step
from grader.rubric.selection import Picked
from grader.rubric.typed_data import given_text, imaginary_letter
from grader.typesetting import breaking
from grader.typesetting.model import KeyLine, Math, ValueTable, heading
from grader.typesetting.prose import prose
from grader.typesetting.rule import printed
from grader.typesetting.signs import sign_convention
from grader.typesetting.values import KeyValues, literal
from grader.typesetting.working import StepWorking


def value_text(values: KeyValues, address: str) -> str:
    """A value as it stands in a table, whose heading has the unit."""
    quantity = values[address]
    if isinstance(quantity.value, Picked):
        return quantity.value.text
    if given := values.rubric.all_inputs.get(address):
        return given_text(values.rubric, given, quantity.value)
    if quantity.is_number:
        number = format_number(quantity.number, quantity.digits, values.rubric.decimal)
        return number.replace("i", imaginary_letter(values.rubric))
    if quantity.value is None:
        return ""
    return values.in_words(address)


def write_step(work: StepWorking, step: Step) -> tuple[list[KeyLine], list[ValueTable]]:
    if step.text:
        work.lines.append(KeyLine(prose(work.values.rubric, step.text)))
    conventions = (sign_convention(item, work.values.rubric.language) for item in step.items)
    for signs in filter(None, dict.fromkeys(conventions)):
        work.lines.append(KeyLine((work.word("key.signs", signs=signs),), "note"))
    if step.shape == "table":
        return work.lines, _table(work, step)
    if step.shape == "array":
        return work.lines, _array(work, step)
    for item in step.items:
        if item.text and step.shape == "group":
            work.lines.append(KeyLine(prose(work.values.rubric, item.text)))
        printed(item).write(work, item)
    return work.lines, []


def _table(work: StepWorking, step: Step) -> list[ValueTable]:
    values, items = work.values, work.values.rubric.items
    computed = [column for column in step.columns if column.cells[0] in items]
    for column in computed:
        _column(work, column, items[column.cells[0]])
    count = len(step.columns[0].cells)
    if worked := [item for item in step.items if item.address.endswith(f"[{min(2, count)}]")]:
        # The first row is often a special case: a depth of 0, or no row before it.
        work.lines.append(KeyLine((work.word("key.sample_row", row=min(2, count)),), "note"))
        work.row = min(2, count)
        for item in worked:
            printed(item).write(work, item)
    headings = [heading(values[column.address].symbol, values[column.cells[0]].unit) for column in step.columns]
    rows = tuple(
        (str(row + 1), *(value_text(values, column.cells[row]) for column in step.columns)) for row in range(count)
    )
    return breaking.narrow_grids(ValueTable(((work.word("key.row"),), *headings), rows))


def _column(work: StepWorking, column: Column, first: Item) -> None:
    name, lead = Name(column.address), (*prose(work.values.rubric, column.text), ": ") if column.text else ()
    if column.written is None:
        work.lines += [KeyLine((*lead, work.values.math(name)))] if lead else []
    elif first.rule.methods:
        shown = work.values.math(name, "=", work.symbolic(column.written))
        if lead and breaking.width(shown.latex) + 0.5 * len(column.text) > breaking.FORMULA_WIDTH:
            work.lines.append(KeyLine((*lead[:-1], ":")))
            lead = ()
        work.lines.append(KeyLine((*lead, shown), "text" if lead else "formula"))
    else:
        run = work.condition(column.written)
        work.lines.append(KeyLine((*lead, work.values.math(name), ": ", *run)))


def _array(work: StepWorking, step: Step) -> list[ValueTable]:
    values, unit = work.values, work.values[step.items[0].address].unit
    for item in step.items:
        if item.needs:
            printed(item).write(work, item)
    across = step.size[-1]
    rows = [step.items[start : start + across] for start in range(0, len(step.items), across)]
    numbers = [
        Array(tuple(literal(values[item.address].number, values[item.address].digits) for item in row)) for row in rows
    ]
    whole: Node = numbers[0] if len(step.size) == 1 else Array(tuple(numbers))
    widest = max(breaking.width(values.math(row).latex) for row in numbers)
    if len(step.size) == 1 or widest + across < breaking.FORMULA_WIDTH - 8:
        shown = values.math(Name(step.address), "=", Measured(whole, unit) if unit.factors else whole)
        work.lines.append(KeyLine((shown if len(step.size) == 1 else Math(shown.latex, shown.text),), "formula"))
        return []
    headings = (heading(values[step.address].symbol, unit), *((str(column + 1),) for column in range(across)))
    cells = tuple((str(i), *(value_text(values, item.address) for item in row)) for i, row in enumerate(rows, 1))
    return breaking.narrow_grids(ValueTable(headings, cells))
