"""A `PrintedRecord` to and from the hidden sheet, packed so that no spreadsheet finds anything in it to tidy."""

import base64
import json
import zlib
from collections.abc import Iterable
from pathlib import Path

from grader.errors import GraderError
from grader.files.stored import json_line
from grader.review import format_1
from grader.review.basis import digest
from grader.review.record import PrintedRecord
from grader.review.serial import from_json, to_json
from grader.wording import say

FORMAT = 2
MARKER = "answer-key-grader review"
_CHUNK = 30_000
_MAX_BYTES = 256 << 20


def record_cells(record: PrintedRecord) -> list[str]:
    packed = base64.b64encode(zlib.compress(json_line(to_json(record)), 1)).decode()
    return [f"{MARKER} {FORMAT}", *(packed[at : at + _CHUNK] for at in range(0, len(packed), _CHUNK))]


def read_record(cells: Iterable[str], path: Path, title: str) -> tuple[PrintedRecord, int, str]:
    """The record, its format, and its `EditSource.edition`. `title` is the workbook's own."""
    try:
        marker, *chunks = cells
        if (found := int(marker.removeprefix(MARKER))) > FORMAT:
            raise GraderError(say("stored.newer", file=path, found=found, known=FORMAT))
        text = zlib.decompressobj().decompress(base64.b64decode("".join(chunks)), _MAX_BYTES).decode()
        fields = json.loads(text)
        record = format_1.read_record(fields, title) if found == 1 else from_json(PrintedRecord, fields)
        return record, found, digest(text, length=20)
    except GraderError:
        raise
    except (ValueError, TypeError, RecursionError, zlib.error) as error:
        raise GraderError(say("review.no_record", file=path)) from error
