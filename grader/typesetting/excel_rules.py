"""The Excel formulas that kinds of step are made of: a formula outright, conditions, a search among selections."""

from collections import ChainMap
from collections.abc import Sequence
from dataclasses import replace

from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import magnitude
from grader.rubric.model import Formula, Item
from grader.rubric.selection import Picked, Selection
from grader.spreadsheets.writing import LiveFormula, cell_name
from grader.typesetting.excel_terms import ExcelTerm, ExcelTranslator, InexpressibleError, measured
from grader.typesetting.excel_workings import NO_VALUE, WorkingSheets, in_unit, span
from grader.typesetting.rule import ExcelFormula, printed

MOST_CANDIDATES = 4000
_LONGEST_FORMULA, _DEEPEST_NESTING = 8000, 64


def live_formula(item: Item, translator: ExcelTranslator, workings: WorkingSheets) -> ExcelFormula:
    """Raises `InexpressibleError` for an item that Excel cannot compute, or only past its limits."""
    workings.label = item.address
    formula = printed(item).excel_formula(item, translator, workings)
    if len(formula.value) > _LONGEST_FORMULA or _nesting(formula.value) > _DEEPEST_NESTING:
        raise InexpressibleError
    return formula


def direct_formula(item: Item, formula: Formula, translator: ExcelTranslator) -> str:
    """A formula that gives the item's value, in the item's unit."""
    term = translator.term(formula.computed)
    if term.complex != isinstance(translator.values[item.address], complex):
        raise InexpressibleError
    return term.in_unit(item.unit)


def all_hold(conditions: Sequence[Formula], translator: ExcelTranslator) -> str:
    """A formula that is true if every condition is."""
    return f"AND({','.join(translator.term(condition.computed).text for condition in conditions)})"


def _nesting(formula: str) -> int:
    depth = deepest = 0
    for character in formula:
        depth += (character == "(") - (character == ")")
        deepest = max(deepest, depth)
    return deepest


def supposing(translator: ExcelTranslator, item: Item, cell: str, value: object) -> ExcelTranslator:
    """A translator that takes the item from another cell, which holds `value`."""
    cells = ChainMap({item.address: measured(ExcelTerm(cell), item.unit)}, translator.cells)  # type: ignore[arg-type]
    return replace(translator, cells=cells, values=ChainMap({item.address: value}, translator.values))  # type: ignore[arg-type]


def selection_in_excel(
    item: Item,
    selection: Selection,
    conditions: Sequence[Formula],
    preference: Formula,
    translator: ExcelTranslator,
    workings: WorkingSheets,
) -> ExcelFormula:
    """Every candidate has a row, with a score if it meets the conditions. The first of the lowest is the key's."""
    if selection.size > MOST_CANDIDATES:
        raise InexpressibleError
    chosen, terms = translator.values[item.address], selection.most_terms
    best = preference.compute(translator.values)
    places = 11 - magnitude(best)
    # A row's own formulas may add rows, so the candidates' are all taken first.
    rows = [workings.next_row() for _ in selection.candidates]
    for row, picked in zip(rows, selection.candidates, strict=True):
        workings.put(row, 1, picked.text)
        workings.put(row, 2, in_unit(picked, item.unit))
        amount = workings.sheet.reference(cell_name(row, 2))
        for index, part in enumerate(selection.parts):
            left = 4 + index * terms
            for offset, term in enumerate(picked.terms):
                workings.put(row, left + offset, term[index])
            held = ExcelTerm(span(workings.sheet, row, left, row, left + terms - 1), part.unit.scale)
            workings.parts[f"{selection.name}.{part.name}", amount] = held
        supposed = supposing(translator, item, amount, picked)
        key = supposed.term(preference.computed).at(1).text
        key = f"IF({key},0,1)" if isinstance(best, bool) else f"ROUND({key},{places})"
        score = f'IF({all_hold(conditions, supposed)},{key},"")'
        workings.put(row, 3, LiveFormula(f'=IFERROR({score},"")', _score(conditions, preference, supposed, places)))

    def column(left: int, count: int = 1) -> str:
        return span(workings.sheet, rows[0], left, rows[-1], left + count - 1)

    now = (
        index
        for index, picked in enumerate(selection.candidates, 1)
        if isinstance(chosen, Picked) and picked.text == chosen.text
    )
    position = workings.cell(f"MATCH(MIN({column(3)}),{column(3)},0)", next(now, NO_VALUE))
    for index, part in enumerate(selection.parts):
        held = ExcelTerm(f"INDEX({column(4 + index * terms, terms)},{position},0)", part.unit.scale)
        workings.parts[f"{selection.name}.{part.name}", translator.cells[item.address].text] = held
    name = LiveFormula(f"=INDEX({column(1)},{position})", chosen.text) if isinstance(chosen, Picked) else None
    return ExcelFormula(f"INDEX({column(2)},{position})", name)


def _score(conditions: Sequence[Formula], preference: Formula, supposed: ExcelTranslator, places: int) -> float | str:
    try:
        fits = all(condition.compute(supposed.values) for condition in conditions)
        key = preference.compute(supposed.values)
        return "" if not fits else float(not key) if isinstance(key, bool) else float(round(key, places))
    except NotationError:
        return ""
