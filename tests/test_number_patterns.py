"""Only `notation` knows what a number looks like. Others use its ``numbers.patterns`` and ``numbers.lookalikes``."""

import re

import pytest

from tests.source_texts import PACKAGE, literals

EXEMPT = ("notation/", "working/", "audit/", "intake/worked/")
"""The last three cut whole documents into statements, with tokens of their own."""
NOT_NUMBERS = (
    r"\d[.,]\d+E\+\d+",  # an ID that a spreadsheet has shortened
    r"(?:\d{1,3}\.){3}\d{1,3}",  # a computer's address
    r"(?:[:-](\d\d))?(?:\.\d+)?",  # the seconds of a time
)
DIGITS = r"(?:\\d|\[[01]-9\])(?:[+*?]|\{[\d,]+\})?"
MARK = r"(?:\[\.,\]|\[,\.\]|\\\.|,)"
DECIMAL_PATTERN = re.compile(rf"{DIGITS}\)?(?:\((?:\?:)?)?{MARK}\)?\(?{DIGITS}|(?<![!=])\[(?:\\d|0-9)(?:\.,|,\.) ?\]")
MARK_SWAP = re.compile(r"""\.replace\((["'])(?:,\1, \1\.|\.\1, \1,)\1\)""")


def knows_a_number(text):
    for other_thing in NOT_NUMBERS:
        text = text.replace(other_thing, "")
    return DECIMAL_PATTERN.search(text) is not None


@pytest.mark.parametrize("pattern", [r"\d+(?:[.,]\d+)?", r"-?\d[\d.,]*", r"[0-9]{1,9}\.[0-9]+", r"(\d+)([.,])(\d+)"])
def test_the_usual_spellings_of_a_decimal_pattern_are_recognised(pattern):
    assert knows_a_number(pattern)


def test_no_other_package_has_a_pattern_for_a_decimal_number():
    outside = {module: texts for module, texts in literals().items() if not module.startswith(EXEMPT)}
    assert outside
    assert [(module, text) for module, texts in outside.items() for text in texts if knows_a_number(text)] == []


def test_no_other_package_swaps_decimal_marks_by_hand():
    outside = [module for module in literals() if not module.startswith(EXEMPT)]
    assert [module for module in outside if MARK_SWAP.search((PACKAGE / module).read_text(encoding="utf-8"))] == []
