"""Each student's score sheet, in a zip that Moodle hands out as feedback files."""

import io
import zipfile

from grader.errors import GraderError
from grader.export.filling import read_tables, seat_students
from grader.export.model import Export, ExportOptions, MarkList, StudentMark
from grader.export.moodle_worksheet import WORKSHEET
from grader.export.new_csv import with_keys
from grader.gradebook.score_sheet import score_sheet
from grader.vocabulary.folding import words
from grader.wording import Message, say, word

_LONGEST_NAME = 60


def write(marks: MarkList, wishes: ExportOptions) -> Export:
    if len(marks.assessments) > 1 or wishes.column or wishes.out_of:
        raise GraderError(say("export.feedback_alone"))
    numbered, notices = _numbered(marks, wishes)
    results, stream, count = marks.assessments[0].results, io.BytesIO(), 0
    file = word(marks.language, "export.feedback_file")
    with zipfile.ZipFile(stream, "w") as archive:
        for number, entry in numbered:
            if (paper := entry.papers[0]) and not paper.absent:
                # Moodle reads only the number, which it takes to follow the first underscore.
                name = " ".join(part for part in words(entry.name) if part.isascii()).title()[:_LONGEST_NAME].strip()
                path = f"{name or 'Participant'}_{number}_assignsubmission_file_{file}"
                archive.writestr(zipfile.ZipInfo(path), score_sheet(results, paper))
                count += 1
    return Export(stream.getvalue(), ".zip", count, tuple(notices), say("export.feedback_advice"))


def _numbered(marks: MarkList, wishes: ExportOptions) -> tuple[list[tuple[str, StudentMark]], list[Message]]:
    """Participant numbers come from the worksheet if one is given, else from the names in the download."""
    if wishes.into:
        seated, notices = seat_students(marks, read_tables(wishes.into, WORKSHEET))
        numbers = ((dict(seat.person.identifiers).get("moodle", ""), entry) for seat, entry in seated)
        return [(number, entry) for number, entry in numbers if number], notices
    entries, notices = with_keys(marks, _participant, say("export.key_participant"))
    return [(_participant(entry), entry) for entry in entries], notices


def _participant(entry: StudentMark) -> str:
    number = entry.identifier("moodle")
    return number if number.isdecimal() else ""
