import pytest

from tests.rubrics import marks, solved, statuses

INPUTS = "inputs: {gamma: 18 kN/m^3, H: 7 m, c: 10 kPa, phi: 24 deg, M_G: 128.69 kN}\n"
# At full precision E = 106.18 and M = -58.50. With K rounded to 0.42, E = 105.6 and M = -57.48.
WALL = """
- {name: K, formula: tan(45 deg - phi/2)^2, decimals: 2, points: 1}
- {name: Z, formula: 2*c/(gamma*sqrt(K)), unit: m, decimals: 2, points: 1}
- {name: E, formula: gamma*H^2*K/2 - 2*c*H*sqrt(K) + 2*c^2/gamma, unit: kN/m, decimals: 1, points: 1}
- {name: y, formula: (H - Z)/3, unit: m, decimals: 3, points: 1}
- {name: M, formula: M_G - E*y, unit: kN, decimals: 3, points: 1}
"""


def test_rounding_that_was_never_written_down_costs_nothing():
    assert statuses(solved(WALL, INPUTS), M=-57.484) == {"M": "correct"}


@pytest.mark.parametrize("moment", [-56.0, -60.0, -61.5])
def test_the_worst_case_bound_is_not_accepted(moment):
    assert statuses(solved(WALL, INPUTS), M=moment) == {"M": "wrong"}


def test_the_rubric_can_turn_it_off():
    solution = solved(WALL, INPUTS + "carry_rounding: off")
    assert statuses(solution, M=-57.484) == {"M": "wrong"}
    assert statuses(solution, K=0.42, M=-57.484) == {"K": "correct", "M": "correct"}


def test_values_between_two_real_roundings_are_not_accepted():
    # a is 0.3, 0.33 or 0.333, so b is 2, 5 or 5.3.
    solution = solved("- {name: a, formula: 1/3, decimals: 1}\n- {name: b, formula: 100*a - 28, points: 1}")
    assert [statuses(solution, b=b)["b"] for b in (2, 3.5, 5, 5.3, 7)] == [
        "correct",
        "wrong",
        "correct",
        "correct",
        "wrong",
    ]


def test_a_value_is_rounded_the_same_way_wherever_it_is_used():
    steps = """
    - {name: a, formula: 1/3, decimals: 1}
    - {name: b, formula: 3*a, decimals: 6}
    - {name: c, formula: b - 3*a + 1, points: 1}
    """
    assert statuses(solved(steps), c=0.9) == {"c": "wrong"}


def test_an_exact_tolerance_still_allows_each_step_its_own_digits():
    steps = """
    - {name: a, formula: 10/7, decimals: 1}
    - {name: b, formula: 10/3*a, decimals: 1}
    - {name: c, formula: a*b, tolerance: 0%, points: 1}
    """
    # a = 1.43, then b = 4.7667 is cut to 4.8.
    assert statuses(solved(steps), c=6.864) == {"c": "correct"}
    assert statuses(solved(steps), c=6.865) == {"c": "wrong"}


def test_rounding_is_carried_after_a_slip_too():
    steps = """
    - {name: n, formula: 7, points: 1}
    - {name: a, formula: 1/n, decimals: 1}
    - {name: b, formula: 100*a, points: 1}
    """
    assert statuses(solved(steps), n=3, b=30) == {"n": "wrong", "b": "follow_through"}
    # The student wrote 0.3 and kept 0.3333 in the calculator.
    assert statuses(solved(steps), n=3, a=0.3, b=33.33) == {"n": "wrong", "b": "follow_through"}


def test_a_wrong_value_written_short_and_carried_long_goes_to_review():
    solution = solved("- {name: a, formula: 0.5, decimals: 1, points: 1}\n- {name: b, formula: 100*a, points: 1}")
    assert statuses(solution, a="0.3", b=33.3)["b"] == "review"
    assert statuses(solution, a="0.300", b=33.3)["b"] == "wrong"


def test_rounding_an_earlier_step_too_far_is_wrong_and_named():
    solution = solved("- {name: a, formula: 1/7, decimals: 3}\n- {name: b, formula: 300*a, points: 1}")
    mark = marks(solution, b=42)["b"]
    assert (mark.status, mark.reason) == ("wrong", "a seems to have been rounded too far: keep more digits.")
