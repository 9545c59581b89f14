"""Names that can be typed on any keyboard, for symbols such as σ′ᵥ and [M]."""

import re

from grader.audit.draft.model import DraftQuantity, DraftStep
from grader.audit.pieces import label_text
from grader.notation.arithmetic.functions import function_named
from grader.notation.names import ACCENTS, canonical, loose_key, split_id
from grader.notation.typography.tex import GREEK_NAMES
from grader.vocabulary.folding import fold_accents

_RESERVED = frozenset(("row", "pi", "inf", "and", "or", "not", "if", "at"))
_KINDS = {"value": "result", "verdict": "check", "expression": "formula", "table": "table", "manual": "manual"}
_LONGEST = 24


def _ascii(text: str) -> str:
    letters = "".join(GREEK_NAMES.get(letter, letter) for letter in text.replace("Δ", "Delta_").replace("Σ", "sum_"))
    return re.sub(r"[^A-Za-z0-9]+", "_", fold_accents(letters)).strip("_")


def plain_name(label: str) -> str:
    if label.startswith("="):
        return _ascii(label_text(label).replace("/", " over "))[:_LONGEST].strip("_")
    symbol = split_id(label)
    accent = next((word for word, mark in ACCENTS.items() if mark == symbol.accent), "")
    allowed = "lim" if symbol.base.startswith("[") else ""
    pieces = (symbol.base, accent, symbol.subscript, symbol.label.replace("*", "star"), allowed)
    base, *scripts = [text for piece in pieces if (text := _ascii(piece))] or [""]
    return "_".join([base + "'" * symbol.primes, *scripts]) if base else ""


class Names:
    """Those of one question, which may not repeat the exam's."""

    def __init__(self, outer: "Names | None" = None, reserved: tuple[str, ...] = ()) -> None:
        self._taken: set[str] = set(outer._taken) if outer else set(map(_key, reserved))

    def give(self, quantity: DraftQuantity) -> None:
        wanted, kind = plain_name(quantity.label) if quantity.label else "", "x"
        if isinstance(quantity, DraftStep) and quantity.cells and quantity.kind == "value":
            wanted, kind = wanted or _ascii(quantity.text)[:_LONGEST].strip("_"), "column"
        elif isinstance(quantity, DraftStep) and quantity.members and quantity.kind == "value":
            joined = "_".join(member.name.replace("'", "") for member in quantity.members)
            wanted, kind = joined if len(joined) <= _LONGEST and len(quantity.members) < 4 else "", "group"
        elif isinstance(quantity, DraftStep):
            kind = _KINDS[quantity.kind]
        if wanted[:1].isdigit():
            wanted = f"x_{wanted}"
        candidates = (f"{wanted or kind}_{count}" for count in range(2 if wanted else 1, 10_000))
        quantity.name = wanted if wanted and self._is_free(wanted) else next(filter(self._is_free, candidates))
        self._taken.add(_key(quantity.name))

    def _is_free(self, name: str) -> bool:
        return name not in _RESERVED and not function_named(name) and _key(name) not in self._taken


def _key(name: str) -> str:
    return loose_key(canonical(name) or name)
