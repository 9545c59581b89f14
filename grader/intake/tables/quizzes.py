"""Which question each column of a quiz's table is for, though the quiz may have shuffled them."""

import re
from collections import Counter
from collections.abc import Mapping

from grader.intake.targets import HeadingTarget, HeadingTargets
from grader.lms import answer_number, is_quiz_points, question_number, without_markup
from grader.notation.numbers.patterns import DIGITS_AND_MARKS
from grader.roster import StudentTable
from grader.spreadsheets.model import Row
from grader.vocabulary.folding import tidy


class Quiz:
    """The columns of a table that a quiz has numbered. A table that is no quiz has none."""

    def __init__(self, table: StudentTable) -> None:
        self._table = table
        numbers = {index: answer_number(heading) for index, heading in table.headings.items()}
        self.numbers = {index: number for index, number in numbers.items() if number is not None}
        worded = {question_number(heading): index for index, heading in table.headings.items()}
        self._wordings = {index: worded[number] for index, number in self.numbers.items() if number in worded}
        papers = [asked for row in table.rows if any((asked := self._asked(row)).values())]
        usual = Counter(tuple(asked.items()) for asked in papers).most_common(1)
        self._usual: Mapping[int, str] = dict(usual[0][0]) if usual else {}
        counts = Counter(wording for asked in papers for wording in set(asked.values()))
        self._common = {wording for wording, count in counts.items() if 2 * count > len(papers)}

    def _asked(self, row: Row) -> dict[int, str]:
        return {index: tidy(without_markup(row.text(at))).strip("-") for index, at in self._wordings.items()}

    def is_its_own(self, index: int) -> bool:
        """Whether the quiz wrote the column itself: a question's wording, or the points that it gave."""
        return is_quiz_points(self._table.headings, index) or index in self._wordings.values()

    def targets(self, targets: HeadingTargets) -> dict[int, HeadingTarget]:
        """By column: what the question's wording names, or else what stands at its place in the rubric."""
        in_order = _in_order(targets, len(self.numbers))
        by_order = {index: in_order.get(number, HeadingTarget()) for index, number in self.numbers.items()}
        named = {index: targets.find(wording) for index, wording in self._usual.items()}
        moved = {
            index: target
            for index, target in named.items()
            if target.address and target.address not in by_order[index].steps_in(targets.rubric)
        }
        # One question out of its place shows that the order is not the rubric's.
        return {index: named.get(index, HeadingTarget()) for index in self.numbers} if moved else by_order

    def column_in(self, row: Row, index: int) -> int:
        """Where this row answers the question that most have at `index`, since a quiz may shuffle its questions."""
        if not self._usual.get(index) or (asked := self._asked(row))[index] == self._usual[index]:
            return index
        wanted = self._usual[index]
        alike = (at for at, wording in asked.items() if wording == wanted)
        but_for_numbers = [at for at, wording in asked.items() if _without_numbers(wording) == _without_numbers(wanted)]
        return next(alike, but_for_numbers[0] if len(but_for_numbers) == 1 else index)

    def unusual_wording(self, row: Row, index: int) -> str:
        """The question that the row answers at `index`, unless most of the class was asked it too."""
        wording = self._asked(row).get(index, "")
        return "" if wording in self._common else wording


def _without_numbers(wording: str) -> str:
    return re.sub(DIGITS_AND_MARKS, "", wording)


def _in_order(targets: HeadingTargets, count: int) -> dict[int, HeadingTarget]:
    """By number, what a quiz asks if it has as many questions as the rubric has questions, steps or parts."""
    rubric = targets.rubric
    parts = dict.fromkeys((step.question, step.part) for step in rubric.marked_steps)
    shapes = (
        [targets.within("", question.id, "") for question in rubric.questions],
        [HeadingTarget((step.address,)) for step in rubric.marked_steps],
        [targets.within("", question, part) for question, part in parts],
    )
    return next((dict(enumerate(shape, 1)) for shape in shapes if len(shape) == count), {})
