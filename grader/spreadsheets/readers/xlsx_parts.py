"""The parts of an xlsx package around its cells: which part is which sheet, and what lies over the sheets."""

import posixpath
import re
from collections.abc import Mapping
from xml.etree import ElementTree

from grader.spreadsheets.readers.building import SheetBuilder

Parts = Mapping[str, bytes]
"""By path in the package."""
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})""")


def relations(parts: Parts, part: str) -> dict[str, tuple[str, str]]:
    """By ID, the kind and the path of each part that `part` refers to."""
    folder, name = posixpath.split(part)
    return {
        element.attrib["Id"]: (
            element.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join("/", folder, element.attrib["Target"])).lstrip("/"),
        )
        for element in ElementTree.fromstring(parts.get(posixpath.join(folder, "_rels", f"{name}.rels"), b"<none/>"))
    }


def workbook_part(parts: Parts) -> str:
    """The path of the part that lists the sheets."""
    paths = (path for kind, path in relations(parts, "").values() if kind == "officeDocument")
    return next(paths, "xl/workbook.xml")


def sheet_parts(parts: Parts) -> dict[str, str]:
    """By title, the path of each sheet."""
    book = workbook_part(parts)
    related = relations(parts, book)
    return {
        element.attrib["name"]: related[value][1]
        for element in ElementTree.fromstring(parts[book]).iterfind(".//{*}sheet")
        for key, value in element.attrib.items()
        if key.endswith("}id") and value in related
    }


def add_asides(builder: SheetBuilder, parts: Parts, titles: list[str]) -> None:
    """The comments, text boxes and pictures of the sheets with these titles."""
    for title, sheet in sheet_parts(parts).items():
        for kind, path in relations(parts, sheet).values() if title in titles else ():
            if kind == "comments" and path in parts:
                _add_comments(builder, title, ElementTree.fromstring(parts[path]))
            elif kind == "drawing" and path in parts:
                _add_drawing(builder, title, ElementTree.fromstring(parts[path]))
            elif kind in ("comments", "drawing", "oleObject", "package"):
                builder.add_aside("picture", title)


def add_merged(builder: SheetBuilder, parts: Parts) -> None:
    """The merged cells, which openpyxl does not give when it only reads."""
    from openpyxl.utils.cell import column_index_from_string

    for title, sheet in sheet_parts(parts).items():
        for letters, top, bottom in _MERGED.findall(parts.get(sheet, b"")):
            column = column_index_from_string(letters.decode()) - 1
            builder.add_merged((title, int(top), column), int(bottom) - int(top) + 1)


def _add_comments(builder: SheetBuilder, title: str, comments: ElementTree.Element) -> None:
    from openpyxl.utils.cell import coordinate_to_tuple

    for comment in comments.iterfind(".//{*}comment"):
        row, column = coordinate_to_tuple(comment.attrib["ref"].partition(":")[0])
        builder.add_aside("comment", title, _text(comment), row, column - 1)


def _add_drawing(builder: SheetBuilder, title: str, drawing: ElementTree.Element) -> None:
    for anchor in drawing:
        # The cell under its top left corner. A drawing that is tied to none has row 0.
        row = int(anchor.findtext("{*}from/{*}row") or -1) + 1
        column = int(anchor.findtext("{*}from/{*}col") or 0)
        if text := "\n".join(filter(None, map(_text, anchor.iterfind(".//{*}p")))):
            builder.add_aside("text_box", title, text, row, column)
        if any(anchor.find(f".//{{*}}{tag}") is not None for tag in ("pic", "contentPart")):
            builder.add_aside("picture", title, "", row, column)


def _text(element: ElementTree.Element) -> str:
    return "".join(run.text or "" for run in element.iterfind(".//{*}t"))
