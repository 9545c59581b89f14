import re
from fractions import Fraction

import pytest

from grader.notation.numbers import patterns


@pytest.mark.parametrize(
    ("text", "plain", "fractional"),
    [
        ("12", True, False),
        ("-12,5", True, True),
        ("0.5", True, True),
        ("1.834,8", False, False),
        ("5 kN", False, False),
    ],
)
def test_a_plain_number_has_one_mark_at_most_and_nothing_around_it(text, plain, fractional):
    assert (patterns.is_plain_number(text), patterns.is_fractional_number(text)) == (plain, fractional)


@pytest.mark.parametrize(
    ("text", "value"),
    [(" 0,25 ", "1/4"), (".5", "1/2"), ("1,000", "1000"), ("1 000,5", "2001/2"), ("2.125", "17/8"), ("10.000", "10")],
)
def test_points_are_read_exactly_and_thousands_only_where_they_are_likely(text, value):
    assert patterns.exact_grouped_number(text) == Fraction(value)


@pytest.mark.parametrize("text", ["", "-1", "1e3", "1,2,3", "9" * 5000])
def test_other_texts_are_no_exact_number(text):
    assert patterns.exact_number(text) is None


def test_three_decimals_do_not_show_which_mark_is_in_use():
    assert [patterns.sure_decimal_mark(text) for text in ("7,25", "7.5", "7,250")] == ["comma", "point", None]


def test_named_patterns_have_no_groups_to_disturb_those_of_a_caller():
    pieces = [piece for name, piece in vars(patterns).items() if name.isupper() and isinstance(piece, str)]
    assert {re.compile(piece).groups for piece in pieces} == {0}
