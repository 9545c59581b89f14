"""An error suggests only what would mend it, and names the trap that the author fell into."""

import pytest

from tests.rubrics import errors, solved, text_of

INPUTS = "inputs: {Q: 20 m^3/s, b: 5 m, m: 2, n: 0.015, S: 0.001, force: 3 kN, f_c: 30 MPa, soil: {word: clay}}"
CHANNEL = "solve: Q = ((b + m*y)*y)^(5/3) / (b + 2*y*sqrt(1 + m^2))^(2/3) * sqrt(S)/n"


def told(steps, top=INPUTS):
    return "\n".join(errors(text_of(steps, top)))


@pytest.mark.parametrize(
    ("steps", "suggestion"),
    [
        ("- {name: x, formula: 2*forse, unit: kN}", "Did you mean “force”?"),
        ("- {name: x, formula: forse + forcee, unit: kN}", "Did you mean “force”?"),
        ("- name: x\n  formula: >\n    2 *\n    forse\n  unit: kN", "Did you mean “force”?"),
        ("- {name: x, formula: force, unit: kNn}", "Did you mean “kN”?"),
        ("- {name: x, formula: sqrtt(n)}", "Did you mean “sqrt”?"),
        ("- {name: x, formula: n, pionts: 1}", "Did you mean “points”?"),
        ("- {name: x, verdict: soil = sand}", 'write "sand" in double quotes'),
        ("- {name: x, formula: 4700*sqrt(f_c), unit: MPa}", "add “empirical: true”"),
        ("- {name: x, formula: b^(2/3)*sqrt(S)/n, unit: m/s}", "add “empirical: true”"),
        (f"- {{name: y, {CHANNEL}, between: [0.1 m, 10 m], empirical: true, unit: m}}", "hides the unit m"),
        ("- name: y\n  solve: y = b\n  unit: m\n  between:\n    - 1 m\n    - 9 m", "write 1 [m]"),
        ("- {name: x, verdict: b < 6 m}", "write 6 [m]"),
        ("- {name: x, formula: b/(2 m/s), unit: s}", "write 2 [m/s]"),
        ("- {name: x, formula: b + 2m, unit: m}", "write 2 [m]"),
        ("- {name: x, choose: number, unit: m, require: x > 6 m, key: 7}", "write 6 [m]"),
    ],
)
def test_a_suggestion_that_mends_the_fault_is_offered(steps, suggestion):
    assert suggestion in told(steps)


@pytest.mark.parametrize(
    ("steps", "useless"),
    [
        ("- {name: x, formula: b + forse, unit: m}", "Did you mean"),
        ("- {name: x, formula: 2*latter}\n- {name: later, formula: 1}", "Did you mean"),
        ("- {name: area, formula: 2*aera}", "Did you mean"),
        ("- {name: x, formula: b, unit: kNn}", "Did you mean"),
        ("- {name: x, formula: n, points: 1, point: 2}", "Did you mean"),
        ("- {name: x, verdict: b = wide}", "double quotes"),
        ("- {name: x, formula: force*b/8, unit: kN}", "empirical"),
        ("- {name: x, formula: 4700*sqrt(f_c)*1 [s], unit: MPa}", "empirical"),
        ("- {name: x, formula: force + 2 m, unit: kN}", "hides"),
        (f"- {{name: y, {CHANNEL}, between: [0.1 m, 10 m], empirical: true, unit: m}}", "empirical"),
    ],
)
def test_a_suggestion_that_would_not_help_is_left_out(steps, useless):
    assert useless not in told(steps)


def test_the_remedy_for_a_hidden_unit_works_inside_braces():
    steps = f"- {{name: y, {CHANNEL}, between: [0.1 [m], 10 [m]], empirical: true, unit: m}}"
    assert solved(steps, INPUTS).in_unit("1.y") == pytest.approx(1.31, abs=0.01)


def test_a_comma_that_leaves_too_few_arguments_is_named():
    assert "write binom(10; 5)" in told("- name: x\n  formula: binom(10,5)", "decimal: comma")


@pytest.mark.parametrize("text", ["Is it safe?", "Safe? Say why", "x_{1} in [m]", "Why ?", "% of the total"])
def test_a_question_mark_or_a_pair_of_brackets_needs_no_quotes_inside_braces(text):
    step = solved(f"- {{name: ok, text: {text}, verdict: 1 < 2, points: 1}}").rubric.steps["1.ok"]
    assert (step.text, step.points) == (text, 1)


@pytest.mark.parametrize(
    ("steps", "named"),
    [
        ("- {name: x, text: Step 1: the area, formula: 1}", "a colon and a space"),
        ("- name: x\n  text: Step 1: the area\n  formula: 1", "a colon and a space"),
        ("- {name: x formula: 1}", "put a comma"),
        ("- {name: x, text: Bar #3, formula: 1}\n- {name: y, formula: 2}", "# start a comment"),
        ("- {name: x, text: *Note*, formula: 1}", "starts with a sign"),
        ("- {name: x, text: > 5 mm, formula: 1}", "starts with a sign"),
        ("- {name: x, symbol: 'sigma'_v', formula: 1}", "a quote ends the value"),
        ('- {name: x, text: "Safe" load, formula: 1}', "a quote ends the value"),
        ("- {name: x, formula: 1\n- {name: y, formula: 2}", "lacks its closing }"),
        ("- {name: x, text: Find x, then y, formula: 1}", "a comma ends a value"),
    ],
)
def test_a_yaml_trap_is_named(steps, named):
    assert named in told(steps, "")
