"""A paper's headings -> the rubric's questions and parts.

A bare ``2.`` may be a question, a part, or the second line of a list. The names that stand under it decide.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from grader.intake.worked.claims import Claim, ClaimRank, ExamPlace
from grader.intake.worked.index import ClaimTarget, StepIndex
from grader.rubric.model import Question
from grader.vocabulary.folding import squashed
from grader.working import Heading, Marker, Passage

Path = tuple[Heading, ...]

_ANSWERING = re.compile(r"\d{1,2}\.?[a-z]\s*:")


class Scopes:
    def __init__(self, index: StepIndex, passages: Sequence[Passage], claims: Sequence[Claim]) -> None:
        self._questions = index.rubric.questions
        self._under: dict[Heading, list[list[ClaimTarget]]] = defaultdict(list)
        """What each label under a heading could mean."""
        seen = set()
        for claim in claims:
            targets, fit = index.meanings(claim.label) if claim.label and not claim.explicit else ([], "")
            if fit != "case" and targets and claim.standing != ClaimRank.ASIDE and not index.inputs(claim.label):
                for heading in claim.passage.path:
                    if (heading, claim.label) not in seen:
                        seen.add((heading, claim.label))
                        self._under[heading].append(targets)
        self._labels = {passage.path[-1] for passage in passages if passage.opens and _ANSWERING.match(passage.written)}
        self._question_of = self._question_headings({passage.path for passage in passages})
        self._scopes: dict[Path, ExamPlace] = {}
        self.headed = {(scope.question, scope.part) for scope in (self.of(passage) for passage in passages)}
        """Every question and part that the paper has a heading for."""

    def of(self, passage: Passage) -> ExamPlace:
        if passage.path not in self._scopes:
            self._scopes[passage.path] = self._scope(passage.path)
        return self._scopes[passage.path]

    def _scope(self, path: Path) -> ExamPlace:
        depth = next((depth for depth in reversed(range(len(path))) if path[depth] in self._question_of), None)
        if depth is None and len(self._questions) > 1:
            return ExamPlace()
        question = self._questions[0] if depth is None else self._question_of[path[depth]]
        inner = path if depth is None else path[depth + 1 :]
        return ExamPlace(question.id, self._part(question, inner), not self._labels.intersection(path))

    def _question_headings(self, paths: set[Path]) -> dict[Heading, Question]:
        levels: dict[str | int, dict[Heading, int]] = defaultdict(dict)
        for path in paths:
            for depth, heading in enumerate(path):
                levels[depth][heading] = depth
                if heading.marker.kind == "question":
                    levels[heading.marker.style][heading] = depth
        best: dict[Heading, Question] = {}
        best_rank = (-1.0, 0, 0)
        for headings in levels.values():
            mapped = {heading: question for heading in headings if (question := self._asked(heading.marker))}
            votes = {heading: self._votes(heading, question.id) for heading, question in mapped.items()}
            agreed, against = (sum(vote[side] for vote in votes.values()) for side in (True, False))
            worded = any(heading.marker.kind == "question" for heading in mapped)
            # Under one question, its parts agree with "question 1" as well as its own heading does.
            stray = sum(len(self._under[heading]) for heading in headings if heading not in mapped)
            score = agreed - against - stray / 2 + 2 * worded
            depth = min(headings.values())
            plausible = worded or (4 * against <= agreed and (depth == 0 or agreed > 0) and len(self._questions) > 1)
            if mapped and plausible and (rank := (max(score, 0.0), -depth, len(mapped))) > best_rank:
                best_rank = rank
                best = {
                    heading: mapped[heading]
                    for heading, vote in votes.items()
                    if vote[False] <= max(vote[True], worded)
                }
        return best

    def _votes(self, heading: Heading, question: str) -> Counter[bool]:
        return Counter(any(target.question == question for target in targets) for targets in self._under[heading])

    def _asked(self, marker: Marker) -> Question | None:
        for question in self._questions:
            if question.id.casefold() == marker.label.casefold():
                return question
        if marker.numbering not in "1I":
            return None
        numbered = {_ordinal(question.id): question for question in self._questions}
        if set(numbered) == {0}:
            numbered = dict(enumerate(self._questions, 1))
        return numbered.get(marker.ordinal)

    def _part(self, question: Question, inner: Path) -> str:
        parts = {squashed(part.id): part.id for part in question.parts if part.id}
        spans = [(start, end) for start in range(len(inner)) for end in range(len(inner), start, -1)]
        for start, end in spans:
            part = parts.get("".join(heading.marker.label for heading in inner[start:end]).lower())
            if part and self._bears_out(inner[end - 1], question.id, part, nested=start > 0):
                return part
        # A list that Word or LaTeX numbered may count 1, 2 where the exam has a, b.
        if inner and parts and 0 < inner[0].marker.ordinal <= len(question.parts):
            part = question.parts[inner[0].marker.ordinal - 1].id
            meant = self._parts_under(inner[0], question.id)
            if {part} in meant and all(part in each for each in meant):
                return part
        return ""

    def _parts_under(self, heading: Heading, question: str) -> list[set[str]]:
        parts = ({target.part for target in targets if target.question == question} for targets in self._under[heading])
        return list(filter(None, parts))

    def _bears_out(self, heading: Heading, question: str, part: str, *, nested: bool) -> bool:
        """A paper's own lettering need not be the exam's, least of all under further headings of its own."""
        meant = self._parts_under(heading, question)
        agreed, against = sum(part in each for each in meant), sum(part not in each for each in meant)
        if nested:
            return {part} in meant and agreed > against
        return 2 * agreed >= against or against < 2


def _ordinal(question_id: str) -> int:
    found = re.fullmatch(r"\D{0,9}?(\d{1,2})|([IVX]{1,4})", question_id)
    marker = Marker(found[1] or found[2]) if found else None
    return marker.ordinal if marker and marker.numbering in "1I" else 0
