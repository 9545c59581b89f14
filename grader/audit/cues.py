"""Words around a statement that change what it claims. The arithmetic needs none of them; they only prevent alarms."""

import re

from grader.notation.names import fold_accents


def _any_of(words: str) -> re.Pattern[str]:
    """Phrases are parted by commas, and written in lower case without accents. One ending in * is a stem."""
    phrases = (fold_accents(phrase.strip()) for phrase in words.split(","))
    return re.compile("|".join(rf"\b{phrase[:-1]}\w*" if phrase[-1] == "*" else rf"\b{phrase}\b" for phrase in phrases))


CHOICE = _any_of(
    """chon, lay, gia thiet, gia su, thu lai, bo tri, lam tron, khi, neu, truong hop, cho\\b.* moi, (?<!kiem )tra,
    choos*, chosen, select*, adopt*, take, taking, use, provid*, try, assum*, suppose, say, if, when, case, new, now,
    round*, instead, increas*, reduc*, chang*, choisi*, choix, reten*, retien*, prend*, soit, si, arrondi*, gewahlt,
    wahl*, annahme, wenn, falls, neu*, elig*, eleg*, toma*, escolh*, scel*, приним*, если"""
)
"""The value is picked or supposed, and so need not be the one that was computed."""

CONDITION = _any_of(
    """dieu kien, neu, khi, yeu cau, phai, can, kiem tra, if, when, whether, unless, condition*, requir*, must, should,
    need*, criteri*, check*, verif*, test, limit*, si, lorsque, doit, faut, critere, wenn, falls, bedingung*, muss,
    nachweis*, pruf*, debe*, deve*, condici*, condiz*, если, услови*, провер*"""
)
"""An inequality in symbols is what has to hold, not what does."""

SATISFIED = _any_of(
    """thoa, dat, dam bao, ok, satisfied, holds, passes, pass, adequate, safe, verifiee?, satisfaite?, erfullt, cumple,
    выполн*"""
)

DENIED = _any_of(
    """(?:khong|ko|chua|k) (?:duoc )?(?:thoa|dat|dung|dam bao|du|tm), sai, vo ly, vi pham, loai, false, violat*,
    untrue, not (?:ok|okay|true|met|hold|satisf\\w+|adequate|safe|good|verified|the case|pass|fulfilled),
    (?:isn|doesn).t, ^\\W*(?:no\\W*$|ng|fail\\w*|unsafe|inadequate), unsatisf*, contradict*, impossible, faux, fausse,
    (?:non|pas) (?:verifi|satisf|respect|rempli|cumple|soddisf)\\w*, nicht (?:erfullt|erbracht|eingehalten|ok), falsch,
    no (?:se )?cumple, falso, nao \\w+, не выполн*, неверно"""
)
"""The writer knows that the inequality does not hold."""

TOTAL = _any_of(
    """tong, cong, totals?, subtotal, sum, summe, gesamt*, insgesamt, somme, totale, totaal, suma, soma, razem, итого,
    всего, jumlah, toplam"""
)

WHOLE_EXAM = _any_of(
    "toan bai, ca bai, toan bo de, bai thi, de thi, exam*, paper, quiz, grand, overall, general, klausur"
)

LOOKED_UP = _any_of(
    """(?<!kiem )tra, chon, look\\w* ?up, tables?, chart, choos*, chosen, select*, adopt*, tabelle,
    gewahlt, tabla, choisi*"""
)
"""A value with no working that is the student's to find, and not a datum."""

DIRECTION = _any_of(
    """hogging, sagging, compress*, tension, tensile, up, down, upward*, downward*, left, right, \\w*clockwise,
    opposite, magnitude, nen, keo, nguoc, huong, chieu, cang tho, druck, zug, traction"""
)
"""A result may drop its sign, where a word gives its direction."""

MULTIPLE = _any_of("thousand, million*, billion*, bn, nghin, ngan, trieu, ty, ti, mio, tsd, mille, milliard*, millon*")

PER_METRE = _any_of(
    """per (?:linear )?met\\w+, per m, per foot, per ft, per unit \\w+, m run, strip, walls?, slabs?, met dai, 1 ?m dai,
    tuong chan, o san, ban san, dai (?:ban|mong|rong), mong bang, mur, dalle, par metre, \\w*wand, \\w*platte, muro"""
)
"""Forces are for one metre of a long structure, and their units often leave that metre out."""

_POINTS = (
    "d|diem|pts?|pt\\(s\\)|points?|marks?|score|bareme|p|pkt|punkte?|be|puntos?|ptos?|pontos?|punti|punten|балл\\w*"
)
POINTS_WORD = re.compile(rf"(?:{_POINTS})\b\.?")
POINTS_HEADING = re.compile(
    r"(?:(?:thang|bieu|so|max\.?|maximum) )?(?:diem|pts\.?|points?|marks?|score|bareme|punkte|pkt\.?|be|puntos"
    r"|puntuacion|puntaje|pontos|pontuacao|cotacao|punti|punteggio|punten|punkty|баллы?|skor|nilai|puan|分值|得分|配点)"
    r"(?: (?:toi da|thanh phan|available|awarded|possible|max\.?))?(?: ?\(.*\))?"
)


def plain(text: str) -> str:
    return " ".join(fold_accents(text).lower().split())


def says(cue: re.Pattern[str], *texts: str) -> bool:
    return any(cue.search(plain(text)) for text in texts)
