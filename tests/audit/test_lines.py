"""One line at a time: what is a slip, and what is only a habit."""

from pathlib import Path

import pytest

from tests.audit.helpers import found_in, report_of

FAIR_LINES = (Path(__file__).parent / "fair_lines.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("line", FAIR_LINES)
def test_a_fair_line_raises_no_alarm(line):
    assert report_of(line).findings == ()


@pytest.mark.parametrize(
    "line",
    [
        "r = 350/90 = 3,8",
        "σ = 50000/200 = 250 MPa",
        "S = 0,0606 m = 6,06 cm",
        "w = (80 - 67)/67 = 19,4%",
        "P = 29000 + 10.4.1.25 = 30000 kN = 3000 T; n = 1,5",
        "φ = (30.7 + 18.13)/20 = 22,2°",
        "x = 10/3 = 3.3; y = 3.3 × 30 = 100.0",
    ],
)
def test_cut_off_digits_conversions_and_multiplying_dots_are_checked_and_pass(line):
    report = report_of(line)
    assert (report.findings, report.unchecked) == ((), ())
    assert report.checked


@pytest.mark.parametrize(
    ("line", "kind", "printed", "computed"),
    [
        ("P = (75,489 + 25,655)/2 = 50,752", "arithmetic", 50.752, 50.572),
        ("q = 1.5*25*0.3^2 = 3.357 kN/m", "arithmetic", 3.357, 3.375),
        ("x = 250 + 204 = 450", "arithmetic", 450, 454),
        ("x = 3 × 4 = 120 kN", "arithmetic", 120, 12),
        ("x = 3 × 4 = -12", "arithmetic", -12, 12),
        ("7 × 8 = 54", "arithmetic", 54, 56),
        ("y = 3.3 × 30 = 100.0", "arithmetic", 100, 99),
        ("x = sin 30° = 0.6", "arithmetic", 0.6, 0.5),
        ("L = 0.06 m = 60 cm", "arithmetic", 60, 6),
        ("p = 0.194 = 1.94%", "arithmetic", 1.94, 19.4),
        ("σ = 50 kN / 200 mm² = 0.25 MPa", "arithmetic", 0.25, 250),
        ("b = 0.2 m; h = 0.3 m; A = b*h = 0.08 m²", "arithmetic", 0.08, 0.06),
        ("m = 2 kg; a = 3 m/s²; F = ma = 7 N", "arithmetic", 7, 6),
        ("q = 1.5*25*0.3^2 = 3.375; M = 0.068*q*L^2 = 0.068*4.594*10^2 = 31.2", "carry", 4.594, 3.375),
        ("a = 12/4 = 3; b = 5a = 5 × 4 = 20", "carry", 4, 3),
        ("M = 950 + 90*21 = 2840; y = 2480/2 = 1240", "carry", 2480, 2840),
        ("M = 950 + 90*21 = 2840 kNm; with M = 2480 kNm", "carry", 2480, 2840),
        ("M = 12 × 36/8 = 54 kNm; σ = M/W = 45×10^6/(9×10^5) = 50 MPa", "carry", 45e6, 54e6),
        ("s = 105.6 kPa ≤ 93.65 kPa", "comparison", 105.6, 93.65),
        ("s = 2*60 = 120 kPa; R = 100 kPa; so s ≤ R", "comparison", 120, 100),
        ("5 mm > 0.3 m", "comparison", 5, 300),
        ("M = 10 kN × 2 m = 20 kN", "unit", 20, 20),
        ("F = 10 kN + 2 m = 12 kN", "unit", 12, 12),
        ("σ = 250 N/mm² = 250 kN", "unit", 250, 250),
        ("m = 2 kg; a = 3 m/s²; F = m a = 2 × 3 = 6 kg", "unit", 6, 6),
        ("F = 20 kN; d = 3 m; M = F d = 20 × 3 = 60 N·m", "unit", 60, 60000),
    ],
)
def test_a_slip_is_reported_with_printed_beside_computed(line, kind, printed, computed):
    (finding,) = report_of(line).findings
    assert (finding.kind, finding.printed, finding.computed) == (kind, printed, pytest.approx(computed))


@pytest.mark.parametrize(
    "text",
    [
        "n = 1,3 × 3000/117,5 = 33,19\nChọn n = 36\nP = N/n = 90/36 = 2,5",
        "M = 20 - 77,484 = -57,484 kNm\ne = M/N = 57,484/291,6 = 0,197 m",
        "h = 40 - 4 = 36 cm\nA = b × h = 0,25 × 0,36 = 0,09 m²",
        "e = 26/385 = 0.068 m\nk = 6e/l = 6 × 0.0675/2 = 0.2025",
        "Question 1\nq = 2 × 3 = 6 kN/m\nQuestion 2\nM = q L^2/8 = 8 × 4^2/8 = 16 kNm",
    ],
)
def test_a_choice_a_sign_a_unit_more_digits_or_a_new_question_is_no_wrong_carry(text):
    assert found_in(text) == []


def test_a_carried_value_that_lost_a_digit_is_told_apart_from_the_result():
    arithmetic, carry = report_of("T = 1.577/16 = 0.099\nU = 100 T = 100 × 0.09 = 9.9").findings
    assert (arithmetic.kind, arithmetic.computed) == ("arithmetic", pytest.approx(9))
    assert "The printed result fits the earlier value" in carry.message.text()


def test_data_listed_layer_by_layer_are_followed_by_index():
    text = "Top: γ = 19 kN/m³\nBelow: γ = 20 kN/m³\na = γ_1 - 10 = 19 - 10 = 9\nb = γ_2 - 10 = 18.5 - 10 = 8.5"
    assert found_in(text) == [(4, "carry")]


@pytest.mark.parametrize(
    "text",
    [
        "105,6 ≤ 93,65: không thỏa",
        "τ = 120 MPa ≤ 100 MPa is not satisfied",
        "Is 120 ≤ 100?",
        "s = 2 × 60 = 120 kPa; R = 100 kPa\nThe condition is s ≤ R",
    ],
)
def test_an_inequality_that_is_only_put_to_the_test_is_no_claim(text):
    assert found_in(text) == []


def test_a_unit_is_found_wrong_by_how_later_lines_use_it():
    text = """l = 2.0 m; b = 1.5 m
    M = q b l^2/2 = 10 × 1.5 × 2.0^2/2 = 30 kN·m
    w = q b = 10 × 1.5 = 15 kN/m
    N = F/n = 385/1.15 = 334.8 kPa
    p = N/A = 334.8/(1.5 × 2.0) = 111.6 kPa
    r = N/A + q = 334.8/(1.5 × 2.0) + 10 = 121.6 kPa"""
    assert found_in(text) == [(4, "unit")]


def test_what_cannot_be_checked_is_listed_with_the_reason():
    report = report_of("x = 2 + 2 = 4\nS = a h p = 0.256 m\nR = 3,9 × 1,3,03 = 12,1")
    assert report.checked == 1
    assert [(each.line, each.reason.key) for each in report.unchecked] == [
        (2, "audit.no_values"),
        (3, "audit.unreadable"),
    ]


@pytest.mark.parametrize(
    "line", ["x = 1e300 × 1e300 = 1", "x = 1/0 = 5", "x = 9^9^9^9 = 1", "x = \\sqrt{-1} = 2", "= = ="]
)
def test_arithmetic_without_a_value_is_never_counted_as_checked(line):
    report = report_of(line)
    assert (report.checked, report.findings) == (0, ())


def test_the_points_of_latexs_exam_class_are_added_up():
    parts = "\\begin{parts}\n\\part[4] $R = 12 + 3 = 15$\n\\part[5] $M = 15 + 2 = 17$\n\\end{parts}"
    key = f"\\begin{{questions}}\n\\question[10] Beam\n{parts}\n\\end{{questions}}"
    assert found_in(key, "key.tex") == [(2, "points")]
