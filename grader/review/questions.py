"""The class-wide questions that are worth asking, with the marks that each answer would change."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.marking.questions import Answers, ClassQuestion
from grader.marking.results import Mark, StudentResult
from grader.review.decisions import DecisionTarget
from grader.review.papers import Reviewer
from grader.review.standing import Standing, fingerprint_at

Remark = Callable[[str, Answers], StudentResult]
"""A student's marks, with the instructor's decisions, under other answers."""

_PAPERS_TRIED = 60
"""Once an answer is known to matter, no more papers than this are marked again to show how."""
_FEWEST_TRIED, _TRIED_IN_ALL = 10, 600
"""Many questions share one allowance."""


@dataclass(frozen=True, slots=True)
class AnswerEffect:
    """One mark that an answer would change."""

    student: str
    before: Mark
    after: Mark
    others: bool | None
    """The answer that the paper's other open questions are supposed to get, if the change depends on one."""


@dataclass(frozen=True, slots=True)
class PosedQuestion:
    """One row of the sheet of questions."""

    question: ClassQuestion
    standing: Standing | None
    """Of its answer, unless that is missing or stale."""
    students: int
    """How many papers raised it."""
    tried: int
    """How many of them `effects` speaks for."""
    effects: Mapping[bool, Sequence[AnswerEffect]]
    """Of each answer, against the marks as they are now."""

    @property
    def target(self) -> DecisionTarget:
        return DecisionTarget("questions", "", self.question.step, self.question.key)

    @property
    def is_open(self) -> bool:
        return self.standing is None or self.standing.state != "applied"


def pose_questions(results: Sequence[StudentResult], reviewer: Reviewer, remark: Remark) -> list[PosedQuestion]:
    """Those that would change some mark, and those that have an answer, which the instructor may want to take back."""
    raised: dict[ClassQuestion, list[StudentResult]] = defaultdict(list)
    for result in results:
        for question in result.questions:
            raised[question].append(result)
    standings = {s.decision.target.which: s for s in reviewer.answered if s.state != "stale"}
    posed, limit = [], min(_PAPERS_TRIED, max(_FEWEST_TRIED, _TRIED_IN_ALL // max(len(raised), 1)))
    for question, papers in raised.items():
        standing = standings.get(question.key)
        effects: dict[bool, list[AnswerEffect]] = {True: [], False: []}
        tried = 0
        for result in papers:
            if tried >= limit and (standing or any(effects.values())):
                break
            tried += 1
            if question.key not in reviewer.answers and not result.provisional:
                # No mark of this paper waits for anything.
                continue
            for answer, found in _effects(question, result, reviewer.answers, remark).items():
                effects[answer] += found
        if standing or any(effects.values()):
            # The answer is kept under the step that the first paper named, whichever paper is first now.
            step = standing.decision.target.address if standing else question.step
            posed.append(PosedQuestion(replace(question, step=step), standing, len(papers), tried, effects))
    return posed


def _effects(
    question: ClassQuestion, now: StudentResult, answers: Answers, remark: Remark
) -> dict[bool, list[AnswerEffect]]:
    """A mark may wait on several questions, so that none changes it alone. The others are then supposed answered."""
    others = [other.key for other in now.questions if other.key not in answers and other != question]
    for supposed in (None, False, True) if others else (None,):
        given = answers if supposed is None else {**answers, **dict.fromkeys(others, supposed)}
        before = now if supposed is None else remark(now.id, given)
        effects = {
            answer: list(_differences(before, remark(now.id, {**given, question.key: answer}), supposed))
            for answer in (True, False)
            if answer != answers.get(question.key)
        }
        if any(effects.values()):
            break
    return effects


def _differences(before: StudentResult, after: StudentResult, others: bool | None) -> Iterator[AnswerEffect]:
    for old, new in zip(before.marks, after.marks, strict=True):
        pairs = [(old, new), *zip(old.items, new.items, strict=False)]
        changed = [(one, other) for one, other in pairs if (one.status, one.points) != (other.status, other.points)]
        # The step as a whole, or else those of its items that change while another keeps it open.
        for one, other in changed[:1] if changed[:1] == pairs[:1] else changed:
            yield AnswerEffect(before.id, one, other, others)


def with_successor(standing: Standing, posed: Sequence[PosedQuestion], reviewer: Reviewer) -> Standing:
    """A stale answer, with the same question as it is asked now that its step has another name."""
    old = standing.decision.target
    for now in (question.target for question in posed) if standing.state == "stale" and old.address else ():
        is_renamed = now.address != old.address and now.which == old.which.replace(old.address, now.address, 1)
        fingerprint = fingerprint_at(reviewer.rubric, reviewer.fingerprints, now.address)
        gone = not fingerprint_at(reviewer.rubric, reviewer.fingerprints, old.address)
        if is_renamed and gone and standing.decision.basis and standing.decision.basis.step == fingerprint:
            return replace(standing, successor=now)
    return standing
