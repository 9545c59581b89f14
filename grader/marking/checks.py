"""What `grader check` finds in a rubric that loads: settings that would mark unfairly, and test answers that fail."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from grader.marking.calculation import Calculating
from grader.marking.results import Status
from grader.marking.rounding import MARGIN, try_probe
from grader.marking.student import mark_submission
from grader.marking.submission import Response, Submission
from grader.marking.working import Before, Working
from grader.notation.literals import Convention
from grader.notation.numbers import format_number
from grader.rubric.faults import located
from grader.rubric.model import Calculation, Equation, Item, Rubric, Trial
from grader.rubric.solving import Solution, solve
from grader.rubric.variants.checking import broken_variants
from grader.wording import Message, say

ROUNDING_LIMIT = 0.05


@dataclass(frozen=True)
class Finding:
    message: Message
    is_error: bool


def key_warnings(rubric: Rubric) -> tuple[Message, ...]:
    """Where the key is probably not what its author meant. A run with any of these gives no all-clear."""
    return tuple(rubric.warnings)


def findings(rubric: Rubric) -> list[Finding]:
    solution, found = solve(rubric), [Finding(warning, is_error=False) for warning in rubric.warnings]
    if not rubric.marked_steps:
        found.append(Finding(located(rubric.path, 1, "points", say("check.no_points")), is_error=False))
    for step in rubric.marked_steps:
        told: set[tuple[int, str]] = set()
        for item in step.items:
            if not item.marked or not isinstance(item.rule, Calculation | Equation):
                continue
            for message, is_error in _item_findings(solution, item):
                # One finding speaks for a whole column.
                if (item.line, message.key) not in told:
                    told.add((item.line, message.key))
                    found.append(Finding(located(rubric.path, item.line, item.address, message), is_error))
    for trial in rubric.trials:
        found += [Finding(located(rubric.path, trial.line, "tests", m), True) for m in _failures(solution, trial)]
    return found + [Finding(message, is_error=True) for message in broken_variants(rubric)]


def _item_findings(solution: Solution, item: Item) -> Iterator[tuple[Message, bool]]:
    value, number, tolerance = solution.values[item.address], solution.in_unit(item.address), item.policy.tolerance
    calculating = Calculating(Before(Working(solution, Convention(solution.rubric.decimal)), item))
    routes = calculating.before.reference
    if number == 0 and not item.address.endswith("]") and not (tolerance and tolerance.absolute is not None):
        yield say("check.zero_reference"), True
    if isinstance(number, float) and number:
        if item.digits.round(number) == 0:
            yield say("check.prints_as_zero"), False
        if item.plausible and not item.plausible[0] <= value <= item.plausible[1]:
            yield say("check.implausible"), True
        limit = ROUNDING_LIMIT * abs(number) * item.unit.scale
        # Aiming at the limit, with the bound's margin, skips the search where rounding cannot get there.
        results = routes.plainest.results(calculating.methods[0], value + limit * MARGIN, 0)
        moved = max(abs(result - value) for result in results)
        if moved > limit and moved > calculating.yardstick.reach(number) * item.unit.scale:
            yield say("check.rounding", percent=f"{moved / limit * ROUNDING_LIMIT:.0%}"), False
    for position, mistake in enumerate(item.mistakes, 1):
        result = try_probe(mistake.formula.compute, solution.values)
        if result is None:
            yield say("check.mistake_breaks", position=position), False
        elif calculating.reached(item.unit.from_si(result), routes, calculating.methods) is not None:
            yield say("check.mistake_is_right", position=position), False


def _failures(solution: Solution, trial: Trial) -> Iterator[Message]:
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
