"""What `grader key` writes is right by construction, so it tests both commands."""

import pytest
from click.testing import CliRunner

from grader.cli import program
from grader.loading import load_rubric
from grader.rubric.solving import solve
from tests.audit.helpers import RUBRICS, draft_of, report_of

BEAM = """
format: 1
inputs: {g: 9.81 m/s^2}
questions:
  - id: beam
    inputs: {L: 6 m, w: 12 kN/m, E: 200 GPa, I: 8.5e7 mm^4, f: 30 MPa}
    steps:
      - {name: M, formula: w*L^2/8, unit: kN*m, points: 1/3}
      - {name: delta, formula: 5*w*L^4/(384*E*I), unit: mm, points: 2/3}
      - {name: E_c, formula: 4700*sqrt(f), empirical: true, unit: MPa}
      - {name: h, formula: L*w, empirical: true, unit: mm, points: 12.5}
  - id: 2a
    inputs: {m: 1200 kg, v: 72 km/h, eta: 85 %, t: 2 min, theta: 17 deg}
    parts:
      - id: i
        steps:
          - {name: KE, text: Total, formula: m*v^2/2, unit: kJ, points: 2}
          - {name: P, formula: KE/t/eta, unit: kW, decimals: 1, points: 2}
      - id: ii
        steps:
          - {name: F, formula: m*g*sin(theta), unit: kN, points: 1}
"""


def key_of(rubric, out):
    if out.suffix == ".docx":
        pytest.importorskip("pypandoc")
    assert CliRunner().invoke(program, ["key", str(rubric), "--out", str(out)]).exit_code == 0
    return out.read_bytes()


@pytest.mark.parametrize(
    "name",
    [
        "foundation-exam.docx",
        "concrete-exam.tex",
        "soil-mechanics-exam.md",
        "circuits-quiz.md",
        "foundation-project.html",
    ],
)
def test_nothing_is_found_in_the_key_of_a_shipped_rubric(name, tmp_path):
    report = report_of(key_of((RUBRICS / name).with_suffix(".yaml"), tmp_path / name), name)
    assert report.findings == ()
    assert report.checked > 10


@pytest.mark.parametrize("name", ["key.md", "key.html", "key.tex", "key.docx"])
def test_importing_a_generated_key_gives_back_its_values_and_points(name, tmp_path):
    (tmp_path / "beam.yaml").write_text(BEAM, encoding="utf-8")
    original, key = load_rubric(tmp_path / "beam.yaml"), key_of(tmp_path / "beam.yaml", tmp_path / name)
    _, draft = draft_of(key, name)
    assert report_of(key, name).findings == ()
    assert {a: step.points for a, step in draft.steps.items()} == {a: step.points for a, step in original.steps.items()}
    for inputs in ({}, {"beam.L": 7.5, "2a.v": 30.0, "g": 10.0}):
        assert solve(draft, inputs).values == pytest.approx(solve(original, inputs).values)


def test_importing_the_key_of_a_whole_exam_gives_back_its_values_and_points(tmp_path):
    original = load_rubric(RUBRICS / "foundation-exam.yaml")
    _, draft = draft_of(key_of(RUBRICS / "foundation-exam.yaml", tmp_path / "key.md"), "key.md")
    assert [step.points for step in draft.marked_steps] == [step.points for step in original.marked_steps]
    wanted, got = (
        [v for a in rubric.items if isinstance(v := solve(rubric).values[a], float)] for rubric in (original, draft)
    )
    assert [value for value in wanted if pytest.approx(value, rel=1e-3) not in got] == []


LAYERS = """
format: 1
questions:
  - id: 1
    inputs: {m: 1.5, q: 10 kPa}
    steps:
      - name: layers
        points: 3
        given: |
          h (m) | gamma (kN/m^3)
          2     | 18
          3.5   | 20
          5     | 19
        columns:
          - {name: z, formula: cumsum(h), unit: m}
          - {name: sigma, formula: prev(sigma; 0) + m*gamma*h, unit: kPa}
          - {name: y, formula: cumsum(h) - h/2, unit: m}
          - {name: p, formula: prev(p; q) + gamma*h, unit: kPa}
"""


@pytest.mark.parametrize("name", ["key.md", "key.html", "key.tex", "key.docx"])
def test_computed_columns_come_back_as_steps_and_running_sums_stay_live(name, tmp_path):
    (tmp_path / "layers.yaml").write_text(LAYERS, encoding="utf-8")
    _, draft = draft_of(key_of(tmp_path / "layers.yaml", tmp_path / name), name)
    assert [solve(draft).in_unit(f"1.{column}[3]") for column in ("z", "sigma", "y", "p")] == pytest.approx(
        [10.5, 301.5, 8, 211]
    )
    assert {"1.z[3]", "1.sigma[3]", "1.y[3]", "1.p[3]"} <= set(draft.items)
    assert solve(draft, {"1.m": 1.0}).in_unit("1.sigma[3]") == pytest.approx(201)
