"""One file -> its papers: a class table's many, or a student's one."""

import re
from collections.abc import Mapping
from dataclasses import replace

from grader import documents
from grader.errors import GraderError
from grader.files.decoding import decode, is_text
from grader.files.found_files import OTHER_ARCHIVES, FoundFile, suffix_of
from grader.intake.folders.checksums import attachment_checksum
from grader.intake.leftovers.loose_text import LooseReader, LooseText
from grader.intake.leftovers.remarks import own_remark
from grader.intake.papers import Paper, PaperBatch, unread_paper
from grader.intake.tables.answer_sheet import read_answer_sheet
from grader.intake.tables.columns import ColumnMap
from grader.intake.tables.table_file import TableFileReader
from grader.intake.targets import HeadingTargets
from grader.intake.typed_text import read_written
from grader.lms import Receipt, download_of
from grader.rubric.model import Rubric
from grader.spreadsheets.reading import TABLE_SUFFIXES, read_sheets
from grader.wording import Message, say

SUFFIXES = TABLE_SUFFIXES | frozenset(documents.SUFFIXES)

_SCANS = {".pdf", ".jpg", ".jpeg", ".png", ".gif", ".bmp", ".tif", ".tiff", ".heic", ".heif", ".webp", ".jfif"}
_NOT_WORK = re.compile(
    r"^readme(?:\.(?:txt|md))?$"
    r"|(?:^|/)(?:license(?:\.(?:txt|md))?|[^/]*\.ya?ml|results\.json|(?:gradebook|review)\.xlsx)$",
    re.IGNORECASE,
)
# A comment, or a label that waits for its value.
_UNANSWERED_LINE = re.compile(r"\s*+(?:#.*|[^=:]*+[=:][\s._…-]*+)?")


class FileReader:
    """Reads files against one rubric. `columns` are the instructor's choices, as for `collect`."""

    def __init__(self, rubric: Rubric, columns: Mapping[str, str]) -> None:
        self.reader = LooseReader(HeadingTargets(rubric))
        self.column_map = ColumnMap(self.reader, columns)
        self._tables = TableFileReader(self.column_map)

    def read(self, entry: FoundFile) -> PaperBatch:
        """Never raises for what a file holds: a file that cannot be read is a paper to mark by hand."""
        contents = self._contents(entry)
        if len(contents.papers) != 1 or (paper := contents.papers[0]).row:
            return contents
        checksum = attachment_checksum(entry, unread=bool(paper.unread))
        return replace(contents, papers=(replace(paper, checksum=checksum),))

    def _contents(self, entry: FoundFile) -> PaperBatch:
        if entry.ignored:
            return PaperBatch(ignored=entry.ignored)
        if _NOT_WORK.search(entry.path) and not download_of(entry.path):
            return PaperBatch(ignored=say("intake.not_work"))
        if entry.data is None:
            return unread_paper(entry.path, entry.trouble or _unsupported(entry.path))
        try:
            return self._read(entry.path, entry.data)
        except GraderError as error:
            return unread_paper(entry.path, error.messages[0])
        except Exception as error:
            # A fault of the grader's own must cost neither this student a mark nor the class its run.
            return unread_paper(
                entry.path, say("intake.fault", file=entry.path, cause=f"{type(error).__name__}: {error}")
            )

    def _read(self, path: str, data: bytes) -> PaperBatch:
        download = download_of(path)
        if download and download[0].receipt:
            return self._receipt(path, download[0].receipt(decode(data)))
        data = download[0].without_boilerplate(data) if download else data
        suffix = suffix_of(path)
        if suffix in TABLE_SUFFIXES:
            return self._tables.read(path, data)
        text = decode(data) if suffix == ".txt" else None
        if text and (table := self._tables.read_text(path, text, data)):
            return table
        paper = read_written(self.reader, path, data)
        if paper.answers_something:
            return PaperBatch((paper,))
        if not download and path.rpartition("/")[2].casefold().startswith("readme."):
            return PaperBatch(ignored=say("intake.not_work"))
        if text and len(text) < 100_000 and (listed := read_answer_sheet(read_sheets(path, data), self.reader)):
            return PaperBatch((listed,), reading_notes=paper.reading_notes)
        if text is not None and is_text(text) and all(map(_UNANSWERED_LINE.fullmatch, text.split("\n"))):
            return PaperBatch((replace(paper, responses={}, problems=(say("intake.blank_paper", file=path),)),))
        return PaperBatch((replace(paper, unread=say("intake.nothing_found", file=path)),))

    def _receipt(self, path: str, receipt: Receipt) -> PaperBatch:
        typed, comment = receipt.answer, receipt.comment
        notices = (say("intake.student_comment", file=path, text=comment[:300]),) if comment else ()
        paper = read_written(self.reader, path, typed.encode()) if typed else Paper(path, supplement=True)
        remarks = own_remark(self.reader, LooseText(comment, path), (), paper.responses)
        paper = replace(paper, stated=replace(paper.stated, name=receipt.name)).with_leftovers(remarks)
        if not typed:
            return PaperBatch((paper,) if paper.leftovers else (), notices=notices, ignored=say("intake.receipt"))
        unread = None if paper.answers_something else say("intake.nothing_found", file=path)
        return PaperBatch((replace(paper, unread=unread),), notices=notices)


def _unsupported(path: str) -> Message:
    suffix = suffix_of(path)
    if suffix in _SCANS:
        return say("intake.scan", file=path)
    return say("intake.other_archive", file=path) if suffix in OTHER_ARCHIVES else say("intake.other_kind", file=path)
