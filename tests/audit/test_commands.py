import json

import pytest
from click.testing import CliRunner

from grader.cli import program

GOOD = "p = N/A = 385/3 = 128.3 kPa\n"


def run(*arguments):
    return CliRunner().invoke(program, ["--lang", "en", *map(str, arguments)])


@pytest.fixture
def key(tmp_path):
    (tmp_path / "key.md").write_text(GOOD, encoding="utf-8")
    return tmp_path / "key.md"


def test_a_sound_key_exits_with_0(key):
    result = run("audit", key)
    assert (result.exit_code, result.output) == (0, "Checked: 1. Not checked: 0. Findings: 0.\n")


def test_a_finding_exits_with_1_and_is_told_by_file_and_line(key):
    key.write_text(GOOD + "\nq = 2 × 3 = 7 kN\n\nS = a h = 5 m\n", encoding="utf-8")
    result = run("audit", key)
    assert result.exit_code == 1
    assert f"{key}:3: arithmetic: Printed 7 kN, but the numbers before it give 6 kN." in result.output
    assert "line 5: S = a × h = 5 m  (the key gives no value for a, h)" in result.output


def test_json_holds_the_counts_and_the_findings_alone(key):
    key.write_text(GOOD + "\nq = 2 × 3 = 7 kN\n\nS = a h = 5 m\n", encoding="utf-8")
    report = json.loads(run("audit", key, "--json").stdout)
    (finding,) = report["findings"]
    assert (report["checked"], report["skipped"], report["skipped_lines"][0]["line"]) == (2, 1, 5)
    assert [finding[field] for field in ("line", "kind", "printed", "computed")] == [3, "arithmetic", 7, 6]


@pytest.mark.parametrize(("name", "content"), [("missing.md", None), ("scan.pdf", b"%PDF"), ("broken.docx", b"no zip")])
@pytest.mark.parametrize("command", ["audit", "import"])
def test_a_key_that_cannot_be_read_exits_with_2_and_is_named(command, name, content, tmp_path):
    if content:
        (tmp_path / name).write_bytes(content)
    result = run(command, tmp_path / name, *(["--out", tmp_path / "r.yaml"] if command == "import" else []))
    assert (result.exit_code, name in result.stderr, (tmp_path / "r.yaml").exists()) == (2, True, False)


def test_a_draft_passes_check_and_takes_set(key, tmp_path):
    rubric = tmp_path / "exam.yaml"
    assert run("import", key, "--out", rubric).exit_code == 0
    assert run("check", rubric).exit_code == 0
    steps = json.loads(run("key", rubric, "--set", "N=300", "--json").stdout)["steps"]
    assert steps["1.p"]["value"] == pytest.approx(100)


def test_an_existing_file_is_replaced_only_with_force(key, tmp_path):
    rubric = tmp_path / "exam.yaml"
    rubric.write_text("mine", encoding="utf-8")
    refused = run("import", key, "--out", rubric)
    assert (refused.exit_code, "--force" in refused.stderr, rubric.read_text(encoding="utf-8")) == (2, True, "mine")
    assert run("import", key, "--out", rubric, "--force").exit_code == 0
    assert "formula: N / A" in rubric.read_text(encoding="utf-8")


def test_the_key_itself_is_never_replaced(key):
    assert run("import", key, "--out", key, "--force").exit_code == 2
    assert key.read_text(encoding="utf-8") == GOOD
