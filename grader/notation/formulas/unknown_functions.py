"""Finds words before a bracket that are functions which we lack, and would else be read as a product of letters."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from grader.notation.arithmetic.functions import function_named
from grader.notation.errors import NotationError
from grader.notation.names import LETTER, Scope
from grader.notation.responses.prose import looks_like_word
from grader.notation.typography.brackets import own_level
from grader.notation.typography.source import Source
from grader.notation.typography.tex import GREEK
from grader.vocabulary.lists import listed
from grader.wording import say

_CALLED = re.compile(rf"(?<![\\_])(?<!{LETTER})({LETTER}+(?:\d+p?)?)\s*\(")
_OPERATOR_NAME = re.compile(r"\\(?:operatorname\*?|mathop)\s*\{\s*(?:\\(?:mathrm|text)\s*\{)?\s*([A-Za-z]{2,})\s*\}")
_SUM_OR_FRACTION = re.compile(r"\S\s*[-+±/]")
_AS_TYPED = re.compile(r"\\?\w+")
_SEVERAL_ARGUMENTS = re.compile(r";|,(?!\d)|(?<!\d),")
_LONGEST_NAME = 9
_LONG_WORD = 5


@dataclass(frozen=True, slots=True)
class UnknownFunction:
    """A word that is written like a function, and is none of ours."""

    name: str
    """As it was typed."""
    certain: bool
    """False where it may just as well be a product, as in ``Pab(1 + k)``."""


def refuse_unknown_functions(source: Source, scope: Scope, start: int = 0, end: int | None = None) -> None:
    """Raises `NotationError` for the first that is certain."""
    for function in unknown_functions(source, scope, start, end):
        if function.certain:
            raise NotationError(say("formulas.unknown_function", name=function.name))


def unknown_functions(
    source: Source, scope: Scope, start: int = 0, end: int | None = None
) -> Iterator[UnknownFunction]:
    """Those between two positions of a formula."""
    end = len(source.text) if end is None else end
    for found in _OPERATOR_NAME.finditer(source.original):
        if (
            start <= found.start(1) < end
            and not _is_known(found[1], scope)
            and _CALLED.match(source.text, found.start(1))
        ):
            yield UnknownFunction(found[1], certain=True)
    for found in _CALLED.finditer(source.text, start, end):
        word = found[1]
        if _is_known(word, scope):
            continue
        elsewhere = source.text[start : found.start()] + " " + source.text[found.end() : end]
        certain = _is_function(word, own_level(source.text, found.end()), elsewhere, scope)
        if certain is not False:
            typed = _AS_TYPED.match(source.original, found.start())
            yield UnknownFunction(typed[0] if typed else word, bool(certain))


def _is_known(word: str, scope: Scope) -> bool:
    """``Re`` is known either way: as a function, or as a Reynolds number."""
    declared = word in scope.functions or scope.loosely(GREEK.get(word, word))
    return bool(declared or function_named(word) or word.lower() in ("re", "im", "pi"))


def _is_function(word: str, argument: str, elsewhere: str, scope: Scope) -> bool | None:
    """None where there is no telling. `elsewhere` is the formula without the word."""
    symbol, needs_bracket = GREEK.get(word, word), _SUM_OR_FRACTION.search(argument) is not None
    if symbol in listed("functions.letters"):
        return None if re.search(rf"(?:{word}|{symbol})(?!\s*\()", elsewhere) else True
    if word.lower() in listed("functions.unknown") or (len(word) > 4 and word[1:] in listed("functions.unknown")):
        is_product = all(map(scope.exactly, word)) or (needs_bracket and word.isupper() and len(word) == 3)
        return None if is_product else True
    if scope.unknown != "split":
        # Elsewhere every name is declared, so an unknown one is reported as such.
        return False
    if symbol in listed("functions.ambiguous") and not needs_bracket:
        return None
    letters, used = without_known_names(word, scope), without_known_names(elsewhere, Scope())
    strangers = [letter for letter in letters if letter not in used and not scope.exactly(letter)]
    if word[-1] in strangers and any(function_named(word[:size]) for size in range(2, len(word))):
        # sqrtt(x) is a slip of the finger, or the root of t times x.
        return None
    if len(letters) < 3 or not letters.isascii() or len(strangers) < 2 or word.isupper():
        return False
    return _is_word(letters, argument, shares_letters=len(strangers) < len(letters))


def _is_word(letters: str, argument: str, *, shares_letters: bool) -> bool | None:
    """Whether letters that are mostly no symbols of the formula spell the name of a function."""
    needs_bracket = _SUM_OR_FRACTION.search(argument) is not None
    if _SEVERAL_ARGUMENTS.search(argument):
        return True
    if not letters[1:].islower() and len(letters) <= _LONG_WORD:
        return False
    if not looks_like_word(letters.lower()):
        return False if needs_bracket else None
    if letters[1:] in listed("functions.subscripts"):
        return None
    if not needs_bracket or (letters[0].islower() and (len(letters) >= _LONG_WORD or len(set(letters)) < len(letters))):
        return True
    return False if shares_letters else None


def without_known_names(text: str, scope: Scope) -> str:
    """What is left of ``rhogh`` or ``kxsin`` once Greek letters, functions and declared names are taken out."""
    kept, position = [], 0
    while position < len(text):
        pieces = (text[position : position + size] for size in range(_LONGEST_NAME, 1, -1))
        known = next((p for p in pieces if len(p) > 1 and (p in GREEK or function_named(p) or scope.exactly(p))), "")
        kept.append("" if known else text[position])
        position += len(known) or 1
    return "".join(kept)
