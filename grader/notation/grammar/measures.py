"""The parts of the grammar that read a number and the unit after it."""

import math
import re
import unicodedata
from dataclasses import replace

from grader.notation.arithmetic.dimensions import NO_NAMES
from grader.notation.errors import NotationError, TooLargeError
from grader.notation.grammar.cursor import Cursor
from grader.notation.grammar.name_reading import declared_name
from grader.notation.names import LETTER
from grader.notation.numbers.literals import (
    RUN,
    RUN_IN_LIST,
    SPACED,
    Factors,
    meanings,
    multiplies_by_dot,
    power_follows,
    spaced_meanings,
)
from grader.notation.numbers.patterns import with_point
from grader.notation.responses.prose import hedge_beside, is_plain_word
from grader.notation.tree import Binary, Constant, Measured, Name, Negative, Node, Number, walk
from grader.notation.units.model import NO_DIMENSION, TEMPERATURE, Unit
from grader.notation.units.spelling import USUAL_UNITS
from grader.vocabulary.lists import any_of, listed, pattern_for
from grader.wording import say

FRACTION_SIGNS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"

_EXPONENT = re.compile(r"\.?[eE]([+-]?\d+)(?![.,]\d)")
_LOOSE_EXPONENT = re.compile(r"\.?\s*[eE]\s*(?:([+-]?\d+)(?![.,]\d)|\{([+-]?\d+)\})")
_MIXED = re.compile(
    rf"\s*([{FRACTION_SIGNS}])|\s+(\d+)/(\d+)(?![.,]?\d)|\s*\\[dt]?frac\s*(?:\{{(\d+)\}}|(\d))\s*(?:\{{(\d+)\}}|(\d))"
)
_SCALING = re.compile(r"[*x.]\s*10\s*(?:\^\s*\{?\s*[+-]?\d+\s*\}?|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)|[eE][+-]?\d+")
_OTHER_NUMBER = re.compile(rf"(?<!{LETTER})(?<![\^{{])\d|\\frac|\\sqrt|π|\b(?:tg|sin|cos|tan)")
_MINUTES = re.compile(rf"(\d\d?(?:[.,]\d+)?)\s*(?:'(?!')|{any_of('notation.angle_minutes')}\b)")
_SECONDS = re.compile(rf"(\d\d?(?:[.,]\d+)?)\s*(?:\"|''|{any_of('notation.angle_seconds')}\b)")
_INCHES = rf"(\d+(?:\.\d+)?(?![\d/]))?[\s-]*(?:(\d+)/([1-9]\d*)|([{FRACTION_SIGNS}]))?\s*(?:\"|''|in\b)"
_FEET_AND_INCHES = re.compile(rf"(\"|'')|'(?:\s*-?\s*(?=[\d{FRACTION_SIGNS}]){_INCHES})?(?!')")
_DASHED_FRACTION = re.compile(r"-(\d+)/(\d+)(?=\s*(?:\"|''|in\b|inch))")
_TIMES_UNIT = re.compile(rf"\*\s*(?={LETTER}|[°%])")
_ENDS_TERM = re.compile(r"\s*(?:[-+)\]};,=<>≤≥]|$)")
_ZERO_AS_DEGREE = re.compile(r"(?:\^\s*(?:0(?![.,]?\d)|\{\s*0\s*\})|⁰(?![⁰¹²³⁴⁵⁶⁷⁸⁹]))(\s*C\b)?")
_UNIT_START = re.compile(
    rf"\.?\s*(?=(?:[(\[{{]\s*){{0,3}}(?:1\s*/\s*\(?)?(?:{LETTER}|[°%‰℃℉])|/\s*(?:{LETTER}|°)|\\[dt]?frac\s*\{{\s*{LETTER})"
)
_SIGN_UNIT = re.compile(r"[°%‰℃℉]|(?:deg|degrees?|rad|percent)\b")
_REPEATING = re.compile(r"(\d+(?:[.,]|\{,\})\d*)\s*\\(?:overline|bar|dot)\s*\{(\d{1,9})\}|(\d+,|0\.)\((\d{1,9})\)")
_POWERS_OF_TEN = {"notation.thousand": 3, "notation.million": 6, "notation.billion": 9}
_MULTIPLES = {word: power for words, power in _POWERS_OF_TEN.items() for word in listed(words)}
_MULTIPLE = re.compile(rf"{pattern_for(_MULTIPLES)}\b")
_ENERGY = (2, 1, -2, 0, 0, 0, 0)
_WORD = re.compile(rf"{LETTER}+")
_CALLED = re.compile(r"(\w+(?:\.\w+)?)\s*\(")
_PI = re.compile(r"(?:pi|PI|Pi)\b")


def degree() -> Unit:
    return USUAL_UNITS.parse("°")


def read_literal(cursor: Cursor, *, in_list: bool, in_exponent: bool) -> Factors:
    """The likeliest meaning of the digits at the cursor. Several factors mean that its dots multiply."""
    text, start, convention = cursor.text, cursor.position, cursor.context.convention
    run = (RUN_IN_LIST if in_list else RUN).match(text, start)
    if run is None:
        raise cursor.unexpected()
    end = run.end()
    if text[end : end + 1] in " '" and not in_exponent and (spaced := SPACED.match(text, start)) and spaced.end() > end:
        options = spaced_meanings(spaced[0], convention)
    elif run[0].isdigit():
        return ((run[0], end - start),)
    else:
        matters = "." in run[0] and (convention.dot_multiplies or not run[0].replace(".", "", 1).isdigit())
        alone = not matters or _EXPONENT.match(text, end) is not None or _stands_alone(cursor, end)
        options = meanings(run[0], convention, alone=alone, before_power=power_follows(text, end))
        if len(options) > 1 and "," not in run[0] and _SCALING.match(text[end:].lstrip()):
            # Nobody groups digits in the mantissa of 1.500×10³.
            options.sort(key=lambda option: option[0][0] != run[0])
        elif convention.mark == "comma" and not alone and (in_exponent or multiplies_by_dot(text)):
            options.sort(key=len, reverse=True)
    if not options:
        strict_comma = convention.strict and convention.decimal == "point" and "," in run[0]
        raise cursor.error("notation.comma_in_number" if strict_comma else "notation.bad_number", number=run[0])
    return options[cursor.choose("separator", len(options))]


def _stands_alone(cursor: Cursor, end: int) -> bool:
    before = cursor.text[max(cursor.start, cursor.position - 80) : cursor.position]
    around = before + " " + _SCALING.sub(" ", cursor.text[end : end + 80], count=1)
    return not _OTHER_NUMBER.search(around.replace("^-", "^").replace("^{-", "^"))


def finish_number(cursor: Cursor, digits: str, start: int, end: int, *, in_exponent: bool) -> Node:
    """The number with what belongs to it: an exponent (``2E+08``) or a proper fraction (``2 1/2``)."""
    numeric = cursor.context.scope.unknown == "refuse"
    if end < len(cursor.text):
        may_mix = not in_exponent and cursor.context.scope.unknown != "keep"
        if exponent := (_LOOSE_EXPONENT if numeric else _EXPONENT).match(cursor.text, end):
            power = exponent[exponent.lastindex or 0]
            if len(power.lstrip("+-0")) > 3 or not 1e-300 < (float(f"{digits}e{power}") or float(digits) or 1) < 1e300:
                raise TooLargeError(say("notation.too_large"), (cursor.position, len(cursor.text)))
            digits, end = f"{digits}e{int(power[0].strip('0123456789') + (power.lstrip('+-0') or '0'))}", exponent.end()
        elif may_mix and digits.isdigit() and (mixed := _fraction_after(cursor.text, end)):
            parts = [part for part in mixed.groups() if part]
            above, below = fraction_of(parts[0]) if len(parts) == 1 else parts
            is_doubtful = "frac" in mixed[0] or "-" in mixed[0]
            if float(above) < float(below) and not cursor.choose("mixed", 2 if is_doubtful else 1):
                cursor.move(mixed.end())
                fraction = Binary("/", Number(above), Number(below), (end, cursor.last))
                return Binary("+", Number(digits, (start, end)), fraction, (start, cursor.last))
    if len(digits) > 300:
        raise TooLargeError(say("notation.too_large"), (cursor.position, len(cursor.text)))
    cursor.move(end)
    if (
        numeric
        and not in_exponent
        and len(digits) < 20
        and "e" not in digits
        and cursor.last < cursor.position
        and (word := cursor.take(_MULTIPLE))
    ):
        return Number(f"{digits}e{_MULTIPLES[' '.join(word[0].split())]}", (start, cursor.last))
    return Number(digits, (start, end))


def _fraction_after(text: str, position: int) -> re.Match[str] | None:
    """Inches are also written ``3-1/2 in``."""
    return _MIXED.match(text, position) or _DASHED_FRACTION.match(text, position)


def repeating_decimal(cursor: Cursor) -> Node | None:
    """``0,(3)`` and ``0.1\\overline{6}``."""
    if not (found := cursor.take(_REPEATING)):
        return None
    head = (found[1] or found[3]).replace("{,}", ".").replace(",", ".")
    return Number(head[:200] + ((found[2] or found[4]) * 20)[:20], found.span())


def fraction_of(sign: str) -> tuple[str, str]:
    """The digits above and below the line of a sign such as ``¾``."""
    above, _, below = unicodedata.normalize("NFKC", sign).partition("⁄")
    return above, below


def zero_as_degree(cursor: Cursor, number: Node, *, in_angle: bool) -> Node | None:
    """``15^0`` and ``20^0C``, typed by someone with no degree sign at hand."""
    expected = cursor.context.expected
    found = cursor.sees(_ZERO_AS_DEGREE)
    if not found or not (in_angle or found[1] or (expected and expected.sort == "angle")):
        return None
    cursor.move(found.end())
    if found[1]:
        return Measured(number, USUAL_UNITS.parse("°C"), (number.span[0], cursor.last))
    return _with_minutes(cursor, number)


def _with_minutes(cursor: Cursor, degrees: Node) -> Node:
    start = degrees.span[0]
    for pattern, share in ((_MINUTES, "60"), (_SECONDS, "3600")):
        if found := cursor.take(pattern):
            if float(digits := with_point(found[1])) >= 60:
                raise NotationError(say("notation.sixty_or_more"), found.span())
            part = Binary("/", Number(digits, found.span(1)), Number(share), found.span())
            degrees = Binary("+", degrees, part, (start, cursor.last))
    return Measured(degrees, degree(), (start, cursor.last))


def as_phase(cursor: Cursor, node: Node, position: int) -> Node:
    """What follows ``∠`` is in degrees unless it says otherwise, with or without the phasor's own unit after it."""
    if isinstance(node, Negative) or (isinstance(node, Measured) and node.unit.sort != "angle"):
        return replace(node, operand=as_phase(cursor, node.operand, position))
    if any(isinstance(part, Measured | Constant | Name) for part in walk(node)) or cursor.choose("angle", 2, position):
        return node
    return Measured(node, degree(), node.span)


def like_angles(cursor: Cursor, left: Node, right: Node, *, in_angle: bool) -> tuple[Node, Node]:
    """The two terms of a sum. In ``45° - 20/2`` both are in degrees, and in ``tan(45 - φ/2)`` the first may be."""
    if cursor.context.convention.strict:
        return left, right
    sides = [left, right]
    for index, (own, other) in enumerate(((left, right), (right, left))):
        if not all(isinstance(node, Number | Binary | Negative) for node in walk(own)):
            continue
        beside = [node for node in walk(other) if not isinstance(node, Number | Binary | Negative)]
        in_degrees = beside and all(isinstance(node, Measured) and node.unit == degree() for node in beside)
        # A ratio of two angles, as in an interpolation, is no angle.
        in_degrees = in_degrees and NO_NAMES.of(other).angle
        usual = in_angle and isinstance(own, Number) and own.digits in ("30", "45", "60", "90", "180")
        if in_degrees or (
            usual and any(isinstance(n, Name) for n in beside) and cursor.choose("angle", 2, own.span[0])
        ):
            sides[index] = Measured(own, degree(), own.span)
    return sides[0], sides[1]


def attach_unit(cursor: Cursor, operand: Node, *, after_number: bool) -> Node:
    """`operand` with the unit that follows it, if one does."""
    context, numeric = cursor.context, cursor.context.scope.unknown == "refuse"
    if numeric and cursor.peek() in ("'", '"'):
        return _with_primes(cursor, operand)
    if cursor.peek() == "*":
        return _times_unit(cursor, operand, after_number=after_number)
    start = cursor.sees(_UNIT_START)
    if not start:
        return operand
    position = start.end()
    bracket = cursor.text[position] == "["
    if not numeric and not bracket:
        # Among free symbols a letter is a symbol; in a rubric it is a unit only straight after a number.
        marked = cursor.source.is_upright(position) or _SIGN_UNIT.match(cursor.text, position)
        plain = after_number and context.scope.unknown == "keep" and cursor.text[position] not in "/(\\{1"
        if not (marked or plain):
            return operand
    if cursor.text[position] == "1" and position == cursor.last:
        return operand
    found = _match(cursor, position + bracket, bracket=bracket)
    if found is None or (bracket and not cursor.text[found[1] :].lstrip().startswith("]")):
        return operand
    unit = _settle(cursor, found[0], position)
    cursor.move(cursor.text.index("]", found[1]) + 1 if bracket else found[1])
    if unit.factors == (("°", 1),):
        return _with_minutes(cursor, operand)
    return Measured(operand, unit, (operand.span[0], cursor.last))


def _times_unit(cursor: Cursor, operand: Node, *, after_number: bool) -> Node:
    """``2.5*m`` is a quantity, where a number is expected and m is no declared name. ``4*j`` is imaginary."""
    context, sign = cursor.context, cursor.sees(_TIMES_UNIT)
    in_formula, is_plain = context.scope.unknown == "keep", context.expected and not context.expected.factors
    if not sign or context.scope.unknown == "split" or is_plain or (in_formula and not after_number):
        return operand
    found = _match(cursor, sign.end(), bracket=False)
    if found is None or (in_formula and not _ENDS_TERM.match(cursor.text, found[1])):
        return operand
    words = _WORD.findall(cursor.text, sign.end(), found[1])
    if words == ["j"] or any(word in context.symbols or context.scope.exactly(word) for word in words):
        return operand
    unit = _settle(cursor, found[0], sign.end())
    cursor.move(found[1])
    cursor.took_symbol_for_unit = True
    return Measured(operand, unit, (operand.span[0], cursor.last))


def _match(cursor: Cursor, position: int, *, bracket: bool) -> tuple[list[Unit], int] | None:
    context, source = cursor.context, cursor.source
    while bracket and cursor.text[position : position + 1].isspace():
        position += 1
    if context.scope.unknown == "refuse":
        return _match_after_number(cursor, position)
    if bracket and not declared_name(source, position, context.scope):
        return context.units.match(cursor.text, position)

    def is_name(at: int, glued: bool) -> bool:
        word = _WORD.match(cursor.text, at)
        symbols = word and context.scope.unknown == "split" and all(map(context.scope.exactly, word[0]))
        if symbols and at == position and not cursor.choose("unit", 2, at):
            return True
        # In 25 kN/m^3 the m is a metre, even where the rubric has a factor m.
        if not word or source.is_upright(at) or (glued and word[0] in ("m", "s")):
            return False
        if (called := _CALLED.match(cursor.text, at)) and called[1] in context.scope.functions:
            return True
        if bracket and cursor.last < position - 1:
            return False
        if context.scope.unknown == "split":
            return not _SIGN_UNIT.match(word[0])
        names = context.scope.exactly
        glued_names = cursor.last == at and all(names(letter) for letter in word[0])
        return glued_names or bool(_PI.match(word[0]) or declared_name(source, at, context.scope))

    return context.units.match(cursor.text, position, is_name=is_name)


def _match_after_number(cursor: Cursor, position: int) -> tuple[list[Unit], int] | None:
    text, units, expected = cursor.text, cursor.context.units, cursor.context.expected
    found = _WORD.match(text, position)
    word, counting = found[0] if found else "", expected is not None and not expected.factors
    in_joules = expected is not None and (expected.dimension == _ENERGY or any("J" in s for s, _ in expected.factors))
    if _PI.match(word) or (word == "j" and not in_joules):
        return None
    usual = units.match(text, position)
    fits = usual is not None and expected is not None and any(u.dimension == expected.dimension for u in usual[0])
    if is_plain_word(word):
        return usual if fits and not counting and word in ("at", "bars", "do") else None
    if fits or counting or (usual and usual[1] == len(text)) or hedge_beside(word, before=False):
        return usual
    # pint knows so many words that its opinion only counts where it makes the answer's dimension come out.
    rare = units.match(text, position, rare=True)
    return rare if rare and (expected is None or rare[0][0].dimension == expected.dimension) else usual


def _settle(cursor: Cursor, units: list[Unit], position: int) -> Unit:
    """The expected dimension picks among a spelling's meanings. What it leaves open is a fork."""
    if len(units) == 1:
        return units[0]
    expected = cursor.context.expected
    fitting = [unit for unit in units if expected and unit.dimension == expected.dimension]
    if fitting and not (fitting[0].dimension == TEMPERATURE and cursor.text[position] == "°" and cursor.forks):
        # No one means a megametre or a millipascal and also gets its letter case wrong, but it is not for us to say.
        sizes = [unit for i, unit in enumerate(fitting) if not any(_same(unit, other) for other in fitting[:i])]
        return sizes[cursor.choose("spelling", len(sizes), position)]
    if units[0].dimension == NO_DIMENSION:
        return units[0]
    dimensions = list({unit.dimension: unit for unit in reversed(units)}.values())
    dimensions.sort(key=units.index)
    return dimensions[cursor.choose("dimension", len(dimensions), position)]


def _same(one: Unit, other: Unit) -> bool:
    return math.isclose(one.scale, other.scale) and one.offset == other.offset


def _with_primes(cursor: Cursor, operand: Node) -> Node:
    """Feet and inches where a length is expected, minutes where a time is."""
    foot, inch = USUAL_UNITS.parse("ft"), USUAL_UNITS.parse("in")
    expected = cursor.context.expected
    minute = USUAL_UNITS.parse("min")
    if expected and expected.dimension == minute.dimension and not cursor.text.startswith("''", cursor.position):
        return Measured(operand, minute, (operand.span[0], cursor.last + 1)) if cursor.skip("'") else operand
    if not expected or expected.dimension != foot.dimension or not (found := cursor.take(_FEET_AND_INCHES)):
        return operand
    span = (operand.span[0], cursor.last)
    whole, above, below = found[2], found[3], found[4]
    if found[5]:
        above, below = fraction_of(found[5])
    inches: Node = Number(whole or "0", found.span())
    if above:
        inches = Binary("+", inches, Binary("/", Number(above), Number(below), found.span()), found.span())
    length = Measured(operand, inch if found[1] else foot, span)
    return Binary("+", length, Measured(inches, inch, span), span) if whole or above else length
