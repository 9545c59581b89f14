"""`grader check`."""

from pathlib import Path

import click

from grader.cli.terminal import PATH, tell
from grader.wording import say


@click.command("check", short_help="Validate a rubric, its variants and its own test answers.")
@click.argument("rubric_file", metavar="RUBRIC", type=PATH)
def command(rubric_file: Path) -> None:
    """List every error in RUBRIC, and warn of settings that would mark unfairly.

    Exits with 1 if there is an error. Warnings alone exit with 0.
    """
    from grader.handout import leaks
    from grader.loading import load_rubric
    from grader.marking.checks import CheckResult, findings
    from grader.notation.numbers.rounding import format_number
    from grader.rubric.faults import RubricError

    try:
        rubric = load_rubric(rubric_file)
    except RubricError as error:
        tell(*error.messages, say("check.failed", count=len(error.messages)))
        raise SystemExit(1) from None
    found = [*findings(rubric), *(CheckResult(leak, is_error=False) for leak in leaks(rubric))]
    tell(*(each.message if each.is_error else say("check.warning", message=each.message) for each in found))
    if errors := sum(each.is_error for each in found):
        tell(say("check.failed", count=errors))
        raise SystemExit(1)
    points = format_number(float(rubric.max_points))
    tests = say("check.tests_passed", count=len(rubric.trials)) if rubric.trials else say("check.no_tests")
    counts = {"questions": len(rubric.questions), "steps": len(rubric.marked_steps)}
    tell(say("check.passed", file=rubric_file, points=points, tests=tests, **counts))
