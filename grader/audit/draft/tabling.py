"""A table of the key -> a table step, with a formula for each column that was found to follow one."""

from dataclasses import replace

from grader.audit.draft.linking import Stock, number_text
from grader.audit.draft.model import Cell, Quantity, Recipe, Step, Use
from grader.audit.draft.texts import tidy
from grader.audit.grids import Grid
from grader.audit.memory import key_of
from grader.audit.tables import ColumnFormula, column_names
from grader.notation.names import split_id
from grader.notation.tree import Name, Node, Number, map_children
from grader.wording import say

ROW = Quantity("", 0.0, name="row")


def cell_keys(grid: Grid) -> dict[str, tuple[int, int]]:
    """By the key of a symbol such as ``σ_z,2``: the column and the row that it stands for."""
    return {
        key_of(replace(symbol := split_id(name), subscript=f"{symbol.subscript}{row + 1}").id): (column, row)
        for column, name in enumerate(column_names(grid))
        for row in range(len(grid.rows))
        if name
    }


def table_step(grid: Grid, formulas: list[ColumnFormula], stock: Stock) -> Step | None:
    names, line = column_names(grid), grid.heading.number
    columns: dict[int, Quantity] = {0: ROW} if grid.is_numbered else {}
    cells = {index: [number_text(each) for each in grid.column(index) if each] for index in range(len(names))}
    computed = {formula.column: formula for formula in formulas}
    for index, title in enumerate(grid.titles):
        if index not in columns and len(cells[index]) == len(grid.rows):
            sample = max(cells[index], key=lambda each: (len(each.partition(".")[2]), abs(float(each))))
            text = "" if names[index] else tidy(title.text)
            columns[index] = Step(
                names[index] or "", float(sample), title.unit, sample, line, text, digits=sample, cells=cells[index]
            )
    table = Step("", 0.0, line=line, kind="table", form="units")
    for index, column in columns.items():
        if isinstance(column, Step):
            column.recipe = _recipe(computed[index], columns, stock) if index in computed else None
            if column.recipe:
                column.form = "units"
                table.members.append(column)
            else:
                table.given.append((column, cells[index]))
    if not table.members and not table.given:
        return None
    if table.given:
        table.notes.append(say("importing.table_data"))
    for key, (index, row) in cell_keys(grid).items():
        if index in columns and columns[index] is not ROW:
            digits, column = cells[index][row], columns[index]
            stock.cells[key] = Cell(column.label, float(digits), column.unit, digits, line, column=column, row=row + 1)
    return table


def _recipe(formula: ColumnFormula, columns: dict[int, Quantity], stock: Stock) -> Recipe | None:
    uses: dict[str, Use] = {}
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
            uses[node.id] = Use(quantity, ratio)
        return node

    tree = link(formula.tree)
    return None if missing else Recipe(tree, uses, formula.scale)
