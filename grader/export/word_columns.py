"""Telling a column that holds words (pass or fail, letters, a scale) from one that takes a number."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Literal

from grader.notation.numbers.patterns import starts_as_number
from grader.spreadsheets.model import Cell
from grader.vocabulary.folding import words

_NOTHING = re.compile(r"[-–—_.…?\s]*")


def is_listed(kind: Literal["no_mark", "points"], text: str) -> bool:
    """In column_words.toml, in any language."""
    return " ".join(words(text)) in _listed(kind)


def heads_words(heading: str) -> bool:
    plain = f" {' '.join(words(heading))} "
    return any(f" {phrase} " in plain for phrase in _listed("word_headings"))


def is_number(cell: Cell) -> bool:
    return cell.kind == "number" or (cell.kind == "text" and starts_as_number(cell.text))


def grades_in_words(cells: Iterable[Cell]) -> list[str]:
    """The different words of a column, unless most of its entries are numbers."""
    entries = [cell for cell in cells if not _NOTHING.fullmatch(cell.text) and not is_listed("no_mark", cell.text)]
    worded = [cell.text for cell in entries if cell.kind == "text" and not is_number(cell)]
    return list(dict.fromkeys(worded)) if len(worded) >= sum(map(is_number, entries)) else []


@cache
def _listed(kind: str) -> frozenset[str]:
    languages = tomllib.loads(Path(__file__).with_name("column_words.toml").read_text(encoding="utf-8"))
    return frozenset(" ".join(words(entry)) for lists in languages.values() for entry in lists[kind])
