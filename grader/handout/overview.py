"""The instructor's table of all variants and their answers."""

from collections.abc import Sequence
from dataclasses import replace

from grader.dealt import DealtData
from grader.marking.marks import reference_of
from grader.marking.printed_digits import printed_digits
from grader.notation.numbers.rounding import format_number
from grader.notation.printing.plain import unit_text
from grader.rubric.model import Input, Item, Rubric
from grader.rubric.selection import Picked
from grader.rubric.solving import Solution
from grader.rubric.variants.dealing import Variant
from grader.spreadsheets import writing as styles
from grader.spreadsheets.writing import Content, Style, WorkbookWriter
from grader.wording import word

_MOST_COLUMNS = 16_000
_FACT_WIDTHS = {"id": 14, "name": 26, "group": 11, "variant": 9}
_INPUT = replace(styles.CENTRED, fill="#FFFBE6")
_SYMBOL = replace(styles.BAND, align="center")
_WORKING = replace(styles.CENTRED, colour=styles.GREY)


def overview(rubric: Rubric, dealt: Sequence[tuple[DealtData, Variant]], sets: Sequence[Variant]) -> bytes:
    """A row for each student; and, on a second sheet, one for each listed set, dealt or not."""
    book = WorkbookWriter(rubric.title)
    people = [({"id": h.id, "name": h.name, "group": h.group, "variant": h.variant}, variant) for h, variant in dealt]
    _put_table(book, word(rubric.language, "handout.students_sheet"), rubric, people)
    if sets:
        rows = [({"variant": variant.name}, variant) for variant in sets]
        _put_table(book, word(rubric.language, "handout.sets_sheet"), rubric, rows)
    return book.finish()


def _put_table(book: WorkbookWriter, name: str, rubric: Rubric, rows: Sequence[tuple[dict[str, str], Variant]]) -> None:
    language = rubric.language
    facts = [fact for fact in _FACT_WIDTHS if any(known.get(fact) for known, _ in rows)]
    inputs = [rubric.all_inputs[address] for address in (rubric.variants.varied if rubric.variants else ())]
    items = [item for item in rubric.items.values() if item.rule.answer_form != "manual"][:_MOST_COLUMNS]
    marked = {item.address for step in rubric.marked_steps for item in step.items if item.marked}
    columns: list[Input | Item] = [*inputs, *items]
    widths = [*(_FACT_WIDTHS[fact] for fact in facts), *(max(12, len(each.address) + 3) for each in columns)]
    sheet = book.sheet(name, widths, landscape=True, pages_wide=0)
    sheet.put(0, 0, rubric.title, replace(styles.TITLE, wrap=False))
    sheet.put(1, 0, word(language, "handout.overview_note"), replace(styles.WARNING, wrap=False))
    sheet.put_row(2, [*(word(language, f"handout.{f}") for f in facts), *(c.address for c in columns)], styles.HEADER)
    sheet.put_row(3, [*([None] * len(facts)), *map(_symbol, columns)], _SYMBOL)
    sheet.raw.freeze_panes(4, len(facts))
    sheet.raw.repeat_rows(2, 3)
    sheet.raw.repeat_columns(0, 0)
    for row, (known, variant) in enumerate(rows, 4):
        sheet.put_row(row, [known[fact] for fact in facts], styles.IDENTIFIER)
        sheet.put_row(row, [_given(variant.solution, given) for given in inputs], _INPUT, start=len(facts))
        for column, item in enumerate(items, len(facts) + len(inputs)):
            style = styles.CENTRED if item.address in marked else _WORKING
            sheet.put(row, column, *_answer(variant.solution, item, style))


def _symbol(column: Input | Item) -> str:
    return f"{column.label} ({unit})" if (unit := unit_text(column.unit)) else column.label


def _given(solution: Solution, given: Input) -> Content:
    value = solution.in_unit(given.address)
    if isinstance(value, complex):
        return format_number(value, decimal=solution.rubric.decimal)
    return value if isinstance(value, str) else float(f"{value:.12g}")


def _answer(solution: Solution, item: Item, style: Style) -> tuple[Content, Style]:
    """A number keeps all its digits, and shows as many as the key prints."""
    value = solution.values[item.address]
    number, text = reference_of(solution, item, value)
    if not isinstance(number, float) or isinstance(value, Picked) or item.rule.answer_form == "formula":
        return text, style
    places = max(printed_digits(item, value, solution.values).places(number), 0)
    shown = "0.000E+00" if places > 8 or abs(number) >= 1e10 else f"0.{'0' * places}".rstrip(".")
    return number, replace(style, number_format=shown)
