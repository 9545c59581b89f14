"""What a rubric adds to `compare`: domains for its symbols. And the process that works out calculus."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import psutil
import pytest

import grader
from grader.marking.formulas import calculus
from grader.marking.formulas.judging import judge_formula
from grader.marking.formulas.sampling import Domain
from grader.notation.formulas.reading import read_formula
from grader.notation.limits import MAX_ALGEBRA_PARSING_SECONDS
from grader.notation.numbers.literals import Convention
from grader.rubric.policy import Policy


@pytest.mark.parametrize(
    ("reference", "domain", "response", "status"),
    [
        ("x", "positive", "|x|", "correct"),
        ("x", "positive", r"\sqrt{x^2}", "correct"),
        ("x", "real", "|x|", "wrong"),
        ("-x", "negative", "|x|", "correct"),
        ("ln(x^2)", "positive", "2 ln x", "correct"),
        ("ln(x^2)", "real", "2 ln x", "review"),
        ("1", "integer", r"\cos(2\pi x)", "correct"),
        ("1", "positive", r"\cos(2\pi x)", "wrong"),
        ("1 - x", (0.0, 1.0), "|x - 1|", "correct"),
        ("1 - x", (0.0, 2.0), "|x - 1|", "wrong"),
        ("x = 2", "positive", "x^2 = 4", "correct"),
        ("x = 2", "real", "x^2 = 4", "wrong"),
    ],
)
def test_formulas_need_agree_only_over_the_domain(reference: str, domain: Domain, response: str, status: str) -> None:
    tree = read_formula(reference, Convention(strict=True))
    assert judge_formula(tree, {"x": domain}, response, Convention(), Policy()).status == status


@pytest.mark.parametrize(
    ("response", "words"),
    [("-qL^2/8", "sign"), ("qL^2/12", "constant factor"), ("pL^2/8", "(p)"), ("0.13qL^2", "rounded constant")],
)
def test_the_reason_says_how_a_formula_differs(response: str, words: str) -> None:
    assert words in grader.compare("q*L^2/8", response, kind="formula").reason


def test_endless_algebra_is_stopped_and_the_next_answer_is_still_marked() -> None:
    endless = grader.compare("x", r"\sum_{k=1}^{99999999} \frac{x^k}{k^x + \sin k}", kind="formula")
    assert endless.status == "review"
    assert "0.8 s" in endless.reason
    assert grader.compare("3*x^2", r"\frac{d}{dx} x^3", kind="formula").status == "correct"


def test_calculus_works_from_a_script_with_no_main_guard(tmp_path: Path) -> None:
    script = tmp_path / "script.py"
    script.write_text("import grader\nprint(grader.compare('a^2/2', r'\\int_0^a x dx', kind='formula').status)\n")
    finished = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (finished.stdout, finished.stderr) == ("correct\n", "")


def test_algebra_that_is_kept_waiting_by_other_programs_is_still_worked_out() -> None:
    assert grader.compare("5*x^4", r"\frac{d}{dx} x^5", kind="formula").status == "correct"
    worker = psutil.Process(calculus._workers[os.getpid()].process.pid)
    worker.suspend()
    threading.Timer(MAX_ALGEBRA_PARSING_SECONDS + 0.5, worker.resume).start()
    assert grader.compare("7*x^6", r"\frac{d}{dx} x^7", kind="formula").status == "correct"
