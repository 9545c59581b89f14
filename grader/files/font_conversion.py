"""Finding the text of a file that is in TCVN3 or VNI, and turning it into Unicode.

Nothing marks such text, lists are often pasted together from several sources, and ``Hoàng`` in VNI is ``Hồng``. So the
file's words first show whether an encoding occurs in it at all. Then each cell or phrase is judged by its own words,
and one that reads well either way goes with the rest of its line, or else of its font, if that is all of one kind.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from grader.files.font_encodings import FONT_ENCODINGS, TCVN3, FontEncoding, encoding_of_font, is_capitals_font
from grader.files.syllables import is_syllable

_UNICODE_ONLY = "ĂăĐđĨĩŨũƠơƯư\u1ea0-\u1ef9"
_LETTER = f"A-Za-z¡-®µ-¹»-¾À-ÿ€‚ƒ„†‡ˆ‰Š‹ŒŽ˜™š›œžŸ{_UNICODE_ONLY}"
_WORD = re.compile(f"(?<![{_LETTER}])[A-Za-z]*+[{_LETTER}]++")
"""One that has more than ASCII letters."""
_REAL_VIETNAMESE = re.compile(f"[{_UNICODE_ONLY}]")
_PHRASE_END = re.compile(r"([\t;,|:=<>])")
_SIGN = re.compile("[×÷·µØ¹¼½¾]")
# Each of these is also a syllable in TCVN3.
_SYMBOL = re.compile("[×÷·µØ¼½¾©»¬ª£¥‚ƒ„†‡ˆ‰‹˜™›]|µ[A-Za-z]|[A-Z]·m|[MD]ª|£m|[kM]?€")
_PRODUCT = re.compile("[A-Za-z][×÷·][A-Za-z]|[a-z]?¹")
_PUNCTUATED = re.compile("[«»¡„‚‹›].*|.*[«»®‹›]")
_ENOUGH_ACCENTS = 3


class FontText(NamedTuple):
    """A cell, or a phrase of a line."""

    text: str
    line: int = 0
    font: str = ""


class Converted(NamedTuple):
    """A piece of text in Unicode, and what it was converted from."""

    text: str
    encoding: FontEncoding | None = None
    """None where the text is as it was."""


class _WordFit(Enum):
    """What a word with Western accents or signs says for an encoding."""

    TELLING = auto()
    """A syllable once converted, and nothing in any language as it stands."""
    LIKELY = auto()
    """A syllable only once converted, but it might be a Western word."""
    EITHER = auto()
    GARBLED = auto()
    """It has the encoding's look but gives no syllable, like a misspelling or the name Krông."""
    SYMBOL = auto()
    AGAINST = auto()


def convert_lines(lines: Sequence[str], font: str = "") -> tuple[list[str], str]:
    """The lines in Unicode, and the names of the encodings that any of them was in."""
    if not _suspected("\n".join(lines), {font}):
        return list(lines), ""
    pieces = [FontText(phrase, number, font) for number, line in enumerate(lines) for phrase in _PHRASE_END.split(line)]
    converted = convert_pieces(pieces)
    phrases: list[list[str]] = [[] for _ in lines]
    for piece, result in zip(pieces, converted, strict=True):
        phrases[piece.line].append(result.text)
    return ["".join(line) for line in phrases], encoding_names(converted)


def encoding_names(converted: Sequence[Converted]) -> str:
    """The encodings that any of the pieces was in, for a message."""
    return ", ".join(dict.fromkeys(result.encoding.name for result in converted if result.encoding))


def convert_pieces(pieces: Sequence[FontText]) -> list[Converted]:
    """`pieces` are all of one file, in reading order."""
    results = [Converted(piece.text) for piece in pieces]
    accented = {index: piece for index, piece in enumerate(pieces) if not piece.text.isascii()}
    if not (present := _encodings_in(list(accented.values()))):
        return results
    verdicts = {index: found[0] for index, piece in accented.items() if (found := _own_verdict(piece.text, present))}
    # A foreign word says nothing of its neighbours, while a Vietnamese one does.
    examples = [
        (pieces[index], verdict)
        for index, verdict in reversed(verdicts.items())
        if verdict or any(map(is_syllable, _WORD.findall(pieces[index].text)))
    ]
    in_line = {(piece.font, piece.line): verdict for piece, verdict in examples}
    in_font: dict[str, set[FontEncoding | None]] = {}
    for piece, verdict in examples:
        in_font.setdefault(piece.font, set()).add(verdict)
    usual = {font: seen.pop() if len(seen) == 1 else None for font, seen in in_font.items()}
    for index, (text, line, font) in accented.items():
        encoding = verdicts.get(index, in_line.get((font, line), usual.get(font, encoding_of_font(font))))
        if encoding and (converted := _converted(text, encoding, font)) != text:
            results[index] = Converted(converted, encoding)
    return results


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if not _REAL_VIETNAMESE.search(word)]


@lru_cache(maxsize=16384)
def _fit(word: str, encoding: FontEncoding) -> _WordFit:
    if _SYMBOL.fullmatch(word):
        return _WordFit.SYMBOL
    converted, telltale = encoding.decode(word), encoding.telltale.search(word)
    if is_syllable(converted):
        if is_syllable(word) and (word[1:].islower() or word.isupper() or len(word) == 1):
            return _WordFit.EITHER
        if _PRODUCT.fullmatch(word) or _PUNCTUATED.fullmatch(word):
            return _WordFit.EITHER
        return _WordFit.TELLING if telltale else _WordFit.LIKELY
    if _SIGN.search(word) and (encoding is TCVN3 or not telltale):
        return _WordFit.SYMBOL
    if re.fullmatch("đ[a-z]?|[A-ZĐ]{1,5}", converted):
        # An abbreviation, such as ĐH, or Đ for "đúng".
        return _WordFit.EITHER
    return _WordFit.GARBLED if telltale and converted.isalpha() else _WordFit.AGAINST


def _suspected(text: str, fonts: set[str]) -> list[FontEncoding]:
    """The encodings that a font names, or that some of the words point to."""
    words = set() if text.isascii() else set(_words(" ".join(set(text.split()))))
    if not words:
        return []
    named = set(map(encoding_of_font, fonts))
    shown = [each for each in FONT_ENCODINGS if each in named or any(_fit(w, each) is _WordFit.TELLING for w in words)]
    return shown or [each for each in FONT_ENCODINGS if len(_likely_accents(words, each)) >= _ENOUGH_ACCENTS]


def _likely_accents(words: set[str], encoding: FontEncoding) -> set[str]:
    """A Western language that gives syllables by chance does so with one or two of its letters: å, på, må."""
    likely = (word for word in words if _fit(word, encoding) is _WordFit.LIKELY)
    return {next(letter for letter in word if not letter.isascii()) for word in likely}


def _encodings_in(pieces: Sequence[FontText]) -> list[FontEncoding]:
    """Those that are suspected, unless foreign words abound, among which a few look like anything."""
    fonts = {piece.font for piece in pieces}
    texts = {piece.text for piece in pieces if not _REAL_VIETNAMESE.search(piece.text)}
    suspected = _suspected(text := "\n".join(texts), fonts)
    words = {word for word in _words(text) if not is_syllable(word)} if suspected else set()
    foreign = sum(all(_fit(word, each) in (_WordFit.AGAINST, _WordFit.GARBLED) for each in suspected) for word in words)

    def is_present(encoding: FontEncoding) -> bool:
        fits = Counter(_fit(word, encoding) for word in words)
        if fits[_WordFit.TELLING] + fits[_WordFit.LIKELY] >= (2 if fits[_WordFit.TELLING] else 10) * foreign:
            return True
        telling = (sum(_fit(word, encoding) is _WordFit.TELLING for word in set(_words(each))) for each in texts)
        return encoding in map(encoding_of_font, fonts) or max(telling) > 1

    return list(filter(is_present, suspected))


def _own_verdict(text: str, present: Sequence[FontEncoding]) -> list[FontEncoding | None]:
    """One encoding, or None for Unicode. The list is empty where the words leave it open."""
    if _REAL_VIETNAMESE.search(text):
        return [None]
    weights = {_WordFit.TELLING: 3, _WordFit.LIKELY: 1, _WordFit.AGAINST: -2}
    words = _words(text)
    scores = {encoding: sum(weights.get(_fit(word, encoding), 0) for word in words) for encoding in present}
    best = max(present, key=scores.__getitem__)
    if scores[best] < 0:
        return [None]
    return [best] if scores[best] and list(scores.values()).count(scores[best]) == 1 else []


def _converted(text: str, encoding: FontEncoding, font: str) -> str:
    stored = list(_convertible(text, encoding))
    syllables = (word[0] for word in stored if is_syllable(encoding.decode(word[0])))
    in_capitals = not re.search("[a-z]", text) and any(re.search(".[A-Z]", word) for word in syllables)
    # TCVN3 has no Á: the typist changes to a font of capitals for that one letter of a name.
    words = encoding.decode(text).split()
    name = len(words) > 2 and words[0].istitle() and all(word.istitle() or _starts_with_tone(word) for word in words)
    for word in reversed(stored):
        letters = encoding.decode(word[0])
        if encoding is TCVN3 and (
            in_capitals or is_capitals_font(font) or re.fullmatch("[^a-z]+[A-Z][^a-z]*", word[0])
        ):
            letters = letters.upper()
        elif encoding is TCVN3 and name:
            letters = letters.capitalize()
        text = text[: word.start()] + letters + text[word.end() :]
    # A unit or a symbol must keep its case.
    return text.upper() if is_capitals_font(font) and all(map(is_syllable, text.split())) else text


def _starts_with_tone(word: str) -> bool:
    return not word[0].isascii() and word[0] not in "ăâêôơưđ"


def _convertible(text: str, encoding: FontEncoding) -> Iterator[re.Match[str]]:
    """Not symbols, nor ``b×a`` outside a sentence, though ``t×m`` inside one is ``tìm``."""
    for word in _WORD.finditer(text):
        if _fit(word[0], encoding) in (_WordFit.SYMBOL, _WordFit.AGAINST):
            continue
        if _PRODUCT.fullmatch(word[0]):
            before, after = text[: word.start()].split()[-1:], text[word.end() :].split()[:1]
            beside = [encoding.decode(other).strip(".?!") for other in (*before, *after)]
            if not any(len(other) > 1 and is_syllable(other) for other in beside):
                continue
        yield word
