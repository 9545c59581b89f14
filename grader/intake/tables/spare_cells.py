"""The cells of one row that stand in spare columns -> units, group members and leftovers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from grader.intake.leftovers.attachments import split_attachments, unread_file
from grader.intake.leftovers.known_words import is_one_of, mentions
from grader.intake.leftovers.loose_text import QUALIFIERS, LooseReader, LooseText, senses_in
from grader.intake.leftovers.remarks import clauses_in, own_remark, remark_leftovers
from grader.intake.tables.cells import NO_ANSWER, as_written, in_unit
from grader.intake.tables.group_rows import members_in
from grader.intake.tables.spare_columns import SpareColumn, SpareColumns
from grader.marking.leftovers import column_question
from grader.marking.submission import Leftover, Response
from grader.notation.responses.senses import sense_word, senses_named
from grader.spreadsheets.model import Cell, Row, Sheet
from grader.vocabulary.heading_words import speaks_of


class SpareCells:
    """Reads what stands beside the answers, a row at a time."""

    def __init__(self, sheet: Sheet, spares: SpareColumns, reader: LooseReader) -> None:
        self._sheet, self._spares, self._reader, self._targets = sheet, spares, reader, reader.targets
        self._answered = [address for column in spares.matched if (address := column.target.address)]
        guessed = {address for spare in spares.columns for address in spare.guesses}
        self._unguessed = tuple(address for address in spares.open_steps if address not in guessed)

    def members(self, row: Row) -> tuple[str, ...]:
        """The students whom the row lists as having done the work."""
        lists = (spare.column.cell(row).text for spare in self._spares.columns if spare.kind == "members")
        return tuple(member for text in lists for member in members_in(text))

    def with_units(self, row: Row, responses: Mapping[str, Response]) -> dict[str, Response]:
        """A bare number takes its unit from a column of units, where that can be meant for no other step."""
        completed = dict(responses)
        for spare in (spare for spare in self._spares.columns if spare.kind == "unknown" and spare.holds_units):
            unit, beside = spare.column.cell(row).text.strip("()[]"), spare.about or spare.before
            if not unit or not beside or beside[0] not in completed or not self._targets.unit(unit):
                continue
            # Beside a single answer, a unit that fits no step at all is this student's mistake.
            is_its_own = bool(spare.about) or (len(beside) == 1 and not self._measured_in(unit))
            if is_its_own or self._reader.fits_unit(unit, beside[0]):
                completed[beside[0]] = in_unit(completed[beside[0]], unit, beside[0], self._targets)
        return completed

    def leftovers(self, row: Row, responses: Mapping[str, Response]) -> Iterator[Leftover]:
        for spare in self._spares.columns:
            if spare.kind in ("members", "bookkeeping") or not (loose := self._loose_text(row, spare)):
                continue
            if spare.kind == "remarks":
                yield from own_remark(self._reader, replace(loose, name=""), spare.before or spare.after, responses)
            elif spare.kind == "unknown":
                text, files = split_attachments(self._spelled_out(spare, loose.text))
                loose = replace(loose, text=text, exact=loose.exact and text == loose.text)
                yield from (unread_file(name, loose.place, spare.guesses or spare.about) for name in files)
                yield from self._meanings(spare, loose, responses) if text else ()
            else:
                yield from [loose.as_unlikely(self._spares.open_steps)] if self._spares.open_steps else ()
                if mentions(spare.column.heading, "class_tables.clerical_headings"):
                    # A student may correct an answer in the only box that the form has for words.
                    yield from self._sentences(spare, loose, responses, only_about_steps=True)

    def _sentences(
        self, spare: SpareColumn, loose: LooseText, responses: Mapping[str, Response], *, only_about_steps: bool = False
    ) -> Iterator[Leftover]:
        clauses = clauses_in(self._reader, loose) if len(loose.text.split()) > 2 else ()
        wanted = (clause for clause in clauses if clause.steps or clause.units or not only_about_steps)
        return remark_leftovers(
            self._reader, wanted, responses, column_question("remark", "", spare.name, spare.sample)
        )

    def _loose_text(self, row: Row, spare: SpareColumn) -> LooseText | None:
        cell, place = spare.column.cell(row), self._sheet.place(row.number, spare.column.index)
        if speaks_of(spare.column.heading, "exponent") and re.fullmatch(r"[-+]?\d+", cell.text):
            cell = Cell(f"10^{cell.text}")
        found = Response(cell.text) if cell.text in NO_ANSWER and _holds_signs(spare) else as_written(cell, place)
        return LooseText(found.text, place, spare.name, found.exact, found.doubt, spare.sample) if found else None

    def _spelled_out(self, spare: SpareColumn, text: str) -> str:
        """Under a heading that is a sense or a unit, a tick or a yes says that; and a no, the opposite sense."""
        heading, language = spare.column.heading.rstrip(" ?"), self._targets.rubric.language
        if senses_named(text) and self._targets.unit(text) and not spare.holds_units:
            # Where K stands for kéo, N is nén, and neither north nor a newton.
            opposites = {each.opposite for other in (*heading.split("/"), *spare.texts) for each in senses_named(other)}
            if paired := [sense for sense in senses_named(text) if sense.name in opposites]:
                return sense_word(paired[0].name, language)
        is_yes, senses = is_one_of(text, "class_tables.yes"), senses_in(heading)
        if len({sense.name for sense in senses}) == 1 and (is_yes or is_one_of(text, "class_tables.no")):
            return sense_word(senses[0].name if is_yes else senses[0].opposite, language)
        is_ticked = is_yes and (not text.isdigit() or bool(senses))
        is_qualifier = senses_named(heading) or self._reader.kind_of(heading) in ("unit", "scale", "sign")
        return heading if is_ticked and is_qualifier else text

    def _meanings(self, spare: SpareColumn, loose: LooseText, responses: Mapping[str, Response]) -> Iterator[Leftover]:
        """Every way in which a cell may bear on the marks of its row."""
        reader, kind = self._reader, self._reader.kind_of(loose.text)
        yield from reader.labelled(loose, responses)
        if kind not in ("sign", "scale") and not spare.holds_units:
            yield loose.as_unlikely()
            if likely := spare.guesses or (() if spare.about else self._unguessed):
                yield loose.as_leftover(likely)
        if kind in QUALIFIERS:
            yield from reader.qualifying(loose, spare.about or self._qualified(spare, loose.text), responses)
        elif kind == "words" and (spare.about or spare.holds_units or (spare.adjoins and not spare.column.heading)):
            yield from reader.qualifying(loose, spare.about or spare.before[:1], responses)
        elif not spare.guesses:
            yield from self._sentences(spare, loose, responses)
        for address in self._corrected(spare, loose.text, responses):
            if kind == "value" or not reader.takes_numbers(address):
                yield loose.in_place_of(address)

    def _qualified(self, spare: SpareColumn, text: str) -> Sequence[str]:
        """The steps that a unit, a sign or the like may be meant for."""
        reach, kind, before = self._reader.reach, self._reader.kind_of(text), spare.before
        if kind == "sign":
            return before + spare.after[:1]
        # N is a unit as well as a sense.
        measured = self._measured_in(text)
        measured = [address for address in measured if address in before] or measured
        if measured and (kind == "unit" or spare.holds_units):
            return measured
        if kind == "sense" and spare.adjoins and spare.after:
            # Among the answers, it was put beside the one that it belongs to.
            before = tuple(at for at in before if self._targets.unit_of(at) == self._targets.unit_of(before[0]))
        beside = reach(text, before) or reach(text, spare.after) or reach(text, self._answered)
        return list(dict.fromkeys((*beside, *measured)))

    def _measured_in(self, unit: str) -> list[str]:
        """The steps with a column that can be given in this unit."""
        return [address for address in self._answered if self._reader.fits_unit(unit, address)]

    def _corrected(self, spare: SpareColumn, text: str, responses: Mapping[str, Response]) -> Sequence[str]:
        """The steps whose responses the cell may be meant to replace."""
        if spare.about or spare.guesses:
            return spare.about
        answered = [address for address in spare.before if address in responses]
        alike = [address for address in answered if self._reader.resembles(text, address, responses[address])]
        if speaks_of(spare.column.heading, "correction"):
            return alike or spare.before[:1]
        nearest = spare.before[:1] if spare.adjoins else ()
        if not spare.column.heading:
            return alike[:1] or nearest
        repeats = [address for address in answered if self._reader.has_same_digits(text, responses[address])]
        # While a step has no column, a number of the same size is more likely to be its answer.
        return repeats or [at for at in nearest if at in alike and spare.may_be_second_try and not self._unguessed]


def _holds_signs(spare: SpareColumn) -> bool:
    """There a dash is a minus, and not an empty cell."""
    heading, texts = spare.column.heading, spare.texts
    only_signs = all(text in ("+", *NO_ANSWER) for text in texts) and ("+" in texts or not heading)
    return spare.kind == "unknown" and (speaks_of(heading, "sign") or "+" in heading or only_signs)
