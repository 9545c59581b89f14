"""How a value is read from a lookup table, or interpolated between the cells of two columns."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import Digits
from grader.notation.tree import Binary, Call, Measured, Name, Node, children, walk
from grader.notation.units.model import NO_UNIT
from grader.rubric.lookup import Axis, Lookup
from grader.typesetting.evidence import stated
from grader.typesetting.lines import WorkingLines
from grader.typesetting.model import KeyLine, Math
from grader.typesetting.prose import plain_prose
from grader.typesetting.substitution import result_sign, worked_out
from grader.typesetting.symbols import symbol_of
from grader.typesetting.values import KeyValues, Quantity, signed


def is_reading(values: KeyValues, call: Call) -> bool:
    """Whether a call reads a lookup table or interpolates."""
    return call.function in values.rubric.lookups or call.function == "interp"


def read(work: WorkingLines, call: Call, name: Name | None) -> Name:
    """Adds the lines of a reading at names or literals. `name` is the item that is its result, if there is one."""
    values, lookup = work.values, work.values.rubric.lookups.get(call.function)
    if lookup is None:
        keys = call.arguments[:1]
        first = _named(values, children(call.arguments[2])[0])
        unit, head, source = values[first.id].unit, symbol_of("f"), work.word("key.interpolating")
    else:
        keys = call.arguments
        unit, head = lookup.unit, symbol_of(call.function)
        title = plain_prose(values.rubric, lookup.text) or call.function.partition(".")[0]
        source = work.word("key.from_table", table=title)
    run: list[str | Math] = [source]
    for index, key in enumerate(keys):
        if lookup and not isinstance(key, Name):
            key = values.add(replace(values[_named(values, key).id], symbol=symbol_of(lookup.axes[index].name)))
        run += ["; " if index else " ", *stated(values, key)]
    # Several columns read in one row need one sentence.
    if (lead := KeyLine((*run, ":"))) not in [line for line in work.lines if line.style != "formula"][-1:]:
        work.lines.append(lead)

    name = name or values.add(Quantity(values.called(head, keys), values.compute(call), unit, Digits()))
    result, at = values[name.id], [_named(values, key) for key in keys]

    def in_row(across: Node, key: Name) -> Node:
        symbol = values.called(head, (values[key.id].literal(), keys[1]))
        partial = values.add(Quantity(symbol, values.compute(across), unit, Digits()))
        work.formula(partial, *worked_out(values, across, values[partial.id]))
        return partial

    if lookup and _is_listed(lookup, [values[key.id] for key in at], result):
        work.formula(name, result_sign(result), result.literal())
    else:
        tree = _from_table(values, lookup, at, in_row) if lookup else _interpolated(values, at[0], call)
        work.formula(name, *worked_out(values, tree, result))
    return name


def _is_listed(lookup: Lookup, keys: list[Quantity], result: Quantity) -> bool:
    """Whether the keys, as printed, are in the table, with the printed result beside them."""
    printed = [key.unit.to_si(key.rounded()) if key.is_number else key.value for key in keys]
    try:
        listed = all(len(lookup.weights(axis, key)) == 1 for axis, key in enumerate(printed))
        return listed and result.digits.round(result.unit.from_si(lookup(*printed))) == result.rounded()
    except NotationError:
        return False


def near(values: KeyValues, call: Call) -> Node:
    """A reading as arithmetic on its keys, between the entries that they now fall between."""
    if lookup := values.rubric.lookups.get(call.function):
        return _from_table(values, lookup, call.arguments, lambda across, _: across)
    return _interpolated(values, call.arguments[0], call)


def _from_table(values: KeyValues, lookup: Lookup, keys: Sequence[Node], in_row: Callable[[Node, Name], Node]) -> Node:
    """In a two-way table, `in_row` is given the interpolation along each of two rows, and that row's key."""
    places = [[index for index, _ in lookup.weights(axis, values.compute(key))] for axis, key in enumerate(keys)]
    listed = [
        [_entry(values, axis.keys[index], axis) for index in indices]
        for axis, indices in zip(lookup.axes, places, strict=True)
    ]
    columns = places[1] if len(places) > 1 else [0]
    cells = [[_entry(values, lookup.values[row][column], lookup) for column in columns] for row in places[0]]

    def along(axis: int, entries: Sequence[Node]) -> Node:
        return _between(keys[axis], list(zip(listed[axis], entries, strict=True)))

    if len(columns) == 1:
        return along(0, [row[0] for row in cells])
    if len(cells) == 1:
        return along(1, cells[0])
    return along(0, [in_row(along(1, pair), key) for key, pair in zip(listed[0], cells, strict=True)])


def _between(key: Node, points: Sequence[tuple[Node, Node]]) -> Node:
    if len(points) == 1:
        return points[0][1]
    (x0, y0), (x1, y1) = points
    share = Binary("/", Binary("-", key, x0), Binary("-", x1, x0))
    return Binary("+", y0, Binary("*", Binary("-", y1, y0), share))


def _interpolated(values: KeyValues, key: Node, call: Call) -> Node:
    """From the point of an ``interp`` that a key falls on, or the two that it falls between."""
    xs, ys = ([_named(values, cell) for cell in children(each)] for each in call.arguments[1:])
    x = values.compute(key)
    points = sorted(zip(xs, ys, strict=True), key=lambda point: [values[name.id].value for name in point])
    if hits := [point for point in points if math.isclose(values[point[0].id].value, x, rel_tol=1e-11)]:
        return hits[0][1]
    above = next(index for index, point in enumerate(points) if values[point[0].id].value > x)
    return _between(key, points[above - 1 : above + 1])


def _entry(values: KeyValues, value: object, owner: Axis | Lookup) -> Name:
    """A key or a value of a table, with the digits that it has there."""
    digits = owner.typed.get(value) if isinstance(value, float) else None
    return values.add(Quantity(Math("", ""), value, owner.unit, typed=signed(digits, owner.unit) if digits else None))


def _named(values: KeyValues, node: Node) -> Name:
    if isinstance(node, Name):
        return node
    unit = next((each.unit for each in walk(node) if isinstance(each, Measured)), NO_UNIT)
    return values.add(Quantity(Math("", ""), values.compute(node), unit))
