"""Brightspace's grade import."""

import re
from collections.abc import Callable

from grader.intake.tables import Table
from grader.reports.export.filling import fill
from grader.reports.export.layout import Column, Layout
from grader.reports.export.model import Entry, Export, MarkList, Wishes
from grader.reports.export.new_csv import as_key, as_text, csv_bytes, scale_notice, with_keys
from grader.reports.export.numerals import number_text, read_number
from grader.wording import say

_ITEM = re.compile(r"(.*?)\s*Points Grade\s*(<.*>)?", re.IGNORECASE)
_MAXIMUM = re.compile(r"Max\s*Points:\s*(\d+(?:[.,]\d+)?)", re.IGNORECASE)
_KEYS: dict[str, Callable[[Entry], str]] = {
    "OrgDefinedId": lambda entry: as_key(entry.person.number),
    "Username": lambda entry: as_key(entry.identifier("username")),
}


def _column(index: int, heading: str) -> Column | None:
    if not (item := _ITEM.fullmatch(heading)):
        return None
    maximum = _MAXIMUM.search(item[2] or "")
    return Column(index, item[1], read_number(maximum[1]) if maximum else None)


def _columns(table: Table) -> list[Column]:
    return [found for index, heading in table.headings.items() if (found := _column(index, heading))]


_LAYOUT = Layout(
    _columns,
    say("export.brightspace_download"),
    needs=lambda table: bool(table.roles.keys() & {"id", "username"}),
    advice=say("export.brightspace_advice"),
)


def write(marks: MarkList, wishes: Wishes) -> Export:
    if wishes.into:
        return fill(marks, wishes, wishes.into, _LAYOUT)
    heading = max(_KEYS, key=lambda name: sum(bool(_KEYS[name](entry)) for entry in marks.marked))
    key = _KEYS[heading]
    entries, notices = with_keys(marks, key, say("export.key_brightspace"))
    item = _column(0, wishes.column) or Column(0, wishes.column or marks.title)
    out_of = wishes.out_of or item.out_of or None
    rows = [[heading, as_text(f"{item.title} Points Grade"), "End-of-Line Indicator"]]
    # The # before an ID is Brightspace's own way of keeping its zeros.
    rows += [[f"#{key(entry)}", number_text(marks.mark(entry, out_of)), "#"] for entry in entries]
    notices.append(scale_notice(marks, out_of))
    return Export(csv_bytes(rows), ".csv", len(entries), tuple(notices), _LAYOUT.advice)
