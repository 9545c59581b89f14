"""A column's values that are worked out one at a time, in running text: ``Lớp 2: s = … = 12 mm``."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from grader.intake.worked.claims import Claim, ClaimRank
from grader.intake.worked.hints import indices_near, is_list
from grader.intake.worked.index import ClaimTarget, StepIndex
from grader.wording import say


def into_cells(index: StepIndex, claims: Sequence[Claim], tabulated: Collection[str]) -> None:
    """Moves each such claim from its column to its cell. `tabulated` are the steps that a table answers."""
    by_column: dict[ClaimTarget, list[Claim]] = defaultdict(list)
    for claim in claims:
        columns = [target for target in claim.candidates if target.address in index.rubric.columns]
        if not columns or len(columns) < len(claim.candidates) or claim.explicit or claim.harmless or is_list(claim):
            continue
        # Beside a table, one value is an example of how it was filled in.
        if claim.standing < ClaimRank.ASIDE or any(column.step.address in tabulated for column in columns):
            claim.harmless = True
        elif claim.target:
            by_column[claim.target].append(claim)
    for column, found in by_column.items():
        cells = [index.targets[cell] for cell in index.rubric.columns[column.address].cells]
        rows = [_row(claim, len(cells)) for claim in found]
        if len(set(rows) - {0}) < len(found):
            rows = list(range(1, len(cells) + 1)) if len(found) == len(cells) else []
        for claim, row in zip(found, rows, strict=False):
            claim.candidates = [cells[row - 1]]
        for claim in () if rows else found:
            claim.doubt = say("worked.table_rows", found=len(found), count=len(cells))


def _row(claim: Claim, count: int) -> int:
    """From 1; 0 where the words around it do not say."""
    numbers = [int(found) for found in indices_near(claim) if found.isdecimal()]
    return numbers[0] if len(numbers) == 1 and numbers[0] <= count else 0
