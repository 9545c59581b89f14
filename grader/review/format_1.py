"""decisions.json and the record of review.xlsx as format 1 had them -> what they are now.

Format 1 kept only the decisions in force, and knew nothing of exams or attachments.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, get_args

from grader.files.stored import take
from grader.review.basis import Basis, PaperDigests, digest, pieces
from grader.review.decisions import ENTRY_FIELDS, Decision, DecisionTarget, Entry, Origin
from grader.review.exams import ExamProfile, outline_of_digests
from grader.review.history import EditSource, Event, History, events_of
from grader.review.record import PrintedRecord, PrintedRow
from grader.wording import catalogue

EXAM_ID = "format-1"
_MANY_STUDENTS = re.compile(r"\d+ (?:students|sinh viên): ([^,]*)")


def read_store(fields: Mapping[str, Any]) -> tuple[ExamProfile, list[Event], str]:
    """What is known of the exam, its history, and the `EditSource.copy` of a workbook that was left open."""
    decisions = _decisions(take(fields, "decisions", list))
    digests: dict[str, list[str]] = defaultdict(list)
    for decision in decisions:
        if basis := decision.basis:
            digests[decision.target.student] += [basis.response, *pieces(basis.paper)]
    profile = ExamProfile(papers={student: outline_of_digests(found) for student, found in digests.items()})
    if not (unsettled := fields.get("unsettled")):
        return profile, _events(decisions), ""
    # What was taken from the open workbook is put down to it, so that it can still be changed there.
    edition, earlier = take(unsettled, "edition", str), History(_events(_decisions(take(unsettled, "before", list))))
    latest = {event.slot: replace(event, value="") for event in earlier.events}
    latest |= {event.slot: event for event in _events(decisions)}
    source = EditSource(edition=edition, copy=edition)
    edits = [replace(event, before=earlier.value(slot), source=source) for slot, event in latest.items()]
    changed = [e for e in edits if not (old := earlier.latest(e.slot)) or (old.value, old.basis) != (e.value, e.basis)]
    return profile, [*earlier.events, *changed], edition


def read_record(fields: Mapping[str, Any], title: str) -> PrintedRecord:
    papers = {student: PaperDigests(*digests) for student, digests in take(fields, "papers", dict).items()}
    current = take(fields, "current", list)
    decisions = _decisions([*current, *take(fields, "stale", list)])
    printed, stale = decisions[: len(current)], decisions[len(current) :]
    rows = {
        "items": {code: _group_row(code, row) for code, row in take(fields, "groups", dict).items()},
        "stale": {_stale_code(d): PrintedRow({"id": d.target.student, "step": d.target.address}, (d,)) for d in stale},
        **{
            origin: {"unnumbered": PrintedRow({}, tuple(d for d in printed if d.target.origin == origin))}
            for origin in ("manual", "overrides")
        },
    }
    headings = take(fields, "headings", dict)
    if items := headings.get("items"):
        language = catalogue("en" if take(items, "step", str) == "Step" else "vi", "review")
        items["students"] = language["students"]
        headings.get("stale", {})["step"] = items["step"]
    outlines = {student: outline_of_digests(pieces(paper.responses)) for student, paper in papers.items()}
    steps, holders = take(fields, "steps", dict), take(fields, "items", dict)
    profile = ExamProfile(title, papers=outlines)
    return PrintedRecord(EXAM_ID, profile, tuple(_events(decisions)), steps, holders, papers, rows, headings)


def first_student(cell: str) -> str:
    """The first ID in a cell of the column “Students”, which is all that the record can be checked against."""
    return found[1] if (found := _MANY_STUDENTS.match(cell)) else re.split(r"\n|  ", cell)[0]


def _group_row(code: str, row: object) -> PrintedRow:
    address, students = take(row, "step", str), take(row, "students", list)
    entry, response = _entry(row), take(row, "response", str)
    decisions = (
        Decision(DecisionTarget("items", student, address), entry, None, code, response) for student in students
    )
    return PrintedRow({"step": address, "students": "".join(students[:1])}, tuple(decisions))


def _stale_code(decision: Decision) -> str:
    target, entry, basis = decision.target, decision.entry, decision.basis or Basis("", "", "")
    where = (target.origin, target.student, target.address, basis.step, basis.response, basis.reference)
    return digest(*where, entry.points, entry.reading, entry.comment, length=20)


def _events(decisions: Iterable[Decision]) -> list[Event]:
    return [event for decision in decisions for event in events_of(decision)]


def _decisions(stored: Iterable[Any]) -> list[Decision]:
    decisions = []
    counts: Counter[DecisionTarget] = Counter()
    for fields in stored:
        if take(fields, "sheet", str) not in get_args(Origin):
            raise ValueError("sheet")
        first = DecisionTarget(fields["sheet"], take(fields, "student", str), take(fields, "step", str))
        target = replace(first, which=str(counts[first] or ""))
        counts[first] += 1
        digests = take(fields, "basis", str, "").split()
        basis = Basis(digests[0], digests[1], digests[2], "".join(digests[3:])) if len(digests) > 2 else None
        group, response = take(fields, "group", str, ""), take(fields, "response", str, "")
        decisions.append(Decision(target, _entry(fields), basis, group, response))
    return decisions


def _entry(fields: object) -> Entry:
    return Entry(*(take(fields, name, str, "") for name in ENTRY_FIELDS))
