"""What a paper says of its writer: ``MSSV: 0231045``, ``Họ và tên: …``, ``Đề số 44``."""

import re
from dataclasses import dataclass
from functools import lru_cache

from grader.documents import Document
from grader.lms import HEADINGS

_LINES = 40
"""How far from either end of a paper its writer is looked for."""
_ID = r"mssv|msv|mshv|m[ãa] (?:s[ốo] )?(?:sv|sinh vi[êe]n|h[ọo]c vi[êe]n)|student (?:id|number|no\.?)|id(?=\s*:)"
_NAME = (
    r"h[ọo],? (?:v[àa] |& )?t[êe]n(?: sinh vi[êe]n| sv)?|sinh vi[êe]n(?: th[ựu]c hi[ệe]n)?(?=\s*:)|svth"
    r"|t[êe]n (?:sinh vi[êe]n|sv)"
    r"|(?:full |student )?name|student(?=\s*:)"
)
_OTHER = r"l[ớo]p|nh[óo]m|class|group|section|ng[àa]y(?: sinh| n[ộo]p| thi)?|date|e-?mail|gvhd|stt|m[ôo]n|course"
_VARIANT = (
    r"[đd][ềe](?: thi| b[àa]i)? s[ốo]|s[ốo] [đd][ềe]|m[ãa] [đd][ềe](?: thi)?|đề|b[ộo] s[ốo] li[ệe]u(?: s[ốo])?"
    r"|variant(?: no\.?| number)?|data set"
)
_FIELD = re.compile(
    rf"(?<![\w\\])(?:(?P<id>{_ID})|(?P<name>{_NAME})|(?P<variant>{_VARIANT})|(?:{_OTHER})(?=\s*:))(?![\w^])",
    re.IGNORECASE,
)
_VALUES = {
    "id": re.compile(r"[\s:=.#-]*([A-Za-z]{0,6}[-.]?\d[\w.-]{2,24})(?<![.-])"),
    "name": re.compile(r"\s*[:=\t][\s.]*([^\W\d_]+(?:[ '’.-]{1,2}[^\W\d_]+){0,7})"),
    "variant": re.compile(r"[\s:=#]*(\d{1,6})(?![\w]|[.,]\d)"),
}


@dataclass(frozen=True, slots=True)
class Identity:
    id: str = ""
    name: str = ""
    variant: str = ""


@lru_cache(maxsize=4096)
def is_about_writer(label: str) -> bool:
    """Such a line's value answers nothing."""
    return _FIELD.fullmatch(label.strip(" :")) is not None or (
        len(label) > 2 and HEADINGS.label_role(label) is not None
    )


def identity(document: Document, *, lines: frozenset[int] | None = None) -> Identity:
    """The first of each, where a paper gives several. `lines` are the only ones to look at."""
    found: dict[str, str] = {}
    for position, line in enumerate(document.lines):
        if lines is not None and line.number not in lines:
            continue
        text = line.text[:400].replace("$", "")
        fields = list(_FIELD.finditer(text))
        near_end = position < _LINES or position >= len(document.lines) - _LINES
        for field, following in zip(fields, [*fields[1:], None], strict=False):
            role = field.lastgroup
            if role is None or role in found or not (near_end or role == "variant") or _is_prose(field, text):
                continue
            value = _VALUES[role].match(text[field.end() : following.start() if following else None])
            if value := value or _below(document, position, field[0], role):
                found[role] = value[1]
    return Identity(**found)


def _is_prose(field: re.Match[str], text: str) -> bool:
    """``vấn đề 2`` and ``soil name: clay`` say nothing of the writer."""
    before = text[: field.start()].rstrip(" ")
    return field[0] in ("đề", "name", "id", "student", "sinh viên") and before[-1:].isalpha()


def _below(document: Document, position: int, label: str, role: str) -> re.Match[str] | None:
    """In a table, the value may stand under its heading."""
    line, below = document.lines[position], document.lines[position + 1 : position + 2]
    cells = [cell.strip(" :") for cell in line.cells]
    if not line.table or not below or below[0].table != line.table or label not in cells:
        return None
    column = cells.index(label)
    return _VALUES[role].match("\t" + below[0].cells[column]) if column < len(below[0].cells) else None
