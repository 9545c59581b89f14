"""A student's calculator for the LaTeX that a key prints. It shares no code with the grader."""

import cmath
import itertools
import math
import operator
import re
from decimal import Decimal

YEAR = 365.25 * 86400
UNITS = {
    "m": 1, "cm": 1e-2, "mm": 1e-3, "g": 1e-3, "kg": 1, "s": 1, "N": 1, "kN": 1e3, "T": 1e4, "Pa": 1, "kPa": 1e3,
    "MPa": 1e6, "GPa": 1e9, "K": 1, "V": 1, "A": 1, "mA": 1e-3, "W": 1, "mW": 1e-3, "Ω": 1, "kΩ": 1e3, "kHz": 1e3,
    "nF": 1e-9, "ngày": 86400, "tháng": YEAR / 12, "năm": YEAR, "rad": 1, "kG": 9.80665, "kgf": 9.80665,
}  # fmt: skip
FUNCTIONS = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "exp")},
    **{"arc" + name: getattr(math, "a" + name) for name in ("sin", "cos", "tan")},
    **{"cot": lambda x: 1 / math.tan(x), "ln": math.log, "log": math.log10, "max": max, "min": min},
    **{"arg": cmath.phase, "round": lambda x, n: round(x + 1e-12, int(n)), "mod": math.fmod},
}
FENCES = {"(": lambda x: x, "|": abs, r"\lceil": math.ceil, r"\lfloor": math.floor}
ORDER = {"<": operator.lt, ">": operator.gt, r"\le": operator.le, r"\ge": operator.ge, r"\ne": operator.ne}
TOKEN = re.compile(r"\d+(?:\.\d+)?|\\text\{[^}]*\}|\\[a-zA-Z]+|\\.|\S")
SIGN = re.compile(r" (=|\\approx|<|>|\\le|\\ge|\\ne) ")
LITERAL = re.compile(r"-?(\d+(?:\.\d+)?)(?: \\times 10\^\{(-?\d+)\})?(\^\\circ|\\%|\\,(?!.*(?:times|[-+] )).*)?")


class NotNumeric(Exception):
    """A side in symbols."""


class Reader:
    def __init__(self, latex):
        latex = re.sub(r"(?:\\text\{(\w)\} )?\\Omega", lambda found: rf"\text{{{found[1] or ''}Ω}}", latex)
        latex = re.sub(r"\{\}\^\\circ \\text\{(\w)\}", r"\\text{°\1}", latex)
        latex = re.sub(r"\\(?:operatorname|mathrm)\{(\w+)\}", r"\\\1", latex).replace(r"\vert", "|")
        latex = latex.replace(r"\j", r"\i")
        self.tokens = [*TOKEN.findall(re.sub(r"[;,]\\, ", ";", latex)), ""]
        self.has_units = False
        self.value = self.sum()
        if self.tokens != [""]:
            raise NotNumeric

    def take(self, *wanted):
        return self.tokens.pop(0) if self.tokens[0] in wanted else None

    def group(self):
        if not self.take("{"):
            raise NotNumeric
        value = self.sum()
        if not self.take("}"):
            raise NotNumeric
        return value

    def sum(self):
        value = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            value += self.product() * (1 if sign == "+" else -1)
        return value

    def product(self):
        value = self.measure()
        while (sign := self.take(r"\times", "/")) or self.tokens[0] == r"\i":
            value *= self.measure() ** (-1 if sign == "/" else 1)
        return value

    def measure(self):
        value = self.atom()
        while mark := self.take("^", r"\%", "!"):
            if mark == "^":
                value = math.radians(value) if self.take(r"\circ") else value ** self.group()
            else:
                value = value / 100 if mark == r"\%" else math.factorial(int(value))
        if not self.take(r"\,"):
            return value
        if not self.tokens[0].startswith(r"\text"):
            raise NotNumeric
        self.has_units = True
        if scale := self.take(r"\text{°C}", r"\text{°F}"):
            return value + 273.15 if "C" in scale else (value + 459.67) / 1.8
        value *= self.units()
        if self.take("/"):
            bracket = self.take("(")
            value /= self.units()
            self.take(bracket and ")")
        return value

    def units(self):
        scale = UNITS[self.tokens.pop(0)[6:-1]] ** (self.group() if self.take("^") else 1)
        return scale * self.units() if self.take(r"\cdot") else scale

    def atom(self):
        token = self.tokens.pop(0)
        if token[:1].isdigit():
            return float(token)
        if token in (r"\pi", r"\e", r"\i"):
            return {r"\pi": math.pi, r"\e": math.e, r"\i": 1j}[token]
        if token == r"\frac":
            return self.group() / self.group()
        if token == r"\sqrt":
            order = float(self.tokens.pop(0)) if self.take("[") else 2
            self.take("]")
            return math.copysign(abs(value := self.group()) ** (1 / order), value)
        if token == r"\left" and self.tokens[0] in FENCES:
            fence = FENCES[self.tokens[0]]
            return fence(*self.arguments())
        if token[1:] in FUNCTIONS:
            power = self.group() if self.take("^") else 1
            base = self.group() if self.take("_") else None
            if not self.take(r"\left"):
                raise NotNumeric
            return math.log(*self.arguments(), base) if base else FUNCTIONS[token[1:]](*self.arguments()) ** power
        raise NotNumeric

    def arguments(self):
        self.tokens.pop(0)
        values = [self.sum()]
        while self.take(";"):
            values.append(self.sum())
        if not self.take(r"\right"):
            raise NotNumeric
        self.tokens.pop(0)
        return values


def read(side):
    try:
        return Reader(side)
    except NotNumeric:
        return None


def gives(working, result, sign):
    """Whether keying in `working` shows `result`, to the last digit printed."""
    left, literal = read(working), LITERAL.fullmatch(result)
    if literal is None:  # A complex number, whose parts both have as many figures.
        number, _, unit = result.partition(r"\right)")
        scale = read("1" + unit).value if left.has_units else 1
        return cmath.isclose(left.value / scale, read(number.removeprefix(r"\left(")).value, rel_tol=5e-4)
    digits, power, unit = Decimal(literal[1]), int(literal[2] or 0), literal[3] or ""
    shown = left.value
    if left.has_units or unit in (r"^\circ", r"\%"):
        zero, one = (read(number + unit).value for number in "01")
        shown = (shown - zero) / (one - zero)
    if sign != "=":
        digits = digits.normalize()
    wanted = float(digits) * 10**power * (-1 if result[0] == "-" else 1)
    return abs(shown - wanted) <= 0.5 * 10 ** (digits.as_tuple().exponent + power) * (1 + 1e-9)


def check(markdown):
    """How many claims a key makes in numbers, and those that are false."""
    count, false = 0, []
    for formula in re.findall(r"\$([^$]+)\$", markdown):
        pieces = SIGN.split(formula.replace("{,}", "."))
        sides, signs = pieces[::2], pieces[1::2]
        for (left, right), sign in zip(itertools.pairwise(sides), signs, strict=True):
            if sign not in ORDER and read(left) and read(right):
                count += 1
                false += [] if gives(left, right, sign) else [formula]
        # What is compared is the last value of each run of equal things.
        ends = [index for index, sign in enumerate([*signs, "<"]) if sign in ORDER]
        for left, right in itertools.pairwise(ends):
            if read(sides[left]) and read(sides[right]):
                count += 1
                false += [] if ORDER[signs[left]](read(sides[left]).value, read(sides[right]).value) else [formula]
    return count, false


def unread(markdown):
    """Chains of symbol = formula = numbers = result in which this calculator could not key in the numbers."""
    chains = (SIGN.split(formula.replace("{,}", ".")) for formula in re.findall(r"\$([^$]+)\$", markdown))
    return [chain for chain in chains if chain[1::2] == ["="] * 3 and not read(chain[4])]


def bare_results(markdown):
    """Formulas whose result is given with no numbers to get it from."""
    chains = (SIGN.split(formula.replace("{,}", ".")) for formula in re.findall(r"\$([^$]+)\$", markdown))
    return [chain for chain in chains if chain[1::2] == ["=", r"\approx"] and not read(chain[2])]
