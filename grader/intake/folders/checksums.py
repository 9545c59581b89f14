"""Checksums of what a paper holds besides its responses, so that a replaced scan or drawing is noticed.

They are CRC-32 with the size, because a zip states both for every file without being unpacked.
"""

import zlib
from pathlib import Path

from grader.files.decoding import decode
from grader.files.found_files import FoundFile, suffix_of
from grader.lms import download_of

_PLAIN_TEXT = (".txt", ".text", ".md", ".markdown", ".tex", ".latex")
_CHUNK = 1 << 20


def checksum(crc: int, size: int) -> str:
    """The one spelling for a file in a folder and the same file in a zip."""
    return f"{crc:08x}-{size}"


def file_checksum(file: Path) -> str:
    """Of a file of any size."""
    crc = size = 0
    with file.open("rb") as stream:
        while chunk := stream.read(_CHUNK):
            crc, size = zlib.crc32(chunk, crc), size + len(chunk)
    return checksum(crc, size)


def text_checksum(text: str) -> str:
    """Empty for no text."""
    data = text.encode(errors="replace")
    return checksum(zlib.crc32(data), len(data)) if data else ""


def attachment_checksum(entry: FoundFile, *, unread: bool) -> str:
    """Of the whole file, which may hold a picture. Of plain text that was read, only of the lines with no equation."""
    data = entry.data
    if data is None:
        return entry.checksum
    if suffix_of(entry.path) in _PLAIN_TEXT:
        text, download = decode(data), download_of(entry.path)
        if download and download[0].receipt:
            # The rest of a receipt, such as the current grade, differs from one download to the next.
            text = download[0].receipt(text).answer
        words = (word for line in text.splitlines() if unread or "=" not in line for word in line.split())
        return text_checksum(" ".join(words))
    return checksum(zlib.crc32(data), len(data)) if data else ""
