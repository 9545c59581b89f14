"""A function that the grader lacks is never silently a product of its letters."""

import pytest

import grader
from tests.rubrics import errors, solved, statuses, text_of


@pytest.mark.parametrize(
    ("reference", "name"),
    [
        ("sinc(x)", "sinc"),
        ("A*Gamma(n + 1)", "Gamma"),
        (r"\Gamma\left(x\right)", r"\Gamma"),
        (r"\operatorname{kwz}(x + 1)", "kwz"),
        ("y = 2 blip(t)", "blip"),
        ("besselj(0, x)", "besselj"),
        ("kwz(x, y)", "kwz"),
        ("smooth(x - 1)", "smooth"),
        ("Heaviside(t - 2)", "Heaviside"),
    ],
)
def test_an_unknown_function_in_a_reference_is_an_error_with_a_remedy(reference, name):
    with pytest.raises(grader.GraderError, match=r"put \* before the bracket") as caught:
        grader.compare(reference, "1", kind="formula")
    assert f"function “{name}”" in str(caught.value)
    (line,) = errors(text_of(f"- {{name: a, expression: '{reference}', points: 1}}"))
    assert f"function “{name}”" in line


@pytest.mark.parametrize(("kind", "reference"), [("array", "[1; sinc(x)]"), ("number", "2 sinc(3)")])
def test_it_is_an_error_in_every_kind_of_reference(kind, reference):
    with pytest.raises(grader.GraderError):
        grader.compare(reference, "1", kind=kind)


@pytest.mark.parametrize(
    ("reference", "response"),
    [
        ("EI(x+1)", "EIx + EI"),
        ("qL(L-x)", "qL^2 - qLx"),
        ("f(x) + 1", "1 + f(x)"),
        ("Pab(L+b)/(6EIL)", "Pab/(6EI) + Pab^2/(6EIL)"),
        ("gamma(H - z)", "γH - γz"),
        ("rhogh(1 + k)", "ρgh + kρgh"),
        ("sinx(1 + cosx)", "sin(x) + sin(2x)/2"),
        ("area(r) = pi*r^2", "πr²"),
    ],
)
def test_a_product_before_a_bracket_is_still_a_product(reference, response):
    assert grader.compare(reference, response, kind="formula").status == "correct"
    assert solved(f"- {{name: u, expression: '{reference}', points: 1}}").rubric.warnings == ()


@pytest.mark.parametrize("reference", ["Vout(t)", "Pab(1 + k)", "gamma(5)", "sqrtt(x + 1)"])
def test_where_there_is_no_telling_a_rubric_loads_with_a_warning_and_compare_asks(reference):
    solution = solved(f"- {{name: w, expression: '{reference}', points: 1}}")
    (warning,) = solution.rubric.warnings
    assert "read as a product" in warning.text()
    assert statuses(solution, w=reference) == {"w": "correct"}
    assert grader.compare(reference, "24", kind="formula").status == "review"


def test_a_declared_symbol_is_no_function():
    solution = solved("- {name: w, expression: 'Gamma(1 + k)', symbols: {Gamma: real}, points: 1}")
    assert (solution.rubric.warnings, statuses(solution, w="Γ + kΓ")) == ((), {"w": "correct"})


def test_a_function_of_the_rubric_is_not_worked_out_in_an_expression_and_the_author_is_told():
    solution = solved("- {name: w, expression: 'z*K_a(u)', points: 1}", "functions: {K_a(u): 1 - u}")
    assert ["“K_a(…)” is read as a product" in warning.text() for warning in solution.rubric.warnings] == [True]


def test_in_a_formula_sinc_is_not_the_sine_of_an_input_c():
    (line,) = errors(text_of("- {name: w, formula: sinc(x), points: 1}", "inputs: {c: 0.5, x: 2}"))
    assert "function “sinc”" in line


def test_a_formula_takes_the_parts_of_a_complex_number():
    solution = solved("- {name: w, formula: Re(Z) - Im(Z), points: 1}", "inputs: {Z: 7 + 3i}")
    assert solution.values["1.w"] == 4
