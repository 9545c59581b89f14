"""What a heading says of its column, where that is something other than an answer."""

import re
from functools import lru_cache
from typing import Literal

from grader.vocabulary.folding import squashed, words

ColumnRole = Literal[
    "id",
    "other_id",
    "name",
    "family",
    "middle",
    "given",
    "group",
    "variant",
    "email",
    "username",
    "moodle",
    "canvas",
    "time",
    "started",
    "attempt",
    "state",
    "ignore",
]
"""`other_id` is the student's ID only where no column has a better claim."""

IDENTIFYING: frozenset[ColumnRole] = frozenset(
    {"id", "other_id", "name", "given", "email", "username", "moodle", "canvas"}
)

_SPELLINGS: dict[ColumnRole, str] = {
    "id": """mssv, msv, mshv, mshs, ma sv, ma hv, ma hs, ma so sv, ma sinh vien, ma so sinh vien, ma hoc vien,
        ma so hoc vien, ma hoc sinh, so hieu sinh vien, shsv, ma so id, student id, student ids, student number,
        student no, student code, id number, sis user id, sis id, org defined id, sid, roll no, roll number,
        matric no, matriculation number, registration number""",
    "other_id": "id, id2, ma so, sbd, so bao danh, candidate number, user id",
    "name": """name, name2, full name, student, student name, your name, ho ten, ho va ten, ten day du, sinh vien,
        ten sinh vien, ten sv, ho ten sv, ho va ten sv, ho ten sinh vien, ho va ten sinh vien, ho ten hoc vien,
        ho va ten hoc vien""",
    "family": """ho, ho lot, ho dem, ho va dem, ho va ten dem, ho va ten lot, ho ten dem, ho va chu lot, ho sv,
        last name, surname, family name""",
    "middle": "ten dem, ten lot, chu lot, middle name",
    "given": "ten, ten dem va ten, first name, given name, given names, forename",
    "group": "lop, ma lop, ten lop, lop hoc, lop sh, lop sinh hoat, lop hoc phan, nhom, ten nhom, class, section, "
    "section names, group, groups, group name, team, team name",
    "variant": """de, de so, so de, ma de, de thi, de thi so, ma de thi, so lieu, bo so lieu, phuong an, variant,
        variant number, variant no, version, data set""",
    "email": "email, email2, mail, email address, dia chi email, thu dien tu, dia chi thu dien tu",
    "username": "username, login, login id, sis login id, ten tai khoan, ten dang nhap, tai khoan, ki danh",
    "moodle": "identifier, dinh danh",
    "time": """timestamp, completed, completion time, submitted, submitted at, submitted on, submission time,
        dau thoi gian, duoc hoan thanh, thoi gian hoan thanh, thoi gian nop, thoi diem nop""",
    "started": "started, started on, start time, bat dau vao luc, thoi gian bat dau",
    "attempt": "attempt, attempt number, lan nop, lan lam, lan lam bai",
    "state": "state, status, trang thai",
    "ignore": """stt, tt, so tt, so thu tu, no, row, index, ngay sinh, nam sinh, date of birth, dob, birthday, date,
        ngay, ngay thi, ngay nop, gioi tinh, phai, gender, sex, noi sinh, que quan, khoa, nganh, phong, phong thi, room,
        seat, sdt, dien thoai, so dien thoai, phone, ghi chu, nhan xet, note, notes, remark, remarks, comment,
        comments, chu ky, ky ten, signature, so to, diem, diem so, diem chu, tong, tong diem, diem toi da, grade, score,
        mark, points, total, total score, total points, feedback, quiz feedback, feedback comments, time taken,
        duration, thoi gian thuc hien, grade posted time, last modified time, institution, department, section id,
        section sis id, integration id, root account, n correct, n incorrect, maximum grade, grade can be changed,
        diem co the sua, binh luan phan hoi, last access, availability, end of line indicator,
        section ids, section sis ids, elapsed time, item id, item type, earned points, number of correct,
        number of incorrect, no response, points possible, overall score, chu thich, luu y""",
}
_ROLES = {squashed(spelling): role for role, spellings in _SPELLINGS.items() for spelling in spellings.split(",")}

# What a quiz export puts beside each answer: the form's own marking, and the right answer.
_BESIDE_ANSWER = re.compile(
    r"\[(?:score|feedback|điểm|điểm số|phản hồi|ý kiến phản hồi)\]$"
    r"|\((?:score|points|marks?|điểm)\)$"
    r"|^(?:points|feedback|điểm|phản hồi) - "
    r"|^(?:right answer|câu trả lời đúng|đáp án đúng) \d+$"
    r"|^(?:question id|possible points|auto score|manual score)(?: \d+)?$"
    r"|^(?:grade|điểm|q\. ?\d+) ?/ ?\d"
    r"|^(?:last modified|lần cuối sửa) \(|^unnamed: \d+$",
    re.IGNORECASE,
)
_QUIZ_FIGURES = frozenset(
    """score points totalscore totalpoints overallscore earnedpoints pointspossible ncorrect nincorrect numberofcorrect
    numberofincorrect noresponse itemid sectionid sectionids stt tt sott sothutu diem diemso""".split()  # noqa: SIM905
)
_REMARK = re.compile(r"\(.*\)|\[.*\]")
# A form asks in a sentence.
_ASKED: tuple[tuple[ColumnRole, re.Pattern[str]], ...] = (
    ("id", re.compile(r"\b(?:mssv|ma (?:so )?(?:sinh|hoc) vien|student (?:id|number))\b")),
    ("name", re.compile(r"\b(?:ho (?:va )?ten|(?:full|your) name)\b")),
)
_LONGEST = 80


def is_quiz_marking(heading: str) -> bool:
    """Whether a quiz heads its own marking so. Such a column may hold the right answer, but never the student's."""
    return bool(_BESIDE_ANSWER.search(heading)) or squashed(heading) in _QUIZ_FIGURES


@lru_cache(maxsize=4096)
def role_of(heading: str) -> ColumnRole | None:
    if heading == "#" or _BESIDE_ANSWER.search(heading):
        return "ignore"
    if len(heading) > _LONGEST:
        return None
    if role := label_role(heading):
        return role
    # "Họ và tên: Mai" is a label with its value.
    if heading.partition(":")[2].strip() and label_role(heading.partition(":")[0]):
        return None
    sentence = " ".join(words(_REMARK.sub("", heading)))
    if any(character.isdigit() for character in sentence.lstrip("0123456789")):
        return None
    return next((role for role, asked in _ASKED if asked.search(sentence)), None)


def label_role(label: str) -> ColumnRole | None:
    """Only where the whole text is the label, with at most a remark in brackets."""
    # A symbol such as I_D or d_e must not pass for "ID" or "Đề".
    if len(label) > _LONGEST or re.match(r"\$?\w_", label):
        return None
    return _ROLES.get(squashed(label)) or _ROLES.get(squashed(_REMARK.sub("", label)))
