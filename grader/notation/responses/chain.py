"""Cuts a line of working at its top-level signs: ``p = formula = numbers = 165,9 (kPa) < R``."""

import re
from dataclasses import dataclass

from grader.notation.typography.source import Source

_SIGN = re.compile(
    r"[{}()\[\]]|<=|>=|!=|<>|==|:=|[=≈≠<≤>≥⇒;\n]|,(?=\s)|(?<![\d)\s])\s*:|:(?!\s*[\d(])|(?<=\d):(?= )|(?<=[A-Za-z_]\d):"
)
_MAY_LINK = re.compile(r"[=≈≠<≤>≥⇒;:\n]|,\s")
_LETTER = re.compile(r"[^\W\d]")
_SPELLINGS = {"<=": "≤", ">=": "≥", "!=": "≠", "<>": "≠", "==": "=", ":=": "=", "≈": "=", ",": ";", "\n": ";"}
_CONTINUES = tuple("=≈+-*/(")
INEQUALITIES = frozenset("≠<≤>≥")


@dataclass(frozen=True, slots=True)
class Link:
    """One piece of a chain, by its place in the text."""

    sign: str
    """What comes before it: ``=``, an inequality, ``:``, ``⇒``, ``;`` (any end of a statement), or nothing."""
    start: int
    end: int


def links(source: Source) -> list[Link]:
    """The pieces between signs outside all brackets. Empty ones are left out, but for one after a last ``=``."""
    text = source.text
    if not _MAY_LINK.search(text):
        return [Link("", 0, len(text))] if text.strip() else []
    found: list[Link] = []
    depth, sign, start = 0, "", 0
    for match in _SIGN.finditer(text):
        mark = match[0].strip(" ")
        if mark in "{([":
            depth += 1
        elif mark in "})]":
            depth = max(depth - 1, 0)
        elif (
            mark == ":"
            and text[match.end() :].lstrip()[:1].isdigit()
            and not _LETTER.search(text, start, match.start())
        ):
            continue
        elif depth == 0 and not (mark == "\n" and _runs_on(text, match.start())):
            if not text[start : match.start()].isspace() and start < match.start():
                found.append(Link(sign, start, match.start()))
            elif sign in INEQUALITIES:
                mark = sign
            sign, start = _SPELLINGS.get(mark, mark.strip() or ";"), match.end()
    if text[start:].strip() or sign == "=" or sign in INEQUALITIES:
        found.append(Link(sign, start, len(text)))
    return found


def _runs_on(text: str, position: int) -> bool:
    before, after = text[:position].rstrip(), text[position:].lstrip()
    return before.endswith(_CONTINUES) or (after.startswith(_CONTINUES) and not after.startswith(("-", "(")))
