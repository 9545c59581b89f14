"""``solve:`` a number that is the one root of an equation between two bounds."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from grader.errors import GraderError
from grader.marking.calculation import judge_calculation
from grader.marking.judgement import Judgement
from grader.marking.working import EarlierValues
from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.tree import Binary, Name, names_in
from grader.rubric.fields import switch
from grader.rubric.kinds import NUMBER_FIELDS, ItemDraft, StepKind
from grader.rubric.model import Formula, Item, Spell, Value, Values
from grader.rubric.schema import FormulaText, KindFields, Several, about
from grader.spreadsheets.writing import LiveFormula
from grader.step_kinds.base import StepRule
from grader.typesetting.excel_rules import supposing
from grader.typesetting.excel_terms import ExcelTranslator, InexpressibleError
from grader.typesetting.excel_workings import WorkingSheets
from grader.typesetting.rule import ExcelFormula
from grader.typesetting.substitution import equation_in_numbers, result_sign
from grader.typesetting.symbols import in_symbols
from grader.typesetting.values import KeyValues
from grader.typesetting.working import StepWorking
from grader.wording import say

_SCAN = 32
_HALVINGS = 50


class EquationFields(KindFields):
    solve: FormulaText | None = about("An equation in this step's own name")
    between: Several | None = about("The two bounds of the root of `solve`")


@dataclass(frozen=True)
class Equation(StepRule):
    """The value is the one root of left = right between two bounds."""

    left: Formula
    right: Formula
    low: Formula
    high: Formula

    @property
    def key_formulas(self) -> tuple[Formula, ...]:
        return (self.left, self.right, self.low, self.high)

    def reference(self, item: Item, values: Values) -> Value:
        return _root(item, self, {need: values[need] for need in item.needs})

    def fingerprint(self, spell: Spell) -> str:
        return f"equation {spell(self.left.written)} {spell(self.right.written)}"

    def judge(self, earlier: EarlierValues, text: str, context: Context) -> Judgement:
        return judge_calculation(earlier, text, context)

    def write(self, work: StepWorking, item: Item) -> None:
        values, root = work.values, work.values[item.address]
        work.formula(work.symbolic(self.left.written), "=", work.symbolic(self.right.written))
        work.taken_in = {**self.left.taken_in, **self.right.taken_in}
        left, right = (work.for_calculator(work.expanded(side.written)) for side in (self.left, self.right))
        (unknown,) = names_in(work.expanded(Name(item.address)))
        if isinstance(numbers := equation_in_numbers(values, Binary("=", left, right), unknown), Binary):
            work.formula("⇒", work.symbolic(numbers.left), "=", work.symbolic(numbers.right))
            work.note_radians(numbers, root.unit)
        work.formula("⇒", Name(item.address), result_sign(root), root.literal())
        work.note_units()

    def in_symbols(self, values: KeyValues, item: Item) -> str:
        return in_symbols(values, Binary("=", self.left.written, self.right.written))

    def excel_formula(self, item: Item, translator: ExcelTranslator, workings: WorkingSheets) -> ExcelFormula:
        return ExcelFormula(_root_in_excel(item, self, translator, workings))


def _build(draft: ItemDraft, fields: EquationFields) -> Equation:
    tree, bounds = draft.tree(fields.solve or ""), fields.between or []
    if not isinstance(tree, Binary) or tree.op != "=":
        raise GraderError(say("rubric.not_an_equation"))
    if len(bounds) != 2:
        raise GraderError(say("rubric.needs_between"))
    empirical = switch(draft.spec.empirical or "false")
    exact = replace(draft, spec=draft.spec.model_copy(update={"empirical": None}))
    low, high = (draft.attempt(("between",), partial(exact.quantity_of, text)) for text in bounds)
    if draft.address not in names_in(draft.build(tree, empirical=empirical)[0].computed):
        raise GraderError(say("rubric.unknown_absent", name=draft.spec.name))
    left, right = (draft.build(side, empirical=empirical)[0] for side in (tree.left, tree.right))
    return Equation(left, right, low, high)


def _root(item: Item, rule: Equation, values: dict[str, Value]) -> float:
    low, high = sorted(bound.compute(values) for bound in (rule.low, rule.high))

    def gap(x: float) -> float:
        values[item.address] = x
        return float(rule.left.compute(values) - rule.right.compute(values))

    samples: list[tuple[float, float]] = []
    failure = None
    for index in range(_SCAN + 1):
        # A bound is often where a formula divides by zero, so the ends are taken from just inside.
        for share in (index / _SCAN, min(max(index / _SCAN, 1e-9), 1 - 1e-9)):
            try:
                samples.append((x := low + (high - low) * share, gap(x)))
                break
            except NotationError as error:
                failure = error
    roots = [x for x, y in samples if y == 0]
    for left, right in zip(samples, samples[1:], strict=False):  # noqa: RUF007
        if left[1] * right[1] < 0 and (root := _narrow(gap, left, right)) is not None:
            roots.append(root)
    if len(roots) == 1:
        return roots[0]
    raise (
        failure if failure and not roots else NotationError(say("rubric.several_roots" if roots else "rubric.no_root"))
    )


def _narrow(gap: Callable[[float], float], left: tuple[float, float], right: tuple[float, float]) -> float | None:
    """The Illinois method. None where the sign changes at a pole or a jump."""
    (a, fa), (b, fb) = left, right
    size = max(abs(fa), abs(fb))
    for _ in range(100):
        c = b - fb * (b - a) / (fb - fa)
        try:
            fc = gap(c)
        except NotationError:
            return None
        if abs(fc) <= 1e-15 * size or abs(b - a) <= 1e-15 * abs(c):
            break
        a, fa = (b, fb) if fc * fb < 0 else (a, fa / 2)
        b, fb = c, fc
    return c if abs(fc) <= 1e-6 * size else None


def _root_in_excel(item: Item, rule: Equation, translator: ExcelTranslator, workings: WorkingSheets) -> str:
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
        test = supposing(translator, item, cell, x).term(gap).text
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


KIND = StepKind(EquationFields, _build, takes=NUMBER_FIELDS, sees_itself=True)
