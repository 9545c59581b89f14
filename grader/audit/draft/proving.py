"""Loads and checks a draft as `grader check` would, and simplifies each step that fails until none does."""

from collections.abc import Iterator
from pathlib import Path

from grader.audit.draft.model import DraftQuantity, DraftStep, with_members
from grader.audit.draft.writing import RubricDraft, YamlWriter
from grader.audit.notebook import Notebook
from grader.audit.ranges import PrintedRange, printed, step_of
from grader.errors import GraderError
from grader.loading import read_rubric
from grader.marking.checks import ZERO_REFERENCE, findings
from grader.rubric.solving import Solution, solve
from grader.wording import Message, say

_ROUNDING_CARRIED = 0.2
"""Rounding on the way moves a result by a few percent; a wrong unit moves it tenfold."""
_WORTH_A_NOTE = 0.01


def proven_text(draft: RubricDraft, path: Path) -> str:
    """The draft as YAML, simplified until it loads and passes its checks."""
    while True:
        writer = YamlWriter(draft)
        text = writer.text()
        try:
            rubric = read_rubric(text, path)
            solution = solve(rubric)
            faults = [each.message for each in findings(rubric) if each.is_error]
        except GraderError as error:
            solution, faults = None, list(error.messages)
        blamed = {writer.owners.get(_line(fault)): fault for fault in faults}
        mended = [_mend(draft, owner, fault) for owner, fault in blamed.items() if owner]
        if faults and not any(mended):
            raise GraderError(say("importing.failed", file=draft.source), *faults)
        if solution and not faults:
            astray = [_simplify(draft, step) for step in _first_astray(draft, solution)]
            if not any(astray):
                _note_differences(draft, solution)
                return YamlWriter(draft).text()


def _line(fault: Message) -> int:
    line = fault.fields.get("line")
    return line if isinstance(line, int) else 0


def _mend(draft: RubricDraft, owner: DraftQuantity, fault: Message) -> bool:
    if not isinstance(owner, DraftStep):
        was = owner.unit, owner.written
        owner.unit, owner.written = owner.unit if " " in owner.written else None, f"{owner.value:.12g}"
        return was != (owner.unit, owner.written)
    if fault.fields.get("message") == ZERO_REFERENCE and not owner.needs_tolerance:
        owner.needs_tolerance = True
        return True
    return _simplify(draft, owner)


def _simplify(draft: RubricDraft, step: DraftStep) -> bool:
    """One form down. False if there is none left."""
    steps = [each for question in draft.questions for each in question.steps]
    table = next((each for each in steps if each.kind == "table" and step in each.members), None)
    if step.kind == "value" and step.form == "units" and step.recipe and step.recipe.factor is not None:
        step.form = "empirical"
    elif table and step.form == "fixed":
        table.members.remove(step)
        table.given.append((step, step.cells))
        if table.points and not table.members:
            _by_hand(draft, table)
    elif step.kind == "value" and step.form in ("units", "empirical"):
        step.form = "fixed"
    elif step.kind == "value" and step.unit and not step.members:
        step.unit = None
    elif step.form != "manual":
        step.form = "manual"
        step.notes.append(say("importing.manual"))
    else:
        return False
    return True


def _by_hand(draft: RubricDraft, table: DraftStep) -> None:
    """A table of data alone can earn nothing, so its points go to a manual step after it."""
    manual = DraftStep("", 0.0, line=table.line, text=table.text, kind="manual", form="manual", points=table.points)
    manual.name, manual.notes, table.points = f"{table.name}_by_hand", [say("importing.manual")], table.points * 0
    for part in (part for question in draft.questions for part in question.parts if table in part.steps):
        part.steps.insert(part.steps.index(table) + 1, manual)


def _values(draft: RubricDraft, solution: Solution) -> Iterator[tuple[str, DraftStep, str, float]]:
    """Each printed figure of each step, with what the draft gives for it, in the same unit."""
    for question in draft.questions:
        for step in with_members(question.steps):
            if step.kind == "value" and not step.members and step.form != "manual":
                address = f"{question.id}.{step.name}"
                for row, digits in enumerate(step.cells or [step.digits], 1):
                    own = f"{address}[{row}]" if step.cells else address
                    value = solution.in_unit(own) if own in solution.values else None
                    if isinstance(value, float | complex):
                        if (shown := step.shown[1]) and step.unit and shown != step.unit:
                            value = step.unit.from_si(shown.to_si(value))
                        yield question.id, step, digits, abs(value) if isinstance(value, complex) else value


def _on_weak_ground(draft: RubricDraft) -> set[DraftStep]:
    """Columns that must give every printed cell: one from a sample row, or one beside fixed, and so rounded, values."""
    tables = [step.members for question in draft.questions for step in question.steps if step.kind == "table"]
    weak = [each for each in tables if any(column.is_untried or column.form == "fixed" for column in each)]
    return {column for columns in weak for column in columns}


def _first_astray(draft: RubricDraft, solution: Solution) -> list[DraftStep]:
    """In each question, the first step that is far from the key's figure. Those after it may only follow it."""
    first: dict[str, DraftStep] = {}
    misses: dict[DraftStep, int] = {}
    strict = _on_weak_ground(draft)
    for question, step, digits, value in _values(draft, solution):
        # In a column with 3,75 in it, 8 is 8,00.
        share, finest = (_WORTH_A_NOTE / 2, step.digits) if step in strict else (_ROUNDING_CARRIED, digits)
        slack = share * abs(float(digits)) + 2 * step_of(finest)
        if abs(value - float(digits)) > slack and step.form != "fixed" and not step.in_doubt:
            misses[step] = misses.get(step, 0) + 1
            if step in strict or misses[step] * 2 > len(step.cells):
                first.setdefault(question, step)
    return list(first.values())


def _note_differences(draft: RubricDraft, solution: Solution) -> None:
    notebook = Notebook(draft.decimal)
    for _, step, digits, value in _values(draft, solution):
        far = abs(value - float(digits)) > _WORTH_A_NOTE * abs(value) and not printed(digits).meets(
            PrintedRange.exactly(value)
        )
        if far and not step.cells and step.form != "fixed":
            shown = {
                "printed": notebook.written(digits, step.unit),
                "computed": notebook.number(value, step.unit, digits),
            }
            step.notes.append(say("importing.differs", line=step.line, **shown))
