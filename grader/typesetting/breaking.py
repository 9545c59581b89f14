"""Makes formulas and tables fit a page. No typesetter that we write for does that by itself."""

import re
from collections.abc import Callable, Iterator, Sequence

from grader.notation.printing.plain import ATOM, POWER, SUM, level
from grader.notation.tree import Array, Binary, Call, Measured, Name, Negative, Node, Number
from grader.typesetting.model import Math, Run, ValueTable

FORMULA_WIDTH = 33.0
"""In ems, as all widths here: what the scheme's content column holds, with room for a poor estimate."""
GRID_WIDTH = 54.0

_TOKEN = re.compile(r"\\text\{[^{}]*\}|\\[A-Za-z]+|\\.|\S")
_WIDTHS = (
    dict.fromkeys(("+", "-", r"\times", r"\pm", r"\wedge", r"\vee"), 1.25)
    | dict.fromkeys(("=", "<", ">", r"\le", r"\ge", r"\ne", r"\approx", r"\Rightarrow"), 1.4)
    | dict.fromkeys((r"\left", r"\right", r"\,", r"\Big"), 0.17)
    | dict.fromkeys((r"\mathrm", r"\operatorname"), 0.0)
    | dict.fromkeys(",;'", 0.3)
    | {"\\" + name: 0.55 * len(name) for name in ("sin", "cos", "tan", "cot", "exp", "log", "ln", "min", "max")}
    | dict.fromkeys((r"\arcsin", r"\arccos", r"\arctan"), 3.0)
    | dict.fromkeys((r"\sqrt", r"\%", r"\quad"), 1.0)
)
_HOLE = "\0"

Show = Callable[[Node], str]


def width(latex: str) -> float:
    """An estimate of how wide a formula is set."""
    return _group_width(iter(_TOKEN.findall(latex)))


def _group_width(tokens: Iterator[str]) -> float:
    total = 0.0
    for token in tokens:
        if token == "}":
            break
        total += _token_width(token, tokens)
    return total


def _token_width(token: str, rest: Iterator[str]) -> float:
    if token == "{":
        return _group_width(rest)
    if token == r"\frac":
        return 0.3 + max(_token_width(next(rest, ""), rest) for _ in range(2))
    if token in ("_", "^"):
        return 0.7 * _token_width(next(rest, ""), rest)
    if token.startswith(r"\text{"):
        return 0.58 * (len(token) - len(r"\text{}"))
    return _WIDTHS.get(token, 0.78 if token.isupper() else 0.5 if token.isdigit() else 0.56)


def pieces(node: Node, show: Show) -> list[str]:
    """The LaTeX of `node`, cut after operators until each piece fits a row."""
    whole = show(node)
    if width(whole) <= FORMULA_WIDTH - 3:
        return [whole]
    match node:
        case Binary(op="/"):
            return [*_followed(_bracketed(node.left, show, POWER), r"\,/"), *_bracketed(node.right, show, POWER)]
        case Binary(op="^") if width(show(node.left)) > width(show(node.right)):
            return _followed(_bracketed(node.left, show, ATOM + 1), f"^{{{show(node.right)}}}")
        case Binary() if node.op != "^":
            sign = show(Binary(node.op, Number("0"), Number("0"))).strip("0")
            own = level(node)
            right = ATOM if isinstance(node.right, Negative) and own >= SUM else own + 1
            return [*_followed(_bracketed(node.left, show, own), sign + "{}"), *_bracketed(node.right, show, right)]
        case Negative():
            return _preceded("-", _bracketed(node.operand, show, SUM + 1))
        case Call(function="sqrt"):
            return _followed(_bracketed(node.arguments[0], show, ATOM + 1), "^{1/2}")
        case Measured(operand=Array() as elements):
            return _followed(pieces(elements, show), show(Measured(Number("0"), node.unit))[1:])
        case Call() | Array():
            return _listed(node, show) or [whole]
    return [whole]


def _listed(node: Call | Array, show: Show) -> list[str]:
    """The arguments of a call or the elements of a list, between whatever the printer puts around them."""
    members = node.arguments if isinstance(node, Call) else node.elements
    holes = tuple(Name(_HOLE) for _ in members)
    frame = show(Call(node.function, holes) if isinstance(node, Call) else Array(holes))
    opening, *between = re.sub(r"\\(?:left|right)(?![a-z])", r"\\Big", frame).split(_HOLE)
    if opening.count("{") != opening.count("}") or r"\Big" not in opening or any(isinstance(m, Array) for m in members):
        return []
    cut = (_followed(pieces(member, show), after) for member, after in zip(members, between, strict=True))
    return _preceded(opening, [piece for member in cut for piece in member])


def _bracketed(node: Node, show: Show, lowest: int) -> list[str]:
    cut = pieces(node, show)
    if level(node) >= lowest:
        return cut
    return [rf"\left({cut[0]}\right)"] if len(cut) == 1 else _preceded(r"\Big(", _followed(cut, r"\Big)"))


def _followed(cut: list[str], end: str) -> list[str]:
    return [*cut[:-1], cut[-1] + end]


def _preceded(start: str, cut: list[str]) -> list[str]:
    return [f"{start} {cut[0]}", *cut[1:]]


def rows(sides: Sequence[list[str]]) -> tuple[str, ...]:
    """Packs the sides of a chain into rows; none if one row holds it. Each side is in pieces, its sign in front."""
    packed: list[str] = []
    for side in sides:
        for index, piece in enumerate(side):
            needed = width(piece if index else " ".join(side))
            # A lone symbol on a row of its own would look lost, so a long side starts beside it.
            lone = len(packed) == 1 and not index and len(side) > 1 and width(packed[0]) < 6
            if packed and width(packed[-1]) + (width(piece) if lone else needed) <= FORMULA_WIDTH:
                packed[-1] = f"{packed[-1].removesuffix('{}')} {piece}"
            else:
                packed.append(piece)
    return tuple(packed) if len(packed) > 1 else ()


def show_holes(name: Callable[[str], str]) -> Callable[[str], str]:
    """Wraps the function that prints names, for a `Show` that is given to `pieces`."""
    return lambda address: _HOLE if address == _HOLE else name(address)


def column_widths(grid: ValueTable) -> list[float]:
    """What each column needs, if words may wrap."""

    def needed(run: Run) -> float:
        parts = (
            [width(piece.latex)] if isinstance(piece, Math) else [0.52 * len(word) for word in piece.split()]
            for piece in run
        )
        return max((each for part in parts for each in part), default=0.0)

    return [
        1.1 + max(needed(heading), *(needed((row[column],)) for row in grid.rows))
        for column, heading in enumerate(grid.headings)
    ]


def narrow_grids(grid: ValueTable) -> list[ValueTable]:
    """A table too wide for the page as several of like width, each with the first column."""
    first, *others = column_widths(grid)
    room = max(GRID_WIDTH - first, 1.0)
    even = sum(others) / max(-(-sum(others) // room), 1)
    groups: list[list[int]] = [[]]
    for column, needed in enumerate(others, 1):
        used = sum(others[each - 1] for each in groups[-1])
        if groups[-1] and (used + needed > room or used >= even):
            groups.append([])
        groups[-1].append(column)
    return [
        ValueTable(
            tuple(grid.headings[column] for column in (0, *group)),
            tuple(tuple(row[column] for column in (0, *group)) for row in grid.rows),
            "" if index else grid.caption,
        )
        for index, group in enumerate(groups)
    ]
