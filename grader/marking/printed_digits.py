"""How many digits of a reference are printed: enough for the printed number to earn full points as a response."""

import cmath
import itertools
from collections.abc import Iterator
from dataclasses import replace

from grader.marking.acceptance import Acceptance, Scalar
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import Digits, rounded
from grader.rubric.model import Item, Value, Values

_MOST_FIGURES = 15


def printed_digits(item: Item, value: Value, values: Values) -> Digits:
    """The item's own digits, unless its marking settings need others. `value` is in SI; a choice needs `values`."""
    if not item.marked or type(value) not in (float, complex) or not cmath.isfinite(value):
        return item.digits
    number = item.unit.from_si(value)
    if item.policy.figures:
        return Digits(figures=item.policy.figures, padded=True)
    return next((digits for digits in _ever_finer(item, number) if _earns(item, number, digits, values)), item.digits)


def _ever_finer(item: Item, number: Scalar) -> Iterator[Digits]:
    digits = item.digits
    yield digits
    if digits.decimals is None:
        yield from (Digits(figures=figures) for figures in range(digits.figures + 1, _MOST_FIGURES + 1))
        return
    most = Digits(figures=_MOST_FIGURES).places(abs(number))
    finer = (replace(digits, decimals=decimals) for decimals in itertools.count(digits.decimals + 1))
    yield from itertools.islice(finer, max(most - digits.decimals, 0))


def _earns(item: Item, number: Scalar, digits: Digits, values: Values) -> bool:
    shown = rounded(number, digits)
    if item.rule.answer_form != "choice":
        return Acceptance(item.policy, item.digits).accepts(shown, number)
    try:
        return item.rule.allows(item, values, item.unit.to_si(shown))
    except NotationError:
        return False
