"""The fields of a rubric, as they are written. The JSON Schema for editors is generated from these classes."""

from copy import copy
from functools import cache
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema, create_model

FORMAT = 1

Model = TypeVar("Model", bound="Spec")

_SCALAR = {"type": ["string", "number", "boolean", "null"]}
_ANY_CASE = BeforeValidator(lambda value: value.lower() if isinstance(value, str) else value)


def _bracketed(value: Any) -> Any:
    """``formula: [a, b]`` is a list to YAML, and a formula to us."""
    if isinstance(value, list) and all(isinstance(part, str) for part in map(_bracketed, value)):
        return f"[{'; '.join(map(_bracketed, value))}]"
    return value


ScalarText = Annotated[str, WithJsonSchema(_SCALAR)]
FormulaText = Annotated[str, BeforeValidator(_bracketed), WithJsonSchema({"anyOf": [_SCALAR, {"type": "array"}]})]
Several = Annotated[
    list[str],
    BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    WithJsonSchema({"anyOf": [_SCALAR, {"type": "array", "items": _SCALAR}]}),
]


def about(description: str) -> Any:
    return Field(default=None, description=description)


class Spec(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        defer_build=True,
        # To an editor, {value: 1,5 m} has a second key, "5 m". The loader joins the two.
        json_schema_extra={"patternProperties": {"^[0-9]": {"type": "null"}}},
    )


class Settings(Spec):
    """Set for the exam, a question, a step or one value; the nearest wins."""

    tolerance: Several | None = about("1%, 0.5 kPa or 3 sf; given several, any one suffices")
    follow_through: ScalarText | None = about("Credit for a value that follows from an earlier slip: 100%, 50% or off")
    carry_rounding: ScalarText | None = about("off refuses values that only rounding earlier steps explains")
    require_unit: ScalarText | None = about("true: a missing unit loses the step; 25%: it loses that share")
    require_figures: ScalarText | None = about("The significant figures that an answer must show")
    figures_penalty: ScalarText | None = about("The share lost for another number of figures (default: all)")
    ignore_sign: ScalarText | None = about("true accepts either sign")
    positive: Several | None = about("The sense of a positive value, such as tension, up or clockwise; or off")
    negative: Several | None = about("The sense of a negative value, where `positive` has no known opposite")


class InputSpec(Spec):
    value: ScalarText | None = about("A number with its unit")
    word: ScalarText | None = about("In place of a value: a word, such as a grade of steel, for lookups and conditions")
    symbol: ScalarText | None = about("As the key prints it, in LaTeX")
    text: ScalarText | None = about("What it is")
    also: Several | None = about("Other values that a student may fairly take")


Inputs = dict[
    str,
    Annotated[
        InputSpec,
        BeforeValidator(
            lambda value: {"value": value} if isinstance(value, str) else value,
            json_schema_input_type=InputSpec | ScalarText,
        ),
    ],
]


class MistakeSpec(Spec):
    formula: FormulaText = Field(description="The wrong formula")
    credit: ScalarText | None = about("The share of the step's points that it earns (default: 50%)")
    points: ScalarText | None = about("In place of credit: the points that it earns")
    feedback: ScalarText | None = about("What the student is told")


class KindFields(Spec):
    """The base of the fields that one kind of step adds to a value. Each is optional: ``name: type | None``."""


class ValueSpec(Settings):
    name: ScalarText = Field(description="The name that formulas and students use")
    symbol: ScalarText | None = about("As the key prints it, in LaTeX")
    text: ScalarText | None = about("What it is")
    aliases: Several | None = about("Other symbols or phrases that students label it with")
    unit: ScalarText | None = about("The unit of the answer")
    decimals: ScalarText | None = about("Decimals that the key prints")
    figures: ScalarText | None = about("In place of decimals: significant figures that the key prints (default: 4)")
    marked: ScalarText | None = about("false: this column or value is only working")

    empirical: ScalarText | None = about("true: each name is a plain number in its own unit, and so is the result")
    taken_in: dict[str, ScalarText] | None = about(
        "By name: the unit that an empirical formula takes it in; 1 for a ratio"
    )

    mistakes: list[MistakeSpec] | None = about("Known wrong formulas, with credit and feedback")
    substitute: ScalarText | None = about("A value that students who are stuck here may go on with")
    plausible: Several | None = about("Two bounds; following through from outside them goes to review")

    @property
    def labels(self) -> tuple[str, ...]:
        """What students may label the value with, besides its name."""
        return (*filter(None, [self.symbol]), *(self.aliases or ()))


class StepSpec(ValueSpec):
    points: ScalarText | None = about("Leave out for a step of the working")
    values: list[ValueSpec] | None = about("Several values under one mark")
    credit: Annotated[Literal["each", "all"], _ANY_CASE] | None = about(
        "each: the values share the points; all: all or nothing"
    )
    columns: list[ValueSpec] | None = about("A table's computed columns")
    given: ScalarText | None = about("A table's data: a heading line, then rows, with | or tabs between cells")
    file: ScalarText | None = about("In place of `given`: a CSV file beside the rubric")
    rows: ScalarText | None = about("How many rows a table has, if it is given no data")


class PartSpec(Settings):
    id: ScalarText = Field(description="Such as a or b")
    text: ScalarText | None = about("The wording of this part")
    points: ScalarText | None = about("If given, must equal the sum of its steps")
    steps: list[StepSpec] = Field(description="In the order of computing")


class QuestionSpec(Settings):
    id: ScalarText = Field(description="Such as 1 or II; it starts the address of each step")
    text: ScalarText | None = about("The wording of the question")
    points: ScalarText | None = about("If given, must equal the sum of its steps")
    inputs: Inputs | None = about("Seen by this question only")
    functions: dict[str, FormulaText] | None = about("Like the exam's, and may use this question's names")
    parts: list[PartSpec] | None = about("Each with its own steps")
    steps: list[StepSpec] | None = about("For a question without parts")


class TableSpec(Spec):
    text: ScalarText | None = about("What it is, and its source")
    data: ScalarText | None = about("A heading line, then rows, with | or tabs between cells")
    file: ScalarText | None = about("In place of `data`: a CSV file beside the rubric")
    lookup: Annotated[Literal["linear", "exact"], _ANY_CASE] | None = about(
        "linear (default) interpolates; exact needs a listed key"
    )
    unit: ScalarText | None = about("Of the values of a two-way table")
    handout: ScalarText | None = about(
        "true or false: whether question papers show it (default: unless it shows an answer)"
    )


class SelectionSpec(Spec):
    written: Several = Field(description="How a term is written, with its parts in braces: '{n}Ø{d}'")
    parts: dict[str, ScalarText] = Field(description="What each part may be: 1 to 6, or 16; 18; 20 mm")
    value: FormulaText = Field(description="What one term amounts to")
    terms: ScalarText | None = about("How many terms the key may join with + (default: 1)")


class TrialSpec(Spec):
    name: ScalarText | None = about("How `grader check` refers to it")
    answers: dict[str, FormulaText] = Field(description="Responses, by step")
    total: ScalarText | None = about("The points that they should earn")
    expect: dict[str, ScalarText] | None = about("By step: its points, or its status")


class ScaleSpec(Spec):
    out_of: ScalarText | None = about("Default: 10")
    round_to: ScalarText | None = about("Default: 0.1")
    bands: dict[str, ScalarText] | None = about("Each letter with its lowest mark")


def _tied(value: Any) -> Any:
    """``- 1: p_min > 0`` is a mapping to YAML, and a condition on question 1 to us."""
    if isinstance(value, dict):
        return [f"{question}: {text}" if isinstance(text, str) else text
                for question, texts in value.items() for text in _tied(texts)]  # fmt: skip
    return [text for entry in value for text in _tied(entry)] if isinstance(value, list) else [value]


Conditions = Annotated[list[str], BeforeValidator(_tied), WithJsonSchema({"type": ["string", "array", "object"]})]


class VariantsSpec(Spec):
    data: ScalarText | None = about("Numbered sets: a heading line, then a row for each set, its number first")
    file: ScalarText | None = about("In place of `data`: a CSV file beside the rubric")
    seed: ScalarText | None = about("Any text; with a student's ID it fixes what is drawn for them")
    draw: dict[str, Several] | None = about("By input: 300 to 450 by 5 kN, or 24; 26; 28 deg")
    require: Conditions | None = about("Conditions over inputs and steps that every variant must meet")


class RubricSpec(Settings):
    """An exam: its inputs, its steps with their formulas and points, and how strictly they are marked."""

    model_config = ConfigDict(title="Rubric")

    format: Annotated[str, WithJsonSchema({"const": FORMAT})]
    title: ScalarText | None = about("Heads the key and the sheets (default: the file's name)")
    language: Annotated[Literal["en", "vi"], _ANY_CASE] | None = about(
        "The wording of keys, sheets and reasons (default: en)"
    )
    decimal: Annotated[Literal["comma", "point"], _ANY_CASE] | None = about("Default: comma for vi, point for en")
    points: ScalarText | None = about("If given, must equal the sum of the questions")
    units: dict[str, ScalarText] | None = about("The rubric's own units, such as T: 10 kN")
    inputs: Inputs | None = about("Seen by every question")
    tables: dict[str, TableSpec] | None = about("Lookup tables")
    functions: dict[str, FormulaText] | None = about("Such as K_a(phi): tan(45 deg - phi/2)^2")
    selections: dict[str, SelectionSpec] | None = about("Ways to write a design choice, such as 2Ø25+1Ø20")
    questions: list[QuestionSpec] = Field(description="Each has names of its own")
    variants: VariantsSpec | None = about("Each student's own numbers: listed sets, or drawn from their ID")
    tests: list[TrialSpec] | None = about("Test answers, which `grader check` marks")
    scale: ScaleSpec | None = about("How a total becomes the reported mark")


@cache
def rubric_spec(kinds: tuple[type[KindFields], ...]) -> type[RubricSpec]:
    """The fields of a rubric whose values may also have those of these kinds."""
    value = _extended(ValueSpec, kinds)
    step = _extended(StepSpec, kinds, values=list[value] | None, columns=list[value] | None)  # type: ignore[valid-type]
    part = _extended(PartSpec, steps=list[step])  # type: ignore[valid-type]
    question = _extended(QuestionSpec, parts=list[part] | None, steps=list[step] | None)  # type: ignore[valid-type]
    return _extended(RubricSpec, questions=list[question])  # type: ignore[valid-type]


def _extended(model: type[Model], more: tuple[type[KindFields], ...] = (), **types: Any) -> type[Model]:
    """`model` with the fields of `more`, and with other types for some of its own."""
    fields: dict[str, Any] = {name: (each, copy(model.model_fields[name])) for name, each in types.items()}
    bases: Any = (*reversed(more), model)
    return create_model(model.__name__, __base__=bases, __doc__=model.__doc__, **fields)
