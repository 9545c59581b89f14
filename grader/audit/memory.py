"""The values that a key has given its symbols so far."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal

from grader.audit.alignment import value_of, without_unit
from grader.audit.conversions import restated_factors
from grader.audit.pieces import Piece, expression_label
from grader.audit.ranges import PrintedRange, as_given, figures, printed, rounded
from grader.notation.names import loose_key, split_id
from grader.notation.responses.quantity import literal_digits
from grader.notation.tree import Binary, Call, Name, Node, map_children
from grader.notation.units.model import Unit

ValueOrigin = Literal["given", "computed", "substituted"]

_IN_WORDS = re.compile(r"(?<=[^\W\d]{2} )\$?(\d+(?:[.,]\d+)?)")
_RECENT = 80
_ROUNDED_ON_THE_WAY = 0.005
_CUT_OFF = 0.02
"""3,37 for 3,375 is carried; 0,09 for 0,099 has lost a tenth of its value."""


@dataclass(frozen=True, slots=True, eq=False)
class KnownValue:
    """A value that the key gave to a symbol."""

    label: str
    digits: str
    unit: Unit | None
    line: int
    origin: ValueOrigin
    unrounded: PrintedRange
    """What its writer's calculator may have held. For a misprint, that includes the right value."""

    @property
    def value(self) -> float:
        return float(self.digits)

    @property
    def span(self) -> PrintedRange:
        """What it may stand for in a formula."""
        if self.origin != "computed":
            return as_given(self.digits)
        return replace(self.unrounded.including([self.value]), value=self.value)

    def corrects_to(self, digits: str) -> bool:
        """Whether it is a misprint, and `digits` are what it should have been, in this unit or another."""
        right, value = abs(self.unrounded.value), abs(float(digits))
        if not (right and value) or printed(self.digits).meets(PrintedRange.exactly(self.unrounded.value)):
            return False
        near = math.isclose(right * 1000.0 ** round(math.log(value / right, 1000)), value, rel_tol=_ROUNDED_ON_THE_WAY)
        return near and not math.isclose(self.value, self.unrounded.value, rel_tol=_CUT_OFF)

    def factor_to(self, numbers: Node) -> float | None:
        """What turns this value into `numbers`, if they are this value: 1, a change of unit, or either with a sign."""
        bare = without_unit(numbers)
        digits = literal_digits(bare)
        number = float(digits) if digits else value_of(bare)
        if number is None:
            return None
        for factor in restated_factors(self.unit):
            signed = math.copysign(factor, number * self.value)
            for value in (self.value * signed, self.unrounded.value * signed):
                if math.isclose(value, number, rel_tol=1e-9 if digits else 1e-3):
                    return signed
                in_reach = factor == 1 or math.isclose(value, number, rel_tol=0.5)
                if digits and in_reach and self._is_written_as(digits, value, signed):
                    return signed
        return None

    def _is_written_as(self, digits: str, value: float, factor: float) -> bool:
        seen, exact = rounded(digits), PrintedRange.exactly(value)
        near = math.isclose(value, seen.value, rel_tol=_CUT_OFF)
        # Only a result is rounded far on its way: 2 does not stand for a given 1,5.
        if (near and printed(digits).meets(exact)) or (seen.meets(exact) and self._may_round(abs(factor))):
            return True
        rough = self.origin == "computed" or "." in self.digits or figures(self.digits) > 2
        own = printed(self.digits) if self.origin == "computed" else rounded(self.digits)
        return (
            rough
            and figures(digits) > figures(self.digits)
            and own.times(factor).meets(PrintedRange.exactly(seen.value))
        )

    def _may_round(self, factor: float) -> bool:
        return factor == 1 and (self.origin == "computed" or figures(self.digits) > 2)


@lru_cache(maxsize=4096)
def key_of(label: str) -> str:
    """One key for ``Z_o`` and ``Z_0``, and for ``P^{VL}`` and ``P^{vl}``."""
    if label.startswith("="):
        return label
    symbol = split_id(label)
    subscript = "0" if symbol.subscript == "o" else symbol.subscript
    return loose_key(replace(symbol, subscript=subscript, label=symbol.label.lower()).id)


@dataclass
class Memory:
    """Of one question. `shared` is what came before the first question, and `before` is the question before."""

    shared: "Memory | None" = None
    before: "Memory | None" = None
    values: dict[str, list[KnownValue]] = field(default_factory=dict)
    formulas: dict[str, Piece] = field(default_factory=dict)
    """The last formula in symbols that was given for each symbol."""
    results: list[KnownValue] = field(default_factory=list)
    equal: list[set[str]] = field(default_factory=list)
    """The keys of symbols that are said to be equal, without a value."""
    mentioned: dict[float, int] = field(default_factory=dict)
    """Numbers that stand among words, as in "the span is now 8 m", and the last line on which each does."""

    def mention(self, words: str, line: int) -> None:
        for digits in _IN_WORDS.findall(words):
            self.mentioned[float(digits.replace(",", "."))] = line

    def is_mentioned(self, value: float, *, since: int) -> bool:
        return self.mentioned.get(abs(value), 0) > since

    def add(self, known: KnownValue) -> None:
        if known.label:
            self.values.setdefault(key_of(known.label), []).append(known)
        if known.origin == "computed":
            self.results.append(known)

    def history(self, label: str) -> list[KnownValue]:
        """Latest first."""
        own = self.values.get(key_of(label), [])[::-1]
        return own + (self.shared.history(label) if self.shared else [])

    def stated(self, label: str) -> list[KnownValue]:
        return [known for known in self.history(label) if known.origin != "substituted"]

    def elsewhere(self, label: str) -> KnownValue | None:
        """The last result of this name in an earlier question, where it may well have meant something else."""
        memory = self.before
        while memory and not memory.stated(label):
            memory = memory.before
        return next((known for known in memory.stated(label) if known.origin == "computed"), None) if memory else None

    def everything(self) -> Iterator[KnownValue]:
        for history in self.values.values():
            yield from history
        if self.shared:
            yield from self.shared.everything()

    def fits(self, label: str, numbers: Node) -> bool | None:
        history = self.history(label)
        if any(known.factor_to(numbers) for known in history):
            return True
        return False if any(known.origin != "substituted" for known in history) else None

    def operand(self, digits: str) -> PrintedRange:
        """An operand that repeats an earlier result may stand for that result before it was rounded."""
        found, value = as_given(digits), abs(float(digits))
        earlier = self.before.results[-_RECENT:] if self.before else []
        for known in (*earlier, *self.results)[-_RECENT:] if value else ():
            size = abs(known.value)
            if figures(digits) > 2 and known.corrects_to(digits):
                found = found.including([(cell := rounded(digits)).low, cell.high])
            scale = 10.0 ** round(math.log10(value / size)) if size else 1.0
            if abs(size * scale - value) > value * _CUT_OFF or (figures(digits) < 2 and size != value):
                continue
            if rounded(digits.lstrip("-")).meets(PrintedRange.exactly(size * scale)) and (
                math.isclose(size * scale, value) or (scale == 1 and figures(digits) > 2)
            ):
                scale = math.copysign(scale, known.value * float(digits))
                unrounded = known.unrounded.times(scale)
                if unrounded.meets(printed(digits)):
                    found = found.including([unrounded.low, unrounded.high])
        return found

    def with_expressions(self, tree: Node) -> Node:
        """``tg θ`` as one symbol, where the key has given it a value."""
        if isinstance(tree, Binary | Call) and self.stated(label := expression_label(tree)):
            return Name(label)
        return map_children(tree, self.with_expressions)
