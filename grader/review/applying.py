"""Entries -> marks. Corrected readings go in before marking, so that they follow through; points and comments after."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from grader.marking.leftovers import apart_from
from grader.marking.marks import combine
from grader.marking.results import Mark, Status, StudentResult
from grader.marking.submission import Submission
from grader.review.basis import addresses_of
from grader.review.decisions import Entry
from grader.review.entries import corrected_response, read_points
from grader.review.standing import full_points, step_at
from grader.rubric.model import Rubric, Step
from grader.wording import Language, word


def with_readings(submission: Submission, entries: Mapping[str, Entry], rubric: Rubric) -> Submission:
    """A reading settles every doubt and leftover of its step, but not one about the variant."""
    readings = {address: entry.reading for address, entry in entries.items() if entry.reading}
    if not readings:
        return submission
    # A reading of a whole step stands for all that the student wrote for its items.
    dropped = {address for step in readings if step in rubric.steps for address in addresses_of(rubric.steps[step])}
    responses = {address: response for address, response in submission.responses.items() if address not in dropped}
    for address, text in readings.items():
        written = submission.responses.get(address)
        corrected = corrected_response(text, rubric.decimal, written.place if written else "")
        responses[address] = replace(corrected, doubt=submission.variant_doubt)
    return replace(submission, responses=responses, leftovers=apart_from(rubric, submission.leftovers, readings))


def as_written(corrected: StudentResult, original: StudentResult, entries: Mapping[str, Entry]) -> StudentResult:
    """The marks that the corrected readings earn, beside what the student really wrote."""

    def restored(mark: Mark, first: Mark) -> Mark:
        firsts = {item.step: item for item in first.items}
        items = tuple(restored(item, firsts.get(item.step, item)) for item in mark.items)
        decided = bool(entries.get(mark.step, Entry()).reading) or any(item.decided for item in items)
        return replace(mark, response=first.response, items=items, decided=decided)

    return replace(corrected, marks=tuple(map(restored, corrected.marks, original.marks)))


def with_entries(result: StudentResult, entries: Mapping[str, Entry], rubric: Rubric) -> StudentResult:
    """The marks with the instructor's points and comments, which are given by address."""
    if not entries:
        return result
    marks = (_step_mark(mark, rubric.steps[mark.step], entries, rubric.language) for mark in result.marks)
    return replace(result, marks=tuple(marks))


def held_open(result: StudentResult, disputed: Collection[str], rubric: Rubric) -> StudentResult:
    """With the marks at the `disputed` addresses under review. They keep their points meanwhile."""

    def held(mark: Mark) -> Mark:
        if not any(step_at(rubric, address) is rubric.steps[mark.step] for address in disputed):
            return mark
        reason = f"{mark.reason} {word(rubric.language, 'review.disputed')}"
        return replace(mark, status=Status.REVIEW, reason=reason)

    return replace(result, marks=tuple(map(held, result.marks)))


def _step_mark(mark: Mark, step: Step, entries: Mapping[str, Entry], language: Language) -> Mark:
    own = entries.get(mark.step, Entry())
    if any(item.step in entries for item in mark.items):
        items = tuple(_decided(item, step, entries.get(item.step, Entry()), language) for item in mark.items)
        if any(entries.get(item.step, Entry()).points for item in items):
            mark = replace(combine(step, items, language), response=mark.response, place=mark.place)
        mark = replace(mark, items=items)
    if own.points and mark.items:
        # The items' own points would no longer add up, and one still under review would seem to be waiting.
        mark = replace(mark, items=())
    return _decided(mark, step, own, language)


def _decided(mark: Mark, step: Step, entry: Entry, language: Language) -> Mark:
    if not entry:
        return mark
    status, points, reason = mark.status, mark.points, mark.reason
    full = full_points(step, mark.step)
    if (given := read_points(entry.points, full)) is not None:
        if given != points or status is Status.REVIEW:
            status = Status.CORRECT if given == full else Status.PARTIAL if given else Status.WRONG
        points, reason = given, word(language, "review.by_instructor")
    if entry.reading:
        reason = f"{word(language, 'review.read_as', reading=entry.reading)} {reason}"
    decided = mark.decided or entry.decides
    return replace(mark, status=status, points=points, reason=reason, decided=decided, comment=entry.comment)
