"""Bytes -> text, however Notepad, Excel or a Mac saved them."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from grader.files.font_conversion import convert_lines
from grader.files.syllables import is_syllable

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_SAMPLE = 65536
_OTHER_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp874", "cp932", "gb18030", "cp949", "cp950", "mac_roman"]

_WORD = re.compile(r"(?:[^\W\d_²³¹¼½¾µºª]|[\u0300-\u036f])+")
_TONE = "[\u0300\u0301\u0303\u0309\u0323]"
_VOWEL = "[aâeêioôơuưy]"
_FINAL = "(?:ch|ng|nh|[cmnptk])"
# As code page 1258 spells it: a tone is a separate mark after its vowel. ă never ends a syllable.
_SYLLABLE = re.compile(
    f"(?:ngh?|[cgknpt]h|tr|[bcdđghklmnpqrstvx])?"
    f"(?:(?:{_VOWEL}{_TONE}?){{1,4}}{_FINAL}?|[iou]?ă{_TONE}?{_FINAL})|[a-z]{{0,4}}đ[a-z]{{0,4}}"
)
_TONED = str.maketrans("àáèéíóùú", "aaeeiouu")
_SYMBOL_IN_WORD = re.compile(r"[A-Za-z][ƒ„†‡ˆ‰‹›™˜¡¢£¤¥¦§¨©ª«¬®¯¹¿][a-z]|[a-z][ŠŽŒŸ]|[aeiouy]³")
_ESCAPED = re.compile("[\udc80-\udcff]+")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


class Decoded(NamedTuple):
    text: str
    guess: str = ""
    """The name of the encoding, where the file did not say which it is in."""


def decode(data: bytes) -> str:
    """The text in NFC, with ``\\n`` for every line end and no byte-order mark. Never raises."""
    return decode_with_guess(data).text


def decode_with_guess(data: bytes) -> Decoded:
    """As `decode`, for a caller that can tell the user what was guessed."""
    return from_font_encodings(decode_characters(data))


def decode_characters(data: bytes) -> Decoded:
    """Leaves TCVN3 and VNI as they are: in markup, tags and entities cut their words apart."""
    text, page = _decode(data)
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    # DOS programs end a file with Ctrl-Z, and an interrupted copy pads it with zeros.
    if text.strip("\x00"):
        text = text.rstrip("\x1a\x00")
    return Decoded(unicodedata.normalize("NFC", text), re.sub(r"^cp(?=125)", "Windows-", page))


def from_font_encodings(decoded: Decoded) -> Decoded:
    """With whatever is in TCVN3 or VNI turned into Unicode."""
    lines, converted_from = convert_lines(decoded.text.split("\n"))
    return Decoded("\n".join(lines), converted_from or decoded.guess)


def is_text(text: str) -> bool:
    """Whether what `decode` returned is writing, rather than a picture or a program under a text file's name."""
    sample = text[:_SAMPLE]
    return len(_BINARY.findall(sample)) * 50 <= len(sample)


def _decode(data: bytes) -> Decoded:
    for encoding in WIDE_ENCODINGS:
        if data.startswith(mark := "\ufeff".encode(encoding)):
            return Decoded(data[len(mark) :].decode(encoding, "replace"))
    if wide := _unmarked_utf16(data[:_SAMPLE]):
        return Decoded(data.decode(wide, "replace"))
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return Decoded(data.decode("utf-8"))
    except UnicodeDecodeError:
        return _decode_legacy(data)


def _unmarked_utf16(sample: bytes) -> str | None:
    """Digits, spaces and line ends leave a zero in every other byte."""
    if b"\x00" not in sample:
        return None
    sample = sample.rstrip(b"\x00") + b"\x00"
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) < max(2, len(sample) // 8) or min(even, odd) * 3 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_legacy(data: bytes) -> Decoded:
    lenient = data.decode("utf-8", "replace")
    broken = lenient.count("\ufffd")
    sound = len(lenient) - len(lenient.encode("ascii", "ignore")) - broken
    if sound < 2 * broken:
        page = _code_page(data[:_SAMPLE])
        return Decoded(data.decode(page, "replace"), page)
    # UTF-8 that had a sign, or whole lines, from another program pasted in.
    lines = data.splitlines(keepends=True)
    strays = {line for line in lines if not line.isascii() and line.decode("utf-8", "ignore").isascii()}
    page = _code_page(b"".join(sorted(strays))[:_SAMPLE])
    text = "".join(
        line.decode(page, "replace") if line in strays else line.decode("utf-8", "surrogateescape") for line in lines
    )
    text = _ESCAPED.sub(lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace"), text)
    return Decoded(text, page)


def _code_page(sample: bytes) -> str:
    """Statistical detectors need long prose, so the two pages that short answer files come in are tested first."""
    western = sample.decode("cp1252", "replace")
    if _is_font_encoded(western):
        return "cp1252"
    if _is_vietnamese(sample.decode("cp1258", "replace")):
        return "cp1258"
    if _is_western(western):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=["cp1252", *_OTHER_PAGES]).best()
    return best.encoding if best else "cp1252"


def _accented_words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if not word.isascii()]


def _is_font_encoded(western: str) -> bool:
    """Whether TCVN3 or VNI accounts for most accented words. A few of any other code page pass by chance."""
    lines, converted_from = convert_lines(western.split("\n"))
    words = _accented_words("\n".join(lines)) if converted_from else []
    return sum(map(is_syllable, words)) * 3 >= len(words) * 2 > 0


def _is_vietnamese(text: str) -> bool:
    words = _accented_words(text.lower())
    syllables = sum(bool(_SYLLABLE.fullmatch(word.translate(_TONED))) for word in words)
    return syllables * 3 >= len(words) * 2 > 0


def _is_western(text: str) -> bool:
    if "\ufffd" in text or _SYMBOL_IN_WORD.search(text):
        return False
    return not any(len(word) > 2 and not word.encode("ascii", "ignore") for word in _accented_words(text))
