"""What the key shows for one step: a single value, a group, a table or an array."""

from collections.abc import Callable
from typing import Any

from grader.key import breaking
from grader.key.evidence import evidence
from grader.key.model import KeyLine, Math, Run, ValueTable
from grader.key.prose import prose, typed_math
from grader.key.signs import sign_convention
from grader.key.substitution import equation_in_numbers, result_sign
from grader.key.values import KeyValues, answer_words, literal
from grader.key.working import StepWorking
from grader.notation.numbers.rounding import format_number
from grader.notation.printing.latex import name_latex, to_latex
from grader.notation.printing.plain import spoken_unit, to_text, unit_text
from grader.notation.tree import RELATIONS, Array, Binary, Measured, Name, Node, names_in
from grader.notation.units.model import Unit
from grader.rubric.empirical import has_plain_number
from grader.rubric.model import (
    Calculation,
    Choice,
    Column,
    Conclusion,
    Equation,
    Expression,
    Formula,
    Item,
    Manual,
    Step,
)
from grader.rubric.selection import Picked
from grader.rubric.typed_data import given_text, imaginary_letter


def value_text(ledger: KeyValues, address: str) -> str:
    """As it stands in a table, whose heading has the unit."""
    quantity = ledger[address]
    if isinstance(quantity.value, Picked):
        return quantity.value.text
    if given := ledger.rubric.all_inputs.get(address):
        return given_text(ledger.rubric, given, quantity.value)
    if quantity.is_number:
        number = format_number(quantity.number, quantity.digits, ledger.rubric.decimal)
        return number.replace("i", imaginary_letter(ledger.rubric))
    if quantity.value is None:
        return ""
    return ledger.in_words(address)


def heading(symbol: Math, unit: Unit) -> Run:
    return (symbol, f" ({unit_text(unit)})") if unit.factors else (symbol,)


class StepWriter:
    """Writes the steps of one question."""

    def __init__(self, ledger: KeyValues) -> None:
        self.ledger = ledger
        self._defined: set[str] = set()

    def write(self, step: Step) -> tuple[list[KeyLine], list[ValueTable]]:
        work = StepWorking(self.ledger, self._defined)
        if step.text:
            work.lines.append(KeyLine(prose(self.ledger.rubric, step.text)))
        conventions = (sign_convention(item, self.ledger.rubric.language) for item in step.items)
        for signs in filter(None, dict.fromkeys(conventions)):
            work.lines.append(KeyLine((work.word("key.signs", signs=signs),), "note"))
        if step.shape == "table":
            return work.lines, self._table(work, step)
        if step.shape == "array":
            return work.lines, self._array(work, step)
        for item in step.items:
            if item.text and step.shape == "group":
                work.lines.append(KeyLine(prose(self.ledger.rubric, item.text)))
            self._item(work, item)
        return work.lines, []

    def _item(self, work: StepWorking, item: Item) -> None:
        writers: dict[type, Callable[[StepWorking, Item, Any], None]] = {
            Calculation: self._calculation,
            Equation: self._equation,
            Conclusion: self._conclusion,
            Choice: self._choice,
            Expression: self._expression,
            Manual: self._manual,
        }
        writers[type(item.rule)](work, item, item.rule)

    def _chain(self, work: StepWorking, item: Item, formula: Formula) -> None:
        work.taken_in = formula.taken_in
        work.calculation(Name(item.address), formula.written)
        self._note_units(work)

    def _note_units(self, work: StepWorking) -> None:
        """Ends an empirical formula by saying what units its numbers are in."""
        run: list[str | Math] = []
        for name, unit in work.taken_in.items():
            if has_plain_number(unit):
                spoken = spoken_unit(unit, self.ledger.rubric.language)
                run += [", " if run else " ", *heading(self.ledger[name].symbol, spoken)]
        if run:
            work.lines.append(KeyLine((work.word("key.empirical"), *run), "note"))
        work.taken_in = {}

    def _calculation(self, work: StepWorking, item: Item, rule: Calculation) -> None:
        self._chain(work, item, rule.formula)
        for other in rule.also:
            shown = self.ledger.math(work.symbolic(other.written))
            work.lines.append(KeyLine((work.word("key.also_accepted"), " ", shown), "note"))

    def _equation(self, work: StepWorking, item: Item, rule: Equation) -> None:
        ledger, root = self.ledger, self.ledger[item.address]
        work.formula(work.symbolic(rule.left.written), "=", work.symbolic(rule.right.written))
        work.taken_in = {**rule.left.taken_in, **rule.right.taken_in}
        left, right = (work.for_calculator(work.expanded(side.written)) for side in (rule.left, rule.right))
        (unknown,) = names_in(work.expanded(Name(item.address)))
        if isinstance(numbers := equation_in_numbers(ledger, Binary("=", left, right), unknown), Binary):
            work.formula("⇒", work.symbolic(numbers.left), "=", work.symbolic(numbers.right))
            work.note_radians(numbers, root.unit)
        work.formula("⇒", Name(item.address), result_sign(root), root.literal())
        self._note_units(work)

    def _conclusion(self, work: StepWorking, item: Item, rule: Conclusion) -> None:
        value, tested = self.ledger[item.address].value, []
        for case in rule.cases:
            if case.when:
                tested.append(case.when.written)
            if case.when is None or case.when.compute(self.ledger.values):
                break
        if isinstance(value, bool) and (condition := rule.cases[0].when):
            work.lines.append(KeyLine((work.word("key.condition"), " ", *self._condition(work, condition.written))))
        facts = evidence(work, tested)
        work.lines += [KeyLine(facts, "formula"), KeyLine((f"→ {answer_words(item, value)}",), "strong")]

    def _condition(self, work: StepWorking, tree: Node) -> Run:
        """In symbols, with words for "and" and "or"."""
        if not isinstance(tree, Binary) or tree.op not in ("and", "or"):
            return (self.ledger.math(work.symbolic(tree)),)
        sides = []
        for side in (tree.left, tree.right):
            run = self._condition(work, side)
            sides.append(("(", *run, ")") if isinstance(side, Binary) and (tree.op, side.op) == ("and", "or") else run)
        return *sides[0], f" {work.word('key.and' if tree.op == 'and' else 'key.or')} ", *sides[1]

    def _choice(self, work: StepWorking, item: Item, rule: Choice) -> None:
        ledger, chosen = self.ledger, self.ledger[item.address]
        if isinstance(chosen.value, Picked):
            amount = ledger.math(Name(item.address), result_sign(chosen), chosen.literal())
            work.lines.append(KeyLine((work.word("key.chosen", choice=chosen.value.text), " ", amount)))
        else:
            self._chain(work, item, rule.key)
        for condition in rule.conditions:
            work.lines.append(KeyLine(evidence(work, [condition.written]), "formula"))
        run: list[str | Math] = [work.word("key.any_whole_choice" if rule.whole else "key.any_choice")]
        for index, condition in enumerate(rule.conditions):
            run += ["; " if index else " ", *self._condition(work, condition.written)]
        work.lines.append(KeyLine(tuple(run), "note"))

    def _expression(self, work: StepWorking, item: Item, rule: Expression) -> None:
        work.lines.append(KeyLine((expression_math(self.ledger, item, rule),), "formula"))

    def _manual(self, work: StepWorking, item: Item, rule: Manual) -> None:
        if not work.lines:
            work.lines.append(KeyLine((item.label,)))
        work.lines += [KeyLine(("– ", *prose(self.ledger.rubric, criterion))) for criterion in rule.criteria]

    def _table(self, work: StepWorking, step: Step) -> list[ValueTable]:
        ledger, items = self.ledger, self.ledger.rubric.items
        computed = [column for column in step.columns if column.cells[0] in items]
        for column in computed:
            self._column(work, column, items[column.cells[0]])
        count = len(step.columns[0].cells)
        if worked := [item for item in step.items if item.address.endswith(f"[{min(2, count)}]")]:
            # The first row is often a special case: a depth of 0, or no row before it.
            work.lines.append(KeyLine((work.word("key.sample_row", row=min(2, count)),), "note"))
            work.row = min(2, count)
            for item in worked:
                self._item(work, item)
        headings = [heading(ledger[column.address].symbol, ledger[column.cells[0]].unit) for column in step.columns]
        rows = tuple(
            (str(row + 1), *(value_text(ledger, column.cells[row]) for column in step.columns)) for row in range(count)
        )
        return breaking.narrow_grids(ValueTable(((work.word("key.row"),), *headings), rows))

    def _column(self, work: StepWorking, column: Column, first: Item) -> None:
        name, lead = Name(column.address), (*prose(self.ledger.rubric, column.text), ": ") if column.text else ()
        if column.written is None:
            work.lines += [KeyLine((*lead, self.ledger.math(name)))] if lead else []
        elif isinstance(first.rule, Calculation):
            shown = self.ledger.math(name, "=", work.symbolic(column.written))
            if lead and breaking.width(shown.latex) + 0.5 * len(column.text) > breaking.FORMULA_WIDTH:
                work.lines.append(KeyLine((*lead[:-1], ":")))
                lead = ()
            work.lines.append(KeyLine((*lead, shown), "text" if lead else "formula"))
        else:
            run = self._condition(work, column.written)
            work.lines.append(KeyLine((*lead, self.ledger.math(name), ": ", *run)))

    def _array(self, work: StepWorking, step: Step) -> list[ValueTable]:
        ledger, unit = self.ledger, self.ledger[step.items[0].address].unit
        for item in step.items:
            if isinstance(item.rule, Calculation) and item.needs:
                self._chain(work, item, item.rule.formula)
        across = step.size[-1]
        rows = [step.items[start : start + across] for start in range(0, len(step.items), across)]
        numbers = [
            Array(tuple(literal(ledger[item.address].number, ledger[item.address].digits) for item in row))
            for row in rows
        ]
        whole: Node = numbers[0] if len(step.size) == 1 else Array(tuple(numbers))
        widest = max(breaking.width(ledger.math(row).latex) for row in numbers)
        if len(step.size) == 1 or widest + across < breaking.FORMULA_WIDTH - 8:
            shown = ledger.math(Name(step.address), "=", Measured(whole, unit) if unit.factors else whole)
            work.lines.append(KeyLine((shown if len(step.size) == 1 else Math(shown.latex, shown.text),), "formula"))
            return []
        headings = (heading(ledger[step.address].symbol, unit), *((str(column + 1),) for column in range(across)))
        cells = tuple((str(i), *(value_text(ledger, item.address) for item in row)) for i, row in enumerate(rows, 1))
        return breaking.narrow_grids(ValueTable(headings, cells))


def expression_math(ledger: KeyValues, item: Item, rule: Expression) -> Math:
    """Its names are free symbols, which the ledger does not hold."""
    decimal = ledger.rubric.decimal
    latex, text = to_latex(rule.tree, decimal), to_text(rule.tree, decimal)
    cut = breaking.pieces(rule.tree, lambda tree: to_latex(tree, decimal, breaking.show_holes(name_latex)))
    if isinstance(rule.tree, Binary) and rule.tree.op in RELATIONS:
        head = typed_math(ledger.rubric, rule.authored.text.partition("=")[0].strip())
        if head and rule.tree.op == "=" and isinstance(rule.tree.left, Name):  # M(x) was read as the name M.
            right = rule.tree.right
            return Math(f"{head.latex} = {to_latex(right, decimal)}", f"{head.text} = {to_text(right, decimal)}")
        return Math(latex, text, breaking.rows([cut]))
    broken = breaking.rows([[item.symbol], [f"= {cut[0]}", *cut[1:]]])
    return Math(f"{item.symbol} = {latex}", f"{item.label} = {text}", broken)
