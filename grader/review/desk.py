"""review.xlsx and decisions.json in an output folder, handled in the order that loses no entry wherever a run stops."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from grader.errors import GraderError
from grader.files.writing import explain_write_error, write_whole
from grader.reports.workbook import read_stamp
from grader.review.decisions import DECISIONS_NAME, Decision, Store, Unsettled, read_store, store_json
from grader.review.merging import merge
from grader.review.reading_back import read_review
from grader.review.review_book import REVIEW_NAME
from grader.rubric.labels import labels_of
from grader.rubric.model import Rubric
from grader.wording import say


class Desk:
    """Call `take_in` before marking, and `hand_back` after. The caller holds the folder's lock."""

    def __init__(self, folder: Path) -> None:
        self.review_path, self._store_path = folder / REVIEW_NAME, folder / DECISIONS_NAME
        self._store: Store | None = None
        self._seen: bytes | None = None

    def take_in(self, rubric: Rubric, back_up: Callable[[Path], object]) -> tuple[Decision, ...]:
        """Every decision so far, with the workbook's new entries, which are on disk by the time this returns."""
        self._store, self._seen = read_store(self._store_path), self._review_content()
        if self._seen is None or (self._store and self._store.written == _checksum(self._seen)):
            return self._store.decisions if self._store else ()
        returned = read_review(self.review_path, self._seen)
        record = returned.record
        if self._store is None:
            before = record.current + record.stale
        elif self._store.unsettled and self._store.unsettled.edition == record.edition:
            before = self._store.unsettled.before
        else:
            before = self._store.decisions

        def find_step(label: str) -> str:
            found = labels_of(rubric).find(label) if label else ()
            return found[0] if len(found) == 1 else label

        decisions = merge(before, returned, find_step)
        self._save(Store(decisions, unsettled=Unsettled(record.edition, before)))
        if not read_stamp(self.review_path)[1]:
            # It may hold notes in cells that the grader does not read.
            back_up(self.review_path)
        return decisions

    def hand_back(self, decisions: tuple[Decision, ...], workbook: bytes) -> None:
        store = self._store or Store()
        self._save(Store(decisions, store.written, store.unsettled))
        if self._review_content() != self._seen:
            raise GraderError(say("review.saved_meanwhile", file=self.review_path))
        if workbook != self._seen:
            write_whole(self.review_path, workbook, durable=True)
        self._save(Store(decisions, _checksum(workbook), store.unsettled if self.is_open else None))

    @property
    def is_open(self) -> bool:
        """Going by the owner files of Excel and LibreOffice. Only on Windows do they stop it from being replaced."""
        return any(self.review_path.with_name(name).exists() for name in (f"~${REVIEW_NAME}", f".~lock.{REVIEW_NAME}#"))

    def _review_content(self) -> bytes | None:
        try:
            return self.review_path.read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise explain_write_error(self.review_path, error) from error

    def _save(self, store: Store) -> None:
        if store != self._store:
            write_whole(self._store_path, store_json(store), durable=True)
            self._store = store


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
