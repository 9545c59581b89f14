"""Writes a key in the format that its file's extension names."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from grader.errors import GraderError
from grader.files.writing import write_whole
from grader.key import FORMATS
from grader.rubric.solving import Solution
from grader.wording import say


def save_key(solution: Solution, path: Path, remarks: Sequence[str] = ()) -> None:
    module = FORMATS.get(path.suffix.lower())
    if module is None:
        raise GraderError(say("key.unknown_format", file=path, formats=", ".join(FORMATS)))
    write_whole(path, import_module(f"grader.key.{module}").render(solution, remarks))
