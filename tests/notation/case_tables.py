"""Reads the tables of responses in ``tables/``. Their verdicts are model-labelled, by the rules in docs/notation.md.

``# …`` names a kind of notation. ``@ reference`` sets the reference, with options for `compare` after ``@@``.
Every other line is a status and a response; ``not`` stands for wrong or review, and ``⏎`` for a line break.
"""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TABLES = Path(__file__).parent / "tables"


@dataclass(frozen=True)
class Case:
    reference: str
    options: dict[str, Any]
    statuses: tuple[str, ...]
    response: str


def read_tables() -> dict[str, list[Case]]:
    """By the kind of notation."""
    kinds: dict[str, list[Case]] = {}
    for path in sorted(TABLES.glob("*.txt")):
        for line in filter(None, path.read_text(encoding="utf-8").split("\n")):
            head, _, rest = line.partition(" ")
            if head == "#":
                cases = kinds.setdefault(f"{path.stem}: {rest}", [])
            elif head == "@":
                reference, _, written = rest.partition("@@")
                pairs = (option.split("=") for option in written.split())
                options = {name: value if name in ("kind", "decimal") else json.loads(value) for name, value in pairs}
            else:
                statuses = ("wrong", "review") if head == "not" else (head,)
                cases.append(Case(reference.strip(), options, statuses, rest.strip(" ").replace("⏎", "\n")))
    return kinds
