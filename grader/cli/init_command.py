"""`grader init`."""

import os
import re
import shlex
from pathlib import Path

import click

from grader.cli.terminal import PATH, language, tell
from grader.wording import say


@click.command("init", short_help="Start a course folder with a working example.")
@click.argument("folder", metavar="DIR", type=PATH)
def command(folder: Path) -> None:
    """Write an example rubric, a roster and synthetic submissions into DIR. No file is ever overwritten.

    The example is in the terminal's language. For Vietnamese: grader --lang vi init DIR
    """
    from grader.starter import ROSTER, RUBRIC, SUBMISSIONS, start_course

    start_course(folder, language())
    names = {"rubric": RUBRIC, "roster": ROSTER, "submissions": SUBMISSIONS, "key": "key.pdf", "results": "results"}
    paths = {field: _as_typed(folder / name) for field, name in names.items()}
    tell(say("init.written", folder=folder.resolve()), "", say("init.next", **paths))


def _as_typed(path: Path) -> str:
    """So that the printed commands can be pasted, whatever the folder is called."""
    text = str(path.absolute() if str(path).startswith("-") else path)
    if re.fullmatch(r"[\w./:-]+", text.replace(os.sep, "/")):
        return text
    return f'"{text}"' if os.name == "nt" else shlex.quote(text)
