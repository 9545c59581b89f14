"""Values that no step could be found for, and the unanswered steps that they may belong to."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence

from grader.documents import Hidden
from grader.intake.worked.claims import Claim, ClaimRank, ExamPlace, quoted_with_places
from grader.intake.worked.hints import is_in_its_part, symbols_in
from grader.intake.worked.index import ClaimTarget, StepIndex, spellings
from grader.intake.worked.values import ValueReader, cleaned
from grader.marking.submission import Response
from grader.wording import Message, say

_DIGITS = re.compile(r"\d+(?:[.,]\d+)*")
_MAX_REPORTED = 50
_MAX_STRAYS = 500
_QUOTED = 3
_NEAR = 40
"""How many claims either side of a value are looked at."""


class UnplacedValues:
    def __init__(
        self,
        index: StepIndex,
        values: ValueReader,
        responses: Mapping[str, Response],
        headed: Collection[tuple[str, str]],
        place: Callable[[int], str],
    ) -> None:
        self._index, self._values, self._headed, self._place = index, values, headed, place
        self._responses = responses
        self._questions = {question for question, _ in headed}
        self._suspects: dict[ClaimTarget, list[Claim]] = defaultdict(list)
        self._covered: dict[ClaimTarget, Response] = {}
        self.unplaced: list[tuple[str, Message]] = []
        tables = [index.targets[step.address] for step in index.rubric.marked_steps if step.shape in ("table", "array")]
        self._open = [
            t for t in (*index.scalars, *tables) if t.marked and t.kind != "manual" and not self._is_answered(t)
        ]

    def _is_answered(self, target: ClaimTarget) -> bool:
        return self._index.is_answered(target, self._responses)

    def doubts(self) -> dict[str, Response]:
        found = {target.address: response for target, response in self._covered.items()}
        for target, claims in self._suspects.items():
            quoted = quoted_with_places((claim.quote, self._place(claim.number)) for claim in claims[-_QUOTED:])
            text = claims[0].line or claims[0].text if len(claims) == 1 else ""
            found[target.address] = Response(
                text, self._place(claims[-1].number), doubt=say("worked.may_be", values=quoted)
            )
        return found

    def weigh(self, claims: Sequence[Claim]) -> None:
        """`claims` are all of the paper's, in order."""
        strays = [position for position, claim in enumerate(claims) if not claim.target and not claim.harmless]
        for position in strays[:_MAX_STRAYS]:
            claim = claims[position]
            suspects, message = self._suspects_of(claims, position)
            for target in suspects:
                self._suspects[target].append(claim)
            if message and len(self.unplaced) < _MAX_REPORTED:
                self.unplaced.append((self._place(claim.number), message))
        # Of two values under one symbol, one may be the answer to a step that goes by another.
        rivals = [at for at, claim in enumerate(claims) if claim.disputed and not claim.explicit and not claim.line]
        for position in rivals[:_MAX_STRAYS]:
            for target in self._possible(claims[position], self._window(claims, position), []):
                self._suspects[target].append(claims[position])
        if len(strays) > _MAX_STRAYS:
            self.cover(claims[strays[_MAX_STRAYS]].number, ExamPlace(), say("worked.too_many", limit=_MAX_STRAYS))

    def hide(self, hidden: Hidden, scope: ExamPlace) -> None:
        message = say(f"worked.hidden_{hidden.kind}")
        if (
            not self.cover(hidden.number, scope, message)
            and hidden.kind != "picture"
            and not any(said == message for _, said in self.unplaced)
        ):
            self.unplaced.append((self._place(hidden.number), message))

    def cover(self, number: int, scope: ExamPlace, message: Message, *, tables_only: bool = False) -> bool:
        """For something that was not read: the unanswered steps around it go to review. False if there are none."""
        targets = [t for t in self._within(scope) if t not in self._covered and (t.kind == "list" or not tables_only)]
        for target in targets:
            self._covered[target] = Response("", self._place(number), doubt=message)
        if targets and len(self.unplaced) < _MAX_REPORTED:
            self.unplaced.append((self._place(number), message))
        return bool(targets)

    def _within(self, scope: ExamPlace) -> list[ClaimTarget]:
        """A step whose own heading is missing may have been answered under any."""
        return [
            target
            for target in self._open
            if not scope.question
            or not scope.firm
            or target.question not in self._questions
            or (
                target.question == scope.question
                and (scope.part in ("", target.part) or (target.question, target.part) not in self._headed)
            )
        ]

    def _suspects_of(self, claims: Sequence[Claim], position: int) -> tuple[list[ClaimTarget], Message | None]:
        """With what to tell the instructor, unless it is harmless working."""
        claim = claims[position]
        if claim.candidates:
            suspects = [target for target in claim.candidates if not self._is_answered(target)]
            if claim.standing == ClaimRank.FORMULA and not claim.line:
                return [target for target in suspects if target.kind == "formula"], None
            steps = ", ".join(target.address for target in claim.candidates[:6])
            worth_saying = any(target.marked for target in suspects) or claim.line
            return suspects, say("worked.ambiguous", text=claim.quote, steps=steps) if worth_saying else None
        typed = claim.explicit or bool(claim.line and claim.standing > ClaimRank.FORMULA and not claim.working)
        if not claim.explicit and self._is_restated(claim):
            return [], None
        if claim.like_input:
            suspects = [target for target in self._named_like(claim) if not self._is_answered(target)]
            return suspects, say("worked.unplaced", text=claim.quote) if suspects else None
        if near := self._near(claim, typed=typed):
            suspects = [target for target in near if not self._is_answered(target)]
            suspects = [target for target in suspects if target.name == suspects[0].name]
            if suspects or claim.explicit:
                return suspects, say("worked.near_miss", text=claim.quote, step=(suspects or near)[0].address)
        users = self._users(claim, claims[position + 1 : position + _NEAR])
        suspects = (
            self._addressed(claim) if claim.explicit else self._possible(claim, self._window(claims, position), users)
        )
        return suspects, say("worked.unplaced", text=claim.quote) if suspects or claim.explicit or (
            typed and not users
        ) else None

    def _is_restated(self, claim: Claim) -> bool:
        values = self._values
        if claim.working or claim.standing < ClaimRank.ASIDE:
            return False
        given = self._index.all_inputs(claim.scope.question)
        # A bare 2 equals some input by chance, and may still be an answer.
        if (values.has_unit(claim.text) or len(claim.text) > 2) and values.is_given(claim.text, given):
            return True
        answers = (response.text for address, response in self._responses.items() if "[" not in address)
        return not claim.label and any(values.agree(claim.text, answer) for answer in answers)

    def _named_like(self, claim: Claim) -> list[ClaimTarget]:
        """M is an input, but with another value it may be M_II, or the M of another question."""
        index, inside = self._index, self._within(claim.scope)
        longer = [target for target in index.longer_forms(claim.label, claim.scope.question) if target in inside]
        found = longer if claim.scope.question and (claim.passage.path[1:] or claim.calculated) else []
        found = found or [target for target in index.meanings(claim.label)[0] if target in inside]
        return [target for target in found if target.marked and self._values.may_fit(claim.text, target.unit)]

    def _near(self, claim: Claim, *, typed: bool) -> list[ClaimTarget]:
        index, label = self._index, claim.label
        if not label or (claim.in_words and claim.lead):
            return []
        elsewhere, fit = index.meanings(label.partition(".")[2] if claim.explicit else label)
        if not claim.explicit:
            elsewhere = [target for target in elsewhere if fit != "case" and (target.marked or typed)]
        near = index.labels.near(label) if (claim.explicit and "." in label) or (typed and len(label) > 2) else ()
        found = [*elsewhere, *(index.targets[address] for address in near)]
        if claim.explicit:
            return sorted(found, key=lambda target: bool(near) and target.question != label.partition(".")[0])
        if claim.standing == ClaimRank.FORMULA:
            return []
        return [target for target in found if self._values.may_fit(claim.text, target.unit)]

    def _users(self, claim: Claim, after: Sequence[Claim]) -> list[Claim]:
        """The later calculations that use its symbol or its number."""
        key, number = spellings(claim.label)[1], _DIGITS.search(cleaned(claim.text))
        digits = number[0] if number and len(number[0]) > 2 else None
        return [
            other
            for other in after
            if other.scope.question == claim.scope.question
            for term in (*other.working, other.text if other.standing < ClaimRank.ASIDE else "")
            if (key and any(spellings(symbol)[1] == key for symbol in symbols_in(term)))
            or (digits and digits in _DIGITS.findall(term))
        ]

    def _possible(self, claim: Claim, window: tuple[int, int], users: list[Claim]) -> list[ClaimTarget]:
        """The unanswered steps that a value's unit, its headings and its position leave open."""
        scope = claim.scope
        inside = self._within(scope)
        if claim.standing == ClaimRank.FORMULA:
            return [target for target in inside if target.kind == "formula" and scope.question in ("", target.question)]
        bare = not self._values.has_unit(claim.text)
        numbers = (target for target in inside if target.kind in ("number", "choice"))
        possible = [target for target in numbers if bare or self._values.fits(claim.text, target.unit)]
        # Working that feeds a result can only be one of the steps that the result comes from.
        if fed := [user.target for user in users if user.target and user.target.item]:
            sources = self._index.sources(fed)
            return [target for target in possible if target.address in sources]
        if own := [target for target in possible if is_in_its_part(claim, target)]:
            return own
        # A count in a sentence, or the value of some expression, is not a quantity that has lost its unit.
        if bare and ((claim.in_words and not claim.working) or re.search(r"[+*/]|\^\{?\d", claim.label)):
            possible = [t for t in possible if not claim.in_words and t.unit and not t.unit.factors]
        between = [target for target in possible if window[0] < target.order < window[1]]
        near = [target for target in between if scope.question in ("", target.question)]
        if claim.standing < ClaimRank.RESULT or users:
            return [] if bare else near[:1]
        if scope.part:
            return near[:1]
        if bare and not scope.question:
            beside = {target.question for target in self._index.targets.values() if target.order in window}
            return [target for target in near if not beside or target.question in beside]
        alike = [t for t in possible if not bare or (claim.working and t.unit and not t.unit.factors)]
        own = near or [target for target in alike if scope.question in ("", target.question)]
        return own or ([] if claim.in_words else between[:1])

    def _addressed(self, claim: Claim) -> list[ClaimTarget]:
        """For an address that names no step: the unanswered ones of the question or part that it does name."""
        scope, numeric = self._asked(claim), bool(self._values.figures(claim.text))
        return [
            target
            for target in self._open
            if target.question == scope.question and scope.part in ("", target.part)
            if target.kind in ("number", "choice", "list") or not numeric
            if self._values.may_fit(claim.text, target.unit)
        ]

    def _window(self, claims: Sequence[Claim], position: int) -> tuple[int, int]:
        """Where in the rubric the results before and after a claim are."""
        before = (claim for claim in reversed(claims[max(position - _NEAR, 0) : position]))
        low = next((claim.target.order for claim in before if claim.target and claim.standing == ClaimRank.RESULT), -1)
        after = (claim.target.order for claim in claims[position + 1 : position + _NEAR] if claim.target)
        return low, next((order for order in after if order > low), len(self._index.targets))

    def _asked(self, claim: Claim) -> ExamPlace:
        """The question, and perhaps the part, that an address which names no step still names."""
        for question in self._index.rubric.questions:
            if found := re.match(rf"{re.escape(question.id)}(?!\d)\.?(.*)", claim.label):
                return ExamPlace(question.id, next((part.id for part in question.parts if part.id == found[1]), ""))
        return ExamPlace()
