"""No word around a formula or a list is dropped: it is harmless, a sense, or a reason to ask."""

import random

import pytest

import grader
from grader.marking.student import mark_submission
from grader.marking.submission import Response, Submission
from tests.rubrics import solved, statuses

# A reference, a right response, and a wrong one that a reversing word could mend.
ANSWERS = [
    ("formula", "w*L^2/12", "wL^2/12", "-wL^2/12"),
    ("formula", "-a*t*n*g", r"F = -g\,n\,t\,a", r"F = g\,n\,t\,a"),
    ("formula", "y = 3*x - r*s", "y = 3x - sr", "y = sr - 3x"),
    ("formula", "2*p + 5*d = 7", "4p + 10d = 14", "4p + 10d = -14"),
    ("formula", "x < 4", "(-∞, 4)", "x > 4"),
    ("formula", "1 < x <= 4", "4 ≥ x > 1", "1 ≤ x ≤ 4"),
    ("array", "[-2, -5, -9]", "-2; -5; -9", "2; 5; 9"),
    ("array", "[-2, -5, -9]", "v = [-2, -5, -9]", "(2, 5, 9)"),
    ("array", "[[1, 2], [3, 4]]", "[1 2; 3 4]", "[-1 -2; -3 -4]"),
    ("array", "[t, 3*t^2]", "t; 3t^2", "[-t, -3t^2]"),
]
NOT_MENDED_BY_A_SIGN = [("formula", "2*p + 5*d = 7"), ("formula", "x < 4"), ("formula", "1 < x <= 4")]
REVERSING = ["not", "minus", "negative", "opposite", "reversed", "downward", "hogging", "wrong", "half", "ngược", "sai"]
PLACES = ["{0} {1}", "{0} ({1})", "{0}, {1}", "{0}; {1}", "{0}\n{1}", r"{0} \text{{ {1}}}", "{1} {0}", "{1}: {0}"]
PLACES += ["({1}) {0}", "the {1} is {0}", "{1} ⇒ {0}"]


def made_up_word(source):
    return "".join(source.choice(letters) for letters in ("bdgnrstw", "aeiou", "bdgnrstw", "aeiou", "gnrt"))


@pytest.mark.parametrize(("kind", "reference", "right", "wrong"), ANSWERS)
def test_an_added_word_never_turns_a_mark_silently_into_its_opposite(kind, reference, right, wrong):
    def status(response):
        return grader.compare(reference, response, kind=kind).status

    assert (status(right), status(wrong)) == ("correct", "wrong")
    source = random.Random(reference + right)
    for place in PLACES:
        for word in (made_up_word(source), *source.sample(REVERSING, 3)):
            assert status(text := place.format(right, word)) == "review", text
            allowed = ("review", "wrong") if (kind, reference) in NOT_MENDED_BY_A_SIGN else ("review",)
            assert status(text := place.format(wrong, word)) in allowed, text


@pytest.mark.parametrize(
    ("response", "status"),
    [
        ("PL/4 in total", "correct"),
        (r"\boxed{PL/4 \text{ (approx)}}", "correct"),
        ("The maximum bending moment is PL/4.", "correct"),
        ("Maximum moment M = PL/4", "correct"),
        ("Mô men lớn nhất tại giữa nhịp: M = PL/4 (kNm)", "correct"),
        ("taking moments about A, M = (P/2)(L/2) ⇒ M = PL/4", "correct"),
        ("Câu 2: moment = PL/4", "correct"),
        ("M_{out} = PL/4", "correct"),
        ("PL/8 in total", "wrong"),
        ("PL/8 (sagging)", "wrong"),
        ("PL/4 (sagging)", "review"),
        ("PL/4 (up)", "review"),
        (r"PL/4 \downarrow", "review"),
        ("PL/4 for L < 2", "review"),
        ("-M = (P/2)(L/2) = PL/4", "review"),
        ("the answer", "review"),
    ],
)
def test_harmless_words_change_nothing_and_others_are_asked_about(response, status):
    assert grader.compare("P*L/4", response, kind="formula").status == status


def test_a_unit_in_brackets_counts_where_the_key_has_one():
    found = [grader.compare(r"3x \text{ kN}", text, kind="formula").status for text in ("3x (kN)", "3x (MN)")]
    assert found == ["correct", "wrong"]


@pytest.mark.parametrize(
    ("response", "status"),
    [
        ("-wL^2/12", "correct"),
        ("wL^2/12 (hogging)", "correct"),
        ("wL^2/12", "wrong"),
        ("wL^2/8 (hogging)", "wrong"),
        ("wL^2/12 (sagging)", "review"),
        ("-wL^2/12 (sagging)", "review"),
    ],
)
def test_a_declared_sense_gives_a_formula_its_sign(response, status):
    solution = solved("- {name: M, expression: -w*L^2/12, positive: sagging, points: 1}")
    assert statuses(solution, M=response) == {"M": status}


def test_unknown_words_are_one_question_for_the_class_and_the_steps_own_are_harmless():
    solution = solved("- {name: M, text: Fixed-end moment, expression: w*L^2/12, points: 1}")
    assert statuses(solution, M="fixed end moment: wL^2/12") == {"M": "correct"}
    paper = Submission("synthetic", {"1.M": Response("wL^2/12 per bay")})
    asked = mark_submission(solution, paper)
    (question,) = asked.questions
    settled = [mark_submission(solution, paper, {question.key: answer}).marks[0].status for answer in (False, True)]
    assert [asked.marks[0].status, *settled] == ["review", "correct", "wrong"]


@pytest.mark.parametrize(
    ("reference", "response", "status"),
    [
        ("[3, 4]", "the vector is (3, 4) in total", "correct"),
        ("[3, 4]", "2v = (3, 4)", "review"),
        ("[3, 4]", "3; 4; checked", "review"),
        ("[-3 kN, -4 kN]", "3; 4 kN downward", "review"),
        ("x = 3, y = 4", "y = 3, 4", "review"),
        ("x = 3, y = 4", "(y, x, z) = (3, 4)", "review"),
    ],
)
def test_words_and_labels_of_a_list_are_accounted_for(reference, response, status):
    assert grader.compare(reference, response, kind="array").status == status
