"""A file met in a folder or a zip."""

import re
from dataclasses import dataclass

from grader.wording import Message

OTHER_ARCHIVES = frozenset(
    {".rar", ".7z", ".tar", ".gz", ".tgz", ".bz2", ".tbz2", ".xz", ".txz", ".zst", ".zipx", ".cab", ".iso", ".001"}
)
"""The endings of archives that are not opened."""

_LITTER = re.compile(
    r"\..*|~.*|.*~|thumbs\.db|ehthumbs\.db|desktop\.ini|icon\r|.*:zone\.identifier"
    r"|.*\.(?:tmp|bak|swp|lnk|aux|toc|fls|fdb_latexmk|synctex\.gz)",
    re.IGNORECASE | re.DOTALL,
)
_LITTER_FOLDER = re.compile(r"\.[^.].*|__macosx|__pycache__|\$recycle\.bin|system volume information", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class FoundFile:
    path: str
    """From the top of the submissions, with forward slashes. A zip stands in it like a folder."""
    data: bytes | None = None
    """None for a file that was not opened."""
    trouble: Message | None = None
    """Why it could not be opened."""
    ignored: Message | None = None
    """Why it is nobody's work."""
    checksum: str = ""
    """Of a file that was not opened."""


def suffix_of(path: str) -> str:
    """The ending with its dot, in lower case."""
    stem, dot, suffix = path.rpartition("/")[2].rpartition(".")
    return f"{dot}{suffix.lower().strip()}" if stem else ""


def is_litter(name: str) -> bool:
    """Whether a program left the file behind, as it does a backup or ``Thumbs.db``."""
    return bool(_LITTER.fullmatch(name))


def is_litter_folder(name: str) -> bool:
    return bool(_LITTER_FOLDER.fullmatch(name))
