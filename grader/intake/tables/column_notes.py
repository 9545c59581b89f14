"""What a table says of a whole column, in or near its heading: a unit, a power of ten or a sense."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from grader.intake.leftovers.loose_text import LooseReader, LooseText
from grader.intake.tables.columns import AnswerColumn
from grader.marking.submission import Leftover, Response
from grader.roster import StudentTable
from grader.spreadsheets.model import Row
from grader.vocabulary.folding import squashed
from grader.vocabulary.heading_words import is_word_for

_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")


class ColumnNotes:
    """Takes a row of notes from under the header. Units there are used, and any other note is left over."""

    def __init__(self, table: StudentTable, columns: Sequence[AnswerColumn], reader: LooseReader) -> None:
        self._table, self._reader = table, reader
        under = self._row_of_notes(columns)
        self.rows = table.rows[1:] if under else table.rows
        self.columns = [self._with_unit(column, under) for column in columns] if under else list(columns)
        self._notes = [
            (address, LooseText(text, table.sheet.place(number, column.index), text))
            for column in self.columns
            if (address := column.target.address)
            for number, text in self._notes_on(column, address, under)
        ]

    def without_notes(self, title: Row) -> Row:
        """A row above the header, without the cells that are notes on a column or head a question's columns."""
        noted = {note.place for _, note in self._notes}
        others = (at for at in title.cells if self._table.sheet.place(title.number, at) not in noted)
        return replace(title, cells={at: title.cells[at] for at in others if not self._is_heading(title.text(at))})

    def _is_heading(self, text: str) -> bool:
        target = self._reader.targets.find(text)
        return text in self._table.above.values() and bool(target.question or target.address)

    def _row_of_notes(self, columns: Sequence[AnswerColumn]) -> Row | None:
        for row in self._table.rows[:1]:
            texts = [text for column in columns if (text := row.text(column.index))]
            are_notes = all(self._reader.kind_of(text) in ("unit", "scale", "sense", "sign") for text in texts)
            label = self._table.person(row).id
            if texts and are_notes and (not squashed(label) or is_word_for(label, "unit")):
                return row
        return None

    def _with_unit(self, column: AnswerColumn, under: Row) -> AnswerColumn:
        unit = under.text(column.index).strip("()[]")
        is_unit = unit and self._reader.kind_of(unit) != "scale" and self._reader.targets.unit(unit)
        return replace(column, target=replace(column.target, unit=unit)) if is_unit else column

    def _notes_on(self, column: AnswerColumn, address: str, under: Row | None) -> Iterator[tuple[int, str]]:
        """Each with its row."""
        header, index, reader = self._table.header.number, column.index, self._reader
        in_heading = _BRACKETED.findall(column.heading) or column.heading.split(" ", 1)[1:]
        found = [(header, text) for text in in_heading]
        found += [(under.number, under.text(index))] if under else []
        for row in self._table.titles:
            over = self._table.above.get(index, "") if row.number == header - 1 else row.text(index)
            found += [(row.number, text) for text in _BRACKETED.findall(over) or [over]]
        wording = squashed(reader.targets.names[address].text + " ".join(reader.targets.names[address].aliases))
        for number, text in dict.fromkeys(found):
            kind = reader.kind_of(text) if text and text != column.target.unit else None
            is_sense = kind == "sense" and len(text.split()) < 3 and len(text) > 2 and squashed(text) not in wording
            is_unit = kind == "unit" and not column.target.unit and reader.fits_unit(text, address)
            if kind == "scale" or is_sense or is_unit:
                yield number, text

    def leftovers(self, responses: Mapping[str, Response]) -> Iterator[Leftover]:
        return (each for address, note in self._notes for each in self._reader.noted_on(note, address, responses))
