"""The numbering at the start of a line: ``Câu 2``, ``b)``, ``1a.``, ``II.``."""

import re
from dataclasses import dataclass
from typing import Literal

from grader.documents import counter
from grader.vocabulary.folding import squashed

MarkerKind = Literal["question", "part", ""]

_ROMAN = {counter(number, "i"): number for number in range(1, 31)}
_QUESTION = r"c[âa]u(?: h[ỏo]i)?|b[àa]i(?: t[ậa]p| to[áa]n)?|question|problem|exercise|task" + (
    "|exercice|problème|aufgabe|frage|übung|ejercicio|problema|pregunta|questão|exercício|esercizio|domanda|zadanie"
    "|opgave|vraag|soal|soru|задача|задание|вопрос|example|ex\\.|prob\\."
)
_PART = r"ph[ầa]n|part|section|m[ụu]c|ý|partie|teil|parte|apartado"
_SPELLED = {
    word: str(number)
    for words in ("one two three four five six seven eight nine ten", "một hai ba bốn năm sáu bảy tám chín mười")
    for number, word in enumerate(words.split(), 1)
}
_IN_WORDS = re.compile(rf"({_QUESTION}) ({'|'.join(_SPELLED)})(?=\s*(?:[.:(–-]|$))", re.IGNORECASE)
_WORDED = re.compile(
    rf"(?:(?:gi[ảa]i|l[ờo]i gi[ảa]i|tr[ảa] l[ờo]i|đáp án|(?:solution|answer)(?: to| of| for)?"
    r"|(?:going )?back to|continuing|(?:l[àa]m )?ti[ếe]p(?: t[ụu]c)?|quay l[ạa]i"
    r"|(?:l[àa]m|s[ửu]a) l[ạa]i|b[ổo] sung) )?"
    rf"(?:({_QUESTION})|({_PART}))(?:\s*(?:s[ốo]|no\.?|#)?\s*(\d{{1,2}})(?!\d|,\d)|\s+\(?([IVX]{{1,4}}|[a-z])\b(?![_']))"
    r"(?:(?<=\d)(?:[.\-]|[.\-]? ?\()?([a-z])\b(?![_'^]|\s*=)|(?<=\d)\.(\d{1,2})\b)?",
    re.IGNORECASE,
)
_SHORT = re.compile(r"(Q)\.? ?(\d{1,2})\.?\(?([a-z])?(?=[.)](?!\w)|$|:\s*$| [-–(]| [A-Z][a-z]{2}|(?<=[a-z]):)")
_IN_TITLE = re.compile(r"\b(PHẦN|PHAN|PART|CÂU|BÀI|QUESTION|PROBLEM) (\d{1,2}|[IVX]{1,4})\b")
_COMPOUND = re.compile(r"(\d{1,2})(?:[.\-]|\.? ?\(| (?=[a-f][.)]))?([a-z])(?:\)|[.:/](?=\s|$)|(?<=\d[a-z]):|$)")
_DOTTED = re.compile(r"(\d{1,2})\.(\d{1,2})(?:[.)](?=\s|$)|(?= [^\W\d_a-z][^\W\dA-Z_]+ [^\W\d]))")
_BARE = re.compile(
    r"\(?(\d{1,2}|[IVX]{1,4}|[ivx]{2,4}|[A-Za-z])"
    r"(\)(?!\s*[=*/^×·])|\.?/(?=\s+[^\s\d(]|$)|\.(?=\s|$|[^\W\d_a-z][^\W\dA-Z_]+ [^\W\d]))"
)
_ALONE = re.compile(r"(\d{1,2}|[IVX]{1,4}|[a-z])[.):]?")
_INLINE = re.compile(
    r"(?<=\S) +(?=([b-h])\) |(?:\(|(?=[b-h2-9](?:[./] [^\W\d]|\) )))([b-h2-9])[)./] )"
    r"|(?<=[.;]) +(?=(?:Câu|Bài|Question) \d{1,2}[:.])"
)
_BEFORE_BULLET = re.compile(r"([a-z]) (?=[+\-•] ?[^\W\d_]{2,} [^\W\d]|=>|⇒|→)")
_POINTS = r"[(\[]\s*[\d.,]+ ?(?:đ|d|điểm|diem|pts?|points?|marks?)\.?\s*[)\]]"
_AFTER = re.compile(rf"\)?(?:\s*(?:[.:,](?!\d)|[-–—](?=\s+\D)|{_POINTS}))*\s*", re.IGNORECASE)
_RULED = re.compile(r"[-=*_~—]{2,}+\s*+(.{1,80}?)\s*[-=*_~—]*+")
_BULLET = re.compile(r"[-+*•–]\s+")


@dataclass(frozen=True, slots=True)
class Marker:
    label: str
    """As written, without punctuation: ``2``, ``b``, ``II``."""
    kind: MarkerKind = ""
    """What its word says that it is. Bare numbering does not say."""
    style: str = ""
    """Its word, its punctuation or its column: what the markers of one level have in common."""

    @property
    def numbering(self) -> str:
        """How its list starts: ``1``, ``a``, ``A``, ``i`` or ``I``."""
        if self.label.isdecimal():
            return "1"
        roman = self.label.lower() in _ROMAN and (len(self.label) > 1 or self.label in "IVXi")
        return ("I" if roman else "A") if self.label.isupper() else ("i" if roman else "a")

    @property
    def ordinal(self) -> int:
        if self.numbering in "iI":
            return _ROMAN[self.label.lower()]
        return int(self.label) if self.label.isdecimal() else ord(self.label[0].lower()) - ord("a") + 1


def split_markers(text: str, *, heading: bool = False, in_cell: bool = False) -> tuple[list[Marker], str]:
    """The markers that a paragraph starts with, outermost first, and what follows them."""
    markers: list[Marker] = []
    if (ruled := _RULED.fullmatch(text)) and _next(ruled[1], 0, first=True, in_cell=False):
        text = ruled[1]
    bullet = _BULLET.match(text)
    position = bullet.end() if bullet else 0
    while len(markers) < 4 and (found := _next(text, position, first=not markers, in_cell=in_cell)):
        more, end = found
        if more[0].kind == "question":
            # "1. Câu 2": the list's own number says nothing.
            markers = [marker for marker in markers if marker.kind]
        markers += more
        after = _AFTER.match(text, end)
        position = after.end() if after else end
    if markers:
        return markers, text[position:]
    if heading and (alone := re.match(r"(\d{1,2}|[IVX]{1,4})(?:\s+(?=[^\W\d])|$)", text)):
        return [Marker(alone[1], style=".")], text[alone.end() :]
    titled = _IN_TITLE.search(text)
    if (
        titled
        and text[: titled.start()].isupper()
        and (found := _next(text, titled.start(), first=True, in_cell=False))
    ):
        return found[0], text
    return [], text


def split_inline(text: str) -> list[str]:
    """``a) 30 kN  b) 37,5 kNm``: several parts on one line."""
    pieces, start = [], 0
    for found in _INLINE.finditer(text):
        before = text[start : found.start()]
        if before.count("$") % 2 or before.count("(") + before.count("[") > before.count(")") + before.count("]"):
            continue
        label = found[1] or found[2]
        earlier = split_markers(before)[0]
        follows = label and earlier and earlier[-1].ordinal + 1 == Marker(label).ordinal
        if (
            not label
            or (found[1] and not before.rstrip().endswith(("=", "+", "-")))
            or (follows and earlier[-1].numbering == Marker(label).numbering)
        ):
            pieces.append(before.rstrip(" ,;"))
            start = found.end(0)
    return [*filter(None, pieces), text[start:]]


def cell_markers(cell: str) -> list[Marker]:
    """Of a cell that holds numbering and nothing else."""
    if alone := _ALONE.fullmatch(cell):
        return [Marker(alone[1], style="cell")]
    markers, rest = split_markers(cell) if len(cell) < 30 else ([], cell)
    return [] if rest else markers


def _style(word: str) -> str:
    return squashed(word)[:4].removesuffix("h")


def _next(text: str, position: int, *, first: bool, in_cell: bool) -> tuple[list[Marker], int] | None:
    if found := _WORDED.match(text, position):
        label, inner = found[3] or found[4], found[5] or found[6]
        kind: MarkerKind = "question" if found[1] and not label.islower() else "part"
        markers = [Marker(label, kind, _style(found[1] or found[2]))]
        return [*markers, *([Marker(inner.lower(), style=")")] if inner else [])], found.end()
    if found := _IN_WORDS.match(text, position):
        return [Marker(_SPELLED.get(found[2].lower(), "0"), "question", _style(found[1]))], found.end()
    if first and (found := _SHORT.match(text, position)):
        return [Marker(found[2], "question", "ques"), *([Marker(found[3], style=")")] if found[3] else [])], found.end()
    if found := _COMPOUND.match(text, position) or _DOTTED.match(text, position):
        return [Marker(found[1], style="."), Marker(found[2], style=")" if found[2].isalpha() else "..")], found.end()
    if (found := _BARE.match(text, position)) and (found[0][0] != "(" or found[2] == ")"):
        return [Marker(found[1], style=found[2][-1])], found.end()
    if first and in_cell and (found := _BEFORE_BULLET.match(text, position)):
        return [Marker(found[1], style="cell")], found.end()
    return None
