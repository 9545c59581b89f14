"""A document's paragraphs, each with the headings that it stands under. It needs no rubric."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from grader.documents import Document, Line
from grader.vocabulary.folding import squashed
from grader.working.markers import Marker, cell_markers, split_inline, split_markers

# One number, or the several of a points column: "0,25đ", "0,50 0,25", "4 điểm".
_FIGURES = re.compile(r"(?:[-+−]?\d[\d.,]*+ ?(?:đ|điểm|pts?|points?|marks?)?\s*)+")
_WRITING = re.compile(r"[=≈]|[^\W\d_]{2}|^\$?[^\W\d_](?:_|\$?$)")
_DECIMAL = re.compile(r"([1-9]\d?)\.([1-9]\d?) [^=]{1,60}=")
_SYMBOL_HEADINGS = frozenset({"kyhieu", "kihieu", "dailuong", "symbol", "quantity"})
_MAX_DEPTH = 8


@dataclass(frozen=True, slots=True, eq=False)
class Heading:
    """One object for each heading of the document: two parts called ``a`` are different headings."""

    marker: Marker
    title: str
    """The rest of its paragraph."""
    number: int


@dataclass(frozen=True, slots=True)
class Passage:
    """A paragraph of running text, or of one cell."""

    text: str
    """Without its numbering. Empty for a heading that has nothing else."""
    written: str
    """With it."""
    line: Line = field(repr=False)
    column: int = 0
    path: tuple[Heading, ...] = ()
    """Outermost first."""
    opens: bool = False
    """The last of `path` is this paragraph's own."""

    @property
    def number(self) -> int:
        return self.line.number

    @property
    def is_figure(self) -> bool:
        """A cell of numbers alone: data, or points."""
        return self.line.table > 0 and _FIGURES.fullmatch(self.written) is not None


def outline(document: Document) -> list[Passage]:
    """In reading order. A comment is left out, unless it is a heading such as ``# Câu 2``."""
    counted = {line.table for line in document.lines if line.table and _counts_rows(line)}
    found = [pair for line in _with_stops(document.lines) for pair in _paragraphs(line, line.table in counted)]
    marked = [markers for markers, _ in found if markers]
    passages: list[Passage] = []
    path: tuple[Heading, ...] = ()
    seen = 0
    for markers, passage in found:
        seen += bool(markers)
        for index, marker in enumerate(markers):
            ahead = [*markers[index + 1 :], *(later[0] for later in marked[seen : seen + 12])]
            leads = index + 1 < len(markers)
            depth = _depth(path, marker, ahead, leads=leads, floor=len(path) if index else 0)
            if leads and depth < len(path) and path[depth].marker.label == marker.label:
                path = path[: depth + 1]
            else:
                path = (*path[: min(depth, _MAX_DEPTH)], Heading(marker, "" if leads else passage.text, passage.number))
        passages.append(replace(passage, path=path, opens=bool(markers)) if path else passage)
    return passages


def _with_stops(lines: Sequence[Line]) -> Sequence[Line]:
    """``1.2 R = 275`` is a product, but not among lines that start 1.1 and 1.3. There it is written ``1.2.``."""
    matches = ((at, _DECIMAL.match(line.cells[0])) for at, line in enumerate(lines) if not line.table)
    numbered = {at: (int(found[1]), int(found[2])) for at, found in matches if found}
    steps = pairwise([(0, 0), *numbered.values()])
    if len(numbered) < 2 or not all(now == (old[0], old[1] + 1) or (now[1] == 1 and now > old) for old, now in steps):
        return lines
    return [
        replace(line, cells=(line.cells[0].replace(" ", ". ", 1),)) if at in numbered else line
        for at, line in enumerate(lines)
    ]


def _counts_rows(line: Line) -> bool:
    """Under the headings ``STT | Ký hiệu | Kết quả``, the first column numbers rows and not questions."""
    first, *others = (squashed(cell[:20]) for cell in line.cells)
    return first in ("", "stt", "tt", "no") and not _SYMBOL_HEADINGS.isdisjoint(others)


def _paragraphs(line: Line, counted: bool) -> list[tuple[list[Marker], Passage]]:
    if line.style == "comment":
        numbered = re.fullmatch(r"(\d{1,2})[.):]?", line.text)
        markers = [Marker(numbered[1], "question", "#")] if numbered else split_markers(line.text)[0]
        return [(markers, Passage("", "", line))] if markers and markers[0].kind else []
    markers, first = _row_markers(line) if line.table and not counted else ([], 0)
    found = []
    for column, cell in enumerate(line.cells[first:], first):
        for paragraph in (piece for whole in cell.split("\n") if whole for piece in split_inline(whole)):
            own, text = split_markers(paragraph, heading=line.style == "heading", in_cell=line.table > 0)
            found.append(([*markers, *own], Passage(text, paragraph, line, column)))
            markers = []
    return found or [(markers, Passage("", "", line, first))]


def _row_markers(line: Line) -> tuple[list[Marker], int]:
    """The numbering in a row's first cells, and the column after it. A row of data has none."""
    markers: list[Marker] = []
    first = 0
    while first < len(line.cells) and len(markers) < 3:
        own = cell_markers(line.cells[first]) if line.cells[first] else []
        if first == 1 and not markers:
            own = [replace(marker, style="inner") if marker.style == "cell" else marker for marker in own]
        # In "1 | I | 5", the I is a symbol.
        own = [] if markers and re.fullmatch("[IVXj-z]", line.cells[first]) else own
        # In "1 | 12", the 12 is a value.
        if line.cells[first] and (not own or (markers and first == len(line.cells) - 1 and own[0].label.isdigit())):
            break
        markers, first = markers + own, first + 1
    rest = [cell for cell in line.cells[first:] if cell]
    if any(marker.style not in ("cell", "inner") for marker in markers):
        return markers, first
    if rest and _WRITING.search(rest[0]) and not _FIGURES.fullmatch(rest[0]):
        return (markers, first) if len(rest) <= 3 or "=" in rest[0] else ([], 0)
    numbers = [marker for marker in markers if marker.label.isdigit()]
    if len(markers) == 2 and len(numbers) == 1 and len(rest) <= 2:
        return markers, first
    # A question's own row holds its number and, apart from it, its points.
    if len(markers) == 1 and numbers and len(rest) == 1 and line.cells[0] and first > 1:
        return [replace(markers[0], style="row")], first
    return [], 0


def _depth(path: tuple[Heading, ...], marker: Marker, ahead: list[Marker], *, leads: bool, floor: int) -> int:
    """How many of the open headings a new one stands under."""
    levels = [heading.marker for heading in path]
    worded = max((depth + 1 for depth, level in enumerate(levels) if level.kind), default=0)
    if marker.kind:
        alike = [
            depth
            for depth, level in enumerate(levels)
            if (level.kind, level.style) == (marker.kind, marker.style)
            and (marker.kind == "question" or level.numbering == marker.numbering)
        ]
        if alike:
            return max(alike[0], floor)
        # "Câu 3" after "Bài 1" is the next one answered, by someone who forgot the word.
        following = [
            depth
            for depth, level in enumerate(levels)
            if level.kind == marker.kind
            and (_follows(level, marker) or (marker.kind == "question" and marker.ordinal > level.ordinal + 1))
        ]
        return max(following[0] if following else worded if marker.kind == "question" else len(path), floor)
    if floor:
        return floor
    # "2a)" after "Câu 1" or after "1c)" names its question.
    start = 0 if leads and marker.numbering == "1" and not any(level.kind == "part" for level in levels) else worded
    open_levels = list(enumerate(levels))[start:]
    if marker.style == "inner" and levels and levels[0].style != "inner":
        # What stands in the second column, beside an empty first one, is no question.
        open_levels = [(depth, level) for depth, level in open_levels if depth]
    kin = [depth for depth, level in open_levels if level.numbering == marker.numbering]
    if leads and kin:
        return kin[0]
    alike = [depth for depth in kin if levels[depth].style == marker.style]
    following = [depth for depth, level in open_levels if _follows(level, marker)]
    following = [depth for depth in following if depth in alike] or ([] if alike else following)
    if following:
        restarts = next((later.ordinal == 1 for later in ahead if later.numbering == marker.numbering), False)
        return following[0] if restarts else following[-1]
    if alike:
        # "1." straight under "1." starts a level; elsewhere it starts its list again.
        nested = marker.ordinal == 1 and alike == [len(path) - 1] == [0] and levels[0].numbering == "1"
        return len(path) if nested and marker.style != "cell" else alike[-1]
    if marker.numbering == "I":
        return worded
    if marker.ordinal > 1 and kin:
        return kin[-1]
    # A part that is named in words ends where bare numbering of the same sort goes on.
    return (
        worded - 1
        if worded and levels[worded - 1].kind == "part" and _follows(levels[worded - 1], marker)
        else len(path)
    )


def _follows(level: Marker, marker: Marker) -> bool:
    if (level.label, marker.label) in (("h", "i"), ("H", "I"), ("iv", "v")):
        return True
    return level.numbering == marker.numbering and level.ordinal + 1 == marker.ordinal
