"""The text of a rubric -> a checked `Rubric`, or every error in it."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from grader.errors import GraderError
from grader.notation.arithmetic.dimensions import TypeChecker
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import format_number
from grader.notation.tree import Binary, Call, names_in, walk
from grader.notation.units.model import NO_DIMENSION
from grader.notation.units.spelling import USUAL_UNITS, UnitSystem
from grader.rubric.definitions import define_selections, define_tables, define_units
from grader.rubric.expected_marks import build_test_answers
from grader.rubric.faults import Faults, RubricError, Where
from grader.rubric.fields import FieldReader
from grader.rubric.items import ItemBuilder, build_inputs
from grader.rubric.kinds import StepKind
from grader.rubric.lookup import Lookup
from grader.rubric.model import Input, Part, Question, Rubric, Step
from grader.rubric.namespace import Namespace, SharedDeclarations
from grader.rubric.scale import build_scale
from grader.rubric.schema import PartSpec, QuestionSpec, RubricSpec, rubric_spec
from grader.rubric.shape import check_shape
from grader.rubric.solving import compute_items
from grader.rubric.steps import PlacedStep, StepBuilder
from grader.rubric.suggestions import only_helpful
from grader.rubric.variants.building import build_variants
from grader.rubric.yaml_source import read_yaml
from grader.wording import Language, Message, say

_ID = re.compile(r"[^\W_][\w-]*")


def build_rubric(text: str, path: Path, kinds: tuple[StepKind, ...]) -> Rubric:
    """`path` names it in messages, and is where its CSV files are looked for."""

    def faults_of(edited: str) -> tuple[Message, ...]:
        try:
            _read_in_any_units(edited, path, kinds)
        except RubricError as error:
            return tuple(error.messages)
        return ()

    try:
        return _read_in_any_units(text, path, kinds)
    except RubricError as error:
        raise RubricError(*only_helpful(error.messages, text, faults_of)) from None


def _read_in_any_units(text: str, path: Path, kinds: tuple[StepKind, ...]) -> Rubric:
    try:
        return _read(text, path, kinds, USUAL_UNITS)
    except RubricError as error:
        # An input in T is a force and one in lb a mass, unless only the other meaning makes the formulas work.
        for spelling, meaning in (("T", "tesla"), ("lb", "lbf")):
            if re.search(rf"\d ?{spelling}\b", text):
                with contextlib.suppress(RubricError):
                    return _read(text, path, kinds, UnitSystem({spelling: USUAL_UNITS.parse(meaning)}))
        raise error from None


def _read(text: str, path: Path, kinds: tuple[StepKind, ...], units: UnitSystem) -> Rubric:
    faults = Faults(path)
    spec = check_shape(read_yaml(text, faults), rubric_spec(tuple(kind.fields for kind in kinds)), faults)
    language = spec.language or "en"
    decimal = spec.decimal or ("comma" if language == "vi" else "point")
    shared = SharedDeclarations(define_units(spec, FieldReader(decimal, units), faults), faults)
    names = Namespace(shared)
    inputs = build_inputs(spec.inputs, ("inputs",), "", names)
    define_tables(spec, shared)
    define_selections(spec, shared)
    _define_functions(spec.functions, (), names)

    builder = _Questions(spec, names, language, kinds)
    questions = tuple(builder.question(question, ("questions", index)) for index, question in enumerate(spec.questions))
    _refuse_repeats(spec.questions, ("questions",), faults)
    builder.check_total(spec.points, builder.total, ())
    if not any(question.steps for question in questions) and () not in faults.damaged and not faults.found:
        faults.add(("questions",), say("rubric.no_steps"))

    all_inputs = (*inputs, *(given for question in questions for given in question.inputs), *builder.cells)
    rubric = Rubric(
        path=path,
        title=spec.title or path.stem,
        language=language,
        decimal=decimal,
        inputs=inputs,
        questions=questions,
        all_inputs={given.address: given for given in all_inputs},
        units=shared.fields.units,
        lookups={name: lookup for name, lookup in shared.callables.items() if isinstance(lookup, Lookup)},
        functions=shared.functions,
        scale=build_scale(spec.scale, shared.fields, faults),
        source=text,
        guessed_encodings=faults.guessed_encodings,
        warnings=tuple(faults.warnings.values()),
    )
    rubric = replace(rubric, exponents=dict(_exponents(rubric, shared)))
    rubric = replace(rubric, variants=build_variants(spec.variants, rubric, shared, builder.namespaces))
    for item, error in compute_items(rubric.items.values(), {given.address: given.value for given in all_inputs}):
        faults.add(("formula",), say("rubric.step_breaks", step=item.address, cause=error.message), line=item.line)
    faults.raise_any()
    rubric = replace(rubric, trials=build_test_answers(spec.tests or [], rubric, shared.fields, faults))
    faults.raise_any()
    return rubric


def _exponents(rubric: Rubric, shared: SharedDeclarations) -> Iterator[tuple[str, tuple[str, str]]]:
    """The entries of `Rubric.exponents`."""
    kinds = TypeChecker(shared.kinds, shared.signatures, shared.constants)
    for item in rubric.items.values():
        for node in (node for formula in item.rule.key_formulas for node in walk(formula.computed)):
            match node:
                case Binary("^" as how, base, power) | Call("root" as how, (base, power)):
                    with contextlib.suppress(NotationError):
                        if names_in(power) and kinds.of(base).dimension != NO_DIMENSION:
                            yield from ((name, (item.address, how)) for name in names_in(power))


def _define_functions(functions: dict[str, str] | None, where: Where, names: Namespace) -> None:
    for heading, body in (functions or {}).items():
        with names.shared.faults.at(*where, "functions", heading):
            names.define(heading, body)


def _refuse_repeats(specs: Sequence[QuestionSpec | PartSpec], within: Where, faults: Faults) -> None:
    first: dict[str, Where] = {}
    for index, spec in enumerate(specs):
        name, where = spec.id, (*within, index, "id")
        if not name and where[:-1] in faults.damaged:
            continue
        if not _ID.fullmatch(name):
            faults.add(where, say("rubric.bad_id", id=name))
        elif first.setdefault(name.casefold(), where) != where:
            faults.add(where, say("rubric.repeated_name", name=name, first=faults.line(first[name.casefold()])))


class _Questions:
    def __init__(self, exam: RubricSpec, names: Namespace, language: Language, kinds: tuple[StepKind, ...]) -> None:
        self.exam, self.names, self.language, self.kinds = exam, names, language, kinds
        self.fields, self.faults = names.shared.fields, names.shared.faults
        self.cells: list[Input] = []
        self.total: Fraction | None = Fraction(0)
        """None once some points could not be read, after which no total can be checked."""
        self.namespaces: dict[str, Namespace] = {}

    def question(self, spec: QuestionSpec, where: Where) -> Question:
        names = self.namespaces[spec.id] = self.names.inner()
        inputs = build_inputs(spec.inputs, (*where, "inputs"), f"{spec.id}.", names)
        if (spec.parts is None) == (spec.steps is None) and where not in self.faults.damaged:
            self.faults.add(where, say("rubric.one_of_fields", fields="parts, steps"))
        _refuse_repeats(spec.parts or (), (*where, "parts"), self.faults)
        parts = [(part, (*where, "parts", index)) for index, part in enumerate(spec.parts or ())]
        parts = parts or [(PartSpec.model_construct(id="", steps=spec.steps or []), where)]
        groups = []
        for part, place in parts:
            layers = [((), self.exam), (where, spec), (place, part)]
            groups.append([PlacedStep(s, (*place, "steps", i), part.id, layers) for i, s in enumerate(part.steps)])

        builder = StepBuilder(spec.id, ItemBuilder(names, self.language, self.kinds))
        for placed in (placed for group in groups for placed in group):
            builder.declare(placed)
        _define_functions(spec.functions, where, names)
        built = [self._steps(group, builder) for group in groups]
        self.cells += builder.cells

        finished = []
        for (part, place), (steps, points) in zip(parts, built, strict=True):
            self.check_total(part.points, points, place)
            finished.append(Part(part.id, steps, part.text or ""))
        total = _sum([points for _, points in built])
        self.check_total(spec.points, total, where)
        self.total = _sum([self.total, total])
        return Question(spec.id, tuple(finished), inputs, spec.text or "")

    def _steps(self, group: list[PlacedStep], builder: StepBuilder) -> tuple[tuple[Step, ...], Fraction | None]:
        steps: list[Step] = []
        all_points: list[Fraction | None] = []
        for placed in group:
            points = None
            with self.faults.at(*placed.where, "points"):
                points = self.fields.exact(placed.spec.points) if placed.spec.points is not None else Fraction(0)
            all_points.append(points)
            with self.faults.at(*placed.where):
                steps.append(builder.build(placed, points or Fraction(0)))
            if not self.faults.found and len(steps) < len(all_points):
                self.faults.add(placed.where, say("rubric.cannot_build"))
        return tuple(steps), _sum(all_points)

    def check_total(self, stated: str | None, total: Fraction | None, where: Where) -> None:
        with self.faults.at(*where, "points"):
            if stated is not None and self.fields.exact(stated) != total and total is not None:
                raise GraderError(say("rubric.points_differ", stated=stated, total=format_number(float(total))))


def _sum(points: list[Fraction | None]) -> Fraction | None:
    return None if None in points else sum((each for each in points if each), Fraction(0))
