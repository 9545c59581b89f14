"""A LaTeX file's own commands, written out. Every line keeps its number."""

import re

from grader.notation.typography.tex import closing_brace

_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator)\*?\s*\{?\\([A-Za-z]+)\}?\s*(?:\[(\d)\])?\s*(?=\{)"
    r"|\\def\s*\\([A-Za-z]+)((?:#\d)*)\s*(?=\{)"
)
NUMBERING = "listnumbering"
_NUMBERING = re.compile(r"(?:label|the)enum(i{1,3})")
_SPACE = re.compile(r"[ \t]*\n?[ \t]*")
_MAX_MACROS = 200
_MAX_USES = 20_000
_MAX_GROWTH = 500_000
_MAX_GROUP = 5_000
_ROUNDS = 4


def group_at(text: str, position: int) -> tuple[str, int] | None:
    """What is inside the braces that open at `position`, and where they end."""
    space = _SPACE.match(text, position)
    start = space.end() if space else position
    if not text.startswith("{", start):
        return None
    close = closing_brace(text[start : start + _MAX_GROUP], 0)
    return (text[start + 1 : start + close], start + close + 1) if close > 0 else None


def expand_macros(text: str) -> str:
    """A command that calls itself, or grows without end, is left as it stands after a few rounds."""
    macros: dict[str, tuple[int, str]] = {}
    kept: list[str] = []
    position = 0
    while (found := _DEFINITION.search(text, position)) and len(kept) < _MAX_MACROS:
        body, end = group_at(text, found.end()) or ("", found.end())
        macros[found[1] or found[3]] = (int(found[2] or 0) or len(found[4] or "") // 2, body.replace("\n", " "))
        # A list's numbering is set by redefining a command, and matters where that is done.
        numbering = _NUMBERING.fullmatch(found[1] or found[3])
        setting = rf"\{NUMBERING}{{{numbering[1]}}}{{{body.strip()}}}" if numbering and "\n" not in body else ""
        kept.append(text[position : found.start()] + setting + "\n" * text.count("\n", found.start(), end))
        position = end
    text = "".join([*kept, text[position:]])
    limit = len(text) + _MAX_GROWTH
    for _ in range(_ROUNDS if macros else 0):
        text = _expand_once(text, macros, limit - len(text))
    return text


def _expand_once(text: str, macros: dict[str, tuple[int, str]], room: int) -> str:
    use = re.compile(rf"\\({'|'.join(macros)})(?![A-Za-z])(?:\{{\}})?")
    pieces: list[str] = []
    position = 0
    while (found := use.search(text, position)) and len(pieces) < _MAX_USES:
        (count, body), end = macros[found[1]], found.end()
        for number in range(1, count + 1):
            argument, end = group_at(text, end) or ("", end)
            if body.count(f"#{number}") * len(argument) < room:
                body = body.replace(f"#{number}", argument.replace("\n", " "))
        if (room := room - len(body)) < 0:
            break
        pieces.append(text[position : found.start()] + body + "\n" * text.count("\n", found.start(), end))
        position = end
    return "".join([*pieces, text[position:]])
