"""Other values for a rubric's inputs, from ``NAME=VALUE`` as the instructor types it."""

import re
from collections.abc import Iterable

from grader.errors import GraderError
from grader.notation.errors import NotationError
from grader.notation.printing.plain import unit_text
from grader.rubric.fields import FieldReader
from grader.rubric.model import Input, Rubric, Value
from grader.rubric.solving import Solution, StepError, solve
from grader.rubric.variants.names import find_input, refuse_step
from grader.wording import Message, first_few, say


def solve_with(base: Solution, settings: Iterable[str]) -> Solution:
    """`base` with some inputs set anew. Raises `GraderError` with every faulty setting, or the step that breaks."""
    rubric = base.rubric
    inputs = {address: base.values[address] for address in rubric.all_inputs}
    changed = _read_settings(rubric, settings := list(settings))
    try:
        return solve(rubric, inputs | changed)
    except StepError as error:
        raise GraderError(say("key.set_breaks", settings="; ".join(settings)), *error.messages) from None


def _read_settings(rubric: Rubric, settings: Iterable[str]) -> dict[str, Value]:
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
    given = find_input(rubric, name := re.sub(r"\s*([][])\s*", r"\1", name))
    # A step's own name is not taken for another spelling of some input's symbol.
    if name not in (given.name, given.address):
        refuse_step(rubric, name)
    return given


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
    if value != given.value and given.address in rubric.exponents:
        raise GraderError(say("key.set_exponent", name=given.address, step=rubric.exponents[given.address][0]))
    return value
