"""Simulated students, whose arithmetic is written out here and owes nothing to the grader."""

import random
from decimal import ROUND_HALF_UP, Decimal
from math import cos, exp, pi, radians, sin, sqrt, tan

import pytest

from tests.rubrics import marks, shipped

PHI, PHI_3 = radians(28), radians(20)


def friction(c, degrees, stress):
    return c + (1 - sin(radians(degrees))) * stress * tan(radians(degrees))


# Each value: its decimals in the key, and how it is worked out from the earlier ones, in the key's units.
FOUNDATION = {
    "1.A": (3, lambda v: pi / 4 / (1 / tan(PHI) + PHI - pi / 2)),
    "1.B": (3, lambda v: 1 + pi / (1 / tan(PHI) + PHI - pi / 2)),
    "1.D": (3, lambda v: pi / tan(PHI) / (1 / tan(PHI) + PHI - pi / 2)),
    "1.R": (1, lambda v: v["1.A"] * 1.5 * 10 + v["1.B"] * 1.5 * 19 + v["1.D"] * 10),
    "1.e_l": (3, lambda v: 26 / 385),
    "1.N_tc": (1, lambda v: 385 / 1.15),
    "1.p_max": (1, lambda v: v["1.N_tc"] / 3 * (1 + 3 * v["1.e_l"]) + 31.5),
    "1.p_min": (1, lambda v: v["1.N_tc"] / 3 * (1 - 3 * v["1.e_l"]) + 31.5),
    "1.p_tb": (1, lambda v: (v["1.p_max"] + v["1.p_min"]) / 2),
    "1.p_gl": (1, lambda v: v["1.p_tb"] - 28.5),
    "1.p_max_net": (1, lambda v: 385 / 3 * (1 + 3 * v["1.e_l"])),
    "1.p_min_net": (1, lambda v: 385 / 3 * (1 - 3 * v["1.e_l"])),
    "1.M_II": (1, lambda v: (v["1.p_max_net"] + v["1.p_min_net"]) * 1.3**2 * 2 / 16),
    "1.A_sII": (2, lambda v: v["1.M_II"] * 100 / (0.9 * 55 * 28)),
    "2.f_s1": (1, lambda v: friction(8, 10, 67)),
    "2.Q_s1": (1, lambda v: pi * 0.4 * v["2.f_s1"] * 10),
    "2.f_s2": (1, lambda v: friction(15, 16, 120.6)),
    "2.Q_s2": (1, lambda v: pi * 0.4 * v["2.f_s2"] * 4),
    "2.f_s3": (1, lambda v: friction(28, 20, 149.2)),
    "2.Q_s3": (1, lambda v: pi * 0.4 * v["2.f_s3"] * 2),
    "2.Q_s": (0, lambda v: v["2.Q_s1"] + v["2.Q_s2"] + v["2.Q_s3"]),
    "2.sigma_vp": (1, lambda v: 159.2),
    "2.N_q": (2, lambda v: exp((1.5 * pi - PHI_3) * tan(PHI_3)) / (2 * cos(radians(55)) ** 2)),
    "2.N_c": (2, lambda v: (v["2.N_q"] - 1) / tan(PHI_3)),
    "2.N_gamma": (2, lambda v: 5.34),
    "2.q_p": (1, lambda v: 36.4 * v["2.N_c"] + v["2.sigma_vp"] * v["2.N_q"] + 1.2 * v["2.N_gamma"]),
    "2.Q_p": (1, lambda v: pi * 0.04 * v["2.q_p"]),
    "2.Q_u": (1, lambda v: v["2.Q_s"] + v["2.Q_p"]),
    "2.Q_a": (1, lambda v: v["2.Q_u"] / 2),
    "3.q": (3, lambda v: 3.375),
    "3.M": (2, lambda v: 6.8 * v["3.q"]),
    "3.A_s": (2, lambda v: v["3.M"] * 100 / (0.9 * 28 * 25)),
}
# The wall is where rounding matters: λ to two decimals moves the moment by nearly 2%.
WALL = {
    "1.N": (1, lambda v: 291.6),
    "1.lambda_c": (2, lambda v: tan(radians(33)) ** 2),
    "1.Z_0": (2, lambda v: 20 / (18 * sqrt(v["1.lambda_c"]))),
    "1.E_c": (1, lambda v: 441 * v["1.lambda_c"] - 140 * sqrt(v["1.lambda_c"]) + 200 / 18),
    "1.y": (3, lambda v: (7 - v["1.Z_0"]) / 3),
    "1.e_2": (3, lambda v: 0.66 + 2 * 1.45 / 3 - 1.515),
    "1.M": (3, lambda v: 104.4 * v["1.e_2"] + 60.48 * 0.805 + 54 * 1.265 - v["1.E_c"] * v["1.y"]),
    "1.e": (3, lambda v: abs(v["1.M"]) / v["1.N"]),
    "1.P_max": (2, lambda v: v["1.N"] / 3.03 * (1 + 6 * v["1.e"] / 3.03)),
    "1.P_min": (2, lambda v: v["1.N"] / 3.03 * (1 - 6 * v["1.e"] / 3.03)),
    "1.tau_c": (2, lambda v: v["1.E_c"] / 3.03),
    "1.N_sigma": (2, lambda v: v["1.P_max"] / (3.03 * 19.5)),
    "1.P_tb": (2, lambda v: (v["1.P_max"] + v["1.P_min"]) / 2),
    "1.tg_Psi": (2, lambda v: tan(radians(15)) + 15 / v["1.P_tb"]),
}


def simulate(sheet, chance):
    """A paper, and the address of its one slip, if any. A slip is always written down."""
    slip = chance.choice([None, *sheet])
    gaps, mark = chance.choice([0, 0.2, 0.6]), chance.choice(",.")
    values, paper = {}, {}
    for address, (decimals, work) in sheet.items():
        exact = work(values) * (chance.choice([0.7, 0.85, 1.15, 1.4]) if address == slip else 1)
        place = Decimal(1).scaleb(-decimals - chance.choice([0, 0, 0, 1, 2]))
        written = Decimal(repr(round(exact, 10))).quantize(place, ROUND_HALF_UP)
        values[address] = float(written) if address == slip or chance.random() < 0.7 else exact
        if address == slip or chance.random() >= gaps:
            paper[address] = str(written).replace(".", mark)
    # Every student shows their decimal mark somewhere, as real ones do.
    return paper | {"1.habit": f"0{mark}5"}, slip


def spoiled_values(sheet, paper, marked):
    """The marked values on a paper that are more than 5% from the true ones."""
    true = {}
    for address, (_, work) in sheet.items():
        true[address] = work(true)
    written = {address: float(paper[address].replace(",", ".")) for address in marked & paper.keys()}
    return [address for address, value in written.items() if abs(value / true[address] - 1) > 0.05]


def lost(solution, sheet, paper):
    every = (item for mark in marks(solution, paper).values() for item in mark.items or [mark])
    return {mark.step: mark.status for mark in every if mark.step in sheet and mark.points < mark.max_points}


@pytest.mark.parametrize(
    ("name", "sheet", "students"), [("foundation-exam", FOUNDATION, 400), ("foundation-project", WALL, 150)]
)
def test_each_student_loses_exactly_the_slipped_and_blank_steps(name, sheet, students):
    solution = shipped(name)
    marked = {item.address for step in solution.rubric.marked_steps for item in step.items} & sheet.keys()
    for seed in range(students):
        paper, slip = simulate(sheet, random.Random(seed))
        expected = dict.fromkeys(marked - paper.keys(), "blank") | ({slip: "wrong"} if slip in marked else {})
        found = lost(solution, sheet, paper)
        if slip and slip not in marked:
            # A slip in working is charged once, and no later than to the first value that it plainly spoils.
            charged, spoiled = found.keys() - expected.keys(), spoiled_values(sheet, paper, marked)
            assert bool(spoiled) <= len(charged) <= 1, seed
            order = list(sheet).index
            assert all(order(slip) < order(step) <= min(map(order, spoiled), default=99) for step in charged), seed
            expected |= dict.fromkeys(charged, "wrong")
        # A slip may happen to be a mistake that the rubric lists.
        assert {step: "wrong" if status == "partial" else status for step, status in found.items()} == expected, seed


@pytest.mark.parametrize("name", ["foundation-exam", "concrete-exam", "soil-mechanics-exam", "circuits-quiz"])
def test_a_sheet_of_zeros_earns_nothing(name):
    solution = shipped(name)
    assert sum(mark.points for mark in marks(solution, dict.fromkeys(solution.rubric.items, "0")).values()) == 0
