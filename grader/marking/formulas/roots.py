"""Finds where a function of one variable is zero."""

import math
from collections.abc import Callable

from grader.marking.formulas.sampling import Domain

RealFunction = Callable[[float], float | None]

# Dense where answers usually lie. The odd offset keeps the grid off round numbers, which are often poles.
_POWERS = (*range(-15, -3), *(step / 8 for step in range(-24, 25)), *range(4, 16))
_POSITIVE = tuple(10 ** (power + 0.0137) for power in _POWERS)
_MOST_ROOTS = 12


def _grid(domain: Domain, steps: int) -> tuple[float, ...]:
    if isinstance(domain, tuple):
        return tuple(domain[0] + (domain[1] - domain[0]) * step / steps for step in range(steps + 1))
    negative = tuple(-value for value in reversed(_POSITIVE))
    return {"positive": _POSITIVE, "negative": negative}.get(domain, (*negative, 0.0, *_POSITIVE))


def roots_of(line: RealFunction, domain: Domain, *, coarse: bool = False) -> list[float]:
    """Those of the most ordinary size, where there are many."""
    grid = _grid(domain, 4 if coarse else 97)
    values = [line(x) for x in grid]
    found: list[float] = []
    for index in sorted(range(len(grid)), key=lambda index: abs(math.log(abs(grid[index]) or 1))):
        before, here, after = (values[i] if 0 <= i < len(grid) else None for i in (index - 1, index, index + 1))
        if here is None:
            continue
        if here == 0:
            # A run of zeros is two huge or tiny terms drowning the rest.
            found += [grid[index]] if before != 0 and after != 0 else []
        elif after and (here < 0) != (after < 0):
            found += _crossing(line, grid[index], grid[index + 1])
        elif before and after and (before < 0) == (here < 0) and abs(here) < 0.99 * min(abs(before), abs(after)):
            found += _dip(line, grid[index - 1], grid[index + 1])
        for edge in (index - 1, index + 1):
            if here and 0 <= edge < len(grid) and values[edge] is None:
                found += _before_edge(line, grid[index], grid[edge])
        if len(found) >= _MOST_ROOTS:
            break
    return found


def _crossing(line: RealFunction, low: float, high: float) -> list[float]:
    at_low, at_high = line(low) or 0.0, line(high) or 0.0
    size = max(abs(at_low), abs(at_high))
    value: float | None = size
    for _ in range(64):
        middle = (low + high) / 2
        if middle in (low, high) or not (value := line(middle)):
            break
        low, high = (middle, high) if (value < 0) == (at_low < 0) else (low, middle)
    # The sign also changes across a pole or a step.
    return [middle] if value is not None and abs(value) <= 1e-4 * size else []


def _dip(line: RealFunction, start: float, end: float) -> list[float]:
    """A double root, or two roots close together."""
    outer = line(start) or 1.0
    low, high = start, end
    for _ in range(70):
        left, right = low + (high - low) * 0.45, low + (high - low) * 0.55
        at_left, at_right = line(left), line(right)
        if at_left is None or at_right is None:
            return []
        if at_left / outer < 0:
            return _crossing(line, start, left) + _crossing(line, left, end)
        low, high = (low, right) if at_left / outer < at_right / outer else (left, high)
    return [low] if abs(at_left or 0) < 1e-12 * abs(outer) else []


def _before_edge(line: RealFunction, inside: float, outside: float) -> list[float]:
    """A root between the last point of the grid that has a value and the place where values end."""
    start, at_start = inside, line(inside) or 1.0
    for _ in range(55):
        middle = (inside + outside) / 2
        value = line(middle)
        if value is not None and value / at_start <= 0:
            return _crossing(line, start, middle) if value else [middle]
        inside, outside = (inside, middle) if value is None else (middle, outside)
    return []
