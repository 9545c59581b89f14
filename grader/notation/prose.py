"""The words that stand around a value: those that change nothing, and those that take it back or change it."""

import re

from grader.notation.names import fold_accents
from grader.notation.tex import GREEK

# Known not to be units, so that "585 total" is a bare number while "585 kNN" is a doubt.
_PLAIN = frozenset(
    """
    is are was the a an as at it so and approx approximately about roughly around exactly total answer result final
    here then thus hence therefore ok okay which that this for of with from by on each rounded units unit bars pieces
    là la vậy vay thì thi và va nên nen đáp dap số so kết ket quả qua khoảng khoang xấp xap xỉ xi gần gan đúng dung
    thỏa thoả thoa mãn man đạt dat được duoc có co ta tính tinh làm lam tròn tron tại tai theo với voi của cua do ạ
    """.split()  # noqa: SIM905
)

_HEDGES = re.compile(
    r"\b(?:or|either|maybe|perhaps|between|not|isn'?t|never|no|neither|nor|cannot|can'?t|except|unless|wrong|incorrect"
    r"|less|more|greater|smaller|larger|than|least|most|over|under|above|below|up to|exceeds?|within"
    r"|per|upwards of|probably|possibly|guess"
    r"|minus|negative|plus|times|half|twice|double|triple|squared?|cubed?|root|inverse|reciprocal|divided|factorial"
    r"|(?:hundred|thousand|million|billion|dozen)s?|halves|thirds|quarters|tenths?|hundredths?|thousandths?"
    r"|hoặc|hoac|không|khong|ko|chẳng|chưa|khác|khac|sai|hơn|hon|ít nhất|it nhat|nhiều nhất|tối đa|toi da|tối thiểu"
    r"|toi thieu|dưới|duoi|trên|tren|quá|đến|trở lên|tro len|trở xuống|tro xuong|mỗi"
    r"|có lẽ|co le|trừ|tru|cộng|nhân|chia|nửa|gấp|căn|mũ|bình phương"
    r"|trăm|nghìn|nghin|ngàn|ngan|triệu|trieu|tỷ|tỉ|ty|rưỡi|vạn|tá|chục)\b|\?"
)
_BEFORE_NUMBER = re.compile(r"\b(?:âm|am|từ|tu|hay|max|min)\s*$")
_ALTERNATIVE = re.compile(r"\b(?:or|hoặc|hoac|either|maybe|perhaps)\b")
_DENIAL = re.compile(r"\b(?:not|isn'?t|never|cannot|(?:không|khong|ko|chẳng)\s+(?:phải|phai|bằng|bang|thể|the)|khác)\b")
_LIMIT = re.compile(r"\b(?:than|at least|at most|up to|hơn|không quá|không|not|wrong|sai)[\s:=]*$")
_VOWEL = re.compile(r"[aeiouyAEIOU]")
CURRENCIES = frozenset(("đ", "đồng", "VNĐ", "VND", "vnd", "vnđ", "USD", "EUR"))
_PLACES = re.compile(r"\b(?:thớ|lớp|phía|mép|miền|mặt|cánh) (?:trên|dưới)\b")
_CHECKS = re.compile(r"\b(?:khong|ko|not)\s+(?:thoa(?: man)?|dat|dam bao|ok|satisfied|safe|adequate)\b")


def is_plain_word(word: str) -> bool:
    return word in _PLAIN or ((len(word) > 2 or word == "So") and word.istitle() and word.lower() in _PLAIN)


def looks_like_word(word: str) -> bool:
    """As against a product of symbols, such as ``qLx`` or ``gamma``."""
    spelled = len(word) > 2 and (word.islower() or word.istitle()) and word not in GREEK
    return spelled and _VOWEL.search(fold_accents(word)) is not None


def hedge_beside(words: str, *, before: bool) -> str | None:
    """The word, right beside a value, that keeps it from being a plain claim."""
    words = _PLACES.sub(" ", words.lower())
    # "26,5 cm, không đạt" passes judgement on the value; it does not deny it.
    if not before and _CHECKS.search(folded := fold_accents(words)):
        words = _CHECKS.sub(" ", folded)
    if not before and words.strip(" .") in ("times", "square units"):
        return None
    found = _HEDGES.search(words) or (_BEFORE_NUMBER.search(words) if before else None)
    return found[0].strip() if found else None


def hedge_in_working(working: str) -> str | None:
    """Earlier in a chain, words describe the working ("lớp đất dưới"), so fewer of them raise a doubt."""
    found = _ALTERNATIVE.search(working := working.lower()) or _DENIAL.search(working) or _LIMIT.search(working)
    return found[0].strip(" :=") if found else None
