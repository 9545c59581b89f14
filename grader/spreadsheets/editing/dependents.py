"""Which formulas of a workbook depend on the cells that were written. One that cannot be followed is taken to."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from grader.spreadsheets.editing.sheet_xml import Area, SheetXml, area_of

_SheetArea = tuple[str, Area]
"""With its sheet's title, in lower case."""

_CELLS = re.compile(r"[A-Z]{1,3}\d+(?::[A-Z]{1,3}\d+)?|[A-Z]{1,3}:[A-Z]{1,3}|\d+:\d+")
# Functions that work out for themselves which cells they read.
_ROAMING = re.compile(r"\b(?:INDIRECT|OFFSET)\(|:\w+\(|\):", re.IGNORECASE)


class _UntraceableError(Exception):
    pass


def forget_dependents(sheets: Mapping[str, SheetXml], names: Sequence[tuple[str, str]]) -> int:
    """Take away their stored results, and say how many they are. `names` are the defined names, with their formulas."""
    changed = {title.casefold(): sheet.touched for title, sheet in sheets.items()}
    pending = [
        (sheet, formula, referenced_areas(formula.text, title.casefold(), names, formula.copied))
        for title, sheet in sheets.items()
        for formula in sheet.formulas()
    ]
    everyone = len(pending)
    while True:
        untouched = []
        for entry in pending:
            sheet, formula, references = entry
            if references is None or any(_meets(area, changed.get(other, {})) for other, area in references):
                sheet.forget_results(formula.area)
            else:
                untouched.append(entry)
        if len(untouched) == len(pending):
            return everyone - len(pending)
        # Turned round, so that a chain that runs up the sheet takes one more pass and not one for each link.
        pending = untouched[::-1]


def _meets(area: Area, changed: Mapping[int, set[int]]) -> bool:
    rows, columns = area
    return any(
        not written.isdisjoint(rows) if len(rows) < len(written) else any(row in rows for row in written)
        for column, written in changed.items()
        if column in columns
    )


def referenced_areas(
    formula: str, sheet: str, names: Sequence[tuple[str, str]], copied: tuple[str, str] | None = None
) -> list[_SheetArea] | None:
    """The cells that a formula on `sheet` reads, or None if they cannot be traced. `copied` is as in `CellFormula`."""
    from openpyxl.formula.tokenizer import TokenizerError
    from openpyxl.formula.translate import Translator, TranslatorError

    try:
        text = f"={formula}"
        if copied:
            text = Translator(text, copied[0]).translate_formula(copied[1])
        return list(_named_in(text, sheet, names)) if formula else None
    except (_UntraceableError, TokenizerError, TranslatorError, IndexError, ValueError, RecursionError):
        return None


def _named_in(text: str, sheet: str, names: Sequence[tuple[str, str]]) -> Iterator[_SheetArea]:
    from openpyxl.formula.tokenizer import Tokenizer

    if _ROAMING.search(text):
        raise _UntraceableError
    token: Any
    for token in Tokenizer(text).items:
        if token.subtype != "RANGE":
            continue
        title, _, cells = token.value.rpartition("!")
        # A span of sheets, or a column of an Excel table.
        if ":" in title or "[" in cells:
            raise _UntraceableError
        if _CELLS.fullmatch(cells := cells.replace("$", "").upper()):
            yield title.removeprefix("'").removesuffix("'").replace("''", "'").casefold() or sheet, area_of(cells)
            continue
        meanings = [meaning for name, meaning in names if name.upper() == cells]
        # A name without dollar signs moves with the cell that uses it.
        if not meanings or any(re.search(r"[!:](?:[A-Z]|\$[A-Z]+\d|\d)", meaning) for meaning in meanings):
            raise _UntraceableError
        for meaning in meanings:
            yield from _named_in(f"={meaning}", sheet, [pair for pair in names if pair[0].upper() != cells])
