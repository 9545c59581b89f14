"""A rubric's lookup tables, as a key prints them."""

from grader.notation.numbers.rounding import ALL_DIGITS, digits_text, format_number
from grader.notation.printing.plain import unit_text
from grader.rubric.lookup import Axis, Lookup
from grader.rubric.model import Rubric
from grader.typesetting.model import ValueTable, heading
from grader.typesetting.prose import plain_prose
from grader.typesetting.symbols import symbol_of
from grader.wording import word


def lookup_tables(rubric: Rubric) -> dict[str, list[Lookup]]:
    """Each table of the rubric by its name, as the lookups that are its columns (or the one, if it is two-way)."""
    tables: dict[str, list[Lookup]] = {}
    for name, lookup in rubric.lookups.items():
        if "." in name or len(lookup.axes) > 1:
            tables.setdefault(name.partition(".")[0], []).append(lookup)
    return tables


def lookup_grid(rubric: Rubric, lookups: list[Lookup]) -> ValueTable:
    """One of the tables of `lookup_tables`, with its numbers as the rubric typed them."""

    def cell(value: object, owner: Axis | Lookup) -> str:
        if not isinstance(value, float):
            return str(value or "–")
        if digits := owner.typed.get(value):
            return digits_text(digits, rubric.decimal)
        return format_number(owner.unit.from_si(value), ALL_DIGITS, rubric.decimal)

    first = lookups[0]
    down = first.axes[0]
    corner = heading(symbol_of(down.name), down.unit)
    title = plain_prose(rubric, first.text) or first.name.partition(".")[0]
    caption = word(rubric.language, "key.table_caption", table=title)
    headings = [heading(symbol_of(lookup.name), lookup.unit) for lookup in lookups]
    if len(first.axes) > 1:
        across = first.axes[1]
        corner = (*corner, " \\ ", *heading(symbol_of(across.name), across.unit))
        headings = [(cell(key, across),) for key in across.keys]
        caption += f" ({unit_text(first.unit)})" if first.unit.factors else ""
    rows = tuple(
        (cell(key, down), *(cell(value, lookup) for lookup in lookups for value in lookup.values[row]))
        for row, key in enumerate(down.keys)
    )
    return ValueTable((corner, *headings), rows, caption)
