import math
import pickle

import pytest

import grader
from grader.rubric.labels import Labels
from grader.rubric.solving import StepError, solve
from tests.rubrics import shipped, solved, text_of

INPUTS = (
    "inputs: {N: 600 kN, b: 2 m, h_0: 0.5 m, gamma_w: 10 kN/m^3, e: 0.85, I: 3, lambda: 4, phi: 30 deg, m: 2, q1a: 7}"
)


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("N / (b*h_0^2)", "kN/m^3", 1200),
        (r"\frac{N}{bh_0^2}", "kN/m^3", 1200),
        (r"\gamma_w h_0", "kPa", 5),
        (r"\frac{e}{1 + e}", "%", 85 / 1.85),
        ("I*lambda + q1a", "", 19),
        (r"\tan^2\left(45^\circ - \frac{\varphi}{2}\right)", "", 1 / 3),
        ("cot(phi) + phi - pi/2", "", math.sqrt(3) - math.pi / 3),
        ("asin(0.5)", "deg", 30),
        ("25 kN/m^3 * b * m", "kPa", 100),
        ("b + 50 cm + 1 [m]", "m", 3.5),
        ("max(b - 300 cm, 0)", "m", 0),
        ("ceil(b/3, 5 cm)", "cm", 70),
        ("ceil(0.1*3/0.1)", "", 3),
        ("if(b > 100 cm and not e > 1, N, 0)", "kN", 600),
        ("if(0.5 < e <= 0.85, 1, 2)", "", 1),
        ("229.3", "kPa", 229.3),
        ("N/b^2", "kg/cm2", 150 / 98.0665),
    ],
)
def test_formulas(formula, unit, expected):
    solution = solved(f"- {{name: x, formula: '{formula}', unit: '{unit}'}}", INPUTS)
    assert solution.in_unit("1.x") == pytest.approx(expected)


def test_a_formula_may_use_a_steps_symbol():
    steps = r"""
    - {name: N_tc, symbol: 'N^{tc}', formula: N/1.2, unit: kN}
    - {name: M_ok, symbol: '[M]', formula: 7 kN, unit: kN}
    - {name: x, formula: '\frac{N^{tc}}{2} + [M]', unit: kN}
    """
    assert solved(steps, INPUTS).in_unit("1.x") == pytest.approx(257)


def test_yaml_guesses_nothing():
    solution = solved("- {name: no, formula: 010 + 1e3 + on}", "title: 1.10\ninputs: {on: 010}")
    assert (solution.rubric.title, solution.values["1.no"]) == ("1.10", 1020)


def test_a_decimal_comma_survives_braces_and_brackets():
    solution = solved(
        "- {name: x, formula: 1,5*b, unit: m, plausible: [0,5, 9,5], points: 0,25}",
        "language: vi\ninputs: {b: {value: 2,5 m, text: b}}",
    )
    item = solution.rubric.items["1.x"]
    assert (solution.values["1.x"], item.plausible, solution.rubric.max_points) == (3.75, (0.5, 9.5), 0.25)


def test_an_empirical_formula_works_on_plain_numbers():
    solution = solved("- {name: E, formula: 4700*sqrt(f_c), empirical: true, unit: MPa}", "inputs: {f_c: 25 MPa}")
    assert solution.in_unit("1.E") == pytest.approx(23500)


def test_a_rubrics_own_unit_reaches_its_compounds():
    solution = solved("- {name: x, formula: M, unit: kN*m}", "units: {T: 10 kN}\ninputs: {M: 5 Tm}")
    assert solution.in_unit("1.x") == pytest.approx(50)


def test_t_is_tesla_where_only_that_makes_sense():
    solution = solved("- {name: F, formula: B*I*l, unit: N}", "inputs: {B: 0.5 T, I: 4 A, l: 2 m}")
    assert solution.in_unit("1.F") == pytest.approx(4)


def test_temperatures_and_their_differences():
    steps = "- {name: rise, formula: T_2 - T_1, unit: °C}\n- {name: mid, formula: (T_1 + T_2)/2, unit: °C}"
    solution = solved(steps, "inputs: {T_1: -10 °C, T_2: 50 °C}")
    assert (solution.in_unit("1.rise"), solution.in_unit("1.mid")) == pytest.approx((60, 20))


TABLES = r"""
inputs: {grade: {word: cb300}}
tables:
  steel:
    data: |
      grade | R_s (MPa) | E (GPa)
      CB240 | 210       | 200
      CB300 | 260       | 190
  k:
    data: |
      z (m) \ ratio | 1  | 2
      2             | 30 | 50
      0             | 10 | 20
functions:
  twice(x): 2*x
  four(x): twice(twice(x))
"""


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [("steel.R_s(grade)", "MPa", 260), ("k(100 cm, 1.5)", "", 27.5), ("k(2 m, 2)", "", 50), ("four(3 m)", "m", 12)],
)
def test_lookups_and_functions(formula, unit, expected):
    solution = solved(f"- {{name: x, formula: '{formula}', unit: '{unit}'}}", TABLES)
    assert solution.in_unit("1.x") == pytest.approx(expected)


def test_a_table_beside_the_rubric_is_read_as_excel_saves_it(tmp_path):
    (tmp_path / "curve.csv").write_bytes("Đường cong;\r\np (kPa);e\r\n0;0,76\r\n\r\n50;0,70\r\n".encode("utf-8-sig"))
    text = text_of("- {name: e, formula: curve(25 kPa)}", "language: vi\ntables: {curve: {file: curve.csv}}")
    (tmp_path / "exam.yaml").write_text(text, encoding="utf-16")
    assert solve(grader.load_rubric(tmp_path / "exam.yaml")).values["1.e"] == pytest.approx(0.73)


def test_columns_see_their_row_the_row_above_and_whole_columns():
    steps = """
    - name: t
      given: |
        h (m)
        1
        3
      columns:
        - {name: top, formula: 'prev(bottom, 0)', unit: m}
        - {name: bottom, formula: top + h, unit: m}
        - {name: share, formula: bottom/sum(bottom)}
    - {name: x, formula: 'last(bottom) + h[1] + mean(h*share) + interp(0.5, share, top)', unit: m}
    """
    values = solved(steps).values
    assert [values[f"1.{cell}"] for cell in ("top[2]", "bottom[2]", "share[1]")] == [1, 4, 0.2]
    assert values["1.x"] == pytest.approx(4 + 1 + 1.3 + 0.5)


def test_a_step_can_be_the_root_of_an_equation():
    solution = solved("- {name: z, solve: z^2 = 2 m * 1 m, between: [0 m, 10 m], unit: m}")
    assert solution.values["1.z"] == pytest.approx(math.sqrt(2), rel=1e-12)


def test_inputs_that_break_a_step_name_it():
    with pytest.raises(StepError, match=r"step 1\.x cannot be computed: it divides by zero"):
        solve(solved("- {name: x, formula: N/b, unit: kN/m}", INPUTS).rubric, {"b": 0.0})


def test_a_rubric_can_be_sent_to_another_process():
    rubric = pickle.loads(pickle.dumps(solved("- {name: x, formula: N/b, unit: kN/m}", INPUTS).rubric))
    assert solve(rubric).in_unit("1.x") == 300


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("1.p_max", ["1.p_max"]),
        (r"p_{\max}^{tc}", ["1.p_max"]),
        ("pmax", ["1.p_max"]),
        ("1.P_MAX", ["1.p_max"]),
        ("σ'vp", ["2.sigma_vp"]),
        ("Câu 1c", ["1.p_min"]),
        ("1b", ["1.e_l", "1.p_max"]),
        ("1.b.e_l", ["1.e_l"]),
        ("2.Q_p", ["2.Q_p"]),
        ("2.q_p", ["2.q_p"]),
        ("2.qP", ["2.q_p", "2.Q_p"]),
        ("1.d", ["1.p_gl"]),
        ("2.N", []),
        ("9.p_max", []),
    ],
)
def test_labels(label, expected):
    assert list(Labels(shipped("foundation-exam").rubric).find(label)) == expected


def test_a_number_times_j_is_imaginary_and_no_joule():
    assert solved("- {name: Z, formula: 3 + 4*j}").values["1.Z"] == 3 + 4j
