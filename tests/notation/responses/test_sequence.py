import pytest

from grader.notation.numbers.literals import Convention, habit_of
from grader.notation.responses.sequence import read_list, split_list

COMMA, POINT = Convention("comma"), Convention("point")


@pytest.mark.parametrize(
    ("text", "convention", "count", "elements"),
    [
        ("1,5; 2,3", COMMA, 2, ["1,5", "2,3"]),
        ("1,5; 2,3", POINT, 2, ["1,5", "2,3"]),
        ("[1,5; 2,3]", POINT, 4, ["1", "5", "2", "3"]),
        ("S = [1, 2] kN", POINT, 2, ["1 kN", "2 kN"]),
        ("(1 kN, 2 N)", POINT, 2, ["1 kN", "2 N"]),
        ("1; ; 3 cm", POINT, 3, ["1 cm", "", "3 cm"]),
        ("1; 2; 3", POINT, 2, ["1", "2", "3"]),
        ("c = 50 kPa; φ = 8°", POINT, 2, ["c = 50 kPa", "φ = 8°"]),
        ("max(1; 2); 3", POINT, 2, ["max(1; 2)", "3"]),
        ("[7]", POINT, 1, ["7"]),
        ("8,2", COMMA, 2, None),
        ("1,500", POINT, 2, None),
        ("max(1, 2)", POINT, 2, None),
        ("see attached", POINT, 2, None),
    ],
)
def test_a_list_is_cut_into_its_elements(text: str, convention: Convention, count: int, elements: list[str]) -> None:
    assert split_list(text, convention, count) == elements


def test_unlike_quantities_do_not_share_the_last_unit() -> None:
    assert split_list("8,2; 50 kPa", COMMA, 2, share_unit=False) == ["8,2", "50 kPa"]


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("1, 2, 3, 4, 5, 6", (6,)),
        ("[1 2 3; 4 5 6]", (2, 3)),
        ("[1 2 3; 4 5 6]^T", (3, 2)),
        ("[1, 2; 3, 4, 5, 6]", (6,)),
    ],
)
def test_the_written_shape_is_reported(text: str, shape: tuple[int, ...]) -> None:
    written = read_list(text, POINT, 6)
    assert written is not None
    assert written.shape == shape


@pytest.mark.parametrize(
    ("responses", "habit"),
    [
        (["0,068 m", "165,9", "1.500"], "comma"),
        (["0.068 m", "165.9 kN/m^2", "1,500"], "point"),
        (["0,068", "165.9"], None),
        (["1,500", "2.10^8", "=MAX(1,2)"], None),
    ],
)
def test_a_habit_comes_only_from_numbers_that_leave_no_doubt(responses: list[str], habit: str | None) -> None:
    assert habit_of(responses) == habit
