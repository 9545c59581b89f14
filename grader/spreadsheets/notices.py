"""What the summary says of how files were read: an encoding that was guessed, or a part that was not looked into."""

from collections.abc import Iterable, Mapping

from grader.spreadsheets.model import Aside
from grader.wording import Message, first_few, say

_LISTED = 20


def guessed(encoding: str) -> tuple[Message, ...]:
    """The remark that a file's encoding was guessed, if one is named."""
    return (say("formats.guessed", encoding=encoding),) if encoding else ()


def passed_over(asides: Iterable[Aside]) -> tuple[Message, ...]:
    """A remark for each kind of part that lies outside the cells or the running text."""
    kinds = dict.fromkeys(aside.kind for aside in asides)
    return tuple(say("formats.passed_over", what=say(f"formats.{kind}")) for kind in kinds)


def as_notices(remarks: Mapping[str, Iterable[Message]]) -> list[Message]:
    """From each file's remarks, one notice for each remark, which names the files."""
    files: dict[Message, dict[str, None]] = {}
    for file, own in remarks.items():
        for remark in own:
            files.setdefault(remark, {})[file] = None
    return [
        say("formats.remark", remark=remark, count=len(names), files=first_places(names))
        for remark, names in files.items()
    ]


def first_places(texts: Iterable[str]) -> str:
    return first_few(texts, _LISTED, "; ")
