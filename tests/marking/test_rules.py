from fractions import Fraction

import pytest

from grader.marking.submission import Response
from grader.step_kinds.calculation import Calculation
from grader.wording import say
from tests.rubrics import marks, solved, statuses

INPUTS = "inputs: {N: 600 kN, b: 2 m, l: 3 m, D: 1.5 m, gamma: 20 kN/m^3}\n"
# A = 6 m², p = 100 kPa, q = 130 kPa, F = 260 kN/m.
CHAIN = """
- {name: A, formula: b*l, unit: m^2, points: 1}
- {name: p, formula: N/A, unit: kPa, points: 1}
- {name: q, formula: p + gamma*D, unit: kPa, points: 1}
- {name: F, formula: q*b, unit: kN/m, points: 1}
"""


def one(fields, top=""):
    return solved(f"- {{name: x, points: 1, {fields}}}", top)


def test_a_blank_does_not_block_later_steps():
    assert statuses(solved(CHAIN, INPUTS), A="", p="-", q=130) == {"q": "correct"}


@pytest.mark.parametrize(
    ("fields", "response", "status"),
    [
        ("formula: 200", "202", "correct"),
        ("formula: 200", "202.01", "wrong"),
        ("formula: 0.0449, decimals: 2", "0.04", "correct"),
        ("formula: 0.045, decimals: 2", "0.05", "correct"),
        ("formula: -0.045, decimals: 2", "-0.05", "correct"),
        ("formula: 0.045, decimals: 2", "0.04", "wrong"),
        ("formula: 0.0449, decimals: 2, tolerance: 1%", "0.04", "wrong"),
        ("formula: 0.004, decimals: 2", "0", "wrong"),
        ("formula: 0.004, tolerance: 0.01", "0", "review"),
        ("formula: 100 kPa, unit: kPa, tolerance: 0.5 kPa", "100.5", "correct"),
        ("formula: 100 kPa, unit: kPa, tolerance: 500 Pa", "0.1005 MPa", "correct"),
        ("formula: 100 kPa, unit: kPa, tolerance: 0.5 kPa", "100.51", "wrong"),
        ("formula: 12.345, tolerance: 3 sf", "12.3", "correct"),
        ("formula: 12.345, tolerance: 3 sf", "12.4", "wrong"),
        ("formula: 100, tolerance: [0.1%, 2]", "102", "correct"),
        ("formula: 0.1 + 0.2 - 0.3, tolerance: 0.01", "0", "correct"),
        ("formula: 0.1 + 0.2 - 0.3, tolerance: 0.01", "0.02", "wrong"),
        ("formula: 0", "0.001", "review"),
        ("formula: -5, ignore_sign: true", "5", "correct"),
        ("formula: 5", "4 or 5", "review"),
    ],
)
def test_tolerance(fields, response, status):
    assert statuses(one(fields), x=response) == {"x": status}


def test_an_absolute_tolerance_of_the_exam_holds_only_for_steps_of_its_dimension():
    solution = solved(CHAIN, INPUTS + "tolerance: 5 kPa")
    assert statuses(solution, p=104) == {"p": "correct"}
    assert statuses(solution, A=7) == {"A": "wrong"}


def test_one_slip_costs_one_step():
    expected = {"A": "wrong", "p": "follow_through", "q": "follow_through", "F": "follow_through"}
    assert statuses(solved(CHAIN, INPUTS), A=5, p=120, q=150, F=300) == expected


def test_steps_left_out_are_recomputed_from_the_slip():
    assert statuses(solved(CHAIN, INPUTS), A=5, F=300) == {"A": "wrong", "F": "follow_through"}


def test_a_second_slip_costs_a_second_step():
    expected = {"A": "wrong", "p": "wrong", "q": "follow_through"}
    assert statuses(solved(CHAIN, INPUTS), A=5, p=150, q=180) == expected


def test_the_reference_is_right_even_after_a_slip():
    assert statuses(solved(CHAIN, INPUTS), A=5, p=100, q=130) == {"A": "wrong", "p": "correct", "q": "correct"}


def test_drift_within_tolerance_is_correct_and_not_follow_through():
    assert statuses(solved(CHAIN, INPUTS), A=5.95, p=101.8) == {"A": "correct", "p": "correct"}


def test_a_value_with_the_wrong_unit_is_carried_on_as_its_number():
    assert statuses(solved(CHAIN, INPUTS), A="5 kN", p=120) == {"A": "wrong", "p": "follow_through"}


@pytest.mark.parametrize(
    ("setting", "status", "points"), [("50%", "follow_through", Fraction(1, 2)), ("off", "wrong", 0)]
)
def test_the_rubric_can_lower_follow_through(setting, status, points):
    mark = marks(solved(CHAIN, f"{INPUTS}follow_through: {setting}"), A=5, p=120)["p"]
    assert (mark.status, mark.points) == (status, points)


def test_following_through_from_zero_goes_to_review():
    assert statuses(solved(CHAIN, INPUTS), p=0, q=30) == {"p": "wrong", "q": "review"}


def test_following_through_from_an_implausible_value_goes_to_review():
    solution = solved(CHAIN.replace("m^2,", "m^2, plausible: [1, 20],"), INPUTS)
    assert statuses(solution, A=600, p=1) == {"A": "wrong", "p": "review"}
    assert statuses(solution, A=20, p=30) == {"A": "wrong", "p": "follow_through"}


def test_a_misfit_after_an_unreadable_value_is_not_called_wrong():
    assert statuses(solved(CHAIN, INPUTS), A="5 or 7", p=120, q=150)["p"] == "review"
    assert statuses(solved(CHAIN, INPUTS), A="5 or 7", p=100) == {"A": "review", "p": "correct"}


def test_a_doubt_of_intake_sends_even_a_right_or_empty_response_to_review():
    doubt = say("marking.list_layout")
    found = marks(solved(CHAIN, INPUTS), A=Response("6", doubt=doubt), q=Response("", doubt=doubt))
    assert [(found[step].status, found[step].points) for step in "Aq"] == [("review", 0), ("review", 0)]


def test_a_fault_of_the_grader_goes_to_review(monkeypatch):
    monkeypatch.setattr(Calculation, "judge", lambda *_: 1 / 0)
    mark = marks(solved(CHAIN, INPUTS), A=6)["A"]
    assert mark.status == "review"
    assert "no fault of the student" in mark.reason


def test_a_separator_is_read_by_the_students_habit_and_never_by_the_key():
    solution = solved("- {name: a, formula: 12.5, points: 1}\n- {name: b, formula: 3.375, points: 1}", "decimal: comma")
    assert statuses(solution, a="12.5", b="3.375")["b"] == "correct"
    assert statuses(solution, a="12,5", b="3.375")["b"] == "review"
    assert statuses(solution, b="3.375")["b"] == "review"
    assert statuses(solution, b=Response("3.375", exact=True))["b"] == "correct"


MISTAKE = """
- {name: A, formula: b*l, unit: m^2, points: 1}
- name: p
  formula: N/A + gamma*D
  unit: kPa
  points: 2
  mistakes:
    - {formula: N/A, credit: 25%, feedback: The soil above is left out.}
    - {formula: N/A + gamma, points: 1}
"""


@pytest.mark.parametrize(("answers", "points"), [({"p": 100}, 0.5), ({"A": 4, "p": 150}, 0.5), ({"p": 120}, 1)])
def test_a_known_mistake_earns_its_credit_also_from_own_values(answers, points):
    mark = marks(solved(MISTAKE, INPUTS), **answers)["p"]
    assert (mark.status, mark.points) == ("partial", points)


def test_a_known_mistake_gives_its_feedback():
    assert marks(solved(MISTAKE, INPUTS), p=100)["p"].reason == "The soil above is left out."


def test_another_constant_or_method_is_correct_all_the_way_down():
    steps = """
    - {name: W, formula: M*g, unit: N}
    - {name: P, formula: 2*W, also: 3*W, unit: N, points: 1}
    """
    solution = solved(steps, "inputs: {M: 100 kg, g: {value: 9.81 m/s^2, also: 10 m/s^2}}")
    assert [statuses(solution, P=p)["P"] for p in (1962, 2000, 2943, 3000, 2500)] == [*["correct"] * 4, "wrong"]


def test_a_substitute_earns_the_later_steps_but_not_its_own():
    solution = solved(CHAIN.replace("m^2,", "m^2, substitute: 10 m^2,"), INPUTS)
    assert statuses(solution, q=90) == {"q": "follow_through"}
    assert statuses(solution, A=10, p=60) == {"A": "wrong", "p": "follow_through"}
    assert statuses(solution, A=7, p=60) == {"A": "wrong", "p": "follow_through"}


@pytest.mark.parametrize(
    ("fields", "response", "cause"),
    [
        ("formula: 120 kPa, unit: kPa", "-120", "sign"),
        ("formula: 120 kPa, unit: kPa", "12000", "100 times too large"),
        ("formula: 120 kPa, unit: kPa", "120 MPa", "Wrong unit"),
        ("formula: 120 kPa, unit: kPa", "120 kN", "Wrong unit"),
        ("formula: 30 deg, unit: deg", "0.5236", "Radians"),
        ("formula: 10*tan(20 deg)", "22.37", "Radians"),
        ("formula: 0.0675", "0.07", "Rounded too far"),
    ],
)
def test_a_wrong_mark_names_the_likely_cause(fields, response, cause):
    mark = marks(one(fields), x=response)["x"]
    assert mark.status == "wrong"
    assert cause in mark.reason


@pytest.mark.parametrize(
    ("setting", "response", "status", "points"),
    [
        ("require_unit: true", "120", "wrong", 0),
        ("require_unit: 25%", "120", "partial", 0.75),
        ("require_unit: 25%", "0.12 MPa", "correct", 1),
        ("require_figures: 4", "120.0", "correct", 1),
        ("require_figures: 4, figures_penalty: 50%", "120.00", "partial", 0.5),
    ],
)
def test_form_can_cost_a_share(setting, response, status, points):
    mark = marks(one(f"formula: 120 kPa, unit: kPa, {setting}"), x=response)["x"]
    assert (mark.status, mark.points) == (status, points)


def test_six_sixths_make_one():
    solution = solved("\n".join(f"- {{name: x{n}, formula: {n}, points: 1/6}}" for n in range(1, 7)))
    assert sum(mark.points for mark in marks(solution, **{f"x{n}": n for n in range(1, 7)}).values()) == 1


def test_a_mark_reports_the_response_in_the_steps_unit_and_the_rubrics_language():
    solution = solved("- {name: e, formula: 26 m/385, unit: m, decimals: 3, points: 1}", "language: vi")
    mark = marks(solution, e="6,8 cm")["e"]
    assert (mark.value, mark.expected) == (pytest.approx(0.068), pytest.approx(26 / 385))
    assert (mark.reading, mark.reference, mark.reason) == ("0,068 m", "0,068 m", "Đúng.")


def test_zero_is_not_earned_by_rounding_an_earlier_step():
    steps = """
    - {name: x, formula: 10.04, decimals: 1, points: 1}
    - {name: d, formula: x - 10, decimals: 2, points: 1}
    - {name: F, formula: 25*d, points: 1}
    """
    assert statuses(solved(steps), x=0, d=0, F=0) == {"x": "wrong", "d": "review", "F": "review"}


def test_a_zero_that_follows_from_a_slip_earns_its_own_step_and_no_more():
    steps = """
    - {name: A, formula: 5, points: 1}
    - {name: V, formula: A - 4, points: 1}
    - {name: M, formula: 3*V, points: 1}
    """
    assert statuses(solved(steps), A=4, V=0, M=0) == {"A": "wrong", "V": "follow_through", "M": "review"}


def test_an_ignored_sign_does_not_excuse_a_sign_error_further_on():
    solution = solved("- {name: e, formula: 2, ignore_sign: true}\n- {name: p, formula: 10 + e, points: 1}")
    assert [statuses(solution, e=e, p=p)["p"] for e, p in ((2, 8), (-2, 12), (-2, 8))] == [
        "wrong",
        "correct",
        "correct",
    ]


def test_a_moment_per_metre_of_a_strip_is_not_called_wrong():
    assert statuses(one("formula: 477.1 kN*cm, unit: kN*cm"), x="4.771 kNm/m") == {"x": "review"}
