"""`grader import`: draft a rubric from an existing key."""

from pathlib import Path

import click

from grader.cli.terminal import PATH, tell
from grader.errors import GraderError
from grader.wording import say


@click.command("import")
@click.argument("key", type=PATH)
@click.option("--out", required=True, metavar="RUBRIC", type=PATH, help="The YAML file to write.")
@click.option("--force", is_flag=True, help="Replace RUBRIC if it exists.")
def command(key: Path, out: Path, force: bool) -> None:
    """Draft a rubric from an existing key.

    KEY is Markdown, HTML, LaTeX, Word or text. Comments in the draft say what to check.
    """
    from grader.audit import audit, draft_rubric, open_key
    from grader.files.writing import write_whole

    document = open_key(key)
    if out.is_dir():
        raise GraderError(say("importing.is_folder", file=out))
    if out.exists() and out.samefile(key):
        raise GraderError(say("importing.is_the_key", file=out))
    if out.exists() and not force:
        raise GraderError(say("importing.exists", file=out))
    audited = audit(document)
    drafted = draft_rubric(audited, out)
    write_whole(out, drafted.text)
    tell(*document.notes)
    tell(
        say(
            "importing.written",
            file=out,
            questions=drafted.questions,
            points=f"{float(drafted.points):.4g}",
            inputs=drafted.inputs,
        )
    )
    tell(say("importing.counts", live=drafted.live, fixed=drafted.fixed, manual=drafted.manual))
    if audited.report.findings:
        tell(say("importing.findings", count=len(audited.report.findings), key=key))
    tell(say("importing.next", file=out))
