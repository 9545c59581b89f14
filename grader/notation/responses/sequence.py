"""Cuts a written list or matrix into the texts of its elements, so that each can be read as a response of its own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

from grader.notation.arithmetic.functions import function_named
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_NESTING
from grader.notation.names import LETTER, canonical
from grader.notation.numbers.literals import Convention
from grader.notation.responses.prose import (
    hedge_beside,
    hedge_in_working,
    is_harmless,
    is_plain_word,
    looks_like_word,
    senses_in,
)
from grader.notation.responses.remarks import Surroundings, read_remarks
from grader.notation.typography.brackets import depths, is_wrapped, outer_groups, outline
from grader.notation.typography.source import clean
from grader.notation.typography.tex import GREEK, MATRIX_BEGIN, MATRIX_END
from grader.notation.units.spelling import USUAL_UNITS, UnitSystem
from grader.vocabulary.lists import any_of, listed
from grader.vocabulary.phrases import ARROWS

_Nest = str | list["_Nest"]

_AND = rf"\b{any_of('notation.and')}\b"
_ROWS = re.compile(r"\\\\|\n")
_SEMICOLONS = re.compile(rf";(?:\s*{_AND})?")
_CELLS = re.compile(r"&")
_COMMAS = re.compile(rf",?\s*{_AND}|(?<!\d),|,(?!\d)")
_GLUED_COMMAS = re.compile(rf",?\s*{_AND}|,")
_SPACES = re.compile(r"(?<=[^\s=])\s+(?=[-+]?\d)")
_SPACED_ELEMENT = re.compile(rf"[-+]?\d[\d.,/]*(?:[eE][-+]?\d+)?\s*(?:[%°]|{LETTER}{{1,3}}(?:[/^]?\w+)?)?")
_OTHER_SEPARATOR = re.compile(r"[;&]|[^)\]}],\s")
_ONE_NUMBER = re.compile(r"[^,(\[{]*\d,\d[^,]*")
_GROUPED = re.compile(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)")
_TWO_NUMBERS = re.compile(r"\d\s+\d")
_LEADING_ZERO = re.compile(r"\d,0\d")
_LEAD = re.compile(r"[=≈:⇒]")
_TRANSPOSED = re.compile(r"\^\s*(?:\{\s*[Tt]\s*\}|[Tt]\b)|ᵀ")
_FACTOR_AFTER = re.compile(
    r"[*x.]\s*10\s*(?:\^\s*(?:\{[^{}]*\}|\([^()]*\)|[-+]?\d+)|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)|[*/]\s*\d+(?:[.,]\d+)?"
)
_LABELS = re.compile(r"[(\[]([^()\[\]=]{3,120})[)\]]\s*=\s*")
_MEMBER = re.compile(r"(?:\\in(?![A-Za-z])|∈)(?=\s*(?:\\left)?\\?\{)")
_LAST_UNIT = re.compile(rf"(?<=[\d}})])\s*([(\[]?\s*(?:{LETTER}|[%°]).*)", re.DOTALL)
_FREE_WORD = re.compile(rf"(?<![\w\\])(?<!_\{{)(?:{LETTER}{{2,}}(?![\w(])|[{ARROWS}])")
_WORDS_ONLY = re.compile(rf"(?:{LETTER}|[\s(),.])*")
_SCALED_NAME = re.compile(rf"(?:-|-?\s*\d[\d.,]*\s*[*/]?)\s*{LETTER}\w*|{LETTER}\w*\s*[*/]\s*\d[\d.,]*")
_BARE_NUMBER = re.compile(r"[\d\s.,{}()+\-*/^eE]*\d[\s})]*|.*\\frac.*\}")


@dataclass(frozen=True, slots=True)
class WrittenList:
    """A list or a matrix as it was written, cut into the texts of its elements."""

    elements: tuple[str, ...]
    """In row order, without their typography, each with its own label if it has one: ``c = 50 kPa``."""
    shape: tuple[int, ...]
    """Its length, or its rows and columns. Rows of unequal length count as one list."""
    rows: tuple[int, ...] = ()
    """The length of each row, where they are unequal."""
    half_open: str = ""
    """The unlike brackets of an interval such as ``[0, 1)``."""

    @property
    def is_vector(self) -> bool:
        return len(self.shape) == 1 or 1 in self.shape


def split_list(text: str, convention: Convention, count: int | None, *, share_unit: bool = True) -> list[str] | None:
    """The elements of `read_list`."""
    written = read_list(text, convention, count, share_unit=share_unit)
    return list(written.elements) if written else None


def read_list(
    text: str, convention: Convention, count: int | None, *, share_unit: bool = True, units: UnitSystem = USUAL_UNITS
) -> WrittenList | None:
    """None where the text is no list. The list may have more or fewer elements than `count`, which only settles commas.

    A unit after a closing bracket goes to every element. With `share_unit`, so does the one in ``1; 2; 3 kN``.
    """
    try:
        cleaned = re.sub(r"[^\S\n]+", " ", clean(_MEMBER.sub("=", text)).text)
        cleaned = re.sub(r" ?\n\s*", "\n", cleaned)
    except NotationError:
        return None
    cleaned = MATRIX_END.sub("]", MATRIX_BEGIN.sub("[", cleaned)).strip().removesuffix(".")
    if cleaned[:1] + cleaned[-1:] == "<>":
        cleaned = f"[{cleaned[1:-1]}]"
    if any(depth > MAX_NESTING for _, depth in depths(cleaned)):
        return None
    labels, cleaned = _labels(cleaned)
    if ("\\begin" in text or "[" in cleaned) and (combined := _combined(cleaned, convention)):
        return combined
    before, body, after = _frame(cleaned)
    if hedge_in_working(before) or not all(map(_only_names, _LEAD.split(before)[:-1])):
        return None
    found = [nest for nest in _ways_to_cut(body, convention) if isinstance(nest, list)]
    if count == 1 and not found:
        found = [[body[1:-1] if is_wrapped(body) else body]]
    fitting = next((nest for nest in found if len(_flat(nest)) == count), None)
    if (nest := fitting or next(iter(found), None)) is None:
        return None
    if transposed := _TRANSPOSED.match(after):
        after = after[transposed.end() :].strip()
        if len(_shape(nest)) == 2:
            nest = [list(column) for column in zip(*map(_flat, nest), strict=True)]
    elements = _with_factor_and_unit(
        [" ".join(each.split()) for each in _flat(nest)], _LEAD.split(before)[-1].strip(), after, units
    )
    if elements and share_unit:
        elements = _with_last_unit(elements, units)
    if not elements or (share_unit and not is_wrapped(body) and _has_words_at_one_end(elements, units)):
        return None
    if labels and len(labels) != len(elements) == count:
        return None
    if len(labels) == len(elements):
        elements = [element and f"{label} = {element}" for label, element in zip(labels, elements, strict=True)]
    rows = tuple(len(_flat(row)) for row in nest)
    half_open = ends if is_wrapped(body) and (ends := body[0] + body[-1]) in ("[)", "(]") else ""
    return WrittenList(tuple(elements), _shape(nest), rows if len(set(rows)) > 1 else (), half_open)


def _labels(text: str) -> tuple[list[str], str]:
    """``(x, y) = (1, 2)`` says which element is which."""
    found = _LABELS.match(text)
    labels = [label.strip() for label in re.split("[,;]", found[1])] if found else []
    if not found or len(labels) < 2 or not all(map(canonical, labels)):
        return [], text
    return labels, text[found.end() :]


def _only_names(text: str) -> bool:
    """Whether what stands before a sign is working, or names the list with no word or factor that could change it."""
    if _SCALED_NAME.fullmatch(text.strip()):
        return False
    words = _FREE_WORD.findall(text)
    return not _doubtful([word for word in words if len(words) > 1 or not _is_name(word)], "before")


def _is_name(word: str) -> bool:
    """``Fres`` and ``sigma`` are names, though the first looks like a word."""
    return word in GREEK or (word[0].isupper() and not senses_in(word) and not hedge_beside(word, before=True))


def _doubtful(words: list[str], place: Literal["before", "after"]) -> bool:
    """Whether the words state a sense, or are not known to be harmless."""
    text = " ".join(words)
    remarks = read_remarks(Surroundings(before=text) if place == "before" else Surroundings(after=text), counts=True)
    return bool(remarks.senses or remarks.leftovers)


def _is_remark(word: str, units: UnitSystem) -> bool:
    if senses_in(word) or hedge_beside(word, before=False):
        return True
    return looks_like_word(word) and not _is_unit(word, units) and not function_named(word)


def _has_words_at_one_end(elements: list[str], units: UnitSystem) -> bool:
    """The "downward" of ``1; 2; 3 downward`` may speak of the last value, or of all."""

    def has_words(element: str) -> bool:
        words = [word for word in _FREE_WORD.findall(element) if _is_remark(word, units)]
        is_label = len(words) == 1 and re.match(rf"{words[0]}\s*=", element)
        return not is_label and _doubtful(words, "after")

    worded = [has_words(element) for element in elements]
    return len(elements) > 1 and sum(worded) == 1 and (worded[0] or worded[-1])


def _combined(text: str, convention: Convention) -> WrittenList | None:
    """The sum, difference or product of two matrices, with each element as its own calculation."""
    text = text[max((sign.end() for sign in _LEAD.finditer(outline(text))), default=0) :].strip()
    groups = outer_groups(text)
    if len(groups) != 2 or groups[0][0] or groups[1][1] < len(text):
        return None
    op = text[groups[0][1] : groups[1][0]].strip() or "*"
    left, right = (_rows(next(_ways_to_cut(text[start:end], convention))) for start, end in groups)
    if not left or not right:
        return None
    if op in ("+", "-") and (len(left), len(left[0])) == (len(right), len(right[0])):
        rows = [[f"({a}) {op} ({b})" for a, b in zip(*pair, strict=True)] for pair in zip(left, right, strict=True)]
    elif op in ("*", ".") and len(left[0]) == len(right) and len(left) * len(right) * len(right[0]) <= 1000:
        columns = list(zip(*right, strict=True))
        rows = [[" + ".join(map("({})*({})".format, row, column)) for column in columns] for row in left]
    else:
        return None
    return WrittenList(tuple(element for row in rows for element in row), (len(rows), len(rows[0])))


def _rows(nest: _Nest) -> list[list[str]] | None:
    rows = [_flat(row) for row in nest] if isinstance(nest, list) else []
    return rows if len({len(row) for row in rows}) == 1 and rows[0] else None


def _frame(text: str) -> tuple[str, str, str]:
    """``S = 2 [1, 2] kN`` is a list in brackets with something before and after it; ``1; 2`` is all list."""
    outer = outline(text)
    start = max((sign.end() for sign in _LEAD.finditer(outer)), default=0)
    if re.search(r"[;\n]", outer.strip()) or _COMMAS.search(outer):
        return "", text, ""
    lists = [(a, b) for a, b in outer_groups(text) if a >= start and re.search(r"[,;&\\\n]|\d\s+-?\d", text[a:b])]
    lists = [(a, b) for a, b in lists if text[a] == "[" or not re.search(r"(?:\w|[}^])$", text[start:a])]
    if len(lists) != 1:
        return text[:start], text[start:].strip(), ""
    return text[: lists[0][0]], text[slice(*lists[0])], text[lists[0][1] :].strip()


def _ways_to_cut(body: str, convention: Convention) -> Iterator[_Nest]:
    """Likeliest first: they differ in whether ``1,2`` and ``1 2`` are two elements."""
    careful = _cut(body, (_ROWS, _SEMICOLONS, _CELLS, _COMMAS))
    one_number = _ONE_NUMBER.fullmatch(body) and (convention.mark == "comma" or _GROUPED.search(body))
    may_part = not one_number and not _LEADING_ZERO.search(body) and "&" not in body and "\\\\" not in body
    parted = [_cut(body, (_ROWS, _SEMICOLONS, _CELLS, _GLUED_COMMAS))] if may_part and "," in body else []
    parted = [nest for nest in parted if not any(map(_TWO_NUMBERS.search, _flat(nest)))]
    likely = not _OTHER_SEPARATOR.search(body) or (convention.strict and convention.decimal == "point")
    yield from [*parted, careful] if likely else [careful, *parted]
    spaced = _cut(body, (_ROWS, _SEMICOLONS, _CELLS, _COMMAS, _SPACES))
    if all(_SPACED_ELEMENT.fullmatch(element) for element in _flat(spaced)):
        yield spaced


def _cut(text: str, separators: tuple[re.Pattern[str], ...]) -> _Nest:
    text = text.strip()
    if is_wrapped(text):
        inner = _cut(text[1:-1], separators)
        return inner if isinstance(inner, list) else text[1:-1].strip() if text[0] == "[" else text
    outer = outline(text)
    for level, separator in enumerate(separators):
        marks = [found.span() for found in separator.finditer(outer)]
        if not marks:
            continue
        edges = zip([0, *(end for _, end in marks)], [*(start for start, _ in marks), len(text)], strict=True)
        pieces = [text[start:end].strip() for start, end in edges]
        # A gap in the middle is an element left out; blank lines and a last separator are only layout.
        pieces = (
            [piece for piece in pieces if piece] if separator is _ROWS else pieces[: -1 if not pieces[-1] else None]
        )
        nests = [_cut(piece, separators if is_wrapped(piece) else separators[level + 1 :]) for piece in pieces]
        return nests[0] if len(nests) == 1 else nests
    return text


def _flat(nest: _Nest) -> list[str]:
    return [nest] if isinstance(nest, str) else [element for inner in nest for element in _flat(inner)]


def _shape(nest: list[_Nest]) -> tuple[int, ...]:
    widths = {len(_flat(row)) if isinstance(row, list) else 0 for row in nest}
    return (len(nest), *widths) if len(widths) == 1 and 0 not in widths else (len(_flat(nest)),)


def _with_factor_and_unit(elements: list[str], before: str, after: str, units: UnitSystem) -> list[str] | None:
    """Each element with the factor and the unit that stood outside the brackets."""
    words = before.split()
    if any(word.lower() in listed("functions.of_matrices") or function_named(word) for word in words[-1:]):
        return None
    prose = list(takewhile(lambda word: is_plain_word(word) or (word.isalpha() and _is_word(word)), words))
    words = words[len(prose) :]
    if len(words) == 1 and len(words[0]) > 2 and canonical(words[0]):
        words = []
    if _doubtful(prose, "before"):
        return None
    if hedge_beside(before, before=True) or hedge_beside(after, before=False):
        return None
    if factor := " ".join(words).rstrip("*. "):
        if factor[-1] in "+/^" or (factor != "-" and re.search(r"[-+]", outline(factor)[1:].replace("^-", "^"))):
            return None
        elements = [f"{'-1' if factor == '-' else factor} *({element})" for element in elements]
    if scaling := _FACTOR_AFTER.match(after):
        factor = ("/" if scaling[0][0] == "/" else "*") + scaling[0][1:]
        elements, after = [f"({element}) {factor}" for element in elements], after[scaling.end() :].strip()
    if after and (not _is_unit(after, units) or (len(after.strip("() ")) > 1 and senses_in(after))):
        return elements if _WORDS_ONLY.fullmatch(after) and is_harmless(after) else None
    return [f"{element} {after}".strip() if element else "" for element in elements]


def _is_word(word: str) -> bool:
    return looks_like_word(word) or bool(senses_in(word)) or (len(word) > 1 and is_harmless(word))


def _is_unit(text: str, units: UnitSystem) -> bool:
    try:
        return bool(units.parse(text.strip("[] ")).factors)
    except NotationError:
        return False


def _with_last_unit(elements: list[str], units: UnitSystem) -> list[str]:
    *others, last = elements
    values = [_LEAD.split(element)[-1] for element in elements]
    if not all(_BARE_NUMBER.fullmatch(value) or not value for value in values[:-1]):
        return elements
    for digit in re.finditer(r"[\d})]", values[-1][:60]):
        if (unit := _LAST_UNIT.match(values[-1], digit.end())) and _is_unit(unit[1], units):
            return [*(f"{element} {unit[1]}" if element else "" for element in others), last]
    return elements
