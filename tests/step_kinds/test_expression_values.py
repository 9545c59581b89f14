"""An input or an earlier step in an `expression` may be answered by its value, or left as the symbol."""

from pathlib import Path

import pytest

from grader.loading import read_rubric
from grader.rubric.solving import solve
from tests.rubrics import marks, solved, statuses, text_of

LINE = """
- {name: k, formula: a^2 - 1, points: 1}
- {name: line, expression: y = k*(x - a) + 5, points: 2}
"""
THIRDS = """
- {name: k, formula: a/7, decimals: 1, substitute: 2, points: 1}
- {name: line, expression: k*x - 4*k, points: 2}
"""
MOMENT = "- {name: M, expression: q*x*(L - x)/2, points: 1}"


@pytest.mark.parametrize(
    ("response", "status"),
    [
        ("y = k(x - a) + 5", "correct"),
        ("y = 8x - 19", "correct"),
        ("8(x - 3) + 5", "correct"),
        ("y = k(x - 3) + 5", "correct"),
        ("y = kx - 19", "correct"),
        ("y - 5 = 8(x - a)", "correct"),
        ("8x - y = 19", "correct"),
        ("y = 8x + 5", "wrong"),
        ("y = 8x - 20", "wrong"),
        ("y = 7x - 16", "wrong"),
        ("y = k(x + a) + 5", "wrong"),
        ("8x + y = 19", "wrong"),
    ],
)
def test_values_symbols_and_any_mixture_are_right(response, status):
    assert statuses(solved(LINE, "inputs: {a: 3}"), k=8, line=response)["line"] == status


@pytest.mark.parametrize(
    ("response", "status"),
    [
        ("y = 10x - 25", "follow_through"),
        ("y + 25 = 10x", "follow_through"),
        ("y = 8x - 19", "correct"),
        ("y = k(x - 3) + 5", "correct"),
        ("y = 10x - 19", "wrong"),
    ],
)
def test_a_wrong_earlier_value_is_followed_through(response, status):
    assert statuses(solved(LINE, "inputs: {a: 3}"), k=10, line=response) == {"k": "wrong", "line": status}


def test_following_through_keeps_the_rules_of_any_other_step():
    solution = solved(LINE, "inputs: {a: 3}")
    assert statuses(solution, k=0, line="y = 5")["line"] == "review"
    assert statuses(solution, k="10 or 11", line="y = 10x - 25")["line"] == "review"
    assert marks(solved(LINE, "inputs: {a: 3}\nfollow_through: 50%"), k=10, line="10x - 25")["line"].points == 1


@pytest.mark.parametrize(
    ("response", "status"),
    [
        ("10x/7 - 40/7", "correct"),
        ("1.4286x - 5.714", "correct"),
        ("1.43x - 5.71", "correct"),
        ("1.43(x - 4)", "correct"),
        ("1.4x - 5.6", "correct"),
        ("1.4x - 5.7", "review"),
        ("1.53x - 6.12", "wrong"),
        ("1.43x - 6.71", "wrong"),
        ("1.43x + 5.71", "wrong"),
        ("2x - 8", "follow_through"),
    ],
)
def test_honest_rounding_of_a_value_costs_nothing(response, status):
    assert statuses(solved(THIRDS, "inputs: {a: 10}"), line=response)["line"] == status


@pytest.mark.parametrize(
    ("response", "status"),
    [
        ("9(1 - e^{-t/0.00047})", "correct"),
        ("9 - 9exp(-2128t)", "correct"),
        ("9 - 9exp(-2500t)", "wrong"),
        ("9 - 9exp(-2130t) V", "correct"),
        ("9", "wrong"),
    ],
)
def test_a_rounded_value_is_checked_where_its_term_counts(response, status):
    solution = solved("- {name: u, expression: U*(1 - exp(-t/tau)), points: 1}", "inputs: {U: 9 V, tau: 0.47 ms}")
    assert statuses(solution, u=response) == {"u": status}


@pytest.mark.parametrize(
    ("span", "response", "status"),
    [
        ("6 m", "42x - 7x^2", "correct"),
        ("6 m", "M = 42x - 7x^2 (kNm)", "correct"),
        ("6 m", "42x - 7x^2 kN.m", "correct"),
        ("6 m", "42000x - 7000x^2", "correct"),
        ("6 m", "42x - 7x^2 [N.m]", "review"),
        ("6 m", "42000x - 7x^2", "review"),
        ("6 m", "42x - 14x^2 kNm", "wrong"),
        ("600 cm", "42x - 7x^2", "correct"),
        ("600 cm", "4200x - 7x^2", "review"),
    ],
)
def test_values_with_units_are_put_in_in_one_system(span, response, status):
    assert statuses(solved(MOMENT, f"inputs: {{q: 14 kN/m, L: {span}}}"), M=response) == {"M": status}


@pytest.mark.parametrize(
    ("response", "status"),
    [("2.5", "correct"), ("2.5 V", "correct"), ("2.5 mV", "review"), ("2.5 kg", "review"), ("9.97", "review")],
)
def test_values_in_units_that_disagree_are_not_put_in_as_typed(response, status):
    inputs = "inputs: {U: 10 V, R_1: 1.5 kohm, R_2: 500 ohm}"
    solution = solved("- {name: u, expression: U*R_2/(R_1 + R_2), points: 1}", inputs)
    assert statuses(solution, u=response) == {"u": status}


def test_a_wrong_formula_that_has_the_right_value_by_chance_is_not_accepted():
    solution = solved("- {name: M, expression: q*L^2/8, points: 1}", "inputs: {q: 3, L: 2}")
    assert statuses(solution, M="qL/4") == {"M": "review"}


@pytest.mark.parametrize("fields", ["expression: 3*x^2, symbols: {x: real}", "expression: 'f(x) = 3*x^2'"])
def test_the_value_of_a_symbol_that_is_meant_to_stay_is_for_the_instructor(fields):
    solution = solved(f"- {{name: g, {fields}, points: 1}}", "inputs: {x: 2}")
    assert [statuses(solution, g=text)["g"] for text in ("3x^2", "12", "13")] == ["correct", "review", "wrong"]


def test_a_later_step_and_the_label_have_no_value_yet():
    steps = """
    - {name: y, formula: 4, points: 1}
    - {name: line, expression: y = k*x, points: 1}
    - {name: k, formula: 2, points: 1}
    """
    assert statuses(solved(steps), line="y = 2x") == {"line": "wrong"}
    assert solved(steps).rubric.items["1.line"].needs == ()


def test_each_variant_has_its_own_values():
    solution = solve(solved(LINE, "inputs: {a: 3}").rubric, {"a": 2.0})
    assert [statuses(solution, line=text)["line"] for text in ("3x - 1", "8x - 19")] == ["correct", "wrong"]


@pytest.mark.parametrize(
    ("speed", "response", "status"),
    [
        ("2at", "m v^2/2", "correct"),
        ("2at", "2m a^2 t^2", "correct"),
        ("2at", "18 m t^2", "correct"),
        ("2at", "m a^2 t^2/2", "wrong"),
        ("at", "m a^2 t^2/2", "follow_through"),
        ("3t", "4.5 m t^2", "follow_through"),
        ("at", "m a^2 t^2", "wrong"),
        ("what?", "m a^2 t^2", "review"),
    ],
)
def test_an_earlier_formula_may_be_written_out_and_is_followed_through(speed, response, status):
    steps = """
    - {name: v, expression: 2*a*t, points: 1}
    - {name: W, expression: m*v^2/2, points: 1}
    """
    assert statuses(solved(steps, "inputs: {a: 3}"), v=speed, W=response)["W"] == status


@pytest.mark.parametrize(
    ("fields", "response", "status"),
    [
        ("expression: 4*j, symbols: {j: real}", "4j", "correct"),
        ("expression: 4*j, symbols: {j: real}", "4i", "review"),
        ("expression: 4*j, symbols: {j: real}", "5j", "wrong"),
        ("expression: 4*j", "4i", "correct"),
        ("expression: x*i^2, symbols: {i: positive}", "-x", "review"),
        ("expression: x*e^2, symbols: {e: positive}", "x exp(2)", "review"),
        ("expression: 'j*exp(i*x)', symbols: {j: real}", "j cos x + i j sin x", "correct"),
    ],
)
def test_a_declared_letter_is_not_the_constant(fields, response, status):
    assert statuses(solved(f"- {{name: f, {fields}, points: 1}}"), f=response) == {"f": status}


def test_an_input_called_e_has_its_own_value():
    solution = solved("- {name: g, expression: G/(1 + e), points: 1}", "inputs: {e: 0.6}")
    assert [statuses(solution, g=text)["g"] for text in ("G/1.6", "G/(1 + e)", "G/2.6")] == [
        "correct",
        "correct",
        "wrong",
    ]


def test_an_input_in_the_expression_of_another_question_may_still_be_varied_as_one_questions_own():
    text = text_of("- {name: a, formula: 2*q, points: 1}", "inputs: {q: 3}\nvariants: {seed: s, draw: {1.q: 2; 3; 5}}")
    rubric = read_rubric(text + "  - {id: 2, steps: [{name: b, expression: q*x, points: 1}]}\n", Path("exam.yaml"))
    assert rubric.items["2.b"].needs == ("q",)


def test_another_rate_of_growth_is_no_rounding():
    solution = solved("- {name: A, expression: P*(1 + r/3)^n, points: 1}", "inputs: {P: 800, r: 14%}")
    found = [statuses(solution, A=f"800*{base}^n")["A"] for base in ("1.0467", "1.047", "1.057", "1.14")]
    assert found == ["correct", "correct", "review", "wrong"]
