"""docs/rubric-reference.md: nothing is left out, and whatever it shows is true."""

import re
from pathlib import Path

import pytest
import yaml

from grader import loading
from grader.errors import GraderError
from grader.loading import read_rubric
from grader.marking.checks import findings
from grader.notation import limits
from grader.notation.arithmetic.functions import BUILTINS, REWRITTEN
from grader.rubric import data_rows, schema, selection, steps, yaml_source
from grader.rubric.expansion import ROW_FUNCTIONS
from grader.rubric.labels import Labels
from grader.rubric.solving import solve
from grader.step_kinds import KINDS
from grader.step_kinds.classification import CaseSpec
from tests.manual.pages import Page, code

PAGE = Page("rubric-reference.md")
FIELDS = PAGE.rows("Field", "Example", "Default", "Detail")
INPUTS = yaml.load(next(block.text for block in PAGE.blocks if block.name == "inputs"), Loader=yaml.BaseLoader)
STEP_SECTIONS = ["Steps", *re.findall(r"^### (.+)", PAGE.text.partition("\n## Steps\n")[2].partition("\n## ")[0], re.M)]
SECTIONS = {
    schema.RubricSpec: ("The exam",),
    schema.QuestionSpec: ("Questions",),
    schema.PartSpec: ("Parts",),
    schema.InputSpec: ("Inputs",),
    schema.ValueSpec: STEP_SECTIONS,
    schema.StepSpec: STEP_SECTIONS,
    **{kind.fields: STEP_SECTIONS for kind in KINDS},
    CaseSpec: ("Classifications",),
    schema.MistakeSpec: ("Known mistakes",),
    schema.SelectionSpec: ("Selections",),
    schema.Settings: ("Marking settings",),
    schema.TableSpec: ("Lookup tables",),
    schema.TrialSpec: ("Tests",),
    schema.ScaleSpec: ("Scale",),
    schema.VariantsSpec: ("Variants",),
}


def models(parent=schema.Spec):
    """Those that declare fields. `schema.rubric_spec` only combines them, under the same names."""
    children = [
        child for child in parent.__subclasses__() if len(child.__bases__) == 1 and child.__name__ != parent.__name__
    ]
    return [model for child in children for model in (child, *models(child)) if model.model_fields]


def own_fields(model):
    return model.model_fields.keys() - model.__base__.model_fields.keys()


def one_step(**fields):
    step = {"name": "result", "points": "1", **fields}
    text = yaml.safe_dump({"format": "1", "inputs": INPUTS, "questions": [{"id": "1", "steps": [step]}]})
    return solve(read_rubric(text, Path("example.yaml")))


def assert_gives(solution, address, stated):
    """A number is held to the digits that are stated, and to one decimal at least."""
    found = re.fullmatch(r"(-?\d+(?:\.(\d+))?)(?: (.+))?", stated)
    value = solution.values[address]
    if not found:
        assert (str(value).lower() if isinstance(value, bool) else getattr(value, "text", value)) == stated
        return
    number = solution.rubric.units.parse(found[3] or "").from_si(value)
    assert number == pytest.approx(float(found[1]), abs=0.5 * 10 ** -len(found[2] or "0"))


@pytest.mark.parametrize("model", models(), ids=lambda model: model.__name__)
def test_every_field_has_a_row(model):
    described = {code(row["Field"]) for row in FIELDS if row["section"] in SECTIONS[model]}
    assert own_fields(model) - described == set()


def test_every_row_is_a_real_field_with_an_example_that_runs_a_default_and_a_detail():
    examples = "".join(block.text for block in PAGE.rubrics)
    for row in FIELDS:
        name = code(row["Field"])
        models_here = [model for model, sections in SECTIONS.items() if row["section"] in sections]
        assert any(name in own_fields(model) for model in models_here), f"{name} is no field of “{row['section']}”"
        assert code(row["Example"]).startswith(f"{name}:")
        assert code(row["Example"]) in examples
        assert row["Default"] and row["Detail"]


@pytest.mark.parametrize("example", PAGE.rubrics, ids=lambda block: block.section)
def test_an_example_passes_check_and_gives_the_values_stated(example, tmp_path):
    for block in PAGE.blocks:
        if block.language == "csv":
            (tmp_path / block.name).write_text(block.text, encoding="utf-8")
    rubric = read_rubric(example.text, tmp_path / "example.yaml")
    assert [finding.message.text() for finding in findings(rubric)] == []
    for label, stated in example.stated:
        assert_gives(solve(rubric), Labels(rubric).one(label), stated)


def test_no_example_or_stated_value_escapes_these_tests():
    assert len(PAGE.rubrics) == PAGE.text.count("```yaml\n")
    assert sum(bool(block.stated) for block in PAGE.rubrics) == PAGE.text.count("\nGives ")


@pytest.mark.parametrize("row", PAGE.rows("Formula", "Gives"), ids=lambda row: code(row["Formula"]))
def test_a_formula_gives_the_value_stated(row):
    formula, stated = code(row["Formula"]), code(row["Gives"])
    if stated == "An error":
        with pytest.raises(GraderError, match=r"unlike|has no unit|ambiguous|twice|temperatures"):
            one_step(formula=formula)
    elif stated in ("true", "false"):
        assert_gives(one_step(verdict=formula), "1.result", stated)
    else:
        assert_gives(one_step(formula=formula, unit=stated.partition(" ")[2]), "1.result", stated)


@pytest.mark.parametrize("row", PAGE.rows("It warns of"), ids=lambda row: code(row["Such as"]))
def test_a_warning_is_given_and_its_remedy_ends_it(row):
    before, after = (one_step(formula=code(row[column]), unit="kPa").rubric for column in ("Such as", "Write instead"))
    assert {finding.is_error for finding in findings(before)} == {False}
    assert findings(after) == []


def test_every_built_in_function_is_listed():
    cells = [row["Function"] for row in PAGE.rows("Function")]
    cells += [row["In a formula"] for row in PAGE.rows("In a formula")]
    assert {*BUILTINS, *REWRITTEN, *ROW_FUNCTIONS} - set(re.findall(r"`(\w+)", " ".join(cells))) == set()


@pytest.mark.parametrize("row", PAGE.rows("Trap"), ids=lambda row: code(row["Wrong"]))
def test_a_yaml_trap_is_real_and_its_remedy_works(row):
    def step(line):
        head = "format: 1\ninputs: {a: 3, b: 4}\nquestions:\n- id: 1\n  steps:\n  - name: x\n    formula: a\n"
        return read_rubric(f"{head}    points: 1\n    {code(line)}\n", Path("example.yaml")).steps["1.x"]

    right = step(row["Right"])
    if "no message" in row["Trap"]:
        assert step(row["Wrong"]).text != right.text
    else:
        with pytest.raises(GraderError, match=r"example\.yaml:9"):
            step(row["Wrong"])


def test_the_limits_are_the_programs():
    stated = [int(row["Limit"].replace(" MB", "000000").replace(",", "")) for row in PAGE.rows("What", "Limit")]
    assert stated == [
        *(loading.MAX_BYTES, data_rows.MAX_FILE_BYTES, yaml_source.MAX_NODES, yaml_source.MAX_DEPTH),
        *(limits.MAX_LENGTH, limits.MAX_OPERANDS, limits.MAX_NESTING),
        *(steps.MAX_ROWS, selection.MAX_SELECTIONS, limits.MAX_FACTORIAL),
    ]
