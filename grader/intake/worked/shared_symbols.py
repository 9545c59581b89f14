"""Tells apart the steps that share a symbol."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import pairwise

from grader.intake.worked.claims import Claim, ClaimRank
from grader.intake.worked.hints import (
    CHOOSING,
    described,
    has_its_phrase,
    has_its_shape,
    has_its_subscript,
    is_in_its_part,
    is_second_thought,
    last_clause,
    symbols_in,
)
from grader.intake.worked.index import ClaimTarget, StepIndex, spellings
from grader.intake.worked.values import ValueReader
from grader.step_kinds import Choice

_COMPARED = 50


class Namesakes:
    def __init__(
        self, index: StepIndex, values: ValueReader, claims: Sequence[Claim], drifted: Mapping[str, Collection[str]]
    ) -> None:
        self._index, self._values, self._claims = index, values, claims
        self._drifted = drifted
        """By a heading's question, the others that the work under it has gone on to."""
        self._sharing = [claim for claim in claims if len(claim.candidates) > 1 and not claim.explicit]

    def tell_apart(self, headed: Collection[str]) -> None:
        """Leaves each claim with one candidate, or with those that nothing tells apart.

        `headed` are the questions that the paper has a heading for.
        """
        sure = (has_its_shape, self._is_chosen, self._has_its_unit, is_in_its_part, has_its_phrase, has_its_subscript)
        for claim in self._open():
            for test in sure:
                _narrow(claim, test)
            if len(claim.candidates) > 1:
                claim.guessed_among = claim.candidates
                if not claim.scope.question:
                    # What comes before "Question 2" is not part of it.
                    _narrow(claim, lambda _, target: target.question not in headed)
        self._by_order()
        self._by_repetition()
        for claim in self._open():
            claim.candidates = described(claim) or claim.candidates
            _narrow(claim, self._has_its_formula)
        self._by_neighbours()
        self._by_order()
        self._by_repetition()
        self._by_what_is_left()
        self._pass_over_quotations()

    def _open(self) -> list[Claim]:
        return [claim for claim in self._sharing if len(claim.candidates) > 1 and not claim.harmless]

    def _is_chosen(self, claim: Claim, target: ClaimTarget) -> bool:
        chosen = CHOOSING.search(last_clause(claim.lead)) is not None
        if target.kind in ("choice", "selection"):
            rule = target.item.rule if target.item else None
            figures = self._values.figures(claim.text, target.unit)
            broken = isinstance(rule, Choice) and rule.whole and figures and figures[0].written.real % 1
            return chosen or not (claim.working or broken)
        return not chosen or bool(claim.working)

    def _has_its_unit(self, claim: Claim, target: ClaimTarget) -> bool:
        return self._values.may_fit(claim.text, target.unit)

    def _has_its_formula(self, claim: Claim, target: ClaimTarget) -> bool:
        """Whether the symbols of its working are those of this step's formula, more than of any rival's."""
        used = {spellings(symbol)[1] for term in claim.working for symbol in symbols_in(term)}
        shared = {other: len(used & self._needed(other)) for other in claim.candidates}
        return all(shared[target] >= count + 2 for other, count in shared.items() if other is not target)

    def _needed(self, target: ClaimTarget) -> set[str]:
        rubric = self._index.rubric
        needs = (rubric.items.get(need) or rubric.all_inputs.get(need) for need in target.needs)
        return {spellings(name)[1] for need in needs if need for name in (need.name, need.symbol)}

    def _by_order(self) -> None:
        """As many different values as there are steps of that symbol are those steps."""
        reached = list(dict.fromkeys(claim.target.question for claim in self._claims if claim.target))
        alike: dict[tuple[ClaimTarget, ...], list[Claim]] = defaultdict(list)
        for claim in self._open():
            # Questions may be answered in any order, which their other steps have to show.
            questions = {target.question for target in claim.candidates}
            turn = {question: at for at, question in enumerate(reached if len(questions) > 1 else questions)}
            if claim.standing == ClaimRank.RESULT and questions <= turn.keys():
                ordered = sorted((turn[target.question], target.order, target) for target in claim.candidates)
                alike[tuple(target for _, _, target in ordered)].append(claim)
        taken = {claim.target for claim in self._claims if claim.standing == ClaimRank.RESULT}
        for targets, claims in alike.items():
            distinct: list[Claim] = []
            for claim in claims[:_COMPARED]:
                if not any(self._values.agree(claim.text, other.text, targets[0].unit) for other in distinct):
                    distinct.append(claim)
            corrected = any(is_second_thought(claim.context) for claim in distinct[1:])
            if len(distinct) == len(targets) and taken.isdisjoint(targets) and not corrected:
                _deal(distinct, targets)
                taken.update(targets)

    def _by_repetition(self) -> None:
        placed: dict[ClaimTarget, list[str]] = defaultdict(list)
        for claim in self._claims:
            if claim.target:
                placed[claim.target].append(claim.text)
        for claim in self._open():
            claim.harmless = not claim.calculated and any(
                self._values.agree(claim.text, text, target.unit)
                for target in claim.candidates
                for text in placed[target][:_COMPARED]
            )

    def _by_neighbours(self) -> None:
        """In a worked solution, a result stands between the one before it and the one after it."""
        anchors: dict[ClaimTarget, int] = {}
        for position, claim in enumerate(self._claims):
            if claim.target and claim.standing == ClaimRank.RESULT:
                anchors.setdefault(claim.target, position)
        ends = [(None, -1), *anchors.items(), (None, len(self._claims))] if anchors else []
        for (before, start), (after, end) in pairwise(ends):
            for claim in self._claims[start + 1 : end]:
                drifted = self._drifted.get(claim.scope.question, ())
                if claim.explicit or any(target.question in drifted for target in claim.candidates):
                    continue
                if claim.working or claim.context or claim.scope.question:
                    between = [target for target in claim.candidates if _is_between(target, before, after)]
                    claim.candidates = between or claim.candidates

    def _by_what_is_left(self) -> None:
        answered = {claim.target for claim in self._claims if claim.standing > ClaimRank.FORMULA}
        latest: dict[ClaimTarget, int] = {}
        for position, claim in enumerate(self._claims):
            among = claim.candidates
            if len(among) > 1 and not claim.harmless and not claim.explicit:
                named = self._index.named(claim.label)
                if not claim.line:
                    # A value that is only quoted, and wrongly, quotes the step that was worked out last.
                    earlier = [target for target in among if target in latest]
                    if earlier and not claim.working and claim.scope.question and answered.issuperset(among):
                        claim.candidates = [max(earlier, key=latest.__getitem__)]
                elif not claim.scope.part and len(named) == 1 and named[0] in among:
                    claim.candidates, claim.guessed_among = list(named), []
                elif len({target.question for target in among}) == 1:
                    claim.candidates = [target for target in among if target not in answered] or among
            if claim.target:
                latest[claim.target] = position

    def _pass_over_quotations(self) -> None:
        """Under (b), "from (a), V = 1,59" is no second V; nor is that of question 1 in a closing summary."""
        by_label: dict[str, list[tuple[Claim, ClaimTarget]]] = defaultdict(list)
        for claim in self._claims:
            if claim.target and claim.label and claim.standing == ClaimRank.RESULT:
                by_label[spellings(claim.label)[1]].append((claim, claim.target))
        for placed in by_label.values():
            first: dict[ClaimTarget, Claim] = {}
            quoting = []
            for claim, target in placed[:_COMPARED]:
                first.setdefault(target, claim)
                others = (other for its, other in first.items() if its is not target)
                if not (claim.working or claim.explicit) and any(
                    self._values.agree(claim.text, other.text, target.unit) for other in others
                ):
                    quoting.append(claim)
            own = {target for claim, target in placed if claim not in quoting}
            for claim in quoting:
                claim.harmless = claim.target in own


def _deal(claims: Sequence[Claim], targets: Sequence[ClaimTarget]) -> None:
    """In order, but for those whose words say which they are."""
    hinted = {claim: found[0] for claim in claims if (found := described(claim))}
    if len(set(hinted.values())) < len(hinted):
        hinted = {}
    rest = (target for target in targets if target not in hinted.values())
    for claim in claims:
        claim.candidates = [hinted.get(claim) or next(rest)]


def _is_between(target: ClaimTarget, before: ClaimTarget | None, after: ClaimTarget | None) -> bool:
    if before and after and before.order < after.order:
        beside = target.question in (before.question, after.question)
        return before.order < target.order < after.order and beside
    if before and not after:
        return before.order < target.order and before.question == target.question
    return bool(after and not before and target.order < after.order and after.question == target.question)


def _narrow(claim: Claim, test: Callable[[Claim, ClaimTarget], bool]) -> None:
    if len(claim.candidates) > 1:
        claim.candidates = [target for target in claim.candidates if test(claim, target)] or claim.candidates
