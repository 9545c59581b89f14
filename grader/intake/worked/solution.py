"""Reads a worked solution from its first line to its last, and settles what it answers."""

import re
from collections import defaultdict
from collections.abc import Mapping

from grader.documents import Document
from grader.intake.worked.cells import into_cells
from grader.intake.worked.claiming import Claimer
from grader.intake.worked.claims import Claim, ClaimRank, ExamPlace, Stretch
from grader.intake.worked.conclusions import Verdicts, choices
from grader.intake.worked.figure_tables import FigureTable, grids
from grader.intake.worked.index import ClaimTarget, StepIndex
from grader.intake.worked.measures import loose_values
from grader.intake.worked.named_cells import as_total, has_points, of_headings, of_row
from grader.intake.worked.placing import Placer
from grader.intake.worked.safeguards import Safeguards
from grader.intake.worked.scopes import Scopes
from grader.intake.worked.settling import against_lists, settle
from grader.intake.worked.tables import TableMatcher
from grader.intake.worked.unplaced_values import UnplacedValues
from grader.intake.worked.values import ValueReader
from grader.marking.submission import Response
from grader.notation.limits import MAX_LENGTH
from grader.notation.numbers.literals import Convention, habit_of
from grader.wording import Message, say
from grader.working import flows, outline

_LONGEST_TITLE = 60
_WORDS = re.compile(r"[^\W\d_]{2}")


class WorkedSolution:
    def __init__(self, index: StepIndex, document: Document) -> None:
        self._index, self._document = index, document
        self._passages = outline(document)
        habit = habit_of(passage.text[:MAX_LENGTH] for passage in self._passages[:2000] if "=" in passage.text)
        self._values = ValueReader(index.rubric, Convention(index.rubric.decimal, habit))
        claimer = Claimer(index, self._values)
        self._stretches = [claimer.read(flow) for flow in flows(self._passages)]
        self._scopes = Scopes(index, self._passages, self._claims())

    def _claims(self) -> list[Claim]:
        return [claim for stretch in self._stretches for claim in stretch.claims]

    def read(self) -> tuple[dict[str, Response], list[tuple[str, Message]]]:
        index, values, place = self._index, self._values, self._document.place
        cells, unread = self._read_tables()
        self._introduce()
        for stretch in self._stretches:
            stretch.claims += choices(index, values, stretch)
            stretch.claims += list(loose_values(stretch, values))
        Placer(index, values, self._claims(), {question for question, _ in self._scopes.headed}).place()
        into_cells(index, self._claims(), {claim.candidates[0].step.address for claim in cells if claim.text})
        verdicts = Verdicts(index)
        for stretch in self._stretches:
            placed = {claim.target for claim in stretch.claims if claim.target}
            for claim in stretch.claims:
                siblings = sum(other.step is claim.target.step for other in placed) - 1 if claim.target else 0
                claim.support = len(claim.working) + siblings
            stretch.claims += verdicts.claims(stretch)

        by_target: dict[ClaimTarget, list[Claim]] = defaultdict(list)
        for claim in (*self._claims(), *cells):
            if claim.target:
                by_target[claim.target].append(claim)
        responses = {
            target.address: settle(target, claims, values, place)
            for target, claims in by_target.items()
            if not self._only_introduced(target, claims, by_target)
        }
        responses |= dict(against_lists(index, responses, values))
        safeguards = Safeguards(index, values, place)
        responses |= dict(safeguards.wrong_guesses(responses, by_target))
        responses |= dict(safeguards.outdone(responses, self._claims()))
        unplaced = UnplacedValues(index, values, responses, self._scopes.headed, place)
        unplaced.weigh(self._claims())
        for grid in unread:
            unplaced.cover(
                grid.passage.number, self._scopes.of(grid.passage), say("worked.table_unplaced"), tables_only=True
            )
        self._weigh_hidden(unplaced)
        responses = unplaced.doubts() | responses
        return responses | dict(safeguards.overlooked(responses, self._stretches)), unplaced.unplaced

    def _only_introduced(
        self, target: ClaimTarget, claims: list[Claim], by_target: Mapping[ClaimTarget, list[Claim]]
    ) -> bool:
        """A formula with no value answers nothing where the step is working, or where its cells are given."""
        in_cells = target.kind == "list" and any(other.step is target.step and other.item for other in by_target)
        if in_cells and not any(claim.line or claim.explicit for claim in claims):
            return True
        if target.kind == "formula" or any(claim.standing > ClaimRank.FORMULA for claim in claims):
            return False
        if in_cells:
            return not any(claim.doubt for claim in claims)
        typed = any(claim.explicit or claim.doubt or (claim.line and target.marked) for claim in claims)
        return not typed and (not target.marked or target.kind == "list")

    def _read_tables(self) -> tuple[list[Claim], list[FigureTable]]:
        """The claims on table steps' cells, and the grids that nothing was read from."""
        if not any(line.table for line in self._document.lines):
            return [], []
        found, (rows, captions) = grids(self._passages), self._rows_and_captions()
        described = [(grid, self._scopes.of(grid.passage), captions.get(id(grid.passage.line), "")) for grid in found]
        matched = list(TableMatcher(self._index, self._values).claims(described))
        unread = self._take_grids(found, {id(grid.passage.line) for grid, _ in matched}, rows)
        self._name_rows(found, rows)
        return [claim for _, claims in matched for claim in claims], unread

    def _rows_and_captions(self) -> tuple[dict[int, list[Stretch]], dict[int, str]]:
        """By the `id` of a line: the stretches of each table row, and the words that come just before each line."""
        rows: dict[int, list[Stretch]] = defaultdict(list)
        captions: dict[int, str] = {}
        recent: list[str] = []
        for stretch in self._stretches:
            line = stretch.flow.passages[0].line
            captions.setdefault(id(line), " ".join(recent[-2:]))
            if line.table:
                rows[id(line)].append(stretch)
            if _WORDS.search(stretch.flow.text) and (not line.table or len(stretch.flow.text) > 30):
                recent.append(stretch.flow.text[:300])
        return rows, captions

    def _take_grids(
        self, found: list[FigureTable], used: set[int], rows: dict[int, list[Stretch]]
    ) -> list[FigureTable]:
        """Takes the rows of grids out of `rows` and of the running text. Returns the grids that gave nothing."""
        unread = []
        for grid in found:
            head = id(grid.passage.line)
            named = [] if head in used else of_headings(self._index, grid)
            wide = sum(map(_is_number, grid.rows[0][1])) > 1 and not self._index.address_like.match(grid.rows[0][1][0])
            if head in used or named or (wide and len(grid.rows) > 1 and not self._names_rows(grid)):
                for line in (grid.passage.line, *(line for line, _ in grid.rows)):
                    for position, stretch in enumerate(rows.pop(id(line), ())):
                        stretch.claims, stretch.words = (named if id(line) == head and not position else []), []
                unread += [grid] if head not in used and not named else []
        return unread

    def _name_rows(self, found: list[FigureTable], rows: Mapping[int, list[Stretch]]) -> None:
        """A row with no labelled value may still name a step in one cell and give its value in another."""
        points = has_points(self._passages)
        totals = {id(line): grid for grid in found for line in grid.totals}
        for row, stretches in rows.items():
            if not any(claim.label for stretch in stretches for claim in stretch.claims) and (
                claim := of_row(self._index, stretches[0].flow.passages[0], points=points)
            ):
                for stretch in stretches:
                    stretch.claims, stretch.words = [], []
                stretches[0].claims = [as_total(self._index, claim, totals[row]) if row in totals else claim]

    def _names_rows(self, grid: FigureTable) -> bool:
        """``1 | p_max | 165,9`` is a numbered list of answers."""
        return any(
            self._index.meanings(cell)[0]
            for _, cells in grid.rows[:5]
            for cell in cells
            if cell and not _is_number(cell)
        )

    def _introduce(self) -> None:
        """Gives each claim its scope, and where it has no words of its own, those that came just before."""
        words = title = ""
        for stretch in self._stretches:
            if stretch.flow.passages[0].opens:
                words = title = ""
            stretch.scope = self._scopes.of(stretch.flow.passages[0])
            for claim in stretch.claims:
                claim.scope = stretch.scope
                own = bool(_WORDS.search(claim.lead)) or claim.in_words
                claim.context = words = claim.lead if own else words
                claim.title = title = claim.lead if own and claim.lead.endswith(":") else title
            if not stretch.claims and stretch.words and _WORDS.search(stretch.words[0]):
                words = stretch.words[0][-300:]
                title = words if len(words) <= _LONGEST_TITLE else ""
                continue
            if any(claim.standing > ClaimRank.FORMULA for claim in stretch.claims):
                words = ""

    def _weigh_hidden(self, unplaced: UnplacedValues) -> None:
        scopes = {passage.number: self._scopes.of(passage) for passage in self._passages}
        first = next((number for number, scope in scopes.items() if scope.question), 0)
        for hidden in self._document.hidden:
            # A picture above the first question is a logo.
            if hidden.kind != "picture" or hidden.number >= first:
                number = max((number for number in scopes if number <= hidden.number), default=0)
                unplaced.hide(hidden, scopes.get(number, ExamPlace()))


def _is_number(cell: str) -> bool:
    return cell.lstrip("$-+−")[:1].isdigit()
