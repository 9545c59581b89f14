"""The review workbooks of an output folder, handled in the order that loses no entry wherever a run stops."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from grader.errors import GraderError
from grader.files.found_files import is_litter
from grader.files.writing import explain_write_error, write_whole
from grader.gradebook import GRADEBOOK_NAME
from grader.review.edits import edits_in
from grader.review.exams import path_from
from grader.review.history import EditSource
from grader.review.merging import BY_GROUP, catch_up, merge
from grader.review.reading_back import NoRecord, ReturnedBook, read_review
from grader.review.record import REVIEW_NAME
from grader.review.store import DecisionStore, Exam
from grader.review.student_ids import sure_ids
from grader.rubric.labels import labels_of
from grader.rubric.model import Rubric
from grader.spreadsheets.writing import read_stamp
from grader.wording import Message, say

_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".numbers")


class ReviewFolder:
    """Call `take_in` before marking, and `replace_workbook` after."""

    def __init__(self, store: DecisionStore, rubric: Rubric, back_up: Callable[[Path], object]) -> None:
        self.review_path = store.folder / REVIEW_NAME
        self.copies_read: list[tuple[Path, Exam, int]] = []
        """Each workbook other than review.xlsx that had new entries, with its exam and how many."""
        self.unheeded: list[Message] = []
        """Files and choices that could not be used, and that are left as they were."""
        self._store, self._rubric, self._back_up = store, rubric, back_up
        self._seen: bytes | None = None
        self._own_copy = store.left_open

    def take_in(self, named: Sequence[Path] = ()) -> None:
        """Merge review.xlsx, the copies beside it and the `named` ones. The caller saves the store."""
        self._seen = self._review_content()
        if self._seen is not None:
            self._take_or_stop(self.review_path, self._seen)
        for path in self._copies_in_folder(named):
            try:
                self._take(path, _read(path))
            except GraderError as error:
                # Nobody asked for this file by name, so it does not hold up the class.
                if not isinstance(error, NoRecord) or path.stem.lower().startswith(self.review_path.stem):
                    self.unheeded.append(say("review.copy_skipped", file=path.name, why=error.messages[0]))
        for path in named:
            self._take_or_stop(path, _read(path))

    def replace_workbook(self, workbook: bytes) -> None:
        """Replace review.xlsx, whose entries are all stored by now."""
        store = self._store
        store.save()
        try:
            if self._review_content() != self._seen:
                raise GraderError(say("review.saved_meanwhile", file=self.review_path))
            if workbook != self._seen:
                write_whole(self.review_path, workbook, durable=True)
        except GraderError:
            store.left_open = self._own_copy
            store.save()
            raise
        store.written, store.left_open = _checksum(workbook), self._own_copy if self.is_open else ""
        store.save()

    @property
    def is_open(self) -> bool:
        """Going by the owner files of Excel and LibreOffice. Only on Windows do they stop it from being replaced."""
        return any(self.review_path.with_name(name).exists() for name in (f"~${REVIEW_NAME}", f".~lock.{REVIEW_NAME}#"))

    def _copies_in_folder(self, named: Sequence[Path]) -> Iterator[Path]:
        """Every other spreadsheet, since a review workbook is known only by its hidden sheet."""
        taken = {path.resolve() for path in (self.review_path, self._store.folder / GRADEBOOK_NAME, *named)}
        for path in sorted(self._store.folder.iterdir()):
            is_spreadsheet = path.suffix.lower() in _SPREADSHEETS and not is_litter(path.name) and path.is_file()
            if is_spreadsheet and path.resolve() not in taken:
                yield path

    def _take_or_stop(self, path: Path, content: bytes) -> None:
        try:
            self._take(path, content)
        except GraderError as error:
            raise GraderError(*error.messages, say("review.left_untouched", file=path)) from error

    def _take(self, path: Path, content: bytes) -> None:
        store, checksum = self._store, _checksum(content)
        sources = (event.source for exam in store.exams.values() for event in exam.history.events)
        if checksum == store.written or any(source.checksum == checksum for source in sources):
            return
        returned = read_review(path, content)
        edits, unheeded = edits_in(returned, self._find_step)
        exam, is_own = self._exam_of(returned), path.resolve() == self.review_path.resolve()
        if read_stamp(path)[1] and not edits:
            # As the grader wrote it, so it is nobody's way of clearing their entries.
            return
        if is_own:
            # It may hold notes in cells that the grader does not read.
            self._back_up(path)
        saved = datetime.fromtimestamp(path.stat().st_mtime, UTC).isoformat(timespec="seconds")
        source = EditSource(path_from(store.folder, path), returned.author, saved, returned.edition, checksum, checksum)
        count = len(exam.history.events)
        copy = merge(store, exam, returned.record, edits, source, store.left_open if is_own else "")
        cells = {event.cell for event in exam.history.events[count:]}
        if is_own or cells:
            # A copy stays in the folder, and would say the same on every run.
            self.unheeded += unheeded
        if is_own:
            self._own_copy = copy
        elif cells:
            self.copies_read.append((path, exam, len(cells - {"", BY_GROUP}) or 1))

    def _exam_of(self, returned: ReturnedBook) -> Exam:
        """The exam that the workbook was written for, with all that the workbook knows of its history."""
        store, record = self._store, returned.record
        exam = store.exams.get(record.exam)
        if exam is None and returned.format > 1:
            exam = store.find(record.profile)
        if exam is None:
            exam = store.add(record.profile, record.exam)
            store.restore(exam, record.history)
        elif returned.format > 1:
            # It may come from a folder in which the same papers have other IDs.
            ids = sure_ids(record.profile.students, exam.profile.students)
            theirs = {old: ids.get(new, new) for old, new in record.profile.new_ids.items()}
            strange = {old: new for old, new in (theirs | ids).items() if old not in exam.profile.students}
            exam.describe(replace(exam.profile, new_ids={**strange, **exam.profile.new_ids}))
            catch_up(store, exam, record)
        elif not exam.profile.title:
            # Of format 1's two files, the workbook knows more of the exam.
            exam.profile = record.profile
        return exam

    def _find_step(self, label: str) -> str:
        found = labels_of(self._rubric).find(label) if label else ()
        return found[0] if len(found) == 1 else label

    def _review_content(self) -> bytes | None:
        try:
            return self.review_path.read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise explain_write_error(self.review_path, error) from error


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise GraderError(say("stored.unreadable", file=path, cause=error.strerror or error)) from error


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:20]
