"""Rules that a table plainly follows without saying so, and the odd cell that breaks one."""

import itertools
import math
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from grader.audit.grids import NumberTable
from grader.audit.pieces import label_text, name_of
from grader.audit.ranges import PrintedRange, figures, is_slip_of, printed, step_of

_FEWEST_ROWS = 5
"""That follow a rule, each with other numbers, before it is believed."""
_MOST_COLUMNS = 14
_SHARP = 0.02
"""A row shows a rule only if its rounding is finer than this."""


@dataclass(frozen=True, slots=True)
class PatternBreak:
    """A cell that does not follow the rule of its column."""

    row: int
    column: int
    expected: float
    rule: str = ""
    """Empty for a column that grows by equal steps."""


@dataclass(frozen=True, slots=True)
class _ColumnPattern:
    column: int
    sources: tuple[int, ...]
    text: str
    compute: Callable[[Sequence[PrintedRange]], PrintedRange]


def pattern_breaks(grid: NumberTable, explained: set[int]) -> tuple[list[PatternBreak], bool]:
    """The odd cells, one for a row at most, and whether the table follows any rule at all."""
    columns = [index for index in range(len(grid.titles)) if sum(map(bool, grid.column(index))) >= _FEWEST_ROWS]
    if len(columns) > _MOST_COLUMNS:
        return [], False
    breaks: dict[int, PatternBreak] = {}
    for column in columns:
        if found := _broken_step(grid, column):
            breaks.setdefault(found.row, found)
    cells = [[_cell(digits) if digits else None for digits in row.numbers] for row in grid.rows]
    judged = [(rule, odd) for rule in _rules(grid, columns) if (odd := _odd_rows(grid, cells, rule)) is not None]
    # A column that one rule explains in full is not broken because another nearly does.
    explained = explained | {rule.column for rule, odd in judged if not odd}
    for rule, odd in judged:
        for found in odd if rule.column not in explained else ():
            breaks.setdefault(found.row, found)
    return list(breaks.values()), bool(judged or breaks)


def _cell(digits: str) -> PrintedRange:
    value, half = float(digits), step_of(digits) / 2 * ("." in digits or figures(digits) > 2)
    return PrintedRange(value, value - half, value + half)


def _sum(terms: Sequence[PrintedRange]) -> PrintedRange:
    return PrintedRange(sum(t.value for t in terms), sum(t.low for t in terms), sum(t.high for t in terms))


def _product(terms: Sequence[PrintedRange]) -> PrintedRange:
    one, other = terms
    return PrintedRange.exactly(one.value * other.value).including(
        a * b for a in (one.low, one.high) for b in (other.low, other.high)
    )


def _rules(grid: NumberTable, columns: list[int]) -> Iterator[_ColumnPattern]:
    """Results stand to the right of what they come from."""
    titles = [label_text(name) if (name := name_of(title.text)) else title.text for title in grid.titles]
    for position, column in enumerate(columns):
        before = columns[:position]
        for a, b in itertools.combinations(before, 2):
            yield _ColumnPattern(column, (a, b), f"{titles[a]} + {titles[b]}", _sum)
            yield _ColumnPattern(column, (a, b), f"{titles[a]} × {titles[b]}", _product)
            for x, y in ((a, b), (b, a)):
                yield _ColumnPattern(
                    column, (x, y), f"{titles[x]} − {titles[y]}", lambda t: _sum([t[0], t[1].times(-1)])
                )
        for start in range(len(before) - 2):
            yield _ColumnPattern(
                column, tuple(before[start:]), f"{titles[before[start]]} + … + {titles[before[-1]]}", _sum
            )
        for source in before:
            pairs = [(row.numbers[source], row.numbers[column]) for row in grid.rows]
            ratios = [abs(float(b) / float(a)) for a, b in pairs if a and b and float(a)]
            if len(ratios) >= _FEWEST_ROWS and (ratio := statistics.median(ratios)):
                yield _ColumnPattern(column, (source,), f"{ratio:.4g} × {titles[source]}", _scaled(ratio))


def _scaled(ratio: float) -> Callable[[Sequence[PrintedRange]], PrintedRange]:
    return lambda terms: _product([terms[0], PrintedRange(ratio, ratio * 0.998, ratio * 1.002)])


def _odd_rows(
    grid: NumberTable, cells: list[list[PrintedRange | None]], rule: _ColumnPattern
) -> list[PatternBreak] | None:
    """None where the table does not follow the rule."""
    odd: list[PatternBreak] = []
    showing: set[float] = set()
    for index, row in enumerate(cells):
        terms, digits = (
            [term for source in rule.sources if (term := row[source])],
            grid.rows[index].numbers[rule.column],
        )
        if digits is None or len(terms) < len(rule.sources):
            continue
        computed, shown = rule.compute(terms), printed(digits, zeros_count=True)
        if len(terms) == 1 and computed.value * shown.value < 0:
            # A shear force changes its sign at mid-span, while the coefficient that it comes from does not.
            computed = computed.times(-1)
        if not computed.meets(shown):
            odd.append(PatternBreak(index, rule.column, computed.value, rule.text))
            if len(odd) > max(1, len(cells) // 8):
                return None
        elif math.isclose(computed.value, shown.value, rel_tol=_SHARP) and all(term.value for term in terms[:2]):
            showing.add(shown.value)
    # Measured data may be proportional but for a reading or two.
    if len(rule.sources) == 1 and not all(_is_pen_slip(grid, each) for each in odd):
        return None
    return odd if len(showing) >= _FEWEST_ROWS - (len(rule.sources) > 1) else None


def _is_pen_slip(grid: NumberTable, found: PatternBreak) -> bool:
    digits = grid.rows[found.row].numbers[found.column] or "0"
    step, places = step_of(digits), len(digits.partition(".")[2])
    nearby = (f"{found.expected + shift * step:.{places}f}" for shift in (-1, 0, 1))
    return (
        figures(digits) > 2
        and abs(found.expected - float(digits)) > 5 * step
        and any(is_slip_of(n, digits) for n in nearby)
    )


def _broken_step(grid: NumberTable, column: int) -> PatternBreak | None:
    """In a column that grows by equal steps, the one cell that is a slip of the pen away from its place."""
    digits = grid.column(column)
    if len(digits) <= _FEWEST_ROWS or None in digits:
        return None
    values = [float(each or 0) for each in digits]
    slack = 1.5 * min(step_of(each or "0") for each in digits)
    for suspect in range(len(values)):
        rest = [index for index in range(len(values)) if index != suspect]
        slope = (values[rest[-1]] - values[rest[0]]) / (rest[-1] - rest[0])
        expected = [values[rest[0]] + slope * (index - rest[0]) for index in range(len(values))]
        if abs(slope) > 20 * slack and all(abs(values[index] - expected[index]) <= slack for index in rest):
            found = PatternBreak(suspect, column, expected[suspect])
            return found if _is_pen_slip(grid, found) else None
    return None
