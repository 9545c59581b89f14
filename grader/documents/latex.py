"""A LaTeX file. It is read, never run, so ``\\input`` is noted and not followed."""

import re

from grader.documents.building import DocumentBuilder
from grader.documents.counters import OpenList
from grader.documents.displayed_math import MATH_ENVIRONMENTS, math_lines
from grader.documents.macros import NUMBERING, expand_macros, group_at
from grader.documents.model import Document

_COMMENT = re.compile(r"(\\[\\%])|%.*")
_TOKEN = re.compile(r"\\([A-Za-z]+)\*?|\\.|\$\$?|[&\n{}~]", re.DOTALL)
_OPTION = re.compile(r"[ \t]*\[([^\[\]\n]{0,200})\]")
_CLOSING = {
    "$": re.compile(r"(?<!\\)\$"),
    "$$": re.compile(r"\$\$"),
    r"\(": re.compile(r"\\\)"),
    r"\[": re.compile(r"(?<!\\)\\\]"),
}
_MAX_FORMULA = 20_000
_MATH = re.compile(rf"(?:{MATH_ENVIRONMENTS})\*?")
_TITLE = re.compile(rf"\\(?:title|author|[lcr]head|{NUMBERING})\b")
_COUNTER = re.compile(r"\\(arabic|alph|Alph|roman|Roman)\b|(?<![^\W\d])([1aAiI])(?![^\W\d]|\d)")
_KINDS = {"arabic": "1", "alph": "a", "Alph": "A", "roman": "i", "Roman": "I"}

_TABLES = {"tabular": 1, "tabular*": 2, "tabularx": 2, "tabulary": 2, "longtable": 1, "tblr": 1}
"""With how many arguments come before the rows."""
_LISTS = {"enumerate": "", "questions": "1", "parts": "a", "subparts": "i", "itemize": "", "description": ""}
_PROBLEMS = frozenset({"problem", "question", "exercise", "cau", "bai"})
_SECTIONS = ("chapter", "section", "subsection", "subsubsection", "paragraph")
_INCLUDES = frozenset({"input", "include", "subfile", "includepdf", "lstinputlisting", "verbatiminput", "import"})
_BREAKS = frozenset({"par", "newline", "linebreak", "newpage", "clearpage", "and", "maketitle"})
_WORDS = {"textsubscript": "_", "textsuperscript": "^", "textdegree": "°", "quad": "  ", "qquad": "  ", "hfill": "  "}
# Each with how many arguments go with it. What is struck out is not an answer.
_DROPPED = dict.fromkeys(
    """label ref eqref cite vspace hspace usepackage documentclass pagestyle thispagestyle color textcolor cline
    cmidrule rowcolor cellcolor sout st xout date geometry""".split(),  # noqa: SIM905
    1,
) | {"setlength": 2, "setcounter": 2, "addtocounter": 2, "multirow": 2, "resizebox": 2, "rule": 2}
_DROPPED |= dict.fromkeys(
    """hline toprule midrule bottomrule centering noindent indent medskip bigskip smallskip textbf textit emph texttt
    underline textrm textsc textsf text mbox fbox makecell caption bfseries itshape bf it rm small footnotesize large
    Large LARGE huge Huge normalsize tableofcontents endhead endfirsthead endfoot endlastfoot noalign tightlist
    raggedright shortstack strut arraybackslash title author lhead chead rhead
    """.split(),  # noqa: SIM905
    0,
)


def read_latex(name: str, text: str) -> Document:
    text = expand_macros(_COMMENT.sub(lambda found: found[1] or "", text)).partition(r"\end{document}")[0]
    preamble, begins, body = text.partition(r"\begin{document}")
    if begins:
        # The title block says whose paper it is.
        text = "\n".join(line if _TITLE.search(line) else "" for line in preamble.split("\n")) + body
    return _LatexReader(name, text).read()


def _labelled(label: str) -> OpenList | None:
    found = _COUNTER.search(label)
    if not found:
        return None
    return OpenList(found[2] or _KINDS[found[1]], re.sub(r"\\[A-Za-z]+|[{}(]", "", label[: found.start()]).lstrip())


class _LatexReader:
    def __init__(self, name: str, text: str) -> None:
        self._text, self._position = text, 0
        self._layout = DocumentBuilder(name)
        self._lists: list[OpenList] = []
        self._sections = [0] * len(_SECTIONS)
        self._numbering: dict[int, str] = {}
        self._table_depths: list[int] = []
        """For each open table, how many groups were open at its start. In a further one, a row's end is a line's."""
        self._problems = 0
        self._kept_until = -1
        self._unclosed: dict[re.Pattern[str], int] = {}
        self._braces: list[str] = []
        """For each open group, what its end does: nothing, ``}`` to write it, or ``heading`` to end one."""

    def read(self) -> Document:
        while token := _TOKEN.search(self._text, self._position):
            self._layout.write(self._text[self._position : token.start()])
            self._position = token.end()
            if token[1]:
                self._command(token[1], token[0])
            else:
                self._mark(token[0])
        self._layout.write(self._text[self._position :])
        return self._layout.finish()

    def _move(self, position: int) -> None:
        self._layout.number += self._text.count("\n", self._position, position)
        self._position = position

    def _argument(self) -> str:
        inside, end = group_at(self._text, self._position) or ("", self._position)
        self._move(end)
        return inside

    def _option(self) -> str:
        found = _OPTION.match(self._text, self._position)
        self._position = found.end() if found else self._position
        return found[1] if found else ""

    def _skip_to(self, closing: str) -> None:
        end = self._text.find(closing, self._position)
        self._move(len(self._text) if end < 0 else end + len(closing))

    def _mark(self, mark: str) -> None:
        layout = self._layout
        if mark in _CLOSING:
            self._math(_CLOSING[mark], displayed=mark in ("$$", r"\["))
        elif mark in ("\n", "\\\n"):
            layout.write(" ")
            if not layout.in_table and layout.style != "heading":
                layout.end_paragraph()
            layout.number += 1
        elif mark == "\\\\":
            self._option()
            if layout.in_table and len(self._braces) > self._table_depths[-1]:
                layout.end_paragraph()
            else:
                self._end_row()
        elif mark == "&" and layout.in_table:
            layout.start_cell()
        elif mark == "{":
            # After a command that is kept, such as \SI or \frac, the braces are its own.
            before = self._text[max(self._position - 2, 0) : self._position - 1]
            kept = self._kept_until == self._position - 1 or before in ("_", "^")
            self._braces.append("}" if kept else "")
            layout.write("{" if kept else "")
        elif mark == "}":
            self._close_group()
        else:
            layout.write(mark[1] if mark[1:] in ("%", "&", "_", "#") else " ")

    def _close_group(self) -> None:
        ending = self._braces.pop() if self._braces else ""
        if ending == "heading":
            self._layout.end_paragraph()
            self._layout.style = "text"
        elif ending:
            self._layout.write("}")
            self._kept_until = self._position

    def _end_row(self) -> None:
        self._layout.end_row()
        if self._layout.in_table:
            self._layout.start_cell()

    def _math(self, closing: re.Pattern[str], *, displayed: bool) -> None:
        layout = self._layout
        if self._position < self._unclosed.get(closing, 0):
            return
        end = closing.search(self._text, self._position, self._position + _MAX_FORMULA)
        if not end:
            # No closing mark lies within reach, so the openings that follow closely need not look again.
            self._unclosed[closing] = self._position + _MAX_FORMULA // 10
            return
        first, latex = layout.number, self._text[self._position : end.start()]
        for offset, piece in math_lines(latex if displayed else latex.replace("\n", " ")):
            if displayed:
                layout.end_paragraph()
            layout.number = first + offset
            layout.write(piece)
        layout.number = first
        self._move(end.end())

    def _command(self, name: str, written: str) -> None:
        layout = self._layout
        if name == "begin":
            self._begin(self._argument())
        elif name == "end":
            self._end(self._argument())
        elif name == "item" or (name in ("question", "part", "subpart") and self._lists):
            self._item(name)
        elif name in _SECTIONS or name == "part":
            self._section(name, numbered=not written.endswith("*"))
        elif name == "includegraphics" or name in _INCLUDES:
            layout.hide("include" if name in _INCLUDES else "picture")
            self._option()
            self._argument()
        elif name == "multicolumn":
            count = self._argument()
            self._argument()
            layout.widen_cell(int(count) if count.isdecimal() and len(count) < 4 else 1)
        elif name == NUMBERING:
            self._set_numbering(len(self._argument()) - 1, self._argument())
        elif name == "footnote":
            self._option()
            layout.footnote(self._argument().replace("\n", " "))
        elif name == "iffalse":
            self._skip_to(r"\fi")
        elif name == "tabularnewline":
            self._end_row()
        elif name in _BREAKS:
            layout.end_paragraph()
        elif name in _DROPPED:
            if name in ("makecell", "shortstack"):
                self._option()
            for _ in range(_DROPPED[name]):
                self._option()
                self._argument()
        else:
            layout.write(_WORDS.get(name, written))
            self._kept_until = self._position

    def _begin(self, name: str) -> None:
        layout = self._layout
        if _MATH.fullmatch(name):
            self._math(re.compile(rf"\\end\s*\{{{re.escape(name)}\}}"), displayed=True)
            return
        option = self._option()
        if name in ("tikzpicture", "picture", "circuitikz", "comment"):
            if name != "comment":
                layout.hide("picture")
            self._skip_to(rf"\end{{{name}}}")
        elif name in _TABLES:
            for _ in range(_TABLES[name]):
                self._argument()
            self._table_depths.append(len(self._braces))
            layout.start_table()
            layout.start_cell()
        elif name in _LISTS:
            self._lists.append(self._new_list(name, option))
        elif name in _PROBLEMS:
            self._problems += 1
            layout.end_paragraph()
            layout.write(f"Problem {option or self._argument() or self._problems}. ")
        elif name in ("minipage", "multicols"):
            self._argument()

    def _new_list(self, name: str, option: str) -> OpenList:
        label = next((key for key in option.split(",") if "label" in key or "=" not in key), "").rpartition("=")[2]
        if name != "enumerate":
            return OpenList(_LISTS[name], "Question " if name == "questions" else "")
        depth = min(sum(bool(outer.kind) for outer in self._lists[-8:]), 3)
        return _labelled(label) or _labelled(self._numbering.get(depth, "")) or OpenList("1aiA"[depth])

    def _set_numbering(self, depth: int, label: str) -> None:
        if not (numbered := _labelled(label)):
            return
        if self._lists and not self._lists[-1].count:
            self._lists[-1] = numbered
        else:
            self._numbering[depth] = label

    def _end(self, name: str) -> None:
        if name in _TABLES and self._table_depths:
            self._table_depths.pop()
            self._layout.end_table()
        elif name in _LISTS and self._lists:
            self._lists.pop()
        self._layout.end_paragraph()

    def _item(self, name: str) -> None:
        self._layout.end_paragraph()
        # After \question and \part, the option is the points.
        if (label := self._option()) and name == "item":
            self._layout.write(re.sub(r"\\text[a-z]+\{([^{}]*)\}", r"\1", label) + " ")
        elif self._lists and (items := self._lists[-1]).kind:
            items.count += 1
            self._layout.write(items.label)
            if label:
                self._layout.write(f"({label} points) ")

    def _section(self, name: str, *, numbered: bool) -> None:
        self._option()
        if not self._text.startswith("{", self._position):
            return
        self._position += 1
        self._braces.append("heading")
        self._layout.end_paragraph()
        self._layout.style = "heading"
        if numbered and name in ("section", "subsection"):
            level = _SECTIONS.index(name)
            self._sections[level:] = [self._sections[level] + 1] + [0] * (len(_SECTIONS) - level - 1)
            self._layout.write(".".join(map(str, self._sections[1 : level + 1])) + ". ")
