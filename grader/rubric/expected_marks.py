"""The parts of a rubric that stand beside its graph: its test answers and its scale."""

from dataclasses import replace
from fractions import Fraction

from grader.errors import GraderError
from grader.rubric.faults import Faults
from grader.rubric.fields import FieldReader
from grader.rubric.labels import Labels
from grader.rubric.model import Rubric, TestAnswers
from grader.rubric.scale import Scale
from grader.rubric.schema import ScaleSpec, TrialSpec
from grader.rubric.suggestions import near_miss
from grader.wording import say

STATUSES = ("correct", "follow_through", "partial", "wrong", "blank", "review")


def build_scale(spec: ScaleSpec | None, fields: FieldReader, faults: Faults) -> Scale:
    scale = Scale()
    if spec is None:
        return scale
    for field in ("out_of", "round_to"):
        if (text := getattr(spec, field)) is not None:
            with faults.at("scale", field):
                if not (number := fields.exact(text)):
                    raise GraderError(say("rubric.not_zero"))
                scale = replace(scale, out_of=number) if field == "out_of" else replace(scale, round_to=number)
    if spec.bands is None:
        return scale
    bands: list[tuple[str, Fraction]] = []
    for letter, text in spec.bands.items():
        with faults.at("scale", "bands", letter):
            if (lowest := fields.exact(text)) > scale.out_of or lowest in (taken for _, taken in bands):
                raise GraderError(say("rubric.bad_band", text=text))
            bands.append((letter, lowest))
    return replace(scale, bands=tuple(sorted(bands, key=lambda band: -band[1])))


def build_test_answers(
    specs: list[TrialSpec], rubric: Rubric, fields: FieldReader, faults: Faults
) -> tuple[TestAnswers, ...]:
    if not specs:
        return ()
    labels = Labels(rubric)
    trials = []
    for index, spec in enumerate(specs):
        where = ("tests", index)
        responses: dict[str, str] = {}
        expected: dict[str, Fraction | str] = {}
        total = None
        for label, text in spec.answers.items():
            with faults.at(*where, "answers", label):
                responses[labels.one(label)] = text
        for label, text in (spec.expect or {}).items():
            with faults.at(*where, "expect", label):
                if (step := rubric.steps.get(labels.one(label))) is None or not step.points:
                    raise GraderError(say("rubric.not_a_marked_step", name=label))
                if not text[:1].isdigit() and text not in STATUSES:
                    hint = near_miss(text, STATUSES)
                    raise GraderError(say("rubric.not_one_of", found=text, allowed=", ".join(STATUSES), hint=hint))
                expected[step.address] = text if text in STATUSES else fields.exact(text)
        with faults.at(*where, "total"):
            if spec.total is None and not spec.expect:
                raise GraderError(say("rubric.test_expects_nothing"))
            total = None if spec.total is None else fields.exact(spec.total)
        trials.append(TestAnswers(spec.name or str(index + 1), responses, total, expected, faults.line(where)))
    return tuple(trials)
