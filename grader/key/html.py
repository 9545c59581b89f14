"""The key as one web page that needs no network: the browser sets its MathML, and it has no script."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from xml.etree.ElementTree import tostring

from grader.key.building import build_key
from grader.rubric.solving import Solution
from grader.typesetting.mathml import to_mathml
from grader.typesetting.model import KeyLine, Math, Run, SchemeRow, ValueTable


def render(solution: Solution, remarks: Sequence[str] = ()) -> str:
    key = build_key(solution, remarks)
    style = (Path(__file__).parent / "page.css").read_text(encoding="utf-8")
    parts = [
        f'<!DOCTYPE html>\n<html lang="{key.language}">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(key.title)}</title>\n<style>\n{style}</style>\n</head>\n<body>",
        f'<h1>{escape(key.title)}</h1>\n<p class="subtitle">{escape(key.subtitle)}</p>',
        *(f'<p class="note">{escape(note)}</p>' for note in key.notes),
    ]
    headings = "".join(f"<th>{escape(heading)}</th>" for heading in key.headings)
    for section in key.sections():
        if isinstance(section, ValueTable):
            parts.append(_grid(section))
        else:
            parts += [f'<table class="scheme">\n<thead><tr>{headings}</tr></thead>', *map(_row, section), "</table>"]
    return "\n".join([*parts, "</body>\n</html>\n"])


def _math(math: Math) -> str:
    rows = (
        f'<math displaystyle="true"><semantics>{tostring(to_mathml(row), encoding="unicode")}'
        f'<annotation encoding="application/x-tex">{escape(row)}</annotation></semantics></math>'
        for row in math.rows
    )
    return "<br>".join(rows)


def _run(run: Run) -> str:
    return "".join(
        escape(piece.strip("\n")).replace("\n", "<br>") if isinstance(piece, str) else _math(piece) for piece in run
    )


def _line(line: KeyLine) -> str:
    return f'<p class="{line.style}">{_run(line.run)}</p>'


def _row(row: SchemeRow) -> str:
    cells = (escape(row.question), escape(row.part), "\n".join(map(_line, row.lines)), row.points)
    return f'<tr class="{row.kind}">{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'


def _grid(grid: ValueTable) -> str:
    caption = f"<caption>{escape(grid.caption)}</caption>" if grid.caption else ""
    headings = "".join(f"<th>{_run(heading)}</th>" for heading in grid.headings)
    rows = "\n".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in grid.rows)
    return (
        f'<div class="wide"><table class="values">{caption}<thead><tr>{headings}</tr></thead>\n{rows}\n</table></div>'
    )
