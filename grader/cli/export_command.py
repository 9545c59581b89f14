"""`grader export`."""

from typing import Any

import click

from grader.cli.terminal import PATH, tell


class _Formats(click.Choice[str]):
    """The choices of ``--to``. They are looked up late, so that `grader --help` does not wait for every LMS."""

    def __init__(self) -> None:
        self.case_sensitive = False

    @property
    def choices(self) -> tuple[str, ...]:  # type: ignore[override]
        from grader.lms import UPLOADS

        return ("xlsx", "csv", *UPLOADS)


@click.command("export", short_help="Write marks for a registrar or an LMS.")
@click.argument("results", nargs=-1, required=True, type=PATH)
@click.option("--to", required=True, type=_Formats(), help="The kind of file.")
@click.option("--out", type=PATH, metavar="FILE", help="The file to write (default: beside the results).")
@click.option("--into", type=PATH, metavar="FILE", help="Your class list or the LMS's download. A copy is filled in.")
@click.option("--column", default="", metavar="HEADING", help="The column for the marks, by its heading or its letter.")
@click.option("--out-of", metavar="NUMBER", help="Full marks (default: what the --into file says, else the rubric).")
@click.option(
    "--weight", "weights", multiple=True, metavar="NUMBER", help="Once for each of several RESULTS, in order."
)
@click.option("--absent-as-zero", is_flag=True, help="Give absent students 0 rather than no mark.")
@click.option("--allow-provisional", is_flag=True, help="Go on although some steps still wait for review.")
def command(**options: Any) -> None:
    """Write marks for a registrar or an LMS.

    RESULTS is the folder that `grader grade` wrote, or the results.json in it. Several are combined into one mark.

    \b
      grader export results --to xlsx --into class-list.xlsx --column "Midterm"
      grader export results --to moodle-worksheet --into Grades.csv
      grader export midterm final --weight 30 --weight 70 --to xlsx
    """
    from grader.export import export

    tell(*export(**options))
