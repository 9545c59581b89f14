"""Tables that are no table step's -> claims on the steps that a row or a column names."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.intake.worked.claims import Claim, ClaimRank
from grader.intake.worked.figure_tables import FigureTable, is_value, value_of
from grader.intake.worked.identity import is_about_writer
from grader.intake.worked.index import StepIndex, is_phrase
from grader.intake.worked.units import is_unit, label_and_unit, with_unit
from grader.vocabulary.folding import squashed
from grader.working import Passage

_POINTS = frozenset({"diem", "thangdiem", "bieudiem", "points", "marks", "mark", "score", "pts"})
_VALUES = frozenset({"", "giatri", "ketqua", "dapso", "dapan", "traloi", "value", "values", "result", "answer"})
_MAX_CASES = 8


def has_points(passages: Sequence[Passage]) -> bool:
    """In a marking scheme, the figure beside some words is their points."""
    return any(passage.line.table and squashed(passage.text[:20]) in _POINTS for passage in passages)


def of_headings(index: StepIndex, grid: FigureTable) -> list[Claim]:
    """Symbols along one row, and their values along the next."""
    if len(grid.rows) != 1:
        return _of_cases(index, grid) or _of_cases(index, grid.turned())
    line, cells = grid.rows[0]
    # Under "Lực | G1 | G2", the row "e | 0 | 0,1" gives e_1 and e_2, not the forces.
    if not is_value(cells[0]) and squashed(cells[0]) not in _VALUES:
        row, unit = label_and_unit(cells[0], index)
        numbers = (re.search(r"\d+(?=\W*$)", heading) for heading in grid.headings)
        named = (
            (f"{row.removesuffix('_i')}_{number[0]}", cell)
            for number, cell in zip(numbers, cells, strict=True)
            if number
        )
        return [
            Claim(label, with_unit(value_of(cell), unit), grid.passage, line.number, ClaimRank.ASIDE)
            for label, cell in named
            if is_value(cell) and index.meanings(label)[0]
        ]
    pairs = ((label_and_unit(heading, index), cell) for heading, cell in zip(grid.headings, cells, strict=True))
    return [
        Claim(label, with_unit(value_of(cell), unit), grid.passage, line.number, ClaimRank.ASIDE)
        for (label, unit), cell in pairs
        if label and is_value(cell) and "=" not in label and not is_about_writer(label)
    ]


def _of_cases(index: StepIndex, grid: FigureTable) -> list[Claim]:
    """A row for each pipe or layer, under symbols that several steps share, or share but for a number."""
    found = []
    for position, heading in enumerate(grid.headings[1:60] if len(grid.rows) <= _MAX_CASES else (), 1):
        label, unit = label_and_unit(heading, index)
        shared = [target for target in index.meanings(label)[0] if target.kind == "number"] if label else []
        if len({(t.question, t.unit) for t in shared}) < len(shared) or index.indexed_form(label, "1", ""):
            for row, (line, cells) in enumerate(grid.rows):
                if is_value(cells[position]):
                    text, lead = with_unit(value_of(cells[position]), unit), f"{grid.headings[0]} {cells[0]}"
                    found.append((row, Claim(label, text, grid.passage, line.number, lead=lead.strip())))
    return [claim for _, claim in sorted(found, key=lambda pair: pair[0])]


def as_total(index: StepIndex, claim: Claim, grid: FigureTable) -> Claim:
    """A total is in the unit of the column that it stands under."""
    cells = zip(claim.passage.line.cells, grid.headings, strict=False)
    heading = next((heading for cell, heading in cells if is_value(cell)), "")
    return replace(claim, text=with_unit(claim.text, label_and_unit(heading, index)[1]))


def of_row(index: StepIndex, passage: Passage, *, points: bool) -> Claim | None:
    """``p_max | 165,9 | kPa``, perhaps after a description."""
    cells = [cell for cell in passage.line.cells if cell]
    if len(cells) > 1 and index.address_like.fullmatch(cells[0]) and (addresses := index.labels.find(cells[0])):
        answer = next((cell for cell in cells[1:] if is_value(cell)), cells[-1] if len(cells) == 2 else "")
        unit = next((cell for cell in cells[1:] if cell != answer and is_unit(cell, index)), "")
        if answer:
            claim = Claim(cells[0], with_unit(answer, unit), passage, passage.number, explicit=True)
            claim.candidates = [index.targets[address] for address in addresses]
            return claim
    if len(cells) == 2 and any(target.kind == "formula" for target in index.named(cells[0])):
        return Claim(cells[0], cells[1], passage, passage.number, line=cells[1])
    cells = [cell for cell in passage.line.cells[passage.column :] if cell]
    if len(cells) > 2 and cells[0].rstrip(".").isdecimal() and any(index.meanings(cell)[0] for cell in cells[1:3]):
        cells = cells[1:]  # The row's own number.
    figures = [position for position, cell in enumerate(cells) if is_value(cell)]
    if not figures or figures[0] == 0 or len(figures) > 1 + points or any("=" in cell for cell in cells[: figures[0]]):
        return None
    before, value, after = cells[: figures[0]], value_of(cells[figures[0]]), cells[figures[0] + 1 :]
    unit = after[0] if after and is_unit(after[0], index) else ""
    if not unit and len(before) > 1 and is_unit(before[-1], index) and not index.meanings(before[-1])[0]:
        unit = before.pop()
    labels = [label_and_unit(cell.rstrip(":"), index) for cell in before]
    known = [pair for pair in labels if index.meanings(pair[0])[0] or index.inputs(pair[0])]
    label, own_unit = (known or labels)[-1]
    if is_about_writer(label) or (points and len(figures) == 1 and (not known or is_phrase(label))):
        return None
    claim = Claim(label, with_unit(value, unit or own_unit), passage, passage.number)
    claim.explicit = index.address_like.fullmatch(label) is not None and label not in index.rubric.all_inputs
    if not known and not claim.explicit:
        claim.label, claim.lead = ("", label) if is_phrase(label) else (label, labels[0][0] if len(labels) > 1 else "")
    return claim
