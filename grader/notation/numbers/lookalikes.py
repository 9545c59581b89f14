"""Spellings that read as a number, but may have been meant as something else."""

import re

DOT_AS_TIMES = re.compile(r"(?<![\d.,])[1-9]\d*\.10(?=\s*(?:\^|\*\*)\s*[{(]?-?\d|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])")
"""The ``2.10`` of ``2.10^8``."""
DOT_AS_GROUPING = re.compile(r"(?<![\d.,])[1-9]\d{0,2}\.\d{2}0(?!\d)")
"""``1.500``, whose last zero suggests thousands."""
MAY_BE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}(?!\d)")
"""``1.234``, which is over a thousand to someone who writes decimal commas."""
SURE_DECIMAL_COMMA = re.compile(r"(?<=\d),(?!\d{3}\b)(?=\d)")
"""A comma between digits that cannot be grouping thousands."""
COMMA_BETWEEN_DIGITS = re.compile(r"\d,\d")
COMMA_IN_CALL = re.compile(r"[^\W\d_][\w.]*\([^()]*\d,\d[^()]*\)")
"""``binom(10,5)``."""
TWO_WHOLE_NUMBERS = re.compile(r"\d+,(?:0|[1-9]\d*)")
"""``10,5``, but not ``10,05``."""
DATE_OR_RANGE = re.compile(r"\d[\d.,]*[-–]\d|\d+/\d+/\d{4}")
"""``3-5`` and ``1/2/2024``, which would be computed."""
RANGE_WITH_UNITS = re.compile(r"[\d.,]+[^\d^]*(?<![eE(])[-–—÷:]\s*\d")
"""``300 kN - 450 kN`` and ``300÷450``."""
