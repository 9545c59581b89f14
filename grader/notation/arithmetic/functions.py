"""The built-in functions and constants: their spellings, their arithmetic and what they do to dimensions."""

import cmath
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from grader.notation.errors import NotationError, TooLargeError
from grader.notation.limits import MAX_FACTORIAL
from grader.notation.numbers.rounding import NOISE, round_half_away
from grader.wording import say

CONSTANTS = {"π": "pi", "e": "e", "i": "i", "j": "i", "∞": "inf", "inf": "inf", "infty": "inf", "infinity": "inf"}
CONSTANT_VALUES: dict[str, float | complex] = {"pi": math.pi, "e": math.e, "i": 1j, "inf": math.inf}

MANY = 10_000


@dataclass(frozen=True, slots=True)
class Builtin:
    """A function that every formula may call. It takes from `fewest` to `most` arguments."""

    compute: Callable[..., Any]
    rule: Literal["plain", "trig", "angle", "same", "multiple", "root", "ratio", "sign", "special"] = "plain"
    """plain, trig, angle: of numbers without a dimension (`trig` takes an angle, `angle` gives one). same: all
    arguments and the result share a dimension. multiple: likewise, given a second argument. ratio: an angle from
    quantities alike. sign: a plain number from anything."""
    fewest: int = 1
    most: int = 1
    of_complex: Callable[..., Any] | None = None
    smooth: bool = True


def _circular(function: Callable[[float], float]) -> Callable[[float], float]:
    def compute(angle: float) -> float:
        # π is not exact, so sin(7π) would be 1e-15, and tan 90° a large number instead of an error.
        result = function(angle)
        return 0.0 if abs(result) < 4e-16 * abs(angle) < 1e-6 else result

    return compute


_sin, _cos = _circular(math.sin), _circular(math.cos)


def _settled(ratio: float) -> float:
    return float(f"{ratio:.12g}")


def _cut_off(number: float, decimals: float, whole: Callable[[float], int]) -> float:
    scale = math.pow(10, int(decimals))
    return math.copysign(whole(_settled(abs(number) * scale)) / scale, number)


def _factorial(number: float) -> float:
    if number > MAX_FACTORIAL:
        raise TooLargeError(say("notation.factorial_too_large", limit=MAX_FACTORIAL))
    return float(math.factorial(int(number))) if number == int(number) else math.gamma(number + 1)


def _root(number: float, degree: float) -> float:
    if number < 0 and degree % 2 == 1:
        return -math.pow(-number, 1 / degree)
    return math.pow(number, 1 / degree)


def _log(number: float, base: float = 10) -> float:
    return math.log10(number) if base == 10 else math.log(number) / math.log(base)


def _flat(arguments: tuple[Any, ...]) -> list[Any]:
    return [each for argument in arguments for each in (argument if isinstance(argument, tuple) else (argument,))]


def _sum(*terms: Any) -> Any:
    values = _flat(terms)
    total = sum(values)
    return 0.0 if abs(total) < 1e-14 * max(map(abs, values)) else total


def _interpolate(x: float, xs: tuple[float, ...], ys: tuple[float, ...]) -> float:
    points = sorted(zip(xs, ys, strict=True))
    low, high = points[0][0], points[-1][0]
    margin = NOISE * max(abs(low), abs(high))
    if low - margin <= x <= high + margin:
        x = min(max(x, low), high)
        for (x0, y0), (x1, y1) in itertools.pairwise(points):
            if x0 <= x <= x1 and x1 > x0:
                return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    raise NotationError(say("notation.outside_points"))


BUILTINS: dict[str, Builtin] = {
    "sin": Builtin(_sin, "trig", of_complex=cmath.sin),
    "cos": Builtin(_cos, "trig", of_complex=cmath.cos),
    "tan": Builtin(lambda x: _sin(x) / _cos(x), "trig", of_complex=cmath.tan),
    "cot": Builtin(lambda x: _cos(x) / _sin(x), "trig"),
    "sec": Builtin(lambda x: 1 / _cos(x), "trig"),
    "csc": Builtin(lambda x: 1 / _sin(x), "trig"),
    "asin": Builtin(math.asin, "angle"),
    "acos": Builtin(math.acos, "angle"),
    "atan": Builtin(math.atan, "angle"),
    "acot": Builtin(lambda x: math.atan(1 / x) if x else math.pi / 2, "angle"),
    "asec": Builtin(lambda x: math.acos(1 / x), "angle"),
    "acsc": Builtin(lambda x: math.asin(1 / x), "angle"),
    "atan2": Builtin(math.atan2, "ratio", 2, 2),
    "sinh": Builtin(math.sinh, of_complex=cmath.sinh),
    "cosh": Builtin(math.cosh, of_complex=cmath.cosh),
    "tanh": Builtin(math.tanh, of_complex=cmath.tanh),
    "coth": Builtin(lambda x: 1 / math.tanh(x)),
    "sech": Builtin(lambda x: 1 / math.cosh(x)),
    "csch": Builtin(lambda x: 1 / math.sinh(x)),
    "asinh": Builtin(math.asinh),
    "acosh": Builtin(math.acosh),
    "atanh": Builtin(math.atanh),
    "acoth": Builtin(lambda x: math.atanh(1 / x)),
    "exp": Builtin(math.exp, of_complex=cmath.exp),
    "ln": Builtin(math.log, of_complex=cmath.log),
    "log": Builtin(_log, most=2),
    "erf": Builtin(math.erf),
    "erfc": Builtin(math.erfc),
    "sqrt": Builtin(math.sqrt, "root", of_complex=cmath.sqrt),
    "root": Builtin(_root, "root", 2, 2),
    "abs": Builtin(abs, "same", smooth=False),
    "sign": Builtin(lambda x: float((x > 0) - (x < 0)), "sign", smooth=False),
    "factorial": Builtin(_factorial),
    "binom": Builtin(lambda n, k: _factorial(n) / _factorial(k) / _factorial(n - k), fewest=2, most=2),
    "min": Builtin(lambda *xs: min(_flat(xs)), "same", most=MANY, smooth=False),
    "max": Builtin(lambda *xs: max(_flat(xs)), "same", most=MANY, smooth=False),
    "sum": Builtin(_sum, "same", most=MANY),
    "mean": Builtin(lambda *xs: _sum(*xs) / len(_flat(xs)), "same", most=MANY),
    "ceil": Builtin(lambda x, step=1.0: math.ceil(_settled(x / step)) * step, "multiple", most=2, smooth=False),
    "floor": Builtin(lambda x, step=1.0: math.floor(_settled(x / step)) * step, "multiple", most=2, smooth=False),
    "round": Builtin(lambda x, n=0: round_half_away(x, max(min(int(n), 300), -300)), most=2, smooth=False),
    "roundup": Builtin(lambda x, n=0: _cut_off(x, n, math.ceil), most=2, smooth=False),
    "rounddown": Builtin(lambda x, n=0: _cut_off(x, n, math.floor), most=2, smooth=False),
    "mod": Builtin(lambda x, y: x - math.floor(_settled(x / y)) * y, "same", 2, 2, smooth=False),
    "real": Builtin(lambda z: z.real, "same"),
    "imag": Builtin(lambda z: z.imag, "same"),
    "conj": Builtin(lambda z: z.conjugate(), "same"),
    "arg": Builtin(cmath.phase, "ratio"),
    "radians": Builtin(math.radians, "angle"),
    "degrees": Builtin(math.degrees),
    "interp": Builtin(_interpolate, "special", 3, 3),
    "not": Builtin(lambda x: not x, "special", smooth=False),
    # The evaluator computes only the branch that is taken.
    "if": Builtin(lambda test, yes, no: yes if test else no, "special", 3, 3, smooth=False),
}

_CIRCULAR = {"tg": "tan", "cotg": "cot", "ctg": "cot", "cotan": "cot", "cosec": "csc"}
_CIRCULAR |= {name: name for name in ("sin", "cos", "tan", "cot", "sec", "csc")}
_SPELLINGS = (
    {name: name for name in BUILTINS}
    | _CIRCULAR
    | {prefix + spelling: "a" + name for spelling, name in _CIRCULAR.items() for prefix in ("a", "arc")}
    | {prefix + name: "a" + name for name in ("sinh", "cosh", "tanh", "coth") for prefix in ("ar", "arc")}
    | {"lg": "log", "sgn": "sign", "fact": "factorial", "ceiling": "ceil", "average": "mean", "combin": "binom"}
    | {"int": "floor", "trunc": "rounddown", "fabs": "abs", "signum": "sign", "conjugate": "conj"}
    | {"binomial": "binom", "nCr": "binom", "imreal": "real", "imaginary": "imag", "imconjugate": "conj"}
)
OF_RECIPROCAL = {"arcsech": "acosh", "arsech": "acosh", "arccsch": "asinh", "arcsch": "asinh"}
REWRITTEN = ("power", "pow", "cbrt", "log10", "log2", *OF_RECIPROCAL)
"""Spellings that the parser turns into other trees."""


def function_named(word: str) -> str | None:
    """The canonical name of the function that a word spells, even as a spreadsheet's ``SQRT`` or a phone's ``Sin``."""
    if word.isupper() or word.istitle():
        word = word.lower()
    return word if word in REWRITTEN else _SPELLINGS.get(word)
