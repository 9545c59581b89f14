"""Which variant each submission is marked against. Nothing in a returned sheet but its set's number is believed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from grader.dealt import DealtRecord, Drift, find_records, named_record, refusal
from grader.errors import GraderError
from grader.grading.copied_answers import CopiedAnswers, owners_text
from grader.intake import Intake
from grader.lms import LMS_ID_PREFIXES
from grader.marking.submission import Submission
from grader.rubric.model import Rubric
from grader.rubric.solving import Solution
from grader.rubric.variants.dealing import Dealer, Variant, is_code
from grader.rubric.variants.names import set_key, student_key
from grader.wording import Message, first_few, say

_LISTED = 8


class Solutions:
    """The one place that chooses what each student is marked against. It takes submissions that `settle` returned."""

    def __init__(self, rubric: Rubric) -> None:
        self._dealer = Dealer(rubric)

    def __reduce__(self) -> tuple[type["Solutions"], tuple[Rubric]]:
        return Solutions, (self._dealer.rubric,)

    def of(self, submission: Submission) -> Solution:
        dealer = self._dealer
        return (dealer.of(submission.id, submission.variant) if submission.variant else dealer.own).solution


@dataclass(frozen=True)
class DealtIntake:
    """The submissions, and the variant that each is marked against."""

    intake: Intake
    """Each submission's `variant` is settled, or else its `variant_doubt` says why it is only a guess."""
    solutions: Solutions
    copied_answers: CopiedAnswers | None
    """Tells the instructor of answers that fit someone else's variant. No mark changes."""


def settle(
    rubric: Rubric, intake: Intake, source: Path, *, record: Path | None = None, near: Iterable[Path] = ()
) -> DealtIntake:
    """Raises `GraderError` if the rubric would now deal other numbers than were handed out.

    `near` are other files of the run, beside which the record is also looked for.
    """
    if record:
        records = [named_record(record)]
    else:
        # The same rubric may have served last year's class.
        found = find_records(rubric, source, near)
        records = [each for each in found if any(each.dealt_to(one.id) for one in intake.submissions)]
        records = records or [
            each for each in found if rubric.variants and rubric.variants.draws and each.is_of(rubric)
        ]
    settler = _Settler(rubric, records)
    notices = settler.check_records()
    if not rubric.variants:
        submissions, copied = tuple(replace(one, variant_doubt=None) for one in intake.submissions), None
    else:
        submissions = settler.settle(intake.submissions)
        copied = CopiedAnswers(settler.dealer, settler.holders.values())
    if unsettled := settler.unsettled:
        ids = first_few(unsettled, _LISTED)
        notices.append(say("variants.unsettled", count=len(unsettled), ids=ids))
    intake = replace(intake, submissions=submissions, notices=(*intake.notices, *notices))
    return DealtIntake(intake, Solutions(rubric), copied)


def student_variant(rubric: Rubric, student: str) -> Variant:
    """For `grader key --student`, on a rubric with variants. Where it lists sets, a set's own number will do too."""
    dealer = Dealer(rubric)
    held = [(record, hand) for record in find_records(rubric) if (hand := record.dealt_to(student))]
    for record, hand in held:
        drift = Drift(record, rubric, dealer.of)
        if differences := [*drift.shared(), *drift.of(hand)]:
            raise refusal(record, differences, say("variants.key_remedy"))
    if dealer.has_draws:
        return dealer.drawn(student)
    if len(numbers := {set_key(hand.variant) for _, hand in held}) == 1:
        return dealer.numbered(numbers.pop())
    if not held and dealer.data_set(student):
        return dealer.numbered(student)
    raise GraderError(say("variants.student_has_no_set", id=student))


class _Settler:
    def __init__(self, rubric: Rubric, records: Sequence[DealtRecord]) -> None:
        self.rubric, self.records, self.dealer = rubric, records, Dealer(rubric)
        self.deal = cache(self.dealer.of)
        self.unsettled: list[str] = []
        self.holders: dict[str, tuple[str, Variant]] = {}
        """Everyone who has a variant, whether or not they handed anything in."""
        self._code_owners: dict[str, list[str]] = {}

    def check_records(self) -> list[Message]:
        notices = [say("variants.record_missing")] if self.rubric.variants and not self.records else []
        for record in self.records:
            drift = Drift(record, self.rubric, self._variant)
            if differences := drift.all():
                raise refusal(record, differences, say("variants.grade_remedy"))
            notices.append(say("variants.record_used", file=record.path))
            if drift.added:
                notices.append(say("variants.inputs_added", names=", ".join(drift.added[:_LISTED])))
            for hand in record.students:
                self._hold(hand.id, hand.variant)
        return notices

    def settle(self, submissions: Sequence[Submission]) -> tuple[Submission, ...]:
        if self.dealer.has_sets:
            return tuple(map(self._by_number, submissions))
        for submission in filter(self._was_dealt, submissions):
            self._hold(submission.id, "")
        for student, variant in self.holders.values():
            self._code_owners.setdefault(variant.name, []).append(student)
        # A printed code stays good for as long as the record's numbers do, however the rubric now spells them.
        for hand in (hand for record in self.records for hand in record.students):
            if hand.id not in (owners := self._code_owners.setdefault(hand.variant, [])):
                owners.append(hand.id)
        coded = [one for one in submissions if is_code(_stated_code(one))]
        strange = [one for one in coded if _stated_code(one) not in self._code_owners]
        if len(strange) > max(1, len(coded) / 2):
            counts = {"count": len(strange), "of": len(coded)}
            raise GraderError(say("variants.other_codes", id=strange[0].id, stated=_stated_code(strange[0]), **counts))
        return tuple(map(self._by_id, submissions))

    def _variant(self, student: str, number: str) -> Variant:
        return self.deal(*(("", number) if self.dealer.has_sets else (student, "")))

    def _hold(self, student: str, number: str) -> Variant:
        variant = self._variant(student, number)
        self.holders[student_key(student)] = student, variant
        return variant

    def _was_dealt(self, submission: Submission) -> bool:
        student = submission.id
        if any(record.dealt_to(student) for record in self.records):
            return True
        if is_code(code := _stated_code(submission)) and code == self._variant(student, "").name:
            return True
        return not (self.records or submission.off_roster or student.startswith(LMS_ID_PREFIXES) or "@" in student)

    def _by_id(self, submission: Submission) -> Submission:
        student, stated = submission.id, _stated_code(submission)
        if not self._was_dealt(submission):
            doubt, note = say("variants.doubt_not_dealt", id=student), say("variants.note_not_dealt", id=student)
            return self._in_doubt(replace(submission, variant=""), doubt, note)
        own = self._variant(student, "").name
        submission = replace(submission, variant=own, variant_doubt=None)
        if not is_code(stated) or stated == own:
            return submission
        if not (owners := self._code_owners.get(stated)):
            doubt = say("variants.doubt_other_code", stated=stated, own=own)
            return self._in_doubt(submission, doubt, say("variants.note_other_code", stated=stated))
        if student_key(student) in map(student_key, owners):
            return submission
        return _noted(submission, say("variants.note_others_sheet", stated=stated, owners=owners_text(owners)))

    def _by_number(self, submission: Submission) -> Submission:
        hands = (record.dealt_to(submission.id) for record in self.records)
        dealt = list(dict.fromkeys(hand.variant for hand in hands if hand))
        listed, stated = submission.variant, submission.stated_variant
        numbers = {set_key(number): number for number in (stated, listed, *dealt) if set_key(number)}
        # The instructor's word and the student's together outweigh the record: papers get swapped in the hall.
        agreed = bool(set_key(listed)) and set_key(listed) == set_key(stated)
        likeliest = filter(None, map(self.dealer.data_set, [listed] if agreed else [*dealt, listed, stated]))
        submission = replace(submission, variant=next((found.number for found in likeliest), ""))
        if not numbers:
            return self._in_doubt(submission, say("variants.doubt_no_set"), say("variants.note_no_set"))
        if len(numbers) > 1 and not agreed:
            sides = {"dealt": ", ".join(dealt) or "-", "listed": listed or "-", "stated": stated or "-"}
            doubt = say("variants.doubt_contradiction", numbers=", ".join(numbers.values()))
            return self._in_doubt(submission, doubt, say("variants.note_contradiction", **sides))
        if not self.dealer.data_set(number := next(iter(numbers.values()))):
            doubt = say("variants.doubt_unknown_set", number=number)
            return self._in_doubt(submission, doubt, say("variants.note_unknown_set", number=number))
        if dealt or listed:
            # The student's own files may name different sets, which matters only if nothing else says which.
            submission = replace(submission, variant_doubt=None)
        self._hold(submission.id, number)
        if len(numbers) > 1:
            return _noted(submission, say("variants.note_moved", number=submission.variant, dealt=", ".join(dealt)))
        return submission

    def _in_doubt(self, submission: Submission, doubt: Message, note: Message) -> Submission:
        """A blank is blank in every variant, so only what was written waits."""
        leftovers = tuple(replace(leftover, doubt=leftover.doubt or doubt) for leftover in submission.leftovers)
        submission = replace(submission, leftovers=leftovers, variant_doubt=doubt)
        if not submission.responses:
            return submission
        self.unsettled.append(submission.id)
        responses = {
            address: replace(found, doubt=found.doubt or doubt) for address, found in submission.responses.items()
        }
        return _noted(replace(submission, responses=responses), note)


def _stated_code(submission: Submission) -> str:
    return submission.stated_variant.strip().upper()


def _noted(submission: Submission, note: Message) -> Submission:
    return replace(submission, notes=(*submission.notes, note))
