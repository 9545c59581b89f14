"""Writes a key in the format that its file's extension names."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from grader.errors import GraderError
from grader.files.writing import write_whole
from grader.rubric.solving import Solution
from grader.wording import say

FORMATS = {
    ".md": "markdown",
    ".html": "html",
    ".htm": "html",
    ".pdf": "pdf",
    ".tex": "latex",
    ".docx": "word",
    ".xlsx": "excel",
    ".txt": "text",
    ".json": "data",
}
"""By extension, the module of this package whose ``render(solution, remarks)`` gives the file's content."""


def save_key(solution: Solution, path: Path, remarks: Sequence[str] = ()) -> None:
    module = FORMATS.get(path.suffix.lower())
    if module is None:
        raise GraderError(say("key.unknown_format", file=path, formats=", ".join(FORMATS)))
    write_whole(path, import_module(f"grader.key.{module}").render(solution, remarks))
