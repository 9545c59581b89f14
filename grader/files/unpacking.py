"""One zip entry -> bytes in memory. Nothing is ever unpacked to disk."""

import zipfile
import zlib

from grader.errors import GraderError
from grader.files import limits
from grader.wording import say

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""How a zip starts, and how an Office file of 2003 or earlier does."""
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)

_ENCRYPTED = 0x1


def unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str) -> bytes:
    """At most the size that the entry declares, which the caller has checked."""
    if entry.flag_bits & _ENCRYPTED:
        raise GraderError(say("intake.password", file=name))
    # Python cannot bound what the other methods unpack to.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise GraderError(say("intake.packing_method", file=name))
    if entry.file_size > max(limits.MEGABYTE, limits.PACKING_RATIO * entry.compress_size):
        raise GraderError(say("intake.packed_too_tightly", file=name, ratio=limits.PACKING_RATIO))
    try:
        with archive.open(entry) as stream:
            return stream.read(entry.file_size + 1)
    except ZIP_ERRORS as error:
        raise GraderError(say("intake.damaged", file=name)) from error
