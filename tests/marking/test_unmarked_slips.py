"""A = 2 × 3 = 6 and B = A + 4 = 10 carry no points; p = 600 / B = 60, q = 2B = 20 and r = p + q = 80 do."""

from fractions import Fraction

from tests.rubrics import marks, solved, statuses

STEPS = """
- {name: k, formula: 7, points: 1}
- {name: A, formula: 2*3, mistakes: [{formula: 2+3}]}
- {name: B, formula: A + 4}
- {name: big, formula: 1000*k + A, points: 1}
- {name: p, formula: 600/B, points: 1}
- {name: q, formula: 2*B, points: 1}
- {name: r, formula: p + q, points: 1}
- {name: enough, verdict: B < 11, points: 1}
"""


def test_the_first_marked_step_that_a_slip_spoils_pays_for_it():
    found = marks(solved(STEPS), A=8, B=12, p=50, q=24, r=74)
    assert [found[name].status for name in "pqr"] == ["wrong", "follow_through", "follow_through"]
    assert "your A, which is wrong" in found["p"].reason


def test_a_blank_step_passes_the_charge_on():
    assert statuses(solved(STEPS), A=8, q=24, r=74) == {"q": "wrong", "r": "follow_through"}


def test_a_step_that_the_slip_leaves_within_tolerance_is_not_charged():
    assert statuses(solved(STEPS), A=8, big=7008, p=50) == {"big": "correct", "p": "wrong"}
    found = statuses(solved(STEPS), k=9, A=8, big=9008, p=50)
    assert found == {"k": "wrong", "big": "follow_through", "p": "wrong"}


def test_a_slip_that_is_not_used_costs_nothing():
    assert set(statuses(solved(STEPS), A=8, B=10, p=60, q=20).values()) == {"correct"}


def test_a_step_that_is_wrong_anyway_takes_the_charge():
    assert statuses(solved(STEPS), B=12, p=77, q=24) == {"p": "wrong", "q": "follow_through"}


def test_a_verdict_can_be_the_step_that_pays():
    assert statuses(solved(STEPS), B=12, enough="no") == {"enough": "wrong"}


def test_a_listed_mistake_in_working_keeps_its_share():
    mark = marks(solved(STEPS), A=5, q=18)["q"]
    assert (mark.status, mark.points) == ("partial", Fraction(1, 2))


def test_after_an_unreadable_step_the_charge_is_for_the_instructor():
    assert statuses(solved(STEPS), B=12, p="50 or 55", q=24) == {"p": "review", "q": "review"}
