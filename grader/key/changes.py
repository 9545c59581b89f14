"""What moved between two solutions of one rubric, old beside new."""

import cmath

from grader.notation.printing.plain import quantity_text
from grader.rubric.model import Value
from grader.rubric.selection import Picked
from grader.rubric.solving import Solution
from grader.typesetting.values import MOST_EXTRA_DIGITS, KeyValues
from grader.wording import Message, say


def describe_changes(before: Solution, after: Solution) -> list[Message | str]:
    """Lines for the terminal: the inputs, results and verdicts that differ."""
    rubric, old, new = after.rubric, KeyValues(before), KeyValues(after)
    moved = [address for address, value in after.values.items() if _differ(before.values[address], value)]
    inputs = [address for address in moved if address in rubric.all_inputs]
    results = [address for address in moved if address in rubric.items]
    verdicts = [address for address in results if not new[address].is_number]
    numbers = [address for address in results if address not in verdicts]
    if not inputs:
        return [say("key.nothing_changed")]
    lines: list[Message | str] = [say("key.inputs_changed"), *_table(old, new, inputs)]
    if numbers:
        lines += [say("key.results_moved", count=len(numbers)), *_table(old, new, numbers)]
    if verdicts:
        lines += [say("key.verdicts_flipped", count=len(verdicts)), *_table(old, new, verdicts)]
    return lines if results else [*lines, say("key.no_result_moved")]


def changed_inputs(before: Solution, after: Solution) -> str:
    """``1.N = 400 kN; 1.b = 1,6 m``."""
    values, inputs = KeyValues(after), after.rubric.all_inputs
    moved = (address for address in inputs if _differ(before.values[address], after.values[address]))
    return "; ".join(f"{address} = {_shown(values, address, 0)}" for address in moved)


def _differ(one: Value, other: Value) -> bool:
    if isinstance(one, Picked) and isinstance(other, Picked):
        return one.text != other.text
    if isinstance(one, float | complex) and isinstance(other, float | complex):
        return not cmath.isclose(one, other, rel_tol=1e-11)
    return bool(one != other)


def _shown(values: KeyValues, address: str, extra: int) -> str:
    quantity = values[address]
    if not quantity.is_number:
        return values.in_words(address)
    text = quantity_text(quantity.number, quantity.unit, quantity.finer(extra), values.rubric.decimal)
    return f"{quantity.value.text} ({text})" if isinstance(quantity.value, Picked) else text


def _table(old: KeyValues, new: KeyValues, addresses: list[str]) -> list[str]:
    rows = []
    for address in addresses:
        # A small move gets the digits that show it.
        for extra in range(MOST_EXTRA_DIGITS):
            was, now = _shown(old, address, extra), _shown(new, address, extra)
            if was != now:
                break
        rows.append((address, was, now))
    names, olds = (max(len(row[column]) for row in rows) for column in (0, 1))
    return [f"  {address:<{names}}  {was:>{olds}}  →  {now}" for address, was, now in rows]
