"""review.xlsx: class-wide questions, open items, manual steps, overrides, stale decisions, conflicts and changes."""

from collections.abc import Sequence
from dataclasses import replace

from grader.gradebook import POINTS, SMALL, STATUS_STYLES, status_word
from grader.marking.results import Mark, Status
from grader.notation.printing.points import points_text
from grader.review.agenda import Agenda, CaseGroup, overrides
from grader.review.changes import TotalChange
from grader.review.decisions import Decision, DecisionTarget, Entry
from grader.review.descriptions import effects_text, entry_text, source_of
from grader.review.grouping import marks_by_address
from grader.review.hidden_sheet import record_cells
from grader.review.papers import ReviewedPaper
from grader.review.record import PrintedRecord, PrintedRow
from grader.review.standing import Standing, full_points, step_at
from grader.review.store import Exam
from grader.review.table import SHORT_ENTRY, ReviewColumn, ReviewTable
from grader.rubric.model import Step
from grader.spreadsheets import writing as styles
from grader.spreadsheets.writing import Content, Style, WorkbookWriter, cell_text
from grader.step_kinds import Manual
from grader.wording import Message, catalogue, first_few, word

_SPARE_ROWS = 15
_NAMED_STUDENTS = 8
_LONGEST_RESPONSE = 600
_NUMBER = replace(styles.CENTRED, size=9, colour=styles.GREY)
_COMPARED = replace(styles.CENTRED, bold=True)
_OPEN, _DONE, _FAULTY = (replace(STATUS_STYLES[s], size=10) for s in (Status.REVIEW, Status.CORRECT, Status.WRONG))


def review_book(agenda: Agenda, changes: Sequence[TotalChange], exam: Exam) -> tuple[bytes, tuple[Message, ...]]:
    """The workbook, and a message for each entry in it that was refused."""
    writer = _ReviewBookWriter(agenda)
    writer.add_questions()
    writer.add_conflicts()
    writer.add_items()
    writer.add_manual()
    writer.add_overrides()
    writer.add_stale()
    writer.add_changes(changes)
    writer.add_record(exam)
    return writer.book.finish(), tuple(writer.refusals)


class _ReviewBookWriter:
    def __init__(self, agenda: Agenda) -> None:
        self.agenda, self.rubric, self.language = agenda, agenda.reviewer.rubric, agenda.reviewer.rubric.language
        self.words = catalogue(self.language, "review")
        self.book = WorkbookWriter(self.rubric.title)
        self.tables: dict[str, ReviewTable] = {}
        self.refusals: list[Message] = []
        self.items = {i.address: s.address for s in self.rubric.steps.values() for i in s.items if s.shape != "single"}

    def add_questions(self) -> None:
        if not self.agenda.questions:
            return
        columns = [
            self._column("question", 40, identifies=True),
            self._column("count", 10, styles.CENTRED),
            *(self._column(role, 38, SMALL) for role in ("if_yes", "if_no")),
            self._column("answer", 11, SHORT_ENTRY),
            self._column("state", 18),
        ]
        table = self._numbered_table("questions", [self.words["questions_note"]], columns)
        for posed in self.agenda.questions:
            standing, text = posed.standing, posed.question.text.text(self.language)
            entry = standing.decision.entry if standing else Entry()
            effects = {f"if_{n}": effects_text(posed, n == "yes", self.rubric) for n in ("yes", "no")}
            contents: dict[str, Content] = {"question": text, "count": posed.students}
            printed = PrintedRow(decisions=(Decision(posed.target, entry, response=text),))
            self._add_row(table, contents | effects | entry.filled, printed, [standing], is_open=posed.is_open)
        table.offer("answer", [self.words["yes"], self.words["no"]], only=False)

    def add_conflicts(self) -> None:
        if not self.agenda.conflicts:
            return
        columns = [
            self._column("students", 24, SMALL, identifies=True),
            self._column("step", 16, identifies=True),
            self._column("response", 22),
            self._column("field", 12),
            self._column("stored", 14, _COMPARED, identifies=True),
            self._column("stored_source", 24, SMALL),
            self._column("proposed", 14, _COMPARED, identifies=True),
            self._column("proposed_source", 24, SMALL),
            self._column("action", 16, SHORT_ENTRY),
        ]
        table = self._numbered_table("conflicts", [self.words["conflicts_note"]], columns)
        for together in self.agenda.conflicts:
            first, proposals = together[0], tuple(conflict.proposed for conflict in together)
            contents: dict[str, Content] = {
                "students": self._members([event.target.student for event in proposals]),
                "step": first.proposed.target.address,
                "response": cell_text(first.proposed.response or first.stored.response, _LONGEST_RESPONSE),
                "field": self.words[first.proposed.field],
            }
            for role, event in (("stored", first.stored), ("proposed", first.proposed)):
                contents[role] = entry_text(event, first.proposed).text(self.language)
                contents[f"{role}_source"] = source_of(event).text(self.language)
            table.add_numbered(contents, PrintedRow(conflicts=proposals))
        table.offer("action", [self.words["keep_first"], self.words["take_second"]], only=True)

    def add_items(self) -> None:
        columns = [
            self._column("step", 13, identifies=True),
            self._column("students", 24, SMALL, identifies=True),
            self._column("response", 24, identifies=True),
            self._column("reference", 14),
            self._column("finding", 38, SMALL),
            self._column("full", 7.5, POINTS),
            *self._entry_columns(),
            self._column("state", 20),
        ]
        notes = [self.words["items_note"] if self.agenda.groups else self.words["items_none"]]
        table = self._numbered_table("items", notes, columns)
        for group in self.agenda.groups:
            case = group.case
            contents: dict[str, Content] = {
                "step": case.mark.step,
                "students": self._members(group.students),
                "response": cell_text(case.mark.response, _LONGEST_RESPONSE),
                "reference": case.mark.reference,
                "finding": self._finding(group),
                "full": full_points(self.rubric.steps[case.step], case.mark.step),
                "state": self._group_state(group),
            }
            targets = (DecisionTarget("items", student, case.mark.step) for student in group.students)
            decisions = tuple(Decision(t, group.entry, None, case.group, case.mark.response) for t in targets)
            printed = PrintedRow(decisions=decisions)
            self._add_row(table, contents | group.entry.filled, printed, [case.standing], is_open=group.is_open)

    def add_manual(self) -> None:
        if not (steps := [step for step in self.rubric.marked_steps if step.is_manual]):
            return
        papers = self.agenda.papers.values()
        written = {mark.step for paper in papers for mark in paper.result.marks if mark.response}
        columns = [
            self._column("id", 15, styles.IDENTIFIER, identifies=True),
            self._column("name", 26, identifies=True),
        ]
        for step in steps:
            parts = {"response": (28, SMALL)} if step.address in written else {}
            for role, (width, style) in (parts | {"points": (16, SHORT_ENTRY), "comment": (30, styles.ENTRY)}).items():
                heading = self.words[f"manual_{role}"].format(step=step.address, full=self._points(step))
                columns.append(ReviewColumn(f"{role} {step.address}", heading, width, style))
        notes = [self.words["manual_note"], *map(self._criteria, steps)]
        table = self._numbered_table("manual", notes, [*columns, self._column("state", 34)])
        for paper in papers:
            self._add_manual_row(table, paper, [step.address for step in steps])

    def _add_manual_row(self, table: ReviewTable, paper: ReviewedPaper, addresses: Sequence[str]) -> None:
        marks = [mark for mark in paper.result.marks if mark.step in addresses]
        standings = [s for s in paper.standings if s.decision.target.origin == "manual" and s.state != "stale"]
        contents: dict[str, Content] = {"id": paper.result.id, "name": paper.result.name}
        contents |= {f"response {mark.step}": cell_text(mark.response, _LONGEST_RESPONSE) for mark in marks}
        for decision in (standing.decision for standing in standings):
            contents |= {f"{role} {decision.target.address}": text for role, text in decision.entry.filled.items()}
        is_open = any(mark.status is Status.REVIEW for mark in marks)
        note = self._overridden([address for address in addresses if overrides(paper, address)])
        self._add_row(table, contents, _printed(*standings), standings, is_open=is_open, note=note)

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
        table = self._numbered_table("overrides", [self.words["overrides_note"]], columns)
        for standing in self.agenda.standings:
            if standing.decision.target.origin == "overrides" and standing.state != "stale":
                mark, response = self._mark(standing), cell_text(standing.response, _LONGEST_RESPONSE)
                contents = self._facts(standing) | {"response": response, "state": self._outcome(mark) if mark else ""}
                is_open = mark is not None and mark.status is Status.REVIEW
                self._add_row(table, contents, _printed(standing), [standing], is_open=is_open)
        for _ in range(_SPARE_ROWS):
            table.add({})
            table.sheet.at_least(table.last, 19)

    def add_stale(self) -> None:
        if not self.agenda.stale:
            return
        columns = [
            self._column("id", 14, styles.IDENTIFIER, identifies=True),
            self._column("name", 20),
            self._column("step", 13, identifies=True),
            self._column("why", 26, SMALL),
            self._column("then", 19, identifies=True),
            self._column("now", 19),
            self._column("finding", 28, SMALL),
            self._column("full", 7.5, POINTS),
            *self._entry_columns(),
            self._column("action", 12, SHORT_ENTRY),
        ]
        notes = [self.words["stale_note"]]
        on_marks = ((s.decision.target, s.successor) for s in self.agenda.stale if s.decision.target.student)
        if any(not step_at(self.rubric, old.address) or (new or old).address != old.address for old, new in on_marks):
            columns.insert(-1, self._column("successor", 13, styles.ENTRY))
            notes.append(self.words["successor_note"])
        table = self._numbered_table("stale", notes, columns)
        for standing in self.agenda.stale:
            mark, decision, successor = self._mark(standing), standing.decision, standing.successor
            contents = {
                "why": standing.why.text(self.language) if standing.why else "",
                "then": f"{cell_text(decision.response, _LONGEST_RESPONSE)} {decision.entry.answer}".strip(),
                "now": cell_text(standing.response, _LONGEST_RESPONSE),
                "finding": f"{self._outcome(mark)}\n{mark.reason}" if mark else "",
                "successor": successor.address if successor else "",
            }
            table.add_numbered(self._facts(standing) | contents, PrintedRow({}, (decision,), successor))
        table.offer("action", [self.words["keep"], self.words["discard"]], only=True)

    def add_changes(self, changes: Sequence[TotalChange]) -> None:
        if not changes:
            return
        columns = [self._column("id", 16, styles.IDENTIFIER), self._column("name", 26)]
        columns += [self._column(role, 11, POINTS, identifies=True) for role in ("before", "after")]
        table = self._table("changes", (), [*columns, self._column("cause", 80, identifies=True)])
        for change in changes:
            causes = "\n".join(cause.text(self.language) for cause in change.causes)
            totals: dict[str, Content] = {"before": change.before, "after": change.after}
            table.add(totals | {"id": change.student, "name": change.name, "cause": causes})

    def add_record(self, exam: Exam) -> None:
        """The hidden sheet, which also holds the lists that the overrides offer."""
        agenda = self.agenda
        record = PrintedRecord(
            exam.id,
            exam.profile,
            tuple(exam.history.recorded),
            agenda.reviewer.fingerprints,
            self.items,
            {student: paper.digests for student, paper in agenda.papers.items() if paper.digests},
            {kind: table.printed for kind, table in self.tables.items()},
            {kind: table.headings for kind, table in self.tables.items()},
            agenda.reviewer.tasks,
        )
        marked = (a for s in self.rubric.marked_steps for a in (s.address, *(i.address for i in s.items if i.marked)))
        addresses = list(dict.fromkeys(marked))
        sheet = self.book.sheet("grader", ())
        for column, texts in enumerate((record_cells(record), list(agenda.papers), addresses)):
            for row, text in enumerate(texts):
                sheet.put(row, column, text, replace(styles.PLAIN, wrap=False))
        sheet.raw.hide()
        students, steps = (
            "=" + sheet.reference(f"${letter}$1:${letter}${max(count, 1)}")
            for letter, count in (("B", len(agenda.papers)), ("C", len(addresses)))
        )
        self.tables["overrides"].offer("id", students, only=False, rows_below=1000)
        self.tables["overrides"].offer("step", steps, only=False, rows_below=1000)
        if (stale := self.tables.get("stale")) and "successor" in stale.headings:
            stale.offer("successor", steps, only=False)
        for table in self.tables.values():
            table.finish()

    def _table(self, kind: str, notes: Sequence[str], columns: Sequence[ReviewColumn]) -> ReviewTable:
        table = ReviewTable(self.book, self.words[f"{kind}_sheet"], self.words[f"{kind}_title"], notes, columns)
        return self.tables.setdefault(kind, table)

    def _numbered_table(self, kind: str, notes: Sequence[str], columns: Sequence[ReviewColumn]) -> ReviewTable:
        """The number stands beyond the yellow cells, so that a sort which leaves them behind leaves it behind too."""
        return self._table(kind, notes, [*columns, self._column("code", 6, _NUMBER, identifies=True)])

    def _column(self, role: str, width: float, style: Style = styles.CELL, *, identifies: bool = False) -> ReviewColumn:
        return ReviewColumn(role, self.words[role], width, style, identifies)

    def _entry_columns(self) -> list[ReviewColumn]:
        entries = (("points", 9, SHORT_ENTRY), ("reading", 16, styles.ENTRY), ("comment", 26, styles.ENTRY))
        return [self._column(*entry) for entry in entries]

    def _add_row(
        self,
        table: ReviewTable,
        contents: dict[str, Content],
        printed: PrintedRow,
        standings: Sequence[Standing | None],
        *,
        is_open: bool,
        note: str = "",
    ) -> None:
        """A row with its state: what was refused, else what `contents` says, else open or done; and then `note`."""
        refused = [(s, s.why) for s in standings if s and s.state == "refused" and s.why]
        faults = "\n".join(word(self.language, "review.refused", why=why) for _, why in refused)
        state = faults or contents.get("state") or self.words["open" if is_open else "done"]
        style = _FAULTY if refused else _OPEN if is_open else _DONE
        table.add_numbered(contents | {"state": f"{state}{note}"}, printed, state=style)
        for standing, why in refused:
            target = standing.decision.target
            role = f"{standing.column} {target.address}" if target.origin == "manual" else standing.column
            self.refusals.append(table.refuse(role, str(contents.get(role, "")), why))

    def _facts(self, standing: Standing) -> dict[str, Content]:
        target, now = standing.decision.target, standing.successor or standing.decision.target
        step = step_at(self.rubric, now.address)
        full = full_points(step, now.address) if step and target.student else None
        facts: dict[str, Content] = {"id": target.student, "step": target.address, "name": self._name(now.student)}
        return facts | {"full": full} | standing.decision.entry.filled

    def _name(self, student: str) -> str:
        return paper.result.name if (paper := self.agenda.papers.get(student)) else ""

    def _mark(self, standing: Standing) -> Mark | None:
        target = standing.successor or standing.decision.target
        paper = self.agenda.papers.get(target.student)
        return marks_by_address(paper.result).get(target.address) if paper else None

    def _members(self, students: Sequence[str]) -> str:
        if len(students) > _NAMED_STUDENTS:
            named = first_few(students, 3 * _NAMED_STUDENTS)
            return word(self.language, "review.many_students", count=len(students), ids=named)
        return "\n".join(f"{student}  {self._name(student)}".strip() for student in students)

    def _finding(self, group: CaseGroup) -> str:
        case, step = group.case, self.rubric.steps[group.case.step]
        lines = [*filter(None, [step.text]), case.mark.reason]
        if case.earlier:
            values = "; ".join(f"{address} = {cell_text(text, 60)}" for address, text in case.earlier)
            lines.append(word(self.language, "review.earlier", values=values))
        if len(group.students) == 1 and case.mark.place:
            lines.append(word(self.language, "review.found_at", place=case.mark.place))
        return "\n".join(lines)

    def _group_state(self, group: CaseGroup) -> str:
        if group.is_open:
            state = self.words["still_open" if group.entry.decides else "open"]
        else:
            state = self.words["done"] if group.overridden else self._outcome(group.case.outcome)
        return state + self._overridden(group.overridden)

    def _overridden(self, which: Sequence[str]) -> str:
        return "\n" + word(self.language, "review.overridden", which=", ".join(which)) if which else ""

    def _outcome(self, mark: Mark) -> str:
        points = points_text(mark.points, self.rubric.decimal)
        return word(self.language, "review.outcome", status=status_word(mark.status, self.language), points=points)

    def _points(self, step: Step) -> str:
        return points_text(step.points, self.rubric.decimal)

    def _criteria(self, step: Step) -> str:
        rules = (item.rule for item in step.items)
        criteria = (criterion for rule in rules if isinstance(rule, Manual) for criterion in rule.criteria)
        return "  • ".join([f"{step.address} ({self._points(step)})  {step.text}", *criteria])


def _printed(*standings: Standing) -> PrintedRow:
    """For a row of one student's decisions. Their bases are in the history already."""
    return PrintedRow(decisions=tuple(Decision(s.decision.target, s.decision.entry) for s in standings))
