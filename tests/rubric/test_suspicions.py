import pytest

from tests.rubrics import errors, solved, statuses, text_of

INPUTS = "inputs: {N: 385 kN, L: 3 m, a: 30 deg, b: 6, T: 20 °C, n: 1500 rpm, m: 2, w: 10 rad/s}"


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ("- {name: x, formula: sin(a*pi/180)}", "would apply twice"),
        ("- {name: x, formula: SIN(RADIANS(a))}", "would apply twice"),
        ("- {name: x, formula: T + 273.15 K, unit: K}", "adding 273"),
        ("- {name: x, formula: T + T, unit: °C}", "a rise or a difference in K"),
        ("- {name: x, formula: L + 2 m, unit: m}", "write 2 [m]"),
        ("- {name: x, formula: max(b*2)}", "only one number"),
        ("- {name: x, formula: 'AND(b > 0, b < 9)'}", "between the conditions"),
        (
            "- {name: t, rows: 2, columns: [{name: y, formula: row}]}\n- {name: x, formula: sum(t)}",
            "no value of its own",
        ),
        ("- {name: x, cases: [{when: b > 1, answer: [big, large]}, {answer: large}]}", "two different answers"),
        (
            '- {name: k, cases: [{when: b > 1, answer: big}, {answer: small}]}\n- {name: x, verdict: k = "Big"}',
            "“big”?",
        ),
        ("- {name: x, formula: 1, marks: 2}", "Did you mean “points”?"),
        ("- name: x\n  formula: 1\n  name: y\n  formula: 2", "Start a new entry"),
        ("- name: x\n  formula:b*2\n  points: 1", "needs a space"),
    ],
)
def test_a_slip_that_would_change_the_key_in_silence_is_refused(steps, expected):
    (message,) = errors(text_of(steps, INPUTS))
    assert expected in message


def test_a_lookup_without_headings_does_not_lose_its_first_row():
    top = "tables:\n  t:\n    data: |\n      0 | 1\n      1 | 2\n      2 | 3"
    assert "a heading line" in errors(text_of("- {name: x, formula: t(1)}", top))[0]


@pytest.mark.parametrize(
    ("fields", "top", "expected"),
    [
        ("formula: N + 500 N, unit: kN", "", "multiplies by the declared N"),
        ("formula: L*(1 + e), unit: m", "", "2.718"),
        ("formula: L*i, unit: m", "", "imaginary"),
        ("formula: L*1000, unit: mm", "", "applies twice"),
        ("formula: 2*pi*n/60, unit: rad/s", "", "2π"),
        ("formula: 9/2b", "", "below the line"),
        ("formula: 2.10^8", "", "2*10^8"),
        ("formula: n, unit: Hz", "", "2π"),
        ("formula: 1/n, unit: s", "", "2π"),
        ("formula: w, unit: Hz", "", "2π"),
        ("formula: w/(2*pi), unit: rpm", "", "2π"),
        ("formula: 1.500", "language: vi", "groups thousands"),
        ("formula: b", "tolerance: 1", "add %"),
        ("formula: b", "units: {kPa: 1 m}", "replaces it"),
    ],
)
def test_a_likely_slip_is_warned_of(fields, top, expected):
    (warning,) = solved(f"- {{name: x, {fields}}}", f"{INPUTS}\n{top}").rubric.warnings
    assert expected in warning.text()


@pytest.mark.parametrize("formula", [r"\frac{9}{2}b", "(9/2)b", "9/2*b", "e^b", "2*b", "100*b"])
def test_plain_formulas_raise_no_warning(formula):
    assert solved(f"- {{name: x, formula: '{formula}'}}", INPUTS).rubric.warnings == ()


@pytest.mark.parametrize("formula", ["=b/12", "x = b/12"])
def test_a_formula_may_be_written_as_in_excel_or_on_paper_and_percent_needs_no_quotes(formula):
    assert solved(f"- name: x\n  formula: {formula}\n  unit: %", INPUTS).in_unit("1.x") == 50


def test_kelvin_can_be_asked_in_celsius():
    assert solved("- {name: x, formula: T, unit: °C}", "inputs: {T: 300 K}").in_unit("1.x") == pytest.approx(26.85)


def test_the_usual_words_are_dropped_where_the_rubric_turns_them_round():
    solution = solved("- {name: x, verdict: 2 > 1, holds: unsafe, fails: safe, points: 1}")
    assert [statuses(solution, x=word)["x"] for word in ("unsafe", "safe", "OK")] == ["correct", "wrong", "review"]


def test_a_point_stays_a_decimal_mark_even_where_it_is_warned_of():
    solution = solved("- {name: x, formula: E}", "language: VI\ninputs: {E: 2.10^2}")
    assert solution.values["1.x"] == pytest.approx(4.41)
    assert "2*10^8" in solution.rubric.warnings[0].text()


def test_a_difference_of_temperatures_stays_one():
    steps = """
    - {name: d, formula: T_2 - T_1, unit: K}
    - {name: x, formula: d, unit: °C}
    - {name: hot, formula: 2*d + 300 K, unit: K}
    - {name: y, formula: hot - 273.15 K, unit: °C}
    """
    solution = solved(steps, "inputs: {T_1: 20 °C, T_2: 80 °C}")
    assert (solution.in_unit("1.x"), solution.in_unit("1.y")) == pytest.approx((60, 146.85))


def test_an_equation_can_be_empirical():
    steps = "- {name: y, solve: Q = y^2 / n, between: [0, 900 cm], empirical: true, unit: m}"
    assert solved(steps, "inputs: {Q: 8 m^3/s, n: 0.5}").in_unit("1.y") == pytest.approx(2)


def test_pounds_are_a_force_where_only_that_makes_sense():
    steps = "- {name: M, formula: w*L^2/8 + P*L/4, unit: kip*ft}"
    assert solved(steps, "inputs: {w: 150 lb/ft, L: 20 ft, P: 2 kip}").in_unit("1.M") == pytest.approx(17.5)


def test_a_lookups_column_of_remarks_is_passed_over():
    top = "tables:\n  t:\n    data: |\n      a | b | Remarks\n      0 | 2 | soft\n      2 | 4 | firm"
    assert solved("- {name: x, formula: t(1)}", top).values["1.x"] == 3


@pytest.mark.parametrize("value", ["2020-01-01", "300-450 kN"])
def test_a_date_or_a_range_is_not_computed_as_an_input(value):
    assert "a date or a range" in errors(text_of("- {name: x, formula: 1}", f"inputs: {{n: {value}}}"))[0]


def warnings_under_comma(formula):
    top = "decimal: comma\ninputs: {x: 7, y: 2, w: 45%, a: 30 deg}"
    return [each.text() for each in solved(f"- {{name: v, formula: '{formula}'}}", top).rubric.warnings]


@pytest.mark.parametrize(
    ("formula", "mended"),
    [
        ("log(8,2)", "log(8; 2)"),
        ("LOG(x*4,10)", "LOG(x*4; 10)"),
        ("round(x/3,2)", "round(x/3; 2)"),
        ("2*ROUNDUP(x/3,0)", "ROUNDUP(x/3; 0)"),
        ("min(x,2,5)", "min(x,2; 5)"),
        ("CEILING(x/3,2)", "CEILING(x/3; 2)"),
        ("ceil(17,5)", "ceil(17; 5)"),
        ("sum(1,2)", "sum(1; 2)"),
    ],
)
def test_a_comma_that_may_separate_arguments_is_warned_of(formula, mended):
    (warning,) = warnings_under_comma(formula)
    assert f"write {mended};" in warning


@pytest.mark.parametrize(
    "formula",
    [
        *("log(8; 2)", "log(8.2)", "log((8,2))", "log10(8,2)", "ln(8,2)", "log(0,05)", "log(1,8*10^-5)"),
        *("round(x/3,2; 1)", "round(1,5*x)", "ceil(x/y*1,5)", "ceil(x/0,2)", "ceil(x/2,4)", "max(x; 1,5)"),
        *("max(x, 1,5)", "max(x,sqrt(2,5))", "sqrt(2,5)", "1 + w", "w - 10%", "100*w"),
    ],
)
def test_a_plain_decimal_comma_is_not(formula):
    assert warnings_under_comma(formula) == []


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("formula: 0.009*(w - 10)", "Write 10%"),
        ("verdict: w <= 17", "Write 17%"),
        ("formula: (1 + w/100)^5", "applies twice"),
        ("formula: round(w), unit: %", "before the value is given in %"),
        ("formula: round(a; 1), unit: deg", "before the value is given in °"),
    ],
)
def test_a_percentage_or_an_angle_taken_for_its_bare_number_is_warned_of(fields, expected):
    (warning,) = solved(f"- {{name: x, {fields}}}", "inputs: {w: 45%, a: 30 deg}").rubric.warnings
    assert expected in warning.text()


def test_a_text_cut_short_by_a_comment_is_warned_of():
    (warning,) = solved("- name: x\n  text: Area of a #3 bar\n  formula: 1  # 2 in the old paper").rubric.warnings
    assert "ignored from “#3” on" in warning.text()
