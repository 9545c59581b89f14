"""What withholds the all-clear: keys that are probably not what their author meant, and no ordinary one."""

import pytest

from grader.loading import load_rubric
from grader.marking.checks import findings, key_warnings
from tests.rubrics import ROOT, solved

INPUTS = """
units: {VND: 1}
inputs: {c: 3.2e-5, pKa: 4.76, P: $2500, cost: $1900, r: 5%, x: 2000, H: 102.345 m, dh: 0.412 m, k: 0.02, F: 1234.5 kN}
"""


def warnings(fields):
    return [each.text() for each in key_warnings(solved(f"- {{{fields}, points: 1}}", INPUTS).rubric)]


LOOSE = [
    (
        "name: pH, formula: 12.30, decimals: 2",
        "a logarithm, and the default tolerance of 1% accepts anything from 12.18 to",
    ),
    ("name: v, formula: -log(c)", "a logarithm"),
    ("name: v, formula: pKa + log(1.5)", "a logarithm"),
    ("name: v, formula: 14 - pKa", "a logarithm"),
    ("name: v, formula: ln(x)", "a logarithm"),
    ("name: v, formula: 20*log(x)", "a logarithm"),
    ("name: L, formula: 83.2, unit: dB", "a logarithm"),
    ("name: v, formula: x*1.05, unit: $", "money"),
    ("name: v, formula: €12.50", "money"),
    ("name: v, formula: P*(1 + r)^3 - cost", "money"),
    ("name: v, formula: x*1.05, unit: VND", "money"),
    ("name: v, text: Tiền lãi (triệu đồng), formula: x*r", "money"),
    ("name: v, text: Payment in dollars, formula: x*r", "money"),
    ("name: v, text: Monthly fee, formula: x*r/3, decimals: 2", "money"),
    ("name: v, formula: x*1.29316, decimals: 2", "six or more figures"),
    ("name: v, formula: 3*H, unit: m, decimals: 3", "six or more figures"),
    ("name: v, formula: sqrt(x), figures: 7", "six or more figures"),
    ("name: v, formula: H + dh, unit: m", "the input H"),
]


@pytest.mark.parametrize(("fields", "cause"), LOOSE)
def test_the_default_tolerance_is_questioned_where_it_is_probably_too_wide(fields, cause):
    (warning,) = warnings(fields)
    assert cause in warning


@pytest.mark.parametrize("fields", [fields for fields, _ in LOOSE])
def test_either_remedy_ends_that_warning(fields):
    suggested = warnings(fields)[0].partition("“")[2].partition("”")[0]
    assert warnings(f"{fields}, {suggested}") == warnings(f"{fields}, tolerance: 1%") == []


@pytest.mark.parametrize(
    "fields",
    [
        "name: t, formula: ln(2)/k",
        "name: n, formula: ln(2)/ln(1 + r)",
        "name: strain, formula: ln(1.3)",
        "name: bits, formula: log(1024; 2)",
        "name: s, formula: dh*log(x), unit: m",
        "name: margin, formula: (P - cost)/P",
        "name: units, formula: ceil(P/7)",
        "name: M, formula: F*3 m, unit: kN*m, decimals: 2",
        "name: Re, formula: x*777.7, decimals: 0",
        "name: p_h, formula: 12.3, unit: kPa",
        "name: m, text: Khối lượng đồng, formula: 2*x",
        "name: v, formula: H + 30*dh, unit: m",
    ],
)
def test_an_ordinary_step_raises_no_warning(fields):
    assert warnings(fields) == []


def test_settings_under_which_no_answer_can_earn_the_points_are_warned_of():
    (warning,) = warnings("name: v, formula: 1.149, require_figures: 2, tolerance: 0.1%")
    assert "the key's own answer, 1.1, does not earn full points" in warning


def test_check_prints_the_same_warnings():
    rubric = solved("- {name: pH, formula: 'log(8,2)', points: 1}", "decimal: comma").rubric
    assert [finding.message for finding in findings(rubric)] == list(key_warnings(rubric))
    assert len(key_warnings(rubric)) == 2


@pytest.mark.parametrize(
    "path",
    [*ROOT.glob("rubrics/*.yaml"), *ROOT.glob("grader/starter/*/rubric.yaml")],
    ids=lambda path: f"{path.parent.name}-{path.stem}",
)
def test_no_shipped_rubric_raises_one(path):
    assert [each.text() for each in key_warnings(load_rubric(path))] == []
