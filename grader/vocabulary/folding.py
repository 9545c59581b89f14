"""Spellings reduced to what two people who mean the same thing would agree on."""

import re
import unicodedata
from functools import lru_cache

_MARKS = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[^\W_]+")
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
# đ has no decomposition, and Ð is what the wrong keyboard gives for Đ.
_BARRED_D = str.maketrans("đĐðÐ", "dDdD")
_LEADING_ZEROS = re.compile(r"^0+(?=\d+$)")


def tidy(text: str) -> str:
    """On one line, in NFC, with single plain spaces."""
    return " ".join(visible(text).split())


def visible(text: str) -> str:
    """In NFC, with plain digits, and without the control characters that copying and exporting leave."""
    if text.isascii() and text.isprintable():
        return text
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).translate(_FULL_WIDTH)


def fold_accents(text: str) -> str:
    """Vietnamese as it is typed without a Vietnamese keyboard: ``Độ lún`` is ``Do lun``."""
    if text.isascii():
        return text
    return _MARKS.sub("", unicodedata.normalize("NFD", text)).translate(_BARRED_D)


def unaccented(text: str) -> str:
    """As `fold_accents`, but also in lower case and with plain forms: ``Độ lún (m²)`` is ``do lun (m2)``."""
    return fold_accents(unicodedata.normalize("NFKD", text)).casefold()


def words(text: str) -> list[str]:
    """The runs of letters and digits, `unaccented`."""
    return _WORD.findall(unaccented(text))


@lru_cache(maxsize=4096)
def squashed(text: str) -> str:
    """Letters and digits alone: ``Mã SV:`` is ``masv``."""
    return "".join(words(text))


def loose_id(student_id: str) -> str:
    """An ID without what Excel and hurried typing change: case, spaces and leading zeros."""
    return _LEADING_ZEROS.sub("", "".join(unicodedata.normalize("NFKC", student_id).casefold().split()))
