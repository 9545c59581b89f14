"""The whole job: results in, one file out, and an account of everyone who is not in it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from grader.errors import GraderError
from grader.export.class_list_columns import CLASS_LIST
from grader.export.combining import combine, read_assessments
from grader.export.filling import fill
from grader.export.lms_files import feedback_zip, new_upload
from grader.export.matching import students_notice
from grader.export.model import Export, ExportOptions, MarkList
from grader.export.new_list import new_csv
from grader.export.new_workbook import STAMP, new_workbook
from grader.files.writing import write_whole
from grader.gradebook import GRADEBOOK_NAME, RESULTS_NAME
from grader.lms import UPLOADS, FeedbackUpload
from grader.notation.numbers.patterns import exact_number
from grader.spreadsheets.writing import read_stamp
from grader.wording import Message, say

_GRADING_FILES = (GRADEBOOK_NAME, "review.xlsx")
_PACKAGES = (".xlsx", ".xlsm", ".zip")


def export(
    results: Sequence[Path],
    to: str,
    *,
    out: Path | None = None,
    into: Path | None = None,
    column: str = "",
    out_of: str | None = None,
    weights: Sequence[str] = (),
    absent_as_zero: bool = False,
    allow_provisional: bool = False,
) -> list[Message]:
    """Writes the file, and returns what to tell the instructor.

    Raises `GraderError`, having written nothing, where the file would be wrong or empty.
    """
    files = [path / RESULTS_NAME if path.is_dir() else path for path in results]
    maximum = exact_number(out_of or "")
    if out_of is not None and not maximum:
        raise GraderError(say("export.bad_maximum", text=out_of))
    marks, notices = combine(read_assessments(files, weights), absent_as_zero=absent_as_zero)
    notices += _provisional(marks, allow_provisional)
    if not marks.marked:
        raise GraderError(*notices, say("export.no_marks"))
    made = _write(to, marks, ExportOptions(into, column.strip(), maximum))
    notices += made.notices
    if not made.count:
        raise GraderError(*notices, say("export.nobody"))
    if out is None or out.is_dir():
        out = (out or files[0].parent) / _default_name(to, made.suffix, into, len(files))
    _check_destination(out, made, files)
    if into is None:
        notices += _set_aside(out, made)
    write_whole(out, made.content)
    notices.append(say("export.written", file=out, count=made.count))
    return [*notices, made.advice] if made.advice else notices


def _write(to: str, marks: MarkList, options: ExportOptions) -> Export:
    upload = UPLOADS.get(to) or replace(CLASS_LIST, workbook=to == "xlsx")
    if isinstance(upload, FeedbackUpload):
        return feedback_zip(upload, marks, options)
    if options.into:
        return fill(marks, options, options.into, upload)
    if upload.new:
        return new_upload(upload.new, marks, options)
    if upload.expected:
        raise GraderError(say("export.needs_download", expected=upload.expected))
    return {"xlsx": new_workbook, "csv": new_csv}[to](marks, options)


def _provisional(marks: MarkList, allowed: bool) -> list[Message]:
    waiting = [entry for entry in marks.entries if entry.provisional]
    if waiting and not allowed:
        raise GraderError(*students_notice(say("export.provisional"), waiting))
    return students_notice(say("export.provisional_allowed"), waiting)


def _default_name(to: str, suffix: str, into: Path | None, assessments: int) -> str:
    combined = "-combined" if assessments > 1 else ""
    if into and suffix == into.suffix:
        return f"{into.stem}{combined}-filled{suffix}"
    return f"export{combined}{suffix}" if suffix == f".{to}" else f"export{combined}-{to}{suffix}"


def _check_destination(out: Path, made: Export, files: Sequence[Path]) -> None:
    asked, real = out.suffix.lower(), made.suffix.lower()
    if (out.name.lower() in _GRADING_FILES and (out.parent / RESULTS_NAME).exists()) or (
        out.exists() and (asked == ".json" or any(map(out.samefile, files)))
    ):
        raise GraderError(say("export.own_file", file=out))
    if asked != real and (asked in _PACKAGES or real in _PACKAGES):
        raise GraderError(say("export.wrong_suffix", file=out, suffix=real))


def _set_aside(out: Path, made: Export) -> list[Message]:
    """Whoever types --out for --into must not lose their class list."""
    if not out.is_file() or made.suffix == ".zip" or not (old := out.read_bytes()):
        return []
    same_headings = made.suffix == ".csv" and old.partition(b"\n")[0] == made.content.partition(b"\n")[0]
    if same_headings or read_stamp(out) == (STAMP, True):
        return []
    copy = next(path for number in count(1) if not (path := out.with_stem(f"{out.stem}-old{number}")).exists())
    write_whole(copy, old)
    return [say("export.set_aside", file=out, copy=copy.name)]
