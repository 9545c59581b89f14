"""Answers that are sentences: verdicts, classifications and design choices."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from grader.intake.worked.claims import Claim, ClaimRank, ExamPlace, Stretch
from grader.intake.worked.hints import CHOOSING, symbols_in
from grader.intake.worked.index import ClaimTarget, StepIndex, says, wording
from grader.intake.worked.values import ValueReader, cleaned
from grader.marking.rule import UNCLEAR, judged
from grader.notation.errors import NotationError
from grader.rubric.selection import Picked
from grader.vocabulary.lists import listed
from grader.wording import say

_SENTENCE_END = re.compile(r"(?<!\d)[.!](?:\s+|$)|[.!](?:\s+(?=\D)|$)")
_CONCLUDES = re.compile(
    r"⇒|\b(?:vậy|vay|kết luận|ket luan|kl|nên|nen|do đó|suy ra|so|thus|hence|therefore|conclusion)\b", re.IGNORECASE
)
_TASK = re.compile(
    r"^(?:\d+ )?(?:kiem tra|xac dinh|phan loai|yeu cau|cong thuc|check|verify|determine|classify|state)\b"
    r"|\b(?:de|muon|phai|can phai|must|should|whether|in order to|required)\b(?<!khong phai)"
)
_LEAD_IN = re.compile(r"^(?:[\s,;:.⇒+*-]|hay\b|tức là\b)+", re.IGNORECASE)
_CLAUSE_START = re.compile(r".*(?:[=⇒;:]|[.,]\s)", re.DOTALL)
_CLAUSE_END = re.compile(r"[=⇒;(]|[.,]\s|\s(?:có|co|với|with|giving)\s")
_TRYING = re.compile(r"\b(?:thu|try|neu|if)\b")
_CHOSEN_NUMBER = re.compile(
    r"\b(?:chọn|chon|choose|adopt|select|use)\s+(?:[^\W\d]+\s+){0,3}(\d[\d.,]*(?<![.,])(?: ?[^\W\d]\S*)?)",
    re.IGNORECASE,
)
_RECENT = 2
_SPARE = 2
"""Words besides the verdict's own. A longer sentence that neither concludes nor follows a value may only describe."""


def conclusion_of(target: ClaimTarget, text: str) -> object:
    """The case that a text gives; the text itself where it is unclear; None where it gives none."""
    answer = judged(target.item).answer_in(text) if target.item else None
    return ("unclear", text) if answer is UNCLEAR else answer


def selections_in(target: ClaimTarget, text: str) -> list[tuple[Picked, int, int]]:
    rule = target.item.rule if target.item else None
    try:
        return rule.selection.find(_flat(text)) if rule and rule.selection else []
    except NotationError:
        return []


def _flat(text: str) -> str:
    return cleaned(text).replace("{", " ").replace("}", " ")


def choices(index: StepIndex, values: ValueReader, stretch: Stretch) -> Iterator[Claim]:
    """``Chọn 2Ø25+1Ø20``, ``chọn 36 cọc``."""
    scope = stretch.scope
    if any(claim.explicit and claim.standing > ClaimRank.FORMULA for claim in stretch.claims):
        return
    passage, inside = stretch.flow.passages[0], [t for t in index.scalars if scope.question in ("", t.question)]
    selecting = [target for target in inside if target.kind == "selection"]
    for sentence in _SENTENCE_END.split(_flat(stretch.flow.text)) if selecting else ():
        found = {target: spans for target in selecting if (spans := selections_in(target, sentence))}
        for start, end in dict.fromkeys((spans[0][1], spans[-1][2]) for spans in found.values()):
            opening, closing = _CLAUSE_START.match(sentence, 0, start), _CLAUSE_END.search(sentence, end)
            text = sentence[opening.end() if opening else 0 : closing.start() if closing else None]
            lead = wording(sentence[:start])
            claim = Claim(
                "",
                " ".join(_LEAD_IN.sub("", text).split()),
                passage,
                passage.number,
                lead=sentence[:start],
                scope=scope,
            )
            claim.candidates = [target for target, own in found.items() if own[0][1] == start]
            labelled = [t for each in stretch.claims for t in index.meanings(each.label)[0] if t in claim.candidates]
            claim.candidates = labelled[:1] if len(set(labelled)) == 1 else claim.candidates
            if _TRYING.search(lead) or not (CHOOSING.search(lead) or labelled or not lead):
                claim.standing, claim.doubt = ClaimRank.ASIDE, say("worked.not_chosen")
            _pass_over_amount(index, stretch, claim)
            yield claim
    choosing = [target for target in inside if target.kind == "choice"]
    for words in stretch.words if choosing else ():
        if chosen := _CHOSEN_NUMBER.search(words):
            fitting = [t for t in choosing if t.unit and bool(t.unit.factors) == bool(values.fits(chosen[1], t.unit))]
            fitting = [target for target in fitting if values.figures(chosen[1], target.unit)]
            if fitting:
                claim = Claim("", chosen[1].rstrip(".,"), passage, passage.number, ClaimRank.ASIDE, words, scope=scope)
                claim.candidates = fitting
                yield claim


def _pass_over_amount(index: StepIndex, stretch: Stretch, choice: Claim) -> None:
    """In ``chọn 2Ø20 có A_s = 6,28 cm²`` the area is that of the bars, and no second answer for A_s."""
    needs = {need for target in choice.candidates for need in target.needs}
    for claim in stretch.claims:
        stated = selections_in(choice.candidates[0], _SENTENCE_END.split(claim.lead)[-1])
        if stated and any(target.address in needs for target in index.meanings(claim.label)[0]):
            claim.harmless = True


class Verdicts:
    """Words such as "thỏa" follow many checks, so a sentence goes to the verdict whose values it follows."""

    def __init__(self, index: StepIndex) -> None:
        self._index = index
        self._targets = [target for target in index.scalars if target.kind == "verdict"]
        self._recent: list[str] = []
        """Addresses of the values most lately worked out or compared."""
        self._own = {target: _own_words(target, self._targets) for target in self._targets}

    def claims(self, stretch: Stretch) -> list[Claim]:
        """For each stretch in turn, once its values are placed."""
        if not self._targets:
            return []
        scope = stretch.scope
        inside = [target for target in self._targets if scope.question in ("", target.question)]
        placed = [claim.target.address for claim in stretch.claims if claim.target]
        stated = any(not claim.loose for claim in stretch.claims)
        compared = self._addresses(stretch.compared, scope)
        if stretch.compared:
            self._recent = [*placed, *compared]
        elif stated or placed:
            self._recent = [*self._recent, *(placed or [""])][-max(_RECENT, len(placed)) :]
        answered = {claim.target for claim in stretch.claims if claim.standing > ClaimRank.FORMULA}
        inside = [target for target in inside if target not in answered]
        found = [
            claim
            for position, words in enumerate(stretch.words)
            for sentence in _SENTENCE_END.split(words)
            for claim in self._of_sentence(sentence, stretch, scope, inside, follows_values=position > 0)
        ]
        passage = stretch.flow.passages[0]
        for target in inside if stretch.compared and stated else ():
            if len(target.needs.intersection(self._recent)) >= min(2, len(target.needs)):
                text = " ".join(stretch.flow.text.replace("$", " ").split())
                found.append(
                    Claim(
                        "",
                        text,
                        passage,
                        passage.number,
                        ClaimRank.FORMULA,
                        doubt=say("worked.no_verdict"),
                        candidates=[target],
                        scope=scope,
                    )
                )
        return found

    def _addresses(self, terms: Sequence[str], scope: ExamPlace) -> list[str]:
        index = self._index
        labels = [label for term in terms for label in (term, *symbols_in(term))]
        steps = [target.address for label in labels if label for target in index.meanings(label, scope.question)[0]]
        return steps + [given.address for label in labels if label for given in index.inputs(label, scope.question)]

    def _of_sentence(
        self, sentence: str, stretch: Stretch, scope: ExamPlace, inside: list[ClaimTarget], *, follows_values: bool
    ) -> Iterator[Claim]:
        text = _LEAD_IN.sub("", sentence).strip()
        concludes = _CONCLUDES.search(sentence)
        if not concludes and _TASK.search(wording(text)):
            text = text.partition(":")[2].strip()
        elif concludes and concludes.start() > len(sentence) - len(text):
            # What comes before "nên" is the reason, and may hold a verdict on something else.
            after = _LEAD_IN.sub("", sentence[concludes.start() :])
            text = after if any(conclusion_of(target, after) is not None for target in inside) else text
        if len(text) < 2 or text.endswith(":"):
            return
        plain = wording(text)
        worded = (target for target in inside if any(says(plain, phrase) for phrase in _case_words(target)))
        saying = [target for target in worded if conclusion_of(target, text) is not None]
        passage, words = stretch.flow.passages[0], wording(sentence)
        matched = (phrase for target in saying for phrase in _case_words(target) if says(plain, phrase))
        said_in = max((len(phrase.split()) for phrase in matched), default=0)
        in_passing = not concludes and not follows_values and len(words.split()) > said_in + _SPARE
        ranks = {target: self._evidence(target, words, stretch, scope, saying) for target in saying}
        best = [target for target, rank in ranks.items() if rank == max(ranks.values())]
        # One sentence can name a soil and its state.
        together = len({target.step.address for target in best}) == 1 or (best and ranks[best[0]] >= 4)
        for targets in [[target] for target in best] if together else [best] if best else []:
            rank = ranks[targets[0]]
            standing = ClaimRank.RESULT if rank >= 2 and not in_passing else ClaimRank.ASIDE if rank else ClaimRank.SUM
            doubt = None if rank else say("worked.verdict_unsure")
            yield Claim("", text, passage, passage.number, standing, doubt=doubt, candidates=targets, scope=scope)

    def _evidence(
        self, target: ClaimTarget, words: str, stretch: Stretch, scope: ExamPlace, rivals: list[ClaimTarget]
    ) -> int:
        follows = bool(target.needs.intersection(self._recent))
        if any(says(words, phrase) for phrase in self._own[target]):
            return 4 + follows
        in_part = bool(scope.part) and target.part == scope.part
        if follows and (in_part or not scope.part or all(rival.part != scope.part for rival in rivals)):
            return 2 + (target.needs <= set(self._recent))
        about_another = bool(stretch.compared) or any(not claim.loose for claim in stretch.claims)
        return int(not about_another and (in_part or (not scope.part and bool(scope.question) and len(rivals) == 1)))


@lru_cache(maxsize=256)
def _case_words(target: ClaimTarget) -> set[str]:
    return set(map(wording, target.item.rule.phrases)) if target.item else set()


def _own_words(target: ClaimTarget, every: Sequence[ClaimTarget]) -> set[str]:
    """The wording that no other verdict could be given in."""
    shared = {wording(phrase) for phrase in (*listed("verdicts.holds"), *listed("verdicts.fails"))}
    for other in every:
        if other is not target and other.question == target.question:
            shared |= _case_words(other) | set(other.phrases)
    return {words for words in _case_words(target) | set(target.phrases) if words not in shared and len(words) > 2}
