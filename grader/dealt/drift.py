"""Where a rubric would now deal other numbers than a record holds."""

import cmath
from collections.abc import Callable, Iterator, Sequence

from grader.dealt.record import DealtData, DealtRecord, fixed_texts, texts_of
from grader.errors import GraderError
from grader.notation.responses.quantity import read_quantity
from grader.notation.units.model import NO_UNIT
from grader.rubric.model import Rubric
from grader.rubric.variants.dealing import Variant
from grader.rubric.variants.names import set_key
from grader.wording import Message, first_messages, say

Deal = Callable[[str, str], Variant]
"""From a student's ID and their set's number, as `Dealer.of`."""

_LISTED = 8


class Drift:
    """Compares a record with the rubric as it is now. Each message tells of one difference."""

    def __init__(self, record: DealtRecord, rubric: Rubric, deal: Deal) -> None:
        self.record, self.rubric, self.deal = record, rubric, deal
        self._fixed = fixed_texts(rubric)
        dealt = {*record.fixed, *(address for data in record.students[:1] for address in data.inputs)}
        self.added = [address for address in self._fixed if address not in dealt]
        """Shared inputs that no handout showed. A constant that has been given a name changes nobody's numbers."""

    def all(self) -> list[Message]:
        return [*self.shared(), *(difference for data in self.record.students for difference in self.of(data))]

    def shared(self) -> Iterator[Message]:
        """The differences in inputs that all students share."""
        for address, then in self.record.fixed.items():
            if address in self.rubric.all_inputs:
                differs = address in self._fixed and not self._same(address, then, self._fixed[address])
            else:
                # A table has lost a row, or an input may have been renamed and changed at once.
                renamed = any(self._same(other, then, self._fixed[other]) for other in self.added)
                differs = not renamed and ("[" in address or bool(self.added))
            if differs:
                yield say("variants.fixed_difference", name=address, then=then, now=_shown(self._fixed.get(address)))
        for address in self.added:
            if "[" in address and f"{address.partition('[')[0]}[1]" not in self.added:
                yield say("variants.fixed_difference", name=address, then=_shown(None), now=self._fixed[address])

    def of(self, data: DealtData) -> Iterator[Message]:
        """The differences in one student's own inputs."""
        variants = self.rubric.variants
        if variants and variants.sets and set_key(data.variant) not in variants.sets:
            yield say("variants.set_gone", id=data.id, number=data.variant or "-")
            return
        varied = texts_of(self.rubric, self.deal(data.id, data.variant).inputs)
        for address in dict.fromkeys([*data.inputs, *varied]):
            then, now = data.inputs.get(address, self.record.fixed.get(address)), varied.get(address)
            now = self._fixed.get(address) if now is None else now
            if then is None or now is None or not self._same(address, then, now):
                yield say("variants.difference", id=data.id, name=address, then=_shown(then), now=_shown(now))

    def _same(self, address: str, then: str, now: str) -> bool:
        """Whether two texts are one value, as ``1.5 m`` and ``150 cm`` are, or ``0.1%`` and ``0.001``."""
        given = self.rubric.all_inputs[address]
        if then == now or isinstance(given.value, str):
            return then == now
        try:
            old, new = (read_quantity(text, "point", self.rubric.units, given.unit) for text in (then, now))
        except GraderError:
            return False
        dimensions = {(reading.unit or NO_UNIT).dimension for reading in (old, new)}
        return len(dimensions) == 1 and cmath.isclose(old.si, new.si, rel_tol=1e-10)


def refusal(record: DealtRecord, differences: Sequence[Message], remedy: Message) -> GraderError:
    """The error that stops a run, with the first of the differences and what to do about them."""
    listed = first_messages(differences, _LISTED, "variants.more_differences")
    return GraderError(say("variants.other_numbers", file=record.path), *listed, remedy)


def _shown(text: str | None) -> str | Message:
    return say("variants.not_given") if text is None else text
