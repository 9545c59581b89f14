"""Changing cells of a CSV file while every other byte stays as it was."""

import re
import unicodedata
from collections.abc import Collection
from fractions import Fraction

from grader.errors import GraderError
from grader.files.decoding import WIDE_ENCODINGS, decode, decode_with_guess
from grader.files.delimited import read_rows
from grader.files.font_encodings import FONT_ENCODINGS
from grader.files.syllables import split_tones
from grader.notation.numbers.patterns import sure_decimal_mark
from grader.spreadsheets.csv_writing import csv_text
from grader.spreadsheets.model import Cell, Row
from grader.spreadsheets.writing import number_text
from grader.vocabulary.folding import unaccented
from grader.wording import say

_NARROW = ("utf-8", "cp1258", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp874", "cp932", "gb18030", "cp949")
_SEPARATORS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=(.)', re.IGNORECASE)


class TextFile:
    """A CSV file being changed. Rows count from 1 and columns from 0, and its one sheet has no title."""

    def __init__(self, name: str, data: bytes, decimal: str | None, usual: str | None, rubric: str) -> None:
        """The decimal mark is `decimal`, else that of the file's numbers, else `usual`, else what the separator says.

        A tab says nothing, and leaves it to the `rubric`.
        """
        self._name = name
        read, self._guess = decode_with_guess(data)
        self._rows = read_rows(read)
        self._encoding = _encoding(data, read, self._guess)
        text = data.decode(self._encoding)
        body = text.lstrip("\ufeff")
        self._start = text[: len(text) - len(body)]
        self._end = body[len(body.rstrip("\x1a\x00")) :]
        self._separator, self._records, self._line_ends = self._split(body.removesuffix(self._end))
        seen = {mark for row in self._rows for cell in row if (mark := sure_decimal_mark(cell.strip()))}
        habit = seen.pop() if len(seen) == 1 else None
        self._decimal = decimal or habit or usual or {",": "point", ";": "comma"}.get(self._separator, rubric)
        self._changes: dict[tuple[int, int], str] = {}

    def _split(self, text: str) -> tuple[str, list[list[str]], list[str]]:
        """By whichever separator gives the cells that the reader saw."""
        declared = _DECLARATION.match(text)
        for separator in declared[1] if declared else _SEPARATORS:
            records, line_ends = _records(text, separator)
            if len(records) == len(self._rows) and all(
                len(record) == len(row) for record, row in zip(records, self._rows, strict=True) if row
            ):
                return separator, records, line_ends
        raise GraderError(say("export.cannot_edit", file=self._name))

    def is_closed(self, sheet: str, row: int, column: int) -> bool:
        cells = self._rows[row - 1]
        return column < len(cells) and cells[column].startswith("=")

    def put(self, sheet: str, row: int, column: int, mark: Fraction) -> None:
        self._write(row - 1, column, number_text(mark, self._decimal))

    def choices(self, sheet: str, rows: Collection[int], column: int) -> list[Cell] | None:
        """A text file has no drop-down lists."""
        return []

    def add_column(self, sheet: str, header: Row, column: int, heading: str) -> None:
        line = header.number - 1
        spelled = self._as_stored(csv_text(heading), line)
        for index, row in enumerate(self._rows):
            # A strict importer wants as many cells in each row as in the header.
            if len(row) == len(self._rows[line]) and len(self._records[index]) <= column:
                self._write(index, column, "")
        self._write(line, column, spelled)

    def _as_stored(self, text: str, line: int) -> str:
        """In TCVN3 or VNI if that line is, or if the file's code page could not hold it otherwise."""
        unicode_line = unicodedata.normalize("NFC", "".join(self._records[line]))
        in_unicode = self._encoding.startswith("utf") and all(cell in unicode_line for cell in self._rows[line])
        encoding = next((each for each in FONT_ENCODINGS if each.name in self._guess and not in_unicode), None)
        return _encodable(encoding.encode(text) if encoding else text, self._encoding)

    def _write(self, index: int, column: int, text: str) -> None:
        record = self._records[index]
        filled = [cell for cell in record if cell]
        quoted = bool(filled) and all(cell.startswith('"') for cell in filled) and len(filled) > 1
        record += [""] * (column + 1 - len(record))
        old = record[column].lstrip(" ")
        quoted = quoted or old.startswith('"') or self._separator in text or '"' in text
        record[column] = record[column].removesuffix(old) + ('"' + text.replace('"', '""') + '"' if quoted else text)
        self._changes[index, column] = text

    def finish(self) -> bytes:
        lines = (self._separator.join(record) + end for record, end in zip(self._records, self._line_ends, strict=True))
        data = (self._start + "".join(lines) + self._end).encode(self._encoding)
        # A mark in the wrong row is worse than no file, so the result is read back.
        wanted = _cells(self._rows) | {at: unicodedata.normalize("NFC", text) for at, text in self._changes.items()}
        found = _cells(read_rows(decode(data)))
        if _skeleton(found) != _skeleton(wanted):
            raise GraderError(say("export.cannot_edit", file=self._name))
        return data


def _cells(rows: list[list[str]]) -> dict[tuple[int, int], str]:
    return {(index, column): cell for index, row in enumerate(rows) for column, cell in enumerate(row)}


def _skeleton(cells: dict[tuple[int, int], str]) -> dict[tuple[int, int], str]:
    """Digits and punctuation only, since a new heading may tip the guess at a code page."""
    return {at: kept for at, cell in cells.items() if (kept := re.sub(r"[^!-@]", "", cell))}


def _encoding(data: bytes, read: str, guess: str) -> str:
    """One that gives the same bytes back. Latin-1 always does, and serves for a code page that is not known."""
    font_encoded = any(each.name in guess for each in FONT_ENCODINGS)
    for encoding in (*(("utf-8", "cp1252") if font_encoded else _NARROW), *WIDE_ENCODINGS):
        try:
            text = data.decode(encoding)
            if decode(text.encode()) == read and text.encode(encoding) == data and "\x00" not in text.rstrip("\x00"):
                return encoding
        except UnicodeError:
            continue
    return "latin-1"


def _records(text: str, separator: str) -> tuple[list[list[str]], list[str]]:
    """Cells with their quotes and spaces, and the line end after each row."""
    mark = re.escape(separator)
    cell = re.compile(rf'( *"(?:[^"]|"")*+"(?={mark}|[\r\n]|\Z)|[^{mark}\r\n]*+)({mark}|\r\n|[\r\n]|\Z)')
    records: list[list[str]] = []
    line_ends: list[str] = []
    record: list[str] = []
    for found in cell.finditer(text):
        if not found[0] and not record:
            break
        record.append(found[1])
        if found[2] != separator:
            records.append(record)
            line_ends.append(found[2])
            record = []
    return records, line_ends


def _encodable(text: str, encoding: str) -> str:
    if encoding.startswith("utf"):
        return text
    return "".join(_letter(letter, "ascii" if encoding == "latin-1" else encoding) for letter in text)


def _letter(letter: str, encoding: str) -> str:
    """Code page 1258 writes most tones as a mark after the vowel. Other pages lose the accents."""
    plain = unaccented(letter).upper() if letter.isupper() else unaccented(letter)
    spellings = (letter, "".join(split_tones(letter)), plain)
    return next((text for text in spellings if text.encode(encoding, "ignore").decode(encoding) == text), "?")
