"""Reads a whole unit, such as ``kN/m2``, ``kN.m`` or ``W/(m K)``, into everything that it can mean."""

import itertools
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache

from grader.notation.arithmetic.functions import function_named
from grader.notation.errors import NotationError, TooLargeError
from grader.notation.limits import MAX_UNIT_FACTORS, MAX_UNIT_POWER
from grader.notation.names import LETTER
from grader.notation.numbers.rounding import FROM_SUPERSCRIPT
from grader.notation.typography.source import clean
from grader.notation.units.model import NO_DIMENSION, NO_UNIT, Dimension, Unit, combine
from grader.notation.units.words import Atoms, rare_unit, spaced_names, word_meanings
from grader.vocabulary.lists import any_of
from grader.wording import say

_POWER = re.compile(
    r"\s*(?:\^|\*\*)\s*(?:[{(]\s*([+-]?\s*\d{1,3}(?:[.,/]\d{1,3})?)\s*[})]|([+-]?\d{1,3}(?:\.5)?)(?!\d))"
    r"|\s*([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3})"
    r"|([2-6]|-[1-4](?!\s*(?:\d+/\d+\s*)?(?:m|cm|mm|kN|in)\b))(?!\d|[.,]\d)"
    rf"|\s+(?:(?P<square>{any_of('notation.square_after')})|(?P<cube>{any_of('notation.cube_after')}))\b"
)
_POWER_BEFORE = re.compile(rf"(?:{any_of('notation.square_before')}|(?P<cube>{any_of('notation.cube_before')}))\.?\s+")
_JOIN = re.compile(
    rf"\s*(/|{any_of('notation.per')}\b)\s*"
    r"|\s*\*\s*|\s*\.(?=\S)|\.\s+(?=c?m\b)|\s*x\s*(?=[cm]?m\b)|\s+\.\s+|-(?=\S)"
    r"|\s*-\s*(?=(?:lb[fs]?|ft|kips?)\b)|\s*"
)
_OPEN = re.compile(r"[({]\s*")
_CLOSE = re.compile(r"\s*[)}]")
_RECIPROCAL = re.compile(r"(?:1\s*)?/\s*|per\s+")
_FRACTION = re.compile(r"\\[dt]?frac\s*(?=\{)")
_ROOT = re.compile(r"(?:√|\\sqrt)\s*")
_NOT_AFTER_UNIT = re.compile(r"\s*_|'")
# The sec of m/sec^2 is no secant, since nothing follows its power.
_ARGUMENT = re.compile(r"(?!(?:\s*\^\s*(?:\{\s*-?\d\s*\}|-?\d)|[23])\s*(?:[)\]]|\.?$))\s*[(\d\\^{π]")
_SECONDS = re.compile(rf"\s*\d[\d.,]*\s*(?:s|{any_of('notation.seconds')})\b")
_ENGLISH_IN = re.compile(rf"\s+{LETTER}{{3}}")


@cache
def _word_pattern() -> re.Pattern[str]:
    spaced = "|".join(name.replace(" ", r"[\s-]+") for name in spaced_names())
    prefix = r"(?:kilo|mega|giga|milli|centi|deci|deca|micro|nano|pico|μ)(?:\s+|-)|[kMm]\s+(?=Ω)|k\s+(?=N|Pa|W)"
    return re.compile(
        rf"(?i:{spaced})s?\b|[cm]?mH2O|°\s*[CFKR]\b|[%‰°℃℉]|(?:{prefix})?{LETTER}+?(?=x\s*\d|(?<=N)x[cm]?m\b|(?!{LETTER}))"
    )


@dataclass(frozen=True, slots=True)
class _Factor:
    meanings: list[Atoms]
    power: float
    sign: int
    after_slash: bool
    """In ``W/m.K`` the K may be below the line or above it."""


def _product(units: list[tuple[Unit, float]]) -> Unit:
    if len(units) == 1 and units[0][1] == 1:
        return units[0][0]
    scale, dimension = 1.0, NO_DIMENSION
    for unit, power in units:
        try:
            scale *= unit.scale**power
        except OverflowError:
            scale = math.inf
        dimension = combine(dimension, unit.dimension, power)
    if not 0 < scale < math.inf:
        raise TooLargeError(say("notation.too_large"))
    factors = tuple((symbol, own * power) for unit, power in units for symbol, own in unit.factors)
    return Unit(factors, scale, dimension, 0.0, "ratio" if dimension == NO_DIMENSION else "")


@dataclass(frozen=True, eq=False)
class UnitSystem:
    """The usual units, and those that a rubric defines."""

    defined: Mapping[str, Unit] = field(default_factory=dict)
    _seen: dict[tuple[str, bool], tuple[list[Unit], int] | None] = field(default_factory=dict, repr=False)

    def parse(self, text: str, expected: Dimension | None = None) -> Unit:
        """A text that is a unit and nothing else."""
        cleaned = clean(text).text.strip()
        if cleaned in ("", "-", "1"):
            return NO_UNIT
        found = self.match(cleaned, 0, rare=True)
        if found is None or found[1] != len(cleaned):
            raise NotationError(say("notation.unknown_unit", text=text.strip()))
        return next((unit for unit in found[0] if unit.dimension == expected), found[0][0])

    def meanings(self, text: str) -> list[Unit]:
        """What the whole of a cleaned text can mean as a unit. Rare ones, which would load pint, are left out."""
        units, end = self.match(text, 0) or ([], 0)
        return units if end == len(text) else []

    def is_unit(self, text: str) -> bool:
        """Whether it has `meanings`. Unlike that, this never raises for a unit beyond the limits."""
        try:
            return bool(self.meanings(text))
        except NotationError:
            return False

    def match(
        self, text: str, position: int, *, rare: bool = False, is_name: Callable[[int, bool], bool] | None = None
    ) -> tuple[list[Unit], int] | None:
        """The meanings of the longest unit at `position` of a cleaned text, and where it ends.

        `is_name(position, glued)` can claim a word as a declared name. `rare` lets pint be asked about long names.
        """
        if is_name is not None or len(text) - position > 60:
            return _Scan(self, text, rare, is_name).unit(position)
        key = (text[position:], rare)
        if key not in self._seen:
            if len(self._seen) > 5000:
                self._seen.clear()
            self._seen[key] = _Scan(self, key[0], rare, None).unit(0)
        found = self._seen[key]
        return (found[0], found[1] + position) if found else None


USUAL_UNITS = UnitSystem()


@cache
def other_systems() -> tuple[UnitSystem, ...]:
    """For an author's ``0.5 T`` and ``135 kg/cm2``, which nothing but their use can settle: tesla, kgf, tonne."""
    meanings = (("T", "tesla"), ("kg", "kgf"), ("T", "t"), ("t", "T"), ("lb", "lbf"))
    return tuple(UnitSystem({symbol: USUAL_UNITS.parse(meaning)}) for symbol, meaning in meanings)


@dataclass
class _Scan:
    system: UnitSystem
    text: str
    rare: bool
    is_name: Callable[[int, bool], bool] | None

    def unit(self, position: int) -> tuple[list[Unit], int] | None:
        reciprocal = _RECIPROCAL.match(self.text, position)
        found = self._run(reciprocal.end() if reciprocal else position, -1 if reciprocal else 1, 0)
        if found is None:
            return None
        factors, end = found
        if len(factors) > MAX_UNIT_FACTORS or any(abs(factor.power) > MAX_UNIT_POWER for factor in factors):
            raise NotationError(say("notation.unit_too_complex"))
        units = []
        for below in (True, False) if any(factor.after_slash for factor in factors) else (True,):
            for meaning in itertools.islice(itertools.product(*(factor.meanings for factor in factors)), 48):
                powers: list[tuple[Unit, float]] = []
                for atoms, factor in zip(meaning, factors, strict=True):
                    sign = -factor.sign if factor.after_slash and below else factor.sign
                    powers += [*((unit, sign) for unit in atoms[:-1]), (atoms[-1], sign * factor.power)]
                units.append(_product(powers))
        return list(dict.fromkeys(units)), end

    def _run(self, position: int, sign: int, depth: int) -> tuple[list[_Factor], int] | None:
        found = self._part(position, sign, depth, first=True, glued=False)
        if found is None:
            return None
        factors, end = found
        divided = False
        while len(factors) <= MAX_UNIT_FACTORS and (join := _JOIN.match(self.text, end)):
            spaced = not join[0].strip()
            # An angle or a percentage ends the unit, unless it is a rate: 30°/s.
            if factors[-1].meanings[0][-1].sort and not join[1] and self.text[end - 1] in "°%":
                break
            if spaced and self.text.startswith("(", join.end()):
                break
            glued = " " not in join[0]
            found = self._part(join.end(), -1 if join[1] else 1, depth, first=not spaced, glued=glued)
            if found is None:
                break
            more, end = found
            factors += [_Factor(f.meanings, f.power, f.sign, True) for f in more] if divided and not join[1] else more
            divided = divided or bool(join[1])
        return factors, end

    def _part(
        self, position: int, sign: int, depth: int, *, first: bool, glued: bool
    ) -> tuple[list[_Factor], int] | None:
        if depth < 3 and (fraction := _FRACTION.match(self.text, position)):
            above = self._part(fraction.end(), sign, depth + 1, first=True, glued=False)
            below = above and self._part(above[1], -sign, depth + 1, first=True, glued=False)
            return (above[0] + below[0], below[1]) if above and below else None
        if depth < 3 and not first and (root := _ROOT.match(self.text, position)):
            inner = self._part(root.end(), sign, depth + 1, first=True, glued=False)
            return ([replace(factor, power=factor.power / 2) for factor in inner[0]], inner[1]) if inner else None
        if depth < 3 and (opening := _OPEN.match(self.text, position)):
            inner = self._run(opening.end(), 1, depth + 1)
            closing = inner and _CLOSE.match(self.text, inner[1])
            if not inner or not closing:
                return None
            power, end = self._power(closing.end(), 1)
            return [_Factor(f.meanings, f.power * power, f.sign * sign, f.after_slash) for f in inner[0]], end
        before = _POWER_BEFORE.match(self.text, position)
        word = _word_pattern().match(self.text, before.end() if before else position)
        meanings = self._meanings(word, first=first, glued=glued) if word else None
        if not word or not meanings:
            return None
        if word[0] in "°%":
            return [_Factor(meanings, 1, sign, False)], word.end()
        power, end = self._power(word.end(), 1 if not before else 3 if before["cube"] else 2)
        return [_Factor(meanings, power, sign, False)], end

    def _meanings(self, found: re.Match[str], *, first: bool, glued: bool) -> list[Atoms]:
        word, text = " ".join(found[0].replace("-", " ").split()), self.text
        if word not in "°%" and _NOT_AFTER_UNIT.match(text, found.end()):
            return []
        is_clock = word == "min" and _SECONDS.match(text, found.end())
        if function_named(word) and _ARGUMENT.match(text, found.end()) and not is_clock:
            return []
        if word == "in" and _ENGLISH_IN.match(text, found.end()):
            return []
        if self.is_name and self.is_name(found.start(), glued):
            return []
        defined = self.system.defined
        meanings = word_meanings(word, defined) or word_meanings(word.replace(" ", ""), defined)
        if not meanings and self.rare and first and (unit := rare_unit(word)):
            return [(unit,)]
        return meanings

    def _power(self, position: int, default: float) -> tuple[float, int]:
        found = _POWER.match(self.text, position)
        if not found:
            return default, position
        if found["square"] or found["cube"]:
            return 3 if found["cube"] else 2, found.end()
        written = found[found.lastindex or 0].translate(FROM_SUPERSCRIPT).replace(" ", "").replace(",", ".")
        above, _, below = written.partition("/")
        power = float(above) / (float(below or 1) or 1e-9)
        return (int(power) if power.is_integer() else power), found.end()
