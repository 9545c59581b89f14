"""The parts of the grammar that read lists and matrices, where a comma may separate or be a decimal mark."""

import re
from typing import TYPE_CHECKING

from grader.notation.arithmetic.functions import function_named
from grader.notation.names import LETTER
from grader.notation.tree import Array, Node
from grader.notation.typography.brackets import own_level
from grader.notation.typography.tex import MATRIX_BEGIN, MATRIX_END
from grader.vocabulary.lists import any_of

if TYPE_CHECKING:
    from grader.notation.grammar.parser import Parser

_AND = any_of("notation.and")
SEPARATOR = re.compile(rf"[,;](?:\s*{_AND}\b)?|{_AND}\b")
PUNCTUATION = re.compile(r"\\\\|\\end\b|\\(?:over|choose)(?![A-Za-z])")

_GLUED_COMMA = re.compile(r"\d,\d")
_OTHER_SEPARATOR = re.compile(r";|,\s")
_NOT_ONE_NUMBER = re.compile(r"\d,\d+,\d|\d\.\d|\D,|,\D")
_INSIDE_NUMBER = re.compile(r"\d,0\d")
_THOUSANDS = re.compile(r"\d,\d{3}(?!\d)")
_FIRST_WORD = re.compile(rf"[(\[{{]\s*({LETTER}+)")


def commas_separate(parser: "Parser") -> bool:
    """Whether ``1,2`` in the list that starts at the cursor is two numbers."""
    content, convention = own_level(parser.text, parser.position), parser.context.convention
    if not _GLUED_COMMA.search(content):
        return False
    by_point = convention.decimal == "point" and ";" not in content
    if convention.strict:
        # An author who separates in two ways may have meant a decimal comma, and is asked.
        return by_point and not _OTHER_SEPARATOR.search(content) and not _INSIDE_NUMBER.search(content)
    if _OTHER_SEPARATOR.search(content):
        likely = not _INSIDE_NUMBER.search(content) and not _THOUSANDS.search(content)
        return by_point and likely != bool(parser.choose("list", 2))
    likely = (by_point or _NOT_ONE_NUMBER.search(content) is not None) and not _INSIDE_NUMBER.search(content)
    return likely != bool(parser.choose("list", 2))


def holds_words(parser: "Parser") -> bool:
    """Whether the bracket at the cursor holds words and no factor, as in ``585 (approximately)``."""
    found = parser.sees(_FIRST_WORD)
    return found is not None and found[1] not in ("π", "pi", "PI", "e", "i", "j") and not function_named(found[1])


def read_matrix(parser: "Parser") -> Node:
    start = parser.position
    if not parser.take(MATRIX_BEGIN):
        raise parser.unexpected()
    outer, parser.in_list = parser.in_list, False
    rows: list[Node] = []
    while not parser.take(MATRIX_END):
        row_start = parser.position
        cells = [parser.nested(parser.sum)]
        while parser.skip("&"):
            cells.append(parser.nested(parser.sum))
        rows.append(Array(tuple(cells), (row_start, parser.last)))
        if not parser.skip("\\\\") and not parser.sees(MATRIX_END):
            raise parser.unexpected()
    parser.in_list = outer
    return Array(tuple(rows), (start, parser.last))
