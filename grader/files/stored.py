"""Reading back a JSON file that the grader stored, which a person or a newer release may since have changed."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from grader.errors import GraderError
from grader.wording import Message, say

T = TypeVar("T")
_REQUIRED: Any = object()


def read_stored(path: Path, newest: int, build: Callable[[Mapping[str, Any]], T], remedy: Message) -> T:
    """What `build` makes of the file's fields. Whatever it trips over is reported as damage, with `remedy`."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise GraderError(say("stored.unreadable", file=path, cause=error.strerror or error)) from error
    try:
        fields = json.loads(content)
        if (found := take(fields, "format", int)) > newest:
            raise GraderError(say("stored.newer", file=path, found=found, known=newest))
        if found < 1:
            raise ValueError("format")
        return build(fields)
    except GraderError:
        raise
    except json.JSONDecodeError as error:
        place = say("stored.line", line=error.lineno)
        raise GraderError(say("stored.damaged", file=path, place=place, remedy=remedy)) from error
    except (ValueError, TypeError, ArithmeticError, RecursionError) as error:
        raise GraderError(say("stored.damaged", file=path, place=str(error)[:80], remedy=remedy)) from error


def take(fields: object, name: str, kind: type[T], default: T = _REQUIRED) -> T:
    """The field `name`, which must be of type `kind`; the `ValueError` otherwise names it."""
    if not isinstance(fields, dict):
        raise ValueError(name)
    value = fields.get(name)
    if value is None and default is not _REQUIRED:
        return default
    if not isinstance(value, kind):
        raise ValueError(name)
    return value


def json_line(data: object) -> bytes:
    """UTF-8 on one line. Half a surrogate pair, which a file name can hold, becomes a JSON escape."""
    return _ENCODER.encode(data).encode("utf-8", "backslashreplace")


_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False)
