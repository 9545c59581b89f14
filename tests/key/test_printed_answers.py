"""Whatever the key prints as an answer earns full points as a response."""

import random
import re

import pytest

from grader.key import text
from grader.marking.checks import key_warnings
from grader.marking.marks import reference_of
from grader.rubric.solving import solve
from tests.key.rubrics import SHIPPED, small, solved
from tests.rubrics import marks

TOLERANCES = [
    "",
    "tolerance: 0.01%",
    "tolerance: 5%",
    "tolerance: exact",
    "tolerance: 6 sf",
    "tolerance: 2 sf",
    "amount",
]
DIGITS = ["", "", "decimals: 0", "decimals: 2", "decimals: -1", "figures: 1", "figures: 3", "figures: 8"]


def random_step(chance):
    size = 10.0 ** chance.choice([-14, -7, -4, -2, -1, 0, 0, 1, 2, 3, 5, 7, 11, 19])
    unit = chance.choice(["", "kN", "%", "degC", "deg", "mol/L", "$"])
    if unit == "degC":
        size = min(max(size, 0.1), 1000)
    number = chance.choice([1, 1, -1]) * size * chance.choice([1, 1.5, 2.5, 9.9996, chance.uniform(1, 10)])
    value = f"{number!r} {unit}"
    fields = [chance.choice(TOLERANCES).replace("amount", f"tolerance: {size / 10 ** chance.randint(1, 7):.0e}")]
    if unit in ("", "kN") and chance.random() < 0.3:
        value = f"({number!r} + {abs(number) * chance.uniform(0.001, 3)!r}*{chance.choice('ij')}) {unit}"
    if chance.random() < 0.3:
        fields.append(f"require_figures: {chance.randint(2, 6)}")
    fields += [chance.choice(DIGITS), chance.choice(["", "require_unit: true"]), f"unit: {unit}" if unit else ""]
    return f"a: {value}", f"{{name: x, formula: a, points: 1, {', '.join(filter(None, fields))}}}"


def printed_answer(solution):
    return re.search(r"x = .*[=≈] (.*?) +\[1 ", text.render(solution))[1]


@pytest.mark.parametrize("seed", range(8))
def test_the_printed_answer_earns_full_points_or_the_rubric_is_warned_of(seed):
    chance = random.Random(seed)
    for _ in range(50):
        given, step = random_step(chance)
        own = small(given, step, top=f"decimal: {chance.choice(['comma', 'point'])}")
        is_impossible = any("own answer" in warning.text() for warning in key_warnings(own.rubric))
        assert "require_figures" in step or not is_impossible
        # Under require_figures, whether the tolerance can be met hangs on the number.
        variant = own if "require_figures" in step else solve(own.rubric, {"a": own.values["a"] * 1.37})
        for solution in (own, variant):
            on_score_sheet = reference_of(solution, own.rubric.items["1.x"], solution.values["1.x"])[1]
            for answer in (printed_answer(solution), on_score_sheet):
                assert (marks(solution, x=answer)["x"].points == 1) != is_impossible, (given, step, answer)


@pytest.mark.parametrize(
    ("fields", "printed"),
    [
        ("formula: 2.5/82.03, require_figures: 3", "0.0305"),
        ("formula: 5/2, require_figures: 4", "2.500"),
        ("formula: 1.149*1, require_figures: 2", "1.1"),
        ("formula: 3*500, require_figures: 3", "1.50e3"),
        ("formula: 3 + 4*j, require_figures: 3", "3.00 + 4.00j"),
        ("formula: 2 - 2, tolerance: 0.1, require_figures: 3", "0"),
        ("formula: 2/3, tolerance: 0.00001", "0.66667"),
        ("formula: 2/3, decimals: 1, tolerance: 1%", "0.67"),
        ("formula: 1/250, decimals: 2", "0.004"),
        ("formula: binom(30; 15)", "155117520"),
        ("choose: number, require: x >= 10/3, key: 3.3334", "3.3334"),
    ],
)
def test_the_key_prints_the_digits_that_marking_needs(fields, printed):
    solution = small("", f"{{name: x, {fields}, points: 1}}")
    assert re.search(rf"[=≈] {re.escape(printed)}\b", text.render(solution))
    assert marks(solution, x=printed)["x"].points == 1


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_a_shipped_key_earns_its_own_points(path):
    solution = solved(path)
    steps = [step for step in solution.rubric.marked_steps if not step.is_manual]
    items = (item for step in steps for item in step.items if item.marked)
    answers = {item.address: reference_of(solution, item, solution.values[item.address])[1] for item in items}
    assert sum(mark.points for mark in marks(solution, answers).values()) == sum(step.points for step in steps)
