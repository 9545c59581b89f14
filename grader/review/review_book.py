"""review.xlsx: open items, the grid of manual steps, overrides, stale decisions, and what changed in this run."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from grader.marking.results import Mark, Status
from grader.reports import workbook as styles
from grader.reports.points_text import points_text
from grader.reports.score_sheet import status_word
from grader.reports.workbook import Book, Content, Style, cell_text
from grader.review.agenda import Agenda, Group, overrides
from grader.review.changes import Change
from grader.review.decisions import entry_json
from grader.review.papers import Paper
from grader.review.record import GroupRow, Record, stale_code
from grader.review.standing import Standing, full_points, step_at
from grader.review.table import POINTS, SHORT_ENTRY, SMALL, Column, Refusal, Table
from grader.rubric.model import Manual, Step
from grader.wording import catalogue, word

REVIEW_NAME = "review.xlsx"

_SPARE_ROWS = 15
_NAMED_STUDENTS = 8
_LONGEST_RESPONSE = 600
_OPEN, _DONE, _FAULTY = (replace(styles.STATUS[s], size=10) for s in (Status.REVIEW, Status.CORRECT, Status.WRONG))


@dataclass(frozen=True, slots=True)
class ReviewBook:
    content: bytes
    refusals: tuple[Refusal, ...]


def review_book(agenda: Agenda, changes: Sequence[Change]) -> ReviewBook:
    writer = _Writer(agenda)
    writer.add_items()
    writer.add_manual()
    writer.add_overrides()
    writer.add_stale()
    writer.add_changes(changes)
    writer.add_record()
    return ReviewBook(writer.book.finish(), tuple(writer.refusals))


class _Writer:
    def __init__(self, agenda: Agenda) -> None:
        self.agenda, self.rubric, self.language = agenda, agenda.rubric, agenda.rubric.language
        self.words = catalogue(self.language, "review")
        self.book = Book(self.rubric.title)
        self.tables: dict[str, Table] = {}
        self.refusals: list[Refusal] = []
        self.items = {i.address: s.address for s in self.rubric.steps.values() for i in s.items if s.shape != "single"}

    def add_items(self) -> None:
        columns = [
            self._column("step", 13, identifies=True),
            self._column("students", 24, SMALL),
            self._column("response", 24),
            self._column("reference", 14),
            self._column("finding", 38, SMALL),
            self._column("full", 7.5, POINTS),
            # Between the others, so that it moves with its row however the table is selected and sorted.
            self._column("code", 0, identifies=True),
            *self._entry_columns(),
            self._column("state", 20),
        ]
        notes = [self.words["items_note"] if self.agenda.groups else self.words["items_none"]]
        table = self._table("items", notes, columns)
        for group in self.agenda.groups:
            case, (state, style) = group.case, self._group_state(group)
            contents: dict[str, Content] = {
                "step": case.mark.step,
                "students": self._members(group.students),
                "response": cell_text(case.mark.response, _LONGEST_RESPONSE),
                "reference": case.mark.reference,
                "finding": self._finding(group),
                "full": full_points(self.rubric.steps[case.step], case.mark.step),
                "code": case.group,
                "state": state,
            }
            table.add(contents | entry_json(group.entry), state=style)
            self._flag(table, case.standing)

    def add_manual(self) -> None:
        if not (steps := [step for step in self.rubric.marked_steps if step.is_manual]):
            return
        papers = self.agenda.papers.values()
        written = {mark.step for paper in papers for mark in paper.result.marks if mark.response}
        columns = [self._column("id", 15, styles.IDENTIFIER, identifies=True), self._column("name", 26)]
        for step in steps:
            parts = {"response": (28, SMALL)} if step.address in written else {}
            for role, (width, style) in (parts | {"points": (16, SHORT_ENTRY), "comment": (30, styles.ENTRY)}).items():
                heading = self.words[f"manual_{role}"].format(step=step.address, full=self._points(step))
                columns.append(Column(f"{role} {step.address}", heading, width, style))
        notes = [self.words["manual_note"], *map(self._criteria, steps)]
        table = self._table("manual", notes, [*columns, self._column("state", 34)])
        for paper in papers:
            self._add_manual_row(table, paper, [step.address for step in steps])

    def _add_manual_row(self, table: Table, paper: Paper, addresses: Sequence[str]) -> None:
        marks = [mark for mark in paper.result.marks if mark.step in addresses]
        standings = [s for s in paper.standings if s.decision.origin == "manual" and s.state != "stale"]
        contents: dict[str, Content] = {"id": paper.result.id, "name": paper.result.name}
        contents |= {f"response {mark.step}": cell_text(mark.response, _LONGEST_RESPONSE) for mark in marks}
        for decision in (standing.decision for standing in standings):
            contents |= {f"{role} {decision.address}": text for role, text in entry_json(decision.entry).items()}
        if refused := [self._refused(standing) for standing in standings if standing.state == "refused"]:
            state, style = "\n".join(refused), _FAULTY
        elif any(mark.status is Status.REVIEW for mark in marks):
            state, style = self.words["open"], _OPEN
        else:
            state, style = self.words["done"], _DONE
        if overridden := [address for address in addresses if overrides(paper, address)]:
            state += "\n" + word(self.language, "review.overridden", which=", ".join(overridden))
        table.add(contents | {"state": state}, state=style)
        for standing in standings:
            self._flag(table, standing, f" {standing.decision.address}")

    def add_overrides(self) -> None:
        columns = [
            self._column("id", 16, replace(styles.ENTRY, align="left")),
            self._column("step", 16, styles.ENTRY),
            *self._entry_columns(),
            self._column("name", 24),
            self._column("response", 24),
            self._column("full", 7.5, POINTS),
            self._column("state", 32),
        ]
        table = self._table("overrides", [self.words["overrides_note"]], columns)
        for standing in self.agenda.standings:
            if standing.decision.origin == "overrides" and standing.state != "stale":
                refused, mark = standing.state == "refused", self._mark(standing)
                state = self._refused(standing) if refused else self._outcome(mark) if mark else self.words["done"]
                style = _FAULTY if refused else _OPEN if mark and mark.status is Status.REVIEW else _DONE
                response = cell_text(standing.response, _LONGEST_RESPONSE)
                table.add(self._facts(standing) | {"response": response, "state": state}, state=style)
                self._flag(table, standing)
        for _ in range(_SPARE_ROWS):
            table.add({})
            table.sheet.at_least(table.last, 19)

    def add_stale(self) -> None:
        if not self.agenda.stale:
            return
        columns = [
            self._column("id", 14, styles.IDENTIFIER, identifies=True),
            self._column("name", 20),
            self._column("step", 13),
            self._column("why", 26, SMALL),
            self._column("then", 19),
            self._column("now", 19),
            self._column("finding", 28, SMALL),
            self._column("full", 7.5, POINTS),
            self._column("code", 0, identifies=True),
            *self._entry_columns(),
            self._column("action", 12, SHORT_ENTRY),
        ]
        table = self._table("stale", [self.words["stale_note"]], columns)
        for standing in self.agenda.stale:
            mark = self._mark(standing)
            contents = {
                "why": standing.why.text(self.language) if standing.why else "",
                "then": cell_text(standing.decision.response, _LONGEST_RESPONSE),
                "now": cell_text(standing.response, _LONGEST_RESPONSE),
                "finding": f"{self._outcome(mark)}\n{mark.reason}" if mark else "",
                "code": stale_code(standing.decision),
            }
            table.add(self._facts(standing) | contents)
        table.offer("action", [self.words["keep"], self.words["discard"]], only=True)

    def add_changes(self, changes: Sequence[Change]) -> None:
        if not changes:
            return
        columns = [self._column("id", 16, styles.IDENTIFIER), self._column("name", 26)]
        columns += [self._column(role, 11, POINTS, identifies=True) for role in ("before", "after")]
        table = self._table("changes", (), [*columns, self._column("cause", 80, identifies=True)])
        for change in changes:
            causes = "\n".join(cause.text(self.language) for cause in change.causes)
            totals: dict[str, Content] = {"before": change.before, "after": change.after}
            table.add(totals | {"id": change.student, "name": change.name, "cause": causes})

    def add_record(self) -> None:
        """The hidden sheet, which also holds the lists that the overrides offer."""
        agenda = self.agenda
        record = Record(
            agenda.fingerprints,
            self.items,
            {student: paper.digests for student, paper in agenda.papers.items() if paper.digests},
            {
                group.case.group: GroupRow(group.case.mark.step, group.students, group.case.mark.response, group.entry)
                for group in agenda.groups
            },
            tuple(standing.decision for standing in agenda.standings if standing.state != "stale"),
            tuple(standing.decision for standing in agenda.stale),
            {kind: table.headings for kind, table in self.tables.items()},
        )
        steps = self.rubric.marked_steps
        addresses = list(
            dict.fromkeys(a for s in steps for a in (s.address, *(i.address for i in s.items if i.marked)))
        )
        sheet = self.book.sheet("grader", ())
        for column, texts in enumerate((record.cells(), list(agenda.papers), addresses)):
            for row, text in enumerate(texts):
                sheet.put(row, column, text, replace(styles.PLAIN, wrap=False))
        sheet.raw.hide()
        for role, letter, count in (("id", "B", len(agenda.papers)), ("step", "C", len(addresses))):
            source = "=" + sheet.reference(f"${letter}$1:${letter}${max(count, 1)}")
            self.tables["overrides"].offer(role, source, only=False, rows_below=1000)
        for table in self.tables.values():
            table.finish()

    def _table(self, kind: str, notes: Sequence[str], columns: Sequence[Column]) -> Table:
        table = Table(self.book, self.words[f"{kind}_sheet"], self.words[f"{kind}_title"], notes, columns)
        return self.tables.setdefault(kind, table)

    def _column(self, role: str, width: float, style: Style = styles.CELL, *, identifies: bool = False) -> Column:
        return Column(role, self.words[role], width, style, identifies)

    def _entry_columns(self) -> list[Column]:
        entries = (("points", 9, SHORT_ENTRY), ("reading", 16, styles.ENTRY), ("comment", 26, styles.ENTRY))
        return [self._column(*entry) for entry in entries]

    def _flag(self, table: Table, standing: Standing | None, suffix: str = "") -> None:
        if standing and standing.state == "refused" and standing.why:
            typed = str(self._facts(standing).get(standing.column, ""))
            self.refusals.append(table.refuse(standing.column + suffix, typed, standing.why))

    def _facts(self, standing: Standing) -> dict[str, Content]:
        decision = standing.decision
        student, step = self.agenda.student(decision.student), step_at(self.rubric, decision.address)
        facts: dict[str, Content] = {"id": decision.student, "step": decision.address}
        facts |= {
            "name": student.name if student else "",
            "full": full_points(step, decision.address) if step else None,
        }
        return facts | entry_json(decision.entry)

    def _mark(self, standing: Standing) -> Mark | None:
        student = self.agenda.student(standing.decision.student)
        marks = (mark for step in (student.marks if student else ()) for mark in (step, *step.items))
        return next((mark for mark in marks if mark.step == standing.decision.address), None)

    def _members(self, students: Sequence[str]) -> str:
        if len(students) > _NAMED_STUDENTS:
            named = ", ".join(students[: 3 * _NAMED_STUDENTS]) + ("…" if len(students) > 3 * _NAMED_STUDENTS else "")
            return word(self.language, "review.many_students", count=len(students), ids=named)
        return "\n".join(f"{student}  {self.agenda.papers[student].result.name}".strip() for student in students)

    def _finding(self, group: Group) -> str:
        case, step = group.case, self.rubric.steps[group.case.step]
        lines = [*filter(None, [step.text]), case.mark.reason]
        if case.earlier:
            values = "; ".join(f"{address} = {cell_text(text, 60)}" for address, text in case.earlier)
            lines.append(word(self.language, "review.earlier", values=values))
        if len(group.students) == 1 and case.mark.place:
            lines.append(word(self.language, "review.found_at", place=case.mark.place))
        return "\n".join(lines)

    def _group_state(self, group: Group) -> tuple[str, Style]:
        standing = group.case.standing
        if standing and standing.state == "refused":
            return self._refused(standing), _FAULTY
        if group.is_open:
            state, style = self.words["still_open" if group.entry.decides else "open"], _OPEN
        else:
            state, style = self.words["done"] if group.overridden else self._outcome(group.case.outcome), _DONE
        if group.overridden:
            state += "\n" + word(self.language, "review.overridden", which=", ".join(group.overridden))
        return state, style

    def _outcome(self, mark: Mark) -> str:
        points = points_text(mark.points, self.rubric.decimal)
        return word(self.language, "review.outcome", status=status_word(mark.status, self.language), points=points)

    def _refused(self, standing: Standing) -> str:
        return word(self.language, "review.refused", why=standing.why)

    def _points(self, step: Step) -> str:
        return points_text(step.points, self.rubric.decimal)

    def _criteria(self, step: Step) -> str:
        rules = (item.rule for item in step.items)
        criteria = (criterion for rule in rules if isinstance(rule, Manual) for criterion in rule.criteria)
        return "  • ".join([f"{step.address} ({self._points(step)})  {step.text}", *criteria])
