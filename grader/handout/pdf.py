"""A question paper as a PDF."""

from collections.abc import Iterator

from grader.handout.paper import PaperSection, QuestionPaper, Task
from grader.typesetting import typst_source as typst
from grader.typesetting.model import KeyLine, plain

_SHORT = 28
"""Data whose lines all have at most this many characters stand in three columns; others in two."""


def pdf_of(paper: QuestionPaper) -> bytes:
    facts = "#h(2em);".join(
        f"#box[{typst.text(f'{label}: ')}#strong[{typst.text(fact)}]]" for label, fact in paper.facts
    )
    # Printed for a whole class, a loose page must show whose it is.
    owner = typst.text(f"{paper.facts[0][1]} – ") if paper.facts else ""
    footer = f'[{owner}#counter(page).display("1 / 1", both: true)]'
    source = [
        typst.preamble(paper.title, paper.language),
        f"#set page(footer: context align(center, text(size: 9pt){footer}))",
        f"#align(center, text(size: 16pt, strong[{typst.text(paper.title)}]))",
        f"#block(width: 100%, stroke: 0.5pt, inset: 8pt, align(center)[{facts}])",
        f"#block(text(size: 9.5pt, emph[{typst.text(paper.note)}]))",
        *(block for section in paper.sections for block in _section(section)),
        *(f"#v(1em){typst.grid(table)}" for table in paper.lookups),
    ]
    return typst.compile_pdf("\n".join(source))


def _section(section: PaperSection) -> Iterator[str]:
    title = f"#strong[{typst.text(section.title)}]#h(1fr);{typst.text(section.points)}"
    yield f"#block(width: 100%, fill: shade, inset: 6pt, above: 1.4em, sticky: true)[{title}]"
    if section.text:
        yield f"#block(sticky: true)[{typst.run(section.text)}]"
    if section.data:
        yield _data(section.data)
    for task in section.tasks:
        yield from _task(task)


def _data(lines: tuple[KeyLine, ...]) -> str:
    columns = 3 if all(len(plain(line.run)) <= _SHORT for line in lines) else 2
    cells = ", ".join(f"[{typst.run(line.run)}]" for line in lines)
    grid = f"grid(columns: (1fr,) * {columns}, column-gutter: 1.5em, row-gutter: 0.75em, {cells})"
    return f"#block(width: 100%, stroke: 0.5pt + luma(170), inset: 7pt, below: 1.1em, {grid})"


def _task(task: Task) -> Iterator[str]:
    if task.lines:
        cells = (
            f"strong[{typst.text(task.label)}], [{''.join(map(typst.line, task.lines))}], [{typst.text(task.points)}]"
        )
        grid = f"grid(columns: (auto, 1fr, auto), column-gutter: 0.7em, {cells})"
        short = sum(len(plain(line.run)) // 80 + 1 + plain(line.run).count("\n") for line in task.lines) < 10
        yield f"#block(above: 1.1em, breakable: {str(not short).lower()}, {grid})"
    yield from (f"#v(0.6em){typst.grid(table)}" for table in task.grids)
