"""A folder, a zip or one file -> its files, in an order that is the same on every system."""

import os
import unicodedata
from collections.abc import Collection, Iterator
from pathlib import Path

from grader.errors import GraderError
from grader.files import limits
from grader.files.decoding import decode
from grader.files.found_files import FoundFile, is_litter, is_litter_folder, suffix_of
from grader.intake.folders.archives import walk_archive
from grader.intake.folders.checksums import file_checksum
from grader.wording import say


def walk(source: Path, suffixes: Collection[str], exclude: Collection[Path] = ()) -> Iterator[FoundFile]:
    """Only files with one of `suffixes` are opened. Raises `GraderError` if `source` itself cannot be read."""
    name = _shown(source.name)
    try:
        if source.is_dir():
            yield from _folder(source.resolve(), suffixes, {path.resolve() for path in exclude})
        elif not source.is_file():
            raise GraderError(say("intake.no_source", file=source))
        elif suffix_of(name) == ".zip":
            yield from walk_archive(source, name, "", suffixes)
        else:
            yield _read(source, name, suffixes)
    except OSError as error:
        raise GraderError(say("intake.cannot_open", file=source, cause=error.strerror or error)) from error


def _folder(top: Path, suffixes: Collection[str], excluded: set[Path]) -> Iterator[FoundFile]:
    pending = _listing(top, "")
    while pending:
        path, found = pending.pop()
        file = Path(found.path)
        try:
            if file in excluded:
                yield FoundFile(path, ignored=say("intake.own_file"))
            elif (is_litter_folder if found.is_dir(follow_symlinks=False) else is_litter)(found.name):
                yield FoundFile(path, ignored=say("intake.litter"))
            elif found.is_symlink() or (found.is_dir() and file.resolve() != file):
                # The second test finds Windows junctions.
                raise GraderError(say("intake.link", file=path))
            elif found.is_dir():
                if (file / "results.json").is_file() and (file / "gradebook.xlsx").is_file():
                    yield FoundFile(path, ignored=say("intake.own_file"))
                else:
                    pending += _listing(file, f"{path}/")
            elif not found.is_file():
                yield FoundFile(path, ignored=say("intake.litter"))
            elif suffix_of(path) == ".zip":
                yield from walk_archive(file, path, f"{path}/", suffixes)
            else:
                yield _read(file, path, suffixes)
        except GraderError as error:
            yield FoundFile(path, trouble=error.messages[0])
        except OSError as error:
            yield FoundFile(path, trouble=say("intake.cannot_open", file=path, cause=error.strerror or error))


def _listing(folder: Path, prefix: str) -> list[tuple[str, os.DirEntry[str]]]:
    """Last first, for popping."""
    with os.scandir(folder) as found:
        listing = [(prefix + _shown(entry.name), entry) for entry in found]
    return sorted(listing, key=lambda pair: (pair[0], pair[1].name), reverse=True)


def _shown(name: str) -> str:
    """A Mac decomposes accents, and unzipping on Linux leaves names in whatever code page the zip used."""
    if any("\ud800" <= character <= "\udfff" for character in name):
        return decode(os.fsencode(name))
    return unicodedata.normalize("NFC", name)


def _read(file: Path, path: str, suffixes: Collection[str]) -> FoundFile:
    if suffix_of(path) not in suffixes:
        return FoundFile(path, checksum=file_checksum(file))
    limits.check_size(path, file.stat().st_size)
    return FoundFile(path, file.read_bytes())
