"""The key as Markdown, with formulas between dollar signs."""

import re
from collections.abc import Iterable, Iterator, Sequence

from grader.key.building import build_key
from grader.rubric.solving import Solution
from grader.typesetting.model import KeyLine, Math, Run, SchemeRow, ValueTable

# Also what makes a link of a bare address. A backslash is not enough for $, | and brackets in every viewer.
_MARKUP = re.compile(r"[\\`*_~#{}^@]|:(?=//)|(?<=www)\.")
_ENTITIES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", "|": "&#124;", "$": "&#36;", "[": "&#91;", "]": "&#93;"}
)


def render(solution: Solution, remarks: Sequence[str] = ()) -> str:
    key = build_key(solution, remarks)
    blocks = [f"# {escape(key.title)}", f"**{escape(key.subtitle)}**", *map(escape, key.notes)]
    for section in key.sections():
        if isinstance(section, ValueTable):
            blocks += [f"**{escape(section.caption)}**"] if section.caption else []
            cells = ([escape(cell) for cell in row] for row in section.rows)
            blocks.append(_table(list(map(_run, section.headings)), ["--:"] * len(section.headings), cells))
        else:
            blocks.append(_table(key.headings, [":-:", ":-:", ":--", ":-:"], map(_cells, section)))
    return "\n\n".join(blocks) + "\n"


def escape(text: str) -> str:
    """Markdown that shows a text as it is, on one line."""
    spaced = re.sub(r"[\s\x00-\x1f\x7f]+", " ", text)
    return _MARKUP.sub(lambda found: "\\" + found[0], spaced).translate(_ENTITIES)


def _math(math: Math) -> str:
    # A bar would end the table's cell, and a viewer without mathematics would take <b> for a tag.
    latex = re.sub(r"<(?=\S)", "< ", math.latex.replace("|", r"\vert "))
    return f"${latex.strip()}$"


def _run(run: Run) -> str:
    return "".join(escape(piece) if isinstance(piece, str) else _math(piece) for piece in run).strip()


def _line(line: KeyLine) -> str:
    text = _run(line.run)
    return f"**{text}**" if line.style == "strong" and text else text


def _cells(row: SchemeRow) -> Iterator[str]:
    yield f"**{escape(row.question)}**" if row.question else ""
    yield escape(row.part)
    yield "<br>".join(map(_line, row.lines))
    yield f"**{row.points}**" if row.kind == "total" else row.points


def _table(headings: Sequence[str], rules: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, rules, *rows))
