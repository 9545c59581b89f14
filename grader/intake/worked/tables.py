"""Tables of figures -> claims on the cells of table steps."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from grader.intake.worked.claims import Claim, ClaimRank, ExamPlace
from grader.intake.worked.figure_tables import FigureTable, is_value, value_of
from grader.intake.worked.index import StepIndex, is_phrase, says, spellings, wording
from grader.intake.worked.units import label_and_unit, with_unit
from grader.intake.worked.values import ValueReader
from grader.notation.numbers.literals import habit_of
from grader.rubric.model import Column, Step
from grader.wording import Message, say

_MAX_TABLES = 300
_DESCRIBED = 15
_Keys = tuple[list[tuple[int, tuple[int, str]]], str]
"""What a heading may name, each spelling with its closeness, and its words."""


@dataclass(frozen=True, slots=True)
class _Match:
    grid: FigureTable
    step: Step
    columns: dict[int, tuple[Column, str]]
    """By position in the grid, with the unit that its heading gives."""
    score: tuple[int, ...]


class TableMatcher:
    def __init__(self, index: StepIndex, values: ValueReader) -> None:
        self._index, self._values = index, values
        self._headings: dict[str, tuple[_Keys, _Keys, str]] = {}
        self._steps = [step for step in index.rubric.steps.values() if step.columns]

    def claims(self, found: Sequence[tuple[FigureTable, ExamPlace, str]]) -> Iterator[tuple[FigureTable, list[Claim]]]:
        """Each grid comes with its caption. One that is no table step's is left out."""
        tied: dict[tuple[str, ...], list[list[_Match]]] = {}
        chosen: list[tuple[FigureTable, _Match]] = []
        for grid, scope, caption in found[:_MAX_TABLES]:
            ways = (grid, grid.turned())
            inside = (step for step in self._steps if scope.question in ("", step.question))
            matches = [match for step in inside for way in ways if (match := self._match(way, step, scope, caption))]
            top = max((match.score for match in matches), default=())
            best = list({match.step.address: match for match in reversed(matches) if match.score == top}.values())[::-1]
            if len(best) > 1:
                tied.setdefault(tuple(match.step.address for match in best), []).append(best)
            elif best:
                chosen += [(grid, match) for match in _with_others(best[0], matches)]
        for addresses, ties in tied.items():
            for position, best in enumerate(ties):
                # As many like tables as like steps are those steps, in order.
                if len(ties) == len(addresses):
                    chosen.append((best[0].grid, best[position]))
                else:
                    yield best[0].grid, list(self._unsure(best))
        found_in = {column.address for _, other in chosen for column, _ in other.columns.values()}
        for grid, match in chosen:
            # Of two tables with a column of one name, the step is the one that has more of its columns.
            fuller = (other for _, other in chosen if other.step is match.step and other.score[-2:] > match.score[-2:])
            given = {column.address for other in fuller for column, _ in other.columns.values()}
            used = {position for other_grid, other in chosen if other_grid is grid for position in other.columns}
            yield grid, [*self._cells(match, given), *self._unnamed(match, found_in, used)]

    def _match(self, grid: FigureTable, step: Step, scope: ExamPlace, caption: str) -> _Match | None:
        fits = [
            (*fit, position, column)
            for position, heading in enumerate(grid.headings[:60])
            if heading and not is_value(heading)
            for column in step.columns
            if (fit := self._fit(heading, column))
        ]
        columns: dict[int, tuple[Column, str]] = {}
        for closeness, unit, position, column in sorted(fits, key=lambda fit: (fit[0], fit[2])):
            twin = any(other[0] == closeness and other[2] != position and other[3] is column for other in fits)
            if position not in columns and all(column is not taken for taken, _ in columns.values()) and not twin:
                columns[position] = column, unit
        computed = sum(column.address in self._index.targets for column, _ in columns.values())
        count = len(step.columns[0].cells)
        sized = len(grid.rows) == count or any(len(list(filter(None, grid.column(at)))) == count for at in columns)
        if not computed or (len(columns) == 1 and not sized):
            return None
        context = wording(" ".join([caption, *(heading.title[:200] for heading in grid.passage.path[-1:])]))
        named = any(says(context, wording(alias)) for alias in step.aliases if is_phrase(alias))
        in_part = bool(scope.part) and step.part == scope.part
        return _Match(grid, step, columns, (named, in_part, computed + sized, len(columns)))

    def _fit(self, heading: str, column: Column) -> tuple[int, str] | None:
        """How closely a heading names a column, the lower the closer, and the unit that it gives."""
        if heading not in self._headings:
            whole = " ".join(heading.replace("$", " ").split())
            label, unit = label_and_unit(whole, self._index)
            self._headings[heading] = _heading_keys(label), _heading_keys(whole), unit
        keys, whole_keys, unit = self._headings[heading]
        names, phrases = _column_keys(column.name, column.aliases)
        misfit = unit and self._values.fits(f"1 {unit}", column.unit) is False
        # p(x) is not p in some unit x, but S (kPa) is not the settlement.
        if unit and (
            any(key in names for closeness, key in whole_keys[0] if closeness % 10 == 0) or (misfit and len(unit) == 1)
        ):
            keys, unit = whole_keys, ""
        elif misfit:
            return None
        symbols, words = keys
        closeness = min((closeness for closeness, key in symbols if key in names), default=None)
        if (
            closeness is None
            and words
            and (any(says(words, each) for each in phrases) or words == wording(column.text))
        ):
            closeness = _DESCRIBED
        return None if closeness is None else (closeness, unit)

    def _cells(self, match: _Match, given: set[str]) -> Iterator[Claim]:
        grid, count = match.grid, len(match.step.columns[0].cells)
        keyed = self._rows_by_key(match, count)
        filled = {at: [row for row, cell in enumerate(grid.column(at)) if cell.strip("-–— ")] for at in match.columns}
        full = {tuple(rows) for rows in filled.values() if len(rows) == count}
        # A table pasted from a spreadsheet has decimal points, whatever the writing around it has.
        exact = habit_of(cell for _, cells in grid.rows[:50] for cell in cells if is_value(cell)) == "point"
        for position, (column, unit) in match.columns.items():
            if column.address not in self._index.targets or column.address in given:
                continue
            cells, own = grid.column(position), filled[position]
            in_order = range(count) if len(cells) == count else own if len(own) == count else None
            whole = keyed if keyed and set(own) <= keyed.keys() else None
            rows = whole or {row: index for index, row in enumerate(in_order or ())} or keyed or {}
            if (
                not rows
                and len(full) == 1
                and len(own) == len(cells)
                and sum(len(each) == count for each in filled.values()) > len(filled) * 0.7
            ):
                # The other columns show which rows are the step's.
                rows = {row: index for index, row in enumerate(min(full))}
            if not rows and own:
                text = "; ".join(value_of(cells[row]) for row in own)
                doubt = say("worked.table_rows", found=len(own), count=count)
                yield self._claim(grid, 0, column.address, text, ClaimRank.SUM, doubt)
            for row, index in rows.items():
                if row in own:
                    claim = self._claim(grid, row, column.cells[index], with_unit(value_of(cells[row]), unit))
                    claim.exact = exact and "," not in claim.text
                    yield claim

    def _claim(
        self,
        grid: FigureTable,
        row: int,
        address: str,
        text: str,
        standing: ClaimRank = ClaimRank.RESULT,
        doubt: Message | None = None,
    ) -> Claim:
        target = self._index.targets[address]
        return Claim(
            target.name,
            text,
            grid.passage,
            grid.rows[row][0].number,
            standing,
            explicit=True,
            doubt=doubt,
            candidates=[target],
        )

    def _unnamed(self, match: _Match, found: set[str], used: set[int]) -> Iterator[Claim]:
        """A column of the step that no heading names may be one of those whose headings name nothing."""
        grid = match.grid
        spare = [
            heading
            for at, heading in enumerate(grid.headings)
            if at and at not in used and any(map(is_value, grid.column(at)))
        ]
        for column in match.step.columns if spare else ():
            item = self._index.rubric.items.get(column.cells[0])
            if item and item.marked and column.address not in found:
                doubt = say("worked.table_column", column=column.label, headings="; ".join(spare[:6]))
                yield self._claim(grid, 0, column.address, "", ClaimRank.FORMULA, doubt)

    def _unsure(self, matches: Sequence[_Match]) -> Iterator[Claim]:
        for match in matches:
            yield self._claim(match.grid, 0, match.step.address, "", ClaimRank.FORMULA, say("worked.table_unsure"))

    def _rows_by_key(self, match: _Match, count: int) -> dict[int, int] | None:
        """From the grid's rows to the step's, by a column that the rubric gives, or by the rows' own numbers."""
        grid, inputs = match.grid, self._index.rubric.all_inputs
        for position, (column, unit) in match.columns.items():
            given = [inputs[cell].value for cell in column.cells if cell in inputs]
            if len(set(given)) * 2 <= len(given) or not given:
                continue
            rows: dict[int, int] = {}
            for row, cell in enumerate(grid.column(position)):
                text = with_unit(value_of(cell), unit)
                free = (index for index in range(count) if index not in rows.values())
                if (
                    index := next((i for i in free if self._values.equals(text, given[i], column.unit)), None)
                ) is not None:
                    rows[row] = index
            if len(rows) == min(count, len(grid.rows)):
                return rows
        numbers = [cell.rstrip(".") for cell in grid.column(0)]
        counted = all(number.isdecimal() and len(number) < 4 and 0 < int(number) <= count for number in numbers)
        if counted and 0 not in match.columns and len(set(numbers)) == len(numbers):
            return {row: int(number) - 1 for row, number in enumerate(numbers)}
        return None


def _heading_keys(label: str) -> _Keys:
    """The whole heading, either side of its formula, it without ``(x)``, or the symbol after its words."""
    last_word = "" if ")" in label else label.rpartition(" ")[2]
    texts = (label, *label.split("=")[:2], re.sub(r"\(\w\)$", "", label), last_word)
    return [
        (10 * tier + closeness, (tier, _stem(spellings(text.strip())[tier])))
        for tier in (1, 2)
        for closeness, text in enumerate(texts)
        if text.strip()
    ], wording(label)


@lru_cache(maxsize=1024)
def _column_keys(name: str, aliases: tuple[str, ...]) -> tuple[set[tuple[int, str]], list[str]]:
    names = {(tier, _stem(spellings(each)[tier])) for each in (name, *aliases) for tier in (1, 2)}
    return names, [wording(alias) for alias in aliases if is_phrase(alias)]


def _stem(key: str) -> str:
    """S_i heads the column of S."""
    return re.sub(r"(?<=.)(?<!ph|ps|ch)(?<!^[xp])i(?='*$)", "", key)


def _with_others(best: _Match, matches: Sequence[_Match]) -> Iterator[_Match]:
    """One table may hold the columns of several steps."""
    yield best
    taken = set(best.columns)
    others = [match for match in matches if match.step is not best.step and match.grid is best.grid]
    for match in others:
        claimed = {position for other in others if other is not match for position in other.columns}
        own = {position: pair for position, pair in match.columns.items() if position not in taken | claimed}
        if own and len(match.grid.rows) == len(match.step.columns[0].cells):
            yield _Match(match.grid, match.step, own, match.score)
