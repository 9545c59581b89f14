from fractions import Fraction

import pytest

from tests.rubrics import marks, solved, statuses

# w = 20, 54; sigma = 20, 74; total = 74.
TABLE = """
- name: layers
  points: 1
  given: |
    h (m) | gamma (kN/m^3)
    1     | 20
    3     | 18
  columns:
    - {name: w, formula: gamma*h, unit: kPa}
    - {name: sigma, formula: cumsum(w), unit: kPa}
- {name: total, formula: sum(w), unit: kPa, points: 1}
"""
GROUP = """
- name: strength
  points: 1
  credit: each
  values:
    - {name: phi, formula: 20 deg, unit: deg}
    - {name: c, formula: 17 kPa, unit: kPa}
"""


def test_cells_share_the_points_and_follow_through_into_the_row_and_the_total():
    found = marks(solved(TABLE), {"1.w[1]": 20, "1.w[2]": 60, "1.sigma": "20; 80"}, total=80)
    assert {item.label: item.status for item in found["layers"].items} == {
        "w[1]": "correct",
        "σ[1]": "correct",
        "w[2]": "wrong",
        "σ[2]": "follow_through",
    }
    assert (found["layers"].status, found["layers"].points) == ("partial", Fraction(3, 4))
    assert found["total"].status == "follow_through"


def test_a_whole_table_may_be_given_row_by_row():
    assert statuses(solved(TABLE), layers="[[20, 20], [54, 74]]") == {"layers": "correct"}


def test_a_cells_own_response_beats_its_place_in_a_list():
    assert statuses(solved(TABLE), {"1.w": "20; 99", "1.w[2]": 54, "1.sigma": "20; 74"}) == {"layers": "correct"}


def test_a_column_of_the_wrong_length_goes_to_review():
    mark = marks(solved(TABLE), w="20; 54; 74", sigma="20; 74")["layers"]
    assert (mark.status, mark.points) == ("review", 0)


@pytest.mark.parametrize(
    ("response", "status"),
    [
        ("20°; 17 kPa", "correct"),
        ("c = 17 kPa; φ = 20°", "correct"),
        (r"\varphi = 20^\circ, c = 17", "correct"),
        ("phi = 20", "partial"),
        ("20; 30", "partial"),
        ("17; 20", "review"),
        ("20", "review"),
        ("x = 17; y = 20", "review"),
    ],
)
def test_a_group_is_answered_by_name_or_in_order(response, status):
    assert statuses(solved(GROUP), strength=response) == {"strength": status}


def test_all_or_nothing():
    solution = solved(GROUP.replace("each", "all"))
    assert [marks(solution, phi=20, c=c)["strength"].points for c in (17, 30, "")] == [1, 0, 0]


def test_a_matrix_is_marked_element_by_element():
    solution = solved("- {name: K, formula: '[[2*k, -k], [0 - 3*k, k]]', unit: N/m, points: 1}", "inputs: {k: 5 N/m}")
    assert statuses(solution, K=r"\begin{pmatrix}10 & -5 \\ -15 & 5\end{pmatrix}") == {"K": "correct"}
    assert statuses(solution, K="[[10, -15], [-5, 5]]") == {"K": "wrong"}


def test_a_manual_step_waits_with_its_criteria_even_when_nothing_was_typed():
    mark = marks(solved("- {name: sketch, manual: [Axes, Scale], points: 1}"))["sketch"]
    assert (mark.status, mark.points) == ("review", 0)
    assert "Axes; Scale" in mark.reason


def test_a_formula_step_takes_any_equivalent_form():
    solution = solved("- {name: v, expression: V_in*R_2/(R_1 + R_2), points: 1}")
    assert statuses(solution, v=r"\frac{V_{in}}{1 + R_1/R_2}") == {"v": "correct"}
    assert statuses(solution, v="V_in*R_1/(R_1 + R_2)") == {"v": "wrong"}


def test_a_group_may_be_answered_in_one_sentence():
    steps = """
    - name: zone
      points: 1
      values:
        - {name: x, formula: 26 cm, unit: cm}
        - {name: case, cases: [{when: x < 30 cm, answer: lệch tâm lớn}, {answer: lệch tâm bé}]}
    """
    for response in ("x = 26 cm => lệch tâm lớn", "x = 26 cm nên lệch tâm lớn", "x = 26 cm; lệch tâm lớn"):
        assert statuses(solved(steps), zone=response) == {"zone": "correct"}, response
    assert statuses(solved(GROUP), strength="phi = 20 c = 17") == {"strength": "correct"}


def test_a_table_listed_by_column_goes_to_review():
    assert statuses(solved(TABLE), layers="20; 54; 20; 74") == {"layers": "review"}


@pytest.mark.parametrize(
    ("fields", "response", "status"),
    [
        ("expression: a=b=c", "a=c", "review"),
        ("expression: a=b=c", "c=b=a", "correct"),
        ("expression: f(x)+g(x)", "(f+g)x", "review"),
        ("expression: f(x)+g(x)", "g(x)+f(x)", "correct"),
        ("expression: f(x)+g(x)", "f(x)-g(x)", "wrong"),
        ("expression: f(x)-g(x), ignore_sign: true", "g(x)-f(x)", "correct"),
        ("expression: Vin*u(t), symbols: {Vin: real}", "u(t) Vin", "correct"),
        ("expression: M(x) = q*x*(L-x)/2", "M(x) = qLx/2 - qx^2/2", "correct"),
        ("expression: M(x) = q*x*(L-x)/2", "M = qx(L-x)/2", "correct"),
        ("expression: M(x) = q*x*(L-x)/2", "qx(L-x)/2", "correct"),
        ("expression: M(x) = q*x*(L-x)/2", "M(x) = qx(L+x)/2", "wrong"),
    ],
)
def test_a_formula_step_keeps_its_functions_and_the_middle_of_its_chain(fields, response, status):
    assert statuses(solved(f"- {{name: law, {fields}, points: 1}}"), law=response) == {"law": status}
