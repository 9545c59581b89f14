"""``expression:`` the student answers with a formula or an equation in free symbols."""

import re
from dataclasses import dataclass

from grader.errors import GraderError
from grader.marking.judgement import Judgement
from grader.marking.working import EarlierValues
from grader.notation.arithmetic.dimensions import ValueType
from grader.notation.formulas.reading import TypedFormula, read_formula
from grader.notation.grammar.cursor import Context
from grader.notation.names import canonical
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.printing.latex import name_latex, to_latex
from grader.notation.printing.plain import to_text
from grader.notation.tree import RELATIONS, Binary, Name, Node, is_operation, names_in, walk
from grader.rubric.kinds import ItemDraft, StepKind
from grader.rubric.model import Item, Spell, Value, Values
from grader.rubric.schema import FormulaText, KindFields, Several, about
from grader.rubric.suggestions import near_miss
from grader.step_kinds.base import StepRule
from grader.step_kinds.expression_judging import AskedFormula, judge_expression
from grader.typesetting import breaking
from grader.typesetting.model import KeyLine, Math
from grader.typesetting.prose import typed_math
from grader.typesetting.values import KeyValues
from grader.typesetting.working import StepWorking
from grader.wording import say

DOMAINS = ("positive", "negative", "real", "integer")


class ExpressionFields(KindFields):
    expression: FormulaText | None = about("The student answers with a formula or equation equivalent to this")
    symbols: dict[str, Several] | None = about("Domains: positive (default), negative, real, integer, or two bounds")


@dataclass(frozen=True)
class Expression(AskedFormula, StepRule):
    """The answer is a formula, so the item has no value."""

    answer_form = "formula"

    def reference(self, item: Item, values: Values) -> Value:
        return None

    def answer_text(self, value: Value, decimal: DecimalMark) -> str:
        return to_text(self.tree, decimal)

    def fingerprint(self, spell: Spell) -> str:
        # Its symbols are the answer itself, so here their names count.
        return f"expression {spell(self.tree)} {' '.join(names_in(self.tree))}"

    def judge(self, earlier: EarlierValues, text: str, context: Context) -> Judgement:
        return judge_expression(earlier, self, text, context)

    def write(self, work: StepWorking, item: Item) -> None:
        work.lines.append(KeyLine((_typeset(work.values, item, self),), "formula"))

    def in_symbols(self, values: KeyValues, item: Item) -> str:
        return _typeset(values, item, self).text


def _build(draft: ItemDraft, fields: ExpressionFields) -> Expression:
    reader = draft.names.shared.fields
    domains: dict[str, str | tuple[float, float]] = {}
    for symbol, domain in (fields.symbols or {}).items():
        with draft.names.shared.faults.at(*draft.where, "symbols", symbol):
            if not (name := canonical(symbol)):
                raise GraderError(say("rubric.bad_name", name=symbol))
            if len(domain) == 1 and domain[0] not in DOMAINS:
                hint = near_miss(domain[0], DOMAINS)
                raise GraderError(say("rubric.not_one_of", found=domain[0], allowed=", ".join(DOMAINS), hint=hint))
            domains[name] = domain[0] if len(domain) == 1 else reader.bounds(domain)
    # The rubric's own names are symbols too, so that a formula in `Vin` is not one in V, i and n.
    known = [*domains, *(name for declared in draft.names.declared if (name := canonical(declared)))]
    authored = TypedFormula(fields.expression or "", reader.decimal, tuple(known))
    tree = read_formula(authored.text, Convention(reader.decimal, strict=True), known)
    draft.warn_of_products(authored.possible_functions())
    own_functions = (name for name in draft.names.scope.functions if canonical(name) in names_in(tree))
    draft.warn_of_products(name for name in sorted(own_functions) if re.search(rf"\b{name}\s*\(", authored.text))
    every_domain = {name: domains.get(name, "positive") for name in names_in(tree)}
    return Expression(
        tree, every_domain, authored, _known_symbols(draft, tree), frozenset(domains) | authored.arguments()
    )


def _known_symbols(draft: ItemDraft, tree: Node) -> dict[str, str]:
    """The address of each symbol that names one earlier value. The step is made to need these."""
    names, shared, known = draft.names, draft.names.shared, {}
    is_labelled = isinstance(tree, Binary) and tree.op in RELATIONS and isinstance(tree.left, Name)
    value = tree.right if isinstance(tree, Binary) and is_labelled else tree
    operations = (node for node in walk(tree) if is_operation(node))
    bound = {name for operation in operations for name in names_in(operation.arguments[1])}
    for symbol in names_in(value):
        address = min(meanings) if len(meanings := names.scope.exactly(symbol)) == 1 else ""
        is_one_value = address not in shared.row_counts and address not in shared.wholes
        is_earlier = address in shared.kinds and address not in names.waiting and address != draft.address
        if is_earlier and is_one_value and f"{address}[1,1]" not in shared.kinds and symbol not in bound:
            known[symbol] = address
            draft.formulas.append(names.compiled(Name(address), Name(address)))
    return known


def _typeset(values: KeyValues, item: Item, rule: Expression) -> Math:
    decimal = values.rubric.decimal
    latex, text = to_latex(rule.tree, decimal), to_text(rule.tree, decimal)
    cut = breaking.pieces(rule.tree, lambda tree: to_latex(tree, decimal, breaking.show_holes(name_latex)))
    if isinstance(rule.tree, Binary) and rule.tree.op in RELATIONS:
        head = typed_math(values.rubric, rule.authored.text.partition("=")[0].strip())
        if head and rule.tree.op == "=" and isinstance(rule.tree.left, Name):  # M(x) was read as the name M.
            right = rule.tree.right
            return Math(f"{head.latex} = {to_latex(right, decimal)}", f"{head.text} = {to_text(right, decimal)}")
        return Math(latex, text, breaking.rows([cut]))
    broken = breaking.rows([[item.symbol], [f"= {cut[0]}", *cut[1:]]])
    return Math(f"{item.symbol} = {latex}", f"{item.label} = {text}", broken)


KIND = StepKind(ExpressionFields, _build, value_type=ValueType(type="list"))
