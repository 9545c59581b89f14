"""``verdict:`` the student says whether a condition holds."""

from grader.errors import GraderError
from grader.notation.arithmetic.dimensions import ValueType
from grader.rubric.kinds import ItemDraft, StepKind
from grader.rubric.schema import FormulaText, KindFields, Several, about
from grader.step_kinds.conclusion import Conclusion, folded
from grader.step_kinds.phrases import Case
from grader.vocabulary.lists import entries, word_lists
from grader.wording import say


class VerdictFields(KindFields):
    verdict: FormulaText | None = about("A condition; the student says whether it holds")
    holds: Several | None = about("How to say that the verdict's condition holds")
    fails: Several | None = about("How to say that it does not")


def _build(draft: ItemDraft, fields: VerdictFields) -> Conclusion:
    holds, fails = fields.holds or [], fields.fails or []
    lists = sorted(word_lists("verdicts").items(), key=lambda pair: pair[0] != draft.language)
    passing, failing = ([phrase for _, each in lists for phrase in entries(each[name])] for name in ("holds", "fails"))
    # Where "unsafe" or "cracks" means that the condition holds, "OK" cannot mean it too.
    turned = folded(holds) & folded(failing) or folded(fails) & folded(passing)
    all_its_own = holds and fails and not folded(holds + fails) & folded(passing + failing)
    if not turned and not all_its_own:
        holds, fails = holds + passing, fails + failing
    if not holds or not fails:
        raise GraderError(say("rubric.missing", field="fails" if holds else "holds"))
    condition = draft.condition(fields.verdict or "")
    return Conclusion((Case(condition, True, tuple(holds)), Case(None, False, tuple(fails))))


KIND = StepKind(VerdictFields, _build, value_type=ValueType(type="truth"))
