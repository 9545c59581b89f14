import random

import pytest

from grader.key import markdown, text
from grader.rubric.solving import StepError, solve
from tests.key import calculator
from tests.key.rubrics import FEATURES, FOUNDATION, ROOT, SHIPPED, small, solved


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_the_stored_key_is_up_to_date(path):
    stored = ROOT / "solutions" / f"{path.stem}.md"
    remedy = f"grader key rubrics/{path.name} --out solutions/{stored.name}"
    assert stored.read_text(encoding="utf-8") == markdown.render(solved(path)), f"Stale. Run: {remedy}"


@pytest.mark.parametrize("path", [*SHIPPED, FEATURES], ids=lambda path: path.stem)
def test_a_calculator_gives_every_printed_result(path):
    key = markdown.render(solved(path))
    count, false = calculator.check(key)
    assert (false, calculator.unread(key), calculator.bare_results(key)) == ([], [], [])
    assert count >= 10


@pytest.mark.parametrize("path", [FOUNDATION, FEATURES], ids=lambda path: path.stem)
def test_lines_stay_true_with_other_numbers(path):
    rubric, chance, checked = solved(path).rubric, random.Random(5), 0
    numbers = {address: each for address, each in rubric.all_inputs.items() if isinstance(each.value, float)}
    for _ in range(6):
        inputs = {
            address: each.unit.to_si(float(f"{each.unit.from_si(each.value) * chance.uniform(0.9, 1.1):.3g}"))
            for address, each in numbers.items()
            if address != "1.n"
        }
        try:
            count, false = calculator.check(markdown.render(solve(rubric, inputs)))
        except StepError:
            continue
        assert false == []
        checked += count
    assert checked > 100


@pytest.mark.parametrize(
    "line",
    [
        r"$p = \frac{334{,}8}{3} \times \left(1 + 3 \times 0{,}068\right) + 31{,}5 = 165{,}7\,\text{kPa}$",
        r"$A = \frac{54{,}2}{0{,}9 \times 0{,}55 \times 280} = 3{,}91\,\text{cm}^{2}$",
        r"$E = 105{,}6\,\text{kN} \le R = 93{,}65\,\text{kN}$",
    ],
)
def test_the_calculator_catches_a_false_line(line):
    assert calculator.check(line) == (1, [line.strip("$")])


@pytest.mark.parametrize(
    ("path", "line"),
    [
        (FOUNDATION, "e_l = (M^tt + H^tt × h) / N^tt = (20 + 10 × 0,6) / 385 = 0,068 m"),
        (FOUNDATION, "= 334,8 / (1,5 × 2) × (1 + 6 × 0,0675 / 2) + 21 × 1,5 = 165,7 kPa"),
        (FOUNDATION, "= 54,2 kN·m / (0,9 × 0,55 m × 280 MPa) = 3,91 cm²"),
        (FOUNDATION, "= 8 + (1 - sin(10°)) × 67,0 × tan(10°) = 17,8 kPa"),
        (FOUNDATION, "cot(28°) + 28 × π / 180 - π / 2"),
        (FOUNDATION, "Chọn 2Ø16 có A_s^ch = 4,02 cm²"),
        (FOUNDATION, "Tổng điểm câu 2: 4"),
        (FEATURES, "= max(2 m, 300 cm) = 3 m"),
        (FEATURES, "= 0.33 × 1.5 = 0.5 ≈ 1"),
        (FEATURES, "= 4700 × sqrt(30) ≈ 25740 MPa"),
        (FEATURES, "= 0.3333 × 3 - 1 = 0\n"),
        (FEATURES, "= ceil(1.3 m / 3 / 5 cm) × 5 cm = 45 cm"),
        (FEATURES, "Since w = 24 > 20:"),
        (FEATURES, "= 0.009 × (24 - 10) = 0.126"),
        (FEATURES, "third = 0.3333 > 0.333"),
        (FEATURES, "1 m ≤ z = 1.3 m < 2 m"),
        (FEATURES, "σ_y = 27.0 + (66.0 - 27.0) × ((2.5 - 1.5) / (3.5 - 1.5)) = 46.5 kPa"),
        (FEATURES, "k(0.5, l / b) = 0.7 + (0.8 - 0.7) × ((1.5 - 1) / (2 - 1)) = 0.75"),
        (FEATURES, "⇒ β = 40.54°"),
        (FEATURES, "[1/6 pt]"),
        (FEATURES, "Find σ_z if b = 2 m; it costs $5 and $10."),
    ],
)
def test_the_key_shows_the_working_as_an_instructor_does(path, line):
    assert line in text.render(solved(path))


def test_a_failed_check_is_printed_as_the_comparison_that_is_true():
    key = text.render(small("E: 105.6 kN, R: 107.7 kN", "{name: ok, verdict: E <= R / 1.15, fails: it slides}"))
    assert "E = 105.6 kN > R / 1.15 = 107.7 / 1.15 = 93.65 kN\n     → it slides" in key


def test_a_symbol_that_is_a_difference_is_bracketed_where_it_is_used():
    key = text.render(small("q: {value: 3, symbol: a - b}", "{name: x, formula: 2*q}"))
    assert "x = 2 × (a - b) = 2 × 3 = 6" in key


def test_an_equation_over_a_table_is_shown_between_the_rows_of_its_root():
    table = 'tables: {t: {data: "k | y\\n1 | 2\\n3 | 4\\n5 | 12"}}'
    key = text.render(small("a: 6", "{name: x, solve: t(x) = a, between: [1, 5]}", top=table))
    assert "⇒ 4 + (12 - 4) × ((x - 3) / (5 - 3)) = 6\n       ⇒ x = 3.5" in key


def test_numbers_are_left_out_where_no_rounding_of_them_would_give_the_result():
    key = text.render(small("a: 1700", "{name: p, formula: a/3}", "{name: x, formula: ceil(3*p)}"))
    assert "x = ceil(3 × p) ≈ 1700" in key  # 3 × 566.7 is over 1700, however many sixes there are.


def test_a_unit_that_the_rubric_defines_is_explained():
    key = text.render(small("F: 30 kN", "{name: P, formula: 2*F, unit: T}", top="units: {T: 10 kN}"))
    assert "1 T is taken as 10 kN." in key
    assert "2 × 30 kN = 6 T" in key


def test_an_input_is_printed_in_full_and_one_with_no_end_is_used_to_six_figures():
    key = text.render(small("a: 1/3, b: 123456789012", "{name: x, formula: a*b}"))
    assert "a = 1/3\n     b = 123456789012" in key
    assert "= 0.333333 × 123456789012 =" in key


def test_a_negative_operand_never_follows_a_sign_without_brackets():
    assert "= 2 - (-3) × 2 = 8" in text.render(small("a: 2, b: -3", "{name: x, formula: a - b*a}"))


def test_zeros_that_the_line_does_not_give_are_marked_as_rounding():
    key = text.render(small("a: 10", "{name: r, formula: a/3, figures: 3}", "{name: x, formula: r*999, figures: 3}"))
    assert "= 3.33 × 999 ≈ 3330" in key


def test_units_that_are_words_follow_the_language():
    key = text.render(small("t: 6 tháng", "{name: T, formula: 2*t, unit: năm}", top="language: vi"))
    assert "2 × 6 tháng = 1 năm" in key
