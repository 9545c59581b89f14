"""The shipped rubrics against the figures that their sources print."""

from fractions import Fraction

import pytest

import grader
from grader.marking.checks import findings
from tests.rubrics import ROOT, shipped

NAMES = sorted(path.stem for path in (ROOT / "rubrics").glob("*.yaml"))


def printed_key(name):
    (student,) = grader.grade(shipped(name).rubric, ROOT / "submissions" / name / "printed-key.txt").students
    manual = {step.address for step in shipped(name).rubric.marked_steps if step.is_manual}
    return {item.step: item for mark in student.marks if mark.step not in manual for item in mark.items or [mark]}


@pytest.mark.parametrize(
    ("name", "errors"),
    [
        ("foundation-exam", ["3.M"]),
        ("concrete-exam", []),
        ("circuits-quiz", []),
        # σ1 of the third test, and the two angles that do not follow even from it.
        ("soil-mechanics-exam", ["4.sigma_1[3]", "4.phi_23", "4.phi_e23"]),
        (
            "foundation-project",
            [
                *(f"1.R_d[{row}]" for row in range(1, 7)),  # The width is left unsquared.
                "1.s1_O[10]",  # 52.23 for 55.23, in two tables.
                "1.s1_A[10]",
                # Computed with h = 0.6 for 0.52. The other three rows land within rounding of the right value.
                *(f"1.Si_B[{row}]" for row in (1, 2, 3, 6, 8, 9, 10)),
                "2.Q_q[14]",  # 14.4 for 14.04.
                "2.M_M[14]",  # 0.33 for 0.35.
                "3.g_2",  # 18.5 for 19.
                "3.tilt",  # 2480 for 2840.
            ],
        ),
    ],
)
def test_a_printed_key_loses_points_only_at_its_real_errors(name, errors):
    lost = {step: mark.status for step, mark in printed_key(name).items() if mark.points < mark.max_points}
    assert lost == dict.fromkeys(errors, "wrong")


def test_the_foundation_key_is_right_throughout_but_for_its_patched_moment():
    others = {step: mark.status for step, mark in printed_key("foundation-exam").items() if mark.status != "correct"}
    assert others == {"3.M": "wrong", "3.A_s": "follow_through"}


@pytest.mark.parametrize(
    ("name", "address", "expected"),
    [
        ("foundation-exam", "1.p_max", 165.70),
        ("foundation-exam", "1.p_min", 120.49),
        ("foundation-exam", "3.M", 22.95),
        ("foundation-exam", "3.A_s", 3.64),
        ("soil-mechanics-exam", "4.phi_23", 8.21),
        ("soil-mechanics-exam", "4.c_e23", 52.1),
        ("concrete-exam", "1.M_gh", 500.51),
        ("foundation-project", "1.E_c", 106.18),
        ("foundation-project", "1.M", -58.50),
        ("foundation-project", "3.Delta_S", 3.96),
    ],
)
def test_references_agree_with_an_independent_recomputation(name, address, expected):
    assert shipped(name).in_unit(address) == pytest.approx(expected, rel=1.5e-3)


def test_points():
    totals = {name: shipped(name).rubric.max_points for name in NAMES}
    assert totals == dict.fromkeys(NAMES, 10) | {"foundation-exam": Fraction(19, 2), "concrete-exam": Fraction(41, 4)}


@pytest.mark.parametrize("name", NAMES)
def test_check_finds_nothing(name):
    assert [finding.message.text() for finding in findings(shipped(name).rubric)] == []
