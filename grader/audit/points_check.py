"""Whether the points of a key add up to the totals that it states."""

from dataclasses import dataclass, field
from fractions import Fraction

from grader.audit.chains import question_of
from grader.audit.findings import Finding
from grader.audit.notebook import Notebook
from grader.audit.stated_points import WHOLE, StatedPoints
from grader.notation.numbers.rounding import Digits, format_number
from grader.wording import say
from grader.working import Heading


@dataclass(eq=False)
class HeadingPoints:
    """The points under one heading."""

    heading: Heading | None = None
    own: StatedPoints | None = None
    """Written on the heading itself: its total, or else the points of its first row."""
    rows: list[StatedPoints] = field(default_factory=list)
    totals: list[StatedPoints] = field(default_factory=list)
    inner: dict[Heading, "HeadingPoints"] = field(default_factory=dict)

    @property
    def below(self) -> Fraction:
        return sum((mark.points for mark in self.rows), Fraction(0)) + sum(
            share.points for share in self.inner.values()
        )

    @property
    def own_is_total(self) -> bool:
        if self.own is None or not self.below:
            return False
        if self.own.points == self.below or (self.heading is question_of(self.own.passage) and not self._own_has_work):
            return True
        # Beside a part's title, points are those of its first row, unless they are written into the title.
        return not self.own.passage.line.table and not self._own_has_work

    @property
    def _own_has_work(self) -> bool:
        assert self.own is not None
        line = self.own.passage.line
        if not line.table:
            return self.heading is not question_of(self.own.passage) and bool(self.rows) and "=" in line.text
        words = self.own.passage.text if not self.own.passage.is_figure else ""
        return bool(words) and bool(self.rows) and self.own.points <= max(mark.points for mark in self.rows)

    @property
    def points(self) -> Fraction:
        """What is really awarded here."""
        stated = self.own or next(iter(self.totals), None)
        if not self.below:
            return stated.points if stated else Fraction(0)
        return self.below + (self.own.points if self.own and not self.own_is_total else 0)

    @property
    def stated(self) -> list[StatedPoints]:
        return [*([self.own] if self.own and self.own_is_total else []), *self.totals]

    @property
    def claimed(self) -> Fraction:
        """By the stated totals, where there are any, so that one wrong total is one finding."""
        if self.stated:
            return self.stated[0].points
        return self.points + sum(share.claimed - share.points for share in self.inner.values())


def shares_of(marks: list[StatedPoints]) -> HeadingPoints:
    """The key's points, nested as its headings are."""
    whole = HeadingPoints()
    for mark in marks:
        trail = [whole]
        for heading in mark.path:
            trail.append(trail[-1].inner.setdefault(heading, HeadingPoints(heading)))
        share = trail[-1]
        if mark.scope == "total":
            _totalled(mark, trail, is_last=mark is marks[-1]).totals.append(mark)
        elif mark.scope == "heading" and share.own is None:
            share.own = mark
        else:
            share.rows.append(mark)
    return whole


def _totalled(mark: StatedPoints, trail: list[HeadingPoints], *, is_last: bool) -> HeadingPoints:
    """What a line that says "total" is the total of."""
    whole, question = trail[0], question_of(mark.passage)
    if mark.label == WHOLE:
        return whole
    if mark.label:
        named = (*(share for share in trail if share.heading is question), *whole.inner.values(), *trail[1:])
        if found := next((s for s in named if s.heading and s.heading.marker.label.lower() == mark.label), None):
            return found
    own = next((share for share in trail if question and share.heading is question), whole)
    if exact := next(
        (s for s in (own, whole, *trail[::-1]) if not s.totals and mark.points in (s.points, s.claimed)), None
    ):
        return exact
    others = [share for share in whole.inner.values() if share not in trail]
    nearer_whole = abs(mark.points - whole.claimed) < abs(mark.points - own.points)
    return whole if own.totals or (is_last and others and (nearer_whole or not any(s.totals for s in others))) else own


def check_points(share: HeadingPoints, notebook: Notebook) -> None:
    """Report each stated total that its rows do not add up to."""
    for inner in share.inner.values():
        check_points(inner, notebook)
    by_inner = share.points + sum(inner.claimed - inner.points for inner in share.inner.values())
    for mark in share.stated if share.below and not _is_guessed(share) else ():
        notebook.checked += 1
        if not any(_agree(mark.points, total, share) for total in (share.points, by_inner)):
            shown = [
                format_number(float(each), Digits(figures=4), notebook.decimal) for each in (mark.points, share.points)
            ]
            label = share.heading.marker.label if share.heading else ""
            message = say(_wording(share, mark), label=label, stated=shown[0], total=shown[1])
            line = mark.passage.line
            quote = " | ".join(filter(None, line.cells)) if line.table else mark.passage.written
            notebook.find(Finding(line.number, "points", float(mark.points), float(share.points), message, quote[:160]))


def _is_guessed(share: HeadingPoints) -> bool:
    return bool(share.own and share.own.is_doubtful) or any(map(_is_guessed, share.inner.values()))


def _wording(share: HeadingPoints, mark: StatedPoints) -> str:
    if share.heading is None:
        return "audit.points_of_exam"
    is_part = share.heading in mark.path and share.heading is not question_of(mark.passage)
    return "audit.points_of_part" if is_part else "audit.points_of_question"


def _agree(stated: Fraction, total: Fraction, share: HeadingPoints) -> bool:
    """Three rows of 0,33 make one point."""
    return abs(stated - total) <= Fraction(1, 200) * _rounded_rows(share)


def _rounded_rows(share: HeadingPoints) -> int:
    marks = [*share.rows, *filter(None, [share.own])]
    own = sum((amount * 20).denominator > 1 for mark in marks for amount in mark.amounts)
    return own + sum(map(_rounded_rows, share.inner.values()))
