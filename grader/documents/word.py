"""A Word document with its equations, by way of pandoc."""

import subprocess
from dataclasses import replace
from functools import cache

from grader.documents.building import DocumentBuilder
from grader.documents.font_conversion import in_unicode
from grader.documents.html import lay_out
from grader.documents.model import Document
from grader.documents.word_package import EQUATION, PICTURE, encoded_font, text_package, word_asides, word_parts
from grader.errors import GraderError
from grader.wording import say

SECONDS = 30

_OPTIONS = (
    *("+RTS", "-M1024m", "-RTS"),
    *("--sandbox", "--from=docx", "--to=html", "--mathjax", "--wrap=none", "--track-changes=accept", "--quiet"),
)


def read_word(name: str, data: bytes) -> Document:
    parts = word_parts(name, data)
    package = text_package(name, parts)
    pandoc = _pandoc()
    if pandoc is None:
        raise GraderError(say("documents.needs_word", file=name))
    try:
        done = subprocess.run([pandoc, *_OPTIONS], input=package, capture_output=True, timeout=SECONDS, check=True)
    except subprocess.TimeoutExpired as error:
        raise GraderError(say("documents.too_slow", file=name, seconds=SECONDS)) from error
    except subprocess.CalledProcessError as error:
        raise GraderError(say("intake.damaged", file=name)) from error
    except OSError as error:
        raise GraderError(say("documents.needs_word", file=name)) from error
    page = done.stdout.decode("utf-8", "replace").replace("\r\n", "\n")
    layout = DocumentBuilder(name, count_lines=True)
    lay_out(
        page.replace(PICTURE, "<img>").replace(EQUATION, '<img data-kind="equation">'), layout, by_source_line=False
    )
    document = replace(layout.finish(), asides=tuple(word_asides(name, parts)))
    return in_unicode(document, encoded_font(parts))


@cache
def _pandoc() -> str | None:
    try:
        import pypandoc

        return str(pypandoc.get_pandoc_path())
    except (ImportError, OSError):
        return None
