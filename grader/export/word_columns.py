"""Telling a column that holds words (pass or fail, letters, a scale) from one that takes a number."""

import re
from collections.abc import Iterable

from grader.lms import HEADINGS
from grader.notation.numbers.patterns import starts_as_number
from grader.spreadsheets.model import Cell
from grader.vocabulary.heading_words import is_phrase

_NOTHING = re.compile(r"[-–—_.…?\s]*")


def is_number(cell: Cell) -> bool:
    return cell.kind == "number" or (cell.kind == "text" and starts_as_number(cell.text))


def grades_in_words(cells: Iterable[Cell]) -> list[str]:
    """The different words of a column, unless most of its entries are numbers."""
    no_mark = HEADINGS.listed("no_mark") + HEADINGS.listed("awaiting_mark")
    entries = [cell for cell in cells if not _NOTHING.fullmatch(cell.text) and not is_phrase(cell.text, no_mark)]
    worded = [cell.text for cell in entries if cell.kind == "text" and not is_number(cell)]
    return list(dict.fromkeys(worded)) if len(worded) >= sum(map(is_number, entries)) else []
