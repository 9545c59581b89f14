"""Reads a design choice such as ``2Ø25+1Ø20`` from among a student's words."""

import re

from grader.notation.errors import NotationError
from grader.notation.numbers.patterns import DIGIT_RUN, DIGITS_AND_MARKS
from grader.notation.responses.prose import hedge_beside, hedge_in_working, looks_like_word
from grader.notation.responses.remarks import Surroundings
from grader.notation.typography.source import clean
from grader.notation.units.patterns import AREA_UNIT
from grader.rubric.selection import Picked, Selection
from grader.vocabulary.lists import listed
from grader.wording import say

_RUNS_ON = re.compile(r"\s*\+|\w")
# Its area, and what that is compared with: "có As = 12,96 cm2 > 12,81".
_QUANTITY = re.compile(
    rf"[=≈<>≤≥]\s*{DIGIT_RUN}(?!(?:{DIGITS_AND_MARKS})?\s*[ØΦφd])(?:\s*\(?\s*{AREA_UNIT})?"
    rf"|{DIGIT_RUN}\s*\(?\s*{AREA_UNIT}|_\s*\w+"
)
_MORE_BARS = re.compile(r"\d|[ØΦφ]|\w\s*\+\s*\|")


def read_selection(text: str, selection: Selection) -> tuple[Picked, Surroundings]:
    """The one selection that a response names, and the words after it. Raises `NotationError`."""
    cleaned = clean(text).text.replace("{", " ").replace("}", " ")
    found = selection.find(cleaned)
    if not found:
        raise NotationError(say("marking.no_selection", example=selection.candidates[0].text))
    if len(found) > 1:
        raise NotationError(say("notation.several_values"))
    picked, start, end = found[0]
    if hedge := hedge_in_working(cleaned) or ("?" if "?" in cleaned else None):
        raise NotationError(say("notation.hedged", word=hedge))
    around = _QUANTITY.sub(" ", f"{cleaned[:start]} | {cleaned[end:]}")
    if _RUNS_ON.match(cleaned, end) or _MORE_BARS.search(around) or _qualifies(around):
        raise NotationError(say("marking.more_than_selection", text=picked.text))
    before, _, after = around.partition("|")
    if hedge := hedge_beside(before, before=False) or hedge_beside(after, before=False):
        raise NotationError(say("notation.hedged", word=hedge))
    # What comes before it says what the bars are for, and symbols after it name their area.
    return picked, Surroundings(after=re.sub(r"\w+", lambda word: word[0] * looks_like_word(word[0]), after))


def _qualifies(text: str) -> bool:
    return not set(listed("responses.selection_doubts")).isdisjoint(re.findall(r"\w+", text.lower()))
