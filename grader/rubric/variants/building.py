"""The `variants` field -> checked `Variants`."""

import re
from collections.abc import Mapping

from grader.errors import GraderError
from grader.notation.units.model import Unit
from grader.rubric.data_rows import EMPTY_CELLS, DataRows, read_grid
from grader.rubric.faults import Where
from grader.rubric.fields import option_texts
from grader.rubric.model import Condition, DataSet, Input, Options, Rubric, Value, Variants
from grader.rubric.namespace import AlreadyReportedError, Namespace, SharedDeclarations
from grader.rubric.schema import VariantsSpec
from grader.rubric.variants.conditions import read_condition
from grader.rubric.variants.names import find_input, inputs_named, set_key
from grader.rubric.variants.options import read_options, read_value, unit_of
from grader.wording import say

_HERE: Where = ("variants",)
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\])")


def build_variants(
    spec: VariantsSpec | None, rubric: Rubric, shared: SharedDeclarations, questions: Mapping[str, Namespace]
) -> Variants | None:
    if spec is None or not questions:
        return None
    faults, builder = shared.faults, _Builder(rubric, shared, questions)
    sets: dict[str, DataSet] = {}
    draws: dict[str, Options] = {}
    with faults.at(*_HERE):
        if sum(map(bool, (spec.data, spec.file, spec.draw))) != 1:
            raise GraderError(say("rubric.one_of_fields", fields="data, file, draw"))
        if spec.draw:
            draws = builder.draws(spec.draw)
            if not spec.seed:
                raise GraderError(say("variants.needs_seed"))
        else:
            if spec.seed is not None:
                faults.add((*_HERE, "seed"), say("variants.seed_with_sets"))
            sets = builder.sets(read_grid(spec.data or None, spec.file or None, _HERE, "data", shared.fields, faults))
    conditions = []
    for index, text in enumerate(spec.require or ()):
        where = (*_HERE, "require", index)
        with faults.at(*where):
            conditions.append(Condition(text, read_condition(text, questions), faults.line(where)))
    line = faults.line(_HERE)
    return Variants(tuple(builder.varied), sets, spec.seed or "", draws, tuple(conditions), line, builder.typed)


class _Builder:
    def __init__(self, rubric: Rubric, shared: SharedDeclarations, questions: Mapping[str, Namespace]) -> None:
        self.rubric, self.shared = rubric, shared
        declared = (pair for names in questions.values() for pair in names.declared.items())
        self._broken = {
            spelling
            for name, each in declared
            if shared.faults.found and each.address not in rubric.all_inputs
            for spelling in (name, each.address)
        }
        self.varied: list[str] = []
        self.typed: dict[tuple[str, Value], str] = {}

    def draws(self, specs: Mapping[str, list[str]]) -> dict[str, Options]:
        draws = {}
        for name, texts in specs.items():
            with self.shared.faults.at(*_HERE, "draw", name):
                given = self._claim(name)
                options = draws[given.address] = read_options(text := "; ".join(texts), given, self.shared.fields)
                if isinstance(options, tuple):
                    self.typed |= {
                        (given.address, v): piece for v, piece in zip(options, option_texts(text), strict=True)
                    }
        return draws

    def sets(self, grid: DataRows) -> dict[str, DataSet]:
        if len(grid.headings) < 2 or inputs_named(self.rubric, self._split(grid.headings[0])[0]):
            raise GraderError(say("variants.first_column", heading=grid.headings[0]))
        columns: dict[int, tuple[Input, Unit]] = {}
        for index, heading in enumerate(grid.headings[1:], 1):
            with grid.faults.at(*grid.where):
                name, unit = self._split(heading)
                given = self._claim(name)
                columns[index] = given, (unit and unit_of(f"1 {unit}", given, grid.fields)) or given.unit
        sets: dict[str, DataSet] = {}
        for row, cells in enumerate(grid.rows):
            inputs = {given.address: self._cell(grid, row, at, given, unit) for at, (given, unit) in columns.items()}
            if not (key := set_key(cells[0])):
                grid.fault(row, say("variants.no_number"))
            elif key in sets:
                grid.fault(row, say("variants.repeated_set", number=cells[0]))
            else:
                sets[key] = DataSet(cells[0], inputs, grid.faults.line(grid.where) if grid.file else grid.lines[row])
        return sets

    def _split(self, heading: str) -> tuple[str, str]:
        """``h[2] (m)`` is a name and a unit; ``h[2]`` is only a name."""
        found = _WITH_UNIT.fullmatch(heading)
        if not found or inputs_named(self.rubric, heading) or (found[3] or "").isdigit():
            return heading, ""
        return found[1], (found[2] or found[3] or "").strip().removeprefix("-")

    def _cell(self, grid: DataRows, row: int, column: int, given: Input, unit: Unit) -> Value:
        try:
            if (cell := grid.rows[row][column]) in EMPTY_CELLS:
                raise GraderError(say("rubric.empty_cell"))
            value = read_value(cell, unit, given, grid.fields)
        except GraderError as error:
            grid.fault(row, say("rubric.bad_cell", heading=grid.headings[column], cause=error.messages[0]))
            return given.value
        self.typed[given.address, value] = cell
        return value

    def _claim(self, name: str) -> Input:
        if name in self._broken:
            raise AlreadyReportedError
        given = find_input(self.rubric, name)
        if given.address in self.varied:
            raise GraderError(say("variants.repeated_input", name=given.address))
        if given.also:
            raise GraderError(say("variants.has_also", name=given.address))
        step, how = self.rubric.exponents.get(given.address, ("", ""))
        if how == "^":  # A format-1 rubric that varies the order of a root must load; `check` reports it.
            raise GraderError(say("variants.power_of_unit", name=given.address, step=step))
        self.varied.append(given.address)
        return given
