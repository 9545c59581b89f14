"""Never edit these fixtures: they stand for the rubrics that instructors already have."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from grader.cli import program
from grader.loading import load_rubric
from grader.rubric.variants.dealing import Dealer

FROZEN = Path(__file__).parents[1] / "fixtures" / "format-1" / "rubric"
EVERY_FIELD = FROZEN / "every-field.yaml"
# Worked by hand, in each step's unit.
VALUES = {
    "1": {"A": 6, "p": 100, "R": 250, "safe": True, "size": "lớn", "K": 1 / 3, "M": -600, "k": 2, "R_s": 350}
    | {"mass": 60_000, "t": 10, "a": 6},
    "2": {"n": 3, "A_s": 9.424778, "y": None, "sketch": None, "u": 5, "v": 10, "w": 1, "sigma[1]": 36, "sigma[2]": 96}
    | {"M[1]": 10, "M[2]": 150, "z[1]": 2, "z[2]": 4, "P[1]": 300, "P[2]": 200},
}


def run(*arguments):
    done = CliRunner().invoke(program, ["--lang", "en", *map(str, arguments)], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


def test_a_rubric_with_every_field_gives_the_same_values():
    steps = json.loads(run("key", EVERY_FIELD, "--json"))["steps"]
    expected = {f"{question}.{name}": value for question, values in VALUES.items() for name, value in values.items()}
    assert {address: step["value"] for address, step in steps.items()} == pytest.approx(expected)


def test_its_own_test_answers_earn_the_same_points():
    assert "15 point(s); 4 test(s) passed" in run("check", EVERY_FIELD)


def test_a_student_draws_the_same_number():
    # 55 T, and the SHA-256 of "format 1\ns01\nN\n0" modulo 6.
    assert json.loads(run("key", EVERY_FIELD, "--student", "s01", "--json"))["inputs"]["N"]["value"] == 57


@pytest.mark.parametrize("name", ["sets-in-data.yaml", "sets-in-file.yaml"])
def test_numbered_sets_give_the_same_values(name):
    assert Dealer(load_rubric(FROZEN / name)).numbered("2").solution.values["1.p"] == pytest.approx(175_000)
