"""No handout shows an answer."""

import re

import pytest

from grader.handout import leaks
from grader.step_kinds.calculation import Calculation
from tests.handout.papers import paper_text, sheet_rows
from tests.key.rubrics import ROOT, SHIPPED, small, solved

READING = ("{name: p, formula: gamma*z, unit: kPa, decimals: 1, points: 1}", "{name: e, formula: t.e(p), points: 1}")


def read_from(data, fields=""):
    top = f'tables: {{t: {{data: "{data}"{fields}}}}}'
    return small("gamma: 18.3 kN/m^3, z: 2.7 m", *READING, top=top).rubric


def told(rubric):
    return "\n".join(leak.text() for leak in leaks(rubric))


TAILORED = "p (kPa) | e\\n0 | 0.9\\n49.4 | 0.8317\\n150 | 0.7"


@pytest.mark.parametrize(
    "data",
    [
        TAILORED,
        "p (MPa) | e\\n0 | 0.9\\n0.0494 | 0.8317\\n0.15 | 0.7",
        "p (kPa) | e | worked (kPa)\\n0 | 0.9 | 49.41\\n100 | 0.8317 | 0",
    ],
)
def test_a_table_that_lists_an_answer_is_left_off_and_reported(data):
    rubric = read_from(data)
    assert "0.8317" not in paper_text(rubric)
    assert "1.p: the table “t” lists" in told(rubric)


@pytest.mark.parametrize(("switch", "shown"), [("true", True), ("false", False)])
def test_the_author_may_settle_it_either_way(switch, shown):
    rubric = read_from(TAILORED, f", handout: {switch}")
    assert ("0.8317" in paper_text(rubric), told(rubric)) == (shown, "")


def test_a_table_of_round_keys_is_shown():
    rubric = read_from("p (kPa) | e\\n0 | 0.9\\n50 | 0.8317\\n150 | 0.7")
    assert ("0.8317" in paper_text(rubric), told(rubric)) == (True, "")


def test_a_substitute_is_left_off_the_papers_on_which_it_is_right():
    rubric = small("a: 3 m", "{name: x, formula: 2*a, unit: m, substitute: 6.02 m, points: 1}").rubric
    assert "6.02" not in paper_text(rubric)
    assert "go on with 6.02 m" in paper_text(rubric, {"a": 4.0})
    assert "substitute passes as the answer" in told(rubric)


@pytest.mark.parametrize(
    ("step", "shown"),
    [
        ("text: Area (12.6), formula: pi*r^2, unit: m^2", "12.6"),
        ("text: Show that x = 4, formula: 2*r, unit: m", "4"),
        ("text: It is 16 m long, formula: 8*r, unit: m", "16"),
        ("text: Derive $q L^2/8$, expression: q*L^2/8", "q*L^2/8"),
        ("text: The flow is laminar, cases: [{when: r > 0, answer: laminar}, {answer: turbulent}]", "laminar"),
    ],
)
def test_wording_that_holds_an_answer_is_reported(step, shown):
    assert f"holds “{shown}”" in told(small("r: 2 m", f"{{name: x, {step}, points: 1}}").rubric)


@pytest.mark.parametrize(
    "step",
    [
        "text: Layer 4, formula: 2*r, unit: m",
        "text: The radius is 2.37 m, formula: r, unit: m",
        "text: Laminar or turbulent?, cases: [{when: r > 0, answer: laminar}, {answer: turbulent}]",
    ],
)
def test_data_and_options_in_the_wording_are_not(step):
    assert told(small("r: 2.37 m", f"{{name: x, {step}, points: 1}}").rubric) == ""


def test_an_answer_given_to_a_later_question_is_reported():
    later = "\n  - {id: 2, inputs: {A: 12.57 m^2}, steps: [{name: y, formula: 2*A, unit: m^2, points: 1}]}"
    assert "give 2.A = 12.57 m^2" in told(
        small("r: 2 m", "{name: x, formula: pi*r^2, unit: m^2, points: 1}" + later).rubric
    )


@pytest.mark.parametrize(
    "path", [*SHIPPED, *ROOT.glob("grader/starter/*/rubric.yaml")], ids=lambda path: f"{path.parent.name}-{path.stem}"
)
def test_no_shipped_handout_shows_a_calculated_answer(path):
    """Searched for digit by digit. A value that is only read from a table may be listed there: that is the task."""
    solution = solved(path)
    rubric = solution.rubric
    shown = paper_text(rubric) + str(sheet_rows(rubric))
    numbers = {float(number.replace(",", ".")) for number in re.findall(r"\d+(?:[.,]\d+)?", shown)}
    data = {
        round(abs(solution.in_unit(a)), 9) for a, given in rubric.all_inputs.items() if isinstance(given.value, float)
    }
    found = {}
    for item in (item for step in rubric.marked_steps for item in step.items if item.marked):
        is_read = (
            isinstance(item.rule, Calculation) and getattr(item.rule.formula.computed, "function", "") in rubric.lookups
        )
        if type(number := solution.in_unit(item.address)) is float and not is_read:
            printed = abs(item.digits.round(number))
            is_particular = len(f"{printed:.9g}".replace(".", "").strip("0").rstrip("5")) >= 3
            if is_particular and printed in numbers - data:
                found[item.address] = printed
    assert (found, told(rubric)) == ({}, "")


def keyed(keys, stress, reading="t(p)"):
    rows = "".join(f"\\n{key} | 0.{900 - index}" for index, key in enumerate(keys.split()))
    steps = ("{name: p, formula: s/2, unit: kPa, points: 1}", f"{{name: e, formula: {reading}, points: 1}}")
    return small(f"s: {2 * stress} kPa", *steps, top=f'tables: {{t: {{data: "p (kPa) | e{rows}"}}}}').rubric


@pytest.mark.parametrize(
    ("keys", "stress"),
    [
        ("0 72.5 200", 72.5),
        ("0 87.5 200", 87.5),
        ("0 92 200", 92),
        ("0 90 200", 90),
        ("0 50 95 100 200", 95),
        ("0 50 75 100 150", 75),
        ("0 64.8 200", 64.85),
        ("0 64.8 200", 64.88),
    ],
)
@pytest.mark.parametrize("reading", ["t(p)", "t(s/2)"])
def test_a_key_off_the_spacing_that_is_an_answer_is_a_leak(keys, stress, reading):
    assert "the table “t” lists" in told(keyed(keys, stress, reading))


@pytest.mark.parametrize(
    ("keys", "stress"),
    [
        ("0 72.5 145", 72.5),
        ("0 12.5 25 50 100", 12.5),
        ("0 50 100 150 200 400", 150),
        ("0 25 100 200", 25),
        ("10 15 20 30 40", 15),
        ("28 30", 30),
        ("0 95 200", 80),
    ],
)
def test_a_regular_table_that_happens_to_hold_the_answer_is_not(keys, stress):
    assert told(keyed(keys, stress)) == ""


def followed_by(text):
    steps = (
        "{name: M, formula: q*L^2/8, unit: kN*m, points: 1}",
        "{name: n, text: Number of piles, formula: ceil(L/0.9 [m]), points: 1}",
        f"{{name: W, text: '{text}', formula: 7*M/n, unit: kN*m, points: 1}}",
    )
    return told(small("q: 12 kN/m, L: 5 m", *steps).rubric)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Với M = 37500 Nm, tính W", "37500"),
        ("Under 37 500 N·m", "37 500"),
        ("Under 37.500 Nm", "37.500"),
        (r"Under $3.75 \times 10^4\,\mathrm{Nm}$", r"3.75 \times 10^4"),
        ("Under 0,0375 MN.m", "0,0375"),
        ("With 6 piles", "6"),
        ("For the 6-pile group", "6"),
        ("Với M = 3,75.10^4 Nm", "3,75.10^4"),
        ("Under 3.75e7 Nmm", "3.75e7"),
        ("Khi dùng 6 cọc", "6"),
    ],
)
def test_an_answer_in_another_unit_or_as_a_count_is_reported(text, shown):
    assert f"holds “{shown}”" in followed_by(text)


@pytest.mark.parametrize(
    "text", ["At 6 m", "In layer 6 of the soil", "Under 37500 N", "With 4 piles", "See figure 6", "Theo bảng 6 trang 3"]
)
def test_the_same_digits_for_something_else_are_not(text):
    assert followed_by(text) == ""
