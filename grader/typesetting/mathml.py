"""The grader's own LaTeX as a MathML tree, from which both the web page and the PDF are set."""

import html
import re
from itertools import pairwise
from xml.etree.ElementTree import Element

from grader.notation.numbers.patterns import LATEX_COMMA, is_plain_number, with_commas

_BEFORE_A_SIGN = frozenset("=≈<>≤≥≠([;")
_RING = "∘"


def comma_as_point(latex: str) -> tuple[str, bool]:
    """With ``1.5`` for ``1{,}5``, which converters would split in three; and whether there was any such comma."""
    pointed, count = re.subn(LATEX_COMMA, ".", latex)
    return pointed, bool(count)


def to_mathml(latex: str) -> Element:
    """An ``mrow``, whose texts are plain characters."""
    from latex2mathml.converter import convert_to_element

    pointed, had_commas = comma_as_point(latex)
    row: Element = convert_to_element(pointed.replace(r"\operatorname{atan2}", r"\text{atan2}"))[0]
    for element in row.iter():
        text = html.unescape(element.text or "")
        element.text = with_commas(text) if had_commas and is_plain_number(text) else text
        if text == "/":  # As in kN/m.
            element.attrib |= {"lspace": "0", "rspace": "0"}
        if element.tag == "msup" and html.unescape(element[1].text or "") == _RING:
            # The degree sign is already raised.
            element.tag, element[1].tag, element[1].text = "mrow", "mi", "°"
    for parent in row.iter():
        for before, sign in pairwise(parent):
            # A browser would space the minus of "= -3" as if it subtracted.
            if sign.text == "−" and before.text in _BEFORE_A_SIGN:
                sign.set("form", "prefix")
    return row
