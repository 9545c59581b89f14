"""``formula:`` a number that is calculated from inputs and earlier steps, and marked by the six rules."""

from dataclasses import dataclass
from functools import partial

from grader.marking.calculation import judge_calculation
from grader.marking.judgement import Judgement
from grader.marking.working import EarlierValues
from grader.notation.grammar.cursor import Context
from grader.notation.tree import Binary, Name
from grader.rubric.kinds import NUMBER_FIELDS, ItemDraft, StepKind
from grader.rubric.model import Formula, Item, Spell, Value, Values
from grader.rubric.schema import FormulaText, KindFields, Several, about
from grader.step_kinds.base import StepRule
from grader.typesetting.excel_rules import direct_formula
from grader.typesetting.excel_terms import ExcelTranslator
from grader.typesetting.excel_workings import WorkingSheets
from grader.typesetting.model import KeyLine
from grader.typesetting.rule import ExcelFormula
from grader.typesetting.symbols import in_symbols
from grader.typesetting.values import KeyValues
from grader.typesetting.working import StepWorking


class CalculationFields(KindFields):
    formula: FormulaText | None = about("Plain text or LaTeX, over inputs and earlier steps")
    also: Several | None = about("Formulas of other valid methods")


@dataclass(frozen=True)
class Calculation(StepRule):
    """The value is a formula's result."""

    formula: Formula
    also: tuple[Formula, ...] = ()
    """Other valid methods."""

    @property
    def methods(self) -> tuple[Formula, ...]:
        return (self.formula, *self.also)

    def reference(self, item: Item, values: Values) -> Value:
        return self.formula.compute(values)

    def fingerprint(self, spell: Spell) -> str:
        return " ".join(["calculation", *(spell(formula.written) for formula in self.methods)])

    def judge(self, earlier: EarlierValues, text: str, context: Context) -> Judgement:
        return judge_calculation(earlier, text, context)

    def write(self, work: StepWorking, item: Item) -> None:
        work.chain(item, self.formula)
        for other in self.also:
            shown = work.values.math(work.symbolic(other.written))
            work.lines.append(KeyLine((work.word("key.also_accepted"), " ", shown), "note"))

    def in_symbols(self, values: KeyValues, item: Item) -> str:
        return in_symbols(values, Binary("=", Name(item.address), self.formula.written))

    def excel_formula(self, item: Item, translator: ExcelTranslator, workings: WorkingSheets) -> ExcelFormula:
        return ExcelFormula(direct_formula(item, self.formula, translator))


def _build(draft: ItemDraft, fields: CalculationFields) -> Calculation:
    tree = draft.element or draft.tree(fields.formula or "")
    formula = draft.quantity(tree, settles_unit=True)
    others = (
        draft.attempt(("also", index), partial(draft.quantity_of, text)) for index, text in enumerate(fields.also or ())
    )
    return Calculation(formula, tuple(others))


KIND = StepKind(CalculationFields, _build, takes=NUMBER_FIELDS, is_formula=True)
