from fractions import Fraction

import pytest

from grader.review.entries import corrected_response, read_points


@pytest.mark.parametrize(
    ("typed", "full", "points"),
    [
        ("0,25", "1", "1/4"),
        (".25", "1", "1/4"),
        ("0", "1", "0"),
        ("50 %", "1/2", "1/4"),
        ("1/6", "1", "1/6"),
        ("0,25 / 0,5", "1/2", "1/4"),
        ("0.167", "1/6", "1/6"),
        ("0.33", "1/3", "1/3"),
        ("0.3", "1/3", "3/10"),
        ("0.13", "1/8", "13/100"),
        ("−1", "1", "-1"),
    ],
)
def test_points_as_instructors_type_them(typed, full, points):
    assert read_points(typed, Fraction(full)) == Fraction(points)


@pytest.mark.parametrize("typed", ["ok", "1/0", "1/2", "0,5/1,5", "1 2", "nan", "1e999", "=A1", "2026-01-02 (?)", "²"])
def test_anything_unclear_is_not_points(typed):
    assert read_points(typed, Fraction(2)) is None


@pytest.mark.parametrize(
    ("typed", "decimal", "text", "exact"),
    [
        ("1,500 kN", "comma", "1.500 kN", True),
        ("1.500", "point", "1.500", True),
        ("30.7", "comma", "30.7", True),
        ("0.068", "comma", "0.068", True),
        ("1.500", "comma", "1.500", False),
        ("2.10^8", "comma", "2.10^8", False),
        ("1,5; 2,5", "comma", "1,5; 2,5", False),
    ],
)
def test_a_corrected_reading_is_exact_where_the_rubric_settles_it(typed, decimal, text, exact):
    response = corrected_response(typed, decimal, "")
    assert (response.text, response.exact) == (text, exact)
