"""What a worked solution says of a value reaches the marking with it. The reaction is 12 × 5 / 2 = 30 kN."""

import pytest

from grader.marking.student import mark_submission
from grader.marking.submission import Submission
from grader.rubric.solving import solve
from tests.intake.worked.papers import find, rubric


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("So R_A = qL/2 = 30 kN downward.", "review"),
        ("So R_A = qL/2 = 30 kN, and it acts downward.", "review"),
        ("So R_A = qL/2 = 30 kN ↓", "review"),
        ("So R_A = qL/2 = 30 kN →", "review"),
        ("So R_A = qL/2 = 30 kN (in compression)", "review"),
        ("So R_A = qL/2 = 30 kN downward and M_max = 37.5 kNm", "review"),
        ("Vậy R_A = 12.5/2 = 30 kN, chiều từ trên xuống", "review"),
        ("So R_A = qL/2 = 30 kN per support", "review"),
        ("So R_A = qL/2 = 30 kN widdershins", "review"),
        ("R_A = qL/2 = 30,00 kN\nAnswer: R_A = 30 kN (downward)", "review"),
        ("R_A = qL/2 = 30 kN > 0 => tension", "review"),
        ("Compression, so R_A = 30 kN", "review"),
        ("Gối chịu nén: R_A = 30 kN", "review"),
        ("↓ R_A = 30 kN", "review"),
        ("R_A ↓ = 30 kN", "review"),
        ("R_A = 30 kN <-", "review"),
        ("R_A = 30 kN -> compression", "review"),
        ("The beam is sagging. So R_A = 30 kN", "correct"),
        ("So R_A = qL/2 = 30 kN, which the wall has to carry.", "correct"),
        ("So R_A = qL/2 = 30 kN. Sagging then follows.", "correct"),
        ("So R_A = qL/2 = 30 kN, and the sagging moment M_max = 37.5 kNm", "correct"),
    ],
)
def test_words_after_a_value_are_not_dropped(text, status):
    marks = mark_submission(solve(rubric()), Submission("synthetic", find(f"Question 1\n{text}").responses)).marks
    assert marks[0].status == status, marks[0].response


def test_a_capital_on_the_next_line_is_not_taken_for_the_unit():
    assert find("Question 1\nR_A = qL/2 = 30\nA").responses["1.R_A"].text.endswith("30")
