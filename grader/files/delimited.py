"""CSV text -> rows, whichever separator the regional settings chose."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, islice

# In order of preference: a comma also stands in decimals and in prose, so it loses a tie.
_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_COMMA_AMONG_WORDS = re.compile(r"(?<!\d),|,(?!\d)")
_SAMPLE_LINES = 200


def read_rows(text: str) -> list[list[str]]:
    """Cells as written. An empty line or a ``sep=`` line is an empty row, so row numbers match the file's."""
    return list(iterate_rows(text))


def iterate_rows(text: str) -> Iterator[list[str]]:
    """As `read_rows`, one at a time."""
    lines = _lines(text)
    if lines and (declared := _DECLARED.fullmatch(lines[0].rstrip("\n"))) and declared[1] != '"':
        return _records(["\n", *lines[1:]], declared[1])
    return _records(lines, _separator(lines))


def _lines(text: str) -> list[str]:
    # Not splitlines, which also breaks at characters that a cell may hold.
    lines = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if not lines[-1]:
        lines.pop()
    return [line + "\n" for line in lines]


def _separator(lines: Sequence[str]) -> str:
    sample = list(islice((line for line in lines if line.strip() and not line.startswith("# ")), _SAMPLE_LINES))
    scores = {separator: _regularity(sample, separator) for separator in _SEPARATORS}
    if any(scores[other] for other in "\t;") and not any(map(_COMMA_AMONG_WORDS.search, sample)):
        del scores[","]
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else ","


def _regularity(lines: Sequence[str], separator: str) -> int:
    """The true separator splits the header and every row under it, mostly into as many cells."""
    widths = [
        0 if any(cell.count('"') % 2 and '"' in (cell[0], cell[-1]) for cell in row) else len(row)
        for row in _records(lines, separator)
    ]
    runs = [list(run) for split, run in groupby(widths, key=lambda width: width > 1) if split]
    return max((len(run) + max(Counter(run).values()) for run in runs), default=0)


def _records(lines: Sequence[str], separator: str) -> Iterator[list[str]]:
    start = 0
    while start < len(lines):
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, strict=True, skipinitialspace=separator != " ")
        done = 0
        try:
            for row in reader:
                done = reader.line_num
                yield row
        except csv.Error:
            # A quote that never closes must cost one row its neatness, not swallow everyone below it.
            yield _loose_record(lines[start + done].rstrip("\n"), separator)
            start += done + 1
        else:
            return


def _loose_record(line: str, separator: str) -> list[str]:
    if line.count('"') % 2 == 0 and len(line) < csv.field_size_limit():
        return next(csv.reader([line], delimiter=separator, skipinitialspace=separator != " "))
    mark = re.escape(separator)
    cells = re.finditer(f'(?:"((?:[^"{mark}]|""|{mark}(?!"))*+)"|([^{mark}]*+)){mark}', line + separator)
    return [cell[2] if cell[1] is None else cell[1].replace('""', '"') for cell in cells]
