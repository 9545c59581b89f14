"""The calculations of one question -> its steps and inputs."""

import itertools

from grader.audit import cues
from grader.audit.auditing import KeySection
from grader.audit.awarded_points import extra_lines
from grader.audit.checked_chain import CheckedChain
from grader.audit.draft import texts
from grader.audit.draft.linking import NamedQuantities, by_names, number_text, recipe_for
from grader.audit.draft.model import DraftQuantity, DraftStep, QuantityUse, Recipe
from grader.audit.draft.tabling import is_sample, table_step
from grader.audit.draft.verdicts import verdict
from grader.audit.grids import NumberTable
from grader.audit.memory import key_of
from grader.audit.pieces import Amount
from grader.audit.stated_points import adds_points
from grader.notation.arithmetic.evaluation import evaluate
from grader.notation.errors import NotationError
from grader.notation.tree import Name, Number, without_units
from grader.wording import say
from grader.working import Passage

_LOOK_BACK = 4


class Recovery:
    """`marked` holds the numbers of the lines that award points."""

    def __init__(self, section: KeySection, shared: NamedQuantities | None, marked: set[int]) -> None:
        self.section, self.marked = section, marked
        self.stock = NamedQuantities(section.memory, shared)
        self.steps: list[DraftStep] = []
        self._position = {(id(each.line), each.written): index for index, each in enumerate(section.passages)}
        self._extra = extra_lines(section.passages)
        self._rows: dict[int, list[CheckedChain]] = {}
        for worked in section.worked:
            if adds_points(worked.chain.passage.written):
                continue
            self._rows.setdefault(worked.chain.passage.number, []).append(worked)

    def recover(self) -> None:
        cells = [[row.numbers for row in grid.rows] for grid, _ in self.section.tables]
        # A scan gives a table twice, the first time perhaps only up to the end of its page.
        tables = [
            table
            for index, table in enumerate(self.section.tables)
            if not any(later[: len(cells[index])] == cells[index] for later in cells[index + 1 : index + 4])
        ]
        since = 0
        for number, row in itertools.chain(self._rows.items(), [(10**9, [])]):
            while tables and tables[0][0].heading.number < number:
                grid, formulas = tables.pop(0)
                above = [each for each in self.section.worked if since < each.line < grid.heading.number]
                since = grid.heading.number
                if table := table_step(grid, formulas, above, self.stock):
                    table.passage = next(each for each in self.section.passages if each.line is grid.heading)
                    self.steps.append(table)
            self._row(row, tables[0][0] if tables else None)

    def _row(self, row: list[CheckedChain], table_ahead: NumberTable | None) -> None:
        samples = [worked for worked in row if table_ahead and is_sample(worked, table_ahead)]
        if samples and table_ahead and table_ahead.heading.number <= self._next_row(row):
            row = row[: row.index(samples[0])]
            row = [worked for worked in row if worked.result]
        before = len(self.steps)
        has_working = any(_is_computed(worked) and not _is_minor(worked) for worked in row)
        for worked in row:
            if _is_computed(worked):
                self._computed(worked)
            elif worked.known:
                self._stated(worked, alone=not has_working and not self._is_test(worked))
            elif worked.numbers and worked.labels:
                self._complex(worked)
        if row and row[0].chain.passage.number in self.marked and all(step.minor for step in self.steps[before:]):
            test = next((worked for worked in row if self._is_test(worked)), None)
            sides = [worked for worked in row if test and worked.chain is test.chain]
            step = verdict(self._step(test, None), sides, self.stock, self.section.passages) if test else None
            if step := step or self._expression(row):
                self.steps.append(step)

    def _next_row(self, row: list[CheckedChain]) -> float:
        later = (number for number in self._rows if number > row[0].chain.passage.number)
        return min(later, default=float("inf"))

    def _neighbour(self, passage: Passage, offset: int) -> Passage | None:
        index = self._position[id(passage.line), passage.written] + offset
        other = self.section.passages[index] if 0 <= index < len(self.section.passages) else None
        return other if other and (other.line is passage.line or not (other.line.table or passage.line.table)) else None

    def _step(self, worked: CheckedChain, amount: Amount | None) -> DraftStep:
        passage, digits = worked.chain.passage, amount.digits if amount and amount.digits else "0"
        step = DraftStep(worked.labels[0] if worked.labels else "", float(digits), amount.unit if amount else None)
        step.written, step.digits, step.line = number_text(digits), digits, worked.line
        step.passage, step.worked, step.minor = passage, worked, _is_minor(worked)
        step.minor |= id(passage.line) in self._extra and passage.number not in self.marked
        step.text = self._text(worked)
        return step

    def _text(self, worked: CheckedChain) -> str:
        """The nearest words before it, back to the step before."""
        passage: Passage | None = worked.chain.passage
        earlier = self.section.worked[: self.section.worked.index(worked) + 1][-_LOOK_BACK:]
        taken = {step.worked for step in self.steps[-_LOOK_BACK:]}
        for _ in range(_LOOK_BACK):
            if passage is None:
                break
            inside = [each for each in earlier if each.chain.passage.written == passage.written]
            for each in reversed(inside):
                if each in taken or (each.known and each is not worked and not each.chain.passage.line.table):
                    return ""
                if words := texts.lead_words(each):
                    return words
            if not inside and (words := texts.prose(passage)):
                return words
            passage = None if passage.opens else self._neighbour(passage, -1)
        return ""

    def _keep(self, step: DraftStep) -> None:
        self.steps.append(step)
        self.stock.results.append(step)
        self.stock.by_known |= dict.fromkeys(step.worked.known if step.worked else (), step)

    def _computed(self, worked: CheckedChain) -> None:
        assert worked.result is not None
        step = self._step(worked, worked.result)
        step.unit = step.unit or (worked.final.unit if worked.final and _is_near(worked) else None)
        for earlier in self.stock.results:
            if step.label and earlier.label == step.label and earlier.value == step.value and step.minor:
                self.stock.by_known |= dict.fromkeys(worked.known, earlier)
                return
        step.recipe = self._of_phasors(worked) or recipe_for(step, worked, self.stock)
        step.is_complex = bool(step.recipe and _uses_phasors(step.recipe))
        step.unit_is_open = worked.unit_is_wrong
        step.notes += [say("importing.finding", line=each.line, message=each.message) for each in worked.findings]
        uses = step.recipe.uses.values() if step.recipe else ()
        step.in_doubt = bool(worked.findings) or any(use.quantity.in_doubt for use in uses)
        step.form = "units" if step.recipe else "fixed"
        if worked.final and worked.final.unit and step.unit and worked.final.unit.dimension == step.unit.dimension:
            converts = worked.final.unit != step.unit and not (step.unit.offset or worked.final.unit.offset)
            step.final = worked.final if converts else None
        self._keep(step)

    def _stated(self, worked: CheckedChain, *, alone: bool) -> None:
        """A value with no working: an earlier result under another name, something to look up, or a datum."""
        passage, known = worked.chain.passage, worked.known[0]
        sources = [(label, self.stock.of(each)) for label, each in worked.links.items()]
        if same := next((each for label, each in sources if each and label == known.label), None):
            self.stock.by_known |= dict.fromkeys(worked.known, same)
            if worked.findings:
                same.notes += [
                    say("importing.finding", line=each.line, message=each.message) for each in worked.findings
                ]
                same.in_doubt = True
            return
        if not known.label:
            return
        is_answer = self._is_answer(worked, alone=alone and passage.number in self.marked)
        # Of "v = 72 km/h = 20 m/s" the answer is the second, and of "T = 27 °C = 300 K" formulas use the second.
        in_kelvins = bool(known.unit and known.unit.offset)
        converted = worked.final and worked.final.digits and worked.final.unit and not sources
        step = self._step(worked, worked.final if converted and (is_answer or in_kelvins) else worked.result)
        last = worked.known[-1]
        if in_kelvins and not is_answer and any(last in each.links.values() for each in self.section.worked):
            step = self._step(worked, Amount(Number(last.digits), last.unit, last.digits))
        cell = next((self.stock.cells[key] for key in map(key_of, worked.labels[1:]) if key in self.stock.cells), None)
        if cell or any(isinstance(each, DraftStep) for _, each in sources):
            step.recipe = (
                Recipe(Name("x"), {"x": QuantityUse(cell)}, 1.0) if cell else recipe_for(step, worked, self.stock)
            )
            step.form = "units" if step.recipe else "fixed"
            step.in_doubt = any(each.in_doubt for _, each in sources if each)
            self._keep(step)
        elif is_answer:
            self._keep(step)
        else:
            for label in worked.labels:
                given = DraftQuantity(
                    label, step.value, step.unit, step.written, step.line, unit_is_open=step.unit is None
                )
                described = worked.chain.statement.lead.endswith(":") or len(self._rows[passage.number]) == 1
                given.text, given.is_stated = texts.lead_words(worked) if described else "", True
                self.stock.inputs.append(given)
                self.stock.by_known |= {each: given for each in worked.known if each.label == label}

    def _is_test(self, worked: CheckedChain) -> bool:
        return len(worked.chain.sides) > 1

    def _is_answer(self, worked: CheckedChain, *, alone: bool) -> bool:
        passage, statement = worked.chain.passage, worked.chain.statement
        after = passage.text.partition(statement.terms[-1].text or "=")[2]
        if self._is_test(worked) or cues.says(cues.LOOKED_UP, after) or passage.text.rstrip().endswith(":"):
            return False
        before = self._neighbour(passage, -1)
        lead_in = before.text if before and before.text.rstrip().endswith(":") and before.line.table else ""
        in_row = passage.line.table > 0
        solved = statement.lead == "⇒" and passage.text.count("=") == 1 and len(self._rows[passage.number]) > 1
        found = cues.says(cues.LOOKED_UP, lead_in, statement.lead if passage.number in self.marked else "") or (
            solved and not after.strip("$ .")
        )
        return alone or (in_row and found)

    def _complex(self, worked: CheckedChain) -> None:
        """A phasor is never one number, so its formula is taken on trust until the draft is loaded."""
        last = worked.pieces[-1].amounts[0] if worked.pieces[-1].amounts else None
        if last is None or not (last.unit or worked.formulas):
            return
        try:
            value = evaluate(without_units(last.tree))
        except NotationError:
            return
        if not isinstance(value, complex):
            return
        step = self._step(worked, last)
        step.value, step.digits = abs(value), f"{abs(value):.4g}"
        step.written = f"({value.real:.6g} + {value.imag:.6g} * i)".replace("+ -", "- ")
        step.recipe = next(
            (found for piece in worked.formulas if (found := by_names(piece.formulas[0], self.stock))), None
        )
        step.form, step.is_complex = "units" if step.recipe else "fixed", True
        self._keep(step)

    def _of_phasors(self, worked: CheckedChain) -> Recipe | None:
        recipes = (by_names(piece.formulas[0], self.stock) for piece in worked.formulas)
        return next((recipe for recipe in recipes if recipe and _uses_phasors(recipe)), None)

    def _expression(self, row: list[CheckedChain]) -> DraftStep | None:
        worked = row[-1]
        valued = {key_of(label) for each in self.section.worked if each.result for label in each.labels}
        if len(row) > 1 or worked.result or not worked.formulas or not worked.pieces[0].name:
            return None
        if key_of(worked.labels[0]) in valued or texts.is_in_grid(worked.chain.passage):
            return None
        step = self._step(worked, None)
        step.kind, step.form, step.recipe = "expression", "units", Recipe(worked.formulas[-1].formulas[0], {})
        return step


def _uses_phasors(recipe: Recipe) -> bool:
    return any(isinstance(use.quantity, DraftStep) and use.quantity.is_complex for use in recipe.uses.values())


def _is_computed(worked: CheckedChain) -> bool:
    unread = any(piece.is_unread for piece in worked.pieces[1:])
    return bool(worked.result and worked.result.digits and (worked.numbers or worked.formulas or unread))


def _is_minor(worked: CheckedChain) -> bool:
    return worked.pieces[0].sign not in ("", "=") or (bool(worked.labels) and worked.labels[0].startswith("="))


def _is_near(worked: CheckedChain) -> bool:
    """``0,606 ≈ 0,6 m`` gives the unit of both; ``0,214 = 21,4%`` does not."""
    first, last = (float(each.digits) if each and each.digits else 0.0 for each in (worked.result, worked.final))
    return bool(last) and 0.5 < first / last < 2
