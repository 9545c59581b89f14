"""Finds the one value that a response claims, among its working and its words, or says why there is none."""

import contextlib
import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from grader.notation.calls import function_at
from grader.notation.chain import Link, links
from grader.notation.claims import CONSTANT, DIGIT, WORD, final_link
from grader.notation.cursor import Context, Fork
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_OTHER_READINGS
from grader.notation.literals import Convention, mark_shown
from grader.notation.names import LETTER, scan_symbol
from grader.notation.parser import Parser
from grader.notation.prose import CURRENCIES, hedge_beside, hedge_in_working, is_plain_word, looks_like_word
from grader.notation.quantity import Reading, lift_unit, literal_digits, measure
from grader.notation.restating import agree, lone_value, read_restated
from grader.notation.slips import repairs
from grader.notation.source import Source, clean
from grader.notation.tree import Binary, Constant, Measured, Negative, Node, Number, walk
from grader.notation.units import Unit
from grader.wording import say

T = TypeVar("T")

_BLANK = re.compile(r"[\s\-_.…/]*")
_FIRST_WORD = re.compile(rf"[\s(\[]*({LETTER}+)")
_BULLET = re.compile(r"\s*(?:'(?=\s*[-+=\d])|[*\"]|\+\s+(?=\D)|(?:\(?\d{0,2}[a-h]|\([A-E])\)\s+)")
_OPERATOR_NAME = re.compile(r"[A-Za-z]+\}(?:\\left)?\(")
_AFTER = re.compile(rf"(?:{LETTER}|[\s.,;:!()\[\]'\"✓✔…↑↓←]|-(?=\s*{LETTER}))*")
_VALUE_AFTER_WORDS = re.compile(r"(?:^|\s)(?:is|là|la|bằng|bang|được|duoc)\s+(?=[-+]?\d)")
_NUMBERED_THING = re.compile(rf"_\S+|(?<={LETTER}) ?\d{{1,2}}\b(?![.,]\d)")
_MINUS_WORD = re.compile(r"(?i:âm|minus|negative)\s+(?=\d)")
_STARTS_VALUE = re.compile(r"\d|\\(?:[dt]?frac|sqrt)")
_AND = re.compile(r"(?:and|và)\s+(?=\d)")
_SHORT_PHRASE = re.compile(rf"\s+in\s+{LETTER}{{3}}")
_NOTE = re.compile(
    r"[(\[]\s*(?:-|(?i:hình|câu|lớp|bảng|figure|fig\.|layer|table|question) \d{1,2}[a-z]?"
    r"|(?:(?:rounded |correct )?to |làm tròn (?:đến )?)?\d\s*"
    r"(?:s\.?\s?f|d\.?\s?p|sig|decimal|chữ số)[^()\d]{0,24})"
    r"\s*[)\]][\s.]*$"
)
_LABEL_UNIT = re.compile(r"(?:\s\(|\[|\((?=[^()]{2}|%))([^()\[\]]{1,24})[)\]]\s*$")
_RANGE = re.compile(r"\s*[\d.,]+\s*[-÷]\s*[\d.,]+[^\d]*\d?\s*")
_COMPOUNDS = {("ft", "in"), ("h", "min"), ("min", "s"), ("m", "cm"), ("year", "month"), ("day", "h"), ("lb", "oz")}


def is_blank(text: str) -> bool:
    if DIGIT.search(text) or len(text) > 400:
        return text.isspace()
    return bool(_BLANK.fullmatch(clean(text).text))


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
    guesses: Callable[[], Iterator[Reading]] = lambda: iter(())
    """What the text does not say, but its writer may have meant."""


def read_response(text: str, context: Context) -> Readings | None:
    """None for a blank. Raises `NotationError` for a response that is unreadable, or that claims no one value."""
    if is_blank(text):
        return None
    source = clean(text)
    pieces = links(source)
    link = final_link(source, pieces)
    if link is None:
        return None
    context = with_own_habit(context, source)
    place = [piece.start for piece in pieces].index(link.start)
    heading = _unit_in_label(source, pieces[0], context) if place else None

    def read(parser: Parser) -> Reading:
        reading = _read(parser)
        return replace(reading, unit=heading) if heading and reading.unit is None else reading

    parser = Parser(source, context, link.start, link.end)
    likeliest = read(parser)

    def others() -> Iterator[Reading]:
        return other_readings(lambda picks: read(Parser(source, context, link.start, link.end, picks)), parser.forks)

    def guesses() -> Iterator[Reading]:
        if likeliest.unit is heading is not None:
            yield replace(likeliest, unit=None)
        if place and (before := lone_value(source, pieces[place - 1], context)) and before.unit != likeliest.unit:
            yield before
        for other in _other_texts(source.text, [*pieces[:place], link]):
            with contextlib.suppress(NotationError):
                yield _read(Parser(Source(other, other), context, other.startswith("="), len(other)))

    expected = context.expected
    if expected and likeliest.unit and likeliest.unit.dimension != expected.dimension and parser.forks:
        # In 20 T / 2 m2 only the whole calculation shows which T is meant.
        fitting = (other for other in others() if other.unit and other.unit.dimension == expected.dimension)
        if any(doubt == "dimension" for _, doubt in parser.forks):
            kept = (other for other in fitting if _numbers_in(other) == _numbers_in(likeliest))
            likeliest = next(kept, likeliest)
    if place and source.original[link.start - 1] == "~":
        # 584,96 ~ 585 is a rounding, but 580 ~ 590 is a range.
        before = lone_value(source, pieces[place - 1], context)
        if before and not agree(before, likeliest):
            raise NotationError(say("notation.several_values"))
    return Readings(likeliest, others, _maybe_two(likeliest.tree, source.text[link.start : link.end]), guesses)


def _other_texts(text: str, pieces: list[Link]) -> Iterator[str]:
    """The last piece, repaired; and what came before an arrow, since a student may go on to the next step."""
    last = pieces[-1]
    # After a sign, a dash is a minus and no bullet.
    yield from repairs(re.sub(r"^\s*-\s+", "-", text[last.start : last.end]) if len(pieces) > 1 else text[: last.end])
    concluded = [link for link, following in itertools.pairwise(pieces) if following.sign == "⇒"]
    yield from (text[link.start : link.end] for link in concluded[-3:])


def _numbers_in(reading: Reading) -> list[Node]:
    return [node for node in walk(reading.tree) if isinstance(node, Number)]


def _unit_in_label(source: Source, label: Link, context: Context) -> Unit | None:
    """``F (kN) = 12,5``. The t of ``F (t)`` is no tonne."""
    found, expected = _LABEL_UNIT.search(source.text, label.start, label.end), context.expected
    if not found or not expected or not expected.factors or (written := found[1].strip()) == "t":
        return None
    units, end = context.units.match(written, 0) or ([], 0)
    return next((unit for unit in units if unit.dimension == expected.dimension and end == len(written)), None)


def with_own_habit(context: Context, source: Source) -> Context:
    """The mark that a response itself shows outweighs the habit of the rest of the paper."""
    convention = context.convention
    if convention.strict or not (convention.dot_multiplies or "," in source.text):
        return context
    shown = mark_shown(source.text)
    if shown is None or shown == convention.habit:
        return context
    return Context(Convention(convention.decimal, shown), context.scope, context.units, context.expected)


def _read(parser: Parser) -> Reading:
    negative = _skip_words(parser)
    parser.start = parser.position
    if parser.text.rstrip(" .")[-1:] in (")", "]"):
        if note := _NOTE.search(parser.text, parser.position + 1):
            parser.text = parser.text[: note.start()]
        elif not negative and (once := read_restated(parser)):
            return once
    tree = _compound(parser, parser.sum())
    if negative and not literal_digits(tree.operand if isinstance(tree, Measured) else tree):
        raise NotationError(say("notation.hedged", word=negative))
    reading = measure(lift_unit(Negative(tree, tree.span) if negative else tree, parser), parser.context.expected)
    if parser.peek():
        _check_words_after(parser, reading)
    return reading


def _skip_words(parser: Parser) -> str | None:
    """Returns the word for a minus sign, if the last of them is one."""
    parser.take(_BULLET)
    if parser.sees(_STARTS_VALUE):
        return None
    start = parser.position
    if lead := _VALUE_AFTER_WORDS.search(parser.text, start):
        subject = parser.text[start : lead.start()]
        if not DIGIT.search(_NUMBERED_THING.sub("", subject)):
            # What comes before "is" describes the quantity: "the least depth above the water is 2 m".
            if hedge := hedge_in_working(subject):
                raise NotationError(say("notation.hedged", word=hedge))
            parser.move(lead.end())
            return None
    minus = None
    while not function_at(parser) and not parser.sees(CONSTANT) and not (minus := parser.sees(_MINUS_WORD)):
        symbol = scan_symbol(parser.text, parser.position)
        if (
            symbol
            and symbol.end > symbol.letters_end
            and not symbol.symbol.label[:1].isdigit()
            and re.match(r"\s+\d", parser.text[symbol.end :])
        ):
            parser.move(symbol.end)
        elif not (word := parser.sees(WORD)) or (
            len(word[0].strip()) < 3 and parser.text[word.end() :][:1] in "+-*/(^"
        ):
            break
        elif _OPERATOR_NAME.match(parser.source.original, parser.position) and not is_plain_word(word[0].strip()):
            # \operatorname{erfinv}(0.5) is not a word and then 0.5.
            break
        else:
            parser.move(word.end())
    if not parser.peek():
        raise NotationError(say("notation.no_value"))
    if parser.position > start and (hedge := hedge_beside(parser.text[start : parser.position], before=True)):
        raise NotationError(say("notation.hedged", word=hedge))
    if minus:
        parser.move(minus.end())
    return minus[0].strip() if minus else None


def _compound(parser: Parser, tree: Node) -> Node:
    """``5 ft 3 in`` and ``1 h 30 min`` are sums."""
    last, op = (tree.operand, "-") if isinstance(tree, Negative) else (tree, "+")
    while isinstance(last, Measured) and (parser.peek().isdecimal() or parser.take(_AND)):
        before, part = parser.position, parser.power()
        if not isinstance(part, Measured) or (last.unit.factors[0][0], part.unit.factors[0][0]) not in _COMPOUNDS:
            raise NotationError(say("notation.several_values"), (before, parser.last))
        tree, last = Binary(op, tree, part, (tree.span[0], parser.last)), part
    return tree


def _check_words_after(parser: Parser, reading: Reading) -> None:
    if reading.units_inside and reading.unit and parser.peek() in "([":
        # In 20 kN / 2 m² (kPa) the last unit only names the result.
        units, end = parser.context.units.match(parser.text, parser.position) or ([], 0)
        if any(unit.dimension == reading.unit.dimension for unit in units):
            parser.move(end)
    rest = parser.text[parser.position :]
    if hedge := hedge_beside(rest, before=False):
        raise NotationError(say("notation.hedged", word=hedge))
    if re.search(r"(?<![\w^_{])\d", rest):
        raise NotationError(say("notation.several_values"), (parser.position, len(parser.text)))
    if word := _FIRST_WORD.match(rest):
        # A word straight after the number may be a unit that we do not know, and letters may be symbols.
        expected, glued = parser.context.expected, parser.position == parser.last and rest[0].isalpha()
        described = looks_like_word(word[1]) and (reading.unit or not (expected and expected.factors))
        plain = is_plain_word(word[1]) or (reading.unit and _SHORT_PHRASE.match(parser.text, parser.last))
        if word[1] not in CURRENCIES and (glued or not (plain or described)):
            raise NotationError(say("notation.unknown_unit", text=word[1]), (parser.position, len(parser.text)))
        if word[1] in ("of", "của") and not reading.unit:
            raise NotationError(say("notation.hedged", word=word[1]))
    if not _AFTER.fullmatch(rest) or re.match(rf"\.{LETTER}|-{LETTER}|'", rest):
        raise parser.unexpected()


def has_bare_e(tree: Node) -> bool:
    """The e of ``e/(1 + e)`` is as likely a void ratio as 2.718."""
    nodes = list(walk(tree))
    raised = sum(isinstance(node, Binary) and node.op == "^" and node.left == Constant("e") for node in nodes)
    return nodes.count(Constant("e")) > raised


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
