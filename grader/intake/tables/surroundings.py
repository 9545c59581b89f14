"""What stands on and around a class table (comments, pictures, titles, footnotes, other sheets) -> leftovers.

What lies on a student's row, or names a student, is that student's. Any other text is one question for the class.
"""

import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from grader.intake.leftovers.asides import lines_of
from grader.intake.leftovers.attachments import unread_file
from grader.intake.leftovers.loose_text import LooseReader, LooseText
from grader.intake.leftovers.remarks import clauses_in, own_remark, remark_leftovers
from grader.intake.papers import Paper
from grader.marking.questions import ClassQuestion
from grader.marking.submission import Leftover
from grader.spreadsheets.model import Aside, Row, Sheet
from grader.vocabulary.folding import loose_id, words
from grader.wording import first_few, say

_COLUMN = re.compile(r"(?<=!)[A-Z]+(?=\d+$)")
_MOST_CLAUSES = 40
"""Any one of them holds back the marks that lost points, so more would only take time."""
_QUOTED = 6


def row_texts(sheet: Sheet, rows: Iterable[Row]) -> Iterator[LooseText]:
    """Each row as one line of text."""
    for row in rows:
        if row.cells:
            yield LooseText(" ".join(cell.text for cell in row.cells.values()), sheet.place(row.number, min(row.cells)))


def with_surroundings(
    papers: Sequence[Paper], texts: Iterable[LooseText], asides: Sequence[Aside], reader: LooseReader
) -> tuple[Paper, ...]:
    """The papers, with the leftovers that these texts and asides give. A picture on no student's row is a logo."""
    added: list[list[Leftover]] = [[] for _ in papers]
    by_row = {_COLUMN.sub("", paper.row): at for at, paper in enumerate(papers) if paper.row}
    by_cell = {found.place: at for at, paper in enumerate(papers) for found in paper.responses.values()}
    texts, general = list(texts), []
    for aside in asides:
        if (at := by_cell.get(aside.place, by_row.get(_COLUMN.sub("", aside.place)))) is not None:
            added[at] += _on_row(aside, papers[at], reader)
        elif aside.text:
            texts.append(LooseText(aside.text, aside.place))
    students = _Students(papers if texts else ())
    for loose in texts:
        named = students.named_in(loose.text)
        for at in named:
            rest = replace(loose, text=loose.text.replace(papers[at].claim.id, "").strip())
            added[at] += own_remark(reader, rest, papers[at].responses, papers[at].responses, among_titles=True)
        general += [] if named else [loose]
    for at, leftovers in enumerate(_for_everyone(papers, general, reader)):
        added[at] += leftovers
    return tuple(paper.with_leftovers(more) for paper, more in zip(papers, added, strict=True))


def _on_row(aside: Aside, paper: Paper, reader: LooseReader) -> Iterator[Leftover]:
    if not aside.text:
        yield unread_file(aside.place, aside.place)
    under = [address for address, response in paper.responses.items() if response.place == aside.place]
    for loose in lines_of(aside):
        yield from own_remark(reader, loose, under, paper.responses, among_titles=True)
        if not under and reader.kind_of(loose.text) == "value":
            # On an empty cell, it may be the answer that belongs there.
            yield loose.as_leftover()


def _for_everyone(papers: Sequence[Paper], texts: Sequence[LooseText], reader: LooseReader) -> Iterator[list[Leftover]]:
    """The leftovers of each paper in turn."""
    found = islice((each for loose in texts for each in clauses_in(reader, loose, among_titles=True)), _MOST_CLAUSES)
    clauses = [replace(each, loose=replace(each.loose, name=each.loose.text * bool(each.units))) for each in found]
    asked = [clause.loose for clause in clauses if not clause.only_units]
    quoted = first_few((f"“{each.text[:120]}” ({each.place.partition('!')[2]})" for each in asked), _QUOTED, "; ")
    key = f"surroundings {zlib.crc32(' '.join(each.text for each in asked).encode()):08x}"
    for paper in papers if clauses else ():
        text = say("leftovers.ask_surroundings", file=paper.file, texts=quoted)
        yield list(remark_leftovers(reader, clauses, paper.responses, ClassQuestion(key, text)))


class _Students:
    """Finds the papers whose student a text names, by an ID that no ordinary number is like, or by a full name."""

    def __init__(self, papers: Sequence[Paper]) -> None:
        self._papers: dict[tuple[str, ...], set[int]] = {}
        for at, paper in enumerate(papers):
            number, name = paper.claim.id, tuple(words(paper.claim.name))
            if any(map(str.isdigit, number)) and (len(number) > 4 or not number.isdigit()):
                self._papers.setdefault(tuple(map(loose_id, words(number))), set()).add(at)
            if len(name) > 1:
                self._papers.setdefault(name, set()).add(at)

    def named_in(self, text: str) -> list[int]:
        said = tuple(map(loose_id, words(text[:2000])))
        runs = (said[start : start + size] for start in range(len(said)) for size in range(1, 6))
        return sorted({at for run in runs for at in self._papers.get(run, ())})
