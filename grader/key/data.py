"""The key as JSON, for other programs."""

import json
import math
from collections.abc import Sequence

from grader.notation.printing.plain import unit_text
from grader.rubric.model import Item
from grader.rubric.selection import Picked
from grader.rubric.solving import Solution

FORMAT = 1


def key_data(solution: Solution) -> dict[str, object]:
    """What the JSON key holds: every input and step, each in its own unit."""
    rubric = solution.rubric
    return {
        "format": FORMAT,
        "title": rubric.title,
        "inputs": {
            address: {"value": _value(solution, address), "unit": unit_text(given.unit)}
            for address, given in rubric.all_inputs.items()
        },
        "steps": {
            address: {"value": _value(solution, address), "unit": unit_text(item.unit), **_text(solution, item)}
            for address, item in rubric.items.items()
        },
    }


def _value(solution: Solution, address: str) -> object:
    value = solution.in_unit(address)
    if isinstance(value, complex):
        return {"real": value.real, "imag": value.imag}
    if not isinstance(value, float):
        return value
    if not math.isfinite(value):
        return str(value)
    # A trip through SI makes 28° into 28.000000000000004.
    short = float(f"{value:.12g}")
    return (short if math.isclose(short, value, rel_tol=1e-15) else value) or 0.0


def _text(solution: Solution, item: Item) -> dict[str, str]:
    value = solution.values[item.address]
    if isinstance(value, Picked):
        return {"text": value.text}
    text = item.rule.answer_text(value, "point")
    return {} if text is None else {"text": text}


def render(solution: Solution, remarks: Sequence[str] = ()) -> str:
    return json.dumps(key_data(solution), indent=2, ensure_ascii=False, allow_nan=False) + "\n"
