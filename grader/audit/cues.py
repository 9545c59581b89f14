"""Words around a statement that change what it claims. The arithmetic needs none of them; they only prevent alarms."""

import re
import unicodedata
from dataclasses import dataclass

from grader.vocabulary.folding import fold_accents

VIETNAMESE = re.compile("[đơưĐƠƯ\u1ea0-\u1ef9]")


@dataclass(frozen=True, slots=True)
class Cue:
    accented: re.Pattern[str]
    """For Vietnamese that has its accents: "chôn" (buried) is not "chọn" (chosen)."""
    plain: re.Pattern[str]


def _any_of(words: str) -> Cue:
    """Phrases are parted by commas, and written in lower case. One that ends in * is a stem."""
    phrases = (phrase.strip() for phrase in words.split(","))
    pattern = "|".join(rf"\b{phrase[:-1]}\w*" if phrase[-1] == "*" else rf"\b{phrase}\b" for phrase in phrases)
    return Cue(re.compile(pattern), re.compile(fold_accents(pattern)))


CHOICE = _any_of(
    """chọn, lấy, giả thiết, giả sử, thử lại, bố trí, làm tròn, khi, nếu, trường hợp, (?<!kiểm )tra, choos*, chosen,
    select*, adopt*, take, taking, use, provid*, try, assum*, suppose, say, if, when, case, new, now, round*, instead,
    increas*, reduc*, chang*, choisi*, choix, reten*, retien*, prend*, soit, si, arrondi*, gewählt, wähl*, annahme,
    wenn, falls, neu*, elig*, eleg*, toma*, escolh*, scel*, приним*, если"""
)
"""The value is picked or supposed, and so need not be the one that was computed."""

LOOKED_UP = _any_of(
    """(?<!kiểm )tra, chọn, look\\w* ?up, tables?, chart, choos*, chosen, select*, adopt*, tabelle, gewählt, tabla,
    choisi*"""
)
"""A value with no working that is the student's to find, and not a datum."""

CONDITION = _any_of(
    """điều kiện, nếu, khi, yêu cầu, phải, cần, kiểm tra, if, when, whether, unless, condition*, requir*, must, should,
    need*, criteri*, check*, verif*, test, limit*, si, lorsque, doit, faut, critère, wenn, falls, bedingung*, muss,
    nachweis*, prüf*, debe*, deve*, condici*, condiz*, если, услови*, провер*"""
)
"""An inequality in symbols is what has to hold, not what does."""

SATISFIED = _any_of(
    """thỏa, thoả, đạt, đảm bảo, ok, satisfied, holds, passes, adequate, safe, vérifiée?, satisfaite?, erfüllt, cumple,
    выполн*"""
)

DENIED = _any_of(
    """(?:không|ko|chưa) (?:được )?(?:thỏa|thoả|đạt|đúng|đảm bảo|đủ|tm), sai, vô lý, vi phạm, ^\\W*loại, false, violat*,
    untrue, not (?:ok|okay|true|met|hold|satisf\\w+|adequate|safe|good|verified|the case|pass|fulfilled),
    (?:isn|doesn).t, ^\\W*(?:no\\W*$|ng|fail\\w*|unsafe|inadequate), unsatisf*, contradict*, impossible, faux, fausse,
    (?:non|pas) (?:vérifi|satisf|respect|rempli|cumple|soddisf)\\w*, nicht (?:erfüllt|erbracht|eingehalten|ok), falsch,
    no (?:se )?cumple, falso, não \\w+, не выполн*, неверно"""
)
"""The writer knows that the inequality does not hold."""

DIRECTION = _any_of(
    """hogging, sagging, compress*, tension, tensile, up, down, upward*, downward*, left, right, \\w*clockwise,
    opposite, magnitude, nén, kéo, ngược, hướng, căng thớ, druck, zug, traction"""
)
"""A result may drop its sign, where a word gives its direction."""

MULTIPLE = _any_of("thousand, million*, billion*, bn, nghìn, ngàn, triệu, t[ỷỉ](?! số| lệ), mio, tsd, mille, milliard*")

EMPIRICAL = _any_of("empiri*, rule of thumb, thực nghiệm, kinh nghiệm, faustformel")
"""The formula holds only in certain units, so its dimensions need not come out."""

PER_METRE = _any_of(
    """per (?:linear )?met\\w+, per m, per foot, per ft, per unit \\w+, m run, strip, walls?, slabs?, mét dài, 1 ?m dài,
    tường chắn, ô sàn, bản sàn, dải (?:bản|móng|rộng), móng băng, mur, dalle, par mètre, \\w*wand, \\w*platte, muro"""
)
"""Forces are for one metre of a long structure, and their units often leave that metre out."""

TOTAL = _any_of(
    """tổng, cộng, totals?, subtotal, sum, summe, gesamt*, insgesamt, somme, totale, totaal, suma, soma, razem, итого,
    всего, jumlah, toplam"""
)

EXTRA = _any_of(
    """bonus, extra credit, điểm thưởng, cách (?:khác|2|3|hai), alternative*, method (?:2|3|ii), autre méthode,
    zusatz*"""
)
"""Points that the total need not include."""

DEDUCTION = _any_of("trừ, deduct*, penal*, lose*, subtract*, minus, abzug, retir*, descont*")

WHOLE_EXAM = _any_of("toàn bài, cả bài, bài thi, đề thi, exam*, paper, quiz, grand, overall, général, klausur")

_POINTS = (
    r"d|diem|pts?|pt\(s\)|points?|marks?|score|bareme|p|pkt|punkte?|be|puntos?|ptos?|pontos?|punti|punten|poin|puan"
    r"|балл\w*"
)
POINTS_WORD = re.compile(rf"(?:{_POINTS})\b\.?")
POINTS_HEADING = re.compile(
    r"(?:(?:thang|bieu|so|max\.?|maximum) )?(?:diem|pts\.?|points?|marks?|score|bareme|punkte|pkt\.?|be|puntos"
    r"|puntuacion|puntaje|pontos|pontuacao|cotacao|punti|punteggio|punten|punkty|баллы?|skor|nilai|puan|分值|得分|配点)"
    r"(?: (?:toi da|thanh phan|available|awarded|possible|max\.?))?(?: ?\(.*\))?"
)


def plain(text: str) -> str:
    return " ".join(fold_accents(text).lower().split())


def says(cue: Cue, *texts: str) -> bool:
    return any(
        cue.accented.search(unicodedata.normalize("NFC", text).lower())
        if VIETNAMESE.search(text)
        else cue.plain.search(plain(text))
        for text in texts
    )
