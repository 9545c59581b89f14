"""Carried rounding on random graphs, against plain arithmetic: what honest rounding gives is never marked down."""

import math
import random
from decimal import ROUND_HALF_UP, Decimal

import pytest

from tests.rubrics import solved, statuses

OPERATIONS = [
    ("{a} + {b}", lambda a, b: a + b),
    ("abs({a} - {b}) + 0.7", lambda a, b: abs(a - b) + 0.7),
    ("{a} * {b} / 3", lambda a, b: a * b / 3),
    ("{a} / {b} + 0.3", lambda a, b: a / b + 0.3),
    ("sqrt({a}) * 1.7 + {b} / 7", lambda a, b: math.sqrt(a) * 1.7 + b / 7),
    ("max({a}, {b} / 1.3)", lambda a, b: max(a, b / 1.3)),
    ("ceil({a}) + {b} / 3", lambda a, b: math.ceil(round(a, 9)) + b / 3),
]


def random_exam(chance, length):
    sheet = [(f"s{n}", chance.choice([1, 2]), str(x), None, x) for n, x in enumerate((10 / 7, 8 / 3))]
    for number in range(2, length):
        text, operation = chance.choice(OPERATIONS)
        a, b = f"s{number - 1}", f"s{chance.randrange(number - 1)}"
        sheet.append((f"s{number}", chance.choice([1, 2, 2, 3]), text.format(a=a, b=b), (a, b), operation))
    return sheet


def honest_paper(sheet, chance):
    values = {}
    for name, decimals, _, needs, operation in sheet:
        exact = operation(*(values[need] for need in needs)) if needs else operation
        place = Decimal(1).scaleb(-decimals - chance.choice([0, 0, 1, 2, 8]))
        values[name] = float(Decimal(f"{exact:.13g}").quantize(place, ROUND_HALF_UP))
    return {name: f"{exact:.9f}"} | {
        name: f"{value:.9f}" for name, value in values.items() if name != sheet[-1][0] and chance.random() < 0.2
    }


@pytest.mark.parametrize(("length", "tolerance"), [(5, "0.001%"), (9, "0.2%"), (14, "1%")])
def test_honest_rounding_is_always_correct(length, tolerance):
    for seed in range(25):
        chance = random.Random(seed)
        sheet = random_exam(chance, length)
        steps = [f"- {{name: {name}, formula: '{text}', decimals: {decimals}" for name, decimals, text, *_ in sheet]
        solution = solved("}\n".join(steps) + f", points: 1, tolerance: {tolerance}}}")
        for _ in range(8):
            paper = honest_paper(sheet, chance)
            assert statuses(solution, **paper) == {sheet[-1][0]: "correct"}, (seed, paper)
