"""The `grader` command. Each subcommand is a module here that defines `command` and imports the engine late."""

import atexit
import contextlib
import gc
import io
import sys
from importlib import import_module

import click

from grader.cli.terminal import choose_language, complain
from grader.errors import GraderError
from grader.wording import say

COMMANDS = ("init", "check", "key", "handout", "grade", "export", "audit", "import")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"grader.cli.{cmd_name}_command").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except GraderError as error:
            complain(*error.messages)
        except BrokenPipeError:
            raise
        except OSError as error:
            complain(say("terminal.system_error", file=error.filename or "", cause=error.strerror or error))
        except MemoryError:
            complain(say("terminal.out_of_memory"))
        except KeyboardInterrupt:
            complain(say("terminal.interrupted"))
        raise SystemExit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="answer-key-grader")
@click.option(
    "--lang",
    type=click.Choice(["en", "vi"]),
    envvar="GRADER_LANG",
    help="Language of terminal messages (default: GRADER_LANG, else the system's). Files follow the rubric.",
)
def program(lang: str | None) -> None:
    """Recompute an exam's answer key from a rubric, and mark a class step by step."""
    choose_language(lang)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page cannot show every letter, which must not stop a run.
        if isinstance(stream, io.TextIOWrapper):
            with contextlib.suppress(OSError):
                stream.reconfigure(errors="replace")
    # A run makes many small objects and few cycles, so the collector's usual pace, and its last sweep, only cost time.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    program(prog_name="grader")
