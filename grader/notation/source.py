"""Takes the typography off a text, so that the parser sees one spelling of each thing.

Every change is made in place and padded with spaces: a position in the cleaned text is the same in the original.
"""

import re
import unicodedata
from dataclasses import dataclass

from grader.notation.errors import NotationError
from grader.notation.limits import MAX_LENGTH
from grader.notation.tree import Span
from grader.wording import say

_LOWER_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi "
    "chi psi omega"
)
GREEK = dict(zip(_LOWER_GREEK.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK |= {name.title(): letter.upper() for name, letter in GREEK.items() if letter in "γδθλξπσφψω"}
GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
GREEK |= {f"var{name}": GREEK[name] for name in ("epsilon", "phi", "theta", "rho", "sigma", "kappa", "Phi", "Delta")}


def _spellings(table: dict[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, spellings in table.items() for spelling in spellings.split()}


class _PlainCharacters(dict[int, str]):
    """A `str.translate` table that works out full-width, mathematical and foreign forms as it meets them."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        category = unicodedata.category(character)
        if category in ("Zs", "Cf"):
            plain = " "
        elif category == "Nd":
            plain = str(unicodedata.digit(character))
        elif unicodedata.decomposition(character).startswith(("<font>", "<wide>", "<small>", "<compat>")):
            plain = unicodedata.normalize("NFKC", character)
        else:
            plain = character
        plain = _LOOK_ALIKES.get(character) or _LOOK_ALIKES.get(plain, plain)
        self[code] = plain = plain if len(plain) == 1 else character
        return plain


_LOOK_ALIKES = _spellings(
    {
        "-": "− – — ‒ ‐ ‑ ― ➖",
        "*": "× · ⋅ ∙ ∗ • ✕ ⨯ ⋆ ・",
        "/": "⁄ ∕",
        "°": "º ˚ ∘",
        "'": "′ ’ ‘ ´ ʹ",
        '"': "″ “ ”",
        "≈": "≃ ≅ ≒ ≐",
        "≤": "⩽ ≦",
        "≥": "⩾ ≧",
        "⇒": "→ ⟹ ⟶ ⇔ ⟺ ➔ ∴",
        "Δ": "∆",
        "∠": "∡",
        "Ø": "∅ ⌀ ø",
        "\u0304": "\u0305",
    }
) | dict.fromkeys("\t\r$~`", " ")
_CHARACTERS = _PlainCharacters()

_SYMBOLS = GREEK | _spellings(
    {
        "*": "times cdot ast bullet cdotp centerdot",
        "÷": "div",
        "±": "pm mp",
        "≈": "approx simeq cong doteq approxeq thickapprox",
        "=": "equiv coloneqq",
        "≠": "ne neq",
        "≤": "le leq leqslant",
        "≥": "ge geq geqslant",
        "<": "lt ll",
        ">": "gt gg",
        "~": "sim",
        "⇒": "Rightarrow rightarrow implies Longrightarrow longrightarrow Leftrightarrow iff therefore to",
        "°": "circ degree textdegree",
        "'": "prime",
        "%": "% percent",
        "‰": "permil textperthousand",
        "∞": "infty",
        "∠": "angle measuredangle",
        "Ø": "varnothing emptyset diameter O",
        "Ω": "ohm",
        "μ": "micro textmu upmu",
        "l": "ell",
        "Å": "AA",
        "|": "vert lvert rvert mid |",
        "(": "{ lbrace langle",
        ")": "} rbrace rangle",
        "[": "lbrack",
        "]": "rbrack",
        "_": "_",
        "…": "dots ldots cdots",
        " ": ", ; : ! > ( ) [ ] $ quad qquad thinspace enspace space displaystyle textstyle scriptstyle limits "
        "rm bf it big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr middle nonumber notag hline small large Large",
    }
)
_SYMBOLS[" "] = _SYMBOLS["\n"] = " "
_UPRIGHT = frozenset("text mathrm textrm textnormal mbox hbox operatorname textit textbf textup mathup".split())  # noqa: SIM905
_WRAPPERS = _UPRIGHT | set(
    "boxed fbox mathbf mathit mathsf mathtt mathcal bm boldsymbol underline emph ensuremath num".split()  # noqa: SIM905
)
_WITH_UNITS = {"SI": 2, "qty": 2, "si": 1, "unit": 1, "pu": 1}
_DROPPED = frozenset(("hspace", "vspace", "phantom", "label", "tag", "color", "textcolor"))
_WORDS = re.compile(r"(?:a|ar|arc)?(?:sin|cos|tan|cot|sec|csc|tg|cotg|ctg)h?|ln|lg|log|exp|min|max|arg|Re|Im")

_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.DOTALL)
_GROUP_START = re.compile(r"\*?\s*(?:\[[^\]{}]*\]\s*)?\{")
_LAYOUT = re.compile(r"\\(?:begin|end)\s*\{(?:align(?:ed)?|equation|gather(?:ed)?|split|cases|eqnarray|multline)\*?\}")
_MATRIX = re.compile(r"\\begin\s*\{(?:[pbBv]?matrix|smallmatrix|array)\}")
_RAISED_MARK = re.compile(r"(?:\{\s*\})?\^\s*(?:\{\s*(°|'[\s']*)\s*\}|(°|'))|(?<=\d)\^\s*(?:\{\s*o\s*\}|o(?![a-z]))")
_ARROW = re.compile(r"<=>|=+>|-+>")


@dataclass(slots=True)
class Source:
    original: str
    """In composed form, NFC."""
    text: str
    upright: tuple[Span, ...] = ()
    """Where ``\\text`` or ``\\mathrm`` said "this is a word or a unit, not a product of symbols"."""

    def is_upright(self, position: int) -> bool:
        return any(start <= position < end for start, end in self.upright)

    def quote(self, span: Span) -> str:
        found = self.original[span[0] : span[1]].strip()
        return found if len(found) <= 40 else found[:39] + "…"


def clean(text: str) -> Source:
    if len(text) > MAX_LENGTH:
        raise NotationError(say("notation.too_long", limit=MAX_LENGTH))
    original = text if text.isascii() else unicodedata.normalize("NFC", text)
    text = original.translate(_CHARACTERS)
    upright: list[Span] = []
    if "\\" in text:
        text = _replace_commands(text, upright)
    if "^" in text:
        text = _RAISED_MARK.sub(lambda mark: (mark[1] or mark[2] or "°").replace(" ", "").ljust(len(mark[0])), text)
    if ">" in text:
        text = _ARROW.sub(lambda arrow: "⇒".ljust(len(arrow[0])), text)
    return Source(original, text, tuple(upright))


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


def _replace_commands(text: str, upright: list[Span]) -> str:
    has_matrix = "\\begin" in text and _MATRIX.search(text)
    if not has_matrix:
        text = text.replace("&", " ")
    text = _LAYOUT.sub(lambda found: " " * len(found[0]), text)
    cells = list(text)
    units_end = done = 0
    for command in _COMMAND.finditer(text):
        name, (start, end) = command[1], command.span()
        if start < done:
            continue
        replacement = _SYMBOLS.get(name)
        if replacement is not None:
            pass
        elif name in _WRAPPERS or name in _WITH_UNITS:
            replacement, last = " ", end
            for _ in range(_WITH_UNITS.get(name, 1)):
                last = _unwrap(text, cells, start, last)
            if name in _UPRIGHT or name in _WITH_UNITS:
                upright.append((start, last))
            if name in _WITH_UNITS:
                units_end = last
        elif name in ("left", "right"):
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
        cells[start:end] = replacement.ljust(end - start)
    return "".join(cells)


def _unwrap(text: str, cells: list[str], command: int, position: int) -> int:
    """Blank the braces of the group at `position`, and return where it ends."""
    group = _GROUP_START.match(text, position)
    close = closing_brace(text, group.end() - 1) if group else -1
    if not group or close < 0:
        return position
    cells[position : group.end() - 1] = " " * (group.end() - 1 - position)
    # After ^ or _ the braces are the script's own.
    if not text[max(command - 3, 0) : command].rstrip().endswith(("^", "_")):
        cells[group.end() - 1] = cells[close] = " "
    return close + 1
