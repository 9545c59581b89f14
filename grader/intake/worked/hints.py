"""What a claim's form, and the words around it, say about which step it is for."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from grader.intake.worked.claims import Claim
from grader.intake.worked.index import ClaimTarget, says, wording
from grader.intake.worked.values import cleaned
from grader.notation.names import scan_symbol

CHOOSING = re.compile(r"\b(?:chon|lay|bo tri|choose|chosen|select(?:ed)?|adopt(?:ed)?|provided?|use|take)\b")
_FILLER = re.compile(
    r"\b(?:vay|do do|suy ra|nen|ta|co|duoc|tinh|xac dinh|tim|la|bang|gia tri|ket qua|dap so|dap an|ket luan|tra loi|cua"
    r"|so|thus|hence|therefore|the|a|an|we|get|find|compute|calculate|is|value|of|answer|ans|result|final|ds|kq"
    r"|comes out|should be|gives?|equals?|as|about|approximately|khoang|xap xi)\b"
)
_SECOND_THOUGHT = re.compile(
    r"\b(?:actually|sorry|oops|i meant?|correction|redo"
    r"|sai(?! (?:so|lech|khac))|nham|(?:tinh|sua|lam) lai|sua thanh|dinh chinh|dung (?:ra )?la)\b"
)
_ALTERNATIVE = re.compile(r"(?:(?:or|hoac|maybe|rather|instead|wait|no|again|should be|phai|sua)\b ?)+")
_INDEX = re.compile(r"(?<=[^\W\d_]{2}) (\d{1,2}|[A-Z])(?![\w']|[.,]\d| *[_^=])")


@lru_cache(maxsize=4096)
def symbols_in(term: str) -> tuple[str, ...]:
    text, found, position = cleaned(term), [], 0
    while position < len(text):
        written = scan_symbol(text, position) if text[position - 1 : position] != "\\" else None
        if written:
            found.append(
                text[
                    position : written.end
                    if written.symbol.label.isalpha() or not written.raised
                    else written.raised[0]
                ]
            )
        position = written.end if written else position + 1
    return tuple(found)


def is_list(claim: Claim) -> bool:
    text = claim.line.rpartition("=")[2] or claim.text
    return bool(claim.more) or re.search(r";|,\s|^\s*[\[({]|\\begin|\\left|\d\s+[-+]?\d", text) is not None


def has_its_shape(claim: Claim, target: ClaimTarget) -> bool:
    """A column and a step of one value may share a symbol."""
    return is_list(claim) == (target.kind == "list")


def is_in_its_part(claim: Claim, target: ClaimTarget) -> bool:
    return bool(claim.scope.part) and (target.question, target.part) == (claim.scope.question, claim.scope.part)


def has_its_phrase(claim: Claim, target: ClaimTarget) -> bool:
    """The nearest words that name any of the candidates decide."""
    for words in map(wording, _around(claim)):
        named = ((phrase, other) for other in claim.candidates for phrase in other.phrases if says(words, phrase))
        if found := longest(named):
            return target in found
    return False


def described(claim: Claim) -> list[ClaimTarget]:
    """The one candidate whose text the words around it echo, with nothing of what sets a rival's apart."""
    pairs = {other: _pairs(f"{other.description} {wording(other.step.text)}") for other in claim.candidates}
    common = set.intersection(*pairs.values())
    for words in map(wording, _around(claim)):
        if found := [other for other, own in pairs.items() if (own - common) & _pairs(words)]:
            return found if len(found) == 1 else []
    return []


def has_its_subscript(claim: Claim, target: ClaimTarget) -> bool:
    """Of H_A and H_B, both written H, the one under "Điểm B" is H_B."""
    for words in _around(claim):
        indices = set(_INDEX.findall(words))
        if found := [other for other in claim.candidates if other.name.partition("_")[2] in indices]:
            return found == [target]
    return False


def _around(claim: Claim) -> list[str]:
    """The words that a claim stands under, nearest first."""
    return [claim.context, claim.title, *(cleaned(heading.title[:200]) for heading in reversed(claim.passage.path))]


def _pairs(words: str) -> set[tuple[str, str]]:
    return set(pairwise(words.split()))


def longest(found: Iterable[tuple[str, ClaimTarget]]) -> list[ClaimTarget]:
    """``độ lệch tâm ngẫu nhiên`` also says ``độ lệch tâm``, and means the longer."""
    pairs = list(found)
    kept = (
        target for phrase, target in pairs if not any(phrase != other and says(other, phrase) for other, _ in pairs)
    )
    return list(dict.fromkeys(kept))


def ends_with(words: str, phrase: str) -> bool:
    return says(words, phrase) and not without_filler(f" {words} ".rpartition(f" {phrase} ")[2])


def described_last(words: str, targets: Sequence[ClaimTarget]) -> list[ClaimTarget]:
    """The steps whose text some words end with. "Momen" is "mô men"."""
    joined = without_filler(words).replace(" ", "")
    texts = ((target.description, target) for target in targets if len(target.description) > 3)
    return longest(pair for pair in texts if ends_with(words, pair[0]) or joined == pair[0].replace(" ", ""))


def echoed(words: str, targets: Sequence[ClaimTarget], *, anywhere: bool) -> list[ClaimTarget]:
    """The steps whose text some words are part of, or if it may be `anywhere` in them, hold. One or none."""
    bare = without_filler(words)
    texts = [(target.description, target) for target in targets if len(target.description) > 3]
    found = [target for text, target in texts if len(bare) > 3 and _in_order(bare.split(), text.split())]
    found = found or longest(pair for pair in texts if anywhere and says(words, pair[0]))
    return found if len(found) == 1 else []


def _in_order(some: list[str], every: list[str]) -> bool:
    rest = iter(every)
    return all(word in rest for word in some)


def without_filler(words: str) -> str:
    return " ".join(_FILLER.sub(" ", words).split())


def is_second_thought(words: str) -> bool:
    """``sorry, I meant`` and ``sai, tính lại:`` say nothing but that the value before is not the last word."""
    plain = wording(words)
    if _SECOND_THOUGHT.search(plain):
        return len(without_filler(_SECOND_THOUGHT.sub(" ", plain)).split()) < 5
    return bool(_ALTERNATIVE.fullmatch(without_filler(plain) or plain))


def last_sentence(lead: str) -> str:
    return re.split(r"[.;⇒]\s(?=.*\w)", lead)[-1]


def last_clause(lead: str) -> str:
    return wording(last_sentence(lead))


def indices_near(claim: Claim) -> set[str]:
    """The 2 of "lớp 2" or the A of "điểm A", from the nearest words that have one."""
    return next(filter(None, (set(_INDEX.findall(words)) for words in _around(claim))), set())
