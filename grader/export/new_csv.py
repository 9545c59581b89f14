"""A CSV file of the grader's own making."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from grader.export.matching import who
from grader.export.model import MarkList, StudentMark
from grader.spreadsheets.numerals import number_text
from grader.wording import Message, say

_KEY = re.compile(r"\w[\w .@+'/-]*")


def csv_bytes(rows: Iterable[Sequence[str]], *, bom: bool = False, quote_all: bool = False) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL).writerows(rows)
    return stream.getvalue().encode("utf-8-sig" if bom else "utf-8")


def as_key(key: str) -> str:
    """An LMS needs its keys unchanged, so one that could run as a formula is no key."""
    return key if _KEY.fullmatch(key) else ""


def with_keys(
    marks: MarkList, key: Callable[[StudentMark], str], what: Message
) -> tuple[list[StudentMark], list[Message]]:
    """The students with a mark whom `key` names beyond doubt, and a notice of the rest."""
    owners = Counter(key(entry).casefold() for entry in marks.entries)
    kept, lost = [], []
    for entry in marks.marked:
        if key(entry) and owners[key(entry).casefold()] == 1:
            kept.append(entry)
        else:
            lost.append(who(entry.id, entry.name))
    return kept, [say("export.no_key", key=what, count=len(lost), students=", ".join(lost))] if lost else []


def scale_notice(marks: MarkList, out_of: Fraction | None) -> Message:
    """A new file cannot know what the LMS's item is worth."""
    return say("export.assumed_maximum", out_of=number_text(marks.scale_for(out_of).out_of, marks.decimal))
