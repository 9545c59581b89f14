"""Where the marks go in a list of the instructor's or the registrar's own design."""

import re
from dataclasses import replace
from fractions import Fraction

from grader.lms import HEADINGS, MarkColumn, UploadLayout
from grader.notation.numbers.patterns import GROUPED_NUMBER, exact_grouped_number
from grader.roster import IDENTIFYING, StudentTable
from grader.vocabulary.folding import tidy, unaccented, words
from grader.vocabulary.heading_words import has_phrase, unaccented_pattern


def _any_of(name: str) -> str:
    return unaccented_pattern(HEADINGS.listed(name))


_MARK = re.compile(rf"\b(?!{_any_of('like_marks')}){_any_of('for_marks')}\d*\b")
_GROUP = re.compile(rf"{_any_of('over_marks')}\b")
_NUMBER = rf"({GROUPED_NUMBER})(?![\d.,/]|\s*%)"
# Not 12/10, which is a date, nor (30%), which is a weight, nor (2), which numbers the column.
_MAXIMUM = re.compile(
    rf"(?:(?<![\d/])(?<!\d )/|\b{_any_of('before_maximum')})\s*:?\s*{_NUMBER}"
    rf"|\(\s*(?:thang\s*)?(10|20|25|30|40|50|100)\s*\)|\(\s*{_NUMBER}\s*{_any_of('after_maximum')}\s*\)"
)


def with_subheadings(table: StudentTable) -> StudentTable:
    """The table with its second row of headings, if it has one: "CC", "GK" and "CK" under a merged "Điểm"."""
    below = table.rows[0] if table.rows else None
    if not below or below.number != table.header.number + 1 or any(table.text(below, role) for role in IDENTIFYING):
        return table
    # A row of weights or maxima heads nothing.
    lower = {index: tidy(cell.text) for index, cell in below.cells.items() if any(map(str.isalpha, cell.text))}
    if not lower:
        return table
    above = {
        index: table.headings.get(max((i for i in table.headings if i <= index), default=0), "") for index in lower
    }
    headings = dict(sorted({**table.headings, **lower}.items()))
    return replace(table, header=below, headings=headings, above=above, rows=table.rows[1:])


def _columns(table: StudentTable) -> list[MarkColumn]:
    found = []
    for index, heading in table.headings.items():
        if HEADINGS.role_of(heading) not in (None, "ignore"):
            continue
        above = table.above.get(index, "")
        # "Điểm thi" is often merged over "Bằng số" and "Bằng chữ".
        grouped = above != heading and _GROUP.match(" ".join(words(above)))
        title = f"{above} {heading}" if grouped else heading
        plain = " ".join(words(title))
        worded = " ".join(words(heading)) if HEADINGS.role_of(heading) else plain
        if (_MARK.search(worded) or stated_maximum(title)) and not has_phrase(title, HEADINGS.listed("not_for_marks")):
            found.append(MarkColumn(index, title, stated_maximum(title)))
    return found


def stated_maximum(heading: str) -> Fraction | None:
    """The full marks in a heading such as ``Quiz /20``."""
    found = _MAXIMUM.search(unaccented(heading))
    return (exact_grouped_number(found[1] or found[2] or found[3]) or None) if found else None


CLASS_LIST = UploadLayout(_columns)
