"""Whether a word is spelled as a Vietnamese syllable can be. A misread encoding seldom gives one."""

import re
import unicodedata

TONES = "\u0301\u0300\u0309\u0303\u0323"
"""As combining marks: sắc, huyền, hỏi, ngã, nặng."""

_ONSET = "(?:ngh?|[cgknpt]h|tr|gi|qu|c(?![eêiy])|k(?=[eêiy])|[bdđghlmnprstvx])?"
_OPEN = (
    "a|ai|ao|au|ay|âu|ây|e|eo|ê|êu|i|ia|iu|iêu|o|oa|oai|oao|oay|oe|oeo|oi|ô|ôi|ơ|ơi"
    "|u|ua|uây|uê|ui|uôi|uơ|uy|uya|uyu|ư|ưa|ưi|ưu|ươi|ươu|y|yêu"
)
_CLOSED = (
    "(?:[aăâeoôu]|[iy]ê|o[aă]|uô|ươ)(?:ng|[cmnpt])|[êiơ][mnpt]|ư(?:ng|[ct])|(?:[aêiy]|oa|uê|uy)(?:ch|nh)"
    "|(?:oe|uâ|uyê|u?y)[nt]|uâng|oo(?:ng|c)"
)
_SYLLABLE = re.compile(f"{_ONSET}(?:{_OPEN}|{_CLOSED})")
_ENDS_IN_GLIDE = re.compile("(?<!q)(?<!g(?=i))(?:[aâeêiơưo][iou]|[aâ]y|[uô]i|[iuư]a)$")


def is_syllable(word: str) -> bool:
    """In any letter case. A closing glide bears no tone, and before a stop the tone is sắc or nặng."""
    toneless, tones = split_tones(word.lower())
    if len(tones) > 1 or "ñ" in word.lower() or not _SYLLABLE.fullmatch(toneless):
        return False
    if _ENDS_IN_GLIDE.search(toneless) and split_tones(word[-1])[1]:
        return False
    return tones in ("\u0301", "\u0323") or not toneless.endswith(("c", "ch", "p", "t"))


def split_tones(text: str) -> tuple[str, str]:
    """The text without its tones, and those as combining marks: ``ệ`` is ``ê`` and a dot below."""
    apart = unicodedata.normalize("NFD", text)
    toneless = "".join(part for part in apart if part not in TONES)
    return unicodedata.normalize("NFC", toneless), "".join(part for part in apart if part in TONES)
