"""Gives the points of a key to the steps that they stand beside, and sorts the steps into parts."""

from collections.abc import Iterator
from fractions import Fraction

from grader.audit.auditing import KeySection
from grader.audit.draft import texts
from grader.audit.draft.model import DraftPart, DraftStep
from grader.audit.points_check import HeadingPoints
from grader.audit.stated_points import StatedPoints
from grader.wording import say
from grader.working import Heading, Passage


def awards(share: HeadingPoints) -> Iterator[tuple[StatedPoints, bool]]:
    """Every mark that awards points and does not only sum others, and whether it is for all under its heading."""
    if not share.below and (only := share.own or next(iter(share.totals), None)):
        yield only, True
        return
    if share.own and not share.own_is_total:
        yield share.own, False
    yield from ((mark, False) for mark in share.rows)
    for inner in share.inner.values():
        yield from awards(inner)


def allot(steps: list[DraftStep], marks: list[tuple[StatedPoints, bool]], section: KeySection) -> list[DraftStep]:
    """The steps with their points. Several under one mark become a group, and a mark with none a manual step."""
    taken: set[DraftStep] = set()
    manual: list[DraftStep] = []
    groups: dict[DraftStep, DraftStep] = {}
    previous = 0
    for mark, is_whole in sorted(marks, key=lambda each: each[0].passage.number):
        free = [step for step in steps if step not in taken and (step.kind != "table" or step.members)]
        beside = _beside(mark, free, section)
        in_row = mark.passage.line.table > 0 and mark.scope != "total"
        if is_whole and not (in_row and beside):
            under = mark.path if mark.scope != "total" else mark.path[:1]
            beside = [step for step in free if step.passage and step.passage.path[: len(under)] == under]
        elif not in_row:
            # In running text, points close all the working since the last points.
            since = [step for step in free if step.passage and step.passage.path == mark.path and previous < step.line]
            beside = [step for step in free if step in beside or (step in since and step.line <= mark.passage.number)]
        previous = mark.passage.number
        taken |= set(beside)
        if not beside:
            manual.append(_manual(mark, section))
        else:
            groups |= _share_out(mark, beside, steps, as_group=in_row)
    ordered = list(dict.fromkeys(groups.get(step, step) for step in steps))
    for step in manual:
        ordered.insert(
            next((index for index, other in enumerate(ordered) if other.line > step.line), len(ordered)), step
        )
    return ordered


def _beside(mark: StatedPoints, steps: list[DraftStep], section: KeySection) -> list[DraftStep]:
    number = mark.passage.number
    found = [
        step for step in steps if step.passage and step.passage.number <= number <= max(step.line, step.passage.number)
    ]
    # A table that is printed under its row belongs to it.
    following = min((each.number for each in section.passages if each.number > number), default=0)
    return found + [step for step in steps if step.kind == "table" and step.line == following and step not in found]


def _share_out(
    mark: StatedPoints, beside: list[DraftStep], steps: list[DraftStep], *, as_group: bool
) -> dict[DraftStep, DraftStep]:
    """Gives each step's group, where they form one."""
    tables = [step for step in beside if step.kind == "table"]
    earners = tables or [step for step in beside if not step.minor] or beside
    if len(earners) == len(mark.amounts):
        for step, points in zip(earners, mark.amounts, strict=True):
            step.points = points
        return {}
    if len(mark.amounts) > 1:
        earners[-1].notes.append(
            say("importing.points_joined", points=" + ".join(f"{float(each):g}" for each in mark.amounts))
        )
    members = steps[steps.index(earners[0]) : steps.index(earners[-1]) + 1]
    if len(earners) == 1 or not as_group or any(step.kind != "value" or step not in beside for step in members):
        for step in earners:
            step.points = mark.points / len(earners)
        return {}
    for step in members:
        step.minor = step not in earners
    group = DraftStep("", 0.0, line=members[0].line, passage=members[0].passage, points=mark.points, members=members)
    if not any(step.text for step in members[1:]):
        group.text, members[0].text = members[0].text, ""
    return dict.fromkeys(members, group)


def _manual(mark: StatedPoints, section: KeySection) -> DraftStep:
    row = [
        each
        for each in section.passages
        if each.line is mark.passage.line and not (each.is_figure or texts.is_in_grid(each))
    ]
    words = [text for each in row if (text := texts.prose(each))] or [
        texts.tidy(each.text) for each in row if each.text
    ][:1]
    step = DraftStep(
        "", 0.0, line=mark.passage.number, passage=mark.passage, kind="manual", form="manual", points=mark.points
    )
    criteria = [texts.tidy(each.text) for each in row if each.text.startswith("–")]
    step.text = (
        next((text for text in reversed(words) if text not in criteria), "") if criteria else "; ".join(words[:3])
    )
    step.criteria = criteria
    step.notes.append(say("importing.manual"))
    return step


def one_point_each(steps: list[DraftStep]) -> None:
    """For a key that states no points."""
    for step in steps:
        if not step.minor and (step.kind != "table" or step.members):
            step.points = Fraction(1)


def parts_of(steps: list[DraftStep], section: KeySection) -> list[DraftPart]:
    parts: list[DraftPart] = []
    last: tuple[Heading, ...] | None = None
    for step in steps:
        path = _below(step.passage, section.heading)
        if path != last:
            labels = [heading.marker.label for heading in path]
            wanted = "".join(
                ("-" if index and label.isdigit() == labels[index - 1].isdigit() else "") + label
                for index, label in enumerate(labels)
            )
            taken = {part.id.casefold() for part in parts}
            names = (wanted, *(f"{wanted or 0}-{count}" for count in range(2, len(parts) + 3)))
            title = texts.tidy(path[-1].title) if path and "=" not in path[-1].title else ""
            parts.append(
                DraftPart(
                    next(name for name in names if name.casefold() not in taken), title if title != step.text else ""
                )
            )
            last = path
        parts[-1].steps.append(step)
    for part in parts if len(parts) > 1 else ():
        part.id = part.id or ("0" if all(other.id != "0" for other in parts) else "00")
    return parts


def _below(passage: Passage | None, question: Heading | None) -> tuple[Heading, ...]:
    path = passage.path if passage else ()
    return path[path.index(question) + 1 :] if question in path else path
