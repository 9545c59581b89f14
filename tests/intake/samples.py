"""Synthetic students' files, made in memory."""

import io
import zipfile

from openpyxl import Workbook

STEPS = ["1.e_l", "1.p_max", "2.W", "2.A"]
ROSTER = """\
MSSV,Họ lót,Tên,Lớp
0231045,Trần Thị,Mai,K66A
0231046,Nguyễn Văn,An,K66A
0231047,Nguyễn Văn,An,K66B
0231048,Đỗ Mạnh,Hùng,K66B
"""


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(as_bytes(content))
    return path


def folder(top, files):
    for name, content in files.items():
        write(top / "in" / name, content)
    return top / "in"


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, as_bytes(content))
    return buffer.getvalue()


def workbook(*sheets, formats=None, hidden=()):
    """Each sheet is a list of rows. `formats` gives number formats on the first, by cell."""
    book = Workbook()
    book.remove(book.active)
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{index + 1}")
        sheet.sheet_state = "hidden" if index in hidden else "visible"
        for row in rows:
            sheet.append(row)
    for cell, number_format in (formats or {}).items():
        book.worksheets[0][cell].number_format = number_format
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def student(intake, student_id):
    (found,) = (submission for submission in intake.submissions if submission.id == student_id)
    return found


def sure(submission):
    return {address: response.text for address, response in submission.responses.items() if not response.doubt}


def doubted(submission):
    """Why each step is in doubt: by its response, or else for want of one beside something that could not be read."""
    found = {address: response.doubt.key for address, response in submission.responses.items() if response.doubt}
    for leftover in submission.leftovers:
        unanswered = (step for step in leftover.steps or STEPS if step not in submission.responses)
        found = dict.fromkeys(unanswered if not leftover.text else (), leftover.why.key) | found
    return dict(sorted(found.items(), key=lambda pair: STEPS.index(pair[0]) if pair[0] in STEPS else len(STEPS)))


def answers(intake):
    """Of everyone who is not absent, the responses that are not in doubt."""
    return {submission.id: sure(submission) for submission in intake.submissions if not submission.absent}


def problems(intake):
    """Each is also worded in both languages, so that a missing field fails the test."""
    assert all(problem.message.text(language) for problem in intake.problems for language in ("en", "vi"))
    return [(problem.file, problem.message.key.removeprefix("intake.")) for problem in intake.problems]


def fates(intake):
    return {file.file: file.fate for file in intake.files}
