"""`grader audit`: check the arithmetic of an existing key."""

from pathlib import Path

import click

from grader.cli.terminal import PATH, complain, language, tell, tell_json
from grader.wording import say


@click.command("audit")
@click.argument("key", type=PATH)
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
def command(key: Path, as_json: bool) -> None:
    """Check the arithmetic of an existing key.

    KEY is Markdown, HTML, LaTeX, Word or text, and needs no rubric. The exit code is 1 if anything was found.
    """
    from grader.audit import audit, open_key

    document = open_key(key)
    report = audit(document).report
    if as_json:
        tell_json(report.to_json(language()))
        complain(*document.notes)
    else:
        for finding in report.findings:
            kind = say(f"audit.kind_{finding.kind}")
            tell(say("audit.finding", place=f"{key}:{finding.line}", kind=kind, message=finding.message))
            tell(f"    {' '.join(finding.quote.split())}", "")
        if report.unchecked:
            tell(say("audit.unchecked_heading"))
            tell(
                *(
                    say("audit.unchecked", line=each.line, text=each.quote, reason=each.reason)
                    for each in report.unchecked
                ),
                "",
            )
        tell(*document.notes)
        counts = {"checked": report.checked, "skipped": len(report.unchecked), "findings": len(report.findings)}
        tell(say("audit.summary" if report.checked or report.unchecked else "audit.nothing_to_check", **counts))
    if report.findings:
        raise click.exceptions.Exit(1)
