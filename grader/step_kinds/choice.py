"""``choose:`` a design choice. Anything that meets the conditions, with the student's own numbers, is right."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from grader.errors import GraderError
from grader.marking.acceptance import Acceptance, Scalar
from grader.marking.judgement import Judgement, blank, right, unreadable
from grader.marking.marks import choice_text
from grader.marking.numbers import judge_number
from grader.marking.remarks import with_words
from grader.marking.results import Status
from grader.marking.working import EarlierValues
from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.numbers.rounding import NOISE
from grader.notation.printing.plain import dimension_text, to_text, unit_text
from grader.notation.responses.response import is_blank
from grader.notation.tree import Call, Name, Node, map_children, names_in
from grader.rubric.kinds import ItemDraft, StepKind
from grader.rubric.model import Formula, Item, Rubric, Spell, Value, Values
from grader.rubric.namespace import AlreadyReportedError, Namespace
from grader.rubric.schema import FormulaText, KindFields, ScalarText, Several, about
from grader.rubric.selection import Picked, Selection
from grader.rubric.suggestions import near_miss
from grader.spreadsheets.writing import LiveFormula
from grader.step_kinds.base import StepRule
from grader.step_kinds.selection_reading import read_selection
from grader.typesetting.excel_rules import all_hold, direct_formula, selection_in_excel
from grader.typesetting.excel_terms import ExcelTranslator
from grader.typesetting.excel_workings import WorkingSheets
from grader.typesetting.model import KeyLine, Math
from grader.typesetting.rule import ExcelFormula
from grader.typesetting.substitution import result_sign
from grader.typesetting.symbols import in_symbols
from grader.typesetting.values import KeyValues
from grader.typesetting.working import StepWorking
from grader.wording import Language, say, word


class ChoiceFields(KindFields):
    choose: ScalarText | None = about("A design choice: integer, number, or the name of one of `selections`")
    require: Several | None = about("Conditions that a choice must meet")
    key: FormulaText | None = about(
        "The key's own number; for a selection, a condition to prefer or an amount to minimise"
    )


@dataclass(frozen=True)
class Choice(StepRule):
    """Any value that meets the conditions is right."""

    conditions: tuple[Formula, ...]
    key: Formula
    """For a number, the key's own choice. For a selection, a condition that it prefers, or what it makes smallest."""
    selection: Selection | None = None
    whole: bool = False
    answer_form = "choice"

    @property
    def key_formulas(self) -> tuple[Formula, ...]:
        return (*self.conditions, self.key)

    def reference(self, item: Item, values: Values) -> Value:
        return _key_choice(item, self, {need: values[need] for need in item.needs})

    def instruction(self, language: Language) -> str:
        if not self.selection:
            return ""
        return word(language, "handout.written_as", form=self.selection.forms[0].replace("{", "").replace("}", ""))

    def allows(self, item: Item, values: Values, choice: Value) -> bool:
        return _unmet_condition(item, self, {need: values[need] for need in item.needs}, choice) is None

    def fingerprint(self, spell: Spell) -> str:
        return " ".join(["choice", *(spell(condition.written) for condition in self.conditions)])

    def judge(self, earlier: EarlierValues, text: str, context: Context) -> Judgement:
        item = earlier.item
        if self.selection is None:
            return _judge_number(earlier, self, text, context)
        try:
            if is_blank(text):
                return blank()
            picked, words = read_selection(text, self.selection)
        except NotationError as error:
            return unreadable(error)
        judgement = _judge(earlier, self, picked)
        if judgement.credit and not self.selection.is_listed(picked):
            judgement = Judgement(Status.REVIEW, say("marking.unlisted_choice"))
        judgement = with_words(judgement, words, earlier.subject)
        judgement.value, judgement.carried = item.unit.from_si(picked), (picked,)
        judgement.reading = choice_text(item, picked, earlier.working.solution.rubric)
        return judgement

    def write(self, work: StepWorking, item: Item) -> None:
        values, chosen = work.values, work.values[item.address]
        if isinstance(chosen.value, Picked):
            amount = values.math(Name(item.address), result_sign(chosen), chosen.literal())
            work.lines.append(KeyLine((work.word("key.chosen", choice=chosen.value.text), " ", amount)))
        else:
            work.chain(item, self.key)
        for condition in self.conditions:
            work.lines.append(KeyLine(work.evidence([condition.written]), "formula"))
        run: list[str | Math] = [work.word("key.any_whole_choice" if self.whole else "key.any_choice")]
        for index, condition in enumerate(self.conditions):
            run += ["; " if index else " ", *work.condition(condition.written)]
        work.lines.append(KeyLine(tuple(run), "note"))

    def in_symbols(self, values: KeyValues, item: Item) -> str:
        return "; ".join(in_symbols(values, condition.written) for condition in self.conditions)

    def excel_formula(self, item: Item, translator: ExcelTranslator, workings: WorkingSheets) -> ExcelFormula:
        if self.selection:
            return selection_in_excel(item, self.selection, self.conditions, self.key, translator, workings)
        value, test = direct_formula(item, self.key, translator), all_hold(self.conditions, translator)
        warning = workings.word_cell(word(workings.rubric.language, "key.choice_fails"))
        return ExcelFormula(value, warning=LiveFormula(f'=IF({test},"",{warning})', ""))


def _declare(fields: ChoiceFields, name: str, address: str, names: Namespace) -> None:
    """Lets formulas use the parts of a selection, such as ``A_ch.n``."""
    if selection := names.shared.selections.get(fields.choose or ""):
        for part in selection.parts:
            names.selection_parts[f"{name}.{part.name}"] = (f"{selection.name}.{part.name}", address)


def _build(draft: ItemDraft, fields: ChoiceFields) -> Choice:
    shared = draft.names.shared
    selection = shared.selections.get(fields.choose or "")
    if fields.choose in shared.broken:
        raise AlreadyReportedError
    if selection is None and fields.choose not in ("integer", "number"):
        allowed = ["integer", "number", *shared.selections]
        hint = near_miss(fields.choose or "", allowed)
        raise GraderError(say("rubric.not_one_of", found=fields.choose, allowed=", ".join(allowed), hint=hint))
    if not fields.require or (selection is None and fields.key is None):
        raise GraderError(say("rubric.missing", field="key" if fields.require else "require"))
    if selection:
        amount = shared.signatures[f"{selection.name}.{selection.parts[0].name}"].arguments[0]
        if amount.dimension != draft.unit.dimension:
            found = dimension_text(amount.dimension)
            raise GraderError(say("rubric.wrong_dimension", found=found, unit=unit_text(draft.unit) or "1"))
    conditions = tuple(
        draft.attempt(("require", index), partial(draft.condition, text)) for index, text in enumerate(fields.require)
    )

    def key() -> Formula:
        tree = draft.tree(fields.key or draft.spec.name)
        formula, kind = draft.build(tree) if selection else (draft.quantity(tree), draft.value_type)
        if kind.type not in ("number", "truth") or (not selection and draft.address in names_in(formula.computed)):
            raise GraderError(say("rubric.bad_key_rule"))
        return formula

    return Choice(conditions, draft.attempt(("key",), key), selection, whole=fields.choose == "integer")


def _unmet_condition(item: Item, rule: Choice, values: dict[str, Value], choice: Value) -> int | None:
    """The position of the first condition that a choice fails. Leaves the choice in `values`."""
    values[item.address] = choice
    return next((index for index, condition in enumerate(rule.conditions) if not condition.compute(values)), None)


def _key_choice(item: Item, rule: Choice, values: dict[str, Value]) -> Value:
    if rule.selection is None:
        choice = rule.key.compute(values)
        number = item.unit.from_si(choice)
        if _unmet_condition(item, rule, values, choice) is not None or (
            rule.whole and abs(number - round(number)) > 1e-9
        ):
            raise NotationError(say("rubric.key_choice_fails", value=f"{number:g}"))
        return choice
    best, lowest = None, math.inf
    for picked in rule.selection.candidates:
        if _unmet_condition(item, rule, values, picked) is not None:
            continue
        score = rule.key.compute(values)
        # Candidates come smallest first, so the first that the key prefers is the one.
        if score is True or rule.key.computed == Name(item.address):
            return picked
        if best is None or (score is not False and score < lowest - abs(lowest) * NOISE):
            best, lowest = picked, score
    if best is None:
        raise NotationError(say("rubric.no_choice"))
    return best


def _judge_number(earlier: EarlierValues, rule: Choice, text: str, context: Context) -> Judgement:
    def judge(number: Scalar) -> Judgement:
        if isinstance(number, complex) or (rule.whole and abs(number - round(number)) > 1e-9):
            return Judgement(Status.WRONG, say("marking.not_whole"))
        return _judge(earlier, rule, earlier.item.unit.to_si(number))

    def attempt(number: Scalar) -> Judgement | None:
        return judgement if (judgement := judge(number)).status is not Status.WRONG or judgement.sound else None

    acceptance = Acceptance(earlier.item.policy)
    return judge_number(text, context, acceptance, attempt, lambda number, _: judge(number), earlier.subject)


def _judge(earlier: EarlierValues, rule: Choice, choice: Value) -> Judgement:
    item, rubric = earlier.item, earlier.working.solution.rubric

    def unmet(values: Mapping[str, Value]) -> int:
        position = _unmet_condition(item, rule, dict(values), choice)
        return -1 if position is None else position

    suits_own = earlier.on_own_numbers(unmet, -1)
    if not earlier.slips:
        if suits_own:
            return right(say("marking.choice_fits"))
    elif doubt := earlier.trivial():
        return Judgement(Status.REVIEW, doubt)
    # Not the shared routes, which would keep a survey of every choice ever made.
    elif -1 in earlier.reference.without_substitutes().results(unmet):
        clash = Judgement(Status.REVIEW, say("marking.choice_contradicts", names=earlier.slip_names))
        return right(say("marking.choice_fits")) if suits_own else clash
    elif suits_own:
        return earlier.followed(say("marking.choice_follows", names=earlier.slip_names))
    if by_substitute := earlier.only_by_substitute(unmet, -1):
        return by_substitute
    failed = earlier.as_written.plainest.result(unmet)
    if (doubt := earlier.unsure()) or failed is None:
        return Judgement(Status.REVIEW, doubt or say("marking.cannot_follow", names=earlier.slip_names))
    return Judgement(Status.WRONG, say("marking.choice_fails", condition=_condition_text(rule, failed, rubric)))


def _condition_text(rule: Choice, position: int, rubric: Rubric) -> str:
    def with_parts(node: Node) -> Node:
        is_part = isinstance(node, Call) and "." in node.function and node.function not in rubric.lookups
        return (
            Name(node.function.partition(".")[2])
            if isinstance(node, Call) and is_part
            else map_children(node, with_parts)
        )

    def label(address: str) -> str:
        owner = rubric.items.get(address) or rubric.all_inputs.get(address)
        return owner.label if owner else address

    return to_text(with_parts(rule.conditions[position].written), rubric.decimal, label)


KIND = StepKind(ChoiceFields, _build, takes=("unit", "decimals", "figures"), sees_itself=True, declare=_declare)
