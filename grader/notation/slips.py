"""What a response may have been before typing or pasting flattened it. A match here only ever asks for a review."""

import re
from collections.abc import Iterator

_SLIPS = tuple(
    (re.compile(pattern), repaired)
    for pattern, repaired in (
        (r"(?<=[*x.])(\s{0,9}10) ?(-\d{1,2}|[1-9]\d?)(?![\d.,^])", r"\1^\2"),  # 2x105, 1,5.10-7: a lost superscript
        (r"^\s*10(-\d{1,2})(?![\d.,])", r"10^\1"),
        (r"(?<![\d.,])10[eE](?=[-+]?\d)", "1e"),  # 10e3 for a thousand
        (r"(?<=\d)\s?[eE]\^[{(]?\s?([-+]?\d+)\s?[})]?", r"e\1"),  # 1.5e^-7
        (r"^\s*(-?\d+)\*(\d+)(?![\d.,])", r"\1.\2"),  # 12·5, with a raised decimal point
        (r"(?<=\d), (?=\d)", ","),
        (r"\^(-?\d+/\d+)(?![\d.,])", r"^(\1)"),  # 36^1/2
        (r"(?<![\d.,])([\d.,]+\^[\d.,]+)\^", r"(\1)^"),  # 2^3^2, as a spreadsheet takes it
        (r"^=-([\d.,]+)\^", r"(-\1)^"),  # =-2^2, likewise
        (r"(?<=[a-z])\(([\d.,]+)\)°", r"(\1°)"),
        (r"^\s*([\d.,]+)\s*([+-])\s*([\d.,]+%)", r"\1*(1\2\3)"),  # 200 + 5%, as on a calculator
        (r"√(\d[\d.,*/]*)", r"√(\1)"),
        (r"(log\s?\([\d.]+),", r"\1;"),
        (r"^\s*\(([\d.,]+)\)", r"-\1"),  # (2.5), as in accounts
        (r"^\s*- +(?=\d)", ""),  # a bullet
        (r"(?<![\d.,])(\d+[.,]\d+)\((\d{1,6})\)", r"\1\2\2\2\2\2\2"),  # 0,1(6)
        (r"(?<![\d.,])(\d+)m(\d{1,2})\s*$", r"\1.\2 m"),  # 2m5
        (r"(?<![\d.,])(\d+)-(\d+/\d+)", r"\1 \2"),  # 5-1/2 in
        (r"(?<![\d.,])(\d+):(\d\d)\s*$", r"\1 h \2 min"),
    )
)


def repairs(text: str) -> Iterator[str]:
    """`text` is cleaned."""
    for pattern, repaired in _SLIPS:
        if (other := pattern.sub(repaired, text)) != text:
            yield other
