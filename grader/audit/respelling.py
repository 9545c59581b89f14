"""Habits of keys that would cut a calculation in the wrong place, spelled so that they do not."""

import re

from grader.audit.stated_points import without_points
from grader.notation.names import LETTER

_SPACED_DOT = re.compile(rf"(?<=[\w)\]}}%°']) \. (?=[\d(√\\]|{LETTER}(?!{LETTER}{{2}}))")
_VALUE_THEN_SYMBOL = re.compile(rf"\s*-?\d[\d.,]*[^.]* \. {LETTER}[\w']*\s*")
_NAMED_DOLLAR = re.compile(r"(?<== )(?:R|US|AU?|CA?|NZ|HK|S)\\?\$ ?(?=\d)")
_CYRILLIC_PART = re.compile(r"^[а-з]\) ")
_DATA_IN_BRACKETS = re.compile(rf"(?<={LETTER}{{3}} )\((\$?[^\s=()]{{1,12}} ?= ?(?:[^()]|\([^()]*\))*)\)")


def respelled(text: str) -> str:
    text = _CYRILLIC_PART.sub("", _NAMED_DOLLAR.sub("", without_points(text)))
    text = _DATA_IN_BRACKETS.sub(r"; \1;", text)
    return "=".join(_with_products(term) if " . " in term else term for term in text.split("="))


def _with_products(term: str) -> str:
    """A dot between spaces multiplies, except in ``a = 2 m . b = 3 m``."""
    return term if _VALUE_THEN_SYMBOL.fullmatch(term) else _SPACED_DOT.sub(" · ", term)
