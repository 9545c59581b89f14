"""What `grader check` finds in a rubric that loads: settings that would mark unfairly, and test answers that fail."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from grader.marking.calculation import CalculationJudge
from grader.marking.computations import try_probe
from grader.marking.loose_tolerances import LooseTolerances
from grader.marking.marks import reference_of
from grader.marking.results import Status
from grader.marking.rounding import MARGIN
from grader.marking.student import mark_submission
from grader.marking.submission import Response, Submission
from grader.marking.working import EarlierValues, Working
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.rounding import Digits, format_number
from grader.rubric.faults import located
from grader.rubric.model import Item, Rubric, TestAnswers
from grader.rubric.solving import Solution, solve
from grader.rubric.variants.checking import broken_variants
from grader.wording import Message, say

ZERO_REFERENCE = say("check.zero_reference")
ROUNDING_LIMIT = 0.05
_NEARLY_ZERO = 0.01
"""A reference below this share of its absolute tolerance is a remainder that stands for 0."""


@dataclass(frozen=True)
class CheckResult:
    """An error or a warning about a rubric."""

    message: Message
    is_error: bool


def key_warnings(rubric: Rubric) -> tuple[Message, ...]:
    """Where the key is probably not what its author meant. A run with any of these gives no all-clear."""
    return tuple(finding.message for finding in _key_findings(solve(rubric)))


def _key_findings(solution: Solution) -> list[CheckResult]:
    rubric, tolerances = solution.rubric, LooseTolerances(solution)
    loose = {address: tolerances.warning(item) for address, item in rubric.items.items()}
    refusals = _refusals_of_the_key(solution)

    def of_item(item: Item) -> Iterator[CheckResult]:
        value = solution.values[item.address]
        if item.plausible and isinstance(value, float) and not item.plausible[0] <= value <= item.plausible[1]:
            yield CheckResult(say("check.implausible"), is_error=True)
        yield from (CheckResult(each, False) for each in (loose[item.address], refusals.get(item.address)) if each)

    return [*(CheckResult(warning, is_error=False) for warning in rubric.warnings), *_for_marked_items(rubric, of_item)]


def _for_marked_items(rubric: Rubric, find: Callable[[Item], Iterator[CheckResult]]) -> Iterator[CheckResult]:
    """Each finding with its place. One speaks for a whole column."""
    for step in rubric.marked_steps:
        told: set[tuple[str, str]] = set()
        for item in (item for item in step.items if item.marked):
            for finding in find(item):
                if (kind := (item.address.partition("[")[0], finding.message.key)) not in told:
                    told.add(kind)
                    yield replace(finding, message=located(rubric.path, item.line, item.address, finding.message))


def _refusals_of_the_key(solution: Solution) -> dict[str, Message]:
    """By address: the numbers that, answered as the key prints them, do not earn full points."""
    items = (item for step in solution.rubric.marked_steps for item in step.items if item.marked)
    # Elsewhere the printed digits are chosen so that they do.
    printed = {
        item.address: Response(reference_of(solution, item, solution.values[item.address])[1])
        for item in items
        if item.policy.figures and item.rule.answer_form == "number"
    }
    refusals = {}
    for step in mark_submission(solution, Submission("key", printed)).marks if printed else ():
        for mark in step.items or (step,):
            if mark.step in printed and mark.status is not Status.CORRECT:
                refusals[mark.step] = say("doubts.key_earns_less", answer=mark.response, reason=mark.reason)
    return refusals


def findings(rubric: Rubric) -> list[CheckResult]:
    """All that `grader check` reports of a rubric that loads, but for what its handouts would show."""
    solution = solve(rubric)
    found = _key_findings(solution)
    if not rubric.marked_steps:
        found.append(CheckResult(located(rubric.path, 1, "points", say("check.no_points")), is_error=False))
    found += _for_marked_items(rubric, partial(_unfair_settings, solution))
    for trial in rubric.trials:
        found += [CheckResult(located(rubric.path, trial.line, "tests", m), True) for m in _failures(solution, trial)]
    return found + [CheckResult(message, is_error=True) for message in broken_variants(rubric)]


def _unfair_settings(solution: Solution, item: Item) -> Iterator[CheckResult]:
    if item.rule.answer_form != "number":
        return
    value, number, tolerance = solution.values[item.address], solution.in_unit(item.address), item.policy.tolerance
    judge = CalculationJudge(EarlierValues(Working(solution, Convention(solution.rubric.decimal)), item))
    routes, is_cell = judge.earlier.reference, item.address.endswith("]")
    if number == 0 and not is_cell and not (tolerance and tolerance.absolute is not None):
        yield CheckResult(ZERO_REFERENCE, is_error=True)
    if isinstance(number, float) and number:
        is_stated = item.digits != Digits() and not item.policy.figures
        if is_stated and not judge.acceptance.accepts(item.digits.round(number), number):
            coarse = format_number(number, item.digits, solution.rubric.decimal)
            printed = reference_of(solution, item, value)[1]
            yield CheckResult(say("check.too_few_digits", coarse=coarse, printed=printed), is_error=False)
        if not is_cell and tolerance and _NEARLY_ZERO < abs(number) / (tolerance.absolute or math.inf) <= 1:
            yield CheckResult(say("check.tolerance_beyond_value"), is_error=False)
        limit = ROUNDING_LIMIT * abs(number) * item.unit.scale
        # Aiming at the limit, with the bound's margin, skips the search where rounding cannot get there.
        results = routes.plainest.results(judge.methods[0], value + limit * MARGIN, 0)
        moved = max(abs(result - value) for result in results)
        if moved > limit and moved > judge.acceptance.reach(number) * item.unit.scale:
            yield CheckResult(say("check.rounding", percent=f"{moved / limit * ROUNDING_LIMIT:.0%}"), is_error=False)
    for position, mistake in enumerate(item.mistakes, 1):
        result = try_probe(mistake.formula.compute, solution.values)
        if result is None:
            yield CheckResult(say("check.mistake_breaks", position=position), is_error=False)
        elif judge.reached(item.unit.from_si(result), routes, judge.methods) is not None:
            yield CheckResult(say("check.mistake_is_right", position=position), is_error=False)


def _failures(solution: Solution, trial: TestAnswers) -> Iterator[Message]:
    responses = {address: Response(text) for address, text in trial.responses.items()}
    result = mark_submission(solution, Submission(trial.name, responses))
    for mark in result.marks:
        expected = trial.expected.get(mark.step)
        earned: Fraction | str = mark.points if isinstance(expected, Fraction) else str(mark.status)
        if expected is not None and earned != expected:
            wanted, got = _shown(expected), _shown(earned)
            yield say(
                "check.test_step", name=trial.name, step=mark.step, expected=wanted, found=got, reason=mark.reason
            )
    if trial.total is not None and result.total != trial.total:
        answered = (mark for mark in result.marks if mark.status is not Status.BLANK)
        steps = "; ".join(f"{mark.step} {mark.status} {_shown(mark.points)}" for mark in answered)
        yield say(
            "check.test_total", name=trial.name, expected=_shown(trial.total), found=_shown(result.total), steps=steps
        )


def _shown(outcome: Fraction | str) -> str:
    return outcome if isinstance(outcome, str) else format_number(float(outcome))
