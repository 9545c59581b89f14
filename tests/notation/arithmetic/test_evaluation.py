import pytest

from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.grammar.parser import parse
from grader.notation.names import Scope, canonical
from grader.notation.numbers.literals import Convention


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ('g = "cii"', True),
        ('g = "ci"', False),
        ("0.1 + 0.2 = 0.3", True),
        ("7 < 17 <= 17", True),
        ("1 > 2 or 2 > 3", False),
    ],
)
def test_a_condition_ignores_letter_case_and_float_noise(condition: str, holds: bool) -> None:
    tree = parse(condition, Context(Convention(strict=True), Scope("keep")))
    assert compile_tree(tree)({"g": "CII"}) is holds


@pytest.mark.parametrize(("x", "y"), [(0.2, 15), (0.1, 10), (0.1 + 0.2, 20)])
def test_interpolation_reaches_both_ends_despite_float_noise(x: float, y: float) -> None:
    assert BUILTINS["interp"].compute(x, (0.3, 0.1), (20, 10)) == pytest.approx(y)


def test_interpolation_does_not_go_beyond_its_points() -> None:
    with pytest.raises(NotationError, match="outside"):
        BUILTINS["interp"].compute(0.31, (0.1, 0.3), (10, 20))


def test_declared_names_may_be_glued_to_a_delta() -> None:
    scope = Scope("keep")
    for name in ("m", "c", "Delta_T"):
        scope.declare(name, canonical(name) or name)
    tree = parse(r"mc\Delta T", Context(Convention(strict=True), scope))
    assert compile_tree(tree)({"m": 2, "c": 3, "Delta_T": 5}) == 30
