"""The rule that verdicts and classifications share: an answer in words, judged on the student's own numbers."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

from grader.errors import GraderError
from grader.marking.judgement import Judgement, blank, right, unreadable
from grader.marking.results import Status
from grader.marking.routes import computation
from grader.marking.rule import UNCLEAR
from grader.marking.working import EarlierValues
from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.responses.response import is_blank
from grader.rubric.model import Formula, Item, Spell, Value, Values
from grader.step_kinds.base import StepRule
from grader.step_kinds.phrases import Case, NoConclusionError, said, vocabulary_of
from grader.typesetting.excel_terms import ExcelTranslator
from grader.typesetting.excel_workings import WorkingSheets
from grader.typesetting.model import KeyLine
from grader.typesetting.rule import ExcelFormula
from grader.typesetting.symbols import in_symbols
from grader.typesetting.values import KeyValues
from grader.typesetting.working import StepWorking
from grader.wording import say, word


@dataclass(frozen=True)
class Conclusion(StepRule):
    """The value is that of the first case that holds."""

    cases: tuple[Case, ...]
    answer_form = "words"

    def __post_init__(self) -> None:
        for one, other in itertools.combinations(self.cases, 2):
            if one.value != other.value and (both := folded(one.words) & folded(other.words)):
                raise GraderError(say("rubric.answer_twice", answer=min(both)))

    @property
    def key_formulas(self) -> tuple[Formula, ...]:
        return tuple(case.when for case in self.cases if case.when)

    @property
    def phrases(self) -> tuple[str, ...]:
        return tuple(phrase for case in self.cases for phrase in case.words)

    def reference(self, item: Item, values: Values) -> Value:
        for case in self.cases:
            if case.when is None or case.when.compute(values):
                return case.value
        raise NotationError(say("rubric.no_case"))

    def answer_text(self, value: Value, decimal: DecimalMark = "point") -> str:
        return next((case.words[0] for case in self.cases if case.value == value), str(value))

    def fingerprint(self, spell: Spell) -> str:
        return " ".join(["conclusion", *(spell(case.when.written) if case.when else "-" for case in self.cases)])

    def judge(self, earlier: EarlierValues, text: str, context: Context) -> Judgement:
        try:
            if is_blank(text):
                return blank()
            case = said(text, self.cases, vocabulary_of(earlier.working.solution.rubric))
        except NotationError as error:
            return unreadable(error)
        judgement = _judge(earlier, self, case)
        judgement.value = judgement.reading = case.words[0]
        judgement.carried = (case.value,)
        return judgement

    def answer_in(self, text: str) -> Value:
        try:
            return said(text, self.cases).value
        except NotationError as error:
            return None if isinstance(error, NoConclusionError) else UNCLEAR

    def write(self, work: StepWorking, item: Item) -> None:
        value, tested = work.values[item.address].value, []
        for case in self.cases:
            if case.when:
                tested.append(case.when.written)
            if case.when is None or case.when.compute(work.values.in_si):
                break
        if isinstance(value, bool) and (condition := self.cases[0].when):
            work.lines.append(KeyLine((work.word("key.condition"), " ", *work.condition(condition.written))))
        facts = work.evidence(tested)
        work.lines += [KeyLine(facts, "formula"), KeyLine((f"→ {self.answer_text(value)}",), "strong")]

    def in_symbols(self, values: KeyValues, item: Item) -> str:
        otherwise = word(values.rubric.language, "key.otherwise")
        tests = (in_symbols(values, case.when.written) if case.when else otherwise for case in self.cases)
        return "\n".join(f"{test} → {case.words[0]}" for test, case in zip(tests, self.cases, strict=True))

    def excel_formula(self, item: Item, translator: ExcelTranslator, workings: WorkingSheets) -> ExcelFormula:
        value = "NA()"
        for case in reversed(self.cases):
            answer = workings.word_cell(case.words[0])
            value = f"IF({translator.term(case.when.computed).text},{answer},{value})" if case.when else answer
        return ExcelFormula(value)


def folded(phrases: Iterable[str]) -> set[str]:
    """The phrases without their letter case."""
    return {phrase.casefold() for phrase in phrases}


def _judge(earlier: EarlierValues, rule: Conclusion, case: Case) -> Judgement:
    item, solution = earlier.item, earlier.working.solution
    probe = computation(solution, item)
    reference, own = (routes.plainest.result(probe) for routes in (earlier.reference, earlier.as_written))
    if earlier.slips and (doubt := earlier.trivial()):
        return Judgement(Status.REVIEW, doubt)
    if earlier.on_own_numbers(probe, case.value):
        if case.value == reference:
            judgement = right(say("marking.correct"))
        elif earlier.slips:
            judgement = earlier.followed(say("marking.conclusion_follows", names=earlier.slip_names))
        else:
            judgement = right(say("marking.from_own_values"))
    elif by_substitute := earlier.only_by_substitute(probe, case.value):
        judgement = by_substitute
    elif (doubt := earlier.unsure()) or own is None:
        judgement = Judgement(Status.REVIEW, doubt or say("marking.cannot_follow", names=earlier.slip_names))
    elif earlier.slips or own != reference:
        reason = say("marking.conclusion_contradicts", names=earlier.slip_names, answer=rule.answer_text(own))
        judgement = Judgement(Status.WRONG, reason)
    else:
        judgement = Judgement(Status.WRONG, say("marking.wrong_conclusion"))
    judgement.expected = reference
    return judgement
