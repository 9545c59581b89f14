"""The numbers that a list shows beside its items, which its source leaves out."""

from dataclasses import dataclass

_ROMAN = (("xl", 40), ("x", 10), ("ix", 9), ("v", 5), ("iv", 4), ("i", 1))


@dataclass
class OpenList:
    """A list that is being read. Its `kind` is as for `counter`, or empty for bullets."""

    kind: str
    words: str = ""
    count: int = 0

    @property
    def label(self) -> str:
        return f"{self.words}{counter(self.count, self.kind)}. "


def counter(number: int, kind: str) -> str:
    """`kind` is how the first is written: ``1``, ``a``, ``A``, ``i`` or ``I``."""
    if kind in ("a", "A") and 1 <= number <= 26:
        return chr(ord(kind) + number - 1)
    if kind in ("i", "I") and 1 <= number < 50:
        written = ""
        for letters, value in _ROMAN:
            count, number = divmod(number, value)
            written += letters * count
        return written.upper() if kind == "I" else written
    return str(number)
