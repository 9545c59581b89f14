import pytest
from click.testing import CliRunner

from grader.cli import program
from tests.rubrics import text_of


@pytest.fixture
def check(tmp_path):
    def run(steps, top=""):
        (tmp_path / "exam.yaml").write_text(text_of(steps, top), encoding="utf-8")
        result = CliRunner().invoke(program, ["--lang", "en", "check", str(tmp_path / "exam.yaml")])
        return result.exit_code, result.output

    return run


def test_a_sound_rubric_passes(check):
    code, output = check("- {name: a, formula: 2, points: 0.5}", "tests: [{answers: {a: 2}, total: 0.5}]")
    assert code == 0
    assert "1 marked step(s), 0.5 point(s); 1 test(s) passed" in output


def test_a_missing_file_cannot_be_checked(tmp_path):
    assert CliRunner().invoke(program, ["check", str(tmp_path / "none.yaml")]).exit_code == 2


@pytest.mark.parametrize(
    ("steps", "top", "found"),
    [
        ("- {name: a, formula: b, points: 1}", "", "exam.yaml:5: formula"),
        ("- {name: a, formula: 2 - 2, points: 1}", "", "absolute tolerance"),
        ("- {name: a, formula: 2, plausible: [3, 4], points: 1}", "", "outside “plausible”"),
        ("- {name: a, formula: 2, points: 1}", "tests: [{answers: {a: 3}, total: 1}]", "total of 1, but gets 0"),
        ("- {name: a, formula: 2, points: 1}", "tests: [{answers: {a: 2}, expect: {a: wrong}}]", "but gets correct"),
    ],
)
def test_errors_exit_with_one(check, steps, top, found):
    code, output = check(steps, top)
    assert code == 1
    assert found in output


@pytest.mark.parametrize(
    ("steps", "found"),
    [
        ("- {name: a, formula: 1/3, decimals: 1}\n- {name: b, formula: 3*a, points: 1}", "by up to 10%"),
        ("- {name: a, formula: 100, mistakes: [{formula: 100.5}], points: 1}", "cannot be told apart"),
        ("- {name: a, formula: 0.004, decimals: 2, points: 1}", "is 0.00, which does not earn the points"),
        ("- {name: a, formula: 1/3, decimals: 1, tolerance: 1%, points: 1}", "so the key prints 0.33."),
        ("- {name: a, formula: 0.6, tolerance: 2, points: 1}", "even twice the value"),
    ],
)
def test_warnings_alone_exit_with_zero(check, steps, found):
    code, output = check(steps)
    assert code == 0
    assert found in output


def test_rounding_within_five_percent_is_not_warned_of(check):
    assert "Warning" not in check("- {name: a, formula: 1/3, decimals: 2}\n- {name: b, formula: 3*a, points: 1}")[1]
