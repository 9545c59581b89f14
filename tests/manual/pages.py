"""Takes a page of the manual apart: its fenced blocks, its tables and the values that it states."""

import re
from dataclasses import dataclass
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"

_BLOCK = re.compile(r"^```(\w*) ?([^\n]*)\n(.*?)^```\n(?:\n(Gives .*?)\n\n)?", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Block:
    language: str
    name: str
    text: str
    section: str
    stated: list[tuple[str, str]]
    """The labels and values of a "Gives" paragraph straight after it."""


class Page:
    def __init__(self, name):
        self.path = DOCS / name
        self.text = self.path.read_text(encoding="utf-8")
        self.blocks = [
            Block(*found.groups()[:3], self._section(found.start()), re.findall(r"`(\S+) = ([^`]+)`", found[4] or ""))
            for found in _BLOCK.finditer(self.text)
        ]
        self.rubrics = [block for block in self.blocks if block.text.startswith("format:")]

    def _section(self, position):
        return re.findall(r"^#+ (.*)", _BLOCK.sub("", self.text[:position]), re.MULTILINE)[-1]

    def rows(self, *headings):
        """Of every table that has these headings, each as its cells by heading, with its "section"."""
        rows = []
        for table in re.finditer(r"(?:^\|.*\n)+", self.text, re.MULTILINE):
            head, _, *body = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table[0].splitlines())
            if set(headings) <= set(head):
                section = self._section(table.start())
                rows += [dict(zip(head, cells, strict=True), section=section) for cells in body]
        return rows


def anchors(path):
    headings = re.findall(r"^#+ (.*)", _BLOCK.sub("", path.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def code(cell):
    return cell.strip("`")
