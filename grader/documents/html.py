"""An HTML page, such as the answer that a student typed into an LMS."""

import re
from dataclasses import replace
from html.parser import HTMLParser

from grader.documents.building import DocumentBuilder
from grader.documents.displayed_math import MATH_MARK
from grader.documents.markup import Markup
from grader.documents.model import Document
from grader.files.font_conversion import convert_lines
from grader.spreadsheets.model import Aside

# A "<" that opens no tag, as in "p<R", which the parser would swallow with all that follows it.
_STRAY = re.compile(
    r"<(?![!?]|/?[A-Za-z][\w:-]*(?:\s*/?>|\s+(?:[\w:-]+\s+){0,5}(?:[\w:-]+=|[\w:-]+\s*=\s*[\"']|\w+>)))"
)


class _PageParser(HTMLParser):
    def __init__(self, layout: DocumentBuilder) -> None:
        super().__init__()
        self._layout, self._markup = layout, Markup(layout)
        self._keeps_lines = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._locate(0)
        self._keeps_lines |= tag in ("pre", "textarea")
        self._markup.start(tag, {name: value or "" for name, value in attrs})

    def handle_endtag(self, tag: str) -> None:
        self._keeps_lines &= tag not in ("pre", "textarea")
        self._markup.end(tag)

    def handle_data(self, data: str) -> None:
        for offset, piece in enumerate(MATH_MARK.sub("$", data).split("\n")):
            if offset and self._keeps_lines:
                self._markup.start("br", {})
            self._locate(offset)
            self._markup.data(f" {piece}" if offset else piece)

    def _locate(self, offset: int) -> None:
        if not self._layout.count_lines:
            self._layout.number = self.getpos()[0] + offset


def read_html(
    name: str, text: str, *, count_lines: bool = False, asides: tuple[Aside, ...] = (), font: str = ""
) -> Document:
    """Lines are numbered as in the page's source, unless `count_lines`. `font` is one of TCVN3 or VNI that it uses."""
    layout = DocumentBuilder(name, count_lines=count_lines)
    parser = _PageParser(layout)
    # Word's "<![if ...]>" is no HTML, and the parser of some Python versions stops at it.
    parser.feed(_STRAY.sub("&lt;", text).replace("<![", "<!"))
    parser.close()
    document = layout.finish()
    # Only once its markup is read does a text turn out to be in TCVN3 or VNI.
    converted, encoding = convert_lines([piece.text for piece in document.lines + asides], font)
    if not encoding:
        return replace(document, asides=asides)
    remaining = iter(converted)
    lines = tuple(replace(line, cells=tuple(next(remaining).split("\t"))) for line in document.lines)
    asides = tuple(replace(aside, text=next(remaining)) for aside in asides)
    return replace(document, lines=lines, asides=asides, encoding=encoding)
