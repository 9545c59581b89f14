"""Finds the piece of a chain that holds its answer, and refuses a chain that claims several or none."""

import re

from grader.notation.errors import NotationError
from grader.notation.names import LETTER, canonical
from grader.notation.responses.chain import INEQUALITIES, Link
from grader.notation.responses.prose import hedge_beside, hedge_in_working
from grader.notation.typography.source import Source
from grader.vocabulary.lists import any_of
from grader.wording import say

DIGIT = re.compile(r"[\dπ∞¼½¾]")
WORD = re.compile(rf"{LETTER}+(?:'[st]\b)?[.,]?(?:\s+|$|(?<=\.)(?=\D))")
CONSTANT = re.compile(r"(?:[eijπ]|pi|PI|inf|infty|infinity)\b")
_PLAIN_NUMBER = re.compile(r"\s*-?\d[\d.,]*\s")
_CONDITION = re.compile(rf"\s{any_of('notation.conditions')}\s[^\d+*/]{{1,30}}\d?[}}\s]*$")
_SETTING = re.compile(rf"\s*(?i:{any_of('notation.settings')})\s")
_CHOSEN = re.compile(rf"\s*(?i:{any_of('notation.choosing')})\s")
_SCALE_IN_LABEL = re.compile(rf"^\s*{LETTER}[^\s()+*/-]{{0,20}}\s*[(\[]\s*[*x]?\s*10\s*[\^⁰¹²³⁴⁵⁶⁷⁸⁹⁻][^()]*[)\]]\s*$")
_JOINED = re.compile(rf"^\s*-?\d[\d.,]*[^\d+*/-]{{0,12}}\s{any_of('notation.between_rivals')}\s")


def final_link(source: Source, pieces: list[Link]) -> Link | None:
    """The piece of a chain that holds its answer. None where a label is all there is: ``p =``."""
    text = source.text
    if len(pieces) == 1 and pieces[0].sign not in INEQUALITIES and text[pieces[0].start :].strip():
        return pieces[0]
    if not pieces:
        return None
    pieces = _without_condition(text, pieces)
    valued = [index for index, link in enumerate(pieces) if _has_value(text[link.start : link.end])]
    if not text[pieces[-1].start :].strip():
        if not valued and len(pieces) <= 2:
            return None
        raise NotationError(say("notation.unfinished"))
    first_limit = next((index for index, link in enumerate(pieces) if link.sign in INEQUALITIES), None)
    concluded = len(pieces) > 3 and [link.sign for link in pieces[-2:]] == ["⇒", "="] and len(pieces) - 1 in valued
    if first_limit is not None and concluded and pieces[first_limit - 1].sign != "=":
        # "h ≥ 5,93 → chọn h = 6" ends on a value.
        first_limit = None
    if first_limit is not None:
        # "ξ = 0,111 < ξ_R" states a value and then checks it; "x < 5" and "5 < x" state none.
        stated = first_limit > 1 and pieces[first_limit - 1].sign == "=" and first_limit - 1 in valued
        if not stated or pieces[first_limit].sign == "≠":
            raise NotationError(say("notation.inequality"))
        valued = [index for index in valued if index < first_limit]
    last = valued[-1] if valued else len(pieces) - 1
    if last and _SCALE_IN_LABEL.search(text, pieces[0].start, pieces[0].end):
        raise NotationError(say("notation.scale_in_label"))
    _refuse_rivals(source, pieces, [index for index in valued if index < last], last, checked=first_limit is not None)
    return pieces[last]


def _without_condition(text: str, pieces: list[Link]) -> list[Link]:
    """In ``σ = 36 kPa at z = 2 m`` the last value is not the answer."""
    if len(pieces) > 1 and pieces[-1].sign == "=":
        link = pieces[-2]
        found = _CONDITION.search(text, link.start, link.end)
        if found and DIGIT.search(text, link.start, found.start()):
            return [*pieces[:-2], Link(link.sign, link.start, found.start())]
    return pieces


def _has_value(piece: str) -> bool:
    if not DIGIT.search(piece):
        return CONSTANT.fullmatch(piece.strip()) is not None and piece.strip() not in "eij"
    return canonical(piece.split(None, 1)[-1] if WORD.match(piece.lstrip()) and "_" in piece else piece) is None


def _refuse_rivals(source: Source, pieces: list[Link], earlier: list[int], last: int, *, checked: bool) -> None:
    text, final = source.text, pieces[last]
    if hedge := hedge_in_working(text[: final.start]) or hedge_in_working(text[final.end :] if checked else ""):
        raise NotationError(say("notation.hedged", word=hedge))
    after = text[final.end : pieces[-1].end]
    if not checked and (hedge := hedge_beside(after, before=False, rates=False)):
        raise NotationError(say("notation.hedged", word=hedge))
    for link in pieces[last + 1 :]:
        if link.sign == "=" and not checked and canonical(text[link.start : link.end].strip(" .")) is None:
            raise NotationError(say("notation.ends_in_symbols"), (link.start, link.end))
    label = text[pieces[0].start : pieces[0].end].split()[-1:]
    for index in earlier:
        # In "Q = 600 and Q = 585" the second statement starts in the middle of a piece.
        piece = text[pieces[index].start : pieces[index].end]
        again = index and piece.split()[1:] == label and canonical(label[0]) and _PLAIN_NUMBER.match(piece)
        if pieces[index + 1].sign == "=" and (again or _JOINED.search(piece)):
            raise NotationError(say("notation.several_values"))
        # A statement that ends on a value of its own is a second candidate, unless an arrow leads on from it.
        ends_statement = pieces[index + 1].sign == ";"
        leads_on = ends_statement and any(link.sign == "⇒" for link in pieces[index + 1 : last + 1])
        leads_on = leads_on or bool(
            _CHOSEN.match(text, pieces[index + 1].start) or (index == 1 and _SETTING.match(text))
        )
        if ends_statement and not leads_on and piece.split() != text[final.start : final.end].split():
            raise NotationError(say("notation.several_values"))
