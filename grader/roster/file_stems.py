"""A file name for each student, safe on every system whatever their ID holds."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

_MAX_BYTES = 100
# "~" is left out so that no plain ID can take the name made for another.
_UNSAFE = re.compile(r"[^\w .@+()-]|^[ .-]+|[ .]+$|\.{2,}")
_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)


def file_stems(ids: Iterable[str]) -> dict[str, str]:
    """By ID, a file name without its extension: the ID itself where it can be, else its safe part and a checksum.

    No two differ only in case or in how accents are composed, which Windows and macOS would take for one file.
    """
    plain = {student: _plain(student) for student in ids}
    uses = Counter(_folded(student) for student in plain)
    return {
        student: stem if stem == student and uses[_folded(student)] == 1 else f"{stem}~{id_checksum(student)}"
        for student, stem in plain.items()
    }


def is_stem_for(stem: str, checksum: str) -> bool:
    """Whether `file_stems` could have given `stem` to the ID that has this checksum."""
    return stem.endswith(f"~{checksum}") or id_checksum(unicodedata.normalize("NFC", stem)) == checksum


def _plain(student: str) -> str:
    stem = _UNSAFE.sub("_", unicodedata.normalize("NFC", student))
    stem = stem.encode()[:_MAX_BYTES].decode(errors="ignore")
    return f"_{stem}" if not stem or _DEVICE.match(stem) else stem


def _folded(student: str) -> str:
    return unicodedata.normalize("NFC", student).upper().casefold()


def id_checksum(student: str) -> str:
    """Ten characters that stand for an ID in a file's name or stamp."""
    return hashlib.sha256(student.encode(errors="surrogatepass")).hexdigest()[:10]
