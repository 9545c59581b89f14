"""Collects what is wrong with a rubric, so that all of it is told at once, each with its file, line and field."""

import difflib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from grader.errors import GraderError
from grader.wording import Message, say

Where = tuple[str | int, ...]
"""The keys and list positions that lead to a field."""


class RubricError(GraderError):
    """The rubric was read, and has faults."""


def located(file: Path, line: int, field: str, message: Message) -> Message:
    return say("rubric.located", file=file, line=line, field=field, message=message)


def near_miss(text: str, candidates: Iterable[str]) -> Message | str:
    """A suggestion to end a message with, or nothing."""
    by_lower = {candidate.lower(): candidate for candidate in candidates}
    close = difflib.get_close_matches(text.lower(), by_lower, n=1, cutoff=0.6)
    return say("rubric.near_miss", name=by_lower[close[0]]) if close else ""


@dataclass
class Faults:
    file: Path
    lines: Mapping[Where, int] = field(default_factory=dict)
    found: dict[tuple[int, str, str], Message] = field(default_factory=dict)

    def line(self, where: Where) -> int:
        while where and where not in self.lines:
            where = where[:-1]
        return self.lines.get(where, 1)

    def add(self, where: Where, message: Message, *, line: int | None = None) -> None:
        line = line or self.line(where)
        name = next((key for key in reversed(where) if isinstance(key, str)), "YAML")
        # A column's fault shows in each of its cells, and is told once.
        self.found.setdefault((line, name, message.text()), located(self.file, line, name, message))

    @contextmanager
    def at(self, *where: str | int) -> Iterator[None]:
        """Note any error raised inside as a fault of this field, and go on after the block."""
        try:
            yield
        except GraderError as error:
            for message in error.messages:
                self.add(where, message)

    def error(self) -> RubricError:
        return RubricError(*(self.found[key] for key in sorted(self.found, key=lambda key: key[0])))

    def raise_any(self) -> None:
        if self.found:
            raise self.error()
