"""One file -> its papers: a class table's many, or a student's one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from grader import documents
from grader.errors import GraderError
from grader.files import limits
from grader.files.decoding import decode, is_text
from grader.files.found_files import OTHER_ARCHIVES, FoundFile, suffix_of
from grader.intake.folders.checksums import attachment_checksum
from grader.intake.leftovers.loose_parts import aside_leftovers, rough_work, within_limit
from grader.intake.leftovers.loose_text import LooseText, loose_reader
from grader.intake.leftovers.remarks import own_remark
from grader.intake.model import FileProblem
from grader.intake.papers import Paper
from grader.intake.tables.answer_sheet import is_handout, read_answer_sheet
from grader.intake.tables.class_table import read_class_table
from grader.intake.tables.columns import AnswerColumn, ColumnMap
from grader.intake.tables.long_table import read_long_table
from grader.intake.tables.sheet_rows import is_value
from grader.intake.tables.surroundings import row_texts, with_surroundings
from grader.intake.tables.turned_table import students_in_rows
from grader.intake.targets import HeadingTargets
from grader.intake.typed_text import read_written
from grader.lms.model import Receipt
from grader.lms.quiz_exports import with_questions_across
from grader.lms.systems import HEADINGS, download_of
from grader.notation.responses.response import is_blank
from grader.roster.headings import IDENTIFYING
from grader.roster.student_table import StudentTable, find_table, stacked_sheets
from grader.rubric.model import Rubric
from grader.spreadsheets.model import Sheet
from grader.spreadsheets.notices import guessed, passed_over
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
_MOST_LINES = 500
"""Of a sheet beside a class table."""

_Headed = tuple[StudentTable, list[AnswerColumn]]


@dataclass(frozen=True, slots=True)
class Contents:
    papers: tuple[Paper, ...] = ()
    problems: tuple[FileProblem, ...] = ()
    """Of the file as a whole, where it is no one student's."""
    notices: tuple[Message, ...] = ()
    ignored: Message | None = None
    remarks: tuple[Message, ...] = ()
    """On how the file was read, besides those of its papers."""
    around: tuple[LooseText, ...] = ()
    """The text that stands outside the rows of a class table."""


class FileReader:
    def __init__(self, rubric: Rubric, columns: Mapping[str, str]) -> None:
        self.rubric = rubric
        self.targets = HeadingTargets(rubric)
        self.column_map = ColumnMap(self.targets, columns)

    def read(self, entry: FoundFile) -> Contents:
        """Never raises for what a file holds: a file that cannot be read is a paper to mark by hand."""
        contents = self._contents(entry)
        if len(contents.papers) != 1 or (paper := contents.papers[0]).row:
            return contents
        checksum = attachment_checksum(entry, unread=bool(paper.unread))
        return replace(contents, papers=(replace(paper, checksum=checksum),))

    def _contents(self, entry: FoundFile) -> Contents:
        if entry.ignored:
            return Contents(ignored=entry.ignored)
        if _NOT_WORK.search(entry.path) and not download_of(entry.path):
            return Contents(ignored=say("intake.not_work"))
        if entry.data is None:
            return _unread(entry.path, entry.trouble or _unsupported(entry.path))
        try:
            return self._read(entry.path, entry.data)
        except GraderError as error:
            return _unread(entry.path, error.messages[0])
        except Exception as error:
            # A fault of the grader's own must cost neither this student a mark nor the class its run.
            return _unread(entry.path, say("intake.fault", file=entry.path, cause=f"{type(error).__name__}: {error}"))

    def _read(self, path: str, data: bytes) -> Contents:
        download = download_of(path)
        if download and download[0].receipt:
            return self._receipt(path, download[0].receipt(decode(data)))
        data = download[0].without_boilerplate(data) if download else data
        suffix = suffix_of(path)
        if suffix in TABLE_SUFFIXES:
            sheets = read_sheets(path, data)
            turned = (students_in_rows(sheet, self.targets) for sheet in sheets)
            tables = self._tables(list(map(with_questions_across, turned)))
            return self._with_surroundings(tables or self._own_sheet(path, sheets), sheets)
        text = decode(data) if suffix == ".txt" else None
        if (
            text
            and self._starts_like_table(text)
            and (contents := self._tables(sheets := read_sheets(path, data), strictly=True))
        ):
            return self._with_surroundings(contents, sheets)
        paper = read_written(self.rubric, path, data)
        if _answers_something(paper):
            return Contents((paper,))
        if not download and path.rpartition("/")[2].casefold().startswith("readme."):
            return Contents(ignored=say("intake.not_work"))
        if text and len(text) < 100_000 and (listed := read_answer_sheet(read_sheets(path, data), self.targets)):
            return Contents((listed,), remarks=paper.remarks)
        if text is not None and is_text(text) and all(map(_UNANSWERED_LINE.fullmatch, text.split("\n"))):
            return Contents((replace(paper, responses={}, problems=(say("intake.blank_paper", file=path),)),))
        return Contents((replace(paper, unread=say("intake.nothing_found", file=path)),))

    def _with_surroundings(self, contents: Contents, sheets: Sequence[Sheet]) -> Contents:
        """Accounts for what a table file has besides cells. In one student's file, any of it may be an answer."""
        asides = [aside for sheet in sheets for aside in sheet.asides]
        papers = with_surroundings(
            contents.papers, contents.around, asides * (len(contents.papers) > 1), loose_reader(self.rubric)
        )
        if len(papers) == 1:
            added = within_limit(aside_leftovers(self.rubric, asides, papers[0].responses))
            papers = (replace(papers[0], leftovers=(*papers[0].leftovers, *added)),)
        remarks = (*guessed(sheets[0].encoding if sheets else ""), *passed_over(asides))
        return replace(contents, papers=papers, remarks=remarks)

    def _receipt(self, path: str, receipt: Receipt) -> Contents:
        typed, comment = receipt.answer, receipt.comment
        notices = (say("intake.student_comment", file=path, text=comment[:300]),) if comment else ()
        paper = read_written(self.rubric, path, typed.encode()) if typed else Paper(path, supplement=True)
        remarks = own_remark(loose_reader(self.rubric), LooseText(comment, path), (), paper.responses)
        paper = replace(paper, stated=replace(paper.stated, name=receipt.name), leftovers=(*paper.leftovers, *remarks))
        if not typed:
            return Contents((paper,) if paper.leftovers else (), notices=notices, ignored=say("intake.receipt"))
        unread = None if _answers_something(paper) else say("intake.nothing_found", file=path)
        return Contents((replace(paper, unread=unread),), notices=notices)

    def _starts_like_table(self, text: str) -> bool:
        """Excel saves "Unicode Text" as ``.txt``."""
        lines = (line for line in text[:4000].split("\n")[:12] if "=" not in line)
        rows = (cells for line in lines if len(cells := re.split(r"[\t;,]", line)) > 1)
        return any(self.column_map.role(cell.strip(' "')) in IDENTIFYING for cells in rows for cell in cells)

    def _tables(self, sheets: Sequence[Sheet], *, strictly: bool = False) -> Contents | None:
        """None unless the file has a row for each student."""
        known = self.column_map.role, self.column_map.is_answer
        found = (find_table(piece, HEADINGS, *known) for sheet in sheets for piece in stacked_sheets(sheet, *known))
        tables = [(table, self.column_map.columns(table)) for table in found if table and self._lists_students(table)]
        matched = [(table, columns) for table, columns in tables if any(each.is_matched for each in columns)]
        if matched:
            read = [read_class_table(table, columns, self.column_map) for table, columns in matched]
            papers = tuple(paper for each in read for paper in each.papers)
            problems = [problem for each in read for problem in each.problems]
            problems += [_no_steps(*pair) for pair in tables if pair[1] and pair not in matched]
            if not papers:
                problems.append(FileProblem(sheets[0].file, say("intake.table_empty", file=sheets[0].file)))
            notices = [notice for each in read for notice in each.notices]
            listing = {table.sheet.title for table, _ in tables}
            unread = [sheet for sheet in sheets if sheet.title not in listing]
            around = [text for each in read for text in each.around]
            around += (text for sheet in unread for text in row_texts(sheet, sheet.rows[:_MOST_LINES]))
            notices += (say("leftovers.sheet_unread", file=sheet.file, title=sheet.title) for sheet in unread)
            supplements = self._supplements([pair for pair in tables if pair not in matched], matched)
            return Contents(
                (*papers, *supplements) if papers else (), tuple(problems), tuple(notices), around=tuple(around)
            )
        if long := tuple(paper for table, _ in tables for paper in read_long_table(table, self.targets)):
            titles = (text for table, _ in tables for text in row_texts(table.sheet, table.titles))
            return Contents(long, around=tuple(titles))
        lists = [(table, columns) for table, columns in tables if len({table.person(row).id for row in table.rows}) > 1]
        if strictly or not lists or read_answer_sheet(sheets, self.targets):
            return None
        if not any(columns for _, columns in lists):
            return Contents(ignored=say("intake.class_list", file=sheets[0].file))
        return Contents(self._supplements(lists), tuple(_no_steps(*pair) for pair in lists if pair[1]))

    def _supplements(self, tables: Sequence[_Headed], matched: Sequence[_Headed] = ()) -> tuple[Paper, ...]:
        """The rows of tables none of whose headings names a step. `matched` are the file's other tables."""
        elsewhere = [column for _, columns in matched for column in columns]
        read = (read_class_table(table, columns, self.column_map, elsewhere) for table, columns in tables if columns)
        return tuple(replace(paper, supplement=True) for each in read for paper in each.papers if paper.leftovers)

    def _lists_students(self, table: StudentTable) -> bool:
        """In a sheet of labels and values, the row ``ID | 1`` can pass for a header."""
        if is_handout(table.sheet):
            return False
        column = min(columns[0] for role, columns in table.roles.items() if role in IDENTIFYING)
        labels = [text for row in table.rows[:30] if (text := row.text(column))]
        addressed = any(map(self.targets.is_address, table.headings.values()))
        named = sum(self.targets.is_address(text) or (not addressed and self.targets.is_name(text)) for text in labels)
        return named * 2 <= len(labels)

    def _own_sheet(self, path: str, sheets: Sequence[Sheet]) -> Contents:
        for table in filter(None, map(self._headed_by_steps, sheets[:1])):
            if len(table.rows) > 1:
                return Contents(problems=(FileProblem(path, say("intake.table_no_ids", file=path)),))
            across = read_class_table(table, self.column_map.columns(table), self.column_map)
            own = across.papers[0]
            leftovers = (*own.leftovers, *within_limit(rough_work(sheets[1:])))
            problems = tuple(problem.message for problem in across.problems)
            return Contents((Paper(path, own.responses, problems=problems, leftovers=leftovers),))
        if len(sheets) == 1 and _is_writing(sheets[0]):
            lines = {row.number: " ".join(cell.text for cell in row.cells.values()) for row in sheets[0].rows}
            text = "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))
            written = read_written(self.rubric, path, text.encode(), as_text=True)
            if _answers_something(written):
                return Contents((written,))
        paper = read_answer_sheet(sheets, self.targets) if sheets else None
        if paper:
            return Contents((paper,))
        if sum(len(row.cells) for sheet in sheets for row in sheet.rows) > limits.ANSWER_SHEET_CELLS:
            return _unread(path, say("intake.sheet_too_long", file=path, limit=limits.ANSWER_SHEET_CELLS))
        return _unread(path, say("intake.nothing_found", file=path))

    def _headed_by_steps(self, sheet: Sheet) -> StudentTable | None:
        """Steps across the top with values under them, and no column to say whose they are."""
        for index, (row, below) in enumerate(pairwise(sheet.rows[:20])):
            found = {column: self.targets.find(cell.text).address for column, cell in row.cells.items()}
            steps = {address for column, address in found.items() if address and not row.cell(column).text.isdigit()}
            filled = [is_value(cell) for column, cell in below.cells.items() if found.get(column)]
            relabelled = any(self.targets.is_address(cell.text) for cell in below.cells.values())
            if len(steps) > 1 and sum(filled) > 1 and not relabelled:
                headings = {column: cell.text for column, cell in row.cells.items()}
                return StudentTable(sheet, row, headings, {}, {}, sheet.rows[index + 1 :])
        return None


def _is_writing(sheet: Sheet) -> bool:
    """Lines typed down a column, as they would be in a document."""
    cells = [cell for row in sheet.rows for cell in row.cells.values()]
    lines = len(cells) == len(sheet.rows) and all(cell.kind == "text" for cell in cells)
    return lines and any("=" in cell.text for cell in cells)


def _answers_something(paper: Paper) -> bool:
    return not all(is_blank(response.text) for response in paper.responses.values())


def _no_steps(table: StudentTable, columns: Sequence[AnswerColumn]) -> FileProblem:
    headings = ", ".join([column.heading[:40] for column in columns if column.heading][:12])
    place = table.sheet.place(table.header.number, 0)
    return FileProblem(table.sheet.file, say("intake.table_no_steps", place=place, headings=headings))


def _unread(path: str, why: Message) -> Contents:
    return Contents((Paper(path, unread=why),))


def _unsupported(path: str) -> Message:
    suffix = suffix_of(path)
    if suffix in _SCANS:
        return say("intake.scan", file=path)
    return say("intake.other_archive", file=path) if suffix in OTHER_ARCHIVES else say("intake.other_kind", file=path)
