"""How many lines a text takes in a cell. A workbook must state its row heights, as few viewers work them out."""

import unicodedata
from functools import cache, lru_cache

# Widths in Calibri, in digits: the unit of a column's width.
_WIDTHS = {
    character: width
    for characters, width in (
        (" ijlI.,:;'’", 0.5),
        ("frtJ()[]-!", 0.7),
        ('csxzL/\\"“”', 0.87),
        ("abdeghknopquvyđEFSTYZ0123456789=+<>^_*?", 1.03),
        ("ABCKPRVX", 1.15),
        ("wDGHNOQUĐ%&", 1.36),
        ("mMW@", 1.75),
    )
    for character in characters
}
# Screens, printers and stand-in fonts all break lines a little differently; a spare line beats a hidden one.
_SAFETY = 1.06


@cache
def _character_width(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 2.2
    return _WIDTHS.get(unicodedata.normalize("NFD", character)[0], 1.25)


@lru_cache(maxsize=16_384)
def text_width(text: str) -> float:
    """In digits, the unit of a column's width."""
    return _SAFETY * sum(map(_character_width, text))


@lru_cache(maxsize=16_384)
def line_count(text: str, width: float) -> int:
    """Lines of `text` when wrapped at spaces in a column `width` digits wide."""
    width = max(width, 1)
    lines = 0
    for paragraph in text.split("\n"):
        lines, used = lines + 1, 0.0
        for word in paragraph.split(" "):
            length = text_width(word)
            if used and used + length > width:
                lines, used = lines + 1, 0.0
            extra, rest = divmod(length, width)
            lines, used = lines + int(extra), used + rest + _WIDTHS[" "]
    return lines
