"""The key as a PDF, set by Typst, which needs no TeX."""

from collections.abc import Sequence

from grader.key.building import build_key
from grader.rubric.solving import Solution
from grader.typesetting import typst_source as typst
from grader.typesetting.model import SchemeRow, ValueTable

_MOST_LINES_KEPT_TOGETHER = 12


def render(solution: Solution, remarks: Sequence[str] = ()) -> bytes:
    key = build_key(solution, remarks)
    headings = ", ".join(
        f"table.cell(fill: shade, align: center + horizon, strong[{typst.text(each)}])" for each in key.headings
    )
    source = [
        typst.preamble(key.title, key.language),
        f"#align(center)[#block(text(size: 16pt, strong[{typst.text(key.title)}]))",
        f"#block(text(size: 12pt)[{typst.text(key.subtitle)}])]",
        *(f"#block(text(size: 9.5pt, emph[{typst.text(note)}]))" for note in key.notes),
        "#table(columns: (auto, auto, 1fr, 15mm), align: (center, center, left, center),",
        f"table.header({headings}),",
        *(
            f"table.cell(colspan: 4)[{typst.grid(entry)}]," if isinstance(entry, ValueTable) else _row(entry)
            for entry in key.body
        ),
        ")",
        *(f"#v(1em){typst.grid(table)}" for table in key.lookups),
    ]
    return typst.compile_pdf("\n".join(source))


def _row(row: SchemeRow) -> str:
    content, points = "".join(map(typst.line, row.lines)), typst.text(row.points)
    if row.kind == "total":
        return f"table.cell(colspan: 3, align: right)[{content}], strong[{points}],"
    options = (
        "fill: shade"
        if row.kind == "question"
        else f"breakable: {str(_height(row) > _MOST_LINES_KEPT_TOGETHER).lower()}"
    )
    cells = (f"#strong[{typst.text(row.question)}]", typst.text(row.part), content, points)
    made = "".join(f"table.cell({options})[{cell}], " for cell in cells)
    # As a header, a question's title is never left alone at the foot of a page.
    return f"table.header(level: 2, repeat: false, {made})," if row.kind == "question" and _height(row) < 5 else made


def _height(row: SchemeRow) -> float:
    """Roughly, in lines. A row that may not break and is taller than a page would be cut off."""
    pieces = [piece for line in row.lines for piece in line.run]
    return (
        sum(
            len(piece) / 80 + piece.count("\n")
            if isinstance(piece, str)
            else len(piece.rows) + piece.latex.count("\\\\")
            for piece in pieces
        )
        + len(row.lines) / 2
    )
