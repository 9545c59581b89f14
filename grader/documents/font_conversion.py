"""A document whose text turns out, once its markup is read, to be in TCVN3 or VNI."""

from dataclasses import replace

from grader.documents.model import Document
from grader.files.font_conversion import convert_lines


def in_unicode(document: Document, font: str = "") -> Document:
    """`font` is one of those encodings' fonts that the document uses, if any."""
    texts = [*(line.text for line in document.lines), *(aside.text for aside in document.asides)]
    converted, encoding = convert_lines(texts, font)
    if not encoding:
        return document
    remaining = iter(converted)
    lines = tuple(replace(line, cells=tuple(next(remaining).split("\t"))) for line in document.lines)
    asides = tuple(replace(aside, text=next(remaining)) for aside in document.asides)
    return replace(document, lines=lines, asides=asides, encoding=encoding)
