"""Decides what a word in a formula is: one name, a name with a power, or several names glued together."""

import re
from dataclasses import dataclass, replace

from grader.notation.arithmetic.functions import CONSTANTS, function_named
from grader.notation.errors import NotationError
from grader.notation.names import LETTER, ScannedSymbol, Scope, Symbol, scan_symbol
from grader.notation.typography.source import Source
from grader.notation.typography.tex import GREEK
from grader.vocabulary.lists import listed
from grader.wording import say

_GLUED_SUBSCRIPTS = re.compile(r"(\d+|[a-z])[A-Za-zα-ω]_\w")
_DIGITS_INSIDE = re.compile(rf"{LETTER}+\d+{LETTER}(?:{LETTER}|[\d_])*")
"""A name such as ``q1a`` has no canonical spelling, and is declared as it is typed."""
_USUAL_LABELS = listed("notation.superscripts")
_LONGEST_WORD = 24


@dataclass(frozen=True, slots=True)
class FoundName:
    """A name in a text, and where it ends."""

    id: str
    end: int
    declared: bool = True
    exponent: int | None = None
    """Where a power stands before the subscript, as in ``h^2_0``."""


def declared_name(source: Source, position: int, scope: Scope) -> FoundName | None:
    """The whole symbol at `position`, if the scope knows it."""
    raw = _DIGITS_INSIDE.match(source.text, position)
    if raw and len(meanings := scope.exactly(raw[0])) == 1:
        return FoundName(min(meanings), raw.end())
    if source.original[position : position + 1] in ("ℜ", "ℑ"):
        return None
    written = scan_symbol(source.text, position)
    return _declared(source, position, written, scope) if written else None


def _declared(source: Source, position: int, written: ScannedSymbol, scope: Scope) -> FoundName | None:
    symbol = written.symbol
    plain = replace(symbol, label="") if symbol.label else symbol
    if symbol.label:
        # With L and n declared, L^n is a power even if there is an L_n.
        is_power = symbol.label[0].isdigit() or (scope.loosely(plain.id) and scope.loosely(symbol.label))
        if meanings := scope.exactly(symbol.id) if is_power else scope.loosely(symbol.id):
            return FoundName(_only(meanings, source, position, written), written.end)
    if not (meanings := scope.loosely(plain.id)):
        return None
    if scope.unknown == "keep" and not scope.exactly(plain.id) and _first_piece(plain, scope):
        meanings = meanings | {"·".join(plain.base)}
    return _before_power(_only(meanings, source, position, written), written, declared=True)


def _only(meanings: set[str], source: Source, position: int, written: ScannedSymbol) -> str:
    if len(meanings) > 1:
        span = (position, written.end)
        names = ", ".join(sorted(meanings))
        raise NotationError(say("notation.ambiguous_name", text=source.quote(span), names=names), span)
    return next(iter(meanings))


def _before_power(name: str, written: ScannedSymbol, *, declared: bool) -> FoundName:
    if written.raised is None:
        return FoundName(name, written.end, declared)
    if written.raised[1] == written.end:
        return FoundName(name, written.raised[0], declared)
    return FoundName(name, written.end, declared, written.raised[0])


def _first_piece(symbol: Symbol, scope: Scope) -> str | None:
    """The first of several declared names that make up the word, as ``b`` in ``bh_0``."""
    if len(symbol.base) > _LONGEST_WORD:
        return None
    ends_well = [False] * len(symbol.base)
    first = None
    for start in reversed(range(len(symbol.base))):
        rest = symbol.base[start:]
        pieces = [rest[:size] for size in range(len(rest) - 1, 0, -1) if ends_well[start + size]]
        first = next((piece for piece in pieces if piece == "π" or scope.exactly(GREEK.get(piece, piece))), None)
        last = replace(symbol, base=GREEK.get(rest, rest))
        ends_well[start] = bool(first or scope.exactly(last.id) or scope.exactly(replace(last, label="").id))
    return first


def undeclared_name(source: Source, position: int, scope: Scope) -> FoundName | None:
    """The first name in a word that the scope does not know as a whole."""
    written = scan_symbol(source.text, position)
    if written is None:
        return None
    symbol, text = written.symbol, source.text
    if shortened := _shorter_subscript(source, written, scope):
        return shortened
    letters = text[position : written.letters_end]
    if symbol.base[0] == "Δ" and len(symbol.base) > 1 and scope.exactly("Δ"):
        return FoundName(next(iter(scope.exactly("Δ"))), position + 1)
    if letters == symbol.base and len(letters) > 1:
        piece = _first_piece(symbol, scope)
        if piece is None and scope.unknown == "split" and letters[0] != "Δ" and not source.is_upright(position):
            piece = _free_piece(letters, scope)
        if piece:
            name = GREEK.get(piece, piece)
            return FoundName(min(scope.exactly(name), default=name), position + len(piece), bool(scope.exactly(name)))
    if _is_label(written, source, scope):
        return FoundName(symbol.id, written.end, declared=False)
    return _before_power(replace(symbol, label="").id, written, declared=False)


def _free_piece(letters: str, scope: Scope) -> str:
    for size in range(min(len(letters) - 1, 10), 1, -1):
        piece = letters[:size]
        if scope.exactly(piece) or (piece in GREEK and (size > 2 or piece == "pi")):
            return piece
    return letters[0]


def _shorter_subscript(source: Source, written: ScannedSymbol, scope: Scope) -> FoundName | None:
    """TeX takes one character as a subscript, so ``A_sR_s`` and ``\\gamma_wh`` are products."""
    start = written.open_subscript
    if start is None:
        return None
    glued = _GLUED_SUBSCRIPTS.match(source.text, start)
    end = glued.end(1) if glued else start + 1
    name = replace(written.symbol, subscript=source.text[start:end], label="").id
    following = scan_symbol(source.text, end)
    if following is None or not (glued or "\\" in source.original):
        return None
    if known := scope.exactly(name):
        return FoundName(min(known), end)
    free = scope.unknown == "split" and glued and (glued[1].isdigit() or source.text[end].isupper())
    return FoundName(name, end, declared=False) if free and len(written.symbol.base) == 1 else None


def _is_label(written: ScannedSymbol, source: Source, scope: Scope) -> bool:
    """``N^{tc}`` is a name, but ``e^{kt}`` is a power, and so is ``x^{ab}`` where a and b are symbols."""
    symbol, label = written.symbol, written.symbol.label
    if not label or label[0].isdigit() or not written.raised or symbol.base in CONSTANTS:
        return False
    if label[0] == "*" or source.is_upright(written.raised[1] - 2):
        return True
    if len(label) == 1 or function_named(label) or any(letter in GREEK.values() for letter in label):
        return False
    if scope.unknown == "split" and len(label) < 4 and label not in _USUAL_LABELS and not symbol.subscript:
        return False
    return not scope.loosely(label) and not all(scope.exactly(letter) for letter in label)
