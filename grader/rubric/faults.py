"""Collects what is wrong with a rubric, so that all of it is told at once, each with its file, line and field."""

from collections.abc import Iterable, Iterator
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
    """The message, led by the file, line and field that it is about."""
    return say("rubric.located", file=file, line=line, field=field, message=message)


def _field_name(where: Where) -> str:
    return next((key for key in reversed(where) if isinstance(key, str)), "YAML")


@dataclass
class Faults:
    """The errors and warnings found so far in one rubric."""

    file: Path
    lines: dict[Where, int] = field(default_factory=dict)
    found: dict[tuple[int, str, str], Message] = field(default_factory=dict)
    warnings: dict[str, Message] = field(default_factory=dict)
    guessed_encodings: dict[str, str] = field(default_factory=dict)
    hints: dict[Where, Message] = field(default_factory=dict)
    damaged: set[Where] = field(default_factory=set)
    """What has lost a field. Whatever else seems to be missing there is no news."""
    _open: list[Where] = field(default_factory=list)

    def line(self, where: Where) -> int:
        """The line of a field, or of the nearest one around it."""
        while where and where not in self.lines:
            where = where[:-1]
        return self.lines.get(where, 1)

    def add(self, where: Where, message: Message, *, line: int | None = None) -> None:
        line, name = line or self.line(where), _field_name(where)
        # A column's fault shows in each of its cells, and is told once.
        self.found.setdefault((line, name, message.text()), located(self.file, line, name, message))

    @contextmanager
    def at(self, *where: str | int) -> Iterator[None]:
        """Note any error raised inside as a fault of this field, and go on after the block."""
        self._open.append(where)
        try:
            yield
        except GraderError as error:
            for message in error.messages:
                hint = self.hints.get(where)
                self.add(where, say("rubric.with_hint", message=message, hint=hint) if hint else message)
        finally:
            self._open.pop()

    def suspect(self, hint: Message) -> None:
        """Notes a likely cause, to be told only if the field of the innermost `at` turns out to have a fault."""
        if self._open:
            self.hints.setdefault(self._open[-1], hint)

    def warn(self, messages: Iterable[Message]) -> None:
        """Notes warnings about the field of the innermost `at`. The rubric still loads."""
        where = self._open[-1] if self._open else ()
        for message in messages:
            warning = located(self.file, self.line(where), _field_name(where), message)
            self.warnings.setdefault(warning.text(), warning)

    def error(self) -> RubricError:
        return RubricError(*(self.found[key] for key in sorted(self.found, key=lambda key: key[0])))

    def raise_any(self) -> None:
        if self.found:
            raise self.error()
