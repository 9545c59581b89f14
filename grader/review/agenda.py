"""All that review.xlsx has to show for a class."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from grader.marking.results import Status
from grader.review.decisions import Entry
from grader.review.history import Conflict
from grader.review.papers import ReviewCase, ReviewedPaper, Reviewer
from grader.review.questions import PosedQuestion, with_successor
from grader.review.standing import Standing, without_paper
from grader.review.store import Exam
from grader.review.student_ids import likely_ids
from grader.roster import in_list_order
from grader.rubric.model import Rubric
from grader.wording import say


@dataclass(frozen=True, slots=True)
class CaseGroup:
    """One row of open items."""

    case: ReviewCase
    """The first student's, which speaks for all."""
    students: tuple[str, ...]
    is_open: bool
    overridden: tuple[str, ...]
    """Those of `students` for whom an override counts instead."""

    @property
    def entry(self) -> Entry:
        return self.case.standing.decision.entry if self.case.standing else Entry()


@dataclass(frozen=True, slots=True)
class Agenda:
    """The questions, open items, decisions and conflicts of one run, in the order in which they are shown."""

    reviewer: Reviewer
    papers: Mapping[str, ReviewedPaper]
    """By ID, in the order of the class list, without absent students."""
    groups: tuple[CaseGroup, ...]
    standings: tuple[Standing, ...]
    questions: tuple[PosedQuestion, ...]
    conflicts: tuple[tuple[Conflict, ...], ...]
    """Those of the students of one shared row are together."""

    @property
    def stale(self) -> tuple[Standing, ...]:
        return tuple(standing for standing in self.standings if standing.state == "stale")


def make_agenda(
    reviewer: Reviewer, papers: Sequence[ReviewedPaper], questions: Sequence[PosedQuestion], exam: Exam
) -> Agenda:
    rubric, by_id = reviewer.rubric, {paper.result.id: paper for paper in papers}
    listed = [by_id[student.id] for student in in_list_order((paper.result for paper in papers), rubric.language)]
    standings = [with_successor(standing, questions, reviewer) for standing in reviewer.answered]
    standings += [standing for paper in listed for standing in paper.standings]
    on_marks = (decision for decision in exam.history.decisions() if decision.target.origin != "questions")
    standings += [without_paper(d, absent=False) for d in on_marks if d.target.student not in by_id]
    present = {paper.result.id: paper for paper in listed if paper.digests}
    known = exam.profile.students
    likely = likely_ids(known, {student: known[student] for student in present})
    standings = [_with_likely_student(standing, likely) for standing in standings]
    groups, conflicts = _groups(rubric, listed), _together(exam.history.conflicts())
    return Agenda(reviewer, present, groups, tuple(standings), tuple(questions), conflicts)


def _with_likely_student(standing: Standing, likely: Mapping[str, str]) -> Standing:
    target = standing.decision.target
    if standing.state != "stale" or not (student := likely.get(target.student)):
        return standing
    return replace(standing, successor=replace(target, student=student), why=say("review.paper_moved", id=student))


def _together(conflicts: Sequence[Conflict]) -> tuple[tuple[Conflict, ...], ...]:
    rows = defaultdict(list)
    for conflict in conflicts:
        new, old = conflict.proposed, conflict.stored
        rows[new.group or new.target, new.field, new.value, old.field, old.value].append(conflict)
    return tuple(map(tuple, rows.values()))


def overrides(paper: ReviewedPaper, *addresses: str) -> bool:
    """Whether an override decides this student's mark at any of `addresses`."""
    applied = (standing.decision for standing in paper.standings if standing.state == "applied")
    return any(d.target.origin == "overrides" and d.target.address in addresses and d.entry.decides for d in applied)


def _groups(rubric: Rubric, papers: Sequence[ReviewedPaper]) -> tuple[CaseGroup, ...]:
    members = defaultdict(list)
    for paper in papers:
        for case in paper.cases:
            members[case.group].append((paper, case))
    groups = [
        CaseGroup(
            found[0][1],
            tuple(paper.result.id for paper, _ in found),
            any(case.outcome.status is Status.REVIEW for _, case in found),
            tuple(paper.result.id for paper, case in found if overrides(paper, case.step, case.mark.step)),
        )
        for found in members.values()
    ]
    # Step by step, but a paper that is marked by hand stays together. Deciding a row does not move it.
    order = {address: index for index, address in enumerate(rubric.steps)}
    return tuple(sorted(groups, key=lambda group: order[group.case.step] if group.case.mark.response else len(order)))
