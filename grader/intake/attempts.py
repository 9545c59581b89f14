"""Which of a student's attempts counts."""

from collections.abc import Sequence

from grader.intake.model import Attempt
from grader.intake.papers import Paper, Sitting
from grader.roster import same_name


def choose_attempt(papers: Sequence[Paper], attempt: Attempt) -> tuple[list[Paper], list[Paper]]:
    """The papers that count, and those that they supersede. Where the order is uncertain, all count."""
    series: dict[str, list[tuple[Paper, Sitting]]] = {}
    for paper in papers:
        if paper.sitting:
            series.setdefault(paper.sitting.series, []).append((paper, paper.sitting))
    superseded = [paper for rivals in series.values() if len(rivals) > 1 for paper in _superseded(rivals, attempt)]
    dropped = set(map(id, superseded))
    return [paper for paper in papers if id(paper) not in dropped], superseded


def one_person(papers: Sequence[Paper]) -> bool:
    """In a form, a second row with the same ID may be another student's slip of the finger."""
    names = [paper.claim.name for paper in papers if paper.row and paper.claim.name]
    emails = {value.casefold() for paper in papers for kind, value in paper.claim.identifiers if kind == "email"}
    if len(emails) == 1 and all(paper.claim.identifiers for paper in papers):
        return True
    return len(emails) < 2 and all(name == names[0] or same_name(name, names[0]) for name in names)


def _superseded(rivals: list[tuple[Paper, Sitting]], attempt: Attempt) -> list[Paper]:
    if not one_person([paper for paper, _ in rivals]):
        return []
    finished = [sitting for _, sitting in rivals if sitting.finished] or [sitting for _, sitting in rivals]
    orders = {sitting.order for sitting in finished}
    counting = orders
    if () not in orders:
        best = tuple(map(max if attempt == "latest" else min, zip(*orders, strict=True)))
        # Otherwise the two readings of the dates disagree on which came last.
        if best in orders:
            counting = {best}
    done = finished[0].finished
    return [paper for paper, sitting in rivals if sitting.order not in counting or sitting.finished != done]
