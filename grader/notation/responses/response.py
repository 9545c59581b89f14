"""Finds the one value that a response claims, among its working and its words, or says why there is none."""

import contextlib
import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context, Fork
from grader.notation.grammar.parser import Parser
from grader.notation.limits import MAX_OTHER_READINGS
from grader.notation.names import LETTER
from grader.notation.numbers.literals import Convention, mark_shown
from grader.notation.printing.plain import unit_text
from grader.notation.responses.chain import INEQUALITIES, Link, links
from grader.notation.responses.claims import DIGIT, final_link
from grader.notation.responses.labels import unit_in_label
from grader.notation.responses.prose import currency_in
from grader.notation.responses.quantity import Reading
from grader.notation.responses.remarks import NOTHING_AROUND, Surroundings, take_arrows
from grader.notation.responses.restating import agree, lone_value
from grader.notation.responses.senses import senses_named
from grader.notation.responses.typing_slips import repairs
from grader.notation.responses.value_in_words import read_value
from grader.notation.tree import Binary, Constant, Measured, Negative, Node, Number, walk
from grader.notation.typography.source import Source, clean
from grader.wording import say

T = TypeVar("T")

_BLANK = re.compile(r"[\s\-_.…/]*")
_RELATIONS = INEQUALITIES | {"="}
_MORE_THAN_A_NAME = re.compile(rf"(?<!\\)(?<!{LETTER}){LETTER}{{2}}|[-/*^²³]|(?<!_)\d")
_BRACKETED = re.compile(rf"(?:{LETTER}|\s)*\(\s*\d[\d.,'{{}}\s]*\)(?:{LETTER}|[\s.])*")
_RANGE = re.compile(r"\s*[\d.,]+\s*[-÷]\s*[\d.,]+[^\d]*\d?\s*")


def is_blank(text: str) -> bool:
    """Whether a text holds no answer: only spaces, dashes or dots."""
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
    """The value that a response claims, what else it can mean, and the words around it."""

    likeliest: Reading
    others: Callable[[], Iterator[Reading]]
    """The less likely ones, worked out only when asked for."""
    maybe_two: bool = False
    """``12-15`` and ``585 (600)`` are arithmetic, unless they are a range and a second guess."""
    guesses: Callable[[], Iterator[Reading]] = lambda: iter(())
    """What the text does not say, but its writer may have meant."""
    around: Surroundings = NOTHING_AROUND

    def with_sign(self, sign: int) -> "Readings":
        """The same sizes, all positive or all negative."""

        def signed(reading: Reading) -> Reading:
            return reading if reading.number.real * sign >= 0 else reading.negated

        others, guesses = (lambda: map(signed, self.others())), (lambda: map(signed, self.guesses()))
        return replace(self, likeliest=signed(self.likeliest), others=others, guesses=guesses)


def read_response(text: str, context: Context) -> Readings | None:
    """None for a blank. Raises `NotationError` for a response that is unreadable, or that claims no one value."""
    if is_blank(text):
        return None
    source, arrows = take_arrows(clean(text))
    pieces = links(source)
    link = final_link(source, pieces)
    if link is None:
        return None
    context = with_own_habit(context, source)
    place = [piece.start for piece in pieces].index(link.start)
    heading = unit_in_label(source.text[pieces[0].start : pieces[0].end], context) if place else None

    def headed(reading: Reading) -> Reading:
        return replace(reading, unit=heading) if heading and reading.unit is None else reading

    def read(picks: Mapping[Fork, int]) -> Reading:
        return headed(read_value(Parser(source, context, link.start, link.end, picks)).reading)

    value = read_value(Parser(source, context, link.start, link.end))
    likeliest, forks = headed(value.reading), value.parser.forks
    around = _surroundings(source, pieces[:place], link, value.around, arrows)
    as_written = [likeliest] if (around.currency or context.currency) and _is_bracketed(source, link) else []
    if as_written:
        # Accounts write a negative sum in brackets.
        likeliest = likeliest.negated

    forked: list[Reading] = []

    def others() -> Iterator[Reading]:
        if not forked:
            forked.extend(other_readings(read, forks))
        return itertools.chain(as_written, forked)

    def guesses() -> Iterator[Reading]:
        if likeliest.unit is heading is not None:
            yield replace(likeliest, unit=None)
        has_senses = context.signs.positive or context.signs.negative
        if has_senses and likeliest.unit and context.signs.sign_of(senses_named(unit_text(likeliest.unit))) == 1:
            # The T of "84 T" may be tension.
            yield replace(likeliest, unit=None)
        if place and (before := lone_value(source, pieces[place - 1], context)) and before.unit != likeliest.unit:
            yield before
        for other in _other_texts(source, [*pieces[:place], link]):
            with contextlib.suppress(NotationError):
                yield read_value(Parser(Source(other, other), context, other.startswith("="), len(other))).reading

    expected = context.expected
    if expected and likeliest.unit and likeliest.unit.dimension != expected.dimension and forks:
        # In 20 T / 2 m2 only the whole calculation shows which T is meant.
        fitting = (other for other in others() if other.unit and other.unit.dimension == expected.dimension)
        if any(doubt == "dimension" for _, doubt in forks):
            kept = (other for other in fitting if _numbers_in(other) == _numbers_in(likeliest))
            likeliest = next(kept, likeliest)
    if place and source.original[link.start - 1] == "~":
        # 584,96 ~ 585 is a rounding, but 580 ~ 590 is a range.
        before = lone_value(source, pieces[place - 1], context)
        if before and not agree(before, likeliest):
            raise NotationError(say("notation.several_values"))
    return Readings(likeliest, others, _maybe_two(likeliest.tree, source.text[link.start : link.end]), guesses, around)


def _surroundings(
    source: Source, earlier: list[Link], link: Link, beside: Surroundings, arrows: Mapping[int, str]
) -> Surroundings:
    """The words `beside` the value in its own piece, with those of the rest of the chain."""
    heads = [source.text[each.start : each.end] for each in earlier if each.sign not in _RELATIONS]
    later, currency = source.text[link.end :], currency_in(source.original)
    if not (later or arrows or currency or any(_MORE_THAN_A_NAME.search(head) for head in heads)):
        return beside
    is_check = any(sign in later for sign in _RELATIONS)
    in_label = [arrow for at, arrow in arrows.items() if earlier and at < earlier[-1].end]
    by_value = [arrow for at, arrow in arrows.items() if not earlier or at >= earlier[-1].end]
    return replace(
        beside,
        label=" ; ".join([*heads, beside.label, *in_label]),
        left_side=heads[-1].strip() if heads and link.sign == "=" else "",
        after=" ; ".join([beside.after, "" if is_check else later, *by_value]),
        check=later if is_check else "",
        currency=currency,
    )


def _is_bracketed(source: Source, link: Link) -> bool:
    return _BRACKETED.fullmatch(source.text, link.start, link.end) is not None


def _other_texts(source: Source, pieces: list[Link]) -> Iterator[str]:
    """The last piece, repaired; and what came before an arrow, since a student may go on to the next step."""
    text, last = source.text, pieces[-1]
    # A dash is a minus, and no bullet, after a sign or straight before a currency's.
    is_minus = len(pieces) > 1 or not re.match(r"\s*\S\s", source.original)
    piece = text[last.start if len(pieces) > 1 else 0 : last.end]
    yield from repairs(re.sub(r"^\s*-\s+", "-", piece) if is_minus else piece)
    concluded = [link for link, following in itertools.pairwise(pieces) if following.sign == "⇒"]
    yield from (text[link.start : link.end] for link in concluded[-3:])


def _numbers_in(reading: Reading) -> list[Node]:
    return [node for node in walk(reading.tree) if isinstance(node, Number)]


def with_own_habit(context: Context, source: Source) -> Context:
    """The mark that a response itself shows outweighs the habit of the rest of the paper."""
    convention = context.convention
    if convention.strict or not (convention.dot_multiplies or "," in source.text):
        return context
    shown = mark_shown(source.text)
    if shown is None or shown == convention.habit:
        return context
    return replace(context, convention=Convention(convention.decimal, shown))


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
