"""How the class did on each step, and where it agrees against the key."""

import statistics
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.marking.results import Mark, Results, Status, StepHeading
from grader.notation.printing.points import points_text
from grader.wording import Message, say, shortened

_SHOWN = 3
_SAME_VALUE = 0.01
"""Values this close are one answer, rounded in different ways."""
_FEWEST_FOR_DISCRIMINATION = 5
_FEWEST_AGREEING = 3
_AGREEING_SHARE = 0.2
_AGREEING_SHARE_OF_WORDS = 0.5
"""A verdict has few ways to be wrong, so agreement on one says less."""


@dataclass(frozen=True, slots=True)
class WrongAnswer:
    """A wrong answer that `count` students gave, with a `warning` if that casts doubt on the key."""

    label: str
    """Of the item, where the step has several."""
    answer: Message
    count: int
    warning: Message | None


@dataclass(frozen=True, slots=True)
class StepStatistics:
    step: StepHeading
    counts: Mapping[Status, int]
    success: float | None
    """The share of the step's points that was earned, leaving out marks that are under review."""
    discrimination: float | None
    """The correlation of its points with the rest of the total."""
    wrong_answers: tuple[WrongAnswer, ...]
    """Commonest first."""


def step_statistics(results: Results) -> tuple[StepStatistics, ...]:
    papers = [student.marks for student in results.students if not student.absent]
    totals = [sum(float(mark.points) for mark in marks) for marks in papers]
    return tuple(
        _of_step(step, [marks[index] for marks in papers], totals, results.decimal)
        for index, step in enumerate(results.steps)
    )


def agreements(steps: Sequence[StepStatistics]) -> list[Message]:
    """A warning for each wrong answer that so many share that the key may be at fault."""
    return [answer.warning for step in steps for answer in step.wrong_answers if answer.warning]


def _of_step(step: StepHeading, marks: Sequence[Mark], totals: Sequence[float], decimal: str) -> StepStatistics:
    settled = [
        (float(m.points), total) for m, total in zip(marks, totals, strict=True) if m.status is not Status.REVIEW
    ]
    earned = [points for points, _ in settled]
    rest = [round(total - points, 9) for points, total in settled]
    varied = len(settled) >= _FEWEST_FOR_DISCRIMINATION and len(set(earned)) > 1 and len(set(rest)) > 1
    by_address = defaultdict(list)
    for mark in () if step.manual else marks:
        for value in mark.items or (mark,):
            if value.status is not Status.BLANK:
                by_address[value.step].append(value)
    answers = [answer for answered in by_address.values() for answer in _wrong_answers(answered, decimal)]
    answers.sort(key=lambda answer: (not answer.warning, -answer.count))
    return StepStatistics(
        step,
        Counter(mark.status for mark in marks),
        statistics.fmean(earned) / float(step.max_points) if earned and step.max_points else None,
        statistics.correlation(earned, rest) if varied else None,
        tuple(answers[:_SHOWN]),
    )


def _wrong_answers(answered: Sequence[Mark], decimal: str) -> Iterator[WrongAnswer]:
    numbers: list[tuple[float, Mark]] = []
    words = defaultdict(list)
    for mark in answered:
        if mark.status is not Status.WRONG or not mark.response:
            continue
        if isinstance(mark.value, int | float) and isinstance(mark.expected, int | float):
            # As a multiple of the reference, a fault in the key looks the same in every variant.
            numbers.append((mark.value / (mark.expected or 1), mark))
        else:
            words[" ".join(_shown(mark).casefold().split())].append(mark)
    found = [(ratio, marks, _AGREEING_SHARE) for ratio, marks in _clusters(numbers)]
    found += [(0.0, marks, _AGREEING_SHARE_OF_WORDS) for marks in words.values()]
    for ratio, marks, share in found:
        one_reference = len({mark.reference for mark in marks}) == 1
        if one_reference or not ratio:
            answer = say("gradebook.answer", answer=Counter(map(_shown, marks)).most_common(1)[0][0])
        else:
            answer = say("gradebook.multiple", factor=points_text(ratio, decimal, 3 if abs(ratio) > 0.1 else 9))
        # Zeros are how students give up, and say nothing against the key.
        suspicious = len(marks) >= max(_FEWEST_AGREEING, share * len(answered)) and marks[0].value != 0
        reference = marks[0].reference if one_reference else ""
        key = say("gradebook.key_is", reference=reference) if reference else say("gradebook.key_rejects")
        counts = {"count": len(marks), "answered": len(answered)}
        warning = say("gradebook.agreed", step=marks[0].step, answer=answer, key=key, **counts)
        yield WrongAnswer(marks[0].label, answer, len(marks), warning if suspicious else None)


def _shown(mark: Mark) -> str:
    return shortened(mark.reading or mark.response, 60)


def _clusters(numbers: list[tuple[float, Mark]]) -> Iterator[tuple[float, list[Mark]]]:
    """The fullest few windows of nearly equal numbers, each with its middle number."""
    numbers = sorted((pair for pair in numbers if abs(pair[0]) < 1e100), key=lambda pair: pair[0])
    for _ in range(_SHOWN):
        if not (values := [value for value, _ in numbers]):
            return
        ends = [bisect_right(values, value + abs(value) * _SAME_VALUE) for value in values]
        start = max(range(len(values)), key=lambda index: ends[index] - index)
        end = ends[start]
        yield values[(start + end) // 2], [mark for _, mark in numbers[start:end]]
        del numbers[start:end]
