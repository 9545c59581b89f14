"""Notices answers that fit another student's variant and not their own.

In a large class some variant is near almost any wrong number, so a fit counts only when it is too close, on too
many separate answers, to be luck among that many variants.
"""

import bisect
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from grader.marking.results import Mark, Status, StudentResult
from grader.rubric.variants.dealing import Dealer, Variant
from grader.rubric.variants.names import student_key
from grader.wording import first_few, say

_FITS = 0.01
_LUCK = 0.02
"""The most chance fits that may be expected for one student."""
_SCATTER = 4
"""A slip lands within a share x of a given number with a chance of about this many times x."""
_LIKELIEST = 0.1
_MISFIT = 20
"""How much an answer that does not fit the other variant weighs against it."""
_FOLLOWERS = 3
# These three bound the work for one student, whatever the size of the class.
_NEIGHBOURS = 200
_VOTERS = 8
_CANDIDATES = 6


@dataclass(frozen=True, slots=True)
class _VariedResponse:
    address: str
    value: float
    status: Status
    foreign: bool
    """It is not the student's own reference."""


def owners_text(owners: Sequence[str]) -> str:
    return first_few(owners, 5)


class CopiedAnswers:
    def __init__(self, dealer: Dealer, holders: Iterable[tuple[str, Variant]]) -> None:
        rubric = dealer.rubric
        self.language = rubric.language
        by_question: dict[str, list[str]] = {}
        for step in rubric.marked_steps:
            for item in step.items:
                varied = item.marked and item.address in dealer.sources
                real = isinstance(dealer.own.solution.values[item.address], float)
                if varied and real and item.rule.answer_form == "number":
                    by_question.setdefault(step.question, []).append(item.address)
        holders = list(holders)
        self._sources = dealer.sources
        self._inputs = {student_key(student): variant.inputs for student, variant in holders}
        # The whole exam first, then each question, since one question may be all that was copied.
        groups = [[address for group in by_question.values() for address in group]]
        groups += by_question.values() if len(by_question) > 1 else ()
        self._groups = [_ReferenceGroup(addresses, holders) for addresses in groups]

    def with_note(self, student: StudentResult) -> StudentResult:
        marks = (value for mark in student.marks for value in mark.items or (mark,))
        answers = {mark.step: answer for mark in marks if (answer := _answer(mark))}
        notes = []
        for group in self._groups:
            owners, fitting = group.source_of([answers[address] for address in group.columns if address in answers])
            if owners := [owner for owner in owners if not self._one_slip_apart(student.id, owner, fitting, group)]:
                steps = first_few(fitting, 8)
                note = say("variants.note_fits_other", steps=steps, owners=owners_text(owners))
                notes.append(note.text(self.language))
                if group is self._groups[0]:
                    break
        return replace(student, notes=(*student.notes, *notes)) if notes else student

    def _one_slip_apart(self, student: str, other: str, fitting: Sequence[str], group: "_ReferenceGroup") -> bool:
        """Misreading one input gives answers that fit whoever has the misread value and shares the rest.

        That is no news, unless the two differ in nothing else, or that input is all that varies here.
        """
        own, theirs = self._inputs.get(student_key(student)), self._inputs[student_key(other)]
        if own is None or len(self._behind(group.columns)) == 1:
            return False
        differing = {address for address in own if own[address] != theirs[address]}
        return len(differing) > 1 and len(differing & self._behind(fitting)) == 1

    def _behind(self, addresses: Iterable[str]) -> set[str]:
        return {source for address in addresses for source in self._sources[address]}


def _answer(mark: Mark) -> _VariedResponse | None:
    if not (isinstance(mark.value, float) and isinstance(mark.expected, float)) or mark.status is Status.REVIEW:
        return None
    foreign = mark.status is not Status.CORRECT and _miss(mark.value, mark.expected) > _FITS
    return _VariedResponse(mark.step, mark.value, mark.status, foreign) if mark.value else None


def _miss(value: float, reference: float) -> float:
    return abs(value - reference) / abs(reference) if reference else float("inf")


def _chance(value: float, miss: float) -> float:
    """Of a slip landing this near. A round number hits exactly far more often than a long one."""
    figures = min(len(Decimal(f"{value:.8g}").normalize().as_tuple().digits), 5)
    return min(_SCATTER * max(miss, 10.0**-figures), _LIKELIEST)


class _ReferenceGroup:
    """The class's distinct references for some items, sorted by each."""

    def __init__(self, addresses: Sequence[str], holders: Iterable[tuple[str, Variant]]) -> None:
        owners: dict[tuple[float, ...], list[str]] = {}
        for student, variant in holders:
            owners.setdefault(tuple(variant.solution.in_unit(address).real for address in addresses), []).append(
                student
            )
        self.rows, self.owners = list(owners), list(owners.values())
        self.columns = {address: index for index, address in enumerate(addresses)}
        self._sorted: dict[str, tuple[list[float], list[int]]] = {}

    def source_of(self, answers: Sequence[_VariedResponse]) -> tuple[list[str], list[str]]:
        """Whose variant the answers fit, if anyone's, and which of them fit no other way."""
        wrong = [answer for answer in answers if answer.foreign and answer.status is Status.WRONG]
        if not wrong:
            return [], []
        votes: Counter[int] = Counter()
        for answer in [*wrong, *(each for each in answers if each.foreign and each not in wrong)][:_VOTERS]:
            votes.update(self._near(answer))
        weighed = [(self._luck(answers, self.rows[row]), row) for row, _ in votes.most_common(_CANDIDATES)]
        luck, row = min(weighed, default=(1.0, 0))
        if not weighed or luck * (len(self.rows) - 1) > _LUCK or luck > _LUCK:
            return [], []
        fitting = (a for a in answers if a.foreign and _miss(a.value, self.rows[row][self.columns[a.address]]) <= _FITS)
        return self.owners[row][:_NEIGHBOURS], [answer.address for answer in fitting]

    def _near(self, answer: _VariedResponse) -> Iterator[int]:
        """Rows that it fits; the closer ones more than once."""
        if answer.address not in self._sorted:
            column = [row[self.columns[answer.address]] for row in self.rows]
            order = sorted(range(len(column)), key=column.__getitem__)
            self._sorted[answer.address] = [column[row] for row in order], order
        values, order = self._sorted[answer.address]
        middle = bisect.bisect(values, answer.value)
        for share in (_FITS, _FITS / 10):
            reach = abs(answer.value) * share
            low = max(bisect.bisect_left(values, answer.value - reach), middle - _NEIGHBOURS)
            yield from order[low : min(bisect.bisect(values, answer.value + reach), middle + _NEIGHBOURS)]

    def _luck(self, answers: Sequence[_VariedResponse], row: Sequence[float]) -> float:
        """The chance that an honest student's answers fit this one variant so well."""
        luck, followers, misfits = 1.0, 0, 0
        for answer in answers:
            if (miss := _miss(answer.value, row[self.columns[answer.address]])) > _FITS:
                misfits += 1
            elif answer.foreign and answer.status is Status.WRONG:
                luck *= _chance(answer.value, miss)
            elif answer.foreign:
                # It follows from an earlier slip, so it mostly repeats that one's evidence.
                followers += 1
        if 3 * misfits > len(answers):
            return 1.0
        return luck * 0.5 ** min(followers, _FOLLOWERS) * float(_MISFIT) ** min(misfits, 100)
