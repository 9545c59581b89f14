"""The author's text and data reach keys and handouts as they were typed."""

import io
import re

import openpyxl
import pytest

from grader.key import excel, html, latex, markdown, pdf, text
from grader.notation.errors import NotationError
from grader.notation.printing.as_typed import as_typed
from grader.rubric.variants.dealing import Dealer
from tests.handout.papers import paper_text, sheet_rows
from tests.key.rubrics import small

FORMULAS = [
    *("f(x) = x^3 - 3x^2 + 5", "f'(2)", "y(0) = 1", "P(X < 28)", "P(A|B)", "g(x+1)", "y'' + 4y' = 0"),
    *("b = 2.50 m", "T = 20 °C", "[0, 1)", "2 g h", "H_2SO_4", "1 1/2 in", "120∠30° V", "250000000"),
]


@pytest.mark.parametrize("formula", FORMULAS)
def test_a_formula_in_a_text_is_printed_sign_for_sign(formula):
    solution = small("", f'{{name: x, text: "Take ${formula}$.", formula: 1, points: 1}}')
    assert f"Take {formula}." in text.render(solution)
    assert f"Take {formula}" in paper_text(solution.rubric)


@pytest.mark.parametrize(
    ("typed", "plain", "typeset"),
    [
        ("f(x)", "f(x)", "f ( x )"),
        (r"10\cos(\omega t)", "10cos(ω t)", r"10 \cos ( \omega \, t )"),
        (r"\frac{a+b}{2}", "(a+b)/2", r"\frac{a + b}{2}"),
        ("p_max^tc <= gamma_w", "p_max^tc ≤ γ_w", r"p_{\max}^{tc} \le \gamma_{w}"),
        ("1 1/2", "1 1/2", r"1 \, 1 / 2"),
        ("5 kN/m^2", "5 kN/m²", r"5 \,\text{kN}/\text{m}^{2}"),
        ("x'^2", "x'^2", "{x'}^{2}"),
        (r"\left(x\right)^2 \left(", "(x)^2 (", r"\left( x \right)^{2} ("),
    ],
)
def test_latex_and_plain_spellings_are_typeset(typed, plain, typeset):
    assert as_typed(typed) == (typeset, plain)


@pytest.mark.parametrize(
    "typed",
    [r"\input{x}", r"\text{\input{x}}", "a}", "{a", "a#b", "a&b", "x^", r"\sqrt{}", r"\left.", "{" * 200 + "}" * 200],
)
def test_no_unknown_command_or_loose_brace_gets_through(typed):
    with pytest.raises(NotationError):
        as_typed(typed)


DATA = [
    "2.50 g",
    "250.0 mL",
    "-5.0 °C",
    "250000000",
    "0.000012",
    "120∠30° V",
    "30°15'",
    "$2500.00",
    "1/3",
    "30 + j40 Ω",
]


@pytest.mark.parametrize("value", DATA)
def test_an_input_is_printed_as_typed(value):
    solution = small(f'a: "{value}"', "{name: x, formula: 1, points: 1}")
    assert f"a = {value}\n" in text.render(solution)
    assert f"a = {value}\n" in paper_text(solution.rubric)
    assert value in [" ".join(filter(None, row[3:])) for row in sheet_rows(solution.rubric)]


def test_typed_data_stand_in_the_working_of_every_format():
    solution = small(
        "m: 2.50 g, V: 250.0 mL, U: 120∠30° V",
        "{name: c, symbol: c(0), formula: m/V, unit: g/mL}",
        "{name: I, formula: U/(30 ohm + j*40 ohm), unit: A}",
    )
    assert "c(0) = m / V = 2.50 / 250.0 = 0.01 g/mL" in text.render(solution)
    assert "= 120∠30° / (30 + j × 40) = (2.207 - 0.9428j) A" in text.render(solution)
    for source in (markdown.render(solution), latex.render(solution)):
        assert r"\frac{2.50}{250.0}" in source
        assert r"\frac{120 \angle 30^\circ}" in source
    assert "2.50250.0" in re.sub("<[^>]*>", "", html.render(solution))
    rows = {row[3].value: row for row in openpyxl.load_workbook(io.BytesIO(excel.render(solution))).active.iter_rows()}
    assert (rows["m"][5].number_format[:5], rows["U"][4].value) == ("0.00#", "U = 120∠30° V")


def test_every_typed_form_can_be_set_as_a_pdf():
    wording = " ".join(f"${formula}$" for formula in FORMULAS)
    inputs = ", ".join(f'a{index}: "{value}"' for index, value in enumerate(DATA))
    solution = small(inputs, f'{{name: x, text: "{wording}", formula: 2, unit: $}}')
    assert pdf.render(solution).startswith(b"%PDF")


def test_tables_keep_their_zeros():
    table = 'decimal: comma\ntables: {t: {data: "p | e\\n0,0 | 0,900\\n5,0 | 0,80"}}'
    solution = small("", '{name: s, given: "z\\n1,50", columns: [{name: y, formula: t(z)}], points: 1}', top=table)
    for printed in (text.render(solution), paper_text(solution.rubric)):
        assert {"0,0", "0,900", "5,0", "0,80", "1,50"} <= set(printed.split())


@pytest.mark.parametrize(
    ("own", "variants"),
    [
        ("2.45 g", '{data: "set | m\\n1 | 2.70"}'),
        ("2.45 g", "{seed: s, draw: {m: 2.70 g}}"),
        ("2.50 g", "{seed: s, draw: {m: 2.7 to 2.8 by 0.1 g}, require: m < 2.75 g}"),
    ],
)
def test_a_variant_keeps_its_zeros(own, variants):
    rubric = small(f"m: {own}", "{name: x, formula: 2*m, unit: g, points: 1}", top=f"variants: {variants}").rubric
    variant = Dealer(rubric).of("s1", "1")
    assert "m = 2.70 g" in text.render(variant.solution)
    assert "m = 2.70 g" in paper_text(rubric, variant.inputs)


def test_a_varied_amount_keeps_its_currency():
    rubric = small("P: $2500.00", "{name: x, formula: 2*P, points: 1}").rubric
    assert "P = 2600.00 $" in paper_text(rubric, {"P": 2600.0})


def test_a_formula_step_keeps_its_left_side():
    assert "M(x) = q × x / 2" in text.render(small("", "{name: M, expression: M(x) = q*x/2}"))


@pytest.mark.parametrize(
    ("top", "stated"),
    [
        ("positive: tension", "tension positive"),
        ("positive: T", "tension positive"),
        ("positive: inflow\nnegative: outflow", "inflow positive, outflow negative"),
        ("positive: tension\nlanguage: vi", "dấu + ứng với kéo"),
    ],
)
def test_a_sign_convention_is_stated_beside_its_step(top, stated):
    solution = small("", "{name: F, formula: -84, unit: kN, points: 1}", top=top)
    assert stated in text.render(solution)
    assert f"F (kN) ({stated})" in paper_text(solution.rubric)
    assert ("1.F", f"({stated})") in [row[:2] for row in sheet_rows(solution.rubric)]


@pytest.mark.parametrize(
    ("value", "formula", "working"),
    [
        ("3 - j4", "10/Z", "10 / (3 - j4)"),
        ("3 - 4j", "10/Z", "10 / (3 - 4j)"),
        ("2.50 + j1.20", "2*Z", "2 × (2.50 + j1.20)"),
        ("-j5", "Z/2 + 1", "= -j5 / 2 + 1"),
        ("j4", "Z^2", "(j × 4)^2"),
        ("j4", "10/Z", "10 / (j × 4)"),
        ("2", "Z*abs(3+4j)", "2 × abs(3 + 4j) = 10"),
        ("3", "abs(Z + 4j)", "abs(3 + 4j) = 5"),
        ("3 - j4", "4j*Z", "4j × (3 - j4) = 16"),
    ],
)
def test_complex_numbers_stand_in_the_working_as_typed(value, formula, working):
    solution = small(f"Z: {value}", f"{{name: x, formula: {formula}}}")
    assert (working in text.render(solution), solution.rubric.warnings) == (True, ())


def test_a_small_j_that_is_read_as_the_joule_is_warned_of():
    solution = small("Z: 2", "{name: x, formula: Z*4j, unit: J}")
    assert (solution.in_unit("1.x"), "read as the joule" in solution.rubric.warnings[0].text()) == (8, True)
