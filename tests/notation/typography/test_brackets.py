import pytest

from grader.notation.typography.brackets import is_wrapped, outline, own_level


def test_an_outline_hides_what_is_inside_brackets_and_passes_over_a_closer_too_many():
    assert outline("a) [1, (2)); {x}") == "a) [######); {#}"


@pytest.mark.parametrize(("text", "level"), [("f(1, g(2, 3)) + 4", "1, g()"), ("f(1, g(2, 3", "1, g()")])
def test_a_level_ends_at_its_own_closer_and_never_shows_an_inner_one(text, level):
    assert own_level(text, 2) == level


def test_two_intervals_are_not_one():
    assert (is_wrapped("[0, 1)"), is_wrapped("(0, 1) ∪ (2, 3)")) == (True, False)
