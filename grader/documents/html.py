"""An HTML page, such as the answer that a student typed into an LMS."""

import re
from html.parser import HTMLParser

from grader.documents.building import DocumentBuilder
from grader.documents.displayed_math import MATH_MARK
from grader.documents.font_conversion import in_unicode
from grader.documents.markup import Markup
from grader.documents.model import Document

# A "<" that opens no tag, as in "p<R", which the parser would swallow with all that follows it.
_STRAY = re.compile(
    r"<(?![!?]|/?[A-Za-z][\w:-]*(?:\s*/?>|\s+(?:[\w:-]+\s+){0,5}(?:[\w:-]+=|[\w:-]+\s*=\s*[\"']|\w+>)))"
)


class _PageParser(HTMLParser):
    def __init__(self, layout: DocumentBuilder, *, by_source_line: bool) -> None:
        super().__init__()
        self._layout, self._markup = layout, Markup(layout)
        self._by_source_line = by_source_line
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
        if self._by_source_line:
            self._layout.number = self.getpos()[0] + offset


def read_html(name: str, text: str) -> Document:
    layout = DocumentBuilder(name)
    lay_out(text, layout, by_source_line=True)
    return in_unicode(layout.finish())


def lay_out(text: str, layout: DocumentBuilder, *, by_source_line: bool) -> None:
    """Writes a page into `layout`. With `by_source_line`, lines are numbered as in the page's source."""
    parser = _PageParser(layout, by_source_line=by_source_line)
    # Word's "<![if ...]>" is no HTML, and the parser of some Python versions stops at it.
    parser.feed(_STRAY.sub("&lt;", text).replace("<![", "<!"))
    parser.close()
