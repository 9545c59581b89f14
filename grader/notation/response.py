"""Finds the one value that a response claims, among its working and its words, or says why there is none."""

import itertools
import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from grader.notation.calls import function_at
from grader.notation.chain import INEQUALITIES, Link, links
from grader.notation.cursor import Context, Fork
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_OTHER_READINGS
from grader.notation.literals import mark_shown
from grader.notation.names import LETTER, canonical, scan_symbol
from grader.notation.parser import Parser
from grader.notation.prose import hedge_beside, hedge_in_working, is_plain_word
from grader.notation.quantity import Reading, lift_unit, measure
from grader.notation.source import Source, clean
from grader.notation.tree import Binary, Measured, Negative, Node, Number
from grader.wording import say

T = TypeVar("T")

_BLANK = re.compile(r"[\s\-_.…/]*")
_DIGIT = re.compile(r"[\dπ∞¼½¾]")
_WORD = re.compile(rf"{LETTER}+(?:'[st]\b)?[.,]?(?:\s+|$|(?<=\.)(?=\D))")
_FIRST_WORD = re.compile(rf"[\s(\[]*({LETTER}+)")
_CONSTANT = re.compile(r"(?:[eijπ]|pi|PI|inf|infty|infinity)\b")
_BULLET = re.compile(r"\s*(?:'(?=\s*[-+=\d])|\*\*|[*\"]|\+\s+(?=\D))")
_AFTER = re.compile(rf"(?:{LETTER}|[\s.,;:!()\[\]'\"✓✔]|-(?=\s*{LETTER})|\*\*)*")
_VALUE_AFTER_WORDS = re.compile(r"(?:^|\s)(?:is|là|la|bằng|bang|được|duoc)\s+(?=[-+]?\d)")
_RESTATED = re.compile(r"[(\[]\s*[=≈]?\s*([-+]?\d[^()\[\]]*)[)\]][\s.]*$")
_RANGE = re.compile(r"\s*[\d.,]+\s*[-÷]\s*[\d.,]+[^\d]*\d?\s*")
_COMPOUNDS = {("ft", "in"), ("h", "min"), ("min", "s"), ("m", "cm"), ("year", "month"), ("day", "h"), ("lb", "oz")}


def is_blank(text: str) -> bool:
    return not text or (not text[-1].isalnum() and len(text) < 400 and bool(_BLANK.fullmatch(clean(text).text)))


def other_readings(read: Callable[[Mapping[Fork, int]], T], forks: Mapping[Fork, int]) -> Iterator[T]:
    """What `read` gives at the other ways through the forks: alike ones together, then singly, then mixed."""
    by_doubt = [{fork: 1 for fork in forks if fork[1] == doubt} for doubt in dict.fromkeys(fork[1] for fork in forks)]
    singly = [{fork: way} for fork, ways in forks.items() for way in range(1, ways)]
    mixed = (dict(zip(forks, ways, strict=True)) for ways in itertools.product(*map(range, forks.values())))
    seen: set[frozenset[tuple[Fork, int]]] = {frozenset()}
    for picks in itertools.chain(by_doubt, singly, mixed):
        if (key := frozenset(pick for pick in picks.items() if pick[1])) in seen:
            continue
        if len(seen) > MAX_OTHER_READINGS:
            return
        seen.add(key)
        try:
            yield read(picks)
        except NotationError:
            continue


@dataclass(frozen=True, slots=True)
class Readings:
    likeliest: Reading
    others: Callable[[], Iterator[Reading]]
    """The less likely ones, worked out only when asked for."""
    maybe_two: bool = False
    """``12-15`` and ``585 (600)`` are arithmetic, unless they are a range and a second guess."""


def read_response(text: str, context: Context) -> Readings | None:
    """None for a blank. Raises `NotationError` for a response that is unreadable, or that claims no one value."""
    if is_blank(text):
        return None
    source = clean(text)
    link = final_link(source)
    if link is None:
        return None
    context = with_own_habit(context, source)
    parser = Parser(source, context, link.start, link.end)
    likeliest = _read(parser)

    def others() -> Iterator[Reading]:
        return other_readings(lambda picks: _read(Parser(source, context, link.start, link.end, picks)), parser.forks)

    expected = context.expected
    if expected and likeliest.unit and likeliest.unit.dimension != expected.dimension and parser.forks:
        # In 20 T / 2 m2 only the whole calculation shows which T is meant.
        fitting = (other for other in others() if other.unit and other.unit.dimension == expected.dimension)
        if all(doubt == "dimension" for _, doubt in parser.forks):
            likeliest = next(fitting, likeliest)
    return Readings(likeliest, others, _maybe_two(likeliest.tree, source.text[link.start : link.end]))


def with_own_habit(context: Context, source: Source) -> Context:
    """The mark that a response itself shows outweighs the habit of the rest of the paper."""
    convention = context.convention
    shown = None if convention.strict else mark_shown(source.text)
    if shown is None or shown == convention.habit:
        return context
    return Context(replace(convention, habit=shown), context.scope, context.units, context.expected)


def final_link(source: Source) -> Link | None:
    """The piece of a chain that holds its answer. None where a label is all there is: ``p =``."""
    pieces, text = links(source), source.text
    if len(pieces) == 1 and pieces[0].sign not in INEQUALITIES and text[pieces[0].start :].strip():
        return pieces[0]
    if not pieces:
        return None
    valued = [index for index, link in enumerate(pieces) if _has_value(text[link.start : link.end])]
    if not text[pieces[-1].start :].strip():
        if not valued and len(pieces) <= 2:
            return None
        raise NotationError(say("notation.unfinished"))
    first_limit = next((index for index, link in enumerate(pieces) if link.sign in INEQUALITIES), None)
    if first_limit is not None:
        # "ξ = 0,111 < ξ_R" states a value and then checks it; "x < 5" and "5 < x" state none.
        stated = first_limit > 1 and pieces[first_limit - 1].sign == "=" and first_limit - 1 in valued
        if not stated or pieces[first_limit].sign == "≠":
            raise NotationError(say("notation.inequality"))
        valued = [index for index in valued if index < first_limit]
    last = valued[-1] if valued else len(pieces) - 1
    _refuse_rivals(source, pieces, [index for index in valued if index < last], last, checked=first_limit is not None)
    return pieces[last]


def _has_value(piece: str) -> bool:
    if not _DIGIT.search(piece):
        return _CONSTANT.fullmatch(piece.strip()) is not None and piece.strip() not in "eij"
    return canonical(piece.split(None, 1)[-1] if _WORD.match(piece.lstrip()) and "_" in piece else piece) is None


def _refuse_rivals(source: Source, pieces: list[Link], earlier: list[int], last: int, *, checked: bool) -> None:
    text, final = source.text, pieces[last]
    if hedge := hedge_in_working(text[: final.start]) or hedge_in_working(text[final.end :] if checked else ""):
        raise NotationError(say("notation.hedged", word=hedge))
    after = text[final.end :]
    if not checked and (hedge := hedge_beside(after, before=False)):
        raise NotationError(say("notation.hedged", word=hedge))
    for link in pieces[last + 1 :]:
        if link.sign == "=" and not checked and canonical(text[link.start : link.end].strip(" .")) is None:
            raise NotationError(say("notation.ends_in_symbols"), (link.start, link.end))
    for index in earlier:
        # A statement that ends on a value of its own is a second candidate, unless an arrow leads on from it.
        ends_statement = pieces[index + 1].sign == ";"
        if ends_statement and not any(link.sign == "⇒" for link in pieces[index + 1 : last + 1]):
            piece = text[pieces[index].start : pieces[index].end]
            if piece.split() != text[final.start : final.end].split():
                raise NotationError(say("notation.several_values"))


def _read(parser: Parser) -> Reading:
    _skip_words(parser)
    parser.start = parser.position
    restated = _RESTATED.search(parser.text, parser.position + 1) if parser.text.rstrip(" .")[-1:] in ")]" else None
    if restated and (reading := _restated(parser, restated)):
        return reading
    tree = lift_unit(_compound(parser, parser.sum()), parser)
    reading = measure(tree, parser.context.expected)
    if parser.peek():
        _check_words_after(parser, reading)
    return reading


def _skip_words(parser: Parser) -> None:
    if parser.peek().isdecimal():
        return
    start = parser.position
    parser.take(_BULLET)
    if parser.text.rstrip().endswith("**") and "**" in parser.text[start : parser.position]:
        parser.text = parser.text.rstrip()[:-2]
    if (lead := _VALUE_AFTER_WORDS.search(parser.text, parser.position)) and not _DIGIT.search(
        re.sub(r"_\S+", "", parser.text[parser.position : lead.start()])
    ):
        parser.move(lead.end())
    while not function_at(parser) and not parser.sees(_CONSTANT):
        symbol = scan_symbol(parser.text, parser.position)
        if symbol and symbol.end > symbol.letters_end and re.match(r"\s+\d", parser.text[symbol.end :]):
            parser.move(symbol.end)
        elif not (word := parser.sees(_WORD)) or (
            len(word[0].strip()) < 3 and parser.text[word.end() :][:1] in "+-*/(^"
        ):
            break
        else:
            parser.move(word.end())
    if not parser.peek():
        raise NotationError(say("notation.no_value"))
    if hedge := hedge_beside(parser.text[start : parser.position], before=True):
        raise NotationError(say("notation.hedged", word=hedge))


def _restated(parser: Parser, bracket: re.Match[str]) -> Reading | None:
    """``585 kN (59,6 T)`` says one thing twice; ``585 kN (600 kN)`` says two."""
    halves = ((parser.position, bracket.start()), bracket.span(1))
    try:
        first, second = (Parser(parser.source, parser.context, *half, parser.picks) for half in halves)
        one, other = (
            measure(lift_unit(each.finish(each.sum()), each), parser.context.expected) for each in (first, second)
        )
    except NotationError:
        return None
    if not (one.unit and other.unit and one.unit.dimension == other.unit.dimension and one.digits and other.digits):
        return None
    expected = parser.context.expected
    if expected and expected.dimension != one.unit.dimension:
        return None
    if not math.isclose(abs(one.si), abs(other.si), rel_tol=0.025) or (one.si.real < 0) != (other.si.real < 0):
        raise NotationError(say("notation.several_values"))
    parser.forks.update(first.forks)
    return one


def _compound(parser: Parser, tree: Node) -> Node:
    """``5 ft 3 in`` and ``1 h 30 min`` are sums."""
    last = tree
    while isinstance(last, Measured) and parser.peek().isdecimal():
        before, part = parser.position, parser.power()
        if not isinstance(part, Measured) or (last.unit.factors[0][0], part.unit.factors[0][0]) not in _COMPOUNDS:
            raise NotationError(say("notation.several_values"), (before, parser.last))
        tree, last = Binary("+", tree, part, (tree.span[0], parser.last)), part
    return tree


def _check_words_after(parser: Parser, reading: Reading) -> None:
    rest = parser.text[parser.position :]
    if hedge := hedge_beside(rest, before=False):
        raise NotationError(say("notation.hedged", word=hedge))
    if re.search(r"(?<![\w^_{])\d", rest):
        raise NotationError(say("notation.several_values"), (parser.position, len(parser.text)))
    word, expected = _FIRST_WORD.match(rest), parser.context.expected
    if word and not is_plain_word(word[1]):
        # A word straight after the number may be a unit that we do not know, and a letter may be a symbol.
        counting = not (expected and expected.factors)
        glued = parser.position == parser.last and not rest.startswith(("(", "["))
        if glued or len(word[1]) < 3 or not (reading.unit or counting):
            raise NotationError(say("notation.unknown_unit", text=word[1]), (parser.position, len(parser.text)))
    if not _AFTER.fullmatch(rest) or re.match(rf"\.{LETTER}|-{LETTER}", rest):
        raise parser.unexpected()


def _maybe_two(tree: Node, text: str) -> bool:
    node = tree.operand if isinstance(tree, Measured) else tree
    if not isinstance(node, Binary):
        return False
    left, right = (side.operand if isinstance(side, Measured | Negative) else side for side in (node.left, node.right))
    if not (isinstance(left, Number) and isinstance(right, Number)):
        return False
    if node.op == "*":
        return re.search(r"\s[(\[]", text) is not None
    return float(left.digits) < float(right.digits) and (node.op == "-" or _RANGE.fullmatch(text) is not None)
