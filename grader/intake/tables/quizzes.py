"""The shapes of quiz exports: which columns hold answers, which question each is for, and how a cell is packed."""

import html
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from grader.intake.targets import HeadingTarget, HeadingTargets
from grader.notation.numbers.patterns import DIGITS_AND_MARKS, PROGRAM_NUMBER
from grader.roster.student_table import StudentTable
from grader.spreadsheets.model import Cell, Row, Sheet
from grader.vocabulary.folding import squashed, tidy

_ANSWER = re.compile(r"(?:response|answer|câu trả lời|trả lời) (\d+)", re.IGNORECASE)
_WORDING = re.compile(r"(?:question|câu hỏi) (\d+)", re.IGNORECASE)
_CANVAS_QUESTION = re.compile(r"\d{3,}: ")
_CLOZE = re.compile(r"(?:^|; ?)(?:part|phần) (\d+): ?", re.IGNORECASE)
_CANVAS_VARIABLE = re.compile(rf"([^\W\d]\w*)=>({PROGRAM_NUMBER}),")
# Before a letter, it is LaTeX's thin space.
_ESCAPED_COMMA = re.compile(r"\\,(?=[\d ])")
_LINE_TAG = re.compile(r"</?(?:p|div|br|li)(?:\s[^<>]*)?/?>", re.IGNORECASE)
_STYLE_TAG = re.compile(r"</?(?:span|b|i|u|em|strong|font|ul|ol)(?:\s+[\w-]+=[^<>]*)?>", re.IGNORECASE)
_SCRIPT_TAG = re.compile(r"<su([bp])>([^<>]*)</su\1>", re.IGNORECASE)
_PICTURE_TAG = re.compile(r"""<(?:img|a)\s[^<>]*?(?:src|href)=["']([^"'<>]*)[^<>]*>|</a>""", re.IGNORECASE)


def answer_number(heading: str) -> int | None:
    """Of Moodle's ``Response 3`` and Blackboard's ``Answer 3``."""
    return int(found[1]) if (found := _ANSWER.fullmatch(heading)) else None


def cloze_parts(text: str) -> dict[int, str]:
    """``part 1: 12; part 2: ; part 3: x``"""
    pieces = _CLOZE.split(text)
    return {} if pieces[0] else {int(n): part.strip() for n, part in zip(pieces[1::2], pieces[2::2], strict=True)}


class Quiz:
    """The columns of a table that a quiz has numbered. A table that is no quiz has none."""

    def __init__(self, table: StudentTable) -> None:
        self._table = table
        numbers = {index: answer_number(heading) for index, heading in table.headings.items()}
        self.numbers = {index: number for index, number in numbers.items() if number is not None}
        worded = {int(found[1]): at for at, text in table.headings.items() if (found := _WORDING.fullmatch(text))}
        self._wordings = {index: worded[number] for index, number in self.numbers.items() if number in worded}
        papers = [asked for row in table.rows if any((asked := self._asked(row)).values())]
        usual = Counter(tuple(asked.items()) for asked in papers).most_common(1)
        self._usual: Mapping[int, str] = dict(usual[0][0]) if usual else {}
        counts = Counter(wording for asked in papers for wording in set(asked.values()))
        self._common = {wording for wording, count in counts.items() if 2 * count > len(papers)}

    def _asked(self, row: Row) -> dict[int, str]:
        return {index: tidy(_without_markup(row.text(at))).strip("-") for index, at in self._wordings.items()}

    def is_its_own(self, index: int) -> bool:
        """Whether the quiz wrote the column itself: a question's wording, or the points that Canvas gave."""
        headings = self._table.headings
        after_answer = _CANVAS_QUESTION.match(headings.get(index - 1, ""))
        is_points = after_answer and re.fullmatch(f"(?:{DIGITS_AND_MARKS})?", headings.get(index, ""))
        return bool(is_points) or index in self._wordings.values()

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


@dataclass(frozen=True, slots=True)
class QuizCell:
    """A cell without what the quiz packed around the answer."""

    text: str
    variables: tuple[tuple[str, str], ...] = ()
    """The names and values that Canvas drew for this student's formula question."""


def unpacked(text: str, heading: str) -> QuizCell:
    """The text of a cell under this heading, as the student typed it."""
    if answer_number(heading) is not None:
        return QuizCell("" if text == "<Unanswered>" else _without_markup(text))
    if not _CANVAS_QUESTION.match(heading):
        return QuizCell(text)
    variables = []
    while found := _CANVAS_VARIABLE.match(text):
        variables.append((found[1], found[2]))
        text = text[found.end() :]
    if _ESCAPED_COMMA.search(text) and "=" not in text:
        # Where the student's own commas are escaped, the others part the blanks of one question.
        text = re.sub(r"(?<!\\),", "; ", text)
    return QuizCell(_ESCAPED_COMMA.sub(",", text), tuple(variables))


def _without_markup(text: str) -> str:
    """Blackboard exports an essay as HTML. A picture or a link in it is left as a link, for `attachments` to find."""
    if not _LINE_TAG.search(text):
        return text
    text = _SCRIPT_TAG.sub(lambda tag: f"{'^' if tag[1].lower() == 'p' else '_'}{{{tag[2]}}}", text)
    text = _STYLE_TAG.sub("", _LINE_TAG.sub("\n", text))
    text = _PICTURE_TAG.sub(lambda tag: f"[]({tag[1][:200]}/)" if tag[1] else "", text)
    return "\n".join(filter(None, map(tidy, html.unescape(text).split("\n"))))


def with_questions_across(sheet: Sheet) -> Sheet:
    """Blackboard's results "by question and user", with a row for each answer, as its results "by user"."""
    if not sheet.rows:
        return sheet
    header, *body = sheet.rows
    columns = {squashed(cell.text): column for column, cell in header.cells.items()}
    if not columns.keys() >= {"username", "questionid", "question", "answer"}:
        return sheet
    start = columns["questionid"]
    headings = {column: cell for column, cell in header.cells.items() if column < start}
    slots: dict[str, int] = {}
    # Each attempt of a student's is a row, which ends when one of its questions comes again.
    attempts: dict[str, list[tuple[int, dict[int, Cell]]]] = {}
    for row in body:
        slot = slots.setdefault(row.text(start), start + 2 * len(slots))
        own = attempts.setdefault(row.text(columns["username"]), [])
        if not own or slot in own[-1][1]:
            own.append((row.number, {column: cell for column, cell in row.cells.items() if column < start}))
        pair = {slot: row.cell(columns["question"]), slot + 1: row.cell(columns["answer"])}
        own[-1][1].update({column: cell for column, cell in pair.items() if cell.text})
    for number, slot in enumerate(slots.values(), 1):
        headings |= {slot: Cell(f"Question {number}"), slot + 1: Cell(f"Answer {number}")}
    rows = (Row(number, dict(sorted(cells.items()))) for own in attempts.values() for number, cells in own)
    return replace(sheet, rows=(Row(header.number, headings), *rows))
