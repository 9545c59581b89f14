"""A table of the key -> a table step, with a formula for each column that was found to follow one."""

from dataclasses import replace

from grader.audit.alignment import addends
from grader.audit.checked_chain import CheckedChain
from grader.audit.draft.linking import NamedQuantities, by_names, number_text
from grader.audit.draft.model import DraftCell, DraftQuantity, DraftStep, QuantityUse, Recipe
from grader.audit.draft.texts import tidy
from grader.audit.grids import NumberTable
from grader.audit.memory import key_of
from grader.audit.pieces import PieceReader
from grader.audit.ranges import rounded
from grader.audit.table_check import ColumnFormula, column_names
from grader.notation.names import split_id
from grader.notation.tree import Name, Node, Number, map_children
from grader.wording import say

ROW = DraftQuantity("", 0.0, name="row")


def cell_keys(grid: NumberTable) -> dict[str, tuple[int, int]]:
    """By the key of a symbol such as ``σ_z,2``: the column and the row that it stands for."""
    return {
        key_of(replace(symbol := split_id(name), subscript=f"{symbol.subscript}{row + 1}").id): (column, row)
        for column, name in enumerate(column_names(grid))
        for row in range(len(grid.rows))
        if name
    }


def table_step(
    grid: NumberTable, formulas: list[ColumnFormula], above: list[CheckedChain], stock: NamedQuantities
) -> DraftStep | None:
    """`above` is the working that leads up to it, which tells the columns that are results from those that are data."""
    names, line = column_names(grid), grid.heading.number
    columns: dict[int, DraftQuantity] = {0: ROW} if grid.is_numbered else {}
    cells = {index: [number_text(each) for each in grid.column(index) if each] for index in range(len(names))}
    computed = {formula.column: formula for formula in formulas}
    for index, title in enumerate(grid.titles):
        if index not in columns and len(cells[index]) == len(grid.rows):
            sample = max(cells[index], key=lambda each: (len(each.partition(".")[2]), abs(float(each))))
            text = "" if names[index] else tidy(title.text)
            columns[index] = DraftStep(
                names[index] or "", float(sample), title.unit, sample, line, text, digits=sample, cells=cells[index]
            )
    table = DraftStep("", 0.0, line=line, kind="table", form="units")
    for key, (index, row) in cell_keys(grid).items():
        if index in columns and columns[index] is not ROW:
            digits, column = cells[index][row], columns[index]
            stock.cells[key] = DraftCell(
                column.label,
                float(digits),
                column.unit,
                digits,
                line,
                column=column,
                row=row + 1,
                spelling=f"{{}}[{row + 1}]",
            )
    defined = {key_of(each.labels[0]) for each in above if each.labels and each.has_working and not each.result}
    defined -= {key_of(names[each.datum] or "") for each in formulas if each.datum is not None}
    samples = {
        cell.column: (each.formulas[-1].formulas[0] if each.formulas else None, cell)
        for each in above
        if is_sample(each, grid) and each.has_working and (cell := stock.cells.get(key_of(each.labels[0])))
    }
    for index, column in columns.items():
        if isinstance(column, DraftStep):
            column.recipe = _recipe(computed[index], columns, stock) if index in computed else None
            uses = column.recipe.uses.values() if column.recipe else ()
            column.in_doubt = (index in computed and computed[index].is_broken) or any(
                u.quantity.in_doubt for u in uses
            )
            if not column.recipe and column in samples:
                column.recipe, column.is_untried = _from_sample(*samples[column], stock), True
            label = column.label or PieceReader("point").read(grid.titles[index].text).label
            if column.recipe or column in samples or (label and key_of(label) in defined):
                column.form = "units" if column.recipe else "fixed"
                table.members.append(column)
            else:
                table.given.append((column, cells[index]))
    if not table.members and not table.given:
        return None
    if table.given:
        table.notes.append(say("importing.table_data"))
    return table


def is_sample(worked: CheckedChain, grid: NumberTable) -> bool:
    """One row of a table, worked out in full to show how."""
    place = cell_keys(grid).get(key_of(worked.labels[0])) if worked.labels and worked.result else None
    digits = grid.rows[place[1]].numbers[place[0]] if place else None
    return bool(
        digits and worked.result and worked.result.digits and rounded(digits).meets(rounded(worked.result.digits))
    )


def _from_sample(tree: Node | None, own: DraftCell, stock: NamedQuantities) -> Recipe | None:
    """What a sample row does with its own row and with those beside it, every row does."""
    inputs, results = (
        [each for each in known if key_of(each.label) not in stock.cells] for known in (stock.inputs, stock.results)
    )
    recipe = by_names(tree, replace(stock, inputs=inputs, results=results)) if tree else None
    if recipe is None:
        return None
    cells = {key: use.quantity for key, use in recipe.uses.items() if isinstance(use.quantity, DraftCell)}
    terms = [cells.get(term.id) if isinstance(term, Name) and sign > 0 else None for sign, term in addends(recipe.tree)]
    first = terms[0]
    if (
        first
        and len(terms) > 1
        and [t and (t.column, t.row) for t in terms] == [(first.column, row + 1) for row in range(own.row)]
    ):
        return Recipe(Name("x"), {"x": QuantityUse(replace(first, spelling="cumsum({})"))}, 1.0)
    uses = {key: QuantityUse(replace(cell, spelling=_seen_from(own, cell))) for key, cell in cells.items()}
    return Recipe(recipe.tree, recipe.uses | uses, 1.0)


def _seen_from(own: DraftCell, cell: DraftCell) -> str:
    offset = cell.row - own.row
    if cell.line == own.line and offset in (0, -1):
        return "prev({}; 0)" if offset else "{}"
    return f"{{}}[row {'+' if offset > 0 else '-'} {abs(offset)}]" if offset else "{}[row]"


def _recipe(formula: ColumnFormula, columns: dict[int, DraftQuantity], stock: NamedQuantities) -> Recipe | None:
    uses: dict[str, QuantityUse] = {}
    missing: list[str] = []

    def link(node: Node) -> Node:
        if not isinstance(node, Name):
            return map_children(node, link)
        quantity = columns.get(formula.columns[node.id]) if node.id in formula.columns else stock.named(node.id)
        if quantity is None and node.id in formula.constants:
            return Number(f"{formula.constants[node.id].value:.10g}")
        if quantity is None:
            missing.append(node.id)
        else:
            ratio = quantity.unit.scale if quantity.unit and quantity.unit.sort == "ratio" else 1.0
            uses[node.id] = QuantityUse(quantity, ratio)
        return node

    tree = link(formula.tree)
    return None if missing else Recipe(tree, uses, formula.scale)
