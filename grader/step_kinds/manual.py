"""``manual:`` a step that the instructor marks, such as a drawing."""

import re
import unicodedata
from dataclasses import dataclass

from grader.marking.judgement import Judgement
from grader.marking.results import Status
from grader.marking.working import EarlierValues
from grader.notation.arithmetic.dimensions import ValueType
from grader.notation.grammar.cursor import Context
from grader.rubric.kinds import ItemDraft, StepKind
from grader.rubric.model import Item, Spell, Value, Values
from grader.rubric.schema import KindFields, Several, about
from grader.step_kinds.base import StepRule
from grader.typesetting.model import KeyLine, plain
from grader.typesetting.prose import prose
from grader.typesetting.values import KeyValues
from grader.typesetting.working import StepWorking
from grader.wording import say


class ManualFields(KindFields):
    manual: Several | None = about("Criteria for marking by hand")


@dataclass(frozen=True)
class Manual(StepRule):
    """The step always goes to review, even if nothing was typed: the answer may be on paper."""

    criteria: tuple[str, ...]
    answer_form = "manual"

    def reference(self, item: Item, values: Values) -> Value:
        return None

    def fingerprint(self, spell: Spell) -> str:
        criteria = unicodedata.normalize("NFC", " ".join(self.criteria))
        return "manual " + " ".join(re.findall(r"\w+", criteria.casefold()))

    def judge(self, earlier: EarlierValues, text: str, context: Context) -> Judgement:
        criteria = "; ".join(self.criteria) or earlier.item.text or earlier.item.label
        return Judgement(Status.REVIEW, say("marking.manual", criteria=criteria))

    def write(self, work: StepWorking, item: Item) -> None:
        if not work.lines:
            work.lines.append(KeyLine((item.label,)))
        work.lines += [KeyLine(("– ", *prose(work.values.rubric, criterion))) for criterion in self.criteria]

    def in_symbols(self, values: KeyValues, item: Item) -> str:
        return "\n".join(f"– {plain(prose(values.rubric, criterion))}" for criterion in self.criteria)


def _build(draft: ItemDraft, fields: ManualFields) -> Manual:
    return Manual(tuple(filter(None, fields.manual or ())))


KIND = StepKind(ManualFields, _build, value_type=ValueType(type="list"))
