"""The instructor's decisions, and decisions.json, where they are kept."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, field
from pathlib import Path
from typing import Any, Literal, get_args

from grader.files.stored import read_stored, take
from grader.review.basis import Basis
from grader.wording import say

FORMAT = 1
DECISIONS_NAME = "decisions.json"

Origin = Literal["items", "manual", "overrides"]
"""The sheet of review.xlsx on which a decision is made."""
ENTRY_FIELDS = ("points", "reading", "comment")


@dataclass(frozen=True, slots=True)
class Entry:
    """As typed. It is checked anew on every run, so that one that is refused can be shown and mended."""

    points: str = ""
    reading: str = ""
    comment: str = ""

    def __bool__(self) -> bool:
        return bool(self.points or self.reading or self.comment)

    @property
    def decides(self) -> bool:
        return bool(self.points or self.reading)


@dataclass(frozen=True, slots=True)
class Decision:
    """For one student: a row that covers several gives one each, and each can go stale by itself."""

    origin: Origin
    student: str
    address: str
    """Of a step, or of one of its items."""
    entry: Entry
    basis: Basis | None
    """None where the student or the step was unknown when it was entered."""
    group: str = ""
    """Stands for the response and all that gives it its meaning. A late paper that has the same gets the same entry."""
    response: str = field(default="", compare=False)
    """What the student had written, to be shown if that changes."""


@dataclass(frozen=True, slots=True)
class Unsettled:
    """Entries were taken from a review.xlsx that may still be edited, since it could not be replaced or is still open.

    If that edition is read again, it is merged into `before`, so that an entry which was taken back is gone.
    """

    edition: str
    before: tuple[Decision, ...]


@dataclass(frozen=True, slots=True)
class Store:
    decisions: tuple[Decision, ...] = ()
    written: str = ""
    """The checksum of review.xlsx as the grader wrote it. One that still has it holds nothing new."""
    unsettled: Unsettled | None = None


def store_json(store: Store) -> bytes:
    fields: dict[str, object] = {"format": FORMAT, "decisions": decisions_json(store.decisions)}
    fields["written"] = store.written
    if store.unsettled:
        fields["unsettled"] = {"edition": store.unsettled.edition, "before": decisions_json(store.unsettled.before)}
    return (json.dumps(fields, indent=1, ensure_ascii=False) + "\n").encode("utf-8", "backslashreplace")


def read_store(path: Path) -> Store | None:
    return read_stored(path, FORMAT, _store, say("review.store_remedy")) if path.exists() else None


def decisions_json(decisions: Iterable[Decision]) -> list[dict[str, object]]:
    return [
        {
            "student": decision.student,
            "step": decision.address,
            **entry_json(decision.entry),
            "response": decision.response,
            "sheet": decision.origin,
            "basis": decision.basis and " ".join(astuple(decision.basis)).strip(),
            "group": decision.group,
        }
        for decision in decisions
    ]


def entry_json(entry: Entry) -> dict[str, str]:
    return {name: text for name in ENTRY_FIELDS if (text := getattr(entry, name))}


def take_entry(fields: object) -> Entry:
    return Entry(*(take(fields, name, str, "") for name in ENTRY_FIELDS))


def take_decisions(fields: object, name: str) -> tuple[Decision, ...]:
    return tuple(map(_decision, take(fields, name, list)))


def _store(fields: Mapping[str, Any]) -> Store:
    unsettled = fields.get("unsettled")
    return Store(
        take_decisions(fields, "decisions"),
        take(fields, "written", str, ""),
        Unsettled(take(unsettled, "edition", str), take_decisions(unsettled, "before")) if unsettled else None,
    )


def _decision(fields: Mapping[str, Any]) -> Decision:
    if take(fields, "sheet", str) not in get_args(Origin):
        raise ValueError("sheet")
    basis = take(fields, "basis", str, "")
    return Decision(
        fields["sheet"],
        take(fields, "student", str),
        take(fields, "step", str),
        take_entry(fields),
        Basis(*basis.split()) if basis else None,
        take(fields, "group", str, ""),
        take(fields, "response", str, ""),
    )
