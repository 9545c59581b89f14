import pytest

from tests.rubrics import errors, text_of

INPUTS = "inputs: {N: 600 kN, b: 2 m, gamma_tb: 20 kN/m^3, phi: 30}"


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("formula: N + b, unit: kN", "formula: it adds or compares unlike quantities, N and m"),
        ("formula: N/b, unit: kPa", "dimension is N/m, which cannot be given in the unit kPa"),
        ("formula: N/b", "the step has no unit"),
        ("formula: gama_tb*b, unit: kPa", "Did you mean “gamma_tb”?"),
        ("formula: sqr(4)", "Did you mean “sqrt”?"),
        ("formula: sin(b)", "a plain number is needed"),
        ("formula: tan(45 - 30 deg/2)", "the angle 45 has no unit"),
        ("formula: tan(phi)", "phi is used as an angle but has no unit"),
        ("formula: atan(1)*180/pi, unit: deg", "would apply twice"),
        ("formula: b/b*100, unit: '%'", "would apply twice"),
        ("formula: '1,5*b', unit: m", "comma between digits"),
        ("formula: 1,5*b, unit: m", "comma between digits"),
        ("formula: (N", "closing “)” is missing"),
        ("formula: x + 1", "not computed yet"),
        ("formula: 1/(phi - 30)", "divides by zero"),
        ("formula: sqrt(0 - phi)", "no real value"),
        ("formula: 9^9^9", "too large"),
        ("formula: ceil(b), unit: m", "needs the multiple"),
        ("formula: \"__import__('os')\"", "formula:"),
        ('formula: "\\frac{N}{b}", unit: kN/m', "Use single quotes"),
        ("formula: b, unit: metr", "“metr” is not a known unit"),
        ("formula: b, unti: m", "Did you mean “unit”?"),
        ("formula: 1, formula: 2", "given twice"),
        ("formula: !!python/object 1", "has no meaning in a rubric"),
        ("formula: 1, points: -1", "not negative"),
        ("formula: 1, decimals: two", "whole number"),
        ("formula: 1, tolerance: 2 kPa", "wrong dimension"),
        ("formula: 1, follow_through: 150%", "share from 0% to 100%"),
        ("formula: 1, credit: eech", "Did you mean “each”?"),
        ("formula: 1, text: one, two", "a comma ends a value"),
        ("formula: 1, holds: fine", "no meaning beside “formula”"),
        ("formula: 1, verdict: 1 > 0", "exactly one of"),
        ("text: nothing", "exactly one of"),
        ("verdict: N", "a condition is needed"),
        ("verdict: N > b", "unlike quantities"),
        ("solve: x^2 = 4, between: [-5, 5]", "more than one root"),
        ("solve: x^2 = -4, between: [0, 5]", "no root"),
        ("solve: 1/(x - 1.1) = 0, between: [0, 5]", "no root"),
        ("choose: integer, require: x > 5, key: 3", "does not meet its conditions"),
    ],
)
def test_a_fault_is_told_once_with_its_file_and_line(fields, expected):
    (message,) = errors(text_of(f"- {{name: x, {fields}}}", INPUTS))
    assert message.startswith("exam.yaml:6: ")
    assert expected in message


def test_all_faults_are_listed_at_once_and_in_order():
    steps = """
    - name: a
      formula: N + b
      unit: kN
    - name: c
      formla: a*2
      unit: kN
      points: lots
    - name: d
      formula: unknown_one + unknown_two
    - name: a
      formula: 1
    """
    found = errors(text_of(steps, "inputs: {N: 600 kN, b: 2 m, h: 3 zorks}\nlanguage: fr"))
    assert [int(message.split(":")[1]) for message in found] == [2, 3, 8, 11, 13, 15, 15, 16]


def test_a_cycle_is_an_error():
    (message,) = errors(text_of("- {name: a, formula: b + 1}\n- {name: b, formula: a + 1}"))
    assert "exam.yaml:5" in message
    assert "cycle" in message


def test_a_cycle_among_cells_is_an_error():
    (message,) = errors(text_of("- {name: t, rows: 2, columns: [{name: a, formula: b}, {name: b, formula: a}]}"))
    assert "cycle" in message


def test_a_question_cannot_see_another_questions_names():
    text = text_of("- {name: first, formula: 1}") + "  - id: 2\n    steps: [{name: b, formula: first}]\n"
    assert "“first” is not an input or a step of this question" in errors(text)[0]


def test_stated_points_must_equal_the_steps():
    text = text_of("- {name: a, formula: 1, points: 3.5}").replace("id: 1\n", "id: 1\n    points: 4\n")
    assert errors(text) == [
        "exam.yaml:4: points: the points are given as 4, but the steps add up to 3.5. Correct one of them."
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "not a rubric"),
        ("- a\n- b\n", "not a rubric"),
        ("format: 2\nnew_thing: 1\n", "newer than this program"),
        ("title: x\nquestions: []\n", "“format” is missing"),
        ("format: 1\nquestions: []\n", "no steps"),
        ("format: 1\nquestions: 5\n", "a list is expected"),
        ("format: 1\nquestions: [5]\n", "fields are expected"),
        ("format: 1\nquestions:\n\t- id: 1\n", "exam.yaml:3: YAML: there is a tab"),
        ("format: 1\ntitle: a: b\n", "exam.yaml:2"),
        ("format: 1\n\x01", "not plain text"),
        ("format: 1\na: &a [*a]\n", "alias"),
        ("format: 1\na: " + "[" * 5000, "levels"),
        (
            "format: 1\na0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(20)),
            "alias",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_a_file_that_is_no_rubric_is_refused_in_words(text, expected):
    assert expected in errors(text)[0]


@pytest.mark.parametrize(
    ("rows", "call", "expected"),
    [
        ("0 | 1\n      10 | 2", "t(11 m)", "11 m is outside the table t, which runs from 0 m to 10 m"),
        ("0 | 1\n      10 | 2", "t(5 kN)", "unlike quantities"),
        ("0 | 1\n      10 | -", "t(5 m)", "has no value at 5 m"),
        ("0 | 1\n      10 | 2x", "t(5 m)", "exam.yaml:7: data: under “y”"),
        ("0 | 1\n      10 | 2 | 3", "t(5 m)", "exam.yaml:7: data: this row has 3 cells"),
        ("0 | 1\n      0 | 2", "t(0 m)", "listed twice"),
    ],
)
def test_a_lookup_never_guesses(rows, call, expected):
    top = f"tables:\n  t:\n    data: |\n      z (m) | y\n      {rows}"
    (message,) = errors(text_of(f"- {{name: a, formula: {call}}}", top))
    assert expected in message


def test_a_table_cannot_come_from_outside_the_rubrics_folder(tmp_path):
    (tmp_path / "secret.csv").write_text("a,b\n1,2\n")
    text = text_of("- {name: a, formula: t(1)}", "tables: {t: {file: ../secret.csv}}")
    assert "outside the rubric's folder" in errors(text, tmp_path / "course" / "exam.yaml")[0]


def test_a_celsius_temperature_in_a_product_is_refused():
    text = text_of("- {name: x, formula: alpha*dT}", "inputs: {alpha: 1.2e-5 /K, dT: 30 °C}")
    assert "give it in K" in errors(text)[0]
