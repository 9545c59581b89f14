from fractions import Fraction

import pytest

from grader.errors import GraderError
from grader.marking.checks import findings
from grader.notation.printing.plain import unit_text
from grader.rubric.solving import solve
from grader.step_kinds import Conclusion, Manual
from tests.audit.helpers import KEYS, draft_of

SCHEME = "Câu\tPhần\tNội dung\tThang điểm\n"
PILE = SCHEME + (
    "3\t\tTrọng lượng cọc: $q = k_d \\gamma d^2 = 1,5 \\times 25 \\times 0,3^2 = 3,375$ kN/m\t0,25\n"
    "\t\tMô men: $M = 0,068 q L^2 = 0,068 \\times 4,594 \\times 10^2 = 31,2$ kNm\t0,5\n"
    "\t\t$A_s = \\frac{M}{0,9 R_s h_0} = \\frac{31,2}{0,9 \\times 280000 \\times 0,25}"
    " \\times 10^4 = 4,95 (cm^2)$\t0,5\n"
    "\t\tVẽ hình bố trí thép\t0,25\n"
)


def value(rubric, address, **inputs):
    question = address.partition(".")[0]
    return solve(rubric, {f"{question}.{name}": number for name, number in inputs.items()}).in_unit(address)


@pytest.mark.parametrize("key", sorted(KEYS.iterdir()), ids=lambda path: path.name)
def test_every_draft_passes_the_check(key):
    _, rubric = draft_of(key.read_bytes(), key.name)
    assert rubric.marked_steps
    assert [each.message.text() for each in findings(rubric) if each.is_error] == []


def test_inputs_come_from_the_substitution_and_drive_every_later_step():
    _, rubric = draft_of(PILE)
    assert value(rubric, "3.A_s", d=0.35) == pytest.approx(0.068 * 1.5 * 25 * 0.35**2 * 100 / 63000 * 1e4)


def test_a_wrongly_carried_value_is_linked_to_its_step_and_noted():
    text, rubric = draft_of(PILE)
    assert value(rubric, "3.M") == pytest.approx(22.95)
    assert "q bằng 3,375 kN/m, nhưng ở đây lại dùng 4,594" in text


def test_units_are_inferred_and_the_factor_that_converted_them_is_dropped():
    text, rubric = draft_of(PILE)
    assert "formula: M / (0.9 * R_s * h_0)\n" in text
    assert [unit_text(rubric.all_inputs[f"3.{name}"].unit) for name in ("gamma", "L", "R_s")] == ["kN/m³", "m", "kPa"]


def test_language_text_points_and_digits_are_kept_and_a_drawing_is_manual():
    _, rubric = draft_of(PILE)
    assert (rubric.language, rubric.decimal, rubric.steps["3.q"].text) == ("vi", "comma", "Trọng lượng cọc")
    assert [step.points * 4 for step in rubric.steps.values()] == [1, 2, 2, 1]
    assert [rubric.items[f"3.{name}"].digits.decimals for name in ("q", "M", "A_s")] == [3, 1, 2]
    assert isinstance(rubric.marked_steps[-1].items[0].rule, Manual)


def test_a_formula_whose_dimensions_do_not_come_out_is_empirical():
    text, rubric = draft_of("f = 30 MPa\nE = 4700 sqrt(f) = 4700 × sqrt(30) = 25743 MPa")
    assert "empirical: true" in text
    assert value(rubric, "1.E", f=25e6) == pytest.approx(23500)


def test_an_empirical_step_follows_an_earlier_one_into_its_last_unit():
    _, rubric = draft_of("a = 2 m; b = 3 m\nV = a b b = 2 × 3 × 3 = 18 m³ = 18000 L\nm = V × 2.4 = 18 × 2.4 = 43.2 t")
    assert (value(rubric, "1.V"), value(rubric, "1.m", a=1.0)) == (pytest.approx(18000), pytest.approx(21.6))


def test_a_value_without_its_data_is_fixed_and_says_so():
    text, rubric = draft_of("S = a h p = 0.256 m\nT = U S = 0.365 × 0.256 = 0.093 m")
    assert "# Fixed value from line 1" in text
    assert value(rubric, "1.T", U=0.5) == pytest.approx(0.128)


def test_a_letter_with_two_values_becomes_two_inputs():
    _, rubric = draft_of("a = g n = 20 × 1.1 = 22\nb = g n = 20 × 1.3 = 26")
    assert (value(rubric, "1.a", n_2=2.0), value(rubric, "1.b", n_2=2.0)) == (pytest.approx(22), pytest.approx(40))


def test_several_results_under_one_mark_share_it():
    _, rubric = draft_of(SCHEME + "1\ta\tx = a + b = 2 + 13 = 15; y = 2x = 2 × 15 = 30\t0,5")
    (step,) = rubric.marked_steps
    assert ([item.name for item in step.items], step.points) == (["x", "y"], Fraction(1, 2))


def test_a_comparison_with_points_becomes_a_verdict_that_follows_the_inputs():
    rows = "1\t\tR = 100 kPa; A = 3 m²; N = 240 kN\t\n\t\tp = N/A = 240/3 = 80 kPa\t1\n\t\tp = 80 kPa < R\t0,5"
    _, rubric = draft_of(SCHEME + rows)
    assert isinstance(rubric.items["1.check_1"].rule, Conclusion)
    assert (value(rubric, "1.check_1"), value(rubric, "1.check_1", N=330e3)) == (True, False)


def test_a_table_with_a_column_formula_becomes_a_table_step():
    _, rubric = draft_of("γ = 18 kN/m³\nσ = γ z\nz (m)\tσ (kPa)\n1.5\t27\n2.5\t45")
    assert value(rubric, "1.sigma[2]", gamma=20e3) == pytest.approx(50)


def test_a_result_of_zero_gets_the_tolerance_that_the_check_demands():
    _, rubric = draft_of("R = A - B = 12.5 - 12.5 = 0 kN")
    assert rubric.items["1.R"].policy.tolerance.absolute == pytest.approx(0.5)


def test_words_from_the_key_stay_text_in_the_yaml():
    _, rubric = draft_of('Question 1: it\'s "odd": {a} #1 & [b] *c\nx = a + b = 2 + 13 = 15')
    assert rubric.questions[0].text == 'it\'s "odd": {a} #1 & [b] *c'


def test_a_key_with_nothing_in_it_is_refused_in_words():
    with pytest.raises(GraderError, match="holds no calculation"):
        draft_of("Just a letter to a colleague.")


def test_a_control_character_in_a_symbol_does_not_reach_the_yaml():
    _, rubric = draft_of("x_{a\x07b} = a + b = 2 + 13 = 15\n" + "Some more words of the key.\n" * 9)
    assert value(rubric, "1.x_a_b") == 15
