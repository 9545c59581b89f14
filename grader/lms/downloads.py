"""The names that an LMS gives to the files in its download."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from grader.lms.moments import moment
from grader.roster.people import Person


@dataclass(frozen=True, slots=True)
class Download:
    account: tuple[str, str]
    name: str = ""
    own: str = ""
    """What is left of the path: the student's own name for the file."""
    time: float | None = None
    receipt: bool = False
    """Blackboard's record of an attempt, which holds any typed answer."""
    logins: tuple[str, ...] = ()
    """What else in the name may be the student's login, such as the other ways to cut it from a title."""
    glued: bool = False
    """As for a `Claim`."""

    @property
    def id(self) -> str:
        return Person(identifiers=(self.account,)).id


_MOODLE = re.compile(r"([^_]+)(?:_(\d+))?_assignsubmission_[a-z]+(?:_(.*))?")
_CANVAS = re.compile(r"([^\W_]+)_(?:(?:LATE|late)_)?([1-9]\d*)_(?:[1-9]\d{2,}_(.+)|(?:text|link)(?:-\d+)?\.html)")
_CANVAS_QUIZ = re.compile(r"([a-z\d_-]*?)(\d+)_question_\d+_\d+_(.+)")
_CANVAS_ANONYMOUS = re.compile(r"(?:LATE_)?anon_(?:LATE_)?([A-Za-z0-9]{5})_(?:\d+_(.+)|(?:text|link)\.html)")
_BLACKBOARD = re.compile(r"(.*)_([^_]+)_attempt_(\d{4}(?:-\d\d){5})(?:_(.+)|\.txt)")
_BRIGHTSPACE = re.compile(r"(\d+)-\d+ ?- ?(.+?) ?- ([^-]*\d{4},? \d{1,2}[_:h]?\d\d(?: ?[AP]M| SA| CH)?)(?: ?- ?(.+))?")


def _moodle(part: str) -> Download | None:
    if not (found := _MOODLE.fullmatch(part)):
        return None
    anonymous = found[1].casefold() in ("participant", "thành viên")
    # The students who are in no group share a folder that has no number.
    return Download(("moodle", found[2] or "0"), "" if anonymous else found[1].strip(), found[3] or "")


def _canvas(part: str) -> Download | None:
    if found := _CANVAS_ANONYMOUS.fullmatch(part):
        return Download(("canvas", f"anon-{found[1]}"), own=found[2] or "")
    if found := _CANVAS_QUIZ.fullmatch(part):
        return Download(("canvas", found[2]), found[1].replace("_", " ").strip(), found[3], glued=True)
    found = _CANVAS.fullmatch(part)
    if not found or found[1] != found[1].lower() or found[1].isdigit():
        return None
    return Download(("canvas", found[2]), found[1], found[3] or "")


def _blackboard(part: str) -> Download | None:
    if not (found := _BLACKBOARD.fullmatch(part)):
        return None
    title = found[1].split("_")
    longer = tuple("_".join([*title[start:], found[2]]) for start in range(1, len(title)))
    return Download(("username", found[2]), "", found[4] or "", moment(found[3]), found[4] is None, longer)


def _brightspace(part: str) -> Download | None:
    if not (found := _BRIGHTSPACE.fullmatch(part)):
        return None
    # Some sites put the username before the name.
    login, name = re.split(" - | |$", found[2], maxsplit=1)
    logins = (login,) if login.islower() and name[:1].isupper() and not login[-6:].isdigit() else ()
    time = moment(found[3].replace("_", ":"))
    return Download(("brightspace", found[1]), name if logins else found[2], found[4] or "", time, logins=logins)


_SYSTEMS: tuple[Callable[[str], Download | None], ...] = (_moodle, _blackboard, _brightspace, _canvas)


def download_of(path: str) -> tuple[Download, tuple[str, ...]] | None:
    """With the rest of the path. The outermost match counts, since a student chooses the names inside it."""
    parts = path.split("/")
    for index, part in enumerate(parts):
        for system in _SYSTEMS:
            if download := system(part):
                return download, tuple(name for name in (download.own, *parts[index + 1 :]) if name)
    return None


_PAGE_HEADING = re.compile(rb"(<title>([^<]*)</title>.*?<body>\s*)<h1>\2</h1>", re.DOTALL)


def without_page_heading(download: Download, data: bytes) -> bytes:
    """Canvas heads a typed answer with the assignment's title, such as "Problem 2", which is no part of it."""
    is_page = download.account[0] == "canvas" and not download.own
    return _PAGE_HEADING.sub(lambda page: page[1] + b"\n" * page[2].count(b"\n"), data, count=1) if is_page else data


_TYPED = re.compile(r"^Submission Field:\n(.*?)^Comments:", re.MULTILINE | re.DOTALL)
_NAME = re.compile(r"Name: (.*) \(\S+\)")
_COMMENTS = re.compile(r"^Comments:\n(.*?)^Files:", re.MULTILINE | re.DOTALL)


def read_receipt(text: str) -> tuple[str, str, str]:
    """The student's name, typed answer and comment, each of which may be empty."""
    name = _NAME.match(text)
    typed, comment = (found[1].strip() if (found := part.search(text)) else "" for part in (_TYPED, _COMMENTS))
    return (
        name[1] if name else "",
        "" if typed.startswith("There is no student submission text") else typed,
        "" if comment.startswith("There are no student comments") else comment,
    )
