"""Edits that an error may suggest. Each is tried on the rubric's text, and offered only if it mends the fault."""

import difflib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import cast

from grader.wording import Message

MOST_TRIALS = 20
"""A trial loads the rubric again, so suggestions beyond this many are offered untried."""


@dataclass(frozen=True, slots=True)
class Suggestion(Message):
    """The end of an error message, with the edit that it proposes as the two arguments of `re.sub`."""

    pattern: str = ""
    replacement: str = ""


def replacing(key: str, old: str, new: str, /, **fields: object) -> Suggestion:
    """Proposes `new` wherever the faulty field has `old` as a whole word."""
    return Suggestion(key, fields, rf"(?<![^\W\d]){re.escape(old)}(?!\w)", new.replace("\\", r"\\"))


def near_miss(text: str, candidates: Iterable[str]) -> Message | str:
    """“Did you mean …?” for the candidate closest to a misspelt text, to end a message with; or nothing."""
    by_lower = {candidate.lower(): candidate for candidate in candidates if candidate != text}
    close = difflib.get_close_matches(text.lower(), by_lower, n=1, cutoff=0.6)
    return replacing("rubric.near_miss", text, by_lower[close[0]], name=by_lower[close[0]]) if close else ""


def only_helpful(
    faults: Sequence[Message], source: str, faults_of: Callable[[str], Sequence[Message]]
) -> list[Message]:
    """`faults`, which are those of `source`, without the suggestions that leave a fault or bring a new one."""
    lines, kept, trials = source.split("\n"), [], 0
    for fault in faults:
        for suggestion in list(_suggestions_in(fault)):
            field = _lines_of_field(lines, _line(fault))
            edited = [
                re.sub(suggestion.pattern, suggestion.replacement, line) if number in field else line
                for number, line in enumerate(lines, 1)
            ]
            if edited == lines or (trials := trials + 1) > MOST_TRIALS:
                continue
            before, after = (_told_within(field, each) for each in (faults, faults_of("\n".join(edited))))
            if not after < before:
                fault = _without(fault, [suggestion])
        kept.append(fault)
    return kept


def _line(fault: Message) -> int:
    return cast(int, fault.fields.get("line", 0))


def _lines_of_field(lines: list[str], first: int) -> range:
    """Line `first`, counted from 1, with the lines indented under it."""

    def indent(line: str) -> int:
        return len(line) - len(line.lstrip(" -"))

    last = first
    while 0 < last < len(lines) and indent(lines[last]) > indent(lines[first - 1]):
        last += 1
    return range(first, last + 1)


def _told_within(lines: range, faults: Sequence[Message]) -> Counter[str]:
    within = (fault for fault in faults if _line(fault) in lines)
    return Counter(_without(fault, list(_suggestions_in(fault))).text() for fault in within)


def _suggestions_in(message: Message) -> Iterator[Suggestion]:
    for field in message.fields.values():
        if isinstance(field, Suggestion):
            yield field
        elif isinstance(field, Message):
            yield from _suggestions_in(field)


def _without(message: Message, dropped: list[Suggestion]) -> Message:
    inner = {name: field for name, field in message.fields.items() if isinstance(field, Message)}
    changed = {name: "" if field in dropped else _without(field, dropped) for name, field in inner.items()}
    return replace(message, fields={**message.fields, **changed})
