"""Finds the points in a key: those of its rows, and the totals that it states."""

import re
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from grader.audit import cues
from grader.audit.chains import question_of
from grader.documents import Line
from grader.working import Heading, Passage

_NUMBER = r"\d{1,3}(?:[.,]\d{1,4})?(?:\s*/\s*[1-9]\d?)?|[½¼¾]"
_WORD = rf"{cues.as_plain('points')}\b\.?"
_IN_CELL = re.compile(rf"[(\[]?(?:(\d{{1,2}}) ?[x×*] ?)?({_NUMBER})(?: ?[x×*] ?(\d{{1,2}}))? ?(?:{_WORD})?[)\]]?[ ;+]*")
_ADVICE = r"(?: ?[;,:] [^()\[\]]*)?"
"""As in ``(3 pts; 1 off for a missing unit)``."""
_IN_BRACKETS = re.compile(
    rf"[(\[] ?(?:(?:total|tong|sur|max\.?):? |\+)?({_NUMBER}) ?{_WORD}(?: (?:in )?total)?{_ADVICE} ?[)\]]"
)
_AT_END = re.compile(
    rf"(?:^|[-–—:…]|(?<!\d)[,.]|[,.] |\\hfill|\bsur) ?({_NUMBER}) ?(?!p\b|be\b|d\b){_WORD} ?$|(?<= )({_NUMBER})d\.?$"
    rf"|=.*\d[^=]*(?<=[^-+=×·*/x] )({_NUMBER}) ?(?:pts?|points?|marks?|diem)\.?$"
)
_DEDUCTED = re.compile(rf"(?:^|[:(\[]) ?[-−–]\d[\d.,]* ?{_WORD}[)\]]?$")
_EACH = re.compile(
    rf"({_NUMBER}) ?{_WORD} (?:each|per part|chacun\w*|cada \w+)|\b(?:moi y|each part|je)\D{{0,12}}({_NUMBER}) ?{_WORD}"
)
_CODES = re.compile(r"(?:[mabc]\d(?: ?ft)?[ ,+]*)+")
"""British schemes: ``M1 A1`` is a point for the method and one for the answer."""
_WORD_FIRST = re.compile(rf"[(\[]?\b(?:diem|points|marks|punkte|puntos) ?: ?({_NUMBER})[)\]]?\.?$")
# A whole number in round brackets is an equation's, and one after a sign or an operator is a factor.
_BARE = re.compile(
    r"(?<=\s)\[(\d\d?(?:[.,]\d\d?)?)\]\.?$"
    r"|(?<=[^-+−=×·*/x] )\((?:[+/](\d\d?(?:[.,]\d\d?)?)|(\d[.,](?:[27]?5|[05]?0)))\)$"
    r"|(?<=[^\W\d] )/(\d\d?(?:[.,]\d\d?)?)$"
)
_STATED = re.compile(rf"({_NUMBER})(?: ?/ ?\d+)? ?({_WORD})?[)\]. ]*$")
_NAMES_QUESTION = re.compile(
    rf"\b{cues.as_plain('question')} ?"
    r"(\d+[a-z]?|[ivx]+|(?<= )(?!(?:total|thi|lam)\b)[\w-]+$)\b"
)
_ONLY_TOTAL = re.compile(
    rf"(?:[\W\d]|{cues.TOTAL.plain.pattern}|{_NAMES_QUESTION.pattern}|{_WORD}|\b(?:{cues.as_plain('around_total')}|[a-z])\b)*"
)
_NAMES_POINTS = re.compile(r"diem|point|mark|punkt|punt|pont|балл")
_FRACTIONS = {"½": "1/2", "¼": "1/4", "¾": "3/4"}

WHOLE = "*"

PointsScope = Literal["row", "heading", "total"]


@dataclass(frozen=True, slots=True, eq=False)
class StatedPoints:
    amounts: tuple[Fraction, ...]
    """A row may award several."""
    scope: PointsScope
    """row: for what stands beside it. heading: for all that follows under it. total: a line that says it is a sum."""
    passage: Passage = field(repr=False)
    label: str = ""
    """Of the question that a total names, or `WHOLE`."""
    is_doubtful: bool = False
    """A total that does not say of what, or points that are only implied."""

    @property
    def points(self) -> Fraction:
        return sum(self.amounts, Fraction(0))

    @property
    def path(self) -> tuple[Heading, ...]:
        return self.passage.path


def find_stated_points(passages: list[Passage], data: set[int], working: set[int]) -> list[StatedPoints]:
    """`data` holds the ids of the lines that belong to tables of numbers, and `working` of those that compute."""
    by_line: dict[int, list[Passage]] = {}
    for passage in passages:
        by_line.setdefault(id(passage.line), []).append(passage)
    rows = [each for key, each in by_line.items() if key not in data]
    headings = {line.table: line for row in reversed(rows) if _points_column(line := row[0].line) is not None}
    has_column = bool(headings) or _ends_rows_in_points(rows)
    bare = sum(bool(_BARE.search(passage.written)) for passage in passages) > 1
    marks: list[StatedPoints] = []
    for row in rows:
        line = row[0].line
        column, total = _columns(line, headings.get(line.table))
        if line.table and has_column and (found := _of_row(row, column, has_work=id(line) in working)):
            marks += [*_question_total(row[0], total), found]
        else:
            marks += [mark for passage in row if (mark := _in_text(passage, bare=bare))]
    return marks


def _points_column(line: Line) -> int | None:
    cells = enumerate(line.cells[1:] if line.table else (), 1)
    return max((index for index, cell in cells if cues.POINTS_HEADING.fullmatch(cues.plain(cell))), default=None)


def _columns(line: Line, heading: Line | None) -> tuple[int, int | None]:
    """Of a row's points, and of its question's total. The rows of a scan are ragged, and end in their points."""
    last = max((index for index, cell in enumerate(line.cells) if cell), default=0)
    column = _points_column(heading) if heading and len(heading.cells) == len(line.cells) else None
    if heading is None or column is None or not any(heading.cells[column + 1 :]):
        return last, None
    has_totals = cues.says(cues.TOTAL, heading.cells[column + 1])
    if has_totals and not line.cells[column]:
        return column + 1, None
    return column, column + 1 if has_totals else None


def _question_total(passage: Passage, column: int | None) -> list[StatedPoints]:
    """In a question's first row, beside that row's own points: in a column of totals, or as ``Câu 1 (5đ)``."""
    cells, question = passage.line.cells, question_of(passage)
    if question is None or question.number != passage.number:
        return []
    found = _IN_BRACKETS.search(_plain(cells[0])) if "=" not in cells[0] and len(cells[0]) < 30 else None
    amounts = (_fraction(found[1]),) if found else _cell_amounts(cells[column]) if column else ()
    return [StatedPoints(amounts, "total", passage, question.marker.label.lower())] if amounts else []


def points_for_each(passage: Passage) -> Fraction | None:
    found = _EACH.search(_plain(passage.written))
    return _fraction(found[found.lastindex or 0]) if found else None


def _ends_rows_in_points(rows: list[list[Passage]]) -> bool:
    """In a language whose word for points we do not know: rows of working that end in a small number."""
    worked = [row[0].line for row in rows if row[0].line.table and any("=" in cell for cell in row[0].line.cells[:-1])]
    ends = Counter(bool((amounts := _cell_amounts(line.cells[-1])) and all(map(_is_usual, amounts))) for line in worked)
    return ends[True] > 1 and ends[True] >= 2 * ends[False]


def _is_usual(amount: Fraction) -> bool:
    return 0 < amount <= 20 and (amount * 20).denominator == 1


def _fraction(text: str) -> Fraction:
    above, _, below = _FRACTIONS.get(text, text).replace(",", ".").replace("⁄", "/").partition("/")
    return Fraction(above.strip()) / int(below or 1)


def _plain(text: str) -> str:
    return cues.plain(text.replace("$", " ").replace("{,}", ",").replace("*", " ").replace("~", " "))


def _cell_amounts(cell: str) -> tuple[Fraction, ...]:
    text, amounts, position = _plain(cell.replace("*", "×")), [], 0
    if _CODES.fullmatch(text):
        return (Fraction(sum(map(int, re.findall(r"\d", text)))),)
    while found := _IN_CELL.match(text, position):
        amounts += [_fraction(found[2])] * int(found[1] or found[3] or 1)
        position = found.end()
    return tuple(amounts) if position == len(text) else ()


def _of_row(row: list[Passage], column: int, *, has_work: bool) -> StatedPoints | None:
    line = row[0].line
    amounts = _cell_amounts(line.cells[column])
    if not amounts or not any(passage.column == column and passage.written for passage in row):
        return None
    if sum(bool(_cell_amounts(cell)) for cell in line.cells) > 3 and not any(len(cell) > 12 for cell in line.cells):
        return None  # A row of data, from a table whose headings were not made out.
    words = _plain(" ".join(line.cells[:column]))
    if len(amounts) == 1 and _is_total(words):
        return StatedPoints(amounts, "total", row[0], _question_named(words))
    most = max(amounts)
    if most > 100 or (most > 20 and (most * 2).denominator > 1):
        return None
    # A question's own row may list its data.
    is_title = ("=" not in words and not has_work) or (not has_work and row[0].path[-1:] == (question_of(row[0]),))
    return StatedPoints(amounts, "heading" if row[0].opens and is_title else "row", row[0])


def _is_total(words: str) -> bool:
    if not cues.TOTAL.plain.search(words) or len(words) > 60 or "=" in words:
        return False
    return any(pattern.search(words) for pattern in (_NAMES_QUESTION, cues.WHOLE_EXAM.plain)) or bool(
        _ONLY_TOTAL.fullmatch(words)
    )


def adds_points(text: str) -> bool:
    """``Total = 15 + 10 = 25 pts``."""
    words, _, rest = _plain(text).partition("=")
    stated = _STATED.search(rest)
    return bool(stated and len(stated[2] or "") > 2 and _is_total(words) and re.match(r"[\d\s.,+]*\+[\d\s.,]*=", rest))


def _question_named(words: str) -> str:
    if found := _NAMES_QUESTION.search(words):
        return found[1]
    return WHOLE if cues.WHOLE_EXAM.plain.search(words) else ""


def _in_text(passage: Passage, *, bare: bool) -> StatedPoints | None:
    text = _plain(passage.written)
    stated = _STATED.search(text)
    words = text[: stated.start()].rpartition(". ")[2] if stated else ""
    # "Total: 12" may be a total of anything.
    if stated and _is_total(words):
        total, is_sure = _fraction(stated[1].partition("/")[0]), stated[2] or _NAMES_POINTS.search(words)
        return StatedPoints((total,), "total", passage, _question_named(words), is_doubtful=not is_sure)
    if "=" not in text and not passage.opens and (_DEDUCTED.search(text) or cues.says(cues.DEDUCTION, passage.written)):
        return None
    amounts = [_fraction(found[1]) for found in _IN_BRACKETS.finditer(text)]
    for pattern in (_AT_END, _WORD_FIRST, *[_BARE] * bare):
        if not amounts and (found := pattern.search(text)) and not _EACH.search(text):
            amounts = [_fraction(found[found.lastindex or 0])]
    if not amounts:
        return None
    if (
        len(amounts) == 1
        and not passage.path
        and "=" not in text
        and (cues.TOTAL.plain.search(text) or passage.line.style == "heading")
    ):
        return StatedPoints(tuple(amounts), "total", passage)
    return StatedPoints(tuple(amounts), "heading" if passage.opens and len(amounts) == 1 else "row", passage)


def without_points(text: str) -> str:
    """A paragraph without the points that are written into it, so that they are not taken for a factor."""
    number = rf"(?:{_NUMBER}|\d\{{,\}}\d+)"
    words = cues.as_written("points")
    text = re.sub(rf"(?i:[(\[] ?\+?\$?{number}\$? ?{words}\.?{_ADVICE} ?[)\]])", " ", text)
    return re.sub(rf"(?:\s\[\d{{1,2}}(?:[.,]\d\d?)?\]|(?<=\s)[-–—] ?{number} ?(?!P\b){words}\.?)\s*$", "", text).strip()
