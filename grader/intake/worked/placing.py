"""Gives each claim to a step, by its label, its headings, its words and its position. Never by the key's value."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise

from grader.intake.worked.claims import Claim, Standing
from grader.intake.worked.hints import (
    CHOOSING,
    ends_with,
    has_its_phrase,
    has_its_shape,
    has_its_subscript,
    indices_near,
    is_described,
    is_in_its_part,
    last_clause,
    last_sentence,
    longest,
    symbols_in,
    without_filler,
)
from grader.intake.worked.index import Index, Target, is_phrase, spellings, wording
from grader.intake.worked.values import Values, is_literal
from grader.rubric.model import Choice
from grader.wording import say

_NUMERIC = ("number", "choice")


class Placer:
    def __init__(self, index: Index, values: Values, claims: Sequence[Claim], headed: Collection[str]) -> None:
        self._index, self._values, self._claims = index, values, claims
        self._drifted: dict[str, set[str]] = defaultdict(set)
        self._headed = headed
        """The questions that the paper has a heading for."""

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
                has_its_shape,
                self._is_chosen,
                self._has_its_unit,
                is_in_its_part,
                has_its_phrase,
                has_its_subscript,
            ):
                _narrow(claim, test)
        self._by_order()
        for claim in self._open():
            self._by_repetition(claim)
        for claim in self._open():
            _narrow(claim, is_described)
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
        if question and claim.standing == Standing.RESULT:
            further = self._past_heading(claim, known=bool(targets or inputs))
            targets = [*targets, *further] if targets else []
            if (
                further
                and inputs
                and not any(self._values.equals(claim.text, each.value, each.unit) for each in inputs)
            ):
                return
        calculated = any(not is_literal(term) for term in claim.working)
        restated = not calculated and any(self._values.equals(claim.text, given.value, given.unit) for given in inputs)
        if inputs and (restated or not targets or (fit == "loose" and not calculated and question)):
            claim.harmless = True
            return
        if not claim.line:
            targets = [target for target in targets if target.kind not in ("verdict", "manual")]
        elif not targets and len(claim.label) > 2 and len(named := index.named(claim.label)) == 1:
            # A list of answers may go on past its last heading.
            targets = [target for target in named if (target.question not in self._headed)]
        if inputs and not calculated and not claim.line:
            claim.standing = min(claim.standing, Standing.ASIDE)
        if fit == "case" and not is_phrase(claim.label):
            # Word capitalises the first letter of a line, but E is seldom e.
            targets = [target for target in targets if self._values.fits(claim.text, target.unit) is not False]
            claim.standing = min(claim.standing, Standing.ASIDE)
            if targets and len(spellings(claim.label)[1]) == 1:
                claim.doubt = claim.doubt or say("worked.letter_case", label=claim.label, step=targets[0].address)
        if CHOOSING.search(last_clause(claim.lead)) and not calculated:
            targets = self._choices_from(targets) or targets
        claim.candidates = self._in_this_part(claim, targets) or targets

    def _past_heading(self, claim: Claim, *, known: bool) -> list[Target]:
        """Once a name of a question that has no heading turns up, the work may have gone on to that question."""
        drifted = self._drifted[claim.scope.question]
        targets, fit = self._index.meanings(claim.label)
        elsewhere = [target for target in targets if fit != "case" and target.question not in self._headed]
        elsewhere = [t for t in elsewhere if t.marked and self._values.fits(claim.text, t.unit) is not False]
        if not known:
            drifted.update(target.question for target in elsewhere)
        return [
            target for target in elsewhere if target.question in drifted and target.question != claim.scope.question
        ]

    def _in_this_part(self, claim: Claim, targets: list[Target]) -> list[Target]:
        """Under the part that asks for φ', a φ is likelier to have lost its prime than to answer another part."""
        scope, name = claim.scope, spellings(claim.label)[0]
        if not scope.part or not targets or any(is_in_its_part(claim, target) for target in targets):
            return []
        marked = self._index.marked_forms(name, scope.question)
        others = (other for other in self._claims if other.label and other.scope == scope)
        written = {target for other in others for target in self._index.meanings(other.label, scope.question)[0]}
        found = [target for target in marked if is_in_its_part(claim, target) and target not in written]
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
        worded = worded or (len(claim.label) > 1 and not without_filler(claim.label.lower()))
        words = wording(last_sentence(claim.context) + (f" {claim.label}" if worded else ""))
        inside = [
            target
            for target in self._index.scalars
            if target.kind in _NUMERIC and scope.question in ("", target.question)
            if self._values.fits(claim.text, target.unit) is not False
        ]
        found = longest((phrase, target) for target in inside for phrase in target.phrases if ends_with(words, phrase))
        bare = without_filler(words)
        if not found and bare:
            found = [target for target in inside if bare == without_filler(target.description)]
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
        question = claim.scope.question
        found = [
            t for index in sorted(indices_near(claim)) for t in self._index.indexed_form(claim.label, index, question)
        ]
        fitting = [target for target in found if self._values.fits(claim.text, target.unit) is not False]
        claim.standing = Standing.ASIDE if fitting else claim.standing
        return fitting

    def _is_chosen(self, claim: Claim, target: Target) -> bool:
        chosen = CHOOSING.search(last_clause(claim.lead)) is not None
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
                if any(target.question in self._drifted[claim.scope.question] for target in claim.candidates):
                    continue
                if (
                    len(claim.candidates) > 1
                    and not claim.explicit
                    and (claim.working or claim.context or claim.scope.question)
                ):
                    _narrow(claim, lambda _, target, a=before, b=after: _is_between(target, a, b))  # type: ignore[misc]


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
