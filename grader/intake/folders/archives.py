"""A zip -> its files, read in memory and within the limits."""

import io
import re
import stat
import struct
import unicodedata
import zipfile
import zlib
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from grader.errors import GraderError
from grader.files import limits
from grader.files.decoding import decode
from grader.files.found_files import FoundFile, is_litter, is_litter_folder, suffix_of
from grader.files.unpacking import ZIP_ERRORS, unpack
from grader.intake.folders.checksums import checksum
from grader.wording import say

_UTF8_NAME = 0x800
_UNICODE_PATH = 0x7075
_ESCAPING = re.compile(r"^/|^[A-Za-z]:/|(?:^|/)\.\.(?:/|$)")


@dataclass
class _Allowance:
    """What may still be unpacked. An inner zip draws on its own allowance and on every outer one."""

    limit: int
    entries: int
    used: int = 0


def walk_archive(
    file: Path | io.BytesIO, name: str, prefix: str, suffixes: Collection[str], outer: tuple[_Allowance, ...] = ()
) -> Iterator[FoundFile]:
    """Raises `GraderError`, before yielding anything, if the zip as a whole cannot be read."""
    entries = limits.INNER_ARCHIVE_ENTRIES if outer else limits.ARCHIVE_ENTRIES
    allowances = (*outer, _Allowance(limits.INNER_ARCHIVE_BYTES if outer else limits.ARCHIVE_BYTES, entries))
    try:
        archive = zipfile.ZipFile(file)
    except PermissionError as error:
        raise GraderError(say("intake.cannot_open", file=name, cause=error.strerror)) from error
    except ZIP_ERRORS as error:
        raise GraderError(say("intake.damaged", file=name)) from error
    with archive:
        count = len(archive.infolist())
        if any(count > allowance.entries for allowance in allowances):
            raise GraderError(say("intake.too_many_entries", file=name, limit=entries))
        for allowance in allowances:
            allowance.entries -= count
        named = sorted(((_name(info), info) for info in archive.infolist()), key=lambda pair: pair[0])
        files = [(inner, info) for inner, info in named if inner and not inner.endswith("/")]
        if not files:
            raise GraderError(say("intake.empty_archive", file=name))
        seen: Counter[str] = Counter()
        for inner, info in files:
            path = prefix + _distinct(inner, seen)
            try:
                yield from _entries(archive, info, inner, path, suffixes, allowances)
            except GraderError as error:
                yield FoundFile(path, trouble=error.messages[0], checksum=checksum(info.CRC, info.file_size))


def _entries(
    archive: zipfile.ZipFile,
    info: zipfile.ZipInfo,
    inner: str,
    path: str,
    suffixes: Collection[str],
    allowances: tuple[_Allowance, ...],
) -> Iterator[FoundFile]:
    *folders, leaf = inner.split("/")
    if _ESCAPING.search(inner):
        raise GraderError(say("intake.escaping", file=path))
    if is_litter(leaf) or any(map(is_litter_folder, folders)):
        yield FoundFile(path, ignored=say("intake.litter"))
    elif stat.S_ISLNK(info.external_attr >> 16):
        raise GraderError(say("intake.link", file=path))
    elif suffix_of(leaf) == ".zip":
        if len(allowances) >= limits.ARCHIVE_DEPTH:
            raise GraderError(say("intake.too_deep", file=path, limit=limits.ARCHIVE_DEPTH))
        data = _read(archive, info, path, limits.INNER_ARCHIVE_BYTES, allowances)
        yield from walk_archive(io.BytesIO(data), path, f"{path}/", suffixes, allowances)
    elif suffix_of(leaf) in suffixes:
        yield FoundFile(path, _read(archive, info, path, limits.FILE_BYTES, allowances))
    else:
        yield FoundFile(path, checksum=checksum(info.CRC, info.file_size))


def _read(
    archive: zipfile.ZipFile, info: zipfile.ZipInfo, path: str, limit: int, allowances: tuple[_Allowance, ...]
) -> bytes:
    limits.check_size(path, info.file_size, limit)
    for allowance in allowances:
        if allowance.used + info.file_size > allowance.limit:
            raise GraderError(say("intake.archive_spent", file=path, limit=allowance.limit // limits.MEGABYTE))
    data = unpack(archive, info, path)
    for allowance in allowances:
        allowance.used += len(data)
    return data


def _distinct(name: str, seen: Counter[str]) -> str:
    """A zip, unlike a folder, can hold two files of one name."""
    seen[name] += 1
    if seen[name] == 1:
        return name
    cut = len(name) - len(suffix_of(name))
    return _distinct(f"{name[:cut]} ({seen[name]}){name[cut:]}", seen)


def _name(info: zipfile.ZipInfo) -> str:
    name = info.orig_filename
    if not info.flag_bits & _UTF8_NAME and not (name.isascii() and not info.extra):
        # Python took the bytes for code page 437, which few zips mean.
        raw = name.encode("cp437", "replace")
        name = _unicode_path(info.extra, raw) or decode(raw)
    name = unicodedata.normalize("NFC", name).replace("\\", "/")
    return re.sub(r"(?<![^/])\./|(?<=/)/+|[\x00-\x0c\x0e-\x1f]", "", name)


def _unicode_path(extra: bytes, raw_name: bytes) -> str:
    """WinRAR and 7-Zip keep the true name in an extra field, with a checksum of the name that it replaces."""
    while len(extra) >= 4:
        kind, size = struct.unpack("<HH", extra[:4])
        field, extra = extra[4 : 4 + size], extra[4 + size :]
        if kind == _UNICODE_PATH and field[1:5] == struct.pack("<I", zlib.crc32(raw_name)):
            return field[5:].decode("utf-8", "replace")
    return ""
