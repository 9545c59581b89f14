"""The key as a LaTeX document, for pdfLaTeX, XeLaTeX or LuaLaTeX."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from grader.key.building import build_key
from grader.notation.names import ACCENTS
from grader.notation.numbers.rounding import FROM_SUPERSCRIPT, SUPERSCRIPTS
from grader.notation.printing.latex import name_latex
from grader.rubric.solving import Solution
from grader.typesetting.model import Key, KeyLine, Math, Run, SchemeRow, ValueTable

_PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[margin=16mm,bottom=22mm]{geometry}
\usepackage{amsmath,amssymb,array,iftex,longtable}
\ifPDFTeX
  \usepackage[%s]{fontenc}
  \usepackage{lmodern}
\else
  \usepackage{fontspec}
\fi
\setlength{\parindent}{0pt}
\setlength{\tabcolsep}{4pt}
\setlength{\extrarowheight}{3pt}
\setlength{\LTpre}{6pt}
\setlength{\LTpost}{6pt}
\begin{document}"""
_COLUMNS = (
    r"|>{\centering}p{16mm}|>{\centering}p{10mm}|>{\raggedright\lineskiplimit=4pt\lineskip=5pt}p{127mm}"
    r"|>{\centering\arraybackslash}p{13mm}|"
)
_MOST_LINES_IN_A_ROW = 20
"""A row of a longtable cannot cross a page."""

_SIGNS = {
    "≤": "le", "≥": "ge", "≠": "ne", "≈": "approx", "→": "rightarrow", "⇒": "Rightarrow", "×": "times", "·": "cdot",
    "±": "pm", "∞": "infty", "∑": "Sigma", "√": "surd", "∠": "angle", "∅": "varnothing", "⌀": "varnothing",
}  # fmt: skip
_ESCAPES = (
    {sign: "\\" + sign for sign in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "[": "{[}", "]": "{]}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "*": "{*}", "−": "--", "′": "'"}
    | {sign: rf"\ensuremath{{\{name}}}" for sign, name in _SIGNS.items()}
)
_ACCENT_FIRST = re.compile(rf"\{{(?=\\(?:{'|'.join(ACCENTS)})\{{)")
# TeX's text fonts have no Greek and few raised or lowered digits.
_SPECIAL = re.compile(f"([{SUPERSCRIPTS}]+)|([₀-₉]+)|([α-ωΑ-Ω])|.", re.DOTALL)


def escape(text: str) -> str:
    """LaTeX that shows a text as it is."""

    def escaped(found: re.Match[str]) -> str:
        if found[1]:
            return rf"\textsuperscript{{{found[1].translate(FROM_SUPERSCRIPT)}}}"
        if found[2]:
            return rf"\textsubscript{{{unicodedata.normalize('NFKC', found[2])}}}"
        if found[3] and (letter := name_latex(found[3])).isascii():
            return rf"\ensuremath{{{letter}}}"
        return _ESCAPES.get(found[0], found[0]) if found[0].isprintable() else " "

    return _SPECIAL.sub(escaped, text)


def render(solution: Solution, remarks: Sequence[str] = ()) -> str:
    key = build_key(solution, remarks)
    parts = [
        rf"\begin{{center}}{{\Large\bfseries {escape(key.title)}\par}}\smallskip",
        rf"{{\large {escape(key.subtitle)}}}\end{{center}}",
        *(rf"{{\small\itshape {escape(note)}\par}}" for note in key.notes),
    ]
    for section in key.sections():
        parts += _grid(section) if isinstance(section, ValueTable) else _scheme(key, section)
    body = "\n".join(parts)
    vietnamese = key.language == "vi" or re.search("[\u1ea0-\u1ef9ơưƠƯ]", body)
    return "\n".join([_PREAMBLE % ("T1,T5" if vietnamese else "T1"), body, "\\end{document}\n"])


def _math(math: Math) -> str:
    # TeX looks through braces that hold only an accented letter, and would then see two subscripts.
    rows = (_ACCENT_FIRST.sub("{{}", row) for row in math.rows)
    return "\\newline\n\\hspace*{2.5em}".join(rf"$\displaystyle {row}$" for row in rows)


def _run(run: Run) -> str:
    return "".join(escape(piece) if isinstance(piece, str) else _math(piece) for piece in run)


def _line(line: KeyLine) -> str:
    frames = {"strong": r"\textbf{%s}", "note": r"{\small %s}", "formula": r"\hspace*{1em}%s", "text": "%s"}
    return frames[line.style] % _run(line.run)


def _scheme(key: Key, rows: Sequence[SchemeRow]) -> Iterator[str]:
    yield rf"\begin{{longtable}}{{{_COLUMNS}}}\hline"
    yield " & ".join(rf"\textbf{{{escape(heading)}}}" for heading in key.headings) + r" \\ \hline\endhead"
    for row in rows:
        lead = [rf"\textbf{{{escape(row.question)}}}" if row.question else "", escape(row.part)]
        points = rf"\textbf{{{row.points}}}" if row.kind == "total" else row.points
        for lines in _portions(row.lines):
            content = "\\par\n".join(map(_line, lines))
            yield " & ".join([*lead, content + r"\vspace{4pt}", points]) + r" \\"
            lead, points = ["", ""], ""
        yield r"\hline"
    yield r"\end{longtable}"


def _portions(lines: Sequence[KeyLine]) -> list[list[KeyLine]]:
    portions: list[list[KeyLine]] = [[]]
    used = 0.0
    for line in lines:
        height = 1 + sum(len(piece) / 80 if isinstance(piece, str) else len(piece.rows) - 1 for piece in line.run)
        if portions[-1] and used + height > _MOST_LINES_IN_A_ROW:
            portions.append([])
            used = 0
        portions[-1].append(line)
        used += height
    return portions


def _grid(grid: ValueTable) -> Iterator[str]:
    def heading(run: Run) -> str:
        # The unit goes under the symbol, to keep the column narrow.
        return r"\shortstack{\strut " + r"\\ ".join(_run((piece,)).strip() for piece in run) + "}"

    if grid.caption:
        yield rf"\begin{{center}}\textbf{{{escape(grid.caption)}}}\end{{center}}\nopagebreak"
    yield rf"{{\footnotesize\begin{{longtable}}{{|{'c|' * len(grid.headings)}}}\hline"
    yield " & ".join(map(heading, grid.headings)) + r" \\ \hline\endhead"
    yield from (" & ".join(map(escape, row)) + r" \\ \hline" for row in grid.rows)
    yield r"\end{longtable}}"
