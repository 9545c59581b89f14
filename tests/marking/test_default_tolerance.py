"""Where the default 1% is too loose (a count) or too tight (honest rounding to two figures)."""

import pytest

from tests.rubrics import solved, statuses


@pytest.mark.parametrize(
    ("formula", "count"),
    [
        ("ceil(412.3)", 413),
        ("floor(412.7) + 1", 413),
        ("binom(11; 5)", 462),
        ("binom(8; 3) * binom(5; 2)", 560),
        ("8! / (2! * 4!)", 840),
    ],
)
def test_a_count_is_exact(formula, count):
    solution = solved(f"- {{name: n, formula: '{formula}', points: 1}}")
    assert [statuses(solution, n=n)["n"] for n in (count, count - 1, count + 1)] == ["correct", "wrong", "wrong"]


def test_a_sum_of_counts_is_a_count_and_a_probability_is_not():
    steps = """
    - {name: n, formula: ceil(412.3)}
    - {name: all, formula: 2*n, points: 1}
    - {name: P, formula: binom(11; 5) * 0.5^11, points: 1}
    - {name: Q, formula: 3! / 7!, points: 1}
    """
    assert statuses(solved(steps), all=825, P=0.226, Q=0.00119) == {"all": "wrong", "P": "correct", "Q": "correct"}


def test_a_stated_tolerance_holds_for_a_count():
    assert statuses(solved("- {name: n, formula: ceil(412.3), tolerance: 1%, points: 1}"), n=412) == {"n": "correct"}


def test_a_large_count_that_is_rounded_goes_to_review():
    assert statuses(solved("- {name: n, formula: 15!, points: 1}"), n="1.31e12") == {"n": "review"}


@pytest.mark.parametrize(("setting", "status"), [("", "review"), ("tolerance: 1%", "wrong")])
def test_two_figures_go_to_review_unless_a_tolerance_is_stated(setting, status):
    solution = solved("- {name: f, formula: 0.01348, points: 1}", setting)
    assert [statuses(solution, f=f)["f"] for f in ("0.013", "0.01")] == [status, "wrong"]


def test_a_number_times_a_unit_is_a_quantity_unless_the_name_is_declared():
    step = "- {name: L, formula: 2.5*m + a, unit: m, points: 1}"
    assert statuses(solved(step, "inputs: {a: 50*cm}"), L="3*m") == {"L": "correct"}
    with_mass = solved("- {name: L, formula: 300 cm, unit: m, points: 1}", "inputs: {m: 4 kg}")
    assert [statuses(with_mass, L=text)["L"] for text in ("3*m", "3 m")] == ["review", "correct"]
