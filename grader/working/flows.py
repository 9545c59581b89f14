"""Joins the paragraphs over which one chain of working runs."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field

from grader.notation.limits import MAX_LENGTH
from grader.notation.units.spelling import USUAL_UNITS
from grader.working.outline import Passage

_NOTHING = (
    r"(?:[\s$&~]|\\\\|\{\}|\\(?:q?quad|[,;:! ]|displaystyle|left\.|right\.|text\{\s*\}|hspace\*?\{[^{}]*\}"
    r"|(?:begin|end)\{\w+\*?\}))*+"
)
_SIGN = r"=(?!=*>)|≈|\\approx"
_CONTINUES = re.compile(rf"{_NOTHING}(?:{_SIGN}|\\times|\\cdot|[×/]|(?P<term>[-+]\s*[\d(\\]))")
_UNFINISHED = re.compile(
    rf"(?:(?P<sign>{_SIGN})|[+×·(]|\\times|\\cdot|(?<=[\d)}}] )[-*/]|(?<=\\,)/|\\text\{{\(\}}){_NOTHING}$"
)
_UNIT_FIRST = re.compile(r"\(?([^\W\d]\S*?)\)?(?:[.,;]?$|[.,;]? (?![=≈:]))")
_VALUE = re.compile(rf"{_NOTHING}[-+−(]?\s*(?:\d|\\[dt]?frac|\\sqrt)")
_ADDRESS = re.compile(r"\d+(?:\.[^\W\d]|[a-z]\s*[:=])")
_SENTENCE_END = re.compile(r"(?<=[.;$])\s+(?=[^\W\d_a-z])")


@dataclass(slots=True)
class Flow:
    text: str
    passages: list[Passage]
    starts: list[int] = field(default_factory=lambda: [0])

    def passage_at(self, position: int) -> Passage:
        return self.passages[bisect_right(self.starts, position) - 1]


def flows(passages: Iterable[Passage]) -> list[Flow]:
    """Every passage is in one flow. A points cell between two rows of a chain does not break it."""
    found: list[Flow] = []
    last: Flow | None = None
    for passage in passages:
        beside = last is not None and last.passages[-1].line is passage.line
        if passage.is_figure and not (beside and last and _UNFINISHED.search(last.text[-80:])):
            found.append(Flow(passage.text, [passage]))
        elif last and not passage.opens and _runs_on(last.text, passage.text, beside=beside):
            last.starts.append(len(last.text) + 1)
            last.text += " " + passage.text
            last.passages.append(passage)
        else:
            found += [Flow(piece, [passage]) for piece in _readable(passage.text)]
            last = found[-1]
    return found


def _runs_on(before: str, after: str, *, beside: bool) -> bool:
    if not before or len(before) + len(after) >= MAX_LENGTH:
        return False
    if goes_on := _CONTINUES.match(after):
        # "+ 108 + 84) = 0,06" goes on with a sum that has no result yet; "- 1,2 R = 87" is a bullet.
        return not goes_on["term"] or before.count("(") > before.count(")") or _is_open_sum(before, after)
    if before.rstrip("$")[-1:].isdigit() and "=" in before and not beside and _starts_with_unit(after):
        return True
    unfinished = _UNFINISHED.search(before[-80:])
    if not unfinished or _ADDRESS.match(after):
        return False
    if not unfinished["sign"] or beside:
        return "=" in before
    # After "p =", a line with a label of its own means that p was left blank.
    return bool(_VALUE.match(after)) or after.count("=") > 1 > len(re.findall(r"^[^=+*/\\]*=", after))


def _starts_with_unit(text: str) -> bool:
    """Where lines are wrapped by hand, a unit can be parted from its number."""
    word = _UNIT_FIRST.match(text)
    if not word or (word.end() < len(text) and (len(word[1]) < 2 or (word[1].isalpha() and word[1].istitle()))):
        return False
    # A capital alone on its line is as likely the answer to the next question.
    is_capital = len(word[1]) == 1 and word[1].isupper()
    return USUAL_UNITS.is_unit(word[1]) and word[1] not in ("at", "in", "as") and not is_capital


def _is_open_sum(before: str, after: str) -> bool:
    working = before.rpartition("=")[2]
    terms = re.sub(r"\\[A-Za-z]+", "", after.partition("=")[0])
    return (
        "=" in before
        and bool(re.search(r"[\d)}]\s*(?:[-+*×·]|\\times|\\cdot)", working))
        and not re.search(r"[^\W\d]", terms)
    )


def _readable(text: str) -> list[str]:
    """The reader takes only so much at once, so a very long paragraph is cut between sentences."""
    pieces = []
    while len(text) > MAX_LENGTH:
        ends = [
            end.end() for end in _SENTENCE_END.finditer(text, 0, MAX_LENGTH) if not text.count("$", 0, end.end()) % 2
        ]
        cut = ends[-1] if ends and ends[-1] > MAX_LENGTH // 4 else MAX_LENGTH
        pieces.append(text[:cut])
        text = text[cut:]
    return [*pieces, text]
