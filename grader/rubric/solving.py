"""Computes every step of a rubric from its inputs, at full precision."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from grader.errors import GraderError
from grader.notation.errors import NotationError
from grader.rubric.faults import located
from grader.rubric.model import Item, Rubric, Value, Values
from grader.wording import say


class StepError(GraderError):
    """These inputs leave a step without a value."""


@dataclass(frozen=True, eq=False)
class Solution:
    """Every value of a rubric, for one set of inputs."""

    rubric: Rubric
    values: Values
    """Of every input and item, by address. A formula step or a manual one has None."""
    memo: dict[Any, Any] = field(default_factory=dict, repr=False)
    """What marking has worked out from these values, kept for the next student who has the same."""

    def in_unit(self, address: str) -> Value:
        """A number in its own unit; anything else as it is."""
        value = self.values[address]
        owner = self.rubric.items.get(address) or self.rubric.all_inputs[address]
        return owner.unit.from_si(value) if isinstance(value, float | complex) else value


def solve(rubric: Rubric, inputs: Mapping[str, Value] | None = None) -> Solution:
    """Computes every step, or raises `StepError`. `inputs`, in SI and by address, replace the rubric's own."""
    values = {address: given.value for address, given in rubric.all_inputs.items()} | dict(inputs or {})
    for item, error in compute_items(rubric.items.values(), values):
        fault = say("rubric.step_breaks", step=item.address, cause=error.message)
        raise StepError(located(rubric.path, item.line, item.name, fault))
    return Solution(rubric, values)


def compute_items(items: Iterable[Item], values: dict[str, Value]) -> Iterator[tuple[Item, NotationError]]:
    """Adds the items to `values`. Yields each that fails of itself, and not because an earlier one has."""
    for item in items:
        try:
            values[item.address] = item.rule.reference(item, values)
        except NotationError as error:
            yield item, error
        except KeyError:
            continue
