"""One run at a time in an output folder."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from grader.errors import GraderError
from grader.files.writing import explain_write_error
from grader.wording import say

PRIVATE_FOLDER = ".grader"


@contextlib.contextmanager
def folder_lock(folder: Path) -> Iterator[None]:
    """Makes the folder if need be. The system releases the lock when the process ends, however it ends."""
    from filelock import FileLock, Timeout

    with contextlib.ExitStack() as held:
        try:
            (folder / PRIVATE_FOLDER).mkdir(parents=True, exist_ok=True)
            held.enter_context(FileLock(folder / PRIVATE_FOLDER / "lock", timeout=0))
        except Timeout:
            raise GraderError(say("stored.busy", out=folder)) from None
        except OSError as error:
            raise explain_write_error(folder, error) from error
        yield
