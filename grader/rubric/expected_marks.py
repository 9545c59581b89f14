"""A rubric's `tests`: answers, with the marks that its author expects them to earn."""

from fractions import Fraction

from grader.errors import GraderError
from grader.rubric.faults import Faults
from grader.rubric.fields import FieldReader
from grader.rubric.labels import labels_of
from grader.rubric.model import Rubric, TestAnswers
from grader.rubric.schema import TrialSpec
from grader.rubric.suggestions import near_miss
from grader.wording import say

STATUSES = ("correct", "follow_through", "partial", "wrong", "blank", "review")


def build_test_answers(
    specs: list[TrialSpec], rubric: Rubric, fields: FieldReader, faults: Faults
) -> tuple[TestAnswers, ...]:
    tests = []
    for index, spec in enumerate(specs):
        where = ("tests", index)
        responses: dict[str, str] = {}
        expected: dict[str, Fraction | str] = {}
        total = None
        for label, text in spec.answers.items():
            with faults.at(*where, "answers", label):
                responses[labels_of(rubric).one(label)] = text
        for label, text in (spec.expect or {}).items():
            with faults.at(*where, "expect", label):
                if (step := rubric.steps.get(labels_of(rubric).one(label))) is None or not step.points:
                    raise GraderError(say("rubric.not_a_marked_step", name=label))
                if not text[:1].isdigit() and text not in STATUSES:
                    hint = near_miss(text, STATUSES)
                    raise GraderError(say("rubric.not_one_of", found=text, allowed=", ".join(STATUSES), hint=hint))
                expected[step.address] = text if text in STATUSES else fields.exact(text)
        with faults.at(*where, "total"):
            if spec.total is None and not spec.expect:
                raise GraderError(say("rubric.test_expects_nothing"))
            total = None if spec.total is None else fields.exact(spec.total)
        tests.append(TestAnswers(spec.name or str(index + 1), responses, total, expected, faults.line(where)))
    return tuple(tests)
