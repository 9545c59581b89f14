"""Files that a cell only names or links to, and whose contents the grader therefore cannot see."""

import re

from grader.lms import split_listed_files
from grader.marking.questions import ClassQuestion
from grader.marking.submission import Leftover
from grader.notation.numbers.patterns import DIGIT_RUN, FRACTIONAL_NUMBER
from grader.wording import say

_ENDING = (
    r"\.(?:pdf|jpe?g|jfif|png|gif|bmp|tiff?|hei[cf]|webp|svg|docx?|odt|rtf|pages|xls[xm]?|ods|csv|txt|html?|ipynb"
    r"|pptx?|zip|rar|7z|dwg|mp[34]|mov)"
)
_HAS_FILE = re.compile(
    rf"\w{_ENDING}\b|\S\s?\)?{_ENDING}$|https?://|\({DIGIT_RUN}\s?(?:bytes|[KMG]B)\)$", re.IGNORECASE
)
_LINK = re.compile(rf"\[[^\[\]]{{0,200}}\]\s?\([^()\s]*/[^()\s]*\)|\[[^\[\]]{{1,200}}{_ENDING}\]|https?://\S+", re.I)
_FILE_NAME = re.compile(rf"[^=:;\n]{{1,200}}{_ENDING}", re.IGNORECASE)
_NAMED_IN_PASSING = re.compile(rf"[\w-]{{1,200}}{_ENDING}\b", re.IGNORECASE)

_MAY_OVERRULE = ClassQuestion("unread files overrule", say("leftovers.ask_unread"))


def split_attachments(text: str) -> tuple[str, list[str]]:
    """What a cell says itself, and the names or addresses of the files that it points to."""
    if not _HAS_FILE.search(text):
        return text, []
    text, names = split_listed_files(text)
    names += [link.strip("[],;") for link in _LINK.findall(text)]
    text = _LINK.sub("", text).strip()
    if _FILE_NAME.fullmatch(text) and not re.match(rf"[-+]?{FRACTIONAL_NUMBER}\s", text):
        return "", [*names, text]
    return text if text.strip(" ,;") else "", names + _NAMED_IN_PASSING.findall(text)


def unread_file(name: str, place: str, steps: tuple[str, ...] = ()) -> Leftover:
    """A file of the student's that may hold the answers to `steps`, or to any."""
    return Leftover(say("intake.doubt_unread", file=name[:120]), place, steps=steps, name=name, question=_MAY_OVERRULE)


def file_named_by(leftover: Leftover) -> str:
    """The name or the link with which a cell or a line points to a file. Empty for any other leftover."""
    return "" if leftover.text or leftover.name == leftover.place else leftover.name


def is_called(path: str, name: str) -> bool:
    """Whether a file has this name, perhaps after what an LMS put before it."""
    return f"/{path}".casefold().endswith((f"_{name}".casefold(), f"/{name}".casefold()))
