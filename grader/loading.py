"""Loads a rubric with every kind of step that there is."""

import copyreg
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from grader.errors import GraderError
from grader.files.decoding import decode_with_guess
from grader.rubric.building import build_rubric
from grader.rubric.model import Rubric
from grader.rubric.schema import rubric_spec
from grader.step_kinds import KINDS
from grader.wording import say

MAX_BYTES = 1_000_000


def load_rubric(path: str | PathLike[str]) -> Rubric:
    """Read and check a rubric. Raises `GraderError` with every fault, each by file and line."""
    file = Path(path)
    try:
        if file.stat().st_size > MAX_BYTES:
            raise GraderError(say("rubric.file_too_large", file=file, megabytes=MAX_BYTES // 10**6))
        data = file.read_bytes()
    except OSError as error:
        raise GraderError(say("rubric.unreadable_file", file=file, cause=error.strerror)) from None
    text, guess = decode_with_guess(data)
    rubric = read_rubric(text, file)
    return replace(rubric, guessed_encodings={file.name: guess, **rubric.guessed_encodings}) if guess else rubric


def read_rubric(text: str, path: Path) -> Rubric:
    """As `load_rubric`, from a text. `path` names it in messages, and is where its CSV files are looked for."""
    return build_rubric(text, path, KINDS)


def json_schema() -> dict[str, Any]:
    """The fields of a rubric, for editors."""
    fields = rubric_spec(tuple(kind.fields for kind in KINDS)).model_json_schema()
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **fields}


# Its compiled formulas cannot be pickled, so a worker process reads the text again.
copyreg.pickle(Rubric, lambda rubric: (read_rubric, (rubric.source, rubric.path)))
