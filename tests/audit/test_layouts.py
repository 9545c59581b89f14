"""The many ways in which keys award points, give their data and lay out their tables."""

import pytest

from grader.rubric.solving import solve
from tests.audit.helpers import draft_of, found_in, report_of

F, W = "F = m a = 2 × 3.5 = 7 N", "W = F d = 7 × 4 = 28 J"
PARTS = f"a) {F} (2 pts)\n\nb) {W} (3 pts)\n\n"

# In each, F earns 2 points and W earns 3, and @ is the stated total.
SCHEMES = {
    "square brackets": f"Q1\n\n(a) {F} [2]\n\n(b) {W} [3]\n\nTotal [@]",
    "a total with no word": f"Q1\n\n{PARTS}Total: @",
    "in the title": f"Homework 3 (@ points)\n\nQuestion 1\n\n{PARTS}",
    "plus signs": f"Question 1 (@ pts)\n\n- {F} (+2)\n- {W} (+3)",
    "slashes": f"## Exercice 1 (/@)\n\n1. {F} /2\n2. {W} /3",
    "with advice": f"Question 1 (@ pts)\n\na) {F} (2 pts)\n\nb) {W} (3 pts; −1 pt if no unit)",
    "no brackets": f"Question 1 (@ pts)\n\na) {F} 2 pts\n\nb) {W} 3 pts",
    "deductions": f"Question 1 (@ points)\n\n{PARTS}Missing units: -1 pt\n\nSai đơn vị trừ 0,25 điểm.",
    "a bonus": f"Question 1 (@ points)\n\n{PARTS}c) Bonus: P = W/t = 28/8 = 3.5 W (1 pt)",
    "another method": f"Câu 1 (@ điểm)\n\n{PARTS}Cách khác: {W} (3 điểm)",
    "Cyrillic parts": f"Задача 1 (@ баллов)\n\nа) {F} (2 балла)\n\nб) {W} (3 балла)",
    "a cover sheet": f"|Problem|Points|\n|-|-|\n|1|2|\n|2|3|\n|Total|@|\n\n"
    f"Problem 1 (2 pts)\n\n{F}\n\nProblem 2 (3 pts)\n\n{W}",
    "a column of notes": f"|Q|Answer|Marks|Notes|\n|-|-|-|-|\n|1a|{F}|2|ecf|\n|1b|{W}|3|allow 27|\n||Total|@||",
    "a column of totals": f"|Câu|Nội dung|Điểm|Tổng|\n|-|-|-|-|\n|1|{F}|2|@|\n||{W}|3||",
    "method marks": f"|Q|Answer|Marks|\n|-|-|-|\n|1(a)|{F}|M1 A1|\n|1(b)|{W}|M1 A1 B1|\n||Total|@|",
    "data in the question's row": f"|Câu|Nội dung|Điểm|\n|-|-|-|\n|1|Cho m = 2 kg; d = 4 m|@|\n||{F}|2|\n||{W}|3|",
    "beside the number": f"|Câu|Ý|Đáp án|Điểm|\n|-|-|-|-|\n|Câu 1 (@đ)|a|{F}|2|\n||b|{W}|3|",
}


def points_of(key):
    return {step.name: step.points for step in draft_of(key, "key.md")[1].marked_steps}


@pytest.mark.parametrize("layout", SCHEMES)
def test_points_are_added_up_and_imported(layout):
    right, wrong = (SCHEMES[layout].replace("@", total) for total in "57")
    assert found_in(right, "key.md") == []
    assert [(f.kind, f.printed, f.computed) for f in report_of(wrong, "key.md").findings] == [("points", 7, 5)]
    assert points_of(right) == {"F": 2, "W": 3}


def test_a_bonus_may_count_towards_the_total():
    assert found_in(SCHEMES["a bonus"].replace("@", "6"), "key.md") == []


def test_points_for_each_part_go_to_the_parts_without_their_own():
    key = f"Question 1 (5 points)\n\nUnless stated, 2 points each\n\na) {F}\n\nb) {W} (3 points)"
    assert (found_in(key), points_of(key)) == ([], {"F": 2, "W": 3})


def test_neither_data_on_a_heading_nor_a_sum_of_points_is_a_step():
    _, rubric = draft_of(f"Question 1\n\na) With m = 2 kg (2 pts)\n\n{F}\n\nb) {W} (3 pts)\n\nTotal = 2 + 3 = 5 pts")
    assert list(rubric.steps) == ["1.F", "1.W"]


@pytest.mark.parametrize(
    "key",
    [
        "L = 6 m, w = 10 kN/m\nIf the span grows to 8 m: M = wL²/8 = 10 × 8²/8 = 80 kNm",
        "T_1 = 527 °C, T_2 = 227 °C\nη = 1 − T_2/T_1 = 1 − 500.15/800.15 = 0.375",
        "Year\tCF\tDF\tPV\n1\t300\t0.909\t273\n2\t400\t0.826\t331\n3\t500\t0.751\t376\nTotal\t\t\t979",
    ],
)
def test_new_data_in_words_kelvins_and_a_sum_of_unrounded_cells_raise_no_alarm(key):
    assert found_in(key) == []


@pytest.mark.parametrize(
    ("key", "kind", "printed", "computed"),
    [
        ("M = 45 . 2,5 = 122,5 kNm", "arithmetic", 122.5, 112.5),
        ("Custo = 90 × 0,85 = R$ 86,50", "arithmetic", 86.5, 76.5),
        ("Salt (M = 58.44 g/mol), m = 5.85 g\nn = m/M = 0.15 mol", "arithmetic", 0.15, 0.1001),
        ("M = 12,5·6²/8 = 56,25 kNm\nσ = M/W = 65,81·100/3456 = 1,90 kN/cm²", "carry", 65.81, 56.25),
        ("T = 25 °C, n = 2 mol\nP = nRT/V = 2 × 0.08206 × 289/10 = 4.74 atm", "carry", 289, 298.15),
        ("v = 90 km/h, m = 1200 kg\nE = m v²/2 = 1200 × 28²/2 = 470.4 kJ", "carry", 28, 25),
        # One error is one finding, though the next line uses its unit or its right value.
        ("V = 120 V, Z = 80 Ω, R = 40 Ω\nI = V/Z = 120/80 = 1.5 W\nP = I²R = 1.5² × 40 = 90 W", "unit", 1.5, 1.5),
        ("V = 0.06/0.0177 = 3.97 m/s\nh = V²/19.62 = 3.40²/19.62 = 0.589 m", "arithmetic", 3.97, 3.39),
        (
            "σ_3\tΔq = σ_1 - σ_3\tσ_1\n50\t100\t150\n100\t150\t250\n250\t200\t350",
            "arithmetic",
            350,
            450,
        ),
    ],
)
def test_an_error_is_named_by_its_own_numbers(key, kind, printed, computed):
    (finding,) = report_of(key).findings
    assert (finding.kind, finding.printed, finding.computed) == (kind, printed, pytest.approx(computed, rel=1e-3))


def test_numbers_that_the_key_does_not_name_become_inputs():
    _, rubric = draft_of("NPV = -500 + 330/1.1 + 363/1.1^2 = 100")
    assert solve(rubric).values["1.NPV"] == pytest.approx(100)
    assert solve(rubric, {"1.x_3": 1.0}).values["1.NPV"] == pytest.approx(193)


def test_a_temperature_that_is_substituted_in_kelvins_is_an_input_in_kelvins():
    _, rubric = draft_of("T_1 = 527 °C, T_2 = 227 °C\nη = 1 − T_2/T_1 = 1 − 500/800 = 0.375")
    assert solve(rubric, {"1.T_1": 1000.3}).values["1.eta"] == pytest.approx(0.5)
