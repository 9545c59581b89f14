"""Other values for a rubric's inputs, from ``NAME=VALUE`` as the instructor types it."""

import re
from collections.abc import Iterable

from grader.errors import GraderError
from grader.notation.arithmetic.dimensions import TypeChecker, ValueType
from grader.notation.errors import NotationError
from grader.notation.printing.plain import unit_text
from grader.notation.tree import Binary, Call, Node, names_in, walk
from grader.notation.units.model import NO_DIMENSION
from grader.rubric.fields import FieldReader
from grader.rubric.model import Input, Rubric, Value
from grader.rubric.solving import Solution, StepError, solve
from grader.rubric.suggestions import near_miss
from grader.rubric.variants.names import inputs_named
from grader.wording import Message, say
from grader.wording.shortening import first_few


def solve_with(base: Solution, settings: Iterable[str]) -> Solution:
    """`base` with some inputs set anew. Raises `GraderError` with every faulty setting, or the step that breaks."""
    rubric = base.rubric
    inputs = {address: base.values[address] for address in rubric.all_inputs}
    changed = read_settings(rubric, settings := list(settings))
    try:
        return solve(rubric, inputs | changed)
    except StepError as error:
        raise GraderError(say("key.set_breaks", settings="; ".join(settings)), *error.messages) from None


def read_settings(rubric: Rubric, settings: Iterable[str]) -> dict[str, Value]:
    """By address, in SI."""
    values: dict[str, Value] = {}
    faults: list[Message] = []
    for setting in settings:
        name, _, text = (piece.strip() for piece in setting.partition("="))
        try:
            if not name or not text:
                raise GraderError(say("key.set_shape"))
            given = _input_named(rubric, name)
            if given.address in values:
                raise GraderError(say("key.set_twice", name=given.address))
            values[given.address] = _value(rubric, given, text)
        except GraderError as error:
            faults += [say("key.set_fault", setting=setting, cause=message) for message in error.messages]
    if faults:
        raise GraderError(*faults)
    return values


def _input_named(rubric: Rubric, name: str) -> Input:
    steps = [each for each in (*rubric.items, *rubric.steps) if name in (each, each.partition(".")[2])]
    found = inputs_named(rubric, re.sub(r"\s*([][])\s*", r"\1", name))
    # A step's own name is not taken for another spelling of some input's symbol.
    found = [given for given in found if not steps or name in (given.name, given.address)]
    if len(found) == 1:
        return found[0]
    if found:
        raise GraderError(say("key.set_ambiguous", name=name, names=", ".join(given.address for given in found)))
    raise GraderError(say("key.set_step", name=steps[0]) if steps else _why_unknown(rubric, name))


def _why_unknown(rubric: Rubric, name: str) -> Message:
    question, dot, rest = name.partition(".")
    if not dot or question not in (each.id for each in rubric.questions):
        question, rest = "", name
    within = [given for given in rubric.all_inputs.values() if given.address.startswith(question and f"{question}.")]
    if cells := [given.address for given in within if given.name.startswith(rest.partition("[")[0] + "[")]:
        return say("key.set_column", first=cells[0], last=cells[-1])
    if rest in rubric.all_inputs:
        return say("key.set_shared", name=rest)
    addresses = {given.name: given.address for given in reversed(within)}
    if isinstance(hint := near_miss(rest, addresses), Message):
        hint = say("rubric.near_miss", name=addresses[str(hint.fields["name"])])
    return say("key.set_unknown", name=name, hint=hint or near_miss(name, rubric.all_inputs))


def _value(rubric: Rubric, given: Input, text: str) -> Value:
    if isinstance(given.value, str):
        return text
    users = [address for address, item in rubric.items.items() if given.address in item.needs]
    used = say("key.set_used_by", steps=first_few(users, 4)) if users else ""
    fields = FieldReader(rubric.decimal, rubric.units)
    try:
        written = fields.quantity(text, given.unit).unit
    except NotationError as error:
        raise GraderError(say("key.set_unreadable", name=given.address, cause=error.message, used=used)) from None
    if written and (written.dimension, written.sort == "angle") != (given.unit.dimension, given.unit.sort == "angle"):
        if not given.unit.factors:
            raise GraderError(say("key.set_no_unit", name=given.address, used=used))
        raise GraderError(say("key.set_dimension", name=given.address, unit=unit_text(given.unit), used=used))
    value = fields.value_in(text, given.unit)
    if (isinstance(value, complex) and not isinstance(given.value, complex)) or abs(value) == float("inf"):
        raise GraderError(say("key.set_not_real", name=given.address, used=used))
    if value != given.value and (step := _raises_a_quantity(rubric, given.address)):
        raise GraderError(say("key.set_exponent", name=given.address, step=step))
    return value


def _raises_a_quantity(rubric: Rubric, address: str) -> str:
    """The first step in which an input is the power of something with a unit, so that its dimension hangs on it."""
    for item in rubric.items.values():
        if item.rule.methods and address in item.needs:
            for node in walk(item.rule.methods[0].computed):
                match node:
                    case Binary("^", base, power) | Call("root", (base, power)) if address in names_in(power):
                        if _has_dimension(rubric, base):
                            return item.address
    return ""


def _has_dimension(rubric: Rubric, tree: Node) -> bool:
    owners = (rubric.items.get(name) or rubric.all_inputs[name] for name in names_in(tree))
    kinds = {owner.address: ValueType.of(owner.unit) for owner in owners}
    signatures = {name: lookup.signature for name, lookup in rubric.lookups.items()}
    constants = {name: given.value for name, given in rubric.all_inputs.items()}
    try:
        return TypeChecker(kinds, signatures, constants).of(tree).dimension != NO_DIMENSION
    except (NotationError, KeyError):
        return False
