"""The key never places a value, but it shows where placing may have cost a student a mark. That goes to review."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.intake.worked.claims import Claim, Stretch, quoted_with_places
from grader.intake.worked.index import ClaimTarget, StepIndex
from grader.intake.worked.measures import Measure, measures
from grader.intake.worked.values import ValueReader, cleaned
from grader.marking.submission import Response
from grader.notation.errors import NotationError
from grader.wording import say

_CLOSE = 0.01
_CLOSE_ELSEWHERE = 0.002
"""Under another question's heading, a near value is likelier to be chance."""
_ROUNDED = 0.02
"""What rounding the earlier steps may do to a value."""
_FAR = 0.05
"""No tolerance or honest rounding is likely to reach beyond this."""
_BARE_DIGITS = 3
"""A number with no unit and fewer digits is a key's value by chance too often."""
_MAX_TRIED = 20


@dataclass(frozen=True, slots=True)
class _SpareNumber:
    """A number that is neither a step's value nor part of any working."""

    measure: Measure
    digits: str
    stretch: Stretch


class Safeguards:
    def __init__(self, index: StepIndex, values: ValueReader, place: Callable[[int], str]) -> None:
        self._index, self._values, self._place = index, values, place

    def wrong_guesses(
        self, responses: Mapping[str, Response], claims: Mapping[ClaimTarget, Sequence[Claim]]
    ) -> Iterator[tuple[str, Response]]:
        """A wrong value on a step that was only guessed for it, and the steps left blank by that guess."""
        for target, own in claims.items():
            top = max(claim.standing for claim in own)
            counted = [claim for claim in own if claim.standing == top]
            claim, response = counted[-1], responses.get(target.address)
            if not response or response.doubt or not target.marked or target.kind != "number":
                continue
            guessed = all(each.guessed_among for each in counted) and self._has_other_home(target, claim, responses)
            if guessed and not self._follows(claim.text, target, responses):
                yield target.address, replace(response, doubt=say("worked.guessed", text=claim.quote))
                blank = say("worked.may_be", values=quoted_with_places([(claim.quote, response.place)]))
                for rival in claim.guessed_among:
                    if rival.marked and not self._index.is_answered(rival, responses):
                        yield rival.address, replace(response, doubt=blank)

    def _follows(self, text: str, target: ClaimTarget, responses: Mapping[str, Response]) -> bool:
        """Whether it is near the key's value, or what the student's own earlier values give."""
        index = self._index
        if not index.solution or not target.item:
            return False
        if self._is_near(text, target, index.solution.values[target.address], _ROUNDED, signed=True):
            return True
        own, sources = dict(index.solution.values), index.sources([target])
        try:
            for address, item in index.rubric.items.items():
                if address in sources:
                    given = self._values.figures(responses[address].text, item.unit) if address in responses else []
                    stated = given and isinstance(own[address], float)
                    own[address] = given[0].number.real if stated else item.rule.reference(item, own)
            return self._is_near(text, target, target.item.rule.reference(target.item, own), _ROUNDED, signed=True)
        except NotationError:
            return False

    def _has_other_home(self, target: ClaimTarget, claim: Claim, responses: Mapping[str, Response]) -> bool:
        """Not where every step of its symbol has a value, and none is right for another."""
        among = claim.guessed_among
        if among == [target] or self._index.rubric.variants or any(each.address not in responses for each in among):
            return True
        texts = {each: responses[each.address].text for each in among}
        misplaced = (text for own, text in texts.items() if not self._is_right(text, own, signed=True))
        return any(self._is_right(text, other) for text in misplaced for other in among)

    def overlooked(
        self, responses: Mapping[str, Response], stretches: Sequence[Stretch]
    ) -> Iterator[tuple[str, Response]]:
        """The steps with no response whose right value is in the paper all the same."""
        index = self._index
        blank = [t for t in index.scalars if t.marked and t.kind == "number" and not index.is_answered(t, responses)]
        if not blank:
            return
        spare = [found for stretch in stretches for found in _spare_numbers(stretch)]
        misplaced = dict(self._misplaced(blank, responses, stretches))
        for target in blank:
            if found := misplaced.get(target) or self._among_spare(target, spare, responses):
                text, number = found
                yield target.address, Response(text, self._place(number), doubt=say("worked.overlooked", text=text))

    def outdone(self, responses: Mapping[str, Response], claims: Sequence[Claim]) -> Iterator[tuple[str, Response]]:
        """``R_eq = 4``, and later ``R_total = 9``, which is right: the symbol may have meant something else."""
        values, named = self._values, dict[ClaimTarget, Claim]()
        for claim in claims:
            if target := claim.target:
                if target.marked and target.kind == "number" and not claim.explicit and target.address in responses:
                    named[target] = claim
            elif not (claim.harmless or claim.candidates) and named and values.has_unit(claim.text):
                for target, own in list(named.items())[-_MAX_TRIED:]:
                    response = responses[target.address]
                    if own.scope != claim.scope or response.doubt or self._is_right(response.text, target, _FAR):
                        continue
                    if self._is_right(claim.text, target) and not self._is_known(claim.text, responses):
                        doubt = say("worked.outdone", text=claim.quote, place=self._place(claim.number))
                        yield target.address, replace(response, doubt=doubt)

    def _is_known(self, text: str, responses: Mapping[str, Response]) -> bool:
        """An input, or the answer to another step, may have the same value."""
        values = self._values
        sure = (response.text for response in responses.values() if not response.doubt)
        return values.is_given(text, self._index.all_inputs()) or any(values.agree(text, other) for other in sure)

    def _misplaced(
        self, blank: Sequence[ClaimTarget], responses: Mapping[str, Response], stretches: Sequence[Stretch]
    ) -> Iterator[tuple[ClaimTarget, tuple[str, int]]]:
        """p_max may be short for p_max(net), and one of two values of M may be another question's."""
        claims = {(claim.label, claim.text): claim for stretch in stretches for claim in stretch.claims}
        for (label, text), claim in claims.items():
            if (own := claim.target) and label and not claim.explicit and own.address in responses:
                namesakes = self._index.meanings(label)[0] if responses[own.address].doubt else []
                for target in (*namesakes, *self._index.longer_forms(label, own.question)):
                    if target in blank and self._is_right(text, target) and not self._is_right(text, own):
                        yield target, (text, claim.number)

    def _among_spare(
        self, target: ClaimTarget, spare: Sequence[_SpareNumber], responses: Mapping[str, Response]
    ) -> tuple[str, int] | None:
        values, reference = self._values, self._reference(target)
        if not spare or not reference or not target.unit:
            return None
        # Reading every number in every step's unit would be slow, so only those with the right digits are read.
        wanted = [math.log10(abs(each)) for each in (reference, target.unit.from_si(reference)) if each]
        alike = [
            found
            for found in spare
            if any(abs((math.log10(int(found.digits)) - each + 0.5) % 1 - 0.5) < _CLOSE for each in wanted)
        ]
        for found in alike[:_MAX_TRIED]:
            measured = values.has_unit(found.measure.text)
            text = found.measure.text if measured else found.measure.number
            close = _CLOSE if found.stretch.scope.question in ("", target.question) else _CLOSE_ELSEWHERE
            telling = measured or len(found.digits) >= _BARE_DIGITS
            if telling and self._is_right(text, target, close) and not self._is_known(text, responses):
                return text, found.stretch.flow.passages[-1].number
        return None

    def _reference(self, target: ClaimTarget) -> float | None:
        value = self._index.solution.values.get(target.address) if self._index.solution else None
        return value if isinstance(value, float) else None

    def _is_right(self, text: str, target: ClaimTarget, close: float = _CLOSE, *, signed: bool = False) -> bool:
        """Unless `signed`, but for its sign, which is often a matter of convention."""
        return self._is_near(text, target, self._reference(target), close, signed=signed)

    def _is_near(self, text: str, target: ClaimTarget, reference: object, close: float, *, signed: bool) -> bool:
        if not isinstance(reference, float | complex) or not self._values.may_fit(text, target.unit):
            return False
        figures = self._values.figures(text, target.unit)
        gaps = (each.number - reference if signed else abs(each.number) - abs(reference) for each in figures)
        return any(abs(gap) <= close * abs(reference) for gap in gaps)


def _spare_numbers(stretch: Stretch) -> Iterator[_SpareNumber]:
    used = [term for claim in stretch.claims for term in claim.working]
    used += [claim.text for claim in stretch.claims if claim.target and not claim.guessed_among]
    taken = {found.number for term in used for found in measures(cleaned(term))}
    for found in measures(cleaned(stretch.flow.text)):
        digits = re.sub(r"[^0-9]", "", found.mantissa).lstrip("0")[:15]
        if digits and found.number not in taken:
            yield _SpareNumber(found, digits, stretch)
