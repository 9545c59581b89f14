"""Reads an interval, such as ``x ∈ (1; 3]``, as the inequality that says the same."""

import re

from grader.notation.names import canonical
from grader.notation.numbers.literals import Convention
from grader.notation.responses.sequence import split_list
from grader.notation.typography.brackets import is_wrapped
from grader.notation.typography.source import clean
from grader.vocabulary.lists import any_of

_MEMBER = rf"\\in(?![A-Za-z])|∈|=|\b{any_of('notation.member_of')}\b"
_INTERVAL = re.compile(rf"(?:(.{{1,20}}?)\s*({_MEMBER})\s*)?([(\[\]])(.{{3,200}})([)\]\[])\s*\.?")
_INFINITE = re.compile(r"([-+]?)\s*(?:∞|oo|inf|infty|infinity)", re.IGNORECASE)
_SETS = ("S", "D", "T")
"""The usual names of a set of solutions, a domain and a range."""


def inequality_for(text: str, unknown: str, convention: Convention) -> str | None:
    """None where the text is not one interval of the `unknown`, which is a canonical spelling."""
    found = _INTERVAL.fullmatch(clean(text).text.strip())
    if not found or (found[1] and canonical(found[1]) not in (_SETS if found[2] == "=" else (unknown,))):
        return None
    opener, inside, closer = found.group(3, 4, 5)
    ends = split_list(f"({inside})", convention, 2, share_unit=False)
    # The brackets of "(0, 1) ∪ (2, 3)" are no pair.
    if ends is None or len(ends) != 2 or not all(ends) or not is_wrapped(f"({inside})"):
        return None
    below, above = (_INFINITE.fullmatch(end) for end in ends)
    if (below and above) or (below and below[1] != "-") or (above and above[1] == "-"):
        return None
    lower = "" if below else f"{ends[0]} {'≤' if opener == '[' else '<'} "
    upper = "" if above else f" {'≤' if closer == ']' else '<'} {ends[1]}"
    return lower + unknown + upper
