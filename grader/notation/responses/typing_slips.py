"""What a response may have been before typing or pasting flattened it. A match here only ever asks for a review."""

import re
from collections.abc import Iterator

from grader.vocabulary.lists import any_of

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
        (r"(?<![\d.,])(\d+)([A-QS-Za-zμΩ])(\d{1,3})\s*(Ω|F|H|ohms?)?\s*$", r"\1.\3 \2\4"),  # 2m5, 3V3, 4k7Ω
        (r"(?<=\d)\s*([kM]?N|[kM]Pa)[CT]\s*$", r" \1"),  # 500NC, with its sense glued on
        (r"(?<![\d.,])(\d*)R(\d{1,3})\s*$", r"0\1.\2 Ω"),  # 2R2, as on a resistor
        (r"(?<![\d.,])(\d+)-(\d+/\d+)", r"\1 \2"),  # 5-1/2 mi
        (rf"(?<![\d.,:])(\d+)[:h](\d\d)\s*(?:h|{any_of('notation.hours')})?\s*$", r"\1 h \2 min"),  # 2:30, on a clock
        (rf"(?<![\d.,:])(\d+):(\d\d(?:[.,]\d+)?)\s*(?:min|s|{any_of('notation.minutes')})?\s*$", r"\1 min \2 s"),
        (r"(?<![\d.,:])(\d+):(\d\d):(\d\d(?:[.,]\d+)?)\s*(?:h|hours?)?\s*$", r"\1 h \2 min \3 s"),
        (r"(?<![\d.,:])(\d+)[:-](\d\d)[:-](\d\d(?:[.,]\d+)?)\s*°?\s*$", r"\1°\2'\3''"),  # 19-28-30, in a field book
        (r"^\s*1\s*:\s*([\d.,]+)\s*$", r"\1"),  # a slope or a scale, known by its second number
        (r"^\s*(\d+)\+(\d{2,3}(?:[.,]\d+)?)(?=\s*(?:m|ft)?\s*$)", r"\1\2"),  # 2+350, a station along a road
        (r"^\s*(-?[\d.,]+)\s*!+\s*$", r"\1"),  # an exclamation, and no factorial
    )
)


def repairs(text: str) -> Iterator[str]:
    """The cleaned text with each possible slip undone in turn."""
    for pattern, repaired in _SLIPS:
        # Most patterns do not occur, and searching is much quicker than replacing nothing.
        if pattern.search(text) and (other := pattern.sub(repaired, text)) != text:
            yield other
