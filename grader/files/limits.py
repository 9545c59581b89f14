"""How much the grader will read. docs/submissions.md states these figures."""

from collections.abc import Iterable
from zipfile import ZipInfo

from grader.errors import GraderError
from grader.wording import say

MEGABYTE = 1 << 20

FILE_BYTES = 32 * MEGABYTE
"""Of one table or document. Scans are never opened, so they may be any size."""

ARCHIVE_ENTRIES = 50_000
ARCHIVE_BYTES = 1024 * MEGABYTE
"""Unpacked from one zip, with the zips inside it."""
INNER_ARCHIVE_ENTRIES = 1_000
INNER_ARCHIVE_BYTES = 200 * MEGABYTE
ARCHIVE_DEPTH = 3
"""The download, a student's zip in it, and one more."""
PACKING_RATIO = 200
"""For an entry of over a megabyte. Writing packs about 5 to 1, and a sheet's XML about 30 to 1."""

WORKBOOK_BYTES = 64 * MEGABYTE
"""Unpacked, without pictures."""
WORKBOOK_PARTS = 2_000
SHEET_ELEMENTS = 4_000_000
"""XML elements of all sheets and their texts. A cell with a formula has three."""
HELD_ELEMENTS = 300_000
"""XML elements that a reader holds in memory at once: of one row, or of the styles, which years of pasting swell."""
CELLS = 1_000_000
SPANNED_CELLS = 10_000_000
"""With the empty rows and the empty cells to the left of each used one, which a reader has to step over."""
COLUMNS = 2_000
CELL_CHARACTERS = 32_767
ANSWER_SHEET_CELLS = 20_000


def check_size(name: str, size: int, limit: int | None = None) -> None:
    """Raises `GraderError` for a file of more than `limit` bytes, which is `FILE_BYTES` unless given."""
    if size > (limit := limit or FILE_BYTES):
        raise GraderError(say("intake.too_large", file=name, limit=limit // MEGABYTE))


def check_unpacked_size(name: str, entries: Iterable[ZipInfo], limit: int) -> None:
    """Raises `GraderError` for a package whose `entries` would unpack to more than `limit` bytes."""
    if sum(entry.file_size for entry in entries) > limit:
        raise GraderError(say("intake.unpacks_too_large", file=name, limit=limit // MEGABYTE))
