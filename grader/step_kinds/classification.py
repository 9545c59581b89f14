"""``cases:`` the student names the first case that holds, such as a type of soil."""

from functools import partial

from pydantic import Field

from grader.errors import GraderError
from grader.notation.arithmetic.dimensions import ValueType
from grader.rubric.kinds import ItemDraft, StepKind
from grader.rubric.schema import FormulaText, KindFields, Several, Spec, about
from grader.step_kinds.conclusion import Conclusion
from grader.step_kinds.phrases import Case
from grader.wording import say


class CaseSpec(Spec):
    when: FormulaText | None = about("The condition; leave it out of the last case for “otherwise”")
    answer: Several = Field(description="The answer, then other ways to say it")


class ClassificationFields(KindFields):
    cases: list[CaseSpec] | None = about("A classification: the first case that holds")


def _build(draft: ItemDraft, fields: ClassificationFields) -> Conclusion:
    specs = fields.cases or []
    if len(specs) < 2 or any(case.when is None for case in specs[:-1]) or not all(any(case.answer) for case in specs):
        raise GraderError(say("rubric.bad_cases"))
    cases = []
    for index, case in enumerate(specs):
        when = case.when and draft.attempt(("cases", index, "when"), partial(draft.condition, case.when))
        cases.append(Case(when or None, case.answer[0], tuple(case.answer)))
    draft.names.shared.answers[draft.address] = [case.answer[0] for case in specs]
    return Conclusion(tuple(cases))


KIND = StepKind(ClassificationFields, _build, value_type=ValueType(type="text"))
