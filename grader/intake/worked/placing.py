"""Gives each claim to a step, by its label, its headings, its words and its position. Never by the key's value."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from grader.intake.worked.claims import Claim, Standing
from grader.intake.worked.index import Index, Target, is_phrase, says, spellings, wording
from grader.intake.worked.values import Values, cleaned, is_literal
from grader.notation.names import scan_symbol
from grader.rubric.model import Choice
from grader.wording import say

CHOOSING = re.compile(r"\b(?:chon|lay|bo tri|choose|chosen|select(?:ed)?|adopt(?:ed)?|provided?|use|take)\b")
_FILLER = re.compile(
    r"\b(?:vay|do do|suy ra|nen|ta|co|duoc|tinh|xac dinh|tim|la|bang|gia tri|ket qua|dap so|dap an|ket luan|tra loi|cua"
    r"|so|thus|hence|therefore|the|a|an|we|get|find|compute|calculate|is|value|of|answer|ans|result|final|ds|kq)\b"
)
_INDEX = re.compile(r"(?<=[^\W\d_]{2}) (\d{1,2}|[A-Z])(?![\w']|[.,]\d| *[_^=])")
_NUMERIC = ("number", "choice")


class Placer:
    def __init__(self, index: Index, values: Values, claims: Sequence[Claim]) -> None:
        self._index, self._values, self._claims = index, values, claims

    def place(self) -> None:
        """Leaves each claim with one candidate, with none, or with those that nothing tells apart."""
        for claim in self._claims:
            if not claim.explicit and not claim.harmless and not claim.candidates:
                self._by_label(claim)
        for claim in self._claims:
            if not claim.candidates and not claim.explicit and not claim.harmless:
                self._by_words(claim)
                claim.candidates = claim.candidates or self._by_subscript(claim)
        for claim in self._open():
            for test in (
                _has_its_shape,
                self._is_chosen,
                self._has_its_unit,
                _is_in_its_part,
                _has_its_phrase,
                _has_its_subscript,
            ):
                _narrow(claim, test)
        self._by_order()
        for claim in self._open():
            self._by_repetition(claim)
        for claim in self._open():
            _narrow(claim, _is_described)
            _narrow(claim, self._has_its_formula)
        self._by_neighbours()
        self._by_order()
        answered = {claim.target for claim in self._claims if claim.standing > Standing.FORMULA}
        for claim in self._open():
            self._by_repetition(claim)
            if not claim.working and not claim.line and claim.scope.question:
                # A value that is only quoted, and wrongly, quotes the step that was worked out last.
                earlier = (other.target for other in reversed(self._claims[: self._claims.index(claim)]))
                latest = next((target for target in earlier if target and target in claim.candidates), None)
                claim.candidates = [latest] if latest and answered.issuperset(claim.candidates) else claim.candidates
            if claim.line and not claim.scope.part:
                named = self._index.named(claim.label)
                _narrow(claim, lambda _, target, named=named: named == [target])  # type: ignore[misc]
            if claim.line and len({target.question for target in claim.candidates}) == 1:
                _narrow(claim, lambda _, target: target not in answered)

    def _open(self) -> list[Claim]:
        return [
            claim for claim in self._claims if len(claim.candidates) > 1 and not claim.harmless and not claim.explicit
        ]

    def _by_label(self, claim: Claim) -> None:
        if not claim.label:
            return
        index, question = self._index, claim.scope.question
        targets, fit = index.meanings(claim.label, question)
        if not claim.scope.firm and not claim.passage.opens:
            question = ""
            targets, fit = index.meanings(claim.label)
        if claim.in_words and (fit == "case" or claim.lead) and not index.named(claim.label):
            return
        inputs = index.inputs(claim.label, question)
        calculated = any(not is_literal(term) for term in claim.working)
        restated = not calculated and any(self._values.equals(claim.text, given.value, given.unit) for given in inputs)
        if inputs and (restated or not targets or (fit == "loose" and not calculated and question)):
            claim.harmless = True
            return
        if not claim.line:
            kept = [t for t in targets if t.kind not in ("verdict", "manual") and (t.kind != "list" or _is_list(claim))]
            # One value of a column, or its formula, is working.
            claim.harmless = bool(targets) and not kept and all(target.step.columns for target in targets)
            targets = kept
        if inputs and not calculated and not claim.line:
            claim.standing = min(claim.standing, Standing.ASIDE)
        if fit == "case" and not is_phrase(claim.label):
            # Word capitalises the first letter of a line, but E is seldom e.
            targets = [target for target in targets if self._values.fits(claim.text, target.unit) is not False]
            claim.standing = min(claim.standing, Standing.ASIDE)
            if targets and len(spellings(claim.label)[1]) == 1:
                claim.doubt = claim.doubt or say("worked.letter_case", label=claim.label, step=targets[0].address)
        if CHOOSING.search(_last_clause(claim.lead)) and not calculated:
            targets = self._choices_from(targets) or targets
        claim.candidates = self._in_this_part(claim, targets) or targets

    def _in_this_part(self, claim: Claim, targets: list[Target]) -> list[Target]:
        """Under the part that asks for φ', a φ is likelier to have lost its prime than to answer another part."""
        scope, name = claim.scope, spellings(claim.label)[0]
        if not scope.part or not targets or any(_is_in_its_part(claim, target) for target in targets):
            return []
        marked = self._index.marked_forms(name, scope.question)
        others = (other for other in self._claims if other.label and other.scope == scope)
        written = {target for other in others for target in self._index.meanings(other.label, scope.question)[0]}
        found = [target for target in marked if _is_in_its_part(claim, target) and target not in written]
        earlier = (other for other in self._claims if other.label == claim.label and other.scope != scope)
        if not found or any(self._values.agree(claim.text, other.text) for other in earlier):
            return []
        claim.doubt = claim.doubt or say("worked.unmarked_symbol", label=claim.label)
        return found

    def _choices_from(self, targets: list[Target]) -> list[Target]:
        """``n = 33,19``, and then ``chọn n = 36``: the choice goes by the name of what it rounds up."""
        addresses = {target.address for target in targets}
        return [
            choice
            for choice in self._index.scalars
            if choice.kind == "choice"
            and choice.item
            and (choice in targets or addresses.intersection(choice.item.needs))
        ]

    def _by_words(self, claim: Claim) -> None:
        """A value with no label, or with one that the rubric lacks, may be introduced by what it is."""
        if claim.standing < Standing.SUM:
            return
        scope = claim.scope
        worded = claim.in_words or not claim.label or (claim.label.isalpha() and len(claim.label) > 3)
        words = wording(_last_sentence(claim.context) + (f" {claim.label}" if worded else ""))
        inside = [
            target
            for target in self._index.scalars
            if target.kind in _NUMERIC and scope.question in ("", target.question)
            if self._values.fits(claim.text, target.unit) is not False
        ]
        found = _longest(
            (phrase, target) for target in inside for phrase in target.phrases if _ends_with(words, phrase)
        )
        bare = _without_filler(words)
        if not found and bare:
            found = [target for target in inside if bare == _without_filler(target.description)]
        if not found and not bare and worded and scope.question and (claim.passage.opens or words or scope.part):
            steps = [
                s
                for s in self._index.rubric.marked_steps
                if s.question == scope.question and scope.part in ("", s.part)
            ]
            if len(steps) == 1 and (not claim.working or claim.passage.opens):
                claim.candidates = [self._index.targets[steps[0].address]]
                claim.standing = claim.standing if words or claim.passage.opens else min(claim.standing, Standing.ASIDE)
                return
        if not worded:
            # Under "Độ lệch tâm:" there may be working before the result, so the unit has to bear the words out.
            found = [t for t in found if self._values.fits(claim.text, t.unit) or (t.unit and not t.unit.factors)]
            claim.standing = min(claim.standing, Standing.ASIDE) if found else claim.standing
        claim.candidates = found

    def _by_subscript(self, claim: Claim) -> list[Target]:
        """Under "Lớp 2", f_s is f_s2."""
        if not claim.label or claim.in_words or claim.standing < Standing.ASIDE:
            return []
        for words in _around(claim):
            indices = set(_INDEX.findall(words))
            found = [t for index in indices for t in self._index.indexed_form(claim.label, index, claim.scope.question)]
            if indices:
                fitting = [target for target in found if self._values.fits(claim.text, target.unit) is not False]
                claim.standing = Standing.ASIDE if fitting else claim.standing
                return fitting
        return []

    def _is_chosen(self, claim: Claim, target: Target) -> bool:
        chosen = CHOOSING.search(_last_clause(claim.lead)) is not None
        if target.kind in ("choice", "selection"):
            rule = target.item.rule if target.item else None
            figures = self._values.figures(claim.text, target.unit)
            broken = isinstance(rule, Choice) and rule.whole and figures and figures[0].written.real % 1
            return chosen or not (claim.working or broken)
        return not chosen or bool(claim.working)

    def _has_its_unit(self, claim: Claim, target: Target) -> bool:
        return self._values.fits(claim.text, target.unit) is not False

    def _has_its_formula(self, claim: Claim, target: Target) -> bool:
        """Whether the symbols of its working are those of this step's formula, more than of any rival's."""
        used = {spellings(symbol)[1] for term in claim.working for symbol in symbols_in(term)}
        shared = {other: len(used & self._needed(other)) for other in claim.candidates}
        return all(shared[target] >= count + 2 for other, count in shared.items() if other is not target)

    def _needed(self, target: Target) -> set[str]:
        rubric = self._index.rubric
        needs = (
            rubric.items.get(need) or rubric.all_inputs.get(need) for need in (target.item.needs if target.item else ())
        )
        return {spellings(name)[1] for need in needs if need for name in (need.name, need.symbol)}

    def _by_order(self) -> None:
        """As many different values as there are steps of that symbol in one question are those steps, in order."""
        alike: dict[tuple[Target, ...], list[Claim]] = defaultdict(list)
        for claim in self._open():
            if claim.standing == Standing.RESULT and len({target.question for target in claim.candidates}) == 1:
                alike[tuple(sorted(claim.candidates, key=lambda target: target.order))].append(claim)
        for targets, claims in alike.items():
            distinct: list[Claim] = []
            for claim in claims[:50]:
                if not any(self._values.agree(claim.text, other.text, targets[0].unit) for other in distinct):
                    distinct.append(claim)
            taken = any(other.target in targets and other.standing == Standing.RESULT for other in self._claims)
            if len(distinct) == len(targets) and not taken:
                for claim, target in zip(distinct, targets, strict=True):
                    claim.candidates = [target]

    def _by_repetition(self, claim: Claim) -> None:
        if not any(not is_literal(term) for term in claim.working):
            placed = (other for other in self._claims if other.target and other.target in claim.candidates)
            claim.harmless = any(
                self._values.agree(claim.text, other.text, other.candidates[0].unit) for other in placed
            )

    def _by_neighbours(self) -> None:
        """In a worked solution, a result stands between the one before it and the one after it."""
        if not self._open():
            return
        anchors: list[tuple[int, Target]] = []
        seen = set()
        for position, claim in enumerate(self._claims):
            if (target := claim.target) and claim.standing == Standing.RESULT and target not in seen:
                seen.add(target)
                anchors.append((position, target))
        spans = list(pairwise([(-1, None), *anchors, (len(self._claims), None)])) if anchors else []
        for (start, before), (end, after) in spans:
            for claim in self._claims[start + 1 : end]:
                if (
                    len(claim.candidates) > 1
                    and not claim.explicit
                    and (claim.working or claim.context or claim.scope.question)
                ):
                    _narrow(claim, lambda _, target, a=before, b=after: _is_between(target, a, b))  # type: ignore[misc]


def symbols_in(term: str) -> list[str]:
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
    return found


def _is_between(target: Target, before: Target | None, after: Target | None) -> bool:
    if before and after and before.order < after.order:
        beside = target.question in (before.question, after.question)
        return before.order < target.order < after.order and beside
    if before and not after:
        return before.order < target.order and before.question == target.question
    return bool(after and not before and target.order < after.order and after.question == target.question)


def _narrow(claim: Claim, test: Callable[[Claim, Target], bool]) -> None:
    if len(claim.candidates) > 1:
        claim.candidates = [target for target in claim.candidates if test(claim, target)] or claim.candidates


def _is_list(claim: Claim) -> bool:
    text = claim.line.rpartition("=")[2] or claim.text
    return bool(claim.more) or re.search(r";|,\s|^\s*[\[({]|\\begin|\\left|\d\s+[-+]?\d", text) is not None


def _has_its_shape(claim: Claim, target: Target) -> bool:
    """A column and a step of one value may share a symbol."""
    return _is_list(claim) == (target.kind == "list")


def _is_in_its_part(claim: Claim, target: Target) -> bool:
    return bool(claim.scope.part) and (target.question, target.part) == (claim.scope.question, claim.scope.part)


def _has_its_phrase(claim: Claim, target: Target) -> bool:
    """The nearest words that name any of the candidates decide."""
    for words in map(wording, _around(claim)):
        named = ((phrase, other) for other in claim.candidates for phrase in other.phrases if says(words, phrase))
        if found := _longest(named):
            return target in found
    return False


def _is_described(claim: Claim, target: Target) -> bool:
    """Whether the words around it share wording with this step's text, and none with what sets a rival's apart."""
    pairs = {other: _pairs(f"{other.description} {wording(other.step.text)}") for other in claim.candidates}
    common = set.intersection(*pairs.values())
    for words in map(wording, _around(claim)):
        if found := [other for other, own in pairs.items() if (own - common) & _pairs(words)]:
            return found == [target]
    return False


def _has_its_subscript(claim: Claim, target: Target) -> bool:
    """Of H_A and H_B, both written H, the one under "Điểm B" is H_B."""
    for words in _around(claim):
        indices = set(_INDEX.findall(words))
        if found := [other for other in claim.candidates if other.name.partition("_")[2] in indices]:
            return found == [target]
    return False


def _around(claim: Claim) -> list[str]:
    """The words that a claim stands under, nearest first."""
    return [claim.context, *(cleaned(heading.title[:200]) for heading in reversed(claim.passage.path))]


def _pairs(words: str) -> set[tuple[str, str]]:
    return set(pairwise(words.split()))


def _longest(found: Iterable[tuple[str, Target]]) -> list[Target]:
    """``độ lệch tâm ngẫu nhiên`` also says ``độ lệch tâm``, and means the longer."""
    pairs = list(found)
    kept = (
        target for phrase, target in pairs if not any(phrase != other and says(other, phrase) for other, _ in pairs)
    )
    return list(dict.fromkeys(kept))


def _ends_with(words: str, phrase: str) -> bool:
    return says(words, phrase) and not _without_filler(f" {words} ".rpartition(f" {phrase} ")[2])


def _without_filler(words: str) -> str:
    return " ".join(_FILLER.sub(" ", words).split())


def _last_sentence(lead: str) -> str:
    return re.split(r"[.;⇒]\s(?=.*\w)", lead)[-1]


def _last_clause(lead: str) -> str:
    return wording(_last_sentence(lead))
