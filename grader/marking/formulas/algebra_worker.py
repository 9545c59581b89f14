"""The process that works out calculus: for a line of JSON, it writes “parsed” and then a line of JSON.

It never sees a student's text, only LaTeX that the grader printed, with letters in place of all names and numbers.
It imports nothing of the grader, so it runs however the grader was installed.
"""

import faulthandler
import json
import sys
from collections.abc import Callable
from functools import reduce
from typing import Any

_FUNCTIONS = {"log": "ln", "Abs": "abs", "Max": "max", "Min": "min", "binomial": "binom", "ceiling": "ceil"} | {
    name: name
    for name in """sin cos tan cot sec csc asin acos atan acot sinh cosh tanh coth asinh acosh atanh exp erf erfc sign
    factorial floor""".split()  # noqa: SIM905
}
_CONSTANTS = {"Pi": "pi", "Exp1": "e", "ImaginaryUnit": "i", "Infinity": "inf"}
_ABANDONED_SECONDS = 120
"""The grader stops long work. After this long by the clock, the grader itself must have been killed."""
_WARM_UP = (
    r"\int_{t_{0}}^{a} \left(b \times \sin\left(b\right) + \frac{t_{0}}{\sqrt{b} + t_{0}}\right) \, db",
    r"\int \left(\frac{b \times \exp\left(b\right)^{t_{0}}}{a}\right) \, db",
    r"\lim_{b \to \infty} \left(\frac{\ln\left(b\right)}{b - t_{0}}\right)",
    r"\sum_{b = t_{0}}^{a} \left(\frac{d}{db} \left(b^{t_{0}}\right)\right)",
)


def _parsed(latex: str) -> Any:
    from latex2sympy2_extended.latex2sympy2 import ConversionConfig, latex2sympy

    config = ConversionConfig(interpret_as_mixed_fractions=False, lowercase_symbols=False)
    plain = latex.replace(r"\left", "").replace(r"\right", "").replace(r"\,", "")
    return latex2sympy(plain, normalization_config=None, conversion_config=config)


def _work_out(parsed: Any, latex: str, numbers: dict[str, str], symbols: dict[str, Any]) -> list[Any]:
    import sympy

    values = {name.replace("{", "").replace("}", ""): digits for name, digits in numbers.items()}
    meanings = {}
    for symbol in parsed.atoms(sympy.Symbol):
        name = symbol.name.replace("{", "").replace("}", "")
        if name in values:
            meanings[symbol] = {"e": sympy.E, "i": sympy.I}.get(values[name]) or sympy.Rational(values[name])
        elif name in symbols:
            domain = symbols[name]
            sign = domain if isinstance(domain, str) else "positive" if domain[0] >= 0 else "real"
            meanings[symbol] = sympy.Symbol(name, **{sign: True})
    problem = _rebuilt(parsed, meanings)
    if "^{+}" not in latex and "^{-}" not in latex:
        problem = problem.replace(sympy.Limit, lambda *parts: sympy.Limit(*parts[:3], dir="+-"))
    result = problem.doit()
    # Of a result in cases, the first is the general one.
    return _as_json(result.replace(sympy.Piecewise, lambda *cases: cases[0][0]))


def _rebuilt(expression: Any, meanings: dict[Any, Any]) -> Any:
    """latex2sympy leaves its sums and products unevaluated, and sympy's calculus goes wrong on those."""
    if not expression.args:
        return meanings.get(expression, expression)
    parts = [_rebuilt(part, meanings) for part in expression.args]
    if expression.is_Pow and parts[1].is_Rational and abs(parts[1]) > 1000:
        raise OverflowError
    if expression.is_Pow and parts[0].is_Rational and max(abs(parts[0].p), parts[0].q).bit_length() > 4000:
        raise OverflowError
    return expression.func(*parts)


def _as_json(expression: Any) -> list[Any]:
    kind = type(expression).__name__
    if expression.is_Symbol:
        return ["name", expression.name]
    if expression.is_Rational:
        if max(abs(expression.p), expression.q).bit_length() > 1000:
            raise OverflowError
        above = ["number", str(expression.p)]
        return above if expression.q == 1 else ["binary", "/", above, ["number", str(expression.q)]]
    if kind in _CONSTANTS:
        return ["constant", _CONSTANTS[kind]]
    parts = [_as_json(part) for part in expression.args]
    if kind in ("Add", "Mul", "Pow"):
        return reduce(lambda left, right: ["binary", {"Add": "+", "Mul": "*", "Pow": "^"}[kind], left, right], parts)
    return ["call", _FUNCTIONS[kind], *parts]


def _or_none(step: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
    try:
        return step(*arguments, **named)
    except Exception:
        # Both libraries raise plain Exception, among others, for what they cannot do.
        return None


def _serve() -> None:
    # Both libraries load much on first use, which is not to count against the first student.
    for latex in _WARM_UP:
        _work_out(_parsed(latex), latex, {"t_{0}": "2"}, {"a": "positive", "b": "real"})
    print("ready", flush=True)
    for line in sys.stdin:
        faulthandler.dump_traceback_later(_ABANDONED_SECONDS, exit=True)
        problems = [(_or_none(_parsed, request["latex"]), request) for request in json.loads(line)]
        print("parsed", flush=True)
        print(json.dumps([_or_none(_work_out, parsed, **request) for parsed, request in problems]), flush=True)
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    _serve()
