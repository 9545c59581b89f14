"""What a review.xlsx showed when it was written. It travels inside the workbook, on a hidden sheet.

An entry is tied to the responses and the rubric that the instructor was looking at, not to those of the run that reads
it; and only by comparing with what was printed can an edit be told from an entry that was already there.
"""

import base64
import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from grader.errors import GraderError
from grader.files.stored import json_line, take
from grader.intake.folding import loose_id
from grader.review.basis import Basis, PaperDigests, digest
from grader.review.decisions import Decision, Entry, decisions_json, entry_json, take_decisions, take_entry
from grader.wording import say

FORMAT = 1
MARKER = "answer-key-grader review"
_CHUNK = 30_000
_MAX_BYTES = 256 << 20


@dataclass(frozen=True, slots=True)
class GroupRow:
    address: str
    students: tuple[str, ...]
    response: str
    entry: Entry


@dataclass(frozen=True)
class Record:
    steps: Mapping[str, str]
    """Fingerprints by address, in the order of `PaperDigests`."""
    items: Mapping[str, str]
    """For each item of a step that has several, its step."""
    papers: Mapping[str, PaperDigests]
    groups: Mapping[str, GroupRow]
    """The rows of open items, by the code in their hidden column."""
    current: tuple[Decision, ...]
    """Applied or refused: printed on the sheet where they were made."""
    stale: tuple[Decision, ...]
    headings: Mapping[str, Mapping[str, str]]
    """For each table, the headings of the columns that are read back, by their role."""

    @cached_property
    def edition(self) -> str:
        return digest(self._json.decode(), length=20)

    def basis(self, student: str, address: str) -> Basis | None:
        step = self.items.get(address, address)
        if student not in self.papers or step not in self.steps:
            return None
        return self.papers[student].basis(list(self.steps).index(step), self.steps[step])

    def student(self, typed: str) -> str:
        """The one student that `typed` can mean, though it lost a leading zero; else `typed` itself."""
        fitting = () if typed in self.papers else self._by_loose_id.get(loose_id(typed), ())
        return fitting[0] if len(fitting) == 1 else typed

    @cached_property
    def _by_loose_id(self) -> Mapping[str, tuple[str, ...]]:
        found: dict[str, tuple[str, ...]] = {}
        for student in self.papers:
            found[loose_id(student)] = (*found.get(loose_id(student), ()), student)
        return found

    def cells(self) -> list[str]:
        """Packed, so that no spreadsheet program finds anything in it to tidy."""
        packed = base64.b64encode(zlib.compress(self._json, 1)).decode()
        return [f"{MARKER} {FORMAT}", *(packed[at : at + _CHUNK] for at in range(0, len(packed), _CHUNK))]

    @cached_property
    def _json(self) -> bytes:
        groups = {
            code: {"step": row.address, "students": row.students, "response": row.response, **entry_json(row.entry)}
            for code, row in self.groups.items()
        }
        return json_line(
            {
                "steps": self.steps,
                "items": self.items,
                "papers": {student: (p.responses, p.references) for student, p in self.papers.items()},
                "groups": groups,
                "current": decisions_json(self.current),
                "stale": decisions_json(self.stale),
                "headings": self.headings,
            }
        )


def stale_code(decision: Decision) -> str:
    entry, basis = decision.entry, decision.basis or Basis("", "", "")
    where = (decision.origin, decision.student, decision.address, basis.step, basis.response, basis.reference)
    return digest(*where, entry.points, entry.reading, entry.comment, length=20)


def read_record(cells: Iterable[str], path: Path) -> Record:
    """From the cells that `Record.cells` gave."""
    try:
        marker, *chunks = cells
        if (found := int(marker.removeprefix(MARKER))) > FORMAT:
            raise GraderError(say("stored.newer", file=path, found=found, known=FORMAT))
        return _record(json.loads(zlib.decompressobj().decompress(base64.b64decode("".join(chunks)), _MAX_BYTES)))
    except GraderError:
        raise
    except (ValueError, TypeError, RecursionError, zlib.error) as error:
        raise GraderError(say("review.no_record", file=path)) from error


def _record(fields: Mapping[str, Any]) -> Record:
    return Record(
        take(fields, "steps", dict),
        take(fields, "items", dict),
        {student: PaperDigests(*digests) for student, digests in take(fields, "papers", dict).items()},
        {
            code: GroupRow(
                take(row, "step", str), tuple(take(row, "students", list)), take(row, "response", str), take_entry(row)
            )
            for code, row in take(fields, "groups", dict).items()
        },
        take_decisions(fields, "current"),
        take_decisions(fields, "stale"),
        take(fields, "headings", dict),
    )
