"""The Excel formula of each kind of item."""

import math
from collections import ChainMap
from dataclasses import replace

from grader.key.excel_terms import ExcelTerm, ExcelTranslator, InexpressibleError, measured
from grader.key.excel_workings import NO_VALUE, WorkingSheets, in_unit, span
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import magnitude
from grader.notation.tree import Binary
from grader.rubric.model import Calculation, Choice, Conclusion, Equation, Item
from grader.rubric.selection import Picked, Selection
from grader.spreadsheets.writing import LiveFormula, cell_name

MOST_CANDIDATES = 4000
_LONGEST_FORMULA, _DEEPEST_NESTING = 8000, 64
_HALVINGS = 50


def formulas(item: Item, translator: ExcelTranslator, workings: WorkingSheets) -> tuple[str, str]:
    """Of the item's value, and of a selection's name. Raises `InexpressibleError`."""
    rule, name = item.rule, ""
    workings.label = item.address
    if isinstance(rule, Choice) and rule.selection:
        value, name = _selected(item, rule, rule.selection, translator, workings)
    elif isinstance(rule, Calculation | Choice):
        term = translator.term((rule.formula if isinstance(rule, Calculation) else rule.key).computed)
        value = term.in_unit(item.unit)
        if term.complex != isinstance(translator.values[item.address], complex):
            raise InexpressibleError
    elif isinstance(rule, Equation):
        value = _root(item, rule, translator, workings)
    elif isinstance(rule, Conclusion):
        value = "NA()"
        for case in reversed(rule.cases):
            answer = workings.word_cell(case.words[0])
            value = f"IF({translator.term(case.when.computed).text},{answer},{value})" if case.when else answer
    else:
        raise InexpressibleError
    if len(value) > _LONGEST_FORMULA or _nesting(value) > _DEEPEST_NESTING:
        raise InexpressibleError
    return value, name


def conditions(rule: Choice, translator: ExcelTranslator) -> str:
    """Whether a choice meets all of them."""
    return f"AND({','.join(translator.term(condition.computed).text for condition in rule.conditions)})"


def _nesting(formula: str) -> int:
    depth = deepest = 0
    for character in formula:
        depth += (character == "(") - (character == ")")
        deepest = max(deepest, depth)
    return deepest


def _supposing(translator: ExcelTranslator, item: Item, cell: str, value: object) -> ExcelTranslator:
    """With the item taken from another cell."""
    cells = ChainMap({item.address: measured(ExcelTerm(cell), item.unit)}, translator.cells)  # type: ignore[arg-type]
    return replace(translator, cells=cells, values=ChainMap({item.address: value}, translator.values))  # type: ignore[arg-type]


def _root(item: Item, rule: Equation, translator: ExcelTranslator, workings: WorkingSheets) -> str:
    """By halving the interval, a row for each time: Excel's own Goal Seek would not run again by itself."""
    gap, unit = Binary("-", rule.left.computed, rule.right.computed), item.unit

    def sign(x: float) -> float:
        value = workings.value(gap, {**translator.values, item.address: x})
        if not isinstance(value, float):
            raise InexpressibleError
        return (value > 0) - (value < 0)

    def tried(formula: str, x: float) -> tuple[str, str]:
        row = workings.next_row()
        cell = workings.put(row, 1, LiveFormula(f"={formula}", unit.from_si(x)))
        test = _supposing(translator, item, cell, x).term(gap).text
        return cell, workings.put(row, 2, LiveFormula(f"=SIGN({test})", sign(x)))

    one, other = (workings.value(bound.computed, translator.values) for bound in (rule.low, rule.high))
    # A bound is often where a formula divides by zero, so the ends are taken from just inside.
    low, high = (one + (other - one) * share for share in (1e-9, 1 - 1e-9))
    path = [(low + high) / 2]
    for halving in range(2, _HALVINGS + 1):
        path.append(path[-1] + sign(low) * sign(path[-1]) * (high - low) / 2**halving)
    if sign(low) * sign(high) >= 0 or not math.isclose(path[-1], translator.values[item.address], rel_tol=1e-9):  # type: ignore[arg-type]
        raise InexpressibleError

    a, b = (f"({translator.term(bound.computed).in_unit(unit)})" for bound in (rule.low, rule.high))
    (start, at_start), (end, at_end) = tried(f"{a}+({b}-{a})*1E-9", low), tried(f"{b}-({b}-{a})*1E-9", high)
    cell, at_cell = tried(f"({start}+{end})/2", path[0])
    for halving, x in enumerate(path[1:], 2):
        cell, at_cell = tried(f"{cell}+{at_start}*{at_cell}*({end}-{start})/2^{halving}", x)
    return f"IF({at_start}*{at_end}>0,NA(),{cell})"


def _selected(
    item: Item, rule: Choice, selection: Selection, translator: ExcelTranslator, workings: WorkingSheets
) -> tuple[str, str]:
    """Every candidate has a row, with a score if it meets the conditions. The first of the lowest is the key's."""
    if selection.size > MOST_CANDIDATES:
        raise InexpressibleError
    chosen, terms = translator.values[item.address], selection.most_terms
    best = rule.key.compute(translator.values)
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
        supposed = _supposing(translator, item, amount, picked)
        key = supposed.term(rule.key.computed).at(1).text
        key = f"IF({key},0,1)" if isinstance(best, bool) else f"ROUND({key},{places})"
        score = f'IF({conditions(rule, supposed)},{key},"")'
        workings.put(row, 3, LiveFormula(f'=IFERROR({score},"")', _score(rule, supposed, places)))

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
    return f"INDEX({column(2)},{position})", f"INDEX({column(1)},{position})"


def _score(rule: Choice, supposed: ExcelTranslator, places: int) -> float | str:
    try:
        fits = all(condition.compute(supposed.values) for condition in rule.conditions)
        key = rule.key.compute(supposed.values)
        return "" if not fits else float(not key) if isinstance(key, bool) else float(round(key, places))
    except NotationError:
        return ""
