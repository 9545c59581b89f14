"""The key as plain text, for the terminal."""

from collections.abc import Iterator, Sequence

from grader.key.building import build_key
from grader.rubric.solving import Solution
from grader.typesetting.model import SchemeRow, ValueTable, plain
from grader.wording import word

_INDENT = " " * 5


def key_text(solution: Solution, remarks: Sequence[str] = ()) -> str:
    key = build_key(solution, remarks)
    lines = [key.title, key.subtitle, *key.notes]
    for entry in (*key.body, *key.lookups):
        if isinstance(entry, ValueTable):
            lines += ["", *_grid(entry), ""]
        elif entry.kind == "question":
            title = word(key.language, "key.question_title", question=entry.question)
            lines += ["", ". ".join(dict.fromkeys((title, plain(entry.lines[0].run))))]
        elif entry.kind == "total":
            lines.append(f"{plain(entry.lines[0].run)}: {entry.points}")
        else:
            lines += _step(entry, word(key.language, "key.points_note", points=entry.points))
    return "\n".join(lines).rstrip() + "\n"


def _step(row: SchemeRow, points: str) -> Iterator[str]:
    for index, line in enumerate(row.lines):
        margin = f"  {row.part}) ".ljust(len(_INDENT)) if row.part and not index else _INDENT
        text = " ".join(plain(line.run).split())
        last = row.points and index == len(row.lines) - 1
        yield margin + ("  " if line.style == "formula" else "") + text + (f"   [{points}]" if last else "")


def _grid(grid: ValueTable) -> Iterator[str]:
    rows = [tuple(map(plain, grid.headings)), *grid.rows]
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    if grid.caption:
        yield grid.caption
    for row in rows:
        yield _INDENT + "  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))


render = key_text
