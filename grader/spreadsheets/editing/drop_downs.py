"""The drop-down lists of a worksheet."""

from collections.abc import Collection, Iterator
from xml.etree import ElementTree

from grader.spreadsheets.editing.sheet_xml import area_of


def drop_down_sources(xml: bytes, rows: Collection[int], column: int) -> Iterator[str]:
    """For each list that any of these cells has, its formula: entries in quotes, a range, or a name."""
    if b"dataValidation" not in xml:
        return
    for rule in ElementTree.fromstring(xml).iterfind(".//{*}dataValidation[@type='list']"):
        # Excel keeps a list from another sheet in an extension, where the cells and the formula are elements.
        areas = map(area_of, (rule.get("sqref") or rule.findtext("{*}sqref") or "").split())
        formula = rule.find("{*}formula1")
        if formula is not None and any(column in across and any(row in down for row in rows) for down, across in areas):
            yield "".join(formula.itertext()).strip().removeprefix("=")
