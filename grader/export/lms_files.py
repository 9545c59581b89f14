"""The files that an LMS takes, made as its module in `grader.lms` declares them."""

import io
import zipfile
from collections import Counter
from collections.abc import Callable

from grader.errors import GraderError
from grader.export.matching import students_notice
from grader.export.model import Export, ExportOptions, MarkList, StudentMark
from grader.export.seating import read_tables, seat_students
from grader.gradebook import score_sheet
from grader.lms import FeedbackUpload, NewUpload, UploadContents, UploadRow
from grader.roster import Person
from grader.spreadsheets.writing import number_text
from grader.wording import Message, say, word


def new_upload(new: NewUpload, marks: MarkList, options: ExportOptions) -> Export:
    heading = max(new.keys, key=lambda name: sum(bool(new.keys[name](entry.person)) for entry in marks.marked))
    keyed, notices = _with_keys(marks, new.keys[heading], new.keys_described)
    item = new.read_heading(options.column)
    out_of = options.out_of or (item.out_of if item else None) or marks.scale.out_of
    rows = [UploadRow(entry.id, entry.person, key, number_text(marks.mark(entry, out_of))) for key, entry in keyed]
    file = new.write(UploadContents(marks.title, options.column, item, number_text(out_of), heading, rows))
    # A new file cannot know what the LMS's item is worth.
    assumed = say("export.assumed_maximum", out_of=number_text(out_of, marks.decimal))
    return Export(file.content, ".csv", len(rows), (*notices, *file.notices, assumed), file.advice)


def feedback_zip(upload: FeedbackUpload, marks: MarkList, options: ExportOptions) -> Export:
    """Each student's score sheet. Their numbers come from the list that is given, else from the results."""
    if len(marks.assessments) > 1 or options.column or options.out_of:
        raise GraderError(say("export.feedback_alone"))

    def number_of(person: Person) -> str:
        return number if (number := person.identifier(upload.account)).isdecimal() else ""

    if options.into:
        seats, notices = seat_students(marks, read_tables(options.into, upload.accounts_list))
        numbered = [(number_of(seat.person), seat.entry) for seat in seats]
    else:
        numbered, notices = _with_keys(marks, number_of, upload.account_described)
    results, stream, count = marks.assessments[0].results, io.BytesIO(), 0
    file = word(marks.language, "export.feedback_file")
    with zipfile.ZipFile(stream, "w") as archive:
        for number, entry in numbered:
            if number and (paper := entry.papers[0]) and not paper.absent:
                archive.writestr(zipfile.ZipInfo(upload.path(number, entry.name, file)), score_sheet(results, paper))
                count += 1
    return Export(stream.getvalue(), ".zip", count, tuple(notices), upload.advice)


def _with_keys(
    marks: MarkList, key_of: Callable[[Person], str], described: Message
) -> tuple[list[tuple[str, StudentMark]], list[Message]]:
    """The students with a mark whom a key names beyond doubt, each after that key, and a notice of the rest."""
    owners = Counter(key_of(entry.person).casefold() for entry in marks.entries)
    keyed, lost = [], []
    for entry in marks.marked:
        if (key := key_of(entry.person)) and owners[key.casefold()] == 1:
            keyed.append((key, entry))
        else:
            lost.append(entry)
    return keyed, students_notice(say("export.no_key", key=described), lost)
