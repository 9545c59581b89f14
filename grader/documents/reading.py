"""Which reader a document goes to. To add a format, write a module with its reader, and name that in `_READERS`."""

import re
from collections.abc import Callable
from dataclasses import replace

from grader.documents.building import MAX_CHARACTERS, too_long
from grader.documents.html import read_html
from grader.documents.latex import read_latex
from grader.documents.model import Document
from grader.documents.text import read_markdown, read_text
from grader.documents.word import read_word
from grader.errors import GraderError
from grader.files import limits
from grader.files.decoding import Decoded, decode_characters, decode_with_guess, is_text
from grader.wording import say

_MAX_SOURCE = 8 * MAX_CHARACTERS
"""With its markup, but without the pictures that are written into it."""
_PICTURE_DATA = re.compile(r"(?<=;base64,)[\w+/=]+")

DocumentReader = Callable[[str, bytes], Document]


def _of_text(
    read: Callable[[str, str], Document], decode: Callable[[bytes], Decoded] = decode_with_guess
) -> DocumentReader:
    """A reader of bytes, from a reader of text."""

    def read_bytes(name: str, data: bytes) -> Document:
        text, guess = decode(data)
        if not is_text(text):
            raise GraderError(say("intake.damaged", file=name))
        if len(text) > _MAX_SOURCE and len(text := _PICTURE_DATA.sub("", text)) > _MAX_SOURCE:
            raise too_long(name)
        document = read(name, text)
        return replace(document, encoding=document.encoding or guess)

    return read_bytes


_READERS: dict[str, DocumentReader] = {
    **dict.fromkeys((".txt", ".text", ".tsv"), _of_text(read_text)),
    **dict.fromkeys((".md", ".markdown"), _of_text(read_markdown)),
    **dict.fromkeys((".tex", ".latex"), _of_text(read_latex)),
    **dict.fromkeys((".html", ".htm", ".xhtml"), _of_text(read_html, decode_characters)),
    ".docx": read_word,
}
SUFFIXES = frozenset(_READERS)


def read_document(name: str, data: bytes) -> Document:
    """`name` is for places and messages, and its ending gives the format. Raises `GraderError`."""
    read = _READERS.get("." + name.rpartition(".")[2].lower())
    if read is None:
        raise GraderError(say("documents.unknown_format", file=name, formats=", ".join(sorted(SUFFIXES))))
    limits.check_size(name, len(data))
    return read(name, data)
