"""The folder that `grader handout` writes. Nothing that a person has saved in it is overwritten."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

from grader.dealt import INSTRUCTOR_FOLDER, DealtData, DealtRecord, record_path
from grader.errors import GraderError
from grader.files.writing import explain_write_error, holds, noting_failure, write_whole
from grader.roster import file_stems
from grader.spreadsheets.writing import read_stamp
from grader.wording import Message, say

STUDENTS_FOLDER = "students"
OVERVIEW_NAME = "variants.xlsx"


class HandoutFolder:
    """Has a folder of files for the students, and one that is `private` to the instructor."""

    def __init__(self, path: Path) -> None:
        self.path, self.record = path, record_path(path)
        self.students, self.private = path / STUDENTS_FOLDER, path / INSTRUCTOR_FOLDER
        self.backups = self.private / "backups"
        self.failures: list[Message] = []
        """Files that could not be replaced."""
        self._spared: list[Path] = []
        self._moved = False

    def keep_apart_from(self, *inputs: Path) -> None:
        """Raises `GraderError` if the run would hand out, or write over, one of the files that it reads."""
        if self.path.exists() and not self.path.is_dir():
            raise GraderError(say("handout.out_is_file", out=self.path))
        for given in inputs:
            path = given.resolve()
            if path.is_relative_to(self.students.resolve()) or path == (self.private / OVERVIEW_NAME).resolve():
                raise GraderError(say("handout.out_holds_input", file=given, out=self.path))

    def write(self, path: Path, content: bytes) -> None:
        if not holds(path, content):
            with noting_failure(self.failures):
                write_whole(path, content)

    def write_sheet(self, path: Path, content: bytes) -> None:
        """Leaves alone an answer sheet that somebody has saved, since it may hold a student's answers."""
        if path.is_file() and not read_stamp(path)[1]:
            self._spared.append(path)
        else:
            self.write(path, content)

    def write_overview(self, content: bytes) -> None:
        if (path := self.private / OVERVIEW_NAME).is_file() and not read_stamp(path)[1]:
            self._move(path, self._new_backup())
        self.write(path, content)

    def retire(self, earlier: DealtRecord, replaced: Sequence[DealtData]) -> None:
        """Backs up the record, and moves away the files of the `replaced`, lest they be handed out by mistake."""
        backup, stems = self._new_backup(), file_stems(data.id for data in earlier.students)
        write_whole(backup / self.record.name, self.record.read_bytes(), durable=True)
        self._moved = True
        for data, suffix in itertools.product(replaced, (".pdf", ".xlsx")):
            if (path := self.students / f"{stems[data.id]}{suffix}").is_file():
                self._move(path, backup)

    def notices(self) -> Iterator[Message]:
        if self._spared:
            yield say("handout.spared", count=len(self._spared), example=self._spared[0])
        if self._moved:
            yield say("handout.backed_up", folder=self.backups)

    def _new_backup(self) -> Path:
        return next(path for number in itertools.count(1) if not (path := self.backups / str(number)).exists())

    def _move(self, path: Path, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            path.replace(folder / path.name)
        except OSError as error:
            raise explain_write_error(path, error) from error
        self._moved = True
