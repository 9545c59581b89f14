"""Empirical formulas, which work on plain numbers, and so are right only in the units that they were fitted in."""

import math
import operator
from collections.abc import Iterator, Mapping
from dataclasses import replace

from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.printing.plain import si_unit, unit_text
from grader.notation.tree import Binary, Call, Measured, Name, Node, Number, children, names_in, substitute, walk
from grader.notation.units.model import NO_DIMENSION, NO_UNIT, TEMPERATURE, Unit
from grader.notation.units.spelling import USUAL_UNITS
from grader.wording import Message, say

Units = Mapping[str, Unit]
"""By address."""

_LENGTHS = (1e-3, 1e-2, 0.0254, 0.3048)
"""Of the systems that formulas are stated in, besides SI: millimetres, centimetres, inches and feet."""
_CELSIUS = tuple(map(Number, ("10", "15", "20", "25")))
"""Usual temperatures of reference: ``T - 20`` shows that a formula takes no kelvins."""
_MOLAR, _MEGAPASCAL = USUAL_UNITS.parse("mol/L"), USUAL_UNITS.parse("MPa")


def has_plain_number(unit: Unit) -> bool:
    """Whether an empirical formula takes the bare number of a value in this unit. An angle keeps its unit."""
    return bool(unit.factors) and unit.sort != "angle"


def on_plain_numbers(tree: Node, units: Units) -> Node:
    """With each name divided by the unit that it is taken in."""

    def plain(name: Name) -> Node:
        if not has_plain_number(unit := units.get(name.id, NO_UNIT)):
            return name
        number = Binary("-", name, Measured(Number("0"), unit)) if unit.offset else name
        return Binary("/", number, Measured(Number("1"), replace(unit, offset=0.0)), name.span)

    return substitute(tree, plain)


def looks_fitted(tree: Node) -> bool:
    """Whether it has what formulas from theory lack: an odd power, or a coefficient that is no small whole number."""
    for node in walk(tree):
        if isinstance(node, Number) and (float(node.digits) > 12 or float(node.digits) % 1 not in (0, 0.5)):
            return True
        if isinstance(node, Binary) and node.op == "^" and not isinstance(node.right, Number):
            return True
    return False


def doubtful_units(tree: Node, units: Units, stated: Units, result: Unit) -> Iterator[Message]:
    """Warns of names whose plain number hangs on the unit that they happen to be written in, unless it is `stated`."""
    for address in dict.fromkeys(_outside_trigonometry(tree)):
        if (unit := units.get(address, NO_UNIT)).sort == "angle" and unit.scale != 1:
            yield say("doubts.empirical_angle", name=_name(address))
    taken = {name: units[name] for name in names_in(tree) if name in units and has_plain_number(units[name])}
    unstated = {address: unit for address, unit in taken.items() if address.partition("[")[0] not in stated}
    if doubtful := [address for address in unstated if not _is_vouched_for(address, tree, taken, result)]:
        names = ", ".join(dict.fromkeys(f"{_name(address)} ({unit_text(taken[address])})" for address in doubtful))
        likely = {address: _likely_unit(address, tree, taken, result) for address in doubtful}
        remedy = say("doubts.empirical_state_units")
        if all(likely.values()):
            remedy = say("doubts.empirical_likely_units", likely=_as_taken_in(likely))
        own = _as_taken_in({address: unit_text(taken[address]) for address in doubtful})
        yield say("doubts.empirical_units", names=names, own=own, remedy=remedy)
        return
    akin = {address: unit for address, unit in unstated.items() if _share_a_base(unit, result)}
    foreign = {address: unit_text(unit) for address, unit in akin.items() if not _symbols(unit) <= _symbols(result)}
    if foreign and not math.isclose(result.scale, 1) and not _are_of_one_system(list(akin.values()), result):
        yield say("doubts.empirical_result", unit=unit_text(result), own=_as_taken_in(foreign))


def _share_a_base(one: Unit, other: Unit) -> bool:
    """Whether both hold a length, say, as mm and m³/s do."""
    return any(map(operator.mul, one.dimension, other.dimension))


def _is_vouched_for(address: str, tree: Node, taken: Units, result: Unit) -> bool:
    """Whether the formula, or the units around it, show that it was fitted in the unit that this name has."""
    unit = taken[address]
    if unit.offset and not _is_added(tree, address):
        return False
    if unit.dimension == TEMPERATURE and not unit.offset and not unit.difference:
        return math.isclose(unit.scale, 1) and all(Binary("-", Name(address), t) not in walk(tree) for t in _CELSIUS)
    if unit.dimension == _MOLAR.dimension:
        return math.isclose(unit.scale, _MOLAR.scale) or _symbols(unit) <= _symbols(result)
    if math.isclose(unit.scale, 1):
        return True
    if unit.sort:
        return _symbols(unit) <= _symbols(result) or _is_treated_as_percentage(tree, address)
    measures = [each for each in taken.values() if not each.sort]
    # The result's mm say nothing for a diameter in mm, if a length beside it is in m.
    akin = (each for each in measures if _share_a_base(each, unit))
    return all(_symbols(each) <= _symbols(result) for each in akin) or _are_of_one_system(measures, result)


def _likely_unit(address: str, tree: Node, taken: Units, result: Unit) -> str:
    """The unit that the formula needs if it is not the name's own; nothing where that cannot be told."""
    unit = taken[address]
    if unit.sort:
        return "1"
    if unit.offset:
        return "" if _is_added(tree, address) else "K"
    if unit.dimension == _MOLAR.dimension:
        return "mol/L"
    if unit.dimension == result.dimension == _MEGAPASCAL.dimension:
        return "MPa" if math.isclose(result.scale, _MEGAPASCAL.scale) and unit.scale != result.scale else ""
    in_metres = any(each.dimension[0] and math.isclose(each.scale, 1) for each in taken.values())
    is_si = in_metres and result.dimension != NO_DIMENSION and math.isclose(result.scale, 1)
    return unit_text(si_unit(unit.dimension)) if is_si and not unit.dimension[1] else ""


def _as_taken_in(units: Mapping[str, str]) -> str:
    return ", ".join(dict.fromkeys(f"{_name(address)}: {unit}" for address, unit in units.items()))


def _is_added(node: Node, address: str, *, in_sum: bool = False) -> bool:
    """Whether a name stands in a term of a polynomial, as a temperature in °C does and an absolute one does not."""
    match node:
        case Name():
            return in_sum and node.id == address
        case Binary("/", above, below):
            return _is_added(above, address, in_sum=in_sum) or _is_added(below, address)
        case Binary("^", base, Number("2" | "3")):
            return _is_added(base, address, in_sum=in_sum)
        case Binary(op="^") | Call():
            in_sum = isinstance(node, Call) and node.function not in ("sqrt", "root", "ln", "log")
        case Binary() if node.op != "*":
            in_sum = True
    return any(_is_added(child, address, in_sum=in_sum) for child in children(node))


def _name(address: str) -> str:
    return address.rpartition(".")[2].partition("[")[0]


def _symbols(unit: Unit) -> set[str]:
    return {symbol for symbol, _ in unit.factors}


def _outside_trigonometry(node: Node) -> Iterator[str]:
    """Names that are used as numbers. A lookup, like a sine, takes an angle with its unit."""
    if isinstance(node, Name):
        yield node.id
    elif isinstance(node, Binary) and node.op == "/" and isinstance(node.right, Measured):
        return
    elif not isinstance(node, Call) or (node.function in BUILTINS and BUILTINS[node.function].rule != "trig"):
        for child in children(node):
            yield from _outside_trigonometry(child)


def _is_treated_as_percentage(tree: Node, address: str) -> bool:
    """``w - 10`` and ``S/100`` show that the formula expects the number of percent."""
    for node in walk(tree):
        match node:
            case Binary("+" | "-", Name(name), Number(digits)) | Binary("+" | "-", Number(digits), Name(name)):
                if name == address and float(digits) > 1:
                    return True
            case Binary("/", Name(name), Number("100")) if name == address:
                return True
    return False


def _are_of_one_system(units: list[Unit], result: Unit) -> bool:
    """Whether one unit of length, one of mass and the second give them all, as for N, mm and MPa.

    Only a result with a dimension can vouch for another length than the metre.
    """
    has_dimension = result.dimension != NO_DIMENSION
    for length in (1.0, *(_LENGTHS if has_dimension else ())):
        masses = []
        for unit in (*units, *([result] if has_dimension else [])):
            rest, mass_power = unit.scale / length ** unit.dimension[0], unit.dimension[1]
            if mass_power:
                masses.append(rest ** (1 / mass_power))
            elif not math.isclose(rest, 1):
                break
        else:
            if all(math.isclose(mass, masses[0]) for mass in masses):
                return True
    return False
