"""`grader grade`."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, NoReturn

import click

from grader.cli.terminal import PATH, language, tell
from grader.errors import GraderError
from grader.wording import say, word


@click.command("grade")
@click.argument("rubric", type=PATH)
@click.argument("submissions", type=PATH)
@click.option("--roster", type=PATH, metavar="FILE", help="The class list, which gives names and shows who is absent.")
@click.option("--out", type=PATH, default="results", show_default=True, metavar="DIR", help="Where to write.")
@click.option(
    "--dealt", type=PATH, help="The record of what `handout` dealt, or its folder. Usually found without this."
)
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="HEADING=STEP",
    help="Say which step a column of a class table holds. May be repeated.",
)
@click.option(
    "--attempt",
    type=click.Choice(["latest", "first"]),
    default="latest",
    show_default=True,
    help="Which attempt counts, where a student made several.",
)
@click.option(
    "--review",
    "reviews",
    type=PATH,
    multiple=True,
    metavar="FILE",
    help="Also take the entries of this copy of review.xlsx. May be repeated.",
)
def command(rubric: Path, out: Path, columns: tuple[str, ...], **options: Any) -> None:
    """Mark a folder, zip or class table.

    Writes a score sheet for each student, gradebook.xlsx, results.json and review.xlsx. Enter your decisions in
    review.xlsx and run the same command again to apply them.
    """
    from grader.grading import Job, failures, run_grading, summary
    from grader.loading import load_rubric

    job = Job(load_rubric(rubric), columns=_mapped(columns), **options)
    with _progress_bar() as progress:
        outcome = run_grading(job, out, progress)
    tell(*summary(outcome, out, language()))
    if outcome.failures:
        raise GraderError(*failures(outcome))


def _mapped(columns: tuple[str, ...]) -> dict[str, str]:
    mapped: dict[str, str] = {}
    for column in columns:
        # A heading may hold "=" itself; a step's address cannot.
        heading, _, step = (part.strip() for part in column.rpartition("="))
        if not heading or not step:
            raise GraderError(say("grade.bad_column", given=column))
        if mapped.setdefault(heading, step) != step:
            raise GraderError(say("grade.column_twice", heading=heading))
    return mapped


@contextlib.contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], object]]:
    """On standard error. It appears with the first report, so that bad input gets its message alone."""
    from tqdm import tqdm

    @cache
    def bar(total: int) -> "tqdm[NoReturn]":
        made = tqdm(
            total=total,
            desc=word(language(), "grade.progress"),
            file=sys.stderr,
            bar_format="{l_bar}{bar}| {n_fmt}/{total_fmt} [{elapsed}<{remaining}]",
            # A log file should not fill up with redrawn bars.
            mininterval=0.1 if sys.stderr.isatty() else 10,
        )
        return stack.enter_context(made)

    with contextlib.ExitStack() as stack:
        yield lambda done, total: bar(total).update(done - bar(total).n)
