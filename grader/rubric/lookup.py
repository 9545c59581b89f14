"""Lookup tables, one-way or two-way, by exact key or by linear interpolation. They never extrapolate."""

import bisect
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from grader.errors import GraderError
from grader.notation.arithmetic.dimensions import Signature, ValueType
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import Digits
from grader.notation.printing.plain import quantity_text
from grader.notation.units.model import NO_UNIT, Unit
from grader.rubric.data_rows import DataRows
from grader.rubric.fields import switch
from grader.rubric.schema import TableSpec
from grader.wording import say


@dataclass(frozen=True)
class Axis:
    """The keys of a table along one direction."""

    name: str
    unit: Unit
    keys: tuple[float, ...] | tuple[str, ...]
    """Words, or numbers in SI in rising order."""
    typed: Mapping[float, str] = field(default_factory=dict, compare=False)
    """The digits with which each number was written."""

    def shown(self, key: float | str) -> str:
        return key if isinstance(key, str) else quantity_text(self.unit.from_si(key), self.unit, Digits(figures=6))


@dataclass(frozen=True)
class Lookup:
    """One column of a one-way table, or a whole two-way table, which formulas call like a function."""

    name: str
    axes: tuple[Axis, ...]
    values: tuple[tuple[float | None, ...], ...]
    """In SI: a row for each key of the first axis, holding one value, or one for each key of the second."""
    unit: Unit
    linear: bool
    text: str = ""
    typed: Mapping[float, str] = field(default_factory=dict, compare=False)
    """The digits with which each value was written."""
    handout: bool | None = None
    """Whether question papers show the table. None: if the key reads from it, unless it would give an answer away."""

    @property
    def signature(self) -> Signature:
        kinds = (
            ValueType(type="text") if isinstance(axis.keys[0], str) else ValueType.of(axis.unit) for axis in self.axes
        )
        return Signature(tuple(kinds), ValueType.of(self.unit))

    def __call__(self, *keys: float | str) -> float:
        columns = self.weights(1, keys[1]) if len(keys) > 1 else [(0, 1.0)]
        total = 0.0
        for row, row_weight in self.weights(0, keys[0]):
            for column, weight in columns:
                if (value := self.values[row][column]) is None:
                    raise NotationError(say("rubric.table_gap", table=self.name, key=self.axes[0].shown(keys[0])))
                total += value * row_weight * weight
        return total

    def weights(self, along: int, key: float | str) -> list[tuple[int, float]]:
        """The one or two positions on an axis that a key falls on or between, each with its share."""
        axis = self.axes[along]
        numbers = [listed for listed in axis.keys if not isinstance(listed, str)]
        if isinstance(key, str):
            hits = [index for index, listed in enumerate(axis.keys) if str(listed).casefold() == key.casefold()]
        else:
            above = bisect.bisect_left(numbers, key)
            around = range(max(above - 1, 0), min(above + 1, len(numbers)))
            hits = [index for index in around if math.isclose(numbers[index], key, rel_tol=1e-9)]
            if not hits and self.linear:
                if len(around) < 2:
                    low, high = axis.shown(numbers[0]), axis.shown(numbers[-1])
                    raise NotationError(
                        say("rubric.outside_table", table=self.name, key=axis.shown(key), low=low, high=high)
                    )
                share = (key - numbers[above - 1]) / (numbers[above] - numbers[above - 1])
                return [(above - 1, 1 - share), (above, share)]
        if not hits:
            keys = "; ".join(axis.shown(listed) for listed in axis.keys[:20])
            raise NotationError(say("rubric.not_in_table", table=self.name, key=axis.shown(key), keys=keys))
        return [(hits[0], 1.0)]


def build_lookups(name: str, spec: TableSpec, grid: DataRows) -> list[Lookup]:
    """One for each column of values; or one alone, if the first heading is ``rows \\ columns``."""
    if len(grid.headings) < 2:
        raise GraderError(say("rubric.table_too_narrow"))
    down, two_way, across = (part.strip() for part in grid.headings[0].partition("\\"))
    if not two_way and not any(map(str.isalpha, down)):
        raise GraderError(say("rubric.no_rows"))
    label, key_unit = grid.heading(down)
    first, order = _axis(label, key_unit, grid.column(0, key_unit), grid.digits((r[0] for r in grid.rows), key_unit))
    if sorted(order) not in (order, order[::-1]):
        grid.faults.warn([say("rubric.keys_out_of_order")])
    linear, text = spec.lookup != "exact", spec.text or ""
    handout = None if spec.handout is None else switch(spec.handout)
    others = list(range(1, len(grid.headings)))
    if two_way:
        unit, (label, key_unit) = grid.fields.units.parse(spec.unit or ""), grid.heading(across)
        words = key_unit == NO_UNIT and any(heading[:1].isalpha() for heading in grid.headings[1:])
        keys = [heading if words else grid.number(heading, key_unit) for heading in grid.headings[1:]]
        second, across_order = _axis(label, key_unit, keys, grid.digits(grid.headings[1:], key_unit))
        columns = [grid.numbers(index, unit, gaps=True) for index in others]
        values = tuple(tuple(columns[column][row] for column in across_order) for row in order)
        typed = grid.digits((cell for row in grid.rows for cell in row[1:]), unit)
        return [Lookup(name, (first, second), values, unit, linear, text, typed, handout)]
    lookups = []
    # A column with no number in it holds remarks.
    others = [index for index in others if any(row[index][:1] in tuple("0123456789+-−.,") for row in grid.rows)]
    for index in others:
        column, unit = grid.heading(grid.headings[index])
        unit = grid.fields.units.parse(spec.unit) if spec.unit and unit == NO_UNIT else unit
        cells = grid.numbers(index, unit, gaps=True)
        titles = [f"{name}.{column}", *([name] if len(others) == 1 else [])]
        values, typed = tuple((cells[row],) for row in order), grid.digits((row[index] for row in grid.rows), unit)
        lookups += [Lookup(title, (first,), values, unit, linear, text, typed, handout) for title in titles]
    if not lookups:
        raise GraderError(say("rubric.table_too_narrow"))
    return lookups


def _axis(name: str, unit: Unit, keys: Sequence[object], typed: Mapping[float, str]) -> tuple[Axis, list[int]]:
    words, numbers = [key for key in keys if isinstance(key, str)], [key for key in keys if isinstance(key, float)]
    order = list(range(len(words))) or sorted(range(len(numbers)), key=numbers.__getitem__)
    axis = Axis(name, unit, tuple(words) or tuple(sorted(numbers)), typed)
    seen: set[float | str] = set()
    for key in axis.keys:
        if (folded := key.casefold() if isinstance(key, str) else key) in seen:
            raise GraderError(say("rubric.repeated_table_key", key=axis.shown(key)))
        seen.add(folded)
    return axis, order
