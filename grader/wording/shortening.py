"""Long lists and texts, cut to a length that a message can hold."""

from collections.abc import Iterable, Sequence

from grader.wording.messages import Message, say


def first_few(texts: Iterable[str], limit: int, separator: str = ", ") -> str:
    """On one line: ``a, b, c, …``."""
    every = list(texts)
    return separator.join(every if len(every) <= limit else [*every[:limit], "…"])


def first_messages(messages: Sequence[Message], limit: int, more: str) -> list[Message]:
    """The first few, and then the catalogue entry `more` with the ``count`` of the rest."""
    rest = len(messages) - limit
    return [*messages[:limit], say(more, count=rest)] if rest > 0 else list(messages)


def shortened(text: str, limit: int) -> str:
    """At most `limit` characters, of which the last is ``…`` if any were cut."""
    return text if len(text) <= limit else text[: limit - 1] + "…"
