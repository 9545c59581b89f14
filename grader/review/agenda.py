"""All that review.xlsx has to show for a class."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.marking.results import Status, StudentResult
from grader.reports.name_order import in_list_order
from grader.review.decisions import Decision, Entry
from grader.review.papers import Case, Paper
from grader.review.standing import Standing, without_paper
from grader.rubric.model import Rubric


@dataclass(frozen=True, slots=True)
class Group:
    """One row of open items."""

    case: Case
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
    rubric: Rubric
    fingerprints: Mapping[str, str]
    papers: Mapping[str, Paper]
    """By ID, in the order of the class list, without absent students."""
    groups: tuple[Group, ...]
    standings: tuple[Standing, ...]

    @property
    def decisions(self) -> tuple[Decision, ...]:
        return tuple(dict.fromkeys(standing.decision for standing in self.standings))

    @property
    def stale(self) -> tuple[Standing, ...]:
        return tuple(standing for standing in self.standings if standing.state == "stale")

    def student(self, student_id: str) -> StudentResult | None:
        return paper.result if (paper := self.papers.get(student_id)) else None


def make_agenda(
    rubric: Rubric, fingerprints: Mapping[str, str], papers: Sequence[Paper], decisions: Sequence[Decision]
) -> Agenda:
    by_id = {paper.result.id: paper for paper in papers}
    listed = [by_id[student.id] for student in in_list_order((paper.result for paper in papers), rubric.language)]
    standings = [standing for paper in listed for standing in paper.standings]
    standings += [without_paper(decision, absent=False) for decision in decisions if decision.student not in by_id]
    present = {paper.result.id: paper for paper in listed if paper.digests}
    return Agenda(rubric, fingerprints, present, _groups(rubric, listed), tuple(standings))


def overrides(paper: Paper, *addresses: str) -> bool:
    """Whether an override decides this student's mark at any of `addresses`."""
    applied = (standing.decision for standing in paper.standings if standing.state == "applied")
    return any(d.origin == "overrides" and d.address in addresses and d.entry.decides for d in applied)


def _groups(rubric: Rubric, papers: Sequence[Paper]) -> tuple[Group, ...]:
    members = defaultdict(list)
    for paper in papers:
        for case in paper.cases:
            members[case.group].append((paper, case))
    groups = [
        Group(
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
