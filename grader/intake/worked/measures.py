"""Numbers in the middle of a sentence, with no sign to say what they are."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from grader.intake.worked.claims import Claim, ClaimRank, Stretch
from grader.intake.worked.values import ValueReader

_MEASURE = re.compile(
    r"(?<![\w.,^{_])(?P<number>(?P<mantissa>[-+]?\d++(?:(?:[.,]|\{,\})\d++)*+)"
    r"(?:[eE][-+]?\d+|\s*[*x]\s*10\s*(?:\^\s*[{(]?[-+]?\d+[})]?|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?)"
    r"(?:\s*(?:[%°]|\(?[^\W\d]{1,7}(?:\^?\{?[234]\}?)?(?: ?[/.*] ?[^\W\d]{1,3}(?:\^?\{?[234]\}?)?)?\)?(?!\w)))?"
)
_LEAD = 150


@dataclass(frozen=True, slots=True)
class Measure:
    text: str
    """With the word after it, which may be its unit."""
    number: str
    mantissa: str
    before: str
    """The words since the number before, leaving out any that are part of a name."""


def measures(words: str) -> Iterator[Measure]:
    start = 0
    for found in _MEASURE.finditer(words):
        text = found[0] if "(" in found[0] else found[0].removesuffix(")")
        yield Measure(" ".join(text.split()), found["number"], found["mantissa"], words[start : found.start()][-_LEAD:])
        start = found.end()


def loose_values(stretch: Stretch, values: ValueReader) -> Iterator[Claim]:
    """Those with a unit, and a decimal that ends its sentence."""
    passage = stretch.flow.passages[0]
    if any(claim.line for claim in stretch.claims):
        return
    for words in stretch.words:
        for found in measures(words):
            measured = values.has_unit(found.text)
            if measured or (not found.number.isdecimal() and words.rstrip(" .)").endswith(f" {found.number}")):
                text = found.text if measured else found.number
                claim = Claim("", text, passage, passage.number, ClaimRank.ASIDE, found.before, found.before)
                claim.in_words = claim.loose = True
                claim.scope = stretch.scope
                yield claim
