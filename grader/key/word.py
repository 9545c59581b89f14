"""The key as a Word document with equations that can be edited, by way of pandoc.

Pandoc is given its own document tree, not markup, so no text can turn into a link, a field or a formula.
"""

import io
import json
import re
import subprocess
import zipfile
from collections.abc import Sequence
from typing import Any

from grader.errors import GraderError
from grader.key.building import build_key
from grader.key.word_layout import laid_out
from grader.rubric.solving import Solution
from grader.spreadsheets.writing import cell_text
from grader.typesetting.breaking import GRID_WIDTH, column_widths
from grader.typesetting.mathml import comma_as_point
from grader.typesetting.model import Key, KeyLine, Math, Run, SchemeRow, ValueTable
from grader.wording import say

PandocElement = dict[str, Any]

_NO_ATTRIBUTES: list[Any] = ["", [], []]
_LOOSE_END = re.compile(r"^(?==|\\approx|\\Rightarrow|\\[lgn]e\b|[<>])|(?<=/)$|\{\}$")
_HALF_A_BRACKET = re.compile(r"\\Big(\\[a-z]+|.)")
_BRACKETS = {r"\lceil": "⌈", r"\rceil": "⌉", r"\lfloor": "⌊", r"\rfloor": "⌋"}
_SCHEME = (("AlignCenter", 0.098), ("AlignCenter", 0.072), ("AlignLeft", 0.747), ("AlignCenter", 0.083))


def render(solution: Solution, remarks: Sequence[str] = ()) -> bytes:
    key = build_key(solution, remarks)
    blocks = [_styled("Title", (key.title,)), _styled("Subtitle", (key.subtitle,))]
    blocks += [_styled("Note", (note,)) for note in key.notes]
    for section in key.sections():
        blocks += _grid(section) if isinstance(section, ValueTable) else [_scheme(key, section)]
    empty = json.loads(_pandoc(b"", "--from=markdown", "--to=json"))
    document = empty | {"meta": {"lang": _element("MetaString", key.language)}, "blocks": blocks}
    made = _pandoc(json.dumps(document).encode(), "--from=json", "--to=docx", "--output=-")
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(made)) as source, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as target:
        for entry in source.infolist():
            target.writestr(entry, laid_out(entry.filename, source.read(entry), solution.rubric.decimal))
    return result.getvalue()


def _pandoc(data: bytes, *options: str) -> bytes:
    try:
        import pypandoc

        return subprocess.run(
            [pypandoc.get_pandoc_path(), *options], input=data, capture_output=True, check=True
        ).stdout
    except (ImportError, OSError):
        raise GraderError(say("key.needs_word")) from None
    except subprocess.CalledProcessError as error:
        raise GraderError(say("key.word_failed", cause=error.stderr.decode(errors="replace").strip())) from None


def _element(kind: str, content: object = None) -> PandocElement:
    return {"t": kind} if content is None else {"t": kind, "c": content}


def _math(latex: str, kind: str) -> PandocElement:
    # LibreOffice shows an error in a formula with an operator at either end, or a bracket that another row closes.
    latex = _LOOSE_END.sub(lambda _: "\\text{ }", latex)
    latex = _HALF_A_BRACKET.sub(lambda found: rf"\text{{{_BRACKETS.get(found[1], found[1])}}}", latex).replace(
        "^\\circ", r"\text{°}"
    )
    latex = re.sub(r"\*+", lambda stars: rf"\text{{{stars[0]}}}", latex)
    return _element("Math", [_element(kind), comma_as_point(latex)[0]])


def _inlines(run: Run) -> list[PandocElement]:
    inlines = []
    for piece in run:
        rows = piece.rows if isinstance(piece, Math) else cell_text(piece).strip("\n").split("\n")
        for index, row in enumerate(rows):
            inlines += [_element("LineBreak")] if index else []
            inlines.append(_math(row, "InlineMath") if isinstance(piece, Math) else _element("Str", row))
    return inlines


def _paragraph(style: str, inlines: list[PandocElement]) -> PandocElement:
    return _element("Div", [["", [], [["custom-style", style]]], [_element("Para", inlines)]])


def _styled(style: str, run: Run) -> PandocElement:
    return _paragraph(style, _inlines(run))


def _paragraphs(line: KeyLine) -> list[PandocElement]:
    if line.style == "formula" and len(line.run) == 1 and isinstance(formula := line.run[0], Math):
        return [_paragraph("Formula", [_math(row, "DisplayMath")]) for row in formula.rows]
    return [_styled({"strong": "Lead", "note": "Note", "formula": "Formula"}.get(line.style, "Working"), line.run)]


def _table(
    columns: Sequence[tuple[str, float]], head: list[list[PandocElement]], rows: list[list[list[PandocElement]]]
) -> PandocElement:
    def row(cells: list[list[PandocElement]]) -> list[Any]:
        return [_NO_ATTRIBUTES, [[_NO_ATTRIBUTES, _element("AlignDefault"), 1, 1, blocks] for blocks in cells]]

    specs = [[_element(align), _element("ColWidth", share)] for align, share in columns]
    body = [[_NO_ATTRIBUTES, 0, [], list(map(row, rows))]]
    return _element(
        "Table", [_NO_ATTRIBUTES, [None, []], specs, [_NO_ATTRIBUTES, [row(head)]], body, [_NO_ATTRIBUTES, []]]
    )


def _scheme(key: Key, rows: Sequence[SchemeRow]) -> PandocElement:
    def cells(row: SchemeRow) -> list[list[PandocElement]]:
        return [
            [_styled("Label", (row.question,))],
            [_styled("Centred", (row.part,))],
            [paragraph for line in row.lines for paragraph in _paragraphs(line)],
            [_styled("Label" if row.kind == "total" else "Centred", (row.points,))],
        ]

    return _table(_SCHEME, [[_styled("Label", (heading,))] for heading in key.headings], list(map(cells, rows)))


def _grid(grid: ValueTable) -> list[PandocElement]:
    widths = [needed + 0.3 for needed in column_widths(grid)]
    columns = [("AlignCenter", needed / max(sum(widths), GRID_WIDTH * 0.9)) for needed in widths]
    rows = [[[_styled("Value", (cell,))] for cell in row] for row in grid.rows]
    table = _table(columns, [[_styled("Value", heading)] for heading in grid.headings], rows)
    return [_styled("Caption", (grid.caption,)), table] if grid.caption else [table]
