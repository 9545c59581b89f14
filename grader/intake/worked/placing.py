"""Gives each claim to a step, by its label, its headings, its words and its position. Never by the key's value."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property

from grader.intake.worked.claims import Claim, ClaimRank, ExamPlace
from grader.intake.worked.corrections import by_sequel, by_summary
from grader.intake.worked.hints import (
    CHOOSING,
    described_last,
    echoed,
    ends_with,
    indices_near,
    is_in_its_part,
    last_clause,
    last_sentence,
    longest,
    without_filler,
)
from grader.intake.worked.index import ClaimTarget, StepIndex, is_phrase, spellings, wording
from grader.intake.worked.shared_symbols import Namesakes
from grader.intake.worked.values import ValueReader, is_literal
from grader.wording import say

_NUMERIC = ("number", "choice")
_ARGUMENT = re.compile(r"(.+?)\s*\([^()]{1,20}\)")
_NUMBERED = re.compile(r"(.+?)_?\{?([1-9])\}?")
_COMPARED = 50


class Placer:
    def __init__(self, index: StepIndex, values: ValueReader, claims: Sequence[Claim], headed: Collection[str]) -> None:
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
            if not (claim.candidates or claim.explicit or claim.harmless or claim.like_input):
                self._by_words(claim)
                claim.candidates = claim.candidates or self._by_subscript(claim) or self._by_likeness(claim)
        self._by_index()
        Namesakes(self._index, self._values, self._claims, self._drifted).tell_apart(self._headed)
        by_sequel(self._index, self._values, self._claims)
        by_summary(self._index, self._values, self._claims)

    @cached_property
    def _labelled(self) -> dict[str, list[Claim]]:
        found = defaultdict(list)
        for claim in self._claims:
            if claim.label:
                found[claim.label].append(claim)
        return found

    @cached_property
    def _written(self) -> dict[ExamPlace, set[ClaimTarget]]:
        """The steps that the labels under each heading name."""
        found: dict[ExamPlace, set[ClaimTarget]] = defaultdict(set)
        for label, scope in {(claim.label, claim.scope) for claim in self._claims if claim.label}:
            found[scope].update(self._index.meanings(label, scope.question)[0])
        return found

    def _by_label(self, claim: Claim) -> None:
        index, question = self._index, claim.scope.question
        if not (claim.label or claim.lead or claim.loose) and index.meanings(claim.context.rstrip(": "), question)[0]:
            # The symbol stands alone on the line above.
            claim.label = claim.context.rstrip(": ")
        if not claim.label:
            return
        targets, fit = index.meanings(claim.label, question)
        if not claim.scope.firm and not claim.passage.opens:
            question = ""
            targets, fit = index.meanings(claim.label)
        if claim.in_words and (fit == "case" or claim.lead.strip("-+*•– ")) and not index.named(claim.label):
            return
        inputs = index.inputs(claim.label, question)
        if question and claim.standing == ClaimRank.RESULT:
            further = self._past_heading(claim, known=bool(targets or inputs))
            targets = [*targets, *further] if targets else []
            if further and inputs and not self._values.is_given(claim.text, inputs):
                return
        calculated, given = claim.calculated, self._values.is_given(claim.text, inputs)
        if inputs and ((given and not calculated) or not targets or (fit == "loose" and not calculated and question)):
            claim.harmless = given or claim.standing < ClaimRank.RESULT
            # With another unit it is another quantity, which has borrowed the letter.
            claim.like_input = any(self._values.may_fit(claim.text, each.unit) for each in inputs)
            return
        if not claim.line:
            targets = [target for target in targets if target.kind not in ("verdict", "manual")]
        elif not targets and len(claim.label) > 2 and len(named := index.named(claim.label)) == 1:
            # A list of answers may go on past its last heading.
            targets = [target for target in named if (target.question not in self._headed)]
        if inputs and not calculated and not claim.line:
            claim.standing = min(claim.standing, ClaimRank.ASIDE)
        if fit == "case" and not is_phrase(claim.label):
            # Word capitalises the first letter of a line, but E is seldom e.
            targets = [target for target in targets if self._values.may_fit(claim.text, target.unit)]
            claim.standing = min(claim.standing, ClaimRank.ASIDE)
            if targets and all(self._values.fits(claim.text, target.unit) for target in targets):
                claim.guessed_among = targets
            elif targets and len(spellings(claim.label)[1]) == 1:
                claim.doubt = claim.doubt or say("worked.letter_case", label=claim.label, step=targets[0].address)
        if CHOOSING.search(last_clause(claim.lead)) and not calculated:
            targets = self._choices_from(targets) or targets
        claim.candidates = self._in_this_part(claim, targets) or targets

    def _past_heading(self, claim: Claim, *, known: bool) -> list[ClaimTarget]:
        """Once a name of a question that has no heading turns up, the work may have gone on to that question."""
        drifted = self._drifted[claim.scope.question]
        targets, fit = self._index.meanings(claim.label)
        elsewhere = [target for target in targets if fit != "case" and target.question not in self._headed]
        elsewhere = [t for t in elsewhere if t.marked and self._values.may_fit(claim.text, t.unit)]
        if not known:
            drifted.update(target.question for target in elsewhere)
        return [
            target for target in elsewhere if target.question in drifted and target.question != claim.scope.question
        ]

    def _in_this_part(self, claim: Claim, targets: list[ClaimTarget]) -> list[ClaimTarget]:
        """Under the part that asks for φ', a φ is likelier to have lost its prime than to answer another part."""
        scope, name = claim.scope, spellings(claim.label)[0]
        if not scope.part or not targets or any(is_in_its_part(claim, target) for target in targets):
            return []
        longer = self._index.longer_forms(claim.label, scope.question) if scope.firm else []
        fitting = (target for target in longer if self._values.fits(claim.text, target.unit))
        marked = dict.fromkeys((*self._index.marked_forms(name, scope.question), *fitting))
        found = [target for target in marked if is_in_its_part(claim, target) and target not in self._written[scope]]
        earlier = (other for other in self._labelled[claim.label][:_COMPARED] if other.scope != scope)
        if not found or any(self._values.agree(claim.text, other.text) for other in earlier):
            return []
        claim.doubt = claim.doubt or say("worked.unmarked_symbol", label=claim.label)
        return found

    def _choices_from(self, targets: list[ClaimTarget]) -> list[ClaimTarget]:
        """``n = 33,19``, and then ``chọn n = 36``: the choice goes by the name of what it rounds up."""
        addresses = {target.address for target in targets}
        return [
            choice
            for choice in self._index.scalars
            if choice.kind == "choice" and (choice in targets or addresses & choice.needs)
        ]

    def _by_words(self, claim: Claim) -> None:
        """A value with no label, or with one that the rubric lacks, may be introduced by what it is."""
        if claim.standing < ClaimRank.SUM:
            return
        scope = claim.scope
        worded = claim.in_words or not claim.label or (claim.label.isalpha() and len(claim.label) > 3)
        worded = worded or (len(claim.label) > 1 and not without_filler(claim.label.lower()))
        words = wording(last_sentence(claim.context) + (f" {claim.label}" if worded else ""))
        inside = [
            target
            for target in self._index.scalars
            if target.kind in _NUMERIC and scope.question in ("", target.question)
            if self._values.may_fit(claim.text, target.unit)
        ]
        found = longest((phrase, target) for target in inside for phrase in target.phrases if ends_with(words, phrase))
        bare = without_filler(words)
        if not found and bare:
            found = [target for target in inside if bare == without_filler(target.description)]
        if bare and worded and (claim.loose or not found):
            claim.guessed_among = found = self._by_description(claim, words, found, inside)
        if claim.loose:
            claim.candidates = found
            return
        if not found and not bare and worded and scope.question and (claim.passage.opens or words or scope.part):
            steps = [
                s
                for s in self._index.rubric.marked_steps
                if s.question == scope.question and scope.part in ("", s.part)
            ]
            if len(steps) == 1 and (not claim.working or claim.passage.opens):
                claim.candidates = [self._index.targets[steps[0].address]]
                claim.standing = (
                    claim.standing if words or claim.passage.opens else min(claim.standing, ClaimRank.ASIDE)
                )
                return
        if not worded:
            # Under "Độ lệch tâm:" there may be working before the result, so the unit has to bear the words out.
            found = [target for target in found if self._values.bears_out(claim.text, target.unit)]
            claim.standing = min(claim.standing, ClaimRank.ASIDE) if found else claim.standing
        claim.candidates = found

    def _by_description(
        self, claim: Claim, words: str, named: list[ClaimTarget], inside: list[ClaimTarget]
    ) -> list[ClaimTarget]:
        """A step's whole text makes a result of a value with its unit; a part of it only fills a gap."""
        if self._is_given(claim):
            return []
        measured = self._values.has_unit(claim.text)
        borne_out = [target for target in inside if self._values.bears_out(claim.text, target.unit)]
        if found := named or described_last(words, borne_out):
            claim.standing = ClaimRank.RESULT if measured and is_literal(claim.text) else claim.standing
        elif found := echoed(words, borne_out, anywhere=measured):
            claim.standing = min(claim.standing, ClaimRank.ASIDE)
        return found

    def _is_given(self, claim: Claim) -> bool:
        return self._values.is_given(claim.text, self._index.all_inputs(claim.scope.question))

    def _by_subscript(self, claim: Claim) -> list[ClaimTarget]:
        """Under "Lớp 2", f_s is f_s2."""
        if not claim.label or claim.in_words or claim.standing < ClaimRank.ASIDE:
            return []
        question = claim.scope.question
        found = [
            t for index in sorted(indices_near(claim)) for t in self._index.indexed_form(claim.label, index, question)
        ]
        fitting = [target for target in found if self._values.may_fit(claim.text, target.unit)]
        claim.standing = ClaimRank.ASIDE if fitting else claim.standing
        claim.guessed_among = fitting
        return fitting

    def _by_likeness(self, claim: Claim) -> list[ClaimTarget]:
        """``v(1)`` is v, and of two steps that are both written V, ``V2`` is the second."""
        if claim.standing < ClaimRank.ASIDE or claim.in_words:
            return []
        called, numbered = _ARGUMENT.fullmatch(claim.label), _NUMBERED.fullmatch(claim.label)
        if not (found := called or numbered):
            return []
        targets, fit = self._index.meanings(found[1], claim.scope.question)
        alike = [
            t for t in targets if fit != "case" and t.kind == "number" and self._values.may_fit(claim.text, t.unit)
        ]
        if len({target.question for target in alike}) != 1:
            return []
        meant = alike if called else alike[int(found[2]) - 1 : int(found[2])] if len(alike) > 1 else []
        if len(meant) == 1:
            claim.standing = ClaimRank.ASIDE
        claim.guessed_among = alike if meant else []
        return meant

    def _by_index(self) -> None:
        """Under "Lớp 2", Q_s is Q_s2 and not the total, where the paper has no Q_s2 and uses Q_s again."""
        named = {claim.target for claim in self._claims}
        for label, claims in self._labelled.items():
            for claim in claims if len(claims) > 1 else ():
                if claim.target and not claim.explicit and not claim.guessed_among:
                    question = claim.scope.question
                    forms = (t for each in indices_near(claim) for t in self._index.indexed_form(label, each, question))
                    found = [t for t in forms if t not in named and t.address in claim.target.needs]
                    if len(found) == 1:
                        claim.candidates, claim.guessed_among = found, [*found, claim.target]
