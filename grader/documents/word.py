"""A Word document with its equations, by way of pandoc."""

import subprocess
from functools import cache

from grader.documents.html import read_html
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
    try:
        done = subprocess.run([_pandoc(), *_OPTIONS], input=package, capture_output=True, timeout=SECONDS, check=True)
    except subprocess.TimeoutExpired as error:
        raise GraderError(say("documents.too_slow", file=name, seconds=SECONDS)) from error
    except subprocess.CalledProcessError as error:
        raise GraderError(say("intake.damaged", file=name)) from error
    except (ImportError, OSError) as error:
        raise GraderError(say("documents.needs_word", file=name)) from error
    page = done.stdout.decode("utf-8", "replace").replace("\r\n", "\n")
    page = page.replace(PICTURE, "<img>").replace(EQUATION, '<img data-kind="equation">')
    return read_html(name, page, count_lines=True, asides=tuple(word_asides(name, parts)), font=encoded_font(parts))


@cache
def _pandoc() -> str:
    import pypandoc

    return str(pypandoc.get_pandoc_path())
