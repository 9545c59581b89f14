"""Reads one piece of a chain: its value and unit, and the words on either side of them."""

import re
from dataclasses import dataclass, replace
from functools import partial

from grader.notation.errors import NotationError
from grader.notation.grammar.calls import function_at
from grader.notation.grammar.parser import Parser
from grader.notation.names import LETTER, scan_symbol
from grader.notation.responses.claims import CONSTANT, DIGIT, WORD
from grader.notation.responses.prose import (
    clauses,
    hedge_beside,
    hedge_in_working,
    is_harmless,
    is_plain_word,
    looks_like_word,
)
from grader.notation.responses.quantity import Reading, lift_unit, literal_digits, measure
from grader.notation.responses.remarks import NOTHING_AROUND, Surroundings
from grader.notation.responses.restating import read_restated
from grader.notation.responses.senses import senses_named
from grader.notation.responses.substances import substance_at, take_substances
from grader.notation.tree import Binary, Measured, Negative, Node
from grader.notation.units.model import NO_DIMENSION, Unit
from grader.vocabulary.lists import any_of, entries, listed, word_lists
from grader.wording import say

_FIRST_WORD = re.compile(rf"[\s(\[]*({LETTER}+)")
_BULLET = re.compile(r"\s*(?:'(?=\s*[-+=\d])|[*\"]|\+\s+(?=\D)|(?:\(?\d{0,2}[a-h]|\([A-E])\)\s+)")
_OPERATOR_NAME = re.compile(r"[A-Za-z]+\}(?:\\left)?\(")
_AFTER = re.compile(rf"(?:{LETTER}|[\s.,;:!()\[\]'\"✓✔…]|-(?=\s*{LETTER}))*")
_VALUE_AFTER_WORDS = re.compile(rf"(?:^|\s){any_of('notation.is_value')}\s+(?=[-+]?\d)")
_NUMBERED_THING = re.compile(rf"_\S+|(?<={LETTER}) ?\d{{1,2}}\b(?![.,]\d)")
_MINUS_WORD = re.compile(rf"(?i:{any_of('notation.minus')})\s+(?=\d)")
_STARTS_VALUE = re.compile(r"\d|\\(?:[dt]?frac|sqrt)")
_AND = re.compile(rf"{any_of('notation.and')}\s+(?=\d)")
_NOTE = re.compile(
    rf"[(\[]\s*(?:(?P<no_unit>-)|(?i:{any_of('notation.numbered_things')}) \d\d?[a-z]?"
    rf"|(?:{any_of('notation.rounded_to')} )?\d\s*"
    rf"(?:s\.?\s?f|d\.?\s?p|{any_of('notation.digits')})[^()\d]{{0,24}})"
    r"\s*[)\]][\s.]*$"
)
_COMPOUNDS = {("ft", "in"), ("h", "min"), ("min", "s"), ("m", "cm"), ("year", "month"), ("day", "h"), ("lb", "oz")}
_ASIDE_START = re.compile(rf"(?:\s*/\s*|\s+per\s+)(?P<per>{LETTER}+)|(?:\s+|\s*\(\s*)(?P<word>{LETTER}+)")
_LONGEST_ASIDE = 80
# By their powers of metre, kilogram and second.
_FORCE_AND_STRESS = ((1, 1, -2), (-1, 1, -2))
_TIME = (0, 0, 1)


@dataclass(frozen=True, slots=True)
class ValueInWords:
    """The value in one piece of a chain, and the words beside it."""

    reading: Reading
    around: Surroundings
    parser: Parser
    """That read the value, with the forks that it passed."""


def read_value(parser: Parser) -> ValueInWords:
    """Raises `NotationError` unless the piece holds one value, and nothing beside it but words."""
    text, start, expected = parser.text, parser.position, parser.context.expected
    try:
        whole = _read(parser, "")
    except NotationError:
        if expected and (shorter := _without_aside(parser, text, start, expected)):
            return shorter
        raise
    if expected and whole.reading.unit and whole.reading.unit.dimension != expected.dimension:
        if shorter := _without_aside(parser, text, start, expected):
            return shorter
        if parser.took_symbol_for_unit:
            raise NotationError(say("notation.ends_in_symbols"))
    return whole


def _without_aside(parser: Parser, text: str, start: int, expected: Unit) -> ValueInWords | None:
    """The value, where what looks like more of its unit is an aside: ``84 kN C``, ``0.35 mol N2``, ``5% per year``."""
    for found in _ASIDE_START.finditer(text, max(start + 1, len(text) - _LONGEST_ASIDE)):
        if found["per"] and _is_rate(parser, found["per"], expected):
            rates = word_lists("responses")["en" if found["per"].isascii() else "vi"]["rates"]
            aside = f" {entries(rates)[0]} {text[found.start('per') :]}"
        elif found["word"] and _starts_aside(text, found, expected):
            aside = text[found.start() :]
        else:
            continue
        shortened = partial(Parser, parser.source, parser.context, start, found.start(), parser.picks)
        try:
            unit = _read(shortened(), "").reading.unit
        except NotationError:
            continue
        if unit.dimension == expected.dimension if unit else found["per"] or _needs_no_unit(parser, found["word"]):
            return _read(shortened(), aside)
    return None


def _starts_aside(text: str, found: re.Match[str], expected: Unit) -> bool:
    """The ``at`` of ``5 kN at A`` is no atmosphere, but the ``in`` that ends ``5 lbf in`` is an inch."""
    word = found["word"]
    leads_on = _FIRST_WORD.match(text, found.end()) is not None and len(word) > 1 and is_harmless(word)
    return leads_on or bool(senses_named(word) or substance_at(text, found.start("word"), expected))


def _is_rate(parser: Parser, word: str, expected: Unit) -> bool:
    """In ``kN/cọc`` and ``%/year`` the last word is no part of the unit, as it is in ``kN/m``."""
    if not (units := parser.context.units.meanings(word)):
        return looks_like_word(word)
    return expected.dimension == NO_DIMENSION and units[0].dimension[:3] == _TIME


def _needs_no_unit(parser: Parser, letter: str) -> bool:
    """Whether the C of ``84 C`` is a sense, although the W of ``6 W`` is mostly a wrong unit."""
    meanings, expected = senses_named(letter), parser.context.expected
    is_axial = bool(meanings) and meanings[0].usual_positive == "tension" and meanings[0].language == "en"
    is_force = expected is not None and expected.dimension[:3] in _FORCE_AND_STRESS
    is_bearing = bool(meanings) and expected is not None and expected.sort == "angle"
    return (is_axial and is_force) or is_bearing or parser.context.signs.sign_of(meanings) is not None


def _read(parser: Parser, aside: str) -> ValueInWords:
    """`aside` is what follows the parser's own text."""
    around, negative = _skip_words(parser)
    parser.start = parser.position
    reading = None
    if parser.text.rstrip(" .")[-1:] in (")", "]"):
        note, expected = _NOTE.search(parser.text, parser.position + 1), parser.context.expected
        # Where a unit is expected, "(-)" is a sign.
        if note and not (note["no_unit"] and expected and expected.factors):
            parser.text = parser.text[: note.start()]
        elif not negative and (reading := read_restated(parser)):
            parser.move(len(parser.text))
    if reading is None:
        tree = _compound(parser, parser.sum())
        if negative and not literal_digits(tree.operand if isinstance(tree, Measured) else tree):
            raise NotationError(say("notation.hedged", word=negative))
        reading = measure(lift_unit(Negative(tree, tree.span) if negative else tree, parser), parser.context.expected)
    if parser.peek() or aside:
        after, substances = _words_after(parser, reading, aside)
        around = replace(around, after=after, substances=substances)
    return ValueInWords(reading, around, parser)


def _skip_words(parser: Parser) -> tuple[Surroundings, str]:
    """Moves on to the value. Returns the words before it, and the word for a minus sign if the last is one."""
    parser.take(_BULLET)
    if parser.sees(_STARTS_VALUE):
        return NOTHING_AROUND, ""
    start = parser.position
    if lead := _VALUE_AFTER_WORDS.search(parser.text, start):
        subject = parser.text[start : lead.start()]
        if not DIGIT.search(_NUMBERED_THING.sub("", subject)):
            # What comes before "is" describes the quantity: "the least depth above the water is 2 m".
            if hedge := hedge_in_working(subject):
                raise NotationError(say("notation.hedged", word=hedge))
            parser.move(lead.end())
            return Surroundings(label=subject), ""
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
    words = parser.text[start : parser.position]
    if words and (hedge := hedge_beside(words, before=True, rates=False)):
        raise NotationError(say("notation.hedged", word=hedge))
    if minus:
        parser.move(minus.end())
    return Surroundings(before=words), minus[0].strip() if minus else ""


def _compound(parser: Parser, tree: Node) -> Node:
    """``5 ft 3 in`` and ``1 h 30 min`` are sums, and so is the ``5 ft-3 in`` of a drawing."""
    if isinstance(tree, Binary) and tree.op == "-" and _is_dashed(parser, tree):
        return replace(tree, op="-" if isinstance(tree.left, Negative) else "+")
    last, op = (tree.operand, "-") if isinstance(tree, Negative) else (tree, "+")
    while isinstance(last, Measured) and (parser.peek().isdecimal() or parser.take(_AND)):
        before, part = parser.position, parser.power()
        if not isinstance(part, Measured) or not _is_compound(last, part):
            raise NotationError(say("notation.several_values"), (before, parser.last))
        tree, last = Binary(op, tree, part, (tree.span[0], parser.last)), part
    return tree


def _is_compound(larger: Node, smaller: Node) -> bool:
    units = [side.unit.factors[0][0] for side in (larger, smaller) if isinstance(side, Measured)]
    return tuple(units) in _COMPOUNDS


def _is_dashed(parser: Parser, difference: Binary) -> bool:
    left, inches = difference.left, difference.right
    feet = left.operand if isinstance(left, Negative) else left
    if not (isinstance(feet, Measured) and feet.unit.factors == (("ft", 1),) and _is_compound(feet, inches)):
        return False
    is_glued = inches.span[0] - feet.span[1] == 1
    return is_glued != bool(parser.choose("dash", 2, feet.span[1]))


def _words_after(parser: Parser, reading: Reading, aside: str) -> tuple[str, frozenset[str]]:
    """What follows the value, and the substances that it names. Raises `NotationError` for more than words."""
    if reading.units_inside and reading.unit and parser.peek() in ("(", "["):
        # In 20 kN / 2 m² (kPa) the last unit only names the result.
        units, end = parser.context.units.match(parser.text, parser.position) or ([], 0)
        if any(unit.dimension == reading.unit.dimension for unit in units):
            parser.move(end)
    rest, substances = parser.text[parser.position :] + aside, frozenset[str]()
    if reading.unit:
        rest, substances = take_substances(rest, reading.unit)
    if hedge := hedge_beside(rest, before=False, rates=False):
        raise NotationError(say("notation.hedged", word=hedge))
    if re.search(r"(?<![\w^_{])\d", rest):
        raise NotationError(say("notation.several_values"), (parser.position, len(parser.text)))
    if word := _FIRST_WORD.match(rest):
        if _may_be_unit_or_symbol(parser, reading, rest, word[1]):
            raise NotationError(say("notation.unknown_unit", text=word[1]), (parser.position, len(parser.text)))
        if word[1] in listed("notation.share_of") and not reading.unit:
            raise NotationError(say("notation.hedged", word=word[1]))
    if not _AFTER.fullmatch(rest) or re.match(rf"\.{LETTER}|-{LETTER}|'", rest):
        raise parser.unexpected()
    return rest, substances


def _may_be_unit_or_symbol(parser: Parser, reading: Reading, rest: str, word: str) -> bool:
    """Whether the first word after the value is no word: ``kNN``, ``qL``, or anything glued to the number."""
    first = next(clauses(rest, "after", parser.context.signs.own_senses))[0]
    if first.role == "currency":
        return False
    if parser.position == parser.last and rest[0].isalpha():
        return True
    if first.role in ("sense", "rate") or is_plain_word(word) or looks_like_word(word):
        return False
    if first.role != "unknown" and word.islower() and (len(word) > 1 or not word.isascii()):
        return False
    # After a unit, a word such as "rms" is left over like any other.
    is_unit = first.role == "unknown" and parser.context.units.match(word, 0) is not None
    return is_unit or not (reading.unit and len(word) > 1)
