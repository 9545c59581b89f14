import pytest

from grader.marking.leftovers import apart_from
from grader.marking.questions import ClassQuestion
from grader.marking.student import mark_submission
from grader.marking.submission import Leftover, Response, Submission
from grader.wording import say
from tests.rubrics import solved

STEPS = """
- {name: a, formula: 12 * 10, points: 1}
- {name: half, formula: a / 2}
- {name: b, formula: half + 7, points: 1}
"""
WHY = say("intake.doubt_unread", file="page.jpg")
QUESTION = ClassQuestion("which", WHY)


def marked(responses, *leftovers, answers=None):
    given = {f"1.{name}": text if isinstance(text, Response) else Response(text) for name, text in responses.items()}
    result = mark_submission(solved(STEPS), Submission("synthetic", given, leftovers=leftovers), answers)
    return [str(mark.status) for mark in result.marks], [question.key for question in result.questions]


@pytest.mark.parametrize(
    ("fields", "correct_wrong_blank"),
    [
        ({}, "correct wrong review"),
        ({"question": QUESTION}, "correct review review"),
        ({"text": "120", "standing": "unlikely"}, "correct review review"),
        ({"text": "99", "standing": "unlikely"}, "correct wrong blank"),
        ({"text": "99"}, "correct wrong review"),
        ({"text": "9 9 ("}, "correct wrong review"),
        ({"text": "thanks"}, "correct wrong blank"),
        ({"text": "99", "standing": "rival"}, "review review review"),
        ({"text": "120.0", "standing": "rival"}, "correct review review"),
    ],
)
def test_what_a_leftover_holds_back(fields, correct_wrong_blank):
    leftover = Leftover(WHY, "C2", steps=("1.a",), **fields)
    assert [marked(given, leftover)[0][0] for given in ({"a": "120"}, {"a": "50"}, {})] == correct_wrong_blank.split()


def test_a_yes_places_the_leftover_and_explains_its_other_reports():
    reports = [Leftover(WHY, "C2", "99", steps=(step,), name="X") for step in ("1.a", "1.b")]
    assert marked({}, *reports) == (["review", "review"], ["name 1.a X", "name 1.b X"])
    assert marked({}, *reports, answers={"name 1.a X": True}) == (["wrong", "blank"], ["name 1.a X"])
    assert marked({}, *reports, answers={"name 1.a X": False})[0] == ["blank", "review"]


def test_a_yes_settles_no_other_doubt():
    leftover, answers = Leftover(WHY, "C2", "120", name="X"), {"name 1.a X": True}
    assert marked({"a": "50"}, leftover, answers=answers)[0][0] == "review"
    assert marked({"a": Response("", doubt=WHY)}, leftover, answers=answers)[0][0] == "review"


def test_working_that_may_have_slipped_holds_back_what_would_follow_from_it():
    slipped, right = (Leftover(WHY, "C2", text, steps=("1.half",), name="X") for text in ("50", "60"))
    assert marked({"b": "57"}, slipped)[0] == ["blank", "review"]
    assert marked({"b": "57"}, right) == (["blank", "wrong"], [])


def test_a_step_that_the_instructor_has_read_is_beyond_its_leftovers():
    leftovers = apart_from(solved(STEPS).rubric, [Leftover(WHY, "page.jpg", question=QUESTION)], ["1.a"])
    assert marked({"a": "50"}, *leftovers)[0] == ["wrong", "review"]
