"""`grader handout`."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import click

from grader.cli.terminal import PATH, language, tell
from grader.errors import GraderError
from grader.wording import first_messages, word

T = TypeVar("T")

_LISTED = 8


@click.command("handout", short_help="Write each student's data and answer sheet.")
@click.argument("rubric", type=PATH)
@click.option("--roster", type=PATH, required=True, metavar="FILE", help="The class list.")
@click.option("--out", type=PATH, required=True, metavar="DIR", help="Where to write; best beside the rubric.")
@click.option("--redeal", is_flag=True, help="Replace handouts in DIR whose numbers would now be different.")
def command(rubric: Path, roster: Path, out: Path, redeal: bool) -> None:
    """Write each student's question paper (PDF) and answer sheet (Excel) into DIR/students.

    DIR/instructor gets the table of all variants with their answers, and the record of what was dealt, which
    `grader grade` checks. For a late student, run it again with the same DIR: nobody else's numbers change.
    """
    from grader.handout import hand_out
    from grader.loading import load_rubric

    outcome = hand_out(load_rubric(rubric), roster, out, redeal=redeal, progress=_with_bar)
    if failures := outcome.failures:
        raise GraderError(*first_messages(failures, _LISTED, "handout.more_failures"))
    tell(*outcome.lines)


def _with_bar(students: Sequence[T]) -> Iterator[T]:
    label = word(language(), "handout.progress")
    with click.progressbar(
        students, label=label, show_pos=True, file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:
        yield from bar
