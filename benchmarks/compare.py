"""Times `grader.compare` beside Math-Verify, on answers that are all different, by processor time.

Math-Verify is no dependency of the grader. Install it, with the grader, in an environment of its own:

    pip install math-verify . && python benchmarks/compare.py
"""

import argparse
import time
from collections.abc import Callable
from random import Random

import grader

Case = tuple[str, str, bool]
"""A reference and a response in LaTeX that both tools read, and whether the response is right."""


def numeric_case(random: Random) -> Case:
    a, b, c = random.randint(101, 9999) / 10, random.randint(11, 999), random.randint(2, 99)
    response, value = random.choice(
        (
            (f"{a}", a),
            (rf"\frac{{{b}}}{{{c}}}", b / c),
            (rf"{a} \times 10^{{{c % 7}}}", a * 10 ** (c % 7)),
            (rf"{c}\sqrt{{{b}}}", c * b**0.5),
            (rf"\frac{{{a} + {b}}}{{{c}}}", (a + b) / c),
            (rf"\frac{{{b}}}{{{c}}} \left(1 + \frac{{6 \cdot {a}}}{{2}}\right)", b / c * (1 + 3 * a)),
        )
    )
    is_right = random.random() < 0.75
    return f"{value if is_right else value * 1.2:.8f}", response, is_right


def quantity_case(random: Random) -> Case:
    value, response, is_right = numeric_case(random)
    unit = random.choice((r"\,\text{kN}", r"\ \mathrm{kPa}", r"\,\mathrm{kN/m^2}", r"\text{ cm}^2"))
    return value + unit, random.choice(("", "p = ")) + response + unit, is_right


def formula_case(random: Random) -> Case:
    a, b, is_right = random.randint(2, 99), random.randint(2, 99), random.random() < 0.75
    c = b if is_right else b + 1
    reference, response = random.choice(
        (
            (rf"(x + {a})(x - {b})", rf"x^2 + {a}x - {c}x - {a * b}"),
            (rf"\frac{{{a} q L^2}}{{{b}}}", rf"\frac{{L}}{{{c}}} \cdot {a} q L"),
            (
                rf"\frac{{N}}{{A}} \left({a} + \frac{{{b} u}}{{l}}\right)",
                rf"\frac{{{a} N}}{{A}} + \frac{{{c} N u}}{{A l}}",
            ),
            (rf"{a} - {b}\sin^2(x)", rf"{c}\cos^2(x) + {a} - {b}"),
            (rf"\frac{{{a}}}{{x}} + \frac{{{b}}}{{y}}", rf"\frac{{{a}y + {c}x}}{{x y}}"),
            (rf"y = {a}x + {b}", rf"2y - {2 * a}x = {2 * c}"),
        )
    )
    return reference, response, is_right


def distinct(make: Callable[[Random], Case], count: int) -> list[Case]:
    random, cases = Random(1), dict[str, Case]()
    while len(cases) < count:
        case = make(random)
        cases[case[1]] = case
    return list(cases.values())


def rate(judge: Callable[[str, str], bool], cases: list[Case]) -> tuple[float, float]:
    """Answers a second, and the share judged rightly. The first few only warm the tool up."""
    for reference, response, _ in cases[:30]:
        judge(reference, response)
    timed, started = cases[30:], time.process_time()
    agreed = sum(judge(reference, response) == is_right for reference, response, is_right in timed)
    return len(timed) / (time.process_time() - started), agreed / len(timed)


def math_verify(reference: str, response: str) -> bool:
    from math_verify import parse, verify

    return bool(verify(parse(f"${reference}$"), parse(f"${response}$")))


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument(
        "--count", type=int, default=300, help="answers for Math-Verify; the grader gets 20 times more"
    )
    options.add_argument("--alone", action="store_true", help="time the grader only")
    arguments = options.parse_args()
    for title, kind, make in (
        ("numbers", "number", numeric_case),
        ("with units", "number", quantity_case),
        ("formulas", "formula", formula_case),
    ):
        cases = distinct(make, 30 + arguments.count * 20)
        ours, agreed = rate(lambda a, b, kind=kind: grader.compare(a, b, kind=kind).status == "correct", cases)
        line = f"{title:10} grader {ours:6.0f}/s ({agreed:.1%} right)"
        if not arguments.alone:
            theirs, agreed = rate(math_verify, cases[: 30 + arguments.count])
            line += f"   Math-Verify {theirs:4.0f}/s ({agreed:.1%} right)   {ours / theirs:.0f} times"
        print(line, flush=True)


if __name__ == "__main__":
    main()
