"""Whatever is printed reads back as the same tree."""

from collections.abc import Callable
from random import Random

import pytest

from grader.notation.grammar.cursor import Context
from grader.notation.grammar.parser import parse
from grader.notation.names import Scope, canonical
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import DecimalMark, Digits, format_number, round_half_away
from grader.notation.printing.latex import to_latex
from grader.notation.printing.plain import to_text
from grader.notation.tree import Binary, Call, Constant, Measured, Name, Negative, Node, Number
from grader.notation.units.spelling import USUAL_UNITS

NAMES = ("b", "x", "N", "h_0", "γ_tb", "σ'_v", "p_max^tc", "φ", "E", "R_s", "M_xét", "Δh", "λ", "x\u0304", "N''")
NUMBERS = ("0", "1", "2", "7", "10", "385", "0.5", "1.15", "229.3", "1.500", "12345.678")
UNITS = [USUAL_UNITS.parse(unit) for unit in ("kN", "m", "kN/m^2", "kN*m", "cm^2", "deg", "%", "W/(m*K)", "μF")]
FUNCTIONS = {"sin": 1, "tan": 1, "atan": 1, "sqrt": 1, "abs": 1, "ln": 1, "log": 1, "exp": 1, "max": 2, "root": 2}


def random_tree(random: Random, depth: int) -> Node:
    if depth == 0:
        number = Number(random.choice(NUMBERS))
        return random.choice(
            (number, Name(random.choice(NAMES)), Measured(number, random.choice(UNITS)), Constant("pi"))
        )

    def inner() -> Node:
        return random_tree(random, random.randrange(depth))

    shape = random.random()
    if shape < 0.7:
        return Binary(random.choice("+-*/^"), inner(), inner())
    if shape < 0.8:
        return Negative(inner())
    function = random.choice(sorted(FUNCTIONS))
    return Call(function, tuple(inner() for _ in range(FUNCTIONS[function])))


@pytest.mark.parametrize("decimal", ["point", "comma"])
@pytest.mark.parametrize("printer", [to_text, to_latex])
def test_a_printed_tree_reads_back_equal(printer: Callable[..., str], decimal: DecimalMark) -> None:
    scope = Scope("keep")
    for name in NAMES:
        scope.declare(name, name)
    context, random = Context(Convention(decimal, strict=True), scope), Random(3)
    for _ in range(600):
        tree = random_tree(random, 4)
        text = printer(tree, decimal)
        assert parse(text, context) == tree, text


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        (
            "p_max^tc",
            [r"p_{\max}^{tc}", r"p^{tc}_{\max}", r"p_{\text{max}}^{\mathrm{tc}}", "p_max^tc", r"{p_{\max }^{tc}}"],
        ),
        ("σ'_v", [r"\sigma'_v", r"\sigma_{v}'", r"\sigma^{\prime}_{v}", "sigma'_v", "σ′_v", "σ’ᵥ", r"{\sigma '_v}"]),
        ("h_0", ["h_0", "h0", "h₀", "h_{0}", "ℎ₀", r"\mathrm{h}_0"]),
        ("φ", [r"\phi", r"\varphi", "phi", "ϕ", "𝜑"]),
        ("x\u0304", [r"\bar{x}", r"\bar x", r"\overline{x}", "x\u0304"]),
        ("M_xét", ["M_{xét}", r"M_{\text{xét}}", "M_xe\u0301t"]),
        ("Δh", [r"\Delta h", "Δh", "∆h", "Deltah"]),
    ],
)
def test_a_name_is_the_same_however_it_is_spelled(name: str, spellings: list[str]) -> None:
    assert [canonical(spelling) for spelling in spellings] == [name] * len(spellings)


@pytest.mark.parametrize(
    ("value", "decimals", "rounded"),
    [(2.675, 2, 2.68), (0.5, 0, 1), (-0.5, 0, -1), (2.5, 0, 3), (1.005, 2, 1.01), (1250, -2, 1300)],
)
def test_halves_round_away_from_zero_on_decimal_digits(value: float, decimals: int, rounded: float) -> None:
    assert round_half_away(value, decimals) == rounded


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (1834.84, Digits(decimals=1), "1834,8"),
        (0.067532, Digits(), "0,06753"),
        (1.5e-9, Digits(), "1,5×10⁻⁹"),
        (-0.0001, Digits(decimals=2), "0,00"),
        (3 - 4j, Digits(), "3 - 4i"),
    ],
)
def test_numbers_print_as_a_key_shows_them(value: float, digits: Digits, text: str) -> None:
    assert format_number(value, digits, "comma") == text
