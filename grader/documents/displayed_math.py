"""A formula that is typed over several lines -> lines that can each be read alone."""

import re

MATH_ENVIRONMENTS = "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|dmath"
MATH_MARK = re.compile(r"(?<!\\)\\[()\[\]]")
"""The brackets that LaTeX takes in place of dollar signs."""

_MATRIX = re.compile(r"\\(begin|end)\s*\{(?:[pbBvV]?matrix|smallmatrix|array|cases)\}")
_ESCAPED = re.compile(r"\\[\\{}]")
_RUNS_ON = re.compile(r"[{^_]|\\(?:times|cdot|right|text|mathrm|[,; ])")
_FRAME = re.compile(rf"\\(?:begin|end)\s*\{{(?:{MATH_ENVIRONMENTS}|aligned|split|gathered)\*?\}}(?:\{{\d\}})?")
_ROW_END = re.compile(r"\\\\(?:\[[^\]]{0,12}\])?$")


def math_lines(latex: str) -> list[tuple[int, str]]:
    """Each piece between dollar signs, with how many lines below the first it starts."""
    pieces: list[tuple[int, list[str]]] = []
    depth = 0
    for offset, raw in enumerate(latex.split("\n")):
        line = _FRAME.sub(" ", raw).strip()
        if not line:
            continue
        if pieces and (depth > 0 or _RUNS_ON.match(line)):
            pieces[-1][1].append(line)
        else:
            pieces.append((offset, [line]))
        bare = _ESCAPED.sub("", line)
        depth += bare.count("{") - bare.count("}") + sum(1 if end == "begin" else -1 for end in _MATRIX.findall(line))
    return [(offset, f"${_unaligned(' '.join(lines))}$") for offset, lines in pieces]


def _unaligned(line: str) -> str:
    line = _ROW_END.sub("", line)
    return (line if _MATRIX.search(line) else line.replace("&", " ")).strip()
