"""Reading a workbook's XML a row at a time, within the limits."""

import io
from collections.abc import Collection, Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from grader.errors import GraderError
from grader.files import limits
from grader.spreadsheets.readers.building import too_many_cells
from grader.wording import say


def refuse_entities(name: str, xml: bytes) -> None:
    """No spreadsheet declares entities; they serve only to swell a file or to reach for another."""
    if b"<!DOCTYPE" in xml.replace(b"\x00", b""):
        raise GraderError(say("intake.damaged", file=name))


def elements(name: str, xml: bytes, whole: Collection[str], opened: Collection[str] = ()) -> Iterator[Element]:
    """Each element named in `whole` once it is complete, and each in `opened` as it starts, with attributes alone.

    Tags and attributes lose their namespaces. An element is emptied once the caller has seen it.
    """
    refuse_entities(name, xml)
    count = held = inside = 0
    for event, element in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start":
            count, held = count + 1, held + 1
            if count > limits.SHEET_ELEMENTS or held > limits.HELD_ELEMENTS:
                raise too_many_cells(name)
            element.tag = element.tag.rpartition("}")[2]
            element.attrib = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
            if element.tag in opened and not inside:
                yield element
            inside += element.tag in whole
        elif element.tag in whole and not (inside := inside - 1):
            yield element
            element.clear()
            held = 0
