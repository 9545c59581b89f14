"""Symbols: one canonical spelling for each, and the scope that says which of them a text may use.

The canonical spelling is base, accent, primes, ``_`` subscript, ``^`` label, with Greek as Greek letters:
``\\sigma_{v}'`` and ``sigma'_v`` are both ``σ'_v``, and ``p^{tc}_{\\max}`` is ``p_max^tc``.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal

from grader.notation.typography.source import clean
from grader.notation.typography.tex import GREEK, GREEK_NAMES, closing_brace
from grader.vocabulary.folding import fold_accents

LETTER = r"[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹₀-₉ₐ-ₜᵢⱼᵣ-ᵥ¼½¾⅐-⅞]"
ACCENTS = {"bar": "\u0304", "hat": "\u0302", "tilde": "\u0303", "dot": "\u0307", "ddot": "\u0308", "vec": "\u20d7"}
_ACCENT_COMMANDS = ACCENTS | {"overline": "\u0304", "widehat": "\u0302", "widetilde": "\u0303"}

_BASE = re.compile(rf"(Δ\s*(?={LETTER}))?({LETTER}(?:(?!Δ){LETTER})*)([\u0300-\u030f\u20d7]?)(\d*)")
_ACCENTED = re.compile(rf"\\({'|'.join(_ACCENT_COMMANDS)})\s*(?:\{{\s*({LETTER}+)\s*\}}|({LETTER}))")
_PRIMES = re.compile(r"\s*(['\"]+)")
_SUBSCRIPT = re.compile(rf"\s*_\s*(?:(\{{)|((?:{LETTER}|\d)+))|\s*([₀-₉ₐ-ₜᵢⱼᵣ-ᵥ]+)")
_SUPERSCRIPT = re.compile(rf"\s*\^\s*(?:(\{{)|({LETTER}(?:{LETTER}|\d)*|\*|\d+))")
_MOST_SCRIPTS = 12
_LABEL = re.compile(rf"(?:{LETTER}|\d|,)+|\*+")


@dataclass(frozen=True, slots=True)
class Symbol:
    """A name taken apart: ``p'_max^tc`` has the base p, one prime, the subscript max and the label tc."""

    base: str
    accent: str = ""
    primes: int = 0
    subscript: str = ""
    label: str = ""

    @property
    def id(self) -> str:
        scripts = (f"_{self.subscript}" if self.subscript else "") + (f"^{self.label}" if self.label else "")
        return self.base + self.accent + "'" * self.primes + scripts


@lru_cache(maxsize=4096)
def split_id(name: str) -> Symbol:
    """The parts of a canonical spelling."""
    rest, _, label = name.partition("^")
    head, _, subscript = rest.partition("_")
    base = head.rstrip("'")
    accent = base[-1] if base[-1:] in ACCENTS.values() else ""
    return Symbol(base.removesuffix(accent), accent, len(head) - len(base), subscript, label)


@lru_cache(maxsize=4096)
def loose_key(name: str) -> str:
    """What is left of a canonical spelling when its layout is ignored: ``p_max^tc`` and ``pmaxtc`` share one."""
    symbol = split_id(name)
    accent = next((word for word, mark in ACCENTS.items() if mark == symbol.accent), "")
    spelled = fold_accents(symbol.base + accent + symbol.subscript + symbol.label)
    kept = (GREEK_NAMES.get(letter, letter) for letter in spelled if letter.isalnum() or letter in "*[")
    return "".join(kept) + "'" * symbol.primes


@dataclass(frozen=True, slots=True)
class ScannedSymbol:
    """A symbol found in a text. Whether its superscript is a label or a power is for a scope to say."""

    symbol: Symbol
    """With the superscript as its label, if it could be one."""
    end: int
    letters_end: int
    raised: tuple[int, int] | None = None
    """From the ``^`` to the end of the superscript."""
    open_subscript: int | None = None
    """Where a subscript without braces starts: ``A_sR_s`` may stop short of its end."""


def _script(text: str) -> str:
    pieces = re.sub(r"[\s{}\\]", "", unicodedata.normalize("NFKC", text)).split("_")
    joined = "".join(piece if piece.isdigit() else "," + GREEK.get(piece, piece) for piece in pieces)
    return joined.lstrip(",").replace("^", "")


def _base(letters: str) -> tuple[str, str]:
    if letters.startswith("Delta") and len(letters) > 5:
        return "Δ" + GREEK.get(letters[5:], letters[5:]), ""
    parts = unicodedata.normalize("NFD", letters)
    if len(parts) == 2 and parts[1] in "\u0304\u0307\u0308":
        return parts[0], parts[1]
    return GREEK.get(letters, letters), ""


def scan_symbol(text: str, position: int, *, join_delta: bool = True) -> ScannedSymbol | None:
    """The symbol that starts at `position` of a cleaned text, with all that is attached to it."""
    if found := _ACCENTED.match(text, position):
        base, accent, subscript = _base(found[2] or found[3])[0], _ACCENT_COMMANDS[found[1]], ""
        letters_end = end = found.end()
    elif found := _BASE.match(text, position):
        if found[1] and not join_delta:
            return ScannedSymbol(Symbol("Δ"), position + 1, position + 1)
        base, accent = _base(found[2])
        base, accent, subscript = ("Δ" if found[1] else "") + base, accent or found[3], found[4]
        letters_end, end = found.end(2), found.end()
    else:
        return None
    primes, label, raised, open_subscript = 0, "", None, None
    for _ in range(_MOST_SCRIPTS if end < len(text) else 0):
        if found := _PRIMES.match(text, end):
            primes, end = primes + len(found[1]) + found[1].count('"'), found.end()
        elif (found := _SUBSCRIPT.match(text, end)) and (inside := _inside(text, found)):
            if found[2] and open_subscript is None:
                open_subscript = found.start(2)
            subscript, end = _script(f"{subscript}_{inside[0]}" if subscript else inside[0]), inside[1]
        elif not raised and (found := _SUPERSCRIPT.match(text, end)) and (inside := _inside(text, found)):
            script = _script(inside[0])
            label, raised, end = (script if _LABEL.fullmatch(script) else ""), (end, inside[1]), inside[1]
        else:
            break
    return ScannedSymbol(Symbol(base, accent, primes, subscript, label), end, letters_end, raised, open_subscript)


def _inside(text: str, script: re.Match[str]) -> tuple[str, int] | None:
    if not script[1]:
        return script[script.lastindex or 0], script.end()
    close = closing_brace(text, script.end() - 1)
    return (text[script.end() : close], close + 1) if close >= 0 else None


@lru_cache(maxsize=4096)
def canonical(text: str) -> str | None:
    """The canonical spelling of a text that is one symbol and nothing else. ``[M]``, an allowed M, is one too."""
    cleaned = clean(text).text.strip()
    if cleaned[:1] + cleaned[-1:] == "[]" and "[" not in cleaned[1:] and (inner := canonical(cleaned[1:-1])):
        return bracketed(inner)
    written = scan_symbol(cleaned, 0)
    if written is None or written.end != len(cleaned) or (written.raised and not written.symbol.label):
        return None
    return written.symbol.id


def bracketed(name: str) -> str:
    """The canonical spelling of a name's allowed value: ``[M]_x`` for ``M_x``."""
    symbol = split_id(name)
    return replace(symbol, base=f"[{symbol.base}]").id


@dataclass
class Scope:
    """The names that a text may use, and what becomes of any other."""

    unknown: Literal["refuse", "keep", "split"] = "refuse"
    """A response in numbers has no names. A rubric keeps an unknown one whole, to report it. In a formula in free
    symbols, ``EI`` is E times I."""
    functions: frozenset[str] = frozenset()
    indexed: frozenset[str] = frozenset()
    """What may take ``[row]``."""
    _exact: dict[str, set[str]] = field(default_factory=dict)
    _loose: dict[str, set[str]] = field(default_factory=dict)
    _own: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of_symbols(cls, names: Iterable[str] = ()) -> "Scope":
        """For formulas in free symbols; `names` are canonical spellings that other spellings resolve to."""
        scope = cls("split")
        for name in names:
            scope.declare(name, name)
        return scope

    def declare(self, meaning: str, name: str, *other_spellings: str) -> None:
        """Spellings are canonical. A `name` wins over another thing's other spelling."""
        self._own[name] = meaning
        for spelling in (name, *other_spellings):
            self._exact.setdefault(spelling, set()).add(meaning)
            self._loose.setdefault(loose_key(spelling), set()).add(meaning)

    def exactly(self, name: str) -> set[str]:
        """What a canonical spelling is declared to mean."""
        return {self._own[name]} if name in self._own else self._exact.get(name, set())

    def loosely(self, name: str) -> set[str]:
        """As `exactly`, or else what it means with its layout ignored, as ``pmax`` is ``p_max``."""
        found = self.exactly(name) or self._loose.get(loose_key(name), set())
        if not found and name.endswith(("_o", "_0")):
            # The two look alike as subscripts, and people type either.
            return self.exactly(name[:-1] + ("0" if name[-1] == "o" else "o"))
        return found

    @property
    def declared(self) -> Mapping[str, str]:
        """What each declared name means, without its other spellings."""
        return self._own
