"""The headings and cells of a quiz's table, whichever system wrote it."""

import html
import re
from collections.abc import Mapping
from functools import lru_cache

from grader.lms.model import QuizCell
from grader.lms.systems import HEADINGS, SYSTEMS
from grader.spreadsheets.model import Sheet
from grader.vocabulary.folding import tidy
from grader.vocabulary.heading_words import fits_template

_QUIZZES = tuple(system.quiz for system in SYSTEMS)
_LINE_TAG = re.compile(r"</?(?:p|div|br|li)(?:\s[^<>]*)?/?>", re.IGNORECASE)
_STYLE_TAG = re.compile(r"</?(?:span|b|i|u|em|strong|font|ul|ol)(?:\s+[\w-]+=[^<>]*)?>", re.IGNORECASE)
_SCRIPT_TAG = re.compile(r"<su([bp])>([^<>]*)</su\1>", re.IGNORECASE)
_PICTURE_TAG = re.compile(r"""<(?:img|a)\s[^<>]*?(?:src|href)=["']([^"'<>]*)[^<>]*>|</a>""", re.IGNORECASE)


def answer_number(heading: str) -> int | None:
    """Of a heading such as ``Response 3``."""
    return _number(heading, "answer")


def question_number(heading: str) -> int | None:
    """Of a heading such as ``Question 3``, under which stands the wording that each student was asked."""
    return _number(heading, "question")


@lru_cache(maxsize=4096)
def _number(heading: str, kind: str) -> int | None:
    return int(re.findall(r"\d+", heading)[0]) if fits_template(heading, HEADINGS.listed(kind)) else None


def with_questions_across(sheet: Sheet) -> Sheet:
    """The sheet with a row for each attempt, if a quiz gave it a row for each answer."""
    for quiz in _QUIZZES:
        sheet = quiz.questions_across(sheet)
    return sheet


def question_title(heading: str) -> str:
    """The heading without what a quiz added to the question's own words."""
    for quiz in _QUIZZES:
        heading = quiz.question_title(heading)
    return heading


def is_quiz_points(headings: Mapping[int, str], column: int) -> bool:
    """Whether the column holds the points that a quiz gave to the answer before it."""
    return any(quiz.is_points(headings.get(column - 1, ""), headings.get(column, "")) for quiz in _QUIZZES)


def cloze_parts(text: str) -> Mapping[int, str]:
    """The answers of a cell that holds one for each blank of a question, by their numbers."""
    return next(filter(None, (quiz.blanks(text) for quiz in _QUIZZES)), {})


def split_listed_files(text: str) -> tuple[str, list[str]]:
    """A cell's text without the quiz's list of the files that were sent with it, and their names."""
    splits = (quiz.listed_files(text) for quiz in _QUIZZES)
    return next((split for split in splits if split[1]), (text, []))


def unpacked(text: str, heading: str) -> QuizCell:
    """The text of a cell under this heading, as the student typed it."""
    if answer_number(heading) is not None:
        return QuizCell("" if text in HEADINGS.listed("unanswered") else without_markup(text))
    return next(filter(None, (quiz.unpack(text, heading) for quiz in _QUIZZES)), QuizCell(text))


def without_markup(text: str) -> str:
    """The text of an essay that was exported as HTML. A picture or a link in it is left as a Markdown link."""
    if not _LINE_TAG.search(text):
        return text
    text = _SCRIPT_TAG.sub(lambda tag: f"{'^' if tag[1].lower() == 'p' else '_'}{{{tag[2]}}}", text)
    text = _STYLE_TAG.sub("", _LINE_TAG.sub("\n", text))
    text = _PICTURE_TAG.sub(lambda tag: f"[]({tag[1][:200]}/)" if tag[1] else "", text)
    return "\n".join(filter(None, map(tidy, html.unescape(text).split("\n"))))
