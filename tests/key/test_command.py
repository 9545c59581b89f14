import json

import pytest
from click.testing import CliRunner

from grader.cli import program
from tests.key.rubrics import FEATURES, FOUNDATION

DRAWN = """\
format: 1
inputs: {a: 2 m, b: 3 m}
variants: {seed: s, draw: {a: 10 to 90 by 1 m}}
questions: [{id: 1, steps: [{name: A, formula: a*b, unit: m^2, points: 1}]}]
"""


def key(*arguments):
    return CliRunner().invoke(program, ["--lang", "en", "key", *map(str, arguments)], catch_exceptions=False)


def data(*arguments):
    return json.loads(key(*arguments, "--json").stdout)


def test_json_has_full_precision_in_the_unit_of_the_step():
    steps = data(FOUNDATION)["steps"]
    assert steps["1.e_l"] == {"value": pytest.approx(26 / 385, rel=1e-14), "unit": "m"}
    assert steps["3.A_s"] == {"value": pytest.approx(22.95 / (0.9 * 280 * 0.25) * 10), "unit": "cm²"}
    assert steps["3.A_ch"] == {"value": pytest.approx(4.0212, abs=1e-4), "unit": "cm²", "text": "2Ø16"}
    assert steps["3.drawing"] == {"value": None, "unit": ""}


def test_json_has_verdicts_words_and_cells():
    steps = data(FEATURES)["steps"]
    assert steps["1.close"] == {"value": True, "unit": "", "text": "satisfied"}
    assert (steps["1.size"]["value"], steps["2.sigma[2]"]["value"]) == ("middling", 66)


@pytest.mark.parametrize("setting", ["1.N=520", "1.N = 0,52 MN", "N=520 kN", "N^{tt}=2*260"])
def test_an_input_is_set_by_address_name_or_symbol_in_any_unit(setting):
    assert data(FOUNDATION, "--set", setting)["steps"]["1.e_l"]["value"] == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("setting", "step", "value"),
    [("2.t[1]=1", "2.sigma[1]", 18), ("gamma[ 1 ]=20", "2.sigma[1]", 30), ("grade=CB240", "1.R_s", 210)],
)
def test_cells_and_words_can_be_set(setting, step, value):
    assert data(FEATURES, "--set", setting)["steps"][step]["value"] == pytest.approx(value)


def test_set_shows_old_beside_new_and_the_verdicts_that_flip(tmp_path):
    lines = [line.split() for line in key(FEATURES, "--set", "n=4", "--out", tmp_path / "k.md").stdout.splitlines()]
    assert ["1.third", "0.33", "→", "0.25"] in lines
    assert ["1.close", "satisfied", "→", "not", "satisfied"] in lines
    assert not any(line[0] == "1.dT" for line in lines)
    assert "Data changed: 1.n = 4." in (tmp_path / "k.md").read_text(encoding="utf-8").replace("\\", "")


def test_a_small_move_gets_the_digits_that_show_it():
    assert "0,0675 m  →  0,0677 m" in " ".join(key(FOUNDATION, "--set", "1.N=384").stdout.split(" " * 3))


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("gama_tb=20", "Did you mean “1.gamma_tb”?"),
        ("d=0,5", "Write one of: 2.d, 3.d."),
        ("1.N=385 kPa", "wrong dimension: 1.N is in kN, so give it in that unit or one that converts to it."),
        (
            "1.N=385 kPa",
            "It is used by step 1.e_l",
        ),
        ("1.n=3 deg", "1.n is a plain number"),
        ("1.phi=30%", "wrong dimension"),
        ("1.N=heavy", "the value for 1.N cannot be read"),
        ("1.N=3+4i", "must be an ordinary, finite number"),
        ("1.N=0", "step 1.e_l cannot be computed"),
        ("phi_3=40", "step 2.N_gamma cannot be computed"),
        ("1.p_max=100", "1.p_max is a step"),
        ("1.N", "write a name, an equals sign and a value"),
    ],
)
def test_a_bad_setting_is_explained_and_nothing_is_written(tmp_path, setting, message):
    result = key(FOUNDATION, "--set", setting, "--json", "--out", tmp_path / "key.md")
    assert (result.exit_code, result.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert message in result.stderr


def test_every_bad_setting_is_told_at_once():
    told = key(FEATURES, "--set", "t=1", "--set", "2.g=10", "--set", "b=1", "--set", "1.b=2").stderr
    assert all(part in told for part in ("from 2.t[1] to 2.t[3]", "g is an input of the whole exam", "set twice"))


def test_the_power_of_a_quantity_cannot_be_set(tmp_path):
    rubric = tmp_path / "r.yaml"
    rubric.write_text(
        "format: 1\ninputs: {a: 2 m, n: 2}\nquestions: [{id: 1, steps: [{name: A, formula: a^n, unit: m^2}]}]"
    )
    assert "power of a quantity in step 1.A" in key(rubric, "--set", "n=3").stderr


def test_an_unknown_extension_lists_the_known_ones(tmp_path):
    result = key(FOUNDATION, "--out", tmp_path / "key.doc")
    assert result.exit_code == 2
    assert ".docx" in result.stderr


def test_a_student_gets_the_key_of_their_own_numbers_and_set_goes_on_top(tmp_path):
    (rubric := tmp_path / "r.yaml").write_text(DRAWN)
    made = data(rubric, "--student", "0231045", "--set", "b=5")
    assert 10 <= made["inputs"]["a"]["value"] <= 90
    assert made["steps"]["1.A"]["value"] == 5 * made["inputs"]["a"]["value"]
    assert "For student 0231045" in key(rubric, "--student", "0231045").stdout


def test_an_exams_input_can_be_set_through_the_only_question_that_uses_it(tmp_path):
    rubric = tmp_path / "r.yaml"
    rubric.write_text("format: 1\ninputs: {a: 2}\nquestions: [{id: 1, steps: [{name: x, formula: 3*a}]}]")
    told = key(rubric, "--set", "1.a=5", "--student", "007", "--json")
    assert json.loads(told.stdout)["steps"]["1.x"]["value"] == 15
    assert "every student has this key" in told.stderr
