"""What HTML's tags mean for a document's lines, whether they come from a page or stand inside a text file."""

import html
import re

from grader.documents.building import DocumentBuilder
from grader.documents.counters import OpenList
from grader.documents.mathml import MathReader

HEADINGS = frozenset({"h1", "h2", "h3", "h4", "h5", "h6"})
BLOCKS = HEADINGS | {
    *("p", "div", "br", "hr", "li", "ul", "ol", "dl", "dt", "dd", "pre", "blockquote", "caption", "center"),
    *("section", "article", "header", "footer", "figure", "figcaption", "details", "summary", "body"),
}
# What is struck out is not an answer.
DROPPED = frozenset({"script", "style", "title", "template", "noscript", "del", "s", "strike", "svg", "iframe"})
_EMPTY = frozenset({"br", "hr", "img", "meta", "link", "input", "col", "embed", "wbr", "source", "area", "base"})
_PICTURES = frozenset({"img", "svg", "object", "embed", "canvas", "iframe", "video"})
_UNSEEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden|line-through")
# MathJax and KaTeX keep a drawn copy of each formula beside its source.
_DRAWN_COPY = re.compile(
    r"\b(?:katex-html|MathJax_Preview|MathJax_Display|MathJax_CHTML|MathJax_SVG|hidden-readable)\b"
)
_TEX_PICTURE = re.compile(r"tex|equation|math", re.IGNORECASE)
_RAISED = re.compile(r"vertical-align\s*:\s*(sub|sup)")
_LIST_STYLE = re.compile(r"(lower|upper)-(alpha|latin|roman)")
_MAX_OPEN = 200


class Markup:
    """Takes HTML's tags and text in order, and writes what they show into a document."""

    def __init__(self, layout: DocumentBuilder) -> None:
        self._layout = layout
        self._dropping, self._depth = "", 0
        self._math: MathReader | None = None
        self._scripts: list[tuple[str, str]] = []
        """Inline elements still open, each with the text that closes it."""
        self._lists: list[OpenList] = []
        self._bullet = ""
        self._formula: list[str] | None = None

    @property
    def busy(self) -> bool:
        """Inside something whose text is not simply written out."""
        return bool(self._dropping or self._math or self._bullet)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2] if tag.startswith(("m:", "mml:")) else tag
        if self._dropping:
            self._depth += tag == self._dropping
        elif self._math:
            self._math.start(tag, attributes)
        elif tag == "math":
            self._math = MathReader()
        elif tag == "script" and attributes.get("type", "").startswith("math/tex"):
            self._formula = []
        else:
            unseen = _is_unseen(attributes)
            if tag in _PICTURES and not unseen:
                self._picture(attributes)
            if tag in DROPPED or unseen:
                self._dropping, self._depth = ("" if tag in _EMPTY else tag), 1
            else:
                self._open(tag, attributes)

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2] if tag.startswith(("m:", "mml:")) else tag
        if self._dropping:
            self._depth -= tag == self._dropping
            self._dropping = self._dropping if self._depth else ""
        elif self._math and tag != "math":
            self._math.end()
        elif self._math:
            latex, self._math = self._math.latex(), None
            self.data(f"${latex}$")
        elif self._formula is not None:
            latex, self._formula = " ".join(html.unescape("".join(self._formula)).split()), None
            self.data(f"${latex}$")
        else:
            self._close(tag)

    def end_strike(self) -> None:
        """In a text file, a ``<s>`` that is never closed must not take the rest of the paper with it."""
        if self._dropping not in ("script", "style", "svg"):
            self._dropping = ""

    def data(self, text: str) -> None:
        if self._dropping:
            return
        if self._math:
            self._math.data(text)
        elif self._formula is not None:
            self._formula.append(text)
        elif self._bullet and text.strip():
            self._layout.write(self._bullet + text)
            self._bullet = ""
        else:
            self._layout.write(text)

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        layout, style = self._layout, attributes.get("style", "")
        if tag in BLOCKS:
            layout.end_paragraph()
        if tag in HEADINGS:
            layout.style = "heading"
        elif tag in ("sub", "sup", "span") and len(self._scripts) < _MAX_OPEN:
            raised = _RAISED.search(style)
            mark = {"sub": "_{", "sup": "^{"}.get(raised[1] if raised else tag, "")
            self._scripts.append((tag, "}" if mark else ""))
            layout.write(mark)
        elif tag == "input" and attributes.get("type", "text") in ("text", "number"):
            layout.write(f" {attributes.get('value', '')} ")
        elif tag == "table":
            layout.start_table()
        elif tag == "tr" and layout.in_table:
            layout.end_row()
        elif tag in ("td", "th") and layout.in_table:
            layout.start_cell(_whole(attributes.get("colspan")), _whole(attributes.get("rowspan")))
        elif tag in ("ol", "ul"):
            kind = _list_kind(attributes) if tag == "ol" else ""
            self._lists.append(OpenList(kind, count=_whole(attributes.get("start")) - 1))
        elif tag == "li" and self._lists and (items := self._lists[-1]).kind:
            items.count = _whole(attributes.get("value"), items.count + 1)
            self._bullet += items.label

    def _close(self, tag: str) -> None:
        layout = self._layout
        if self._scripts and self._scripts[-1][0] == tag:
            layout.write(self._scripts.pop()[1])
        elif tag == "table":
            layout.end_table()
        elif tag == "tr" and layout.in_table:
            layout.end_row()
        elif tag in BLOCKS:
            if tag == "li":
                self._bullet = ""
            layout.end_paragraph()
            if tag in HEADINGS:
                layout.style = "text"
            if tag in ("ol", "ul") and self._lists:
                self._lists.pop()

    def _picture(self, attributes: dict[str, str]) -> None:
        """An LMS's equation editor leaves a picture, with the LaTeX in an attribute."""
        latex = attributes.get("data-equation-content") or attributes.get("data-latex")
        if not latex and _TEX_PICTURE.search(attributes.get("class", "")):
            latex = attributes.get("alt", "").removeprefix("LaTeX:")
        if latex:
            self.data(f"${' '.join(latex.split())}$")
        else:
            self._layout.hide("equation" if attributes.get("data-kind") == "equation" else "picture")


def _is_unseen(attributes: dict[str, str]) -> bool:
    return bool(
        attributes
        and (
            "hidden" in attributes
            or _UNSEEN.search(attributes.get("style", ""))
            or _DRAWN_COPY.search(attributes.get("class", ""))
        )
    )


def _whole(text: str | None, default: int = 1) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 6 else default


def _list_kind(attributes: dict[str, str]) -> str:
    if styled := _LIST_STYLE.search(attributes.get("style", "")):
        kind = "i" if styled[2] == "roman" else "a"
        return kind.upper() if styled[1] == "upper" else kind
    return attributes.get("type") or "1"
