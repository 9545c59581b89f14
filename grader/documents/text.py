"""Plain text and Markdown. Text from a scan mixes tabs, pipe tables, HTML and LaTeX, so both take them all."""

import html
import re
from collections.abc import Iterator

from grader.documents.building import DocumentBuilder
from grader.documents.displayed_math import MATH_ENVIRONMENTS, MATH_MARK, math_lines
from grader.documents.markup import BLOCKS, DROPPED, Markup
from grader.documents.model import Document, Line
from grader.notation.numbers.patterns import DIGIT_RUN, SIGN

_NAMES = "|".join(
    sorted(BLOCKS | DROPPED - {"title", "template", "noscript", "iframe"})
    + "table thead tbody tfoot tr td th sub sup b i u em strong span font mark code img html".split()  # noqa: SIM905
    + ["math", "semantics", "annotation", "m(?:i|n|o|row|frac|sqrt|root|sub|sup|subsup|text|over|under|space|style)"]
)
_ATTRIBUTE = re.compile(r"""([\w-]+)=(?:"([^"<>]*)"|'([^'<>]*)'|([^\s"'<>]+))""")
_TAG = re.compile(rf"""<(/?)({_NAMES})((?:\s+[\w-]+=(?:"[^"<>]*"|'[^'<>]*'|[^\s"'<>]+))*)\s*(/?)>""", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:[A-Za-z]{2,8}\d?|#\d{1,6}|#x[\da-fA-F]{1,5});")
_MARKED_UP = re.compile(r"[\t|<&\\]|\*\*|~~|!\[")

_DISPLAY = re.compile(rf"\$\$|(?<!\\)\\\[|\\begin\{{({MATH_ENVIRONMENTS})(\*?)\}}")
_DISPLAY_LINES = 60
_MATH = re.compile(r"(\$\$[^$]*\$\$|\$[^$]*\$)")
_RULE = re.compile(r"[\s|:+]*[-=]{3}[-=\s|:+]*|\|[\s|:]*-[-\s|:]*|(?:\* ?){3,}|```\w*|~~~\w*")
_PIPE = re.compile(r"\$[^$]*\$|\\\||(\|)")
_HEADING = re.compile(r"#{1,6}\s+")
# Between two operands, ** is a power.
_BOLD = re.compile(r"(?<![\w)}\]*])\*\*(?=\S)(.{1,500}?)(?<=\S)\*\*(?![\d(])")
_BOLD_HEADING = re.compile(r"\*\*((?:[IVX]{1,4}|\d{1,2})\. [^\W\d][^*]{0,200})\*\*")
_ITALIC = re.compile(r"(?<![^\s(])(\*|__?)(?=[^\s*_])([^*]{1,300}?)(?<=[^\s^_])\1(?![^\s).,;:])")
_STRUCK = re.compile(r"~~(?=\S)[^~]{1,500}~~")
_PICTURE = re.compile(r"!\[[^\]]{0,300}\](?:\([^()]*\)|\[[^\[\]]{0,99}\])")
_ESCAPE = re.compile(r"\\([_*#.|<>+=~-])")
# Colour codes, and zeros that pad a line.
_PROGRAM_OUTPUT = re.compile(r"\x1b\[[\d;]*m|\x00++(?![^\n])")
_GAP = re.compile(r" {2,}")
_FIGURE = re.compile(f"{SIGN}?{DIGIT_RUN}|-")
_COMMENT = re.compile(r"<!--(?:(?!<!--).)*?-->|^\[[^\]\n]{1,99}\]: <?data:[^\n]*", re.DOTALL | re.MULTILINE)


def read_text(name: str, text: str) -> Document:
    return _read(name, text, markdown=False)


def read_markdown(name: str, text: str) -> Document:
    return _read(name, _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text), markdown=True)


def _read(name: str, text: str, *, markdown: bool) -> Document:
    layout = DocumentBuilder(name)
    markup = Markup(layout)
    table, piped = 0, False
    lines = list(_lines(_PROGRAM_OUTPUT.sub("", text).replace("\xa0", " ")))
    for index, (number, line) in enumerate(lines):
        layout.number, stripped = number, line.strip()
        if not stripped or _RULE.fullmatch(stripped):
            table, piped = (table, piped) if stripped else (0, False)
            continue
        if stripped[0] == "#" and not markdown and "\t" not in stripped[:2]:
            layout.add(Line(number, (stripped.lstrip("# "),), style="comment"))
            continue
        if not (markdown or layout.in_table or markup.busy or _MARKED_UP.search(line)):
            layout.add(Line(number, (stripped,)))
            table, piped = 0, False
            continue
        heading = _HEADING.match(stripped) if markdown else None
        if heading:
            layout.style, line = "heading", stripped[heading.end() :].rstrip("# ")
        below = lines[index + 1][1].strip() if index + 1 < len(lines) else ""
        piped = "|" in line and (piped or _is_boxed(stripped) or ("|" in below and bool(_RULE.fullmatch(below))))
        cells = _pipe_cells(stripped) if piped else line.split("\t")
        table = (table or layout.new_table()) if len(cells) > 1 else 0
        for cell in cells:
            if len(cells) > 1 and not layout.in_table:
                layout.start_cell()
            _write(_inline(cell, markdown=markdown) + " ", markup)
        if layout.in_table:
            layout.end_paragraph()
        else:
            layout.end_row(table)
        layout.style = "text"
        markup.end_strike()
    return layout.finish()


def _lines(text: str) -> Iterator[tuple[int, str]]:
    lines = _with_tabs(text.split("\n")) if "  " in text else text.split("\n")
    if "$$" not in text and "\\[" not in text and "\\begin" not in text:
        yield from enumerate(lines, 1)
        return
    index = 0
    while index < len(lines):
        if block := _display(lines, index):
            before, latex, after = block
            pieces = math_lines(latex) or [(0, "")]
            pieces[0] = (pieces[0][0], before + pieces[0][1])
            pieces[-1] = (pieces[-1][0], pieces[-1][1] + after)
            yield from ((index + 1 + offset, piece) for offset, piece in pieces)
            index += latex.count("\n")
        else:
            yield index + 1, lines[index]
        index += 1


def _with_tabs(lines: list[str]) -> list[str]:
    """A table that is lined up with spaces: a heading row, and under it rows of as many numbers."""
    for index, line in enumerate(lines):
        headings = _GAP.split(line.strip())
        if len(headings) < 2 or "\t" in line or "|" in line or _FIGURE.fullmatch(headings[-1]):
            continue
        first = index + 1 + (index + 1 < len(lines) and _RULE.fullmatch(lines[index + 1].strip()) is not None)
        for below in range(first, len(lines)):
            cells = _GAP.split(lines[below].strip())
            cells = cells if len(cells) == len(headings) else lines[below].split()
            if len(cells) != len(headings) or not all(map(_FIGURE.fullmatch, cells[1:])) or "=" in cells[0]:
                break
            lines[index], lines[below] = "\t".join(headings), "\t".join(cells)
    return lines


def _display(lines: list[str], index: int) -> tuple[str, str, str] | None:
    """A displayed formula that this line opens and a later one closes: the text before, it, and the text after."""
    line, position = lines[index], 0
    while opening := _DISPLAY.search(line, position):
        closing = rf"\end{{{opening[1]}{opening[2]}}}" if opening[1] else "$$" if opening[0] == "$$" else r"\]"
        if (end := line.find(closing, opening.end())) < 0:
            rest = "\n".join([line[opening.end() :], *lines[index + 1 : index + _DISPLAY_LINES]])
            latex, closed, after = rest.partition(closing)
            return (line[: opening.start()], latex, after.partition("\n")[0]) if closed else None
        position = end + len(closing)
    return None


def _is_boxed(line: str) -> bool:
    """``|x| = |y|`` is an equation."""
    return line[0] == line[-1] == "|" and line.count("|") > 2 and not re.search(r"\|\s*[=<>≤≥]\s*\|", line)


def _pipe_cells(line: str) -> list[str]:
    bars = [-1, *(found.start() for found in _PIPE.finditer(line) if found[1]), len(line)]
    cells = [line[bars[index] + 1 : bars[index + 1]].replace("\\|", "|") for index in range(len(bars) - 1)]
    return cells[line.startswith("|") : len(cells) - line.endswith("|")]


def _inline(text: str, *, markdown: bool) -> str:
    text = MATH_MARK.sub("$", text)
    if "**" in text:
        text = _BOLD.sub(r"\1", _BOLD_HEADING.sub(r"<br>\1<br>", text) if "****" in text else text)
    text = _PICTURE.sub("<img>", _STRUCK.sub(" ", text))
    if not markdown:
        return text
    pieces = _MATH.split(re.sub(r"^\s*(?:>\s)+|\\$", "", text))
    pieces[::2] = [_ESCAPE.sub(r"\1", _ITALIC.sub(r"\2", piece)).replace("`", "") for piece in pieces[::2]]
    return "".join(pieces)


def _write(text: str, markup: Markup) -> None:
    position = 0
    for tag in _TAG.finditer(text):
        markup.data(_unescaped(text[position : tag.start()]))
        position, name = tag.end(), tag[2].lower()
        if not tag[1]:
            markup.start(name, {key.lower(): "".join(value) for key, *value in _ATTRIBUTE.findall(tag[3])})
        if tag[1] or tag[4]:
            markup.end(name)
    markup.data(_unescaped(text[position:]))


def _unescaped(text: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
