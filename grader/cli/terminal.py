"""Printing to the instructor's terminal, in their language."""

import json
import locale
import os
import re
from pathlib import Path

import click

from grader.wording import Language, Message

PATH = click.Path(path_type=Path, readable=False)
"""The type of every path argument. What is wrong with a file is said when it is read, in the user's language."""

_LANGUAGE = "grader.language"
# Text from a file must not be able to drive the terminal.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def choose_language(asked: str | None) -> None:
    system = os.environ.get("LC_ALL") or os.environ.get("LANG") or locale.getlocale()[0] or ""
    click.get_current_context().meta[_LANGUAGE] = "vi" if (asked or system).lower().startswith("vi") else "en"


def language() -> Language:
    context = click.get_current_context(silent=True)
    return "vi" if context and context.meta.get(_LANGUAGE) == "vi" else "en"


def tell(*lines: Message | str, err: bool = False) -> None:
    """Print each line in the terminal's language."""
    for line in lines:
        click.echo(_CONTROL.sub("\ufffd", line if isinstance(line, str) else line.text(language())), err=err)


def complain(*lines: Message | str) -> None:
    """As `tell`, on standard error."""
    tell(*lines, err=True)


def tell_json(data: object) -> None:
    """ASCII only, so that it survives any console's code page."""
    click.echo(json.dumps(data, indent=2, allow_nan=False))
