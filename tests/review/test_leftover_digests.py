import pytest

from grader.review.basis import response_digest
from tests.intake.truss import marked, solution


@pytest.mark.parametrize(
    ("files", "stored"),
    [
        ({"class.csv": "ID,F_BC,check,Result\ns1,-84,OK,77\n"}, "84ba0a9a5d"),
        ({"class.csv": "ID,Question 1\ns1,17\n"}, "ffcf7d7354"),
        ({"s1.csv": "F_BC,-84\nzzz,5\n"}, "97e04665d3"),
        ({"s1.pdf": "%PDF"}, "98ee200a9a"),
    ],
)
def test_a_step_that_a_leftover_may_answer_has_the_digest_that_format_1_stored(tmp_path, files, stored):
    (submission,) = marked(tmp_path, files).intake.submissions
    assert response_digest(solution().rubric.steps["1.sigma"], submission) == stored
