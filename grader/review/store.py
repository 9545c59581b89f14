"""decisions.json, and the one door through which every decision is added to it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from typing import Any

from grader.files.stored import json_line, read_stored, take
from grader.files.writing import write_whole
from grader.review import format_1
from grader.review.basis import digest
from grader.review.decisions import Decision
from grader.review.exams import ExamProfile, Likeness, likeness
from grader.review.history import EditSource, Event, History
from grader.review.serial import from_json, to_json
from grader.wording import say

FORMAT = 2
DECISIONS_NAME = "decisions.json"


@dataclass(slots=True)
class Exam:
    """One of the exams that have been graded into a folder. Only `DecisionStore` adds to its history."""

    id: str
    profile: ExamProfile
    history: History

    def describe(self, profile: ExamProfile) -> None:
        """Take a new profile. Decisions follow the students whose IDs it changes."""
        self.profile = profile
        if profile.new_ids != self.history.new_ids:
            self.history = History(self.history.recorded, profile.new_ids)


class DecisionStore:
    """Make one under the folder's lock. Changes are kept by `save`, all of them or none."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._path = folder, folder / DECISIONS_NAME
        self.exams: dict[str, Exam] = {}
        self.written = ""
        """The checksum of review.xlsx as the grader wrote it. One that still has it holds nothing new."""
        self.left_open = ""
        """The `EditSource.copy` of a review.xlsx that was read, and that the instructor may still be editing."""
        self._saved = self._json()
        if self._path.exists():
            read_stored(self._path, FORMAT, self._load, say("review.store_remedy"))

    def enter(self, exam: Exam, edits: Iterable[Event], seen: History) -> None:
        """Add what a person did while looking at `seen`.

        An edit whose `before` is no longer the stored value overwrites nothing: it is kept as a conflict.
        """
        for edit in edits:
            exam.history.append(exam.history.merged(edit, seen) if edit.kind == "set" else edit)

    def restore(self, exam: Exam, events: Iterable[Event]) -> None:
        """Add events as they are: those that follow in a copy of this very history, or that the grader itself made."""
        for event in events:
            exam.history.append(event)

    def identify_exam(self, profile_of: Callable[..., ExamProfile]) -> tuple[Exam, list[Decision]]:
        """The exam that is being graded, added if it is new, and the decisions of those that may be the same.

        `profile_of` is `exams.profile_of`, with all but its last argument given.
        """
        now = profile_of()
        likenesses = {
            exam.id: likeness(exam.profile, now if exam.profile.key else profile_of(as_format_1=True), self.folder)
            for exam in self.exams.values()
        }
        exam = self._best(likenesses) or self.add(now)
        exam.describe(exam.profile.updated(now))
        offers: list[Decision] = []
        for other in self.exams.values():
            if other is not exam and likenesses[other.id].verdict != "other":
                history = History(other.history.recorded, other.profile.updated(now).new_ids)
                offers += exam.history.offers_from(history, other.profile.title or DECISIONS_NAME)
        return exam, list(dict.fromkeys(offers))

    def find(self, profile: ExamProfile) -> Exam | None:
        """The exam that is surely the one with this profile, which was made in another folder."""
        return self._best({exam.id: likeness(exam.profile, profile, self.folder) for exam in self.exams.values()})

    def add(self, profile: ExamProfile, exam_id: str = "") -> Exam:
        """A new exam, with no decisions."""
        exam_id = exam_id or digest(json_line(to_json(profile)).decode(), *self.exams)
        return self.exams.setdefault(exam_id, Exam(exam_id, profile, History((), profile.new_ids)))

    def save(self) -> None:
        if (content := self._json()) != self._saved:
            write_whole(self._path, content, durable=True)
            self._saved = content

    def _best(self, likenesses: Mapping[str, Likeness]) -> Exam | None:
        ranks = {exam_id: found.rank for exam_id, found in likenesses.items() if found.verdict == "same"}
        return self.exams[max(ranks, key=ranks.__getitem__)] if ranks else None

    def _json(self) -> bytes:
        head = json_line({"format": FORMAT, "written": self.written, "left_open": self.left_open})
        return b'%s, "exams": [%s]}\n' % (head[:-1], b",".join(map(_exam_json, self.exams.values())))

    def _load(self, fields: Mapping[str, Any]) -> None:
        if fields["format"] == 1:
            profile, events, self.left_open = format_1.read_store(fields)
            self.restore(self.add(profile, format_1.EXAM_ID), events)
            return
        self.written, self.left_open = take(fields, "written", str, ""), take(fields, "left_open", str, "")
        for stored in take(fields, "exams", list):
            exam = self.add(from_json(ExamProfile, take(stored, "profile", dict)), take(stored, "id", str))
            for batch in take(stored, "history", list):
                source = from_json(EditSource, take(batch, "source", dict))
                self.restore(exam, (replace(from_json(Event, e), source=source) for e in take(batch, "events", list)))
        self._saved = self._json()


def _exam_json(exam: Exam) -> bytes:
    """One line an event, under the source that it came from."""
    batches = []
    for source, events in groupby(exam.history.recorded, lambda event: event.source):
        lines = b",".join(b"\n    " + json_line(to_json(replace(event, source=EditSource()))) for event in events)
        batches.append(b'\n  {"source": %s, "events": [%s]}' % (json_line(to_json(source)), lines))
    head = json_line({"id": exam.id, "profile": to_json(exam.profile)})
    return b'\n %s, "history": [%s]}' % (head[:-1], b",".join(batches))
