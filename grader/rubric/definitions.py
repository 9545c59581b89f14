"""What a rubric defines for its formulas to use: units, lookup tables and selections."""

import re
from dataclasses import replace
from functools import partial

from grader.errors import GraderError
from grader.notation.arithmetic.dimensions import Signature, ValueType
from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.units.model import NO_UNIT, Unit
from grader.notation.units.spelling import UnitSystem
from grader.rubric.data_rows import read_grid
from grader.rubric.expansion import ROW_FUNCTIONS
from grader.rubric.faults import Faults
from grader.rubric.fields import FieldReader, whole_number
from grader.rubric.lookup import build_lookups
from grader.rubric.namespace import Declared, Namespace, SharedDeclarations
from grader.rubric.schema import RubricSpec, SelectionSpec
from grader.rubric.selection import MAX_SELECTIONS, Selection, check_forms, read_part
from grader.wording import say


def define_units(spec: RubricSpec, fields: FieldReader, faults: Faults) -> FieldReader:
    """A reader like `fields` that also knows the rubric's own units."""
    for name, text in (spec.units or {}).items():
        with faults.at("units", name):
            reading = fields.quantity(text)
            if not name.isalpha() or isinstance(reading.number, complex) or reading.number <= 0:
                raise GraderError(say("rubric.bad_unit_definition", name=name))
            base = reading.unit or NO_UNIT
            usual = fields.units.match(name, 0)
            if usual and usual[1] == len(name) and all(each.dimension != base.dimension for each in usual[0]):
                faults.warn([say("rubric.unit_replaced", name=name)])
            unit = Unit(((name, 1),), reading.number * base.scale, base.dimension, sort=base.sort)
            fields = replace(fields, units=UnitSystem({**fields.units.defined, name: unit}))
    return fields


def _claim(name: str, shared: SharedDeclarations) -> None:
    """Until it is built it counts as broken, so that formulas which use it add no errors of their own."""
    if not re.fullmatch(r"[^\W\d_]\w*", name):
        raise GraderError(say("rubric.bad_name", name=name))
    if name in BUILTINS or name in ROW_FUNCTIONS or any(key.partition(".")[0] == name for key in shared.callables):
        raise GraderError(say("rubric.function_taken", name=name))
    shared.broken.add(name)


def define_tables(spec: RubricSpec, shared: SharedDeclarations) -> None:
    """Makes the rubric's lookup tables callable from its formulas."""
    for name, table in (spec.tables or {}).items():
        with shared.faults.at("tables", name):
            _claim(name, shared)
            before = len(shared.faults.found)
            grid = read_grid(table.data, table.file, ("tables", name), "data", shared.fields, shared.faults)
            lookups = build_lookups(name, table, grid)
            if len(shared.faults.found) == before:
                shared.callables |= {lookup.name: lookup for lookup in lookups}
                shared.signatures |= {lookup.name: lookup.signature for lookup in lookups}
                shared.broken.discard(name)


def define_selections(spec: RubricSpec, shared: SharedDeclarations) -> None:
    """Makes the rubric's selections, and their parts, known to its formulas."""
    for name, selection in (spec.selections or {}).items():
        with shared.faults.at("selections", name):
            _claim(name, shared)
            _define_selection(name, selection, shared)
            shared.broken.discard(name)


def _define_selection(name: str, spec: SelectionSpec, shared: SharedDeclarations) -> None:
    parts = [read_part(part, text, shared.fields) for part, text in spec.parts.items()]
    check_forms(spec.written, parts)
    kinds = {part.name: ValueType.of(part.unit) for part in parts}
    names = Namespace(replace(shared, kinds=kinds, constants={}))
    for part in parts:
        names.declare(part.name, Declared(part.name))
    formula, amount = names.formula(names.parse(spec.value))
    if amount.type != "number" or amount.complex:
        raise GraderError(say("notation.undefined"))
    terms = whole_number(spec.terms or "1", 1, 4)
    selection = Selection(name, tuple(spec.written), tuple(parts), terms, shared.fields.decimal, formula.compute)
    if selection.size > MAX_SELECTIONS:
        raise GraderError(say("rubric.too_many_selections", count=selection.size, limit=MAX_SELECTIONS))
    shared.selections[name] = selection
    for index, part in enumerate(parts):
        shared.callables[f"{name}.{part.name}"] = partial(selection.part_of, index)
        shared.signatures[f"{name}.{part.name}"] = Signature((amount,), kinds[part.name])
