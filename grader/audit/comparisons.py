"""Inequalities that the key states, and whether they hold."""

import itertools
import re
from dataclasses import dataclass

from grader.audit import cues
from grader.audit.chains import Chain, quote
from grader.audit.checked_chain import CheckedChain
from grader.audit.conversions import exact_conversions
from grader.audit.findings import Finding
from grader.audit.formulas import evaluations
from grader.audit.memory import Memory
from grader.audit.notebook import Notebook
from grader.audit.ranges import PrintedRange, rounded, spread
from grader.notation.units.model import Unit
from grader.wording import say

_DOMAIN = re.compile(rf"\b{cues.as_plain('domain')}\W*$")
_NEAR = 3


@dataclass(frozen=True, slots=True)
class _Side:
    value: PrintedRange
    unit: Unit | None
    names: frozenset[str] = frozenset()
    """The results that it was worked out from, where the line does not print its value."""
    recalled: bool = False


@dataclass(frozen=True, slots=True)
class _Judged:
    line: int
    names: frozenset[str]
    finding: Finding | None


class Comparisons:
    """Of one question."""

    def __init__(self, memory: Memory, notebook: Notebook) -> None:
        self._memory, self._notebook = memory, notebook
        self._judged: list[_Judged] = []

    def check(self, chain: Chain, sides: list[CheckedChain]) -> None:
        for one, other in itertools.pairwise(sides):
            sign, line = other.pieces[0].sign, other.pieces[0].line
            lefts, rights = self._sides(one), self._sides(other)
            pairs = [(left, right, _in_one_unit(left, right)) for left in lefts for right in rights]
            pairs = [pair for pair in pairs if pair[2]]
            if sign == "≠" or not pairs or not _is_claim(chain, pairs[0][0], pairs[0][1]):
                continue
            self._notebook.checked += 1
            holds = any(_holds(left.value, sign, value) for left, _, values in pairs for value in values)
            (left, right, values), finding = pairs[0], None
            if not holds and not _is_denied(chain):
                number = self._notebook.number
                shown = {"left": number(left.value.value, left.unit), "right": number(right.value.value, right.unit)}
                text = quote((*one.pieces, *other.pieces), self._notebook.decimal)
                message = say("audit.comparison", sign=sign, **shown)
                finding = Finding(line, "comparison", left.value.value, values[0].value, message, text)
            self._judged.append(_Judged(line, left.names | right.names, finding))

    def finish(self) -> None:
        for each in self._judged:
            # A list of classes, "I < 0,25: stiff; 0,25 < I < 0,5: firm", is true in one place only.
            beside = [
                other for other in self._judged if other.names == each.names and abs(other.line - each.line) <= _NEAR
            ]
            if each.finding and not (each.names and len(beside) > 2 and any(not other.finding for other in beside)):
                self._notebook.find(each.finding)

    def _sides(self, worked: CheckedChain) -> list[_Side]:
        if worked.final and worked.final.digits:
            first = worked.result if worked.result and worked.result.digits else worked.final
            exact = not worked.numbers and not worked.formulas
            value = PrintedRange.exactly(float(first.digits or 0)) if exact else rounded(first.digits or "0")
            return [_Side(value, first.unit or worked.final.unit)]
        if sums := [piece for piece in worked.pieces if piece.is_sum]:
            values = ((spread(amount.tree, self._memory.operand), amount.unit) for amount in sums[-1].amounts)
            return [_Side(value, unit) for value, unit in values if value]
        found = []
        for formula in (formula for piece in reversed(worked.pieces) for formula in piece.formulas):
            for evaluated in evaluations(formula, self._memory):
                known = evaluated.values
                if any(each.origin == "substituted" for each in known.values()):
                    continue
                names = frozenset(name for name, each in known.items() if each.origin == "computed")
                units = {each.unit for each in known.values()} - {None}
                exact_value, plain = evaluated.in_si(), next(evaluated.plain(), None)
                unit = units.pop() if len(units) == 1 else None
                if exact_value and unit and unit.dimension == exact_value[1].dimension:
                    found.append(
                        _Side(exact_value[0].times(1 / unit.scale, -unit.offset / unit.scale), unit, names, True)
                    )
                elif exact_value:
                    found.append(_Side(exact_value[0], exact_value[1] if exact_value[1].factors else None, names, True))
                elif plain:
                    found.append(_Side(plain, None, names, True))
        return found


def _in_one_unit(left: _Side, right: _Side) -> list[PrintedRange]:
    """The right side, in each way that it may be set against the left."""
    if left.unit and right.unit:
        if left.unit.dimension != right.unit.dimension:
            return []
        return [right.value.times(*conversion) for conversion in exact_conversions(right.unit, left.unit)]
    scale = 1 / left.unit.scale if left.unit else right.unit.scale if right.unit else 1.0
    unit = left.unit or right.unit
    if unit is None or unit.sort:
        return [right.value, right.value.times(scale)]
    # A bare side is in the other's unit, unless it is far too large or small for that.
    apart = abs(right.value.value / left.value.value) if left.value.value and right.value.value else 1.0
    return [right.value] if 1 / 30 < apart < 30 else []


def _holds(left: PrintedRange, sign: str, right: PrintedRange) -> bool:
    return left.meets(right) or (left.value < right.value) == (sign in "<≤")


def _is_claim(chain: Chain, left: _Side, right: _Side) -> bool:
    words, lead = chain.passage.written, chain.statement.lead
    if not (left.recalled or right.recalled):
        return True
    stated = any(piece.is_value and piece.sign == "=" for piece in chain.pieces)
    if not (left.names or right.names or stated) or _DOMAIN.search(cues.plain(lead)):
        return False
    return "⇒" in lead or stated or cues.says(cues.SATISFIED, words) or not cues.says(cues.CONDITION, words)


def _is_denied(chain: Chain) -> bool:
    words = chain.passage.written
    ending = re.split(r"[\d$]", words)[-1]
    return (
        "?" in words
        or any(mark in words for mark in "✗✘❌")
        or cues.says(cues.DENIED, words, chain.statement.tail, ending)
    )
