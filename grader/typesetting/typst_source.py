"""Text, formulas and tables as Typst, and Typst as PDF. Whatever came from a file is written as a string literal."""

import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from xml.etree.ElementTree import Element

from grader.typesetting.breaking import GRID_WIDTH, column_widths
from grader.typesetting.mathml import to_mathml
from grader.typesetting.model import KeyLine, Math, Run, ValueTable
from grader.wording import Language

# What the fonts inside Typst cover: Latin with Vietnamese, Greek, Cyrillic, punctuation and mathematics.
_BEYOND_BUNDLED_FONTS = re.compile("[^\0-\u04ff\u1d00-\u22ff\u2308-\u230b\U0001d400-\U0001d7ff]")
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
_ACCENTS = {"¯": "macron", "―": "macron", "^": "hat", "~": "tilde", "˙": "dot", "¨": "dot.double", "→": "arrow"}
_FUNCTION = re.compile("[a-zA-Z][a-zA-Z0-9]+")

_PREAMBLE = """
#set page(paper: "a4", margin: (x: 16mm, top: 16mm, bottom: 18mm), numbering: "1 / 1")
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10.5pt, hyphenate: false)
#set par(spacing: 0.75em)
#set table(stroke: 0.5pt + luma(130), inset: (x: 5pt, y: 5.5pt))
#let shade = rgb("#DDE6F3")
// A formula is as tall as it looks, so that fractions on two lines never touch.
#show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
#let words(body) = text(font: "Libertinus Serif", body)
// The last resort for what could not be broken: smaller, but never cut off.
#let fitted(body) = layout(room => {
  let wide = measure(body).width
  if wide > room.width { scale(room.width / wide * 100%, reflow: true, box(width: wide, body)) } else { body }
})
"""


def preamble(title: str, language: Language) -> str:
    """Sets up an A4 page, and defines what the other functions here rely on."""
    return f'#set document(title: {string(title)}, date: none)\n#set text(lang: "{language}")' + _PREAMBLE


def compile_pdf(source: str) -> bytes:
    import typst

    # Searching the machine's fonts is slow, and makes the result depend on the machine.
    fonts = _fonts(system=bool(_BEYOND_BUNDLED_FONTS.search(source)))
    pdf: bytes = typst.compile(source.encode("utf-8"), font_paths=fonts)  # type: ignore[call-overload]
    return pdf


@cache
def _fonts(*, system: bool) -> object:
    import typst

    return typst.Fonts(include_system_fonts=system)


def string(text: str) -> str:
    """A string literal."""
    return '"' + _CONTROL.sub(" ", text).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def text(words: str) -> str:
    """Markup that shows `words` as they are."""
    return f"#{string(words)};" if words else ""


@lru_cache(maxsize=4096)
def math(latex: str) -> str:
    """Markup for LaTeX that the grader made, such as a symbol."""
    return f"#box($display({_converted(to_mathml(latex))})$);"


def run(pieces: Run) -> str:
    """Markup for text with formulas in it."""

    def typeset(piece: Math) -> str:
        return "#linebreak();#h(1.5em);".join(map(math, piece.rows))

    return "".join(text(piece) if isinstance(piece, str) else typeset(piece) for piece in pieces)


def line(shown: KeyLine) -> str:
    """Markup for one paragraph."""
    if shown.style == "formula" and len(shown.run) == 1 and isinstance(formula := shown.run[0], Math):
        first, *rest = (f"fitted[{math(row)}]" for row in formula.rows)
        return "".join([f"#pad(left: 1em, {first})", *(f"#pad(left: 2.5em, {row})" for row in rest)])
    body = run(shown.run)
    styles = {
        "strong": f"#block(sticky: true, strong[{body}])",
        "note": f"#block(text(size: 9.5pt, fill: luma(70))[{body}])",
        "formula": f"#pad(left: 1em)[{body}]",
    }
    return styles.get(shown.style, f"#block[{body}]")


def grid(shown: ValueTable) -> str:
    """A table of values, centred, with its heading repeated on each page."""
    headings = ", ".join(f"table.cell(fill: shade)[{run(heading)}]" for heading in shown.headings)
    cells = "".join(f", [{text(cell)}]" for row in shown.rows for cell in row)
    caption = f"#block(sticky: true, strong[{text(shown.caption)}])" if shown.caption else ""
    widths = column_widths(shown)
    # Left to itself, Typst would squeeze the widest numbers before it wraps a heading.
    columns = "".join(f"{each:.1f}fr, " if sum(widths) > 0.6 * GRID_WIDTH else "auto, " for each in widths)
    table = (
        f"table(columns: ({columns}), align: center + horizon, inset: (x: 4pt, y: 4pt), "
        f"table.header({headings}){cells})"
    )
    long = "true" if len(shown.rows) > 25 else "false"
    return f"#block(width: 100%, breakable: {long}, align(center)[{caption}#text(size: 9pt, {table})])"


def _joined(elements: Iterable[Element]) -> str:
    """Typst keeps a space that stands beside a text, and needs one between any other two things."""
    joined = ""
    for piece in filter(None, map(_converted, elements)):
        joined += piece if not joined or joined.endswith(";") or piece.startswith("#") else f" {piece}"
    return joined


def _converted(element: Element) -> str:
    if convert := _LAYOUTS.get(element.tag):
        return convert(element)
    content = (element.text or "").replace("\xa0", " ")
    if not content:
        return _joined(element)
    if element.tag == "mtext":
        return f"#words({string(content)});"
    if element.tag == "mn":
        return " ".join('class("normal", \\,)' if sign == "," else _sign(sign) for sign in content)
    if _FUNCTION.fullmatch(content):
        return f"op({string(content)})"
    signs = " ".join(map(_sign, content))
    if element.tag == "mo":
        return f"stretch({signs}, size: #1.7em)" if element.get("minsize") else signs
    return f"upright({signs})" if element.get("mathvariant") == "normal" else signs


def _sign(character: str) -> str:
    return character if character.isalnum() else f"\\u{{{ord(character):x}}}"


def _part(element: Element) -> str:
    return _converted(element) or "zws"


def _row(element: Element) -> str:
    fenced = len(element) > 1 and element[0].get("fence") == "true"
    for index in reversed(range(1, len(element) - 1)):
        if element[index].tag == "mtable" and not fenced:
            # A matrix and its brackets come as three neighbours.
            matrix = Element("mrow")
            matrix.extend(element[index - 1 : index + 2])
            matrix[0].set("fence", "true")
            element[index - 1 : index + 2] = [matrix]
    return f"lr({_joined(element)})" if fenced else _joined(element)


def _scripts(element: Element) -> str:
    base, *scripts = element
    sides = {"msub": ["br"], "msup": ["tr"], "msubsup": ["br", "tr"]}[element.tag]
    attached = []
    for side, script in zip(sides, scripts, strict=True):
        primes = sum("′″‴⁗".find(sign) + 1 for sign in script.text or "")
        attached.append(f"{side}: {f'primes(#{primes})' if primes else _part(script)}")
    return f"attach({_part(base)}, {', '.join(attached)})"


def _fraction(element: Element) -> str:
    """A fraction inside another keeps its size, since its digits must be read too."""
    parts = (_part(part) if part.find(".//mfrac") is None else f"display({_part(part)})" for part in element)
    return f"frac({', '.join(parts)})"


def _over(element: Element) -> str:
    accent = _ACCENTS.get(element[1].text or "")
    return (
        f"accent({_part(element[0])}, {accent})" if accent else f"attach({_part(element[0])}, t: {_part(element[1])})"
    )


def _table(element: Element) -> str:
    rows = "; ".join(", ".join(map(_part, row)) for row in element)
    return f"mat(delim: #none, column-gap: #1em, {rows})"


_LAYOUTS: dict[str, Callable[[Element], str]] = {
    "mrow": _row,
    "mfrac": _fraction,
    "msqrt": lambda element: f"sqrt({_joined(element)})",
    "mroot": lambda element: f"root({_part(element[1])}, {_part(element[0])})",
    "mspace": lambda element: "thin",
    "mover": _over,
    "mtable": _table,
    "munder": lambda element: f"attach({_part(element[0])}, b: {_part(element[1])})",
    "munderover": lambda element: f"attach({_part(element[0])}, b: {_part(element[1])}, t: {_part(element[2])})",
    **dict.fromkeys(("msub", "msup", "msubsup"), _scripts),
}
