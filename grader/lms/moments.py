"""Times of submission, as exports in English and Vietnamese write them. Only their order matters."""

import re
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from grader.notation.numbers.patterns import is_plain_number, with_point
from grader.spreadsheets.model import Cell
from grader.vocabulary.folding import unaccented
from grader.vocabulary.heading_words import unaccented_pattern
from grader.vocabulary.lists import listed

_EPOCH = datetime(1970, 1, 1)
_MONTHS = {
    unaccented(name): index % 12 + 1
    for index, name in enumerate(listed("times.months") + listed("times.month_numbers"))
}


def _any_of(name: str) -> str:
    return unaccented_pattern(listed(f"times.{name}"))


_MONTH = (
    rf"(?:(?P<name>{_any_of('months')})[a-z]*\.?"
    rf"|{_any_of('month')} ?(?:(?P<month>\d\d?)|(?P<spelled>{_any_of('month_numbers')})\b))"
)
_DATES = tuple(
    re.compile(pattern)
    for pattern in (
        r"\b(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        rf"\b(?P<day>\d\d?)[ -]{_MONTH},?[ -](?:{_any_of('year')} )?(?P<year>\d{{4}})",
        rf"\b{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})",
        r"\b(?P<either>\d\d?)[-/.](?P<other>\d\d?)[-/.](?P<year>\d{4}|\d\d)\b",
    )
)
# The colon may be left out: 105 PM.
_CLOCK = re.compile(
    r"(\d\d?)[:h-]?(\d\d)(?!\d)(?:[:-](\d\d))?(?:\.\d+)? ?"
    rf"(?:(?P<morning>a\.?m|\b{_any_of('morning')})\b|(?P<afternoon>p\.?m|\b{_any_of('afternoon')})\b)?"
)


def moment(text: str, *, day_first: bool = True) -> float | None:
    """The time that a text gives, in seconds, in the export's own time zone."""
    text = " ".join(unaccented(text[:100]).split())
    date = next((found for pattern in _DATES if (found := pattern.search(text))), None)
    if not date:
        return None
    parts = {name: value for name, value in date.groupdict().items() if value}
    if "either" in parts:
        parts["day"], parts["month"] = (parts["either"], parts["other"])[:: 1 if day_first else -1]
    month = int(parts["month"]) if "month" in parts else _MONTHS[parts.get("name") or parts["spelled"]]
    try:
        day = datetime(int(parts["year"].rjust(4, "0")) % 100 + 2000, month, int(parts["day"]))
    except ValueError:
        return None
    return (day - _EPOCH).total_seconds() + _seconds(f"{text[: date.start()]} {text[date.end() :]}")


def _seconds(text: str) -> int:
    if not (clock := _CLOCK.search(text)):
        return 0
    hour = int(clock[1])
    if clock["morning"] or clock["afternoon"]:
        hour = hour % 12 + (12 if clock["afternoon"] else 0)
    return (hour * 60 + int(clock[2])) * 60 + int(clock[3] or 0)


def column_moments(cells: Sequence[Cell]) -> list[tuple[float, ...]]:
    """For each cell, its time under each reading of 05/03 that the column as a whole allows."""
    readings = [[_cell_moment(cell, day_first) for cell in cells] for day_first in (True, False)]
    fewest = min(reading.count(None) for reading in readings)
    readings = [reading for reading in readings if reading.count(None) == fewest]
    # A form adds its rows as they arrive.
    readings = [reading for reading in readings if _ascending(reading)] or readings
    return [() if None in times else tuple(time or 0 for time in times) for times in zip(*readings, strict=True)]


def _cell_moment(cell: Cell, day_first: bool) -> float | None:
    if cell.moment:
        return (cell.moment.replace(tzinfo=None) - _EPOCH).total_seconds()
    # A date whose format was lost is a count of days.
    if re.match(r"\d{5}\b", cell.text) and is_plain_number(cell.text):
        return (float(with_point(cell.text)) - 25569) * 86400
    return moment(cell.text, day_first=day_first)


def _ascending(times: Sequence[float | None]) -> bool:
    known = [time for time in times if time is not None]
    return len(known) > 2 and all(first <= second for first, second in pairwise(known))
