"""Takes the typography off a text, so that the parser sees one spelling of each thing.

Every change is made in place and padded with spaces: a position in the cleaned text is the same in the original.
"""

import re
import unicodedata
from dataclasses import dataclass

from grader.notation.errors import NotationError
from grader.notation.limits import MAX_LENGTH
from grader.notation.tree import Span
from grader.notation.typography.tex import spellings, without_layout
from grader.wording import say, shortened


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


_LOOK_ALIKES = spellings(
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
        "(": "〖 ⟨",
        ")": "〗 ⟩",
        ",": "٫",
        "E": "ᴇ",
        "Ø": "∅ ⌀ ø",
        "\u0304": "\u0305",
    }
) | dict.fromkeys("\t\r\0$€£₫~`", " ")
_CHARACTERS = _PlainCharacters()

_RAISED_MARK = re.compile(r"(?:\{\s*\})?\^\s*(?:\{\s*(°|'[\s']*)\s*\}|(°|'))|(?<=\d)\^\s*(?:\{\s*o\s*\}|o(?![a-z]))")
_TYPED_SIGN = re.compile(
    r"(<=>|={1,3}>|-{1,3}>)|(=/=)|(=<)|(\+/-)|(cis\b(?<![A-Za-z]cis))|(o(?<=\d.)(?<![^\W\d]..)(?!\w(?<!\d)))"
)
_MAY_BE_TYPED = re.compile(r"[=>]|\+/|cis|\do")
_TYPED_SIGNS = "⇒≠≤±∠°"
_LEFT_ARROW = re.compile(r"<-+(?=[\s.)]*$)")
_ABOUT = re.compile(r"(?<= )~(?= [-\d])")
_STRUCK_OUT = re.compile(r"(?<![\w~])~~\d[^~]{0,60}~~")
_BOLD = re.compile(r"(?:^|(?<=[=:≈])|(?<=[=:≈] )|(?<=[^\W\d] ))\*\*([^\s*](?:[^*]|\*(?!\*)){0,200})\*\*(?![\d(])")
_HTML = re.compile(r"</?(?:b|i|u|p|em|strong|span|su[bp])>|&nbsp;")


@dataclass(slots=True)
class Source:
    """A text as it was typed, and cleaned. A position means the same in both."""

    original: str
    """In composed form, NFC."""
    text: str
    upright: tuple[Span, ...] = ()
    """Where ``\\text`` or ``\\mathrm`` said "this is a word or a unit, not a product of symbols"."""

    def is_upright(self, position: int) -> bool:
        return any(start <= position < end for start, end in self.upright)

    def quote(self, span: Span) -> str:
        """A stretch as it was typed, short enough for a message."""
        found = self.original[span[0] : span[1]].strip()
        return shortened(found, 40)


def clean(text: str) -> Source:
    """Raises `NotationError` for a text that is too long, or that has a value struck out."""
    if len(text) > MAX_LENGTH:
        raise NotationError(say("notation.too_long", limit=MAX_LENGTH))
    original = text if text.isascii() else unicodedata.normalize("NFC", text)
    text = original
    if "<" in text or "&" in text:
        text = _HTML.sub(_without_html, text)
    if "~" in text:
        text = _ABOUT.sub("≈", text)
    text = text.translate(_CHARACTERS)
    if "~~" in original and _STRUCK_OUT.search(original):
        raise NotationError(say("notation.struck_out"))
    upright: tuple[Span, ...] = ()
    if "\\" in text or ("{" in text and ("^" in text or "_" in text or "=" in text)):
        text, upright = without_layout(text)
    if "^" in text:
        text = _RAISED_MARK.sub(lambda mark: (mark[1] or mark[2] or "°").replace(" ", "").ljust(len(mark[0])), text)
    if "<-" in text:
        text = _LEFT_ARROW.sub(lambda arrow: "←".ljust(len(arrow[0])), text)
    if "**" in text:
        text = _BOLD.sub(r"  \1  ", text)
    if _MAY_BE_TYPED.search(text):
        text = _TYPED_SIGN.sub(lambda sign: _TYPED_SIGNS[(sign.lastindex or 1) - 1].ljust(len(sign[0])), text)
    return Source(original, text, upright)


def _without_html(tag: re.Match[str]) -> str:
    script = {"<sup>": "^{", "<sub>": "_{", "</sup>": "}", "</sub>": "}"}.get(tag[0], "")
    return script.ljust(len(tag[0]))
