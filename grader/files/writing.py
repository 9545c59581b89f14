"""Output files are replaced whole or not at all."""

import contextlib
import errno
import os
import stat
from collections.abc import Iterator
from pathlib import Path

from grader.errors import GraderError
from grader.wording import Message, say

PARTIAL_SUFFIX = ".grader-partial"


class DiskFullError(GraderError):
    """No room is left, so the files after this one would fail too."""


@contextlib.contextmanager
def noting_failure(failures: list[Message]) -> Iterator[None]:
    """Adds an error raised inside to `failures`: one file that is open elsewhere does not hold up the rest."""
    try:
        yield
    except DiskFullError:
        raise
    except GraderError as error:
        failures += error.messages


def write_whole(path: Path, content: bytes | str, *, durable: bool = False) -> None:
    """Write beside `path`, then rename over it. `durable` also outlasts a power cut, at the cost of a disk flush."""
    partial = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL_SUFFIX}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # A rename ignores the read-only flag on POSIX, but whoever set it meant it.
        if path.exists() and not path.stat().st_mode & stat.S_IWUSR:
            raise GraderError(say("writing.read_only", file=path))
        with partial.open("wb") as stream:
            stream.write(content.encode("utf-8") if isinstance(content, str) else content)
            if durable:
                stream.flush()
                os.fsync(stream.fileno())
        partial.replace(path)
    except OSError as error:
        raise explain_write_error(path, error) from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def holds(path: Path, content: bytes) -> bool:
    """Whether there is a file at `path` with just this content."""
    try:
        return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False


def explain_write_error(path: Path, error: OSError) -> GraderError:
    """The error to show for a file that could not be written, with its likely remedy."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return DiskFullError(say("writing.disk_full", file=path))
    if isinstance(error, PermissionError):
        return GraderError(say("writing.locked", file=path))
    return GraderError(say("writing.failed", file=path, cause=error.strerror or error))
