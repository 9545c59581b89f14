"""The folder that `grade` writes into: one run at a time, no sheet left behind, nothing of the instructor's lost."""

import contextlib
import filecmp
import itertools
from collections.abc import Collection, Iterator
from pathlib import Path

from grader.errors import GraderError
from grader.files.locking import PRIVATE_FOLDER, folder_lock
from grader.files.writing import PARTIAL_SUFFIX, explain_write_error, holds, noting_failure, write_whole
from grader.gradebook import GRADEBOOK_NAME, RESULTS_NAME, STAMP
from grader.review import DECISIONS_NAME, REVIEW_NAME, DecisionStore
from grader.roster import is_stem_for
from grader.spreadsheets.writing import read_stamp
from grader.wording import Message, say

_TOP_FILES = (GRADEBOOK_NAME, REVIEW_NAME, RESULTS_NAME, DECISIONS_NAME)


class OutputFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.students, self.backups, self._private = path / "students", path / "backups", path / PRIVATE_FOLDER
        self.last_run = self._private / "last-run.json"
        self.failures: list[Message] = []
        """Files that could not be written or removed. One that is open in Excel does not hold up the rest."""
        self.notices: list[Message] = []

    def keep_apart_from(self, source: Path, *other_inputs: Path) -> None:
        """Refuse a folder in which a run would overwrite what it reads, or hide submissions from it."""
        folder, submissions = self.path.resolve(), source.resolve()
        written = [folder / name for name in _TOP_FILES]
        written += [self.students.resolve(), self._private.resolve()]
        for given in (source, *other_inputs):
            if any(given.resolve().is_relative_to(path) for path in written):
                raise GraderError(say("grade.out_holds_input", file=given, out=self.path))
        if folder.exists() and not folder.is_dir():
            raise GraderError(say("grade.out_is_file", out=self.path))
        if submissions.is_dir() and folder.is_relative_to(submissions):
            used = self._private.is_dir() or (folder / RESULTS_NAME).is_file()
            if folder == submissions or (folder.exists() and any(folder.iterdir()) and not used):
                raise GraderError(say("grade.out_holds_submissions", out=self.path))
            # Made now, so that the first run lists the same files as every later one.
            try:
                self.path.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise explain_write_error(self.path, error) from error

    @contextlib.contextmanager
    def locked(self) -> Iterator[DecisionStore]:
        """The folder to oneself, and with it the decisions that it holds."""
        with folder_lock(self.path):
            store = DecisionStore(self.path)
            self._sweep()
            yield store

    def write(self, path: Path, content: bytes) -> None:
        with noting_failure(self.failures):
            # A file that would come out the same may be open, and its date should tell when it changed.
            if holds(path, content):
                return
            if path.suffix == ".xlsx" and path.is_file() and not self._is_ours(path) and (copy := self.back_up(path)):
                self.notices.append(say("grade.backed_up", file=path, copy=copy))
            write_whole(path, content)

    def back_up(self, path: Path) -> Path | None:
        """Copy a file that a person has saved. Returns the copy, unless an earlier run made it."""
        try:
            for number in itertools.count(1):
                if not (copy := self.backups / f"{path.stem} ({number}){path.suffix}").exists():
                    break
                if filecmp.cmp(copy, path, shallow=False):
                    return None
            write_whole(copy, path.read_bytes(), durable=True)
        except OSError as error:
            raise explain_write_error(path, error) from error
        return copy

    def remove_sheets_but(self, stems: Collection[str]) -> None:
        """A score sheet is known by its stamp and its name together, so a copy or any other file is left alone."""
        for path in sorted(self.students.glob("*.xlsx")):
            if path.stem in stems:
                continue
            stamp, untouched = read_stamp(path)
            if stamp.startswith(STAMP) and is_stem_for(path.stem, stamp.removeprefix(STAMP)):
                with noting_failure(self.failures):
                    if not untouched and (copy := self.back_up(path)):
                        self.notices.append(say("grade.backed_up", file=path, copy=copy))
                    try:
                        path.unlink()
                    except OSError as error:
                        raise GraderError(say("grade.not_removed", file=path)) from error

    def _is_ours(self, path: Path) -> bool:
        """As an earlier run left it. A handout's answer sheet has the same name as a score sheet, and is not."""
        stamp, untouched = read_stamp(path)
        return untouched and (path.parent != self.students or stamp.startswith(STAMP))

    def _sweep(self) -> None:
        """Away with what a killed run was in the middle of writing."""
        # By name at the top, where another command may be writing a file of its own.
        patterns = [(self.path, name) for name in _TOP_FILES]
        patterns += [(folder, "*") for folder in (self.students, self.backups, self._private)]
        for folder, name in patterns:
            for partial in folder.glob(f".{name}.*{PARTIAL_SUFFIX}"):
                with contextlib.suppress(OSError):
                    partial.unlink()
