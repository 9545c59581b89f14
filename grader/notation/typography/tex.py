"""Replaces the LaTeX that only says how things look, in place, so that every position stays what it was."""

import re

from grader.notation.tree import Span

_NOTHING = "\0"
"""Pads what takes no room in print, until it is known whether the characters on either side make one word."""

_LOWER_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi "
    "chi psi omega"
)
GREEK = dict(zip(_LOWER_GREEK.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK |= {name.title(): letter.upper() for name, letter in GREEK.items() if letter in "γδθλξπσφψω"}
GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
GREEK |= {f"var{name}": GREEK[name] for name in ("epsilon", "phi", "theta", "rho", "sigma", "kappa", "Phi", "Delta")}


def spellings(table: dict[str, str]) -> dict[str, str]:
    """A table from each meaning to its spellings, which stand between spaces, turned round."""
    return {spelling: meaning for meaning, written in table.items() for spelling in written.split()}


_SYMBOLS = GREEK | spellings(
    {
        "*": "times cdot ast bullet cdotp centerdot",
        "÷": "div",
        "±": "pm mp",
        "≈": "approx simeq cong doteq approxeq thickapprox sim",
        "=": "equiv coloneqq",
        "≠": "ne neq",
        "≤": "le leq leqslant",
        "≥": "ge geq geqslant",
        "<": "lt ll",
        ">": "gt gg",
        "⇒": "Rightarrow rightarrow implies Longrightarrow longrightarrow Leftrightarrow iff therefore to",
        "°": "circ degree textdegree",
        "'": "prime",
        "''": "doubleprime dprime",
        "%": "% percent",
        "‰": "permil textperthousand",
        "∞": "infty",
        "∠": "angle measuredangle phase",
        "Ø": "varnothing emptyset diameter O",
        "Ω": "ohm",
        "μ": "micro textmu upmu",
        "l": "ell",
        "i": "imath",
        "j": "jmath",
        "T": "top intercal",
        "hbar": "hbar hslash",
        "Å": "AA",
        "d": "differentialD diffd dd",
        "D": "capitalDifferentialD",
        "/": "slash divslash",
        "|": "vert lvert rvert mid |",
        "(": "{ lbrace langle lparen",
        ")": "} rbrace rangle rparen",
        "[": "lbrack",
        "]": "rbrack",
        "⌈": "lceil",
        "⌉": "rceil",
        "⌊": "lfloor",
        "⌋": "rfloor",
        "✓": "checkmark",
        "↑": "uparrow Uparrow",
        "↓": "downarrow Downarrow",
        "←": "leftarrow longleftarrow gets",
        "↗": "nearrow",
        "↘": "searrow",
        "↙": "swarrow",
        "↖": "nwarrow",
        "↺": "circlearrowleft curvearrowleft",
        "↻": "circlearrowright curvearrowright",
        "_": "_",
        "…": "dots ldots cdots",
        " ": ", ; : > ( ) [ ] $ quad qquad thinspace enspace space displaystyle textstyle scriptstyle limits "
        "nolimits big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr middle nonumber notag hline small large Large "
        "medspace thickspace enskip Biggl Biggr bigm Bigm mathstrut strut",
        _NOTHING: "! rm bf it negthinspace",
    }
)
_SYMBOLS |= {f"up{name}": letter for name, letter in GREEK.items()}
_SYMBOLS[" "] = _SYMBOLS["\n"] = " "
_CONSTANTS = spellings({"e": "exponentialE ee", "i": "imaginaryI ii", "j": "imaginaryJ jj"})
_UPRIGHT = frozenset("text mathrm textrm textnormal mbox hbox operatorname textit textbf textup mathup".split())  # noqa: SIM905
_WRAPPERS = _UPRIGHT | set(
    "boxed fbox mathbf mathit mathsf mathtt mathcal bm boldsymbol underline emph ensuremath num mathop mathord".split()  # noqa: SIM905
)
_WITH_UNITS = {"SI": 2, "qty": 2, "si": 1, "unit": 1, "pu": 1, "ce": 1}
_WRAPPERS |= {"mathnormal", "mathbfit", "bold", "textsf", "texttt", "bbox"}
_DROPPED = frozenset(("hspace", "vspace", "phantom", "label", "tag", "color", "textcolor"))
_WORDS = re.compile(r"(?:a|ar|arc)?(?:sin|cos|tan|cot|sec|csc|tg|cotg|ctg)h?|ln|lg|log|exp|min|max|arg|sgn|erfc?|Re|Im")

_COMMAND = re.compile(r"\\(?!frac|sqrt)([A-Za-z]+|.)", re.DOTALL)
_GROUP_START = re.compile(r"\*?\s*(?:\[[^\]{}]{0,200}\]\s*)?\{")
_LAYOUT = re.compile(r"\\(?:begin|end)\s*\{(?:align(?:ed)?|equation|gather(?:ed)?|split|cases|eqnarray|multline)\*?\}")
MATRIX_BEGIN = re.compile(
    r"\\begin\s*\{(?:[pbB]?matrix\*\}(?:\[[lcr]\])?|(?:[pbB]?matrix|smallmatrix)\}|array\}\s*\{(?:[lcr|\s*]|\{\w+\})*\})"
)
MATRIX_END = re.compile(r"\\end\s*\{(?:[pbB]?matrix\*?|smallmatrix|array)\}")
_ROW_GAP = re.compile(r"(?<=\\\\)\[[\d.]+(?:pt|ex|em|mm)\]")
_RINGED_A = re.compile(r"\\(?:mathring|r|overset\s*\{\\circ\})\s*\{A\}")
_ANGLE = re.compile(r"\\ang\s*\{([^{};]*)(?:;([^{};]*)(?:;([^{};]*))?)?\}")

# What a brace belongs to: a script, a command with one or two arguments, a function, or a division.
_OWNER = re.compile(
    r"(\\[dtcs]?frac|\\nicefrac|\\[dt]?binom)|\\begin\s*\{array\}\s*\{(?:[^{}]|\{\w+\})*\}"
    r"|([\^_/√]|\\[A-Za-z]+|\]|(?:sin|cos|tan|tg|cot|l[ng]|log|exp|sqrt)h?)"
    r"|(\{)|(\})|[^\s\0]"
)
_LOOSE_BRACE = re.compile(r"\{(?<![\^_]\{)(?<!frac\{)(?<!sqrt\{)(?![.,]\})")
_SIMPLE_FRACTION = re.compile(r"frac\{(?:[^{}]|\{,\})*+\}\{")
_BRACKETS = re.compile(r"[+\-±/;&]|\\over|\\choose|,\s|\\\\")
_INNER_GROUP = re.compile(r"\{[^{}]*\}|\([^()]*\)")
_BROKEN_WORD = re.compile(
    r"(?<![\w^\\.,])(?:\d[\d.,eE+-]{0,30}(?<=[\d.,eE+-])\0+(?=[\d.,])(?:[\d.,]{1,30}\0+(?=[\d.,]))*+"
    r"|(?:cot|da|[kM]P|[kKcmdMGμt])\0+(?=[A-Za-zΩ])(?:P\0+(?=a))?)"
    r"|(?<=\d)(?:[kKcmdMGμ])\0+(?=[A-Za-zΩ])"
)


def closing_brace(text: str, opening: int) -> int:
    """The position of the brace that closes the one at `opening`, or -1."""
    depth, position = 1, opening
    while depth:
        close = text.find("}", position + 1)
        if close < 0:
            return -1
        depth += text.count("{", position + 1, close) - 1
        position = close
    return position


def without_layout(text: str) -> tuple[str, tuple[Span, ...]]:
    """The text, and where ``\\text`` or ``\\mathrm`` said that letters are a word or a unit."""
    upright: list[Span] = []
    if "\\" in text:
        text = _replace_commands(_without_environments(text), upright)
    if _LOOSE_BRACE.search(text) and _LOOSE_BRACE.search(_SIMPLE_FRACTION.sub("", text)):
        text = _without_idle_braces(text)
    if _NOTHING in text:
        text = _BROKEN_WORD.sub(lambda word: word[0].replace(_NOTHING, "").rjust(len(word[0])), text)
    return text.replace(_NOTHING, " "), tuple(upright)


def _blanked(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _without_environments(text: str) -> str:
    if "\\ang" in text:
        text = _ANGLE.sub(_angle, text)
    if "{A}" in text:
        text = _RINGED_A.sub(lambda found: "Å".ljust(len(found[0])), text)
    if "\\begin" in text or "\\end" in text:
        text = _ROW_GAP.sub(_blanked, _LAYOUT.sub(_blanked, text))
        begin = MATRIX_BEGIN.search(text)
        end = begin and MATRIX_END.search(text, begin.end())
        # Equation editors stack the lines of a calculation in an array.
        if begin and end and "=" in text[begin.end() : end.start()]:
            text = MATRIX_END.sub(_blanked, MATRIX_BEGIN.sub(_blanked, text))
    return text if "\\begin" in text else text.replace("&", " ")


def _angle(found: re.Match[str]) -> str:
    parts = zip(found.groups(), "°'\"", strict=True)
    return "".join(part + sign for part, sign in parts if part).ljust(len(found[0]))


def _replace_commands(text: str, upright: list[Span]) -> str:
    has_matrix = "\\begin" in text
    cells = list(text)
    units_end = done = 0
    for command in _COMMAND.finditer(text):
        name, (start, end) = command[1], command.span()
        if start < done:
            continue
        replacement = None if start < units_end and name == "ohm" else _SYMBOLS.get(name)
        if replacement is not None:
            pass
        elif name in _WRAPPERS or name in _WITH_UNITS:
            replacement, last = _NOTHING if name in _WRAPPERS else " ", end
            for _ in range(_WITH_UNITS.get(name, 1)):
                last = _unwrap(text, cells, start, last, replacement)
            if name in _UPRIGHT or name in _WITH_UNITS:
                upright.append((start, last))
            if name in _WITH_UNITS:
                units_end = last
        elif name in _CONSTANTS:
            # The constant is never part of the name or the number before it, as the e of 2e-1 is.
            replacement = ("*" if text[:start].rstrip()[-1:].isdecimal() else " ") + _CONSTANTS[name]
        elif name in ("left", "right", "mleft", "mright"):
            replacement, end = " ", end + text.startswith(".", end)
        elif name == "\\" and not has_matrix:
            replacement = "\n"
        elif name in _DROPPED and (group := _GROUP_START.match(text, end)):
            replacement = " "
            done = end = max(closing_brace(text, group.end() - 1) + 1, end)
        elif start < units_end or _WORDS.fullmatch(name):
            replacement = " " + name
        else:
            continue
        cells[start:end] = replacement.ljust(end - start, _NOTHING if replacement == _NOTHING else " ")
    return "".join(cells)


def _unwrap(text: str, cells: list[str], command: int, position: int, filler: str) -> int:
    """Blank the braces of the group at `position`, and return where it ends."""
    group = _GROUP_START.match(text, position)
    close = closing_brace(text, group.end() - 1) if group else -1
    if not group or close < 0:
        return position
    cells[position : group.end() - 1] = filler * (group.end() - 1 - position)
    # After ^ or _ the braces are the script's own.
    if not text[max(command - 3, 0) : command].rstrip().endswith(("^", "_")):
        cells[group.end() - 1] = cells[close] = filler
    return close + 1


def _without_idle_braces(text: str) -> str:
    """Braces do not print. MathType's ``c{m^2}`` and Word's ``{2.10}^{5}`` mean what they look like."""
    cells = list(text)
    open_groups: list[tuple[int, int]] = []
    owed = 0
    for token in _OWNER.finditer(text):
        if token[3]:
            open_groups.append((token.start(), owed))
            owed = 0
        elif token[4] and open_groups:
            start, owed = open_groups.pop()
            if not owed and _is_idle(text[start + 1 : token.start()]):
                cells[start] = cells[token.start()] = _NOTHING
            owed = max(owed - 1, 0)
        else:
            owed = 2 if token[1] else max(owed - 1, 1 if token[2] else 0)
    return "".join(cells)


def _is_idle(content: str) -> bool:
    """Those around a sum were meant as brackets."""
    if content.lstrip().startswith("\\begin"):
        return True
    if content in (",", ".") or len(content) > 400:
        return False
    for _ in range(4):
        content = _INNER_GROUP.sub("#", content)
    content = content.strip(" \0")
    is_unit = content.replace(_NOTHING, "").rstrip("/ ").isalpha()
    return "=" in content or content == "-" or is_unit or not (_BRACKETS.search(content) or "#,#" in content)
