"""`grader key`."""

from pathlib import Path

import click

from grader.cli.terminal import PATH, complain, tell, tell_json
from grader.wording import say, word


@click.command("key", short_help="Recompute the answer key.")
@click.argument("rubric", type=PATH)
@click.option("--set", "settings", multiple=True, metavar="NAME=VALUE", help="Change an input. May be repeated.")
@click.option("--student", metavar="ID", help="The key for this student's own numbers, or for a numbered data set.")
@click.option("--out", type=PATH, metavar="FILE", help="Write a file: .pdf, .docx, .xlsx, .html, .md or .tex.")
@click.option("--json", "as_json", is_flag=True, help="Print every value at full precision, as JSON.")
def command(rubric: Path, settings: tuple[str, ...], student: str | None, out: Path | None, as_json: bool) -> None:
    """Recompute the answer key of RUBRIC, and show it or write it to a file.

    \b
      grader key exam.yaml --out key.pdf
      grader key exam.yaml --set "1.N=420 kN" --set b=1.6 --out key.docx
      grader key exam.yaml --student 0231045
    """
    from grader.key import changed_inputs, describe_changes, key_data, key_text, save_key
    from grader.loading import load_rubric
    from grader.marking.checks import key_warnings
    from grader.rubric.changed_inputs import solve_with
    from grader.rubric.solving import solve

    loaded = load_rubric(rubric)
    complain(*(say("check.warning", message=warning) for warning in key_warnings(loaded)))
    base, remarks = solve(loaded), []
    if student is not None and not loaded.variants:
        complain(say("key.same_for_all"))
    elif student is not None:
        from grader.grading import student_variant

        variant = student_variant(loaded, student)
        base = variant.solution
        whose = "key.for_variant" if student.strip() == variant.name else "key.for_student"
        remarks.append(word(loaded.language, whose, student=student.strip(), variant=variant.name))
    solution = solve_with(base, settings) if settings else base
    if changed := changed_inputs(base, solution):
        remarks.append(word(loaded.language, "key.with_changes", inputs=changed))
    if out:
        save_key(solution, out, remarks)
    if as_json:
        tell_json(key_data(solution))
        return
    if not out:
        tell(key_text(solution, remarks))
    if settings:
        tell(*describe_changes(base, solution))
    if out:
        tell(say("key.written", file=out))
