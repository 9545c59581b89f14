"""Words around a statement that change what it claims. The arithmetic needs none of them; they only prevent alarms.

The lists, and what each is for, are in the vocabulary's ``audit.toml``.
"""

import re
import unicodedata
from dataclasses import dataclass

from grader.vocabulary.folding import fold_accents
from grader.vocabulary.lists import listed, pattern_for

VIETNAMESE = re.compile("[đơưĐƠƯ\u1ea0-\u1ef9]")


@dataclass(frozen=True, slots=True)
class Cue:
    """Finds any phrase of one list in a text that is in lower case."""

    accented: re.Pattern[str]
    """For Vietnamese that has its accents: "chôn" (buried) is not "chọn" (chosen)."""
    plain: re.Pattern[str]
    exceptions: "Cue | None" = None
    """Phrases in which one of its words means something else."""


def plain(text: str) -> str:
    """In lower case, without accents, and with single spaces."""
    return " ".join(fold_accents(text).lower().split())


def as_written(name: str) -> str:
    """A regular expression for any phrase of a list, in which ``*`` stands for any letters."""
    return pattern_for(listed(f"audit.{name}")).replace(r"\*", r"\w*")


def as_plain(name: str) -> str:
    """The same, for a text that went through `plain`."""
    return pattern_for(map(plain, listed(f"audit.{name}"))).replace(r"\*", r"\w*")


def _cue(name: str, also: str = "") -> Cue:
    pattern = rf"\b{as_written(name)}\b{also}"
    exceptions = _cue(f"{name}_except") if listed(f"audit.{name}_except") else None
    return Cue(re.compile(pattern), re.compile(fold_accents(pattern)), exceptions)


CHOICE = _cue("choice")
LOOKED_UP = _cue("looked_up")
CONDITION = _cue("condition")
SATISFIED = _cue("satisfied")
DIRECTION = _cue("direction")
MULTIPLE = _cue("multiple")
EMPIRICAL = _cue("empirical")
PER_METRE = _cue("per_metre")
TOTAL = _cue("total")
EXTRA = _cue("extra")
DEDUCTION = _cue("deduction")
WHOLE_EXAM = _cue("whole_exam")
DENIED = _cue(
    "denied",
    rf"|\b{as_written('negations')} {as_written('negated')}\b"
    rf"|^\W*(?:{as_written('denied_at_start')}\b|{as_written('denied_alone')}\W*$)",
)
POINTS_HEADING = re.compile(
    rf"(?:{as_plain('before_points_heading')} )?{as_plain('points_heading')}"
    rf"(?: {as_plain('after_points_heading')})?(?: ?\(.*\))?"
)


def says(cue: Cue, *texts: str) -> bool:
    """Whether any of the texts has a phrase of the cue."""
    for text in texts:
        has_accents = VIETNAMESE.search(text)
        lower = unicodedata.normalize("NFC", text).lower() if has_accents else plain(text)
        if cue.exceptions:
            lower = (cue.exceptions.accented if has_accents else cue.exceptions.plain).sub("-", lower)
        if (cue.accented if has_accents else cue.plain).search(lower):
            return True
    return False
