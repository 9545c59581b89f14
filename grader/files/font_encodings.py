"""TCVN3 (ABC) and VNI: Vietnamese stored as Western characters, which a special font draws as Vietnamese letters."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from grader.files.syllables import TONES


@dataclass(frozen=True, eq=False)
class FontEncoding:
    """A way of storing Vietnamese that shows rightly only in its own fonts, as TCVN3 and VNI do."""

    name: str
    letters: Mapping[str, str]
    """From what is stored to the letter that the font shows."""
    fonts: re.Pattern[str]
    telltale: re.Pattern[str]
    """What its words show in an ordinary font, and words of Western languages do not."""

    def decode(self, stored: str) -> str:
        return self._spellings.sub(lambda found: self.letters[found[0]], stored)

    def encode(self, text: str) -> str:
        """TCVN3 has no capitals with a tone, so those become small letters."""
        return "".join(self._stored.get(letter) or self._stored.get(letter.lower(), letter) for letter in text)

    @cached_property
    def _spellings(self) -> re.Pattern[str]:
        return re.compile("|".join(sorted(self.letters, key=len, reverse=True)))

    @cached_property
    def _stored(self) -> Mapping[str, str]:
        return {letter: stored for stored, letter in reversed(list(self.letters.items())) if stored < "Ā"}


def _toned(vowel: str) -> list[str]:
    return [unicodedata.normalize("NFC", vowel + tone) for tone in TONES]


def _tcvn3_letters() -> dict[str, str]:
    letters = dict(zip("¡¢£¤¥¦§¨©ª«¬\xad®", "ĂÂÊÔƠƯĐăâêôơưđ", strict=True))
    rows = "a¸µ¶·¹ ă¾»¼½Æ âÊÇÈÉË eÐÌÎÏÑ êÕÒÓÔÖ iÝ×ØÜÞ oãßáâä ôèåæçé ơíêëìî uóïñòô ưøõö÷ù yýúûüþ"
    for row in rows.split():
        letters.update(zip(row[1:], _toned(row[0]), strict=True))
    # The full standard, TCVN 5712, adds capitals. Those in the place of quotation marks and dashes are left out.
    letters.update(zip("€‚ƒ„†‡ˆ‰Š‹ŒŽ˜™š›œžŸ", "ÀÃÁẠẬÈẺẼÉẸỆỈỜỞỠỚỢỦŨ", strict=True))
    return letters


def _vni_letters() -> dict[str, str]:
    """Most letters are a plain vowel and then one character for all its marks."""
    small = {"ñ": "đ", "ô": "ơ", "ö": "ư", "î": "ỵ", "aê": "ă", "aâ": "â", "eâ": "ê", "oâ": "ô"}
    small.update(zip("íìæóò", _toned("i"), strict=True))
    for bases, vowels, marks in (("aeouyôö", "aeouyơư", "ùøûõï"), ("aeo", "âêô", "áàåãä"), ("a", "ă", "éèúüë")):
        for base, vowel in zip(bases, vowels, strict=True):
            small.update(zip((base + mark for mark in marks), _toned(vowel), strict=True))
    capitals = {
        case(stored): letter.upper() for case in (str.upper, str.capitalize) for stored, letter in small.items()
    }
    return small | capitals


TCVN3 = FontEncoding(
    "TCVN3 (ABC)",
    _tcvn3_letters(),
    re.compile(r"\.Vn", re.IGNORECASE),
    # A sign among letters, or a capital with an accent where no capital belongs.
    re.compile(r"(?=..).*[¡-¾×÷]|[a-z][Æ-Þ]|[A-Z][Æ-Þ][a-z]|[A-Z][ß-þ][A-Z]|áa|ß[in]"),
)
VNI = FontEncoding(
    "VNI",
    _vni_letters(),
    re.compile(r"VNI[- ]", re.IGNORECASE),
    # Not aï, où, aú and the like, which French and Spanish have.
    re.compile(
        r"[aeouy][øõ]|[aeo][âåä]|a[êùáàãè]|e[àù]|[uy][ùûï]|[ôö][ùøûõïô]|o[ûï]a|oa[ûï]|aû|e[áã][mnptu]|^ñ.."
        r"|[aeo][à-ü]n[gh]",
        re.IGNORECASE,
    ),
)
FONT_ENCODINGS = (TCVN3, VNI)


def encoding_of_font(font: str) -> FontEncoding | None:
    return next((encoding for encoding in FONT_ENCODINGS if encoding.fonts.match(font)), None)


def is_capitals_font(font: str) -> bool:
    """``.VnTimeH`` and its like draw every letter as a capital."""
    return encoding_of_font(font) is TCVN3 and font.endswith("H")
