"""What a format of workbook declares, and the file that it is asked about."""

import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from grader.files.decoding import Decoded, decode_characters
from grader.files.unpacking import OLD_OFFICE, ZIP
from grader.spreadsheets.readers.building import SheetBuilder

_MARKUP = re.compile(r"\s*<(?:[?!]|(?:html|head|body|meta|style|div|table|(?:\w+:)?workbook)\b)", re.IGNORECASE)


@dataclass(frozen=True)
class TableFile:
    """A file's bytes, with the views of them that tell its format."""

    name: str
    data: bytes

    @property
    def is_binary(self) -> bool:
        """Whether it is a zip package, or an Office file of 2003 or earlier."""
        return self.data.startswith((ZIP, OLD_OFFICE))

    @cached_property
    def package(self) -> zipfile.ZipFile:
        return zipfile.ZipFile(io.BytesIO(self.data))

    def has_part(self, path: str) -> bool:
        return self.data.startswith(ZIP) and path in self.package.namelist()

    @cached_property
    def decoded(self) -> Decoded:
        """Empty for a binary file."""
        return Decoded("") if self.is_binary else decode_characters(self.data)

    @property
    def is_markup(self) -> bool:
        return bool(_MARKUP.match(self.decoded.text))


@dataclass(frozen=True, slots=True)
class WorkbookFormat:
    """How one kind of workbook is known and read."""

    suffixes: tuple[str, ...]
    """The endings by which such a file is taken for a table. Its content alone decides how it is read."""
    recognises: Callable[[TableFile], bool]
    read: Callable[[SheetBuilder, TableFile], None]
