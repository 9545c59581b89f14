"""An answer key as any format sees it: rows of a marking scheme, made of plain text and typeset formulas."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from grader.notation.printing.plain import unit_text
from grader.notation.units.model import Unit
from grader.wording import Language


@dataclass(frozen=True)
class Math:
    """A formula, as LaTeX and as plain text."""

    latex: str
    """Made by the grader, never copied from a file, so it is safe to typeset."""
    text: str
    broken: tuple[str, ...] = ()
    """The same LaTeX in several rows, where it is too wide for a page."""

    @property
    def rows(self) -> tuple[str, ...]:
        return self.broken or (self.latex,)


Run = tuple[str | Math, ...]
"""A `str` is text from anywhere, which each format must keep from being taken for markup."""


@dataclass(frozen=True)
class KeyLine:
    """One paragraph of a key or a question paper."""

    run: Run
    style: Literal["text", "strong", "note", "formula"] = "text"


@dataclass(frozen=True)
class ValueTable:
    """A table of values, as wide as the page."""

    headings: tuple[Run, ...]
    rows: tuple[tuple[str, ...], ...]
    caption: str = ""


@dataclass(frozen=True)
class SchemeRow:
    """One row of the marking scheme: a question's title, a step with its working, or a total."""

    lines: tuple[KeyLine, ...]
    question: str = ""
    part: str = ""
    points: str = ""
    kind: Literal["question", "step", "total"] = "step"


@dataclass(frozen=True)
class Key:
    """A whole key, ready for any format."""

    title: str
    subtitle: str
    language: Language
    notes: tuple[str, ...]
    headings: tuple[str, ...]
    body: tuple[SchemeRow | ValueTable, ...]
    lookups: tuple[ValueTable, ...]
    """The rubric's lookup tables, which follow the scheme."""

    def sections(self) -> Iterator[tuple[SchemeRow, ...] | ValueTable]:
        """For formats that cannot put a table inside a table: the scheme stops at each grid, and goes on after it."""
        for _, group in groupby((*self.body, *self.lookups), type):
            entries = list(group)
            if rows := tuple(entry for entry in entries if isinstance(entry, SchemeRow)):
                yield rows
            yield from (entry for entry in entries if isinstance(entry, ValueTable))


def plain(run: Run) -> str:
    """Text with formulas in it, as plain text."""
    return "".join(piece if isinstance(piece, str) else piece.text for piece in run)


def heading(symbol: Math, unit: Unit) -> Run:
    """A symbol with its unit in brackets."""
    return (symbol, f" ({unit_text(unit)})") if unit.factors else (symbol,)
