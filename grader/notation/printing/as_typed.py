"""An author's symbols and formulas, typeset sign by sign as they were typed.

Nothing is parsed, so nothing is rewritten: ``f(x)`` stays a function, and ``2.50`` keeps its zero. Only the commands
that are listed here get through to a typesetter.
"""

import re
import unicodedata
from typing import NamedTuple

from grader.notation.arithmetic.functions import function_named
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_NESTING
from grader.notation.names import ACCENTS, LETTER
from grader.notation.numbers.rounding import FROM_SUPERSCRIPT, DecimalMark
from grader.notation.printing.latex import letters_latex, text_latex, unit_latex
from grader.notation.printing.plain import unit_text
from grader.notation.typography.tex import GREEK, closing_brace
from grader.notation.units.spelling import USUAL_UNITS, UnitSystem
from grader.wording import say


class Typeset(NamedTuple):
    """One formula, as LaTeX and as plain text."""

    latex: str
    text: str


_NOTHING = Typeset("", "")
_SIGNS = {
    "×": r"\times *", "·": r"\cdot ⋅", "÷": r"\div", "±": r"\pm", "∓": r"\mp", "≈": r"\approx", "∼": r"\sim ~",
    "≠": r"\ne \neq != <>", "≤": r"\le \leq \leqslant <=", "≥": r"\ge \geq \geqslant >=", "≡": r"\equiv",
    "≪": r"\ll", "≫": r"\gg", "∝": r"\propto", "→": r"\to \rightarrow ->", "⇒": r"\Rightarrow \implies =>",
    "⇌": r"\rightleftharpoons", "⇔": r"\Leftrightarrow \iff", "∞": r"\infty", "∠": r"\angle", "∂": r"\partial",
    "∇": r"\nabla", "∫": r"\int", "∑": r"\sum", "∏": r"\prod", "∈": r"\in", "∪": r"\cup", "∩": r"\cap",
    "⊂": r"\subset", "⊥": r"\perp", "∥": r"\parallel", "…": r"\ldots \dots \cdots", "%": r"\%", "$": r"\$",
    "Ø": r"\varnothing ∅ ⌀", "ℓ": r"\ell", "ħ": r"\hbar", "√": r"\surd", "{": r"\{", "}": r"\}",
    "|": r"| \mid \vert \lvert \rvert", "<": r"< \lt", ">": r"> \gt", "-": "- − –", "'": r"' ′ ’ \prime",
    "°": r"{}^\circ \circ \degree º",
} | {sign: sign for sign in "+=/()[],;:.!?"}  # fmt: skip
"""By its plain form: the LaTeX of a sign, then other ways to type it."""
_BY_SPELLING = {
    spelling: Typeset(spellings.split()[0], sign)
    for sign, spellings in _SIGNS.items()
    for spelling in (sign, *spellings.split())
}
_BY_SPELLING |= {"{": _NOTHING, "}": _NOTHING, '"': Typeset("''", "''"), "″": Typeset("''", "''")}
_BY_SPELLING |= {sign: Typeset(rf"\text{{{sign}}}", sign) for sign in "€£¥₫‰"}
_BY_SPELLING |= dict.fromkeys((r"\,", r"\;", r"\:", "\\ ", r"\quad", r"\qquad"), Typeset(r"\,", " "))
_BY_SPELLING |= dict.fromkeys(
    (r"\!", r"\displaystyle", r"\limits", r"\left.", r"\right.", r"\left", r"\right"), _NOTHING
)
_SIGN_LATEX = {sign.latex for sign in _BY_SPELLING.values()}
_BETWEEN_OPERANDS = re.compile(r"[\w}][\w\\]")
_FENCE = re.compile(r"\\(left|right)\s*([()\[\]|])")
_WORDS = ("text", "textrm", "mathrm", "operatorname", "mbox")
_OPERATORS = ("sin", "cos", "tan", "cot", "ln", "log", "exp", "min", "max", "lim")
_FONTS = ("mathbf", "mathit", "mathbb", "mathcal", "boldsymbol", "boxed")
_ACCENTS = {"overline": "bar", "widehat": "hat", "overrightarrow": "vec"} | {name: name for name in ACCENTS}
_MATRIX = re.compile(r"\\begin\{([pbv]?matrix)\}(.*?)\\end\{\1\}")
_TOKEN = re.compile(
    rf"(?P<space>\s+)|(?P<number>\d+(?:(?:[.,]|\{{,\}})\d+)*(?:[eE]-?\d+)?)|(?P<word>{LETTER}+)"
    r"|(?P<raised>[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<lowered>[₀-₉]+)|\\(?:left|right)\.|\\(?P<command>[A-Za-z]+)|\\.|[<>!]=|<>|[-=]>|\*\*|."
)
_BARE_SUBSCRIPT = re.compile(rf"\d+(?![^\WA-Z])|(?:{LETTER}|\d)+(?![\w])|\d+|{LETTER}")
_AFTER_SCRIPT = re.compile(r"[_^]\w+\s*$")
_BARE_POWER = re.compile(rf"[-−]?(?:\d+(?:\.\d+)?|{LETTER}+)|[*+-]")


def as_typed(text: str, decimal: DecimalMark = "point", units: UnitSystem = USUAL_UNITS) -> Typeset:
    """Raises `NotationError` for an unknown command or an unclosed brace."""
    latex, plain = _Typesetter(unicodedata.normalize("NFC", text), decimal, units, 0).whole()
    if not latex.strip("{} "):
        raise NotationError(say("notation.unfinished"))
    return Typeset(latex, " ".join(plain.split()))


class _Typesetter:
    def __init__(self, text: str, decimal: DecimalMark, units: UnitSystem, depth: int) -> None:
        if depth > MAX_NESTING:
            raise NotationError(say("notation.too_deep", limit=MAX_NESTING))
        self.text, self.decimal, self.units, self.depth = text, decimal, units, depth
        self.position = 0
        self.latex: list[str] = []
        self.scripts = ""
        """Those that the last piece of LaTeX has."""

    def whole(self) -> Typeset:
        plain = ""
        while self.position < len(self.text):
            piece = self._next()
            plain += piece.text
            if piece.latex:
                self.latex.append(piece.latex)
                self.scripts = "^" if piece.latex.endswith(("^\\circ", "}")) and "^" in piece.latex else ""
        return Typeset(" ".join(self.latex), plain)

    def _inner(self, text: str) -> Typeset:
        return _Typesetter(text, self.decimal, self.units, self.depth + 1).whole()

    def _operand(self, text: str) -> Typeset:
        """As `_inner`, for a place that cannot be empty."""
        if not (inner := self._inner(text)).text.strip():
            raise NotationError(say("notation.unfinished"))
        return inner

    def _next(self) -> Typeset:
        token = _TOKEN.match(self.text, self.position)
        assert token
        typed, self.position = token[0], token.end()
        if token["space"]:
            # Without a gap, 1 1/2 would be eleven halves.
            between = self.text[token.start() - 1 : token.start()] + self.text[self.position : self.position + 1]
            is_gap = _BETWEEN_OPERANDS.fullmatch(between) and not (self.latex and self.latex[-1] in _SIGN_LATEX)
            ahead = _TOKEN.match(self.text, self.position)
            is_gap = is_gap and ahead and ahead[0] not in _BY_SPELLING and not self._unit_at(self.position)
            return Typeset(r"\," if is_gap else "", " ")
        if token["number"]:
            return self._number(typed)
        if token["word"]:
            return self._word(typed)
        if token["raised"] or token["lowered"]:
            digits = unicodedata.normalize("NFKC", typed.translate(FROM_SUPERSCRIPT))
            self._attach("^" if token["raised"] else "_", digits)
            return Typeset("", typed)
        if typed in ("^", "**", "_"):
            return self._script("_" if typed == "_" else "^")
        if typed == "{":
            self.position -= 1
            inner = self._inner(self._argument())
            return Typeset(f"{{{inner.latex}}}", inner.text)
        if (sign := _BY_SPELLING.get(typed)) and sign.text in ("'", "''"):
            self._attach("'", sign.latex)
            return Typeset("", sign.text)
        if typed == r"\left" and (fenced := self._fenced(token.start())):
            return fenced
        if sign and typed != "}":
            return sign
        if token["command"]:
            return self._command(token["command"])
        raise NotationError(say("notation.unexpected", text=typed))

    def _fenced(self, start: int) -> Typeset | None:
        """From a ``\\left`` to its ``\\right``. One without its partner is an ordinary bracket."""
        depth, opener = 0, _FENCE.match(self.text, start)
        for fence in _FENCE.finditer(self.text, start) if opener else ():
            depth += 1 if fence[1] == "left" else -1
            if opener and not depth:
                inner, self.position = self._inner(self.text[opener.end() : fence.start()].strip()), fence.end()
                return Typeset(rf"\left{opener[2]} {inner.latex} \right{fence[2]}", opener[2] + inner.text + fence[2])
        return None

    def _number(self, typed: str) -> Typeset:
        plain = typed.replace("{,}", ",")
        mantissa, _, power = plain.lower().partition("e")
        latex = mantissa.replace(",", "{,}") if self.decimal == "comma" or "{" in typed else mantissa
        latex += rf" \times 10^{{{int(power[:9])}}}" if power else ""
        return Typeset(latex, plain)

    def _unit_at(self, start: int) -> tuple[Typeset, int] | None:
        """A unit after a number, and its end: ``2 m`` and ``2kN`` have one, but not ``2m`` or ``2 g(x)``."""
        before = self.text[:start]
        found = self.units.match(self.text, start) if before.rstrip()[-1:] in tuple("0123456789°") else None
        if not found or self.text[found[1] : found[1] + 1] in tuple("(_'") or _AFTER_SCRIPT.search(before):
            return None
        (unit, *_), end = found
        typed = self.text[start:end]
        if not before.endswith((" ", "°")) and (len(typed) == 1 or typed[:2].islower()):
            return None
        if " " in typed or typed in GREEK or typed[0] == "\\":
            return None
        if before.endswith("°"):  # 20 °C is the degree sign and a letter.
            return Typeset(text_latex(typed), typed), end
        return Typeset(r"\," + unit_latex(unit), unit_text(unit)), end

    def _word(self, word: str) -> Typeset:
        if word == "sqrt" and self.text.startswith("(", self.position):
            inner = self._operand(self._bracketed())
            return Typeset(rf"\sqrt{{{inner.latex}}}", f"sqrt({inner.text})")
        if unit := self._unit_at(self.position - len(word)):
            self.position = unit[1]
            return unit[0]
        if word in GREEK:
            return Typeset(letters_latex(GREEK[word]), GREEK[word])
        if word == "lim" or (word.islower() and function_named(word)):
            return Typeset(rf"\operatorname{{{word}}}" if word not in _OPERATORS else f"\\{word}", word)
        return Typeset(letters_latex(word), word)

    def _command(self, name: str) -> Typeset:
        if name in GREEK or name == "lim" or function_named(name) not in (None, "sqrt", "binom"):
            word = self._word(name)
            return Typeset(word.latex, word.text if name in GREEK or not self._word_ends_before() else f" {word.text}")
        if name in _WORDS:
            words = self._argument()
            if re.search(r"[\\^_{]", words):
                return self._inner(words)
            return Typeset(text_latex(words), words)
        if name in _FONTS:
            return self._inner(self._argument())
        if name in _ACCENTS:
            inner, accent = self._inner(self._argument()), _ACCENTS[name]
            return Typeset(rf"\{accent}{{{inner.latex}}}", inner.text + ACCENTS[accent])
        if name in ("frac", "dfrac", "tfrac", "binom"):
            above, below = self._inner(self._argument()), self._inner(self._argument())
            if name == "binom":
                return Typeset(rf"{{\binom{{{above.latex}}}{{{below.latex}}}}}", f"C({above.text}; {below.text})")
            return Typeset(
                rf"\frac{{{above.latex}}}{{{below.latex}}}", f"{_grouped(above.text)}/{_grouped(below.text)}"
            )
        if name == "sqrt":
            order = self._inner(self._bracketed()) if self.text.startswith("[", self.position) else _NOTHING
            inner, index = self._operand(self._argument()), f"[{order.latex}]" if order.latex else ""
            return Typeset(rf"\sqrt{index}{{{inner.latex}}}", f"√{f'[{order.text}]' if index else ''}({inner.text})")
        if matrix := _MATRIX.match(self.text, self.position - len(r"\begin")):
            self.position = matrix.end()
            rows = [[self._inner(cell.strip()) for cell in row.split("&")] for row in matrix[2].split("\\\\")]
            latex = r" \\ ".join(" & ".join(cell.latex for cell in row) for row in rows)
            plain = "; ".join(f"[{'; '.join(cell.text for cell in row)}]" for row in rows)
            return Typeset(rf"\begin{{{matrix[1]}}}{latex}\end{{{matrix[1]}}}", f"[{plain}]")
        raise NotationError(say("notation.unknown_command", command=f"\\{name}"))

    def _word_ends_before(self) -> bool:
        """Whether a letter stands just before the command that was read last."""
        return self.text[: self.text.rfind("\\", 0, self.position)][-1:].isalpha()

    def _script(self, sign: str) -> Typeset:
        bare = (_BARE_SUBSCRIPT if sign == "_" else _BARE_POWER).match(self.text, self.position)
        if bare:
            self.position, typed = bare.end(), bare[0]
        else:
            typed = self._bracketed() if self.text.startswith("(", self.position) else self._argument()
        inner = Typeset("*", "*") if typed == "*" else self._inner(typed)
        if sign == "^" and inner.text in ("°", "'"):
            return inner
        self._attach(sign, inner.latex)
        is_short = bare or inner.text.replace(",", "").isalnum()
        return Typeset("", sign + (inner.text if is_short else f"({inner.text})"))

    def _attach(self, sign: str, latex: str) -> None:
        """TeX refuses a second script of a kind, and takes primes for a superscript."""
        base = self.latex.pop() if self.latex else "{}"
        if sign == "'" and base.endswith("'"):
            self.latex.append(base + latex)
            return
        kind = "_" if sign == "_" else "^"
        if kind in self.scripts:
            base, self.scripts = f"{{{base}}}", ""
        self.latex.append(base + (latex if sign == "'" else f"{sign}{{{latex}}}"))
        self.scripts += kind

    def _argument(self) -> str:
        """What a command or a script takes: a group in braces, or else one command or character."""
        self.position = len(self.text) - len(self.text[self.position :].lstrip())
        start = self.position
        if not self.text.startswith("{", start):
            if not (one := re.compile(r"\\[A-Za-z]+|[^\\}]").match(self.text, start)):
                raise NotationError(say("notation.unfinished"))
            self.position = one.end()
            return one[0]
        if (end := closing_brace(self.text, start)) < 0:
            raise NotationError(say("notation.unclosed", missing="}"))
        self.position = end + 1
        return self.text[start + 1 : end]

    def _bracketed(self) -> str:
        start, depth = self.position, 0
        for end in range(start, len(self.text)):
            depth += (self.text[end] in "([") - (self.text[end] in ")]")
            if not depth:
                self.position = end + 1
                return self.text[start + 1 : end]
        raise NotationError(say("notation.unclosed", missing=")"))


def _grouped(text: str) -> str:
    """In brackets, unless it is one number or symbol."""
    return text if re.fullmatch(r"[\w.,']+", text) else f"({text})"
