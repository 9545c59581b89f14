"""The public call: its options, its reasons, its limits, and what holds for any response."""

from decimal import Decimal
from random import Random
from typing import Any

import pytest

import grader
from tests.notation.mangling import mangled_case

# Each spelling of a unit, with how many of it make one of the first.
UNITS = {
    "kPa": {"kPa": "1", "KN/m2": "1", r"\,\mathrm{kN/m^2}": "1", "MPa": "0.001", "N/mm²": "0.001", "daN/cm2": "0.01"},
    "kN*m": {"kNm": "1", "(kN.m)": "1", r"\text{ N}\cdot\text{m}": "1000", "kNcm": "100", "N·mm": "1000000"},
    "cm^2": {"cm2": "1", "c{m^2}": "1", "mm²": "100", r"\si{\square\metre}": "0.0001"},
    "day": {"ngày": "1", "days": "1", "h": "24", "phút": "1440"},
}


def spellings(number: Decimal, mark: str) -> list[str]:
    plain, (mantissa, power) = f"{number:f}", f"{number:.8e}".split("e")
    grouped = f"{number:,.4f}" if number > 1000 and number == round(number, 4) else plain
    raised = str(int(power)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    written = [plain, grouped, grouped.replace(",", " "), f"{mantissa}E{power}", f"{mantissa}×10{raised}"]
    written += [rf"{mantissa} \cdot 10^{{{int(power)}}}", rf"\frac{{{number * 4:f}}}{{4}}"]
    return [each.translate(str.maketrans(".,", ",.")) if mark == "comma" else each for each in written]


@pytest.mark.parametrize("mark", ["point", "comma"])
def test_any_spelling_of_a_value_in_any_unit_gets_the_same_verdict(mark: Any) -> None:
    random = Random(5)
    for _ in range(40):
        unit = random.choice(sorted(UNITS))
        value = Decimal(random.randrange(101, 9999)).scaleb(random.randint(-4, 1)) * random.choice((1, -1))
        factor, status = random.choice([("1", "correct"), ("1.009", "correct"), ("1.05", "wrong"), ("0.7", "wrong")])
        for spelling, size in UNITS[unit].items():
            for number in spellings((value * Decimal(factor) * Decimal(size)).normalize(), mark):
                response = random.choice(("{} {}", "x = {} {}.", "${}{}$", r"\boxed{{{}\ {}}}")).format(
                    number, spelling
                )
                assert grader.compare(f"{value:f} {unit}", response, decimal=mark).status == status, (value, response)


def test_no_response_makes_the_grader_fail() -> None:
    random = Random(7)
    for _ in range(2000):
        case = mangled_case(random)
        assert "the grader failed" not in grader.compare(case.reference, case.response, **case.options).reason, case


@pytest.mark.parametrize("kind", ["number", "formula"])
@pytest.mark.parametrize(
    ("response", "cause"),
    [
        ("1" + " " * 4000 + "+ 1", "4000 characters"),
        ("(" * 41 + "1" + ")" * 41, "limit of 40"),
        ("2^" * 41 + "1", "limit of 40"),
        ("1+" * 300 + "1", "limit of 300"),
        ("9^{9^{9^9}}", "too large"),
        ("1e999", "too large"),
        ("171!", "170!"),
    ],
    ids=lambda text: text[:12],
)
def test_past_a_limit_the_response_is_reviewed_and_the_cause_named(kind: Any, response: str, cause: str) -> None:
    verdict = grader.compare("1", response, kind=kind)
    assert verdict.status == "review"
    assert cause in verdict.reason


@pytest.mark.parametrize(
    ("reference", "response", "words"),
    [
        ("229.3 kPa", "-229.3", "sign"),
        ("229.3 kPa", "22.93", "10 times too small"),
        ("229.3 kPa", "229.3 MPa", "right in kPa"),
        ("229.3 kPa", "229.3 kN", "kN does not measure"),
        ("30 deg", "0.5236", "Radians"),
        ("0.0675", "0.07", "Rounded too far"),
        ("1.5 m", "1,500", "1500 m, but could also mean 1.5 m"),
    ],
)
def test_the_reason_names_the_likely_cause(reference: str, response: str, words: str) -> None:
    assert words in grader.compare(reference, response).reason


@pytest.mark.parametrize(
    ("reference", "options"),
    [
        ("1,22", {}),
        ("5 xyz", {}),
        ("x +", {"kind": "formula"}),
        ("[1, 2 +]", {"kind": "array"}),
        ("1", {"kind": "set"}),
        ("1", {"decimal": "dot"}),
        ("1", {"rel_tol": -1}),
        ("1", {"rel_tol": "1%"}),
        ("1", {"sig_figs": 0}),
        ("1", {"sig_figs": 2.5}),
    ],
)
def test_a_bad_reference_or_option_is_the_callers_error(reference: str, options: dict[str, Any]) -> None:
    with pytest.raises(grader.GraderError):
        grader.compare(reference, "1", **options)


@pytest.mark.parametrize(("response", "status"), [(None, "blank"), (float("nan"), "blank"), (1.125, "correct")])
def test_a_cell_from_a_data_frame_needs_no_converting(response: Any, status: str) -> None:
    assert grader.compare("1.125", response, decimal="comma").status == status


@pytest.mark.parametrize("reference", ["5 metrs", "5 kPaa", "5 x kPaa", "x", "5 thousands", "1,5 x", r"\int_0^L x\,dx"])
def test_a_slip_in_a_reference_is_not_taken_for_a_symbol_or_a_thing_counted(reference: str) -> None:
    with pytest.raises(grader.GraderError, match="cannot be used"):
        grader.compare(reference, "5")
