"""The lines of a list of answers that gave no response -> leftovers."""

import re
from collections.abc import Iterator, Mapping

from grader.documents import Document
from grader.intake.leftovers.loose_text import LooseReader, LooseText, label_and_value
from grader.intake.leftovers.remarks import own_remark
from grader.intake.targets import HeadingTargets
from grader.intake.worked.identity import is_about_writer
from grader.lms import HEADINGS
from grader.marking.submission import Leftover, Response
from grader.vocabulary.heading_words import speaks_of

_NUMBERING = re.compile(r"\(?\d{1,2}[a-z]?[.)]")
_SPARE_LINES = 6
"""A paper with more unused lines than this, and than it has answers, is a worked solution: they are its working."""


def unused_lines(
    reader: LooseReader, document: Document, responses: Mapping[str, Response], cell: str = ""
) -> Iterator[Leftover]:
    """Comment lines are left out, as their writer asked; and so are tables, which have a reader of their own.

    `cell` is the place of the whole document, where it was typed into one.
    """
    answered = {response.place: address for address, response in responses.items() if response.text}
    lines = [line for line in document.lines if line.style != "comment" and not line.table]
    unused = sum(document.place(line.number) not in answered for line in lines)
    if not 0 < unused <= max(_SPARE_LINES, len(answered)):
        return
    above: list[str] = []
    last = max((line.number for line in document.lines if document.place(line.number) in answered), default=0)
    for line in lines:
        place = document.place(line.number)
        if place in answered:
            above.insert(0, answered[place])
        elif _NUMBERING.fullmatch(line.text) or reader.targets.find(line.text).question:
            above = []
        elif not _is_accounted_for(line.text, reader.targets):
            # Only a correction can be meant for an answer further up than the last.
            beside = above if speaks_of(line.text[:200], "correction") else above[:1]
            loose = LooseText(line.text, cell or place)
            # Words before an answer lead up to it.
            if "=" not in line.text and (line.number > last or speaks_of(line.text[:20], "remark")):
                yield from own_remark(reader, loose, beside, responses, among_titles=True)
            else:
                yield from reader.in_passing(loose, beside, responses)


def _is_accounted_for(text: str, targets: HeadingTargets) -> bool:
    """It says who the writer is, repeats given data, or is about a step, all of whose lines have been compared."""
    label, value = label_and_value(text)
    if not label or not value:
        return not value
    if is_about_writer(label):
        return HEADINGS.label_role(label) not in ("ignore", "state")
    target = targets.find(label)
    return target.given or (bool(target.addresses) and "=" in text and not speaks_of(label, "correction"))
