"""Tells the mathematics in a stretch of writing from the words around it."""

import re
from dataclasses import dataclass
from typing import Literal

from grader.notation.arithmetic.functions import function_named
from grader.notation.errors import NotationError
from grader.notation.names import scan_symbol
from grader.notation.responses.prose import is_plain_word
from grader.notation.typography.source import Source
from grader.notation.typography.tex import GREEK
from grader.notation.units.spelling import USUAL_UNITS
from grader.vocabulary.folding import unaccented

Sort = Literal["number", "unit", "symbol", "function", "word", "operator", "group", "stop"]

_SIMPLE = re.compile(
    r"(?P<number>\d+(?:(?:[.,]|\{[.,]\})\d+)*(?:[eE][-+]?\d+)?|[π∞])"
    r"|(?P<stop>(?!(?<= )\. [\d(])[.!?](?=\s|$)|[✓✔\ufffc])"
    r"|(?P<operator>[-+*/^÷±_.:,√∑])"
    r"|(?P<function>\\[A-Za-z]+)"
)
_BRACKET = re.compile(r"[(\[{]|[)\]}]")
_VIETNAMESE = re.compile("[\u00e0-\u00f6\u00f9-\u01b0\u1ea0-\u1ef9ÀÁÂÊÍÔÚÝ]")
_WORD_SHAPE = re.compile(r"[A-Za-z]?[a-z]*[aeiouy][a-z]*|[AEIOU][a-z]+")
_LINKING = frozenset(
    """and or so then thus hence therefore where with is are gives giving we the for at of to from which since because
    but if when by use take say ok va vay nen voi thi ta co la hay hoac suy ra duoc khi tai chon thoa dat khong
    """.split()  # noqa: SIM905
)
_LINKING_IN_UNIT = re.compile(rf"(?<=[^\s/*.(])\s+(?:{'|'.join(sorted(_LINKING))}|in|a|as)\b")
_SPELLED_OPERATOR = re.compile(
    r"(?:times|plus|minus|over|(?:divided|multiplied) by|nhân(?: với)?|chia(?: cho)?|cộng|trừ)(?=\s+[\d(])"
)
_SPACED_UNIT = re.compile(r"(?:[kKM]?N|T|kgf?|Pa)(?:\s+\.)?\s+[ms]|°\s+[CF]")
_OPERANDS = ("number", "unit", "symbol", "group")


@dataclass(slots=True)
class Token:
    sort: Sort
    start: int
    end: int
    text: str
    formula: int
    """Which ``$...$`` it is in, from 1. Outside them, 0."""


def formula_numbers(text: str) -> list[int]:
    """For each position, as `Token.formula`."""
    numbers = [0] * (len(text) + 1)
    for count, found in enumerate(re.finditer(r"(?<!\\)(\$\$?)[^$]+\1", text), 1):
        numbers[found.start() : found.end()] = [count] * len(found[0])
    return numbers


def tokens(source: Source, formulas: list[int], start: int, end: int, *, opens: bool) -> list[Token]:
    """Of a stretch with no ``=`` outside brackets. Whatever is in brackets is one token.

    `opens`: a sign follows it, so it may end in the left side of a statement.
    """
    text = source.text[:end]
    found: list[Token] = []
    position = start
    while position < end:
        if text[position].isspace():
            position += 1
            continue
        sort, stop = _next(text, position, found[-1] if found else None, opens=opens)
        if sort == "unit" and formulas[position] and formulas[stop - 1] != formulas[position]:
            stop = _formula_end(text, formulas, position, stop)
        found.append(Token(sort, position, stop, text[position:stop], formulas[position]))
        position = stop
    for index, token in enumerate(found):
        if token.sort == "symbol" and (not token.formula or source.is_upright(token.start)) and _is_word(found, index):
            token.sort = "word"
        elif (
            token.text == "." and token.formula and index + 1 < len(found) and found[index + 1].formula == token.formula
        ):
            token.sort = "operator"
    return found


def is_remark(token: Token) -> bool:
    """Words in brackets, as in ``6,28 cm² (cốt thép 1 phía)``."""
    if token.text[0] == "(" and re.search(r"[<>≤≥]", token.text):
        return True
    if re.search(r"[-+*/^_=]", token.text):
        return False
    words = token.text[1:-1].split()
    wordy = sum(word.isalpha() and _looks_like_word(word) for word in words)
    return token.text[0] == "(" and (
        wordy > 1 or (len(words) == 1 and is_plain_word(words[0].lower()) and len(words[0]) > 1)
    )


def may_be_word(token: Token) -> bool:
    return token.sort == "word" or (token.sort == "symbol" and token.text.isalpha() and _looks_like_word(token.text))


def _formula_end(text: str, formulas: list[int], start: int, stop: int) -> int:
    """A unit ends with its formula, unless a sign carries it on, as in ``$5 kN$/m``."""
    end = next(position for position in range(start, stop) if formulas[position] != formulas[start])
    return start + len(text[start:end].rstrip()) if text[end:stop].lstrip()[:1].isalpha() else stop


def _next(text: str, position: int, previous: Token | None, *, opens: bool) -> tuple[Sort, int]:
    if text[position] in "([{":
        depth = 0
        for bracket in _BRACKET.finditer(text, position):
            depth += 1 if bracket[0] in "([{" else -1
            if not depth:
                return "group", bracket.end()
        return "group", len(text)
    written = scan_symbol(text, position) if text[position] not in "πΣ" else None
    if previous and previous.sort in _OPERANDS and (spelled := _SPELLED_OPERATOR.match(text, position)):
        return "operator", spelled.end()
    follows = previous.sort if previous else ""
    if follows in ("number", "group") and (
        unit := _unit_end(text, position, opens=opens, after_group=follows == "group")
    ):
        return "unit", unit
    if written:
        plain = text[position : written.letters_end]
        called = len(plain) > 1 and function_named(plain) and text[written.end :].strip()
        return ("function" if called else "symbol"), written.end
    if found := _SIMPLE.match(text, position):
        sorts: dict[str | None, Sort] = {"number": "number", "stop": "stop", "function": "function"}
        return sorts.get(found.lastgroup, "operator"), found.end()
    return ("operator" if text[position] in "ΣØ" else "unit"), position + 1


def _unit_end(text: str, position: int, *, opens: bool, after_group: bool) -> int:
    try:
        found = USUAL_UNITS.match(text, position)
    except NotationError:
        return 0
    if not found or (after_group and text[position : found[1]] in (*_LINKING, "in", "a", "as")):
        return 0
    # "at" is a unit too, but not after another one.
    if word := _LINKING_IN_UNIT.search(text, position, found[1]):
        return word.start()
    # "17 kN/m3 g" holds a gram only for someone who does not know that a statement follows.
    last = re.search(r"(?<=[^\s/*^{(.])(?:\s+\.)?\s+(?=[^\W\d]\s*$)", text[position : found[1]]) if opens else None
    written = scan_symbol(text, position + last.end()) if last else None
    if written and _SPACED_UNIT.fullmatch(text, position, written.end):
        return found[1]
    return position + last.start() if last and written and not text[written.end :].strip() else found[1]


def _is_word(found: list[Token], index: int) -> bool:
    text = found[index].text
    if not text.isalpha() or text in GREEK:
        return False
    before, after = found[index - 1] if index else None, found[index + 1] if index + 1 < len(found) else None
    if any(token and token.text in ("*", "/", "^") for token in (before, after)) and not (
        (before and before.sort == "word") or (after and after.sort == "symbol" and _looks_like_word(after.text))
    ):
        return False
    if _VIETNAMESE.search(text) or (len(text) > 1 and unaccented(text) in _LINKING and not text.isupper()):
        return True
    if before and before.sort == "word":
        return len(text) > 1
    return _looks_like_word(text) and bool(
        (after and after.sort == "symbol" and after.text.isalpha() and _looks_like_word(after.text))
        or (before and before.sort in ("unit", "stop") and len(text) > 2)
        or (len(text) > 3 and (not before or before.sort in _OPERANDS) and (not after or after.sort != "operator"))
    )


def _looks_like_word(text: str) -> bool:
    return len(text) > 1 and text not in GREEK and bool(_VIETNAMESE.search(text) or _WORD_SHAPE.fullmatch(text))
